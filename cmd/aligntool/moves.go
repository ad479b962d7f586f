package main

import (
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// advice is where the shaft lies and how to correct it, for JSON and for text.
type advice struct {
	Vertical   planeAdvice  `json:"vertical"`
	Horizontal planeAdvice  `json:"horizontal"`
	Bolts      []boltAdvice `json:"flange_bolts,omitempty"`
	// Trusted is false if there are doubts: the figures are then not to be acted on.
	Trusted bool     `json:"trusted"`
	Doubts  []string `json:"doubts,omitempty"`
	Caution string   `json:"caution,omitempty"`
	// Missing says why some moves are not given.
	Missing string `json:"missing,omitempty"`

	unit units.Unit
	// The rest is what is printed, in any language.
	state, moves [][]lang.Text
	doubts       []lang.Text
	caution      lang.Text
	missing      error
}

type planeAdvice struct {
	OffsetMM            *float64 `json:"offset_mm"` // at the dial plane on M's hub
	OffsetUncertaintyMM *float64 `json:"offset_uncertainty_mm,omitempty"`
	CentreOffsetMM      *float64 `json:"centre_offset_mm,omitempty"`
	AngleMrad           float64  `json:"angle_mrad"`
	AngleUncertainty    float64  `json:"angle_uncertainty_mrad"`
	// The moves, which are null while a dimension is missing.
	FrontMM           *float64     `json:"front_mm"`
	RearMM            *float64     `json:"rear_mm"`
	StationaryFrontMM *float64     `json:"stationary_front_mm,omitempty"`
	StationaryRearMM  *float64     `json:"stationary_rear_mm,omitempty"`
	Feet              []footAdvice `json:"feet,omitempty"`
	SlideMM           *float64     `json:"slide_mm,omitempty"` // of a flange

	Target   *lineFigures `json:"target,omitempty"`
	Running  *lineFigures `json:"running,omitempty"`
	FlexMrad []float64    `json:"flex_angles_mrad,omitempty"` // at S, then at M
}

type lineFigures struct {
	CentreOffsetMM float64 `json:"centre_offset_mm"`
	AngleMrad      float64 `json:"angle_mrad"`
}

type footAdvice struct {
	Foot          align.Foot `json:"foot"`
	MoveMM        float64    `json:"move_mm"`
	UncertaintyMM float64    `json:"uncertainty_mm"`
	ShimsMM       []float64  `json:"shims_mm,omitempty"`
	JackFlats     float64    `json:"jack_flats,omitempty"`
	Advice        string     `json:"advice"`
}

type boltAdvice struct {
	Bolt    int       `json:"bolt"`
	Degrees float64   `json:"deg"`
	AddMM   float64   `json:"add_mm"`
	ShimsMM []float64 `json:"shims_mm,omitempty"`
}

// showAdvice lays a job's advice out for JSON and for text.
func showAdvice(given job.Advice, unit units.Unit) *advice {
	a := newAdvice(given.Solution, unit)
	if !given.AngleOnly {
		a.addOffsets(given.Setup, given.Solution)
	}
	a.addAngle(given.Solution)
	if !given.AngleOnly {
		a.addFlexAngles(given.Setup, given.Solution)
		a.addTargets(given.Setup, given.Solution)
	}
	a.addFeet(given)
	a.addFlange(given)
	if given.Missing != nil {
		a.missing = given.Missing
		a.Missing = given.Missing.Error()
	}
	return a
}

func newAdvice(now align.Solution, unit units.Unit) *advice {
	a := &advice{Trusted: true, unit: unit}
	for _, text := range now.Doubts {
		a.doubt(text)
	}
	return a
}

func (a *advice) doubt(text lang.Text) {
	a.Trusted = false
	a.Doubts = append(a.Doubts, text.EN)
	a.doubts = append(a.doubts, text)
}

func (a *advice) addOffsets(setup align.Setup, now align.Solution) {
	plane, centre := now.OffsetAt(0), now.OffsetAt(setup.CentreAt())
	a.Vertical.OffsetMM, a.Horizontal.OffsetMM = new(plane.Vertical.MM()), new(plane.Horizontal.MM())
	a.Vertical.OffsetUncertaintyMM, a.Horizontal.OffsetUncertaintyMM = new(plane.VerticalUncertainty.MM()), new(plane.HorizontalUncertainty.MM())
	a.Vertical.CentreOffsetMM, a.Horizontal.CentreOffsetMM = new(centre.Vertical.MM()), new(centre.Horizontal.MM())
	if setup.Method != align.Typed {
		a.offsetRow(lang.T("offset at the dial plane"), plane)
	}
	if setup.Method == align.Typed || setup.CentreAt() != 0 {
		a.offsetRow(lang.T("offset at the coupling's centre"), centre)
	}
}

func (a *advice) addAngle(now align.Solution) {
	perMetre := now.AngleOver(units.Metre)
	a.Vertical.AngleMrad, a.Horizontal.AngleMrad = perMetre.Vertical.MM(), perMetre.Horizontal.MM()
	a.Vertical.AngleUncertainty, a.Horizontal.AngleUncertainty = perMetre.VerticalUncertainty.MM(), perMetre.HorizontalUncertainty.MM()
	a.angleRow(lang.T("angle"), now)
}

func (a *advice) addFlexAngles(setup align.Setup, now align.Solution) {
	atS, atM, err := setup.FlexAngles(now, units.Metre)
	if err != nil {
		return // no spacer
	}
	a.Vertical.FlexMrad = []float64{atS.Vertical.MM(), atM.Vertical.MM()}
	a.Horizontal.FlexMrad = []float64{atS.Horizontal.MM(), atM.Horizontal.MM()}
	atS, atM, _ = setup.FlexAngles(now, a.angleRun())
	row := func(name lang.Text, angle align.Vector) []lang.Text {
		vertical, horizontal := angle.Vertical.Signed(a.unit), angle.Horizontal.Signed(a.unit)
		return []lang.Text{a.perRun(name), lang.Verbatim(vertical), lang.Verbatim(horizontal)}
	}
	a.state = append(a.state,
		row(lang.T("flex angle at the stationary end"), atS),
		row(lang.T("flex angle at the movable end"), atM))
}

// addTargets adds nothing if a dimension is missing, which the advice then names.
func (a *advice) addTargets(setup align.Setup, now align.Solution) {
	aim, err := setup.Aim()
	if err != nil || aim == (align.Alignment{}) {
		return
	}
	a.Vertical.Target, a.Horizontal.Target = a.addState(
		lang.T("target offset"), lang.T("target angle"), align.Solution{Alignment: aim}, setup)
	running, err := setup.Running(now)
	if err == nil && setup.Target.Thermal() {
		a.Vertical.Running, a.Horizontal.Running = a.addState(
			lang.T("unless moved, running offset"), lang.T("unless moved, running angle"), running, setup)
	}
}

func (a *advice) addState(
	offsetName, angleName lang.Text, state align.Solution, setup align.Setup,
) (vertical, horizontal *lineFigures) {
	offset, angle := state.OffsetAt(setup.CentreAt()), state.AngleOver(units.Metre)
	a.offsetRow(offsetName, offset)
	a.angleRow(angleName, state)
	return &lineFigures{offset.Vertical.MM(), angle.Vertical.MM()}, &lineFigures{offset.Horizontal.MM(), angle.Horizontal.MM()}
}

// angleRun is the length over which angles are quoted: 100 mm, or 10 inches.
func (a *advice) angleRun() units.Length {
	if a.inInches() {
		return 10 * units.Inch
	}
	return 100 * units.Millimetre
}

func (a *advice) inInches() bool { return a.unit == units.Mils || a.unit == units.Inches }

// perRun labels an angle with the length over which it is quoted.
func (a *advice) perRun(name lang.Text) lang.Text {
	if a.inInches() {
		return lang.F("%s, per 10 in", name)
	}
	return lang.F("%s, per 100 mm", name)
}

func (a *advice) offsetRow(name lang.Text, v align.Vector) {
	a.state = append(a.state, []lang.Text{
		name,
		a.stateCell(v.Vertical, v.VerticalUncertainty, lang.T("shaft lies|high"), lang.T("shaft lies|low")),
		a.stateCell(v.Horizontal, v.HorizontalUncertainty, lang.T("shaft lies|right"), lang.T("shaft lies|left")),
	})
}

func (a *advice) angleRow(name lang.Text, state align.Solution) {
	v := state.AngleOver(a.angleRun())
	a.state = append(a.state, []lang.Text{
		a.perRun(name),
		a.stateCell(v.Vertical, v.VerticalUncertainty, lang.T("shaft lies|rear high"), lang.T("shaft lies|rear low")),
		a.stateCell(v.Horizontal, v.HorizontalUncertainty, lang.T("shaft lies|rear right"), lang.T("shaft lies|rear left")),
	})
}

// stateCell is a signed figure, with the words for its sign unless it prints as zero.
func (a *advice) stateCell(value, uncertainty units.Length, plus, minus lang.Text) lang.Text {
	figure := value.Signed(a.unit)
	if uncertainty > 0 {
		figure += " ±" + uncertainty.Number(a.unit)
	}
	switch figure[0] {
	case '+':
		return arranged("%s  %s", figure, plus)
	case '-':
		return arranged("%s  %s", figure, minus)
	}
	return lang.Verbatim(figure)
}

func (a *advice) addFeet(given job.Advice) {
	setup := given.Setup
	a.caution = given.Caution
	a.Caution = given.Caution.EN
	for _, move := range given.Feet {
		up := footAdvice{
			Foot: move.Foot, MoveMM: move.Vertical.MM(), UncertaintyMM: move.VerticalUncertainty.MM(),
			ShimsMM: shimsMM(move.Stack), Advice: move.Shims.EN,
		}
		side := footAdvice{
			Foot: move.Foot, MoveMM: move.Horizontal.MM(), UncertaintyMM: move.HorizontalUncertainty.MM(), Advice: move.Side.EN,
		}
		if setup.JackPitch > 0 {
			_, side.JackFlats = align.JackTurns(move.Horizontal, setup.JackPitch)
		}
		a.Vertical.addFoot(up)
		a.Horizontal.addFoot(side)
		a.moves = append(a.moves, []lang.Text{
			move.Foot.Label(),
			a.moveCell(move.Foot, move.Shims, move.VerticalUncertainty, setup.FixedVertical),
			a.moveCell(move.Foot, move.Side, move.HorizontalUncertainty, setup.FixedHorizontal),
		})
	}
}

func (p *planeAdvice) addFoot(foot footAdvice) {
	p.Feet = append(p.Feet, foot)
	*map[align.Foot]**float64{
		align.MovableFront: &p.FrontMM, align.MovableRear: &p.RearMM,
		align.StationaryFront: &p.StationaryFrontMM, align.StationaryRear: &p.StationaryRearMM,
	}[foot.Foot] = &foot.MoveMM
}

func (a *advice) moveCell(foot align.Foot, move lang.Text, uncertainty units.Length, fixed []align.Foot) lang.Text {
	switch {
	case slices.Contains(fixed, foot):
		return lang.T("held fixed")
	case align.Coarse(uncertainty, a.unit) == align.Coarse(0, a.unit):
		return move
	}
	return arranged("%s  (±%s)", move, align.Coarse(uncertainty, a.unit))
}

func (a *advice) addFlange(given job.Advice) {
	for _, bolt := range given.Bolts {
		a.Bolts = append(a.Bolts, boltAdvice{bolt.Bolt, bolt.Degrees, bolt.Shim.MM(), shimsMM(bolt.Stack)})
		a.moves = append(a.moves, []lang.Text{lang.F("bolt %d at %.4g°", bolt.Bolt, bolt.Degrees), bolt.Shims})
	}
	if slide := given.Slide; slide != nil {
		a.Vertical.SlideMM, a.Horizontal.SlideMM = new(slide.Vertical.MM()), new(slide.Horizontal.MM())
		a.moves = append(a.moves,
			[]lang.Text{lang.T("then, along 12–6"), slide.Along12},
			[]lang.Text{lang.T("and along 3–9"), slide.Along3})
	}
}

func shimsMM(stack align.Stack) []float64 {
	if stack.Short {
		return nil
	}
	return allInMM(stack.Shims)
}

// printAdvice prints the doubts, the state of the shaft and then the moves.
func printAdvice(out *printer, a *advice) {
	for _, doubt := range a.doubts {
		out.line("DOUBT  %s", doubt)
	}
	if !a.Trusted {
		out.blank()
	}
	headings := [][]string{{out.words("Movable shaft"), out.words("vertical"), out.words("horizontal")}}
	out.table(append(headings, indented(out.rows(a.state))...))
	out.blank()
	printMoves(out, a)
}

// printMoves is the last part of printAdvice, for callers that show the rest themselves.
func printMoves(out *printer, a *advice) {
	if len(a.moves) > 0 {
		if a.Trusted {
			out.line("Moves, seen from the movable machine looking at the stationary one")
		} else {
			out.line("Moves: IN DOUBT, do not act on them")
		}
		out.table(indented(out.rows(a.moves)))
	}
	if a.Caution != "" {
		out.plain("%s", a.caution)
	}
	if a.Missing != "" {
		out.plain("%s", lang.Sentence(a.missing))
	}
}
