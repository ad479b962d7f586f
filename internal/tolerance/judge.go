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
// It follows the rules of the edition that the limits name.
func Judge(limits catalog.Limits, setup align.Setup, measured Measured) Result {
	facts := newEvidence(limits, setup, measured)
	result := Result{Part: limits.Part, RPM: limits.RPM, Running: setup.Target.Thermal()}
	for _, limit := range limits.Checks {
		check := judgeLimit(limit, facts.estimates(limit.ID))
		if cold, applies := facts.coldTravel(limit); applies && severity(cold.Verdict) > severity(check.Verdict) {
			check = cold
		}
		result.Checks = append(result.Checks, check)
	}
	for _, unknown := range limits.Unknown {
		result.Checks = append(result.Checks, withoutLimit(unknown, facts.estimates(unknown.ID)))
	}
	result.applyGeneral(facts)
	result.applySpeed(limits)
	if result.Running {
		result.Notes = append(result.Notes, lang.T(
			"Judged: the state expected when running, from the cold readings and the thermal targets."))
	}
	if facts.lacksSag() {
		result.Notes = append(result.Notes, lang.T(
			"Bracket sag not measured: the rim readings are judged as if there were none."))
	}
	result.noteOtherEnd(facts)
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
	found.doubts = doubts
	found.step = 0 // A runout is only a warning, whatever the gauge.
	if err != nil {
		found = missing(lang.Sentence(err))
	}
	if limit == nil {
		unknown := catalog.UnknownLimit{ID: catalog.Runout, Reason: lang.T("The maker gives no figure.")}
		check := withoutLimit(unknown, []estimate{found})
		check.Remark = lang.Join(found.doubts...)
		return check
	}
	return judgeLimit(*limit, []estimate{found})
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
	return worstCheck(checks...)
}

// worstCheck returns the check with the worst verdict and, among those, the least margin.
func worstCheck(checks ...Check) Check {
	return slices.MinFunc(checks, func(a, b Check) int {
		marginA, _ := a.Margin()
		marginB, _ := b.Margin()
		return cmp.Or(severity(b.Verdict)-severity(a.Verdict), cmp.Compare(marginA, marginB))
	})
}

func severity(v Verdict) int { return slices.Index([]Verdict{Pass, Incomplete, Fail}, v) }

func judgeEstimate(limit catalog.Limit, found estimate) Check {
	check := Check{
		ID: limit.ID, Label: limit.Label, Verdict: Incomplete, Min: limit.Min, Max: &limit.Max,
		Remark: lang.Join(append(slices.Clone(found.doubts), found.remark)...), Note: limit.Note, Source: limit.Source,
	}
	if !found.known {
		return check
	}
	check.Value = &found.value
	check.Cold = found.cold
	floor := limit.Floor()
	switch {
	case found.least > limit.Max || found.most < floor && !found.unbounded:
		check.Verdict = Fail
	case found.unbounded:
	case found.most > limit.Max || found.least < floor:
		check.Remark = lang.Join(tooUncertain(limit.ID, found), check.Remark)
	case found.step > 2*(limit.Max-floor):
		// Even a reading of zero may be half a step out.
		check.Remark = lang.Join(lang.T("The gauge is too coarse for this limit: use a finer one."), check.Remark)
	case len(found.doubts) == 0:
		margin, _ := check.Margin()
		check.Verdict = Pass
		check.Marginal = margin <= found.count
	}
	return check
}

func tooUncertain(id catalog.CheckID, found estimate) lang.Text {
	if !found.shortLever {
		return lang.F("Too uncertain to decide: the true value may be anything from %s to %s. Read all four clock positions.",
			found.least.Format(units.MM), found.most.Format(units.MM))
	}
	show := bothUnits
	if id == catalog.Angle || id == Spacer {
		show = func(l units.Length) string {
			angle := Check{ID: id, Value: &l}
			return angle.Figures(units.MM).Value + "/100 mm (" + angle.Figures(units.Mils).Value + ")"
		}
	}
	return lang.F("Too uncertain to decide: one count on each gauge makes %s here, so the true value may be up to %s. "+
		"Set the dials further apart or on a larger diameter, or use a finer gauge.",
		show(found.step), show(found.most))
}
