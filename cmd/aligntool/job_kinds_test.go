package main

import "testing"

func TestAnyCouplingFromTheCommandLine(t *testing.T) {
	a := newTool(t)
	mustContain(t, a.say(exitError, "job new M-1 --part Falk1070T10 --rpm 1750 --by Sato").stderr, "OTHER", "maker's sheet")
	mustContain(t, a.say(exitError, "job new M-1 --part OTHER --kind remove --rpm 1750 --by Sato").stderr, "install, align or bolts")
	a.say(0, "job new M-1 --part OTHER --name Falk1070T10 --max-offset 8mil --max-angle 0.5mrad --source 428-110 "+
		"--count 6 --torque 20 --rpm 1750 --by Sato")
	mustContain(t, a.say(0, "job new M-2 --part falk1070t10 --kind bolts --by Kato").stdout,
		"as Sato entered it", "offset up to 0.203 mm", "0.05 mm per 100 mm", "6 coupling bolts", "20 N·m")
	mustContain(t, a.say(0, "job bolt M-2 --whole-pass").stdout, "one tap for the whole stage", "BOLT 1, stage 2 of 4")
	mustContain(t, a.say(0, "job bolt M-2 --undo").stdout, "BOLT 1, stage 1 of 4")
	for range 4 {
		a.say(0, "job bolt M-2 --whole-pass")
	}
	a.say(0, "job step M-2 lock-out guard")
	a.say(0, "job sign M-2")
	if !a.show(0, "M-2").CleanPass {
		t.Error("the bolt job is no clean pass")
	}
	mustContain(t, a.say(0, "job reopen M-2 --reason leak").stdout, "Reopened: leak")
	mustContain(t, a.say(0, "job amend M-1 --max-offset 0.1 --tir --reason misread").stdout, "rim TIR up to 0.100 mm")
}

func TestNeedsAndSoftFootFromTheCommandLine(t *testing.T) {
	a := newTool(t)
	mustContain(t, a.say(0, "job new P --part SPC-05WC --kind align --rpm 1750 --by Sato").stdout, "--spacer-length")
	mustContain(t, a.say(0, "job amend P --spacer-length 140").stdout, "SPC-05WC-140")
	mustContain(t, a.say(0, "job step P 1").stdout, "Next: check soft foot")
	a.say(exitError, "job skip P guard")
	mustContain(t, a.say(0, "job skip P soft-foot").stdout, "Soft foot skipped", "Next, step 2")
}
