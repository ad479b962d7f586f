package job

import (
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Assessment is a verdict together with the doubts that keep it from a pass.
type Assessment struct {
	Result tolerance.Result
	Doubts []Doubt
}

// Doubt is an open question about input that is possible but unlikely.
type Doubt struct {
	tolerance.Doubt
	// NeedsReason says that there is no other answer than the fitter's own words. Reasons offers the usual ones.
	NeedsReason bool
	Reasons     []lang.Text
}

// Assess judges a case and asks its doubts, apart from those that confirmed accepts, which may be nil.
// With a doubt open, nothing passes; what fails still fails. Every way in for readings comes through here.
func Assess(c tolerance.Case, confirmed func(tolerance.Doubt) bool) Assessment {
	assessment := Assessment{Result: tolerance.Judge(c.Limits, c.Setup, c.Measured), Doubts: OpenDoubts(c, confirmed)}
	if len(assessment.Doubts) > 0 {
		assessment.Result = assessment.Result.InDoubt()
	}
	return assessment
}

// OpenDoubts is [Assess] for a case without limits, which has no verdict.
func OpenDoubts(c tolerance.Case, confirmed func(tolerance.Doubt) bool) (open []Doubt) {
	for _, doubt := range tolerance.Doubts(c) {
		if confirmed == nil || !confirmed(doubt) {
			open = append(open, Doubt{Doubt: doubt})
		}
	}
	return open
}

// Outcome says the verdict in a line, with the figures of the checks that decide it.
func (a Assessment) Outcome(unit units.Unit) lang.Text {
	items := []lang.Text{a.Result.Verdict.Label()}
	for _, check := range a.Result.Checks {
		decides := check.Verdict == a.Result.Verdict && (check.Value != nil || check.Verdict == tolerance.Fail)
		if figures := check.Figures(unit.Shown()); decides {
			items = append(items, lang.F("%s %s (limit %s)", check.LabelIn(unit), figures.Value, figures.Limit))
		}
	}
	return lang.List(items)
}

// Fixed returns the verdict that the doubt's fix would give. It is false without a fix, or without limits for it.
func (d Doubt) Fixed(before catalog.Limits) (Assessment, bool) {
	if d.Fix == nil || before.Part == "" {
		return Assessment{}, false
	}
	fixed := d.Fix.Case
	if fixed.Limits.RPM != before.RPM || fixed.Limits.Part != before.Part {
		var known bool
		if fixed.Limits, known = catalog.BuiltInLimits(fixed.Limits.Part, fixed.Limits.RPM); !known {
			return Assessment{}, false
		}
	}
	return Assessment{Result: tolerance.Judge(fixed.Limits, fixed.Setup, fixed.Measured)}, true
}

// Then says what the doubt's fix would give: the verdict or, without limits, the moves. It is empty without a fix.
func (d Doubt) Then(before catalog.Limits, unit units.Unit) lang.Text {
	if fixed, ok := d.Fixed(before); ok {
		return fixed.Outcome(unit)
	}
	if d.Fix == nil {
		return lang.Text{}
	}
	advice, _ := Solve(d.Fix.Case.Setup, d.Fix.Case.Measured.Readings, unit) // Without moves there is nothing to say.
	var moves []lang.Text
	for _, foot := range advice.Feet {
		moves = append(moves, lang.F("%s: %s", foot.Label(), lang.List([]lang.Text{foot.Shims, foot.Side})))
	}
	return lang.JoinWith(lang.Verbatim("; "), moves...)
}

// PublicDoubt is a [Doubt] as scripts and plant systems get it.
type PublicDoubt struct {
	ID       tolerance.DoubtID `json:"id"`
	Question string            `json:"question"`
	// Fix is the likely answer, if there is one, and Then what it would give.
	Fix          string            `json:"fix,omitempty"`
	Then         string            `json:"then,omitempty"`
	FixedVerdict tolerance.Verdict `json:"fixed_verdict,omitempty"`
}

// PublicDoubts converts doubts for other programs. The list is never nil.
func PublicDoubts(doubts []Doubt, limits catalog.Limits) []PublicDoubt {
	all := []PublicDoubt{}
	for _, doubt := range doubts {
		public := PublicDoubt{ID: doubt.ID, Question: doubt.Question.EN, Then: doubt.Then(limits, units.MM).EN}
		if doubt.Fix != nil {
			public.Fix = doubt.Fix.Label.EN
		}
		if fixed, ok := doubt.Fixed(limits); ok {
			public.FixedVerdict = fixed.Result.Verdict
		}
		all = append(all, public)
	}
	return all
}
