package bolting

import (
	"strings"
	"testing"

	"aligntool/internal/units"
)

func TestTargetsAreRoundAndInTheMiddleOfTheirWindows(t *testing.T) {
	for _, tc := range []struct {
		part string
		band Band
		unit units.TorqueUnit
		want string
	}{
		// The screws take 34 N·m at most, so the last window is 32.3 to 34 N·m, or 23.82 to 25.08 lbf·ft.
		{"SCE200 50×80", DefaultBand(), units.Nm, "11 23 33 33"},
		{"SCE200 50×80", DefaultBand(), units.LbfFt, "8.5 17 24.5 24.5"},
		{"SCE200 50×80", Band{UnderPercent: 2, OverPercent: 5}, units.Nm, "11 23 33.5 33.5"},
		{"SCE200 50×80", Band{}, units.Nm, "11 23 34 34"},
		{"FCL-160", DefaultBand(), units.Nm, "13 26 39 39"},
		{"FCL-160", Band{OverPercent: 10}, units.Nm, "13 26 41 41"},
		{"FCL-355", DefaultBand(), units.Nm, "220 430 650 650"},
	} {
		g := mustPlan(t, tc.part).Groups[0].Aimed(tc.band, tc.unit)
		var targets []string
		for _, pass := range g.Passes {
			targets = append(targets, pass.Torque.Number(tc.unit))
		}
		if got := strings.Join(targets, " "); got != tc.want {
			t.Errorf("%s with %v in %s: got %s, want %s", tc.part, tc.band, tc.unit, got, tc.want)
		}
	}
}

func TestEveryTargetCompletesItsPass(t *testing.T) {
	for _, part := range parts(t).Search("") {
		plan, err := NewPlan("p", part)
		if err != nil {
			t.Fatal(err)
		}
		for _, g := range plan.Groups {
			for _, band := range []Band{{}, {1, 0}, {0, 20}, {20, 0}, DefaultBand()} {
				for _, unit := range []units.TorqueUnit{units.Nm, units.KgfM, units.LbfFt} {
					if !g.Waiting && !g.Progress(asPlanned(g.Aimed(band, unit)), band).Complete {
						t.Errorf("%s with %v in %s: the targets do not complete %s", part.Designation, band, unit, g.ID)
					}
				}
			}
		}
	}
}

func TestEarlyPassesHaveAWideWindow(t *testing.T) {
	screws := mustPlan(t, "SCE200 50×80").Groups[0]
	nut := mustPlan(t, "SCN 40×1.5", Answer{Torque: nm(50), AtMost: true}).Groups[0]
	for _, tc := range []struct {
		group  Group
		pass   int
		torque float64
		want   State
	}{
		{screws, 1, 5, Under}, {screws, 1, 9, Done}, {screws, 1, 12, Done}, {screws, 1, 18, Over},
		{screws, 2, 16, Under}, {screws, 2, 25, Done}, {screws, 2, 34, Over},
		{screws, 3, 32, Under}, {screws, 3, 34.1, Over},
		{nut, 1, 170, Under}, {nut, 1, 220, Done}, {nut, 1, 230, Over},
	} {
		event := Event{Group: tc.group.ID, Pass: tc.pass, Bolt: 1, Torque: new(nm(tc.torque))}
		p := tc.group.Progress([]Event{event}, DefaultBand())
		if got := p.Marks[p.index(event)].State; got != tc.want {
			t.Errorf("%s: %g N·m in pass %d is %s, want %s", tc.group.ID, tc.torque, tc.pass, got, tc.want)
		}
	}
}
