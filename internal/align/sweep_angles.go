package align

import (
	"math"
	"slices"

	"aligntool/internal/units"
)

// QuarterMarks is how many marks a turn has: one at its start, and one after each quarter.
const QuarterMarks = 5

// useMarks takes the marks as proof of the turn and as its angles, if the values bear them out.
func (s *Sweep) useMarks(c *curve, t Trace, step int) {
	marks, ok := t.marks(step)
	if !ok || s.Turn == TurnShort || s.Turn == TurnRocked || c.swingsTooOften() || !c.fitsQuarters(marks) {
		s.MarksRefused = true
		return
	}
	if s.Still && !t.FullTurn {
		return // Marks tapped beside a resting shaft look just the same.
	}
	quarter := 90.0
	if t.Anticlockwise {
		quarter = -90
	}
	for i, mark := range marks[:4] {
		degrees := OnCircle(t.FirstMark + quarter*float64(i))
		s.Points = append(s.Points, units.Point{Degrees: degrees, Value: nearest(c.values[mark])})
	}
	if s.Turn == TurnSparse {
		s.raiseToSine()
	}
	if !s.Still {
		s.Turn = TurnMarked
	}
}

// marks are the trace's marks as indices into a curve of every step-th value.
func (t Trace) marks(step int) (marks []int, ok bool) {
	for i, mark := range t.Marks {
		if mark < 0 || mark >= len(t.Values) || i > 0 && mark <= t.Marks[i-1] {
			return nil, false
		}
		marks = append(marks, min(mark+step/2, len(t.Values)-1)/step)
	}
	return marks, len(marks) == QuarterMarks
}

// fitsQuarters reports whether the values follow the sine that the marks give: they
// meet it at each mark, keep to its range in each quarter, and never swing further.
func (c *curve) fitsQuarters(marks []int) bool {
	at := func(quarter int) float64 { return c.values[marks[quarter]] }
	middle := (at(0) + at(1) + at(2) + at(3)) / 4
	along, across := (at(0)-at(2))/2, (at(1)-at(3))/2
	sine := func(degrees float64) float64 {
		cos, sin := direction(degrees)
		return middle + along*cos + across*sin
	}
	// A tap that comes 10° late is out by a twelfth of the swing.
	slack := c.band + c.swing()/12
	if c.swing() > 2*math.Hypot(along, across)+2*slack || math.Abs(at(4)-at(0)) > 2*slack ||
		math.Abs(at(0)+at(2)-at(1)-at(3)) > 2*slack+c.band {
		return false
	}
	for quarter := range 4 {
		var expected []float64
		for degrees := 90 * quarter; degrees <= 90*(quarter+1); degrees += 15 {
			expected = append(expected, sine(float64(degrees)))
		}
		values := c.values[marks[quarter] : marks[quarter+1]+1]
		if slices.Max(values) > slices.Max(expected)+1.5*slack || slices.Min(values) < slices.Min(expected)-1.5*slack {
			return false
		}
	}
	return true
}

// raiseToSine lets the TIR reach the peaks that lay between the values.
func (s *Sweep) raiseToSine() {
	if fit, err := fitSine(Dial{Readings: units.Readings{Points: s.Points}}.samples()); err == nil {
		s.TIR = max(s.TIR, roundUp(math.Hypot(fit.vertical, fit.horizontal)))
	}
}

func (t Trace) hasAngles() bool {
	unknown := func(degrees float64) bool { return math.IsNaN(degrees) || math.IsInf(degrees, 0) }
	return len(t.Degrees) == len(t.Values) && !slices.ContainsFunc(t.Degrees, unknown)
}

// angles is every step-th of the head's angles, on the circle.
func (t Trace) angles(step int) []float64 {
	var angles []float64
	for i := 0; i < len(t.Degrees); i += step {
		angles = append(angles, OnCircle(t.Degrees[i]))
	}
	return angles
}

// useAngles judges the turn by the head's own angles, and gives a point for each sector that it passed.
func (s *Sweep) useAngles(c *curve, angles []float64) {
	const (
		widestGap   = 60.0 // degrees without a value
		harmlessGap = 15.0 // misses a peak by less than 1 %
	)
	s.Points = sectorMeans(c.values, angles)
	if len(s.Points) < 3 {
		s.Points = nil
	}
	sorted := make([]sample, len(angles))
	for i, degrees := range slices.Sorted(slices.Values(angles)) {
		sorted[i].degrees = degrees
	}
	gap := 360 - arcCovered(sorted)
	travelled := unwrapped(angles)
	switch {
	case slices.Max(travelled)-slices.Min(travelled) < 360-harmlessGap:
		s.Turn = TurnPartial
	case gap > widestGap:
		s.Turn = TurnSparse
	case c.slipped(travelled):
		s.Turn = TurnShort
		s.Points = nil
	default:
		s.Turn = TurnMeasured
	}
	if s.Turn == TurnMeasured && gap > harmlessGap {
		s.raiseToSine()
	}
}

// unwrapped is how far the shaft had turned from its start at each angle.
func unwrapped(angles []float64) []float64 {
	travelled := make([]float64, len(angles))
	for i := 1; i < len(angles); i++ {
		travelled[i] = travelled[i-1] + math.Remainder(angles[i]-angles[i-1], 360)
	}
	return travelled
}

// slipped reports whether the gauge read differently one turn after the end of its travel.
func (c *curve) slipped(travelled []float64) bool {
	start := slices.Index(travelled, slices.Min(travelled))
	apart := func(i int) float64 { return math.Abs(travelled[i] - travelled[start] - 360) }
	again := start
	for i := range travelled {
		if apart(i) < apart(again) {
			again = i
		}
	}
	steepest := c.swing() / 2 * math.Pi / 180 // for each degree
	return math.Abs(c.values[again]-c.values[start]) > 2*c.band+c.hidden+c.swing()/20+steepest*apart(again)
}

// sectorMeans is the mean angle and value in each 10° sector that has any.
func sectorMeans(values, angles []float64) []units.Point {
	const sectorDegrees = 10
	var sectors [360 / sectorDegrees]struct{ degrees, value, count float64 }
	for i, degrees := range angles {
		sector := &sectors[int(degrees/sectorDegrees)]
		sector.degrees += degrees
		sector.value += values[i]
		sector.count++
	}
	var points []units.Point
	for _, sector := range sectors {
		if sector.count > 0 {
			points = append(points, units.Point{Degrees: sector.degrees / sector.count, Value: nearest(sector.value / sector.count)})
		}
	}
	return points
}
