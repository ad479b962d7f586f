package sheet

import (
	"cmp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// rowReader reads one row, and goes on after a fault so as to report them all.
type rowReader struct {
	*conventions
	sheet  *Sheet
	row    row
	faults *Faults
	unit   units.Unit
	// inInches is a length that its cell or heading gives in inches, or empty.
	inInches field
	// failed are the fields at fault, so that each is reported once.
	failed map[field]bool
}

func (r *rowReader) fail(f field, err error) {
	if err == nil || r.failed[f] {
		return
	}
	fault := asFault(err)
	if fault.Row = r.row.number; r.header.index(f) >= 0 {
		fault.Column = r.header.label(r.header.index(f))
	}
	if r.failed == nil {
		r.failed = map[field]bool{}
	}
	r.failed[f] = true
	r.faults.add(fault)
}

var errorValue = pattern(`^#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|#{3,})$`)

// cell is empty if the sheet has no such column, or the cell cannot be used.
func (r *rowReader) cell(f field) cell {
	switch c := r.row.at(r.header.index(f)); {
	case c.kind == uncalculatedCell:
		r.fail(f, errs.Invalidf("this formula was saved without its value: open the workbook in a spreadsheet and save it again"))
	case strings.HasPrefix(c.text, "#") && errorValue().MatchString(c.text):
		r.fail(f, errs.Invalidf("the cell shows the error %.20s: mend its formula, or type the value", c.text))
	case c.kind == dateCell && f != dateField && f != noteField:
		r.fail(f, errs.Invalidf("the spreadsheet has turned this into a date or time (%s): format the column as text and type it again", c.text))
	case c.kind == percentCell && f != noteField:
		r.fail(f, errs.Invalidf("the cell is a percentage: format it as a number and type it again"))
	case !isBlank(c.text):
		return c
	}
	return cell{}
}

func (r *rowReader) text(f field) string {
	return norm.NFC.String(strings.ReplaceAll(r.cell(f).text, "\u00a0", " "))
}

// name reads one line of text. A line break in a cell is only its layout.
func (r *rowReader) name(f field, what lang.Text, required bool) string {
	name := strings.NewReplacer("\r\n", " ", "\n", " ").Replace(r.text(f))
	r.fail(f, job.CheckName(what, name, required))
	return name
}

func (r *rowReader) entry() entry {
	e := entry{row: r.row.number, note: r.text(noteField)}
	e.spec.Tag, e.spec.Site = r.name(tagField, lang.T("tag"), true), r.name(siteField, lang.T("site"), false)
	writtenBy := r.name(byField, lang.T("name of the person"), false)
	e.by = cmp.Or(writtenBy, r.By, unknownPerson)
	part := r.part()
	e.spec.Part, e.spec.RPM, e.spec.Date = part.Full, r.speed(part), r.date()
	r.fail(noteField, job.CheckText(lang.T("note"), e.note))

	if c := r.cell(unitField); c.text != "" {
		var err error
		r.unit, err = parseUnit(c.text)
		r.fail(unitField, err)
	}
	r.inInches = r.findInches()
	for _, quantity := range dials {
		if set := r.dial(quantity); set.TIR != nil || len(set.Points) > 0 {
			e.dials = append(e.dials, set)
		}
	}
	if e.offset, e.spacing = r.length(offsetField), r.length(spacingField); e.spacing != nil {
		r.fail(spacingField, tolerance.ValidSpacing(*e.spacing))
	}
	e.spec.Setup = align.Setup{Sag: orZero(r.length(sagField)), Diameter: orZero(r.length(diameterField))}
	r.fail(diameterField, e.spec.Setup.Check())
	e.spec.Planned = e.dials == nil && e.offset == nil && e.spacing == nil
	if part.Kind == catalog.Clamp && !e.spec.Planned {
		r.fail(partField, errs.Invalidf("%s is a clamp element, which has no alignment readings: name the coupling",
			part.Designation))
	}
	e.key = keyOf(e, writtenBy)
	return e
}

func (r *rowReader) part() catalog.Part {
	name := r.text(partField)
	found, known := r.parts[name]
	// An unknown part is slow to look up, for its suggestions, and by now would not be listed.
	if !known && r.faults.More == 0 {
		found.Part, found.err = r.sheet.site.Catalog.Find(name)
		if d := readDate(cell{text: name}, false); found.err != nil && (d.day != "" || len(d.days(dateOrders())) > 0) {
			found.err = errs.Invalidf("%q is no part, and a spreadsheet may have turned it into a date: write it with its family, like NSS 7.3.7", name)
		}
		r.parts[name] = found
	}
	r.fail(partField, found.err)
	return found.Part
}

func (r *rowReader) speed(part catalog.Part) units.Speed {
	c := r.cell(rpmField)
	if c.text == "" {
		if part.Full != "" && part.Kind != catalog.Clamp {
			r.fail(rpmField, errs.Invalidf("the speed is missing, and limits depend on it: fill in the column rpm"))
		}
		return 0
	}
	rpm, err := r.marks.speed(c)
	r.fail(rpmField, err)
	return rpm
}

func (r *rowReader) date() string {
	c := r.cell(dateField)
	if c.text == "" {
		return ""
	}
	day, err := readDate(c, r.from1904).settle(c.text, r.orders)
	r.fail(dateField, err)
	return day
}

// length is nil for an empty cell. Its unit is the first of the cell's, the column's, the row's and the user's.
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
	headed := r.header.columns[r.header.index(f)].unit
	unit := cmp.Or(headed, r.unit, r.Unit)
	length, err := units.ParseLength(text, unit)
	switch {
	case err != nil:
		r.fail(f, err)
		return nil
	case length == 0 || r.failed[unitField] || namesUnit(text):
	case unit == "" && r.unitDoubt != nil:
		r.fail(f, r.unitDoubt)
		r.failed[unitField] = true
	case unit == "" && r.inInches != "":
		r.fail(f, noUnitBeside(r.inInches))
		r.failed[unitField] = true
	case f.isDial() && headed != "" && r.unit != "" && headed != r.unit:
		r.fail(f, twoUnits(headed, r.unit))
		r.failed[unitField] = true
	}
	return &length
}

