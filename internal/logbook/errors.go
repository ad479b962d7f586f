package logbook

import (
	"aligntool/internal/errs"
)

// Callers tell these faults apart with [errors.Is].
var (
	ErrMissing  = errs.NotFoundf("there is no logbook")
	ErrNewer    = errs.Unavailablef("the logbook was written by a newer release of aligntool")
	ErrFull     = errs.Errorf(errs.DiskFull, "the disk is full")
	ErrNotFound = errs.NotFoundf("not in this logbook")
	ErrKeyUsed  = errs.Conflictf("this was saved already")
)

// resultCode is one of SQLite's primary result codes, which are the same with every driver.
type resultCode int

// These are the values of SQLITE_PERM and the rest in sqlite3.h.
const (
	sqlitePerm     resultCode = 3
	sqliteBusy     resultCode = 5
	sqliteLocked   resultCode = 6
	sqliteNoMem    resultCode = 7
	sqliteReadOnly resultCode = 8
	sqliteIOErr    resultCode = 10
	sqliteCorrupt  resultCode = 11
	sqliteFull     resultCode = 13
	sqliteCantOpen resultCode = 14
	sqliteProtocol resultCode = 15
	sqliteNotADB   resultCode = 26
)

// explain gives a cause and a remedy to the SQLite errors that a user can do something about.
// None of them is the fault of the request, so each is [errs.Unavailable] or [errs.DiskFull].
func (b *Logbook) explain(err error) error {
	switch resultCodeOf(err) {
	case sqliteFull:
		return errs.Unavailablef(
			"%w, so this was not saved; earlier entries are intact: free some space for %s and try again",
			ErrFull, b.Dir())
	case sqliteIOErr:
		return errs.Unavailablef(
			"cannot read or write %s (%w): check that the disk is not full or failing, and try again", b.path, err)
	case sqliteBusy, sqliteLocked, sqliteProtocol:
		return errs.Unavailablef("another program keeps %s locked: close it and try again", b.path)
	case sqliteNoMem:
		return errs.Unavailablef("there is not enough memory: close other programs and try again")
	case sqliteReadOnly, sqliteCantOpen, sqlitePerm:
		return errs.Unavailablef("cannot open %s for writing: check who owns it and its folder", b.path)
	case sqliteCorrupt, sqliteNotADB:
		return b.damaged()
	}
	return err
}

// damageError marks a fault in the file's content, as against one in the disk that holds it.
type damageError struct{ error }

func (d damageError) Unwrap() error { return d.error }

func (b *Logbook) damaged() error {
	return damageError{errs.Unavailablef(
		"%s is damaged or is not a logbook: keep the file, and restore a backup into an empty folder", b.path)}
}
