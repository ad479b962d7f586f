package store

import (
	"context"
	"encoding/json"
	"fmt"

	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

// resultFormat changes only if a field of [result] goes or changes its meaning. docs/mqtt.md lists them.
const resultFormat = 1

// result is a job as plant systems get it.
type result struct {
	Format      int    `json:"format"`
	StationName string `json:"station_name"` // empty for the hub's own jobs
	job.Public
}

// ResultsVersion changes whenever results that were published before must be published again.
func ResultsVersion() string { return fmt.Sprint(resultFormat, ".", IndexVersion) }

// Results is a [sync.Results]: the jobs that changed after a position, as plant systems get them.
func (s *Store) Results(ctx context.Context, after logbook.Position) ([]sync.Result, logbook.Position, error) {
	const entriesAtOnce = 1000
	jobs, next, err := s.Changed(ctx, after, entriesAtOnce)
	if err != nil || len(jobs) == 0 {
		return nil, next, err
	}
	names, err := logbook.Get(ctx, s.book, sync.StationNames)
	if err != nil {
		return nil, after, err
	}
	results := make([]sync.Result, len(jobs))
	for i, j := range jobs {
		results[i].Key = j.ID
		if results[i].JSON, err = json.Marshal(result{resultFormat, names[j.Station], j.Public()}); err != nil {
			return nil, after, err
		}
	}
	return results, next, nil
}
