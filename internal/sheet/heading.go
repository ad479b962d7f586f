package sheet

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

// sense is what a heading says.
type sense struct {
	knownHeading // its field is empty if the heading is not known
	unit         units.Unit
	angleUnit    string
	// limit says that the column holds what is allowed, and not what was measured.
	limit bool
}

// mostQualifiers is how many words such as "as found" one heading may have.
const mostQualifiers = 3

var bracketed = pattern(`[(\[〔【]([^)\]〕】]*)[)\]〕】]`)

// exportedHeading is that of a result in an export, which is no reading.
var exportedHeading = pattern(`_as_(?:found|left)_mm$`)

// readHeading finds what a heading says. Every word and sign in it must be understood.
func readHeading(heading string) sense {
	if len(heading) > 2*job.MaxName || hasHash(heading) {
		return sense{}
	}
	plain := units.Normalize(heading)
	if exportedHeading().MatchString(plain) {
		return sense{}
	}
	if s := lookUp(plain); s.field != "" {
		return s
	}
	for _, cut := range unitCuts(plain) {
		if s := lookUp(cut.rest); s.field != "" && s.takeUnit(cut.unit) {
			return s
		}
	}
	return sense{}
}

// lookUp reads a normalized heading that names no unit.
func lookUp(plain string) sense {
	if strings.ContainsAny(plain, `"%±≤≦<`) || strings.Contains(plain, "''") {
		return sense{}
	}
	return known().lookUp(compact(plain), mostQualifiers)
}

func (v *vocabulary) lookUp(heading string, qualifiers int) sense {
	if found, ok := v.headings[heading]; ok || qualifiers == 0 {
		return sense{knownHeading: found}
	}
	for _, q := range v.qualifiers {
		before, after, has := strings.Cut(heading, q.word)
		if !has {
			continue
		}
		s := v.lookUp(before+after, qualifiers-1)
		if !s.field.isMeasured() {
			continue
		}
		s.limit = s.limit || q.limit
		if q.stage == asFound && s.field.isReading() {
			s.field = asFoundPrefix + s.field.plain()
		}
		return s
	}
	return sense{}
}

// unitCut is a heading with the part that may be its unit taken out.
type unitCut struct{ rest, unit string }

// unitCuts lists where a heading may have its unit: in brackets, at its end, or as any one word.
func unitCuts(plain string) (cuts []unitCut) {
	const longestUnit = 20
	for _, at := range bracketed().FindAllStringSubmatchIndex(plain, -1) {
		cuts = append(cuts, unitCut{plain[:at[0]] + " " + plain[at[1]:], plain[at[2]:at[3]]})
	}
	for at := range plain {
		if at > 0 && len(plain)-at <= longestUnit {
			cuts = append(cuts, unitCut{plain[:at], plain[at:]})
		}
	}
	all := strings.FieldsFunc(plain, func(r rune) bool { return r == ' ' || r == '_' || r == ',' })
	for i, word := range all {
		cuts = append(cuts, unitCut{strings.Join(slices.Concat(all[:i], all[i+1:]), " "), word})
	}
	return cuts
}

var unitLabel = pattern(`^(?:units?|単位) ?[:=]? ?`)

// takeUnit reports whether text is a unit of the field, and keeps it.
func (s *sense) takeUnit(text string) bool {
	text = unitLabel().ReplaceAllString(strings.Trim(units.Normalize(text), "()[] "), "")
	switch {
	case s.field == rpmField:
		return isSpeedUnit(text)
	case s.field.isAngle() && isAngleUnit(text):
		s.angleUnit = text
		return true
	case s.field.isLength():
		unit, err := parseUnit(text)
		if err != nil || cmp.Or(s.unit, unit) != unit {
			return false
		}
		s.unit = unit
		return true
	}
	return false
}

func isSpeedUnit(text string) bool {
	return slices.Contains([]string{"rpm", "min1", "rmin", "1min"}, compact(text))
}

func isAngleUnit(text string) bool {
	_, err := align.ParseAngle("1" + text)
	return err == nil && !strings.ContainsAny(text[:min(1, len(text))], "0123456789.,")
}

// hasHash is true of a heading that the user marked as not to be read, or of a comment.
func hasHash(text string) bool { return strings.HasPrefix(units.Normalize(text), "#") }

// numbered is a heading like "#2 Rim", whose # sets nothing aside.
var numbered = pattern(`^# ?\d`)

// withoutBrackets is a heading, normalized, less what it has in brackets.
func withoutBrackets(heading string) string {
	return bracketed().ReplaceAllString(units.Normalize(heading), "")
}

// saysNothing is true of a heading that is empty, a number, a position of no dial, or a program's name for a column without one.
func saysNothing(heading string) bool {
	letters := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return r
		}
		return -1
	}, heading)
	return letters == "" || isPosition(heading) || isOneOf(letters, known().Unnamed)
}

// looksMeasured is true of an unknown heading whose values might change a verdict.
func looksMeasured(heading string) bool {
	plain := units.Normalize(heading)
	if mentions(plain, known().Measured) || strings.HasSuffix(plain, "12") {
		return true
	}
	hasDigit := strings.ContainsAny(plain, "0123456789")
	for _, word := range strings.FieldsFunc(plain, func(r rune) bool { return !unicode.IsLetter(r) }) {
		for _, measured := range known().Measured {
			// Too many words are one letter from a short one: gas, SAP, air.
			slipCounts := len(measured) > 3 || hasDigit || measured == "sag" && word != "sap" && word != "tag"
			if slipCounts && !isUnspaced(measured) && oneSlipApart(word, measured) {
				return true
			}
		}
	}
	return false
}

// oneSlipApart is true of words that differ by one letter, or by a swap of two neighbours.
func oneSlipApart(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
