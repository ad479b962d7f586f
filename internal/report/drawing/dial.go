package drawing

import (
	"fmt"
	"math"
	"strings"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// indicator draws a dial gauge whose plunger reaches to tip, and whose needle stands at degrees.
func (c *canvas) indicator(at, tip Point, radius, degrees float64) {
	reach := math.Hypot(tip.X-at.X, tip.Y-at.Y)
	heading := math.Atan2(tip.X-at.X, at.Y-tip.Y) * 180 / math.Pi
	c.line(pen(ink, 4), at, at.toward(heading, reach-4))
	c.line(pen(darkSteel, 11), at, at.toward(heading, radius+0.3*(reach-radius)))
	c.add(Circle{at.toward(heading, reach-5), 5, ink, Pen{}})
	c.add(Circle{at, radius, yellow, pen(ink, 2.5)}, Circle{at, 0.84 * radius, paper, pen(ink, 1.5)})
	for mark := range 10 {
		c.line(pen(muted, 1.5), at.toward(36*float64(mark), 0.68*radius), at.toward(36*float64(mark), 0.82*radius))
	}
	c.line(pen(ink, 3), at.toward(degrees+180, 0.18*radius), at.toward(degrees, 0.7*radius))
	c.add(Circle{at, 4, ink, Pen{}})
}

// turning is a curved arrow between two angles.
func (c *canvas) turning(centre Point, radius, from, to, width float64) {
	size := 3.4 * width
	head := math.Copysign(min(0.8*size/radius*180/math.Pi, math.Abs(to-from)), to-from)
	c.line(pen(blue, width), arc(centre, radius, from, to-head)...)
	c.arrowhead(centre.toward(to, radius), to-head/2+math.Copysign(90, to-from), size, blue)
}

// arrow is a straight arrow that runs along degrees.
func (c *canvas) arrow(from Point, degrees, length float64) {
	c.line(pen(blue, 6), from, from.toward(degrees, length-14))
	c.arrowhead(from.toward(degrees, length), degrees, 21, blue)
}

// Plus shows which way a dial counts: a plunger that is pushed in reads +.
type Plus struct {
	Face bool // Face puts the dial on the hub's face, not on its rim.
}

// Draw shows the dial on a hub, with the plunger going in and the needle going clockwise.
func (p Plus) Draw(locale Locale) Picture {
	c := newCanvas(locale, 500, 220)
	in, out := c.say("Plunger pushed in"), c.say("Plunger comes out")
	c.Title = in + ": +. " + out + ": −"
	hub := body{canvas: c, y: 172, shift: 36}
	at, tip := Point{112, 66}, Point{112, 142}
	radius := 40.0
	if p.Face {
		hub = body{canvas: c, y: 140, shift: -22}
		at, tip = Point{166, 92}, Point{72, 92}
		hub.round(paper, 26, 60, 14, 0)
		hub.round(darkSteel, 44, 72, 32, 0)
		hub.round(darkSteel, 70, 94, 70, 3)
		c.arrow(Point{80, 120}, 90, 44)
	} else {
		hub.y = 179
		hub.round(paper, -28, 40, 9, 0)
		hub.round(darkSteel, 10, 60, 21, 0)
		hub.round(darkSteel, 58, 94, 37, 3)
		c.arrow(Point{70, 146}, 0, 44)
	}
	c.indicator(at, tip, radius, 65)
	c.turning(at, radius+13, 0, 75, 5)
	c.centred(at.toward(48, radius+34), 34, blue, "+")
	c.signCard(16, "+", in, blue, blueTint)
	c.signCard(116, "−", out, muted, ground)
	return c.Picture
}

func (c *canvas) signCard(top float64, sign, words string, strong, tint Colour) {
	c.add(Polygon{box(248, top, 496, top+88, 10), tint, pen(strong, 2)})
	c.centred(Point{372, top + 24}, fitted(words, 23, 236), ink, words)
	c.centred(Point{372, top + 60}, 54, strong, sign)
}

// Needle is the face of an analogue dial during a side move.
type Needle struct {
	Name lang.Text    // Name says which dial this is.
	Now  units.Length // Now is zero for a dial that has just been set to zero.
	Goal units.Length
	// Count is one of the hundred graduations in a turn. Zero means 0.01 mm, or 1 mil beside mils and inches.
	Count units.Length
}

const needleRadius = 136.0

// Draw shows the needle, a mark at the reading to bring it to, and the way there.
func (n Needle) Draw(locale Locale) Picture {
	c := newCanvas(locale, 360, 476)
	centre := Point{180, 204}
	count := n.count(locale)
	now := 3.6 * float64(n.Now) / float64(count)
	travel := 3.6 * float64(n.Goal-n.Now) / float64(count)
	goal := now + travel

	name := n.Name.In(c.Lang)
	c.bold(Point{180, 24}, Middle, fitted(name, 24, 350), ink, name)
	c.dialFace(centre)
	c.label(centre.plus(0, 48), Middle, trimZeros(count.Number(c.Unit))+" "+c.Unit.String())
	if last := math.Mod(travel, 360); math.Abs(last) > 12 {
		c.turning(centre, needleRadius+17, now, now+last-math.Copysign(6, last), 7)
	}
	c.line(dashed(blue, 3), centre, centre.toward(goal, needleRadius-14))
	mark := centre.toward(goal, needleRadius-12)
	c.add(Polygon{[]Point{mark, mark.toward(goal-22, 42), mark.toward(goal+22, 42)}, yellow, pen(ink, 2.5)})
	needle := []Point{centre.toward(now, needleRadius-14), centre.toward(now+165, 26), centre.toward(now-165, 26)}
	c.add(Polygon{needle, ink, Pen{}}, Circle{centre, 10, ink, Pen{}})

	words := readout{c.say("Bring the needle to"), c.toTheCount(n.Goal, count), wayThere(c, travel)}
	c.Title = name
	words.card(c, 12, 348, 370, blue, blueTint)
	return c.Picture
}

func (n Needle) count(locale Locale) units.Length {
	switch {
	case n.Count != 0:
		return n.Count.Abs()
	case locale.DistanceUnit() == units.Inches:
		return units.Mil
	}
	return 10 * units.Micrometre
}

// toTheCount prints a signed reading no finer than a dial can show it.
func (c *canvas) toTheCount(reading, count units.Length) string {
	counts := units.Length(math.Round(float64(reading) / float64(count)))
	_, decimals, _ := strings.Cut(trimZeros(count.Number(c.Unit)), ".")
	number := (counts * count).Fixed(c.Unit, len(decimals))
	if counts > 0 {
		number = "+" + number
	}
	return number + " " + c.Unit.String()
}

// dialFace has a hundred graduations, numbered both ways from zero as readings are typed.
func (c *canvas) dialFace(centre Point) {
	c.add(Circle{centre, needleRadius, steel, pen(ink, 3)}, Circle{centre, needleRadius - 9, paper, pen(ink, 1.5)})
	for mark := -49; mark <= 50; mark++ {
		degrees := 3.6 * float64(mark)
		length, stroke := 7.0, pen(muted, 1)
		if mark%5 == 0 {
			length, stroke = 14, pen(ink, 2)
		}
		c.line(stroke, centre.toward(degrees, needleRadius-11), centre.toward(degrees, needleRadius-11-length))
		if mark%10 != 0 {
			continue
		}
		number := fmt.Sprintf("%+d", mark)
		if mark%50 == 0 {
			number = fmt.Sprint(mark)
		}
		c.centred(centre.toward(degrees, needleRadius-46), 19, muted, number)
	}
}

// wayThere says which way the needle goes, and how often it passes the mark before it stops there.
func wayThere(c *canvas, degrees float64) string {
	const halfACount = 1.8
	if math.Abs(degrees) < halfACount {
		return c.say("no move")
	}
	way := c.say("clockwise")
	if degrees < 0 {
		way = c.say("anticlockwise")
	}
	if turns := int(math.Abs(degrees) / 360); turns > 0 {
		return c.say("%[1]s, full turns first: %[2]d", way, turns)
	}
	return way
}

// Sag is one of the two pictures of how a bracket's sag is measured.
type Sag struct {
	TurnedOver bool // TurnedOver is false for the first picture, and true for the second.
}

// Draw shows the bracket on a stiff pipe, with the dial on top at zero, or underneath reading minus.
func (s Sag) Draw(locale Locale) Picture {
	c := newCanvas(locale, 440, 330)
	step, heading := "1", c.say("Zero the dial on top")
	detail := c.say("on a stiff pipe, at the same reach")
	axis, side, droop, needle, reading := 246.0, -1.0, 0.0, 0.0, "0"
	if s.TurnedOver {
		step, heading = "2", c.say("Turn it all over and read")
		detail = c.say("it reads minus: that is the sag")
		axis, side, droop, needle, reading = 112, 1, 14, -55, "−"
	}
	c.Title = heading + ": " + detail
	c.add(Circle{Point{24, 26}, 19, blue, Pen{}})
	c.centred(Point{24, 26}, 24, paper, step)
	c.bold(Point{54, 34}, Start, fitted(heading, 24, 400), ink, heading)
	c.label(Point{54, 60}, Start, detail)

	const clampX, dialX = 110, 300
	at := Point{dialX, axis + side*112 + droop}
	bar := axis + side*112
	c.add(Polygon{box(46, axis-24, 410, axis+24, 4), steel, pen(ink, 2)})
	c.line(dashed(muted, 1.5), Point{36, axis}, Point{420, axis})
	c.line(pen(muted, 8), Point{clampX, axis}, Point{clampX, bar}, Point{190, bar + droop/4}, at)
	c.add(Polygon{box(clampX-16, axis-33, clampX+16, axis+33, 4), blue, pen(ink, 2)})
	c.indicator(at, Point{dialX, axis + side*24}, 42, needle)
	c.add(Circle{at.plus(88, 0), 28, blueTint, pen(blue, 2)})
	c.centred(at.plus(88, 0), 38, blue, reading)
	if s.TurnedOver {
		c.turning(Point{62, axis}, 48, 335, 205, 5)
		c.bold(Point{dialX, 314}, Middle, 22, ink, c.say("%s o'clock", "6"))
		return c.Picture
	}
	c.bold(Point{dialX, 304}, Middle, 22, ink, c.say("%s o'clock", "12"))
	c.extent(Point{clampX + 8, 190}, Point{dialX - 10, 190}, 90)
	return c.Picture
}
