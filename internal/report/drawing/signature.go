package drawing

import "math"

// Signature is the strokes of a finger or pen, in any one unit, with y running down.
type Signature struct{ Strokes [][]Point }

// Draw fits the strokes above a line, keeping their proportions.
func (s Signature) Draw(locale Locale) Picture {
	const width, height, margin = 360.0, 120.0, 10.0
	c := newCanvas(locale, width, height)
	c.Title = c.say("Signature")
	c.line(pen(rule, 1.5), Point{2, height - 2}, Point{width - 2, height - 2})

	low, high := Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	for _, stroke := range s.Strokes {
		for _, p := range stroke {
			low = Point{min(low.X, p.X), min(low.Y, p.Y)}
			high = Point{max(high.X, p.X), max(high.Y, p.Y)}
		}
	}
	const tiny = 1e-9 // A dot or a dash has no height to divide by.
	scale := min((width-2*margin)/max(high.X-low.X, tiny), (height-2*margin)/max(high.Y-low.Y, tiny))
	for _, stroke := range s.Strokes {
		placed := make([]Point, len(stroke))
		for i, p := range stroke {
			placed[i] = Point{width/2 + scale*(p.X-(low.X+high.X)/2), height/2 + scale*(p.Y-(low.Y+high.Y)/2)}
		}
		if len(placed) == 1 {
			c.add(Circle{placed[0], 1.8, ink, Pen{}})
		} else {
			c.line(pen(ink, 2.5), placed...)
		}
	}
	return c.Picture
}
