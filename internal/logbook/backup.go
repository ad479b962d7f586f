package logbook

import (
	"context"
	"database/sql"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	codes "modernc.org/sqlite/lib"

	"aligntool/internal/errs"
	"aligntool/internal/textfile"
)

// Backup writes a consistent copy of the logbook, keys and enrolments included, while others go on writing.
// The copy appears whole or not at all, and never replaces a file.
func (b *Logbook) Backup(ctx context.Context, path string) error {
	if _, err := os.Lstat(path); err == nil {
		return errs.Invalidf("%s exists already: choose a new file name", path)
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	temp, err := os.CreateTemp(filepath.Dir(path), ".backup-*")
	if err != nil {
		return errs.Invalidf("cannot write %s: check that its folder exists and may be written to (%w)",
			path, errors.Unwrap(err))
	}
	defer os.Remove(temp.Name())
	// A connection of its own: the writer must stay free, and the readers may not even write a copy.
	source, err := sql.Open("sqlite", dsn(b.path, writerSettings))
	if err != nil {
		return errors.Join(err, temp.Close())
	}
	_, err = source.ExecContext(ctx, `VACUUM INTO ?`, temp.Name())
	if err := errors.Join(err, source.Close(), temp.Sync(), temp.Close()); resultCode(err) == codes.SQLITE_FULL {
		return errs.Invalidf("%w: there is no room for %s", ErrFull, path)
	} else if err != nil {
		return errs.Invalidf("cannot write %s: %w", path, err)
	}
	defer textfile.SyncFolder(filepath.Dir(path))
	return os.Rename(temp.Name(), path)
}

// Restore makes a backup the logbook of a data folder that has none, if the backup verifies.
func Restore(ctx context.Context, backup, dir string) (Verification, error) {
	path := filepath.Join(dir, FileName)
	for _, name := range []string{path, path + "-wal"} { // SQLite would apply a stale -wal to the restored file
		if _, err := os.Lstat(name); !errors.Is(err, fs.ErrNotExist) {
			return Verification{}, errs.Invalidf("%s is in the way: restore into an empty data folder", name)
		}
	}
	source, err := os.Open(backup)
	if err != nil {
		return Verification{}, err
	}
	defer source.Close()
	if info, err := source.Stat(); err == nil && info.IsDir() {
		return Verification{}, errs.Invalidf("%s is a folder: give the backup file", backup)
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return Verification{}, err
	}
	trial := path + ".restoring"
	defer os.Remove(trial)
	var size int64
	if err := textfile.Replace(trial, 0o600, func(w io.Writer) error { size, err = io.Copy(w, source); return err }); err != nil {
		return Verification{}, err
	}
	v, err := verifyFile(ctx, trial)
	if errors.Is(err, ErrNewer) || errors.Is(err, ErrFull) || ctx.Err() != nil {
		return v, errors.Join(err, ctx.Err())
	}
	if err != nil || !v.OK() || size == 0 {
		return v, errs.Invalidf("%s is damaged or is not a backup of a logbook: try another", backup)
	}
	defer textfile.SyncFolder(dir)
	return v, os.Rename(trial, path)
}

func verifyFile(ctx context.Context, path string) (Verification, error) {
	b, err := open(ctx, path)
	if err != nil {
		return Verification{}, err
	}
	v, err := Get(ctx, b, (*Tx).Verify)
	return v, errors.Join(err, b.Close())
}
