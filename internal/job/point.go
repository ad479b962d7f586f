package job

import (
	"cmp"
	"slices"
	"strconv"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Point is one position of a dial, saved as soon as it is read. The points
// with one Set id make up a set, and a second point at a position replaces the first.
type Point struct {
	Measurement
	// Set comes from [NewID]. A new one starts afresh, as after zeroing the gauge.
	Set     string  `json:"set"`
	Degrees float64 `json:"deg"` // of this dial itself
	// Value is nil for a position that is out of reach.
	Value *units.Length `json:"nm"`
	// Closing marks the second reading at the position where the set began.
	Closing bool `json:"closing,omitempty"`
	// AnyAngle says that the set is not bound to the four clock positions.
	AnyAngle bool `json:"any_angle,omitempty"`
}

func (*Point) kind() string { return "job.point" }

func (p *Point) prepare(w *Writer) error {
	switch {
	case !p.Quantity.IsDial():
		return errs.Invalidf("%s is one value, not a set of positions", p.Quantity.Label())
	case !(p.Degrees >= 0 && p.Degrees < 360), !p.AnyAngle && !slices.Contains(ClockPositions(), p.Degrees):
		return errs.Invalidf("%g° is not a position of this set", p.Degrees)
	}
	if err := cmp.Or(cleanName(lang.T("set's id"), &p.Set, true), p.Measurement.prepare(w, units.Readings{TIR: p.Value})); err != nil {
		return err
	}
	for _, record := range w.job.Log {
		if earlier, ok := record.Change.(*Point); ok && earlier.Set == p.Set && earlier.Round != p.Round {
			return errs.Conflictf("the machine was moved during this set: start it again")
		}
	}
	return nil
}

func (p *Point) apply(j *Job, record Record) {
	set := j.Current(p.Measurement)
	if set == nil || set.ID != p.Set {
		set = &Set{Quantity: p.Quantity, ID: p.Set}
		j.setCurrent(p.Measurement, set)
	}
	set.add(p, record)
}

func (p *Point) describe(j *Job, unit units.Unit) lang.Text {
	switch {
	case p.Value == nil:
		return lang.F("%s at %s: out of reach", p.label(j), Position(p.Degrees))
	case p.Closing:
		return lang.F("%s, closing at %s: %s", p.label(j), Position(p.Degrees), p.Value.Format(unit))
	}
	return lang.F("%s at %s: %s", p.label(j), Position(p.Degrees), p.Value.Format(unit))
}

// DialPosition is where a measurement's own dial stands when the shafts are at degrees.
func (j *Job) DialPosition(m Measurement, degrees float64) float64 {
	if round := j.round(m.Round); round != nil && m.Runout == "" {
		return round.Setup.Position(align.Role(m.Quantity), degrees)
	}
	return align.OnCircle(degrees)
}

// NextPoint is a dial's value with the shafts at degrees, as a point of the set
// under way or else of a new one. Two people who begin at once begin the same set.
func (j *Job) NextPoint(m Measurement, degrees float64, value *units.Length, closing, anyAngle bool) *Point {
	point := &Point{Measurement: m, Degrees: j.DialPosition(m, degrees), Value: value, Closing: closing, AnyAngle: anyAngle}
	point.Set = "round-" + strconv.Itoa(cmp.Or(m.Round, len(j.Rounds()))) + "-" + strconv.FormatBool(anyAngle)
	if m.Runout != "" {
		point.Set = "runout-" + strconv.FormatBool(anyAngle)
	}
	if set := j.Current(m); set != nil && set.ID != "" && set.anyAngle == anyAngle {
		point.Set = set.ID
	}
	return point
}
