package logbook

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"aligntool/internal/errs"
)

// Tx is one transaction. It is valid only inside the function that was given it.
type Tx struct {
	book      *Logbook
	sql       *sql.Tx
	now       time.Time
	writable  bool
	grew      bool
	editState editState // It was observed before the transaction began.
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

// Append adds an entry to the logbook's own chain. A used key gives [ErrKeyUsed].
func (tx *Tx) Append(d Draft) (Entry, error) {
	if err := tx.admit(d); err != nil {
		return Entry{}, err
	}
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
	branches, err := tx.branches(r.Chain)
	if err != nil {
		return Entry{}, err
	}
	own := &branch{first: 1}
	if len(branches) > 0 {
		own = branches[0]
	}
	r.Seq = own.head.Seq + 1
	r.Previous = own.head.Hash
	r.Hash = r.sum()
	if err := r.check(); err != nil {
		return Entry{}, err
	}
	if err := tx.extend(own, []Record{r}); err != nil {
		return Entry{}, err
	}
	r.branch = own.id
	r.Stored = r.Time.UTC()
	r.Position = own.lastPosition
	if d.Key != "" {
		_, err = tx.sql.Exec(`INSERT INTO idempotency_keys VALUES (?, ?)`, d.Key, r.Position)
	}
	return r.Entry, err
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

// ByKey returns the entry that was appended with an idempotency key, if there is one.
func (tx *Tx) ByKey(key string) (e Entry, used bool, err error) {
	if key == "" {
		return Entry{}, false, nil
	}
	statement, err := tx.prepared(selectKey)
	if err != nil {
		return Entry{}, false, err
	}
	var position int64
	err = statement.QueryRow(key).Scan(&position)
	if err == nil {
		e, err = tx.entry(`WHERE position = ?`, position)
	}
	if errors.Is(err, sql.ErrNoRows) || errors.Is(err, ErrNotFound) {
		return Entry{}, false, nil
	}
	return e, err == nil, err
}

const selectKey = `SELECT position FROM idempotency_keys WHERE key = ?`

// prepared is one of the statements that every append runs.
func (tx *Tx) prepared(query string) (*sql.Stmt, error) {
	if tx.writable {
		return tx.sql.Stmt(tx.book.statements[query]), nil
	}
	return tx.sql.Prepare(query)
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
