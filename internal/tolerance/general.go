package tolerance

import (
	"cmp"
	"slices"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
)

// generalCheck is one column of the general table.
type generalCheck struct {
	id     catalog.CheckID
	label  lang.Text
	grades catalog.Grades
	judges bool // since no limit of the maker or the site covers it
}

func generalChecks(limits catalog.Limits, hasSpacer bool) []generalCheck {
	covered := func(ids ...catalog.CheckID) bool {
		return slices.ContainsFunc(limits.Checks, func(l catalog.Limit) bool { return slices.Contains(ids, l.ID) })
	}
	row := *cmp.Or(limits.General, &catalog.GeneralLimits{})
	offset := generalCheck{catalog.Offset, lang.T("Offset (general table)"), row.Offset, !covered(catalog.Offset, catalog.Rim)}
	angle := generalCheck{catalog.Angle, lang.T("Angle per 100 mm (general table)"), row.Angle, !covered(catalog.Face, catalog.Angle)}
	switch {
	case hasSpacer:
		label := lang.T("Spacer angle per 100 mm (general table)")
		return []generalCheck{{Spacer, label, row.Spacer, offset.judges || angle.judges}}
	case limits.BuiltForOffset():
		return []generalCheck{angle}
	}
	return []generalCheck{offset, angle}
}

// applyGeneral judges by the general table what no other limit covers, and adds the rest as advice.
func (r *Result) applyGeneral(limits catalog.Limits, facts evidence) {
	columns := generalChecks(limits, facts.setup.FlexSpan > 0)
	for _, column := range columns {
		check := column.judge(limits.General, facts.estimates(column.id))
		switch {
		case column.judges:
			r.Checks = append(r.Checks, check)
		case check.Value != nil && check.Max != nil:
			r.Advice = append(r.Advice, check)
		}
	}
	if slices.ContainsFunc(columns, func(c generalCheck) bool { return c.judges }) {
		r.Notes = append(r.Notes, lang.T("Where the maker gives no limit, this is judged by the general table, which is not the maker's."))
	}
}

func (g generalCheck) judge(row *catalog.GeneralLimits, estimates []estimate) Check {
	if row == nil {
		return withoutLimit(catalog.UnknownLimit{ID: g.id, Label: g.label, Reason: lang.T(
			"The general table ends below this speed: give a limit in a site catalogue file.")}, estimates)
	}
	check := judgeLimit(catalog.Limit{ID: g.id, Label: g.label, Max: g.grades.Acceptable, Source: row.Source}, estimates)
	if check.Verdict == Pass && *check.Value <= g.grades.Excellent {
		check.Remark = lang.Join(lang.T("Excellent."), check.Remark)
	}
	return check
}
