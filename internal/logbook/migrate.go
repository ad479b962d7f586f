package logbook

import (
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"database/sql"
	"embed"
	"fmt"
	"io/fs"
	"time"

	"aligntool/internal/errs"
)

// A logbook's user_version counts the files here that it has had. A released file never changes.
//
//go:embed migrations/*.sql
var migrations embed.FS

const applicationID = 0x414c474e // "ALGN"

func (b *Logbook) migrate(ctx context.Context) error {
	files, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return err
	}
	version, err := b.version(b.writer.QueryRowContext(ctx, selectVersion), len(files))
	if err != nil {
		return err
	}
	if err := b.useWAL(ctx); err != nil || version == len(files) {
		return err
	}
	return b.Write(ctx, func(tx *Tx) error {
		// Another process may have migrated it meanwhile.
		version, err := b.version(tx.sql.QueryRow(selectVersion), len(files))
		if err != nil {
			return err
		}
		for _, name := range files[version:] {
			script, err := migrations.ReadFile(name)
			if err != nil {
				return err
			}
			if _, err := tx.sql.Exec(string(script)); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
		seed := make([]byte, ed25519.SeedSize)
		_, _ = rand.Read(seed)
		if _, err := tx.sql.Exec(`INSERT OR IGNORE INTO identity (id, seed) VALUES (1, ?)`, seed); err != nil {
			return err
		}
		stamp := fmt.Sprintf(`PRAGMA application_id = %d; PRAGMA user_version = %d`, applicationID, len(files))
		_, err = tx.sql.Exec(stamp)
		return err
	})
}

const selectVersion = `SELECT user_version, application_id, (SELECT count(*) FROM sqlite_schema)
	FROM pragma_user_version, pragma_application_id`

// version refuses a file that this release must not touch.
func (b *Logbook) version(row *sql.Row, known int) (int, error) {
	var version, application, tables int
	if err := row.Scan(&version, &application, &tables); err != nil {
		return 0, err
	}
	if version < 0 || application != applicationID && tables > 0 {
		return 0, b.damaged()
	}
	if version > known {
		return 0, errs.Unavailablef(
			"%w (format %d; this release reads up to %d) and was left untouched: upgrade aligntool",
			ErrNewer, version, known)
	}
	return version, nil
}

// useWAL retries because SQLite does not apply the busy timeout to this change.
func (b *Logbook) useWAL(ctx context.Context) error {
	deadline := time.Now().Add(30 * time.Second)
	for {
		_, err := b.writer.ExecContext(ctx, `PRAGMA journal_mode = WAL`)
		if resultCodeOf(err) != sqliteBusy || time.Now().After(deadline) {
			return err
		}
		time.Sleep(10 * time.Millisecond)
	}
}
