package sheet

// withoutVoidRows leaves out, with a notice, the rows that are struck through and those that hold a machine's targets.
func (s *Sheet) withoutVoidRows(t *table, rows []row) []row {
	tagAt := t.header.index(tagField)
	sharesMachine := func(i int) bool {
		tag := rows[i].at(tagAt).display()
		same := func(other int) bool { return other >= 0 && other < len(rows) && rows[other].at(tagAt).display() == tag }
		return tag == "" || same(i-1) || same(i+1)
	}
	kept := make([]row, 0, len(rows))
	for i, r := range rows {
		switch {
		case t.isStruck(r):
			s.warn("Row %d is struck through, and was left out.", r.number)
		case sharesMachine(i) && t.isOfLimits(r):
			s.warn("Row %d holds limits or targets, not readings, and was left out.", r.number)
		default:
			kept = append(kept, r)
		}
	}
	return kept
}

// isStruck is true of a row whose readings are all struck through or, if it has none, whose tag is.
func (t *table) isStruck(r row) bool {
	struck := r.at(t.header.index(tagField)).struck
	for at, c := range t.header.columns {
		if r.at(at).text == "" || !c.field.isReading() {
			continue
		}
		if !r.at(at).struck {
			return false
		}
		struck = true
	}
	return struck
}

// isOfLimits is true of a row with values for readings that a cell such as "Target" marks.
func (t *table) isOfLimits(r row) bool {
	var marked, hasValues bool
	for at, c := range t.header.columns {
		text := r.at(at).text
		mayMark := c.unexplained || c.field == stageField || c.field == noteField
		marked = marked || mayMark && qualifierOf(compact(text)).limit
		hasValues = hasValues || c.field.isReading() && text != ""
	}
	return marked && hasValues
}
