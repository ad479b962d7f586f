package sheet

import (
	"context"
	"errors"
	"runtime"
	"sync"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/store"
)

// Import saves the rows that are new as jobs. If a row is refused, none is saved.
// It saves a few at a time, so that work at the station goes on meanwhile. If saving is cut off,
// the error says how far it got, and importing the same file again completes it.
func (s *Sheet) Import(ctx context.Context, jobs *store.Store) ([]Outcome, error) {
	rehearser, err := jobs.Rehearser()
	if err != nil {
		return nil, err
	}
	rehearsals, stop := s.rehearse(rehearser)
	defer stop()
	if err := s.check(ctx, jobs); err != nil {
		return nil, err
	}
	outcomes := make([]Outcome, 0, len(s.entries))
	saveRow := func(batch *store.Batch, at int) error {
		outcome, err := s.saveRow(ctx, batch, at, <-rehearsals)
		outcomes = append(outcomes, outcome)
		return err
	}
	saved := 0
	err = jobs.WriteInTurns(ctx, len(s.entries), saveRow, func(rows int) {
		for saved < rows {
			saved++
			if s.Progress != nil {
				s.Progress(saved, len(s.entries))
			}
		}
	})
	if err != nil {
		return nil, s.cutOff(saved, err)
	}
	return outcomes, nil
}

// rehearsedAhead bounds the memory of the rows that wait to be saved.
const rehearsedAhead = 256

// rehearsed is a row that has been worked out ahead, or empty if it could not be. Its outcome has no Summary yet.
type rehearsed struct {
	rehearsal *store.Rehearsal
	outcome   Outcome
}

// rehearse works the rows out in order, on another core than the one that saves them. The caller must call stop.
func (s *Sheet) rehearse(rehearser *store.Rehearser) (rows <-chan rehearsed, stop func()) {
	ready := make(chan rehearsed, rehearsedAhead)
	stopped := make(chan struct{})
	var worker sync.WaitGroup
	worker.Go(func() {
		for _, e := range s.entries {
			row := rehearsed{rehearsal: rehearser.Rehearse(e.by, e.spec, e.changes(s.name)...)}
			if row.rehearsal != nil {
				row.outcome = outcomeOf(e.row, row.rehearsal.Job)
			}
			select {
			case ready <- row:
			case <-stopped:
				return
			}
		}
	})
	return ready, func() {
		close(stopped)
		worker.Wait()
	}
}

// saveRow saves a row as it was rehearsed if it can, and otherwise works it out against the logbook.
func (s *Sheet) saveRow(ctx context.Context, batch *store.Batch, at int, row rehearsed) (Outcome, error) {
	e := s.entries[at]
	earlier, err := e.findJob(batch.ByKey)
	if err := errors.Join(err, ctx.Err()); err != nil {
		return Outcome{}, err
	}
	if earlier == nil {
		summary, saved, err := batch.CreateRehearsed(e.key, row.rehearsal)
		if saved || err != nil {
			row.outcome.Summary = summary
			return row.outcome, err
		}
	}
	outcomes, err := s.only(at).each(ctx, batch.ByKey, func(e entry) (*job.Job, error) {
		return batch.Create(store.Actor{By: e.by, Key: e.key}, e.spec, e.changes(s.name)...)
	})
	if err != nil {
		return Outcome{}, err
	}
	return outcomes[0], nil
}

// check returns the fault of the first row that would be refused. It holds up no other writer.
func (s *Sheet) check(ctx context.Context, jobs *store.Store) error {
	refused := make([]bool, len(s.entries))
	cores := runtime.GOMAXPROCS(0)
	var workers sync.WaitGroup
	for first := range cores {
		workers.Go(func() {
			checker := &job.Checker{Site: s.site}
			for at := first; at < len(s.entries) && ctx.Err() == nil; at += cores {
				e := s.entries[at]
				refused[at] = checker.Check(e.by, e.spec, e.changes(s.name)...) != nil
			}
		})
	}
	workers.Wait()
	for at := range s.entries {
		if !refused[at] {
			continue
		}
		// The preview names the fault, and lets a row pass that an earlier import saved.
		if _, err := s.only(at).Preview(ctx, jobs); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// only returns the sheet with just one of its entries.
func (s *Sheet) only(at int) *Sheet {
	one := *s
	one.entries = s.entries[at : at+1]
	one.Progress = nil
	return &one
}

// cutOff adds to err how many of the jobs were saved before it, if any were.
func (s *Sheet) cutOff(saved int, err error) error {
	if saved == 0 {
		return err
	}
	progress := lang.F(
		"The import stopped after row %d. Jobs saved: %d of %d. Import the same file again to add the rest.",
		s.entries[saved-1].row, saved, len(s.entries))
	if errors.Is(err, context.Canceled) {
		return errs.New(errs.Unavailable, progress)
	}
	// It is not wrapped: a caller would take [*Faults] to mean that nothing was saved.
	message := lang.Join(progress, lang.Sentence(err))
	if errs.CodeOf(err) == errs.DiskFull {
		return errs.New(errs.DiskFull, message)
	}
	return errs.New(errs.Unavailable, message)
}
