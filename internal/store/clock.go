package store

import (
	"errors"
	"slices"

	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

// hubAuthor is the author of the entries that the hub writes by itself.
const hubAuthor = "hub"

// WarnOfWrongClock is a [sync.MisdatedHook]. It gives each job with a misdated entry a [job.WrongClock], once.
func WarnOfWrongClock(tx *logbook.Tx, entries []sync.Misdated) error {
	seen := map[string]bool{}
	for _, entry := range entries {
		// Nothing rests on the time of a remark.
		_, isNote := job.Read(entryOf(entry.Entry)).Change.(*job.Note)
		if isNote || seen[entry.Subject] {
			continue
		}
		seen[entry.Subject] = true
		if err := warnOnce(tx, entry); err != nil {
			return err
		}
	}
	return nil
}

func warnOnce(tx *logbook.Tx, entry sync.Misdated) error {
	history, err := historyOf(tx, entry.Subject)
	if errors.Is(err, ErrNoJob) {
		return nil
	}
	if err != nil || slices.ContainsFunc(history.FromHub, isWrongClock) {
		return err
	}
	warning := &job.WrongClock{Ahead: entry.Ahead, AtLeast: entry.AtLeast, From: entry.Seq}
	_, err = (&Batch{tx: tx}).send(history, entry.Station, Actor{By: hubAuthor}, warning)
	return err
}

func isWrongClock(r job.Record) bool {
	_, ok := r.Change.(*job.WrongClock)
	return ok
}
