// Package textfile reads text files as people really save them, and writes
// files so that a power cut leaves the old one or the new one.
package textfile

import (
	"bytes"
	"cmp"
	"strings"
	"unicode/utf8"

	"aligntool/internal/errs"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// ErrEncoding is in the chain of the error for a file that naming its encoding may make readable.
var ErrEncoding = errs.Invalidf("the file's encoding is unclear")

// Encoding is a character encoding, by its standard name.
type Encoding string

// These encodings are told apart without being named.
const (
	UTF8        Encoding = "utf-8"
	utf16LE     Encoding = "utf-16le"
	utf16BE     Encoding = "utf-16be"
	ShiftJIS    Encoding = "shift_jis"
	Windows1252 Encoding = "windows-1252"
)

// ParseEncoding reads a name such as shift_jis, cp932, windows-1252, gbk or euc-kr.
func ParseEncoding(name string) (Encoding, error) {
	aliases := strings.NewReplacer(
		"cp932", "shift_jis", "shiftjis", "shift_jis", "cp936", "gbk", "cp949", "euc-kr", "cp950", "big5")
	known, err := htmlindex.Get(aliases.Replace(strings.ToLower(name)))
	if err != nil {
		return "", errs.Invalidf(
			"%.40q is not a known encoding: use a name such as utf-8, shift_jis or windows-1252", name)
	}
	standard, err := htmlindex.Name(known)
	return Encoding(standard), err
}

// Decode turns UTF-8, UTF-16, Shift_JIS or Windows-1252 into text with \n line ends.
// It refuses a file that reads as well in one as in another, or badly in all.
func Decode(data []byte) (string, error) {
	text, _, err := DecodeAs(data, "")
	return text, err
}

// DecodeAs is [Decode] for a file whose encoding may be known, and returns the one used.
// A byte order mark overrides the given one.
func DecodeAs(data []byte, given Encoding) (text string, used Encoding, err error) {
	used = cmp.Or(marked(data), given)
	if used == "" {
		if used, err = guess(data); err != nil {
			return "", "", err
		}
	}
	text = used.decode(data)
	if at := strings.IndexRune(text, 0); at >= 0 {
		return "", "", errs.Invalidf("line %d holds a NUL, so this is not plain text: save the file as UTF-8 text",
			lineAt(text, at))
	}
	if at := strings.IndexRune(text, utf8.RuneError); at >= 0 && (used != UTF8 || !utf8.Valid(data)) {
		return "", "", errs.Invalidf("line %d is not valid %s: retype it and save the file as UTF-8",
			lineAt(text, at), used)
	}
	return unixLines(strings.TrimLeft(text, "\ufeff")), used, nil
}

func unixLines(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

func lineAt(text string, offset int) int { return 1 + strings.Count(unixLines(text[:offset]), "\n") }

// decode puts U+FFFD for whatever is invalid.
func (e Encoding) decode(data []byte) string {
	known := unicode.UTF8
	if named, err := htmlindex.Get(string(e)); err == nil {
		known = named
	}
	text, err := known.NewDecoder().Bytes(data)
	if err != nil {
		return string(utf8.RuneError)
	}
	return string(text)
}

func marked(data []byte) Encoding {
	switch {
	case bytes.HasPrefix(data, []byte("\xef\xbb\xbf")):
		return UTF8
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return utf16LE
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return utf16BE
	}
	return ""
}

// unmarkedUTF16 goes by the zero halves of ASCII characters, which fall on one side.
func unmarkedUTF16(data []byte) Encoding {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	many := len(data) / 16
	switch {
	case zeros[1] > many && zeros[1] > 4*zeros[0]:
		return utf16LE
	case zeros[0] > many && zeros[0] > 4*zeros[1]:
		return utf16BE
	}
	return ""
}
