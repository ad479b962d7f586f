package sync

import (
	"slices"

	"aligntool/internal/logbook"
)

// A station that was restored from a backup asks for the entries that follow its last one.
// It can take them only as long as it has written none since: its own chain has one history.

// ownHead marks the station's last entry. The mark is zero if it has none.
func (m member) ownHead(tx *logbook.Tx) (logbook.Mark, error) {
	heads, err := tx.Heads(m.stationChain())
	return furthest(heads), err
}

// lostEntries is the outbox of the station's own entries that it has asked to have back, if it has.
func (in *intake) lostEntries() []outbox {
	if in.header.RecoverAfter == nil {
		return nil
	}
	held := []logbook.Mark{*in.header.RecoverAfter}
	return []outbox{{chain: in.stationChain(), held: held, partial: in.header.Partial, oneHistory: true}}
}

// accept stores what the hub sent, without those of the station's own entries that do not continue its chain.
func (m member) accept(tx *logbook.Tx, records []logbook.Record) (logbook.Accepted, error) {
	head, err := m.ownHead(tx)
	if err != nil {
		return logbook.Accepted{}, err
	}
	return tx.Accept(slices.DeleteFunc(records, func(r logbook.Record) bool {
		if r.FromHub() {
			return false
		}
		if r.Previous != head.Hash {
			return true
		}
		head = r.Mark()
		return false
	}))
}
