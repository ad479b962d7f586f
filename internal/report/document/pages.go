package document

// The same margins are in html.css.
const (
	sideMargin   = 42.0
	topMargin    = 32.0
	bottomMargin = 36.0
)

// gap is the space between tables.
const gap = 4.0

// sheet is what all pages have in common.
type sheet struct {
	typesetter
	header, footer []laidRow
	footerTop      float64
	room           float64 // This much height is left between the header and the footer.
}

func (d Document) newSheet() (sheet, error) {
	p, err := newPainter(d.Paper, d.Fonts)
	if err != nil {
		return sheet{}, err
	}
	s := sheet{typesetter: typesetter{p, sideMargin, d.Paper.Width - 2*sideMargin, 1}}
	s.header = s.table(d.Header).all()
	s.footer = s.table(d.Footer).all()
	s.footerTop = d.Paper.Height - bottomMargin - heightOf(s.footer...)
	s.room = s.footerTop - topMargin - heightOf(s.header...) - 4*gap
	return s, nil
}

// fitFront finds the scale at which the front is one page, moving tables that
// yield before it shrinks far. What would be too small to read flows on at full size.
func (s sheet) fitFront(d Document) (_ Document, scale float64) {
	for turn, smallest := range []float64{0.87, 0.84, 0.78} {
		var stay, moved []Table
		for _, table := range d.Front {
			if turn > 0 && table.Yields == turn {
				moved = append(moved, table)
			} else {
				stay = append(stay, table)
			}
		}
		d.Front = stay
		d.Body = append(moved, d.Body...)
		for scale = 1; scale >= smallest; scale -= 0.03 {
			if len(s.paginate(d.Front, scale)) == 1 {
				return d, scale
			}
		}
	}
	return d, 1
}

// fitBody finds the largest scale at which the body takes the fewest pages, so that a few lines never get a page
// to themselves.
func (s sheet) fitBody(body []Table) (scale float64) {
	scale = 1
	fewest := len(s.paginate(body, scale))
	for _, smaller := range []float64{0.96, 0.92, 0.88} {
		if fewest <= 1 {
			break
		}
		if pages := len(s.paginate(body, smaller)); pages < fewest {
			scale = smaller
			fewest = pages
		}
	}
	return scale
}

// paginator deals rows onto pages.
type paginator struct {
	pages      [][]laidRow
	room, free float64
}

func (s sheet) paginate(tables []Table, scale float64) [][]laidRow {
	s.scale = scale
	p := paginator{room: s.room}
	laid := make([]laidTable, len(tables))
	for i, table := range tables {
		laid[i] = s.table(table)
	}
	for i, table := range laid {
		needed := p.openingHeight(table)
		if tables[i].KeepWithNext && i+1 < len(laid) {
			needed = min(heightOf(table.all()...)+gap+p.openingHeight(laid[i+1]), p.room/2)
		}
		if needed > p.free {
			p.newPage()
		}
		p.add(table.headings...)
		p.add(table.titles)
		for _, row := range table.rows {
			p.flow(row, table.titles)
		}
		p.add(laidRow{cells: []laidCell{{}}, padding: gap / 2})
	}
	return p.pages
}

// keepsWhole reports whether something is short enough to be moved to the next page rather than cut.
func (p *paginator) keepsWhole(height float64) bool { return height < p.room/4 }

// openingHeight is the least of a table that may end a page.
func (p *paginator) openingHeight(t laidTable) float64 {
	if height := heightOf(t.all()...); p.keepsWhole(height) || len(t.rows) == 0 {
		return height
	}
	first := heightOf(t.rows[:min(len(t.rows), 3)]...)
	if !p.keepsWhole(first) {
		first = p.minHeight(t.rows[0])
	}
	return heightOf(t.headings...) + t.titles.height() + first
}

// minHeight is the smallest part of a row that is worth printing.
func (p *paginator) minHeight(row laidRow) float64 {
	if p.keepsWhole(row.height()) {
		return row.height()
	}
	head, _ := row.split(0)
	return min(row.height(), head.height()+30)
}

func (p *paginator) newPage() {
	p.pages = append(p.pages, nil)
	p.free = p.room
}

func (p *paginator) add(rows ...laidRow) {
	last := len(p.pages) - 1
	p.pages[last] = append(p.pages[last], rows...)
	p.free -= heightOf(rows...)
}

// flow adds a row, over several pages if it is long, with the column titles again on each.
func (p *paginator) flow(row, titles laidRow) {
	const rounding = 1e-6
	fits := p.minHeight(row) <= p.free+rounding
	for !row.isEmpty() {
		if !fits {
			p.newPage()
			p.add(titles)
		}
		var head laidRow
		head, row = row.split(p.free + rounding)
		p.add(head)
		fits = false // Whatever is left goes on the next page.
	}
}
