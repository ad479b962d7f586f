package main

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
)

// say runs a command whose words hold no spaces.
func (a tool) say(code exitCode, line string) outcome {
	a.t.Helper()
	return a.want(code, strings.Fields(line)...)
}

func (a tool) show(code exitCode, tag string) job.Public {
	a.t.Helper()
	return decode[job.Public](a.t, a.want(code, "job", "show", tag, "--json").stdout)
}

func newPump(t *testing.T) tool {
	a := newTool(t)
	a.say(0, "job new P-101 --part SPCL180x140 --rpm 1750 --by Sato --front 250 --rear 650")
	return a
}

func TestAPumpFromFailToSignature(t *testing.T) {
	a := newPump(t)
	a.show(exitIncomplete, "P-101")
	a.say(0, "measure P-101 rim --values 0,0.25,0.5,0.25")
	// The dial on M's rim reads 0.5 more at the bottom, so M is 0.25 low.
	mustContain(t, a.say(0, "measure P-101 face --values 0,0,0,0").stdout, "FAIL", "front feet  add 0.25 mm")
	a.say(0, "job move P-101 --front-up 0.25 --rear-up 0.25")
	a.say(0, "measure P-101 rim --values 3")
	a.say(exitError, "job void P-101 rim")
	a.say(0, "job void P-101 rim --reason mils")
	a.say(0, "measure P-101 rim --values 3mil --by Ito")
	a.say(0, "measure P-101 gap --values 3.02,3.01,3,3.01")
	mustContain(t, a.say(0, "job log P-101").stdout, "VOID  Round 2, rim: TIR 3.000 mm (typed)", "Ito")
	mustContain(t, a.say(exitError, "job sign P-101").stderr, "Step 1 is not done", "--deviation")

	for i, step := range a.show(0, "p-101").Checklist {
		switch number := strconv.Itoa(i + 1); step.Kind {
		case catalog.ConfirmStep:
			a.say(0, "job step P-101 "+number)
		case catalog.RunoutStep:
			a.say(0, "measure P-101 rim --values 0.01 --runout "+number)
			a.say(0, "measure P-101 face --values 0.04 --runout "+number)
		case catalog.TightenStep:
			for !strings.Contains(a.say(0, "job bolt P-101 --group "+step.Group).stdout, "No bolts are left") {
			}
		default:
		}
	}
	a.say(0, "job sign P-101")
	got := a.show(0, "P-101")
	if got.Status != job.StatusSigned || got.By != "Ito" || got.AsFound.Verdict != "fail" || len(got.Warnings) != 3 {
		t.Errorf("got %+v", got)
	}
	mustContain(t, a.say(0, "job note P-101 afterthought").stderr, "lifts Ito's signature")
	if jobs := decode[[]job.Summary](t, a.say(0, "job list --json --verdict pass").stdout); len(jobs) != 1 || jobs[0].ID != got.ID || jobs[0].Status != job.StatusOpen {
		t.Errorf("got %+v", jobs)
	}
	a.say(0, "verify")
}

func TestOtherMethodsInAJob(t *testing.T) {
	a := newPump(t)
	mustContain(t, a.say(exitError, "measure P-101 movable --values 0,0,0,0").stderr, "method")
	a.say(0, "job setup P-101 --method typed")
	a.say(0, "measure P-101 alignment --vertical-offset -0.2 --vertical-angle 0mrad --horizontal-offset 0 --horizontal-angle 0mrad")
	mustContain(t, a.say(exitFail, "job show P-101").stdout, "rear feet   add 0.20 mm")
	a.say(0, "job setup P-101 --growth-front 0.2 --growth-rear 0.2")
	a.say(0, "measure P-101 soft-foot --values 0,0.2,0,0")
	mustContain(t, a.say(0, "job show P-101").stdout, "read cold", "expected when running", "Soft foot")

	a.say(0, "job new R-1 --part NSS7.3.7 --rpm 900 --by Sato --front 250 --rear 650")
	a.say(0, "measure R-1 rim --values 0,0,0,0")
	mustContain(t, a.say(0, "measure R-1 face --values 0,0,0,0").stdout, "give the intended offset")
	a.say(0, "job setup R-1 --target-horizontal 20")
	mustContain(t, a.say(exitFail, "job show R-1").stdout, "move right 20.00 mm")
}

func TestABoltChecklistResumes(t *testing.T) {
	a := newTool(t)
	a.say(0, "job new R-1 --part SCD50 --by Sato")
	first := decode[checklist](t, a.say(0, "job bolts R-1 --json").stdout).Groups[0].Next
	a.say(0, fmt.Sprintf("job bolt R-1 --torque %v", *first.TargetNm))
	mustContain(t, a.say(0, "job bolt R-1 --torque 0.1kgf·m").stdout, "BOLT 2", "UNDER")
	mustContain(t, a.say(0, "job bolt R-1 --torque 20lbf·ft").stdout, "OVER")
	a.say(exitError, "job bolt R-1")
	a.show(exitFail, "R-1")
	a.say(0, "job bolt R-1 --action replaced")
	a.say(exitError, "job bolt R-1")
	a.say(0, fmt.Sprintf("job bolt R-1 --torque %v", *first.TargetNm))
	a.say(0, "job bolt R-1")
	mustContain(t, a.say(0, "job bolt R-1 --undo").stdout, "BOLT 3")
	a.say(0, "job sign R-1 --deviation unfinished")
	mustContain(t, a.say(exitIncomplete, "job show R-1").stdout, "DEVIATION by Sato", "over-torqued")
}

