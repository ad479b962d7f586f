package align

import (
	"cmp"
	"math"
	"slices"
)

// A slow gauge meets a bolt hole with a value or two, or misses it. Such spikes
// have no flanks to examine and are not alike, so they are told by their height alone.
const (
	slowTrace   = 100 // values in the turn, at most
	missesHoles = 72  // with fewer values, 5° apart, only one or two holes may show
	widestSpike = 16  // one part in this of the turning time
)

// leaveOutSpikes bridges the bolt holes of a slow gauge's trace, and says where they were.
// They point whichever way leaves the smoother trace.
func (c *curve) leaveOutSpikes(turning int) []Range {
	if turning > 2*slowTrace {
		return nil
	}
	up := c.spikes(turning)
	withoutUp := jaggedness(withChords(c.values, up))
	c.invert()
	down := c.spikes(turning)
	if jaggedness(withChords(c.values, down)) < withoutUp {
		defer c.invert()
		return c.bridgeSpikes(down, turning)
	}
	c.invert()
	return c.bridgeSpikes(up, turning)
}

// jaggedness is how far the values travel, and how much they bend on the way.
func jaggedness(values []float64) float64 {
	var sum float64
	for i := 2; i < len(values); i++ {
		step, stepBefore := values[i]-values[i-1], values[i-1]-values[i-2]
		sum += 4*math.Abs(step) + math.Abs(step-stepBefore)
	}
	return sum
}

// spikes are the short runs that stand further above their chord than the shaft's own peak could, in order.
func (c *curve) spikes(turning int) []bump {
	widest := max(1, (turning+widestSpike/2)/widestSpike)
	under := opening(c.values, widest+1)
	var candidates []bump
	for width := widest; width >= 1; width-- {
		own := steepestPeak(under, width+1)
		for from := 2; from+width+2 <= len(c.values); from++ {
			r := Range{from, from + width}
			least, most := riseAboveChord(c.values, r)
			if least > own+c.count/2 && most > max(2*own+c.count, 1.5*c.count, lowestBump) {
				candidates = append(candidates, bump{r, most})
			}
		}
	}
	// The widest come first, since a narrower run at the same place stands on the bump's own sides.
	var spikes []bump
	for _, candidate := range candidates {
		touches := func(b bump) bool { return b.From <= candidate.To && candidate.From <= b.To }
		if len(spikes) <= mostBumps && !slices.ContainsFunc(spikes, touches) {
			spikes = append(spikes, candidate)
		}
	}
	slices.SortFunc(spikes, func(a, b bump) int { return cmp.Compare(a.From, b.From) })
	return spikes
}

func riseAboveChord(values []float64, r Range) (least, most float64) {
	line := chord(values, r)
	least, most = math.Inf(1), math.Inf(-1)
	for i := r.From; i < r.To; i++ {
		least = min(least, values[i]-line(i))
		most = max(most, values[i]-line(i))
	}
	return least, most
}

// opening cuts off every peak that is narrower than width.
func opening(values []float64, width int) []float64 {
	opened := slices.Repeat([]float64{slices.Min(values)}, len(values))
	for from := 0; from+width <= len(values); from++ {
		floor := slices.Min(values[from : from+width])
		for i := from; i < from+width; i++ {
			opened[i] = max(opened[i], floor)
		}
	}
	return opened
}

// bridgeSpikes leaves the spikes out, unless they are noise, or too few or too many to be bolt holes.
func (c *curve) bridgeSpikes(spikes []bump, turning int) []Range {
	bare := curve{values: withChords(c.values, spikes), count: c.count}
	bare.measureNoise()
	spikes = slices.DeleteFunc(spikes, func(b bump) bool { return b.height <= bare.band })
	var leftOut []Range
	total := 0
	for _, b := range spikes {
		leftOut = append(leftOut, b.Range)
		total += b.width()
	}
	// One or two spikes on a trace that shows no turn of its own may be the whole turn, flicked round.
	fewWillDo := turning < missesHoles && total <= 2*len(spikes) && bare.swing() >= 2*bare.band
	if len(spikes) == 0 || len(spikes) < fewestBumps && !fewWillDo || 2*total > turning {
		return nil
	}
	for _, r := range leftOut {
		c.bridge(r, bare.values)
	}
	c.measureNoise()
	return leftOut
}
