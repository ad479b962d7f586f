package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// step is a command line, with its exit code and words that it must print. A + in the line stands for a space.
type step struct {
	line  string
	want  exitCode
	shows []string
}

func runs(line string, want exitCode, shows ...string) step { return step{line, want, shows} }

func (a tool) follow(steps ...step) {
	a.t.Helper()
	for _, s := range steps {
		args := strings.Fields(s.line)
		for i := range args {
			args[i] = strings.ReplaceAll(args[i], "+", " ")
		}
		got := a.want(s.want, args...)
		mustContain(a.t, got.stdout+got.stderr, s.shows...)
	}
}

func (a tool) writeSiteFile(name, text string) {
	a.t.Helper()
	if err := os.WriteFile(filepath.Join(a.dir, name), []byte(text), 0o600); err != nil {
		a.t.Fatal(err)
	}
}

const (
	checkPump = "check SPCL+180x140 --rpm 1750 "
	openPump  = "job new P --part SPCL+180x140 --rpm 1750 --by Sato "
)

func TestASlipIsAskedAboutWithWhatItsFixGives(t *testing.T) {
	const opposed = "solve --method reverse --opposed --movable 0,0.21,0.42,0.21 --stationary 0,0.362,0.724,0.362 " +
		"--sag 0.08 --span 180 --front 320 --rear 669"
	for _, s := range []step{
		runs(checkPump+"--unit mil --rim 0,.010,.020,.010 --face 0,.006,.012,.006", exitIncomplete,
			"--confirm inches", "gives: FAIL", "10.00 mil"),
		runs("check OTHER --rpm 1200 --gap .014 --diameter 5in --offset 0", exitIncomplete,
			"--confirm inches", "gives: FAIL", "0.280 mm"),
		runs("solve --unit mil --rim 0,90,95,5 --face 0,0,0,0 --diameter 7in --front 10in --rear 26in", exitIncomplete,
			"--confirm wrap", "0, -10, -5, 5", "front feet: remove 2.5 mil"),
		runs("solve --rim 0,2,4,2 --face 0,1,1,0 --diameter 180 --front 250 --rear 650", exitIncomplete,
			"--confirm hundredths", "add 0.03 mm", "add 0.06 mm"),
		runs(opposed, exitIncomplete, "--confirm opposed", "add 0.12 mm", "remove 0.02 mm"),
		runs(opposed+" --as-read --json", 0, `"front_mm":0.122`, `"rear_mm":-0.0176`),
		runs("check SPC-05S --rpm 1750 --rim 0.05 --face 0,0.4,0.8,0.4 --diameter 1200 --spacing 11.5", exitIncomplete,
			"--confirm diameter", "gives: FAIL"),
		runs(checkPump+"--rim 0.05 --face 0,0.2,0.4,0.2 --diameter 180in", exitIncomplete, "Is it 180 mm?"),
		// The sag is in the readings' unit, and one wide set does not escape the fix.
		runs("solve --rim 0,3,7,4 --face 0,0,0,0 --sag 1 --diameter 7in --front 10in --rear 26in", exitIncomplete,
			"--confirm mils", "add 0.10 mm"),
		runs("check SPC-05S --rpm 1750 --span 133 --spacing 11.5 --movable 0,0,0,0 --stationary 0,-.071,-.155,-.087",
			exitIncomplete, "--confirm inches", "gives: FAIL"),
	} {
		t.Run(s.line, func(t *testing.T) { newTool(t).follow(s) })
	}
}

func TestEachLimitIsJudgedWhereItHolds(t *testing.T) {
	for _, s := range []step{
		runs("check FCL-200 --rpm 1450 --rim 0,0.07,0.14,0.07 --face 0,-0.06,-0.12,-0.06 --diameter 200 --centre 100",
			exitFail, "0.130 mm"),
		runs("check SPC-05WC-200 --rpm 1750 --rim 0,0.1,0.2,0.1 --face 0,0.1,0.2,0.1 --spacing 200", 0,
			"The stationary hub was not judged"),
		runs("check DL+7.7-02 --rpm 1000 --spacing 74 --rim 0,-3,-6,-3 --face 0,0,0,0 --cold-vertical-offset 3",
			exitFail, "3.000 mm", "≤ 2.000 mm"),
		runs("check FCL-355 --rpm 5000 --rim 0.02 --face 0.02", exitFail, "≤ 4000 rpm"),
		runs("check FCL-200 --rpm 3450 --rim 0.02 --face 0.02", 0, "list FCL-200 only up to"),
		runs("solve --rim 0,-0.54,-1.08,-0.54 --face 0,-0.07,-0.15,-0.07 --diameter 180 --front 342 --rear 584", 0,
			"remove 0.83 mm: 0.70 + 0.10", "remove 1.03 mm: 1.00 "),
	} {
		t.Run(s.line, func(t *testing.T) { newTool(t).follow(s) })
	}
}

