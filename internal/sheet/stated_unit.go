package sheet

import (
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// statedUnit is a unit that a heading or the unit column gives to readings, with where it first does so.
type statedUnit struct {
	unit        units.Unit
	headed      bool
	column, row int
}

func (c *conventions) noteStated(stated statedUnit) {
	same := func(other statedUnit) bool { return other.unit == stated.unit && other.headed == stated.headed }
	if !slices.ContainsFunc(c.stated, same) {
		c.stated = append(c.stated, stated)
	}
}

// unitNotices say every unit that bare numbers were read in, and why.
func (c *conventions) unitNotices() (notices []lang.Text) {
	if notice := c.bare.notice(); !notice.IsZero() {
		notices = append(notices, notice)
	}
	for _, s := range c.stated {
		if s.headed {
			notices = append(notices, lang.F("Readings were read in %s where their heading says so, as in column %s.",
				unitName(s.unit), c.header.label(s.column)))
		} else {
			notices = append(notices, lang.F("Readings were read in %s where column %s says so, as in row %d.",
				unitName(s.unit), c.header.label(s.column), s.row))
		}
	}
	return notices
}

// checkGivenUnit refuses a unit from the user that the sheet contradicts. It is no contradiction if it serves values
// that have no unit, beside others that have one. It may overrule a note only where that makes the readings larger.
func (c *conventions) checkGivenUnit(faults *Faults) {
	given := c.given.Unit
	if given == "" {
		return
	}
	if c.bare.used {
		if c.bare.declared != "" && oneOf(given) < oneOf(c.bare.declared) {
			faults.add(Fault{Cause: errs.Invalidf(
				"you gave the unit %s, but the sheet's title or notes say %s: give no unit, or correct the sheet",
				unitName(given), unitName(c.bare.declared))})
		}
		return
	}
	for _, s := range c.stated {
		if s.unit != given {
			faults.add(Fault{Row: s.row, Column: c.header.label(s.column), Cause: errs.Invalidf(
				"you gave the unit %s, but the sheet says %s here: give no unit, or correct the column or leave it out",
				unitName(given), unitName(s.unit))})
		}
	}
}

func oneOf(unit units.Unit) units.Length {
	length, _ := units.ParseLength("1", unit) // Every unit can count to one.
	return length
}

// ownerOfUnit is the column whose unit a unit column may hold in place of the readings', or -1: one that is not read,
// with numbers, just before it. Millimetres, and the unit that the user gave, would be assumed anyway.
func (t *table) ownerOfUnit(at int) int {
	c := t.header.columns[at]
	changesReadings := func(text string) bool {
		unit, err := parseUnit(text)
		return text != "" && err == nil && unit != units.MM && unit != t.given.Unit
	}
	switch {
	case c.field != unitField || c.picked || !t.holds(at, changesReadings):
		return -1
	case c.rank >= partlyRead && !isAboutReadings(unitWord().ReplaceAllString(units.Normalize(c.heading), "")):
		return at
	case at == 0:
		return -1
	}
	before := t.header.columns[at-1]
	isOther := before.field == "" && before.outranked == "" && !before.limit && !endsInPosition(before.heading)
	if isOther && t.holds(at-1, isNumber) {
		return at - 1
	}
	return -1
}

var unitWord = pattern(`units?|単位`)
