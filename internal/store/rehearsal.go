package store

import (
	"aligntool/internal/job"
	"aligntool/internal/logbook"
)

// Rehearser works out new jobs outside any transaction. It is for one goroutine.
type Rehearser struct{ checker job.Checker }

// Rehearser returns one that goes by the site's files as they are now.
func (s *Store) Rehearser() (*Rehearser, error) {
	site, err := s.Site()
	if err != nil {
		return nil, err
	}
	return &Rehearser{checker: job.Checker{Site: site}}, nil
}

// Rehearsal is a new job that is ready for [Batch.CreateRehearsed].
type Rehearsal struct {
	*job.Rehearsal
	drafts []logbook.Draft
}

// Rehearse is [job.Checker.Rehearse], and likewise returns nil for a job that needs [Batch.Create].
func (r *Rehearser) Rehearse(by string, spec job.Spec, changes ...job.Change) *Rehearsal {
	rehearsal := r.checker.Rehearse(by, spec, changes...)
	if rehearsal == nil {
		return nil
	}
	drafts := make([]logbook.Draft, len(rehearsal.Drafts))
	for i, draft := range rehearsal.Drafts {
		drafts[i] = draftOf(draft).Prechecked()
	}
	return &Rehearsal{Rehearsal: rehearsal, drafts: drafts}
}

// CreateRehearsed is [Batch.Create] for a job that has been worked out already, which leaves only the saving.
// It saves nothing and returns false if the rehearsal is nil, if the key has been used, or if the machine has
// earlier jobs that bear on this one. The caller must then use Create. A rehearsal can be saved only once.
func (b *Batch) CreateRehearsed(key string, r *Rehearsal) (summary job.Summary, saved bool, err error) {
	if holds, err := b.holds(key, r); !holds || err != nil {
		return job.Summary{}, false, err
	}
	actor := &env{Batch: b, key: key}
	for _, draft := range r.drafts {
		if _, err := actor.append(draft); err != nil {
			return job.Summary{}, false, err
		}
	}
	summary = r.Summary(b.tx.Station(), b.tx.Now())
	b.rehearsed[summary.ID] = rowWith(summary, r.Job, b.tx.Now())
	return summary, true, b.keepCouplings(r.Job.Log)
}

// holds reports whether the logbook is as a rehearsal took it to be.
func (b *Batch) holds(key string, r *Rehearsal) (bool, error) {
	if r == nil {
		return false, nil
	}
	for _, machine := range r.Machines {
		if earlier, err := b.begunJobsOf(machine); len(earlier) > 0 || err != nil {
			return false, err
		}
	}
	_, used, err := b.tx.ByKey(key)
	return !used, err
}
