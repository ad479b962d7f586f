package align

import (
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const maxFlangeBolts = 72

// Flange is the bolt circle of a flange-mounted machine. Its bolts are evenly
// spaced, and numbered clockwise from the first. A mark on the flange stands
// for 12 o'clock, so "vertical" means towards the mark.
type Flange struct {
	Circle    units.Length `json:"circle_nm,omitempty"` // diameter
	Bolts     int          `json:"bolts,omitempty"`
	FirstBolt float64      `json:"first_bolt_deg,omitempty"`
}

// BoltShim is what to add at one bolt of a flange.
type BoltShim struct {
	Bolt    int          `json:"bolt"`
	Degrees float64      `json:"deg"`
	Shim    units.Length `json:"shim_nm"`
}

// FlangeShims tilt a flange-mounted machine to its target. They are all added,
// and at least one bolt gets none. They need the angle in both planes, but no offset.
func (s Setup) FlangeShims(now Solution) ([]BoltShim, error) {
	if err := now.Unread.planes().refuse(); err != nil {
		return nil, err
	}
	aim, err := s.Aim()
	if err != nil {
		return nil, err
	}
	if err := need(s.boltCircle()); err != nil {
		return nil, err
	}
	if s.Flange.Bolts < 3 || s.Flange.Bolts > maxFlangeBolts {
		return nil, errs.Invalidf("give the number of bolts in the flange, from 3 to %d", maxFlangeBolts)
	}
	// The flange is lifted on the side that the machine leans towards.
	lean := now.Minus(aim)
	lifts := make([]float64, s.Flange.Bolts)
	shims := make([]BoltShim, s.Flange.Bolts)
	for i := range shims {
		degrees := OnCircle(s.Flange.FirstBolt + 360*float64(i)/float64(len(shims)))
		up, right := direction(degrees)
		tilt := Angle(up)*lean.Vertical.Angle + Angle(right)*lean.Horizontal.Angle
		lifts[i] = tilt.over(s.Flange.Circle) / 2
		shims[i] = BoltShim{Bolt: i + 1, Degrees: degrees}
	}
	for i := range shims {
		shims[i].Shim = nearest(lifts[i] - slices.Min(lifts))
	}
	return shims, nil
}

// FlangeSlide is how far to slide the flange on its seat once it is shimmed:
// Vertical is towards 12 o'clock, Horizontal towards 3. Front is its distance.
func (s Setup) FlangeSlide(now Solution) (Vector, error) {
	if err := now.Unread.refuse(); err != nil {
		return Vector{}, err
	}
	aim, err := s.Aim()
	if err != nil {
		return Vector{}, err
	}
	if err := need(dimension{s.Front, lang.T("front (from the dial plane to the flange)")}); err != nil {
		return Vector{}, errs.Invalidf("for the slide, %w", err)
	}
	now.Alignment = aim.Minus(now.Alignment)
	return now.OffsetAt(s.Front), nil
}
