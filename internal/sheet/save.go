package sheet

import (
	"context"

	"aligntool/internal/job"
	"aligntool/internal/store"
)

// Import saves the rows that are new as jobs, all or none.
func (s *Sheet) Import(ctx context.Context, jobs *store.Store) (outcomes []Outcome, err error) {
	err = jobs.Write(ctx, func(batch *store.Batch) (err error) {
		outcomes, err = s.each(ctx, batch.ByKey, func(e entry) (*job.Job, error) {
			return batch.Create(store.Actor{By: e.by, Key: e.key}, e.spec, e.changes(s.name)...)
		})
		return err
	})
	if err != nil {
		return nil, err
	}
	return outcomes, nil
}
