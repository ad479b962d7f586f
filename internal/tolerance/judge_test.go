package tolerance

import (
	"math"
	"strings"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const (
	um = units.Micrometre
	mm = units.Millimetre
)

func limitsOf(t *testing.T, designation string, rpm units.Speed) catalog.Limits {
	t.Helper()
	parts, err := catalog.Load("")
	if err != nil {
		t.Fatal(err)
	}
	part, err := parts.Find(designation)
	if err != nil {
		t.Fatal(err)
	}
	return part.Limits(rpm)
}

func dial(t *testing.T, text string) *align.Dial {
	t.Helper()
	if text == "" {
		return nil
	}
	readings, err := units.ParseReadings(text, units.MM)
	if err != nil {
		t.Fatal(err)
	}
	return &align.Dial{Readings: readings}
}

func checkOf(t *testing.T, checks []Check, id catalog.CheckID) Check {
	t.Helper()
	for _, check := range checks {
		if check.ID == id {
			return check
		}
	}
	t.Fatalf("no %s check in %+v", id, checks)
	return Check{}
}

// showing is a set whose TIR is tir, and that does not start from zero.
func showing(tir units.Length) *align.Dial {
	return &align.Dial{Readings: units.Clock(300*um, 300*um+tir/2, 300*um+tir, 300*um+tir/2)}
}

// measuredAs makes readings that give each check the value that at returns.
func measuredAs(limits catalog.Limits, at func(catalog.Limit) units.Length) (m Measured) {
	for _, limit := range limits.Checks {
		switch value := at(limit); limit.ID {
		case catalog.Offset:
			m.Rim = showing(2 * value)
		case catalog.Rim:
			m.Rim = showing(value)
		case catalog.Face:
			m.Face = showing(value)
		default:
			m.Spacing = &Direct{Value: value}
		}
	}
	return m
}

// The catalogue's own tests tie each limit to its printed table.
func TestEverySizePassesAtItsLimitsAndFailsAMicrometreBeyond(t *testing.T) {
	parts, err := catalog.Load("")
	if err != nil {
		t.Fatal(err)
	}
	sizes := 0
	for _, family := range strings.Fields("SPCL B-SPCL SPC-S SPC-WA SPC-WB SPC-WC SPC-WL SPC-MS SPC-MW NSS DL") {
		for _, part := range parts.Sizes(family) {
			sizes++
			designation := part.Designation
			if family == "SPC-WC" || family == "SPC-WL" {
				designation += "-200"
			}
			limits := limitsOf(t, designation, part.TopSpeed)
			for _, limit := range limits.Checks {
				testBound(t, limits, limit.ID, limit.Max, um)
				if limit.Min != nil {
					testBound(t, limits, limit.ID, *limit.Min, -um)
				}
			}
			tooFast := limitsOf(t, designation, part.TopSpeed+1)
			if got := Judge(tooFast, align.Setup{}, Measured{}); got.Verdict != Fail {
				t.Errorf("%s above its top speed: got %s", designation, got.Verdict)
			}
		}
	}
	if want := 10 + 7 + 5*10 + 2*4 + 11 + 6; sizes != want {
		t.Errorf("tested %d sizes, want %d", sizes, want)
	}
}

func testBound(t *testing.T, limits catalog.Limits, id catalog.CheckID, bound, beyond units.Length) {
	t.Helper()
	for value, want := range map[units.Length]Verdict{bound: Pass, bound + beyond: Fail} {
		got := Judge(limits, align.Setup{}, measuredAs(limits, func(l catalog.Limit) units.Length {
			if l.ID == id {
				return value
			}
			return l.Max
		}))
		if check := checkOf(t, got.Checks, id); got.Verdict != want || *check.Value != value || check.Marginal != (want == Pass) {
			t.Errorf("%s with %s at %s: got %s, %+v; want %s", limits.Part, id, value, got.Verdict, check, want)
		}
	}
}

func TestSPCLBandEdges(t *testing.T) {
	for rpm, limit := range map[units.Speed]units.Length{
		2000: 50 * um, 1999: 100 * um, 500: 100 * um, 499: 150 * um, 50: 150 * um, 49.9: 200 * um,
	} {
		limits := limitsOf(t, "SPCL 180×140", rpm)
		testBound(t, limits, catalog.Offset, limit, um)
		testBound(t, limits, catalog.Face, limit, um)
	}
}

func TestVerdicts(t *testing.T) {
	const spcl, zero = "SPCL 180×140", "0,0,0,0"
	for name, c := range map[string]struct {
		part, rim, face, gap string
		offset, spacing      *Direct
		setup                align.Setup
		want                 Verdict
		id                   catalog.CheckID
		value                float64
	}{
		"the peak lies between readings": {part: spcl, rim: "0,0.16,0.16,0", face: zero, want: Fail, id: catalog.Offset, value: 0.113},
		"0.4 less 0.3 is 0.1":            {part: spcl, rim: zero, gap: "0.4,0.35,0.3,0.35", want: Pass, id: catalog.Face, value: 0.1},
		"a reading is missing":           {part: spcl, rim: zero, want: Incomplete},
		"a failure outweighs a gap":      {part: spcl, rim: "0.3", want: Fail},
		"invalid set":                    {part: spcl, rim: "0,0.05,0,0.05", face: zero, want: Incomplete},
		"invalid and over":               {part: spcl, rim: "0,0.5,0,0.5", face: zero, want: Fail},
		"closing reading is off":         {part: spcl, rim: "0,0,0,0,0.03", face: zero, want: Incomplete},
		"sag hides an offset":            {part: spcl, rim: zero, face: zero, setup: align.Setup{Sag: -300 * um}, want: Fail, id: catalog.Offset, value: 0.15},
		"a lone TIR with sag":            {part: spcl, rim: "0.18", face: zero, setup: align.Setup{Sag: 50 * um}, want: Incomplete},
		"three readings, well inside":    {part: spcl, rim: "0,0.02,x,0.02", face: zero, want: Pass, id: catalog.Offset, value: 0.02},
		"three readings, on the limit":   {part: spcl, rim: "0,0.1,x,0.1", face: zero, want: Incomplete},
		"a short arc":                    {part: spcl, rim: "0:0,20:0,40:0", face: zero, want: Incomplete},
		"the worse of two ways counts":   {part: spcl, rim: zero, offset: &Direct{Value: -110 * um}, face: zero, want: Fail, id: catalog.Offset, value: 0.11},
		"a face read further in":         {part: spcl, rim: zero, face: "0.06", setup: align.Setup{Diameter: 90 * mm}, want: Fail, id: catalog.Face, value: 0.12},
		"NSS in line":                    {part: "NSS 7.3.7", face: zero, offset: &Direct{}, spacing: &Direct{Value: 74 * mm}, want: Fail},
		"NSS offset":                     {part: "NSS 7.3.7", face: zero, offset: &Direct{Value: 20 * mm}, spacing: &Direct{Value: 74 * mm}, want: Pass},
		"an allowance is no limit":       {part: "SPC-03WA", rim: "0.5", face: zero, spacing: &Direct{Value: 48 * mm}, want: Fail, id: catalog.Rim, value: 0.5},
		"WC without its length":          {part: "SPC-03WC", rim: zero, face: zero, spacing: &Direct{Value: 100 * mm}, want: Incomplete},
		"general table, 1800 rpm row":    {part: "FCL-200", rim: "6mil", face: "0.1", want: Pass, id: catalog.Angle, value: 0.05},
		"general table, offset over":     {part: "FCL-200", rim: "6.1mil", face: zero, want: Fail},
		"an angle needs a diameter":      {part: "OTHER", rim: zero, face: zero, want: Incomplete},
	} {
		t.Run(name, func(t *testing.T) {
			readings := align.Readings{Rim: dial(t, c.rim), Face: dial(t, c.face), Gap: dial(t, c.gap)}
			got := Judge(limitsOf(t, c.part, 1750), c.setup, Measured{Readings: readings, Offset: c.offset, Spacing: c.spacing})
			if got.Verdict != c.want {
				t.Errorf("got %s, want %s: %+v", got.Verdict, c.want, got.Checks)
			}
			if c.id != "" && math.Abs(checkOf(t, got.Checks, c.id).Value.MM()-c.value) > 0.0005 {
				t.Errorf("%s is %s, want %v", c.id, checkOf(t, got.Checks, c.id).Value, c.value)
			}
		})
	}
}

func TestOtherMethodsGiveTheFamilysChecks(t *testing.T) {
	// M is 0.07 high in its own dial plane and 0.03 in S's, 200 away: 0.05 at the centre and 0.2 mrad.
	// That is 0.064 at the worse end of the 140 mm spacer.
	reverse := Measured{Readings: align.Readings{Movable: dial(t, "0,-0.07,-0.14,-0.07"), Stationary: dial(t, "0,0.03,0.06,0.03")}}
	typed := Measured{Readings: align.Readings{Typed: &align.Alignment{Vertical: align.Line{Offset: 50 * um, Angle: 0.2}}}}
	for method, measured := range map[align.Method]Measured{align.Reverse: reverse, align.Typed: typed} {
		got := Judge(limitsOf(t, "SPCL 180×140", 1750), align.Setup{Method: method, Span: 200 * mm}, measured)
		c1, face := *checkOf(t, got.Checks, catalog.Offset).Value, *checkOf(t, got.Checks, catalog.Face).Value
		if got.Verdict != Pass || c1 != 64*um || face != 36*um {
			t.Errorf("%s: got %s with C1 %s and C3−C2 %s", method, got.Verdict, c1, face)
		}
		if advice := checkOf(t, got.Advice, catalog.Angle); *advice.Value != 20*um || *advice.Max != 50*um {
			t.Errorf("%s: advice is %+v", method, advice)
		}
	}
}

func TestThermalTargetsJudgeTheRunningState(t *testing.T) {
	// M grows 0.2 more than S, so it must stand 0.2 low when cold.
	setup := align.Setup{Target: align.Target{Growth: map[align.Foot]units.Length{align.MovableFront: 200 * um, align.MovableRear: 200 * um}}}
	for rim, want := range map[string]struct {
		verdict       Verdict
		cold, running units.Length
	}{"0,0,0,0": {Fail, 0, 200 * um}, "0,0.2,0.4,0.2": {Pass, 200 * um, 0}} {
		got := Judge(limitsOf(t, "SPCL 180×140", 1750), setup, Measured{Readings: align.Readings{Rim: dial(t, rim), Face: dial(t, "0,0,0,0")}})
		if check := checkOf(t, got.Checks, catalog.Offset); !got.Running || got.Verdict != want.verdict || *check.Cold != want.cold || *check.Value != want.running {
			t.Errorf("rim %s: got %s, %+v", rim, got.Verdict, check)
		}
	}
}

func TestAKnownDoubtForbidsAPass(t *testing.T) {
	measured := Measured{
		Readings: align.Readings{Rim: showing(0), Face: showing(0)},
		Doubts:   map[align.Role][]lang.Text{align.Face: {lang.Text{EN: "Not round.", OwnJA: ""}}},
	}
	for _, setup := range []align.Setup{{}, {Target: align.Target{Cold: align.Alignment{Vertical: align.Line{Offset: um}}}}} {
		if got := Judge(limitsOf(t, "SPCL 180×140", 1750), setup, measured); got.Verdict != Incomplete {
			t.Errorf("got %s with %+v", got.Verdict, setup.Target)
		}
	}
}

func TestAFailingValueNeverPrintsAsItsLimit(t *testing.T) {
	check := Check{Value: new(100*um + 40), Max: new(100 * um)}
	if got, want := check.Figures(units.MM), (Figures{"0.10004 mm", "–", "≤ 0.10000 mm", "-0.00004 mm"}); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	for over := units.Length(1); over < 2000; over += 7 {
		check.Value = new(100*um + over)
		if got := check.Figures(units.Mils); "≤ "+got.Value == got.Limit || !strings.HasPrefix(got.Margin, "-") {
			t.Fatalf("%d nm over prints as %q", over, got)
		}
	}
}
