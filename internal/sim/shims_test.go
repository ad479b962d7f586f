package sim

import (
	"math"
	"slices"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/units"
)

// shimLimits are the general limits at 3000 rpm.
var shimLimits = align.ShimLimits{Offset: 60 * um, Angle: 0.4}

// smallMotor has its feet close together and far from the coupling, where a shim's rounding counts most.
func (tr *trial) smallMotor(unit units.Unit) {
	tr.scale = Scale{Resolution: unit.Graduation(), Noise: unit.Graduation() / 4}
	tr.severity = 600 * um
	tr.Gap = tr.between(3*mm, 20*mm)
	tr.M.Feet[Front] = tr.between(200*mm, 400*mm)
	tr.M.Feet[Rear] = tr.M.Feet[Front] + tr.between(150*mm, 400*mm)
	tr.displace(M, tr.severity)
	tr.rimAnd(M, Face)
	tr.tapeFeet()
}

// withinLimitsAfter makes the moves with those changes of height, looks at the machine, and undoes them.
func (tr *trial) withinLimitsAfter(moves []align.Move, lifts []units.Length) bool {
	for i, move := range moves {
		tr.move(move.Foot, lifts[i], move.Horizontal)
		defer tr.move(move.Foot, -lifts[i], -move.Horizontal)
	}
	left := tr.truthAt(tr.setup.CentreAt())
	return math.Hypot(left.Vertical.Offset.MM(), left.Horizontal.Offset.MM()) <= shimLimits.Offset.MM() &&
		math.Hypot(left.Vertical.Mrad, left.Horizontal.Mrad) <= float64(shimLimits.Angle)
}

func TestTheAdvisedShimsAlignAMachineInOneMove(t *testing.T) {
	for name, c := range map[string]struct {
		unit units.Unit
		held []align.Foot
	}{
		"metric":         {units.MM, nil},
		"inch":           {units.Mils, nil},
		"rear feet held": {units.MM, []align.Foot{align.MovableRear, align.StationaryRear}},
	} {
		t.Run(name, func(t *testing.T) {
			var together, footByFoot rate
			forMachines(t, 500, func(tr *trial) {
				tr.smallMotor(c.unit)
				tr.setup.FixedVertical = c.held
				moves := tr.advise(tr.solve(fourClock()))
				var exact, chosen, nearest []units.Length
				for i, stack := range tr.setup.Stacks(moves, c.unit, shimLimits) {
					move := moves[i].Vertical
					if slices.Contains(c.held, moves[i].Foot) && stack.Total != 0 {
						t.Fatalf("seed %d: held feet get %+v", tr.seed, stack)
					}
					exact = append(exact, move)
					chosen = append(chosen, stack.Change(move))
					nearest = append(nearest, tr.setup.Shims(c.unit).Stack(move).Change(move))
				}
				// Where the exact moves fail, the readings are to blame and not the shims.
				if tr.withinLimitsAfter(moves, exact) {
					together.add(tr.withinLimitsAfter(moves, chosen))
					footByFoot.add(tr.withinLimitsAfter(moves, nearest))
				}
			})
			together.between(t, "within limits", 99, 100)
			t.Logf("foot by foot: %d of %d", footByFoot.hits, footByFoot.of)
		})
	}
}
