package errs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"testing"

	"aligntool/internal/lang"
)

func TestStatus(t *testing.T) {
	_, missingFile := os.Open(t.TempDir() + "/missing")
	_, unknownLanguage := lang.Parse("xx")
	full := Errorf(DiskFull, "the disk is full")
	for _, c := range []struct {
		name string
		err  error
		want int
	}{
		{"bad input", Invalidf("no"), 400},
		{"bad input with a cause", Invalidf("%w", io.EOF), 400},
		{"words without a code", unknownLanguage, 400},
		{"not found, wrapped", fmt.Errorf("read: %w", NotFoundf("no")), 404},
		{"not found under more words", Invalidf("%w", NotFoundf("no")), 404},
		{"conflict", Conflictf("no"), 409},
		{"no words", errors.New("oops"), 500},
		{"a file's fault under more words", Invalidf("%w", missingFile), 503},
		{"a deadline under more words", Conflictf("%w", Invalidf("%w", context.DeadlineExceeded)), 503},
		{"a bad settings file", WithCode(Unavailable, Invalidf("no")), 503},
		{"a full disk under more words", Invalidf("%w", Unavailablef("%w", full)), 507},
	} {
		if got, want := StatusOf(c.err), (Status{c.want, 2}); got != want {
			t.Errorf("%s: got %v, want %v", c.name, got, want)
		}
	}
}

func TestNestedMessagesKeepTheirLanguageAndCause(t *testing.T) {
	inner := Invalidf("%s: %w", lang.T("rim"), io.EOF)
	err := fmt.Errorf("read: %w", Invalidf("the form cannot be read (%w): send it again", inner))
	got := lang.Message(err)
	if want := "read: the form cannot be read (rim: EOF): send it again"; got.EN != want {
		t.Errorf("got %q, want %q", got.EN, want)
	}
	if want := "フォームを読み取れません（外周: EOF）。もう一度送信してください"; got.In(lang.Japanese) != want {
		t.Errorf("got %q, want %q", got.In(lang.Japanese), want)
	}
	if !errors.Is(err, io.EOF) {
		t.Error("the cause is lost")
	}
}
