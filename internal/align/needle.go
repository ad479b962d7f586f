package align

import (
	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// NeedleStep is one pair of feet's part in a side move, as resting dials show it.
type NeedleStep struct {
	Foot Foot
	// Move is how far these feet go; + is right.
	Move units.Length
	// Needles are the readings to bring the dials to, once the earlier steps are done too.
	Needles []Needle
}

// Needle is what one dial should read, if it was set to zero before anything was moved.
type Needle struct {
	Dial Role
	// Degrees is the clock position at which this dial stands.
	Degrees float64
	Reading units.Length
}

// Needles turns the side moves into readings, for dials that rest at degrees (as for [Setup.Position],
// and best at 3 or 9 o'clock). Each step moves one pair of feet while the others stay, and the last
// step's readings mean that the machine is on its target. Feet that need no move get no step.
// As with [Setup.Live], a single face dial takes an axial shift of the machine for an angle.
func (s Setup) Needles(before Solution, degrees float64) ([]NeedleStep, error) {
	if _, err := (Rest{Degrees: degrees, Plane: Horizontal}).plane(); err != nil {
		return nil, err
	}
	if before.Unread.In(Horizontal) || before.Unread.Offset {
		return nil, before.Unread.refuse()
	}
	if s.Method.IsTyped() {
		return nil, errs.Invalidf("a live move needs dials or a laser: typed values cannot follow it")
	}
	if err := need(s.lever()); err != nil {
		return nil, err
	}
	moves, err := s.Moves(before)
	if err != nil {
		return nil, err
	}
	var steps []NeedleStep
	var moved Line
	for _, move := range moves {
		if move.Horizontal == 0 {
			continue
		}
		moved = moved.plus(s.pivoted(move.Foot, move.Horizontal))
		steps = append(steps, NeedleStep{move.Foot, move.Horizontal, s.needles(before, moved, degrees)})
	}
	return steps, nil
}

// pivoted is how M's shaft shifts against S's when one pair of feet moves and its machine turns about the other.
func (s Setup) pivoted(foot Foot, by units.Length) Line {
	pivot := map[Foot]Foot{
		MovableFront: MovableRear, MovableRear: MovableFront,
		StationaryFront: StationaryRear, StationaryRear: StationaryFront,
	}[foot]
	if !foot.movable() {
		by = -by
	}
	return through(s.position(foot), float64(by), s.position(pivot), 0)
}

// needles is what the dials show of a sideways shift. Feeler gauges have no needle, and are left out.
func (s Setup) needles(before Solution, shift Line, degrees float64) []Needle {
	dials := s.Method.Dials()
	var needles []Needle
	for i, swing := range s.swingsOf(shift, dials[0], dials[1]) {
		if _, byFeelers := before.Swings[Gap]; byFeelers && dials[i] == Face {
			continue
		}
		at := s.standsAt(dials[i], degrees)
		_, right := direction(at)
		needles = append(needles, Needle{dials[i], at, nearest(swing * right / 2)})
	}
	return needles
}

// swingsOf inverts [Setup.effect], so that no sign is stated twice: the two swings' effects add up to shift.
func (s Setup) swingsOf(shift Line, first, second Role) [2]float64 {
	// The trial swing is large, so that rounding its effect to nanometres costs nothing.
	const trial = float64(units.Metre)
	cross := func(a, b Line) float64 {
		return float64(a.Offset)*float64(b.Angle) - float64(b.Offset)*float64(a.Angle)
	}
	a := s.effect(first, trial)
	b := s.effect(second, trial)
	return [2]float64{trial * cross(shift, b) / cross(a, b), trial * cross(a, shift) / cross(a, b)}
}
