package store

import (
	"context"
	"sync"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
)

// Actor says who makes a change.
type Actor struct {
	// By is the person's name. If empty, it is whoever made the job's last entry.
	By string
	// Key, if set, makes a repeat harmless: the second use saves nothing and returns the job as it is.
	Key string
}

// Create opens a job.
func (s *Store) Create(ctx context.Context, actor Actor, spec job.Spec, changes ...job.Change) (*job.Job, error) {
	return s.writeOne(ctx, func(b *Batch) (*job.Job, error) { return b.Create(actor, spec, changes...) })
}

// Begin opens the job of a work order, with its Spec as the fitter completed it.
func (s *Store) Begin(ctx context.Context, id string, actor Actor, spec job.Spec) (*job.Job, error) {
	return s.Apply(ctx, id, actor, job.Open(spec))
}

// Apply saves changes to a job, all or none, and returns its new state. When it
// returns they are on disk. A work order that is not open yet is opened as it stands.
func (s *Store) Apply(ctx context.Context, id string, actor Actor, changes ...job.Change) (*job.Job, error) {
	return s.writeOne(ctx, func(b *Batch) (*job.Job, error) { return b.Apply(id, actor, changes...) })
}

// SendOrder records a work order at the hub for the station with this id.
func (s *Store) SendOrder(ctx context.Context, station string, actor Actor, order job.Order) (*job.Job, error) {
	return s.writeOne(ctx, func(b *Batch) (*job.Job, error) {
		return b.send(job.History{ID: job.NewID()}, station, actor, &order)
	})
}

// Withdraw records at the hub that a work order is not to be done.
func (s *Store) Withdraw(ctx context.Context, id string, actor Actor, reason string) (*job.Job, error) {
	return s.answer(ctx, id, actor, &job.Withdrawal{Reason: reason})
}

// Decide records a decision at the hub, from where it travels to the job's station.
func (s *Store) Decide(ctx context.Context, id string, actor Actor, decision job.Decision) (*job.Job, error) {
	if decision.Approved {
		// This reads all of the station's log, and so must not hold the write lock.
		if err := s.book.Read(ctx, func(tx *logbook.Tx) error { return verifyForApproval(tx, id) }); err != nil {
			return nil, err
		}
	}
	return s.answer(ctx, id, actor, &decision)
}

func verifyForApproval(tx *logbook.Tx, id string) error {
	j, err := load(tx, id)
	if err != nil {
		return err
	}
	verification, err := tx.VerifyStation(j.Station, job.SubjectOf(id))
	if err != nil || verification.OK() {
		return err
	}
	first := verification.Problems[0]
	return errs.Conflictf("job %s cannot be approved, because its station's log does not verify (entry %d: %s): restore the hub from a backup",
		j.Tag, first.Seq, first.What)
}

// answer addresses one of the hub's entries to the station of a job.
func (s *Store) answer(ctx context.Context, id string, actor Actor, change job.Change) (*job.Job, error) {
	return s.writeOne(ctx, func(b *Batch) (*job.Job, error) {
		history, err := historyOf(b.tx, id)
		if err != nil {
			return nil, err
		}
		return b.send(history, "", actor, change)
	})
}

// Write runs do in one transaction: if it fails, nothing is saved.
func (s *Store) Write(ctx context.Context, do func(*Batch) error) error {
	var batch *Batch
	err := s.book.Write(ctx, func(tx *logbook.Tx) error {
		batch = &Batch{
			tx: tx, dir: s.book.Dir(), site: sync.OnceValues(s.Site),
			folded: map[string]*job.Job{}, rehearsed: map[string]indexRow{}, recent: s.recent.Load(),
		}
		if err := do(batch); err != nil {
			return err
		}
		// Indexing at once leaves lists nothing to write, so they work on a full disk.
		return batch.indexSome()
	})
	if err == nil {
		s.recent.Store(batch.recent)
	}
	return err
}

func (s *Store) writeOne(ctx context.Context, do func(*Batch) (*job.Job, error)) (j *job.Job, err error) {
	err = s.Write(ctx, func(b *Batch) (err error) {
		j, err = do(b)
		return err
	})
	return j, err
}

// ByKey returns the job in which an [Actor.Key] was used, or nil.
func (s *Store) ByKey(ctx context.Context, key string) (*job.Job, error) {
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) (*job.Job, error) { return byKey(tx, key) })
}

func byKey(tx *logbook.Tx, key string) (*job.Job, error) {
	if key == "" {
		return nil, nil
	}
	entry, used, err := tx.ByKey(key)
	if err != nil || !used {
		return nil, err
	}
	return load(tx, entry.Subject)
}
