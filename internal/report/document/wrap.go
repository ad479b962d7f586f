package document

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Japanese typesetting (kinsoku) keeps these from the start and from the end of a line.
const (
	neverFirst = "、。，．・：；？！ー〜～）」』】〕］｝〉》々ゝゞヽヾぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮヵヶ％℃’”,.:;?!)]}%"
	neverLast  = "（「『【〔［｛〈《‘“([{"
)

// wrap breaks a paragraph into lines no wider than room. A word that fits no line is cut.
func wrap(paragraph string, room float64, advance func(rune) float64) (lines []string) {
	text := []rune(paragraph)
	for {
		fits := charactersThatFit(text, room, advance)
		end := fits
		for end > 0 && end < len(text) && !mayBreak(text, end) {
			end--
		}
		if end == 0 {
			end = fits
		}
		lines = append(lines, strings.TrimRight(string(text[:end]), " "))
		text = text[end:]
		if len(text) == 0 {
			return lines
		}
	}
}

// charactersThatFit counts the leading characters that fit in room. The first always counts, and spaces may overhang.
func charactersThatFit(text []rune, room float64, advance func(rune) float64) int {
	used := 0.0
	for i, r := range text {
		used += advance(r)
		if used > room && i > 0 && r != ' ' {
			return i
		}
	}
	return len(text)
}

// mayBreak reports whether a line may start with text[at].
func mayBreak(text []rune, at int) bool {
	before, after := text[at-1], text[at]
	switch {
	case after == ' ', strings.ContainsRune(neverFirst, after), strings.ContainsRune(neverLast, before):
		return false
	case unicode.IsMark(after):
		return false
	case before == ' ': // A number stays with its unit.
		return at < 2 || !unicode.IsDigit(text[at-2]) || !startsWithUnit(text[at:])
	}
	return isWide(before) || isWide(after)
}

func startsWithUnit(text []rune) bool {
	end := 0
	for end < len(text) && unicode.Is(unicode.Latin, text[end]) {
		end++
	}
	return slices.Contains([]string{"mm", "mil", "um", "rpm", "mrad", "N", "lbf", "kW"}, string(text[:end]))
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}
