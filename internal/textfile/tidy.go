package textfile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// TOMLText decodes a TOML file and mends what a Japanese keyboard, a word processor
// or a web page leaves outside its strings and comments: odd spaces, full-width
// signs and digits, and curly quotes. Lines keep their numbers.
func TOMLText(data []byte) (string, error) {
	text, err := Decode(data)
	var out strings.Builder
	for text != "" {
		char, size := utf8.DecodeRuneInString(text)
		switch plain := plainChar(char); plain {
		case "#":
			comment, _, _ := strings.Cut(text[size:], "\n")
			out.WriteString(plain + comment)
			size += len(comment)
		case `"`, "'":
			if char < utf8.RuneSelf {
				size = stringLength(text)
				out.WriteString(text[:size])
				break
			}
			body := text[size:]
			end := strings.IndexFunc(body, func(r rune) bool { return r == '\n' || plainChar(r) == plain })
			if end < 0 || body[end] == '\n' {
				return out.String() + plain + body, nil // The parser will refuse it.
			}
			_, closing := utf8.DecodeRuneInString(body[end:])
			out.WriteString(plain + body[:end] + plain)
			size += end + closing
		default:
			out.WriteString(plain)
		}
		text = text[size:]
	}
	return out.String(), err
}

func plainChar(char rune) string {
	switch {
	case char < utf8.RuneSelf:
		return string(char)
	case char == '\u200b', char == '\ufeff':
		return ""
	case unicode.Is(unicode.Zs, char):
		return " "
	case among(char, "“”„"):
		return `"`
	case among(char, "‘’"):
		return "'"
	case char == '−':
		return "-"
	}
	return width.Fold.String(string(char))
}

// stringLength returns the length of the TOML string at the start of text, with its quotes.
func stringLength(text string) int {
	quote := text[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(text, triple) {
		quote = triple
	}
	for i := len(quote); i < len(text); i++ {
		switch {
		case text[i] == '\\' && quote[0] == '"':
			i++
		case strings.HasPrefix(text[i:], quote):
			end := i + len(quote)
			for len(quote) == 3 && end < len(text) && text[end] == quote[0] { // """a"""" ends in a quote
				end++
			}
			return end
		}
	}
	return len(text)
}
