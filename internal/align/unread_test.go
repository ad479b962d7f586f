package align

import (
	"testing"

	"aligntool/internal/units"
)

// across is a set read at one position and the opposite one.
func across(degrees float64, first, second units.Length) *Dial {
	points := []units.Point{{Degrees: degrees, Value: first}, {Degrees: degrees + 180, Value: second}}
	return &Dial{Readings: units.Readings{Points: points}}
}

func TestTopAndBottomGiveShimsAndNoSideMove(t *testing.T) {
	setup := Setup{BackOfFlange: true, Diameter: 12375 * mil, Front: 14875 * mil, Rear: 47750 * mil}
	setup.Target.Cold.Horizontal.Offset = mm // It must not turn into a move in the plane that was not read.
	readings := Readings{Rim: across(0, 0, -2*mil), Face: across(0, 0, mil)}
	_, err := Solve(setup, readings)
	refused(t, err, "three or more")

	solution := must(SolvePartly(setup, readings))
	moves := must(setup.Moves(solution))
	near(t, "front", moves[0].Vertical, -22*mil/10, mil/20)
	near(t, "rear", moves[1].Vertical, -49*mil/10, mil/20)
	for _, move := range moves {
		if move.Unread != (Unread{Horizontal: true}) || move.Horizontal != 0 || move.HorizontalUncertainty != 0 {
			t.Errorf("got %+v", move)
		}
	}
	_, err = setup.Live(solution, Rest{Degrees: 90, Change: map[Role]units.Length{Rim: 0, Face: 0}})
	refused(t, err, "horizontal plane was not read")
	setup.Flange = Flange{Circle: 300 * mm, Bolts: 4}
	_, err = setup.FlangeShims(solution)
	refused(t, err, "horizontal plane was not read")
}

func TestDialsInDifferentPlanesAreRefused(t *testing.T) {
	_, err := SolvePartly(Setup{Diameter: 100 * mm}, Readings{Rim: across(0, 0, mil), Face: across(90, 0, mil)})
	refused(t, err, "different planes")
	_, err = SolvePartly(Setup{Diameter: 100 * mm}, Readings{Rim: across(45, 0, mil), Face: across(45, 0, mil)})
	refused(t, err, "three or more")
}

// The Carrier 17/19EX manual: a gap 0.012 in wider at the top on a diameter of 5, with the feet 30 apart.
func TestAGapAloneCorrectsTheAngle(t *testing.T) {
	setup := Setup{Diameter: 5 * inch, Front: 10 * inch, Rear: 40 * inch}
	solution := must(SolvePartly(setup, Readings{Gap: dial(".012 .006 0 .006", units.Inches)}))
	moves := must(setup.Moves(solution))
	if len(moves) != 1 || moves[0].Foot != MovableRear || moves[0].Unread != (Unread{Offset: true}) {
		t.Fatalf("got %+v", moves)
	}
	near(t, "the rear's rise over the front", moves[0].Vertical, 72*mil, 1)
	if offset := solution.OffsetAt(100 * mm); !offset.Unread.In(Vertical) || offset.Size.Value != 0 {
		t.Errorf("an offset is made up: %+v", offset)
	}
	_, err := setup.FlangeSlide(solution)
	refused(t, err, "offset was not read")
}

func TestOpposedDialsAsRead(t *testing.T) {
	setup := Setup{Method: Reverse, Opposed: true, AsRead: true, Sag: 80 * um, Span: 180 * mm, Front: 320 * mm, Rear: 669 * mm}
	readings := Readings{Movable: dial("0 0.21 0.42 0.21", ""), Stationary: dial("0 0.362 0.724 0.362", "")}
	moves := must(setup.Moves(must(Solve(setup, readings))))
	near(t, "front", moves[0].Vertical, 122*um, um)
	near(t, "rear", moves[1].Vertical, -18*um, um)

	// A captured reading is filed as it is read, while a live move follows the dial where it stands.
	if got := setup.Position(Stationary, 90); got != 90 {
		t.Errorf("filed at %g°", got)
	}
	lifted := Rest{Change: map[Role]units.Length{Movable: 100 * um, Stationary: 100 * um}}
	near(t, "front after a lift", must(setup.Live(must(Solve(setup, readings)), lifted))[0].Vertical, 22*um, um)

	setup.Opposed = false
	refused(t, setup.Check(), "opposed")
}

func TestHundredthsAreNoAngle(t *testing.T) {
	for _, text := range []string{"4.5/100mm", "4,5 / 100", "-4.5/100 mm"} {
		_, err := ParseAngle(text)
		refused(t, err, "two ways", "0.045mm/100mm", "4.5mm/100mm")
	}
	for text, want := range map[string]Angle{"4.5mm/100mm": 45, "0.5/100mm": 5, "4/1000": 4, "1/200mm": 5} {
		if got := must(ParseAngle(text)); got != want {
			t.Errorf("%s is %v mrad, want %v", text, got, want)
		}
	}
}

func TestUsualCount(t *testing.T) {
	for _, c := range []struct {
		role Role
		text string
		unit units.Unit
		want units.Length
	}{
		{Rim, "0 0.05 0.1 0.05", units.MM, 10 * um},
		{Rim, "0 1 1 1", units.Mils, mil},
		{Gap, ".125 .126 .125 .125", units.Inches, mil},
		{Gap, "4 4 4.05 4", units.MM, 50 * um},
		{Gap, "4 4 4.03 4", units.MM, 10 * um},
	} {
		if got := UsualCount(c.role, dial(c.text, c.unit).Readings, c.unit); got != c.want {
			t.Errorf("%s %s %s: got %s, want %s", c.role, c.text, c.unit, got, c.want)
		}
	}
}
