package tolerance

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/units"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var builtIn = must(catalog.Load(""))

// caseOf reads a case from words such as "part=FCL-200 rpm=1450 rim=0,1,2,1". The part S is an SPCL 180x140.
func caseOf(line string) Case {
	words := map[string]string{}
	for _, word := range strings.Fields(line) {
		key, value, _ := strings.Cut(word, "=")
		words[key] = cmp.Or(value, "yes")
	}
	c := Case{Unit: units.Unit(cmp.Or(words["unit"], "mm")), Origins: map[align.Role]Origin{}}
	if part := words["part"]; part != "" {
		if part == "S" {
			part = "SPCL 180x140"
		}
		c.Limits = must(builtIn.Find(part)).Limits(must(units.ParseSpeed(cmp.Or(words["rpm"], "1750"))))
	}
	length := func(key string) units.Length { return must(units.ParseLength(cmp.Or(words[key], "0"), c.Unit)) }
	c.Setup = align.Setup{
		Method: align.Method(words["method"]), Opposed: words["opposed"] != "", AsRead: words["as-read"] != "",
		Diameter: length("diameter"), Span: length("span"), Front: length("front"), Rear: length("rear"), Sag: length("sag"),
	}
	c.Setup.Target.Cold.Vertical.Offset = length("cold")
	c.Setup.Target.Intended.Vertical.Offset = length("intended")
	for _, role := range allRoles {
		text := words[string(role)]
		if text == "" {
			continue
		}
		c.Origins[role] = Origin{
			Typed: true, Unit: c.Unit, Bare: !strings.ContainsAny(text, "mi"),
			InchStyle: InchStyle(text), Stated: words["resolution"] != "",
		}
		switch role {
		case RoleOffset:
			c.Measured.Offset = &Direct{Value: length("offset")}
		case RoleSpacing:
			c.Measured.Spacing = &Direct{Value: length("spacing")}
		case RoleAlignment:
			c.Measured.Typed = &align.Alignment{Vertical: align.Line{Offset: length("alignment")}}
			c.Measured.Typed.Vertical.Angle = must(align.ParseAngle(cmp.Or(words["angle"], "0")))
		default:
			readings := must(units.ParseReadings(text, c.Unit))
			count := cmp.Or(length("resolution"), align.UsualCount(role, readings, c.Unit))
			if strings.Contains(text, "mil") {
				count = units.Mil
			}
			*c.Measured.dialOf(role) = &align.Dial{Readings: readings, Count: count}
		}
	}
	c.Setup.Method = cmp.Or(c.Setup.Method, align.MethodFor(c.Measured.Readings))
	return c
}

func idsOf(doubts []Doubt) string {
	var ids []string
	for _, doubt := range doubts {
		ids = append(ids, string(doubt.ID))
	}
	return strings.Join(ids, " ")
}

// onlyDoubt returns the case's one doubt, whose fix must clear it, raise no other and leave the case itself alone.
func onlyDoubt(t *testing.T, c Case, want DoubtID) Doubt {
	t.Helper()
	before := string(must(json.Marshal(c)))
	doubts := Doubts(c)
	if idsOf(doubts) != string(want) {
		t.Fatalf("got the doubts %q, want %s", idsOf(doubts), want)
	}
	doubt := doubts[0]
	if string(must(json.Marshal(c))) != before {
		t.Error("the case was changed")
	}
	if !slices.Contains(DoubtIDs(), doubt.ID) || !strings.Contains(doubt.Question.EN, "?") || doubt.Confirm.IsZero() {
		t.Errorf("not a whole question: %+v", doubt)
	}
	if doubt.Fix != nil {
		if left := Doubts(doubt.Fix.Case); left != nil {
			t.Errorf("after the fix: %s", idsOf(left))
		}
	}
	return doubt
}

const (
	inchFeet   = " diameter=7in front=10in rear=26in"
	metricFeet = " diameter=180 front=250 rear=650"
	asRead     = "opposed movable=0,0.21,0.42,0.21 stationary=0,0.362,0.724,0.362 sag=0.08 span=180 front=320 rear=669"
)

