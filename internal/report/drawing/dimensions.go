package drawing

import (
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Dimensions shows what to measure with the tape. A length of zero is not yet known.
type Dimensions struct {
	Reverse     bool         // Reverse is true for reverse dials or a laser, and false for rim and face.
	Diameter    units.Length // With rim and face, this is the circle that the face dial sweeps.
	Span        units.Length // With Reverse, this is the distance between the two dial planes.
	Front, Rear units.Length // These run from the dial plane on M's hub to M's feet.
}

// Dimension is one length to be measured. Its Name is also that of its [Spot].
type Dimension struct {
	Name   string // The name is diameter, span, front or rear.
	Letter string
	Label  lang.Text
	Value  units.Length
}

// Fields lists the lengths in the order of their letters.
func (d Dimensions) Fields() []Dimension {
	first := Dimension{"diameter", "A", lang.T("Diameter that the face dial sweeps"), d.Diameter}
	if d.Reverse {
		first = Dimension{"span", "A", lang.T("Between the two dials or sensors"), d.Span}
	}
	return []Dimension{first,
		{"front", "B", lang.T("Dial on M's hub to the front feet"), d.Front},
		{"rear", "C", lang.T("Dial on M's hub to the rear feet"), d.Rear},
	}
}

const (
	dimensionAxis = 170.0
	// dialRoom moves M away from S, to make room for the dials.
	dialRoom = 68.0
	sHubX    = couplingX - 10.5
	mHubX    = couplingX + 10.5 + dialRoom
)

// Draw shows the machines with their dials, and a lettered arrow for each length.
func (d Dimensions) Draw(locale Locale) Picture {
	c := newCanvas(locale, 660, 414)
	c.Title = c.say("Dimensions of the machine")
	fields := d.Fields()
	c.hatch(12, dimensionAxis+footDrop, 640, dimensionAxis+footDrop+10, ground, darkSteel)
	body{canvas: c, y: dimensionAxis}.pump(false)
	body{canvas: c, y: dimensionAxis, shift: dialRoom}.motor(false)
	if d.Reverse {
		reverseDials(c, fields[0])
	} else {
		rimAndFaceDials(c, fields[0])
	}

	c.line(dashed(blue, 1.5), Point{mHubX, dimensionAxis + 34}, Point{mHubX, 390})
	captions := []string{c.say("to front feet"), c.say("to rear feet")}
	for i, footX := range []float64{frontFootX + dialRoom, rearFootX + dialRoom} {
		y := 298 + 78*float64(i)
		c.line(dashed(blue, 1.5), Point{footX, dimensionAxis + footDrop}, Point{footX, y + 14})
		c.extent(Point{mHubX, y}, Point{footX, y}, 90)
		fields[i+1].tag(c, Point{mHubX - 72, y})
		c.label(Point{mHubX - 176, y + 6}, End, captions[i])
	}
	return c.Picture
}

// extent is a double-headed arrow that runs along degrees.
func (c *canvas) extent(from, to Point, degrees float64) {
	c.line(pen(blue, 3), from.toward(degrees, 8), to.toward(degrees+180, 8))
	c.arrowhead(from, degrees+180, 15, blue)
	c.arrowhead(to, degrees, 15, blue)
}

// tag is a length's letter and value, with room for a page to lay a field over the value.
func (d Dimension) tag(c *canvas, at Point) {
	c.add(Circle{at.plus(-78, 0), 17, blue, Pen{}})
	c.add(Polygon{box(at.X-54, at.Y-18, at.X+54, at.Y+18, 6), paper, pen(blue, 1.5)})
	c.centred(at.plus(-78, 0), 22, paper, d.Letter)
	value := "?"
	if d.Value != 0 {
		value = c.Distance(d.Value)
	}
	c.centred(at, fitted(value, 22, 104), ink, value)
	c.Spots = append(c.Spots, Spot{d.Name, at})
}

// dial stands at a point, with its plunger reaching to tip.
func (c *canvas) dial(at, tip Point) {
	c.line(pen(ink, 3), at, tip)
	c.add(Circle{at, 14, yellow, pen(ink, 2.5)})
	c.line(pen(ink, 2), at, at.toward(40, 9))
}

func rimAndFaceDials(c *canvas, diameter Dimension) {
	const (
		top        = dimensionAxis - 66
		faceRadius = 25
		faceX      = mHubX - 5.5
		arrowX     = mHubX - 62
	)
	c.line(pen(muted, 5), Point{sHubX, dimensionAxis - 31}, Point{sHubX, top}, Point{mHubX, top})
	c.line(pen(muted, 5), Point{faceX - 28, top}, Point{faceX - 28, dimensionAxis - faceRadius})
	for _, y := range []float64{dimensionAxis - faceRadius, dimensionAxis + faceRadius} {
		c.line(pen(blue, 1.5), Point{arrowX - 8, y}, Point{faceX, y})
	}
	c.dial(Point{mHubX, top}, Point{mHubX, dimensionAxis - 30})
	c.dial(Point{faceX - 28, dimensionAxis - faceRadius}, Point{faceX, dimensionAxis - faceRadius})
	c.extent(Point{arrowX, dimensionAxis - faceRadius}, Point{arrowX, dimensionAxis + faceRadius}, 180)
	c.line(dashed(blue, 1.5), Point{arrowX, dimensionAxis - faceRadius}, Point{arrowX, 62})
	diameter.tag(c, Point{arrowX, 42})
	c.label(Point{arrowX + 68, 48}, Start, c.say("diameter swept on the face"))
}

func reverseDials(c *canvas, span Dimension) {
	const high, low = dimensionAxis - 76, dimensionAxis - 54
	c.line(pen(muted, 5), Point{sHubX - 20, dimensionAxis - 18}, Point{sHubX - 20, high}, Point{mHubX, high})
	c.line(pen(darkSteel, 5), Point{mHubX + 17, dimensionAxis - 18}, Point{mHubX + 17, low}, Point{sHubX, low})
	for _, x := range []float64{sHubX, mHubX} {
		c.line(dashed(blue, 1.5), Point{x, 28}, Point{x, low})
	}
	c.dial(Point{mHubX, high}, Point{mHubX, dimensionAxis - 30})
	c.dial(Point{sHubX, low}, Point{sHubX, dimensionAxis - 30})
	c.extent(Point{sHubX, 42}, Point{mHubX, 42}, 90)
	span.tag(c, Point{sHubX - 72, 42})
	c.label(Point{mHubX + 14, 48}, Start, c.say("between dials or sensors"))
}
