package webtest

import (
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestMain(m *testing.M) { Main(m) }

func TestUntranslatedWordsAreFound(t *testing.T) {
	const source = `<h1 title="Hint">{{t "Pass"}} Forgot {{t "Alone"}} 3 mm PDF &nbsp;</h1>`
	if got, want := bareWords(source), []string{"Forgot", "Hint"}; !slices.Equal(got, want) {
		t.Errorf("bare words %q, want %q", got, want)
	}
}

// complaints catches what would fail a test.
type complaints struct {
	testing.TB
	heard chan string
}

func (c complaints) Errorf(format string, _ ...any) { c.heard <- format }

func TestFaultyPageIsCaught(t *testing.T) {
	url := Serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `<!doctype html><p style="color: red">`+strings.Repeat("W", 300)+`</p><button>x</button>`)
	}))
	caught := complaints{t, make(chan string, 10)}
	page := Open(caught, url, Phone)
	if faults := Eval[[]string](page, layoutFaults); len(faults) != 2 {
		t.Errorf("got %q, want the overflow and the small button", faults)
	}
	select {
	case <-caught.heard:
	case <-time.After(timeout):
		t.Error("the inline style went unnoticed")
	}
}
