package logbook

import (
	"crypto/sha256"
	"database/sql"
	"errors"
	"math"

	"aligntool/internal/lang"
)

// Verification is the outcome of checking hashes.
type Verification struct {
	Entries  int64     `json:"entries"`
	Problems []Problem `json:"problems"` // Only the first hundred are listed.

	only string // If it is set, only this subject's attachments are checked.
	// heads, unless it is nil, says how far each branch is known to be intact, and is moved on.
	heads  map[int64]Mark
	hashed int64
}

// Problem is a place where the log is not as it was written.
type Problem struct {
	Chain
	Seq     int64     `json:"seq"`
	Subject string    `json:"subject,omitempty"`
	What    lang.Text `json:"what"`
}

const maxProblems = 100

// OK reports whether all that was checked is as it was written.
func (v Verification) OK() bool { return len(v.Problems) == 0 }

func (v *Verification) note(e Entry, what lang.ID) {
	if len(v.Problems) < maxProblems {
		v.Problems = append(v.Problems, Problem{e.Chain, e.Seq, e.Subject, lang.T(what)})
	}
}

// Verify checks every entry, link and attachment of every chain.
func (tx *Tx) Verify() (Verification, error) {
	v := Verification{Problems: []Problem{}}
	if err := tx.verifyChains(&v, `true`); err != nil {
		return v, err
	}
	var stored int64
	if err := tx.sql.QueryRow(`SELECT count(*) FROM entries`).Scan(&stored); err != nil {
		return v, err
	}
	if stored != v.Entries {
		v.note(Entry{}, "some entries belong to no chain")
	}
	return v, nil
}

// VerifyStation checks all that a station wrote and all that the hub sent it, but
// the attachments of one subject only. No entry of that subject can go missing unnoticed.
// Other subjects' entries are hashed once by an open Logbook, and again after another process has written to it.
func (tx *Tx) VerifyStation(station, subject string) (Verification, error) {
	v := Verification{Problems: []Problem{}, only: subject, heads: tx.verifiedHeads()}
	if len(v.heads) > 0 {
		own, err := tx.VerifySubject(subject)
		if err != nil {
			return v, err
		}
		if !own.OK() {
			clear(v.heads) // The whole pass says what is wrong, and where.
		}
	}
	err := tx.verifyChains(&v, `? IN (station, recipient)`, station)
	if err == nil && v.OK() {
		tx.book.checked.remember(tx.editState, v.heads)
	}
	return v, err
}

func (tx *Tx) verifyChains(v *Verification, condition string, args ...any) error {
	chains, err := Rows(tx, func(rows *sql.Rows, c *Chain) error { return rows.Scan(&c.Station, &c.Recipient) },
		`SELECT DISTINCT station, recipient FROM branches WHERE `+condition, args...)
	if err != nil {
		return err
	}
	for _, chain := range chains {
		branches, err := tx.branches(chain)
		if err != nil {
			return err
		}
		for _, b := range branches {
			if err := tx.verifyBranch(v, chain, b); err != nil {
				return err
			}
		}
	}
	return nil
}

func (tx *Tx) verifyBranch(v *Verification, chain Chain, b *branch) (err error) {
	last := Mark{Seq: b.first - 1}
	if last.Hash, err = tx.hashAt(b, last.Seq); err != nil {
		return err
	}
	skipUpTo := int64(math.MinInt64)
	if intact, known := v.heads[b.id]; known && intact.Seq <= b.head.Seq {
		v.Entries += intact.Seq - last.Seq
		last = intact
		skipUpTo = intact.Seq
	}
	if v.heads != nil {
		v.heads[b.id] = b.head
	}
	for e, err := range tx.entries(`WHERE branch = ? AND seq > ? ORDER BY seq`, b.id, skipUpTo) {
		if err != nil {
			return err
		}
		if err := tx.verifyEntry(v, e, last); err != nil {
			return err
		}
		last = e.Mark()
	}
	if last != b.head {
		v.note(Entry{Chain: chain, Seq: b.head.Seq}, "the newest entries are missing or were replaced")
	}
	return nil
}

func (tx *Tx) verifyEntry(v *Verification, e Entry, before Mark) error {
	v.Entries++
	v.hashed++
	if e.sum() != e.Hash {
		v.note(e, "the entry was altered")
	}
	if before != (Mark{e.Seq - 1, e.Previous}) {
		v.note(e, "the entry before it is missing or was replaced")
	}
	if v.only != "" && v.only != e.Subject {
		return nil
	}
	for _, a := range e.Attachments {
		content, err := tx.Attachment(a.Hash)
		if err != nil && !errors.Is(err, ErrNotFound) {
			return err
		}
		if err != nil || sha256.Sum256(content) != a.Hash {
			v.note(e, "its attachment is missing or was altered")
		}
	}
	return nil
}

// VerifySubject checks a subject's entries, their attachments, and their links to the entries on either side.
// It is cheap, but only [Tx.Verify] is sure to notice an entry taken out from among other subjects' entries.
func (tx *Tx) VerifySubject(id string) (Verification, error) {
	v := Verification{Problems: []Problem{}}
	var entries []Entry
	own := map[Hash]bool{}
	followed := map[Hash]bool{}
	for e, err := range tx.entries(`WHERE subject = ? ORDER BY position`, id) {
		if err != nil {
			return v, err
		}
		entries = append(entries, e)
		own[e.Hash] = true
		followed[e.Previous] = true
	}
	for _, e := range entries {
		before := Mark{e.Seq - 1, e.Previous}
		if !own[e.Previous] || !followed[e.Hash] {
			var err error
			if before.Hash, err = tx.verifyNeighbours(&v, e); err != nil {
				return v, err
			}
		}
		if err := tx.verifyEntry(&v, e, before); err != nil {
			return v, err
		}
	}
	return v, nil
}

// verifyNeighbours checks that the chain goes on from e, and returns the hash of the entry before it.
func (tx *Tx) verifyNeighbours(v *Verification, e Entry) (Hash, error) {
	branches, err := tx.branches(e.Chain)
	if err != nil {
		return Hash{}, err
	}
	b := branchByID(branches, e.branch)
	if b.head != e.Mark() {
		next, err := tx.entry(`WHERE branch = ? AND seq = ?`, b.id, e.Seq+1)
		if err != nil && !errors.Is(err, ErrNotFound) {
			return Hash{}, err
		}
		if next.Previous != e.Hash || next.sum() != next.Hash {
			v.note(e, "the entry after it is missing, altered or does not follow from it")
		}
	}
	return tx.hashAt(b, e.Seq-1)
}
