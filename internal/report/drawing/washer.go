package drawing

// Washer shows which way the washers of a disc coupling face: the round side to the discs.
type Washer struct{}

// Draw shows a bolt through the discs in section, once right and once wrong.
func (Washer) Draw(locale Locale) Picture {
	c := newCanvas(locale, 560, 320)
	c.Title = c.say("Round side to the discs")
	c.washerJoint(140, Pass, c.Title)
	c.washerJoint(420, Fail, c.say("Sharp edge to the discs"))
	return c.Picture
}

func (c *canvas) washerJoint(x float64, verdict Verdict, words string) {
	const (
		axis      = 168.0
		pack      = 12.0 // This is half the thickness of the discs.
		thickness = 30.0
		radius    = 58.0
		rounding  = 24.0
	)
	strong, tint := verdict.colours()
	c.add(Polygon{box(x-134, 4, x+134, 316, 10), tint, pen(strong, 2)})
	c.badge(Point{x - 106, 32}, 18, verdict)
	c.bold(Point{x, 300}, Middle, fitted(words, 23, 268), strong, words)
	part := func(fill Colour, left, right, radius, corner float64) {
		c.add(Polygon{box(x+left, axis-radius, x+right, axis+radius, corner), fill, pen(ink, 2)})
	}
	for disc := -pack; disc < pack; disc += 6 {
		c.add(Polygon{box(x+disc, 56, x+disc+6, 268, 0), enamel, pen(blue, 1.5)})
	}
	c.label(Point{x, 46}, Middle, c.say("discs"))
	part(darkSteel, -pack-thickness-40, -pack-thickness, 92, 3)
	part(steel, -pack-thickness-62, -pack-thickness-40, 34, 4)
	part(steel, pack+thickness, pack+thickness+34, 34, 4)

	// The outline has its round side at x = 0 and its flat side at x = thickness.
	outline := arc(Point{rounding, radius - rounding}, rounding, 180, 270)
	outline = append(outline, arc(Point{rounding, rounding - radius}, rounding, 270, 360)...)
	outline = append(outline, Point{thickness, -radius}, Point{thickness, radius})
	for _, side := range []float64{-1, 1} {
		placed := make([]Point, len(outline))
		for i, point := range outline {
			if verdict == Fail {
				point.X = thickness - point.X
			}
			placed[i] = Point{x + side*(pack+point.X), axis + point.Y}
		}
		c.add(Polygon{placed, yellow, pen(ink, 2.5)})
	}
	part(paper, -pack-thickness-40, pack+thickness+48, 15, 2)
	c.label(Point{x + 48, axis - 66}, Start, c.say("washer"))
}
