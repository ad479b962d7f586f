package logbook

import (
	"crypto/sha256"
	"encoding/json"
	"strings"

	"aligntool/internal/errs"
)

const insertKey = `INSERT INTO idempotency_keys VALUES (?, ?)`

// Append adds an entry to the logbook's own chain. A used key gives [ErrKeyUsed].
func (tx *Tx) Append(d Draft) (Entry, error) {
	if err := tx.admit(d); err != nil {
		return Entry{}, err
	}
	r := tx.recordOf(d)
	own, err := tx.ownBranch(r.Chain)
	if err != nil {
		return Entry{}, err
	}
	r.Seq = own.head.Seq + 1
	r.Previous = own.head.Hash
	r.Hash = r.sum()
	if err := r.check(d.knownJSON); err != nil {
		return Entry{}, err
	}
	if err := tx.extend(own, []Record{r}); err != nil {
		return Entry{}, err
	}
	r.branch = own.id
	r.Stored = r.Time.UTC()
	r.Position = own.lastPosition
	return r.Entry, tx.useKey(d.Key, r.Position)
}

func (tx *Tx) admit(d Draft) error {
	if d.Recipient != "" {
		isHub, err := tx.IsHub()
		if err != nil {
			return err
		}
		if !isHub {
			return errs.Invalidf("only a hub can send entries to a station")
		}
	}
	_, used, err := tx.ByKey(d.Key)
	if used {
		return ErrKeyUsed
	}
	return err
}

// recordOf returns a draft as a record that has no place in its chain yet.
func (tx *Tx) recordOf(d Draft) Record {
	r := Record{Entry: Entry{
		Chain:   Chain{Station: tx.Station(), Recipient: d.Recipient},
		Time:    tx.Now(),
		Author:  d.Author,
		Subject: d.Subject,
		Kind:    d.Kind,
		Body:    d.Body,
	}}
	if len(r.Body) == 0 {
		r.Body = json.RawMessage(`{}`)
	}
	for _, file := range d.Files {
		// Descriptions are stored as JSON, which would alter invalid UTF-8 after it was hashed.
		r.Attachments = append(r.Attachments, Attachment{
			Hash:      sha256.Sum256(file.Data),
			Size:      int64(len(file.Data)),
			MediaType: strings.ToValidUTF8(file.MediaType, "\ufffd"),
			Name:      strings.ToValidUTF8(file.Name, "\ufffd"),
		})
		r.contents = append(r.contents, file.Data)
	}
	return r
}

// ownBranch returns the branch of a chain that this logbook appends to.
func (tx *Tx) ownBranch(chain Chain) (*branch, error) {
	if tx.own != nil && tx.ownChain == chain {
		return tx.own, nil
	}
	branches, err := tx.branches(chain)
	if err != nil {
		return nil, err
	}
	tx.ownChain = chain
	tx.own = &branch{first: 1}
	if len(branches) > 0 {
		tx.own = branches[0]
	}
	return tx.own, nil
}

func (tx *Tx) useKey(key string, position Position) error {
	if key == "" {
		return nil
	}
	tx.freeKey = ""
	statement, err := tx.Prepared(insertKey)
	if err != nil {
		return err
	}
	_, err = statement.Exec(key, position)
	return err
}
