package store

import (
	"context"
	"time"

	"aligntool/internal/job"
)

const (
	// longestTurn is how long a long write keeps others out, its commit included.
	longestTurn = 650 * time.Millisecond
	// shortestWork is what a turn spends on its items however slowly the disk commits.
	shortestWork = 100 * time.Millisecond
	// betweenTurns outlasts the 100 ms for which SQLite lets another process's writer sleep between its tries.
	// SQLite keeps no queue, so that writer could miss every shorter gap.
	betweenTurns = 110 * time.Millisecond
	// indexEvery is how many items are indexed together. It keeps the indexing at the end of a turn short.
	indexEvery = 100
)

// WriteInTurns calls write for each of count items in order, in transactions so short that no other writer, in any
// process, waits for long. After each commit it tells saved how many items are on disk in all. Those stay saved
// whatever follows: an error undoes only its own transaction, and once ctx has ended no other begins.
func (s *Store) WriteInTurns(
	ctx context.Context, count int, write func(batch *Batch, item int) error, saved func(items int),
) error {
	// A backlog would otherwise be indexed within the first turn.
	if err := s.Index(ctx); err != nil {
		return err
	}
	next := 0
	// work is the part of a turn that goes to its items. Each turn shows how much the next must leave for its commit.
	work := longestTurn / 2
	var began time.Time
	turn := func(batch *Batch) error {
		began = time.Now()
		batch.openings = &job.Openings{}
		// This takes in what others wrote meanwhile. From here on the batch knows all that has changed.
		if err := batch.indexAll(); err != nil {
			return err
		}
		for next < count && time.Since(began) < work {
			if err := write(batch, next); err != nil {
				return err
			}
			next++
			if next%indexEvery == 0 {
				if err := batch.indexAll(); err != nil {
					return err
				}
			}
		}
		return nil
	}
	for {
		if err := s.Write(ctx, turn); err != nil {
			return err
		}
		share := work.Seconds() / time.Since(began).Seconds()
		work = max(shortestWork, time.Duration(share*float64(longestTurn)))
		gap := time.After(betweenTurns)
		saved(next)
		if next == count {
			return nil
		}
		select {
		case <-gap:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
