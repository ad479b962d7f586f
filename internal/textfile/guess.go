package textfile

import (
	"bytes"
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"aligntool/internal/errs"

	"golang.org/x/text/encoding/japanese"
)

// guess names the encoding of a file that does not. Most short texts are valid
// both as Shift_JIS and as Windows-1252, so it asks which reading a person might have written.
func guess(data []byte) (Encoding, error) {
	if wide := unmarkedUTF16(data); wide != "" {
		return wide, nil
	}
	if utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return UTF8, nil
	}
	east := weigh(ShiftJIS.decode(data), oddInJapanese)
	west := weigh(Windows1252.decode(data), oddInWestern)
	switch {
	case east.credible() && (!west.credible() || east.odd < west.odd):
		return ShiftJIS, nil
	case isDamagedUTF8(data):
		return UTF8, nil
	case west.credible() && (!east.credible() || west.odd < east.odd):
		return Windows1252, nil
	case east.invalid:
		return "", errs.Invalidf(
			"%w: line %d is not UTF-8 or Shift_JIS, and reads %q as Windows-1252: save the file as UTF-8",
			ErrEncoding, west.line, west.example)
	}
	return "", errs.Invalidf("%w: line %d reads %q as Shift_JIS and %q as Windows-1252: save the file as UTF-8",
		ErrEncoding, east.line, east.example, west.example)
}

// isDamagedUTF8 spots UTF-8 with a few bytes of something else pasted in.
func isDamagedUTF8(data []byte) bool {
	whole, broken := 0, 0
	for _, r := range string(data) {
		if r == utf8.RuneError {
			broken++
		} else if r >= utf8.RuneSelf {
			whole++
		}
	}
	return whole >= broken
}

// run is a stretch of non-ASCII characters, with the text on either side.
type run struct {
	chars         []rune
	before, after string
}

func runs(text string) iter.Seq[run] {
	return func(yield func(run) bool) {
		for end := 0; ; {
			skipped := strings.IndexFunc(text[end:], func(r rune) bool { return r >= utf8.RuneSelf })
			if skipped < 0 {
				return
			}
			start := end + skipped
			for end = start; end < len(text) && text[end] >= utf8.RuneSelf; {
				end++
			}
			if !yield(run{[]rune(text[start:end]), text[:start], text[end:]}) {
				return
			}
		}
	}
}

// neighbours are the ASCII characters next to the run, or zero at an end of the text.
func (r run) neighbours() (previous, next rune) {
	if r.before != "" {
		previous = rune(r.before[len(r.before)-1])
	}
	if r.after != "" {
		next = rune(r.after[0])
	}
	return previous, next
}

// word is the start of the word that the run is in, for a message.
func (r run) word() string {
	const breaks = " ,;\t\r\n\""
	word := r.before[strings.LastIndexAny(r.before, breaks)+1:] + string(r.chars) + r.after
	if end := strings.IndexAny(word, breaks); end >= 0 {
		word = word[:end]
	}
	return fmt.Sprintf("%.30s", word)
}

// weight is how one reading of a file looks.
type weight struct {
	runs, odd int
	invalid   bool
	line      int // of the example
	example   string
}

func weigh(text string, isOdd func(run) bool) weight {
	w := weight{invalid: strings.ContainsRune(text, utf8.RuneError)}
	for r := range runs(text) {
		w.runs++
		if w.runs == 1 {
			w.line, w.example = lineAt(text, len(r.before)), r.word()
		}
		if isOdd(r) {
			w.odd++
		}
	}
	return w
}

// credible bears some odd words, but not the many of a Cyrillic, Chinese or Korean code page.
func (w weight) credible() bool { return !w.invalid && 3*w.odd <= w.runs }

func among(r rune, set string) bool { return strings.ContainsRune(set, r) }

func isHalfWidth(r rune) bool { return r >= '｡' && r <= 'ﾟ' }

// isRareKanji is true outside JIS level 1. Those kanji begin with the bytes of accented small letters.
func isRareKanji(r rune) bool {
	if !unicode.Is(unicode.Han, r) {
		return false
	}
	code, err := japanese.ShiftJIS.NewEncoder().String(string(r))
	return err != nil || code[0] > 0x98
}

