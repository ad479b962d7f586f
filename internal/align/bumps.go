package align

import (
	"cmp"
	"math"
	"slices"
)

// A hand turns a shaft unevenly, so the peak of real misalignment can pass as
// quickly as a bolt hole. Being brief is therefore not enough to be left out:
// a bump also rises from calm flanks, is higher than the shaft's own swing
// could make it in that time, and is one of several that are alike.
const (
	fewestBumps = 3
	lowestBump  = 5000 // nm
	mostBumps   = 64
	widestBump  = 8 // one part in this of the turning time
	alike       = 3 // times higher or wider than the median, at most
)

// bump is a stretch that stands out from the line between its flanks.
type bump struct {
	Range
	height float64
}

func byHeight(a, b bump) int { return cmp.Compare(a.height, b.height) }

func (r Range) width() int { return r.To - r.From }

// chord is the straight line between the values on both sides of a range.
func chord(values []float64, r Range) func(i int) float64 {
	before := values[r.From-1]
	slope := (values[r.To] - before) / float64(r.width()+1)
	return func(i int) float64 { return before + slope*float64(i-r.From+1) }
}

// withChords is the values with each bump replaced by its chord.
func withChords(values []float64, bumps []bump) []float64 {
	bare := slices.Clone(values)
	for _, b := range bumps {
		line := chord(values, b.Range)
		for i := b.From; i < b.To; i++ {
			bare[i] = line(i)
		}
	}
	return bare
}

// leaveOutBumps bridges the bolt holes, and says where they were.
func (c *curve) leaveOutBumps() []Range {
	turning := len(withoutRests(c.values, c.count/2))
	if turning <= slowTrace {
		return c.leaveOutSpikes(turning)
	}
	// Noise at rest has passed for turning, or the trace is a long one.
	if holes := c.leaveOutShapes(); holes != nil || c.moving > 2*slowTrace {
		return holes
	}
	return c.leaveOutSpikes(len(withoutRests(c.values, c.band)))
}

// leaveOutShapes bridges the holes that have enough values to show their shape. They
// are bulges or dips, whichever are sharper: what lies between them is the other kind.
func (c *curve) leaveOutShapes() []Range {
	bulges := c.boltHoles()
	c.invert()
	dips := c.boltHoles()
	if sharpness(dips) > sharpness(bulges) {
		defer c.invert()
		return c.leaveOut(dips)
	}
	c.invert()
	return c.leaveOut(bulges)
}

func (c *curve) invert() {
	for i := range c.values {
		c.values[i] = -c.values[i]
	}
}

func sharpness(bumps []bump) float64 {
	var sum float64
	for _, b := range bumps {
		sum += b.height * b.height / float64(b.width())
	}
	return sum
}

// boltHoles are the highest bulges that are alike, if there are enough of them.
func (c *curve) boltHoles() []bump {
	bumps := c.bulges()
	if len(bumps) < fewestBumps {
		return nil
	}
	height := slices.SortedFunc(slices.Values(bumps), byHeight)[len(bumps)-fewestBumps].height
	bumps = slices.DeleteFunc(bumps, func(b bump) bool { return b.height > alike*height || b.height < height/alike })
	var widths []int
	for _, b := range bumps {
		widths = append(widths, b.width())
	}
	slices.Sort(widths)
	return slices.DeleteFunc(bumps, func(b bump) bool { return b.width() > alike*widths[(len(widths)-1)/2] })
}

// leaveOut bridges the bumps that the shaft's own swing cannot explain, if there are enough of them.
func (c *curve) leaveOut(bumps []bump) []Range {
	if len(bumps) < fewestBumps || len(bumps) > mostBumps {
		return nil
	}
	bare := withChords(c.values, bumps)
	between := bare[bumps[0].From-1 : bumps[len(bumps)-1].To+1] // clear of a hole at either end
	var leftOut []Range
	total := 0
	for _, b := range bumps {
		if b.height > 2*steepestPeak(between, b.width()+1) {
			leftOut = append(leftOut, b.Range)
			total += b.width()
		}
	}
	if len(leftOut) < fewestBumps || 2*total > c.moving {
		return nil
	}
	for _, r := range leftOut {
		c.bridge(r, bare)
	}
	return c.leaveOutEnds(leftOut, slices.MaxFunc(bumps, byHeight).height)
}

