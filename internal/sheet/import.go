package sheet

import (
	"context"
	"errors"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/store"
	"aligntool/internal/tolerance"
)

// Outcome is the job of one row. In a preview, a new job has no ID yet.
type Outcome struct {
	job.Summary
	Row int `json:"row"`
	// Already says that an earlier import made the job, which is shown as it is now.
	Already bool `json:"already"`
	// Reason is what keeps the job from passing, or makes its pass marginal.
	Reason lang.Text `json:"reason,omitzero"`
	// Doubts are the job's open questions, which Reason words too.
	Doubts []tolerance.DoubtID `json:"doubts,omitempty"`
}

// outcomeOf leaves the Summary empty, because a job that is yet to be saved has no final one.
func outcomeOf(row int, j *job.Job) Outcome {
	outcome := Outcome{Row: row, Reason: reason(j)}
	for _, doubt := range j.Doubts() {
		outcome.Doubts = append(outcome.Doubts, doubt.ID)
	}
	return outcome
}

// Preview judges the rows as Import would, and saves nothing. jobs is nil if there is no logbook yet.
func (s *Sheet) Preview(ctx context.Context, jobs *store.Store) ([]Outcome, error) {
	earlier := func(key string) (*job.Job, error) {
		if jobs == nil {
			return nil, nil
		}
		return jobs.ByKey(ctx, key)
	}
	return s.each(ctx, earlier, func(e entry) (*job.Job, error) {
		j, err := s.site.Preview(e.by, e.spec, e.changes(s.name)...)
		if err == nil {
			j.ID = ""
		}
		return j, err
	})
}

func (s *Sheet) each(ctx context.Context, earlier func(key string) (*job.Job, error), create func(entry) (*job.Job, error)) ([]Outcome, error) {
	outcomes := make([]Outcome, 0, len(s.entries))
	for _, e := range s.entries {
		j, err := e.findJob(earlier)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		already := j != nil
		if !already {
			j, err = create(e)
		}
		if errs.CodeOf(err) != errs.Internal && !errs.MayPass(err) {
			return nil, &Faults{File: s.name, List: []Fault{{Row: e.row, Cause: err}}}
		} else if err != nil {
			return nil, err
		}
		outcome := outcomeOf(e.row, j)
		outcome.Summary = j.Summary()
		outcome.Already = already
		if j.ID == "" {
			outcome.Date = e.spec.Date
		}
		if outcomes = append(outcomes, outcome); s.Progress != nil {
			s.Progress(len(outcomes), len(s.entries))
		}
	}
	return outcomes, nil
}

// Values words what was read from the row of an [Outcome]: a line for each set of readings, and one for the set-up.
func (s *Sheet) Values(row int) (lines []lang.Text) {
	at := slices.IndexFunc(s.entries, func(e entry) bool { return e.row == row })
	if at < 0 {
		return nil
	}
	e := s.entries[at]
	j, err := s.site.Preview(e.by, e.spec, e.changes(s.name)...)
	if err != nil || e.spec.Planned {
		return nil
	}
	unit := j.Unit.Shown()
	for _, round := range j.Rounds() {
		for _, set := range round.OrderedSets() {
			line := lang.F("%s: %s", set.Quantity.Label(), set.Values(unit))
			if round != j.AsLeft() {
				line = lang.F("as found: %s", line)
			}
			lines = append(lines, line)
		}
	}
	return append(lines, job.DescribeSetup(j.AsLeft().Setup, unit))
}

func reason(j *job.Job) lang.Text {
	if j.Status == job.StatusPlanned || j.AsLeft() == nil {
		return lang.Text{}
	}
	var reasons []lang.Text
	for _, doubt := range j.Doubts() {
		reasons = append(reasons, doubt.Question)
	}
	for _, check := range j.AsLeft().Result.Checks {
		switch {
		case check.Verdict == tolerance.Fail:
			figures := check.Figures("")
			reasons = append(reasons, lang.F("%s is %s (limit %s).", check.Label, figures.Value, figures.Limit))
		case check.Verdict == tolerance.Incomplete && len(j.Doubts()) == 0:
			reasons = append(reasons, lang.F("%s: %s", check.Label, check.Explanation()))
		case check.Marginal:
			reasons = append(reasons, lang.F("%s is marginal.", check.Label))
		}
	}
	return lang.Join(reasons...)
}
