package drawing

import "aligntool/internal/units"

// SoftFoot shows how far each of M's feet lifts when its bolt is loosened.
type SoftFoot struct {
	FrontLeft, FrontRight, RearLeft, RearRight Foot
	Limit                                      *units.Length
}

// Foot is one foot's lift.
type Foot struct {
	Lift    *units.Length // Lift is nil if nothing was measured.
	Verdict Verdict
	Next    bool // Next marks the foot to measure now.
}

// Draw shows M from above with S ahead, so that the viewer's left is the picture's.
func (s SoftFoot) Draw(locale Locale) Picture {
	c := newCanvas(locale, 560, 440)
	c.Title = c.say("Soft foot")
	const middle = 280
	part := func(fill Colour, radius, top, bottom, corner float64) {
		c.add(Polygon{box(middle-radius, top, middle+radius, bottom, corner), fill, pen(ink, 2)})
	}
	part(paper, 7, 40, 110, 0)
	part(steel, 44, 4, 46, 10)
	c.centred(Point{middle, 25}, 24, ink, "S")
	part(darkSteel, 28, 58, 69, 2)
	part(blue, 28, 73, 84, 2)
	part(blue, 82, 134, 174, 4)
	part(blue, 82, 276, 316, 4)
	part(enamel, 42, 100, 140, 14)
	part(enamel, 49, 310, 362, 16)
	part(blueTint, 52, 118, 330, 6)
	for x := middle - 36.0; x <= middle+36; x += 12 {
		c.line(pen(blue, 1.5), Point{x, 130}, Point{x, 318})
	}
	c.add(Circle{Point{middle, 225}, 22, paper, pen(ink, 2)})
	c.centred(Point{middle, 225}, 26, ink, "M")

	s.foot(c, s.FrontLeft, Point{98, 154}, c.say("Front left"))
	s.foot(c, s.FrontRight, Point{462, 154}, c.say("Front right"))
	s.foot(c, s.RearLeft, Point{98, 296}, c.say("Rear left"))
	s.foot(c, s.RearRight, Point{462, 296}, c.say("Rear right"))
	c.eye(Point{middle, 392}, 0)
	c.label(Point{middle, 432}, Middle, c.say("You stand behind M, facing S"))
	if s.Limit != nil {
		limit := c.Judged(*s.Limit, s.FrontLeft.Lift, s.FrontRight.Lift, s.RearLeft.Lift, s.RearRight.Lift)
		c.bold(Point{8, 30}, Start, smallPrint, ink, c.say("max %s", limit))
	}
	return c.Picture
}

func (s SoftFoot) foot(c *canvas, foot Foot, at Point, name string) {
	strong, tint := foot.Verdict.colours()
	outline := pen(strong, 2)
	value := "–"
	if foot.Lift != nil {
		value = c.Judged(*foot.Lift, s.Limit)
	}
	if foot.Next {
		tint = yellow
		outline = pen(ink, 5)
		c.bold(at.plus(0, -54), Middle, smallPrint, ink, c.say("Measure here"))
	}
	c.add(Polygon{box(at.X-92, at.Y-44, at.X+92, at.Y+44, 10), tint, outline})
	c.bold(at.plus(-80, -15), Start, 20, ink, name)
	c.badge(at.plus(70, -22), 13, foot.Verdict)
	c.quantity(at.plus(0, 30), 38, 172, value)
	bolt := Point{min(max(at.X, 213), 347), at.Y}
	c.add(Polygon{hexagon(bolt, 9), paper, pen(ink, 1.5)})
	c.Title += ". " + name + " " + value
}
