package job_test

import (
	"cmp"
	"errors"
	"strings"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/store/storetest"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

func TestAVerdictUsesOneRound(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	b.Want(tolerance.Incomplete, job.StatusOpen)
	b.Measure("0,0.16,0.16,0", storetest.InLine)
	b.Want(tolerance.Fail, job.StatusOpen)
	b.Do(&job.Move{}, b.Reading(job.Rim, storetest.InLine))
	b.Want(tolerance.Incomplete, job.StatusOpen)

	late := b.Reading(job.Face, storetest.InLine)
	late.Round = 1
	b.Do(late)
	b.Want(tolerance.Incomplete, job.StatusOpen)

	b.Do(b.Reading(job.Face, storetest.InLine))
	b.Want(tolerance.Pass, job.StatusOpen)
	if b.AsFound().Result.Verdict != tolerance.Fail {
		t.Error("the as-found verdict changed")
	}
}

func TestPointsMakeASet(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	b.Measure(storetest.InLine, storetest.InLine)
	b.Do(storetest.Point("a", 0, 0), storetest.Point("a", 90, 10*units.Micrometre), storetest.Point("a", 180, 20*units.Micrometre))
	b.Want(tolerance.Incomplete, job.StatusOpen) // neither the earlier set nor three of four pass

	b.Do(storetest.Point("a", 270, 900*units.Micrometre))
	b.Want(tolerance.Fail, job.StatusOpen)
	b.Do(storetest.Point("a", 270, 10*units.Micrometre))
	b.Want(tolerance.Pass, job.StatusOpen)

	closing := storetest.Point("a", 0, 30*units.Micrometre)
	closing.Closing = true
	b.Do(closing)
	b.Want(tolerance.Incomplete, job.StatusOpen)

	unreachable := storetest.Point("b", 180, 0)
	unreachable.Value = nil
	b.Do(storetest.Point("b", 0, 0), storetest.Point("b", 90, 0), unreachable, storetest.Point("b", 270, 0))
	b.Want(tolerance.Pass, job.StatusOpen)

	b.Do(&job.Move{})
	b.Refused(storetest.Point("b", 180, 0), "moved during this set")
	b.Refused(storetest.Point("c", 45, 0), "not a position")
}

func TestVoiding(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	b.Measure(storetest.InLine, storetest.InLine)
	b.Do(b.Reading(job.Rim, "3"))
	mistake := b.LastSeq()
	b.Refused(&job.Void{Entries: []int64{mistake}}, "reason is missing")
	b.Do(job.VoidSet(b.AsLeft().Sets[job.Rim], "mils taken for mm"))
	b.Want(tolerance.Pass, job.StatusOpen)
	if voided := b.Log[mistake-1].Voided; voided == nil || voided.Reason != "mils taken for mm" {
		t.Errorf("the voided entry shows %+v", voided)
	}
	b.Refused(&job.Void{Entries: []int64{mistake}, Reason: "again"}, "voided already")
	b.Refused(&job.Void{Entries: []int64{1}, Reason: "x"}, "cannot be voided")

	b.Do(&job.Move{})
	move := b.LastSeq()
	b.Do(b.Reading(job.Rim, storetest.InLine))
	b.Refused(&job.Void{Entries: []int64{move}, Reason: "x"}, "would be mixed")
	b.Do(job.VoidSet(b.AsLeft().Sets[job.Rim], "x"), &job.Void{Entries: []int64{move}, Reason: "tapped by mistake"})
	b.Want(tolerance.Pass, job.StatusOpen)
}

func TestASweepThatDidNotComeRoundIsIncomplete(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	rising := make([]units.Length, 200)
	for i := range rising {
		rising[i] = units.Length(i) * units.Micrometre / 4
	}
	b.Do(b.Reading(job.Face, storetest.InLine), &job.Reading{Measurement: job.Measurement{Quantity: job.Rim}, Sweep: job.NewSweep(align.Trace{Values: rising, Count: units.Micrometre, FullTurn: true})})
	b.Want(tolerance.Incomplete, job.StatusOpen)
}

func TestLimitsAreThoseOfTheirTime(t *testing.T) {
	b := storetest.New(t, job.Spec{Tag: "F-1", Part: "SPC-03WA", RPM: 1750})
	b.Measure("0.15", storetest.InLine)
	b.Do(b.Reading(job.Spacing, "48"))
	b.WriteFile("plant.toml", "[[tighten]]\nparts = [\"SPC-03WA\"]\nrim.max = 0.05\n")
	b.Do(&job.Move{})
	b.Measure("0.15", storetest.InLine)
	if found, left := b.AsFound().Result.Verdict, b.Verdict; found != tolerance.Pass || left != tolerance.Fail {
		t.Errorf("as found %s, as left %s; want the first to keep its pass", found, left)
	}
}

func TestMethodsAreNotMixedInSilence(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	b.Refused(b.Reading(job.Stationary, storetest.InLine), "set its method to reverse")
	b.Do(&job.SetUp{Setup: align.Setup{Method: align.Reverse, Span: 200 * units.Millimetre}}, b.Reading(job.Stationary, storetest.InLine))
	b.Want(tolerance.Incomplete, job.StatusOpen)
	b.Do(b.Reading(job.Movable, storetest.InLine))
	b.Want(tolerance.Pass, job.StatusOpen)
}

func TestSigning(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	b.Measure(storetest.InLine, storetest.InLine)
	b.Refused(&job.Sign{}, "Step 1 is not done")
	seen := b.Head
	b.Do(&job.Note{Text: "later"})
	b.Refused(&job.Sign{Deviation: "x", Seen: seen}, "has changed")

	b.Do(&job.Sign{Deviation: "guard is on order"})
	b.Want(tolerance.Pass, job.StatusSigned)
	b.Refused(&job.Sign{Deviation: "x"}, "signed already")
	b.Do(b.Reading(job.Rim, storetest.InLine))
	b.Want(tolerance.Pass, job.StatusOpen)
	if len(b.Deviations) != 1 || len(b.Deviations[0].Open) == 0 {
		t.Errorf("the deviation is not kept with what it covered: %+v", b.Deviations)
	}
}

func TestARepeatedKeySavesOnce(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	for range 2 {
		j, err := b.Store.Apply(t.Context(), b.ID, store.Actor{Key: "tap-1"}, &job.Move{})
		if storetest.Must(t, err); len(j.Rounds()) != 2 {
			t.Fatalf("got %d rounds, want 2", len(j.Rounds()))
		}
	}
}

func TestAnUnknownEntryNeverPasses(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	b.Measure(storetest.InLine, storetest.InLine)
	storetest.Must(t, b.Store.Logbook().Write(t.Context(), func(tx *logbook.Tx) error {
		_, err := tx.Append(logbook.Draft{Author: "Sato", Subject: b.ID, Kind: "job.from-the-future"})
		return err
	}))
	jobs, err := b.Store.List(t.Context(), store.Filter{})
	if storetest.Must(t, err); jobs[0].Verdict != tolerance.Incomplete {
		t.Errorf("got %s", jobs[0].Verdict)
	}
}

func TestWarnings(t *testing.T) {
	spec := storetest.Pump
	spec.Motor.KW = 75 // 409 N·m on a coupling for 157
	b := storetest.New(t, spec)
	b.WantWarning("SPCL 180")

	reading := b.Reading(job.Rim, "0,0.01,0.02,0.01")
	reading.Source = job.Instrument{Name: "dial 7", Protocol: "opto-rs", CalibrationDue: "2026-03-30", Simulated: true}.Source("+0.000")
	runout := b.Reading(job.Rim, "0.031")
	for _, step := range b.Steps {
		if step.Runouts != nil {
			runout.Runout = step.ID
		}
	}
	b.Do(reading, b.Reading(job.Face, storetest.InLine), runout, &job.SoftFoot{Lifts: [4]units.Length{0, 51 * units.Micrometre, 0, 0}})
	b.Want(tolerance.Pass, job.StatusOpen)
	for _, part := range []string{"SIMULATED", "dial 7 was used after its calibration", "0.031 mm is beyond", "Soft foot"} {
		b.WantWarning(part)
	}
}

func TestBadSpecsAreRefused(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	for cause, spec := range map[string]job.Spec{
		"tag is missing":    {Tag: " ", Part: storetest.Pump.Part, RPM: 1750},
		"control character": {Tag: "a\x1b[2J", Part: storetest.Pump.Part, RPM: 1750},
		"too long":          {Tag: strings.Repeat("x", job.MaxName+1), Part: storetest.Pump.Part, RPM: 1750},
		"speed is missing":  {Tag: "a", Part: storetest.Pump.Part},
		"part is missing":   {Tag: "a"},
		"second coupling":   {Tag: "a", Part: storetest.Pump.Part, Clamps: []string{"SPC-03WA"}, RPM: 1750},
		"site's torque":     {Tag: "a", Part: storetest.Pump.Part, RPM: 1750, HoldDown: job.HoldDown{Count: 4}},
	} {
		if _, err := b.Store.Create(t.Context(), store.Actor{By: "Sato"}, spec); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	if _, err := b.Store.Find(t.Context(), "a"); !errors.Is(err, store.ErrNoJob) {
		t.Errorf("got %v, want no job", err)
	}
}

func TestAReadingOfAnUnknownSortNeverPasses(t *testing.T) {
	for body, kind := range map[string]string{
		`{"quantity":"axial","round":1,"length_nm":5000000}`:     "job.reading",
		`{"quantity":"offset","round":1,"scan":[5000000]}`:       "job.reading",
		`{"quantity":"rim2","round":1,"set":"a","deg":0,"nm":0}`: "job.point",
	} {
		b := storetest.New(t, storetest.Pump)
		b.Measure(storetest.InLine, storetest.InLine)
		storetest.Must(t, b.Store.Logbook().Write(t.Context(), func(tx *logbook.Tx) error {
			_, err := tx.Append(logbook.Draft{Author: "Sato", Subject: b.ID, Kind: kind, Body: []byte(body)})
			return err
		}))
		b.Do()
		b.Want(tolerance.Incomplete, job.StatusOpen)
	}
}

func TestTheSameSetUpLiftsNoSignature(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	b.Do(&job.Sign{Deviation: "not measured"}, &job.SetUp{})
	b.Want(tolerance.Incomplete, job.StatusSigned)
	b.Do(&job.SetUp{Setup: align.Setup{Sag: 20 * units.Micrometre}})
	b.Want(tolerance.Incomplete, job.StatusOpen)
}

func TestATagMeansTheOpenJobHoweverManyOrdersWait(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	inHand, planned := b.ID, storetest.Pump
	planned.Planned = true
	for range 3 {
		b.Open(planned)
	}
	if found, err := b.Store.Find(t.Context(), storetest.Pump.Tag); err != nil || found.ID != inHand {
		t.Errorf("a planned job took over the open one (%v)", err)
	}
}

func TestASchmidtCouplingWhoseFaceFailsGetsShimsWithoutARim(t *testing.T) {
	setup := align.Setup{Diameter: 70 * units.Millimetre, Front: 200 * units.Millimetre, Rear: 550 * units.Millimetre}
	b := storetest.New(t, job.Spec{Tag: "R-1", Part: "NSS 7.3.7", RPM: 900, Setup: setup})
	b.Do(b.Reading(job.Face, "0,0.14,0.28,0.14"))
	advice, err := b.AsLeft().Advice("")
	storetest.Must(t, cmp.Or(err, advice.Usable()))
	// 0.28 mm across 70 mm is 1.4 mm across the 350 mm between the feet.
	if rear := advice.Feet[0]; (rear.Vertical-1400*units.Micrometre).Abs() > units.Micrometre || strings.Contains(advice.Caution.EN, "rim") {
		t.Errorf("got %+v, with %q", rear, advice.Caution)
	}
}
