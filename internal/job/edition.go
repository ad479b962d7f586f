package job

import (
	"maps"
	"slices"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// newerRules is saved where the first release, which knows nothing of doubts, would take the job for a
// pass that it is not. No release passes a job with an entry of a kind that it does not know.
type newerRules struct {
	Edition int `json:"edition"`
}

func (*newerRules) kind() string          { return "job.rules" }
func (*newerRules) prepare(*Writer) error { return nil }
func (*newerRules) apply(*Job, Record)    {}

func (*newerRules) describe(*Job, units.Unit) lang.Text {
	return lang.T("Marked so that an older aligntool cannot show this job as a pass")
}

// guardOlderReleases saves a [newerRules] if the job as it now stands needs one.
func (w *Writer) guardOlderReleases() error {
	j := w.job
	if j.Signature != nil || slices.ContainsFunc(j.Log, is[*newerRules]) || !j.firstReleaseWouldMisread() {
		return nil
	}
	return w.add(&newerRules{Edition: catalog.CurrentEdition})
}

func (j *Job) firstReleaseWouldMisread() bool {
	for _, group := range j.AllBolts() {
		if slices.ContainsFunc(group.Marks, func(m bolting.Mark) bool { return m.Objection != "" || m.NeedsTorque }) {
			return true
		}
	}
	left := j.AsLeft()
	switch {
	case left == nil || left.Limits.Edition == 0:
		return false
	case left.Result.Verdict == tolerance.Pass:
		return j.unexplainedPass()
	}
	return len(left.Sets) > 0 && left.firstReleaseVerdict() == tolerance.Pass
}

// firstReleaseVerdict judges the round without the fields that the first release does not know.
func (r *Round) firstReleaseVerdict() tolerance.Verdict {
	old := *r
	old.Setup.AsRead = false
	old.Sets = maps.Clone(r.Sets)
	for quantity, set := range r.Sets {
		if set.Sweep != nil {
			withoutPoints := *set
			withoutPoints.Dial = units.Readings{TIR: &set.Sweep.TIR}
			old.Sets[quantity] = &withoutPoints
		}
	}
	return tolerance.Judge(r.Limits.AsFirstRelease(), old.Setup, old.measured()).Verdict
}

// newerFindings say what today's rules find in a job that keeps the verdict of an earlier release.
func (j *Job) newerFindings() (findings []lang.Text) {
	left := j.AsLeft()
	if left == nil || left.Limits.Edition >= catalog.CurrentEdition || len(left.Sets) == 0 {
		return nil
	}
	today := j.caseOf(left)
	today.Limits = left.Limits.Upgraded()
	assessment := Assess(today, nil)
	if verdict := assessment.Result.Verdict; verdict != left.Result.Verdict {
		findings = append(findings, lang.F("An earlier release judged this job. Today's rules give: %s", assessment.Outcome(j.Unit)))
	}
	for _, doubt := range assessment.Doubts {
		findings = append(findings, lang.F("Today's rules would ask: %s", doubt.Question))
	}
	if left.Result.Verdict == tolerance.Pass && len(j.findSetAside()) > 0 {
		findings = append(findings, lang.F("Today's rules would ask: %s", retakenQuestion()))
	}
	return findings
}
