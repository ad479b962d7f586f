// Package document is a printed form made of tables, and its two renderings:
// PDF and HTML. It knows nothing of jobs. Sizes are in points.
package document

import (
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"aligntool/internal/lang"
	"aligntool/internal/report/drawing"
)

// Document is all that is printed. Neither renderer adds a word but the page numbers.
type Document struct {
	Title   string // The title is for the window's title bar, and is not printed.
	Lang    lang.Code
	Paper   Paper
	Created time.Time

	// Header, Footer and Watermark are on every page.
	Header, Footer Table
	Watermark      string
	// Front is the first page: it is shrunk a little to keep it whole. Body starts on the next,
	// and is shrunk a little if that saves a page.
	Front, Body []Table

	// Fonts are tried in order for each character of the PDF that the built-in fonts lack.
	Fonts []*Font
}

// Paper is a page's size.
type Paper struct{ Width, Height float64 }

// Table is a grid of cells, or with Plain just text and pictures side by side.
type Table struct {
	Heading, Subheading string
	Columns             []Column // A table without any has a single column.
	Rows                []Row
	Plain               bool
	// KeepWithNext keeps the table on the page where the next one starts.
	KeepWithNext bool
	// Yields lets a table of the first page go on the next if room is short.
	// Those with 1 go first, then those with 2.
	Yields int
}

// Column has a share of the width. Titles, if there are any, repeat on each page.
type Column struct {
	Title string
	Share float64
	Align drawing.Align
}

// Row is cells from the left.
type Row []Cell

// Cell is a figure or a photo, with texts below it. Any of them may be absent.
type Cell struct {
	Figure *drawing.Picture
	Photo  *Photo
	// Height bounds the figure or photo. Without one it is blank space, to write in.
	Height float64
	Texts  []Text
	Span   int // The cell spans this many columns, and at least one.
	Fill   Fill
}

// Fill is a cell's background.
type Fill string

// The fills. Alarm is white on dark, so that it stands out without colour too.
const (
	Shade Fill = "shade"
	Good  Fill = "good"
	Alarm Fill = "alarm"
)

// Text is a paragraph. Line breaks in Words are kept.
type Text struct {
	Words       string
	Size        Size
	Bold, Muted bool
	Mark        drawing.Verdict // The verdict's sign stands before the words.
}

// Size is a size of type. The zero Size is that of ordinary text.
type Size string

// The other sizes.
const (
	Small Size = "small"
	Large Size = "large"
	Title Size = "title"
)

func (t Table) columns() []Column {
	if len(t.Columns) == 0 {
		return []Column{{Share: 1}}
	}
	return t.Columns
}

// titles returns the row of column titles, or nil if no column has one.
func (t Table) titles() (row Row) {
	titled := false
	for _, column := range t.Columns {
		titled = titled || column.Title != ""
		row = append(row, Cell{Texts: []Text{{Words: column.Title, Size: Small, Bold: true}}, Fill: Shade})
	}
	if !titled {
		return nil
	}
	return row
}

// placed is a cell with its place in the row, as fractions of the table's width.
type placed struct {
	Cell
	Left, Width float64
	Align       drawing.Align
}

func (t Table) place(row Row) (cells []placed) {
	columns := t.columns()
	total := share(columns)
	left := 0.0
	for _, cell := range row {
		cell.Span = max(cell.Span, 1)
		width := share(columns[:cell.Span])
		at := placed{Cell: cell, Left: left / total, Width: width / total}
		if cell.Span == 1 {
			at.Align = columns[0].Align
		}
		cells = append(cells, at)
		left += width
		columns = columns[cell.Span:]
	}
	return cells
}

func share(columns []Column) (sum float64) {
	for _, column := range columns {
		sum += column.Share
	}
	return sum
}

// paragraphs splits words at their line breaks, and makes control characters visible.
func paragraphs(words string) []string {
	lines := strings.Split(strings.ReplaceAll(words, "\t", " "), "\n")
	for i, line := range lines {
		lines[i] = lang.Printable(composed(line))
	}
	return lines
}

// composed joins accents and voicing marks to their letters. Whole-text NFC
// would also replace the older forms of kanji that surnames keep.
func composed(text string) string {
	var out strings.Builder
	for text != "" {
		end := norm.NFC.NextBoundaryInString(text, true)
		cluster := text[:end]
		if len([]rune(cluster)) > 1 {
			cluster = norm.NFC.String(cluster)
		}
		out.WriteString(cluster)
		text = text[end:]
	}
	return out.String()
}
