package sheet

import (
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// checkPasses refuses a pass that something else in the sheet speaks against. A row that fails anyway
// refuses nothing, so only rows with something against them are judged here.
func (s *Sheet) checkPasses(t *table, faults *Faults) {
	s.checkStrays(t, faults)
	s.checkOwnResults(t, faults)
	s.checkAssumedUnit(faults)
	if !t.given.InOrder {
		s.checkSameDay(faults)
	}
}

// judgement is how an entry would come out. It is zero for one that the import will refuse.
type judgement struct {
	verdict tolerance.Verdict
	doubts  []job.Doubt
}

func (s *Sheet) judge(e entry) judgement {
	j, err := s.site.Preview(e.by, e.spec, e.changes(s.name)...)
	if err != nil {
		return judgement{}
	}
	return judgement{verdict: j.Verdict, doubts: j.Doubts()}
}

// mayPass is true of a pass, and of what an answer to a question may turn into one.
func (j judgement) mayPass() bool {
	return j.verdict == tolerance.Pass || j.verdict == tolerance.Incomplete && len(j.doubts) > 0
}

// checkStrays asks what a column is if its numbers may be the true readings of a row that passes or has none.
func (s *Sheet) checkStrays(t *table, faults *Faults) {
	columns := t.header.columns
	isNew := func(found stray) bool { return !columns[found.column].unclear }
	for _, e := range s.entries {
		if !slices.ContainsFunc(e.strays, isNew) {
			continue
		}
		var cause error
		switch {
		case e.spec.Planned && decimalsAmong(e.strays) > 1:
			cause = errs.Invalidf("this looks like a reading, but its column is not known, so the row would be a planned job: " +
				"say what the column is, or leave it out")
		case !e.spec.Planned && s.judge(e).mayPass():
			cause = errs.Invalidf("this looks like a reading, but its column is not known, and the row would pass without it: " +
				"say what the column is, or put # before its heading to leave it out")
		default:
			continue
		}
		for _, found := range e.strays {
			if isNew(found) {
				columns[found.column].unclear = true
				faults.add(Fault{Row: e.row, Column: t.header.label(found.column), Cause: cause, Option: OptionMapping})
			}
		}
	}
	if !slices.ContainsFunc(columns, func(c column) bool { return c.field.isReading() }) {
		s.warn("No column was read as readings, so every row is a planned job.")
	}
}

func decimalsAmong(strays []stray) (count int) {
	for _, found := range strays {
		if found.decimal {
			count++
		}
	}
	return count
}

func (s *Sheet) checkOwnResults(t *table, faults *Faults) {
	for _, e := range s.entries {
		if e.failedIn != nil && s.judge(e).mayPass() {
			row := e.rounds[len(e.rounds)-1].row
			faults.add(Fault{Row: row, Column: t.header.label(e.failedIn[0]), Option: OptionMapping, Cause: errs.Invalidf(
				"the sheet says that this row failed, but its readings would pass: check them and their unit, " +
					"or put # before the column's heading to leave it out")})
		}
	}
}

// checkAssumedUnit lets no row pass in millimetres that nothing names, once any row looks like inches.
func (s *Sheet) checkAssumedUnit(faults *Faults) {
	if !slices.ContainsFunc(s.entries, func(e entry) bool { return e.assumed }) {
		return
	}
	inches := slices.IndexFunc(s.entries, s.looksLikeInches)
	if inches < 0 {
		return
	}
	for _, e := range s.entries {
		if e.assumed && s.judge(e).verdict == tolerance.Pass {
			faults.add(Fault{Row: e.row, Option: OptionUnit, Cause: errs.Invalidf(
				"this row would pass in mm, but the sheet gives no unit and row %d looks like inches: give the unit",
				s.entries[inches].row)})
			return
		}
	}
}

// looksLikeInches is true of a row that is in inches or mils, is written as inches are, or would be asked whether it is.
func (s *Sheet) looksLikeInches(e entry) bool {
	if e.spec.Unit.Imperial() || !e.assumed {
		return e.spec.Unit.Imperial()
	}
	// Judging takes time, and whole hundredths give no reason to ask.
	fine := false
	isFine := func(length units.Length) bool { return length%(10*units.Micrometre) != 0 }
	for _, r := range e.rounds {
		fine = fine || r.alignment != nil || r.offset != nil || r.spacing != nil && *r.spacing.Length < units.Inch
		for _, set := range r.dials {
			if set.InchStyle {
				return true
			}
			fine = fine || isFine(orZero(set.TIR))
			fine = fine || slices.ContainsFunc(set.Points, func(p units.Point) bool { return isFine(p.Value) })
		}
	}
	return fine && slices.ContainsFunc(s.judge(e).doubts, func(d job.Doubt) bool { return d.ID == tolerance.DoubtInches })
}

// checkSameDay refuses a pass that would hide a fail of the same machine and day, where nothing says that the fail
// came first. Rows without a date may be years apart, and so get a warning.
func (s *Sheet) checkSameDay(faults *Faults) {
	rowsOf := map[visit][]int{}
	for at, e := range s.entries {
		if !e.spec.Planned {
			rowsOf[visitOf(e.spec)] = append(rowsOf[visitOf(e.spec)], at)
		}
	}
	hiddenFail := func(at int) bool {
		return s.entries[at].stage != asFound && s.judge(s.entries[at]).verdict == tolerance.Fail
	}
	for at, e := range s.entries {
		rows := rowsOf[visitOf(e.spec)]
		if len(rows) < 2 || rows[len(rows)-1] != at || !s.judge(e).mayPass() {
			continue
		}
		failed := slices.IndexFunc(rows, hiddenFail)
		if failed < 0 {
			continue
		}
		failedRow := s.entries[rows[failed]].row
		if e.spec.Date == "" {
			s.warn("Row %d is taken as the latest of %s, after the fail in row %d, only because it is lower in the sheet. "+
				"If that is wrong, give the rows dates or stages.", e.row, e.spec.Tag, failedRow)
			continue
		}
		faults.add(Fault{Row: e.row, Option: OptionSameDay, Cause: errs.Invalidf(
			"this row would hide the fail in row %d, of the same machine and day: write as found and as left in a column "+
				"stage, give two couplings two tags, or say that the rows are in the order of the work", failedRow)})
	}
}
