package certificate

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/report"
	"aligntool/internal/report/document"
	"aligntool/internal/report/drawing"
	"aligntool/internal/tolerance"
)

const none = "–"

func orNone(words string) string { return cmp.Or(words, none) }

func (c *composer) say(format lang.ID, args ...any) string { return lang.F(format, args...).In(c.Lang) }

func (c *composer) in(text lang.Text) string { return text.In(c.Lang) }

func (c *composer) list(items []string) string { return strings.Join(items, c.say("between items|, ")) }

func (c *composer) column(share float64, align drawing.Align, title lang.ID) document.Column {
	return document.Column{Title: c.say(title), Share: share, Align: align}
}

func (c *composer) figure(figure drawing.Figure, height float64) document.Cell {
	return document.Cell{Figure: new(figure.Draw(c.Locale)), Height: height}
}

// verdict is a check's verdict with its sign.
func (c *composer) verdict(check tolerance.Check) document.Text {
	text := document.Text{Words: c.in(check.Verdict.Label()), Bold: true, Mark: report.Verdict(check)}
	if text.Mark == drawing.Marginal {
		text.Words = c.say("PASS, marginal")
	}
	return text
}

// shares are untitled columns.
func shares(align drawing.Align, widths ...float64) (columns []document.Column) {
	for _, width := range widths {
		columns = append(columns, document.Column{Share: width, Align: align})
	}
	return columns
}

func plain(words string) document.Text { return document.Text{Words: words} }

func bold(words string) document.Text { return document.Text{Words: words, Bold: true} }

func small(words string) document.Text {
	return document.Text{Words: words, Size: document.Small, Muted: true}
}

// fine is small type for words that are no aside.
func fine(words string) document.Text { return document.Text{Words: words, Size: document.Small} }

// cell leaves out the texts that have no words.
func cell(texts ...document.Text) (c document.Cell) {
	for _, text := range texts {
		if text.Words != "" {
			c.Texts = append(c.Texts, text)
		}
	}
	return c
}

func spanning(span int, texts ...document.Text) document.Cell {
	c := cell(texts...)
	c.Span = span
	return c
}

func label(words string) document.Cell {
	return document.Cell{Texts: []document.Text{plain(words)}, Fill: document.Shade}
}

func prose(texts ...document.Text) document.Table {
	return document.Table{Plain: true, Rows: []document.Row{{cell(texts...)}}}
}

// abreast sets pictures side by side, so many to a row.
func abreast(cells document.Row, across int, align drawing.Align) document.Table {
	return document.Table{Plain: true, Columns: shares(align, slices.Repeat([]float64{1}, across)...), Rows: slices.Collect(slices.Chunk(cells, across))}
}

// section heads the first of the tables that have rows, and leaves out the others.
func section(heading string, tables ...document.Table) (kept []document.Table) {
	for _, table := range tables {
		if len(table.Rows) > 0 && (!table.Plain || !isBlank(table.Rows[0][0])) {
			kept = append(kept, table)
		}
	}
	if len(kept) > 0 {
		kept[0].Heading = heading
	}
	return kept
}

func isBlank(c document.Cell) bool { return len(c.Texts) == 0 && c.Figure == nil && c.Photo == nil }

// moment keeps the zone of whoever made the entry, so that station and hub print the same.
func moment(t time.Time) string { return t.Format("2006-01-02 15:04 -07:00") }

// byWhom gives only the time of an entry that was made on the day of the work, in the zone where that began.
func (c *composer) byWhom(stamp job.Stamp) string {
	if stamp.Time.Format(time.DateOnly) == c.job.Day() && zone(stamp.Time) == zone(c.job.Opened.Time) {
		return stamp.By + ", " + stamp.Time.Format("15:04")
	}
	return stamp.By + ", " + moment(stamp.Time)
}

func zone(t time.Time) string { return t.Format("-07:00") }

// grouped prints a hash in eights, which verify reads as they are.
func grouped(hash logbook.Hash) string {
	var groups []string
	for rest := hash.String(); len(rest) >= 8; rest = rest[8:] {
		groups = append(groups, rest[:8])
	}
	return strings.Join(groups, " ")
}
