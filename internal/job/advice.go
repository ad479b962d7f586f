package job

import (
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Advice says how to bring a machine to its target. Every front end shows it, and works none of it out.
type Advice struct {
	// Setup and Solution are what the advice was worked out from.
	Setup    align.Setup
	Solution align.Solution
	// Feet are the moves of a machine on feet. Bolts and Slide are those of one on a flange.
	Feet  []FootAdvice
	Bolts []BoltAdvice
	Slide *SlideAdvice
	// Caution says when the moves are no larger than their uncertainty.
	Caution lang.Text
	// Missing says why some moves are not given.
	Missing error

	limits align.ShimLimits
	unit   units.Unit
	// builtForOffset is true of a coupling whose offset is measured with a rule, and never with a rim dial.
	builtForOffset bool
}

// FootAdvice is what to do at one pair of feet.
type FootAdvice struct {
	align.Move
	Stack align.Stack
	// Shims and Side are empty for a plane that was not read.
	Shims, Side lang.Text
}

// BoltAdvice is what to put under one bolt of a flange.
type BoltAdvice struct {
	align.BoltShim
	Stack align.Stack
	Shims lang.Text
}

// SlideAdvice is how to slide a flange once it is shimmed.
type SlideAdvice struct {
	align.Vector
	Along12, Along3 lang.Text
}

// Trusted reports whether the moves may be acted on. Otherwise Solution.Doubts says why not.
func (a Advice) Trusted() bool { return len(a.Solution.Doubts) == 0 }

// Usable returns nil if there are moves to act on, and otherwise says why not.
func (a Advice) Usable() error {
	if !a.Trusted() {
		return errs.Conflictf("the readings are in doubt, so measure again before moving. %s", lang.Join(a.Solution.Doubts...))
	}
	return a.Missing
}

// Moves returns the move at each pair of feet.
func (a Advice) Moves() (moves []align.Move) {
	for _, foot := range a.Feet {
		moves = append(moves, foot.Move)
	}
	return moves
}

// Advise gives all the moves that the set-up allows, in words for someone who works in unit.
func Advise(setup align.Setup, solution align.Solution, limits catalog.Limits, unit units.Unit) Advice {
	advice := Advice{Setup: setup, Solution: solution, limits: shimLimits(limits), unit: unit.Shown()}
	advice.builtForOffset = limits.BuiltForOffset()
	if setup.Flange == (align.Flange{}) {
		var moves []align.Move
		moves, advice.Missing = setup.Moves(solution)
		advice.addFeet(moves)
		return advice
	}
	advice.Missing = advice.addBolts()
	if advice.Missing == nil && !solution.Unread.Offset {
		advice.Missing = advice.addSlide()
	}
	return advice
}

// shimLimits are the tightest bounds on the offset and the angle, by which the stacks are chosen together.
func shimLimits(limits catalog.Limits) (weights align.ShimLimits) {
	const per = 100 * units.Millimetre
	angle := func(rise, run units.Length) align.Angle { return align.Angle(1000 * float64(rise) / float64(run)) }
	if general := limits.General; general != nil {
		weights = align.ShimLimits{Offset: general.Offset.Acceptable, Angle: angle(general.Angle.Acceptable, per)}
	}
	for _, limit := range limits.Checks {
		switch {
		case limit.ID == catalog.Offset && !limits.BuiltForOffset():
			weights.Offset = limit.Max
		case limit.ID == catalog.Rim:
			weights.Offset = limit.Max / 2
		case limit.ID == catalog.Angle:
			weights.Angle = angle(limit.Max, per)
		case limit.ID == catalog.Face && limits.FlangeDiameter > 0:
			weights.Angle = angle(limit.Max, limits.FlangeDiameter)
		}
	}
	return weights
}

// Solve finds the shaft from readings that belong to no job, and gives the advice.
func Solve(setup align.Setup, readings align.Readings, unit units.Unit) (Advice, error) {
	solution, err := align.SolvePartly(setup, readings)
	if err != nil {
		return Advice{}, err
	}
	return Advise(setup, solution, catalog.Limits{}, unit), nil
}

// Advice gives the round's moves. The error says which reading or dimension it takes to locate the shaft.
func (r *Round) Advice(unit units.Unit) (Advice, error) {
	solution, err := r.Solve()
	if err != nil {
		return Advice{}, err
	}
	advice := Advice{Setup: r.FullSetup(), Solution: solution, Missing: r.canAdvise()}
	// Moves for the angle alone leave the offset at the coupling as it is.
	if advice.Missing == nil || solution.Unread.Offset {
		advice = Advise(advice.Setup, solution, r.Limits, unit)
	}
	return advice, nil
}

// Remaining gives the moves that are left while the machine is moved from this round's position.
func (r *Round) Remaining(rest align.Rest, unit units.Unit) (Advice, error) {
	advice, err := r.Advice(unit)
	if err != nil {
		return Advice{}, err
	}
	if err := advice.Usable(); err != nil {
		return Advice{}, err
	}
	if advice.Solution.Unread.Any() {
		return Advice{}, errs.New(errs.Conflict, advice.Solution.Unread.Note())
	}
	moves, err := advice.Setup.Live(advice.Solution, rest)
	advice.addFeet(moves)
	return advice, err
}

// LiveDials returns the dials that follow a move from this round's position.
func (r *Round) LiveDials() []Quantity {
	dials := dialsOf(r.Setup.Method)
	if r.Sets[SecondFace] != nil && r.Setup.Method.Reads(align.SecondFace) {
		dials = append(dials, SecondFace)
	}
	return dials
}

func (a *Advice) addFeet(moves []align.Move) {
	a.Feet = nil
	unread := a.Solution.Unread
	unread.Offset = unread.Offset && !a.builtForOffset
	a.Caution = lang.Join(align.Caution(moves), unread.Note())
	stacks := a.Setup.Stacks(moves, a.unit, a.limits)
	for i, move := range moves {
		foot := FootAdvice{Move: move, Stack: stacks[i]}
		if !move.Unread.Vertical {
			foot.Shims = foot.Stack.Advice(move.Vertical, a.unit)
		}
		if !move.Unread.Horizontal {
			foot.Side = a.Setup.SideAdvice(move.Horizontal, a.unit)
		}
		a.Feet = append(a.Feet, foot)
	}
}

func (a *Advice) addBolts() error {
	unit := a.unit
	shims, err := a.Setup.FlangeShims(a.Solution)
	kit := a.Setup.Shims(unit)
	for _, shim := range shims {
		a.Bolts = append(a.Bolts, BoltAdvice{BoltShim: shim, Stack: kit.Stack(shim.Shim), Shims: kit.Advice(shim.Shim, unit)})
	}
	return err
}

func (a *Advice) addSlide() error {
	slide, err := a.Setup.FlangeSlide(a.Solution)
	if err != nil {
		return err
	}
	a.Slide = &SlideAdvice{Vector: slide}
	a.Slide.Along12, a.Slide.Along3 = a.Setup.SlideAdvice(slide, a.unit)
	return nil
}

// LastMeasured returns the newest round with a reading, or else the last.
// It is nil for a job without a coupling.
func (j *Job) LastMeasured() *Round {
	for _, round := range slices.Backward(j.Rounds()) {
		if len(round.Sets) > 0 {
			return round
		}
	}
	return j.AsLeft()
}
