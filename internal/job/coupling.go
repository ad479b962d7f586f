package job

import (
	"slices"

	"aligntool/internal/catalog"
	"aligntool/internal/tolerance"
)

// Coupling is one joint between two machines, with all that was measured across it.
type Coupling struct {
	// Rounds are the positions of the machine, as found first. There is always one.
	Rounds []*Round
}

// AsFound returns the first round.
func (c *Coupling) AsFound() *Round { return c.Rounds[0] }

// AsLeft returns the last round, which gives the verdict.
func (c *Coupling) AsLeft() *Round { return c.Rounds[len(c.Rounds)-1] }

// Comparison is one check as found and as left.
type Comparison struct {
	Left tolerance.Check
	// Found is nil if the machine was not moved, so that as found is as left.
	Found *tolerance.Check
}

// Compare sets each check as left against the same check as found.
func (c *Coupling) Compare() (rows []Comparison) {
	for _, left := range c.AsLeft().Result.Checks {
		row := Comparison{Left: left}
		if len(c.Rounds) > 1 {
			row.Found = new(c.AsFound().Check(left.ID))
		}
		rows = append(rows, row)
	}
	return rows
}

// Check returns the round's check with an id, or an incomplete one without a value.
func (r *Round) Check(id catalog.CheckID) tolerance.Check {
	if at := slices.IndexFunc(r.Result.Checks, func(c tolerance.Check) bool { return c.ID == id }); at >= 0 {
		return r.Result.Checks[at]
	}
	return tolerance.Check{ID: id, Verdict: tolerance.Incomplete}
}

// The methods below speak of the job's only coupling. They give nil for a job without one.

// Rounds returns the positions of the machine, as found first.
func (j *Job) Rounds() []*Round {
	if len(j.Couplings) == 0 {
		return nil
	}
	return j.Couplings[0].Rounds
}

// AsFound returns the first round.
func (j *Job) AsFound() *Round {
	if len(j.Couplings) == 0 {
		return nil
	}
	return j.Couplings[0].AsFound()
}

// AsLeft returns the last round, which gives the verdict.
func (j *Job) AsLeft() *Round {
	if len(j.Couplings) == 0 {
		return nil
	}
	return j.Couplings[0].AsLeft()
}

// Compare sets each check of every coupling as left against the same check as found.
func (j *Job) Compare() (rows []Comparison) {
	for _, coupling := range j.Couplings {
		rows = append(rows, coupling.Compare()...)
	}
	return rows
}