func TestAFixGivesWhatWasMeant(t *testing.T) {
	const pump = "part=S rim=0,0.2,0.4,0.2 face=0,0.1,0.2,0.1 "
	for _, c := range []struct {
		typed string
		doubt DoubtID
		meant string // only what differs from typed
	}{
		{"part=S unit=mil rim=0,.010,.020,.010 face=0,.006,.012,.006", DoubtInches, "unit=in"},
		{"part=S unit=mil rim=0,1,2,1 face=0 sag=0.007", DoubtDimensions, "sag=7"},
		{"part=S unit=mil rim=0.05 face=0", DoubtInches, "unit=in"},
		{"part=S unit=mil offset=0.008 face=0", DoubtInches, "unit=in"},
		{"part=S rim=0,.010,.020,.010 face=0", DoubtInches, "unit=in"},
		{"part=S rim=0,0.011,0.022,0.011 face=0,0.005,0.01,0.005 sag=0.003", DoubtInches, "unit=in"},
		{"part=S rim=0,0.043,0.087,0.045 face=0", DoubtInches, "unit=in"},
		{"part=S rim=0.0625 face=0", DoubtInches, "unit=in"},
		{"part=S rim=0,0.01,0.02,0.01 face=0" + inchFeet, DoubtInches, "unit=in"},
		{"part=S rim=0,0.05,0.1,0.05 face=0,0.006,0.012,0.006", DoubtInches, "unit=in"},
		{"part=OTHER rpm=1200 gap=0.015 diameter=5in offset=0", DoubtInches, "unit=in"},
		{"part=OTHER alignment=.012", DoubtInches, "unit=in"},
		{"part=SPC-05S rim=0.01 face=0.004 spacing=0.453", DoubtInches, "unit=in"},
		{"rim=0,0.011,0.022,0.011 face=0,0,0,0" + metricFeet, DoubtInches, "rim=0,11mil,22mil,11mil"},
		{"part=S unit=mil rim=0,0.33,0.66,0.33 face=0,0.02,0.04,0.02", DoubtMillimetres, "unit=mm"},
		{"part=S unit=mil rim=0,0.2,0.4,0.2 face=0", DoubtMillimetres, "unit=mm"},
		{"part=S unit=0.01mm rim=0,0.16,0.32,0.16 face=0", DoubtMillimetres, "unit=mm"},
		{"part=S unit=um rim=0,0.16,0.32,0.16 face=0", DoubtMillimetres, "unit=mm"},
		{"part=S unit=in rim=0,0.08,0.16,0.08 face=0,0.02,0.04,0.02", DoubtMillimetres, "unit=mm"},
		{"part=SPC-05S unit=mil rim=0 face=0 spacing=11.5", DoubtMillimetres, "unit=mm"},
		{"part=S unit=in rim=0,2,4,2 face=0,0.5,1,0.5", DoubtMils, "unit=mil"},
		{"stationary=0,12,24,12 movable=0,-12,-24,-12 span=14in front=12in rear=38in", DoubtMils, "unit=mil"},
		{"part=S rim=0,2,4,2 gap=160,161,162,161 diameter=7in", DoubtMils, "unit=mil"},
		{"part=S rim=0,4.5,9,4.5 gap=3,3,3,3", DoubtHundredths, "rim=0,0.045,0.09,0.045"},
		{"part=S rim=12 face=3", DoubtHundredths, "unit=0.01mm"},
		{"part=S rim=0,0.95,0.9,0.95 face=0,0,0,0", DoubtWrap, "rim=0,-0.05,-0.1,-0.05"},
		{"part=S unit=0.01mm rim=0,3,97,94,0 face=0,0,0,0", DoubtWrap, "rim=0,3,-3,-6,0"},
		{"unit=in rim=0,x,.096,x face=0,x,0,x" + inchFeet, DoubtWrap, "rim=0,x,-.004,x"},
		{"part=S rim=0,0,0,0 face=0,0.1,0.2,0.1 face2=0,0.1,0.2,0.1", DoubtOpposed, "as-read"},
		{"part=S rim=0.05 face=0,0.2,0.4,0.2 diameter=180in", DoubtDiameter, "diameter=180"},
		{"part=S rim=0.15 face=0.05mm diameter=7", DoubtDiameter, "diameter=7in"},
		{"part=S rim=0.05 face=0.3 diameter=555", DoubtDiameter, "diameter=180"},
		{"part=SPC-05S rim=0.05 face=0,0.4,0.8,0.4 diameter=1200 spacing=11.5", DoubtDiameter, "diameter=120"},
		{"part=OTHER rim=0.05 face=0.3 diameter=150in", DoubtDiameter, "diameter=150"},
		{pump + "front=30 rear=58", DoubtDimensions, "front=30in rear=58in"},
		{pump + "front=150in rear=450in", DoubtDimensions, "front=150 rear=450"},
		{pump + "sag=8", DoubtDimensions, "sag=0.08"},
		{"part=S rim=0,-0.25,-0.5,-0.25 face=0 sag=0.5", DoubtDimensions, "sag=0.05"},
		{pump + "cold=15", DoubtDimensions, "cold=0.15"},
		{"part=OTHER movable=0,0,0,0 stationary=0,0.06,0.12,0.06 span=100in", DoubtDimensions, "span=100"},
		{"part=OTHER rpm=3 rim=0.3 face=0 diameter=100", DoubtSpeed, "rpm=3000"},
		{"part=OTHER rpm=1.75 rim=0.3 face=0 diameter=100", DoubtSpeed, "rpm=1750"},
		{"part=OTHER rpm=178 rim=0.3 face=0 diameter=100", DoubtSpeed, "rpm=1780"},
		{"part=S rpm=17500", DoubtSpeed, "rpm=1750"},
	} {
		t.Run(c.typed, func(t *testing.T) {
			doubt := onlyDoubt(t, caseOf(c.typed), c.doubt)
			inputs := func(c Case) string {
				for _, role := range dialRoles {
					// A set of zeros keeps its graduation.
					if set := setOf(c.Measured, role, Origin{}); set.dial != nil && set.furthest() == 0 {
						set.dial.Count = 0
						*c.Measured.dialOf(role) = set.dial
					}
				}
				return string(must(json.Marshal([]any{c.Limits.RPM, c.Setup, c.Measured})))
			}
			if got, want := inputs(doubt.Fix.Case), inputs(caseOf(c.typed+" "+c.meant)); got != want {
				t.Errorf("the fix gives\n%s, want\n%s", got, want)
			}
		})
	}
}

