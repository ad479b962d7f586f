package logbook

import (
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"errors"
	"iter"
	"strings"
	"time"

	"aligntool/internal/errs"

	"golang.org/x/text/width"
)

// entries yields the entries that a clause selects, and stops after an error.
func (tx *Tx) entries(clause string, args ...any) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		rows, err := tx.sql.Query(`SELECT position, branch, station, recipient, seq, time_ms, zone_s, author,
			subject, kind, body, attachments, previous, hash, seal, stored_ms
			FROM entries JOIN branches ON branches.id = branch `+clause, args...)
		if err != nil {
			yield(Entry{}, err)
			return
		}
		defer rows.Close()
		for rows.Next() {
			e, err := scanEntry(rows)
			if !yield(e, err) || err != nil {
				return
			}
		}
		if err := rows.Err(); err != nil {
			yield(Entry{}, err)
		}
	}
}

func scanEntry(rows *sql.Rows) (e Entry, err error) {
	var written, zone, stored int64
	var attachments []byte
	err = rows.Scan((*int64)(&e.Position), &e.branch, &e.Station, &e.Recipient, &e.Seq, &written, &zone, &e.Author,
		&e.Subject, &e.Kind, (*[]byte)(&e.Body), &attachments, &e.Previous, &e.Hash, &e.Seal, &stored)
	e.Time = timeAt(written, int(zone))
	e.Stored = time.UnixMilli(stored).UTC()
	if attachments != nil && json.Unmarshal(attachments, &e.Attachments) != nil {
		e.Attachments = nil // Verification then finds that the hash does not match.
	}
	return e, err
}

func (tx *Tx) entry(clause string, args ...any) (Entry, error) {
	for e, err := range tx.entries(clause, args...) {
		return e, err
	}
	return Entry{}, ErrNotFound
}

// Position returns the position of the newest entry, or 0 in an empty logbook.
func (tx *Tx) Position() (p Position, err error) {
	err = tx.sql.QueryRow(`SELECT coalesce(max(position), 0) FROM entries`).Scan(&p)
	return p, err
}

// ChangedSince looks at up to limit entries after a position. It returns their subjects, each once and
// in order of arrival, and the position to go on from, which equals after when nothing is left.
func (tx *Tx) ChangedSince(after Position, limit int) (subjects []string, next Position, err error) {
	next = after
	subjects, err = Rows(tx, func(rows *sql.Rows, subject *string) error {
		var last Position
		err := rows.Scan(subject, &last)
		next = max(next, last)
		return err
	}, `SELECT subject, max(position)
		FROM (SELECT subject, position FROM entries WHERE position > ? ORDER BY position LIMIT ?)
		GROUP BY subject ORDER BY min(position)`, after, limit)
	return subjects, next, err
}

// Attachment returns the content that has a hash, or [ErrNotFound].
func (tx *Tx) Attachment(hash Hash) (content []byte, err error) {
	err = tx.sql.QueryRow(`SELECT data FROM attachments WHERE hash = ?`, hash[:]).Scan(&content)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, errs.NotFoundf("attachment %s is %w", hash, ErrNotFound)
	}
	return content, err
}

// indexedDigits is how much of a hash is indexed, and so the least that Find needs.
const indexedDigits = 8

// Find returns the entry whose hash starts with text, as typed from paper: in any case, with spaces or dashes.
// If there is none, the error is [ErrNotFound].
func (tx *Tx) Find(text string) (Entry, error) {
	groups := strings.Fields(strings.ReplaceAll(width.Fold.String(text), "-", " "))
	digits := strings.ToLower(strings.Join(groups, ""))
	if len(digits) < indexedDigits || len(digits) > 2*len(Hash{}) || strings.Trim(digits, "0123456789abcdef") != "" {
		return Entry{}, errs.Invalidf("%.80q is not a hash: give %d to 64 of its digits (0-9, a-f)", text, indexedDigits)
	}
	start, _ := hex.DecodeString(digits[:indexedDigits])
	var found []Entry
	for e, err := range tx.entries(`WHERE substr(hash, 1, 4) = ?`, start) {
		if err != nil {
			return Entry{}, err
		}
		if strings.HasPrefix(e.Hash.String(), digits) {
			found = append(found, e)
		}
	}
	switch len(found) {
	case 0:
		return Entry{}, errs.NotFoundf("hash %s is %w", digits, ErrNotFound)
	case 1:
		return found[0], nil
	}
	return Entry{}, errs.Invalidf("several hashes start with %s: give more digits", digits)
}
