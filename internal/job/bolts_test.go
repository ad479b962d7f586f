package job_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/store"
	"aligntool/internal/store/storetest"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

func TestAJobOfEachFamilyReachesItsSignature(t *testing.T) {
	for _, parts := range []string{
		"SPCL 180×140", "B-SPCL 180×140·M48H7·P32H7", "SPC-02S-SS-22R/20R", "SPC-03WA", "SPC-03WB", "SPC-05WC-BA-48 55-2/35KS-125",
		"SPC-03WL-500", "SPC-01MS", "SPC-01MW-19C/16C", "NSS 7.3.7", "DL 7.7-02", "FCL-160", "FCLS-140", "Sure-Flex 8S", "OTHER",
		"SCE200 50×80", "SCE201SH 19×47", "SCE201FH 19×47", "SCE201 8×21", "SCE210 6×14", "SCE250 20×30", "SCE300 48×55",
		"SCE300 48×55 + F300S", "SCD 50", "SCN 40×1.5", "RfN8006 50×57", "FCL-160;SCE210 6×14;SCE210 6×14",
	} {
		t.Run(parts, func(t *testing.T) {
			t.Parallel()
			spec := job.Spec{Tag: "M-1", Clamps: strings.Split(parts, ";"), RPM: 900}
			spec.Setup.Diameter = 100 * units.Millimetre
			b := storetest.New(t, spec)
			b.Refused(&job.Sign{}, "not ready to sign")
			b.Walk()
			b.Do(&job.Sign{})
			b.Want(tolerance.Pass, job.StatusSigned)
			for _, record := range b.Log {
				if text := b.Describe(record, units.MM); text.In(lang.Japanese) == "" || strings.Contains(text.EN+text.In(lang.Japanese), "%!") {
					t.Errorf("badly worded: %#v", text)
				}
			}
		})
	}
}

func TestUnderAndOverTorque(t *testing.T) {
	b := storetest.New(t, job.Spec{Tag: "R-1", Part: "SCE200 50×80"}) // its first pass is a third of 34 N·m
	b.Do(storetest.Torqued(5))
	if next := b.Bolts[0].Next; next.Bolt != 1 || next.State != bolting.Under {
		t.Fatalf("after too little, the next is %+v", next)
	}
	over := storetest.Torqued(35)
	over.Source = job.Instrument{Protocol: "tohnichi"}.Source("RE")
	b.Do(over)
	b.Want(tolerance.Fail, job.StatusOpen)
	b.Refused(storetest.Torqued(11.3), "first record what was done")
	b.Refused(&job.Void{Entries: []int64{b.LastSeq()}, Reason: "undo"}, "record an action instead")
	b.Do(&job.Bolt{Event: bolting.Event{Action: "replaced the screw"}})
	b.Want(tolerance.Incomplete, job.StatusOpen)
	b.WantWarning("replaced the screw")
	b.Refused(&job.Bolt{}, "torque")
	b.Do(storetest.Torqued(11))

	b.Do(&job.Bolt{Event: bolting.Event{Bolt: 12}})
	b.WantWarning("1 tightened out of order")
	head := b.Head
	if b.Do(&job.Bolt{Event: bolting.Event{Pass: 1, Bolt: 12}}); b.Head != head {
		t.Error("a second tap on one bolt made an entry")
	}
}

func TestTheSiteSetsTheBand(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	b.WriteFile(store.SettingsFile, "name = \"Nagoya\"\n[torque_band]\nunder_percent = 20\n")
	b.Open(job.Spec{Tag: "R-1", Part: "SCE200 50×80"})
	if b.Do(storetest.Torqued(9.1)); b.Bolts[0].Marks[0].State != bolting.Done || b.Site != "Nagoya" {
		t.Errorf("got %+v at %q", b.Bolts[0].Marks[0], b.Site)
	}
}

func TestFiguresCannotChangeUnderTightenedBolts(t *testing.T) {
	b := storetest.New(t, storetest.Disc)
	b.Refused(&job.Bolt{}, "answer this first")
	b.Do(&job.BoltAnswer{Answer: bolting.Answer{Count: 4}}, &job.Bolt{})
	b.Refused(&job.BoltAnswer{Answer: bolting.Answer{Count: 6}}, "tightening has begun")
}

func TestAMoveReopensTheHoldDownBolts(t *testing.T) {
	spec := storetest.Pump
	spec.HoldDown = job.HoldDown{Count: 4, Torque: 90 * units.NewtonMetre}
	b := storetest.New(t, spec)
	b.Walk()
	b.Do(&job.Move{})
	b.Align()
	if open := lang.Join(b.OpenItems()...).EN; len(b.OpenItems()) != 1 || !strings.Contains(strings.ToLower(open), "hold-down") {
		t.Errorf("open: %s", open)
	}
}

