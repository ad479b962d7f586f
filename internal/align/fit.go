package align

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// sample is a reading in nanometres. Halves and quarters of one stay exact.
type sample struct{ degrees, value float64 }

// sine is the least-squares sine through a set of samples.
type sine struct {
	vertical, horizontal float64 // top − bottom, right − left
	// gain is how much an error in the readings grows in each plane and in the
	// worst direction. All are 1 for four clock readings.
	verticalGain, horizontalGain, gain float64
	squares                            float64 // of the residuals
}

// maxGain is where a set says nothing at all.
const maxGain = 1e4

func fitSine(samples []sample) (sine, error) {
	n := float64(len(samples))
	var meanUp, meanRight, mean float64
	for _, s := range samples {
		up, right := direction(s.degrees)
		meanUp += up / n
		meanRight += right / n
		mean += s.value / n
	}
	centred := func(s sample) (up, right float64) {
		up, right = direction(s.degrees)
		return up - meanUp, right - meanRight
	}
	// These are the sums of the normal equations, in up and right.
	var uu, ur, rr float64
	for _, s := range samples {
		up, right := centred(s)
		uu += up * up
		ur += up * right
		rr += right * right
	}
	det := uu*rr - ur*ur

	// A gain is the worse of two cases: every reading a little off, or one slip.
	fit := sine{verticalGain: math.Sqrt(2 * rr / det), horizontalGain: math.Sqrt(2 * uu / det)}
	fit.gain = math.Sqrt((uu + rr + math.Hypot(uu-rr, 2*ur)) / det)
	for _, s := range samples {
		up, right := centred(s)
		toVertical, toHorizontal := 2*(rr*up-ur*right)/det, 2*(uu*right-ur*up)/det
		fit.vertical += toVertical * (s.value - mean)
		fit.horizontal += toHorizontal * (s.value - mean)
		fit.verticalGain = max(fit.verticalGain, math.Abs(toVertical))
		fit.horizontalGain = max(fit.horizontalGain, math.Abs(toHorizontal))
		fit.gain = max(fit.gain, math.Hypot(toVertical, toHorizontal))
	}
	if len(samples) < 3 || !(fit.gain < maxGain) {
		return sine{}, tooFewPositions()
	}
	for _, s := range samples {
		up, right := centred(s)
		residual := s.value - mean - (fit.vertical*up+fit.horizontal*right)/2
		fit.squares += residual * residual
	}
	// More readings than four do not average out a gauge's count or a rough rim.
	for _, gain := range []*float64{&fit.gain, &fit.verticalGain, &fit.horizontalGain} {
		*gain = max(1, math.Round(*gain*1e6)/1e6)
	}
	return fit, nil
}

func tooFewPositions() error {
	return errs.Invalidf("these readings cannot locate a shaft: take them at three or more positions, well apart")
}

// clockSwing is top − bottom and right − left without any rounding, if the
// samples, which are sorted, are three or four clock readings.
func clockSwing(samples []sample) (vertical, horizontal float64, ok bool) {
	var at [4]float64
	missing := 0 + 1 + 2 + 3
	for i, s := range samples {
		if math.Mod(s.degrees, 90) != 0 || i > 0 && s.degrees == samples[i-1].degrees {
			return 0, 0, false
		}
		quarter := int(s.degrees / 90)
		at[quarter] = s.value
		missing -= quarter
	}
	if len(samples) == 3 {
		at[missing] = at[(missing+1)%4] + at[(missing+3)%4] - at[(missing+2)%4]
	}
	return at[0] - at[2], at[1] - at[3], true
}

// exactHypot is √(a² + b²) rounded up, for multiples of a quarter nanometre.
func exactHypot(a, b float64) units.Length {
	x, y := big.NewInt(int64(4*a)), big.NewInt(int64(4*b))
	sum := x.Add(x.Mul(x, x), y.Mul(y, y))
	root := new(big.Int).Sqrt(sum)
	quarters := root.Int64()
	if root.Mul(root, root).Cmp(sum) < 0 {
		quarters++
	}
	return units.Length((quarters + 3) / 4)
}

// validityMiss is how far top + bottom is from left + right. Where every
// reading has an opposite one, the sums of all such pairs are compared.
// Otherwise it is four times the RMS residual, the same for four clock readings.
func validityMiss(sorted []sample, fit sine) float64 {
	half := len(sorted) / 2
	var sums []float64
	for i, s := range sorted[:half] {
		if opposite := sorted[i+half]; sameDegrees(s.degrees+180, opposite.degrees) {
			sums = append(sums, s.value+opposite.value)
		}
	}
	if 2*len(sums) == len(sorted) {
		return slices.Max(sums) - slices.Min(sums)
	}
	return 4 * math.Sqrt(fit.squares/float64(len(sorted)))
}

// arcCovered is the circle less the widest stretch without a reading, in degrees.
func arcCovered(sorted []sample) float64 {
	widest := sorted[0].degrees + 360 - sorted[len(sorted)-1].degrees
	for i := 1; i < len(sorted); i++ {
		widest = max(widest, sorted[i].degrees-sorted[i-1].degrees)
	}
	return 360 - widest
}

func spread(samples []sample) float64 {
	byValue := func(a, b sample) int { return cmp.Compare(a.value, b.value) }
	return slices.MaxFunc(samples, byValue).value - slices.MinFunc(samples, byValue).value
}
