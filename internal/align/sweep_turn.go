package align

import (
	"math"
	"slices"

	"aligntool/internal/units"
)

// roughness is a swing, in nanometres, that a machined surface shows by itself. Its shape says nothing of the turn.
const roughness = float64(10 * units.Micrometre)

// turn judges from the values alone how far the shaft went.
func (c *curve) turn() Turn {
	swing := c.swing()
	if swing <= 3*c.band {
		if c.returns(max(2*c.band, roughness/2)) {
			return TurnUnsure
		}
		return TurnShort
	}
	closeBy := c.band + c.hidden + swing/20
	reversals := turningPoints(c.values, max(1.5*c.count, 2*c.band-c.count, swing/20))
	lingering := c.lingering(reversals, -c.count/2)
	switch {
	case c.missesPeaks():
		return TurnSparse
	case swing > roughness && (lingering < cornerLingering || c.pausesAtCorners(reversals)):
		return TurnRocked
	case !c.returns(closeBy):
		return TurnShort
	case c.swingsTooOften():
		return TurnUnsure
	case len(reversals) == 1 && c.steepAtBothEnds(reversals[0]):
		return TurnPartial
	case len(reversals) == 2 && lingering >= peakLingering && lingering <= restLingering &&
		c.visitsToExtremes() == 2 && c.sineLike(reversals[1]-reversals[0]):
		return TurnSeen
	case c.retraces(closeBy):
		return TurnBack
	}
	return TurnUnsure
}

// returns reports whether the values get back to their start after the later of their extremes.
func (c *curve) returns(closeBy float64) bool {
	low, high := slices.Min(c.values), slices.Max(c.values)
	near := (high - low) / 20
	atHigh := slices.IndexFunc(c.values, func(v float64) bool { return v >= high-near })
	atLow := slices.IndexFunc(c.values, func(v float64) bool { return v <= low+near })
	after := c.values[max(atHigh, atLow):]
	return slices.Max(after) >= c.values[0]-closeBy && slices.Min(after) <= c.values[0]+closeBy
}

// missesPeaks reports whether the values lie so far apart that the peaks
// between them may be more than a count, and more than 1.5 %, further out.
func (c *curve) missesPeaks() bool {
	const enoughStrides = 18
	strides, last := 0, c.values[0]
	for _, value := range c.values {
		if math.Abs(value-last) > c.band {
			strides++
			last = value
		}
	}
	swing := c.swing()
	stride := max(0, longestStride(c.values, 1)-c.band)
	missed := swing - math.Sqrt(swing*swing-stride*stride)
	return strides < enoughStrides && stride > swing/4 && missed > max(c.count, 0.015*swing)
}

// dwell is how many values lie between two distances from a level. Each value
// is spread over its count, so that a coarse gauge gives the same as a fine one.
func (c *curve) dwell(values []float64, level, from, to float64) float64 {
	var sum float64
	for _, value := range values {
		distance := math.Abs(value - level)
		sum += max(0, min(to, distance+c.count/2)-max(from, distance-c.count/2)) / c.count
	}
	return sum
}

// keepsTime is false for a gauge that sends only when its value changes, which makes every peak look sharp.
func (c *curve) keepsTime() bool {
	for i := 1; i < len(c.values); i++ {
		if step := math.Abs(c.values[i] - c.values[i-1]); step == 0 || step > 1.5*c.count {
			return true
		}
	}
	return false
}

// A turning shaft lingers at its peak: it spends 1.8 times as long in the outer twelfth of its swing
// as on crossing the next quarter. One that is turned back on a slope spends 0.7 times as long.
const (
	sineLingering   = 1.8
	peakLingering   = 1.05 // less does not prove a peak
	restLingering   = 3.0  // more is a rest, which may hide a corner
	cornerLingering = 0.85 // less proves a corner
)

// pausesAtCorners looks again without the very tips, where a pause before turning back passes for a peak.
// That takes a fine gauge, as a sine too lingers less the more of its tip is left out.
func (c *curve) pausesAtCorners(reversals []int) bool {
	resting := c.band + c.noise
	return resting <= c.swing()/24 && c.lingering(reversals, resting) < 0.8
}

