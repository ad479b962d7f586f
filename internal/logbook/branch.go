package logbook

import (
	"database/sql"
	"encoding/json"
	"errors"
	"slices"
)

// Mark names an entry of a chain and, through its hash, all before it.
type Mark struct {
	Seq  int64 `json:"seq"`
	Hash Hash  `json:"hash"`
}

// Mark is the entry's place in its chain.
func (e Entry) Mark() Mark { return Mark{e.Seq, e.Hash} }

// branch is an unbroken run of a chain. A chain forks when its writer is restored from a backup or copied.
type branch struct {
	id           int64 // It is 0 until the branch has an entry.
	parent       *branch
	first        int64
	head         Mark
	lastPosition Position // Only extend sets it.
}

// owner is the branch that holds entry seq of the history that ends in b.
func (b *branch) owner(seq int64) *branch {
	for b != nil && seq < b.first {
		b = b.parent
	}
	return b
}

const (
	selectBranches = `SELECT id, parent, first_seq, head_seq, head_hash FROM branches
		WHERE station = ? AND recipient = ? ORDER BY id`
	updateHead  = `UPDATE branches SET head_seq = ?, head_hash = ? WHERE id = ?`
	insertEntry = `INSERT INTO entries
		(branch, seq, time_ms, zone_s, author, subject, kind, body, attachments, previous, hash, seal, stored_ms)
		VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`
)

// branches lists a chain's branches, parents first.
func (tx *Tx) branches(chain Chain) ([]*branch, error) {
	if err := tx.saveHead(); err != nil {
		return nil, err
	}
	statement, err := tx.Prepared(selectBranches)
	if err != nil {
		return nil, err
	}
	rows, err := statement.Query(chain.Station, chain.Recipient)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []*branch
	for rows.Next() {
		var b branch
		var parent sql.NullInt64
		if err := rows.Scan(&b.id, &parent, &b.first, &b.head.Seq, &b.head.Hash); err != nil {
			return nil, err
		}
		b.parent = branchByID(all, parent.Int64)
		all = append(all, &b)
	}
	return all, rows.Err()
}

func branchByID(branches []*branch, id int64) *branch {
	if at := slices.IndexFunc(branches, func(b *branch) bool { return b.id == id }); at >= 0 {
		return branches[at]
	}
	return nil
}

// hashAt is the hash of entry seq in the history that ends in b, or zero if there is none.
func (tx *Tx) hashAt(b *branch, seq int64) (hash Hash, err error) {
	b = b.owner(seq)
	if b == nil {
		return Hash{}, nil
	}
	err = tx.sql.QueryRow(`SELECT hash FROM entries WHERE branch = ? AND seq = ?`, b.id, seq).Scan(&hash)
	if errors.Is(err, sql.ErrNoRows) {
		return Hash{}, nil
	}
	return hash, err
}

// extend stores records that follow one another at the head of b.
func (tx *Tx) extend(b *branch, run []Record) error {
	if b != tx.own {
		tx.own = nil // It may be another copy of this branch.
	}
	if b != tx.unsavedHead {
		if err := tx.saveHead(); err != nil {
			return err
		}
	}
	if b.id == 0 {
		var parent sql.NullInt64
		if b.parent != nil {
			parent = sql.NullInt64{Int64: b.parent.id, Valid: true}
		}
		err := tx.sql.QueryRow(`INSERT INTO branches (station, recipient, parent, first_seq, head_seq, head_hash)
			VALUES (?, ?, ?, ?, 0, x'') RETURNING id`,
			run[0].Station, run[0].Recipient, parent, b.first).Scan(&b.id)
		if err != nil {
			return err
		}
	}
	insert, err := tx.Prepared(insertEntry)
	if err != nil {
		return err
	}
	for i := range run {
		if b.lastPosition, err = tx.insert(insert, b, &run[i]); err != nil {
			return err
		}
	}
	b.head = run[len(run)-1].Mark()
	tx.unsavedHead = b
	tx.grew = true
	return nil
}

// saveHead brings the table of branches up to date. It must come before a head is read from there.
func (tx *Tx) saveHead() error {
	b := tx.unsavedHead
	if b == nil {
		return nil
	}
	update, err := tx.Prepared(updateHead)
	if err != nil {
		return err
	}
	tx.unsavedHead = nil
	_, err = update.Exec(b.head.Seq, b.head.Hash[:], b.id)
	return err
}

func (tx *Tx) insert(statement *sql.Stmt, b *branch, r *Record) (Position, error) {
	var attachments sql.NullString
	if len(r.Attachments) > 0 {
		described, err := json.Marshal(r.Attachments)
		if err != nil {
			return 0, err
		}
		attachments = sql.NullString{String: string(described), Valid: true}
	}
	for i, a := range r.Attachments {
		_, err := tx.sql.Exec(`INSERT OR IGNORE INTO attachments VALUES (?, coalesce(?, x''))`,
			a.Hash[:], r.contents[i])
		if err != nil {
			return 0, err
		}
	}
	_, zone := r.Time.Zone()
	result, err := statement.Exec(b.id, r.Seq, r.Time.UnixMilli(), int64(zone), r.Author, r.Subject, r.Kind,
		string(r.Body), attachments, r.Previous[:], r.Hash[:], r.Seal, tx.now.UnixMilli())
	if err != nil {
		return 0, err
	}
	position, err := result.LastInsertId()
	return Position(position), err
}
