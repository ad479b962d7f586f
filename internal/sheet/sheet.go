// Package sheet turns typed-up field sheets into jobs, and jobs into CSV, xlsx and JSON.
package sheet

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/textfile"
	"aligntool/internal/units"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = 16 << 20

const (
	maxUnpacked = 64 << 20
	maxRows     = 20_000 // below the header
	maxColumns  = 200
	// headerWithin is how many filled rows are searched for the header.
	headerWithin = 50
)

// Option names a field of [Options], as a flag and as a form's field.
type Option string

// The options.
const (
	OptionBy        Option = "by"
	OptionUnit      Option = "unit"
	OptionDates     Option = "dates"
	OptionDecimal   Option = "decimal"
	OptionEncoding  Option = "encoding"
	OptionWorksheet Option = "worksheet"
	OptionAngleUnit Option = "angle-unit"
	OptionPart      Option = "part"
	OptionRPM       Option = "rpm"
	OptionSameDay   Option = "same-day"
	// OptionMapping names a saved [Mapping].
	OptionMapping Option = "mapping"
)

// Options settle what a file leaves open. All may be zero.
type Options struct {
	By        string     // for rows that name no one
	Unit      units.Unit // for values that have none in their cell, column or row
	Dates     DateOrder
	Decimal   units.Comma
	Encoding  textfile.Encoding
	Worksheet string
	AngleUnit string // for angles that have none in their cell or column
	// Part and RPM are for rows that have none, as in a list of orders.
	Part string
	RPM  units.Speed
	// InOrder says that the rows of one machine and day are in the order of the work, so a pass may follow a fail.
	InOrder bool
	// Columns are those of a [Mapping], as [Mapping.With] checks and normalizes them.
	Columns map[string]string
}

// Sheet is a field sheet whose rows are all sound.
type Sheet struct {
	// Warnings say what was left out or assumed.
	Warnings []lang.Text
	// Columns say what each column was taken for.
	Columns []Column
	// Progress, if set, is told after each row of an import or a preview how far it has come.
	Progress func(done, rows int)

	name    string
	site    *job.Site
	entries []entry
}

// Read reads CSV or xlsx, whichever the content is. What is wrong with the content comes as [*Faults].
func Read(name string, r io.Reader, site *job.Site, options Options) (*Sheet, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errs.Unavailablef("%s broke off before its end: send it again", shortName(name))
	} else if err != nil {
		return nil, errs.Invalidf("cannot read %s: %w", name, err)
	}
	s := &Sheet{name: shortName(name), site: site}
	faults := &Faults{File: s.name}
	t, err := s.readTable(data, options)
	if err == nil && len(t.rows) == 0 {
		err = errs.Invalidf("the sheet is empty: start from the template")
	}
	if err != nil {
		faults.add(asFault(err))
		return nil, faults
	}
	t.file = s.name
	t.addUnheaded()
	if t.header.complete {
		s.readRows(t, faults)
	} else {
		faults.add(asFault(t.noHeader()))
	}
	s.Columns = t.describeColumns()
	faults.Columns = s.Columns
	if err := faults.err(); err != nil {
		return nil, err
	}
	return s, nil
}

// shortName is what a job keeps of a file's name. Browsers on Windows may send the whole path.
func shortName(name string) string {
	name = filepath.Base(name[strings.LastIndexByte(name, '\\')+1:])
	chars := []rune(lang.Printable(name))
	return string(chars[max(0, len(chars)-job.MaxName):])
}

func (s *Sheet) readTable(data []byte, options Options) (*table, error) {
	switch {
	case len(data) > MaxBytes:
		return nil, errs.Invalidf("the file is larger than %d MiB: split it", MaxBytes>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return s.readWorkbook(data, options)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errs.Invalidf("this is an old .xls workbook or one with a password: save it as .xlsx without a password, or as CSV")
	case bytes.HasPrefix(data, []byte(`[{"`)):
		return nil, errs.Invalidf("this is JSON, such as an export: only field sheets in CSV or xlsx are imported")
	}
	return s.readCSV(data, options)
}

func (s *Sheet) warn(format lang.ID, args ...any) {
	switch {
	case len(s.Warnings) < maxListed:
		s.Warnings = append(s.Warnings, lang.F(format, args...))
	case len(s.Warnings) == maxListed:
		s.Warnings = append(s.Warnings, lang.T("There are more warnings than these."))
	}
}
