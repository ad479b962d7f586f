package store

import (
	"cmp"
	"iter"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
)

// Batch is one transaction, which may change many jobs.
type Batch struct {
	tx   *logbook.Tx
	dir  string
	site func() (*job.Site, error)
}

// Create opens a job and makes its first changes.
func (b *Batch) Create(actor Actor, spec job.Spec, changes ...job.Change) (*job.Job, error) {
	return b.write(job.History{ID: job.NewID()}, actor, func(w *job.Writer) error {
		return w.Apply(append([]job.Change{job.Open(spec)}, changes...)...)
	})
}

// Apply is [Store.Apply] within the batch.
func (b *Batch) Apply(id string, actor Actor, changes ...job.Change) (*job.Job, error) {
	history, err := historyOf(b.tx, id)
	if err != nil {
		return nil, err
	}
	return b.write(history, actor, func(w *job.Writer) error {
		if w.Job().Station != b.tx.Station() || id != job.SubjectOf(id) {
			return errs.Conflictf("job %s belongs to another station: change it there", w.Job().Tag)
		}
		return w.Apply(changes...)
	})
}

// ByKey is [Store.ByKey] within the batch.
func (b *Batch) ByKey(key string) (*job.Job, error) { return byKey(b.tx, key) }

// send saves one of the hub's changes for a station or, without one, for the job's own.
func (b *Batch) send(history job.History, station string, actor Actor, change job.Change) (*job.Job, error) {
	isHub, err := b.tx.IsHub()
	if err != nil {
		return nil, err
	}
	if !isHub {
		return nil, errs.Conflictf("this folder is a station's: decisions and work orders are made at the hub")
	}
	return b.write(history, actor, func(w *job.Writer) error { return w.Send(cmp.Or(station, w.Job().Station), change) })
}

// write runs change, unless the actor's key shows this to be a repeat.
func (b *Batch) write(history job.History, actor Actor, change func(*job.Writer) error) (*job.Job, error) {
	if repeat, err := byKey(b.tx, actor.Key); repeat != nil || err != nil {
		return repeat, err
	}
	w := job.NewWriter(&env{Batch: b, key: actor.Key}, history, actor.By)
	if err := change(w); err != nil {
		return nil, err
	}
	return w.Job(), b.keepCouplings(w.Job().Log[len(history.Log):])
}

// env is the [job.Env] of one actor's changes.
type env struct {
	*Batch
	// key goes with the first entry only.
	key string
}

func (e *env) Site() (*job.Site, error) { return e.site() }

func (e *env) Now() time.Time { return e.tx.Now() }

func (e *env) Append(d job.Draft) (job.Entry, error) {
	draft := logbook.Draft{Author: d.Author, Subject: d.Subject, Kind: d.Kind, Body: d.Body, Key: e.key, Recipient: d.Recipient}
	if d.Photo != nil {
		draft.Files = []logbook.File{{MediaType: d.Photo.MediaType, Data: d.Photo.Data}}
	}
	e.key = ""
	entry, err := e.tx.Append(draft)
	return entryOf(entry), err
}

func (e *env) JobsOf(machine job.Machine) iter.Seq2[*job.Job, error] {
	return func(yield func(*job.Job, error) bool) {
		summaries, err := e.summariesOf(machine)
		if err != nil {
			yield(nil, err)
			return
		}
		for _, summary := range summaries {
			if !yield(load(e.tx, summary.ID)) {
				return
			}
		}
	}
}

func (e *env) summariesOf(machine job.Machine) ([]job.Summary, error) {
	for more := true; more; {
		var err error
		if more, err = indexSome(e.tx); err != nil {
			return nil, err
		}
	}
	return machineSummaries(e.tx, machine, recentJobs)
}
