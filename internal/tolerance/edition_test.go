package tolerance

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// storedCase holds limits as the first release stored them, with the verdict that it gave.
type storedCase struct {
	Name     string
	Limits   catalog.Limits
	Setup    align.Setup
	Measured Measured
	Released Verdict
	// Upgraded is what the current rules find in the same readings.
	Upgraded Verdict
}

func TestLimitsOfTheFirstEditionKeepTheirVerdicts(t *testing.T) {
	data, err := os.ReadFile("testdata/edition-0.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []storedCase
	if err := json.Unmarshal(data, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for _, c := range cases {
		kept := Judge(c.Limits, c.Setup, c.Measured)
		if notes := lang.Join(kept.Notes...).EN; kept.Verdict != c.Released || strings.Contains(notes, "sag") {
			t.Errorf("%s: got %s with %q, want %s", c.Name, kept.Verdict, notes, c.Released)
		}
		if got := Judge(c.Limits.Upgraded(), c.Setup, c.Measured).Verdict; got != c.Upgraded {
			t.Errorf("%s, upgraded: got %s, want %s", c.Name, got, c.Upgraded)
		}
	}
}

// upright is a set read at 12 and 6 o'clock only.
func upright(bottom units.Length) *align.Dial {
	return &align.Dial{Readings: units.Readings{Points: []units.Point{{Degrees: 0}, {Degrees: 180, Value: bottom}}}}
}

func TestTheOffsetIsJudgedWhereItsLimitHolds(t *testing.T) {
	rimFace := func(rim, face string) align.Readings { return align.Readings{Rim: dial(t, rim), Face: dial(t, face)} }
	// M is 0.085 high at mid-spacer and falls 0.044 per 100 mm: 0.140 at S's end and 0.030 at its own.
	typed := align.Readings{Typed: &align.Alignment{Vertical: align.Line{Offset: 85 * um, Angle: -0.44}}}
	atM := rimFace("0,-0.03,-0.06,-0.03", "0,0.044,0.088,0.044")
	reverse := align.Readings{Movable: dial(t, "0,-0.03,-0.06,-0.03"), Stationary: dial(t, "0,0.14,0.28,0.14")}
	centre := align.Setup{Centre: new(100 * mm)}
	for name, c := range map[string]struct {
		part     string
		setup    align.Setup
		readings align.Readings
		want     Verdict
		value    float64
		note     string
	}{
		"more at the centre":     {"FCL-200", centre, rimFace("0,0.07,0.14,0.07", "0,-0.06,-0.12,-0.06"), Fail, 0.13, ""},
		"less at the centre":     {"FCL-200", centre, rimFace("0,0.13,0.26,0.13", "0,0.06,0.12,0.06"), Pass, 0.07, ""},
		"TIRs that may add up":   {"FCL-200", centre, rimFace("0.14", "0.12"), Incomplete, 0.07, ""},
		"TIRs that cannot":       {"FCL-200", centre, rimFace("0.06", "0.06"), Pass, 0.03, ""},
		"no sine, and over":      {"FCL-200", centre, rimFace("0,0.5,0,0.5", "0,0,0,0"), Fail, 0.25, ""},
		"typed, either end":      {"SPCL 200x250", align.Setup{Method: align.Typed}, typed, Fail, 0.14, ""},
		"typed, no length":       {"SPCL 200", align.Setup{Method: align.Typed}, typed, Fail, 0.14, ""},
		"typed, flexible at M":   {"SPCL 200x250", align.Setup{Method: align.Typed, FlexibleEnd: align.MovableEnd}, typed, Pass, 0.03, ""},
		"typed, flexible at S":   {"SPCL 200x250", align.Setup{Method: align.Typed, FlexibleEnd: align.StationaryEnd}, typed, Fail, 0.14, ""},
		"reverse, either end":    {"SPCL 200x250", align.Setup{Method: align.Reverse, Span: 250 * mm}, reverse, Fail, 0.14, ""},
		"a dial at the joint":    {"SPCL 200x250", align.Setup{}, atM, Pass, 0.03, "stationary hub was not judged: by these readings it may show 0.140 mm"},
		"a dial far from it":     {"SPCL 200x250", align.Setup{FlexibleEnd: align.StationaryEnd}, atM, Fail, 0.14, ""},
		"a dial placed by tape":  {"SPCL 200x250", align.Setup{Centre: new(125 * mm)}, atM, Fail, 0.14, ""},
		"one plane, within":      {"FCL-200", align.Setup{}, align.Readings{Rim: upright(20 * um), Face: upright(0)}, Incomplete, 0.01, ""},
		"one plane, over":        {"FCL-200", align.Setup{}, align.Readings{Rim: upright(200 * um), Face: upright(0)}, Fail, 0.1, ""},
		"one plane, under a min": {"NSS 7.3.7", align.Setup{}, align.Readings{Rim: upright(0), Face: upright(0)}, Incomplete, 0, ""},
	} {
		t.Run(name, func(t *testing.T) {
			c.setup.SetSag(0)
			got := Judge(limitsOf(t, c.part, 1450), c.setup, Measured{Readings: c.readings})
			offset := checkOf(t, got.Checks, catalog.Offset)
			if offset.Verdict != c.want || got.Verdict != c.want || math.Abs(offset.Value.MM()-c.value) > 0.0005 {
				t.Errorf("got %s with %+v, want %s at %v", got.Verdict, offset, c.want, c.value)
			}
			notes := lang.Join(got.Notes...).EN
			if !strings.Contains(notes, c.note) || c.note == "" && strings.Contains(notes, "not judged") {
				t.Errorf("the notes are %q, want %q", notes, c.note)
			}
		})
	}
}

// The flex planes are 188.5 apart. M is in line at its own and slopes 0.1 in 126, so it is 0.15 off at the other.
func TestADoubleDiscCouplingByTwoMethods(t *testing.T) {
	limits := limitsOf(t, "SPC-05WC-200", 1750)
	spacing := &Direct{Value: 200 * mm}
	rimFace := Measured{Readings: align.Readings{Rim: showing(0), Face: showing(100 * um)}, Spacing: spacing}
	reverse := Measured{Readings: align.Readings{Movable: showing(0), Stationary: showing(299 * um)}, Spacing: spacing}
	for name, got := range map[string]Result{
		"reverse":                  Judge(limits, align.Setup{Method: align.Reverse, Span: limits.FlexSpan}, reverse),
		"rim and face with centre": Judge(limits, align.Setup{Centre: new(limits.FlexSpan / 2)}, rimFace),
	} {
		if rim := checkOf(t, got.Checks, catalog.Rim); rim.Verdict != Fail || (*rim.Value-299*um).Abs() > um {
			t.Errorf("%s: got %+v", name, rim)
		}
	}
	notes := lang.Join(Judge(limits, align.Setup{}, rimFace).Notes...).EN
	if !strings.Contains(notes, "stationary hub was not judged") || !strings.Contains(notes, "0.299 mm") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestAGaugeTooCoarseForTheLimitCannotPass(t *testing.T) {
	still := func(count units.Length) *align.Dial { return &align.Dial{Readings: showing(0).Readings, Count: count} }
	pair := align.Readings{Movable: still(0), Stationary: still(0)}
	for name, c := range map[string]struct {
		setup    align.Setup
		readings align.Readings
		want     Verdict
	}{
		"reverse, close":        {align.Setup{Method: align.Reverse, Span: 40 * mm}, pair, Incomplete},
		"reverse, apart":        {align.Setup{Method: align.Reverse, Span: 200 * mm}, pair, Pass},
		"laser, close":          {align.Setup{Method: align.Laser, Span: 40 * mm}, pair, Incomplete},
		"a fine laser, close":   {align.Setup{Method: align.Laser, Span: 40 * mm}, align.Readings{Movable: still(um), Stationary: still(um)}, Pass},
		"a face near the shaft": {align.Setup{Diameter: 40 * mm}, align.Readings{Rim: still(0), Face: still(0)}, Incomplete},
		"a rule for a gauge":    {align.Setup{}, align.Readings{Rim: still(0), Gap: still(500 * um)}, Incomplete},
	} {
		if got := Judge(limitsOf(t, "SPCL 280x180", 2200), c.setup, Measured{Readings: c.readings}); got.Verdict != c.want {
			t.Errorf("%s: got %s, want %s: %+v", name, got.Verdict, c.want, got.Checks)
		}
	}
}

func TestSagThatWasNotMeasuredIsNamedAndNeverExcellent(t *testing.T) {
	dials := align.Readings{Rim: showing(0), Face: showing(0)}
	pair := align.Readings{Movable: showing(0), Stationary: showing(0)}
	for name, c := range map[string]struct {
		setup    align.Setup
		readings align.Readings
		lacks    bool
	}{
		"not given":          {align.Setup{}, dials, true},
		"measured as zero":   {align.Setup{ZeroSag: true}, dials, false},
		"measured":           {align.Setup{Sag: 10 * um}, dials, false},
		"one bracket of two": {align.Setup{Method: align.Reverse, Span: 200 * mm, StationarySag: new(um)}, pair, true},
		"a beam":             {align.Setup{Method: align.Laser, Span: 200 * mm}, pair, false},
	} {
		got := Judge(limitsOf(t, "FCL-200", 1450), c.setup, Measured{Readings: c.readings})
		named := strings.Contains(lang.Join(got.Notes...).EN, "sag not measured")
		excellent := strings.Contains(checkOf(t, got.Checks, catalog.Offset).Remark.EN, "Excellent")
		if got.Verdict != Pass || named != c.lacks || excellent == c.lacks {
			t.Errorf("%s: got %s, named %t, excellent %t", name, got.Verdict, named, excellent)
		}
	}
}

func TestSpeedsOfSizesWithoutATopSpeed(t *testing.T) {
	for _, c := range []struct {
		part   string
		rpm    units.Speed
		want   Verdict
		warned bool
	}{
		{"FCL-355", 4001, Fail, false},
		{"FCL-355", 4000, Pass, true},
		{"FCL-200", 3450, Pass, true},
		{"FCL-200", 2850, Pass, false},
		{"FCL-160", 4000, Pass, false},
		{"FCL-140", 5000, Pass, true},
		{"FCLS-160", 6001, Fail, false},
	} {
		got := Judge(limitsOf(t, c.part, c.rpm), align.Setup{}, Measured{Readings: align.Readings{Rim: showing(0), Face: showing(0)}})
		warned := strings.Contains(lang.Join(got.Notes...).EN, "selection tables")
		if got.Verdict != c.want || warned != c.warned {
			t.Errorf("%s at %s: got %s, warned %t", c.part, c.rpm, got.Verdict, warned)
		}
	}
}

func TestALooseSiteLimitDoesNotPushOutTheGeneralTable(t *testing.T) {
	general := limitsOf(t, "FCL-200", 1450)
	site := general
	site.Checks = []catalog.Limit{{ID: catalog.Offset, Max: 2 * mm, Origin: catalog.OriginSiteAdded}}
	measured := Measured{Readings: align.Readings{Rim: showing(3 * mm), Face: showing(0)}}
	if advice := checkOf(t, Judge(site, align.Setup{}, measured).Advice, catalog.Offset); advice.Verdict != Fail {
		t.Errorf("the advice is %+v", advice)
	}
	got := Judge(site.Stricter(general), align.Setup{}, measured)
	if offset := checkOf(t, got.Checks, catalog.Offset); offset.Verdict != Fail || *offset.Max != 90*um {
		t.Errorf("by the stricter limits: %+v", offset)
	}
}

func TestAnglesPrintInMilsPerInch(t *testing.T) {
	check := Check{ID: catalog.Angle, Label: generalAngleLabel, Value: new(30 * um), Max: new(50 * um)}
	want := Figures{Value: "0.30 mil/in", Cold: "–", Limit: "≤ 0.50 mil/in", Margin: "0.20 mil/in"}
	for _, unit := range []units.Unit{units.Mils, units.Inches} {
		if got := check.Figures(unit); got != want || strings.Contains(check.LabelIn(unit).EN, "mm") {
			t.Errorf("in %s: got %q under %q", unit, got, check.LabelIn(unit))
		}
	}
}
