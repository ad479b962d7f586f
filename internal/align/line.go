// Package align is the geometry of shaft alignment: from dial readings to a
// TIR, to where the movable machine's shaft lies, to the moves that correct it.
// It knows no catalogue and does no I/O.
//
// S is the stationary machine and M the movable one. Clock positions, left and
// right are as seen from M looking at S; + is up or right. A plunger pushed in
// reads +, and a reading belongs to the clock position of its own dial. Axial
// positions run from the dial plane on M's hub towards M's feet, so S's side is
// negative. Jobs store the input types: their JSON is part of the logbook's format.
package align

import (
	"math"

	"aligntool/internal/units"
)

// Line is M's shaft against S's in one plane.
type Line struct {
	Offset units.Length `json:"offset_nm"`
	Angle  Angle        `json:"angle_mrad"`
}

// At is the offset at an axial position.
func (l Line) At(position units.Length) units.Length { return l.Offset + l.Angle.Over(position) }

// through is the line with the given offsets at two axial positions.
func through(x1 units.Length, y1 float64, x2 units.Length, y2 float64) Line {
	angle := slope(y2-y1, x2-x1)
	return Line{nearest(y1 - angle.over(x1)), angle}
}

func (l Line) plus(other Line) Line { return Line{l.Offset + other.Offset, l.Angle + other.Angle} }

func (l Line) minus(other Line) Line { return Line{l.Offset - other.Offset, l.Angle - other.Angle} }

// Alignment is M's shaft in both planes. Its offsets are at the dial plane on
// M's hub, except where a field says that they are at the coupling's centre.
type Alignment struct {
	Vertical   Line `json:"vertical"`
	Horizontal Line `json:"horizontal"`
}

// Minus is what is left of a when other is taken as zero.
func (a Alignment) Minus(other Alignment) Alignment {
	return Alignment{a.Vertical.minus(other.Vertical), a.Horizontal.minus(other.Horizontal)}
}

func (a Alignment) plus(other Alignment) Alignment {
	return Alignment{a.Vertical.plus(other.Vertical), a.Horizontal.plus(other.Horizontal)}
}

// From is the same shaft with its offsets given at another axial position.
func (a Alignment) From(position units.Length) Alignment {
	a.Vertical.Offset = a.Vertical.At(position)
	a.Horizontal.Offset = a.Horizontal.At(position)
	return a
}

func (a Alignment) check() error {
	if err := a.Vertical.Angle.check(); err != nil {
		return err
	}
	return a.Horizontal.Angle.check()
}

// nearest rounds nanometres, and saturates where sums could overflow.
func nearest(nm float64) units.Length {
	const most = 1e15
	return units.Length(math.Round(max(-most, min(nm, most))))
}

// roundUp rounds a size up, so that a value beyond a limit never lands on it.
// It forgives the last bits of floating point.
func roundUp(nm float64) units.Length { return nearest(math.Ceil(nm - 1e-12*nm)) }

// direction is the upward and rightward part of a clock position, exact at the quarters.
func direction(degrees float64) (up, right float64) {
	right, up = math.Sincos(degrees * math.Pi / 180)
	if math.Mod(degrees, 90) == 0 {
		return math.Round(up), math.Round(right)
	}
	return up, right
}

// OnCircle brings an angle into [0, 360).
func OnCircle(degrees float64) float64 { return math.Mod(math.Mod(degrees, 360)+360, 360) }

func sameDegrees(a, b float64) bool { return math.Abs(math.Remainder(a-b, 360)) < 1e-6 }
