package store

import (
	"cmp"
	"database/sql"
	"encoding/json"
	"time"

	"aligntool/internal/logbook"
)

const (
	// One statement could do for both, but RETURNING costs more than the insert itself.
	addSummary    = `INSERT OR IGNORE INTO job_summaries (id, summary) VALUES (?1, ?2)`
	updateSummary = `UPDATE job_summaries SET summary = ?2 WHERE id = ?1 RETURNING arrival`

	saveWords = `INSERT INTO job_words VALUES (?1, ?2 || ?3 || ?4 || ?5) ON CONFLICT DO UPDATE SET words = words ||
		iif(instr(words, ?2), '', ?2) || iif(instr(words, ?3), '', ?3) ||
		iif(instr(words, ?4), '', ?4) || iif(instr(words, ?5), '', ?5)`
	saveSearched = `INSERT OR REPLACE INTO job_index VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`
	// Of two calibration dates on one day, the later is the renewal.
	saveInstrument = `INSERT INTO job_instruments VALUES (?1, ?2, ?3, ?4, ?5)
		ON CONFLICT DO UPDATE SET name = ?2, station = ?3, due = ?4, used = ?5 WHERE (?5, ?4) > (used, due)`
	savePosition = `UPDATE job_index_state SET position = ?`
)

// indexWriter changes the index within one transaction.
type indexWriter struct{ tx *logbook.Tx }

func (w indexWriter) update(u indexUpdate) error {
	if u.reset {
		if err := resetIndex(w.tx); err != nil {
			return err
		}
	}
	for _, row := range u.rows {
		if err := w.save(row); err != nil {
			return err
		}
	}
	return exec(w.tx, savePosition, u.next)
}

func (w indexWriter) save(r indexRow) error {
	arrival, err := w.saveSummary(r)
	if err != nil {
		return err
	}
	machine := r.Machine()
	if err := exec(w.tx, saveWords, arrival/blockSize, machine.Tag, machine.Site, r.people, r.parts); err != nil {
		return err
	}
	recheckBy := sql.NullInt64{Int64: r.RecheckOverdue.Unix(), Valid: r.RecheckOpen && !r.RecheckOverdue.IsZero()}
	err = exec(w.tx, saveSearched,
		arrival, machine.Tag, machine.Site, r.people, r.parts, r.Verdict, r.Status, r.Date, r.Station, r.pastDay,
		r.Deviation, r.CalibrationOverdue, r.Forked, r.RecheckOpen, recheckBy)
	if err != nil {
		return err
	}
	return w.saveInstruments(r)
}

func (w indexWriter) saveSummary(r indexRow) (arrival int64, err error) {
	summary, err := json.Marshal(r.Summary)
	if err != nil {
		return 0, err
	}
	add, err := w.tx.Prepared(addSummary)
	if err != nil {
		return 0, err
	}
	result, err := add.Exec(r.ID, string(summary))
	if err != nil {
		return 0, err
	}
	added, err := result.RowsAffected()
	if err != nil {
		return 0, err
	}
	if added > 0 {
		return result.LastInsertId()
	}
	update, err := w.tx.Prepared(updateSummary)
	if err != nil {
		return 0, err
	}
	err = update.QueryRow(r.ID, string(summary)).Scan(&arrival)
	return arrival, err
}

func (w indexWriter) saveInstruments(r indexRow) error {
	for _, used := range r.instruments {
		if used.Simulated {
			continue
		}
		// A serial number follows a gauge from station to station.
		identity := used.Protocol + "|" + cmp.Or(used.Serial, r.Station+"|"+used.Name)
		day := r.Updated.Format(time.DateOnly)
		if err := exec(w.tx, saveInstrument, identity, used.Label(), r.Station, used.CalibrationDue, day); err != nil {
			return err
		}
	}
	return nil
}
