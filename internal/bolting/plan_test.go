package bolting

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func parts(t *testing.T) *catalog.Catalog {
	t.Helper()
	c, err := catalog.Load("")
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func tryPlan(t *testing.T, designation string, answers ...Answer) (Plan, error) {
	t.Helper()
	part, err := parts(t).Find(designation)
	if err != nil {
		t.Fatal(err)
	}
	return NewPlan("p", part, answers...)
}

func mustPlan(t *testing.T, designation string, answers ...Answer) Plan {
	t.Helper()
	plan, err := tryPlan(t, designation, answers...)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// summary prints "screws 12 M8×22 [11.33 22.67 34 34] max 34; ask count".
func summary(plan Plan) string {
	var out []string
	for _, g := range plan.Groups {
		var torques []string
		for _, pass := range g.Passes {
			if pass.Nominal() == nil {
				torques = append(torques, "-")
			} else {
				torques = append(torques, pass.Nominal().Number(units.Nm))
			}
		}
		line := fmt.Sprintf("%s %d %s %v", strings.TrimPrefix(g.ID, "p."), g.Count, g.Size, torques)
		if g.Max != nil {
			line += " max " + g.Max.Number(units.Nm)
		}
		out = append(out, strings.Join(strings.Fields(line), " "))
	}
	for _, q := range plan.Questions {
		out = append(out, map[bool]string{false: "ask ", true: "offer "}[q.Optional]+string(q.Ask))
	}
	return strings.Join(out, "; ")
}

func nm(value float64) units.Torque { return units.FromNm(value) }

func TestPlansFollowTheCatalogues(t *testing.T) {
	for _, tc := range []struct {
		part   string
		answer Answer
		want   string
	}{
		{"SCE200 50×80", Answer{}, "screws 12 M8×22 [11.33 22.67 34 34] max 34"},
		{"SCE200 50×80", Answer{Count: 12, Torque: nm(30)}, "screws 12 M8×22 [10 20 30 30] max 34"},
		{"SCE200 50×80", Answer{Torque: nm(39), Uprated: true}, "screws 12 M8×22 [13 26 39 39] max 39"},
		{"SCE200 24×50", Answer{}, "screws 8 M6×18 [4.67 9.33 14 14] max 14; ask count"},
		{"SCE200 25×50", Answer{Count: 9}, "screws 9 M6×18 [4.67 9.33 14 14] max 14"},
		{"SCE201SH 55×85", Answer{}, "element-screws 7 M8×30 [13 26 39 39] max 39"},
		{"SCD 50", Answer{}, "disc-screws 8 M6×22 [4 8 12 12] max 12"},
		{"SCE250 20×30", Answer{}, "nut 1 AN05 [-]; ask arrangement"},
		{"SCE250 20×30", Answer{Arrangement: 1}, "nut 1 AN05 [95] max 95"},
		{"SCE250 20×30", Answer{Arrangement: 2}, "nut 1 AN05 [75] max 75"},
		{"SCE300 48×55 + F300S", Answer{}, "flange-bolts 8 M6×25 [4.33 8.67 13 13] max 13"},
		{"SCE300 48×55", Answer{}, "flange-bolts 0 [- - - -]; ask count; ask bolt"},
		{"SCE300 48×55", Answer{Count: 3, Bolt: "M10-10.9"}, "flange-bolts 3 M10-10.9 [22 44 66 66] max 66"},
		{"RfN8006 70×79", Answer{Count: 8, Bolt: "M10-10.9"}, "flange-bolts 8 M10-10.9 [23 46 69 69] max 69"},
		{"RfN8006 70×79", Answer{Count: 8, Torque: nm(60)}, "flange-bolts 8 [20 40 60 60]; ask bolt"},
		// Sanki's cap: 1.5 × (33000 − 12100) + 12100 = 43450 N, of the 4 × 27700 N at 40 N·m.
		{"SCE300 20×25", Answer{Count: 4, Bolt: "M8-12.9"}, "flange-bolts 4 M8-12.9 [5.2 10.4 15.6 15.6] max 15.6"},
		// 1.5 × 20900 / 1.27 + 12100 = 36785 N
		{"SCE300 20×25", Answer{Count: 4, Bolt: "M8-12.9", OuterFirst: true}, "flange-bolts 4 M8-12.9 [4.4 8.8 13.2 13.2] max 13.2"},
		{"SCE300 20×25", Answer{Bolt: "M8-12.9"}, "flange-bolts 0 M8-12.9 [- - - -]; ask count"},
		// 1.5 × 6000 + 7000 = 16000 N, of the 16800 N at 3.9 N·m.
		{"SCE300 10×13 + F300S", Answer{}, "flange-bolts 3 M4×18 [1.23 2.47 3.7 3.7] max 3.7"},
		// (4 × 27900 − 12050) / 18000 × 100 = 553 MPa
		{"RfN8006 20×25", Answer{Count: 4, Bolt: "M8-12.9"}, "flange-bolts 4 M8-12.9 [- - - -]; ask torque"},
		{"RfN8006 20×25", Answer{Count: 4, Bolt: "M8-12.9", Torque: nm(18)}, "flange-bolts 4 M8-12.9 [6 12 18 18] max 41"},
		{"RfN8006 20×25", Answer{Count: 4, Bolt: "M8-12.9", Torque: nm(18), AtMost: true}, "flange-bolts 4 M8-12.9 [6 12 18 18] max 18"},
		{"SCN 40×1.5", Answer{}, "preload-nut 1 M40×1.5 [- - -]; lock-screws 4 M4×16 [0.97 1.93 2.9 2.9] max 2.9; ask preload"},
		// 10 kN × (20 mm × tan 8° + 0.1 × 25 mm)
		{"SCN 40×1.5", Answer{Count: 4, PreloadN: 10000, SeatFriction: 0.1, SeatRadius: 25 * units.Millimetre},
			"preload-nut 1 M40×1.5 [212.43 - 53.11]; lock-screws 4 M4×16 [0.97 1.93 2.9 2.9] max 2.9"},
		{"SCN 40×1.5", Answer{Torque: nm(50)}, "preload-nut 1 M40×1.5 [200 - 50]; lock-screws 4 M4×16 [0.97 1.93 2.9 2.9] max 2.9"},
		{"SPCL 180×140", Answer{}, "rigid 4 14×53 [- - - -]; flexible 8 14×64 [- - - -]; offer torque; offer torque"},
		{"SPCL 180×140", Answer{Group: "rigid", Torque: nm(60)}, "rigid 4 14×53 [20 40 60 60]; flexible 8 14×64 [- - - -]; offer torque"},
		{"SPC-03WA", Answer{}, "reamer-driving 0 M8 [- - 22 22]; reamer-driven 0 M8 [- - 22 22]; ask count"},
		{"SPC-04MS", Answer{Count: 4}, "reamer 4 M3 [- - 1 1]"},
		{"SPC-05S-BB-48 55-2/50 57-1", Answer{Count: 6},
			"driving-hub 4 M8×30 [11.33 22.67 34 34] max 34; driven-hub 4 M8×30 [10.67 21.33 32 32] max 32; reamer 6 M10 [- - 42 42]"},
		{"SPC-06S-40K/48 55-2", Answer{Count: 6}, "driven-hub 0 [- - - -]; reamer 6 M12 [- - 80 80]; ask count; ask torque"},
		{"SPC-01MS-12 15-1/12C", Answer{Count: 4}, "driving-hub 0 [- - - -]; reamer 4 M5 [- - 4 4]; ask count; ask torque"},
		{"NSS 20.9.23/5", Answer{Torque: nm(300)}, "mounting-driving 5 M20 [100 200 300 300]; mounting-driven 5 M20 [100 200 300 300]"},
		{"DL 7.7-02", Answer{Count: 2}, "mounting-driving 2 M10 [- - - -]; mounting-driven 2 M10 [- - - -]; offer torque; offer torque"},
		{"FCL-160", Answer{}, "coupling 8 [13 26 39 39]"},
		{"FCLS-160", Answer{}, "coupling 0 [- - - -]; ask count; offer torque"},
		{"OTHER", Answer{}, ""},
	} {
		if got := summary(mustPlan(t, tc.part, tc.answer)); got != tc.want {
			t.Errorf("%s with %+v:\n got %s\nwant %s", tc.part, tc.answer, got, tc.want)
		}
	}
}

func TestAnswersThatContradictAreRefused(t *testing.T) {
	for _, tc := range []struct {
		part   string
		answer Answer
		want   string
	}{
		{"SCE200 50×80", Answer{Torque: nm(34.01)}, "above the catalogue's 34 N·m"},
		{"SCE200 50×80", Answer{Torque: nm(40.81), Uprated: true}, "40.8 N·m"},
		{"SCE200 50×80", Answer{Count: 13}, "gives 12"},
		{"SCE200 24×50", Answer{Count: 10}, "gives 8"},
		{"SCE200 50×80", Answer{Arrangement: 1}, "SCE250"},
		{"SCE200 50×80", Answer{PreloadN: 1}, "SCN"},
		{"SCE300 48×55 + F300S", Answer{Bolt: "M6-12.9"}, "without an F300S"},
		{"SCD 50", Answer{Torque: nm(13), Uprated: true}, "only an SCE200"},
		{"SCE250 20×30", Answer{Arrangement: 3}, "1 or 2"},
		{"SCE250 20×30", Answer{Arrangement: 2, Torque: nm(95)}, "above"},
		{"SCN 40×1.5", Answer{PreloadN: math.NaN()}, "preload"},
		{"RfN8006 70×79", Answer{Bolt: "M10-10.9", Torque: nm(70)}, "above"},
		{"RfN8006 70×79", Answer{Bolt: "M11-10.9"}, "no M11"},
		{"SCE300 20×25", Answer{Count: 4, Bolt: "M8-12.9", Torque: nm(15.7)}, "give 15.6 N·m at most"},
		{"SCE300 10×13 + F300S", Answer{Torque: nm(3.9)}, "give 3.7 N·m at most"},
		{"SCE300 5×8", Answer{Count: 30, Bolt: "M4-12.9", Torque: nm(4)}, "may not release"},
		{"RfN8006 70×79", Answer{Count: 3, Bolt: "M4-8.8"}, "cannot even close"},
		{"SCE300 20×25", Answer{Slit: true}, "only RfN8006"},
		{"SCE200 50×80", Answer{OuterFirst: true}, "order of rings"},
		{"SCE200 50×80", Answer{AtMost: true}, "give the design's torque"},
		{"NSS 7.3.7", Answer{Torque: nm(84)}, "M10-12.9 takes only 83 N·m"},
		{"SPCL 180", Answer{Torque: nm(600)}, "M14-12.9 takes only 230 N·m"},
		{"SPC-03S", Answer{Count: 2}, "3 to 30"},
		{"SPC-03S", Answer{Count: 31}, "3 to 30"},
		{"SPC-03S", Answer{Torque: nm(20)}, "below"},
		{"SPCL 180", Answer{Torque: nm(-5)}, "above 0"},
		{"SPCL 180", Answer{Group: "rigd", Count: 4}, "rigid, flexible"},
		{"OTHER", Answer{Count: 4}, "no bolts"},
	} {
		_, err := tryPlan(t, tc.part, tc.answer)
		if err == nil || !strings.Contains(err.Error(), tc.want) || lang.Message(err).In(lang.Japanese) == "" || strings.Contains(lang.Message(err).In(lang.Japanese), "%!") {
			t.Errorf("%s with %+v: got %v, want %q", tc.part, tc.answer, err, tc.want)
		}
	}
}

func TestEveryPartCanBeWorkedThrough(t *testing.T) {
	replies := map[Ask]Answer{AskCount: {Count: 8}, AskArrangement: {Arrangement: 2}, AskPreload: {PreloadN: 5000}, AskTorque: {Torque: nm(30)}}
	for _, part := range parts(t).Search("") {
		slot, installation := catalog.CouplingSlot, catalog.Installation{Coupling: &part}
		if part.Kind == catalog.Clamp {
			slot, installation = catalog.ClampSlot(0), catalog.Installation{Clamps: []catalog.Part{part}}
		}
		open, err := NewPlan(slot, part)
		if err != nil {
			t.Fatal(err)
		}
		var answers []Answer
		for _, q := range open.Questions {
			reply := replies[q.Ask]
			reply.Group = q.Group
			if q.Ask == AskBolt {
				reply = ringBolts(t, part)
			}
			answers = append(answers, reply)
		}
		plan, err := NewPlan(slot, part, answers...)
		if err != nil || plan.Questions != nil {
			t.Fatalf("%s: %v, %v", part.Designation, err, plan.Questions)
		}
		var stepGroups, planGroups []string
		for _, step := range installation.Procedure().Steps {
			if step.Kind == catalog.TightenStep {
				stepGroups = append(stepGroups, step.Group)
			}
		}
		for _, g := range plan.Groups {
			planGroups = append(planGroups, g.ID)
			if !g.Progress(asPlanned(g), DefaultBand()).Complete {
				t.Errorf("%s: the planned torques do not complete %s", part.Designation, g.ID)
			}
		}
		var stored Plan
		data, _ := json.Marshal(plan)
		err = json.Unmarshal(data, &stored)
		again, _ := json.Marshal(stored)
		if err != nil || !bytes.Equal(again, data) || !slices.Equal(stepGroups, planGroups) {
			t.Errorf("%s: steps tighten %v, and the plan is %s", part.Designation, stepGroups, data)
		}
	}
}

// ringBolts is the smallest bolt of which 24 press a part's rings to their rating.
func ringBolts(t *testing.T, part catalog.Part) Answer {
	t.Helper()
	for _, bolt := range part.Clamp.Family.BoltTable().Bolts {
		if share := part.Clamp.ForceN / (24 * bolt.ForceN); share <= 1 {
			answer := Answer{Bolt: bolt.String(), Count: 24}
			if part.Clamp.Family == catalog.RfN8006 {
				answer.Torque = nm(bolt.Torque.Nm() * share)
			}
			return answer
		}
	}
	t.Fatalf("no bolt presses %s", part.Designation)
	return Answer{}
}

func TestOrders(t *testing.T) {
	// The usual cross and star patterns for flanges.
	for _, want := range [][]int{
		{1, 2, 3}, {1, 3, 2, 4}, {1, 3, 5, 2, 4}, {1, 5, 3, 7, 2, 6, 4, 8},
		{1, 7, 4, 10, 2, 8, 5, 11, 3, 9, 6, 12}, {1, 9, 5, 13, 3, 11, 7, 15, 2, 10, 6, 14, 4, 12, 8, 16},
	} {
		if got := crosswise(len(want)); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	for count := 3; count <= 30; count++ {
		order := crosswise(count)
		if !slices.Equal(slices.Sorted(slices.Values(order)), circle(count)) {
			t.Errorf("%v is not each of %d bolts once", order, count)
		}
		for i := 1; i < count && count > 4; i++ {
			apart := (order[i] - order[i-1] + count) % count
			if apart = min(apart, count-apart); apart < 2 || i%2 == 1 && apart != count/2 {
				t.Errorf("%v does not cross the ring at bolt %d", order, order[i])
			}
		}
	}
	for _, pass := range mustPlan(t, "SCD 50").Groups[0].Passes {
		if !slices.Equal(pass.Order, []int{1, 2, 3, 4, 5, 6, 7, 8}) {
			t.Errorf("an SCD goes %v", pass.Order)
		}
	}
}

func TestHoldDownBolts(t *testing.T) {
	plan, err := HoldDownPlan(0, nm(120))
	if got := summary(plan); err != nil || got != "hold-down.bolts 0 [40 80 120 120]; ask count" {
		t.Errorf("got %s, %v", got, err)
	}
	plan, err = HoldDownPlan(4, nm(120))
	if err != nil || !slices.Equal(plan.Groups[0].Passes[0].Order, []int{1, 3, 2, 4}) {
		t.Errorf("got %+v, %v", plan, err)
	}
}

func TestSettingNeverRoundsAboveTheMaximum(t *testing.T) {
	// 34 N·m is 3.467 kgf·m and 25.077 lbf·ft.
	for unit, want := range map[units.TorqueUnit]string{units.Nm: "34 N·m", units.KgfM: "3.46 kgf·m", units.LbfFt: "25.07 lbf·ft"} {
		if got := mustPlan(t, "SCE200 50×80").Groups[0].Setting(nm(34), unit); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestABareSCE300PointsToItsStandardFlange(t *testing.T) {
	for designation, want := range map[string]bool{"SCE300 48×55": true, "SCE300 110×124": false, "RfN8006 48×55": false} {
		plan, err := tryPlan(t, designation)
		if err != nil || strings.Contains(lang.Join(plan.Groups[0].Notes...).EN, "+ F300S") != want {
			t.Errorf("%s: got %+v, %v", designation, plan.Groups, err)
		}
	}
}
