package sizing

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Kind says whether the zone is a bore's or a shaft's.
func (z Zone) Kind() lang.Text {
	if z.IsBore() {
		return lang.T("of a fit|bore")
	}
	return lang.T("of a fit|shaft")
}

// Deviations are the zone's limits as a table prints them: "+25 / 0 µm".
func (z Zone) Deviations() string {
	signed := func(deviation units.Length) string {
		if deviation > 0 {
			return "+" + deviation.Exact(units.Micrometres)
		}
		return deviation.Exact(units.Micrometres)
	}
	return signed(z.Upper) + " / " + signed(z.Lower) + " µm"
}

// Range is the least and the greatest diameter, for a reader who works in unit.
// Inches are rounded inwards, so that a diameter between them is within the zone.
func (z Zone) Range(unit units.Unit) lang.Text {
	if unit.Imperial() {
		const step = units.Mil / 100
		least := (z.Min() + step - 1) / step * step
		most := z.Max() / step * step
		return lang.F("range|%s to %s", least.Fixed(units.Inches, 5), most.Fixed(units.Inches, 5)+" in")
	}
	decimals := 3
	if z.Max()%units.Micrometre != 0 {
		decimals = 4
	}
	return lang.F("range|%s to %s", z.Min().Fixed(units.MM, decimals), z.Max().Fixed(units.MM, decimals)+" mm")
}

// Diameter is a measurement that has been judged against a zone.
type Diameter struct {
	Size units.Length
	// Excess is that of [Zone.Excess].
	Excess units.Length
}

// Judge compares a measured diameter with the zone. One on a limit passes.
func (z Zone) Judge(measured units.Length) Diameter { return Diameter{measured, z.Excess(measured)} }

// Verdict is a pass within the zone.
func (d Diameter) Verdict() Verdict { return VerdictOf([]Diameter{d}) }

// VerdictOf fails if any diameter does. It is empty if nothing was measured.
func VerdictOf(measured []Diameter) Verdict {
	switch {
	case len(measured) == 0:
		return ""
	case slices.ContainsFunc(measured, func(d Diameter) bool { return d.Excess != 0 }):
		return Fail
	}
	return Pass
}

// Finding gives the verdict and the diameter in a line, for a reader who works in unit.
func (d Diameter) Finding(unit units.Unit) lang.Text {
	size := exact(d.Size.MM()) + " mm"
	excess := exact(d.Excess.Abs().In(units.Micrometres)) + " µm"
	if unit.Imperial() {
		size = d.Size.Fixed(units.Inches, 5) + " in"
		excess = exact(roundUp(d.Excess.Abs().In(units.Mils), 2)) + " mil"
	}
	switch {
	case d.Excess > 0:
		return lang.F("FAIL  %s is %s too large", size, excess)
	case d.Excess < 0:
		return lang.F("FAIL  %s is %s too small", size, excess)
	}
	return lang.F("PASS  %s", size)
}

// DescribePair says how much play a bore and a shaft may have, and what sort of fit that is.
func DescribePair(bore, shaft Zone) lang.Text {
	least, most, kind := Clearance(bore, shaft)
	from, to := least.In(units.Micrometres), most.In(units.Micrometres)
	switch kind {
	case "clearance":
		return lang.F("Clearance %g to %g µm: clearance fit", from, to)
	case "interference":
		return lang.F("Clearance %g to %g µm: interference fit", from, to)
	}
	return lang.F("Clearance %g to %g µm: transition fit", from, to)
}

// FitClasses lists the classes that [ParseFit] knows at some diameter, by letter and then by grade.
func FitClasses() (bores, shafts []string) {
	table := fits()
	known := map[string]bool{}
	for class := range table.Classes {
		known[class] = true
	}
	for letter := range strings.FieldsSeq("D E F G H JS d e f g h js m n p") {
		for grade := range strings.FieldsSeq("5 6 7 8 9 11") {
			if _, _, ok := table.derived(letter+grade, 0); ok {
				known[letter+grade] = true
			}
		}
	}
	letterOf := func(class string) string { return strings.TrimRight(class, "0123456789") }
	for _, class := range slices.SortedFunc(maps.Keys(known), func(a, b string) int {
		return cmp.Or(cmp.Compare(letterOf(a), letterOf(b)), len(a)-len(b), cmp.Compare(a, b))
	}) {
		if (Zone{Class: class}).IsBore() {
			bores = append(bores, class)
		} else {
			shafts = append(shafts, class)
		}
	}
	return bores, shafts
}
