package job

import (
	"slices"
	"time"

	"aligntool/internal/bolting"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Recheck is the maker's second round of the bolts, after running under load.
// Its entries follow the installation, and so do not lift its signature.
type Recheck struct {
	Started *time.Time // nil until the machine has been put under load
	// Due and Overdue bound the time for it; they are zero until Started is known.
	Due, Overdue time.Time
	Groups       []BoltGroup
	Done         *Stamp // the entry that completed it
}

// RecheckState is how a re-check stands at some time.
type RecheckState string

// The states of a re-check. A job that needs none has the empty one.
const (
	RecheckAwaitsRun RecheckState = "awaiting-run"
	RecheckNotYet    RecheckState = "not-yet"
	RecheckDue       RecheckState = "due"
	RecheckOverdue   RecheckState = "overdue"
	RecheckDone      RecheckState = "done"
)

// Label is the state for people.
func (s RecheckState) Label() lang.Text {
	return map[RecheckState]lang.Text{
		RecheckAwaitsRun: lang.T("waiting for the first run"), RecheckNotYet: lang.T("not due yet"),
		RecheckDue: lang.T("due"), RecheckOverdue: lang.T("overdue"), RecheckDone: lang.T("done"),
	}[s]
}

// State is how the re-check stands at a time.
func (r *Recheck) State(now time.Time) RecheckState {
	switch {
	case r == nil:
		return ""
	case r.Done != nil:
		return RecheckDone
	case r.Due.IsZero():
		return RecheckAwaitsRun
	case now.Before(r.Due):
		return RecheckNotYet
	case now.After(r.Overdue):
		return RecheckOverdue
	}
	return RecheckDue
}

func (j *Job) addUpRecheck() {
	recheck, rule := j.Recheck, j.procedure.Recheck
	if recheck == nil {
		return
	}
	for _, group := range j.Bolts {
		if slices.Contains(rule.Groups, group.ID) {
			again := group.Recheck()
			again.Name = lang.F("Re-check: %s", group.Name)
			recheck.Groups = append(recheck.Groups, BoltGroup{Group: again, Progress: again.Progress(j.boltEvents, j.Band), Slot: group.Slot})
		}
	}
	if recheck.Started == nil {
		return
	}
	recheck.Due = recheck.Started.Add(time.Duration(rule.FromMinutes) * time.Minute)
	recheck.Overdue = recheck.Started.Add(time.Duration(rule.UntilMinutes) * time.Minute)
	for _, record := range j.Log {
		if bolt, ok := record.Change.(*Bolt); ok && record.Voided == nil && bolting.IsRecheck(bolt.Group) && allComplete(recheck.Groups) {
			recheck.Done = &record.Stamp
		}
	}
}

func allComplete(groups []BoltGroup) bool {
	return !slices.ContainsFunc(groups, func(g BoltGroup) bool { return !g.Complete })
}

func (j *Job) admitsRecheck(group BoltGroup, now time.Time) error {
	if !bolting.IsRecheck(group.ID) {
		return nil
	}
	switch j.Recheck.State(now) {
	case RecheckAwaitsRun:
		return errs.Invalidf("the re-check comes after running under load: first record when that began")
	case RecheckNotYet:
		return errs.Invalidf("the re-check is not due until %s: let the machine run",
			j.Recheck.Due.Format("2006-01-02 15:04"))
	default:
		return nil
	}
}

// RunStarted says when the machine began to run under load; the zero time is now.
type RunStarted struct {
	At time.Time `json:"at"`
}

func (*RunStarted) kind() string { return "job.run-started" }

func (s *RunStarted) prepare(w *Writer) error {
	if s.At.IsZero() {
		s.At = w.env.Now()
	}
	switch recheck := w.job.Recheck; {
	case recheck == nil:
		return errs.Invalidf("the maker asks for no re-check of %s", w.job.PartName())
	case recheck.Started != nil:
		return errs.Conflictf("the run is recorded already: void that entry to correct it")
	case s.At.After(w.env.Now()):
		return errs.Invalidf("the run cannot begin in the future: check the time")
	case w.job.Signature == nil && !allComplete(w.job.Bolts):
		return errs.Invalidf("the bolts are not finished: tighten them before the machine runs")
	}
	return nil
}

func (s *RunStarted) apply(j *Job, _ Record) {
	if j.Recheck != nil {
		j.Recheck.Started = &s.At
	}
}

func (s *RunStarted) describe(*Job, units.Unit) lang.Text {
	return lang.F("Running under load since %s", s.At.Format("2006-01-02 15:04"))
}
