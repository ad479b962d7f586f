package catalog

import (
	"cmp"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Other is the designation of a coupling that no catalogue lists.
const Other = "OTHER"

// Datasheet is a coupling that no catalogue lists, as someone typed it from its maker's sheet.
// A zero figure is one that the sheet does not give. Jobs store it, so its JSON is part of the logbook's format.
type Datasheet struct {
	Name string `json:"name" toml:"name"`
	// MaxOffset is the parallel offset of the shafts or, with OffsetIsTIR, a rim dial's whole swing.
	MaxOffset   units.Length `json:"max_offset_nm,omitempty" toml:"max_offset"`
	OffsetIsTIR bool         `json:"offset_is_tir,omitempty" toml:"offset_is_tir"`
	// MaxAngle is the gap difference over [AnglesPer] of diameter.
	MaxAngle units.Length `json:"max_angle_nm,omitempty" toml:"max_angle"`
	// Gap is the distance between the hubs, which may be out by GapTolerance either way.
	Gap          units.Length `json:"gap_nm,omitempty" toml:"gap"`
	GapTolerance units.Length `json:"gap_tolerance_nm,omitempty" toml:"gap_tolerance"`
	BoltCount    int          `json:"bolt_count,omitempty" toml:"bolt_count"`
	BoltTorque   units.Torque `json:"bolt_torque_unm,omitempty" toml:"bolt_torque"`
	// Source names the sheet. It is required with any limit.
	Source string `json:"source,omitempty" toml:"source"`
	// EnteredBy is filled in on saving.
	EnteredBy string `json:"entered_by,omitempty" toml:"entered_by"`
}

// Check finds the figures that cannot be meant.
func (d Datasheet) Check() error {
	switch {
	case designationKey(d.Name) == "":
		return errs.Invalidf("the coupling's name is missing: give it as the maker's sheet does")
	case min(d.MaxOffset, d.MaxAngle, d.Gap, d.GapTolerance) < 0 || d.BoltTorque < 0:
		return errs.Invalidf("a figure is negative or not a number: correct it or leave it out")
	case d.OffsetIsTIR && d.MaxOffset == 0:
		return errs.Invalidf("no offset is given to be a TIR: give the sheet's figure too")
	case (d.Gap == 0) != (d.GapTolerance == 0):
		return errs.Invalidf("a gap needs its tolerance: give both, or neither")
	case d.GapTolerance > d.Gap:
		return errs.Invalidf("the tolerance is larger than the gap: check both, and their units")
	case d.BoltCount != 0 && (d.BoltCount < FewestBolts || d.BoltCount > MostBolts):
		return errs.Invalidf("%d bolts cannot be put in order: give a count from %d to %d",
			d.BoltCount, FewestBolts, MostBolts)
	case d.Source == "" && max(d.MaxOffset, d.MaxAngle, d.Gap) > 0:
		return errs.Invalidf("the source of the limits is missing: name the sheet or the manual that gives them")
	}
	return nil
}

// Named reports whether a designation is the coupling's name, however it is spelt.
func (d Datasheet) Named(designation string) bool {
	return designationKey(designation) == designationKey(d.Name)
}

// IsOther reports whether a designation is [Other], in any of its spellings.
func IsOther(designation string) bool {
	part, found := builtInCoupling(designation)
	return found && part.Family == Other
}

// SameFigures reports whether two sheets differ only in their words.
func (d Datasheet) SameFigures(other Datasheet) bool {
	other.Name = d.Name
	other.Source = d.Source
	other.EnteredBy = d.EnteredBy
	return d == other
}

// Stricter returns d with every limit of earlier that is stricter, and every figure that d leaves out.
// If it takes any, it names both sources and both people.
func (d Datasheet) Stricter(earlier Datasheet) Datasheet {
	both := d
	if isStricter(earlier.mostTIR(), d.mostTIR()) {
		both.MaxOffset = earlier.MaxOffset
		both.OffsetIsTIR = earlier.OffsetIsTIR
	}
	if isStricter(earlier.MaxAngle, d.MaxAngle) {
		both.MaxAngle = earlier.MaxAngle
	}
	if isStricter(earlier.GapTolerance, d.GapTolerance) {
		both.GapTolerance = earlier.GapTolerance
	}
	both.Gap = cmp.Or(d.Gap, earlier.Gap)
	both.BoltCount = cmp.Or(d.BoltCount, earlier.BoltCount)
	both.BoltTorque = cmp.Or(d.BoltTorque, earlier.BoltTorque)
	switch {
	case both == d:
		return d
	case both.SameFigures(earlier):
		return earlier
	}
	both.Source = joinOnce(earlier.Source, d.Source)
	both.EnteredBy = joinOnce(earlier.EnteredBy, d.EnteredBy)
	return both
}

// isStricter compares two limits, of which zero is none.
func isStricter(a, b units.Length) bool { return a > 0 && (b == 0 || a < b) }

func joinOnce(list, item string) string {
	if list == "" || item == "" || slices.Contains(strings.Split(list, "; "), item) {
		return cmp.Or(list, item)
	}
	return list + "; " + item
}

func (d Datasheet) mostTIR() units.Length {
	if d.OffsetIsTIR {
		return d.MaxOffset
	}
	return 2 * d.MaxOffset
}

// Describe lists the sheet's figures for someone who works in unit.
func (d Datasheet) Describe(unit units.Unit) lang.Text {
	var items []lang.Text
	switch {
	case d.OffsetIsTIR:
		items = append(items, lang.F("rim TIR up to %s", d.MaxOffset.Format(unit)))
	case d.MaxOffset > 0:
		items = append(items, lang.F("offset up to %s", d.MaxOffset.Format(unit)))
	}
	if d.MaxAngle > 0 {
		items = append(items, lang.F("angle up to %s per 100 mm", d.MaxAngle))
	}
	if d.Gap > 0 {
		items = append(items, lang.F("gap %s ± %s", d.Gap.Format(unit), d.GapTolerance.Format(unit)))
	}
	if d.BoltCount > 0 {
		items = append(items, lang.F("%d coupling bolts", d.BoltCount))
	}
	if d.BoltTorque > 0 {
		items = append(items, lang.F("tightened to %s", d.BoltTorque))
	}
	return lang.First(lang.List(items), lang.T("no figures"))
}

// FromDatasheet returns the coupling that a sheet describes. The site's limits for [Other] hold for it too.
func (c *Catalog) FromDatasheet(d Datasheet) Part {
	source := strings.TrimPrefix(d.Source+", entered by "+d.EnteredBy, ", ")
	s := &size{Size: d.Name, datasheet: &d}
	if d.MaxOffset > 0 {
		id := Offset
		if d.OffsetIsTIR {
			id = Rim
		}
		*s.slot(id) = &rule{Max: &d.MaxOffset, origin: OriginSiteFamily}
	}
	if d.MaxAngle > 0 {
		s.Angle = &rule{Max: &d.MaxAngle, origin: OriginSiteFamily}
	}
	if d.Gap > 0 {
		s.Spacing = &rule{
			Label: lang.T("Gap between the hubs"), Nominal: &d.Gap, Tolerance: &d.GapTolerance, origin: OriginSiteFamily,
		}
	}
	if d.BoltCount > 0 || d.BoltTorque > 0 {
		s.Bolts = []Bolts{{Count: d.BoltCount, Torque: d.BoltTorque}}
	}
	s.family = &family{
		Name: Other, Designation: sizeMark, Source: source, Title: lang.F("coupling entered by %s", d.EnteredBy),
	}
	part := s.part(c.site)
	part.Datasheet = &d
	return part
}

// Entered returns the sheet that was kept under a name.
func (c *Catalog) Entered(name string) (Datasheet, bool) {
	return firstOf(c.entered, func(d Datasheet) bool { return d.Named(name) })
}
