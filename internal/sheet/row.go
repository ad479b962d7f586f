package sheet

import (
	"cmp"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// rowReader reads one row, and goes on after a fault so as to report them all.
type rowReader struct {
	*conventions
	sheet  *Sheet
	row    row
	faults *Faults
	// unit is that of the row's unit column.
	unit units.Unit
	// readIn is the unit of the row's first reading, which becomes the job's.
	readIn units.Unit
	// inInches is a length that its cell or heading gives in inches, or empty.
	inInches field
	// assumed says that a reading was taken for millimetres because nothing gives its unit.
	assumed bool
	// failed are the fields at fault, so that each is reported once.
	failed map[field]bool
}

func (r *rowReader) fail(f field, err error) {
	if err == nil || r.failed[f] {
		return
	}
	fault := asFault(err)
	fault.Row = r.row.number
	if at := r.column(f); at >= 0 {
		fault.Column = r.header.label(at)
	}
	if r.failed == nil {
		r.failed = map[field]bool{}
	}
	r.failed[f] = true
	r.faults.add(fault)
}

var errorValue = pattern(`^#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|#{3,})$`)

func isError(text string) bool { return strings.HasPrefix(text, "#") && errorValue().MatchString(text) }

// cell is empty if the sheet has no such column, or the cell cannot be used.
func (r *rowReader) cell(f field) cell {
	switch c := r.row.at(r.column(f)); {
	case c.text == "":
	case isDitto(c.text):
		r.fail(f, errs.Invalidf("%s stands for the value above, but there is none: type the value", c.text))
	case c.kind == uncalculatedCell:
		r.fail(f, errs.Invalidf("this formula was saved without its value: open the workbook in a spreadsheet and save it again"))
	case c.struck && f != noteField:
		r.fail(f, errs.Invalidf("this is struck through, but the rest of its row is not: type what holds, or strike out the whole row"))
	case isError(c.text):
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
	return norm.NFC.String(strings.ReplaceAll(r.cell(f).display(), "\u00a0", " "))
}

// name reads one line of text. A line break in a cell is only its layout.
func (r *rowReader) name(f field, what lang.Text, required bool) string {
	name := strings.ReplaceAll(strings.ReplaceAll(r.text(f), "\r\n", " "), "\n", " ")
	r.fail(f, job.CheckName(what, name, required))
	return name
}

// warnOnce gives a warning for the first row that earns it.
func (r *rowReader) warnOnce(format lang.ID, args ...any) {
	if !r.warned[format] {
		r.warned[format] = true
		r.sheet.warn(format, args...)
	}
}

func (r *rowReader) entry() entry {
	e := entry{row: r.row.number, note: r.text(noteField), stage: r.stage()}
	e.spec.Tag = r.name(tagField, lang.T("tag"), true)
	e.spec.Site = r.name(siteField, lang.T("site"), false)
	e.spec.OrderNumber = r.name(orderField, lang.T("order number"), false)
	e.writtenBy = r.name(byField, lang.T("name of the person"), false)
	e.by = cmp.Or(e.writtenBy, r.given.By, unknownPerson)
	part := r.part()
	e.spec.Part = part.Full
	e.spec.RPM = r.speed(part)
	e.spec.Date = r.date()
	r.fail(noteField, job.CheckText(lang.T("note"), e.note))

	r.readUnit()
	setup := r.setup()
	e.rounds = r.rounds(setup)
	e.spec.Setup = setup
	if e.rounds != nil {
		e.spec.Setup = e.rounds[0].setup
	}
	if r.readIn != units.MM {
		e.spec.Unit = r.readIn
	}
	e.spec.Planned = e.rounds == nil || r.isDesign(e.rounds)
	if part.Kind == catalog.Clamp && !e.spec.Planned {
		r.fail(partField, errs.Invalidf("%s is a clamp element, which has no alignment readings: name the coupling",
			part.Designation))
	}
	if !e.spec.Planned {
		r.checkPast(e.spec.Date)
	}
	e.assumed = r.assumed
	e.strays = r.strays()
	e.failedIn = r.failedIn()
	if r.row.hidden {
		r.warnOnce("Hidden rows, such as row %d, were read like the others.", r.row.number)
	}
	e.firstKey = r.firstReleaseKey(e)
	return e
}

func (r *rowReader) stage() stage {
	text := r.cell(stageField).text
	if text == "" {
		return r.remarkedStage()
	}
	found := stageOf(text)
	if found == "" {
		r.fail(stageField, errs.Invalidf("%.40q is neither as found nor as left: write one of those, or clear it", text))
	}
	return found
}

// checkPast refuses readings of a day to come, which would hide the machine's true last job. A day's grace allows for time zones.
func (r *rowReader) checkPast(day string) {
	now := time.Now()
	if day > now.AddDate(0, 0, 1).Format(time.DateOnly) {
		r.fail(dateField, errs.Invalidf("readings cannot be of %s, as today is %s: correct the date, or this computer's clock",
			day, now.Format(time.DateOnly)))
	}
}

func (r *rowReader) part() catalog.Part {
	name := cmp.Or(r.text(partField), r.given.Part)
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
		if part.Full != "" && part.Kind != catalog.Clamp && r.given.RPM == 0 {
			r.fail(rpmField, errs.Invalidf("the speed is missing, and limits depend on it: fill in the column rpm"))
		}
		return r.given.RPM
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
