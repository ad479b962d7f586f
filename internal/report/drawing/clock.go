package drawing

import (
	"fmt"
	"math"

	"aligntool/internal/units"
)

// Clock shows where to turn the dial. Degrees run clockwise from 12 o'clock.
type Clock struct {
	Taken []units.Point
	Next  *float64 // Next is where to turn, or nil when the turn is complete.
	Now   *float64 // Now is where the dial is, or nil if no instrument knows.
}

const clockRadius = 132.0

// Draw shows the four clock positions, the readings so far and an arrow to the next.
func (k Clock) Draw(locale Locale) Picture {
	c := newCanvas(locale, 500, 470)
	centre := Point{250, 208}
	c.add(Circle{centre, clockRadius, paper, pen(rule, 8)}, Circle{centre, 74, ground, pen(darkSteel, 2)})
	for hour := range 12 {
		c.line(pen(darkSteel, 2), centre.toward(30*float64(hour), 66), centre.toward(30*float64(hour), 74))
	}
	for quarter := range 4 {
		degrees := 90 * float64(quarter)
		c.add(Circle{centre.toward(degrees, clockRadius), 29, paper, pen(darkSteel, 3)})
		c.centred(centre.toward(degrees, clockRadius), 28, muted, position(degrees))
	}
	for _, point := range k.Taken {
		k.drawTaken(c, centre, point)
	}
	if k.Now != nil {
		c.line(pen(ink, 5), centre.toward(*k.Now, 76), centre.toward(*k.Now, 90))
		c.arrowhead(centre.toward(*k.Now, 104), *k.Now, 24, ink)
	}
	switch {
	case k.Next != nil:
		k.drawNext(c, centre, *k.Next)
	case len(k.Taken) > 0:
		c.Title = c.say("Readings taken")
		c.tick(centre, 60, green)
	}
	c.label(Point{centre.X - clockRadius - 40, centre.Y - 34}, End, c.say("left"))
	c.label(Point{centre.X + clockRadius + 40, centre.Y - 34}, Start, c.say("right"))
	c.viewpoint(440)
	return c.Picture
}

func (k Clock) drawTaken(c *canvas, centre Point, point units.Point) {
	at := centre.toward(point.Degrees, clockRadius)
	if math.Mod(point.Degrees, 90) != 0 {
		c.badge(at, 11, Pass)
		return
	}
	c.add(Circle{at, 29, greenTint, pen(green, 4)})
	c.centred(at, 28, green, position(point.Degrees))
	if k.Next == nil || math.Mod(*k.Next-point.Degrees, 360) != 0 {
		c.badge(at.plus(24, -22), 12, Pass)
	}
	value := point.Value.Number(c.Unit)
	outward := centre.toward(point.Degrees, 1)
	c.centred(at.plus(76*(outward.X-centre.X), 52*(outward.Y-centre.Y)), fitted(value, 24, 80), ink, value)
}

func (k Clock) drawNext(c *canvas, centre Point, next float64) {
	if len(k.Taken) > 0 {
		from := k.Taken[len(k.Taken)-1].Degrees
		if turn := math.Mod(math.Mod(next-from, 360)+360, 360); turn > 45 {
			c.line(pen(blue, 10), arc(centre, clockRadius, from+18, from+turn-26)...)
			c.arrowhead(centre.toward(from+turn-16, clockRadius), from+turn+67, 36, blue)
		}
	}
	at := centre.toward(next, clockRadius)
	c.add(Circle{at, 35, yellow, pen(ink, 5)})
	c.centred(at, fitted(position(next), 34, 60), ink, position(next))
	goal := position(next)
	if math.Mod(next, 30) == 0 {
		goal = c.say("%s o'clock", goal)
	}
	c.label(centre.plus(0, -16), Middle, c.say("Turn to"))
	c.centred(centre.plus(0, 10), fitted(goal, 38, 138), ink, goal)
	c.Title = c.say("Turn to %s", goal)
}

// position names an angle by its hour, if it has one.
func position(degrees float64) string {
	if math.Mod(degrees, 30) != 0 {
		return fmt.Sprintf("%.0f°", degrees)
	}
	return fmt.Sprint((int(degrees/30)%12+23)%12 + 1)
}

// viewpoint says where the viewer stands, with a small S, M and eye.
func (c *canvas) viewpoint(y float64) {
	words := c.say("Seen from M, facing S")
	x := (c.Width - 128 - 0.9*textWidth(words, smallPrint)) / 2
	c.line(pen(ink, 4), Point{x + 10, y}, Point{x + 50, y})
	c.add(Polygon{box(x, y-14, x+28, y+14, 6), steel, pen(ink, 2)})
	c.add(Polygon{box(x+38, y-14, x+74, y+14, 4), blueTint, pen(ink, 2)})
	c.centred(Point{x + 14, y}, smallPrint, ink, "S")
	c.centred(Point{x + 56, y}, smallPrint, ink, "M")
	c.eye(Point{x + 102, y}, 270)
	c.bold(Point{x + 128, y + 6}, Start, smallPrint, ink, words)
}
