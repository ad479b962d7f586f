//go:build unix

package textfile

import (
	"io"
	"io/fs"
	"path/filepath"
	"syscall"
	"testing"

	"aligntool/internal/errs"
)

func TestAFailedWriteSaysWhoseFaultItIs(t *testing.T) {
	for cause, want := range map[error]errs.Code{
		&fs.PathError{Op: "write", Path: "a", Err: syscall.ENOSPC}: errs.DiskFull,
		&fs.PathError{Op: "write", Path: "a", Err: syscall.EIO}:    errs.Unavailable,
		ErrEncoding: errs.Invalid,
	} {
		err := Replace(filepath.Join(t.TempDir(), "a"), 0o600, func(io.Writer) error { return cause })
		if got := errs.CodeOf(err); got != want {
			t.Errorf("%v is %s, want %s", cause, got, want)
		}
	}
}
