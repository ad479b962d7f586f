package align

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func TestTIRIsExactAtTheLimit(t *testing.T) {
	for text, want := range map[string]units.Length{
		"0 0.08 0.08 0":                113138, // √2 × 0.08 = 0.11313708…, rounded up
		"0.3 0.35 0.4 0.35":            100 * um,
		"0 0.07 0.06 -0.01":            100 * um, // 3, 4, 5
		"0 0.07 x -0.01":               100 * um,
		"x 0.07 0.06 -0.01":            100 * um,
		"0 0.050001 0.1 0.05":          100*um + 1, // beyond by far less than a nanometre
		"0 50000 100000 50000":         100 * units.Metre,
		"0:0 120:0.075 240:0.075":      100 * um,
		"45:0 135:0.05 225:0.1":        100 * um,
		"0 0.1 0 0.1":                  100 * um, // no sine at all: the spread
		"0:0 60:0.025 180:0.1 90:0.05": 100 * um,
	} {
		if got := must(dial(text, "").Rim(0)); got.TIR.Value != want || got.Least != want {
			t.Errorf("%s: TIR %d nm, want %d", text, got.TIR.Value, want)
		}
	}
}

func TestDoubts(t *testing.T) {
	for _, c := range []struct {
		text  string
		unit  units.Unit
		count units.Length
		want  string
	}{
		{"0 34.6 29.5 -5.8", units.Mils, 0, ""},                    // Acoem: misses by 0.7, valid
		{"0 0.003 -0.002 0.003", units.Inches, 0, "validity rule"}, // US Army TM 10-3930-664-24
		{"0 0.02 0 0", "", 0, ""},
		{"0 0.021 0 0", "", 0, "validity rule"},
		{"0 0.003 0 0", "", um, "validity rule"},
		{"0 0.55 1 0.55", "", 0, ""},
		{"0 0.551 1 0.551", "", 0, "validity rule"},
		{"0:0 50:0 100:0.2 170:0 300:0", "", 0, "validity rule"},
		{"0.1 0.1 0.1 0.1 0.12", "", 0, ""},
		{"0.1 0.1 0.1 0.1 0.079", "", 0, "closing reading"},
		{"0:0 45:0 90:0", "", 0, ""},
		{"340:0 0:0 20:0", "", 0, "too short an arc (40°)"},
		{"0:0 2:0 180:0", "", 0, "too close together"},
	} {
		set := dial(c.text, c.unit)
		set.Count = c.count
		doubts := must(set.Rim(0)).Doubts
		if c.want == "" && doubts != nil || c.want != "" && (len(doubts) != 1 || !strings.Contains(doubts[0].EN, c.want) || strings.Contains(doubts[0].In(lang.Japanese), "%!")) {
			t.Errorf("%s: doubts %v, want %q", c.text, doubts, c.want)
		}
	}
	_, err := dial("0:0 0.001:0 0.002:1", "").Rim(0)
	refused(t, err, "cannot locate")
	_, err = Dial{}.Rim(0)
	refused(t, err, "cannot locate")
}

func TestRunoutIsThePlainSpread(t *testing.T) {
	near(t, "the Army's runout", must(dial("0 0.003 -0.002 0.003", units.Inches).Runout()), 5*mil, 0)
	near(t, "a peak between readings", must(dial("0 0.08 0.08 0", "").Runout()), 80*um, 0)
}

func TestSagOnlyBoundsATIRGivenAlone(t *testing.T) {
	for sag, want := range map[units.Length][2]units.Length{0: {100 * um, 100 * um}, -30 * um: {70 * um, 130 * um}, 250 * um: {150 * um, 350 * um}} {
		if got := must(dial("0.1", "").Rim(sag)); got.Directed || got.Least != want[0] || got.TIR.Value != want[1] {
			t.Errorf("sag %v: got %+v, want %v", sag, got, want)
		}
	}
}

func TestAmplification(t *testing.T) {
	for text, want := range map[string]float64{"0 0 0 0": 1, "0:0 45:0 90:0 180:0 270:0": 1, "10:0 100:0 190:0 280:0": 1, "0 0 x 0": 2} {
		if got := must(dial(text, "").Rim(0)).TIR; got.Amplification != want || got.Excess() != units.Length(want-1)*TypedCount {
			t.Errorf("%s: got %+v, want an amplification of %g", text, got, want)
		}
	}
	// Over 40°, a slip of one count grows about 17 times in the offset, which is half the TIR.
	slipped := must(dial("340:0 0:0.01 20:0", "").Rim(0))
	near(t, "offset from a slip", slipped.Vertical/2, 17*TypedCount, TypedCount/2)
	near(t, "uncertainty", slipped.TIR.Uncertainty, slipped.Vertical, 1)
}

func TestAnyAnglesRecoverTheSine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		size, peak, sag := random.Float64()*1e6, random.Float64()*2*math.Pi, random.Float64()*2e5
		var set Dial
		for degrees := random.Float64() * 90; degrees < 360; degrees += 10 + random.Float64()*80 {
			turn := degrees * math.Pi / 180
			value := size*math.Cos(turn-peak) - sag*math.Pow(math.Sin(turn/2), 2) + 3e6
			set.Points = append(set.Points, units.Point{Degrees: degrees, Value: units.Length(value)})
		}
		got := must(set.Rim(units.Length(sag)))
		near(t, "TIR", got.TIR.Value, units.Length(2*size), 10)
		near(t, "right − left", got.Horizontal, units.Length(2*size*math.Sin(peak)), 10)
		if got.Doubts != nil {
			t.Fatal(got.Doubts)
		}
	}
}
