package catalog

import (
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

const f300sKey = "f300s"

var clampTitles = map[ClampFamily]lang.Text{
	SCE200:   lang.T("clamp element"),
	SCE201SH: lang.T("clamp element, straight"),
	SCE201FH: lang.T("clamp element, flanged"),
	SCE201:   lang.T("clamp element, flanged, slim"),
	SCE210:   lang.T("clamp element with a spacer, slim"),
	SCE250:   lang.T("clamp element with one nut"),
	SCE300:   lang.T("clamp element, taper rings"),
	SCD:      lang.T("clamp disc"),
	SCN:      lang.T("clamp nut"),
	RfN8006:  lang.T("locking element, taper rings"),
}

const (
	clampNumber = `(\d{1,3}(?:\.\d{1,3})?)`
	clampSize   = `[-m]?` + clampNumber + `(?:[-x]` + clampNumber + `)?`
)

// clampEnding matches what follows a family's name. Its groups are the element's two numbers, "f300s", and the
// flange's two numbers.
var clampEnding = lazyPattern(`^` + clampSize + `(?:[+/]?(` + f300sKey + `)(?:` + clampSize + `)?)?$`)

func clampPart(row ClampSize) Part {
	table := row.Family.Table()
	name := row.Designation()
	part := Part{
		Designation: name,
		Full:        name,
		Family:      string(row.Family),
		Size:        strings.TrimPrefix(name, string(row.Family)+" "),
		Maker:       table.Maker,
		Kind:        Clamp,
		Title:       clampTitles[row.Family],
		Source:      table.Source,
		Clamp:       &row,
	}
	if !row.Note.IsZero() {
		part.Notes = []lang.Text{row.Note}
	}
	return part
}

// withF300S adds Sanki's standard flange to an element, and reports whether there is one for it.
func (p Part) withF300S() (Part, bool) {
	flange, ok := Flanges().F300SFor(p.Clamp.Inner)
	p.Flange = &flange
	p.Designation += " + F300S"
	p.Full = p.Designation
	p.Title = lang.T("clamp element with its pressure flange")
	return p, ok && p.Clamp.Family == SCE300
}

// matchClampFamily finds the longest family name that key starts with, or "".
func matchClampFamily(key string) (found ClampFamily, rest string) {
	for _, f := range ClampFamilies() {
		if after, ok := strings.CutPrefix(key, strings.ToLower(string(f))); ok && len(f) > len(found) {
			found, rest = f, after
		}
	}
	return found, rest
}

// findClamp reads a clamp element's designation. Its inner diameter alone is enough.
func (c *Catalog) findClamp(text, key string) (Part, error) {
	family, rest := matchClampFamily(key)
	if size, ok := strings.CutPrefix(key, f300sKey); ok {
		family, rest = SCE300, size+f300sKey
	}
	if strings.HasPrefix(key, "pf") || family == SCE300 && strings.Contains(rest, "pf") {
		return Part{}, errs.Invalidf(
			"%q: a PF flange belongs to an SPC hub, whose size sets its torque: name the coupling, like %s",
			text, sankiNotation.example())
	}
	if family == "" {
		return Part{}, c.unknownPart(text)
	}
	match := clampEnding().FindStringSubmatch(rest)
	if match == nil {
		return Part{}, c.unknownPart(text)
	}
	row, ok := family.Size(millimetres(match[1]))
	if !ok || !row.answersTo(match[1], match[2]) || !row.answersTo(match[4], match[5]) {
		return Part{}, c.unknownPart(text)
	}
	if match[3] == "" {
		return clampPart(row), nil
	}
	part, ok := clampPart(row).withF300S()
	if !ok {
		return Part{}, errs.Invalidf(
			"there is no F300S flange for %s: leave it out, and give the bolts of the flange that is used",
			row.Designation())
	}
	return part, nil
}

// answersTo compares the two numbers of a designation, where they are given.
func (s ClampSize) answersTo(inner, second string) bool {
	want := s.Outer
	if s.Family == SCN {
		want = s.Pitch
	}
	return (inner == "" || millimetres(inner) == s.Inner) && (second == "" || millimetres(second) == want)
}
