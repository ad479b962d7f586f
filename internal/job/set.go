package job

import (
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Set is the measurement of one quantity that stands: a [Reading], or [Point]s.
type Set struct {
	Quantity Quantity
	ID       string   // of a set of points, to go on with it
	Records  []Record // the entries that it is made of
	Count    units.Length

	Dial      units.Readings // A sweep's holds its readings at angles, or else its TIR.
	Sweep     *Sweep
	Length    *units.Length
	Alignment *align.Alignment
	// OutOfReach are the positions that could not be read.
	OutOfReach []float64

	anyAngle  bool
	closingAt float64
}

func (s *Set) add(p *Point, record Record) {
	switch {
	case p.Fixes != "" && len(s.Records) > 0 && s.Records[len(s.Records)-1].fixes() != p.Fixes:
		// A fix replaces every point, and with them the graduation of the wrong unit.
		s.Count = p.Count
	case s.Quantity == Gap && s.Count != 0 && p.Unit != "":
		// Gaps came from a feeler's coarse leaves only if every one of them could have.
		s.Count = min(s.Count, p.Count)
	default:
		s.Count = max(s.Count, p.Count)
	}
	s.Records = append(s.Records, record)
	s.anyAngle = p.AnyAngle
	if p.Closing {
		s.Dial.Closing = p.Value
		s.closingAt = p.Degrees
		return
	}
	s.Dial.Points = slices.DeleteFunc(s.Dial.Points, func(old units.Point) bool { return old.Degrees == p.Degrees })
	s.OutOfReach = slices.DeleteFunc(s.OutOfReach, func(old float64) bool { return old == p.Degrees })
	if p.Value == nil {
		s.OutOfReach = append(s.OutOfReach, p.Degrees)
		return
	}
	s.Dial.Points = append(s.Dial.Points, units.Point{Degrees: p.Degrees, Value: *p.Value})
}

// At is the reading at a position, or nil.
func (s *Set) At(degrees float64) *units.Length {
	if at := slices.IndexFunc(s.Dial.Points, func(p units.Point) bool { return p.Degrees == degrees }); at >= 0 {
		return &s.Dial.Points[at].Value
	}
	return nil
}

// Missing are the clock positions that a set of points has yet to read.
func (s *Set) Missing() []float64 {
	if s.ID == "" || s.anyAngle {
		return nil
	}
	return slices.DeleteFunc(ClockPositions(), func(degrees float64) bool {
		return s.At(degrees) != nil || slices.Contains(s.OutOfReach, degrees)
	})
}

// Doubts say why the set is not whole.
func (s *Set) Doubts() []lang.Text {
	if s.Sweep != nil && !s.Sweep.CameRound {
		return []lang.Text{s.Sweep.Doubt}
	}
	var positions []lang.Text
	for _, degrees := range s.Missing() {
		positions = append(positions, Position(degrees))
	}
	if positions == nil {
		return nil
	}
	return []lang.Text{lang.F("The %s set is not finished: %s still to read.", s.Quantity.Label(), lang.List(positions))}
}

// dial is the set as package align takes it, whose closing reading is back at the first point.
func (s *Set) dial() *align.Dial {
	if s == nil {
		return nil
	}
	dial := &align.Dial{Readings: s.Dial, Count: s.Count, Swept: s.Sweep != nil && len(s.Sweep.Points) > 0}
	if s.ID != "" && dial.Closing != nil {
		first := slices.IndexFunc(dial.Points, func(p units.Point) bool { return p.Degrees == s.closingAt })
		if first < 0 {
			dial.Closing = nil
			return dial
		}
		dial.Points = slices.Concat(dial.Points[first:], dial.Points[:first])
	}
	return dial
}

// Values prints what was read.
func (s *Set) Values(unit units.Unit) lang.Text {
	switch {
	case s.Length != nil:
		return lang.Verbatim(s.Length.Format(unit))
	case s.Alignment != nil:
		v, h := s.Alignment.Vertical, s.Alignment.Horizontal
		return lang.F("vertical %s, %+.3f mrad; horizontal %s, %+.3f mrad",
			v.Offset.Signed(unit), float64(v.Angle), h.Offset.Signed(unit), float64(h.Angle))
	case s.Sweep != nil:
		return s.Sweep.describe(unit)
	case s.Dial.TIR != nil:
		return lang.Verbatim("TIR " + s.Dial.TIR.Format(unit))
	}
	points := lang.Verbatim(s.points(unit) + " " + unit.String())
	if s.Dial.Closing != nil {
		return lang.F("%s, closing %s", points, s.Dial.Closing.Format(unit))
	}
	return points
}

// points prints clock readings in their order with x for a gap, and others as degrees:reading.
func (s *Set) points(unit units.Unit) string {
	var fields []string
	if slices.ContainsFunc(s.Dial.Points, func(p units.Point) bool { return !slices.Contains(ClockPositions(), p.Degrees) }) {
		for _, p := range s.Dial.Points {
			fields = append(fields, strconv.FormatFloat(p.Degrees, 'g', 4, 64)+"°:"+p.Value.Number(unit))
		}
		return strings.Join(fields, ", ")
	}
	for _, degrees := range ClockPositions() {
		if value := s.At(degrees); value != nil {
			fields = append(fields, value.Number(unit))
		} else {
			fields = append(fields, "x")
		}
	}
	return strings.Join(fields, ", ")
}

// AnyAngle reports whether the set's points are not bound to the four clock positions.
func (s *Set) AnyAngle() bool { return s.anyAngle }
