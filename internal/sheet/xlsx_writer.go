package sheet

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/xuri/excelize/v2"
)

const (
	jobsSheet = "Jobs"
	// listsSheet is hidden. It holds the lists that are too long for a cell's rule to spell out.
	listsSheet = "Lists"
)

// xlsxWriter streams one worksheet, with a frozen header that filters. A long one goes through a temporary
// file, which finish or Close removes.
type xlsxWriter struct {
	w       io.Writer
	book    *excelize.File
	stream  *excelize.StreamWriter
	styles  struct{ bold, text, day, moment int }
	columns int
	rows    int
	lists   int // It counts the columns of listsSheet.
}

func newXLSXWriter(w io.Writer, headings []heading) (*xlsxWriter, error) {
	x := &xlsxWriter{w: w, book: excelize.NewFile(), columns: len(headings)}
	err := cmp.Or(
		x.book.SetSheetName(x.book.GetSheetName(0), jobsSheet),
		x.book.SetDocProps(&excelize.DocProperties{Creator: "aligntool"}),
		x.addStyle(&x.styles.bold, excelize.Style{Font: &excelize.Font{Bold: true}}),
		x.addStyle(&x.styles.text, excelize.Style{NumFmt: 49}), // This is the format @.
		x.addStyle(&x.styles.day, excelize.Style{CustomNumFmt: new("yyyy-mm-dd")}),
		x.addStyle(&x.styles.moment, excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm")}),
	)
	if err != nil {
		return nil, err
	}
	if x.stream, err = x.book.NewStreamWriter(jobsSheet); err != nil {
		return nil, err
	}
	if err := x.layOut(headings); err != nil {
		return nil, err
	}
	return x, x.write(namesOf(headings))
}

func (x *xlsxWriter) addStyle(id *int, style excelize.Style) (err error) {
	*id, err = x.book.NewStyle(&style)
	return err
}

func (x *xlsxWriter) layOut(headings []heading) error {
	const filterButton = 4 // characters
	// The library puts each column before those set earlier, and Excel wants them listed from left to right.
	for at, h := range slices.Backward(headings) {
		column := at + 1
		if h.text {
			if err := x.stream.SetColStyle(column, column, x.styles.text); err != nil {
				return err
			}
		}
		if err := x.stream.SetColWidth(column, column, max(h.width, float64(len(h.name)+filterButton))); err != nil {
			return err
		}
	}
	return x.stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
}

// offer gives each cell of a column, counted from 0, a list to pick from. Anything else may still be typed.
func (x *xlsxWriter) offer(column int, choices []string) error {
	rule := excelize.NewDataValidation(true)
	rule.SetSqref(fmt.Sprintf("%s2:%[1]s%d", columnLetter(column), maxRows+1))
	if tooLong := rule.SetDropList(choices); tooLong != nil {
		cells, err := x.addList(choices)
		if err != nil {
			return err
		}
		rule.SetSqrefDropList(cells)
	}
	return x.book.AddDataValidation(jobsSheet, rule)
}

// addList puts choices on listsSheet, and returns a reference to their cells.
func (x *xlsxWriter) addList(choices []string) (string, error) {
	if _, err := x.book.NewSheet(listsSheet); err != nil {
		return "", err
	}
	letter := columnLetter(x.lists)
	x.lists++
	err := cmp.Or(x.book.SetSheetCol(listsSheet, letter+"1", &choices), x.book.SetSheetVisible(listsSheet, false))
	return fmt.Sprintf("%s!$%s$1:$%[2]s$%d", listsSheet, letter, len(choices)), err
}

func (x *xlsxWriter) write(row []value) error {
	x.rows++
	cells := make([]any, len(row))
	for column, v := range row {
		if v.number != nil || !v.time.IsZero() || v.text != "" {
			cells[column] = x.cell(v)
		}
	}
	return x.stream.SetRow(fmt.Sprint("A", x.rows), cells)
}

// cell stores text as a string, which is never a formula.
func (x *xlsxWriter) cell(v value) excelize.Cell {
	switch {
	case v.number != nil:
		return excelize.Cell{Value: *v.number}
	case !v.time.IsZero() && v.isDay:
		return excelize.Cell{Value: serialOf(v.time), StyleID: x.styles.day}
	case !v.time.IsZero():
		return excelize.Cell{Value: serialOf(v.time), StyleID: x.styles.moment}
	case x.rows == 1:
		return excelize.Cell{Value: v.text, StyleID: x.styles.bold}
	case len(v.text) > 255: // Excel shows longer text as #### in the text format.
		return excelize.Cell{Value: fitted(v.text)}
	}
	return excelize.Cell{Value: v.text, StyleID: x.styles.text}
}

// fitted cuts text that is too long for a cell, and shows that it did.
func fitted(text string) string {
	const mostChars = 16_000 // Excel refuses over 32,767 UTF-16 units, and a character may take two.
	if chars := []rune(text); len(chars) > mostChars {
		return string(chars[:mostChars]) + "…"
	}
	return text
}

// serialOf counts days as spreadsheets do, by the time on the wall.
func serialOf(t time.Time) float64 {
	const daysBefore1970, secondsADay = 25569, 86400
	_, zone := t.Zone()
	return daysBefore1970 + float64(t.Unix()+int64(zone))/secondsADay
}

func (x *xlsxWriter) finish() error {
	defer x.Close()
	if err := x.book.AutoFilter(jobsSheet, fmt.Sprintf("A1:%s%d", columnLetter(x.columns-1), x.rows), nil); err != nil {
		return err
	}
	if err := x.stream.Flush(); err != nil {
		return err
	}
	return x.book.Write(x.w)
}

// Close removes the temporary file. It may follow finish.
func (x *xlsxWriter) Close() error { return x.book.Close() }
