package drawing

import (
	"math"
	"slices"
	"strconv"
)

// BoltState is how far one bolt has come in the present pass.
type BoltState string

// The states of a bolt. The empty BoltState is waiting its turn.
const (
	BoltDone  BoltState = "done"
	BoltUnder BoltState = "under"
	BoltOver  BoltState = "over"
)

// Bolts is a bolt circle, numbered clockwise from 1 at the top.
type Bolts struct {
	States []BoltState // There is one state for each bolt, starting with bolt 1.
	Next   int         // Next is the bolt to tighten now, or 0 for none.
}

// Draw shows the flange with the next bolt lit, and a key to the states in use.
func (b Bolts) Draw(locale Locale) Picture {
	const circle = 186.0
	c := newCanvas(locale, 480, 510)
	centre := Point{240, 236}
	count := len(b.States)
	size := min(36, circle*math.Sin(math.Pi/float64(max(count, 2)))-1)
	c.add(Circle{centre, 230, ground, pen(darkSteel, 3)})
	c.add(Circle{centre, circle, 0, dashed(darkSteel, 1.5)})
	c.add(Circle{centre, 92, paper, pen(darkSteel, 3)})

	done := 0
	for i, state := range b.States {
		degrees := 360 * float64(i) / float64(count)
		fill, outline, number := state.colours()
		c.add(Polygon{hexagon(centre.toward(degrees, circle), size), fill, pen(outline, 2.5)})
		c.centred(centre.toward(degrees, circle), size*0.5+9, number, strconv.Itoa(i+1))
		state.sign(c, centre.toward(degrees, circle-size-16), min(13, size*0.7))
		c.Spots = append(c.Spots, Spot{strconv.Itoa(i + 1), centre.toward(degrees, circle)})
		if state == BoltDone {
			done++
		}
	}
	progress := c.say("%d of %d done", done, count)
	if b.Next < 1 || b.Next > count {
		c.Title = progress
		c.centred(centre.plus(0, -10), 50, ink, strconv.Itoa(done)+"/"+strconv.Itoa(count))
		c.label(centre.plus(0, 42), Middle, c.say("done"))
	} else {
		degrees := 360 * float64(b.Next-1) / float64(count)
		number := strconv.Itoa(b.Next)
		c.Title = c.say("Next: bolt %d. %s", b.Next, progress)
		c.add(Circle{centre.toward(degrees, circle), size + 5, yellow, pen(ink, 5)})
		c.centred(centre.toward(degrees, circle), size*0.6+14, ink, number)
		c.arrowhead(centre.toward(degrees, 122), degrees, 34, ink)
		c.label(centre.plus(0, -46), Middle, c.say("Next bolt"))
		c.centred(centre.plus(0, 10), 92, ink, number)
	}
	b.key(c)
	return c.Picture
}

func hexagon(centre Point, radius float64) []Point {
	corners := make([]Point, 6)
	for i := range corners {
		corners[i] = centre.toward(30+60*float64(i), radius)
	}
	return corners
}

func (s BoltState) colours() (fill, outline, number Colour) {
	switch s {
	case BoltDone:
		return green, green, paper
	case BoltUnder:
		return amberTint, amber, ink
	case BoltOver:
		return red, red, paper
	default:
		return paper, muted, ink
	}
}

func (s BoltState) sign(c *canvas, at Point, r float64) {
	switch s {
	case BoltDone:
		c.tick(at, 1.5*r, green)
	case BoltUnder:
		c.add(Polygon{[]Point{at.toward(180, r), at.toward(300, r), at.toward(60, r)}, amberTint, pen(amber, 3)})
	case BoltOver:
		c.add(Polygon{[]Point{at.toward(0, r), at.toward(120, r), at.toward(240, r)}, red, pen(red, 3)})
	}
}

func (b Bolts) key(c *canvas) {
	x := 24.0
	for _, entry := range []struct {
		state BoltState
		words string
	}{
		{BoltDone, c.say("done")},
		{BoltUnder, c.say("under torque")},
		{BoltOver, c.say("over torque")},
	} {
		if slices.Contains(b.States, entry.state) {
			entry.state.sign(c, Point{x, 490}, 11)
			c.label(Point{x + 18, 496}, Start, entry.words)
			x += 46 + textWidth(entry.words, smallPrint)
		}
	}
}
