package align

import (
	"math"
	"strconv"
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
// So is 4.5/100mm, which is also how the trade writes 0.045 mm.
func ParseAngle(text string) (Angle, error) {
	plain := units.Normalize(text)
	if rise, ambiguous := mayBeHundredths(plain); ambiguous {
		return 0, errs.Invalidf(
			"%.50q reads two ways: for hundredths of a millimetre write %[2]smm/100mm, "+
				"with the diameter in place of 100mm if it is a gap; for whole millimetres write %[3]smm/100mm",
			text, strconv.FormatFloat(rise/100, 'g', 12, 64), strconv.FormatFloat(rise, 'g', 12, 64))
	}
	angle, ok := readAngle(plain)
	if !ok {
		return 0, errs.Invalidf(
			"%.50q is not an angle with its unit: write it like 0.05mm/100mm, 0.5mil/in, 0.5mrad or 0.03deg", text)
	}
	return angle, angle.check()
}

// mayBeHundredths reports whether text is a bare number over 100 that a dial
// could show in hundredths. Nobody counts less than one, so 0.05/100 is a slope.
func mayBeHundredths(text string) (rise float64, ambiguous bool) {
	riseText, runText, _ := strings.Cut(text, "/")
	rise, riseUnit, riseErr := units.SplitNumber(strings.TrimSpace(riseText))
	run, runUnit, runErr := units.SplitNumber(strings.TrimSpace(runText))
	if riseErr != nil || runErr != nil {
		return 0, false
	}
	overHundred := run == 100 && (runUnit == "" || runUnit == "mm")
	return rise, overHundred && riseUnit == "" && math.Abs(rise) >= 1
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
	return errs.Invalidf(
		"an angle of %.0f mrad is more than any coupling takes: check the units of the readings and dimensions",
		float64(a))
}
