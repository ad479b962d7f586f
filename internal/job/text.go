package job

import (
	"crypto/rand"
	"strings"
	"unicode"
	"unicode/utf8"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// The most characters in a tag or a name, and in a note, reason or comment.
const (
	MaxName = 120
	MaxText = 4000
)

// NewID makes an id that no other station will make. It is short enough to type.
func NewID() string { return strings.ToLower(rand.Text()[:12]) }

// cleanName trims one line of text, and refuses what does not belong on one.
func cleanName(what lang.Text, name *string, required bool) error {
	if err := clean(what, name, MaxName, required); err != nil {
		return err
	}
	if strings.ContainsFunc(*name, unicode.IsControl) {
		return errs.Invalidf("the %s %q holds a line break or a control character: type it on one line", what, *name)
	}
	return nil
}

func cleanText(what lang.Text, text *string, required bool) error {
	*text = strings.ReplaceAll(*text, "\r\n", "\n")
	return clean(what, text, MaxText, required)
}

func clean(what lang.Text, text *string, most int, required bool) error {
	switch *text = strings.TrimSpace(*text); {
	case required && *text == "":
		return errs.Invalidf("the %s is missing: give it", what)
	case utf8.RuneCountInString(*text) > most:
		return errs.Invalidf("the %s is too long: shorten it to %d characters", what, most)
	case !utf8.ValidString(*text):
		return errs.Invalidf("the %s is not UTF-8: set the terminal's encoding to it", what)
	}
	return nil
}

// CheckName says why a job would refuse a tag, a site or a person's name.
func CheckName(what lang.Text, name string, required bool) error {
	return cleanName(what, &name, required)
}

// CheckText says why a job would refuse a note.
func CheckText(what lang.Text, text string) error { return cleanText(what, &text, false) }
