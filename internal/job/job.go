// Package job is an installation: its steps, its entries in the logbook, and
// the state that they add up to. The command line and the pages change a job
// only through [Store.Apply], so every rule holds for both.
package job

import (
	"cmp"
	"slices"
	"time"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/tolerance"
)

// Job is the state of one installation. It is a snapshot: changing it changes nothing.
type Job struct {
	ID string
	Spec
	// Station is the id of the station that does the work, or is to do it.
	Station string
	// Opened is the first entry, or the work order's until work begins.
	Opened Stamp
	// Order is the hub's work order, if the job came from one.
	Order      *Order
	Withdrawal *Record // of the order, or nil
	// Head is the hash of the station's last entry: it names this exact state.
	Head logbook.Hash
	// Forked says that another history of this job exists, from a restored or copied data folder.
	Forked bool

	Status  Status
	Verdict tolerance.Verdict

	Parts []Part
	// Rounds are the positions of the machine, as-found first. A job without a coupling has none.
	Rounds     []*Round
	Steps      []Step
	Bolts      []BoltGroup
	Band       bolting.Band
	Nuts       *NutCount // nil unless the maker limits their use
	Recheck    *Recheck  // nil unless the maker asks for one
	Notes      []Record  // those that stand, with their photos
	Signature  *Signature
	Deviations []Signature // every signature made with one, lifted or not
	Decisions  []Record    // the hub's, oldest first

	// Log is every entry of the station, voided ones too.
	Log []Record

	begun      bool // false for a work order that the station has not opened
	procedure  catalog.Procedure
	plans      []slotPlan
	warnings   []lang.Text
	runouts    map[runoutKey]*Set
	confirmed  map[string]Stamp
	boltEvents []bolting.Event
}

// Status is how far a job has come.
type Status string

// The statuses, in the usual order.
const (
	Planned  Status = "planned"
	Open     Status = "open"
	Signed   Status = "signed" // and awaiting review
	Approved Status = "approved"
	Rejected Status = "rejected"
	// Withdrawn is a work order that the hub took back before it was begun.
	Withdrawn Status = "withdrawn"
)

// Label is the status for people.
func (s Status) Label() lang.Text {
	switch s {
	case Planned:
		return lang.T("planned")
	case Signed:
		return lang.T("signed")
	case Approved:
		return lang.T("approved")
	case Rejected:
		return lang.T("rejected")
	case Withdrawn:
		return lang.T("withdrawn")
	default:
		return lang.T("open")
	}
}

// fold adds up a station's records and the hub's.
func fold(id string, log, fromHub []Record) *Job {
	j := &Job{ID: id, Log: slices.Clone(log), runouts: map[runoutKey]*Set{}, confirmed: map[string]Stamp{}}
	for _, record := range fromHub {
		if record.Change != nil {
			record.Change.apply(j, record)
		}
	}
	markVoided(j.Log)
	for i, record := range j.Log {
		j.Head = record.Hash
		if _, opens := record.Change.(*opening); record.Change == nil || opens == j.begun {
			j.Log[i].Change = nil
		}
		if j.liftsSignature(j.Log[i]) {
			j.Signature = nil
		}
		if j.Log[i].Change != nil && record.Voided == nil {
			record.Change.apply(j, record)
		}
	}
	j.addUp()
	return j
}

// addUp derives all that follows from the applied records.
func (j *Job) addUp() {
	for _, round := range j.Rounds {
		round.judge()
	}
	j.addUpBolts()
	j.addUpSteps()
	j.Verdict, j.Status = j.verdict(), j.status()
}

// verdict is the coupling's as left or, without one, that of the bolts. An
// over-torque with no action fails any job.
func (j *Job) verdict() tolerance.Verdict {
	var verdicts []tolerance.Verdict
	if left := j.AsLeft(); left != nil {
		verdicts = append(verdicts, left.Result.Verdict)
	}
	for _, group := range j.AllBolts() {
		if verdict := group.Verdict(); verdict == tolerance.Fail || len(j.Rounds) == 0 {
			verdicts = append(verdicts, verdict)
		}
	}
	if j.hasUnreadable() {
		verdicts = append(verdicts, tolerance.Incomplete)
	}
	return tolerance.Worst(verdicts...)
}

func (j *Job) status() Status {
	switch decision := j.Decision(); {
	case decision != nil && decision.Approved:
		return Approved
	case decision != nil:
		return Rejected
	case j.Withdrawal != nil && !j.begun:
		return Withdrawn
	case j.Signature != nil:
		return Signed
	case !j.begun && j.Order != nil, j.Planned && j.hasOnlyNotes():
		return Planned
	}
	return Open
}

// hasOnlyNotes is true until work begins: a plan may come with remarks.
func (j *Job) hasOnlyNotes() bool {
	return !slices.ContainsFunc(j.Log, func(r Record) bool { return r.Kind != (*opening)(nil).kind() && r.Kind != (*Note)(nil).kind() })
}

func (j *Job) hasUnreadable() bool {
	return slices.ContainsFunc(j.Log, func(r Record) bool { return r.Change == nil })
}

// AsFound is the first round, or nil for a job without a coupling.
func (j *Job) AsFound() *Round {
	if len(j.Rounds) == 0 {
		return nil
	}
	return j.Rounds[0]
}

// AsLeft is the last round, which gives the verdict, or nil for a job without a coupling.
func (j *Job) AsLeft() *Round {
	if len(j.Rounds) == 0 {
		return nil
	}
	return j.Rounds[len(j.Rounds)-1]
}

// Begun is false for a work order that no one has started.
func (j *Job) Begun() bool { return j.begun }

// PartName is the job's coupling or, without one, its first clamp element.
func (j *Job) PartName() string {
	switch {
	case len(j.Parts) > 0:
		return j.Parts[0].Designation
	case j.Part == "" && len(j.Clamps) > 0:
		return j.Clamps[0]
	}
	return j.Part
}

// Day is when the work was done: the date that it was given, or else that of its first entry.
func (j *Job) Day() string { return cmp.Or(j.Date, j.Opened.Time.Format(time.DateOnly)) }

// Updated is the time of the last entry, by the station's clock.
func (j *Job) Updated() time.Time {
	if len(j.Log) == 0 {
		return j.Opened.Time
	}
	return j.Log[len(j.Log)-1].Time
}

// People are all who made entries, in order of appearance.
func (j *Job) People() (people []string) {
	for _, record := range j.Log {
		if !slices.Contains(people, record.By) {
			people = append(people, record.By)
		}
	}
	return people
}
