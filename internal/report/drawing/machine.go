package drawing

// These are places along the shafts, in pictures that show S on the left and M on the right.
const (
	pumpRearX  = 78.0
	pumpFrontX = 160.0
	couplingX  = 240.0
	frontFootX = 346.0
	rearFootX  = 486.0
	motorEndX  = 548.0
	footDrop   = 72.0 // A machine's soles are this far below its shaft.
)

// body draws a machine whose shaft passes the coupling at height y and rises
// by slope. Its parts are given with y measured from the shaft.
type body struct {
	*canvas
	y, slope float64
	shift    float64 // A shift along the shaft opens the coupling's gap.
}

// at turns a point about the coupling. Slopes are small enough to do without sines.
func (b body) at(p Point) Point {
	return Point{p.X + b.shift + b.slope*p.Y, b.y + p.Y - b.slope*(p.X-couplingX)}
}

func (b body) part(fill Colour, outline ...Point) {
	placed := make([]Point, len(outline))
	for i, point := range outline {
		placed[i] = b.at(point)
	}
	b.add(Polygon{placed, fill, pen(ink, 2)})
}

// round is a part that is the same above and below the shaft.
func (b body) round(fill Colour, left, right, radius, corner float64) {
	b.part(fill, box(left, -radius, right, radius, corner)...)
}

func (b body) feet(fill Colour, fromAbove bool, places ...float64) {
	for _, x := range places {
		if fromAbove {
			b.feetFromAbove(fill, x)
		} else {
			b.foot(fill, x)
		}
	}
}

func (b body) foot(fill Colour, x float64) {
	b.part(fill, Point{x - 13, 20}, Point{x + 13, 20}, Point{x + 17, footDrop - 9}, Point{x + 24, footDrop - 9},
		Point{x + 24, footDrop}, Point{x - 24, footDrop}, Point{x - 24, footDrop - 9}, Point{x - 17, footDrop - 9})
}

// feetFromAbove draws a pair of feet with their bolts.
func (b body) feetFromAbove(fill Colour, x float64) {
	b.round(fill, x-19, x+19, footDrop, 4)
	for _, y := range []float64{-footDrop + 11, footDrop - 11} {
		b.add(Circle{b.at(Point{x, y}), 4.5, ink, Pen{}})
	}
}

func (b body) name(x float64, letter string) {
	b.add(Circle{b.at(Point{x, 0}), 20, paper, pen(ink, 2)})
	b.centred(b.at(Point{x, 0}), 26, ink, letter)
}

// pump is an end-suction pump: inlet, volute, bearing housing and hub.
func (b body) pump(fromAbove bool) {
	b.feet(darkSteel, fromAbove, pumpRearX, pumpFrontX)
	if !fromAbove {
		b.part(steel, box(64, -76, 92, -40, 0)...)
		b.part(darkSteel, box(53, -85, 103, -76, 2)...)
	}
	b.round(paper, 180, 220, 7, 0)
	b.round(darkSteel, 208, 224, 17, 0)
	b.round(darkSteel, 224, couplingX-5, 30, 2)
	b.part(steel, Point{104, -38}, Point{136, -24}, Point{186, -24}, Point{186, 24}, Point{136, 24}, Point{104, 38})
	b.round(darkSteel, 184, 192, 19, 2)
	b.round(steel, 20, 56, 21, 0)
	b.round(darkSteel, 12, 21, 33, 2)
	b.round(steel, 46, 110, 54, 24)
	b.name(pumpRearX, "S")
}

// motor is a finned motor with its terminal box and fan cowl.
func (b body) motor(fromAbove bool) {
	b.feet(blue, fromAbove, frontFootX, rearFootX)
	if !fromAbove {
		b.part(enamel, box(388, -66, 444, -40, 4)...)
	}
	b.round(paper, 260, 304, 7, 0)
	b.round(blue, 256, 272, 17, 0)
	b.round(blue, couplingX+5, 256, 30, 2)
	b.round(enamel, 298, 340, 40, 14)
	b.round(enamel, 490, motorEndX, 47, 16)
	b.round(blueTint, 318, 510, 50, 6)
	for y := -36.0; y <= 36; y += 12 {
		b.line(pen(blue, 1.5), b.at(Point{330, y}), b.at(Point{498, y}))
	}
	b.name(416, "M")
}
