package sizing

import (
	"fmt"
	"slices"
	"testing"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func builtIn(t *testing.T) *catalog.Catalog {
	t.Helper()
	parts, err := catalog.Load("")
	if err != nil {
		t.Fatal(err)
	}
	return parts
}

func selected(t *testing.T, family string, drive Drive) Selection {
	t.Helper()
	s, err := Select(builtIn(t), family, drive)
	if err != nil {
		t.Fatalf("%s: %v", family, err)
	}
	return s
}

func shafts(diameters ...units.Length) []units.Length {
	for i := range diameters {
		diameters[i] *= mm
	}
	return diameters
}

func TestNBKsExample(t *testing.T) {
	drive := Drive{PowerKW: 15, RPM: 1750, Duty: Duty{Load: "centrifugal pump", HoursPerDay: 8}, Shafts: shafts(42, 35)}
	for family, want := range map[string]string{"FCL": "FCL-160", "FCLS": "FCLS-140", "Sure-Flex": "Sure-Flex 8S"} {
		if got := selected(t, family, drive); got.Part != want {
			t.Errorf("got %+v, want %s", got, want)
		}
	}
	fcl := selected(t, "FCL", drive)
	near(t, "design torque", fcl.DesignNm, 81.9, 0.05)
	says(t, fcl.PassedOver[len(fcl.PassedOver)-1].Reasons, "largest bore is 38 mm, below the 42 mm shaft")
}

func TestEveryCellOfNBKsTablesIsSelected(t *testing.T) {
	for _, family := range []string{"FCL", "Sure-Flex"} {
		table := motorTableOf(family)
		for _, m := range table.Motors {
			for i, size := range m.Sizes {
				got := selected(t, family, Drive{PowerKW: m.KW, RPM: units.Speed(m.RPM), Factor: table.Factors[i], Shafts: []units.Length{m.Shaft, 11 * mm}})
				if size == 0 && got.Outside.IsZero() || size != 0 && !slices.Contains([]string{fmt.Sprint("FCL-", size), fmt.Sprint("Sure-Flex ", size, "S")}, got.Part) {
					t.Errorf("%s, %+v, factor %g: got %q", family, m, table.Factors[i], got.Part)
				}
			}
		}
	}
}

// A size that one cell trusts with a torque is not refused for less elsewhere, unless for its shaft.
// This is what shows up the 9 printed for 30 kW at 1160 rpm.
func TestSureFlexCellsAgreeWithEachOther(t *testing.T) {
	says(t, selected(t, "Sure-Flex", Drive{PowerKW: 30, RPM: 1160, Factor: 1}).Notes, "taken for a misprint")
	table := motorTableOf("Sure-Flex")
	for _, m := range table.Motors {
		for i, size := range m.Sizes {
			if most := table.proven(9); size == 0 && m.Shaft <= most.shaft && m.torqueNm(table.Factors[i]) < most.torqueNm*0.98 {
				t.Errorf("%+v has no size at %g, yet 9S carries %g N·m", m, table.Factors[i], most.torqueNm)
			}
		}
	}
}

func TestDrivesOutsideNBKsTables(t *testing.T) {
	for want, drive := range map[string]Drive{
		"not 300 rpm":            {PowerKW: 15, RPM: 300, Factor: 1},
		"end at 2, below 2.5":    {PowerKW: 15, RPM: 1750, Factor: 2.5},
		"no motor this large":    {PowerKW: 250, RPM: 1750, Factor: 1},
		"no size for 30 kW at 3": {PowerKW: 30, RPM: 3550, Factor: 1},
	} {
		got := selected(t, "FCL", drive)
		if says(t, []lang.Text{got.Outside}, want); got.Part != "" {
			t.Errorf("%+v gave %s", drive, got.Part)
		}
	}
	says(t, selected(t, "FCL", Drive{PowerKW: 22, RPM: 3550, Factor: 1}).Notes, "confirm its top speed")
}

func TestSelectionAndWhyTheSizeBelowFails(t *testing.T) {
	for _, c := range []struct {
		family    string
		drive     Drive
		want, why string
	}{
		// 973.5 × 15 / 1750 × 1.5 = 12.5 kgf·m, between 11.2 and 16.
		{"spcl", Drive{PowerKW: 15, RPM: 1750, Factor: 1.5, Shafts: shafts(42, 35)}, "SPCL 180", "rated for 110 N·m, not 123"},
		{"SPCL", Drive{PowerKW: 5.5, RPM: 1750, Factor: 1, Shafts: shafts(38, 38)}, "SPCL 160", "second hub's largest bore is 35 mm"},
		{"SPCL", Drive{PowerKW: 5.5, RPM: 1750, Factor: 1, Shafts: shafts(28, 38)}, "SPCL 140", "largest bore is 32 mm"},
		{"SPCL", Drive{PowerKW: 15, RPM: 1750, Factor: 1, Spacer: 180 * mm}, "SPCL 180×180", "not made with a spacer length of 180 mm"},
		{"SPCL", Drive{PowerKW: 15, RPM: 1750, Factor: 1, Withdrawal: 138 * mm}, "SPCL 180×180", "leaves 137 mm"},
		{"SPCL", Drive{PowerKW: 55, RPM: 3550, Factor: 1}, "", "top speed is 2050 rpm"},
		{"SPCL", Drive{PowerKW: 1, RPM: 1750, Factor: 1, Shafts: shafts(11)}, "", "smallest bore is 40 mm"},
		{"B-SPCL", Drive{PowerKW: 15, RPM: 1750, Factor: 1, Shafts: shafts(55, 50)}, "B-SPCL 180", "largest bore is 48 mm"},
		{"SPC", Drive{Torque: 125 * nm, RPM: 1750, Factor: 2}, "SPC-04WA", "rated for 180 N·m, not 250"},
		{"SPC", Drive{Torque: 125*nm + 1000, RPM: 1750, Factor: 2}, "SPC-05WA", "rated for 250.000 N·m, not 250.002"},
		{"SPC", Drive{Torque: 125 * nm, RPM: 1750, Factor: 2, Spacer: 43 * mm}, "SPC-04WB", "180 N·m"},
		{"SPC", Drive{Torque: 125 * nm, RPM: 1750, Factor: 2, Spacer: 125 * mm}, "SPC-04WC-125", "180 N·m"},
		{"SPC", Drive{Torque: 125 * nm, RPM: 1750, Factor: 2, Spacer: 450 * mm}, "SPC-04WL-450", "180 N·m"},
		{"SPC-WA", Drive{Torque: 10 * nm, RPM: 1750, Factor: 1, Spacer: 48 * mm}, "SPC-03WA", "39.5 to 40.5 mm, not 48 mm"},
		{"SPC-MS", Drive{Torque: 2 * nm, RPM: 3000, Duty: Duty{Driver: "servo"}}, "SPC-02MS", "rated for 4 N·m, not 6"},
		// P = 4 × 60 / (6 × 0.035) = 1143 N; 16666 / 500 × (3870 / 1143)^(10/3) = 1944 h
		{"NSS", Drive{Torque: 40 * nm, RPM: 500, Factor: 1.5, LifeHours: 5000}, "NSS 10.9.12", "last 1944 h"},
		{"NSS", Drive{Torque: 10 * nm, RPM: 500, Factor: 1, Offset: new(50 * mm)}, "NSS 7.7.9", "9 to 34 mm, not 50 mm"},
		{"NSS", Drive{Torque: 10 * nm, RPM: 500, Factor: 1, Offset: new(0 * mm)}, "", "not 0 mm"},
		{"NSS", Drive{Torque: 10 * nm, RPM: 500, Factor: 1, StartTorque: 150 * nm}, "NSS 7.7.9", "137 N·m at start-up"},
		// P = 4 × 49 / (6 × 0.035) = 933 N; 16666 / 1000 × (3870 / 933)^(10/3) = 1909 h
		{"NSS", Drive{Torque: 49 * nm, RPM: 1000, Factor: 1}, "NSS 10.9.12", "last 1909 h, not 5000 h"},
		// 60 × 1.2 × 1.4 × 1.5
		{"DL", Drive{Torque: 60 * nm, RPM: 1000, Factor: 1.5, LifeHours: 20000, Offset: new(2 * mm)}, "DL 10.12-04", "135 N·m, not 151"},
		{"DL", Drive{Torque: 10 * nm, RPM: 1000, Factor: 1, Offset: new(3 * mm)}, "DL 7.9-03", "not 3 mm"},
		{"FCL", Drive{PowerKW: 22, RPM: 1450, Factor: 1, Shafts: shafts(48, 42)}, "FCL-180", "largest bore is 45 mm"},
		{"FCL", Drive{PowerKW: 20, RPM: 1450, Factor: 1.2}, "FCL-200", "table lists FCL-200 for 22 kW at 1425 rpm with a factor of 1.5"},
		{"FCL", Drive{PowerKW: 22, RPM: 1450, Factor: 1, Shafts: shafts(55, 60)}, "FCL-224", "shafts up to 55 mm"},
		{"SCE200", Drive{Torque: 975 * nm, Factor: 2, Shafts: shafts(50)}, "SCE200 50×80", "for a shaft of 48 mm"},
		{"sce 200", Drive{Torque: 1600 * nm, ThrustN: 48_000, Factor: 1, Shafts: shafts(50)}, "", "1950 N·m, not 2000"},
		{"SCE201FH", Drive{Torque: 1000 * nm, Factor: 1}, "SCE201FH 42×75", "900 N·m"},
		{"SCE300", Drive{Torque: nm, Factor: 1, Shafts: shafts(41)}, "", "for a shaft of 40 mm"},
		{"SCD", Drive{Torque: 1220 * nm, Factor: 1, Shafts: shafts(41)}, "SCD 50", "shafts of 34 to 36 mm"},
		{"SCD", Drive{Torque: 1900 * nm, Factor: 1, Shafts: shafts(48)}, "", "1800 N·m, not 1900"},
	} {
		got := selected(t, c.family, c.drive)
		if got.Part != c.want {
			t.Errorf("%s %+v: got %q, want %q", c.family, c.drive, got.Part, c.want)
			continue
		}
		says(t, got.PassedOver[len(got.PassedOver)-1].Reasons, c.why)
	}
	says(t, selected(t, "SCD", Drive{Torque: nm, Factor: 1, Shafts: shafts(40)}).Notes, "lost from the catalogue's scan")
	says(t, selected(t, "SCE200", Drive{Torque: 2100 * nm, Factor: 1, Shafts: shafts(50)}).Notes, "would do: SCE201SH 50×80.")
	says(t, selected(t, "DL", Drive{Torque: nm, RPM: 100, Factor: 1}).Notes, "charts are missing")
}

func TestFactorsFromADescription(t *testing.T) {
	for _, c := range []struct {
		family string
		rpm    units.Speed
		duty   Duty
		want   float64
	}{
		{"SPCL", 1750, Duty{Load: "uniform"}, 1},
		{"SPCL", 2000, Duty{Load: "uniform"}, 1.5},
		{"SPCL", 1750, Duty{Load: "conveyor", Harsh: true, HardToService: true}, 2.5},
		{"SPCL", 300, Duty{Load: "crusher", Driver: "diesel", Cylinders: 6}, 2.25},
		{"SPCL", 500, Duty{Load: "uniform"}, 1},
		{"SPC-S", 1750, Duty{Load: "machine-tool"}, 3},
		{"SPC-S", 1750, Duty{Load: "uniform", Driver: "diesel", Cylinders: 5}, 3.5},
		{"SPC-S", 1750, Duty{Load: "heavy", Driver: "petrol", Cylinders: 12}, 4.5},
		{"NSS", 500, Duty{Load: "unbalanced"}, 2.5},
		{"DL", 500, Duty{Load: "moderate"}, 2},
		{"FCL", 1750, Duty{Load: "uniform"}, 1.5},
		{"FCL", 1750, Duty{Load: "kiln", HoursPerDay: 12}, 2},
		{"FCL", 1750, Duty{Load: "press", Driver: "diesel", HoursPerDay: 10}, 3},
		{"Sure-Flex", 1750, Duty{Load: "moderate", Driver: "Turbine"}, 1.25},
		{"SCE200", 100, Duty{Load: "moderate"}, 3},
	} {
		got := selected(t, c.family, Drive{PowerKW: 1, RPM: c.rpm, Duty: c.duty})
		near(t, fmt.Sprintf("%+v", c), got.Factor, c.want, 0)
		says(t, got.Notes, "Load factor")
	}
}

func TestDrivesThatAreRefused(t *testing.T) {
	for want, c := range map[string]struct {
		family string
		drive  Drive
	}{
		"use SPC, SPCL":      {"SCN", Drive{Torque: nm, Factor: 1}},
		"power or the torq":  {"SPCL", Drive{RPM: 1750, Factor: 1}},
		"give the speed":     {"SPCL", Drive{Torque: nm, Factor: 1}},
		"give a load factor": {"SPCL", Drive{PowerKW: 1, RPM: 1750}},
		"give 1 to 20":       {"SPCL", Drive{PowerKW: 1, RPM: 1750, Factor: 0.9}},
		"not both":           {"SPCL", Drive{PowerKW: 1, RPM: 1750, Factor: 1, Duty: Duty{Load: "heavy"}}},
		"no load \"mill\"":   {"SPCL", Drive{PowerKW: 1, RPM: 1750, Duty: Duty{Load: "mill"}}},
		"no driver":          {"SPCL", Drive{PowerKW: 1, RPM: 1750, Duty: Duty{Load: "heavy", Driver: "turbine"}}},
		"4 cylinders or":     {"SPC", Drive{PowerKW: 1, RPM: 1750, Duty: Duty{Load: "heavy", Driver: "diesel", Cylinders: 3}}},
		"peak torque":        {"SPC", Drive{PowerKW: 1, RPM: 1750, Duty: Duty{Driver: "servo"}}},
		"no thrust":          {"SPC", Drive{PowerKW: 1, RPM: 1750, Factor: 1, ThrustN: 1}},
		"no choice of":       {"FCL", Drive{PowerKW: 1, RPM: 1750, Factor: 1, Spacer: 100 * mm}},
		"ends at 50000 h":    {"DL", Drive{PowerKW: 1, RPM: 100, Factor: 1, LifeHours: 50001}},
		"one shaft":          {"SCD", Drive{Torque: nm, Factor: 1, Shafts: shafts(40, 42)}},
	} {
		if _, err := Select(builtIn(t), c.family, c.drive); err == nil {
			t.Errorf("%+v was accepted", c)
		} else {
			says(t, []lang.Text{lang.Message(err)}, want)
		}
	}
}

func TestMotorWarnings(t *testing.T) {
	for _, c := range []struct {
		part       string
		kw, factor float64
		rpm        units.Speed
		want       string
	}{
		{"SPCL 160×100", 15, 0, 1750, ""},
		{"SPCL 160×100", 15, 1.5, 1750, "rated for 110 N·m, not 123"},
		{"SPCL 140×100", 15, 0, 1750, "load factor of 1."},
		{"SPCL 160×100", 3.7, 0, 300, ""}, // 118 N·m × 0.9
		{"FCL-125", 15, 0, 1750, "NBK's tables show it"},
		{"FCLS-140", 15, 0, 1750, ""},
		{"SCE200 19×47", 15, 0, 500, "rated for 270 N·m"},
		{"RfN8006 20×25", 15, 0, 1750, "aligntool clamp"},
		{"SCD 20", 15, 0, 1000, "on 16 mm it carries 120"},
		{"SCN 20×1.5", 500, 0, 100, ""},
		{"SPC-05WC-BA-48 55-1/35KS-125", 15, 0, 400, "SCE300 on the 48 mm shaft"},
		{"SPC-05WC-BA-48 55-2/35KS-125", 15, 0, 400, ""},
		{"NSS 7.3.7", 15, 0, 3000, "last 197 h, not 5000 h"}, // 47.75 N·m, so P = 1326 N
		{"NSS 7.3.7", 5.5, 0, 3000, ""},
		{"OTHER", 500, 0, 100, ""},
	} {
		part, err := builtIn(t).Find(c.part)
		if err != nil {
			t.Fatal(err)
		}
		says(t, MotorWarnings(part, c.kw, c.rpm, c.factor), c.want)
	}
}

func TestBearingLifeWithoutAMotor(t *testing.T) {
	for _, c := range []struct {
		part string
		rpm  units.Speed
		want string
	}{
		// 5000 h at 3000 rpm allows P = 3870 / 900^0.3 = 503 N, which is 18.1 N·m.
		{"NSS 7.3.7", 3000, "within 18.1 N·m"},
		{"NSS 7.3.7", 100, ""},
		{"DL 7.7-02", 2000, ""},
	} {
		part, err := builtIn(t).Find(c.part)
		if err != nil {
			t.Fatal(err)
		}
		var notices texts
		notices.add(BearingLifeNotice(part, c.rpm))
		says(t, notices, c.want)
	}
}

func TestQuantitiesAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]string{
		"42,35": "[42 mm 35 mm]", "42, 35": "[42 mm 35 mm]", "42,5 35": "[42.5 mm 35 mm]", "42,5;35": "[42.5 mm 35 mm]", "８、６": "[8 mm 6 mm]",
		"φ42,φ35": "[42 mm 35 mm]", "1.5 in,35 mm": "[38.1 mm 35 mm]", "50": "[50 mm]", "42,5": "[]", "42,5,35": "[]", "42,": "[]", "": "[]", "0,35": "[]",
	} {
		if got, err := ParseShafts(text); fmt.Sprint(got) != want || (err != nil) != (want == "[]") {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]float64{"15": 15, "１５ｋＷ": 15, "7,5 kW": 7.5, "750W": 0.75, "10PS": 7.355, "0": 0, "-1": 0, "15kg": 0, "1e99": 0} {
		if got, err := ParsePower(text); want == 0 && err == nil {
			t.Errorf("%q gave %g", text, got)
		} else if want != 0 {
			near(t, text, got, want, 0.001)
		}
	}
}
