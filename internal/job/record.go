package job

import (
	"bytes"
	"encoding/json"
	"time"

	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/units"
)

// Change is one thing that happens to a job. Its JSON is the body of an entry,
// and so part of the logbook's format.
type Change interface {
	// kind is the entry's kind in the logbook.
	kind() string
	// prepare refuses the change or completes it, before it is saved.
	prepare(w *writer) error
	// apply adds a saved change to the job. It must bear whatever another release may have saved.
	apply(j *Job, r Record)
	describe(j *Job, unit units.Unit) lang.Text
}

// changeOfKind makes the body of each kind of entry that a station writes.
func changeOfKind(kind string) Change {
	for _, change := range []Change{
		&Point{}, &Bolt{}, &Reading{}, &StepDone{}, &opening{}, &Move{}, &SetUp{}, &newLimits{}, &SoftFoot{},
		&BoltAnswer{}, &NutsUsed{}, &RunStarted{}, &Note{}, &Void{}, &Sign{},
	} {
		if change.kind() == kind {
			return change
		}
	}
	return nil
}

func hubChangeOfKind(kind string) Change {
	for _, change := range []Change{&Decision{}, &Order{}, &Withdrawal{}} {
		if change.kind() == kind {
			return change
		}
	}
	return nil
}

// Stamp says who made an entry, and when.
type Stamp struct {
	Seq  int64 // the entry's number, by which it is voided
	Time time.Time
	By   string
	Hash logbook.Hash
}

// Record is one entry of a job.
type Record struct {
	Stamp
	Kind string
	// Change is nil if this release cannot read the entry.
	Change Change
	Photos []logbook.Attachment
	Voided *Voiding

	station, recipient string
}

// Voiding says who voided an entry, and why.
type Voiding struct {
	Stamp
	Reason string
}

func readRecord(entry logbook.Entry) Record {
	change := changeOfKind(entry.Kind)
	if entry.FromHub() {
		change = hubChangeOfKind(entry.Kind)
	}
	if change != nil && (json.Unmarshal(entry.Body, change) != nil || !understood(change)) {
		change = nil
	}
	return Record{
		Stamp: Stamp{entry.Seq, entry.Time, entry.Author, entry.Hash}, Kind: entry.Kind, Change: change,
		Photos: entry.Attachments, station: entry.Station, recipient: entry.Recipient,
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

func readRecords(entries []logbook.Entry) []Record {
	records := make([]Record, len(entries))
	for i, entry := range entries {
		records[i] = readRecord(entry)
	}
	return records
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
