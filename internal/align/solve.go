package align

import (
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// Role names a dial by what it touches.
type Role string

// The dials of the methods. A laser's detectors are Stationary and Movable.
const (
	Rim        Role = "rim"
	Face       Role = "face"
	SecondFace Role = "face2" // half a turn from Face, against axial float
	Gap        Role = "gap"   // feeler gauges
	Stationary Role = "stationary"
	Movable    Role = "movable"
)

// Label is the dial's name for people.
func (r Role) Label() lang.Text {
	switch r {
	case Rim:
		return lang.T("rim")
	case Face:
		return lang.T("face")
	case SecondFace:
		return lang.T("second face")
	case Gap:
		return lang.T("gap")
	case Stationary:
		return lang.T("stationary")
	case Movable:
		return lang.T("movable")
	}
	return lang.Verbatim(string(r))
}

// Readings is what was read with the machine in one position. A method uses its own.
type Readings struct {
	Rim        *Dial `json:"rim,omitempty"`
	Face       *Dial `json:"face,omitempty"`
	SecondFace *Dial `json:"face2,omitempty"`
	Gap        *Dial `json:"gap,omitempty"` // used when there is no Face
	// Stationary and Movable are named after the hub that the dial touches,
	// or the shaft that carries the laser's detector.
	Stationary *Dial `json:"stationary,omitempty"`
	Movable    *Dial `json:"movable,omitempty"`
	// Typed is another system's result, with its offsets at the coupling's centre.
	Typed *Alignment `json:"typed,omitempty"`
}

func (r Readings) dial(role Role) *Dial {
	switch role {
	case Rim:
		return r.Rim
	case Face:
		return r.Face
	case SecondFace:
		return r.SecondFace
	case Gap:
		return r.Gap
	case Stationary:
		return r.Stationary
	case Movable:
		return r.Movable
	}
	return nil
}

// faceRole is whichever of the face dial and the feeler gauges gives the angle.
func (r Readings) faceRole() Role {
	if r.Face == nil && r.Gap != nil {
		return Gap
	}
	return Face
}

// Swing reads one dial with the sag that the set-up gives it. Face takes in
// the second face dial, if there is one.
func (s Setup) Swing(role Role, readings Readings) (Swing, error) {
	dial := s.ownPositions(role, readings)
	switch {
	case dial == nil:
		return Swing{}, errs.Invalidf("the %s readings are missing: take them", role.Label())
	case role == Face && readings.SecondFace != nil:
		return twoFaces(*dial, *s.ownPositions(SecondFace, readings), s.FaceSag)
	case role == Face || role == SecondFace:
		return dial.Face(s.FaceSag)
	case !s.sags(role):
		return dial.swing(0)
	case role == Stationary && s.StationarySag != nil:
		return dial.Rim(*s.StationarySag)
	}
	return dial.Rim(s.Sag)
}

// ownPositions returns a dial's set with each reading at the dial's own clock position, or nil.
func (s Setup) ownPositions(role Role, readings Readings) *Dial {
	dial := readings.dial(role)
	if dial != nil && s.AsRead && s.standsOpposite(role) {
		return dial.halfATurnOn()
	}
	return dial
}

// Solution is where M's shaft lies, and how well that is known.
type Solution struct {
	Alignment
	// Swings are the sets that it came from.
	Swings map[Role]Swing `json:"swings,omitempty"`
	// Doubts are those of all the sets, each led by the name of its dial.
	Doubts []lang.Text `json:"doubts,omitempty"`
	// Unread names what the readings leave unknown. Only [SolvePartly] and [SolveAngle] leave anything.
	Unread Unread `json:"unread,omitzero"`

	slips []slip
}

// slip is what one set's uncertainty would do to the shaft: in each plane, and
// in its worst direction, which for a short arc may lie between the planes.
type slip struct {
	Alignment
	worst         Line
	amplification float64
	// oneCount is what a change of one count across the set does to the shaft.
	oneCount Line
}

// Solve finds M's shaft in both planes, or says which reading or dimension is
// missing. It needs no distances to the feet.
func Solve(setup Setup, readings Readings) (Solution, error) {
	solution, err := setup.locate(readings)
	if err == nil && solution.Unread.Any() {
		return Solution{}, tooFewPositions()
	}
	return solution, err
}

// SolvePartly is [Solve] that also takes readings in one plane, and a face or
// a gap without a rim. Its caller must heed [Solution.Unread].
func SolvePartly(setup Setup, readings Readings) (Solution, error) {
	faceAlone := readings.Rim == nil && readings.dial(readings.faceRole()) != nil
	if faceAlone && setup.Method.Reads(Face) {
		return SolveAngle(setup, readings)
	}
	return setup.locate(readings)
}

// SolveAngle finds the angle from the face or the gap alone, and leaves the offset unread.
func SolveAngle(setup Setup, readings Readings) (Solution, error) {
	if err := setup.Check(); err != nil {
		return Solution{}, err
	}
	return setup.combine(readings, Unread{Offset: true}, setup.diameter(), readings.faceRole())
}

// locate solves by all of the method's dials, in the planes that they share.
func (s Setup) locate(readings Readings) (Solution, error) {
	if err := s.Check(); err != nil {
		return Solution{}, err
	}
	if s.Method.IsTyped() {
		if readings.Typed == nil {
			return Solution{}, errs.Invalidf("the offset and angle are missing: type them in")
		}
		return Solution{Alignment: readings.Typed.From(-s.CentreAt())}, readings.Typed.check()
	}
	dials := s.Method.Dials()
	if at := slices.Index(dials, Face); at >= 0 {
		dials[at] = readings.faceRole()
	}
	return s.combine(readings, Unread{}, s.lever(), dials...)
}

// combine adds up what each dial says of the shaft.
func (s Setup) combine(readings Readings, unread Unread, lever dimension, roles ...Role) (Solution, error) {
	if err := need(lever); err != nil {
		return Solution{}, err
	}
	solution := Solution{Swings: map[Role]Swing{}, Unread: unread}
	for _, role := range roles {
		swing, err := s.Swing(role, readings)
		if err != nil {
			return Solution{}, err
		}
		if !swing.Directed {
			return Solution{}, errs.Invalidf(
				"the %s TIR alone has no direction, so it gives no moves: give the readings at 12, 3, 6 and 9 o'clock",
				role.Label())
		}
		s.addSwing(&solution, role, swing)
	}
	if solution.Unread.Vertical && solution.Unread.Horizontal {
		return Solution{}, errs.Invalidf("the dials were read in different planes: read both at the same clock positions")
	}
	solution.Alignment = solution.Unread.blank(solution.Alignment)
	return solution, solution.check()
}

func (s Setup) addSwing(solution *Solution, role Role, swing Swing) {
	effects := func(vertical, horizontal float64) Alignment {
		return Alignment{s.effect(role, vertical), s.effect(role, horizontal)}
	}
	solution.Swings[role] = swing
	solution.Unread = solution.Unread.or(swing.Unread)
	solution.Alignment = solution.plus(effects(float64(swing.Vertical), float64(swing.Horizontal)))
	solution.slips = append(solution.slips, slip{
		Alignment:     effects(swing.verticalError, swing.horizontalError),
		worst:         s.effect(role, float64(swing.TIR.Uncertainty)),
		amplification: swing.TIR.Amplification,
		oneCount:      s.effect(role, float64(swing.TIR.Step)),
	})
	for _, doubt := range swing.Doubts {
		solution.Doubts = append(solution.Doubts, lang.F("%s: %s", role.Label(), doubt))
	}
}

// effect is the shaft that would show this top − bottom on one dial, and
// nothing on the method's other dial. Every sign of every method is here.
func (s Setup) effect(role Role, swing float64) Line {
	if s.Method.Has(OptionLaserOutward) && s.LaserOutward || role == Gap || role == Face && s.BackOfFlange {
		swing = -swing
	}
	switch {
	case role == Movable:
		return through(0, swing/2, -s.Span, 0)
	case role == Stationary:
		return through(0, 0, -s.Span, -swing/2)
	case role == Rim && s.BracketOnMovable:
		return Line{Offset: nearest(-swing / 2)}
	case role == Rim:
		return Line{Offset: nearest(swing / 2)}
	}
	tilt := Line{Angle: slope(swing, s.Diameter)}
	if s.BracketOnMovable { // The rim dial is in S's plane, so the shaft turns about that.
		tilt.Offset = tilt.Angle.Over(s.Span)
	}
	return tilt
}
