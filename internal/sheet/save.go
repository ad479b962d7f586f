package sheet

import (
	"context"
	"errors"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/store"
)

// Import saves the rows that are new as jobs. If a row is refused, none is saved.
// It saves a few at a time, so that work at the station goes on meanwhile. If saving is cut off,
// the error says how far it got, and importing the same file again completes it.
func (s *Sheet) Import(ctx context.Context, jobs *store.Store) ([]Outcome, error) {
	if err := s.check(ctx, jobs); err != nil {
		return nil, err
	}
	outcomes := make([]Outcome, 0, len(s.entries))
	saveRow := func(batch *store.Batch, at int) error {
		outcome, err := s.only(at).each(ctx, batch.ByKey, func(e entry) (*job.Job, error) {
			return batch.Create(store.Actor{By: e.by, Key: e.key}, e.spec, e.changes(s.name)...)
		})
		outcomes = append(outcomes, outcome...)
		return err
	}
	saved := 0
	err := jobs.WriteInTurns(ctx, len(s.entries), saveRow, func(rows int) {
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

// check returns the fault of the first row that would be refused. It holds up no other writer.
func (s *Sheet) check(ctx context.Context, jobs *store.Store) error {
	checker := &job.Checker{Site: s.site}
	for at, e := range s.entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		if checker.Check(e.by, e.spec, e.changes(s.name)...) == nil {
			continue
		}
		// The preview names the fault, and lets a row pass that an earlier import saved.
		if _, err := s.only(at).Preview(ctx, jobs); err != nil {
			return err
		}
	}
	return nil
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
