package sheet

import (
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// checkHeader refuses headings that could lose a reading, and reports the columns that are left out.
func (s *Sheet) checkHeader(t *table, faults *Faults) {
	h := &t.header
	number := t.rows[h.main].number
	if slices.ContainsFunc(h.columns, func(c column) bool { return strings.EqualFold(c.heading, asLeftVerdict) }) {
		faults.add(Fault{Row: number, Cause: errs.Invalidf(
			"this is an export: it holds results, not readings, and would turn into false jobs. To move jobs between logbooks, sync them")})
		return
	}
	s.chooseColumns(t)
	for at := range h.columns {
		if err := s.checkColumn(t, at); err != nil {
			h.columns[at].unclear = true
			faults.add(Fault{Row: number, Column: h.label(at), Cause: err, Option: OptionMapping})
		}
	}
}

// checkColumn says why the user must decide what a column is, or warns if it is left out.
func (s *Sheet) checkColumn(t *table, at int) error {
	h := &t.header
	c := h.columns[at]
	owner := t.ownerOfUnit(at)
	switch first := h.index(c.field); {
	case c.field != "" && first < at:
		return errs.Invalidf("column %s is %s already: keep one of them", columnLetter(first), c.field)
	case owner >= 0:
		return errs.Invalidf("this may be the unit of column %s, and not of the readings: "+
			"say that it is their unit, or leave it out and give theirs", h.label(owner))
	case c.field != "", c.picked, c.heading == "#":
	case numbered().MatchString(units.Normalize(c.heading)):
		h.columns[at].unexplained = true
		s.warn("Column %s is not known, and was left out.", h.label(at))
	case hasHash(c.heading):
		s.warn("Column %s has # before its heading, and was left out.", h.label(at))
	case c.outranked != "":
		s.warn("Column %s was left out in favour of column %s.", h.label(at), h.label(h.index(c.outranked)))
	case c.limit:
		s.warn("Column %s holds limits or design values, not readings, and was left out.", h.label(at))
	case isOneOf(withoutBrackets(c.heading), known().OtherDimensions):
		s.warn("Column %s bears on no verdict, and was left out.", h.label(at))
	case (saysNothing(c.heading) && h.besideDial(at) || t.followsZeros(at)) && t.holds(at, isNumber):
		return errs.Invalidf("these numbers stand beside a dial's column, and no heading explains them: " +
			"say which position each column is, like rim_12, rim_3, rim_6 and rim_9, or leave it out")
	case mentions(c.heading, []string{"dia", "diameter", "直径"}):
		return errs.Invalidf("this may be the diameter on which the face was read, which changes the verdict: " +
			"head it diameter if it is, or put # before it to leave it out")
	case looksMeasured(c.heading):
		return errs.Invalidf("this looks like a reading or a unit, but is no known heading: " +
			"spell it like rim_12, face_tir, spacing (mm) or unit, or put # before it to leave it out")
	case c.heading != "":
		h.columns[at].unexplained = true
		s.warn("Column %s is not known, and was left out.", h.label(at))
	case t.holds(at, func(text string) bool { return text != "" }):
		h.columns[at].unexplained = true
		s.warn("Column %s has no heading, and was left out.", h.label(at))
	}
	return nil
}

// holds reports whether any cell below the header in a column passes a test.
func (t *table) holds(at int, test func(text string) bool) bool {
	return slices.ContainsFunc(t.body(), func(r row) bool { return test(r.at(at).text) })
}

// besideDial reports whether only columns without a heading lie between a column and a dial's.
// A column of row numbers at the sheet's left edge is not.
func (h *header) besideDial(at int) bool {
	for _, step := range []int{-1, 1} {
		for i := at + step; i >= 0 && i < len(h.columns) && at > 0; i += step {
			if h.columns[i].field.isDial() {
				return true
			}
			if !saysNothing(h.columns[i].heading) {
				break
			}
		}
	}
	return false
}

// followsZeros reports whether a column comes just after a TIR that is always zero, and so may be a dial's first reading.
func (t *table) followsZeros(at int) bool {
	if at == 0 || !strings.HasSuffix(string(t.header.columns[at-1].field), tirEnding) {
		return false
	}
	isZero := func(text string) bool {
		return isNumber(text) && !strings.ContainsAny(units.Normalize(text), "123456789")
	}
	return t.holds(at-1, isZero) && !t.holds(at-1, func(text string) bool { return isNumber(text) && !isZero(text) })
}

// addUnheaded gives the header a column for each that only the rows below it fill.
// In CSV such cells have slipped, which [table.shapeFault] reports.
func (t *table) addUnheaded() {
	width := t.headerFields()
	for _, r := range t.body() {
		if t.separator == 0 {
			width = max(width, len(r.cells))
		}
	}
	for at := len(t.header.columns); at < min(width, maxColumns); at++ {
		t.header.addColumn(nil)
		t.header.columns[at].pick(t.given.Columns)
	}
}

// headerFields is how many fields the header of a CSV file has.
func (t *table) headerFields() (width int) {
	for _, r := range t.rows[t.header.main : t.header.at+1] {
		width = max(width, r.fields)
	}
	return width
}

// chooseColumns leaves out limits, a "stage" that holds none, and the lesser of two columns that say
// the same of a job, such as "machine" beside "tag".
func (s *Sheet) chooseColumns(t *table) {
	columns := t.header.columns
	best := map[field]int{}
	ranks := make([]int, len(columns))
	for at, c := range columns {
		noStages := c.field == stageField && !c.picked && !t.holds(at, func(text string) bool { return stageOf(text) != "" })
		if c.limit || noStages {
			columns[at].field = ""
		}
		ranks[at] = s.rankColumn(t, at)
		if rank, seen := best[columns[at].field]; !seen || ranks[at] < rank {
			best[columns[at].field] = ranks[at]
		}
	}
	for at, c := range columns {
		if !c.field.isMeasured() && c.field != unitField && ranks[at] > best[c.field] {
			columns[at].outranked = c.field
			columns[at].field = ""
		}
	}
}

// rankColumn is lower for the column that is more surely its field. A pump's type is told from
// the coupling's by the catalogue, and then by the heading.
func (s *Sheet) rankColumn(t *table, at int) int {
	const picked, inCatalogue, namesCoupling, rowsTried = -10_000, -2000, -1000, 3
	c := t.header.columns[at]
	if c.picked {
		return picked
	}
	rank := c.rank
	if c.field != partField {
		return rank
	}
	tried := t.body()[:min(len(t.body()), rowsTried)]
	if slices.ContainsFunc(tried, func(r row) bool { return s.isPart(r.at(at).text) }) {
		rank += inCatalogue
	}
	if c.rank == 0 || isOneOf(c.heading, known().Coupling) {
		rank += namesCoupling
	}
	return rank
}

func (s *Sheet) isPart(name string) bool {
	if name == "" {
		return false
	}
	_, err := s.site.Catalog.Find(name)
	return err == nil
}

// checkTitle refuses a job above the header, as sorting or a second table leaves one, which would pass for a title.
func (s *Sheet) checkTitle(t *table, faults *Faults) {
	for _, r := range t.rows[:t.header.main] {
		hasTag := r.at(t.header.index(tagField)).text != ""
		if hasTag && !hasHash(r.at(0).text) && s.isPart(r.at(t.header.index(partField)).text) {
			faults.add(Fault{Row: r.number, Cause: errs.Invalidf(
				"this looks like a job, but the header is below it, in row %d: put one header above all the jobs, or # before this row to leave it out",
				t.rows[t.header.main].number)})
		}
	}
}
