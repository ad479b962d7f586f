package sheet

import (
	"cmp"
	"slices"

	"aligntool/internal/errs"
)

// table is the filled rows of a CSV file or a worksheet.
type table struct {
	rows      []row
	separator byte // zero in a workbook
	// unended says that a CSV file's last row has no line end.
	unended bool
	// from1904 says that a workbook counts its days from 1904.
	from1904 bool
	header   header
	// file and worksheet are the names under which the table came.
	file, worksheet string
	// given is what the user has said about the file.
	given Options
}

type row struct {
	number int
	cells  []cell // up to the last filled one
	fields int    // in CSV, with the empty ones at its end
	// quotedSeparators is the most separators in a CSV field of several lines.
	quotedSeparators int
	hidden           bool
}

// cell is a value as text. A workbook says what kind it is; in CSV all are text.
type cell struct {
	text string
	kind cellKind
	// shown is what a number format makes of the value, or empty.
	shown string
	// oddFormat is text in the number format that is not understood, and may be a unit.
	oddFormat string
	// ditto is the mark that was written, if text comes from the row above.
	ditto string
	// width is how many columns a merged cell covers, or zero.
	width int
	// struck says that the cell is struck through.
	struck bool
}

// display is the cell as a spreadsheet shows it.
func (c cell) display() string { return cmp.Or(c.shown, c.text) }

type cellKind uint8

const (
	textCell   cellKind = iota
	numberCell          // with a decimal point, and the unit that its format shows
	dateCell            // as 2026-03-31
	percentCell
	uncalculatedCell
)

func (r row) at(column int) cell {
	if column < 0 || column >= len(r.cells) {
		return cell{}
	}
	return r.cells[column]
}

func (r row) firstText() string {
	for _, c := range r.cells {
		if c.text != "" {
			return c.text
		}
	}
	return ""
}

func (r *row) set(column int, c cell) error {
	switch {
	case c.text == "":
		return nil
	case column >= maxColumns:
		return Fault{Row: r.number, Cause: errs.Invalidf("a sheet has %d columns at most: delete those that are not needed", maxColumns)}
	case column >= len(r.cells):
		r.cells = slices.Grow(r.cells, column+1-len(r.cells))[:column+1]
	}
	r.cells[column] = c
	return nil
}

func (t *table) add(r row) error {
	if len(r.cells) == 0 {
		return nil
	}
	if t.rows = append(t.rows, r); len(t.rows) > maxRows+headerWithin {
		return tooManyRows()
	}
	return nil
}

func tooManyRows() error {
	return Fault{Cause: errs.Invalidf("a sheet has %d rows at most: split it", maxRows)}
}

// columnLetter names a column, counted from 0, as spreadsheets do.
func columnLetter(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return columnLetter(column/26-1) + columnLetter(column%26)
}