func (r *rowReader) dial(quantity job.Quantity) dialSet {
	set := dialSet{quantity: quantity}
	var bare, named field
	for i, degrees := range job.ClockPositions() {
		f := dialField(quantity, hours[i])
		text, value := r.cell(f).text, r.length(f)
		switch {
		case isOutOfReach(text):
			set.outOfReach = append(set.outOfReach, degrees)
		case value == nil:
			continue
		case namesUnit(text):
			named = f
		case *value != 0:
			bare = f
		}
		if value != nil {
			set.Points = append(set.Points, units.Point{Degrees: degrees, Value: *value})
		}
	}
	if bare != "" && named != "" {
		r.checkMixedUnits(bare, named)
	}
	closing := dialField(quantity, closingEnding)
	if set.Closing = r.length(closing); set.Closing != nil && (len(set.Points) == 0 || set.Points[0].Degrees != 0) {
		r.fail(closing, errs.Invalidf("a closing reading needs a first one at 12 o'clock: fill that in, or clear this"))
	}
	set.TIR = r.tir(set)
	return set
}

// checkMixedUnits refuses 0, 2, 4, 2 mil where nothing else says what the bare numbers are in.
func (r *rowReader) checkMixedUnits(bare, named field) {
	_, name, _ := units.SplitNumber(r.cell(named).text)
	unit, _ := units.ParseUnit(name)
	if cmp.Or(r.header.columns[r.header.index(bare)].unit, r.unit, r.Unit) == "" && unit != units.MM && !r.failed[unitField] {
		r.fail(bare, noUnitBeside(named))
	}
}

// findInches looks across the whole row, because inches taken for millimetres would pass any limit.
func (r *rowReader) findInches() field {
	for at, c := range r.header.columns {
		text := r.row.at(at).text
		if !c.field.isLength() || isBlank(text) {
			continue
		}
		_, name, _ := units.SplitNumber(text)
		if unit, _ := units.ParseUnit(name); unit == units.Inches || c.unit == units.Inches {
			return c.field
		}
	}
	return ""
}

func noUnitBeside(named field) error {
	return errs.Invalidf("this reading has no unit, but %s has one: write it on all of them, or in the unit column", named)
}

// tir is a set's lone TIR. Beside readings it is only checked, since they say more.
func (r *rowReader) tir(set dialSet) *units.Length {
	f := dialField(set.quantity, tirEnding)
	switch tir := r.length(f); {
	case tir == nil:
	case *tir < 0:
		r.fail(f, errs.Invalidf("a TIR cannot be negative: leave out its sign, or give all four readings"))
	case len(set.Points) > 0:
		if *tir > mostTIR(set.Readings) {
			r.fail(f, errs.Invalidf("a TIR of %s is more than the readings beside it give: correct them, or clear one or the other", *tir))
		}
	case *tir == 0 && r.header.index(dialField(set.quantity, hours[0])) >= 0:
		r.fail(f, errs.Invalidf("a TIR of 0 beside empty readings may be a formula over nothing: clear it, or fill in the four readings"))
	default:
		return tir
	}
	return nil
}

// mostTIR is the largest TIR that someone could fairly work out from readings.
func mostTIR(readings units.Readings) units.Length {
	low, high := readings.Points[0].Value, readings.Points[0].Value
	for _, point := range readings.Points {
		low, high = min(low, point.Value), max(high, point.Value)
	}
	swing, _ := align.Dial{Readings: readings}.Face(0) // zero with too few readings
	return max(high-low, swing.TIR.Value)
}