// leaveOutEnds adds the holes on which the sweep started or stopped, which
// have one flank only, to those that were found whole.
func (c *curve) leaveOutEnds(whole []Range, highest float64) []Range {
	width := slices.MaxFunc(whole, func(a, b Range) int { return cmp.Compare(a.width(), b.width()) }).width()
	first, last := whole[0].From, whole[len(whole)-1].To
	between := slices.Clone(c.values[first:last])
	start := c.levelStart(first, width, highest, between)
	slices.Reverse(c.values)
	end := c.levelStart(len(c.values)-last, width, highest, between)
	slices.Reverse(c.values)
	if start > 0 {
		whole = slices.Insert(whole, 0, Range{0, start})
	}
	if end > 0 {
		whole = append(whole, Range{len(c.values) - end, len(c.values)})
	}
	if start+end > 0 {
		c.hidden = longestStride(between, width)
	}
	return whole
}

// levelStart flattens a bump at the start, before index limit, and returns its
// length. It must drop as quickly as the whole ones do, no further, and twice as
// far as the shaft ever swings in that time between them.
func (c *curve) levelStart(limit, width int, highest float64, between []float64) int {
	moves := slices.IndexFunc(c.values, func(v float64) bool { return math.Abs(v-c.values[0]) > 2*c.band })
	past := min(moves+width+1, limit-1)
	if moves < 0 || past < moves {
		return 0
	}
	base := c.values[past]
	stride := longestStride(between, width) + c.band
	height := slices.Max(c.values[:past]) - base
	if height <= max(stride, 2*c.band, lowestBump) || height > highest+stride {
		return 0
	}
	endOf := func(level float64) int {
		end := past
		for c.values[end-1] <= level {
			end--
		}
		return end
	}
	top, body := endOf(base+height*3/4), endOf(base+height/4)
	end := min(past, body+2*(body-top)+1)
	if slices.Max(c.values[:end])-c.values[end] <= 2*longestStride(between, max(1, end-moves+1)) {
		return 0
	}
	for i := range end {
		c.values[i] = c.values[end]
	}
	return end
}

// steepestPeak is how high the crest of the trace's own sine could stand in a
// stretch of that width, were the shaft turning there as fast as it ever does.
func steepestPeak(values []float64, width int) float64 {
	swing := slices.Max(values) - slices.Min(values)
	stride := longestStride(values, width)
	return (swing - math.Sqrt(max(0, swing*swing-stride*stride))) / 2
}

// bridge carries the curve of both flanks across a bump, so that a peak of
// misalignment under a bolt hole still counts.
func (c *curve) bridge(r Range, bare []float64) {
	flank := min(max(1, r.width()/2), r.From/2, (len(bare)-r.To)/2)
	before, after := mean(bare[r.From-flank:r.From]), mean(bare[r.To:r.To+flank])
	further := mean(bare[r.From-2*flank:r.From-flank]) + mean(bare[r.To+flank:r.To+2*flank])
	inner := float64(r.width()+flank) / 2
	outer := inner + float64(flank)
	bend := (before + after - further) / 2 / (outer*outer - inner*inner)

	edges := []float64{bare[r.From-1], bare[r.To]}
	most := steepestPeak(bare, r.width()+1)
	for i := r.From; i < r.To; i++ {
		x := float64(i) - float64(r.From+r.To-1)/2
		carried := (before+after)/2 + (after-before)*x/(2*inner) + bend*(inner*inner-x*x)
		c.values[i] = max(slices.Min(edges)-most, min(carried, slices.Max(edges)+most))
	}
}

