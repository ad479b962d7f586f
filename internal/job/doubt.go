package job

import (
	"slices"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Doubts returns the questions that are open in the job as it is left.
func (j *Job) Doubts() []Doubt {
	left := j.AsLeft()
	if left == nil {
		return nil
	}
	if !j.unexplainedPass() {
		return left.Doubts
	}
	retaken := Doubt{
		Doubt: tolerance.Doubt{ID: DoubtRetaken, Question: retakenQuestion()}, NeedsReason: true,
		Reasons: []lang.Text{
			lang.T("A value was typed wrongly"), lang.T("The gauge or its bracket slipped"), lang.T("The set-up was entered wrongly"),
		},
	}
	return append(slices.Clone(left.Doubts), retaken)
}

func (j *Job) findDoubt(id tolerance.DoubtID) (Doubt, error) {
	var open []string
	for _, doubt := range j.Doubts() {
		if string(doubt.ID) == units.Normalize(string(id)) {
			return doubt, nil
		}
		open = append(open, string(doubt.ID))
	}
	if open == nil {
		return Doubt{}, errs.Conflictf("job %s has no open question", j.Tag)
	}
	return Doubt{}, errs.Conflictf("job %s has no open question %.40q: it has %s", j.Tag, string(id), strings.Join(open, ", "))
}

// judge gives a round its result. A round under the first release's rules is asked nothing.
func (j *Job) judge(round *Round) {
	if round.Limits.Edition == 0 {
		round.Result = tolerance.Judge(round.Limits, round.Setup, round.measured())
		return
	}
	assessment := Assess(j.caseOf(round), func(doubt tolerance.Doubt) bool { return j.isConfirmed(round, doubt) })
	round.Result = assessment.Result
	round.Doubts = assessment.Doubts
}

func (j *Job) caseOf(round *Round) tolerance.Case {
	c := tolerance.Case{
		Limits: round.Limits, Setup: round.Setup, Measured: round.measured(), Unit: j.Unit,
		Origins: map[align.Role]tolerance.Origin{}, Earlier: j.earlier,
	}
	for quantity, set := range round.Sets {
		c.Origins[align.Role(quantity)] = j.originOf(set)
	}
	for _, earlier := range j.Rounds()[:round.Number-1] {
		c.Rounds = append(c.Rounds, earlier.measured())
	}
	return c
}
