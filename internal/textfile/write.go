package textfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"aligntool/internal/errs"
)

// Replace gives path what write produces, or leaves it as it was if anything fails.
func Replace(path string, perm os.FileMode, write func(io.Writer) error) error {
	folder := filepath.Dir(path)
	temp, err := os.CreateTemp(folder, ".saving-*")
	if err != nil {
		return errs.Unavailablef("cannot write %s: check that its folder exists and may be written to (%w)",
			path, DiskFault(errors.Unwrap(err)))
	}
	defer os.Remove(temp.Name())
	if err := errors.Join(write(temp), temp.Chmod(perm), temp.Sync(), temp.Close()); err != nil {
		return DiskFault(err)
	}
	if err := os.Rename(temp.Name(), path); err != nil {
		return errs.Unavailablef(
			"cannot replace %s: close it if it is open in another program, or give another name (%w)",
			path, DiskFault(errors.Unwrap(err)))
	}
	SyncFolder(folder)
	return nil
}

// SyncFolder makes a rename in folder durable where the system allows it; Windows does not.
func SyncFolder(folder string) {
	if dir, err := os.Open(folder); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
}
