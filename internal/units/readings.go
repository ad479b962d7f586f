package units

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"aligntool/internal/errs"
)

// MaxPoints is the most readings that one typed set may hold.
const MaxPoints = 720

// Point is one reading of a dial. Degrees run clockwise from 12 o'clock, as
// seen from the movable machine looking at the stationary one.
type Point struct {
	Degrees float64 `json:"deg"`
	Value   Length  `json:"nm"`
}

// Readings is what one dial showed in one turn: a TIR already read, or points.
type Readings struct {
	TIR     *Length `json:"tir_nm,omitempty"`
	Points  []Point `json:"points,omitempty"`
	Closing *Length `json:"closing_nm,omitempty"` // back at the first point
}

// Clock makes a set from readings at 12, 3, 6 and 9 o'clock.
func Clock(top, right, bottom, left Length) Readings {
	return Readings{Points: []Point{{0, top}, {90, right}, {180, bottom}, {270, left}}}
}

var (
	spaceBeforeUnit = regexp.MustCompile(`([0-9.]) ([a-wyzμ°"])`)
	spaceAtColon    = regexp.MustCompile(` ?: ?`)
	spaceAtComma    = regexp.MustCompile(` ,|, `)
	leadingZero     = regexp.MustCompile(`^0[0-9]`)
	zeroThenDigits  = regexp.MustCompile(`(^|,)[+-]?0,[1-9]`)
	commaInNumber   = regexp.MustCompile(`[0-9],[0-9]`)
	endsInUnit      = regexp.MustCompile(`[0-9.][a-zμ"]+$`)
)

// ParseReadings reads a dial's readings. Bare numbers are in unit.
func ParseReadings(text string, unit Unit) (Readings, error) {
	return Notation{Unit: unit}.Readings(text)
}

// Readings reads one TIR; or four readings at 12, 3, 6 and 9 o'clock, of which
// one may be x for out of reach; or five, closing at 12; or degrees:reading pairs.
func (n Notation) Readings(text string) (Readings, error) {
	if len(text) > MaxPoints*maxNumberChars {
		return Readings{}, tooManyPoints()
	}
	fields, n, err := n.split(text)
	if err != nil {
		return Readings{}, err
	}
	if err := checkTrailingUnit(text, fields); err != nil {
		return Readings{}, err
	}
	switch {
	case strings.Contains(Normalize(text), ":"):
		return n.pairs(fields)
	case len(fields) == 1:
		return n.tir(fields[0])
	case len(fields) == 4 || len(fields) == 5:
		return n.clock(fields)
	}
	return Readings{}, errs.Invalidf(
		"%.80q holds %d readings: give one TIR, four readings at 12, 3, 6 and 9 o'clock (x for one out of reach), five with the closing one, or degrees:reading pairs; with decimal commas, put spaces between them",
		text, len(fields))
}

// split cuts text into one field a reading, and learns what its commas mean.
func (n Notation) split(text string) ([]string, Notation, error) {
	plain := spaceAtColon.ReplaceAllString(spaceBeforeUnit.ReplaceAllString(Normalize(text), "$1$2"), ":")
	var fields []string
	switch {
	case plain == "":
		return nil, n, nil
	case strings.Contains(plain, ";"):
		fields = strings.Split(strings.TrimSuffix(plain, ";"), ";")
	case spaceAtComma.MatchString(plain) && (strings.Contains(plain, ".") || !commaInNumber.MatchString(plain)):
		fields = strings.Split(plain, ",")
	case strings.Contains(plain, " "):
		fields = strings.Fields(spaceAtComma.ReplaceAllString(plain, " "))
		if len(fields) == 5 && slices.Contains(fields, "-") {
			return nil, n, errs.Invalidf("%.80q reads two ways: write a minus sign against its number, or x for a position out of reach", text)
		}
	case strings.Count(plain, ",") == 1 && !strings.ContainsAny(plain, ".:"):
		return []string{plain}, n, nil
	default:
		fields = strings.Split(plain, ",")
		if n.mayHideDecimalCommas(plain, fields) {
			return nil, n, errs.Invalidf("%.80q reads two ways, as its commas may be decimal commas: put spaces or semicolons between the readings", text)
		}
	}
	// No dial travels a thousand units, so a comma left in a reading is decimal.
	if !strings.Contains(plain, ".") {
		n.Comma = CommaDecimal
	}
	return fields, n, nil
}

