package align

import (
	"math"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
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
	return map[Role]*Dial{Rim: r.Rim, Face: r.Face, SecondFace: r.SecondFace, Gap: r.Gap, Stationary: r.Stationary, Movable: r.Movable}[role]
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
	dial := readings.dial(role)
	switch {
	case dial == nil:
		return Swing{}, errs.Invalidf("the %s readings are missing: take them", role.Label())
	case role == Face && readings.SecondFace != nil:
		return twoFaces(*dial, *readings.SecondFace, s.FaceSag)
	case role == Face || role == SecondFace:
		return dial.Face(s.FaceSag)
	case role == Gap || role != Rim && s.Method.TwoPlanes() && !s.Method.Has(OptionSag): // Neither a feeler nor a beam sags.
		return dial.swing(0)
	case role == Stationary && s.StationarySag != nil:
		return dial.Rim(*s.StationarySag)
	}
	return dial.Rim(s.Sag)
}

// Solution is where M's shaft lies, and how well that is known.
type Solution struct {
	Alignment
	// Swings are the sets that it came from.
	Swings map[Role]Swing `json:"swings,omitempty"`
	// Doubts are those of all the sets, each led by the name of its dial.
	Doubts []lang.Text `json:"doubts,omitempty"`

	slips []slip
}

// slip is what one set's uncertainty would do to the shaft: in each plane, and
// in its worst direction, which for a short arc may lie between the planes.
type slip struct {
	Alignment
	worst         Line
	amplification float64
}

// Solve finds M's shaft from the readings. It needs no distances to the feet.
func Solve(setup Setup, readings Readings) (Solution, error) {
	if err := setup.Check(); err != nil {
		return Solution{}, err
	}
	if setup.Method.IsTyped() {
		if readings.Typed == nil {
			return Solution{}, errs.Invalidf("the offset and angle are missing: type them in")
		}
		return Solution{Alignment: readings.Typed.From(-setup.CentreAt())}, readings.Typed.check()
	}
	dials := setup.Method.Dials()
	if at := slices.Index(dials, Face); at >= 0 {
		dials[at] = readings.faceRole()
	}
	return setup.combine(readings, setup.lever(), dials...)
}

// combine adds up what each dial says of the shaft.
func (s Setup) combine(readings Readings, needed dimension, roles ...Role) (Solution, error) {
	if err := need(needed); err != nil {
		return Solution{}, err
	}
	solution := Solution{Swings: map[Role]Swing{}}
	for _, role := range roles {
		swing, err := s.Swing(role, readings)
		if err != nil {
			return Solution{}, err
		}
		if !swing.Directed {
			return Solution{}, errs.Invalidf("the %s TIR alone has no direction, so it gives no moves: give the readings at 12, 3, 6 and 9 o'clock",
				role.Label())
		}
		solution.Swings[role] = swing
		solution.Alignment = solution.plus(Alignment{s.effect(role, float64(swing.Vertical)), s.effect(role, float64(swing.Horizontal))})
		solution.slips = append(solution.slips, slip{
			Alignment{s.effect(role, swing.verticalError), s.effect(role, swing.horizontalError)},
			s.effect(role, float64(swing.TIR.Uncertainty)), swing.TIR.Amplification,
		})
		for _, doubt := range swing.Doubts {
			solution.Doubts = append(solution.Doubts, lang.F("%s: %s", role.Label(), doubt))
		}
	}
	return solution, solution.check()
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
	if s.BracketOnMovable { // the rim dial is in S's plane, so the shaft turns about that
		tilt.Offset = tilt.Angle.Over(s.Span)
	}
	return tilt
}

// uncertainty is how far a measure that is linear in the shaft may be out, in each plane.
func (s Solution) uncertainty(measure func(Line) units.Length) (vertical, horizontal units.Length) {
	var v, h float64
	for _, slip := range s.slips {
		v, h = math.Hypot(v, float64(measure(slip.Vertical))), math.Hypot(h, float64(measure(slip.Horizontal)))
	}
	return nearest(v), nearest(h)
}

// Vector is a quantity in both planes.
type Vector struct {
	Vertical              units.Length `json:"vertical_nm"`
	Horizontal            units.Length `json:"horizontal_nm"`
	VerticalUncertainty   units.Length `json:"vertical_uncertainty_nm"`
	HorizontalUncertainty units.Length `json:"horizontal_uncertainty_nm"`
	// Size is both planes together, which is what a limit bounds.
	Size Figure `json:"size"`
}

func (s Solution) vector(measure func(Line) units.Length) Vector {
	v := Vector{Vertical: measure(s.Vertical), Horizontal: measure(s.Horizontal)}
	v.VerticalUncertainty, v.HorizontalUncertainty = s.uncertainty(measure)
	v.Size = Figure{Value: exactHypot(float64(v.Vertical), float64(v.Horizontal)), Amplification: 1}
	var worst float64
	for _, slip := range s.slips {
		if own := measure(slip.worst); own != 0 {
			worst = math.Hypot(worst, float64(own))
			v.Size.Amplification = max(v.Size.Amplification, slip.amplification)
		}
	}
	v.Size.Uncertainty = nearest(worst)
	return v
}

// OffsetAt is the distance between the shafts' axes at an axial position. A
// rim dial there would show twice its size.
func (s Solution) OffsetAt(position units.Length) Vector {
	return s.vector(func(l Line) units.Length { return l.At(position) })
}

// AngleOver is the angle between the shafts as a rise over a distance. Its size
// is the TIR of a face dial on that diameter, and the widest gap less the narrowest.
func (s Solution) AngleOver(distance units.Length) Vector {
	return s.vector(func(l Line) units.Length { return l.Angle.Over(distance) })
}

// FlexAngles are the angles between a spacer and each shaft, as rises over a
// distance. The two add up to the angle between the shafts.
func (s Setup) FlexAngles(solution Solution, distance units.Length) (atStationary, atMovable Vector, err error) {
	if err := need(s.flexSpan()); err != nil {
		return Vector{}, Vector{}, err
	}
	// The spacer runs from S's axis in the first flex plane to M's in the second.
	spacer := func(l Line) Angle { return slope(float64(l.At(s.CentreAt()+s.FlexSpan/2)), s.FlexSpan) }
	atStationary = solution.vector(func(l Line) units.Length { return spacer(l).Over(distance) })
	atMovable = solution.vector(func(l Line) units.Length { return (l.Angle - spacer(l)).Over(distance) })
	return atStationary, atMovable, nil
}
