package tolerance

import (
	"cmp"
	"slices"
	"sync"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// evidence turns the readings of any method into the quantities that limits bound.
type evidence struct {
	Measured
	limits catalog.Limits
	rules  rules
	// setup includes the dimensions that the catalogue gives.
	setup align.Setup
	// diameterAssumed says that the face dial is taken to run at the flange's edge.
	diameterAssumed bool
	// solution is [evidence.solve], worked out once for all the checks.
	solution func() (align.Solution, error)
}

// WithPart fills in the dimensions that a set-up leaves open and the catalogue gives.
func WithPart(setup align.Setup, limits catalog.Limits) align.Setup {
	setup.Diameter = cmp.Or(setup.Diameter, limits.FlangeDiameter)
	setup.FlexSpan = cmp.Or(setup.FlexSpan, limits.FlexSpan)
	return setup
}

func newEvidence(limits catalog.Limits, setup align.Setup, measured Measured) evidence {
	e := evidence{
		Measured:        measured,
		limits:          limits,
		rules:           rulesOf(limits.Edition),
		setup:           WithPart(setup, limits),
		diameterAssumed: setup.Diameter == 0,
	}
	e.solution = sync.OnceValues(e.solve)
	return e
}

// estimates returns at least one estimate, which may say that the quantity is missing.
func (e evidence) estimates(id catalog.CheckID) []estimate {
	var found []estimate
	switch id {
	case catalog.Offset, catalog.Rim:
		found = e.offsets(id)
	case catalog.Face:
		found = e.faceTIRs(e.limits.FlangeDiameter)
	case catalog.Angle:
		found = e.faceTIRs(catalog.AnglesPer)
	case Spacer:
		found = e.spacerAngles()
	case catalog.Spacing:
		if e.Spacing != nil {
			found = []estimate{exactly(e.Spacing.Value, e.Spacing.Count)}
		}
	}
	if len(found) == 0 {
		return []estimate{missing(lang.T("Not measured."))}
	}
	for i := range found {
		found[i] = e.weighed(id, found[i])
	}
	return found
}

// weighed allows for the lever by which an estimate was reached.
func (e evidence) weighed(id catalog.CheckID, found estimate) estimate {
	if !e.rules.weighLever {
		found.step = 0
		return found
	}
	direct := e.directStep(id, found.count)
	if id == catalog.Angle {
		found.count = min(found.count, max(found.step, direct))
	}
	return found.againstDirect(direct)
}

// directStep is what one count means for a check when the dials run on the flange itself.
func (e evidence) directStep(id catalog.CheckID, count units.Length) units.Length {
	angle := scale(count, catalog.AnglesPer, cmp.Or(e.limits.FlangeDiameter, catalog.AnglesPer))
	switch id {
	case catalog.Offset:
		return scale(count, 1, 2)
	case catalog.Angle:
		return angle
	case Spacer:
		return angle + scale(count, catalog.AnglesPer, 2*e.setup.FlexSpan)
	default:
		return count
	}
}

// judgedCold is true without thermal targets: a reading then counts as it stands.
func (e evidence) judgedCold() bool { return !e.setup.Target.Thermal() }

// dialsSuffice is true where rim and face dials show the maker's quantities as they are.
func (e evidence) dialsSuffice() bool { return e.setup.Method.Reads(align.Rim) && e.judgedCold() }

// needsSolver reports whether the shaft's line has something to add to the readings found so far.
func (e evidence) needsSolver(found []estimate) bool {
	methodStarted := e.Stationary != nil || e.Movable != nil || e.Typed != nil
	return !e.dialsSuffice() && (len(found) == 0 || methodStarted)
}

// faceTIRs are the TIRs that a face dial would show on a diameter, or where it ran if that is zero.
func (e evidence) faceTIRs(diameter units.Length) (found []estimate) {
	if e.Face != nil && e.judgedCold() {
		found = append(found, e.onDiameter(e.swing(align.Face, e.Face), diameter))
	}
	if e.Gap != nil && e.judgedCold() {
		found = append(found, e.onDiameter(e.swing(align.Gap, e.Gap), diameter))
	}
	if !e.needsSolver(found) {
		return found
	}
	diameter = cmp.Or(diameter, e.setup.Diameter)
	if diameter == 0 {
		return append(found, needDiameter())
	}
	return append(found, e.solved(func(s align.Solution) (align.Figure, error) { return s.AngleOver(diameter).Size, nil }))
}

func (e evidence) onDiameter(found estimate, diameter units.Length) estimate {
	switch {
	case !found.known || diameter == 0:
		return found
	case e.setup.Diameter == 0:
		return needDiameter()
	case e.diameterAssumed:
		found.remark = lang.F("Taken as read at the flange's edge, ø%s, because no other diameter was given.",
			e.setup.Diameter)
	case diameter != e.setup.Diameter:
		found.remark = lang.F("Read on ø%s and scaled to ø%s.", e.setup.Diameter, diameter)
	}
	return found.times(diameter, e.setup.Diameter)
}

func needDiameter() estimate {
	return missing(lang.T("The diameter on which the face is read is missing: give it."))
}

// swing is one dial's TIR as it was read.
func (e evidence) swing(role align.Role, dial *align.Dial) estimate {
	doubts := slices.Clone(e.Doubts[role])
	if role == align.Face {
		doubts = append(doubts, e.Doubts[align.SecondFace]...)
	}
	swing, err := e.setup.Swing(role, e.Readings)
	if err != nil {
		return missing(lang.First(lang.Join(doubts...), lang.Sentence(err)))
	}
	if swing.Unread.Any() && !e.rules.onePlane {
		return missing(lang.First(lang.Join(doubts...), swing.Unread.Note()))
	}
	found := around(swing.TIR, dial.Count)
	found.least = min(found.least, swing.Least)
	found.doubts = append(doubts, swing.Doubts...)
	return found.partial(swing.Unread)
}

// solve finds the cold shaft. Without its offset the solver has nothing to add to a face dial.
func (e evidence) solve() (align.Solution, error) {
	if e.rules.onePlane {
		if solution, err := align.SolvePartly(e.setup, e.Readings); err == nil && !solution.Unread.Offset {
			return solution, nil
		}
	}
	return align.Solve(e.setup, e.Readings)
}

// solved takes a figure from the shaft's line: as it will run, if there are thermal targets.
func (e evidence) solved(figure func(align.Solution) (align.Figure, error)) estimate {
	cold, err := e.solution()
	if err != nil {
		return missing(lang.Sentence(err))
	}
	running, err := e.setup.Running(cold)
	if err != nil {
		return missing(lang.Sentence(err))
	}
	judged, err := figure(running)
	if err != nil {
		return missing(lang.Sentence(err))
	}
	found := around(judged, e.coarsestCount(cold))
	found.doubts = e.SolverDoubts(cold)
	if read, err := figure(cold); err == nil && !e.judgedCold() {
		found.cold = &read.Value
	}
	return found.partial(cold.Unread)
}

// SolverDoubts are all the reasons not to trust a solution of these readings.
func (m Measured) SolverDoubts(solution align.Solution) []lang.Text {
	doubts := slices.Clone(solution.Doubts)
	for _, role := range []align.Role{align.Rim, align.Face, align.SecondFace, align.Gap, align.Stationary, align.Movable} {
		doubts = append(doubts, m.Doubts[role]...)
	}
	return doubts
}

// coarsestCount is the largest graduation among the gauges behind a solution.
// The first release also counted gauges that had no part in it.
func (e evidence) coarsestCount(solution align.Solution) (count units.Length) {
	if e.rules.weighLever {
		for _, swing := range solution.Swings {
			count = max(count, swing.TIR.Step)
		}
		return count
	}
	for _, dial := range []*align.Dial{e.Rim, e.Face, e.Gap, e.Stationary, e.Movable} {
		if dial != nil {
			count = max(count, cmp.Or(dial.Count, align.TypedCount))
		}
	}
	return count
}

// spacerAngles are those at a spacer's steeper end. An offset measured directly slopes it at least so much.
func (e evidence) spacerAngles() []estimate {
	found := []estimate{e.solved(e.steeperFlexAngle)}
	if e.Offset != nil && e.judgedCold() {
		slope := exactly(e.Offset.Value.Abs(), e.Offset.Count).times(catalog.AnglesPer, e.setup.FlexSpan)
		slope.step = 0 // It is read directly, with no lever.
		found = append(found, slope)
	}
	return found
}

func (e evidence) steeperFlexAngle(s align.Solution) (align.Figure, error) {
	first, second, err := e.setup.FlexAngles(s, catalog.AnglesPer)
	if second.Size.Value > first.Size.Value {
		return second.Size, err
	}
	return first.Size, err
}
