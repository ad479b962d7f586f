package drawing

import (
	"math"
	"strings"
	"unicode/utf8"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// These are the stylesheet's colours, and greys for metal.
const (
	ink       Colour = 0x0c1826
	muted     Colour = 0x3d4b5c
	rule      Colour = 0xb6c0cc
	ground    Colour = 0xedf1f5
	paper     Colour = 0xffffff
	blue      Colour = 0x0a47b8
	blueTint  Colour = 0xe1ebfd
	yellow    Colour = 0xffc629
	green     Colour = 0x08622f
	greenTint Colour = 0xdcf4e3
	red       Colour = 0xad1212
	redTint   Colour = 0xfde4e2
	amber     Colour = 0x6b4300
	amberTint Colour = 0xfff1c7
	steel     Colour = 0xd3dae3
	darkSteel Colour = 0x8494a7
	enamel    Colour = 0xa9c6f7
)

// smallPrint is the size of labels: about 10 px when a picture fills a phone.
const smallPrint = 18

func pen(colour Colour, width float64) Pen { return Pen{Colour: colour, Width: width} }

func dashed(colour Colour, width float64) Pen { return Pen{Colour: colour, Width: width, Dash: 6} }

func (v Verdict) colours() (strong, tint Colour) {
	switch v {
	case Pass:
		return green, greenTint
	case Marginal:
		return amber, amberTint
	case Fail:
		return red, redTint
	default:
		return muted, ground
	}
}

func (p Point) plus(dx, dy float64) Point { return Point{p.X + dx, p.Y + dy} }

// toward is the point at a distance from p, in degrees clockwise from straight up.
func (p Point) toward(degrees, distance float64) Point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return p.plus(distance*sin, -distance*cos)
}

// canvas is a picture being drawn.
type canvas struct {
	Picture
	Locale
}

func newCanvas(locale Locale, width, height float64) *canvas {
	return &canvas{Picture{Width: width, Height: height}, locale}
}

// say returns a message in the picture's language.
func (c *canvas) say(format lang.ID, args ...any) string { return lang.F(format, args...).In(c.Lang) }

func (c *canvas) add(shapes ...Shape) { c.Shapes = append(c.Shapes, shapes...) }

func (c *canvas) line(pen Pen, points ...Point) { c.add(Line{points, pen}) }

func (c *canvas) label(at Point, align Align, words string) {
	c.add(Text{at, words, smallPrint, align, false, muted})
}

func (c *canvas) bold(at Point, align Align, size float64, colour Colour, words string) {
	c.add(Text{at, words, size, align, true, colour})
}

// centred writes words with their middle at a point.
func (c *canvas) centred(at Point, size float64, colour Colour, words string) {
	c.bold(at.plus(0, 0.36*size), Middle, size, colour, words)
}

// quantity centres a large number and its small unit on a baseline, within room.
func (c *canvas) quantity(at Point, size, room float64, words string) {
	const small = 0.55
	number, unit, _ := strings.Cut(words, " ")
	numberWidth, unitWidth := textWidth(number, 1), textWidth(" "+unit, small)
	size = min(size, room/(numberWidth+unitWidth))
	joint := at.plus(size*(numberWidth-unitWidth)/2, 0)
	c.bold(joint, End, size, ink, number)
	c.bold(joint.plus(0.18*size, 0), Start, small*size, ink, unit)
}

// textWidth estimates the width of words. It errs on the wide side, since the font is the renderer's choice.
func textWidth(words string, size float64) float64 {
	width := 0.0
	for _, r := range words {
		switch {
		case r >= utf8.RuneSelf || r == 'm' || r == 'M':
			width += size
		case strings.ContainsRune(" .,:/-il", r):
			width += 0.4 * size
		default:
			width += 0.7 * size
		}
	}
	return width
}

// fitted is size, or less if words would then be wider than room.
func fitted(words string, size, room float64) float64 {
	return min(size, room/textWidth(words, 1))
}

