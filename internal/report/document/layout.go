package document

import (
	"slices"

	"aligntool/internal/report/drawing"
)

// slab is a line of text or a picture: something that no page break cuts.
type slab struct {
	height float64
	paint  func(left, top float64)
}

type laidCell struct {
	left, width float64
	fill        Fill
	slabs       []slab
}

func (c laidCell) height() (height float64) {
	for _, s := range c.slabs {
		height += s.height
	}
	return height
}

// slabsThatFit counts the leading slabs that fit in room. The first always counts.
func (c laidCell) slabsThatFit(room float64) int {
	used := 0.0
	for i, s := range c.slabs {
		used += s.height
		if i > 0 && used > room {
			return i
		}
	}
	return len(c.slabs)
}

type laidRow struct {
	cells   []laidCell
	padding float64 // The padding is both above and below.
	ruled   bool
}

func (r laidRow) height() (height float64) {
	for _, cell := range r.cells {
		height = max(height, cell.height()+2*r.padding)
	}
	return height
}

// split gives head as much as fits in room, and of each cell at least one slab.
func (r laidRow) split(room float64) (head, tail laidRow) {
	head, tail = r, r
	head.cells, tail.cells = slices.Clone(r.cells), slices.Clone(r.cells)
	for i, cell := range r.cells {
		fits := cell.slabsThatFit(room - 2*r.padding)
		head.cells[i].slabs, tail.cells[i].slabs = cell.slabs[:fits], cell.slabs[fits:]
	}
	return head, tail
}

func (r laidRow) isEmpty() bool {
	return !slices.ContainsFunc(r.cells, func(c laidCell) bool { return len(c.slabs) > 0 })
}

type laidTable struct {
	headings []laidRow
	titles   laidRow
	rows     []laidRow
}

func heightOf(rows ...laidRow) (height float64) {
	for _, row := range rows {
		height += row.height()
	}
	return height
}

func (t laidTable) all() []laidRow { return slices.Concat(t.headings, []laidRow{t.titles}, t.rows) }

// typesetter turns tables into rows of slabs, at some fraction of their full size.
type typesetter struct {
	*painter
	left, width, scale float64
}

func (s typesetter) table(t Table) (laid laidTable) {
	heading := func(text Text, above float64) {
		if text.Words != "" {
			slabs := append([]slab{blank(above * s.scale)}, s.paragraph(text, s.width, drawing.Start, ink)...)
			laid.headings = append(laid.headings, laidRow{cells: []laidCell{{s.left, s.width, "", slabs}}, padding: 1})
		}
	}
	heading(Text{Words: t.Heading, Size: Large, Bold: true}, 5)
	heading(Text{Words: t.Subheading, Bold: true}, 2)
	laid.titles = s.row(t, t.titles())
	for _, row := range t.Rows {
		laid.rows = append(laid.rows, s.row(t, row))
	}
	return laid
}

func blank(height float64) slab { return slab{height, func(float64, float64) {}} }

func (s typesetter) row(t Table, row Row) laidRow {
	laid := laidRow{padding: 2.2 * s.scale, ruled: !t.Plain}
	for i, cell := range t.place(row) {
		before, after := 5.0, 5.0
		// Plain text lines up with the page's margins.
		flush := t.Plain && cell.Fill == ""
		if flush && i == 0 {
			before = 0
		}
		if flush && i == len(row)-1 {
			after = 0
		}
		slabs := s.content(cell, s.width*cell.Width-before-after)
		for i, inner := range slabs {
			slabs[i].paint = func(left, top float64) { inner.paint(left+before, top) }
		}
		laid.cells = append(laid.cells, laidCell{s.left + s.width*cell.Left, s.width * cell.Width, cell.Fill, slabs})
	}
	return laid
}

func (s typesetter) content(cell placed, room float64) (slabs []slab) {
	maxHeight := cell.Height * s.scale * s.scale // Pictures shrink faster than words.
	fit := func(width, height float64, paint func(left, top, scale float64)) slab {
		scale := min(room/width, maxHeight/height)
		indent := (room - scale*width) * alignShare(cell.Align)
		return slab{scale*height + 2, func(left, top float64) { paint(left+indent, top+1, scale) }}
	}
	switch {
	case cell.Figure != nil:
		paint := func(left, top, scale float64) { s.picture(*cell.Figure, left, top, scale) }
		slabs = append(slabs, fit(cell.Figure.Width, cell.Figure.Height, paint))
	case cell.Photo != nil:
		paint := func(left, top, scale float64) { s.photo(cell.Photo, left, top, scale) }
		slabs = append(slabs, fit(cell.Photo.width, cell.Photo.height, paint))
	case cell.Height > 0:
		slabs = append(slabs, blank(maxHeight+2))
	}
	for _, text := range cell.Texts {
		colour := ink
		switch {
		case cell.Fill == Alarm:
			colour = white
		case text.Muted:
			colour = muted
		}
		slabs = append(slabs, s.paragraph(text, room, cell.Align, colour)...)
	}
	return slabs
}

// points returns the size of the type. The same sizes are in html.css.
func (s Size) points() float64 {
	return map[Size]float64{Small: 7.2, "": 8.5, Large: 11, Title: 16}[s]
}

func (s typesetter) paragraph(text Text, room float64, align drawing.Align, colour drawing.Colour) (slabs []slab) {
	size := text.Size.points() * s.scale
	indent := 0.0
	if text.Mark != "" {
		indent = 1.35 * size
	}
	advance := func(r rune) float64 { return s.glyph(r, text.Bold).advance }
	for _, paragraph := range paragraphs(text.Words) {
		for _, words := range wrap(paragraph, (room-indent)/size, advance) {
			line := drawing.Text{Words: words, Size: size, Bold: text.Bold, Colour: colour}
			marked := text.Mark != "" && len(slabs) == 0
			slabs = append(slabs, slab{1.38 * size, func(left, top float64) {
				left += (room - indent - s.measure(line)) * alignShare(align)
				if marked {
					badge := drawing.Badge(text.Mark).Draw(drawing.Locale{})
					s.picture(badge, left, top+0.14*size, 1.1*size/badge.Height)
				}
				line.At = drawing.Point{X: left + indent, Y: top + 1.04*size}
				s.text(line)
			}})
		}
	}
	return slabs
}

// paintRow centres what is in a coloured cell in the row's height.
func (p *painter) paintRow(row laidRow, top float64) {
	height := row.height()
	for _, cell := range row.cells {
		var fill drawing.Colour
		var pen drawing.Pen
		if row.ruled {
			pen = drawing.Pen{Colour: rule, Width: 0.5}
		}
		switch cell.fill {
		case Shade:
			fill = shade
		case Good:
			fill = greenTint
			pen = drawing.Pen{Colour: green, Width: 1.2}
		case Alarm:
			fill = darkRed
			pen = drawing.Pen{Colour: darkRed, Width: 1.2}
		}
		p.box(cell.left, top, cell.width, height, fill, pen)

		y := top + row.padding
		if cell.fill == Good || cell.fill == Alarm {
			y = top + (height-cell.height())/2
		}
		for _, s := range cell.slabs {
			s.paint(cell.left, y)
			y += s.height
		}
	}
}
