package job

import (
	"strings"
	"testing"
	"time"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/gauge"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

var spc = Spec{Tag: "F-1", Part: "SPC-03S", RPM: 1750}

func torqued(nm float64) *Bolt { return &Bolt{Event: bolting.Event{Torque: new(units.FromNm(nm))}} }

// tighten answers what a group asks, and taps through its bolts.
func (b *bench) tighten(id string) {
	b.t.Helper()
	for range 500 {
		group, err := b.BoltGroup(id)
		must(b.t, err)
		switch {
		case group.Complete:
			return
		case group.Waiting:
			b.do(&BoltAnswer{Slot: group.Slot, Answer: answerTo(group.Questions[0])})
		default:
			b.do(&Bolt{Event: bolting.Event{Group: id}})
		}
	}
	b.t.Fatalf("%s never ends", id)
}

func answerTo(q bolting.Question) bolting.Answer {
	answer := map[bolting.Ask]bolting.Answer{
		bolting.AskCount: {Count: 4}, bolting.AskTorque: {Torque: 10 * units.NewtonMetre}, bolting.AskArrangement: {Arrangement: 2},
		bolting.AskPreload: {PreloadN: 5000}, bolting.AskBolt: {Bolt: "M8-10.9"},
	}[q.Ask]
	answer.Group = q.Group
	return answer
}

// walk does every step as a fitter would, with the shafts as the limits want them.
func (b *bench) walk() {
	b.t.Helper()
	for _, step := range b.Steps {
		switch step.Kind {
		case catalog.ConfirmStep:
			b.do(&StepDone{step.ID})
		case catalog.TightenStep:
			b.tighten(step.Group)
		case catalog.RunoutStep:
			rim, face := b.reading(Rim, "0.01"), b.reading(Face, "0.01")
			rim.Runout, face.Runout = step.ID, step.ID
			b.do(rim, face)
		case catalog.AlignmentStep:
			b.align()
		}
	}
}

func (b *bench) align() {
	for _, quantity := range b.AsLeft().Needed() {
		text := inLine
		for _, limit := range b.AsLeft().Limits.Checks {
			if !quantity.IsDial() && string(limit.ID) == string(quantity) {
				text = limit.Max.String()
			}
		}
		b.do(b.reading(quantity, text))
	}
}

func TestAJobOfEachFamilyReachesItsSignature(t *testing.T) {
	for _, parts := range []string{
		"SPCL 180×140", "B-SPCL 180×140·M48H7·P32H7", "SPC-02S-SS-22R/20R", "SPC-03WA", "SPC-03WB", "SPC-05WC-BA-48 55-2/35KS-125",
		"SPC-03WL-500", "SPC-01MS", "SPC-01MW-19C/16C", "NSS 7.3.7", "DL 7.7-02", "FCL-160", "FCLS-140", "Sure-Flex 8S", "OTHER",
		"SCE200 50×80", "SCE201SH 19×47", "SCE201FH 19×47", "SCE201 8×21", "SCE210 6×14", "SCE250 20×30", "SCE300 48×55",
		"SCE300 48×55 + F300S", "SCD 50", "SCN 40×1.5", "RfN8006 50×57", "FCL-160;SCE210 6×14;SCE210 6×14",
	} {
		t.Run(parts, func(t *testing.T) {
			t.Parallel()
			spec := Spec{Tag: "M-1", Clamps: strings.Split(parts, ";"), RPM: 900}
			spec.Setup.Diameter = 100 * units.Millimetre
			b := newBench(t, spec)
			b.refused(&Sign{}, "not ready to sign")
			b.walk()
			b.do(&Sign{})
			b.want(tolerance.Pass, Signed)
			for _, record := range b.Log {
				if text := b.Describe(record, units.MM); text.In(lang.Japanese) == "" || strings.Contains(text.EN+text.In(lang.Japanese), "%!") {
					t.Errorf("badly worded: %#v", text)
				}
			}
		})
	}
}

func TestUnderAndOverTorque(t *testing.T) {
	b := newBench(t, Spec{Tag: "R-1", Part: "SCE200 50×80"}) // its first pass is a third of 34 N·m
	b.do(torqued(9))
	if next := b.Bolts[0].Next; next.Bolt != 1 || next.State != bolting.Under {
		t.Fatalf("after too little, the next is %+v", next)
	}
	over := torqued(35)
	over.Source = FromInstrument(gauge.Instrument{Protocol: "tohnichi"}, "RE")
	b.do(over)
	b.want(tolerance.Fail, Open)
	b.refused(torqued(11.3), "first record what was done")
	b.refused(&Void{Entries: []int64{b.lastSeq()}, Reason: "undo"}, "record an action instead")
	b.do(&Bolt{Event: bolting.Event{Action: "replaced the screw"}})
	b.want(tolerance.Incomplete, Open)
	b.wantWarning("replaced the screw")

	b.do(&Bolt{Event: bolting.Event{Bolt: 12}})
	b.wantWarning("1 tightened out of order")
	head := b.Head
	if b.do(&Bolt{Event: bolting.Event{Pass: 1, Bolt: 12}}); b.Head != head {
		t.Error("a second tap on one bolt made an entry")
	}
}

func TestTheSiteSetsTheBand(t *testing.T) {
	b := newBench(t, pump)
	b.writeFile(SettingsFile, "name = \"Nagoya\"\n[torque_band]\nunder_percent = 20\n")
	b.open(Spec{Tag: "R-1", Part: "SCE200 50×80"})
	if b.do(torqued(9.1)); b.Bolts[0].Marks[0].State != bolting.Done || b.Site != "Nagoya" {
		t.Errorf("got %+v at %q", b.Bolts[0].Marks[0], b.Site)
	}
}

func TestFiguresCannotChangeUnderTightenedBolts(t *testing.T) {
	b := newBench(t, spc)
	b.refused(&Bolt{}, "answer this first")
	b.do(&BoltAnswer{Answer: bolting.Answer{Count: 4}}, &Bolt{})
	b.refused(&BoltAnswer{Answer: bolting.Answer{Count: 6}}, "tightening has begun")
}

func TestAMoveReopensTheHoldDownBolts(t *testing.T) {
	spec := pump
	spec.HoldDown = HoldDown{4, 90 * units.NewtonMetre}
	b := newBench(t, spec)
	b.walk()
	b.do(&Move{})
	b.align()
	if open := lang.Join(b.OpenItems()...).EN; len(b.OpenItems()) != 1 || !strings.Contains(strings.ToLower(open), "hold-down") {
		t.Errorf("open: %s", open)
	}
}

func TestTheRecheckFallsDueAndThenOverdue(t *testing.T) {
	b := newBench(t, spc)
	b.refused(&RunStarted{}, "bolts are not finished")
	b.walk()
	b.do(&Sign{})
	again := b.Recheck.Groups[0].ID
	b.refused(&Bolt{Event: bolting.Event{Group: again}}, "after running under load")
	b.do(&RunStarted{})
	b.refused(&Bolt{}, "not due until")
	due, err := b.store.List(t.Context(), Filter{Queue: QueueRecheck})
	must(t, err)
	for after, want := range map[time.Duration]RecheckState{
		time.Hour - 1: RecheckNotYet, time.Hour: RecheckDue, 3 * time.Hour: RecheckDue, 3*time.Hour + 1: RecheckOverdue,
	} {
		if got := due[0].Recheck(b.now.Add(after)); got != want {
			t.Errorf("after %s: got %s, want %s", after, got, want)
		}
	}
	b.now = b.now.Add(4 * time.Hour)
	b.tighten(again)
	b.want(tolerance.Pass, Signed)
	b.wantWarning("later than the maker asks")
	if b.Summary().RecheckOpen {
		t.Error("the re-check is still open")
	}
}

func TestTheEleventhUseOfANutIsRefused(t *testing.T) {
	b := newBench(t, pump)
	start := func(spec Spec) {
		b.open(spec)
		b.do(&BoltAnswer{Answer: bolting.Answer{Count: 4}})
	}
	for range 10 {
		start(spc)
		b.do(&Bolt{}, &Bolt{})
		start(spc) // opened, but no nut put on
	}
	b.wantWarning("used 10 times")
	b.refused(&Bolt{}, "used 10 times")
	b.do(&NutsUsed{}, &Bolt{})
	start(spc)
	if b.do(&Bolt{}); *b.Nuts.Before != 1 {
		t.Errorf("after new nuts: %d earlier uses, want 1", *b.Nuts.Before)
	}
	start(Spec{Tag: "F-2", Part: spc.Part, RPM: spc.RPM})
	if b.do(&Bolt{}); *b.Nuts.Before != 0 {
		t.Errorf("on another machine: %d earlier uses, want 0", *b.Nuts.Before)
	}
}

func TestAnOverTorqueInTheRecheckFailsTheJob(t *testing.T) {
	b := newBench(t, spc)
	b.walk()
	b.do(&RunStarted{At: b.now.Add(-2 * time.Hour)}, torqued(500))
	b.want(tolerance.Fail, Open)
	b.refused(&Sign{}, "Re-check")
	b.do(&Bolt{Event: bolting.Event{Action: "replaced the bolt"}}, &Sign{})
	b.want(tolerance.Pass, Signed)
}

func TestAMoveDoesNotHideAnOverTorque(t *testing.T) {
	spec := pump
	spec.HoldDown = HoldDown{4, 90 * units.NewtonMetre}
	b := newBench(t, spec)
	over := torqued(200)
	over.Group = b.plans[1].Groups[0].ID
	b.do(over, &Move{})
	b.wantWarning("before a move: bolt 1 was over-torqued to 200 N·m")
}

func TestReadingsFromBeforeTheHoldDownBoltsAreNoCleanPass(t *testing.T) {
	spec := pump
	spec.HoldDown = HoldDown{4, 90 * units.NewtonMetre}
	b := newBench(t, spec)
	b.walk()
	b.do(&Move{})
	b.align()
	b.tighten(b.plans[1].Groups[0].ID)
	b.wantWarning("tightened after the readings")
	b.align()
	if b.do(&Sign{}); !b.Summary().CleanPass() {
		t.Errorf("measured again, yet: %v", b.Warnings())
	}
}
