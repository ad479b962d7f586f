package tolerance

import (
	"cmp"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Measured is all that was measured with the machine in one position.
type Measured struct {
	align.Readings
	Offset, Spacing *Direct
	// Doubts are known faults of a dial's set, such as a position not yet read.
	Doubts map[align.Role][]lang.Text
}

// Direct is a length measured by itself.
type Direct struct {
	Value units.Length
	Count units.Length // the gauge's resolution; zero for a typed value
}

// ValidSpacing refuses what cannot be a distance between flanges.
func ValidSpacing(spacing units.Length) error {
	if spacing <= 0 {
		return errs.Invalidf("a spacing of %s is no distance: give the whole length, not its deviation", spacing)
	}
	return nil
}

// Judge gives the verdict. Where a quantity was measured in two ways, the worse counts.
func Judge(limits catalog.Limits, setup align.Setup, measured Measured) Result {
	facts := newEvidence(limits, setup, measured)
	result := Result{Part: limits.Part, RPM: limits.RPM, Running: setup.Target.Thermal()}
	for _, limit := range limits.Checks {
		result.Checks = append(result.Checks, judgeLimit(limit, facts.estimates(limit.ID)))
	}
	for _, unknown := range limits.Unknown {
		result.Checks = append(result.Checks, withoutLimit(unknown, facts.estimates(unknown.ID)))
	}
	result.applyGeneral(limits, facts)
	result.applyTopSpeed(limits)
	if result.Running {
		result.Notes = append(result.Notes, lang.T(
			"Judged: the state expected when running, from the cold readings and the thermal targets."))
	}
	result.noteUnjudged(facts)
	verdicts := make([]Verdict, len(result.Checks))
	for i, check := range result.Checks {
		verdicts[i] = check.Verdict
	}
	result.Verdict = Worst(verdicts...)
	return result
}

// JudgeRunout compares a hub's or spacer's own runout with the part's accuracy,
// if the maker gives one. Its Fail is a warning: it is not among a result's checks.
func JudgeRunout(limit *catalog.Limit, dial align.Dial, doubts []lang.Text) Check {
	runout, err := dial.Runout()
	found := exactly(runout, dial.Count)
	if found.doubts = doubts; err != nil {
		found = missing(lang.Sentence(err))
	}
	if limit == nil {
		check := withoutLimit(catalog.UnknownLimit{ID: catalog.Runout, Reason: lang.T("The maker gives no figure.")}, []estimate{found})
		check.Remark = lang.Join(found.doubts...)
		return check
	}
	return judgeLimit(*limit, []estimate{found})
}

func (r *Result) applyTopSpeed(limits catalog.Limits) {
	top := limits.TopSpeed
	if top == nil {
		r.Notes = append(r.Notes, lang.T("No top speed is known for this part, so the speed was not checked."))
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

func withoutLimit(unknown catalog.UnknownLimit, estimates []estimate) Check {
	check := Check{ID: unknown.ID, Label: unknown.Label, Verdict: Incomplete, Note: unknown.Reason}
	if found := estimates[0]; found.known {
		check.Value = &found.value
	}
	return check
}

func judgeLimit(limit catalog.Limit, estimates []estimate) Check {
	checks := make([]Check, len(estimates))
	for i, found := range estimates {
		checks[i] = judgeEstimate(limit, found)
	}
	return slices.MinFunc(checks, func(a, b Check) int {
		rank := []Verdict{Fail, Incomplete, Pass}
		marginA, _ := a.Margin()
		marginB, _ := b.Margin()
		return cmp.Or(slices.Index(rank, a.Verdict)-slices.Index(rank, b.Verdict), cmp.Compare(marginA, marginB))
	})
}

func judgeEstimate(limit catalog.Limit, found estimate) Check {
	check := Check{
		ID: limit.ID, Label: limit.Label, Verdict: Incomplete, Min: limit.Min, Max: &limit.Max,
		Remark: lang.Join(append(slices.Clone(found.doubts), found.remark)...), Note: limit.Note, Source: limit.Source,
	}
	if !found.known {
		return check
	}
	check.Value, check.Cold = &found.value, found.cold
	floor := *cmp.Or(limit.Min, new(units.Length(0)))
	switch {
	case found.least > limit.Max || found.most < floor:
		check.Verdict = Fail
	case found.most > limit.Max || found.least < floor:
		check.Remark = lang.Join(lang.F(
			"Too uncertain to decide: the true value may be anything from %s to %s. Read all four clock positions.",
			found.least.Format(units.MM), found.most.Format(units.MM)), check.Remark)
	case len(found.doubts) == 0:
		margin, _ := check.Margin()
		check.Verdict, check.Marginal = Pass, margin <= found.count
	}
	return check
}