// lingering measures that ratio over all reversals, leaving out what lies within skip of
// their tips. Where the values are too few or too coarse to tell, it is a sine's.
func (c *curve) lingering(reversals []int, skip float64) float64 {
	const fewestForAShape = 3
	swing := c.swing()
	if swing < 14*c.band || !c.keepsTime() {
		return sineLingering
	}
	bounds := slices.Concat([]int{0}, reversals, []int{len(c.values)})
	// Noise and rounding put the outermost value beyond the true peak.
	edge := swing/12 + c.noise + c.count/4
	if skip > 0 {
		edge = skip + swing/12
	}
	var tips, flanks float64
	for i, at := range reversals {
		before, after := c.values[bounds[i]:at], c.values[at:bounds[i+2]]
		level := c.values[at]
		if c.dwell(before, level, swing/3, swing) == 0 || c.dwell(after, level, swing/3, swing) == 0 {
			continue // This one lacks a whole flank.
		}
		tips += c.dwell(c.values[bounds[i]:bounds[i+2]], level, skip, edge)
		// The quicker flank counts, as the hand may pause on the other.
		flanks += min(c.dwell(before, level, edge, edge+swing/4), c.dwell(after, level, edge, edge+swing/4))
	}
	if flanks < fewestForAShape {
		return sineLingering
	}
	return tips / flanks
}

// steepAtBothEnds tells half a turn over a peak from a whole turn that starts at
// a trough. The whole turn spends as long near its foot as near its top, on the way
// up and on the way down. Half a turn spends 0.56 times as long, and less spends less.
func (c *curve) steepAtBothEnds(top int) bool {
	swing := c.swing()
	if swing < 6*c.band || swing <= roughness {
		return false
	}
	// The rests lie within this of the foot, so they are left out, and as much is at the top.
	margin := max(c.band/2+2*c.noise, swing/25)
	for _, side := range [][]float64{c.values[:top], c.values[top:]} {
		height := slices.Max(side) - slices.Min(side)
		nearTop := c.dwell(side, c.values[top], margin, 0.35*height)
		nearFoot := c.dwell(side, c.values[top], 0.65*height, height-margin)
		if nearFoot >= 0.64*nearTop || nearTop < 3 {
			return false
		}
	}
	return true
}

// swingsTooOften reports whether the values travel further than in a turn and three quarters.
// Rocking smoothly, turning twice and turning an oval hub once all leave such a trace, so it proves nothing.
func (c *curve) swingsTooOften() bool {
	swing := c.swing()
	if swing <= max(roughness, 3*c.band) {
		return false
	}
	last := c.values[0]
	var travel float64
	for _, at := range append(turningPoints(c.values, max(2*c.band, swing/5)), len(c.values)-1) {
		travel += math.Abs(c.values[at] - last)
		last = c.values[at]
	}
	return travel > 3.4*swing
}

// visitsToExtremes counts the arrivals at the highest value and at the lowest, in turn.
// One turn makes two, and there and back over a peak makes three.
func (c *curve) visitsToExtremes() int {
	low, high := slices.Min(c.values), slices.Max(c.values)
	near := c.band - c.count/2 + (high-low)/50
	var visited []float64
	for _, value := range c.values {
		switch {
		case value <= low+near:
			visited = append(visited, low)
		case value >= high-near:
			visited = append(visited, high)
		}
	}
	return len(slices.Compact(visited))
}

// retraces reports whether the values start on a slope and come back to their start from the side where they left it.
func (c *curve) retraces(closeBy float64) bool {
	start, end := c.values[0], c.values[len(c.values)-1]
	marked := max(2*c.band, c.swing()/10)
	onSlope := min(start-slices.Min(c.values), slices.Max(c.values)-start) > 2*marked
	return onSlope && len(turningPoints(c.values, marked))%2 == 1 && math.Abs(end-start) <= closeBy
}

// sineLike tells a turn from a bump on a slope. A sine takes half the turn from
// peak to trough, a third in each outer quarter of its swing, and a twelfth to
// cross a quarter of it; a hand may take half as long over any of these.
func (c *curve) sineLike(peakToTrough int) bool {
	low, high := slices.Min(c.values), slices.Max(c.values)
	quarter := (high - low) / 4
	moving := withoutRests(c.values, c.band-c.count/2)
	nearest := min(c.dwell(moving, low, -c.count, quarter), c.dwell(moving, high, -c.count, quarter))
	steps := max(1, len(moving)/24)
	steepest := quarter * max(1, 24/float64(max(1, len(moving))))
	return 4*peakToTrough >= len(moving) && 6*nearest >= float64(len(moving)) &&
		longestStride(c.values, steps) <= steepest+c.band
}
