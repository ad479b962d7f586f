package lang

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Capitalized returns text with its first letter in upper case.
func Capitalized(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// Printable makes text from a user, a file or a wire safe for one line of a
// terminal: control characters and direction overrides are shown as escapes.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
			continue
		}
		out.WriteRune(r)
	}
	return out.String()
}
