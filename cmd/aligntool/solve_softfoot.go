package main

import (
	"cmp"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

type softFootAdvice struct {
	Soft    bool       `json:"soft"`
	LimitMM float64    `json:"limit_mm"`
	Feet    []footLift `json:"feet"`
	Advice  string     `json:"advice,omitempty"`

	limit  string
	rows   [][]lang.Text
	advice lang.Text
}

type footLift struct {
	Foot   string  `json:"foot"`
	LiftMM float64 `json:"lift_mm"`
	Soft   bool    `json:"soft"`
}

func (in *input) parseLifts(text string) (lifts [4]units.Length, err error) {
	set, err := in.parseReadings(text)
	if err != nil || len(set.Points) != len(lifts) || set.Closing != nil {
		return lifts, errs.Invalidf("%q is not four lifts: give front left, front right, rear left and rear right, like '0.02 0.12 0 0.03'",
			text)
	}
	for i, point := range set.Points {
		lifts[i] = point.Value
	}
	return lifts, nil
}

func (in *input) softFoot(setup align.Setup) *softFootAdvice {
	lifts := optional(in, "soft-foot", in.parseLifts)
	if lifts == nil {
		return nil
	}
	unit := in.unit()
	limit := cmp.Or(parsed(in, "soft-foot-limit", in.parseAboveZero), align.SoftFootLimit(unit))
	checked := align.CheckSoftFoot(*lifts, limit)
	a := &softFootAdvice{
		Soft:    checked.Worst >= 0,
		LimitMM: limit.MM(),
		Advice:  checked.Advice.EN,
		advice:  checked.Advice,
		limit:   limit.Format(unit),
	}
	for i, foot := range checked.Feet {
		a.Feet = append(a.Feet, footLift{foot.Name.EN, foot.Lift.MM(), foot.Soft})
		lift := foot.Lift.Fixed(unit, units.DecimalsApart(unit, foot.Lift, limit)) + " " + unit.String()
		row := []lang.Text{foot.Name, lang.Verbatim(lift), lang.T("foot|sound")}
		if foot.Soft {
			row[2] = lang.T("foot|SOFT")
		}
		if i == checked.Worst {
			row = append(row, setup.Shims(unit).Advice(foot.Lift, unit))
		}
		a.rows = append(a.rows, row)
	}
	return a
}

func (a *softFootAdvice) print(out *printer) {
	out.line("Soft foot, limit %s", a.limit)
	out.table(indented(out.rows(a.rows)))
	if a.Soft {
		out.plain("%s", a.advice)
	}
}
