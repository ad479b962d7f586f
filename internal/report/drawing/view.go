package drawing

import (
	"fmt"
	"math"

	"aligntool/internal/units"
)

// Plane is the side from which the machines are seen.
type Plane int

// The two planes of an alignment.
const (
	Side Plane = iota // The vertical plane is corrected with shims.
	Top               // The horizontal plane is corrected with jack screws.
)

// View shows how M stands against S in one plane, much exaggerated.
type View struct {
	Plane     Plane
	Offset    units.Length // The offset at the coupling is positive where M is high or right.
	AngleMrad float64      // The angle is positive where M's rear is higher or further right.
	Moves     *Moves       // Moves is nil for a record of as-found or as-left.
	Verdict   Verdict
	// Intended is the offset at which the coupling is meant to run in this plane, as a Schmidt coupling is.
	// The shafts are then drawn apart, and Offset counts from there.
	Intended units.Length
}

// Moves is what to do at each pair of feet; positive is up or right.
type Moves struct {
	Front, Rear                     units.Length
	StationaryFront, StationaryRear units.Length // These are zero unless some of M's feet cannot move.
}

func (m Moves) includeS() bool { return m.StationaryFront != 0 || m.StationaryRear != 0 }

const (
	viewAxis = 150.0
	// greatestShift is how far from S's centre line M's is ever drawn.
	greatestShift = 36.0
	// halfShiftMM is the misalignment that is drawn half as far as that.
	halfShiftMM = 0.15
	// linkRoom moves each machine back, to make room for an offset coupling's links.
	linkRoom = 10.0
)

// pose is M's drawn height at the coupling, and its slope. The drawing's proportions
// are not the machine's, so the line is put through the two places between which it
// crosses S's: coupling and feet then all lie on their true sides.
func (v View) pose() (height, slope float64) {
	offset := v.Offset.MM()
	a, b := Point{couplingX, offset}, Point{rearFootX, offset + v.AngleMrad*0.2}
	if v.Moves != nil && !v.Moves.includeS() {
		front, rear := Point{frontFootX, -v.Moves.Front.MM()}, Point{rearFootX, -v.Moves.Rear.MM()}
		switch {
		case front.Y*rear.Y <= 0:
			a, b = front, rear
		case offset*front.Y < 0:
			b = front
		default:
			b = rear
		}
	}
	slope = (b.Y - a.Y) / (b.X - a.X)
	height = a.Y - slope*(a.X-couplingX)
	farthest := max(math.Abs(height), math.Abs(height+slope*(motorEndX-couplingX)))
	gain := greatestShift / (farthest + halfShiftMM)
	return height * gain, slope * gain
}

// Draw shows both machines with M's offset and angle and, if there are any, its moves.
func (v View) Draw(locale Locale) Picture {
	c := newCanvas(locale, 660, 424)
	c.Title = v.choose(c.say("Side view"), c.say("Top view"))
	titleX := 12.0
	if v.Verdict != "" {
		c.badge(Point{26, 22}, 14, v.Verdict)
		titleX = 48
	}
	c.bold(Point{titleX, 30}, Start, 23, ink, c.Title)

	motor := v.machines(c)
	v.compass(c)

	offset, angle := v.offset(c), v.angle(c)
	if v.Moves == nil {
		c.Height = 384
		offset.card(c, 12, 322, 274, ink, ground)
		angle.card(c, 338, 648, 274, ink, ground)
		return c.Picture
	}
	frontX, rearX := motor.at(Point{frontFootX, footDrop}).X, motor.at(Point{rearFootX, footDrop}).X
	if v.Moves.includeS() {
		v.move(c, v.Moves.StationaryRear, pumpRearX, 4, 161, c.say("S rear"))
		v.move(c, v.Moves.StationaryFront, pumpFrontX+16, 167, 324, c.say("S front"))
		v.move(c, v.Moves.Front, frontX+16, 336, 493, c.say("M front"))
		v.move(c, v.Moves.Rear, rearX+16, 499, 656, c.say("M rear"))
		return c.Picture
	}
	offset.note(c, 292)
	angle.note(c, 370)
	v.move(c, v.Moves.Front, frontX, 226, 432, c.say("Front feet"))
	v.move(c, v.Moves.Rear, rearX, 442, 648, c.say("Rear feet"))
	return c.Picture
}

// machines draws S, M and the line on which M should stand, and returns M.
func (v View) machines(c *canvas) body {
	height, slope := v.pose()
	pump := body{canvas: c, y: viewAxis}
	motor := body{canvas: c, y: viewAxis - height, slope: slope}
	aim := viewAxis
	if v.Intended != 0 {
		// M's error is drawn half as large, so that it never brings the shafts into line.
		apart := math.Copysign(greatestShift/2, float64(v.Intended))
		aim -= apart
		pump = body{canvas: c, y: viewAxis + apart, shift: -linkRoom}
		motor = body{canvas: c, y: aim - height/2, slope: slope / 2, shift: linkRoom}
	}
	if v.Plane == Side {
		c.hatch(40+pump.shift, pump.y+footDrop, 200+pump.shift, pump.y+footDrop+12, ground, darkSteel)
	}
	c.line(dashed(muted, 1.5), Point{4, pump.y}, Point{couplingX, pump.y})
	c.line(dashed(muted, 1.5), Point{couplingX, aim}, Point{584 + motor.shift, aim})
	pump.pump(v.Plane == Top)
	motor.motor(v.Plane == Top)
	c.line(dashed(ink, 1.5), Point{112 + pump.shift, pump.y}, Point{couplingX, pump.y})
	c.line(dashed(ink, 1.5), Point{couplingX, aim}, Point{390 + motor.shift, aim})
	c.line(dashed(ink, 1.5), Point{442 + motor.shift, aim}, Point{motorEndX + motor.shift, aim})
	c.line(pen(blue, 3), motor.at(Point{motorEndX, 0}), motor.at(Point{578, 0}))
	if v.Intended != 0 {
		v.links(c, pump.at(Point{couplingX - 5, 0}), motor.at(Point{couplingX + 5, 0}))
	}
	return motor
}

