package sheet

import (
	"cmp"
	"math"
	"strings"
	"unicode"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// ParseDecimal reads the name of a decimal mark: comma or point.
func ParseDecimal(text string) (units.Comma, error) {
	switch units.Normalize(text) {
	case "comma", ",":
		return units.CommaDecimal, nil
	case "point", "dot", ".":
		return units.CommaThousands, nil
	}
	return units.CommaUnknown, errs.Invalidf("%.40q is no decimal mark: use comma or point", text)
}

var (
	// oneGroup is 1,250 or 1.250, whose mark may be decimal or may group thousands.
	oneGroup    = pattern(`^([+-]? ?[1-9]\d{0,2})([.,])(\d{3})($|[^\d.,e].*)`)
	decimalMark = pattern(`^[+-]? ?\d*([.,])\d+(?:$|[^\d.,])`)
	// slowGroup is a speed such as 3.000, which was typed for thousands and stored as three.
	slowGroup      = pattern(`^([1-9]\d?)\.(\d{3})(?:\D|$)`)
	unsignedNumber = pattern(`^[\d.,]*\d$`)
	spacedGroups   = pattern(`^[+-]?[1-9]\d{0,2}(?: \d{3})+(?:$|\D)`)
)

// marks are what is known of the decimal mark in a file's text cells.
type marks struct {
	given units.Comma
	// commas and points say that some value can only be read with that mark as decimal.
	commas, points bool
	// semicolons hints at a country with decimal commas.
	semicolons bool
}

func (m *marks) learn(c cell) {
	if c.kind != textCell || len(c.text) > 80 || m.commas && m.points {
		return
	}
	text := units.Normalize(c.text)
	if match := decimalMark().FindStringSubmatch(text); match != nil && !oneGroup().MatchString(text) {
		m.commas, m.points = m.commas || match[1] == ",", m.points || match[1] == "."
	}
}

// plain rewrites a number so that it reads one way only.
func (m marks) plain(c cell) (string, error) {
	if c.kind != textCell || len(c.text) > 80 {
		return c.text, nil
	}
	if digits, negative := strings.CutSuffix(c.text, "-"); negative && unsignedNumber().MatchString(digits) {
		c.text = "-" + digits // SAP writes the sign last.
	}
	text := units.Normalize(c.text)
	if spacedGroups().MatchString(text) {
		return strings.Replace(strings.ReplaceAll(text, " ", ""), ",", ".", 1), nil
	}
	match := oneGroup().FindStringSubmatch(text)
	if match == nil {
		return c.text, nil
	}
	decimal, grouped := match[1]+"."+match[3]+"0"+match[4], match[1]+match[3]+match[4]
	switch isComma := match[2] == ","; {
	case m.given != units.CommaUnknown && isComma != (m.given == units.CommaDecimal):
		return grouped, nil
	case m.given != units.CommaUnknown, isComma && m.commas && !m.points, !isComma && !m.commas && (m.points || !m.semicolons):
		return decimal, nil
	}
	return "", Fault{Option: OptionDecimal, Cause: errs.Invalidf("%q reads two ways: write %s or %s, or give the decimal mark",
		c.text, decimal, grouped)}
}

// speed reads revolutions per minute. A speed taken for a thousandth of itself would earn the loosest limit.
func (m marks) speed(c cell) (units.Speed, error) {
	text := units.Normalize(c.text)
	if match := slowGroup().FindStringSubmatch(c.shown); match != nil {
		return 0, errs.Invalidf("the speed shows as %.20q but is stored as %s: type it without a mark, like %s",
			c.shown, c.text, match[1]+match[2])
	}
	if spacedGroups().MatchString(text) {
		text = strings.ReplaceAll(text, " ", "")
	}
	decimalCommas := m.given == units.CommaDecimal || m.given == units.CommaUnknown && m.commas && !m.points
	if match := oneGroup().FindStringSubmatch(text); match != nil && c.kind == textCell && decimalCommas {
		text = match[1] + match[3] + match[4]
	}
	rpm, err := units.ParseSpeed(text)
	if err == nil && rpm < 10 && float64(rpm) != math.Trunc(float64(rpm)) && !strings.ContainsFunc(text, unicode.IsLetter) {
		return 0, errs.Invalidf("%q may be a mistyped %.0f: write that or, for so slow a shaft, %s",
			c.text, float64(rpm)*1000, rpm)
	}
	return rpm, err
}

// isNumber is true of a number, with or without a unit of length.
func isNumber(text string) bool {
	if !strings.ContainsFunc(text, unicode.IsNumber) {
		return false
	}
	_, err := units.Notation{Unit: units.Inches, Comma: units.CommaDecimal}.Length(text)
	_, errWithPoint := units.Notation{Comma: units.CommaThousands}.Length(text)
	return err == nil || errWithPoint == nil
}

// namedUnit is the unit that a length names, or empty. It is quick for a plain number.
func namedUnit(text string) units.Unit {
	if strings.Trim(text, "0123456789.,+-") == "" {
		return ""
	}
	return cmp.Or(units.Notation{Comma: units.CommaThousands}.NamedUnit(text), units.UnitIn(text))
}

// isBlank is true of what people write for "nothing here".
func isBlank(text string) bool {
	if text == "" || len(text) > 12 {
		return text == ""
	}
	switch units.Normalize(text) {
	case "", "-", "--", "n/a", "n.a.", "なし", "未測定":
		return true
	}
	return false
}

func isOutOfReach(text string) bool {
	switch units.Normalize(text) {
	case "x", "×", "✕", "測定不可":
		return true
	}
	return false
}

// parseUnit bears the full stop of an abbreviation.
func parseUnit(name string) (units.Unit, error) {
	return units.ParseUnit(strings.TrimSuffix(name, "."))
}
