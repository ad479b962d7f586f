package store

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
)

// Batch is one transaction, which may change many jobs.
type Batch struct {
	tx       *logbook.Tx
	dir      string
	site     func() (*job.Site, error)
	openings *job.Openings
	// folded holds jobs as they now stand in tx, by their ids, so that each is read at most once.
	// A forked job is never among them.
	folded map[string]*job.Job
	// rehearsed holds the index rows of jobs that are as [Batch.CreateRehearsed] saved them, by their ids.
	rehearsed map[string]indexRow
	// recent is the last history that is known to be as the logbook has it, or nil.
	recent *recentHistory

	// unindexed are the subjects of the batch's entries that the index lacks, and end is the last one's position.
	unindexed []string
	end       logbook.Position
	// caughtUp says that the index lacks nothing else.
	caughtUp bool
}

// recentHistory is a job's only history, as it stood at a position. It saves reading a long job again for each tap.
type recentHistory struct {
	job.History
	at logbook.Position
}

// recentWithin is how many entries about other jobs may follow a [recentHistory] before it is given up.
const recentWithin = 100

// stands reports whether nothing has been saved about the job since.
func (r *recentHistory) stands(tx *logbook.Tx) (bool, error) {
	subjects, next, err := tx.ChangedSince(r.at, recentWithin)
	return next-r.at < recentWithin && !slices.Contains(subjects, r.ID), err
}

// Create opens a job and makes its first changes.
func (b *Batch) Create(actor Actor, spec job.Spec, changes ...job.Change) (*job.Job, error) {
	return b.write(job.History{ID: job.NewID()}, actor, func(w *job.Writer) error {
		if err := w.Apply(append([]job.Change{job.Open(spec)}, changes...)...); err != nil {
			return err
		}
		b.folded[w.Job().ID] = w.Job()
		return nil
	})
}

// Apply is [Store.Apply] within the batch.
func (b *Batch) Apply(id string, actor Actor, changes ...job.Change) (*job.Job, error) {
	history, isRecent, err := b.historyOf(id)
	if err != nil {
		return nil, err
	}
	return b.write(history, actor, func(w *job.Writer) error {
		if w.Job().Station != b.tx.Station() || id != job.SubjectOf(id) {
			return errs.Conflictf("job %s belongs to another station: change it there", w.Job().Tag)
		}
		if err := w.Apply(changes...); err != nil {
			return err
		}
		if isRecent {
			return b.remember(w.History(), w.Job())
		}
		// Only the logbook can tell whether the new entries continue this history or begin another.
		saved, err := historyOf(b.tx, id)
		if err != nil || saved.Forked || len(saved.Log) == len(history.Log) {
			return err
		}
		return b.remember(saved, w.Job())
	})
}

func (b *Batch) historyOf(id string) (history job.History, isRecent bool, err error) {
	if b.recent != nil && b.recent.ID == id {
		stands, err := b.recent.stands(b.tx)
		if stands || err != nil {
			return b.recent.History, true, err
		}
	}
	history, err = historyOf(b.tx, id)
	return history, false, err
}

// remember keeps a job that has just been changed, and its history.
func (b *Batch) remember(history job.History, j *job.Job) error {
	position, err := b.tx.Position()
	if err != nil {
		return err
	}
	history.Log = slices.Clip(history.Log) // A write that is undone must not have added to it.
	b.recent = &recentHistory{History: history, at: position}
	b.folded[j.ID] = j
	return nil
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
	w.Openings = b.openings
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

func draftOf(d job.Draft) logbook.Draft {
	draft := logbook.Draft{Author: d.Author, Subject: d.Subject, Kind: d.Kind, Body: d.Body, Recipient: d.Recipient}
	if d.Photo != nil {
		draft.Files = []logbook.File{{MediaType: d.Photo.MediaType, Data: d.Photo.Data}}
	}
	return draft
}

func (e *env) Append(d job.Draft) (job.Entry, error) { return e.append(draftOf(d)) }

func (e *env) append(d logbook.Draft) (job.Entry, error) {
	d.Key = e.key
	e.key = ""
	delete(e.folded, d.Subject)
	delete(e.rehearsed, d.Subject)
	entry, err := e.tx.Append(d)
	if err != nil {
		return job.Entry{}, err
	}
	e.unindexed = append(e.unindexed, d.Subject)
	e.end = entry.Position
	return entryOf(entry), nil
}

func (e *env) JobsOf(machine job.Machine) iter.Seq2[*job.Job, error] {
	return func(yield func(*job.Job, error) bool) {
		ids, err := e.begunJobsOf(machine)
		if err != nil {
			yield(nil, err)
			return
		}
		for _, id := range ids {
			if !yield(e.load(id)) {
				return
			}
		}
	}
}

func (b *Batch) begunJobsOf(machine job.Machine) ([]string, error) {
	if err := b.indexAll(); err != nil {
		return nil, err
	}
	return begunJobsOf(b.tx, machine)
}

func (b *Batch) load(id string) (*job.Job, error) {
	if j := b.folded[id]; j != nil {
		return j, nil
	}
	j, err := load(b.tx, id)
	if err == nil && !j.Forked {
		b.folded[id] = j
	}
	return j, err
}

// indexSome takes the index one step nearer to the end of the log.
func (b *Batch) indexSome() error {
	subjects := slices.Compact(b.unindexed)
	b.unindexed = nil
	if b.caughtUp {
		return b.indexOwn(subjects)
	}
	update, err := readUpdate(b.tx, b.folded)
	if err != nil {
		return err
	}
	b.caughtUp = update.next-update.from < indexBatch
	if !update.needed() {
		return nil
	}
	return indexWriter{b.tx}.update(update)
}

// indexOwn indexes the batch's own changes, without asking the logbook what has changed.
func (b *Batch) indexOwn(subjects []string) error {
	if len(subjects) == 0 {
		return nil
	}
	update := indexUpdate{next: b.end}
	for _, subject := range subjects {
		if row, ok := b.rehearsed[subject]; ok {
			update.rows = append(update.rows, row)
			delete(b.rehearsed, subject)
		} else if err := eachJob(b.tx, []string{subject}, b.folded, update.add); err != nil {
			return err
		}
	}
	return indexWriter{b.tx}.update(update)
}

func (b *Batch) indexAll() error {
	for {
		if err := b.indexSome(); err != nil || b.caughtUp {
			return err
		}
	}
}
