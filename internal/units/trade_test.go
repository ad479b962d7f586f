package units

import (
	"reflect"
	"strings"
	"testing"
)

const um = Micrometre

func TestLengthsAsTheTradeWritesThem(t *testing.T) {
	for _, c := range []struct {
		unit  Unit
		want  Length
		texts []string
	}{
		{MM, 368_300 * um, []string{"14 1/2in", `14-1/2"`, "14½in", "14 ½ ″", "１４½”", "14¹⁄₂in", "14 - 1/2 inch", `1'2½"`}},
		{MM, -368_300 * um, []string{"-14 1/2in", `▲1' 2-1/2"`}},
		{Inches, 368_300 * um, []string{"14 1/2", "14½", "14-8/16"}},
		{MM, 4_762_500, []string{"3/16in", "3/16''"}},
		{MM, 762 * Millimetre, []string{`2'6"`, `2'-6"`, "2′ 6″", "2ft 6in", "2.5ft", "2½'", "2’6”", "02'06''"}},
		{Mils, 350 * Millimetre, []string{"35cm", "0.35m", "0,35 m", "３５㎝", "35センチ"}},
		{Mils, 45 * um, []string{"4.5/100mm", "4,5/100 mm", "４．５／１００ｍｍ", "45/1000mm", "4.5 ×0.01mm"}},
		{"", 50 * um, []string{"5/100", "5 / 100", "0.5/10"}},
		{Hundredths, 50 * um, []string{"5", "5/100", "0.05mm"}},
		{Inches, 4 * Mil, []string{"4/1000", `4/1000"`, "40/10000"}},
		{Mils, 4 * Mil, []string{"4/1000", "4/1000in"}},
		{Mils, 63_500, []string{"2 1/2", "2½"}},
		{MM, 0, []string{"±0", "± 0.00", "+-0", "+/-0mm"}},
		{MM, -50 * um, []string{"▲0.05", "△ ０．０５", "▲5/100"}},
	} {
		for _, text := range c.texts {
			if got, err := ParseLength(text, c.unit); err != nil || got != c.want {
				t.Errorf("%q in %v: got %v, %v; want %v", text, c.unit, got, err, c.want)
			}
			// Readers of longer notations normalize before they call.
			if got, err := ParseLength(Normalize(text), c.unit); err != nil || got != c.want {
				t.Errorf("%q, normalized: got %v, %v; want %v", text, got, err, c.want)
			}
		}
	}
}

func TestAmbiguousLengthsSayHowToWriteThem(t *testing.T) {
	for _, c := range []struct {
		unit       Unit
		text, hint string
	}{
		{MM, "14 1/2", "14 1/2in or"}, {MM, "4/1000", "4/1000in or 4/1000mm"},
		{Mils, "5/100", "5/100mm"}, {Mils, "3/16", "3/16in"},
		{MM, "141/2in", "14 1/2in"}, {MM, "1/0in", "fraction"}, {MM, "12/20", "fraction"}, {MM, "4 1/100mm", "fraction"},
		{MM, "0.05/100mm", "angle"}, {MM, "0.05mm/100mm", "not a length"},
		{MM, "±0.05", "tolerance"}, {MM, "▲-0.05", "not a number"}, {MM, "▼0.05", "not a number"},
		{MM, "0'05", `2'6"`}, {MM, `2'14"`, "12 inches"}, {MM, "2'6mm", `2'6"`}, {MM, "101m", "100 m"},
	} {
		if got, err := ParseLength(c.text, c.unit); err == nil || !strings.Contains(err.Error(), c.hint) {
			t.Errorf("%q in %v: got %v, %v; want an error with %q", c.text, c.unit, got, err, c.hint)
		}
	}
}

func TestHundredthsOfAMillimetre(t *testing.T) {
	for _, name := range []string{"1/100mm", "0.01mm", "１／１００ ｍｍ", "×0.01 mm", Hundredths.String()} {
		if got, err := ParseUnit(name); err != nil || got != Hundredths {
			t.Errorf("%q: got %q, %v", name, got, err)
		}
	}
	length := 45 * um
	if own, shown := length.Format(Hundredths), length.Format(Hundredths.Shown()); own != "4.5 ×0.01mm" || shown != "0.045 mm" {
		t.Errorf("printed as %q and %q", own, shown)
	}
}

