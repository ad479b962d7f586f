package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// bareUnit is what is known of the numbers that have no unit in their cell, column or row.
type bareUnit struct {
	// unit is empty if nothing says, and millimetres are assumed.
	unit units.Unit
	// given says that the user named it, and not the sheet.
	given bool
	// spokenOf is another unit that the sheet mentions, which keeps millimetres from being assumed.
	spokenOf string
	// declared is the unit that the sheet's title or notes give, where the user gave one too.
	declared units.Unit
	// metricNote is a title or note that speaks of millimetres, though perhaps not of the readings.
	metricNote string
	// used says that some value depended on it.
	used bool
}

// notice says which unit was assumed. It is empty if every value had its own.
func (b bareUnit) notice() lang.Text {
	switch {
	case !b.used:
		return lang.Text{}
	case b.given && b.declared != "" && b.declared != b.unit:
		return lang.F("Numbers without a unit were read in %s, as you said, though the sheet says %s.",
			unitName(b.unit), unitName(b.declared))
	case b.given:
		return lang.F("Numbers without a unit were read in %s, as you said.", unitName(b.unit))
	case b.unit != "":
		return lang.F("Numbers without a unit were read in %s, going by the sheet's title or notes.", unitName(b.unit))
	case b.metricNote != "":
		return lang.F("Numbers without a unit were read in mm. The sheet says %.60q: if that is not about them, give the unit.",
			b.metricNote)
	}
	return lang.T("Numbers without a unit were read in mm, as the sheet does not say. If that is wrong, give the unit.")
}

func unitName(unit units.Unit) lang.Text {
	switch unit {
	case units.Inches:
		return lang.T("numbers in|inches")
	case units.Hundredths:
		return lang.Verbatim("1/100 mm")
	}
	return lang.Verbatim(unit.String())
}

const thousandths = "thousandths"

var (
	otherUnit = pattern(`(?:^|[^a-z])(inch(?:es)?|mils?|thou|thousandths|hundredths|microns?|[uμ]m|1/1000?|100分の1|インチ|ミクロン|zoll|` +
		`\(in\.?\)|\[in\]|\("\)|(?:units?|単位) ?[:=]? ?in|0[.,]0+1 ?mm|\d*[.,]\d+ ?(?:in|"))(?:$|[^a-z]|mm)`)
	declaredUnit  = pattern(`(?:^|[^a-z])(units? ?[:=]|単位 ?[:=]?) ?([^)\]]+)`)
	inMillimetres = pattern(`(?:^|[^a-z\d ]|[^\d ] )(?:mm|millimet[a-z]+)(?:$|[^a-z/])`)
	// otherSubject is what a note says of a pipe, a date or a vibration, and not of the readings.
	otherSubject = pattern(`(?:^|[^\d.,])\d+[ -]?(?:inch|インチ)|[uμ]m|microns?|ミクロン|0[.,]0+1 ?mm`)
)

// spokenUnit is a unit other than millimetres that text speaks of, or empty.
func spokenUnit(text string) string {
	if match := otherUnit().FindStringSubmatch(units.Normalize(fmt.Sprintf("%.2000s", text))); match != nil {
		return match[1]
	}
	return ""
}

// learnUnit settles the unit of bare numbers. A sheet may declare it, as in "Unit: mil".
// Any other mention of a unit, also in the file's or worksheet's name, only shows that millimetres cannot be assumed.
func (t *table) learnUnit(rows, leftOut []row) bareUnit {
	var declared []units.Unit
	var spoken, metricNote string
	for _, text := range t.textsAround(leftOut) {
		unit, subject := declaredIn(text)
		switch {
		case unit != "" && isAboutReadings(subject):
			declared = append(declared, unit)
		case unit != "" && unit != units.MM:
			spoken = cmp.Or(spoken, unit.String())
		case spokenUnit(text) != "":
			spoken = cmp.Or(spoken, spokenUnit(text))
		case inMillimetres().MatchString(units.Normalize(text)):
			metricNote = cmp.Or(metricNote, text)
		}
	}
	declared = slices.Compact(declared)
	if t.given.Unit != "" {
		bare := bareUnit{unit: t.given.Unit, given: true}
		if len(declared) == 1 {
			bare.declared = declared[0]
		}
		return bare
	}
	elsewhere := cmp.Or(t.unitInTable(rows), spokenUnit(t.worksheet), spokenUnit(t.file))
	switch {
	case len(declared) == 1 && spoken == "" && (declared[0] != units.MM || elsewhere == ""):
		return bareUnit{unit: declared[0]}
	case len(declared) > 1:
		spoken = slices.DeleteFunc(declared, func(u units.Unit) bool { return u == units.MM })[0].String()
	case spoken == thousandths && declared == nil && t.writesDecimalInches(rows):
		return bareUnit{unit: units.Inches}
	}
	return bareUnit{spokenOf: cmp.Or(spoken, elsewhere), metricNote: metricNote}
}

