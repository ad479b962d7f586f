// Package tolerance judges readings against a coupling's limits. Missing or
// doubtful data never passes. It does no I/O and has no clock.
package tolerance

import (
	"slices"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Verdict is the outcome of one check, or of all.
type Verdict string

// The verdicts.
const (
	Pass       Verdict = "pass"
	Incomplete Verdict = "incomplete"
	Fail       Verdict = "fail"
)

// Worst is Fail if any verdict is, and Pass only if all are.
func Worst(verdicts ...Verdict) Verdict {
	switch {
	case slices.Contains(verdicts, Fail):
		return Fail
	case len(verdicts) == 0 || slices.ContainsFunc(verdicts, func(v Verdict) bool { return v != Pass }):
		return Incomplete
	}
	return Pass
}

// Label is the verdict for people.
func (v Verdict) Label() lang.Text {
	switch v {
	case Pass:
		return lang.T("PASS")
	case Fail:
		return lang.T("FAIL")
	default:
		return lang.T("INCOMPLETE")
	}
}

// Spacer is the general table's check on the angle at each end of a spacer.
const Spacer catalog.CheckID = "spacer"

// Result is the verdict on one position of a machine, with the limits it used.
// Jobs store it, so its JSON is part of the logbook's format.
type Result struct {
	Part    string      `json:"part"`
	RPM     units.Speed `json:"rpm"`
	Verdict Verdict     `json:"verdict"`
	Checks  []Check     `json:"checks"`
	// Advice is what the general table says beside the maker's limits. It never changes the verdict.
	Advice []Check `json:"advice,omitempty"`
	// Running says that thermal targets were applied: see [Check.Cold].
	Running bool `json:"running,omitempty"`
	// Notes say what was judged, and by what. They are shown with the verdict.
	Notes []lang.Text `json:"notes,omitempty"`
}

// Check is one quantity against its limit.
type Check struct {
	ID      catalog.CheckID `json:"id"`
	Label   lang.Text       `json:"label"`
	Verdict Verdict         `json:"verdict"`
	// Value is nil if it was not measured. The speed check has RPM and MaxRPM instead.
	Value *units.Length `json:"value_nm,omitempty"`
	// Cold is what was read, where Value is what is expected of the running machine.
	Cold   *units.Length `json:"cold_nm,omitempty"`
	Min    *units.Length `json:"min_nm,omitempty"`
	Max    *units.Length `json:"max_nm,omitempty"` // nil if no limit is known
	RPM    units.Speed   `json:"rpm,omitempty"`
	MaxRPM units.Speed   `json:"max_rpm,omitempty"`
	// Marginal marks a pass within one gauge count of the limit.
	Marginal bool `json:"marginal,omitempty"`
	// Remark is about the value: why it is missing or in doubt, or how it was reached.
	Remark lang.Text `json:"remark,omitzero"`
	// Note is about the limit, and is shown wherever the limit is.
	Note   lang.Text `json:"note,omitzero"`
	Source string    `json:"source,omitempty"`
}

// Margin is how far the value lies inside its limits; it is negative outside them.
func (c Check) Margin() (margin units.Length, known bool) {
	if c.Value == nil || c.Max == nil {
		return 0, false
	}
	margin = *c.Max - *c.Value
	if c.Min != nil {
		margin = min(margin, *c.Value-*c.Min)
	}
	return margin, true
}

// Explanation is the remark and the note together.
func (c Check) Explanation() lang.Text { return lang.Join(c.Remark, c.Note) }

// verdictOf is the verdict of one of the result's checks, or "" if it has no such check.
func (r *Result) verdictOf(id catalog.CheckID) Verdict {
	if at := slices.IndexFunc(r.Checks, func(c Check) bool { return c.ID == id }); at >= 0 {
		return r.Checks[at].Verdict
	}
	return ""
}