func TestOrdinaryInputIsAskedNothing(t *testing.T) {
	const laser = "--vertical-offset 0.032 --vertical-angle 0.012mm/100mm --horizontal-offset -0.018 --horizontal-angle 0"
	for _, s := range []step{
		runs(checkPump+"--rim 0.035 --face 0.025", 0),
		runs(checkPump+"--rim 0.2 --face 0.1", 0),
		runs(checkPump+"--rim 0.201 --face 0.1", exitFail),
		runs(checkPump+"--rim 0.2 --face 0.101", exitFail),
		runs(checkPump+"--rim 0.199 --face 0.099", 0),
		runs(checkPump+"--offset 0.045 --face 0.05", 0),
		runs(checkPump+"--rim 0,0,0,0 --face 0,0,0,0", 0),
		runs(checkPump+laser, 0),
		runs("solve --vertical-offset 0.005 --vertical-angle -0.009mm/100mm --horizontal-offset -0.011 "+
			"--horizontal-angle 0 --front 360 --rear 766", 0),
	} {
		t.Run(s.line, func(t *testing.T) {
			got := newTool(t).say(s.want, strings.ReplaceAll(s.line, "+", ""))
			if strings.Contains(got.stdout, "QUESTION") {
				t.Error(got.stdout)
			}
		})
	}
}

func TestSlipsInAJob(t *testing.T) {
	failing := []step{
		runs(openPump, 0), runs("measure P face --values 0,0,0,0", 0), runs("measure P rim --values 0,-0.15,-0.3,-0.15", 0, "FAIL"),
	}
	blocked := runs("job show P --json", 0, `"standing":"warned"`, `"id":"retaken"`, "-0.300")
	for name, steps := range map[string][]step{
		"a job keeps its unit": {
			runs(openPump+"--unit in", 0),
			runs("measure P rim --values 0,.010,.020,.010", 0),
			runs("job show P --unit mm", exitFail, "0.254 mm"),
		},
		"a tenth of the last job's speed": {
			runs(openPump, 0),
			runs("measure P rim --values 0.05", 0),
			runs("job sign P --deviation trial", 0),
			runs("job new P --part SPCL+180x140 --rpm 175 --by Sato", 0, "1750 rpm", "last-job"),
			runs("measure P rim --values 0.28", 0),
			runs("measure P face --values 0.05", 0, "INCOMPLETE"),
			runs("job fix P last-job", 0),
			runs("job show P", exitFail, "1750 rpm"),
		},
		"measured until it passes": append(failing[:3:3],
			runs("measure P rim --values 0,-0.15,-0.3,-0.15", 0),
			runs("measure P rim --values 0,0.01,0.02,0.01", 0, "IN LIMITS, WITH WARNINGS"),
			blocked,
			runs("job confirm P retaken --reason loose+bracket", 0),
			runs("job show P", 0, "PASS", "loose bracket", "-0.300"),
		),
		"a sag that makes it pass":            append(failing[:3:3], runs("job setup P --sag 0.3", 0), blocked),
		"a thermal target that makes it pass": append(failing[:3:3], runs("job setup P --cold-vertical-offset 0.15", 0), blocked),
		"a soft foot": {
			runs(openPump, 0), runs("measure P face --values 0", 0), runs("measure P rim --values 0.05", 0),
			runs("measure P soft-foot --values 0,0.35,0,0", 0),
			runs("job show P", 0, "IN LIMITS, WITH WARNINGS"),
		},
	} {
		t.Run(name, func(t *testing.T) { newTool(t).follow(steps...) })
	}
}

func TestASitesFiles(t *testing.T) {
	const tighten = "[[tighten]]\nparts = [\"FCL\"]\noffset.max = "
	t.Run("mils for millimetres, in a file that an editor renamed", func(t *testing.T) {
		a := newTool(t)
		a.writeSiteFile("plant.toml.txt", tighten+"2")
		a.follow(runs("check FCL-200 --rpm 1450 --rim 3 --face 0.02", exitIncomplete, "--confirm loose-limit", "0.090 mm"))
	})
	t.Run("a capital letter", func(t *testing.T) {
		a := newTool(t)
		a.writeSiteFile("Site.toml", `name = "Nagoya"`)
		a.follow(runs(openPump+"--json", 0, `"site":"Nagoya"`))
	})
	t.Run("lost in mid-job", func(t *testing.T) {
		a := newTool(t)
		a.writeSiteFile("plant.toml", tighten+"0.05")
		measure := runs("measure P rim --values 0.16", 0, "FAIL")
		a.follow(runs("job new P --part FCL-200 --rpm 1450 --by Sato", 0), runs("measure P face --values 0", 0), measure)
		if err := os.Remove(filepath.Join(a.dir, "plant.toml")); err != nil {
			t.Fatal(err)
		}
		a.follow(measure, runs("job show P", exitFail, "≤ 0.050 mm"))
	})
}