func TestNamedUnit(t *testing.T) {
	for text, want := range map[string]Unit{"5": "", "5/100": "", "14½in": Inches, "2'": Inches, "35cm": MM, "2mil": Mils, "?": ""} {
		if got := (Notation{}).NamedUnit(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestTradeLengthsInTOML(t *testing.T) {
	for raw, want := range map[string]Length{`"2'6\""`: 30 * Inch, `'14 1/2"'`: 14_500 * Mil, `"5/100"`: 50 * um} {
		var got Length
		if err := got.UnmarshalTOML([]byte(raw)); err != nil || got != want {
			t.Errorf("%s: got %v, %v; want %v", raw, got, err, want)
		}
	}
}

func TestReadingsAsTheTradeWritesThem(t *testing.T) {
	four := Clock(0, 40*um, 100*um, 60*um)
	var eight Readings
	for i, mils := range []Length{16, 23, 32, 24, 17, 8, 0, 7} {
		eight.Points = append(eight.Points, Point{45 * float64(i), mils * Mil})
	}
	for _, c := range []struct {
		notation Notation
		want     Readings
		texts    []string
	}{
		{Notation{}, four, []string{
			"上0 下0.1 左0.06 右0.04", "右：０．０４、左：０．０６、上：±０、下：０．１", "上0下0.1左0.06右0.04", "天0 地10/100 左6/100 右4/100",
			"top:0 bottom:0.1 left:0.06 right:0.04", "Left = 60 um; Right = 40 um; Top = 0; Bottom = 100 um",
			"T0 B0,1 L0,06 R0,04", "t:0,b:.1,l:.06,r:.04", "T 0 / B 0.1 / L 0.06 / R 0.04",
			"12:0 3:0.04 6:0.1 9:0.06", "6:0.1,12:0,9:0.06,3:0.04", "12時0 6時0.1 3時0.04 9時0.06",
			"12 o'clock: 0, 3 o'clock: 0.04, 6 o'clock: 0.1, 9 o'clock: 0.06",
			"±0,4/100,10/100,6/100", "0 4/100mm 10/100mm 6/100mm", "0度:0 90度:0.04 180度:0.1 270度:0.06",
		}},
		{Notation{Unit: Hundredths}, four, []string{"0,4,10,6"}},
		{Notation{FromStationary: true}, four, []string{"0,0.06,0.1,0.04", "上0 下0.1 右0.06 左0.04"}},
		{Notation{}, Clock(0, -20*um, -40*um, -20*um), []string{"±0,▲0.02,△0.04,ー0.02", "± 0 ▲ 0.02 ▲ 0.04 ▲ 0.02", "T0 R-.02 B-.04 L-.02"}},
		{Notation{}, Readings{Points: four.Points, Closing: new(10 * um)}, []string{"T0 L.06 B.1 R.04 T.01", "12:0 3:.04 6:.1 9:.06 12:.01"}},
		{Notation{Unit: Mils}, Clock(0, 38_100, 76_200, 38_100), []string{"0,1 1/2,3,1 1/2", "0 1½ 3 1½", "T0 R1 1/2 B3 L1 1/2"}},
		{Notation{Unit: Inches}, Readings{Points: []Point{{0, 0}, {180, -2 * Mil}}}, []string{
			"0,x,-.002,x", "top 0 bottom -.002", "B-.002 T0 L:x R:x", "12:0 6:-.002", "0:0 180:-.002",
		}},
		{Notation{}, Readings{Points: []Point{{90, 0}, {270, 50 * um}}}, []string{"x,0,x,0.05", "左0.05 右0"}},
		{Notation{Unit: Mils}, eight, []string{"16,23,32,24,17,8,0,7", "16, 23, 32, 24, 17, 8, 0, 7"}},
		{Notation{Unit: Mils}, Readings{Points: eight.Points, Closing: new(16 * Mil)}, []string{"16 23 32 24 17 8 0 7 16"}},
		{Notation{FirstBolt: 30}, Readings{Points: []Point{{30, 0}, {150, 100 * um}, {270, 200 * um}}}, []string{"0,x,.1,x,.2,x"}},
		// Carrier's example: differences of 0.16 and, half a turn on, 0.04 are a misalignment of 0.10.
		{Notation{}, Readings{Points: []Point{{0, 3100 * um}, {180, 3000 * um}}}, []string{"top:3.16 bottom:3.00 top:3.04 bottom:3.00"}},
		// The same misalignment and runout, while a shaft floats 0.2 mm at 90°.
		{Notation{}, Clock(3180*um, 3130*um, 3080*um, 3130*um), []string{
			"0:3.13/2.97 90:3.28/3.22 180:3.03/3.07 270:3.08/3.02", "3.13/2.97, 3.28/3.22, 3.03/3.07, 3.08/3.02",
		}},
		{Notation{}, Readings{TIR: new(45 * um)}, []string{"4.5/100mm", "4,5/100"}},
		{Notation{}, Readings{TIR: new(1500 * Mil)}, []string{"1 1/2 in"}},
	} {
		for _, text := range c.texts {
			if got, err := c.notation.Readings(text); err != nil || !reflect.DeepEqual(got, c.want) {
				t.Errorf("%q: got %+v, %v; want %+v", text, got, err, c.want)
			}
		}
	}
}

func TestAmbiguousReadingsSayHowToWriteThem(t *testing.T) {
	for text, hint := range map[string]string{
		"1,250":                         "reads two ways",
		"0,1,0,2,0,3,0,2":               "decimal commas",
		"0 .1 .2 .3 .2 .1 0":            "holds 7",
		"0 1 1/2 1 0":                   "put commas",
		"0,2,4,2/100":                   "last reading only",
		"T0 B4 L2 R2 mil":               "last reading only",
		"T-0 B-0.1 L-0.05 R-0.05":       "colon",
		"上0 右0.1":                       "top and bottom",
		"上0 下 左0.1 右0.1":                "reading 2 is empty",
		"上0 下0.1 下0.2 左0 右0":            "given twice",
		"top:0 side:0.1 bottom:0.2":     "not a length",
		"north:0 south:0.1":             "top:0.06",
		"0:3.1 0:3.0 180:3.0 180:3.1":   "0:3.10/3.00",
		"0:3.1/3.0 180:3.0/3.1":         "each of 0°",
		"3.1/3.0 3.1/3.0 3.1/3.0 3.1/3": "twice each",
		"3.2/3.2 3.1/3.1 3/3 3.1/3.1":   "twice each",
	} {
		if got, err := ParseReadings(text, MM); err == nil || !strings.Contains(err.Error(), hint) {
			t.Errorf("%q: got %+v, %v; want an error with %q", text, got, err, hint)
		}
	}
}