// bulges are the peaks that are narrow and rise from calm flanks, in order.
func (c *curve) bulges() []bump {
	points := slices.Concat([]int{0}, turningPoints(c.values, 2*c.band), []int{len(c.values) - 1})
	reach := c.moving / widestBump
	var bumps []bump
	for i := 1; i < len(points)-1; i++ {
		peak := points[i]
		if c.values[peak] < c.values[points[i-1]] || c.values[peak] < c.values[points[i+1]] {
			continue
		}
		before := c.values[max(points[i-1], peak-reach) : peak+1]
		after := c.values[peak : min(points[i+1], peak+reach)+1]
		base := max(slices.Min(before), slices.Min(after))
		if c.values[peak]-base <= 2*c.band {
			continue
		}
		if b, ok := c.bulgeAt(peak, base); ok && (len(bumps) == 0 || bumps[len(bumps)-1].To < b.From) {
			bumps = append(bumps, b)
		}
	}
	return bumps
}

// bulgeAt tries stretches of several widths about a peak, and takes the one
// whose flanks lie best on a line. A sine's crest has no such stretch.
func (c *curve) bulgeAt(peak int, base float64) (best bump, ok bool) {
	bestRatio := math.Inf(1)
	for _, depth := range []float64{0.15, 0.3, 0.6} {
		level := c.values[peak] - depth*(c.values[peak]-base)
		core := c.widen(Range{peak, peak + 1}, Range{0, len(c.values)}, func(int) float64 { return level })
		for _, share := range []float64{0, 0.15, 0.3, 0.5, 0.8, 1.2} {
			margin := int(math.Ceil(share * float64(core.width())))
			stretch := Range{core.From - margin, core.To + margin}
			line, misfit, fits := c.flanks(stretch)
			if !fits {
				break
			}
			height := c.values[peak] - line(peak)
			overBoth := c.values[peak] - max(line(stretch.From-1), line(stretch.To)) // not so at the foot of a step
			standsOut := height > max(2*c.band, lowestBump) && overBoth >= height/2 && misfit <= c.band+height/8
			if !standsOut || misfit/height >= bestRatio {
				continue
			}
			if r := c.extent(peak, stretch, line); r.width() <= c.moving/widestBump {
				best, ok = bump{r, height}, true
				bestRatio = misfit / height
			}
		}
	}
	return best, ok
}

// extent is the part of a stretch that is the bump itself: what lies above the
// line, but with tails no longer than its edges suggest. The rest is the shaft.
func (c *curve) extent(peak int, stretch Range, line func(i int) float64) Range {
	above := func(rise float64) func(int) float64 { return func(i int) float64 { return line(i) + rise } }
	height := c.values[peak] - line(peak)
	top := c.widen(Range{peak, peak + 1}, stretch, above(height*3/4))
	body := c.widen(top, stretch, above(height/4))
	tails := Range{
		From: max(stretch.From, body.From-2*(top.From-body.From)-1),
		To:   min(stretch.To, body.To+2*(body.To-top.To)+1),
	}
	return c.widen(body, tails, above(c.noise))
}

// widen grows a range, within bounds, over the values that are above a level.
func (c *curve) widen(r, bounds Range, level func(i int) float64) Range {
	for r.From > bounds.From && c.values[r.From-1] > level(r.From-1) {
		r.From--
	}
	for r.To < bounds.To && c.values[r.To] > level(r.To) {
		r.To++
	}
	return r
}

// flanks is the line through the values on both sides of a stretch, and how far
// the worst of them lies from it. fits is false if they run off the trace.
func (c *curve) flanks(r Range) (line func(i int) float64, misfit float64, fits bool) {
	flank := max(2, r.width()/3)
	if r.From < flank || r.To+flank > len(c.values) {
		return nil, 0, false
	}
	before, after := mean(c.values[r.From-flank:r.From]), mean(c.values[r.To:r.To+flank])
	line = func(i int) float64 {
		return before + (after-before)*(float64(i-r.From)+float64(flank+1)/2)/float64(r.width()+flank)
	}
	for i := range flank {
		left, right := r.From-1-i, r.To+i
		misfit = max(misfit, math.Abs(c.values[left]-line(left)), math.Abs(c.values[right]-line(right)))
	}
	return line, misfit, true
}
