package logbook

import (
	"context"
	"database/sql"
	"errors"
	"time"
)

// Tx is one transaction. It is valid only inside the function that was given it.
type Tx struct {
	book      *Logbook
	sql       *sql.Tx
	now       time.Time
	writable  bool
	grew      bool
	editState editState // It was observed before the transaction began.

	statements map[string]*sql.Stmt // These are the transaction's, by their text.
	// own is the branch of ownChain as the last Append left it, or nil.
	own      *branch
	ownChain Chain
	// unsavedHead is the branch whose head is ahead of its row, or nil. A run of appends writes that row once.
	unsavedHead *branch
	// freeKey is the last key that was found to be unused.
	freeKey string
}

// Write runs do as the only writer. What it did is on disk when Write returns nil, and undone otherwise.
// do must not call Write.
func (b *Logbook) Write(ctx context.Context, do func(*Tx) error) error {
	conn, err := b.writer.Conn(ctx)
	if err != nil {
		return b.explain(err)
	}
	defer conn.Close()
	// Once begun it runs to its end, so that an error always means that nothing was saved.
	begun, err := conn.BeginTx(context.WithoutCancel(ctx), nil)
	if err != nil {
		return b.explain(err)
	}
	defer func() { _ = begun.Rollback() }()
	tx := &Tx{book: b, sql: begun, now: b.Clock(), writable: true}
	if err := do(tx); err != nil {
		return b.explain(err)
	}
	if err := tx.saveHead(); err != nil {
		return b.explain(err)
	}
	if err := begun.Commit(); err != nil {
		return b.explain(err)
	}
	if tx.grew {
		b.wake()
	}
	return nil
}

// Read runs do on an unchanging view of the logbook. It holds up no writer and cannot write.
func (b *Logbook) Read(ctx context.Context, do func(*Tx) error) error {
	before := b.checked.lastState()
	begun, err := b.readers.BeginTx(ctx, nil)
	if err == nil {
		defer func() { _ = begun.Rollback() }()
		err = do(&Tx{book: b, sql: begun, now: b.Clock(), editState: before})
	}
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return b.explain(err)
}

// Get is [Logbook.Read] for a function with a result.
func Get[T any](ctx context.Context, b *Logbook, get func(*Tx) (T, error)) (result T, err error) {
	err = b.Read(ctx, func(tx *Tx) error {
		result, err = get(tx)
		return err
	})
	return result, err
}

// SQL is the transaction itself, for tables that other packages keep beside the log.
func (tx *Tx) SQL() *sql.Tx { return tx.sql }

// Now is the time of the transaction, and of every entry that it appends.
func (tx *Tx) Now() time.Time {
	_, zone := tx.now.Zone()
	return timeAt(tx.now.UnixMilli(), zone)
}

// Station is the logbook's own id.
func (tx *Tx) Station() string { return tx.book.station }

// IsHub reports whether this logbook gathers other stations' entries.
func (tx *Tx) IsHub() (isHub bool, err error) {
	err = tx.sql.QueryRow(`SELECT is_hub FROM identity`).Scan(&isHub)
	return isHub, err
}

// SetHub makes this logbook a hub's, or a station's again.
func (tx *Tx) SetHub(isHub bool) error {
	_, err := tx.sql.Exec(`UPDATE identity SET is_hub = ?`, isHub)
	return err
}

// ByKey returns the entry that was appended with an idempotency key, if there is one.
func (tx *Tx) ByKey(key string) (e Entry, used bool, err error) {
	if key == "" || key == tx.freeKey {
		return Entry{}, false, nil
	}
	statement, err := tx.Prepared(selectKey)
	if err != nil {
		return Entry{}, false, err
	}
	var position int64
	err = statement.QueryRow(key).Scan(&position)
	if err == nil {
		e, err = tx.entry(`WHERE position = ?`, position)
	}
	if errors.Is(err, sql.ErrNoRows) || errors.Is(err, ErrNotFound) {
		tx.freeKey = key
		return Entry{}, false, nil
	}
	return e, err == nil, err
}

const selectKey = `SELECT position FROM idempotency_keys WHERE key = ?`

// Prepared returns a statement that is prepared once for the transaction, and closed with it.
// Preparing a statement costs more than running it.
func (tx *Tx) Prepared(query string) (statement *sql.Stmt, err error) {
	if statement := tx.statements[query]; statement != nil {
		return statement, nil
	}
	if ready := tx.book.statements[query]; ready != nil && tx.writable {
		statement = tx.sql.Stmt(ready)
	} else if statement, err = tx.sql.Prepare(query); err != nil {
		return nil, err
	}
	if tx.statements == nil {
		tx.statements = map[string]*sql.Stmt{}
	}
	tx.statements[query] = statement
	return statement, nil
}

// Rows runs a query and makes a value of each row.
func Rows[T any](tx *Tx, scan func(*sql.Rows, *T) error, query string, args ...any) ([]T, error) {
	rows, err := tx.sql.Query(query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	values := []T{}
	for rows.Next() {
		var value T
		if err := scan(rows, &value); err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, rows.Err()
}
