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
	// used says that some value depended on it.
	used bool
}

// notice says which unit was assumed. It is empty if every value had its own.
func (b bareUnit) notice() lang.Text {
	switch {
	case !b.used:
		return lang.Text{}
	case b.given:
		return lang.F("Numbers without a unit were read in %s, as you said.", unitName(b.unit))
	case b.unit != "":
		return lang.F("Numbers without a unit were read in %s, going by the sheet's title or notes.", unitName(b.unit))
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
	declaredUnit = pattern(`(?:^|[^a-z])(?:units? ?[:=]|単位 ?[:=]?) ?([^)\]]+)`)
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
// Any other mention of a unit only shows that millimetres cannot be assumed.
func (t *table) learnUnit(rows, leftOut []row) bareUnit {
	if t.given.Unit != "" {
		return bareUnit{unit: t.given.Unit, given: true}
	}
	var declared []units.Unit
	var spoken string
	for _, text := range t.textsAround(leftOut) {
		if unit := declaredIn(text); unit != "" {
			declared = append(declared, unit)
		} else {
			spoken = cmp.Or(spoken, spokenUnit(text))
		}
	}
	declared = slices.Compact(declared)
	inTable := t.unitInTable(rows)
	switch {
	case len(declared) == 1 && spoken == "" && (declared[0] != units.MM || inTable == ""):
		return bareUnit{unit: declared[0]}
	case len(declared) > 1:
		spoken = slices.DeleteFunc(declared, func(u units.Unit) bool { return u == units.MM })[0].String()
	case spoken == thousandths && declared == nil && t.writesDecimalInches(rows):
		return bareUnit{unit: units.Inches}
	}
	return bareUnit{spokenOf: cmp.Or(spoken, inTable)}
}

func declaredIn(text string) units.Unit {
	match := declaredUnit().FindStringSubmatch(units.Normalize(text))
	if match == nil {
		return ""
	}
	unit, _ := parseUnit(strings.Trim(match[1], "([ "))
	return unit
}

// textsAround are the cells of the rows that are no jobs: titles, comments and footnotes.
// A label is joined to the cell after it.
func (t *table) textsAround(leftOut []row) (texts []string) {
	for _, r := range slices.Concat(t.rows[:t.header.main], leftOut) {
		if t.repeatsHeader(r) {
			continue
		}
		for at := 0; at < len(r.cells); at++ {
			text := r.cells[at].text
			if text != "" && unitLabel().ReplaceAllString(units.Normalize(text), "") == "" {
				at++
				text = "unit: " + r.at(at).text
			}
			if text != "" {
				texts = append(texts, text)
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
