package logbook

import (
	"context"
	"maps"
	"sync"
	"time"
)

// editState changes whenever a stored entry could have been edited. This process only appends, and the
// triggers see to that, so an edit takes a commit by another connection or a change of the schema.
type editState struct{ otherCommits, schema int64 }

// checked remembers how far this process has verified each branch, so that it need not hash it all again.
type checked struct {
	mu    sync.Mutex
	state editState
	heads map[int64]Mark // It is keyed by the branch's id.
}

// lastState returns the edit state that was last observed.
func (c *checked) lastState() editState {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.state
}

// observe returns what is still known to be verified in this state.
func (c *checked) observe(state editState) map[int64]Mark {
	c.mu.Lock()
	defer c.mu.Unlock()
	if state != c.state || c.heads == nil {
		c.state = state
		c.heads = map[int64]Mark{}
	}
	return maps.Clone(c.heads)
}

// remember notes heads that were verified in a state, unless that has passed.
func (c *checked) remember(state editState, heads map[int64]Mark) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if state == c.state {
		maps.Copy(c.heads, heads)
	}
}

// writerTimeout is how long a verification waits to ask the writer, before it hashes everything instead.
const writerTimeout = time.Second

// readEditState asks the writer, whose own commits SQLite leaves out of data_version.
func (b *Logbook) readEditState(ctx context.Context) (state editState, err error) {
	waiting, cancel := context.WithTimeout(ctx, writerTimeout)
	defer cancel()
	conn, err := b.writer.Conn(waiting)
	if err != nil {
		return state, err
	}
	defer conn.Close()
	err = conn.QueryRowContext(ctx, `SELECT * FROM pragma_data_version, pragma_schema_version`).
		Scan(&state.otherCommits, &state.schema)
	return state, err
}

// verifiedHeads returns how far each branch is known to be intact in this transaction's view.
// It is nil if an edit may have come since before the transaction began, so that nothing can be learnt from it either.
func (tx *Tx) verifiedHeads() map[int64]Mark {
	if tx.writable {
		return nil
	}
	state, err := tx.book.readEditState(context.Background())
	if err != nil {
		return nil
	}
	heads := tx.book.checked.observe(state)
	var guarded bool
	err = tx.sql.QueryRow(`SELECT count(*) = 2 FROM sqlite_schema WHERE name IN ('entries_stay', 'entries_hold')`).
		Scan(&guarded)
	if err != nil || !guarded || state != tx.editState {
		return nil
	}
	return heads
}
