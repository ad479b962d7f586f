package drawing

import (
	"encoding/xml"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func mm(value float64) *units.Length { return new(units.FromMM(value)) }

func shapesOf[S Shape](p Picture) []S {
	var found []S
	for _, shape := range p.Shapes {
		if shape, ok := shape.(S); ok {
			found = append(found, shape)
		}
	}
	return found
}

func placeOf(t *testing.T, p Picture, words string) Point {
	t.Helper()
	for _, text := range shapesOf[Text](p) {
		if text.Words == words {
			return text.At
		}
	}
	t.Fatalf("%q is not in the picture", words)
	return Point{}
}

func TestPicturesSayTheRightWords(t *testing.T) {
	moves := &Moves{Front: *mm(0.254), Rear: *mm(-0.508)}
	japaneseMils := Locale{lang.Japanese, units.Mils}
	for _, row := range []struct {
		figure Figure
		locale Locale
		want   string
	}{
		{View{Moves: moves}, Locale{}, "Front feet: 0.25 mm, add shims. Rear feet: 0.51 mm, remove shims"},
		{View{Plane: Top, Moves: moves}, Locale{}, "Front feet: 0.25 mm, move right. Rear feet: 0.51 mm, move left"},
		{View{Plane: Top, Moves: moves}, japaneseMils, "前脚: 10.0 mil, 右へ動かす. 後脚: 20.0 mil, 左へ動かす"},
		{View{Moves: &Moves{Front: *mm(0.004)}}, Locale{}, "Front feet: 0.00 mm, no move"},
		{View{Moves: &Moves{StationaryFront: *mm(0.2)}}, Locale{}, "S front: 0.20 mm, add shims"},
		{View{Offset: *mm(0.1), AngleMrad: -0.5}, Locale{}, "+0.100 mm, M is high. Angle: -0.050 mm/100 mm, rear is lower"},
		{View{Plane: Top, Offset: *mm(-0.0254), AngleMrad: 0.5}, Locale{Unit: units.Mils}, "-1.00 mil, M is to the left. Angle: +0.50 mil/in, rear to the right"},
		{Bar{Value: mm(0.1002), Max: mm(0.1)}, Locale{}, "0.1002 mm, max 0.1000 mm"},
		{Bar{Min: mm(1), Max: mm(2)}, Locale{}, "Not measured, min 1.000 mm, max 2.000 mm"},
		{Clock{Next: new(270.0)}, Locale{}, "Turn to 9 o'clock"},
		{Clock{Next: new(360.0)}, japaneseMils, "12 時の位置へ回す"},
		{View{Intended: *mm(-40)}, Locale{}, "intended offset: 40 mm. Offset: 0.000 mm, on target"},
		{Needle{Goal: *mm(0.35)}, Locale{}, "Bring the needle to: +0.35 mm, clockwise"},
		{Needle{Now: *mm(0.5), Goal: *mm(-1.75)}, Locale{}, "anticlockwise, full turns first: 2"},
		{Needle{Goal: *mm(-1.75)}, Locale{Unit: units.Mils}, "-69 mil, anticlockwise"},
		{Runout{Part: MovableHub}, Locale{}, "The hub on M"},
		{Clock{Next: new(45.0)}, Locale{}, "Turn to 45°"},
		{Bolts{States: []BoltState{BoltDone, BoltOver, ""}, Next: 3}, japaneseMils, "次はボルト 3。3 本中 1 本完了"},
	} {
		if got := row.figure.Draw(row.locale).Title; !strings.Contains(got, row.want) {
			t.Errorf("%T says %q, want %q", row.figure, got, row.want)
		}
	}
}

func TestMotorIsDrawnOnItsTrueSideAtTheCouplingAndEachFoot(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		offset, mrad := random.NormFloat64()*0.3, random.NormFloat64()
		front := 50 + random.Float64()*500
		rear := front + 100 + random.Float64()*1500
		truth := map[float64]float64{couplingX: offset, frontFootX: offset + mrad*front/1000, rearFootX: offset + mrad*rear/1000}
		view := View{Offset: *mm(offset), AngleMrad: mrad, Moves: &Moves{Front: *mm(-truth[frontFootX]), Rear: *mm(-truth[rearFootX])}}
		height, slope := view.pose()
		if slope*mrad < 0 {
			t.Fatalf("%+v slopes the wrong way", view)
		}
		for x, want := range truth {
			if drawn := height + slope*(x-couplingX); drawn*want < 0 || math.Abs(drawn) > greatestShift {
				t.Fatalf("%+v at %v: drawn %v, truly %v", view, x, drawn, want)
			}
		}
	}
}

func TestRightIsWhereTheViewerHasIt(t *testing.T) {
	top := View{Plane: Top, Offset: *mm(0.5), Moves: &Moves{Front: *mm(-0.5), Rear: *mm(-0.5)}}.Draw(Locale{})
	// Facing the left of the page, one's right hand is towards its top.
	if right, left := placeOf(t, top, "Right"), placeOf(t, top, "Left"); right.Y > left.Y {
		t.Error("the top view has right at the bottom")
	}
	if placeOf(t, top, "M").Y > placeOf(t, top, "S").Y-10 {
		t.Error("a motor that is to the right is not drawn there")
	}
	arrows := slices.DeleteFunc(shapesOf[Polygon](top), func(p Polygon) bool { return p.Fill != yellow })
	if len(arrows) != 2 || arrows[0].Points[0].Y < arrows[0].Points[3].Y {
		t.Errorf("the arrows do not point left: %v", arrows)
	}

	clock := Clock{}.Draw(Locale{})
	if placeOf(t, clock, "3").X < placeOf(t, clock, "9").X || placeOf(t, clock, "12").Y > placeOf(t, clock, "6").Y {
		t.Error("the clock is mirrored")
	}
	bolts := Bolts{States: make([]BoltState, 4)}.Draw(Locale{})
	if placeOf(t, bolts, "2").X < placeOf(t, bolts, "4").X || placeOf(t, bolts, "1").Y > placeOf(t, bolts, "3").Y {
		t.Error("the bolts do not run clockwise from the top")
	}
}

