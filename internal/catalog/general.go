package catalog

import (
	"slices"

	"aligntool/internal/units"
)

// AnglesPer is the distance over which limits state an angle.
const AnglesPer = 100 * units.Millimetre

// generalTable is a table of limits by speed for couplings whose maker gives none.
type generalTable struct {
	Name      string       `toml:"name"`
	Source    string       `toml:"source"`
	AnglePer  units.Length `toml:"angle_per"`
	SpacerPer units.Length `toml:"spacer_per"`
	Rows      []struct {
		RPM    units.Speed     `toml:"rpm"`
		Offset [2]units.Length `toml:"offset"`
		Angle  [2]units.Length `toml:"angle"`
		Spacer [2]units.Length `toml:"spacer"`
	} `toml:"rows"`
}

// generalRow is the row for rpm or the next higher speed in any table that the site uses, or nil above them all.
func (s *site) generalRow(rpm units.Speed) *GeneralLimits {
	if s.general != nil {
		return s.general.at(rpm)
	}
	var nearest *GeneralLimits
	for _, table := range s.tables {
		row := table.at(rpm)
		if row != nil && (nearest == nil || row.RPM < nearest.RPM) {
			nearest = row
		}
	}
	return nearest
}

// at is the row for rpm or the next higher speed, or nil above the last row.
func (t *generalTable) at(rpm units.Speed) *GeneralLimits {
	for _, row := range t.Rows {
		if rpm <= row.RPM {
			return &GeneralLimits{
				RPM:    row.RPM,
				Offset: Grades{Acceptable: row.Offset[0], Excellent: row.Offset[1]},
				Angle:  per100mm(row.Angle, t.AnglePer),
				Spacer: per100mm(row.Spacer, t.SpacerPer),
				Source: t.Source,
			}
		}
	}
	return nil
}

func per100mm(pair [2]units.Length, per units.Length) Grades {
	return Grades{Acceptable: pair[0] * AnglesPer / per, Excellent: pair[1] * AnglesPer / per}
}

// generalColumns are the checks that the general table can stand in for.
var generalColumns = []CheckID{Offset, Angle}

// generalColumn is the column of the general table that a check replaces, or "" for none.
func generalColumn(id CheckID) CheckID {
	switch id {
	case Offset, Rim:
		return Offset
	case Angle, Face:
		return Angle
	default:
		return ""
	}
}

// GeneralJudges reports whether the general table's column for [Offset] or
// [Angle] gives a verdict, and is not just advice beside another limit.
func (l Limits) GeneralJudges(column CheckID) bool {
	replaced := slices.ContainsFunc(l.Checks, func(limit Limit) bool { return generalColumn(limit.ID) == column })
	return !replaced || slices.Contains(l.KeepGeneral, column)
}

// acceptable is the row's limit in the column for [Offset] or [Angle].
func (g GeneralLimits) acceptable(column CheckID) units.Length {
	if column == Offset {
		return g.Offset.Acceptable
	}
	return g.Angle.Acceptable
}

// inGeneralTerms is the limit's maximum as its column of the general table
// would state it. A face limit has none without the diameter that it holds on.
func (l Limit) inGeneralTerms(diameter units.Length) (most units.Length, known bool) {
	switch {
	case l.ID == Offset || l.ID == Angle:
		return l.Max, true
	case l.ID == Rim:
		return l.Max / 2, true
	case l.ID == Face && diameter > 0:
		return units.FromMM(l.Max.MM() * AnglesPer.MM() / diameter.MM()), true
	}
	return 0, false
}
