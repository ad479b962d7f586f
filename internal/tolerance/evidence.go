package tolerance

import (
	"cmp"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// anglesPer is the distance over which limits state an angle.
const anglesPer = 100 * units.Millimetre

// evidence turns the readings of any method into the quantities that limits bound.
type evidence struct {
	Measured
	setup  align.Setup
	flange units.Length
	// diameterAssumed says that the face dial is taken to run at the flange's edge.
	diameterAssumed bool
}

// WithPart fills in the dimensions that a set-up leaves open and the catalogue gives.
func WithPart(setup align.Setup, limits catalog.Limits) align.Setup {
	setup.Diameter = cmp.Or(setup.Diameter, limits.FlangeDiameter)
	setup.FlexSpan = cmp.Or(setup.FlexSpan, limits.FlexSpan)
	return setup
}

func newEvidence(limits catalog.Limits, setup align.Setup, measured Measured) evidence {
	return evidence{measured, WithPart(setup, limits), limits.FlangeDiameter, setup.Diameter == 0}
}

// estimates returns at least one estimate, which may say that the quantity is missing.
func (e evidence) estimates(id catalog.CheckID) []estimate {
	var found []estimate
	switch id {
	case catalog.Offset:
		found = scaleAll(e.rimTIRs(e.setup.CentreAt()), 1, 2)
	case catalog.Rim:
		// The maker's dial runs on either hub, and a spacer puts them far apart.
		half := e.setup.FlexSpan / 2
		found = e.rimTIRs(e.setup.CentreAt()-half, e.setup.CentreAt()+half)
	case catalog.Face:
		found = e.faceTIRs(e.flange)
	case catalog.Angle:
		found = e.faceTIRs(anglesPer)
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
	return found
}

func scaleAll(estimates []estimate, numerator, denominator units.Length) []estimate {
	for i := range estimates {
		estimates[i] = estimates[i].times(numerator, denominator)
	}
	return estimates
}

// dialsSuffice is true where rim and face dials show the maker's quantities as they are.
func (e evidence) dialsSuffice() bool {
	return e.setup.Method.Reads(align.Rim) && !e.setup.Target.Thermal()
}

// rimTIRs are the TIRs that a rim dial showed, or would show in the given planes.
func (e evidence) rimTIRs(planes ...units.Length) (found []estimate) {
	if e.Offset != nil && !e.setup.Target.Thermal() {
		found = append(found, exactly(2*e.Offset.Value.Abs(), e.Offset.Count))
	}
	if e.Rim != nil && !e.setup.Target.Thermal() {
		found = append(found, e.swing(align.Rim, e.Rim))
	}
	if e.dialsSuffice() || len(found) > 0 && !e.methodStarted() {
		return found
	}
	for _, plane := range planes {
		offset := e.solved(func(s align.Solution) (align.Figure, error) { return s.OffsetAt(plane).Size, nil })
		found = append(found, offset.times(2, 1))
	}
	return found
}

// faceTIRs are the TIRs that a face dial would show on a diameter, or where it ran if that is zero.
func (e evidence) faceTIRs(diameter units.Length) (found []estimate) {
	if e.Face != nil && !e.setup.Target.Thermal() {
		found = append(found, e.onDiameter(e.swing(align.Face, e.Face), diameter))
	}
	if e.Gap != nil && !e.setup.Target.Thermal() {
		found = append(found, e.onDiameter(e.swing(align.Gap, e.Gap), diameter))
	}
	if e.dialsSuffice() || len(found) > 0 && !e.methodStarted() {
		return found
	}
	if diameter = cmp.Or(diameter, e.setup.Diameter); diameter == 0 {
		return append(found, needDiameter())
	}
	return append(found, e.solved(func(s align.Solution) (align.Figure, error) { return s.AngleOver(diameter).Size, nil }))
}

// methodStarted reports whether there are readings that only the solver can use.
func (e evidence) methodStarted() bool {
	return e.Stationary != nil || e.Movable != nil || e.Typed != nil
}

func (e evidence) onDiameter(found estimate, diameter units.Length) estimate {
	switch {
	case !found.known || diameter == 0:
		return found
	case e.setup.Diameter == 0:
		return needDiameter()
	case e.diameterAssumed:
		found.remark = lang.F("Taken as read at the flange's edge, ø%s; if it was read further in, give that diameter.",
			e.setup.Diameter)
	case diameter != e.setup.Diameter:
		found.remark = lang.F("Read on ø%s and scaled to ø%s.", e.setup.Diameter, diameter)
	}
	return found.times(diameter, e.setup.Diameter)
}

func needDiameter() estimate {
	return missing(lang.T("The diameter on which the face is read is missing: give it."))
}

func (e evidence) swing(role align.Role, dial *align.Dial) estimate {
	doubts := slices.Clone(e.Doubts[role])
	if role == align.Face {
		doubts = append(doubts, e.Doubts[align.SecondFace]...)
	}
	swing, err := e.setup.Swing(role, e.Readings)
	if err != nil {
		return missing(lang.First(lang.Join(doubts...), lang.Sentence(err)))
	}
	found := around(swing.TIR, dial.Count)
	found.least, found.doubts = min(found.least, swing.Least), append(doubts, swing.Doubts...)
	return found
}

// solved takes a figure from the shaft's line: as it will run, if there are thermal targets.
func (e evidence) solved(figure func(align.Solution) (align.Figure, error)) estimate {
	cold, err := align.Solve(e.setup, e.Readings)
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
	found := around(judged, e.coarsestCount())
	found.doubts = e.SolverDoubts(cold)
	if read, err := figure(cold); err == nil && e.setup.Target.Thermal() {
		found.cold = &read.Value
	}
	return found
}

// SolverDoubts are all the reasons not to trust a solution of these readings.
func (m Measured) SolverDoubts(solution align.Solution) []lang.Text {
	doubts := slices.Clone(solution.Doubts)
	for _, role := range []align.Role{align.Rim, align.Face, align.SecondFace, align.Gap, align.Stationary, align.Movable} {
		doubts = append(doubts, m.Doubts[role]...)
	}
	return doubts
}

func (e evidence) coarsestCount() (count units.Length) {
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
	if e.Offset != nil && !e.setup.Target.Thermal() {
		found = append(found, exactly(e.Offset.Value.Abs(), e.Offset.Count).times(anglesPer, e.setup.FlexSpan))
	}
	return found
}

func (e evidence) steeperFlexAngle(s align.Solution) (align.Figure, error) {
	first, second, err := e.setup.FlexAngles(s, anglesPer)
	if second.Size.Value > first.Size.Value {
		return second.Size, err
	}
	return first.Size, err
}
