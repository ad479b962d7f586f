package sheet

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/units"
)

// numberFormat is what a format makes a number mean, and how it shows it.
type numberFormat struct {
	kind cellKind // dateCell, percentCell or zero
	unit string   // with a space before it, as in the format 0.0 "mil"
	// odd is its text, if that is neither a unit nor a mere sign.
	odd    string
	pieces []formatPiece
}

// formatPiece is text that a format shows as it is, or else one of the codes 0 # ? . and @.
type formatPiece struct {
	text string
	code byte
}

func (b *workbook) readFormats(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
		Font int    `xml:"fontId,attr"`
	}
	type font struct {
		Strike *struct {
			Value string `xml:"val,attr"`
		} `xml:"strike"`
	}
	var styles struct {
		Own   []format `xml:"numFmts>numFmt"`
		Cells []format `xml:"cellXfs>xf"`
		Fonts []font   `xml:"fonts>font"`
	}
	if err := unmarshalPart(b, part, &styles); err != nil {
		return err
	}
	own := map[int]numberFormat{}
	for _, f := range styles.Own {
		own[f.ID] = readFormat(f.Code)
	}
	b.struck = map[int]bool{}
	for style, f := range styles.Cells {
		if f.Font >= 0 && f.Font < len(styles.Fonts) {
			strike := styles.Fonts[f.Font].Strike
			b.struck[style] = strike != nil && strike.Value != "0" && strike.Value != "false"
		}
		format, isOwn := own[f.ID]
		switch id := f.ID; {
		case isOwn:
		case id == 2:
			format = readFormat("0.00")
		case id == 9, id == 10:
			format.kind = percentCell
		case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 45 && id <= 47, id >= 50 && id <= 58:
			format.kind = dateCell
		}
		b.formats = append(b.formats, format)
	}
	return nil
}

var formatToken = pattern(`"[^"]*"|\\.|\[[^\]]*\]|[_*].|(?i:general)|G/標準|[Ee][+-]|.`)

// readFormat reads the first section of a format, which is that of positive numbers.
func readFormat(code string) (f numberFormat) {
	var text strings.Builder
	for _, token := range formatToken().FindAllString(code, -1) {
		if token == ";" {
			break
		}
		piece := formatPiece{text: token}
		switch first := token[0]; {
		case len(token) == 1 && strings.Contains("ymdhYMDH", token):
			return numberFormat{kind: dateCell}
		case token == "%":
			return numberFormat{kind: percentCell}
		case len(token) == 1 && strings.Contains("0#?.@", token):
			piece = formatPiece{code: first}
		case strings.EqualFold(token, "general"), token == "G/標準":
			piece = formatPiece{code: '@'}
		case strings.IndexByte("[_*,", first) >= 0, len(token) == 2 && (first == 'E' || first == 'e'):
			continue
		case first == '"' && len(token) > 1:
			piece.text = token[1 : len(token)-1]
		case first == '\\':
			piece.text = token[1:]
		}
		text.WriteString(piece.text)
		f.pieces = append(f.pieces, piece)
	}
	f.readText(text.String())
	return f
}

// formatFiller is what a format may show beside a number without changing what it means.
var formatFiller = pattern(`t\.?i\.?r\.?|[-+±()φø⌀]`)

func (f *numberFormat) readText(text string) {
	rest := strings.Trim(formatFiller().ReplaceAllString(units.Normalize(text), ""), "/ ")
	if unit, err := parseUnit(rest); err == nil {
		f.unit = " " + unit.String()
	} else if rest != "" {
		f.odd = strings.TrimSpace(text)
	}
}

func (f numberFormat) has(code byte) bool {
	return slices.ContainsFunc(f.pieces, func(p formatPiece) bool { return p.code == code })
}

// textCell is a cell of text, which only a format such as "P-"@ changes.
func (f numberFormat) textCell(text string) cell {
	if len(f.pieces) < 2 || !f.has('@') || text == "" {
		return cell{text: text}
	}
	return cell{text: text, shown: f.around(text)}
}

// around puts the format's text round a value.
func (f numberFormat) around(value string) string {
	var shown strings.Builder
	for _, piece := range f.pieces {
		shown.WriteString(piece.text)
		if piece.code == '@' {
			shown.WriteString(value)
		}
	}
	return strings.TrimSpace(shown.String())
}

// show is a number as the format shows it, without marks between thousands. It is empty without a format.
func (f numberFormat) show(number float64) string {
	switch {
	case f.pieces == nil:
		return ""
	case f.has('@'):
		return f.around(strconv.FormatFloat(number, 'f', -1, 64))
	}
	point := slices.IndexFunc(f.pieces, func(p formatPiece) bool { return p.code == '.' })
	if point < 0 {
		point = len(f.pieces)
	}
	decimals := 0
	for _, piece := range f.pieces[point:] {
		if piece.code != 0 && piece.code != '.' {
			decimals++
		}
	}
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(number), 'f', decimals, 64), ".")
	shown := showWhole(f.pieces[:point], strings.TrimLeft(whole, "0")) + showFraction(f.pieces[point:], fraction)
	if number < 0 {
		shown = "-" + shown
	}
	return strings.TrimSpace(shown)
}

// showWhole fills the places from the right. The first place takes all the digits that are left.
func showWhole(pieces []formatPiece, digits string) (shown string) {
	first := slices.IndexFunc(pieces, func(p formatPiece) bool { return p.code != 0 })
	for at, piece := range slices.Backward(pieces) {
		switch {
		case piece.code == 0:
			shown = piece.text + shown
		case digits == "" && piece.code == '0':
			shown = "0" + shown
		case at == first:
			shown = digits + shown
			digits = ""
		case digits != "":
			shown = digits[len(digits)-1:] + shown
			digits = digits[:len(digits)-1]
		}
	}
	return shown + digits
}

func showFraction(pieces []formatPiece, digits string) (shown string) {
	for _, piece := range pieces {
		switch piece.code {
		case 0:
			shown += piece.text
		case '.':
			shown += "."
		default:
			if piece.code == '0' || strings.Trim(digits, "0") != "" {
				shown += digits[:1]
			}
			digits = digits[1:]
		}
	}
	return shown
}