// links joins two offset hubs through a middle disc, and says how far apart they are meant to be.
func (v View) links(c *canvas, from, to Point) {
	middle := (from.Y + to.Y) / 2
	for _, y := range []float64{-20, 20} {
		c.line(pen(ink, 5), from.plus(0, y), to.plus(0, y))
	}
	c.add(Polygon{box(couplingX-4, middle-30, couplingX+4, middle+30, 2), yellow, pen(ink, 2)})
	name, size := c.say("intended offset"), c.Distance(v.Intended.Abs())
	c.label(Point{couplingX + 10, 56}, Middle, name)
	c.bold(Point{couplingX + 10, 77}, Middle, 21, ink, size)
	c.Title += ". " + name + ": " + size
}

func (v View) choose(side, top string) string {
	if v.Plane == Top {
		return top
	}
	return side
}

// compass names the directions. For someone behind M who faces S, right is up the page.
func (v View) compass(c *canvas) {
	const x = 620
	c.bold(Point{x, viewAxis - 74}, Middle, 20, ink, v.choose(c.say("Up"), c.say("Right")))
	c.bold(Point{x, viewAxis + 88}, Middle, 20, ink, v.choose(c.say("Down"), c.say("Left")))
	for _, degrees := range []float64{0, 180} {
		centre := Point{x, viewAxis}
		c.line(pen(muted, 2.5), centre.toward(degrees, 32), centre.toward(degrees, 56))
		c.arrowhead(centre.toward(degrees, 66), degrees, 16, muted)
	}
	c.eye(Point{x, viewAxis}, 270)
	if v.Plane == Top {
		c.label(Point{c.Width - 10, 28}, End, c.say("left and right as seen from M, facing S"))
	}
}

// readout is a number with its name and its meaning in words.
type readout struct{ name, number, meaning string }

func (f readout) sentence() string { return ". " + f.name + ": " + f.number + ", " + f.meaning }

func bySign(sign float64, negative, zero, positive string) string {
	return [...]string{negative, zero, positive}[int(sign)+1]
}

func (v View) offset(c *canvas) readout {
	sign := shownSign(float64(v.Offset), v.Offset.Number(c.Unit))
	if v.Intended != 0 {
		return readout{c.say("Offset"), v.Offset.Signed(c.Unit), bySign(sign,
			v.choose(c.say("below the target"), c.say("left of the target")),
			c.say("on target"),
			v.choose(c.say("above the target"), c.say("right of the target")))}
	}
	return readout{c.say("Offset"), v.Offset.Signed(c.Unit), bySign(sign,
		v.choose(c.say("M is low"), c.say("M is to the left")),
		c.say("in line"),
		v.choose(c.say("M is high"), c.say("M is to the right")))}
}

func (v View) angle(c *canvas) readout {
	number, unit := fmt.Sprintf("%.3f", math.Abs(v.AngleMrad)/10), " mm/100 mm"
	if c.DistanceUnit() == units.Inches {
		number, unit = fmt.Sprintf("%.2f", math.Abs(v.AngleMrad)), " mil/in"
	}
	sign := shownSign(v.AngleMrad, number)
	return readout{c.say("Angle"), bySign(sign, "-", "", "+") + number + unit, bySign(sign,
		v.choose(c.say("rear is lower"), c.say("rear to the left")),
		c.say("parallel"),
		v.choose(c.say("rear is higher"), c.say("rear to the right")))}
}

func (f readout) note(c *canvas, y float64) {
	c.label(Point{12, y}, Start, f.name)
	c.bold(Point{12, y + 23}, Start, fitted(f.number, 21, 206), ink, f.number)
	c.label(Point{12, y + 44}, Start, f.meaning)
	c.Title += f.sentence()
}

func (f readout) card(c *canvas, left, right, top float64, strong, tint Colour) {
	middle, room := (left+right)/2, right-left-12
	c.add(Polygon{box(left, top, right, top+104, 10), tint, pen(strong, 2)})
	c.label(Point{middle, top + 22}, Middle, f.name)
	c.quantity(Point{middle, top + 65}, 46, room, f.number)
	c.bold(Point{middle, top + 93}, Middle, fitted(f.meaning, 23, room), strong, f.meaning)
	c.Title += f.sentence()
}

// move draws an arrow under a pair of feet, and a card that says what to do there.
func (v View) move(c *canvas, move units.Length, footX, left, right float64, name string) {
	number := c.coarse(move.Abs())
	sign := shownSign(float64(move), number)
	words := readout{name, number + " " + c.Unit.String(), bySign(sign,
		v.choose(c.say("remove shims"), c.say("move left")),
		c.say("no move"),
		v.choose(c.say("add shims"), c.say("move right")))}
	at := Point{footX, 284}
	if sign == 0 {
		words.card(c, left, right, 314, muted, ground)
		c.line(pen(muted, 6), at.plus(-14, 0), at.plus(14, 0))
		return
	}
	words.card(c, left, right, 314, blue, blueTint)
	arrow := []Point{{0, -24}, {25, 2}, {10, 2}, {10, 24}, {-10, 24}, {-10, 2}, {-25, 2}}
	for i, corner := range arrow {
		arrow[i] = at.plus(corner.X, sign*corner.Y)
	}
	c.add(Polygon{arrow, yellow, pen(ink, 2.5)})
}
