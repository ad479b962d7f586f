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
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// Angle is a slope in milliradians, which is mm per m and mils per inch. It is
// + where M's rear is higher or further right.
type Angle float64

// maxAngle is about 11°: no coupling runs so, and slopes stop being angles.
const maxAngle Angle = 200

func slope(rise float64, run units.Length) Angle { return Angle(1000 * rise / float64(run)) }

// Over is how far the slope rises in a distance, or opens across a diameter.
func (a Angle) Over(distance units.Length) units.Length { return nearest(a.over(distance)) }

func (a Angle) over(distance units.Length) float64 { return float64(a) * float64(distance) / 1000 }

// ParseAngle reads 0.5mrad, 0.03deg, or a rise over a run: 0.05mm/100mm,
// 0.5mm/m, 0.5mil/in. A bare number is refused, as systems differ tenfold.
func ParseAngle(text string) (Angle, error) {
	angle, ok := readAngle(units.Normalize(text))
	if !ok {
		return 0, errs.Invalidf("%.50q is not an angle with its unit: write it like 0.05mm/100mm, 0.5mil/in, 0.5mrad or 0.03deg", text)
	}
	return angle, angle.check()
}

func readAngle(text string) (Angle, bool) {
	if riseText, runText, isRatio := strings.Cut(text, "/"); isRatio {
		return readRatio(strings.TrimSpace(riseText), strings.TrimSpace(runText))
	}
	number, unit, err := units.SplitNumber(text)
	switch unit {
	case "mrad":
		return Angle(number), true
	case "deg", "°":
		return Angle(1000 * number * math.Pi / 180), true
	}
	return 0, err == nil && unit == "" && number == 0
}

func readRatio(riseText, runText string) (Angle, bool) {
	if runText == "m" {
		runText = "1000mm"
	} else if _, err := units.ParseUnit(runText); err == nil {
		runText = "1" + runText
	}
	_, riseUnit, _ := units.SplitNumber(riseText)
	_, runUnit, _ := units.SplitNumber(runText)
	// 5mil/10 and 5/10in leave the other unit to be guessed; 0.05/100mm does not.
	if (riseUnit == "") != (runUnit == "") && riseUnit+runUnit != "mm" {
		return 0, false
	}
	rise, riseErr := units.ParseLength(riseText, units.MM)
	run, runErr := units.ParseLength(runText, units.MM)
	return slope(float64(rise), run), riseErr == nil && runErr == nil && run > 0
}

func (a Angle) check() error {
	if math.Abs(float64(a)) <= float64(maxAngle) {
		return nil
	}
	return errs.Invalidf("an angle of %.0f mrad is more than any coupling takes: check the units of the readings and dimensions", float64(a))
}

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
	a.Vertical.Offset, a.Horizontal.Offset = a.Vertical.At(position), a.Horizontal.At(position)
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
