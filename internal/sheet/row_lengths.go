package sheet

import (
	"cmp"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// readUnit finds what the row says about its unit. It looks for inches across the whole row,
// because inches taken for millimetres would pass any limit.
func (r *rowReader) readUnit() {
	if c := r.cell(unitField); c.text != "" {
		var err error
		r.unit, err = parseUnit(c.text)
		r.fail(unitField, err)
	}
	for at, c := range r.header.columns {
		text := r.row.at(at).text
		if c.field.isLength() && !isBlank(text) && (c.unit == units.Inches || namedUnit(text) == units.Inches) {
			r.inInches = c.field
			return
		}
	}
}

// unitOf is the unit of a bare number in a field: the column's, the row's or the file's. It is empty if none says.
func (r *rowReader) unitOf(f field) units.Unit {
	if headed := r.header.columns[r.column(f)].unit; headed != "" {
		return headed
	}
	unit := cmp.Or(r.unit, r.bare.unit)
	// Nobody counts a tape's length in the divisions of a dial.
	switch isDistance := f.isTaped() || f == diameterField || f.plain() == spacingField; {
	case f.isTaped() && unit.Imperial():
		return units.Inches
	case f.isTaped() && unit != "", isDistance && unit == units.Hundredths:
		return units.MM
	}
	return unit
}

// length is nil for an empty cell.
func (r *rowReader) length(f field) *units.Length {
	c := r.cell(f)
	if c.text == "" || isOutOfReach(c.text) {
		return nil
	}
	text, err := r.marks.plain(c)
	if err != nil {
		r.fail(f, err)
		return nil
	}
	length, err := units.ParseLength(text, r.unitOf(f))
	if err != nil {
		r.fail(f, err)
		return nil
	}
	if length != 0 {
		r.checkUnit(f, c)
	}
	return &length
}

// checkUnit refuses a bare value whose unit is in doubt, once for a row.
func (r *rowReader) checkUnit(f field, c cell) {
	if r.failed[unitField] || namedUnit(c.text) != "" {
		return
	}
	if err := r.unitFault(f, c); err != nil {
		r.fail(f, err)
		r.failed[unitField] = true
		return
	}
	if c.oddFormat != "" {
		r.warnOnce("The text %.20q in a number format, as in row %d, is not understood, and was left out.", c.oddFormat, r.row.number)
	}
	switch headed := r.header.columns[r.column(f)].unit; {
	case headed == "" && r.unit == "":
		r.bare.used = true
		r.assumed = r.assumed || r.bare.unit == "" && f.isReading()
	case !f.isReading() || f.plain() == spacingField:
	case headed != "":
		r.noteStated(statedUnit{unit: headed, headed: true, column: r.column(f), row: r.row.number})
	default:
		r.noteStated(statedUnit{unit: r.unit, column: r.column(unitField), row: r.row.number})
	}
}

func (r *rowReader) unitFault(f field, c cell) error {
	headed := r.header.columns[r.column(f)].unit
	switch unknown := r.unitOf(f) == ""; {
	case c.oddFormat != "" && cmp.Or(headed, r.unit, r.given.Unit) == "":
		return Fault{Option: OptionUnit, Cause: errs.Invalidf(
			"the cell's number format shows %.20q, which may be a unit: clear the format, or give the unit", c.oddFormat)}
	case unknown && r.bare.spokenOf != "":
		return Fault{Option: OptionUnit, Cause: errs.Invalidf(
			"this value has no unit, and the sheet speaks of %q elsewhere: fill in the unit column, or give the unit", r.bare.spokenOf)}
	case unknown && r.inInches != "":
		return noUnitBeside(r.inInches)
	case f.isDial() && headed != "" && r.unit != "" && headed != r.unit:
		return errs.Invalidf("the heading says %s, but the row says %s: make them agree, or write the unit in the cell", headed, r.unit)
	}
	return nil
}

// checkMixedUnits refuses 0, 2, 4, 2 mil where nothing else says what the bare numbers are in.
func (r *rowReader) checkMixedUnits(fields []field, points []units.Point) {
	var bare, named field
	for i, f := range fields {
		switch unit := namedUnit(r.cell(f).text); {
		case unit == "" && points[i].Value != 0:
			bare = f
		case unit != "" && unit != units.MM:
			named = f
		}
	}
	if bare != "" && named != "" && r.unitOf(bare) == "" && !r.failed[unitField] {
		r.fail(bare, noUnitBeside(named))
	}
}

func noUnitBeside(named field) error {
	return errs.Invalidf("this reading has no unit, but %s has one: write it on all of them, or in the unit column", named)
}

func orZero(l *units.Length) units.Length { return *cmp.Or(l, new(units.Length)) }
