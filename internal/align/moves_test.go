package align

import (
	"math"
	"slices"
	"strings"
	"testing"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// machine has its feet at round positions: S's at −1000 and −400, M's at 200 and 1000.
func machine() Setup {
	return Setup{Method: Reverse, Span: 100 * mm, Diameter: 200 * mm, Front: 200 * mm, Rear: 1000 * mm, StationaryFront: 400 * mm, StationaryRear: 1000 * mm}
}

func wantMoves(t *testing.T, what string, moves []Move, vertical, horizontal []units.Length) {
	t.Helper()
	var up, right []units.Length
	for _, move := range moves {
		up, right = append(up, move.Vertical/um), append(right, move.Horizontal/um)
	}
	if !slices.Equal(up, vertical) || !slices.Equal(right, horizontal) {
		t.Errorf("%s: moves of %d and %d µm, want %d and %d", what, up, right, vertical, horizontal)
	}
}

type microns = []units.Length

func TestFixedFeet(t *testing.T) {
	// M is parallel to S, 1 mm high and 1 mm left. On graph paper, the common
	// axis is the line through the two fixed feet.
	now := Solution{Alignment: Alignment{Line{Offset: mm}, Line{Offset: -mm}}}
	for fixed, want := range map[string]microns{
		"stationary":             {-1000, -1000},
		"movable":                {0, 0, 1000, 1000},
		"rear,stationary-rear":   {-400, 0, 300, 0},
		"stationary-front front": {0, 1333, 0, -1000},
	} {
		setup := machine()
		setup.FixedVertical = must(ParseFixed(fixed))
		wantMoves(t, fixed, must(setup.Moves(now)), want, microns{1000, 1000, 0, 0}[:len(want)])
	}
	for _, fixed := range []string{"rear", "rear,rear", "front,back", "movable,stationary"} {
		_, err := ParseFixed(fixed)
		refused(t, err)
	}
	_, err := Setup{Front: inch, Rear: 2 * inch, FixedHorizontal: []Foot{MovableRear, StationaryRear}}.Moves(now)
	refused(t, err, "stationary-front", "stationary-rear")
}

func TestThermalTargets(t *testing.T) {
	near(t, "the published growth", must(ParseGrowth("26in:250F:5.9e-6", "")), 38*mil, mil/2)
	near(t, "the same in metric", must(ParseGrowth("660.4mm:138.9℃:cast-iron", "")), 38*mil, mil/2)
	for _, text := range []string{"400:45:steel", "400:45C", "400:45C:wood", "400:45C:11.5"} {
		_, err := ParseGrowth(text, "")
		refused(t, err, "400mm:45C:steel")
	}

	// S will rise 0.5 mm all along, so M must end up as high, with its own growth.
	setup := machine()
	setup.Target.Growth = map[Foot]units.Length{StationaryFront: 500 * um, StationaryRear: 500 * um, MovableFront: 100 * um, MovableRear: 300 * um}
	wantMoves(t, "growth", must(setup.Moves(Solution{})), microns{400, 200}, microns{0, 0})
	near(t, "running at the front feet", must(setup.Running(Solution{})).OffsetAt(setup.Front).Vertical, -400*um, 0)

	// S's coupling end rises 0.6 mm more, over 600 mm: 1 mrad, carried on to M's feet.
	setup.Target.Growth = map[Foot]units.Length{StationaryFront: 600 * um, StationaryRear: 0}
	wantMoves(t, "tilting", must(setup.Moves(Solution{})), microns{1200, 2000}, microns{0, 0})

	setup.Target.Cold = Alignment{Vertical: Line{-100 * um, 1}}
	_, err := setup.Moves(Solution{})
	refused(t, err, "twice")
	setup.Target.Growth = nil
	wantMoves(t, "given at the centre", must(setup.Moves(Solution{})), microns{150, 950}, microns{0, 0})

	setup.Target = Target{Growth: map[Foot]units.Length{MovableFront: mm}}
	_, err = setup.Moves(Solution{})
	refused(t, err, "both")
}

func TestIntendedOffsetIsNotThermal(t *testing.T) {
	setup := machine()
	setup.Target.Intended.Horizontal.Offset = 40 * mm
	now := Solution{Alignment: Alignment{Horizontal: Line{Offset: 39 * mm}}}
	wantMoves(t, "Schmidt", must(setup.Moves(now)), microns{0, 0}, microns{1000, 1000})
	if running := must(setup.Running(now)); setup.Target.Thermal() || running.Alignment != now.Alignment {
		t.Errorf("running state %+v", running)
	}
}

func TestFlexAngles(t *testing.T) {
	setup := Setup{Centre: new(100 * mm), FlexSpan: 200 * mm}
	for name, c := range map[string]struct {
		shaft    Line
		atS, atM units.Length
	}{
		"parallel":              {Line{Offset: 200 * um}, 100 * um, -100 * um},
		"hinged in M's plane":   {Line{Angle: 1}, 0, 100 * um},
		"pointing at S's plane": {Line{200 * um, 1}, 100 * um, 0},
	} {
		atS, atM, err := setup.FlexAngles(Solution{Alignment: Alignment{Horizontal: c.shaft}}, 100*mm)
		if err != nil || atS.Horizontal != c.atS || atM.Horizontal != c.atM || atM.Size.Value != c.atM.Abs() {
			t.Errorf("%s: %+v and %+v, %v", name, atS, atM, err)
		}
	}
}

func TestARimDialWithoutDistancesIsInAFlexPlane(t *testing.T) {
	// The shafts' axes cross at the dial, so that flex plane takes the whole angle.
	for _, onMovable := range []bool{false, true} {
		atS, atM, err := Setup{FlexSpan: 200 * mm, BracketOnMovable: onMovable}.FlexAngles(Solution{Alignment: Alignment{Vertical: Line{Angle: 1}}}, 100*mm)
		if err != nil || atS.Vertical+atM.Vertical != 100*um || onMovable && atM.Vertical != 0 || !onMovable && atS.Vertical != 0 {
			t.Errorf("bracket on M %v: %+v and %+v, %v", onMovable, atS, atM, err)
		}
	}
}

// Ludeca: three shims of the inch kit make every value up to 150 mils.
func TestPublishedShimKit(t *testing.T) {
	for want := mil; want <= 150*mil; want += mil {
		stack := KitFor(units.Mils).Stack(want)
		var sum units.Length
		for _, shim := range stack.Shims {
			sum += shim
		}
		if sum != want || stack.Total != want || len(stack.Shims) > 3 || stack.Short {
			t.Errorf("%v: %+v", want, stack)
		}
	}
}

func TestShimAdvice(t *testing.T) {
	for _, c := range []struct{ kit, move, want string }{
		{"metric", "0.35", "add 0.35 mm: 0.25 + 0.10"},
		{"metric", "-0.79", "remove 0.79 mm: 0.70 + 0.10"},
		{"metric", "0.02", "no shims to change"},
		{"metric", "15", "add 15.00 mm: use a machined plate, as 4 shims cannot make it"},
		{"0.4, 0.3, 0.1", "0.6", "add 0.60 mm: 0.30 + 0.30"}, // thickest first would take three
		{"0,025 0,5", "0.525", "add 0.53 mm: 0.50 + 0.025"},
		{"2 mil; 5 mil", "0.127", "add 0.13 mm: 0.127"},
	} {
		if got := must(ParseKit(c.kit, "")).Advice(must(units.ParseLength(c.move, "")), ""); got.EN != c.want || strings.Contains(got.In(lang.Japanese), "%!") {
			t.Errorf("%s from %s: %+v, want %q", c.move, c.kit, got, c.want)
		}
	}
	for _, kit := range []string{"", "0,05,0,1", "1,2,5mil", "brass", "-0.1", strings.Repeat("1 ", 25)} {
		_, err := ParseKit(kit, "")
		refused(t, err)
	}
}

// Machinery's Handbook: a 1/2-13 thread moves 0.0769 in a turn, 0.0128 a flat.
func TestPublishedJackBolt(t *testing.T) {
	setup := Setup{JackPitch: must(ParsePitch("1/2-13", ""))}
	for move, want := range map[units.Length]string{
		769 * mil / 10:  "move right 76.9 mil: 1 turn and 0.0 flats",
		-128 * mil / 10: "move left 12.8 mil: 1.0 flats",
		um:              "no move",
	} {
		if got := setup.SideAdvice(move, units.Mils).EN; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	for text, want := range map[string]units.Length{"M12": 1750 * um, "Ｍ16×1.5": 1500 * um, "10 TPI": inch / 10, "1-1/4-8 UN": inch / 8, "2mm": 2 * mm} {
		near(t, text, must(ParsePitch(text, units.Mils)), want, 0)
	}
	for _, text := range []string{"13", "M13", "1/2", "0tpi", ""} {
		_, err := ParsePitch(text, "")
		refused(t, err, "M16")
	}
}

// Plant Engineering Handbook, vertical motor. The book scales each reading by
// itself, but a flange is flat. By Fourier sums, the plane through the readings
// swings 27.31 mils across 3–9 and −1.21 across 12–6, and 9/4 of that at the bolts.
func TestPublishedVerticalFlange(t *testing.T) {
	setup := Setup{Diameter: 8 * inch, Flange: Flange{Circle: 18 * inch, Bolts: 8}}
	solution := must(SolveAngle(setup, Readings{Face: dial("0:16 45:23 90:32 135:24 180:17 225:8 270:0 315:7", units.Mils)}))
	shims := must(setup.FlangeShims(solution))
	near(t, "thickest less thinnest", shims[2].Shim-shims[6].Shim, 2731*mil/100*9/4, mil/50)
	near(t, "12 less 6", shims[0].Shim-shims[4].Shim, -121*mil/100*9/4, mil/50)
	var shared units.Length
	book := []units.Length{36, 52, 72, 54, 38, 18, 0, 16}
	for i, shim := range shims {
		shared += (shim.Shim - book[i]*mil) / 8
	}
	for i, shim := range shims {
		near(t, "departure from the book, at the dial's radius", (shim.Shim-shared-book[i]*mil)*4/9, 0, 5*mil/2)
	}
	if shims[6].Shim != 0 || solution.Doubts != nil {
		t.Errorf("%+v with doubts %v", shims, solution.Doubts)
	}
}

func TestFlangeSlidesAfterTiltingAboutItsFace(t *testing.T) {
	setup := Setup{Front: 300 * mm, Flange: Flange{Circle: 400 * mm, Bolts: 4, FirstBolt: 90}}
	now := Solution{Alignment: Alignment{Line{100 * um, 1}, Line{Offset: -50 * um}}}
	want := []BoltShim{{1, 90, 200 * um}, {2, 180, 0}, {3, 270, 200 * um}, {4, 0, 400 * um}}
	if got := must(setup.FlangeShims(now)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	along12, along3 := setup.SlideAdvice(must(setup.FlangeSlide(now)), "")
	if along12.EN != "move towards 6 o'clock 0.40 mm" || along3.EN != "move towards 3 o'clock 0.05 mm" {
		t.Errorf("got %q and %q", along12, along3)
	}
}

func TestSoftFoot(t *testing.T) {
	for _, c := range []struct {
		lifts [4]units.Length
		worst int
		want  string
	}{
		{[4]units.Length{50 * um, 0, -50 * um, 0}, -1, ""},
		{[4]units.Length{0, 0, -51 * um, 0}, 2, "Shim the rear left"},
		{[4]units.Length{0, 120 * um, 110 * um, 0}, 1, "only the front right"},
		{[4]units.Length{110 * um, 120 * um, 0, 0}, 1, "pipe strain"},
	} {
		if got := CheckSoftFoot(c.lifts, 50*um); got.Worst != c.worst || !strings.Contains(got.Advice.EN, c.want) || got.Advice.IsZero() != (c.want == "") {
			t.Errorf("%v: %+v", c.lifts, got)
		}
	}
}

// The rear feet go 0.8 mm up or right. M pivots on its front feet, so its axis
// moves −0.2 mm in its own dial plane and −0.3 mm in S's, and tilts by 1 mrad.
func TestLiveMove(t *testing.T) {
	type change = map[Role]units.Length
	opposed, rimFace := machine(), machine()
	opposed.Opposed, rimFace.Method = true, RimFace
	none, done := microns{0, 0}, microns{0, -800}
	for name, c := range map[string]struct {
		Setup
		Rest
		vertical, horizontal microns
	}{
		"at 12":    {machine(), Rest{0, "", change{Movable: -200 * um, Stationary: 300 * um}}, done, none},
		"at 9":     {machine(), Rest{270, "", change{Movable: 200 * um, Stationary: -300 * um}}, none, done},
		"at 2":     {machine(), Rest{60, Vertical, change{Movable: -100 * um, Stationary: 150 * um}}, done, none},
		"opposed":  {opposed, Rest{90, "", change{Movable: -200 * um, Stationary: -300 * um}}, none, done},
		"rim-face": {rimFace, Rest{180, "", change{Rim: 200 * um, Face: -100 * um}}, done, none},
		"floating": {rimFace, Rest{0, "", change{Rim: -200 * um, Face: 600 * um, SecondFace: 400 * um}}, done, none},
	} {
		moves := must(c.Live(Solution{}, c.Rest))
		for i := range moves { // to the micrometre
			moves[i].Vertical = units.Length(math.Round(moves[i].Vertical.In(units.Micrometres))) * um
		}
		wantMoves(t, name, moves, c.vertical, c.horizontal)
	}
	both := change{Movable: 0, Stationary: 0}
	for want, rest := range map[string]Rest{"45°": {45, "", both}, "90°": {90, Vertical, both}, "stationary dial": {0, "", change{Movable: 0}}} {
		_, err := machine().Live(Solution{}, rest)
		refused(t, err, want)
	}
}

func TestParseAngle(t *testing.T) {
	for _, text := range []string{"0.5mrad", "0.05mm/100mm", "0,05 / 100", "0.05/100mm", "0.5 mm/m", "0.5mil/in", `5 mils/10"`, "０．５ｍｒａｄ", "0.028648°"} {
		near(t, text, must(ParseAngle(text)).Over(100*mm), 50*um, 1)
	}
	for _, text := range []string{"0.5", "5mil/10", "5/10in", "1/0", "0.5mm", "", "45deg"} {
		_, err := ParseAngle(text)
		refused(t, err)
	}
}
