package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"aligntool/internal/tolerance"
)

func TestCheckExitsWithItsVerdict(t *testing.T) {
	for line, want := range map[string]exitCode{
		"spcl180x140 --rpm 1750 --rim 0,0.1,0.2,0.1 --gap 0.4,0.35,0.3,0.35":             0,
		"SPCL 180×140 --rim 0,0.16,0.16,0 --face 0 --rpm 1750":                           exitFail,
		"ＳＰＣＬ１８０×１４０ --rpm 1750 --rim 0,12":                                              exitIncomplete,
		"SPCL180x140 --rpm 3501 --rim 0 --face 0":                                        exitFail,
		"SPCL180x140 --rpm 1750 --rim 7.8 --face 3.9 --unit mil":                         0,
		"SPCL180x140 --rpm 1750 --rim 8mil --face 0":                                     exitFail,
		"SPCL180x140 --rpm 1750 --rim 0,-0.15,-0.3,-0.15 --face 0 --sag -0.3":            0,
		"SPCL180x140 --rpm 1750 --stationary 0,0,0,0 --movable 0,0.2,0.4,0.2 --span 200": exitFail,
		"NSS7.3.7 --rpm 900 --face 0.15 --offset 9 --spacing 75":                         0,
		"NSS7.3.7 --rpm 900 --face 0 --offset 0 --spacing 74":                            exitFail,
		"SPC-05WC-BA-48 55-2/35KS-125 --rpm 1750 --rim 0.22 --face 0.22 --spacing 125.5": 0,
		"SPCL180x150 --rpm 1750":                                                         exitError,
		"SPCL180x140 --rim 0 --face 0":                                                   exitError,
		"SPCL180x140 --rpm 1750 --face 0 --gap 0":                                        exitError,
		"SPCL180x140 --rpm 1750 --rim 0,0,06,0,12,0,06":                                  exitError,
		"SPC-03WA --rpm 1750 --spacing -0.2":                                             exitError,
		"SCD50 --rpm 1750":                                                               exitError,
	} {
		t.Run(line, func(t *testing.T) { newTool(t).want(want, append([]string{"check"}, strings.Fields(line)...)...) })
	}
}

func TestCheckPrintsValueLimitAndMargin(t *testing.T) {
	a := newTool(t)
	args := []string{"check", "SPCL 180×140", "--rpm", "500", "--rim", "0,0.16,0.16,0"}
	mustContain(t, a.want(exitFail, args...).stdout, "0.113 mm  ≤ 0.100 mm  -0.013 mm  FAIL", "Not measured", "stricter")
	got := decode[tolerance.Public](t, a.want(exitFail, append(args, "--json")...).stdout)
	if c1, face := got.Checks[0], got.Checks[1]; c1.ID != "offset" || *c1.Max != 0.1 || c1.Note == "" || face.Value != nil || face.Verdict != "incomplete" {
		t.Errorf("got %+v", got)
	}
	mustContain(t, a.want(0, "check", "SPC-03S", "--rpm", "900", "--rim", "6", "--face", "0", "--spacing", "8.2mm", "--unit", "mil").stdout,
		"6.00 mil", "≤ 6.30 mil", "0.30 mil", "marginal")
	if left, _ := os.ReadDir(a.dir); len(left) > 0 {
		t.Errorf("checking created %v", left)
	}
}

func TestCheckObeysTheSitesFile(t *testing.T) {
	a := newTool(t)
	args := []string{"check", "SPC-03S", "--rpm", "900", "--rim", "0.1", "--face", "0", "--spacing", "8.2"}
	a.want(0, args...)
	write := func(key string) {
		if err := os.WriteFile(filepath.Join(a.dir, "plant.toml"), []byte("[[tighten]]\nparts = [\"SPC-03S\"]\n"+key+" = 0.05\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("rim.max")
	mustContain(t, a.want(exitFail, args...).stdout, "plant.toml")
	write("rim.mxa")
	mustContain(t, a.want(exitError, args...).stderr, "plant.toml:3")
}

func TestCheckGoesByTheGaugeAndThePart(t *testing.T) {
	const typed = "SPCL200x250 --rpm 1750 --vertical-offset 0.085 --vertical-angle -0.044mm/100mm " +
		"--horizontal-offset 0 --horizontal-angle 0"
	for _, c := range []struct {
		line  string
		want  exitCode
		shows string
	}{
		{"SPCL180x140 --rpm 1750 --unit mil --rim 0,1,1,1 --face 0,0,1,0", 0, "sag not measured"},
		{"SPCL180x140 --rpm 1750 --unit in --rim 0,.001,.001,.001 --face 0,0,.001,0", 0, "PASS"},
		{"SPCL180x140 --rpm 1750 --rim 0,1mil,1mil,1mil --face 0,0,0.001in,0in", 0, "PASS"},
		{"SPCL180x140 --rpm 1750 --unit mil --rim 0,1,1,1 --face 0 --resolution 0.1", exitIncomplete, "validity"},
		{"SPCL180x140 --rpm 1750 --unit mil --rim 0,0.03mm,0.03mm,0.03mm --face 0", exitIncomplete, "validity"},
		{"FCL-200 --rpm 1450 --rim 0,0.02,0.04,0.02 --gap 4.0,4.0,4.05,4.0 --sag 0", 0, "Excellent"},
		{"FCL-200 --rpm 1450 --rim 0,0.02,0.04,0.02 --gap 4.0,4.0,4.05,4.0 --resolution 0.001", 0, "PASS"},
		{"OTHER --rpm 1800 --unit mil --rim 0,2.5,5,2.5 --face 0,1.5,3,1.5 --diameter 6in", 0, "≤ 0.50 mil/in"},
		{"SPCL280x180 --rpm 2200 --span 40 --movable 0,0.04,0.07,0.03 --stationary 0,-0.03,-0.06,-0.03", exitIncomplete, "further apart"},
		{typed, exitFail, "0.140 mm"},
		{typed + " --flexible-end movable", 0, "0.030 mm"},
	} {
		t.Run(c.line, func(t *testing.T) {
			mustContain(t, newTool(t).want(c.want, append([]string{"check"}, strings.Fields(c.line)...)...).stdout, c.shows)
		})
	}
}
