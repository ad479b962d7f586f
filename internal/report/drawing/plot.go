package drawing

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"aligntool/internal/units"
)

const (
	plotWidth  = 660.0
	plotLeft   = 82.0
	plotRight  = 628.0
	plotTop    = 44.0
	plotBottom = 256.0
)

// newPlot rules a grid of round numbers that holds low and high, and returns where a value lies on it.
func newPlot(locale Locale, low, high units.Length) (*canvas, func(units.Length) float64) {
	c := newCanvas(locale, plotWidth, 292)
	from, to := low.In(c.Unit), max(high, low+20*units.Micrometre).In(c.Unit)
	step := math.Pow(10, math.Floor(math.Log10((to-from)/5)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (to-from)/step > 5 {
			step *= factor
		}
	}
	first, last := math.Floor(from/step), math.Ceil(to/step)
	y := func(steps float64) float64 { return plotBottom - (plotBottom-plotTop)*(steps-first)/(last-first) }
	decimals := max(0, int(math.Ceil(-math.Log10(step)-1e-9)))
	for i := range int(last-first) + 1 {
		steps := first + float64(i)
		c.line(pen(rule, 1), Point{plotLeft, y(steps)}, Point{plotRight, y(steps)})
		c.label(Point{plotLeft - 8, y(steps) + 6}, End, fmt.Sprintf("%.*f", decimals, steps*step))
	}
	c.bold(Point{plotLeft - 8, 22}, End, smallPrint, ink, c.Unit.String())
	return c, func(value units.Length) float64 { return y(value.In(c.Unit) / step) }
}

// Sweep is a dial's trace as the shaft turns.
type Sweep struct {
	Points   []units.Point // The points are in the order read, from 0 to 360 degrees.
	LeftOut  []Span        // These parts of the turn do not count, as over a keyway.
	NoAngles bool          // No instrument measured the angles, so Degrees only spreads the points out.
}

// Span is part of a turn, clockwise in degrees. It may pass 12 o'clock.
type Span struct{ From, To float64 }

func sweepX(degrees float64) float64 {
	return plotLeft + (plotRight-plotLeft)*min(max(degrees, 0), 360)/360
}

// Draw plots the trace, with a dot at its newest reading.
func (s Sweep) Draw(locale Locale) Picture {
	var low, high units.Length
	if len(s.Points) > 0 {
		low, high = slices.MinFunc(s.Points, byValue).Value, slices.MaxFunc(s.Points, byValue).Value
	}
	c, y := newPlot(locale, low, high)
	c.Title = c.say("Sweep trace")
	shade := func(from, to float64) { c.hatch(sweepX(from), plotTop, sweepX(to), plotBottom, 0, darkSteel) }
	for _, span := range s.LeftOut {
		if span.To < span.From {
			shade(0, span.To)
			span.To = 360
		}
		shade(span.From, span.To)
	}
	if len(s.LeftOut) > 0 {
		c.hatch(500, 8, 528, 26, ground, muted)
		c.label(Point{536, 23}, Start, c.say("left out"))
	}
	if s.NoAngles {
		c.label(Point{plotLeft, 282}, Start, c.say("start"))
		c.label(Point{plotRight, 282}, End, c.say("end"))
	} else {
		for degrees := 0.0; degrees <= 360; degrees += 90 {
			c.line(pen(rule, 1), Point{sweepX(degrees), plotTop}, Point{sweepX(degrees), plotBottom})
			c.label(Point{sweepX(degrees), 282}, Middle, c.say("%s:00", position(degrees)))
		}
	}

	var trace []Point
	for _, point := range thinned(s.Points) {
		at := Point{sweepX(point.Degrees), y(point.Value)}
		passedTwelve := len(trace) > 0 && math.Abs(at.X-trace[len(trace)-1].X) > (plotRight-plotLeft)/2
		if passedTwelve {
			c.line(pen(blue, 3.5), trace...)
			trace = nil
		}
		trace = append(trace, at)
	}
	if len(trace) > 0 {
		c.line(pen(blue, 3.5), trace...)
		c.add(Circle{trace[len(trace)-1], 7, yellow, pen(ink, 2.5)})
	}
	return c.Picture
}

func byValue(a, b units.Point) int { return cmp.Compare(a.Value, b.Value) }

// thinned bounds the size of a long trace, yet keeps every peak and the last point.
func thinned(points []units.Point) []units.Point {
	const maxPoints = 600
	if len(points) <= maxPoints {
		return points
	}
	var kept []units.Point
	for run := range slices.Chunk(points, 2*len(points)/maxPoints+1) {
		lowest := slices.Index(run, slices.MinFunc(run, byValue))
		highest := slices.Index(run, slices.MaxFunc(run, byValue))
		kept = append(kept, run[min(lowest, highest)], run[max(lowest, highest)])
	}
	return append(kept, points[len(points)-1])
}

// History is one check of one machine over time.
type History struct {
	Visits   []Visit // The oldest visit comes first.
	Min, Max *units.Length
}

// Visit is what one job found and left.
type Visit struct {
	Time    time.Time
	Found   *units.Length // Found is nil if the machine was not moved.
	Left    units.Length
	Verdict Verdict // The verdict is that of Left.
}

func (h History) bounds() (low, high units.Length) {
	values := []*units.Length{h.Min, h.Max}
	if h.Min == nil {
		values[0] = new(units.Length)
	}
	for _, visit := range h.Visits {
		values = append(values, visit.Found, &visit.Left)
	}
	low, high = *values[0], *values[0]
	for _, value := range values {
		if value != nil {
			low, high = min(low, *value), max(high, *value)
		}
	}
	margin := (high - low) / 10
	if h.Min != nil {
		low -= margin
	}
	return low, high + margin
}

// Draw plots each visit against the limits. The line shows the drift from one visit to the next.
func (h History) Draw(locale Locale) Picture {
	low, high := h.bounds()
	c, y := newPlot(locale, low, high)
	c.Title = c.say("Alignment over time")
	var limits string
	if h.Min != nil {
		c.line(dashed(red, 2.5), Point{plotLeft, y(*h.Min)}, Point{plotRight, y(*h.Min)})
		limits = c.say("min %s ", h.Min.Number(c.Unit))
	}
	if h.Max != nil {
		c.line(dashed(red, 2.5), Point{plotLeft, y(*h.Max)}, Point{plotRight, y(*h.Max)})
		limits += c.say("max %s", h.Max.Number(c.Unit))
	}
	c.bold(Point{plotRight, 22}, End, smallPrint, red, limits)
	c.add(Circle{Point{112, 16}, 7, paper, pen(ink, 2.5)})
	c.label(Point{126, 22}, Start, c.say("as found"))
	c.badge(Point{232, 16}, 9, Pass)
	c.badge(Point{253, 16}, 9, Fail)
	c.label(Point{268, 22}, Start, c.say("as left"))

	var path []Point
	var marks canvas
	labelled := math.Inf(-1)
	for _, visit := range h.Visits {
		x := h.x(visit.Time)
		if visit.Found != nil {
			path = append(path, Point{x, y(*visit.Found)})
			marks.add(Circle{Point{x, y(*visit.Found)}, 7, paper, pen(ink, 2.5)})
		}
		path = append(path, Point{x, y(visit.Left)})
		marks.badge(Point{x, y(visit.Left)}, 11, cmp.Or(visit.Verdict, Incomplete))
		if x-labelled > 125 {
			c.line(pen(muted, 2), Point{x, plotBottom}, Point{x, plotBottom + 7})
			c.label(Point{x, 284}, Middle, visit.Time.Format(time.DateOnly))
			labelled = x
		}
	}
	c.line(pen(blue, 2.5), path...)
	c.add(marks.Shapes...)
	return c.Picture
}

func (h History) x(t time.Time) float64 {
	const left, right = plotLeft + 40, plotRight - 40
	first, last := h.Visits[0].Time, h.Visits[len(h.Visits)-1].Time
	if !last.After(first) {
		return (left + right) / 2
	}
	return left + (right-left)*min(max(t.Sub(first).Seconds()/last.Sub(first).Seconds(), 0), 1)
}
