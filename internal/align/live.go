package align

import (
	"cmp"
	"math"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// Plane is one of the two directions in which a machine is moved.
type Plane string

// The planes.
const (
	Vertical   Plane = "vertical"
	Horizontal Plane = "horizontal"
)

// Rest is what the dials show while the machine is moved and the shafts stand still.
type Rest struct {
	// Degrees is where the dials rest, as for [Setup.Position].
	Degrees float64 `json:"deg"`
	// Plane is the one in which the machine is being moved. It may be left
	// empty when the dials rest at 12, 3, 6 or 9 o'clock.
	Plane Plane `json:"plane,omitempty"`
	// Change is each dial's value now less its value before the move.
	Change map[Role]units.Length `json:"change_nm"`
}

// Live is the moves that remain, from the state solved before the move and the
// change of the resting dials. A single face dial takes any axial shift of the
// machine for an angle; two of them, reverse dials and lasers do not.
func (s Setup) Live(before Solution, rest Rest) ([]Move, error) {
	plane, err := rest.plane()
	if err != nil {
		return nil, err
	}
	if before.Unread.In(plane) {
		return nil, before.Unread.refuse()
	}
	changes, err := s.changes(rest)
	if err != nil {
		return nil, err
	}
	now := before
	now.slips = slices.Clone(before.slips)
	for role, change := range changes {
		// Half a turn on, the dial would change as much the other way.
		up, right := direction(s.standsAt(role, rest.Degrees))
		shift := func(change float64) Alignment {
			if plane == Vertical {
				return Alignment{Vertical: s.effect(role, 2*change/up)}
			}
			return Alignment{Horizontal: s.effect(role, 2*change/right)}
		}
		now.Alignment = now.plus(shift(change))
		count := cmp.Or(before.Swings[role].TIR.Step, TypedCount)
		now.slips = append(now.slips, slip{Alignment: shift(float64(count))})
	}
	return s.Moves(now)
}

func (r Rest) plane() (Plane, error) {
	const (
		square = 0.996 // within 5° of a plane
		usable = 0.499 // within 60°
	)
	up, right := direction(r.Degrees)
	up, right = math.Abs(up), math.Abs(right)
	switch {
	case r.Plane == Vertical && up > usable, r.Plane == "" && up > square:
		return Vertical, nil
	case r.Plane == Horizontal && right > usable, r.Plane == "" && right > square:
		return Horizontal, nil
	}
	return "", errs.Invalidf("dials resting at %.0f° cannot follow this move: "+
		"rest them at 12 or 6 o'clock for shims and at 3 or 9 for side moves, "+
		"or between them and say which way you are moving", r.Degrees)
}

// changes picks the method's two dials out of a Rest.
func (s Setup) changes(rest Rest) (map[Role]float64, error) {
	if s.Method.IsTyped() {
		return nil, errs.Invalidf("a live move needs dials or a laser: typed values cannot follow it")
	}
	changes := map[Role]float64{}
	for _, role := range s.Method.Dials() {
		change, ok := rest.Change[role]
		if !ok {
			return nil, errs.Invalidf("a live move needs the %s dial too: connect it", role.Label())
		}
		changes[role] = float64(change)
		if second, ok := rest.Change[SecondFace]; ok && role == Face {
			changes[role] = float64(change-second) / 2
		}
	}
	return changes, need(s.lever())
}
