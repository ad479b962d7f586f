package sync

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"

	"aligntool/internal/logbook"
)

// bookmark says how far results have been published. It is retained beside them,
// so that a broker which forgets the results forgets the bookmark too.
type bookmark struct {
	Edition  string           `json:"edition"`
	Position logbook.Position `json:"position"`
	// Hash is that of the entry at Position, which a restored hub may lack.
	Hash logbook.Hash `json:"hash"`
}

func (p publisher) bookmarkAt(ctx context.Context, position logbook.Position) (bookmark, error) {
	return logbook.Get(ctx, p.book, func(tx *logbook.Tx) (bookmark, error) {
		b := bookmark{Edition: p.edition, Position: position}
		err := tx.SQL().QueryRow(`SELECT hash FROM entries WHERE position = ?`, position).Scan(&b.Hash)
		if errors.Is(err, sql.ErrNoRows) {
			return bookmark{}, nil
		}
		return b, err
	})
}

// readBookmark returns the position up to which the broker holds this edition's results, or 0.
func (p publisher) readBookmark(ctx context.Context, link Retainer) (logbook.Position, error) {
	data, err := link.Retained(ctx, p.topics.bookmark())
	if err != nil {
		return 0, err
	}
	var held bookmark
	_ = json.Unmarshal(data, &held) // What cannot be read is no bookmark.
	own, err := p.bookmarkAt(ctx, held.Position)
	if err != nil || own != held {
		return 0, err
	}
	return held.Position, nil
}

func (p publisher) writeBookmark(ctx context.Context, link Retainer, position logbook.Position) error {
	b, err := p.bookmarkAt(ctx, position)
	if err != nil {
		return err
	}
	data, _ := json.Marshal(b) // It holds only numbers and text.
	_, err = link.Retain(ctx, Message{Topic: p.topics.bookmark(), Data: data})
	return err
}
