package store

import (
	"context"
	"time"

	"aligntool/internal/job"
)

const (
	// longestTurn is how long a long write goes on before it commits and lets others write.
	longestTurn = 500 * time.Millisecond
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
	turn := func(batch *Batch) error {
		batch.openings = &job.Openings{}
		for began := time.Now(); next < count && time.Since(began) < longestTurn; {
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
		saved(next)
		if next == count {
			return nil
		}
		select {
		case <-time.After(betweenTurns):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
