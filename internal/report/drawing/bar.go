package drawing

import (
	"math"

	"aligntool/internal/units"
)

// Bar is one check against its limit: a maximum, a minimum, or a window between them.
type Bar struct {
	Value    *units.Length // Value is nil if nothing was measured.
	Min, Max *units.Length
	Verdict  Verdict
}

const barLeft, barRight, barTop, barBottom = 16.0, 464.0, 50.0, 72.0

// scale puts limits in fixed places, so that the bars of several checks line up.
func (b Bar) scale() func(units.Length) float64 {
	var from, to float64
	switch {
	case b.Min != nil && b.Max != nil:
		width := max(float64(*b.Max-*b.Min), 1)
		from, to = float64(*b.Min)-width/2, float64(*b.Max)+width/2
	case b.Max != nil:
		to = max(float64(*b.Max), 1) * 2
	case b.Min != nil:
		to = max(float64(*b.Min), 1) * 2
	case b.Value != nil:
		to = max(float64(*b.Value), 1) * 2
	}
	return func(value units.Length) float64 {
		return barLeft + (barRight-barLeft)*(float64(value)-from)/(to-from)
	}
}

// Draw shows the allowed range plain, the rest hatched, and a pointer at the value.
func (b Bar) Draw(locale Locale) Picture {
	c := newCanvas(locale, 480, 102)
	x := b.scale()
	low, high := barLeft, barRight
	allowed := greenTint
	if b.Value == nil {
		allowed = ground
	}
	if b.Min == nil && b.Max == nil {
		allowed = ground
		c.label(Point{c.Width / 2, 96}, Middle, c.say("no limit"))
	}
	if b.Min != nil {
		low = x(*b.Min)
		c.hatch(barLeft, barTop, low, barBottom, redTint, red)
	}
	if b.Max != nil {
		high = x(*b.Max)
		c.hatch(high, barTop, barRight, barBottom, redTint, red)
	}
	c.add(Polygon{box(low, barTop, high, barBottom, 0), allowed, Pen{}})
	c.add(Polygon{box(barLeft, barTop, barRight, barBottom, 0), 0, pen(muted, 1.5)})

	if b.Value == nil {
		c.Title = c.say("Not measured")
		c.badge(Point{barLeft + 13, 24}, 13, Incomplete)
		c.bold(Point{barLeft + 34, 32}, Start, 22, muted, c.Title)
	} else {
		b.pointer(c, x(*b.Value), low, high)
	}
	limit := func(at float64, words string) {
		c.line(pen(ink, 3), Point{at, barTop - 2}, Point{at, barBottom + 6})
		c.bold(Point{at, 97}, Middle, smallPrint, ink, words)
		c.Title += ", " + words
	}
	if b.Min != nil {
		limit(low, c.say("min %s", c.Judged(*b.Min, b.Value)))
	}
	if b.Max != nil {
		limit(high, c.say("max %s", c.Judged(*b.Max, b.Value)))
	}
	return c.Picture
}

func (b Bar) pointer(c *canvas, at, low, high float64) {
	const clearance = 5 // A value past its limit is never drawn on it.
	if b.Max != nil && *b.Value > *b.Max {
		at = max(at, high+clearance)
	}
	if b.Min != nil && *b.Value < *b.Min {
		at = min(at, low-clearance)
	}
	colour, _ := b.Verdict.colours()
	const middle = (barTop + barBottom) / 2
	shown := min(max(at, barLeft), barRight)
	origin := barLeft
	if b.Min != nil && b.Max != nil {
		origin = (low + high) / 2
	}
	c.add(Polygon{box(origin, middle-5, shown, middle+5, 0), colour, Pen{}})
	if at == shown {
		c.line(pen(colour, 4), Point{at, barTop - 4}, Point{at, barBottom - 2})
		c.arrowhead(Point{at, barTop + 4}, 180, 19, colour)
	} else { // A value off the scale is a broken bar that runs out of the picture.
		side := math.Copysign(1, at-shown)
		c.line(pen(paper, 6), Point{shown - 30*side - 4, barBottom + 2}, Point{shown - 30*side + 4, barTop - 2})
		c.arrowhead(Point{shown + 15*side, middle}, 90*side, 32, colour)
	}

	const size = 27
	c.Title = c.Judged(*b.Value, b.Min, b.Max)
	width := textWidth(c.Title, size)
	start := max(min(shown-width/2, c.Width-width), barLeft+32)
	c.badge(Point{start - 19, 19}, 13, b.Verdict)
	c.bold(Point{start, 29}, Start, size, colour, c.Title)
}
