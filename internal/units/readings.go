package units

import (
	"cmp"
	"math"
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

// OnePlane reports whether the set is top and bottom alone, or left and right alone.
func (r Readings) OnePlane() bool {
	return len(r.Points) == 2 && math.Mod(r.Points[0].Degrees, 90) == 0 &&
		math.Abs(r.Points[0].Degrees-r.Points[1].Degrees) == 180
}

// Mirrored is the same set as seen from the other machine, with left and right changed over.
func (r Readings) Mirrored() Readings {
	r.Points = slices.Clone(r.Points)
	for i, point := range r.Points {
		r.Points[i].Degrees = onCircle(-point.Degrees)
	}
	r.sort()
	return r
}

// sort puts the points in clockwise order. One that has a closing reading stays first.
func (r Readings) sort() {
	points := r.Points
	if r.Closing != nil && len(points) > 0 {
		points = points[1:]
	}
	slices.SortFunc(points, func(a, b Point) int { return cmp.Compare(a.Degrees, b.Degrees) })
}

func onCircle(degrees float64) float64 { return math.Mod(math.Mod(degrees, 360)+360, 360) }

// ParseReadings reads a dial's readings as [Notation.Readings] does. Bare numbers are in unit.
func ParseReadings(text string, unit Unit) (Readings, error) {
	return Notation{Unit: unit}.Readings(text)
}

// Readings reads what one dial showed, in any of these forms:
//
//	0.12                     a TIR
//	0,0.06,0.12,0.06         at 12, 3, 6 and 9 o'clock, and perhaps a fifth that closes at 12
//	0,x,0.12,x               x is out of reach
//	16 23 32 24 17 8 0 7     one at each bolt, clockwise
//	上0 下0.1 左0.05 右0.05  labelled, in any order: also top:, T, 12: and 12時
//	0:0 120:0.09 240:0.09    at any angles
//	3.1/3.0 3.1/3.1 …        two gaps at each quarter turn: there, and opposite
//
// If every position is labelled twice, each has the mean of its two readings.
// The set has a TIR, three or more points, or the two of [Readings.OnePlane].
func (n Notation) Readings(text string) (Readings, error) {
	if len(text) > MaxPoints*maxNumberChars {
		return Readings{}, tooManyPoints()
	}
	set, err := n.readings(text)
	switch {
	case err != nil:
		return Readings{}, err
	case set.TIR == nil && len(set.Points) < 3 && !set.OnePlane():
		return Readings{}, errs.Invalidf(
			"readings at %d positions cannot locate a shaft: take at least three, or two for one plane: "+
				"top and bottom, or left and right", len(set.Points))
	case n.FromStationary:
		return set.Mirrored(), nil
	}
	return set, nil
}

func (n Notation) readings(text string) (Readings, error) {
	plain := strings.ReplaceAll(Normalize(text), "=", ":")
	if !strings.Contains(plain, ".") {
		// No dial travels a thousand units, so a comma inside one of several readings is decimal.
		n.Comma = n.commaInList(plain)
	}
	if entries := labelledEntries(plain); entries != nil {
		return n.labelled(entries, plain, text)
	}
	fields, err := n.split(plain, text)
	if err != nil {
		return Readings{}, err
	}
	if err := checkTrailingUnit(fields, text); err != nil {
		return Readings{}, err
	}
	switch {
	case strings.Contains(plain, ":"):
		return n.pairs(fields)
	case len(fields) == 1:
		return n.tir(fields[0])
	case len(fields) == 4 && areGapPairs(fields):
		return n.gapPairs([]entry{{0, fields[0]}, {90, fields[1]}, {180, fields[2]}, {270, fields[3]}})
	case len(fields) == 5 || len(fields) == 9:
		return n.closedList(fields)
	case len(fields) >= 4 && len(fields) <= mostBolts && len(fields)%2 == 0:
		return n.list(fields)
	}
	return Readings{}, errs.Invalidf(
		"%.80q holds %d readings: give one TIR, four readings at 12, 3, 6 and 9 o'clock (x for one out of reach), "+
			"five with the closing one, one for each of an even number of bolts, or pairs like top:0 or 90:0.06; "+
			"with decimal commas, put spaces between them", text, len(fields))
}

func (n Notation) tir(field string) (Readings, error) {
	tir, err := n.Length(field)
	if err != nil {
		return Readings{}, err
	}
	if tir < 0 {
		return Readings{}, errs.Invalidf(
			"a TIR cannot be negative: give %q without its sign, or give all four readings", field)
	}
	return Readings{TIR: &tir}, nil
}

// mostBolts is the longest list that is taken for one reading at each bolt.
const mostBolts = 24

// list reads readings that are evenly spaced round the circle.
func (n Notation) list(fields []string) (Readings, error) {
	first := 0.0
	if len(fields) > 4 {
		first = n.FirstBolt
	}
	var set Readings
	for i, field := range fields {
		if outOfReach(field) {
			continue
		}
		value, err := n.listed(field, i)
		if err != nil {
			return Readings{}, err
		}
		set.Points = append(set.Points, Point{onCircle(first + 360*float64(i)/float64(len(fields))), value})
	}
	return set, nil
}

// closedList reads a list whose last reading is back at its first position.
func (n Notation) closedList(fields []string) (Readings, error) {
	last := len(fields) - 1
	set, err := n.list(fields[:last])
	if err != nil {
		return Readings{}, err
	}
	closing, err := n.listed(fields[last], last)
	if err != nil {
		return Readings{}, err
	}
	if outOfReach(fields[0]) {
		return Readings{}, errs.Invalidf("a closing reading needs a first one at 12 o'clock: leave the last out")
	}
	set.Closing = &closing
	return set, nil
}

func (n Notation) listed(field string, index int) (Length, error) {
	if field == "" {
		return 0, errs.Invalidf("reading %d is empty: type it, or x if that position is out of reach", index+1)
	}
	return n.Length(field)
}

func outOfReach(field string) bool { return field == "x" || field == "×" || field == "-" }

func tooManyPoints() error {
	return errs.Invalidf("a set holds %d readings at most", MaxPoints)
}
