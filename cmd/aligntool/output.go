package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/text/width"

	"aligntool/internal/lang"
)

// emit prints a command's result: as JSON with --json, otherwise through text.
func emit[T any](c *cli.Context, result T, text func(out *printer)) error {
	if c.Bool("json") {
		encoder := json.NewEncoder(c.App.Writer)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(result)
	}
	out := results(c)
	text(out)
	return out.err
}

// results prints to standard output.
func results(c *cli.Context) *printer { return &printer{w: c.App.Writer, language: languageOf(c)} }

// progress is where prompts, warnings and progress go: standard error.
func progress(c *cli.Context) *printer { return &printer{w: c.App.ErrWriter, language: languageOf(c)} }

// printer writes lines for a terminal, in one language. Whatever they hold stays text.
type printer struct {
	w        io.Writer
	language lang.Code
	err      error
}

// line prints a message of the catalogues. Arguments that are a lang.Text or an error are translated too.
func (p *printer) line(format lang.ID, args ...any) { p.write(p.words(format, args...)) }

// plain is line for a format that has no words to translate, such as "%s: %s" or a command to type.
func (p *printer) plain(layout string, args ...any) { p.write(p.in(arranged(layout, args...))) }

func (p *printer) blank() { p.write("") }

func (p *printer) write(line string) {
	if p.err == nil {
		_, p.err = fmt.Fprintln(p.w, lang.Printable(line))
	}
}

// words returns what line would print, for a table's cell.
func (p *printer) words(format lang.ID, args ...any) string { return p.in(lang.F(format, args...)) }

// in returns a text in the printer's language.
func (p *printer) in(text lang.Text) string { return text.In(p.language) }

// cells returns texts in the printer's language.
func (p *printer) cells(texts ...lang.Text) []string {
	cells := make([]string, len(texts))
	for i, text := range texts {
		cells[i] = p.in(text)
	}
	return cells
}

// rows translates a table that was made before the language was known.
func (p *printer) rows(table [][]lang.Text) (rows [][]string) {
	for _, row := range table {
		rows = append(rows, p.cells(row...))
	}
	return rows
}

// table prints translated rows in aligned columns; text/tabwriter would misplace Japanese.
func (p *printer) table(rows [][]string) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], cellWidth(cell))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			line.WriteString(cell + strings.Repeat(" ", widths[i]-cellWidth(cell)+2))
		}
		p.write(strings.TrimRight(line.String(), " "))
	}
}

func cellWidth(cell string) int {
	columns := 0
	for _, r := range lang.Printable(cell) {
		columns++
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			columns++
		}
	}
	return columns
}

func indented(rows [][]string) [][]string {
	shifted := make([][]string, len(rows))
	for i, row := range rows {
		shifted[i] = append([]string{"  " + row[0]}, row[1:]...)
	}
	return shifted
}

// section prints lines under a title, or nothing if there are none.
func (p *printer) section(title lang.ID, lines []lang.Text) {
	if len(lines) == 0 {
		return
	}
	p.blank()
	p.line(title)
	for _, line := range lines {
		p.plain("  %s", line)
	}
}

// footnotes numbers the sources and notes that several rows share.
type footnotes []string

func (f *footnotes) marks(texts ...string) (marks string) {
	for _, text := range texts {
		if text == "" {
			continue
		}
		if !slices.Contains(*f, text) {
			*f = append(*f, text)
		}
		marks += fmt.Sprintf("[%d]", slices.Index(*f, text)+1)
	}
	return marks
}
