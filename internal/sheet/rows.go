package sheet

import (
	"slices"
	"strings"
	"unicode"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// conventions are how one file writes its values, as far as the file and the user say.
type conventions struct {
	*table
	marks  marks
	orders []DateOrder
	bare   bareUnit
	// stated are the units that headings and the unit column gave to readings.
	stated []statedUnit
	parts  map[string]foundPart
	// columnOf has the column of each field that the sheet has.
	columnOf map[field]int
	// prefixes are those of the rounds that the sheet has columns for, in order.
	prefixes      []field
	strayColumns  []int
	resultColumns []resultColumn
	// failWords are the compact cells by which a row says that it failed.
	failWords []string
	// warned has the warnings that are given once for a file.
	warned map[lang.ID]bool
}

type foundPart struct {
	catalog.Part
	err error
}

func (s *Sheet) readRows(t *table, faults *Faults) {
	s.checkHeader(t, faults)
	s.checkTitle(t, faults)
	if faults.err() != nil {
		return
	}
	s.warnOfAbsentColumns(t)
	rows, leftOut := s.jobRows(t)
	t.fillFromAbove(rows)
	rows = s.withoutVoidRows(t, rows)
	switch {
	case len(rows) > maxRows:
		faults.add(asFault(tooManyRows()))
		return
	case len(rows) == 0:
		faults.add(Fault{Cause: errs.Invalidf("there are no rows below the header: fill in one for each job")})
		return
	}
	file := learnConventions(t, rows, leftOut)
	entries := make([]entry, 0, len(rows))
	for _, r := range rows {
		if fault := t.shapeFault(r); fault != nil {
			faults.add(Fault{Row: r.number, Cause: fault})
			continue
		}
		entries = append(entries, (&rowReader{conventions: file, sheet: s, row: r, faults: faults}).entry())
	}
	s.keepDistinct(joinStages(entries))
	file.checkGivenUnit(faults)
	if faults.err() == nil {
		s.checkPasses(t, faults)
	}
	// However many warnings there are, these are never cut off.
	s.Warnings = slices.Insert(s.Warnings, 0, file.unitNotices()...)
}

// keepDistinct makes the sheet's entries of those that repeat no other.
func (s *Sheet) keepDistinct(entries []entry) {
	firstWith := make(map[string]int, len(entries))
	s.entries = entries[:0]
	for _, e := range entries {
		e.key = keyPrefix + e.digest()
		if first, seen := firstWith[e.key]; seen {
			s.warn("Row %d repeats row %d, and was left out. If it is a second job, give it a note of its own.", e.row, first)
			continue
		}
		firstWith[e.key] = e.row
		s.entries = append(s.entries, e)
	}
	unnamed := slices.IndexFunc(s.entries, func(e entry) bool { return e.by == unknownPerson && !e.spec.Planned })
	if unnamed >= 0 {
		s.warn("Rows that name no one, such as row %d, are recorded as by %q.", s.entries[unnamed].row, unknownPerson)
	}
}

// jobRows parts the rows below the header into jobs and the rest.
func (s *Sheet) jobRows(t *table) (rows, leftOut []row) {
	for _, r := range t.body() {
		switch {
		case t.isUnused(r), t.repeatsHeader(r):
			leftOut = append(leftOut, r)
		case t.isComment(r):
			s.warn("Row %d is a comment or a total, and was left out.", r.number)
			leftOut = append(leftOut, r)
		default:
			rows = append(rows, r)
		}
	}
	end := len(rows)
	for end > 1 && s.isFooter(t, rows[end-1]) {
		end--
	}
	for _, r := range rows[end:] {
		s.warn("Row %d (%.30s) is below the table and is no job, so it was left out.", r.number, r.firstText())
	}
	return rows[:end], append(leftOut, rows[end:]...)
}

// isUnused is true of a row that holds nothing but a unit, and what formulas make of empty cells.
func (t *table) isUnused(r row) bool {
	for at, c := range t.header.columns {
		cell := r.at(at)
		ofNothing := cell.text == "0" || cell.kind == uncalculatedCell && c.field != tagField || isError(cell.text)
		isRule := len(cell.text) > 2 && strings.Trim(cell.text, "-=") == ""
		if c.field != "" && c.field != unitField && c.field != stageField && !isBlank(cell.text) && !ofNothing && !isRule {
			return false
		}
	}
	return !isError(r.at(t.header.index(tagField)).text) || !t.hasNumbers(r)
}

func (t *table) repeatsHeader(r row) bool {
	return slices.ContainsFunc(t.rows[t.header.main:t.header.at+1], func(heading row) bool {
		repeated := 0
		for at, c := range t.header.columns {
			if text := r.at(at).text; c.field != "" && !isBlank(text) {
				if text != heading.at(at).text {
					return false
				}
				repeated++
			}
		}
		return repeated > 1
	})
}

func (t *table) isComment(r row) bool {
	if r.at(t.header.index(partField)).text != "" {
		return false
	}
	return len(r.cells) == 1 && hasHash(r.cells[0].text) || isOneOf(r.at(t.header.index(tagField)).text, known().Total)
}

// isFooter is true of a line such as "Checked by": it has no part, speed or reading, and nothing like a tag.
func (s *Sheet) isFooter(t *table, r row) bool {
	part := r.at(t.header.index(partField)).text
	if t.hasNumbers(r) || isDitto(part) || s.isPart(part) {
		return false
	}
	first := compact(r.firstText())
	if slices.ContainsFunc(known().Footer, func(word string) bool { return strings.HasPrefix(first, word) }) {
		return true
	}
	tag := r.at(t.header.index(tagField)).text
	likeATag := strings.ContainsFunc(tag, unicode.IsDigit) && len(words(tag)) <= 3
	return part == "" && !likeATag && t.given.Part == ""
}

// hasNumbers reports whether a row has a speed or a measurement.
func (t *table) hasNumbers(r row) bool {
	for at, c := range t.header.columns {
		if (c.field.isMeasured() || c.field == rpmField) && r.at(at).kind != dateCell && isNumber(r.at(at).text) {
			return true
		}
	}
	return false
}

func isDitto(text string) bool {
	const longest = 16
	if text == "" || len(text) > longest || text[0] >= '0' && text[0] <= '9' {
		return false
	}
	return slices.Contains(known().Ditto, units.Normalize(text))
}

// fillFromAbove puts the value above in place of each ditto mark. An as-left row that follows
// its as-found row need not name the machine again.
func (t *table) fillFromAbove(rows []row) {
	stageAt := t.header.index(stageField)
	tagAt := t.header.index(tagField)
	for i := 1; i < len(rows); i++ {
		r := &rows[i]
		above := rows[i-1]
		for at, c := range r.cells {
			if isDitto(c.text) && above.at(at).text != "" {
				r.cells[at] = above.at(at)
				r.cells[at].ditto = c.text
				r.cells[at].struck = c.struck
			}
		}
		sameMachine := r.at(tagAt).text == "" || r.at(tagAt).display() == above.at(tagAt).display()
		if stageAt < 0 || !sameMachine || stageOf(above.at(stageAt).text) != asFound || stageOf(r.at(stageAt).text) != asLeft {
			continue
		}
		for at, c := range t.header.columns {
			if c.field != "" && c.field != noteField && !c.field.isReading() && r.at(at).text == "" {
				_ = r.set(at, above.at(at)) // The row above has this column, so it fits.
			}
		}
	}
}

// shapeFault spots a CSV row whose values may have slipped into other columns.
func (t *table) shapeFault(r row) error {
	if t.separator == 0 {
		return nil
	}
	width, last := t.headerFields(), len(t.rows)-1
	switch {
	case len(r.cells) > width, r.fields > width && t.separator == ',' && t.maySplitANumber(r):
		return errs.Invalidf("it has %d cells where the header has %d: put quotes round values that hold a %q, or remove the extra cells",
			r.fields, width, string(t.separator))
	case t.unended && r.number == t.rows[last].number && r.fields < width && last-1 > t.header.at && t.rows[last-1].fields >= width:
		return errs.Invalidf("the file ends in the middle of this row, so it may be cut off: copy it again, or finish the row")
	case r.quotedSeparators >= max(width-1, 3): // a whole row between two ditto marks
		return strayQuote()
	}
	return nil
}

// maySplitANumber is true if two cells in a row could be the halves of 0,05.
func (t *table) maySplitANumber(r row) bool {
	isDigits := func(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
	hasPoint, hasHalves := false, false
	for at, c := range t.header.columns {
		if text := r.at(at).text; c.field.isLength() || c.field == rpmField {
			hasPoint = hasPoint || strings.Contains(text, ".")
			hasHalves = hasHalves || isDigits(strings.TrimLeft(text, "+-−")) && isDigits(r.at(at+1).text)
		}
	}
	return hasHalves && (!hasPoint || r.fields != t.body()[0].fields || r.fields != t.rows[len(t.rows)-1].fields)
}

func learnConventions(t *table, rows, leftOut []row) *conventions {
	file := &conventions{
		table: t, marks: marks{given: t.given.Decimal, semicolons: t.separator == ';'}, bare: t.learnUnit(rows, leftOut),
		parts: map[string]foundPart{}, columnOf: map[field]int{}, warned: map[lang.ID]bool{},
	}
	file.strayColumns = t.header.strayColumns()
	file.resultColumns = t.header.resultColumns()
	for _, word := range known().Failed {
		file.failWords = append(file.failWords, compact(word))
	}
	file.prefixes = []field{""}
	if slices.ContainsFunc(t.header.columns, func(c column) bool { return c.field != c.field.plain() }) {
		file.prefixes = []field{asFoundPrefix, ""}
	}
	var dates []writtenDate
	for at, c := range t.header.columns {
		file.columnOf[c.field] = at
		isMeasured := c.field.isMeasured()
		for _, r := range rows {
			switch cell := r.at(at); {
			case cell.text == "":
			case isMeasured:
				file.marks.learn(cell)
			case c.field == dateField:
				dates = append(dates, readDate(cell, t.from1904))
			}
		}
	}
	file.orders = ordersOf(dates, t.given.Dates)
	return file
}

// column is the column of a field, or -1.
func (c *conventions) column(f field) int {
	if at, ok := c.columnOf[f]; ok {
		return at
	}
	return -1
}