func TestAFixGivesTheRightMoves(t *testing.T) {
	for _, c := range []struct {
		typed       string
		doubt       DoubtID
		front, rear float64 // vertical, in the case's unit
	}{
		{"unit=mil rim=0,90,95,5 face=0,0,0,0" + inchFeet, DoubtWrap, -2.5, -2.5},
		{"rim=0,2,4,2 face=0,1,1,0" + metricFeet, DoubtHundredths, 0.034, 0.056},
		{asRead, DoubtOpposed, 0.122, -0.018},
	} {
		fixed := onlyDoubt(t, caseOf(c.typed), c.doubt).Fix.Case
		moves := fixed.moves()
		front, rear := moves[0].Vertical.In(fixed.Unit), moves[1].Vertical.In(fixed.Unit)
		if math.Abs(front-c.front) > 0.0006 || math.Abs(rear-c.rear) > 0.0006 {
			t.Errorf("%s: the moves are %.4f and %.4f", c.typed, front, rear)
		}
	}
}

func TestAGapInInchesFailsOnceItIsFixed(t *testing.T) {
	c := caseOf("part=OTHER rpm=1200 gap=.014 diameter=5in offset=0")
	angle := checkOf(t, onlyDoubt(t, c, DoubtInches).Fix.Case.judge().Checks, catalog.Angle)
	if angle.Verdict != Fail || *angle.Value != 280*um {
		t.Errorf("got %s at %s", angle.Verdict, angle.Value)
	}
}

