package units

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"
)

func TestParseLength(t *testing.T) {
	for text, want := range map[string]Length{
		"0.05": 50_000, "0,05": 50_000, ".05": 50_000, "50um": 50_000, "50 µm": 50_000, "０．０５ｍｍ": 50_000,
		"5E-2": 50_000, "2mil": 50_800, "0.002in": 50_800, `0.002"`: 50_800, "−0.05": -50_000, "ー０。０５": -50_000,
		"010": 10_000_000, "1.250": 1_250_000, "0,125": 125_000, "1,250.5": 1_250_500_000, "1.250,5": 1_250_500_000,
		"\u00a0+0.05\u3000": 50_000, "0.30000000000000004": 300_000,
	} {
		if got, err := ParseLength(text, MM); err != nil || got != want {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "NaN", "inf", "1,250", "1.2.3", "0,1,2", "1/2", "0x10", "5 kg", "1e99", "--1", "1 2", strings.Repeat("9", 500)} {
		if got, err := ParseLength(text, MM); err == nil {
			t.Errorf("%q: got %v, want an error", text, got)
		}
	}
}

func TestNotationSettlesCommas(t *testing.T) {
	for comma, want := range map[Comma]Length{CommaDecimal: 1_250_000, CommaThousands: 1_250_000_000} {
		if got, err := (Notation{Comma: comma}).Length("1,250"); err != nil || got != want {
			t.Errorf("comma %d: got %d, %v; want %d", comma, got, err, want)
		}
	}
}

func TestLengthPrinting(t *testing.T) {
	over := 100*Micrometre + 40
	for got, want := range map[string]string{
		Length(113_137).Format(MM):                              "0.113 mm",
		Length(50_800).Signed(Mils):                             "+2.00 mil",
		Length(-100).Signed(MM):                                 "0.000 mm",
		(140 * Millimetre).String():                             "140 mm",
		over.Fixed(MM, DecimalsApart(MM, over, 100*Micrometre)): "0.10004",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestJSONKeepsIntegers(t *testing.T) {
	var got struct {
		L Length
		T Torque
	}
	if err := json.Unmarshal([]byte(`{"L":-5,"T":7}`), &got); err != nil || got.L != -5 || got.T != 7 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestParseTorque(t *testing.T) {
	// The factors are those of NIST SP 811.
	for text, want := range map[string]float64{
		"34": 34, "34 N・m": 34, "1kgf·m": 9.80665, "1 ft-lb": 1.355818, "1 lbFin": 0.112985, "100 kgf.cm": 9.80665,
	} {
		if got, err := ParseTorque(text, Nm); err != nil || math.Abs(got.Nm()-want) > 1e-6 {
			t.Errorf("%q: got %v, %v; want %v", text, got.Nm(), err, want)
		}
	}
	if _, err := ParseTorque("34 N", Nm); err == nil {
		t.Error("a force was read as a torque")
	}
}

func TestParseSpeed(t *testing.T) {
	for text, want := range map[string]Speed{"1750": 1750, "1,750 rpm": 1750, "１７５０min⁻¹": 1750, "49,9": 49.9, "0750": 750} {
		if got, err := ParseSpeed(text); err != nil || got != want {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"1.750", "0", "-5", "NaN", "50 Hz", ""} {
		if got, err := ParseSpeed(text); err == nil {
			t.Errorf("%q: got %v, want an error", text, got)
		}
	}
}

func TestParseReadings(t *testing.T) {
	four := Clock(0, 60_000, 120_000, 60_000)
	closed := Readings{Points: four.Points, Closing: new(Length(10_000))}
	for text, want := range map[string]Readings{
		"0,0.06,0.12,0.06": four, "0, 0.06, 0.12, 0.06": four, "0,0.06, 0.12,0.06": four, "0 0,06 0,12 0,06": four,
		"0;0,06;0,12;0,06": four, "0, 0,06, 0,12, 0,06": four, "０、０．０６、０．１２、０．０６": four,
		"0 60 um 120 um 60 um": four, "0:0,90:0.06,180:0.12,-90:0.06": four, "0°: 0; 90°: 0,06; 180:0,12; 270:0,06": four,
		"0,0.06,0.12,0.06,0.01": closed, "0:0 90:0.06 180:0.12 270:0.06 360:0.01": closed,
		"0,0.06,x,0.06": {Points: []Point{{0, 0}, {90, 60_000}, {270, 60_000}}},
		"0 0.06 x 0.06": {Points: []Point{{0, 0}, {90, 60_000}, {270, 60_000}}},
		"0,12":          {TIR: new(Length(120_000))}, "4 mil": {TIR: new(4 * Mil)},
	} {
		if got, err := ParseReadings(text, MM); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, %v; want %+v", text, got, err, want)
		}
	}
	for _, text := range []string{
		"", "-0.1", "0,0.06,0.12", "0,0,06,0,12,0,06", "0,06,0,12", "0,0,0,1,0", "0,2,4,2mil", "0,,0.1,0", "0,x,x,0",
		"0 0.02 - 0.02 0", "0:0,90:1", "0:0,90:1,90:2,180:0", "0:0,90:1,400:0",
		"0,0.1", "x,0,0.1,0,0", strings.Repeat("1:1 ", 100_000),
	} {
		if got, err := ParseReadings(text, MM); err == nil {
			t.Errorf("%.40q: got %+v, want an error", text, got)
		}
	}
}

func FuzzParseReadings(f *testing.F) {
	f.Add("0,0.06,0.12,0.06")
	f.Add("上±0 下▲1½mil")
	f.Add("0:3.1/3.0 90:3.0/3.0 180:3.0/3.1 270:3.0/3.0")
	f.Add("0:0 90:1mil 180:2mil")
	f.Fuzz(func(t *testing.T, text string) {
		if set, err := ParseReadings(text, MM); err == nil && (set.TIR == nil) == (len(set.Points) < 3 && !set.OnePlane()) {
			t.Errorf("%q gave %+v: want a TIR, one plane or at least three points", text, set)
		}
	})
}

func TestLengthsInTOML(t *testing.T) {
	for raw, want := range map[string]Length{
		"3": 3_000_000, "0.05": 50_000, "9999.000001": 9_999_000_001, "0.0000005": 1, "-0.1": -100_000, "1_000": Metre, `"2mil"`: 50_800,
	} {
		var got Length
		if err := got.UnmarshalTOML([]byte(raw)); err != nil || got != want {
			t.Errorf("%s: got %d, %v; want %d", raw, got, err, want)
		}
	}
}
