// Package reporttest does jobs in a real logbook, for tests of what shows them.
package reporttest

import (
	"testing"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/units"
)

// InLine is a dial that does not move.
const InLine = "0,0,0,0"

// Pump is an SPCL job with the dimensions that a drawing needs.
func Pump() job.Spec {
	const mm = units.Millimetre
	return job.Spec{
		Tag: "P-101", Site: "Kawasaki works", Part: "SPCL 180×140", RPM: 1750,
		Setup: align.Setup{Diameter: 180 * mm, Front: 300 * mm, Rear: 800 * mm},
	}
}

// Station is a logbook and the job in hand. Each change takes a minute.
type Station struct {
	*job.Job
	Store *store.Store
	Now   time.Time
	// Gauge and Wrench are the sources of readings and torques.
	Gauge, Wrench job.Source

	t testing.TB
}

// New opens a job on 31 March 2026, in Japan.
func New(t testing.TB, spec job.Spec) *Station {
	t.Helper()
	book, err := logbook.Open(t.Context(), t.TempDir())
	Must(t, err)
	t.Cleanup(func() { book.Close() })
	s := &Station{t: t, Store: store.New(book), Now: time.Date(2026, 3, 31, 9, 0, 0, 0, time.FixedZone("", 9*3600))}
	book.Clock = func() time.Time { return s.Now }
	// As its own hub, it can decide and order with no sync between.
	Must(t, book.Write(t.Context(), func(tx *logbook.Tx) error { return tx.SetHub(true) }))
	s.Open(spec)
	return s
}

// Must ends the test at an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Open starts another job.
func (s *Station) Open(spec job.Spec) {
	s.t.Helper()
	var err error
	s.Job, err = s.Store.Create(s.t.Context(), store.Actor{By: "Sato"}, spec)
	Must(s.t, err)
}

// Do applies changes to the job in hand.
func (s *Station) Do(changes ...job.Change) {
	s.t.Helper()
	s.Now = s.Now.Add(time.Minute)
	var err error
	s.Job, err = s.Store.Apply(s.t.Context(), s.ID, store.Actor{}, changes...)
	Must(s.t, err)
}

// Read saves a measurement, written as on the command line.
func (s *Station) Read(m job.Measurement, text string) {
	s.t.Helper()
	m.Source = s.Gauge
	reading, err := job.TypedReading(m, text, units.Notation{})
	Must(s.t, err)
	s.Do(reading)
}

// Measure reads rim and face.
func (s *Station) Measure(rim, face string) {
	s.t.Helper()
	s.Read(job.Measurement{Quantity: job.Rim}, rim)
	s.Read(job.Measurement{Quantity: job.Face}, face)
}

// Finish does every step but the alignment. Where no catalogue says, a group has six bolts.
func (s *Station) Finish() {
	s.t.Helper()
	for _, step := range s.Steps {
		switch step.Kind {
		case catalog.ConfirmStep:
			s.Do(&job.StepDone{Step: step.ID})
		case catalog.RunoutStep:
			s.Read(job.Measurement{Quantity: job.Rim, Runout: step.ID}, "0,0.01,0.02,0.01")
			s.Read(job.Measurement{Quantity: job.Face, Runout: step.ID}, "0.01")
		case catalog.TightenStep:
			s.Tighten(step.Group)
		case catalog.AlignmentStep:
		}
	}
}

// Tighten does what is left of a group, a little under each pass's torque.
func (s *Station) Tighten(id string) {
	s.t.Helper()
	group, err := s.BoltGroup(id)
	Must(s.t, err)
	if group.Count == 0 {
		s.Do(&job.BoltAnswer{Answer: bolting.Answer{Group: id, Count: 6}})
		group, _ = s.BoltGroup(id)
	}
	var bolts []job.Change
	for _, mark := range group.Marks {
		bolt := &job.Bolt{Event: bolting.Event{Group: id}}
		if torque := group.Passes[mark.Pass-1].Torque; torque != nil {
			bolt.Torque, bolt.Source = new(*torque-*torque*units.Torque(mark.Bolt%4)/200), s.Wrench
		}
		if mark.State != bolting.Done {
			bolts = append(bolts, bolt)
		}
	}
	s.Do(bolts...)
}

// Decide approves or rejects the job in hand.
func (s *Station) Decide(approved bool, comment string) {
	s.t.Helper()
	var err error
	s.Job, err = s.Store.Decide(s.t.Context(), s.ID, store.Actor{By: "Tanaka"}, job.Decision{Approved: approved, Comment: comment, Head: s.Head})
	Must(s.t, err)
}
