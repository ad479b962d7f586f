package job

import (
	"math"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Needles returns the readings to bring the dials to in a side move, with the shafts at rest at degrees.
func (r *Round) Needles(degrees float64) ([]align.NeedleStep, error) {
	advice, err := r.Advice("")
	if err != nil {
		return nil, err
	}
	if err := advice.Usable(); err != nil {
		return nil, err
	}
	steps, err := advice.Setup.Needles(advice.Solution, degrees)
	// No dial shows less than half a count.
	tooSmall := func(step align.NeedleStep) bool { return step.Move.Abs() < align.TypedCount/2 }
	return slices.DeleteFunc(steps, tooSmall), err
}

// changesToGo returns how far each of the method's dials, at rest at degrees, changes in one plane's whole move.
func (r *Round) changesToGo(plane align.Plane, degrees float64) (map[align.Role]float64, error) {
	advice, err := r.Advice("")
	if err != nil {
		return nil, err
	}
	if err := advice.Usable(); err != nil {
		return nil, err
	}
	dials := dialsOf(r.Setup.Method)
	if len(dials) != 2 || advice.Solution.Unread.Any() {
		return nil, errs.Conflictf("a live move needs two dials that were read all round")
	}
	// The dials see one machine against the other, whichever of them is moved.
	setup := advice.Setup
	setup.FixedVertical = nil
	setup.FixedHorizontal = nil

	// The moves that remain are linear in the dials' changes, so three trials give the changes that leave none.
	const trial = 10 * units.Millimetre
	var front, rear [3]float64
	for i, change := range [3][2]units.Length{{0, 0}, {trial, 0}, {0, trial}} {
		changes := map[align.Role]units.Length{align.Role(dials[0]): change[0], align.Role(dials[1]): change[1]}
		moves, err := setup.Live(advice.Solution, align.Rest{Degrees: degrees, Plane: plane, Change: changes})
		if err != nil {
			return nil, err
		}
		front[i] = float64(moveIn(plane, moves[0]))
		rear[i] = float64(moveIn(plane, moves[1]))
	}
	determinant := (front[1]-front[0])*(rear[2]-rear[0]) - (front[2]-front[0])*(rear[1]-rear[0])
	if determinant == 0 {
		return nil, errs.Conflictf("the front and rear feet are at the same distance: correct the dimensions")
	}
	first := (rear[0]*front[2] - front[0]*rear[2]) / determinant
	second := (front[0]*rear[1] - rear[0]*front[1]) / determinant
	return map[align.Role]float64{
		align.Role(dials[0]): first * float64(trial),
		align.Role(dials[1]): second * float64(trial),
	}, nil
}

func moveIn(plane align.Plane, move align.Move) units.Length {
	if plane == align.Vertical {
		return move.Vertical
	}
	return move.Horizontal
}

// PlaneVerdict says whether a move in rest.Plane has gone far enough. The plane is judged as if the other one were
// just as far out, so a machine that passes in both is within its limits. It only guides the move: a job's verdict
// comes from a new round of readings.
func (r *Round) PlaneVerdict(rest align.Rest) tolerance.Verdict {
	toGo, planeErr := r.changesToGo(rest.Plane, rest.Degrees)
	up, upErr := r.changesToGo(align.Vertical, 0)
	right, rightErr := r.changesToGo(align.Horizontal, 90)
	if planeErr != nil || upErr != nil || rightErr != nil {
		return tolerance.Incomplete
	}
	measured := r.measured()
	measured.Gap = nil
	measured.Offset = nil
	for role, whole := range toGo {
		change := rest.Change[role]
		if second, ok := rest.Change[align.SecondFace]; ok && role == align.Face {
			change = (change - second) / 2
		}
		shift := func(dial align.Role, sign float64) {
			swing := func(change float64, plane align.Plane, degrees float64) float64 {
				return sign * change / component(plane, r.Setup.Position(dial, degrees))
			}
			short := swing(whole-float64(change), rest.Plane, rest.Degrees)
			addSwings(measured.Dial(dial),
				swing(up[role], align.Vertical, 0)-short, swing(right[role], align.Horizontal, 90)-short)
		}
		shift(role, 1)
		if role == align.Face {
			shift(align.SecondFace, -1) // It stands half a turn on.
		}
	}
	var verdicts []tolerance.Verdict
	for _, check := range tolerance.Judge(r.Limits, r.Setup, measured).Checks {
		// No move of the feet changes the speed or the spacing.
		if check.RPM == 0 && check.ID != catalog.Spacing {
			verdicts = append(verdicts, check.Verdict)
		}
	}
	return tolerance.Worst(verdicts...)
}

// component is how much of a shift in a plane a dial at degrees sees.
func component(plane align.Plane, degrees float64) float64 {
	right, up := math.Sincos(degrees * math.Pi / 180)
	if plane == align.Vertical {
		return up
	}
	return right
}

// addSwings changes a dial's readings by up at 12 o'clock and by right at 3, and leaves the set that they came from alone.
func addSwings(dial *align.Dial, up, right float64) {
	if dial == nil {
		return
	}
	dial.Closing = nil
	dial.Points = slices.Clone(dial.Points)
	for i, point := range dial.Points {
		change := up*component(align.Vertical, point.Degrees) + right*component(align.Horizontal, point.Degrees)
		dial.Points[i].Value += units.Length(math.Round(change))
	}
}
