package logbook

import (
	"context"
	"database/sql"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"aligntool/internal/textfile"
)

// A backup keeps the data folder's other files in a table that only backups have,
// so that it is still a logbook which any release can restore.
const filesSchema = `DROP TABLE IF EXISTS backup_files;
	CREATE TABLE backup_files (name TEXT PRIMARY KEY, data BLOB NOT NULL) STRICT`

// packFiles adds files to the copy of a logbook at path.
func packFiles(ctx context.Context, path string, files []File) (err error) {
	db, err := sql.Open(driverName, dsn(path, "mode=rw&_pragma=journal_mode(OFF)"))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	if _, err := db.ExecContext(ctx, filesSchema); err != nil {
		return err
	}
	for _, file := range files {
		_, err := db.ExecContext(ctx, `INSERT INTO backup_files VALUES (?, coalesce(?, x''))`, file.Name, file.Data)
		if err != nil {
			return err
		}
	}
	return nil
}

// takeFiles removes a backup's files from it, and returns them. A backup of the first release has none.
func (tx *Tx) takeFiles() ([]File, error) {
	var present bool
	err := tx.sql.QueryRow(`SELECT count(*) FROM sqlite_schema WHERE name = 'backup_files'`).Scan(&present)
	if err != nil || !present {
		return nil, err
	}
	files, err := Rows(tx, func(rows *sql.Rows, f *File) error { return rows.Scan(&f.Name, &f.Data) },
		`SELECT name, data FROM backup_files ORDER BY name`)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		name := filepath.FromSlash(file.Name)
		if !filepath.IsLocal(name) || strings.HasPrefix(strings.ToLower(filepath.Clean(name)), FileName) {
			return nil, tx.book.damaged()
		}
	}
	_, err = tx.sql.Exec(`DROP TABLE backup_files`)
	return files, err
}

// unpack writes files into dir. It replaces none, since one that is there already may be newer.
func (r *Restored) unpack(dir string, files []File) error {
	for _, file := range files {
		path := filepath.Join(dir, filepath.FromSlash(file.Name))
		if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			r.Kept = append(r.Kept, file.Name)
			continue
		}
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			return textfile.DiskFault(err)
		}
		err := textfile.Replace(path, 0o600, func(w io.Writer) error {
			_, err := w.Write(file.Data)
			return err
		})
		if err != nil {
			return err
		}
		r.Files = append(r.Files, file.Name)
	}
	return nil
}