// declaredIn finds the unit in a text like "Vibration unit: µm", and the other words, which say what it is the unit of.
func declaredIn(text string) (unit units.Unit, subject string) {
	plain := units.Normalize(text)
	at := declaredUnit().FindStringSubmatchIndex(plain)
	if at == nil {
		return "", ""
	}
	unit, _ = parseUnit(strings.Trim(plain[at[4]:at[5]], "([ "))
	return unit, plain[:at[2]] + " " + plain[at[1]:]
}

// isAboutReadings is true of a subject that is empty, or has only words for an alignment's record and its readings.
func isAboutReadings(subject string) bool {
	v := known()
	about := slices.Concat(v.AboutReadings, v.Neutral, v.Title)
	for _, dial := range dials {
		about = append(about, v.Dials[dial]...)
	}
	slices.SortStableFunc(about, func(a, b string) int { return len(b) - len(a) })
	rest := compact(subject)
	for rest != "" {
		at := slices.IndexFunc(about, func(word string) bool { return strings.HasPrefix(rest, compact(word)) })
		if at < 0 {
			return false
		}
		rest = strings.TrimPrefix(rest, compact(about[at]))
	}
	return true
}

// textsAround are the cells of the rows that are no jobs: titles, comments and footnotes. A unit's label is joined
// to the cell after it, and to the cell before it, which may be its subject, unless that is a form's field.
func (t *table) textsAround(leftOut []row) (texts []string) {
	for _, r := range slices.Concat(t.rows[:t.header.main], leftOut) {
		if t.repeatsHeader(r) {
			continue
		}
		for at := 0; at < len(r.cells); at++ {
			text := r.cells[at].text
			plain := units.Normalize(text)
			var subject string
			if unitLabel().MatchString(strings.TrimLeft(plain, "([")) && !isLabel(r.at(at-2).text) {
				subject = r.at(at - 1).text
			}
			if text != "" && unitLabel().ReplaceAllString(plain, "") == "" {
				at++
				text = "unit: " + r.at(at).text
			}
			if text != "" {
				texts = append(texts, strings.TrimSpace(subject+" "+text))
			}
		}
	}
	return texts
}

// unitInTable is a unit other than millimetres in a heading, the unit column or a note.
func (t *table) unitInTable(rows []row) string {
	for at, c := range t.header.columns {
		if c.field.isDial() && cmp.Or(c.unit, units.MM) != units.MM {
			return c.unit.String()
		}
		if spoken := unitInCell(noteField, c.heading); spoken != "" && c.unit == "" {
			return spoken
		}
		if c.field != unitField && c.field != noteField && c.field != "" {
			continue
		}
		for _, r := range rows {
			if spoken := unitInCell(c.field, r.at(at).text); spoken != "" {
				return spoken
			}
		}
	}
	return ""
}

func unitInCell(f field, text string) string {
	if text == "" {
		return ""
	}
	if f != unitField {
		if spokenUnit(text) == "" {
			return ""
		}
		return spokenUnit(otherSubject().ReplaceAllString(units.Normalize(text), " "))
	}
	if unit, err := parseUnit(text); err == nil && unit != units.MM {
		return unit.String()
	}
	return ""
}

// writesDecimalInches is true if every dial's reading is like .022, which counts thousandths only as part of an inch.
// No unit is larger, so a wrong guess cannot pass.
func (t *table) writesDecimalInches(rows []row) bool {
	const most = 0.5
	for at, c := range t.header.columns {
		if !c.field.isReading() || c.field.plain() == spacingField {
			continue
		}
		for _, r := range rows {
			if number, err := units.ParseNumber(r.at(at).text); err == nil && max(number, -number) >= most {
				return false
			}
		}
	}
	return true
}
