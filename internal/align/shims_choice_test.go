package align

import (
	"slices"
	"testing"

	"aligntool/internal/units"
)

func TestStacksAreChosenTogether(t *testing.T) {
	smallMotor := Setup{Front: 342 * mm, Rear: 584 * mm}
	heldRear := Setup{
		Front: 300 * mm, Rear: 600 * mm, StationaryFront: 200 * mm, StationaryRear: 500 * mm,
		FixedVertical: []Foot{MovableRear, StationaryRear},
	}
	for name, c := range map[string]struct {
		setup Setup
		unit  units.Unit
		moves []units.Length
		want  []string
	}{
		// Foot by foot these would be 0.80 and 1.05, which leave 0.093 mm at the coupling. These leave 0.022.
		"added": {smallMotor, units.MM, []units.Length{824 * um, 1026 * um},
			[]string{"add 0.82 mm: 0.70 + 0.10", "add 1.03 mm: 1.00"}},
		"removed": {smallMotor, units.MM, []units.Length{-824 * um, -1026 * um},
			[]string{"remove 0.82 mm: 0.70 + 0.10", "remove 1.03 mm: 1.00"}},
		"inch kit": {smallMotor, units.Mils, []units.Length{104 * units.Mil / 10, 206 * units.Mil / 10},
			[]string{"add 10.4 mil: 10", "add 20.6 mil: 20"}},
		"in line": {smallMotor, units.MM, []units.Length{0, 0}, []string{"no shims to change", "no shims to change"}},
		"a plate": {smallMotor, units.MM, []units.Length{9 * mm, 15 * mm},
			[]string{"add 9.00 mm: 3.00 + 3.00 + 3.00", "add 15.00 mm: use a machined plate, as 4 shims cannot make it"}},
		// Both front feet 0.02 mm low tilt both shafts down to the coupling, where they still meet.
		"held feet": {heldRear, units.MM, []units.Length{520 * um, 0, 220 * um, 0},
			[]string{"add 0.52 mm: 0.50", "no shims to change", "add 0.22 mm: 0.20", "no shims to change"}},
	} {
		var moves []Move
		for i, move := range c.moves {
			moves = append(moves, Move{Foot: Feet()[i], Vertical: move})
		}
		var got []string
		for i, stack := range c.setup.Stacks(moves, c.unit, ShimLimits{}) {
			got = append(got, stack.Advice(c.moves[i], c.unit).EN)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
