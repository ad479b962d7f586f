package sync

import (
	"bytes"
	"crypto/ed25519"
	"database/sql"
	"errors"
	"io"
	"slices"

	"aligntool/internal/logbook"
)

// pair is a station and its hub, as seen from either.
type pair struct {
	login   string
	station string
	hubKey  ed25519.PublicKey
	// recovering is set at a station that has asked for its own entries.
	recovering bool
}

func (p pair) stationChain() logbook.Chain { return logbook.Chain{Station: p.station} }

func (p pair) hubChain() logbook.Chain {
	return logbook.Chain{Station: logbook.StationID(p.hubKey), Recipient: p.station}
}

// admit lets in the station's own entries at the hub or where it asked for them,
// and on either side those that the hub sealed for this station.
func (p pair) admit(own string, r *logbook.Record) error {
	if r.Chain == p.stationChain() && (p.station != own || p.recovering) && r.Seal == nil {
		return nil
	}
	if r.Chain == p.hubChain() && ed25519.Verify(p.hubKey, sealed(r.Hash), r.Seal) {
		return nil
	}
	return reportable(Forged, "it holds an entry in another's name")
}

// read returns the records in r, up to the one that reaches limit bytes, if all are admitted.
func (p pair) read(own string, r io.Reader, limit int) (records []logbook.Record, err error) {
	for limit > 0 {
		record, size, err := readFramed(r)
		if errors.Is(err, io.EOF) {
			break
		}
		if err == nil {
			err = p.admit(own, &record)
		}
		if err != nil {
			return nil, err
		}
		records = append(records, record)
		limit -= size
	}
	return records, nil
}

func (p pair) unpack(own string, data []byte) ([]logbook.Record, error) {
	return p.read(own, bytes.NewReader(data), len(data))
}

// maxPartial is how many large records may be under way per login: copies of one station share it.
const maxPartial = 4

// assemble stores a piece, and returns its record once that is complete.
func (p pair) assemble(tx *logbook.Tx, at piece, data []byte) ([]logbook.Record, error) {
	startsInside := 0 <= at.Offset && at.Offset < at.Total && at.Total <= logbook.MaxRecordBytes
	if !startsInside || len(data) == 0 || len(data) > at.Total-at.Offset {
		return nil, reportable(Malformed, "a piece lies outside its entry")
	}
	var have int
	err := tx.SQL().QueryRow(`SELECT coalesce((SELECT offset + length(data) FROM sync_pieces
		WHERE login = ? AND hash = ? ORDER BY offset DESC LIMIT 1), 0)`, p.login, at.Hash[:]).Scan(&have)
	end := at.Offset + len(data)
	switch {
	case err != nil || end <= have:
		return nil, err
	case at.Offset > have:
		return nil, logbook.ErrGap
	}
	if have == 0 {
		if err := p.makeRoomForRecord(tx); err != nil {
			return nil, err
		}
	}
	unseen := data[have-at.Offset:]
	_, err = tx.SQL().Exec(`INSERT INTO sync_pieces VALUES (?, ?, ?, ?)`, p.login, at.Hash[:], have, unseen)
	if err != nil || end < at.Total {
		return nil, err
	}
	return p.joinPieces(tx, at.Hash)
}

// makeRoomForRecord drops the pieces of the records that have waited longest, so that one more may begin.
func (p pair) makeRoomForRecord(tx *logbook.Tx) error {
	_, err := tx.SQL().Exec(`DELETE FROM sync_pieces WHERE login = ?1 AND hash IN
		(SELECT hash FROM sync_pieces WHERE login = ?1 GROUP BY hash ORDER BY max(rowid) DESC LIMIT -1 OFFSET ?2)`,
		p.login, maxPartial-1)
	return err
}

// joinPieces returns the record whose pieces have all arrived, and deletes them.
func (p pair) joinPieces(tx *logbook.Tx, hash logbook.Hash) ([]logbook.Record, error) {
	pieces, err := logbook.Rows(tx, func(rows *sql.Rows, data *[]byte) error { return rows.Scan(data) },
		`SELECT data FROM sync_pieces WHERE login = ? AND hash = ? ORDER BY offset`, p.login, hash[:])
	if err != nil {
		return nil, err
	}
	if _, err := tx.SQL().Exec(`DELETE FROM sync_pieces WHERE login = ? AND hash = ?`, p.login, hash[:]); err != nil {
		return nil, err
	}
	return p.unpack(tx.Station(), slices.Concat(pieces...))
}

// partial says how much has arrived of each large record that is under way.
func (p pair) partial(tx *logbook.Tx) ([]piece, error) {
	return logbook.Rows(tx, func(rows *sql.Rows, at *piece) error { return rows.Scan(&at.Hash, &at.Offset) },
		`SELECT hash, max(offset + length(data)) FROM sync_pieces WHERE login = ? GROUP BY hash`, p.login)
}
