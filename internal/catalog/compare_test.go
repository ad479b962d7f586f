package catalog

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// tightened returns a part's limits at 1450 rpm under one site's [[tighten]] table, or under none.
func tightened(t *testing.T, designation, rules string) Limits {
	t.Helper()
	files := map[string]string{}
	if rules != "" {
		files["plant.toml"] = fmt.Sprintf("[[tighten]]\nparts = [%q]\n%s", designation, rules)
	}
	return mustFind(t, mustLoad(t, files), designation).Limits(1450)
}

func looserIDs(l, other Limits) string {
	var ids []string
	for _, looser := range l.LooserThan(other) {
		ids = append(ids, string(looser.ID))
	}
	return strings.Join(ids, " ")
}

// At 1450 rpm the general table allows 0.09 mm, and 0.07 mm per 100 mm.
func TestLimitsAreCompared(t *testing.T) {
	for _, c := range []struct {
		part, before, after string
		looser, stricter    string
		keepGeneral         []CheckID
	}{
		{"SPCL 180", "offset.max = 0.03", "", "offset", "offset ..0.03, face ..0.1", nil},
		{"SPCL 180", "", "offset.max = 0.03", "", "offset ..0.03, face ..0.1", nil},
		{"SPCL 180", "top_speed = 3000\nrunout.max = 0.02", "", "runout speed", "offset ..0.1, face ..0.1", nil},
		{"NSS 7.3.7", "offset.min = 12", "offset.max = 30", "offset", "offset 12..30, face ..0.15, spacing 73..75", nil},
		{"FCL-200", "offset.max = 0.05", "", "offset", "offset ..0.05", nil},
		{"FCL-200", "offset.max = 0.2", "", "", "offset ..0.2", []CheckID{Offset}},
		{"FCL-200", "", "offset.max = 0.2", "offset", "offset ..0.2", []CheckID{Offset}},
		{"FCL-200", "", "rim.max = 0.18\nface.max = 0.14", "", "rim ..0.18, face ..0.14", nil},
		{"FCL-200", "", "rim.max = 0.19\nface.max = 0.15", "offset angle", "rim ..0.19, face ..0.15", []CheckID{Offset, Angle}},
		{"FCL-200", "rim.max = 0.1", "offset.max = 0.05", "", "offset ..0.05, rim ..0.1", nil},
		{"OTHER", "", "face.max = 0.01", "angle", "face ..0.01", []CheckID{Angle}},
	} {
		t.Run(c.part+" "+c.before+" to "+c.after, func(t *testing.T) {
			before, after := tightened(t, c.part, c.before), tightened(t, c.part, c.after)
			if got := looserIDs(after, before); got != c.looser {
				t.Errorf("looser in %q, want %q", got, c.looser)
			}
			both := after.Stricter(before)
			if bounds(both) != c.stricter || !reflect.DeepEqual(both.KeepGeneral, c.keepGeneral) {
				t.Errorf("the stricter is %q, keeping %v of the general table", bounds(both), both.KeepGeneral)
			}
			if got := looserIDs(both, before) + looserIDs(both, after); got != "" {
				t.Errorf("the stricter is looser in %s", got)
			}
			if again := after.Stricter(both); asJSON(t, again) != asJSON(t, both) {
				t.Errorf("merging again changes %s to %s", asJSON(t, both), asJSON(t, again))
			}
		})
	}
}

