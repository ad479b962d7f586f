// Package storetest gives tests a station with a real logbook, a clock that they move, and a job in hand.
package storetest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

const (
	InLine = "0,0,0,0"
)

// Disc is a coupling whose nuts are counted and whose bolts are re-checked.
var Disc = job.Spec{Tag: "F-1", Part: "SPC-03S", RPM: 1750}

// Pump is a spacer coupling with limits of 0.10 mm.
var Pump = job.Spec{Tag: "P-101", Part: "SPCL 180×140", RPM: 1750}

// Bench is a station with a clock that the test moves, and the job in hand.
type Bench struct {
	*job.Job
	T     *testing.T
	Store *store.Store
	Now   time.Time
}

func New(t *testing.T, spec job.Spec) *Bench {
	t.Helper()
	book, err := logbook.Open(t.Context(), t.TempDir())
	Must(t, err)
	t.Cleanup(func() { book.Close() })
	b := &Bench{T: t, Store: store.New(book), Now: time.Date(2026, 3, 31, 9, 0, 0, 0, time.UTC)}
	book.Clock = func() time.Time { return b.Now }
	b.Open(spec)
	return b
}

func Must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (b *Bench) Open(spec job.Spec) {
	b.T.Helper()
	var err error
	b.Job, err = b.Store.Create(b.T.Context(), store.Actor{By: "Sato"}, spec)
	Must(b.T, err)
}

func (b *Bench) Do(changes ...job.Change) {
	b.T.Helper()
	var err error
	b.Job, err = b.Store.Apply(b.T.Context(), b.ID, store.Actor{}, changes...)
	Must(b.T, err)
}

// Refused checks that a change is refused in both languages, and saves nothing.
func (b *Bench) Refused(change job.Change, cause string) {
	b.T.Helper()
	_, err := b.Store.Apply(b.T.Context(), b.ID, store.Actor{}, change)
	if err == nil || !strings.Contains(err.Error(), cause) {
		b.T.Fatalf("%T: got %v, want an error with %q", change, err, cause)
	}
	if text := lang.Message(err); text.In(lang.Japanese) == "" || strings.Contains(text.In(lang.Japanese)+text.EN, "%!") {
		b.T.Errorf("badly worded: %#v", text)
	}
	if now, err := b.Store.Get(b.T.Context(), b.ID); err != nil || now.Head != b.Head {
		b.T.Fatalf("a refused change was saved (%v)", err)
	}
}

func (b *Bench) Reading(q job.Quantity, text string) *job.Reading {
	b.T.Helper()
	reading, err := job.TypedReading(job.Measurement{Quantity: q}, text, units.Notation{})
	Must(b.T, err)
	return reading
}

func (b *Bench) Measure(rim, face string) {
	b.T.Helper()
	b.Do(b.Reading(job.Rim, rim), b.Reading(job.Face, face))
}

func (b *Bench) Want(verdict tolerance.Verdict, status job.Status) {
	b.T.Helper()
	if b.Verdict != verdict || b.Status != status {
		b.T.Fatalf("got %s and %s, want %s and %s; open: %v", b.Verdict, b.Status, verdict, status, b.OpenItems())
	}
}

func (b *Bench) WantWarning(part string) {
	b.T.Helper()
	if all := lang.Join(b.Warnings()...).EN; !strings.Contains(all, part) {
		b.T.Errorf("no warning with %q in %q", part, all)
	}
}

func (b *Bench) LastSeq() int64 { return b.Log[len(b.Log)-1].Seq }

func (b *Bench) WriteFile(name, text string) {
	Must(b.T, os.WriteFile(filepath.Join(b.Store.Logbook().Dir(), name), []byte(text), 0o600))
}

func Point(set string, degrees float64, value units.Length) *job.Point {
	return &job.Point{Measurement: job.Measurement{Quantity: job.Rim}, Set: set, Degrees: degrees, Value: &value}
}

func Torqued(nm float64) *job.Bolt {
	return &job.Bolt{Event: bolting.Event{Torque: new(units.FromNm(nm))}}
}

// Tighten answers what a group asks, and taps through its bolts.
func (b *Bench) Tighten(id string) {
	b.T.Helper()
	for range 500 {
		group, err := b.BoltGroup(id)
		Must(b.T, err)
		switch {
		case group.Complete:
			return
		case group.Waiting:
			b.Do(&job.BoltAnswer{Slot: group.Slot, Answer: AnswerTo(group.Questions[0])})
		default:
			b.Do(&job.Bolt{Event: bolting.Event{Group: id}})
		}
	}
	b.T.Fatalf("%s never ends", id)
}

func AnswerTo(q bolting.Question) bolting.Answer {
	answer := map[bolting.Ask]bolting.Answer{
		bolting.AskCount: {Count: 4}, bolting.AskTorque: {Torque: 10 * units.NewtonMetre}, bolting.AskArrangement: {Arrangement: 2},
		bolting.AskPreload: {PreloadN: 5000}, bolting.AskBolt: {Bolt: "M8-10.9"},
	}[q.Ask]
	answer.Group = q.Group
	return answer
}

// Walk does every step as a fitter would, with the shafts as the limits want them.
func (b *Bench) Walk() {
	b.T.Helper()
	for _, step := range b.Steps {
		switch step.Kind {
		case catalog.ConfirmStep:
			b.Do(&job.StepDone{Step: step.ID})
		case catalog.TightenStep:
			b.Tighten(step.Group)
		case catalog.RunoutStep:
			rim, face := b.Reading(job.Rim, "0.01"), b.Reading(job.Face, "0.01")
			rim.Runout, face.Runout = step.ID, step.ID
			b.Do(rim, face)
		case catalog.AlignmentStep:
			b.Align()
		}
	}
}

func (b *Bench) Align() {
	for _, quantity := range b.AsLeft().Needed() {
		text := InLine
		for _, limit := range b.AsLeft().Limits.Checks {
			if !quantity.IsDial() && string(limit.ID) == string(quantity) {
				text = limit.Max.String()
			}
		}
		b.Do(b.Reading(quantity, text))
	}
}

func (b *Bench) Decide(decision job.Decision) {
	b.T.Helper()
	Must(b.T, b.Store.Logbook().Write(b.T.Context(), func(tx *logbook.Tx) error { return tx.SetHub(true) }))
	decision.Head = b.Head
	var err error
	b.Job, err = b.Store.Decide(b.T.Context(), b.ID, store.Actor{By: "Suzuki"}, decision)
	Must(b.T, err)
}

func (b *Bench) ReadWith(due string) {
	b.T.Helper()
	reading := b.Reading(job.Rim, "0.5")
	reading.Source = job.Source{Kind: job.SourceInstrument, Instrument: &job.Instrument{Name: "rim", Protocol: "opto-rs", Serial: "A1", CalibrationDue: due}}
	b.Do(reading)
}