// mayHideDecimalCommas spots 0,0,06,0,12 and also 0,0,0,1,0, which in
// millimetres is as likely to be four readings as five.
func (n Notation) mayHideDecimalCommas(plain string, fields []string) bool {
	if strings.ContainsAny(plain, ".:") {
		return false
	}
	coarse := n.Unit.Size() >= Millimetre && !slices.ContainsFunc(fields, endsInUnit.MatchString)
	return slices.ContainsFunc(fields, leadingZero.MatchString) ||
		len(fields) == 5 && coarse && zeroThenDigits.MatchString(plain)
}

// checkTrailingUnit refuses 0,2,4,2mil: the unit may belong to all or to the last.
func checkTrailingUnit(text string, fields []string) error {
	last := len(fields) - 1
	if last < 1 || slices.IndexFunc(fields, endsInUnit.MatchString) != last {
		return nil
	}
	for _, field := range fields[:last] {
		if strings.ContainsAny(field[strings.Index(field, ":")+1:], "123456789") {
			return errs.Invalidf("%.80q has a unit on its last reading only: write the unit on every reading, or on none", text)
		}
	}
	return nil
}

func (n Notation) tir(field string) (Readings, error) {
	tir, err := n.Length(field)
	if err != nil {
		return Readings{}, err
	}
	if tir < 0 {
		return Readings{}, errs.Invalidf("a TIR cannot be negative: give %q without its sign, or give all four readings", field)
	}
	return Readings{TIR: &tir}, nil
}

func (n Notation) clock(fields []string) (Readings, error) {
	var set Readings
	for i, field := range fields {
		if field = strings.TrimSpace(field); i < 4 && (field == "x" || field == "×" || field == "-") {
			continue
		}
		if field == "" {
			return Readings{}, errs.Invalidf("reading %d is empty: type it, or x if that position is out of reach", i+1)
		}
		value, err := n.Length(field)
		if err != nil {
			return Readings{}, err
		}
		if i == 4 {
			set.Closing = &value
			continue
		}
		set.Points = append(set.Points, Point{Degrees: float64(90 * i), Value: value})
	}
	if set.Closing != nil && len(set.Points) > 0 && set.Points[0].Degrees != 0 {
		return Readings{}, errs.Invalidf("a closing reading needs a first one at 12 o'clock: leave the fifth out")
	}
	return set, set.enoughPoints()
}

func (n Notation) pairs(fields []string) (Readings, error) {
	if len(fields) > MaxPoints {
		return Readings{}, tooManyPoints()
	}
	var set Readings
	for i, field := range fields {
		point, err := n.pair(field)
		if err != nil {
			return Readings{}, err
		}
		switch earlier := slices.IndexFunc(set.Points, func(p Point) bool { return p.Degrees == point.Degrees }); {
		case earlier < 0:
			set.Points = append(set.Points, point)
		case earlier == 0 && i == len(fields)-1:
			set.Closing = &point.Value
		default:
			return Readings{}, errs.Invalidf("%g° is given twice: keep one reading for each angle", point.Degrees)
		}
	}
	if err := set.enoughPoints(); err != nil {
		return set, err
	}
	if !slices.ContainsFunc(set.Points, func(p Point) bool { return !slices.Contains([]float64{12, 3, 6, 9}, p.Degrees) }) {
		return Readings{}, errs.Invalidf("pairs take degrees, not clock hours: write 0, 90, 180 and 270 for 12, 3, 6 and 9 o'clock, or give the readings alone in that order")
	}
	return set, nil
}

func (n Notation) pair(field string) (Point, error) {
	angle, reading, found := strings.Cut(field, ":")
	degrees, unit, err := SplitNumber(angle)
	if !found || err != nil || math.Abs(degrees) > 360 || !slices.Contains([]string{"", "°", "deg"}, unit) {
		return Point{}, errs.Invalidf("%.50q is not a pair of degrees, from -360 to 360, and a reading: write it like 90:0.06", field)
	}
	value, err := n.Length(reading)
	return Point{Degrees: math.Mod(degrees+360, 360), Value: value}, err
}

func (r Readings) enoughPoints() error {
	if len(r.Points) < 3 {
		return errs.Invalidf("readings at %d positions cannot locate a shaft: take at least three", len(r.Points))
	}
	return nil
}

func tooManyPoints() error {
	return errs.Invalidf("a set holds %d readings at most", MaxPoints)
}