func asJSON(t *testing.T, limits Limits) string {
	t.Helper()
	data, err := json.Marshal(limits)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Merging takes the row for the higher speed, which is right only while this holds.
func TestNoGeneralLimitLoosensWithSpeed(t *testing.T) {
	other := mustFind(t, builtInCatalog(t), "OTHER")
	for rpm := units.Speed(100); rpm <= 7200; rpm += 50 {
		slow, fast := other.Limits(rpm-50).General, other.Limits(rpm).General
		for _, pair := range [][2]Grades{{slow.Offset, fast.Offset}, {slow.Angle, fast.Angle}, {slow.Spacer, fast.Spacer}} {
			if pair[1].Acceptable > pair[0].Acceptable {
				t.Errorf("%+v is looser than %+v", fast, slow)
			}
		}
	}
}

func TestFarLooserSiteLimits(t *testing.T) {
	for _, c := range []struct {
		part, rules string
		general     units.Length // zero if the limit is sound
	}{
		{"FCL-200", "offset.max = 2", 90 * units.Micrometre},
		{"FCL-200", "offset.max = '2mil'", 0},
		{"FCL-200", "offset.max = 0.15", 0},
		{"FCL-200", "rim.max = 4", 180 * units.Micrometre},
		{"FCL-200", "angle.max = 0.5", 70 * units.Micrometre},
		{"OTHER", "face.max = 3", 105 * units.Micrometre},
		{"DL 7.7-02", "offset.max = 1.5", 0},
	} {
		limits := tightened(t, c.part, c.rules)
		var got units.Length
		for _, loose := range limits.FarLooser(150 * units.Millimetre) {
			got += loose.General
		}
		if got != c.general || !limits.Checks[0].FromSite() || limits.BuiltForOffset() != strings.HasPrefix(c.part, "DL") {
			t.Errorf("%s with %s: compared with %s, want %s: %+v", c.part, c.rules, got, c.general, limits)
		}
	}
}

func TestALooseLimitThatTheSiteWithdrewIsNotQuestioned(t *testing.T) {
	withdrawn := mustFind(t, mustLoad(t, nil), "FCL-200").Limits(1450)
	limits := tightened(t, "FCL-200", "offset.max = 2").Stricter(withdrawn)
	if loose := limits.FarLooser(0); len(loose) != 0 || !limits.GeneralJudges(Offset) {
		t.Errorf("questioned %+v; the general table judges the offset: %v", loose, limits.GeneralJudges(Offset))
	}
}

func TestUpgradedAddsWhatTheFirstEditionDidNotStore(t *testing.T) {
	c := mustLoad(t, map[string]string{"plant.toml": `
		[[tighten]]
		parts = ["FCL", "DL"]
		offset.max = 1.5
		[[family]]
		name = "GX"
		sizes = [{ size = "1", offset.max = 3 }]`})
	for _, designation := range []string{"SPCL 200x250", "SPCL 180", "FCL-355", "DL 7.7-02", "SPC-05WC-125", "GX 1", "OTHER"} {
		current := mustFind(t, c, designation).Limits(1450)
		stored := Limits{
			Part: current.Part, RPM: current.RPM, TopSpeed: current.TopSpeed, FlangeDiameter: current.FlangeDiameter,
			FlexSpan: current.FlexSpan, Runout: current.Runout, General: current.General,
		}
		for _, limit := range current.Checks {
			limit.Origin = ""
			stored.Checks = append(stored.Checks, limit)
		}
		before := asJSON(t, stored)
		if got, want := asJSON(t, stored.Upgraded()), asJSON(t, current); got != want {
			t.Errorf("%s: got %s, want %s", designation, got, want)
		}
		if asJSON(t, stored) != before {
			t.Errorf("%s: the stored limits were changed", designation)
		}
	}
}

func TestFilesThatAnEditorRenamed(t *testing.T) {
	const strict = "[[tighten]]\nparts = ['SPCL']\noffset.max = 0.03"
	for name, c := range map[string]struct {
		files        map[string]string
		offset, warn string
	}{
		"text":            {map[string]string{"plant.toml.txt": strict, "Site.toml.txt": "x = 1"}, "0.03", ""},
		"beside its twin": {map[string]string{"plant.toml.txt": strict, "Plant.toml": ""}, "0.1", "plant.toml.txt"},
		"with a mistake":  {map[string]string{"draft.toml.txt": "[[tighten", "a.toml": strict}, "0.03", "draft.toml.txt:1"},
		"rich text":       {map[string]string{"plant.toml.rtf": strict, "notes.txt": "x"}, "0.1", "plant.toml.rtf"},
	} {
		t.Run(name, func(t *testing.T) {
			parts := mustLoad(t, c.files)
			wantBounds(t, parts, "SPCL 180", 1750, "offset .."+c.offset+", face ..0.1")
			if got := lang.Join(parts.Warnings()...).EN; !strings.Contains(got, c.warn) || (got == "") != (c.warn == "") {
				t.Errorf("warned %q, want %q", got, c.warn)
			}
		})
	}
}
