package logbook

import (
	"context"
	"database/sql"
	"io"
	"path/filepath"

	"aligntool/internal/errs"
)

// ErrLocked means that another process holds the lock.
var ErrLocked = errs.Unavailablef("another process holds the lock: stop it first")

// Lock takes a named lock on the data folder, until it is closed or the process ends in any way.
// It borrows SQLite's file locking, which works on every system.
func (b *Logbook) Lock(ctx context.Context, name string) (io.Closer, error) {
	db, err := sql.Open(driverName, dsn(filepath.Join(b.Dir(), name+".lock"), "_pragma=journal_mode(OFF)"))
	if err != nil {
		return nil, err
	}
	if _, err = db.ExecContext(ctx, `PRAGMA locking_mode = EXCLUSIVE; PRAGMA user_version = 1`); err == nil {
		return db, nil
	}
	_ = db.Close()
	if resultCodeOf(err) == sqliteBusy {
		return nil, ErrLocked
	}
	return nil, b.explain(err)
}
