package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// header is the row of a table that reads best as its headings.
type header struct {
	at      int // among the table's rows
	columns []column
	score   int
}

type column struct {
	heading string
	field   field // empty if it is not read
	unit    units.Unit
}

// index is the column of a field, or -1.
func (h header) index(f field) int {
	return slices.IndexFunc(h.columns, func(c column) bool { return c.field == f })
}

func (h header) found() bool { return h.index(tagField) >= 0 && h.index(partField) >= 0 }

// label names a column in a fault.
func (h header) label(at int) string {
	if at >= len(h.columns) || h.columns[at].heading == "" {
		return columnLetter(at)
	}
	return fmt.Sprintf("%s (%.40s)", columnLetter(at), strings.Join(strings.Fields(h.columns[at].heading), " "))
}

func (t *table) body() []row { return t.rows[t.header.at+1:] }

func (t *table) findHeader() {
	var above row
	for at, r := range t.rows[:min(len(t.rows), headerWithin)] {
		if h := readHeader(at, above, r); h.score > t.header.score {
			t.header = h
		}
		above = r
	}
}

// readHeader takes a row for the header. The row above may complete it, as "Rim" does over 12, 3, 6 and 9.
func readHeader(at int, above, r row) header {
	h := header{at: at}
	var group string
	for i := range max(len(r.cells), len(above.cells)) {
		own, upper := r.at(i).text, above.at(i).text
		group = cmp.Or(upper, group)
		c := column{heading: own}
		readings := []string{own, group + " " + own}
		if own == "" {
			readings = []string{upper}
		}
		for _, heading := range readings {
			if c.field, c.unit = readHeading(heading); c.field != "" {
				c.heading = heading
				h.score++
				break
			}
		}
		h.columns = append(h.columns, c)
	}
	if h.found() {
		h.score += maxColumns
	}
	return h
}

func (t *table) noHeader() error {
	const wanted = "tag, part, rpm"
	switch {
	case len(t.rows) == 0:
		return errs.Invalidf("the sheet is empty: start from the template")
	case t.header.score < 2:
		return errs.Invalidf("none of the first %d rows is a header with the columns %s: start from the template",
			headerWithin, wanted)
	}
	missing := tagField
	if t.header.index(tagField) >= 0 {
		missing = partField
	}
	return Fault{Row: t.rows[t.header.at].number, Cause: errs.Invalidf("the header has no column %s (%s): add it",
		missing, spellings()[missing][0])}
}

// checkHeader refuses headings that could lose a reading, and reports the columns that are left out.
func (s *Sheet) checkHeader(t *table, faults *Faults) {
	h, number := t.header, t.rows[t.header.at].number
	if slices.ContainsFunc(h.columns, func(c column) bool { return strings.EqualFold(c.heading, asLeftVerdict) }) {
		faults.add(Fault{Row: number, Cause: errs.Invalidf(
			"this is an export: it holds results, not readings, and would turn into false jobs. To move jobs between logbooks, sync them")})
		return
	}
	h.preferStandardHeadings()
	for at, c := range h.columns {
		switch first := h.index(c.field); {
		case c.field != "" && first < at:
			faults.add(Fault{Row: number, Column: h.label(at), Cause: errs.Invalidf("column %s is %s already: keep one of them",
				columnLetter(first), c.field)})
		case c.field != "", isSetAside(c.heading):
		case looksMeasured(c.heading):
			faults.add(Fault{Row: number, Column: h.label(at), Cause: errs.Invalidf(
				"this looks like a reading or a unit, but is no known heading: spell it like rim_12, face_tir, spacing (mm) or unit, or put # before it to leave it out")})
		case c.heading != "":
			s.warn("Column %s is not known, and was left out.", h.label(at))
		}
	}
}

// checkTitle refuses a job above the header, as sorting or a second table leaves one, which would pass for a title.
func (s *Sheet) checkTitle(t *table, faults *Faults) {
	for _, r := range t.rows[:t.header.at] {
		tag, part := r.at(t.header.index(tagField)).text, r.at(t.header.index(partField)).text
		if tag == "" || part == "" || isSetAside(r.at(0).text) {
			continue
		}
		if _, err := s.site.Catalog.Find(part); err == nil {
			faults.add(Fault{Row: r.number, Cause: errs.Invalidf(
				"this looks like a job, but the header is below it, in row %d: put one header above all the jobs, or # before this row to leave it out",
				t.rows[t.header.at].number)})
		}
	}
}

// preferStandardHeadings lets a sheet have a column "machine" beside "tag", or "remarks" beside "note".
func (h header) preferStandardHeadings() {
	japanese := spellings()
	for _, f := range []field{tagField, siteField, partField, byField, dateField, noteField} {
		isStandard := func(c column) bool {
			return c.field == f && slices.Contains([]string{string(f), japanese[f][0]}, strings.Join(words(c.heading), ""))
		}
		for at, c := range h.columns {
			if c.field == f && !isStandard(c) && slices.ContainsFunc(h.columns, isStandard) {
				h.columns[at].field = ""
			}
		}
	}
}

// takeUnitsRow gives the columns the units of a row just below the header, if that is all it holds.
func (t *table) takeUnitsRow(faults *Faults) (taken bool) {
	if len(t.body()) == 0 {
		return false
	}
	r, columns := t.body()[0], t.header.columns
	named := map[int]units.Unit{}
	for at, c := range columns {
		text := strings.Trim(units.Normalize(r.at(at).text), "()[]")
		unit, err := units.ParseUnit(text)
		switch {
		case c.field == "" || isBlank(text) || c.field == rpmField && isSpeedUnit(strings.Join(words(text), "")):
		case c.field.isLength() && err == nil:
			named[at] = unit
		default:
			return false
		}
	}
	for at := range columns {
		if unit, own := named[at], columns[at].unit; unit != "" && own != "" && unit != own {
			faults.add(Fault{Row: r.number, Column: t.header.label(at), Cause: twoUnits(own, unit)})
		}
		columns[at].unit = cmp.Or(columns[at].unit, named[at])
	}
	return true
}

func twoUnits(heading, row units.Unit) error {
	return errs.Invalidf("the heading says %s, but the row says %s: make them agree, or write the unit in the cell",
		heading, row)
}

var otherUnit = pattern(`(?:^|[^a-z])(inch(?:es)?|mils?|thou|microns?|[uμ]m|1/1000?|インチ|ミクロン|\(in\)|\[in\]|(?:units?|単位) ?[:=]? ?in|0\.0+1 ?(?:mm|in|"))(?:$|[^a-z]|mm)`)

// unitAround is a unit other than millimetres that rows which are no jobs speak of: a title, a comment or a footnote.
func (t *table) unitAround(leftOut []row) string {
	headings := t.rows[t.header.at]
	for _, r := range slices.Concat(t.rows[:t.header.at], leftOut) {
		var cells []string
		for at, c := range r.cells {
			if c.text != headings.at(at).text {
				cells = append(cells, c.text)
			}
		}
		if match := otherUnit().FindStringSubmatch(units.Normalize(fmt.Sprintf("%.2000s", strings.Join(cells, " ")))); match != nil {
			return match[1]
		}
	}
	return ""
}
