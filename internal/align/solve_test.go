package align

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const (
	um   = units.Micrometre
	mm   = units.Millimetre
	mil  = units.Mil
	inch = units.Inch
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func dial(text string, unit units.Unit) *Dial {
	return &Dial{Readings: must(units.ParseReadings(text, unit))}
}

func near(t *testing.T, what string, got, want, within units.Length) {
	t.Helper()
	if (got - want).Abs() > within {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func refused(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("accepted, want an error with %q", parts)
		return
	}
	text := lang.Message(err)
	for _, part := range parts {
		if !strings.Contains(text.EN, part) {
			t.Errorf("%q is missing from %q", part, text.EN)
		}
	}
	if text.In(lang.Japanese) == "" || strings.Contains(text.EN+text.In(lang.Japanese), "%!") {
		t.Errorf("badly translated: %+v", text)
	}
}

// Machinery Component Maintenance and Repair, p. 203: M is 0.012 in high in
// S's plane and 0.007 in high in its own.
func TestPublishedReverseDial(t *testing.T) {
	setup := Setup{Method: Reverse, Span: 14 * inch, Front: 12 * inch, Rear: 38 * inch}
	solution := must(Solve(setup, Readings{Stationary: dial("0 12 24 12", units.Mils), Movable: dial("0 -7 -14 -7", units.Mils)}))
	near(t, "offset in S's plane", solution.OffsetAt(-14*inch).Vertical, 12*mil, 0)
	moves := must(setup.Moves(solution))
	near(t, "front", moves[0].Vertical, -27*mil/10, mil/20)
	near(t, "rear", moves[1].Vertical, 66*mil/10, mil/20)
	near(t, "sideways", moves[1].Horizontal, 0, 0)
}

// Carrier 17/19EX manual: the gap is 0.012 in wider at the top on a 5 in diameter.
func TestPublishedFeelerGap(t *testing.T) {
	setup := Setup{Diameter: 5 * inch, Front: 10 * inch, Rear: 40 * inch}
	moves := must(setup.Moves(must(Solve(setup, Readings{Rim: dial("0 0 0 0", ""), Gap: dial("112 106 100 106", units.Mils)}))))
	near(t, "rear less front", moves[1].Vertical-moves[0].Vertical, 72*mil, 0)
}

// Fixturlaser field report: no swing on the dial, yet a bench sag of 37 mils.
func TestPublishedSag(t *testing.T) {
	for _, sag := range []units.Length{37 * mil, -37 * mil} {
		solution := must(Solve(Setup{Diameter: 5 * inch, Sag: sag}, Readings{Rim: dial("0 0 0 0", ""), Face: dial("0 0 0 0", "")}))
		near(t, "offset", solution.Vertical.Offset, -185*mil/10, 0)
	}
}

// One machine, 0.1 mm high and 0.05 mm left at the dial plane, its rear 1 mrad
// high and 2 mrad right, as every method reads it. The dial planes are 100 mm
// apart, so in S's it is level and 0.25 mm left.
func TestEveryMethodFindsTheSameShaft(t *testing.T) {
	want := Alignment{Line{100 * um, 1}, Line{-50 * um, 2}}
	d := func(text string) *Dial { return dial(text, units.Micrometres) }
	onM, onS, face, behind := d("100 -50 -100 50"), d("0 250 0 -250"), d("100 200 -100 -200"), d("-100 -200 100 200")
	cases := map[string]struct {
		Setup
		Readings
	}{
		"rim-face":       {Setup{}, Readings{Rim: onM, Face: face}},
		"bracket on M":   {Setup{BracketOnMovable: true}, Readings{Rim: onS, Face: face}},
		"back of flange": {Setup{BackOfFlange: true}, Readings{Rim: onM, Face: behind}},
		"feelers":        {Setup{BackOfFlange: true, FaceSag: mm}, Readings{Rim: onM, Gap: behind}},
		"sagging":        {Setup{Sag: 40 * um, FaceSag: 20 * um}, Readings{Rim: d("100 -70 -140 30"), Face: d("100 210 -80 -190")}},
		// The shaft floats by 0, 300, 500 and 100 µm as the first dial goes round.
		"axial float": {Setup{}, Readings{Rim: onM, Face: d("100 500 400 -100"), SecondFace: d("600 300 -100 100")}},
		"three":       {Setup{}, Readings{Rim: d("100 -50 x 50"), Face: d("x 200 -100 -200")}},
		"reverse":     {Setup{Method: Reverse}, Readings{Stationary: onS, Movable: onM}},
		// The opposed dial starts at its own 6 o'clock, and gains its sag on the way up.
		"opposed": {
			Setup{Method: Reverse, Opposed: true, Sag: 40 * um, StationarySag: new(60 * um)},
			Readings{Stationary: d("180:0 270:-220 0:60 90:280 180:0"), Movable: d("100 -70 -140 30")},
		},
		"laser":         {Setup{Method: Laser, Sag: mm}, Readings{Stationary: detector(-250*um, 0, 250*um), Movable: detector(50*um, 100*um, -50*um)}},
		"laser outward": {Setup{Method: Laser, LaserOutward: true}, Readings{Stationary: d("0 -250 0 250"), Movable: d("-100 50 100 -50")}},
		"typed":         {Setup{Method: Typed, Centre: new(50 * mm)}, Readings{Typed: &Alignment{Line{50 * um, 1}, Line{-150 * um, 2}}}},
	}
	for name, c := range cases {
		c.Diameter, c.Span = 200*mm, 100*mm
		got := must(Solve(c.Setup, c.Readings))
		off := got.Minus(want)
		if off.Vertical.Offset != 0 || off.Horizontal.Offset != 0 || math.Hypot(float64(off.Vertical.Angle), float64(off.Horizontal.Angle)) > 1e-9 || got.Doubts != nil {
			t.Errorf("%s: got %+v with doubts %v, want %+v", name, got.Alignment, got.Doubts, want)
		}
	}
}

func TestUncertaintyGrowsTowardsTheFeet(t *testing.T) {
	setup := Setup{Method: Reverse, Span: 100 * mm, Front: 300 * mm, Rear: 900 * mm}
	solution := must(Solve(setup, Readings{Stationary: dial("0 0 x 0", ""), Movable: dial("0 0 0 0", "")}))
	// A count is 5 µm of offset, which the front feet see 4 times from M's dial and 3 times from S's.
	front := must(setup.Moves(solution))[0]
	near(t, "sideways", front.HorizontalUncertainty, 25*um, 0)
	near(t, "without S's bottom reading", front.VerticalUncertainty, 36056, 1)
	near(t, "excess in M's plane", solution.OffsetAt(0).Size.Excess(), 0, 0)
	near(t, "excess in S's plane", solution.OffsetAt(-100*mm).Size.Excess(), 5*um, 0)
}

func TestWhatIsMissingIsNamed(t *testing.T) {
	level := dial("0 0 0 0", "")
	both := Readings{Rim: level, Face: level}
	for want, c := range map[string]struct {
		Setup
		Readings
	}{
		"diameter":          {Setup{}, both},
		"span":              {Setup{Method: Laser}, both},
		"face readings":     {Setup{Diameter: inch}, Readings{Rim: level}},
		"no direction":      {Setup{Diameter: inch}, Readings{Rim: dial("0.1", ""), Face: level}},
		"offset and angle":  {Setup{Method: Typed}, both},
		"not a method":      {Setup{Method: "string"}, both},
		"with its unit":     {Setup{Diameter: 5 * mil}, both},
		"from foot to foot": {Setup{Diameter: inch, Front: 2 * inch, Rear: inch}, both},
		"check the units":   {Setup{Diameter: inch}, Readings{Rim: level, Face: dial("0 5 10 5", "")}},
		"opposite clock":    {Setup{Diameter: inch}, Readings{Rim: level, Face: dial("0 0 x 0", ""), SecondFace: dial("0 0 x 0", "")}},
	} {
		_, err := Solve(c.Setup, c.Readings)
		refused(t, err, want)
	}
	_, err := Setup{}.Moves(Solution{})
	refused(t, err, "front feet", "rear feet")
}

func TestStoredFormat(t *testing.T) {
	const stored = `{"method":"reverse","bracket_on_movable":true,"back_of_flange":true,"opposed":true,"laser_outward":true,` +
		`"diameter_nm":1,"span_nm":2,"centre_nm":0,"front_nm":3,"rear_nm":4,"stationary_front_nm":5,"stationary_rear_nm":6,"flex_span_nm":7,` +
		`"sag_nm":8,"stationary_sag_nm":0,"face_sag_nm":-9,"target":{"cold":{"vertical":{"offset_nm":1,"angle_mrad":0.5},` +
		`"horizontal":{"offset_nm":0,"angle_mrad":0}},"growth_nm":{"rear":2}},"fixed_vertical":["front","rear"],"fixed_horizontal":["rear","stationary-rear"],` +
		`"kit_nm":[50000],"jack_pitch_nm":10,"flange":{"circle_nm":11,"bolts":8,"first_bolt_deg":22.5}}`
	var setup Setup
	if err := json.Unmarshal([]byte(stored), &setup); err != nil {
		t.Fatal(err)
	}
	if again := string(must(json.Marshal(setup))); again != stored {
		t.Errorf("got  %s\nwant %s", again, stored)
	}
	var readings Readings
	err := json.Unmarshal([]byte(`{"face2":{"points":[{"deg":90,"nm":5}],"count_nm":1000}}`), &readings)
	if want := (&Dial{Readings: units.Readings{Points: []units.Point{{Degrees: 90, Value: 5}}}, Count: um}); err != nil || !reflect.DeepEqual(readings.SecondFace, want) {
		t.Errorf("got %+v, %v", readings.SecondFace, err)
	}
}

// detector is a laser's set from 9 to 3 o'clock, in which 12 o'clock was read twice.
func detector(left, top, right units.Length) *Dial {
	points := []units.Point{{Degrees: -90, Value: left}, {Value: top}, {Value: top}, {Degrees: 90, Value: right}}
	return &Dial{Readings: units.Readings{Points: points}, Count: um}
}
