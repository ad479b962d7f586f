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
	// judges is false where a limit of the maker or the site takes its place, and it is only advice.
	judges bool
}

func generalChecks(facts evidence) []generalCheck {
	limits := facts.limits
	row := *cmp.Or(limits.General, &catalog.GeneralLimits{})
	offset := generalCheck{
		id: catalog.Offset, label: lang.T("Offset (general table)"),
		grades: row.Offset, judges: limits.GeneralJudges(catalog.Offset),
	}
	angle := generalCheck{
		id: catalog.Angle, label: generalAngleLabel,
		grades: row.Angle, judges: limits.GeneralJudges(catalog.Angle),
	}
	spacer := generalCheck{
		id: Spacer, label: lang.T("Spacer angle per 100 mm (general table)"),
		grades: row.Spacer, judges: offset.judges || angle.judges,
	}
	switch {
	case facts.setup.FlexSpan > 0:
		return []generalCheck{spacer}
	case limits.BuiltForOffset() && len(limits.FarLooser(facts.setup.Diameter)) == 0 && !offset.judges:
		return []generalCheck{angle}
	}
	return []generalCheck{offset, angle}
}

var generalAngleLabel = lang.T("Angle per 100 mm (general table)")

// applyGeneral judges by the general table what no other limit covers, and adds the rest as advice.
func (r *Result) applyGeneral(facts evidence) {
	columns := generalChecks(facts)
	for _, column := range columns {
		check := column.judge(facts)
		switch {
		case column.judges:
			r.addWorse(check)
		case check.Value != nil && check.Max != nil:
			r.Advice = append(r.Advice, check)
		}
	}
	if slices.ContainsFunc(columns, func(c generalCheck) bool { return c.judges }) {
		r.Notes = append(r.Notes, lang.T(
			"Where the maker gives no limit, this is judged by the general table, which is not the maker's."))
	}
}

// addWorse adds a check, or keeps the worse of it and one on the same quantity.
func (r *Result) addWorse(check Check) {
	at := slices.IndexFunc(r.Checks, func(c Check) bool { return c.ID == check.ID && c.Max != nil })
	if at < 0 {
		r.Checks = append(r.Checks, check)
		return
	}
	r.Checks[at] = worstCheck(r.Checks[at], check)
}

func (g generalCheck) judge(facts evidence) Check {
	estimates := facts.estimates(g.id)
	row := facts.limits.General
	if row == nil {
		reason := lang.T("The general table ends below this speed: give a limit in a site catalogue file.")
		return withoutLimit(catalog.UnknownLimit{ID: g.id, Label: g.label, Reason: reason}, estimates)
	}
	check := judgeLimit(catalog.Limit{ID: g.id, Label: g.label, Max: g.grades.Acceptable, Source: row.Source}, estimates)
	if check.Verdict == Pass && *check.Value <= g.grades.Excellent && !facts.lacksSag() {
		check.Remark = lang.Join(lang.T("Excellent."), check.Remark)
	}
	return check
}

// lacksSag reports whether the result must say that a bracket's sag was not measured.
func (e evidence) lacksSag() bool { return e.rules.noteSag && e.setup.LacksSag(e.Readings) }
