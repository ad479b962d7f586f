package units

import (
	"regexp"
	"slices"
	"strings"

	"aligntool/internal/errs"
)

var (
	spaceBeforeUnit = regexp.MustCompile(`([0-9.]) ([a-wyzμ°"'\p{Katakana}]|×0)`)
	spaceAfterSign  = regexp.MustCompile(`([▲△±]) `)
	spaceAtJoiner   = regexp.MustCompile(` ?([:/]) ?`)
	spaceAtComma    = regexp.MustCompile(` ,|, `)
	mixedNumber     = regexp.MustCompile(`((?:^|[ ,;:])[+▲△-]?[1-9][0-9]*) ([0-9]+/(?:2|4|8|16|32|64)(?:$|[^0-9.]))`)
	leadingZero     = regexp.MustCompile(`^0[0-9]`)
	zeroThenDigits  = regexp.MustCompile(`(^|,)[+▲△-]?0,[1-9]`)
	commaInNumber   = regexp.MustCompile(`[0-9],[0-9]`)
	loneDecimal     = regexp.MustCompile(`^[^,;:]*[0-9],[0-9]+ ?[^,;:0-9]*$`)
	endsInUnit      = regexp.MustCompile(`[0-9.] ?[a-zμ"'\p{Katakana}]+$|/10+$`)
)

// commaInList is what a comma means inside a reading. A lone 1,250 stays as much in doubt as it was.
func (n Notation) commaInList(plain string) Comma {
	if loneDecimal.MatchString(plain) && !strings.Contains(tighten(plain), " ") {
		return n.Comma
	}
	return CommaDecimal
}

// tighten drops the spaces that lie within a reading, and not between two.
func tighten(plain string) string {
	plain = spaceBeforeUnit.ReplaceAllString(plain, "$1$2")
	plain = spaceAfterSign.ReplaceAllString(plain, "$1")
	return spaceAtJoiner.ReplaceAllString(plain, "$1")
}

// split cuts normalized text into one field for each reading.
func (n Notation) split(plain, text string) ([]string, error) {
	plain = tighten(plain)
	if mixedNumber.MatchString(plain) {
		// The second pass finds those whose separator the first one used up.
		joined := mixedNumber.ReplaceAllString(mixedNumber.ReplaceAllString(plain, "$1-$2"), "$1-$2")
		if strings.Contains(joined, " ") && !strings.ContainsAny(joined, ",;:") {
			return nil, errs.Invalidf(
				"%.80q reads two ways, as a fraction may belong to the number before it: put commas between the readings", text)
		}
		plain = joined
	}
	switch {
	case plain == "":
		return nil, nil
	case strings.Contains(plain, ";"):
		return splitAt(strings.TrimSuffix(plain, ";"), ";"), nil
	case spaceAtComma.MatchString(plain) && (strings.Contains(plain, ".") || !commaInNumber.MatchString(plain)):
		return splitAt(plain, ","), nil
	case strings.Contains(plain, " "):
		return splitAtSpaces(plain, text)
	case strings.Count(plain, ",") == 1 && !strings.ContainsAny(plain, ".:"):
		return []string{plain}, nil
	}
	fields := splitAt(plain, ",")
	if n.mayHideDecimalCommas(plain, fields) {
		return nil, errs.Invalidf(
			"%.80q reads two ways, as its commas may be decimal commas: put spaces or semicolons between the readings", text)
	}
	return fields, nil
}

func splitAt(plain, separator string) []string {
	fields := strings.Split(plain, separator)
	for i, field := range fields {
		fields[i] = strings.TrimSpace(field)
	}
	return fields
}

func splitAtSpaces(plain, text string) ([]string, error) {
	fields := strings.Fields(spaceAtComma.ReplaceAllString(plain, " "))
	if len(fields) > 4 && slices.Contains(fields, "-") {
		return nil, errs.Invalidf(
			"%.80q reads two ways: write a minus sign against its number, or x for a position out of reach", text)
	}
	return fields, nil
}

// mayHideDecimalCommas spots 0,0,06,0,12 and also 0,0,0,1,0, which in
// millimetres is as likely to be four readings as five.
func (n Notation) mayHideDecimalCommas(plain string, fields []string) bool {
	if strings.ContainsAny(plain, ".:") {
		return false
	}
	if slices.ContainsFunc(fields, leadingZero.MatchString) {
		return true
	}
	coarse := n.Unit.Size() >= Millimetre && !slices.ContainsFunc(fields, endsInUnit.MatchString)
	if len(fields) == 5 {
		return coarse && zeroThenDigits.MatchString(plain)
	}
	return coarse && len(fields) > 5 && strings.ContainsAny(plain, "123456789")
}

// checkTrailingUnit refuses 0,2,4,2mil: the unit may belong to all or to the last.
func checkTrailingUnit(fields []string, text string) error {
	last := len(fields) - 1
	if last < 1 || slices.IndexFunc(fields, endsInUnit.MatchString) != last {
		return nil
	}
	for _, field := range fields[:last] {
		if value := field[strings.Index(field, ":")+1:]; strings.ContainsAny(value, "123456789") {
			return errs.Invalidf(
				"%.80q has a unit on its last reading only: write the unit on every reading, or on none", text)
		}
	}
	return nil
}