func TestARecheckFallsDue(t *testing.T) {
	a := newTool(t)
	a.say(0, "job new F-1 --part SPC-03S --rpm 900 --by Sato --count 4")
	a.say(exitError, "job nuts F-1 10")
	a.say(0, "job sign F-1 --deviation trial")
	a.say(0, "job run F-1 --ago 4h")
	mustContain(t, a.say(0, "job list --due").stdout, "re-check overdue")
}

func TestTagsStayText(t *testing.T) {
	a := newTool(t)
	for _, tag := range []string{"h", "'; DROP TABLE entries; --", "ポンプ #1/+%s", "\u202eLIAF"} {
		a.want(0, "job", "new", tag, "--part", "FCL-160", "--rpm", "900", "--by", "山田")
		if got := a.show(exitIncomplete, tag); got.Tag != tag {
			t.Errorf("got %q, want %q", got.Tag, tag)
		}
	}
	a.want(0, "job", "note", "h", "\x1b[2Jgone\nPASS")
	if out := a.say(0, "job list").stdout + a.say(exitIncomplete, "job show h").stdout; strings.ContainsAny(out, "\x1b\u202e") || strings.Contains(out, "\nPASS") {
		t.Errorf("control characters reached the terminal: %q", out)
	}
}

func TestNoLogbookYet(t *testing.T) {
	a := newTool(t)
	if got := a.say(0, "job list --json").stdout; got != "[]\n" {
		t.Errorf("got %q", got)
	}
	mustContain(t, a.say(exitError, "job show P-101").stderr, "job new")
}

func TestSeveralProcessesShareALogbook(t *testing.T) {
	a := newTool(t)
	var group errgroup.Group
	for i := range 6 {
		group.Go(func() error {
			tag := "P-" + strconv.Itoa(i)
			for _, line := range []string{"job new " + tag + " --part FCL-160 --rpm 900 --by Sato", "measure " + tag + " rim --values 0", "measure " + tag + " face --values 0"} {
				if out, err := a.process(strings.Fields(line)...).CombinedOutput(); err != nil {
					return fmt.Errorf("%s: %w: %s", line, err, out)
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	if jobs := decode[[]job.Summary](t, a.say(0, "job list --verdict pass --json").stdout); len(jobs) != 6 {
		t.Errorf("got %+v", jobs)
	}
	mustContain(t, a.say(0, "verify").stdout, "18 entries")
}

func TestAFlagThatWouldBeIgnoredIsRefused(t *testing.T) {
	a := newPump(t)
	const typed = " --vertical-offset 0 --vertical-angle 0 --horizontal-offset 0 --horizontal-angle 0"
	for line, flag := range map[string]string{
		"job bolt P-101 --torque 25 --unit lbf·ft":                  "--torque-unit",
		"job bolt P-101 --baud 9600":                                "--baud",
		"measure P-101 rim --values 0,1,2,1 --direction reversed":   "--direction",
		"measure P-101 rim --values 0" + typed:                      "--vertical-offset",
		"measure P-101 alignment --values 0" + typed:                "--values",
		"measure P-101 soft-foot --values 0,0,0,0 --runout 4":       "--runout",
		"measure P-101 offset --instrument dial --sweep":            "--sweep",
		"measure P-101 rim --instrument dial --full-turn":           "--full-turn",
		"job setup P-101 --method laser --sag 0.1":                  "--sag",
		"job new P-2 --part FCL-160 --rpm 900 --by Sato --opposed":  "--opposed",
		"job new P-2 --part FCL-160 --rpm 900 --by Sato --factor 2": "--factor",
		"job new P-2 --part SCD50 --by Sato --hold-down-torque 0":   "--hold-down-torque",
		"job run P-101 --ago 2":                                     "45m",
	} {
		mustContain(t, a.say(exitError, line).stderr, flag)
	}
	mustContain(t, a.say(0, "verify").stdout, "1 entry")
}

func TestOnlyWhatWasSavedIsReportedAsSaved(t *testing.T) {
	a := newTool(t)
	a.say(0, "job new R-1 --part SCD50 --by Sato")
	mustContain(t, a.say(0, "job bolt R-1 --pass 1 --bolt 1").stdout, "Saved entry 2.")
	if out := a.say(0, "job bolt R-1 --pass 1 --bolt 1").stdout; strings.Contains(out, "Saved") {
		t.Errorf("a second tap saves nothing, yet: %s", out)
	}
}

func TestALiftOfTwoMilsIsSoundInMils(t *testing.T) {
	a := newPump(t)
	for lift, soft := range map[string]bool{"2": false, "2.1": true} {
		if out := a.say(0, "measure P-101 soft-foot --unit mil --values 0,0,0,"+lift).stdout; strings.Contains(out, "Soft foot.") != soft {
			t.Errorf("a lift of %s mils: %s", lift, out)
		}
	}
}

func TestADesignationNeedsNoQuotes(t *testing.T) {
	a := newTool(t)
	mustContain(t, a.say(0, "bolts SCE200 50x80").stdout, "34 N·m")
	mustContain(t, a.say(0, "clamp RfN8006 70x79 --torque 2000 --bolt M10-10.9 --hub-yield 220").stdout, "8 × M10")
}
