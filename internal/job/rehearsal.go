package job

import (
	"cmp"
	"iter"
	"slices"
	"time"
)

// Rehearsal is a new job that has met every rule and been judged, all without a logbook.
// Saving its drafts gives the same job as a [Writer] would, provided that none of its Machines has a job.
type Rehearsal struct {
	// Job is the outcome, but without its station or the times, numbers and hashes of its entries.
	Job    *Job
	Drafts []Draft
	// Machines are those whose earlier jobs a rule asked for. It was told that there are none.
	Machines []Machine

	summary Summary
}

// Rehearse works a new job out ahead of saving it. The changes cannot be used again. It returns nil
// if they are refused, or if they can only be worked out as they are saved.
func (c *Checker) Rehearse(by string, spec Spec, changes ...Change) *Rehearsal {
	if slices.ContainsFunc(changes, needsLogbook) {
		return nil
	}
	env := &rehearsing{scratch: scratch{site: c.Site}}
	w := NewWriter(env, History{ID: NewID()}, by)
	w.Openings = &c.openings
	if w.Apply(append([]Change{Open(spec)}, changes...)...) != nil {
		return nil
	}
	return &Rehearsal{Job: w.job, Drafts: env.drafts, Machines: env.machines, summary: w.job.Summary()}
}

// needsLogbook is false for a change that is saved and judged alike at any time and any place in the log.
func needsLogbook(change Change) bool {
	switch change := change.(type) {
	case *Reading:
		return change.Source.Instrument != nil // Its calibration may have run out.
	case *Point:
		return change.Source.Instrument != nil
	case *Note:
		return change.Photo != nil
	case *Move, *SetUp:
		return false
	}
	return true
}

// Summary returns the job's summary once a station has saved its drafts, all at one time.
func (r *Rehearsal) Summary(station string, saved time.Time) Summary {
	summary := r.summary
	summary.Station = station
	summary.Updated = saved
	summary.Date = cmp.Or(r.Job.Date, saved.Format(time.DateOnly))
	return summary
}

// rehearsing is a [scratch] that notes what a real [Env] would have been asked.
type rehearsing struct {
	scratch
	drafts   []Draft
	machines []Machine
}

func (r *rehearsing) JobsOf(machine Machine) iter.Seq2[*Job, error] {
	if !slices.Contains(r.machines, machine) {
		r.machines = append(r.machines, machine)
	}
	return r.scratch.JobsOf(machine)
}

func (r *rehearsing) Append(draft Draft) (Entry, error) {
	r.drafts = append(r.drafts, draft)
	return r.scratch.Append(draft)
}
