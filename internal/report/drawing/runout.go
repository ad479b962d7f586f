package drawing

// RunoutPart is the part whose own runout is read.
type RunoutPart int

// The parts. A spacer is read at its free end, once it is bolted to one hub.
const (
	StationaryHub RunoutPart = iota
	MovableHub
	SpacerOnStationary
	SpacerOnMovable
)

// Runout shows which part a runout step means, and where its dials touch.
type Runout struct {
	Part RunoutPart
	// Rim and Face choose the dials to draw. With neither, both are drawn.
	Rim, Face bool
}

const (
	runoutAxis   = 176.0
	runoutRoom   = 106.0 // M stands this far back, to make room for the dials.
	spacerLength = 46.0
)

// Draw shows both machines with the part in yellow, and dials on a stand.
func (r Runout) Draw(locale Locale) Picture {
	c := newCanvas(locale, 660, 300)
	c.Title = r.name(c)
	c.bold(Point{12, 30}, Start, 26, ink, c.Title)
	c.hatch(12, runoutAxis+footDrop, 650, runoutAxis+footDrop+10, ground, darkSteel)
	body{canvas: c, y: runoutAxis}.pump(false)
	body{canvas: c, y: runoutAxis, shift: runoutRoom}.motor(false)

	// The part is drawn from its hub's face, and outward is towards the gap.
	faceX, outward := couplingX-5, 1.0
	if r.Part == MovableHub || r.Part == SpacerOnMovable {
		faceX, outward = couplingX+5+runoutRoom, -1
	}
	piece := func(from, to, radius float64) {
		left, right := faceX+outward*from, faceX+outward*to
		outline := box(min(left, right), runoutAxis-radius, max(left, right), runoutAxis+radius, 2)
		c.add(Polygon{outline, yellow, pen(ink, 3)})
	}
	if r.Part == SpacerOnStationary || r.Part == SpacerOnMovable {
		piece(0, spacerLength, 16)
		piece(0, 9, 30)
		piece(spacerLength-12, spacerLength, 34)
		faceX += outward * spacerLength
	} else {
		piece(-28, -12, 19)
		piece(-13, 0, 34)
	}
	r.dials(c, faceX, outward)
	c.label(Point{330, 288}, Middle, c.say("The dial stands still. Turn the yellow part through a full turn."))
	return c.Picture
}

func (r Runout) name(c *canvas) string {
	switch r.Part {
	case StationaryHub:
		return c.say("The hub on S")
	case MovableHub:
		return c.say("The hub on M")
	}
	return c.say("The spacer's free end")
}

func (r Runout) dials(c *canvas, faceX, outward float64) {
	const floor = runoutAxis + footDrop
	rim := Point{faceX - outward*6, runoutAxis - 78}
	face := Point{faceX + outward*36, runoutAxis - 25}
	post := face.X + outward*8
	hasRim, hasFace := r.Rim || !r.Face, r.Face || !r.Rim
	c.line(pen(muted, 5), Point{post, floor - 10}, Point{post, face.Y})
	c.add(Polygon{box(post-14, floor-20, post+14, floor, 2), muted, pen(ink, 2)})
	if hasRim {
		c.line(pen(muted, 5), Point{post, face.Y}, Point{post, rim.Y}, rim)
		c.indicator(rim, Point{rim.X, runoutAxis - 34}, 20, 40)
		c.bold(rim.plus(0, -28), Middle, 22, blue, c.say("rim"))
	}
	if hasFace {
		c.indicator(face, Point{faceX, face.Y}, 18, 40)
		side := map[float64]Align{1: Start, -1: End}[outward]
		c.bold(Point{post + outward*8, face.Y - 30}, side, 22, blue, c.say("face"))
	}
}
