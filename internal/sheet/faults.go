package sheet

import (
	"errors"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// maxListed bounds the faults, and the warnings, that are kept of one file.
const maxListed = 50

// Fault is one thing that keeps a file from being imported.
type Fault struct {
	Row    int    // as a spreadsheet numbers it; zero for the whole file
	Column string // its letter and heading; empty for the whole row
	Cause  error
	// Option would settle it, if it is not empty.
	Option Option
}

// Text says where the fault is, its cause and its remedy.
func (f Fault) Text() lang.Text {
	switch {
	case f.Column != "":
		return lang.F("row %d, column %s: %s", f.Row, f.Column, f.Cause)
	case f.Row > 0:
		return lang.F("row %d: %s", f.Row, f.Cause)
	}
	return lang.Message(f.Cause)
}

func (f Fault) Error() string { return f.Text().EN }

func asFault(err error) Fault {
	if fault, ok := errors.AsType[Fault](err); ok {
		return fault
	}
	return Fault{Cause: err}
}

// Faults are all that is wrong with a file, of which nothing was imported.
type Faults struct {
	File string
	List []Fault
	More int // how many are not listed
	// Columns say what each column was taken for. There are none if the file has no table.
	Columns []Column
}

func (f *Faults) add(fault Fault) {
	if len(f.List) == maxListed {
		f.More++
		return
	}
	f.List = append(f.List, fault)
}

func (f *Faults) err() error {
	if len(f.List) == 0 {
		return nil
	}
	return f
}

func (f *Faults) Error() string { return f.Unwrap().Error() }

// Unwrap lets [lang.Message] find the translation.
func (f *Faults) Unwrap() error {
	lines := []lang.Text{lang.F("%s: nothing was imported", f.File)}
	for _, fault := range f.List {
		lines = append(lines, fault.Text())
	}
	if f.More > 0 {
		lines = append(lines, lang.F("and %d more", f.More))
	}
	return errs.New(errs.Invalid, lang.JoinWith(lang.Verbatim("\n"), lines...))
}