func oddInJapanese(r run) bool {
	previous, next := r.neighbours()
	var half, rare int
	for i, char := range r.chars {
		if unicode.IsControl(char) {
			return true
		}
		if isRareKanji(char) {
			rare++
		}
		if isHalfWidth(char) {
			half++
			if misplacedKana(r.chars[:i], char) {
				return true
			}
		}
	}
	switch length := len(r.chars); {
	case half == length && length == 1:
		return r.chars[0] != '･'
	case half == length:
		return length == 2 && (unicode.IsLetter(previous) || unicode.IsLetter(next))
	case half+rare == length:
		return half > 0 || length > 2 || unicode.IsLetter(previous) || unicode.IsLetter(next)
	}
	// O’Brien and Šimek give one common kanji inside a Latin word.
	return len(r.chars) == 1 && unicode.Is(unicode.Han, r.chars[0]) &&
		(unicode.IsLower(previous) || unicode.IsLower(next))
}

// misplacedKana is true of a half-width mark or small kana that cannot follow what it does.
func misplacedKana(before []rune, char rune) bool {
	var previous rune
	if len(before) > 0 {
		previous = before[len(before)-1]
	}
	switch {
	case char == 'ﾞ':
		return !among(previous, "ｳｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾊﾋﾌﾍﾎ")
	case char == 'ﾟ':
		return !among(previous, "ﾊﾋﾌﾍﾎ")
	case among(char, "ｬｭｮ"):
		return !among(previous, "ｷｼﾁﾃﾆﾋﾌﾐﾘﾞﾟ")
	case among(char, "ｧｨｩｪｫ"):
		return !among(previous, "ｲｳｸｼﾁﾂﾃﾄﾌﾞ")
	}
	return previous == 0 && among(char, "ｯｰﾝ")
}

func oddInWestern(r run) bool {
	previous, next := r.neighbours()
	text := string(r.chars)
	if strings.ContainsAny(text, "ƒ†‡ˆ‰‹›˜‚¤¦¨¬¯¸¶") || oddPunctuation(r) {
		return true
	}
	core := []rune(strings.Trim(text, "\u00a0‘’“”„«»¿¡–—…"))
	inWord := unicode.IsLetter(previous) || unicode.IsLetter(next)
	switch {
	case len(core) == 0:
		return false
	case len(core) == 2 && among(core[0], "±×½¼¾") && among(core[1], "½¼¾°µØø"):
		return false
	case strings.ContainsFunc(string(core), func(c rune) bool { return !unicode.IsLetter(c) || among(c, "µªº") }):
		return len(core) > 1
	case !inWord:
		return len(core) > 1 || among(core[0], "ŠŽŒšžœŸ")
	case !unicode.IsLetter(previous) && len(core) == 1 && (len(r.after) == 1 || !unicode.IsLetter(rune(r.after[1]))):
		// A kanji gives a word of two letters, like ŽR or àV.
		return among(core[0], "ŠŽŒšžœŸ") || unicode.IsLower(core[0]) && unicode.IsUpper(next)
	}
	return len(core) > 3
}

// oddPunctuation spots the quotes, dashes and bullet that are first bytes of common kanji, where no writer puts them.
func oddPunctuation(r run) bool {
	previous, next := r.neighbours()
	startsWord := !unicode.IsLetter(previous) && !unicode.IsDigit(previous)
	joined := len(r.chars) > 1 && r.chars[1] != '\u00a0' || len(r.chars) == 1 && next >= '@'
	line, _, _ := strings.Cut(r.after[:min(len(r.after), 400)], "\n")
	switch first := r.chars[0]; {
	case !joined:
		return false
	case !startsWord:
		return among(first, "“•") && (len(r.chars) > 1 || unicode.IsLetter(next))
	case first == '‘':
		return !strings.Contains(line, "’")
	case first == '“':
		return !strings.Contains(line, "”")
	default:
		return among(first, "’”–—•")
	}
}