func TestAMetricTapeShowsThatMilsAreMillimetres(t *testing.T) {
	c := caseOf("part=S unit=mil rim=0,.25,.5,.25 face=0,0,0,0 diameter=170in front=300in rear=700in")
	doubts := Doubts(c)
	if len(doubts) == 0 || doubts[0].ID != DoubtMillimetres || doubts[0].Fix.Case.judge().Verdict != Fail {
		t.Errorf("got the doubts %q, want millimetres with a fix that fails", idsOf(doubts))
	}
}

func TestCarefulWorkRaisesNoDoubt(t *testing.T) {
	for _, line := range []string{
		"part=S rim=0,0.16,0.16,0 face=0.03",
		"part=S rim=0.02 face=0.02",
		"part=S rim=0,0,0,0 face=0,0,0,0" + inchFeet,
		"part=S rim=0,0.005,0.015,0.01 face=0,0.01,0.02,0.01" + metricFeet,
		"part=S rim=0,0.003,0.012,0.009 face=0.004 resolution=0.001",
		"part=S rim=0,0.003mm,0.012mm,0.009mm face=0",
		"part=S rim=0,0.031,0.074,0.038 face=0,0.012,0.018,0.009",
		"part=S rim=0,0.001,0.003,0.002 face=0.002", // It passes in inches too.
		"part=S rim=0,1.5,3,1.5 face=0,0.5,1,0.5" + metricFeet,
		"part=S rim=0,0.45,0.9,0.45 face=0,0.6,0.9,0.3" + metricFeet,
		"part=S rim=3",
		"part=S rim=0,0.1,0.2,0.1 gap=0.4,0.35,0.3,0.35",
		"part=S rim=0,-0.15,-0.3,-0.15 face=0 sag=-0.3",
		"part=S rim=0,-0.26,-0.52,-0.26 face=0 sag=0.52",
		"part=S stationary=0,0,0,0 movable=0,0.2,0.4,0.2 span=200",
		"part=S unit=mil rim=0,1,1,1 face=0,0,1,0",
		"part=S unit=mil rim=0,0.25,0.5,0.25 face=0,0,0,0",
		"part=S unit=mil rim=7.8 face=3.9",
		"part=S unit=mil rim=0,0.2,0.4,0.2 face=0 resolution=0.1",
		"part=S unit=mil rim=0,-18,-37,-19 face=0 sag=37",
		"part=S unit=in rim=0,.010,.020,.010",
		"part=S unit=in rim=0,.001,.001,.001 face=0,0,.001,0",
		"part=OTHER unit=mil alignment=0.3",
		"part=OTHER rpm=175 rim=0.3 face=0 diameter=100",
		"part=OTHER rpm=12 rim=0.3 face=0 diameter=100",
		"part=OTHER rpm=1800 unit=mil rim=0,2.5,5,2.5 face=0,1.5,3,1.5 diameter=6in",
		"part=FCL-200 rpm=1450 rim=0,0.02,0.04,0.02 gap=4.0,4.0,4.05,4.0",
		"part=FCL-200 rpm=1450 rim=0,0.07,0.14,0.07 face=0,-0.06,-0.12,-0.06 diameter=200",
		"part=FCL-355 rpm=5000 rim=0.02 face=0.02",
		"part=SPCL200x250 alignment=0.085 angle=-0.044mm/100mm",
		"part=SPCL280x180 rpm=2200 span=40 movable=0,0.04,0.07,0.03 stationary=0,-0.03,-0.06,-0.03",
		"part=DL7.7-02 rpm=1000 spacing=74 rim=0,-3,-6,-3 face=0,0,0,0 cold=3",
		"part=NSS7.3.7 rpm=900 face=0.15 offset=9 spacing=75",
		"part=SPC-03S rpm=900 unit=mil rim=6 face=0 spacing=8.2mm",
		"rim=0,-20,-40,-20 face=0,0,0,0 intended=20" + metricFeet,
		"rim=0,-0.54,-1.08,-0.54 face=0,-0.07,-0.15,-0.07 diameter=180 front=342 rear=584",
		"rim=0,-0.18,-0.26,-0.08,0 sag=-0.06 gap=3,2.9,3.2,3.3 diameter=200",
		"rim=0,-0.15,x,-0.05 face=0.1,0.5,0.4,-0.1 face2=0.6,0.3,-0.1,0.1 diameter=200",
		"opposed stationary=0,0.25,0,-0.25 movable=0,-0.15,-0.2,-0.05 span=100",
		asRead + " as-read",
		"unit=in rim=0,x,-.002,x face=0,x,.001,x diameter=12.375 front=14.875 rear=47.75",
		"unit=in gap=.012,.006,0,.006 diameter=5 front=10 rear=40",
		"unit=mil stationary=0,12,24,12 movable=0,-7,-14,-7 span=14in front=12in rear=38in",
	} {
		for _, doubt := range Doubts(caseOf(line)) {
			t.Errorf("%s: %s", line, doubt.Question.EN)
		}
	}
}

