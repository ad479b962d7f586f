// Package job is an installation: its entries, the state that they add up to, and every rule about it.
// It says how a job stands, which machine it is, what to do next and what to move; front ends only show
// that. It is pure: what it needs from a logbook or a clock comes through an [Env].
package job

import (
	"cmp"
	"slices"
	"time"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/logbook/digest"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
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
	// Cancellation is the entry that gave the job up, or nil.
	Cancellation *Record
	// Head is the hash of the station's last entry: it names this exact state.
	Head digest.Hash
	// Forked says that another history of this job exists, from a restored or copied data folder.
	Forked bool

	Status  Status
	Verdict tolerance.Verdict

	Parts []Part
	// Couplings are those to align. A job has one at most so far, and none if it only tightens clamps.
	Couplings []*Coupling
	// SetAside are the fails that the pass as left replaced without a move.
	SetAside []SetAside
	Steps    []Step
	Bolts    []BoltGroup
	Band     bolting.Band
	// EachBolt says that the site wants every bolt confirmed by itself.
	EachBolt   bool
	Nuts       *NutCount // nil unless the maker limits their use
	Recheck    *Recheck  // nil unless the maker asks for one
	Notes      []Record  // those that stand, with their photos
	Signature  *Signature
	Deviations []Signature // every signature made with one, lifted or not
	Decisions  []Record    // the hub's, oldest first

	// Log is every entry of the station, voided ones too.
	Log []Record

	begun            bool // false for a work order that the station has not opened
	unreadable       bool // some entry is of a kind or a form that this release does not know
	procedure        catalog.Procedure
	plans            []slotPlan
	warnings         []lang.Text
	loosenedWarnings []lang.Text // about hold-down bolts that a move has since loosened
	wrongClock       *WrongClock
	notices          []lang.Text
	earlier          *tolerance.Earlier
	leftFailing      string
	confirmations    []confirmation
	runouts          map[runoutKey]*Set
	confirmed        map[string]Stamp
	gaps             map[string]units.Length // as measured, by step
	datasheetNotices []lang.Text
	softFootSkip     *Record // nil once soft foot has been checked since
	boltEvents       []bolting.Event
}

// Status is how far a job has come.
type Status string

// The statuses, in the usual order.
const (
	StatusPlanned  Status = "planned"
	StatusOpen     Status = "open"
	StatusSigned   Status = "signed" // and awaiting review
	StatusApproved Status = "approved"
	StatusRejected Status = "rejected"
	// StatusWithdrawn is a work order that the hub took back before it was begun.
	StatusWithdrawn Status = "withdrawn"
	// StatusCancelled is a job that its station gave up, as one begun by mistake.
	StatusCancelled Status = "cancelled"
)

// Statuses lists them all.
func Statuses() []Status {
	return []Status{StatusPlanned, StatusOpen, StatusSigned, StatusApproved, StatusRejected, StatusWithdrawn, StatusCancelled}
}

// Worked reports whether a job with this status holds work that counts.
func (s Status) Worked() bool {
	return s != StatusPlanned && s != StatusWithdrawn && s != StatusCancelled
}

// Label is the status for people.
func (s Status) Label() lang.Text {
	switch s {
	case StatusPlanned:
		return lang.T("planned")
	case StatusSigned:
		return lang.T("signed")
	case StatusApproved:
		return lang.T("approved")
	case StatusRejected:
		return lang.T("rejected")
	case StatusWithdrawn:
		return lang.T("withdrawn")
	case StatusCancelled:
		return lang.T("cancelled")
	default:
		return lang.T("open")
	}
}

// addUp derives all that follows from the applied records.
func (j *Job) addUp() {
	for _, coupling := range j.Couplings {
		for _, round := range coupling.Rounds {
			j.judge(round)
		}
	}
	if left := j.AsLeft(); left != nil && left.Limits.Edition > 0 && left.Result.Verdict == tolerance.Pass {
		j.SetAside = j.findSetAside()
	}
	j.addUpBolts()
	j.addUpSteps()
	j.assignPhases()
	j.Verdict = j.verdict()
	j.Status = j.status()
}

// verdict is the coupling's as left or, without one, that of the bolts. An
// over-torque with no action fails any job.
func (j *Job) verdict() tolerance.Verdict {
	var verdicts []tolerance.Verdict
	for _, coupling := range j.Couplings {
		verdicts = append(verdicts, coupling.AsLeft().Result.Verdict)
	}
	for _, group := range j.AllBolts() {
		if verdict := group.Verdict(); verdict == tolerance.Fail || len(j.Couplings) == 0 {
			verdicts = append(verdicts, verdict)
		}
	}
	if j.unreadable || j.Cancellation != nil {
		verdicts = append(verdicts, tolerance.Incomplete)
	}
	return tolerance.Worst(verdicts...)
}

func (j *Job) status() Status {
	switch decision := j.Decision(); {
	case j.Cancellation != nil:
		return StatusCancelled
	case decision != nil && decision.Approved:
		return StatusApproved
	case decision != nil:
		return StatusRejected
	case j.Withdrawal != nil && !j.begun:
		return StatusWithdrawn
	case j.Signature != nil:
		return StatusSigned
	case !j.begun && j.Order != nil, j.Planned && j.hasOnlyNotes():
		return StatusPlanned
	}
	return StatusOpen
}

// hasOnlyNotes is true until work begins: a plan may come with remarks.
func (j *Job) hasOnlyNotes() bool {
	return !slices.ContainsFunc(j.Log, func(r Record) bool { return r.Kind != (*opening)(nil).kind() && r.Kind != (*Note)(nil).kind() })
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
