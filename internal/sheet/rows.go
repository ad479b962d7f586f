package sheet

import (
	"cmp"
	"slices"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// conventions are how one file writes its values, as far as the file and the user say.
type conventions struct {
	*table
	Options
	marks  marks
	orders []DateOrder
	// unitDoubt is why a value without a unit cannot be taken for millimetres, or nil.
	unitDoubt error
	parts     map[string]foundPart
}

type foundPart struct {
	catalog.Part
	err error
}

func (s *Sheet) readRows(t *table, options Options, faults *Faults) {
	s.checkTitle(t, faults)
	if s.checkHeader(t, faults); faults.err() != nil {
		return
	}
	body := t.body()
	if t.takeUnitsRow(faults) {
		body = body[1:]
	}
	var rows, leftOut []row
	for _, r := range body {
		if s.leavesOut(t, r) {
			leftOut = append(leftOut, r)
		} else {
			rows = append(rows, r)
		}
	}
	switch {
	case len(rows) > maxRows:
		faults.add(asFault(tooManyRows()))
		return
	case len(rows) == 0:
		faults.add(Fault{Cause: errs.Invalidf("there are no rows below the header: fill in one for each job")})
		return
	}
	s.warnOfUnheaded(t, rows)
	known := learnConventions(t, rows, leftOut, options)
	firstWith := map[string]int{}
	for _, r := range rows {
		if fault := t.shapeFault(r); fault != nil {
			faults.add(Fault{Row: r.number, Cause: fault})
			continue
		}
		e := (&rowReader{conventions: known, sheet: s, row: r, faults: faults}).entry()
		if first, seen := firstWith[e.key]; seen {
			s.warn("Row %d repeats row %d, and was left out. If it is a second job, give it a note of its own.",
				r.number, first)
			continue
		}
		firstWith[e.key], s.entries = r.number, append(s.entries, e)
	}
	if unnamed := slices.IndexFunc(s.entries, func(e entry) bool { return e.by == unknownPerson && !e.spec.Planned }); unnamed >= 0 {
		s.warn("Rows that name no one, such as row %d, are recorded as by %q.", s.entries[unnamed].row, unknownPerson)
	}
}

// leavesOut is true of a row that is no job: unused, a comment, a total or the header again.
func (s *Sheet) leavesOut(t *table, r row) bool {
	filled, repeated := 0, 0
	for at, c := range t.header.columns {
		if text := r.at(at).text; c.field != "" && c.field != unitField && !isBlank(text) {
			if filled++; text == t.rows[t.header.at].at(at).text {
				repeated++
			}
		}
	}
	tag := r.at(t.header.index(tagField)).text
	switch {
	case filled == 0, filled > 1 && repeated == filled:
		return true
	case r.at(t.header.index(partField)).text != "":
		return false
	case len(r.cells) == 1 && isSetAside(r.cells[0].text), slices.Contains([]string{"total", "totals", "合計", "計"}, units.Normalize(tag)):
		s.warn("Row %d is a comment or a total, and was left out.", r.number)
		return true
	}
	return false
}

func (s *Sheet) warnOfUnheaded(t *table, rows []row) {
	warned := map[int]bool{}
	for _, r := range rows {
		for at, c := range r.cells {
			if c.text != "" && (at >= len(t.header.columns) || t.header.columns[at].heading == "") && !warned[at] {
				warned[at] = true
				s.warn("Column %s has no heading, and was left out.", columnLetter(at))
			}
		}
	}
}

// shapeFault spots a CSV row whose values may have slipped into other columns.
func (t *table) shapeFault(r row) error {
	if t.separator == 0 {
		return nil
	}
	width, last := t.rows[t.header.at].fields, len(t.rows)-1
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

func learnConventions(t *table, rows, leftOut []row, options Options) *conventions {
	known := &conventions{table: t, Options: options, marks: marks{given: options.Decimal, semicolons: t.separator == ';'}, parts: map[string]foundPart{}}
	otherUnit := t.unitAround(leftOut)
	var dates []writtenDate
	for _, r := range rows {
		for at, c := range t.header.columns {
			switch cell := r.at(at); {
			case cell.text == "":
			case c.field.isLength():
				known.marks.learn(cell)
			case c.field == dateField:
				dates = append(dates, readDate(cell, t.from1904))
			case c.field == unitField:
				if unit, err := parseUnit(cell.text); err == nil && unit != units.MM {
					otherUnit = cmp.Or(otherUnit, unit.String())
				}
			}
		}
	}
	for _, c := range t.header.columns {
		if c.field.isDial() && cmp.Or(c.unit, units.MM) != units.MM {
			otherUnit = cmp.Or(otherUnit, c.unit.String())
		}
	}
	if known.orders = ordersOf(dates, options.Dates); otherUnit != "" {
		known.unitDoubt = Fault{Option: OptionUnit, Cause: errs.Invalidf("this value has no unit, and the sheet speaks of %q elsewhere: fill in the unit column, or give the unit", otherUnit)}
	}
	return known
}