func TestTheRecheckFallsDueAndThenOverdue(t *testing.T) {
	b := storetest.New(t, storetest.Disc)
	b.Refused(&job.RunStarted{}, "bolts are not finished")
	b.Walk()
	b.Do(&job.Sign{})
	again := b.Recheck.Groups[0].ID
	b.Refused(&job.Bolt{Event: bolting.Event{Group: again}}, "after running under load")
	b.Do(&job.RunStarted{})
	b.Refused(&job.Bolt{}, "not due until")
	due, err := b.Store.List(t.Context(), store.Filter{Queue: store.QueueRecheck})
	storetest.Must(t, err)
	for after, want := range map[time.Duration]job.RecheckState{
		time.Hour - 1: job.RecheckNotYet, time.Hour: job.RecheckDue, 3 * time.Hour: job.RecheckDue, 3*time.Hour + 1: job.RecheckOverdue,
	} {
		if got := due[0].Recheck(b.Now.Add(after)); got != want {
			t.Errorf("after %s: got %s, want %s", after, got, want)
		}
	}
	b.Now = b.Now.Add(4 * time.Hour)
	b.Tighten(again)
	b.Want(tolerance.Pass, job.StatusSigned)
	b.WantWarning("later than the maker asks")
	if b.Summary().RecheckOpen {
		t.Error("the re-check is still open")
	}
}

func TestTheEleventhUseOfANutIsRefused(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	start := func(spec job.Spec) {
		b.Open(spec)
		b.Do(&job.BoltAnswer{Answer: bolting.Answer{Count: 4}})
	}
	for range 10 {
		start(storetest.Disc)
		b.Do(&job.Bolt{}, &job.Bolt{})
		start(storetest.Disc) // opened, but no nut put on
	}
	b.WantWarning("used 10 times")
	b.Refused(&job.Bolt{}, "used 10 times")
	b.Do(&job.NutsUsed{}, &job.Bolt{})
	start(storetest.Disc)
	if b.Do(&job.Bolt{}); *b.Nuts.Before != 1 {
		t.Errorf("after new nuts: %d earlier uses, want 1", *b.Nuts.Before)
	}
	start(job.Spec{Tag: "F-2", Part: storetest.Disc.Part, RPM: storetest.Disc.RPM})
	if b.Do(&job.Bolt{}); *b.Nuts.Before != 0 {
		t.Errorf("on another machine: %d earlier uses, want 0", *b.Nuts.Before)
	}
}

func TestAnOverTorqueInTheRecheckFailsTheJob(t *testing.T) {
	b := storetest.New(t, storetest.Disc)
	b.Walk()
	b.Do(&job.RunStarted{At: b.Now.Add(-2 * time.Hour)}, storetest.Torqued(500))
	b.Want(tolerance.Fail, job.StatusOpen)
	b.Refused(&job.Sign{}, "Re-check")
	b.Do(&job.Bolt{Event: bolting.Event{Action: "replaced the bolt"}}, &job.Sign{})
	b.Want(tolerance.Pass, job.StatusSigned)
}

func TestAMoveDoesNotHideAnOverTorque(t *testing.T) {
	spec := storetest.Pump
	spec.HoldDown = job.HoldDown{Count: 4, Torque: 90 * units.NewtonMetre}
	b := storetest.New(t, spec)
	over := storetest.Torqued(200)
	over.Group = holdDownBolts(b)
	b.Do(over, &job.Move{})
	b.WantWarning("before a move: bolt 1 was over-torqued to 200 N·m")
}

func TestReadingsFromBeforeTheHoldDownBoltsAreNoCleanPass(t *testing.T) {
	spec := storetest.Pump
	spec.HoldDown = job.HoldDown{Count: 4, Torque: 90 * units.NewtonMetre}
	b := storetest.New(t, spec)
	b.Walk()
	b.Do(&job.Move{})
	b.Align()
	b.Tighten(holdDownBolts(b))
	b.WantWarning("tightened after the readings")
	b.Align()
	if b.Do(&job.Sign{}); !b.Summary().CleanPass {
		t.Errorf("measured again, yet: %v", b.Warnings())
	}
}

func holdDownBolts(b *storetest.Bench) string {
	return b.Bolts[slices.IndexFunc(b.Bolts, func(g job.BoltGroup) bool { return g.Slot == catalog.HoldDownSlot })].ID
}

func TestAnOverTorqueIsNotUndoneInSilence(t *testing.T) {
	b := storetest.New(t, job.Spec{Tag: "R-1", Part: "SCE200 50×80"})
	b.Do(storetest.Torqued(60))
	over := []int64{b.LastSeq()}
	b.Refused(&job.Void{Entries: over, Reason: "undone", Undo: true}, "cannot be undone")
	b.Do(&job.Void{Entries: over, Reason: "typed 60 for 6"})
	if notices := lang.Join(b.Notices()...).EN; !strings.Contains(notices, "voided (typed 60 for 6)") || !strings.Contains(notices, "60 N·m") {
		t.Errorf("the notices are %q", notices)
	}
}

func TestALooseBoltIsNotUndoneInSilence(t *testing.T) {
	b := storetest.New(t, job.Spec{Tag: "R-1", Part: "SCE200 50×80"})
	b.Do(storetest.Torqued(1))
	b.Do(&job.Void{Entries: []int64{b.LastSeq()}, Reason: "undone", Undo: true})
	if notices := lang.Join(b.Notices()...).EN; !strings.Contains(notices, "fell short was voided") || !strings.Contains(notices, "1 N·m") {
		t.Errorf("the notices are %q", notices)
	}
}
