package catalog

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// bounds prints a part's checks as "offset 9..34, face ..0.15".
func bounds(limits Limits) string {
	var checks []string
	for _, limit := range limits.Checks {
		lower := ""
		if limit.Min != nil {
			lower = limit.Min.Exact(units.MM)
		}
		checks = append(checks, fmt.Sprintf("%s %s..%s", limit.ID, lower, limit.Max.Exact(units.MM)))
	}
	return strings.Join(checks, ", ")
}

func wantBounds(t *testing.T, c *Catalog, designation string, rpm units.Speed, want string) Limits {
	t.Helper()
	limits := mustFind(t, c, designation).Limits(rpm)
	if got := bounds(limits); got != want {
		t.Errorf("%s at %s: got %q, want %q", designation, rpm, got, want)
	}
	return limits
}

func TestSPCLBands(t *testing.T) {
	c := builtInCatalog(t)
	for _, part := range append(c.Sizes("SPCL"), c.Sizes("b-spcl")...) {
		for rpm, most := range map[units.Speed]string{0: "0.05", 1: "0.2", 49.9: "0.2", 50: "0.15", 50.1: "0.15", 499: "0.15", 500: "0.1", 501: "0.1", 1999: "0.1", 2000: "0.05", 9000: "0.05"} {
			limits := wantBounds(t, c, part.Designation, rpm, fmt.Sprintf("offset ..%s, face ..%[1]s", most))
			for _, limit := range limits.Checks {
				if noted := limit.Note.In(lang.Japanese) != ""; noted != (rpm == 50 || rpm == 500) {
					t.Errorf("%s at %s has the note %q", part.Designation, rpm, limit.Note)
				}
			}
			if limits.Runout.Max != 30*units.Micrometre || limits.Unknown != nil || limits.FlexSpan != 0 {
				t.Errorf("%s: %+v", part.Designation, limits)
			}
		}
	}
}

func TestMakersLimits(t *testing.T) {
	c := builtInCatalog(t)
	for designation, want := range map[string]string{
		"SPC-01S":        "rim ..0.11, face ..0.11, spacing 5.85..6.35",
		"SPC-08S":        "rim ..0.34, face ..0.34, spacing 16.75..17.25",
		"SPC-03WA":       "rim ..0.16, face ..0.16, spacing 47.5..48.5",
		"SPC-10WB":       "rim ..0.44, face ..0.44, spacing 86.5..87.5",
		"SPC-05WC-125":   "rim ..0.22, face ..0.22, spacing 124.5..125.5",
		"SPC-07WL-600":   "rim ..0.3, face ..0.3, spacing 599.5..600.5",
		"SPC-04MS":       "rim ..0.05, face ..0.05, spacing 2.9..3.1",
		"SPC-04MW":       "rim ..0.05, face ..0.05, spacing 13.8..14.2",
		"NSS 7.3.7":      "offset 9..34, face ..0.15, spacing 73..75",
		"NSS 20.9.20/4":  "offset 23..85, face ..0.2, spacing 195..197",
		"NSS 20.9.39/10": "offset 23..85, face ..0.6, spacing 195..197",
		"DL 10.12-04":    "offset ..4, face ..0.15, spacing 100..102",
		"FCL-160":        "",
		"8S":             "",
		"OTHER":          "",
	} {
		limits := wantBounds(t, c, designation, 200, want)
		var stored Limits
		data, _ := json.Marshal(limits)
		err := json.Unmarshal(data, &stored)
		again, _ := json.Marshal(stored)
		if err != nil || !bytes.Equal(again, data) {
			t.Errorf("%s does not survive JSON: %s, %v", designation, data, err)
		}
	}
}

func TestSpacingNeedsTheOrderedLength(t *testing.T) {
	c := builtInCatalog(t)
	for _, designation := range []string{"SPC-05WC", "SPC-05WL"} {
		limits := wantBounds(t, c, designation, 1750, "rim ..0.22, face ..0.22")
		if len(limits.Unknown) != 1 || limits.Unknown[0].ID != Spacing || !strings.Contains(limits.Unknown[0].Reason.In(lang.Japanese), designation+"-") || limits.FlexSpan != 0 {
			t.Errorf("%s: %+v", designation, limits)
		}
	}
}

func TestNotesStandOnTheirLimits(t *testing.T) {
	c := builtInCatalog(t)
	for designation, want := range map[string]string{
		"SPC-03S": "rim", "SPC-02MS": "rim", "SPC-03WA": "", "SPC-02MW": "", "SPC-04MW": "spacing",
		"SPC-03WB": "speed", "SPC-03WC": "speed", "SPC-03WL": "speed", "DL 10.12-04": "face", "DL 7.9-03": "",
	} {
		limits, got := mustFind(t, c, designation).Limits(1000), ""
		for _, limit := range append(limits.Checks, Limit{ID: Speed, Note: limits.TopSpeed.Note}) {
			if limit.Note.EN != "" && limit.Note.In(lang.Japanese) != "" {
				got += string(limit.ID)
			}
		}
		if got != want {
			t.Errorf("%s has notes on %q, want %q", designation, got, want)
		}
	}
}