func TestAnEarlierRoundShowsAMicrometreGauge(t *testing.T) {
	c := caseOf("part=S rim=0,0.011,0.022,0.011 face=0")
	c.Rounds = []Measured{caseOf("rim=0,0.213,0.437,0.221").Measured}
	if doubts := Doubts(c); doubts != nil {
		t.Errorf("got %s", idsOf(doubts))
	}
	c.Rounds = []Measured{caseOf("rim=0,0.21,0.435,0.22").Measured}
	onlyDoubt(t, c, DoubtInches)
}

func TestDoubtsThatHaveNoFix(t *testing.T) {
	gauge := func(origin Origin) Case {
		c := caseOf("part=S rim=0.123,0.123,0.123,0.123 face=0")
		c.Origins[align.Rim] = origin
		return c
	}
	for want, c := range map[DoubtID]Case{
		DoubtStill:      gauge(Origin{Still: true}),
		DoubtGaugeUnit:  gauge(Origin{ChangedUnit: true}),
		DoubtDimensions: caseOf("part=S rim=0 face=0 front=300 rear=20000"),
		DoubtDiameter:   caseOf("part=OTHER rim=0 face=0.5 diameter=50000"),
	} {
		if doubt := onlyDoubt(t, c, want); doubt.Fix != nil {
			t.Errorf("%s offers %s", want, doubt.Fix.Label.EN)
		}
	}
}

func TestAChangeFromTheLastJob(t *testing.T) {
	const job = "part=FCL-200 rim=0,0.15,0.3,0.15 face=0,0.05,0.1,0.05" + metricFeet
	last := caseOf(job)
	for change, asks := range map[string]bool{
		"rpm=175": true, "part=FCL-355": true, "part=S": true, "rear=6500": true, "diameter=90": true,
		"rpm=1750": false, "rpm=1150": false, "part=FCL-224": false, "front=330 rear=730": false,
	} {
		c := caseOf(job + " " + change)
		c.Earlier = &Earlier{Day: "2026-03-02", Part: last.Limits.Part, RPM: 1750, Setup: last.Setup}
		if !asks {
			if doubts := Doubts(c); doubts != nil {
				t.Errorf("%s: got %s", change, idsOf(doubts))
			}
			continue
		}
		fixed := onlyDoubt(t, c, DoubtLastJob).Fix.Case
		facts := func(c Case) string { return fmt.Sprint(c.Limits.Part, c.Limits.RPM, c.Setup) }
		if facts(fixed) != facts(last) {
			t.Errorf("%s: the fix gives %s", change, facts(fixed))
		}
	}
}

func TestALooseSiteLimitIsQuestionedOnlyWhenItDecides(t *testing.T) {
	withRim := func(tir string) Case {
		c := caseOf("part=FCL-200 rpm=1450 face=0 rim=" + tir)
		c.Limits.Checks = []catalog.Limit{
			{ID: catalog.Offset, Label: catalog.Offset.Label(), Max: 2 * mm, Origin: catalog.OriginSiteAdded},
		}
		return c
	}
	if question := onlyDoubt(t, withRim("3"), DoubtLooseLimit).Question.EN; !strings.Contains(question, "0.090 mm") {
		t.Errorf("the general table's limit is not in %q", question)
	}
	for _, tir := range []string{"0.1", "4.37"} {
		if doubts := Doubts(withRim(tir)); doubts != nil {
			t.Errorf("a TIR of %s: got %s", tir, idsOf(doubts))
		}
	}
}
