package align

import (
	"cmp"
	"math"
	"slices"

	"aligntool/internal/units"
)

// curve is a sweep's values in nanometres, with their scales.
type curve struct {
	values []float64
	count  float64 // the gauge's resolution
	noise  float64 // a standard deviation
	band   float64 // a difference within it may be noise or rounding
	moving int     // how many values lie between the rests at either end
	hidden float64 // how much of the swing a bolt hole at either end may hide
}

// newCurve takes every step-th value.
func newCurve(values []units.Length, step int, count units.Length) *curve {
	c := &curve{count: float64(count)}
	for i := 0; i < len(values); i += step {
		c.values = append(c.values, float64(values[i]))
	}
	c.measureNoise()
	return c
}

// heldFor is how many times each value comes, from a gauge that is read faster
// than it measures. Taking one value in that many loses none of them.
func heldFor(values []units.Length, count units.Length) int {
	const fewestRuns = 8
	var runs []int
	start, jumps := 0, 0
	for i := 1; i < len(values); i++ {
		if values[i] == values[i-1] {
			continue
		}
		if start > 0 {
			runs = append(runs, i-start)
		}
		if (values[i] - values[i-1]).Abs() > count*3/2 {
			jumps++
		}
		start = i
	}
	if len(runs) < fewestRuns || jumps < 2 {
		return 1
	}
	slices.Sort(runs)
	if runs[len(runs)/4] > runs[0]+1 {
		return 1
	}
	return runs[0]
}

func (c *curve) swing() float64 { return slices.Max(c.values) - slices.Min(c.values) }

func (c *curve) measureNoise() {
	c.noise = 0
	// A dial at rest is quieter than a sliding one, so look again without the rests.
	moving := c.values
	for range 2 {
		c.noise = max(c.noise, c.noiseOf(moving))
		c.band = c.count + 4*c.noise
		moving = withoutRests(c.values, 2*c.band)
	}
	c.moving = len(moving)
}

// noiseOf takes third differences, in which a smooth swing all but vanishes,
// and their lower quartile, which bumps do not reach.
func (c *curve) noiseOf(values []float64) float64 {
	const (
		quartileOfUnitNoise = 1.425 // 0.3186 × √20
		coarseCount         = float64(5 * units.Micrometre)
	)
	if len(values) < fewestValues {
		return 0
	}
	differences := make([]float64, len(values)-3)
	for i := range differences {
		differences[i] = math.Abs(values[i+3] - 3*values[i+2] + 3*values[i+1] - values[i])
	}
	slices.Sort(differences)
	quartile := differences[len(differences)/4]
	if c.count >= coarseCount {
		// Rounding alone leaves a count here, and the band already allows for that.
		quartile = max(0, quartile-c.count)
	}
	return quartile / quartileOfUnitNoise
}

// withoutRests drops the values at each end that stay near the first or the last.
func withoutRests(values []float64, within float64) []float64 {
	from, to := 0, len(values)
	for from < to && math.Abs(values[from]-values[0]) <= within {
		from++
	}
	for from < to && math.Abs(values[to-1]-values[len(values)-1]) <= within {
		to--
	}
	return values[from:to]
}

// smooth averages out noise, which would add to the TIR, over a few degrees.
// No value moves by more than the noise explains, so a clean trace stays exact.
func (c *curve) smooth() {
	reach := min(cmp.Or(c.moving, len(c.values))/200, 25)
	raw := slices.Clone(c.values)
	steepest := c.swing()/10 + 2*c.band
	for reach > 0 && longestStride(raw, 2*reach) > steepest {
		reach /= 2
	}
	for i, value := range raw {
		from := max(0, min(i-reach, len(raw)-2*reach-1))
		c.values[i] = max(value-4*c.noise, min(mean(raw[from:from+2*reach+1]), value+4*c.noise))
	}
}

// longestStride is the most that the values change in that many steps.
func longestStride(values []float64, steps int) float64 {
	var stride float64
	for i := steps; i < len(values); i++ {
		stride = max(stride, math.Abs(values[i]-values[i-steps]))
	}
	return stride
}

func mean(values []float64) float64 {
	var sum float64
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// turningPoints are the peaks and troughs, in turn, that stand out by more
// than least from what comes before them and after them.
func turningPoints(values []float64, least float64) []int {
	var points []int
	var lowest, highest, heading int
	for i, value := range values {
		if value < values[lowest] {
			lowest = i
		}
		if value > values[highest] {
			highest = i
		}
		switch {
		case heading <= 0 && value > values[lowest]+least:
			if heading < 0 {
				points = append(points, lowest)
			}
			heading = 1
			highest = i
		case heading >= 0 && value < values[highest]-least:
			if heading > 0 {
				points = append(points, highest)
			}
			heading = -1
			lowest = i
		}
	}
	return points
}
