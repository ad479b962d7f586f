package catalog

import (
	"cmp"
	"slices"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Stricter returns limits that pass nothing which either l or other would fail:
// check by check the stricter, with every check that only one of them has.
// Both must be for one part at one speed. Where they agree, l's wording is kept.
func (l Limits) Stricter(other Limits) Limits {
	if l.Edition != other.Edition {
		l, other = l.Upgraded(), other.Upgraded()
	}
	both := l
	both.Checks = stricterChecks(l.Checks, other.Checks)
	both.Unknown = unknownIn(both.Checks, slices.Concat(l.Unknown, other.Unknown))
	both.Runout = stricterLimit(l.Runout, other.Runout)
	both.General = stricterRow(l.General, other.General)
	both.TopSpeed = slower(l.TopSpeed, other.TopSpeed)
	both.SpeedBound = slower(l.SpeedBound, other.SpeedBound)
	both.ListedSpeed = slower(l.ListedSpeed, other.ListedSpeed)

	// A check replaces the general table's, so a loose one must not push out a table that judged.
	both.KeepGeneral = nil
	for _, column := range generalColumns {
		if both.loosensGeneral(l, column) || both.loosensGeneral(other, column) {
			both.KeepGeneral = append(both.KeepGeneral, column)
		}
	}
	return both
}

func stricterChecks(first, second []Limit) []Limit {
	var checks []Limit
	for _, id := range checkIDs {
		if limit := stricterLimit(findCheck(first, id), findCheck(second, id)); limit != nil {
			checks = append(checks, *limit)
		}
	}
	return checks
}

func findCheck(checks []Limit, id CheckID) *Limit {
	if at := slices.IndexFunc(checks, func(limit Limit) bool { return limit.ID == id }); at >= 0 {
		return &checks[at]
	}
	return nil
}

// stricterLimit takes the stricter of each bound. Either limit may be nil.
func stricterLimit(a, b *Limit) *Limit {
	switch {
	case a == nil || b == nil:
		return cmp.Or(a, b)
	case a.within(*b):
		return a
	case b.within(*a):
		return b
	}
	// One has the stricter maximum and the other the stricter minimum.
	if b.Max < a.Max {
		a, b = b, a
	}
	both := *a
	both.Min = b.Min
	if !slices.Contains([]string{"", a.Source}, b.Source) {
		both.Source += "; " + b.Source
	}
	return &both
}

// within reports whether every value that l allows is allowed by other.
func (l Limit) within(other Limit) bool { return l.Max <= other.Max && l.Floor() >= other.Floor() }

// unknownIn returns one unknown limit for each check that has no known one.
func unknownIn(known []Limit, unknown []UnknownLimit) []UnknownLimit {
	var left []UnknownLimit
	for _, limit := range unknown {
		if findCheck(known, limit.ID) == nil && !hasUnknown(left, limit.ID) {
			left = append(left, limit)
		}
	}
	return left
}

func hasUnknown(unknown []UnknownLimit, id CheckID) bool {
	return slices.ContainsFunc(unknown, func(limit UnknownLimit) bool { return limit.ID == id })
}

// stricterRow returns the row for the higher speed: no column of the tables loosens as the speed rises.
func stricterRow(a, b *GeneralLimits) *GeneralLimits {
	if a == nil || b != nil && b.RPM > a.RPM {
		return b
	}
	return a
}

// Loosening names a check that one set of limits holds less strictly than another.
type Loosening struct {
	ID    CheckID
	Label lang.Text
}

// LooserThan names the checks in which l would pass something that other fails,
// whether by a wider bound, a missing check, or a check in place of the general table's.
func (l Limits) LooserThan(other Limits) []Loosening {
	var looser []Loosening
	add := func(id CheckID, label lang.Text) {
		if !slices.ContainsFunc(looser, func(found Loosening) bool { return found.ID == id }) {
			looser = append(looser, Loosening{ID: id, Label: label})
		}
	}
	for _, limit := range other.Checks {
		if !l.holds(limit, other.FlangeDiameter) {
			add(limit.ID, limit.Label)
		}
	}
	for _, column := range generalColumns {
		if l.loosensGeneral(other, column) {
			add(column, plainLabels[column])
		}
	}
	if other.Runout != nil && (l.Runout == nil || !l.Runout.within(*other.Runout)) {
		add(Runout, other.Runout.Label)
	}
	own := slower(l.TopSpeed, l.SpeedBound)
	if slower(own, slower(other.TopSpeed, other.SpeedBound)) != own {
		add(Speed, lang.T("Speed"))
	}
	return looser
}

// holds reports whether l keeps a machine within a limit, by the same check or by another on its quantity.
func (l Limits) holds(limit Limit, diameter units.Length) bool {
	own := findCheck(l.Checks, limit.ID)
	if own != nil && own.within(limit) || hasUnknown(l.Unknown, limit.ID) {
		return true
	}
	most, known := limit.inGeneralTerms(diameter)
	return known && limit.Floor() == 0 && l.holdsColumn(generalColumn(limit.ID), most)
}

// loosensGeneral reports whether the general table judges a column in other, and l holds it less strictly.
func (l Limits) loosensGeneral(other Limits, column CheckID) bool {
	if other.General == nil || !other.GeneralJudges(column) {
		return false
	}
	return !l.holdsColumn(column, other.General.acceptable(column))
}

// holdsColumn reports whether l passes nothing above most, in the terms of a column of the general table.
func (l Limits) holdsColumn(column CheckID, most units.Length) bool {
	if l.GeneralJudges(column) && (l.General == nil || l.General.acceptable(column) <= most) {
		return true
	}
	return slices.ContainsFunc(l.Checks, func(limit Limit) bool {
		own, known := limit.inGeneralTerms(l.FlangeDiameter)
		return known && generalColumn(limit.ID) == column && own <= most
	})
}
