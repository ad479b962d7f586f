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

// piece places a cargo within a record that is too large for one message.
// Among holdings, its offset is how much of that record has arrived.
type piece struct {
	Hash   logbook.Hash `json:"hash"`
	Offset int          `json:"offset"`
	Total  int          `json:"total,omitempty"`
}

// cargo is whole records of one chain, or a piece of one record.
type cargo struct {
	data  []byte
	piece piece
	last  logbook.Mark
}

// outbox cuts what the far side lacks of one chain into cargoes.
type outbox struct {
	key     ed25519.PrivateKey
	chain   logbook.Chain
	held    []logbook.Mark // by the far side, once all that was handed out has arrived
	partial []piece
	large   cargo // a record being sent in pieces; its piece is the next one
}

// next returns a cargo of at most size bytes, which is empty when nothing is left.
func (o *outbox) next(tx *logbook.Tx, size int) (cargo, error) {
	if o.large.data != nil {
		return o.nextPiece(size), nil
	}
	var whole cargo
	for e, err := range tx.Beyond(o.chain, slices.Clone(o.held)) {
		if err != nil {
			return cargo{}, err
		}
		if len(e.Attachments) > 0 && len(whole.data) > 0 {
			break // or a photo would be read only to find that it does not fit
		}
		data, err := appendFramed(whole.data, tx, o.key, e)
		if err != nil {
			return cargo{}, err
		}
		if len(data) > size && len(whole.data) == 0 {
			o.startLarge(e, data)
			return o.nextPiece(size), nil
		}
		if len(data) > size {
			break
		}
		whole.data, whole.last, o.held = data, e.Mark(), advanced(o.held, e)
	}
	return whole, nil
}

// advanced moves the mark that e follows on to e, or adds one.
func advanced(marks []logbook.Mark, e logbook.Entry) []logbook.Mark {
	return append(slices.DeleteFunc(marks, func(m logbook.Mark) bool { return m.Hash == e.Previous }), e.Mark())
}

func (o *outbox) startLarge(e logbook.Entry, data []byte) {
	o.large = cargo{data, piece{Hash: e.Hash, Total: len(data)}, e.Mark()}
	o.held = advanced(o.held, e)
	for _, p := range o.partial {
		if p.Hash == e.Hash && 0 < p.Offset && p.Offset < len(data) {
			o.large.piece.Offset = p.Offset
		}
	}
}

func (o *outbox) nextPiece(size int) cargo {
	next := o.large
	end := min(next.piece.Offset+size, next.piece.Total)
	next.data = next.data[next.piece.Offset:end]
	if o.large.piece.Offset = end; end == next.piece.Total {
		o.large = cargo{}
	}
	return next
}

// pair is a station and its hub, as seen from either.
type pair struct {
	login   string
	station string
	hubKey  ed25519.PublicKey
}

func (p pair) stationChain() logbook.Chain { return logbook.Chain{Station: p.station} }

func (p pair) hubChain() logbook.Chain {
	return logbook.Chain{Station: logbook.StationID(p.hubKey), Recipient: p.station}
}

// admit lets in the station's own entries at the hub, and on either side those that the hub sealed for this station.
func (p pair) admit(own string, r *logbook.Record) error {
	if r.Chain == p.stationChain() && p.station != own && r.Seal == nil {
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
		records, limit = append(records, record), limit-size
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
	if at.Offset < 0 || at.Total > logbook.MaxRecordBytes || at.Offset >= at.Total || len(data) == 0 || len(data) > at.Total-at.Offset {
		return nil, reportable(Malformed, "a piece lies outside its entry")
	}
	var have int
	err := tx.SQL().QueryRow(`SELECT coalesce((SELECT offset + length(data) FROM sync_pieces WHERE login = ? AND hash = ? ORDER BY offset DESC LIMIT 1), 0)`,
		p.login, at.Hash[:]).Scan(&have)
	end := at.Offset + len(data)
	switch {
	case err != nil || end <= have:
		return nil, err
	case at.Offset > have:
		return nil, logbook.ErrGap
	}
	if have == 0 {
		if _, err := tx.SQL().Exec(`DELETE FROM sync_pieces WHERE login = ?1 AND hash IN
			(SELECT hash FROM sync_pieces WHERE login = ?1 GROUP BY hash ORDER BY max(rowid) DESC LIMIT -1 OFFSET ?2)`, p.login, maxPartial-1); err != nil {
			return nil, err
		}
	}
	_, err = tx.SQL().Exec(`INSERT INTO sync_pieces VALUES (?, ?, ?, ?)`, p.login, at.Hash[:], have, data[have-at.Offset:])
	if err != nil || end < at.Total {
		return nil, err
	}
	pieces, err := logbook.Rows(tx, func(rows *sql.Rows, data *[]byte) error { return rows.Scan(data) },
		`SELECT data FROM sync_pieces WHERE login = ? AND hash = ? ORDER BY offset`, p.login, at.Hash[:])
	if err != nil {
		return nil, err
	}
	if _, err := tx.SQL().Exec(`DELETE FROM sync_pieces WHERE login = ? AND hash = ?`, p.login, at.Hash[:]); err != nil {
		return nil, err
	}
	return p.unpack(tx.Station(), slices.Concat(pieces...))
}

func (p pair) partial(tx *logbook.Tx) ([]piece, error) {
	return logbook.Rows(tx, func(rows *sql.Rows, at *piece) error { return rows.Scan(&at.Hash, &at.Offset) },
		`SELECT hash, max(offset + length(data)) FROM sync_pieces WHERE login = ? GROUP BY hash`, p.login)
}
