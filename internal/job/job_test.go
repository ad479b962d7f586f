package job

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/gauge"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

const (
	um     = units.Micrometre
	inLine = "0,0,0,0"
)

var pump = Spec{Tag: "P-101", Part: "SPCL 180×140", RPM: 1750}

// bench is a station with a clock that the test moves, and the job in hand.
type bench struct {
	*Job
	t     *testing.T
	store *Store
	now   time.Time
}

func newBench(t *testing.T, spec Spec) *bench {
	t.Helper()
	book, err := logbook.Open(t.Context(), t.TempDir())
	must(t, err)
	t.Cleanup(func() { book.Close() })
	b := &bench{t: t, store: NewStore(book), now: time.Date(2026, 3, 31, 9, 0, 0, 0, time.UTC)}
	book.Clock = func() time.Time { return b.now }
	b.open(spec)
	return b
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (b *bench) open(spec Spec) {
	b.t.Helper()
	var err error
	b.Job, err = b.store.Create(b.t.Context(), Actor{By: "Sato"}, spec)
	must(b.t, err)
}

func (b *bench) do(changes ...Change) {
	b.t.Helper()
	var err error
	b.Job, err = b.store.Apply(b.t.Context(), b.ID, Actor{}, changes...)
	must(b.t, err)
}

// refused checks that a change is refused in both languages, and saves nothing.
func (b *bench) refused(change Change, cause string) {
	b.t.Helper()
	_, err := b.store.Apply(b.t.Context(), b.ID, Actor{}, change)
	if err == nil || !strings.Contains(err.Error(), cause) {
		b.t.Fatalf("%T: got %v, want an error with %q", change, err, cause)
	}
	if text := lang.Message(err); text.In(lang.Japanese) == "" || strings.Contains(text.In(lang.Japanese)+text.EN, "%!") {
		b.t.Errorf("badly worded: %#v", text)
	}
	if now, err := b.store.Get(b.t.Context(), b.ID); err != nil || now.Head != b.Head {
		b.t.Fatalf("a refused change was saved (%v)", err)
	}
}

func (b *bench) reading(q Quantity, text string) *Reading {
	b.t.Helper()
	reading, err := TypedReading(Measurement{Quantity: q}, text, units.Notation{})
	must(b.t, err)
	return reading
}

func (b *bench) measure(rim, face string) {
	b.t.Helper()
	b.do(b.reading(Rim, rim), b.reading(Face, face))
}

func (b *bench) want(verdict tolerance.Verdict, status Status) {
	b.t.Helper()
	if b.Verdict != verdict || b.Status != status {
		b.t.Fatalf("got %s and %s, want %s and %s; open: %v", b.Verdict, b.Status, verdict, status, b.OpenItems())
	}
}

func (b *bench) wantWarning(part string) {
	b.t.Helper()
	if all := lang.Join(b.Warnings()...).EN; !strings.Contains(all, part) {
		b.t.Errorf("no warning with %q in %q", part, all)
	}
}

func (b *bench) lastSeq() int64 { return b.Log[len(b.Log)-1].Seq }

func (b *bench) writeFile(name, text string) {
	must(b.t, os.WriteFile(filepath.Join(b.store.Logbook().Dir(), name), []byte(text), 0o600))
}

func point(set string, degrees float64, value units.Length) *Point {
	return &Point{Measurement: Measurement{Quantity: Rim}, Set: set, Degrees: degrees, Value: &value}
}

func TestAVerdictUsesOneRound(t *testing.T) {
	b := newBench(t, pump)
	b.want(tolerance.Incomplete, Open)
	b.measure("0,0.16,0.16,0", inLine)
	b.want(tolerance.Fail, Open)
	b.do(&Move{}, b.reading(Rim, inLine))
	b.want(tolerance.Incomplete, Open)

	late := b.reading(Face, inLine)
	late.Round = 1
	b.do(late)
	b.want(tolerance.Incomplete, Open)

	b.do(b.reading(Face, inLine))
	b.want(tolerance.Pass, Open)
	if b.AsFound().Result.Verdict != tolerance.Fail {
		t.Error("the as-found verdict changed")
	}
}

func TestPointsMakeASet(t *testing.T) {
	b := newBench(t, pump)
	b.measure(inLine, inLine)
	b.do(point("a", 0, 0), point("a", 90, 10*um), point("a", 180, 20*um))
	b.want(tolerance.Incomplete, Open) // neither the earlier set nor three of four pass

	b.do(point("a", 270, 900*um))
	b.want(tolerance.Fail, Open)
	b.do(point("a", 270, 10*um))
	b.want(tolerance.Pass, Open)

	closing := point("a", 0, 30*um)
	closing.Closing = true
	b.do(closing)
	b.want(tolerance.Incomplete, Open)

	unreachable := point("b", 180, 0)
	unreachable.Value = nil
	b.do(point("b", 0, 0), point("b", 90, 0), unreachable, point("b", 270, 0))
	b.want(tolerance.Pass, Open)

	b.do(&Move{})
	b.refused(point("b", 180, 0), "moved during this set")
	b.refused(point("c", 45, 0), "not a position")
}

func TestVoiding(t *testing.T) {
	b := newBench(t, pump)
	b.measure(inLine, inLine)
	b.do(b.reading(Rim, "3"))
	mistake := b.lastSeq()
	b.refused(&Void{Entries: []int64{mistake}}, "reason is missing")
	b.do(VoidSet(b.AsLeft().Sets[Rim], "mils taken for mm"))
	b.want(tolerance.Pass, Open)
	if voided := b.Log[mistake-1].Voided; voided == nil || voided.Reason != "mils taken for mm" {
		t.Errorf("the voided entry shows %+v", voided)
	}
	b.refused(&Void{Entries: []int64{mistake}, Reason: "again"}, "voided already")
	b.refused(&Void{Entries: []int64{1}, Reason: "x"}, "cannot be voided")

	b.do(&Move{})
	move := b.lastSeq()
	b.do(b.reading(Rim, inLine))
	b.refused(&Void{Entries: []int64{move}, Reason: "x"}, "would be mixed")
	b.do(VoidSet(b.AsLeft().Sets[Rim], "x"), &Void{Entries: []int64{move}, Reason: "tapped by mistake"})
	b.want(tolerance.Pass, Open)
}

func TestASweepThatDidNotComeRoundIsIncomplete(t *testing.T) {
	b := newBench(t, pump)
	rising := make([]units.Length, 200)
	for i := range rising {
		rising[i] = units.Length(i) * um / 4
	}
	b.do(b.reading(Face, inLine), &Reading{Measurement: Measurement{Quantity: Rim}, Sweep: NewSweep(rising, um, true)})
	b.want(tolerance.Incomplete, Open)
}

func TestLimitsAreThoseOfTheirTime(t *testing.T) {
	b := newBench(t, Spec{Tag: "F-1", Part: "SPC-03WA", RPM: 1750})
	b.measure("0.15", inLine)
	b.do(b.reading(Spacing, "48"))
	b.writeFile("plant.toml", "[[tighten]]\nparts = [\"SPC-03WA\"]\nrim.max = 0.05\n")
	b.do(&Move{})
	b.measure("0.15", inLine)
	if found, left := b.AsFound().Result.Verdict, b.Verdict; found != tolerance.Pass || left != tolerance.Fail {
		t.Errorf("as found %s, as left %s; want the first to keep its pass", found, left)
	}
}

func TestMethodsAreNotMixedInSilence(t *testing.T) {
	b := newBench(t, pump)
	b.refused(b.reading(Stationary, inLine), "set its method to reverse")
	b.do(&SetUp{align.Setup{Method: align.Reverse, Span: 200 * units.Millimetre}}, b.reading(Stationary, inLine))
	b.want(tolerance.Incomplete, Open)
	b.do(b.reading(Movable, inLine))
	b.want(tolerance.Pass, Open)
}

func TestSigning(t *testing.T) {
	b := newBench(t, pump)
	b.measure(inLine, inLine)
	b.refused(&Sign{}, "Step 1 is not done")
	seen := b.Head
	b.do(&Note{Text: "later"})
	b.refused(&Sign{Deviation: "x", Seen: seen}, "has changed")

	b.do(&Sign{Deviation: "guard is on order"})
	b.want(tolerance.Pass, Signed)
	b.refused(&Sign{Deviation: "x"}, "signed already")
	b.do(b.reading(Rim, inLine))
	b.want(tolerance.Pass, Open)
	if len(b.Deviations) != 1 || len(b.Deviations[0].Open) == 0 {
		t.Errorf("the deviation is not kept with what it covered: %+v", b.Deviations)
	}
}

func TestARepeatedKeySavesOnce(t *testing.T) {
	b := newBench(t, pump)
	for range 2 {
		j, err := b.store.Apply(t.Context(), b.ID, Actor{Key: "tap-1"}, &Move{})
		if must(t, err); len(j.Rounds) != 2 {
			t.Fatalf("got %d rounds, want 2", len(j.Rounds))
		}
	}
}

func TestAnUnknownEntryNeverPasses(t *testing.T) {
	b := newBench(t, pump)
	b.measure(inLine, inLine)
	must(t, b.store.Logbook().Write(t.Context(), func(tx *logbook.Tx) error {
		_, err := tx.Append(logbook.Draft{Author: "Sato", Subject: b.ID, Kind: "job.from-the-future"})
		return err
	}))
	jobs, err := b.store.List(t.Context(), Filter{})
	if must(t, err); jobs[0].Verdict != tolerance.Incomplete {
		t.Errorf("got %s", jobs[0].Verdict)
	}
}

func TestWarnings(t *testing.T) {
	spec := pump
	spec.Motor.KW = 75 // 409 N·m on a coupling for 157
	b := newBench(t, spec)
	b.wantWarning("SPCL 180")

	reading := b.reading(Rim, inLine)
	reading.Source = FromInstrument(gauge.Instrument{Name: "dial 7", Protocol: "opto-rs", CalibrationDue: "2026-03-30", Simulated: true}, "+0.000")
	runout := b.reading(Rim, "0.031")
	for _, step := range b.Steps {
		if step.Runouts != nil {
			runout.Runout = step.ID
		}
	}
	b.do(reading, b.reading(Face, inLine), runout, &SoftFoot{Lifts: [4]units.Length{0, 51 * um, 0, 0}})
	b.want(tolerance.Pass, Open)
	for _, part := range []string{"SIMULATED", "dial 7 was used after its calibration", "0.031 mm is beyond", "Soft foot"} {
		b.wantWarning(part)
	}
}

func TestBadSpecsAreRefused(t *testing.T) {
	b := newBench(t, pump)
	for cause, spec := range map[string]Spec{
		"tag is missing":    {Tag: " ", Part: pump.Part, RPM: 1750},
		"control character": {Tag: "a\x1b[2J", Part: pump.Part, RPM: 1750},
		"too long":          {Tag: strings.Repeat("x", MaxName+1), Part: pump.Part, RPM: 1750},
		"speed is missing":  {Tag: "a", Part: pump.Part},
		"part is missing":   {Tag: "a"},
		"second coupling":   {Tag: "a", Part: pump.Part, Clamps: []string{"SPC-03WA"}, RPM: 1750},
		"site's torque":     {Tag: "a", Part: pump.Part, RPM: 1750, HoldDown: HoldDown{Count: 4}},
	} {
		if _, err := b.store.Create(t.Context(), Actor{By: "Sato"}, spec); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	if _, err := b.store.Find(t.Context(), "a"); !errors.Is(err, ErrNoJob) {
		t.Errorf("got %v, want no job", err)
	}
}

func TestAReadingOfAnUnknownSortNeverPasses(t *testing.T) {
	for body, kind := range map[string]string{
		`{"quantity":"axial","round":1,"length_nm":5000000}`:     "job.reading",
		`{"quantity":"offset","round":1,"scan":[5000000]}`:       "job.reading",
		`{"quantity":"rim2","round":1,"set":"a","deg":0,"nm":0}`: "job.point",
	} {
		b := newBench(t, pump)
		b.measure(inLine, inLine)
		must(t, b.store.Logbook().Write(t.Context(), func(tx *logbook.Tx) error {
			_, err := tx.Append(logbook.Draft{Author: "Sato", Subject: b.ID, Kind: kind, Body: []byte(body)})
			return err
		}))
		b.do()
		b.want(tolerance.Incomplete, Open)
	}
}

func TestTheSameSetUpLiftsNoSignature(t *testing.T) {
	b := newBench(t, pump)
	b.do(&Sign{Deviation: "not measured"}, &SetUp{})
	b.want(tolerance.Incomplete, Signed)
	b.do(&SetUp{align.Setup{Sag: 20 * um}})
	b.want(tolerance.Incomplete, Open)
}

func TestATagMeansTheOpenJobHoweverManyOrdersWait(t *testing.T) {
	b := newBench(t, pump)
	inHand, planned := b.ID, pump
	planned.Planned = true
	for range 3 {
		b.open(planned)
	}
	if found, err := b.store.Find(t.Context(), pump.Tag); err != nil || found.ID != inHand {
		t.Errorf("a planned job took over the open one (%v)", err)
	}
}