func TestEverySizeIsComplete(t *testing.T) {
	c := builtInCatalog(t)
	for family, count := range map[string]int{
		"SPCL": 10, "B-SPCL": 7, "SPC-S": 10, "SPC-WA": 10, "SPC-WB": 10, "SPC-WC": 10, "SPC-WL": 10, "SPC-MS": 4, "SPC-MW": 4,
		"NSS": 11, "DL": 6, "FCL": 13, "FCLS": 13, "Sure-Flex": 7, "OTHER": 1,
	} {
		parts := c.Sizes(family)
		if len(parts) != count {
			t.Errorf("%s has %d sizes, want %d", family, len(parts), count)
		}
		for _, part := range parts {
			if err := part.size.check(); err != nil || mustFind(t, c, part.Designation).size != part.size {
				t.Errorf("%s: %v", part.Designation, err)
			}
			for _, limit := range part.Limits(1000).Checks {
				if !strings.Contains(limit.Source, "catalogue, ") || limit.Label.In(lang.Japanese) == "" || part.TopSpeed == 0 || part.RatedTorque == 0 || part.FlangeDiameter == 0 {
					t.Errorf("%s lacks a source, a label or a figure: %+v", part.Designation, limit)
				}
			}
		}
	}
}

// The catalogue's own geometry checks the transcription.
func TestFiguresAgreeWithGeometry(t *testing.T) {
	c := builtInCatalog(t)
	near := func(what string, got, want, within float64) {
		t.Helper()
		if math.Abs(got-want) > within {
			t.Errorf("%s is %.3f, but the geometry gives %.3f", what, got, want)
		}
	}
	// The catalogue's operating allowance for offset is 1° over the flex span.
	for family, allowances := range map[string][]float64{
		"SPC-WA": {0.55, 0.6, 0.7, 0.75, 0.9, 1, 1.09, 1.25, 1.33, 1.5},
		"SPC-WB": {0.4, 0.4, 0.5, 0.55, 0.65, 0.7, 0.8, 0.9, 1, 1.1},
		"SPC-MW": {0.26, 0.24, 0.21, 0.19},
	} {
		for i, part := range c.Sizes(family) {
			limits := part.Limits(1000)
			near(part.Designation+" allowance", allowances[i], limits.FlexSpan.MM()*math.Tan(math.Pi/180), 0.03)
			near(part.Designation+" TIR at 0.1°", limits.Checks[1].Max.MM(), limits.FlangeDiameter.MM()*math.Tan(math.Pi/1800), 0.013)
		}
	}
	for i, stroke := range []float64{36, 70, 90, 90, 100, 90, 90, 90, 90, 90, 90} {
		part := c.Sizes("NSS")[i]
		window := part.Limits(100).Checks[0]
		near(part.Designation+" least offset", window.Min.MM(), stroke*0.25, 0.51)
		near(part.Designation+" most offset", window.Max.MM(), stroke*0.95, 0.51)
	}
	near("SPCL 180 torque", mustFind(t, c, "B-SPCL 180").RatedTorque.Nm(), 16*9.80665, 1e-6)
}

func TestGeneralTableTakesTheNextHigherSpeed(t *testing.T) {
	other := mustFind(t, builtInCatalog(t), "OTHER")
	for rpm, row := range map[units.Speed]units.Speed{
		10: 600, 750: 750, 751: 900, 1450: 1500, 1750: 1800, 2950: 3000, 3550: 3600, 6000: 6000, 6001: 7200,
	} {
		if got := other.Limits(rpm).General.RPM; got != row {
			t.Errorf("%s takes the row for %s, want %s", rpm, got, row)
		}
	}
	const um = units.Micrometre
	if got := other.Limits(1500).General; got.Offset != (Grades{90 * um, 60 * um}) || got.Angle != (Grades{70 * um, 50 * um}) || got.Spacer != (Grades{120 * um, 70 * um}) {
		t.Errorf("got %+v", got)
	}
	metric := mustFind(t, mustLoad(t, map[string]string{"plant.toml": `general_table = "metric"`}), "OTHER")
	if got := metric.Limits(1750).General.RPM; got != 3000 {
		t.Errorf("the metric table alone gives the row for %s", got)
	}
	if got := other.Limits(7201).General; got != nil {
		t.Errorf("above the last row: %+v", got)
	}
}

func BenchmarkFirstLoad(b *testing.B) {
	for b.Loop() {
		if _, err := readBuiltIn(); err != nil {
			b.Fatal(err)
		}
	}
}
