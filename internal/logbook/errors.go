package logbook

import (
	"errors"

	"aligntool/internal/errs"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// Faults that callers tell apart with [errors.Is].
var (
	ErrMissing  = errs.NotFoundf("there is no logbook")
	ErrNewer    = errs.Unavailablef("the logbook was written by a newer release of aligntool")
	ErrFull     = errs.Errorf(errs.DiskFull, "the disk is full")
	ErrNotFound = errs.NotFoundf("not in this logbook")
	ErrKeyUsed  = errs.Conflictf("this was saved already")
)

// resultCode is SQLite's primary result code in err, or 0.
func resultCode(err error) int {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code() & 0xff
	}
	return 0
}

// explain gives a cause and a remedy to the SQLite errors that a user can do something about.
func (b *Logbook) explain(err error) error {
	switch resultCode(err) {
	case codes.SQLITE_FULL:
		return errs.Unavailablef("%w, so this was not saved; earlier entries are intact: free some space for %s and try again",
			ErrFull, b.Dir())
	case codes.SQLITE_IOERR:
		return errs.Unavailablef("cannot read or write %s (%w): check that the disk is not full or failing, and try again", b.path, err)
	case codes.SQLITE_BUSY:
		return errs.Unavailablef("another program keeps %s locked: close it and try again", b.path)
	case codes.SQLITE_READONLY, codes.SQLITE_CANTOPEN, codes.SQLITE_PERM:
		return errs.Unavailablef("cannot open %s for writing: check who owns it and its folder", b.path)
	case codes.SQLITE_CORRUPT, codes.SQLITE_NOTADB:
		return b.damaged()
	}
	return err
}

func (b *Logbook) damaged() error {
	return errs.Unavailablef("%s is damaged or is not a logbook: keep the file, and restore a backup into an empty folder", b.path)
}