// box is the outline of a rectangle with rounded corners.
func box(left, top, right, bottom, radius float64) []Point {
	if radius == 0 {
		return []Point{{left, top}, {right, top}, {right, bottom}, {left, bottom}}
	}
	var outline []Point
	for i, corner := range box(left+radius, top+radius, right-radius, bottom-radius, 0) {
		outline = append(outline, arc(corner, radius, float64(90*i-90), float64(90*i))...)
	}
	return outline
}

// arc runs between two angles, in degrees clockwise from straight up.
func arc(centre Point, radius, from, to float64) []Point {
	steps := 2 + int(math.Abs(to-from)*math.Sqrt(radius)/90)
	points := make([]Point, steps+1)
	for i := range points {
		points[i] = centre.toward(from+(to-from)*float64(i)/float64(steps), radius)
	}
	return points
}

// arrowhead has its tip at a point and faces degrees clockwise from straight up.
func (c *canvas) arrowhead(tip Point, degrees, size float64, colour Colour) {
	c.add(Polygon{[]Point{tip, tip.toward(degrees+155, size), tip.toward(degrees-155, size)}, colour, Pen{}})
}

// hatch shades a rectangle with slanting lines, which survive a grey printer.
func (c *canvas) hatch(left, top, right, bottom float64, fill, stripe Colour) {
	c.add(Polygon{box(left, top, right, bottom, 0), fill, Pen{}})
	height := bottom - top
	for x := left - height + 6; x < right; x += 12 {
		from, to := max(x, left), min(x+height, right)
		c.line(pen(stripe, 1), Point{from, bottom - (from - x)}, Point{to, bottom - (to - x)})
	}
}

func (c *canvas) tick(at Point, r float64, colour Colour) {
	c.line(pen(colour, 0.26*r), at.plus(-0.48*r, 0.04*r), at.plus(-0.14*r, 0.38*r), at.plus(0.48*r, -0.34*r))
}

// badge gives each verdict a shape of its own, drawn so that no font is needed.
func (c *canvas) badge(at Point, r float64, verdict Verdict) {
	switch verdict {
	case Pass:
		c.add(Circle{at, r, green, Pen{}})
		c.tick(at, r, paper)
	case Fail:
		c.add(Polygon{box(at.X-0.92*r, at.Y-0.92*r, at.X+0.92*r, at.Y+0.92*r, 0.2*r), red, Pen{}})
		c.line(pen(paper, 0.26*r), at.toward(45, 0.6*r), at.toward(225, 0.6*r))
		c.line(pen(paper, 0.26*r), at.toward(135, 0.6*r), at.toward(315, 0.6*r))
	case Marginal:
		c.add(Polygon{[]Point{at.plus(0, -r), at.plus(1.05*r, 0.85*r), at.plus(-1.05*r, 0.85*r)}, yellow, pen(ink, 1.5)})
		c.centred(at.plus(0, 0.2*r), 1.3*r, ink, "!")
	case Incomplete:
		c.add(Circle{at, r, paper, pen(muted, 2)})
		c.centred(at, 1.4*r, muted, "?")
	}
}

// eye looks along degrees clockwise from straight up.
func (c *canvas) eye(at Point, degrees float64) {
	corner := at.toward(degrees+180, 17)
	c.add(Polygon{append(arc(corner, 31, degrees-28, degrees+28), corner), paper, pen(ink, 2)})
	c.line(pen(ink, 3), corner.toward(degrees-28, 38), corner, corner.toward(degrees+28, 38))
	c.add(Circle{corner.toward(degrees, 24), 6.5, ink, Pen{}})
}

// coarse prints a length no finer than shims and jack screws can follow.
func (c *canvas) coarse(length units.Length) string {
	switch c.Unit {
	case units.Mils:
		return length.Fixed(c.Unit, 1)
	case units.MM, "":
		return length.Fixed(c.Unit, 2)
	default:
		return length.Number(c.Unit)
	}
}

// shownSign is the sign of value, or zero if it prints as zero.
func shownSign(value float64, printed string) float64 {
	if strings.Trim(printed, "+-0.") == "" {
		return 0
	}
	return math.Copysign(1, value)
}
