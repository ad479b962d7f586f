package tolerance

import (
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
)

// applySpeed judges the speed by the top speed or, if it is beyond that, by a bound on the top speed.
func (r *Result) applySpeed(limits catalog.Limits) {
	top := limits.TopSpeed
	if bound := limits.SpeedBound; bound != nil && limits.RPM > bound.RPM && (top == nil || top.RPM > bound.RPM) {
		top = bound
	}
	if top == nil {
		r.Notes = append(r.Notes, lang.T("No top speed is known for this part, so the speed was not checked."))
		if warning := SpeedWarning(limits); !warning.IsZero() {
			r.Notes = append(r.Notes, warning)
		}
		return
	}
	check := Check{
		ID: catalog.Speed, Label: lang.T("Speed"), Verdict: Pass,
		RPM: limits.RPM, MaxRPM: top.RPM, Note: top.Note, Source: top.Source,
	}
	if limits.RPM > top.RPM {
		check.Verdict = Fail
		check.Remark = lang.T("The part is not made for this speed, however well it is aligned.")
	}
	r.Checks = append(r.Checks, check)
}

// SpeedWarning is empty unless a part with no top speed runs faster than its maker's tables list it.
func SpeedWarning(limits catalog.Limits) lang.Text {
	listed := limits.ListedSpeed
	if limits.TopSpeed != nil || listed == nil || limits.RPM <= listed.RPM {
		return lang.Text{}
	}
	return lang.F("Warning: the maker's selection tables list %s only up to %s. Its top speed is not confirmed by the maker.",
		limits.Part, listed.RPM)
}
