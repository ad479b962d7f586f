package job

import (
	"bytes"
	"encoding/json"
	"time"

	"aligntool/internal/lang"
	"aligntool/internal/logbook/digest"
	"aligntool/internal/units"
)

// Change is one thing that happens to a job. Its JSON is the body of an entry,
// and so part of the logbook's format.
type Change interface {
	// kind is the entry's kind in the logbook.
	kind() string
	// prepare refuses the change or completes it, before it is saved.
	prepare(w *Writer) error
	// apply adds a saved change to the job. It must bear whatever another release may have saved.
	apply(j *Job, r Record)
	describe(j *Job, unit units.Unit) lang.Text
}

// stationChanges and hubChanges list every kind of entry, by who writes it.
var (
	stationChanges = kinds(
		empty[Point], empty[Bolt], empty[Reading], empty[StepDone], empty[opening], empty[Move], empty[SetUp],
		empty[newLimits], empty[SoftFoot], empty[BoltAnswer], empty[NutsUsed], empty[RunStarted], empty[Note],
		empty[Void], empty[Sign], empty[Confirm], empty[Amend], empty[Cancel], empty[newerRules],
	)
	hubChanges = kinds(empty[Decision], empty[Order], empty[Withdrawal], empty[WrongClock])
)

func empty[T any, P interface {
	*T
	Change
}]() Change {
	return P(new(T))
}

func kinds(makers ...func() Change) map[string]func() Change {
	byKind := map[string]func() Change{}
	for _, maker := range makers {
		byKind[maker().kind()] = maker
	}
	return byKind
}

// changeOfKind returns an empty body for an entry of this kind, or nil if the kind is unknown.
func changeOfKind(kind string, known map[string]func() Change) Change {
	if maker, ok := known[kind]; ok {
		return maker()
	}
	return nil
}

// Stamp says who made an entry, and when.
type Stamp struct {
	Seq  int64 // the entry's number, by which it is voided
	Time time.Time
	By   string
	Hash digest.Hash
}

// Record is one entry of a job.
type Record struct {
	Stamp
	Kind string
	// Change is nil if this release cannot read the entry.
	Change Change
	Photos []Photo
	Voided *Voiding

	station, recipient string
}

// Voiding says who voided an entry, and why.
type Voiding struct {
	Stamp
	Reason string
}

// Entry is what a logbook holds of one change.
type Entry struct {
	Stamp
	Kind   string
	Body   []byte
	Photos []Photo
	// Station is the writer. Recipient is set only on the hub's entries.
	Station, Recipient string
}

// Read decodes an entry. One that this release does not understand gives a record without a Change.
func Read(entry Entry) Record {
	change := changeOfKind(entry.Kind, stationChanges)
	if entry.Recipient != "" {
		change = changeOfKind(entry.Kind, hubChanges)
	}
	if change != nil && (json.Unmarshal(entry.Body, change) != nil || !understood(change)) {
		change = nil
	}
	return Record{
		Stamp: entry.Stamp, Kind: entry.Kind, Change: change, Photos: entry.Photos,
		station: entry.Station, recipient: entry.Recipient,
	}
}

// understood is false for a reading from another release that this one would leave out of the verdict.
func understood(change Change) bool {
	switch change := change.(type) {
	case *Reading:
		return change.Quantity.check() == nil && change.hasItsValue()
	case *Point:
		return change.Quantity.check() == nil && change.Quantity.IsDial()
	}
	return true
}

// Describe says in a line what one of the job's records holds.
func (j *Job) Describe(r Record, unit units.Unit) lang.Text {
	if r.Change == nil {
		return lang.F("An entry of kind %q that this release cannot read", r.Kind)
	}
	return r.Change.describe(j, unit)
}

// Source is where the record's values came from, or nil if it holds none.
func (r Record) Source() *Source {
	switch change := r.Change.(type) {
	case *Reading:
		return &change.Source
	case *Point:
		return &change.Source
	case *SoftFoot:
		return &change.Source
	case *Bolt:
		if change.Torque != nil {
			return &change.Source
		}
	}
	return nil
}

// savedAlike reports whether two values would be saved as the same JSON.
func savedAlike[T any](a, b T) bool {
	first, errFirst := json.Marshal(a)
	second, errSecond := json.Marshal(b)
	return errFirst == nil && errSecond == nil && bytes.Equal(first, second)
}

// Measurement is what the record measured, or nil if it is no reading.
func (r Record) Measurement() *Measurement {
	switch change := r.Change.(type) {
	case *Reading:
		return &change.Measurement
	case *Point:
		return &change.Measurement
	}
	return nil
}
