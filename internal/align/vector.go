package align

import (
	"math"

	"aligntool/internal/units"
)

// Vector is a quantity in both planes.
type Vector struct {
	Vertical              units.Length `json:"vertical_nm"`
	Horizontal            units.Length `json:"horizontal_nm"`
	VerticalUncertainty   units.Length `json:"vertical_uncertainty_nm"`
	HorizontalUncertainty units.Length `json:"horizontal_uncertainty_nm"`
	// Size is both planes together, which is what a limit bounds.
	// With a plane unread it is only the least that the size can be.
	Size Figure `json:"size"`
	// Unread names the planes in which the quantity is not known.
	Unread Unread `json:"unread,omitzero"`
}

// OffsetAt is the distance between the shafts' axes at an axial position. A
// rim dial there would show twice its size.
func (s Solution) OffsetAt(position units.Length) Vector {
	return s.offsetVector(func(l Line) units.Length { return l.At(position) })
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
	atStationary = solution.offsetVector(func(l Line) units.Length { return spacer(l).Over(distance) })
	atMovable = solution.offsetVector(func(l Line) units.Length { return (l.Angle - spacer(l)).Over(distance) })
	return atStationary, atMovable, nil
}

// offsetVector is [Solution.vector] for a measure that depends on the offset.
func (s Solution) offsetVector(measure func(Line) units.Length) Vector {
	if s.Unread.Offset {
		return Vector{Unread: Unread{Vertical: true, Horizontal: true, Offset: true}}
	}
	return s.vector(measure)
}

// vector applies a measure that is linear in the shaft to both planes.
func (s Solution) vector(measure func(Line) units.Length) Vector {
	v := Vector{Unread: s.Unread.planes()}
	shaft := v.Unread.blank(s.Alignment)
	v.Vertical = measure(shaft.Vertical)
	v.Horizontal = measure(shaft.Horizontal)
	v.VerticalUncertainty, v.HorizontalUncertainty = s.uncertainty(measure)
	v.Size = Figure{Value: exactHypot(float64(v.Vertical), float64(v.Horizontal)), Amplification: 1}

	var worst float64
	for _, slip := range s.slips {
		v.Size.Step += measure(slip.oneCount).Abs()
		if own := measure(slip.worst); own != 0 {
			worst = math.Hypot(worst, float64(own))
			v.Size.Amplification = max(v.Size.Amplification, slip.amplification)
		}
	}
	v.Size.Uncertainty = nearest(worst)
	return v
}

// uncertainty is how far a measure that is linear in the shaft may be out, in each plane.
func (s Solution) uncertainty(measure func(Line) units.Length) (vertical, horizontal units.Length) {
	var v, h float64
	for _, slip := range s.slips {
		effect := s.Unread.planes().blank(slip.Alignment)
		v = math.Hypot(v, float64(measure(effect.Vertical)))
		h = math.Hypot(h, float64(measure(effect.Horizontal)))
	}
	return nearest(v), nearest(h)
}
