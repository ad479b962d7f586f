package logbook

import (
	"context"
	"database/sql"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"aligntool/internal/errs"
	"aligntool/internal/textfile"
)

// Backup writes a consistent copy of the logbook, keys and enrolments included, while others go on writing.
// The copy appears whole or not at all, and never replaces a file.
// It also holds files, each named by its path within the data folder, with forward slashes.
func (b *Logbook) Backup(ctx context.Context, path string, files ...File) error {
	if _, err := os.Lstat(path); err == nil {
		return errs.Conflictf("%s exists already: choose a new file name", path)
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	temp, err := os.CreateTemp(filepath.Dir(path), ".backup-*")
	if err != nil {
		return errs.Unavailablef("cannot write %s: check that its folder exists and may be written to (%w)",
			path, textfile.DiskFault(errors.Unwrap(err)))
	}
	defer os.Remove(temp.Name())
	err = b.copyInto(ctx, temp.Name())
	if err == nil && len(files) > 0 {
		err = packFiles(ctx, temp.Name(), files)
	}
	err = errors.Join(err, temp.Sync(), temp.Close())
	if resultCodeOf(err) == sqliteFull {
		return errs.Errorf(errs.DiskFull, "%w: there is no room for %s", ErrFull, path)
	}
	if err != nil {
		return errs.Unavailablef("cannot write %s: %w", path, textfile.DiskFault(err))
	}
	defer textfile.SyncFolder(filepath.Dir(path))
	return textfile.DiskFault(os.Rename(temp.Name(), path))
}

// copyInto uses a connection of its own: the writer must stay free, and the readers may not even write a copy.
func (b *Logbook) copyInto(ctx context.Context, path string) error {
	source, err := sql.Open(driverName, dsn(b.path, writerSettings))
	if err != nil {
		return err
	}
	_, err = source.ExecContext(ctx, `VACUUM INTO ?`, path)
	return errors.Join(err, source.Close())
}

// Restored says what a backup held.
type Restored struct {
	Verification
	// Files were written beside the logbook. Those in Kept were there already, and were left as they are.
	Files []string `json:"files,omitempty"`
	Kept  []string `json:"kept,omitempty"`
}

// Restore makes a backup the logbook of a data folder that has none, if the backup verifies.
// Each of changes is made to it before anything else can open it.
func Restore(ctx context.Context, backup, dir string, changes ...func(*Tx) error) (Restored, error) {
	path := filepath.Join(dir, FileName)
	for _, name := range []string{path, path + "-wal"} { // SQLite would apply a stale -wal to the restored file
		if _, err := os.Lstat(name); !errors.Is(err, fs.ErrNotExist) {
			return Restored{}, errs.Conflictf("%s is in the way: restore into an empty data folder", name)
		}
	}
	source, err := os.Open(backup)
	if err != nil {
		return Restored{}, err
	}
	defer source.Close()
	if info, err := source.Stat(); err == nil && info.IsDir() {
		return Restored{}, errs.Invalidf("%s is a folder: give the backup file", backup)
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return Restored{}, textfile.DiskFault(err)
	}
	trial := path + ".restoring"
	defer os.Remove(trial)
	var size int64
	err = textfile.Replace(trial, 0o600, func(w io.Writer) (err error) {
		size, err = io.Copy(w, source)
		return err
	})
	if err != nil {
		return Restored{}, err
	}
	verification, files, err := openBackup(ctx, trial, changes)
	v := Restored{Verification: verification}
	_, damaged := errors.AsType[damageError](err)
	switch {
	case ctx.Err() != nil:
		return v, errors.Join(err, ctx.Err())
	case errors.Is(err, ErrNewer):
		return v, errs.WithCode(errs.Conflict, err)
	case errs.MayPass(err) && !damaged:
		return v, err // The disk failed, which says nothing against the backup.
	case err != nil || !v.OK() || size == 0:
		return v, errs.Invalidf("%s is damaged or is not a backup of a logbook: try another", backup)
	}
	// The logbook comes last, so that a restore that fails can be run again.
	if err := v.unpack(dir, files); err != nil {
		return v, err
	}
	defer textfile.SyncFolder(dir)
	return v, textfile.DiskFault(os.Rename(trial, path))
}

// openBackup verifies the copy of a backup at path, changes it, and takes its files out.
func openBackup(ctx context.Context, path string, changes []func(*Tx) error) (v Verification, files []File, err error) {
	b, err := open(ctx, path)
	if err != nil {
		return v, nil, err
	}
	v, err = Get(ctx, b, (*Tx).Verify)
	if err == nil && v.OK() {
		err = b.Write(ctx, func(tx *Tx) (err error) {
			for _, change := range changes {
				if err := change(tx); err != nil {
					return err
				}
			}
			files, err = tx.takeFiles()
			return err
		})
	}
	return v, files, errors.Join(err, b.Close())
}