func TestOffsetShaftsAreNeverDrawnInLine(t *testing.T) {
	for _, intended := range []float64{40, -40} {
		for _, off := range []float64{0, 5, -5} {
			picture := View{Intended: *mm(intended), Offset: *mm(off)}.Draw(Locale{})
			higher := placeOf(t, picture, "S").Y - placeOf(t, picture, "M").Y
			if higher*math.Copysign(1, intended) < 15 {
				t.Errorf("meant to be %v mm higher and %v mm off, M is drawn %v higher", intended, off, higher)
			}
		}
	}
}

func TestTheMarkOnADialLiesAtItsReading(t *testing.T) {
	for _, row := range []struct {
		needle Needle
		unit   units.Unit
		beside string
	}{
		{Needle{Goal: *mm(0.2)}, units.MM, "+20"},
		{Needle{Now: *mm(0.1), Goal: *mm(-1.3)}, units.MM, "-30"},
		{Needle{Goal: *mm(0.254)}, units.Mils, "+10"},
		{Needle{Goal: *mm(0.04), Count: *mm(0.001)}, units.MM, "+40"},
	} {
		picture := row.needle.Draw(Locale{Unit: row.unit})
		polygons := shapesOf[Polygon](picture)
		tip := polygons[slices.IndexFunc(polygons, func(p Polygon) bool { return p.Fill == yellow })].Points[0]
		if number := placeOf(t, picture, row.beside); math.Hypot(tip.X-number.X, tip.Y-number.Y) > 42 {
			t.Errorf("%+v: the mark is at %v, and %s at %v", row.needle, tip, row.beside, number)
		}
	}
}

func TestSoftFootJustOverItsLimitLooksOver(t *testing.T) {
	// 0.05 mm is 1.9685 mil: printed as 1.97, it would seem to allow a lift of 1.972.
	picture := SoftFoot{Limit: mm(0.05), RearLeft: Foot{Lift: mm(0.0501)}}.Draw(Locale{Unit: units.Mils})
	placeOf(t, picture, "max 1.969 mil")
	placeOf(t, picture, "1.972")
}

func TestThinningKeepsASingleSpike(t *testing.T) {
	points := make([]units.Point, 50_000)
	points[31_337].Value = units.Millimetre
	if kept := thinned(points); len(kept) > 700 || !slices.Contains(kept, points[31_337]) {
		t.Errorf("kept %d points; with the spike: %v", len(kept), slices.Contains(kept, points[31_337]))
	}
}

func TestEmptyAndExtremeFiguresStayInTheirFrames(t *testing.T) {
	far := units.MaxLength
	for _, figure := range []Figure{
		Bar{}, Bar{Value: mm(0), Max: mm(0)}, Bar{Value: &far, Min: mm(1), Max: mm(1)}, Bar{Value: mm(-3), Min: mm(1)}, Bar{Value: mm(2)},
		View{}, View{Offset: far, AngleMrad: -900, Moves: &Moves{Front: far, Rear: -far}},
		Dimensions{}, Clock{}, Clock{Next: new(-90.0)}, Bolts{}, Bolts{States: make([]BoltState, 1), Next: 9}, SoftFoot{},
		Sweep{}, Sweep{Points: []units.Point{{Degrees: 999, Value: far}}, NoAngles: true},
		History{}, History{Min: mm(5), Visits: []Visit{{Time: time.Unix(0, 0), Left: -far}}},
		Plus{}, Plus{Face: true}, Needle{}, Needle{Now: -far, Goal: far, Count: 1}, Sag{}, Sag{TurnedOver: true}, Washer{},
		Runout{}, Runout{Part: SpacerOnMovable, Face: true}, View{Intended: far, Offset: far}, View{Intended: -far, Offset: far},
		Signature{}, Signature{Strokes: [][]Point{{}, {{1e6, 1e6}}}},
	} {
		picture := figure.Draw(Locale{})
		svg := picture.SVG()
		if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil || strings.Contains(svg, "NaN") || strings.Contains(svg, "%!") {
			t.Errorf("%+v: broken SVG (%v)", figure, err)
		}
		var points []Point
		for _, line := range shapesOf[Line](picture) {
			points = append(points, line.Points...)
		}
		for _, polygon := range shapesOf[Polygon](picture) {
			points = append(points, polygon.Points...)
		}
		if i := slices.IndexFunc(points, func(p Point) bool { return p.X < 0 || p.Y < 0 || p.X > picture.Width || p.Y > picture.Height }); i >= 0 {
			t.Errorf("%+v reaches %v", figure, points[i])
		}
	}
}

func TestWordsStayText(t *testing.T) {
	const words = `"><b>&`
	var parsed struct {
		Label string `xml:"aria-label,attr"`
		Text  string `xml:"text"`
	}
	svg := Picture{Title: words, Shapes: []Shape{Text{Words: words}}}.SVG()
	if err := xml.Unmarshal([]byte(svg), &parsed); err != nil || parsed.Label != words || parsed.Text != words {
		t.Errorf("got %+v, %v from %s", parsed, err, svg)
	}
}
