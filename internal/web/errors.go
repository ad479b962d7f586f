package web

import (
	"errors"
	"log/slog"
	"net/http"
	"regexp"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// NotFound returns the error for an address at which there is nothing.
func NotFound() error { return errs.NotFoundf("There is nothing at this address.") }

// Explain gives the status and the words for err. An error without a code may hold internals,
// so it is logged and told in general terms.
func Explain(r *http.Request, err error) (int, lang.Text) {
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		err = errs.Errorf(errs.TooLarge, "That is too much to send: the limit is %d KB. Nothing was saved.", large.Limit>>10)
	}
	status := errs.StatusOf(err).HTTP
	known, ok := errors.AsType[lang.Error](err)
	if !ok {
		if r.Context().Err() == nil {
			// The pattern is logged and not the path, which may hold a secret such as a pairing code.
			slog.Error("request failed", "route", r.Pattern, "error", err)
		}
		return status, lang.T("Something went wrong. Try again; the program's log has the details.")
	}
	return status, lang.Compose(func(code lang.Code) string { return capitalized(WithoutFlags(known.Text().In(code))) })
}

// flagAside matches a command's flag in brackets, with any command that is suggested after it.
var flagAside = regexp.MustCompile(`\s*[(（]--[a-z][^)）]*[)）]([:;：；。]\s*\S?aligntool .*)?`)

// flagDashes matches the dashes of a flag that is part of a sentence.
var flagDashes = regexp.MustCompile(`([\s\p{Han}\p{Hiragana}、。])--([a-z])`)

// WithoutFlags words a message for a page: it leaves out the asides that only
// someone at a terminal can use, and calls a setting by its name and not by its flag.
func WithoutFlags(message string) string {
	return flagDashes.ReplaceAllString(flagAside.ReplaceAllString(message, ""), "$1$2")
}

// capitalized starts a sentence with a capital, unless it starts with a name such as site.toml.
func capitalized(sentence string) string {
	word, _, _ := strings.Cut(sentence, " ")
	if word == "" || strings.Trim(word, "abcdefghijklmnopqrstuvwxyz") != "" {
		return sentence
	}
	return strings.ToUpper(sentence[:1]) + sentence[1:]
}

// Fail answers with err: as {"error": "…"} to a script, and otherwise as a page.
func (s *Site) Fail(w http.ResponseWriter, r *http.Request, err error) {
	status, text := Explain(r, err)
	if wantsJSON(r) {
		refuse(w, r, status, text)
		return
	}
	if err := s.RenderStatus(w, r, status, errorPage, text); err != nil {
		refuse(w, r, status, text)
	}
}

// refuse answers without a page.
func refuse(w http.ResponseWriter, r *http.Request, status int, text lang.Text) {
	message := text.In(LocaleOf(r).Lang)
	if !wantsJSON(r) {
		http.Error(w, message, status)
		return
	}
	_ = WriteJSON(w, status, errorBody{message}) // A string always encodes.
}

type errorBody struct {
	Error string `json:"error"`
}

func wantsJSON(r *http.Request) bool {
	return strings.HasPrefix(r.URL.Path, "/api/") || strings.Contains(r.Header.Get("Accept"), jsonType)
}
