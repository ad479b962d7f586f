package job

import (
	"cmp"
	"maps"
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

func (j *Job) originOf(set *Set) tolerance.Origin {
	var origin tolerance.Origin
	var format string
	var instrument *Instrument
	for _, record := range set.Records {
		m := record.Measurement()
		if point, ok := record.Change.(*Point); ok && point.Value == nil {
			continue
		}
		if m.Source.Instrument == nil {
			origin.Typed = true
			origin.Unit = cmp.Or(m.Unit, units.MM)
			// The first release did not keep how a value was typed.
			origin.Bare = origin.Bare || m.Bare || m.Unit == ""
			origin.Stated = m.Stated
			origin.InchStyle = origin.InchStyle || m.InchStyle
			continue
		}
		origin.ChangedUnit = origin.ChangedUnit || format != "" && m.Format != format && *instrument == *m.Source.Instrument
		format = m.Format
		instrument = m.Source.Instrument
	}
	if !origin.Typed && instrument != nil && set.Quantity.IsDial() && len(set.Missing()) == 0 {
		origin.Still = !set.moved() && !j.seenToMove(*instrument)
	}
	return origin
}

// moved reports whether the set's values differ by more than a count.
func (s *Set) moved() bool {
	if s.Sweep != nil {
		return s.Sweep.TIRWithBumps > cmp.Or(s.Count, align.TypedCount)
	}
	return slices.ContainsFunc(s.Dial.Points, func(a units.Point) bool {
		return slices.ContainsFunc(s.Dial.Points, func(b units.Point) bool { return a.Value-b.Value > s.Count })
	})
}

// seenToMove reports whether an instrument moved in any set that stands, a runout's included.
func (j *Job) seenToMove(instrument Instrument) bool {
	sets := slices.Collect(maps.Values(j.runouts))
	for _, round := range j.Rounds() {
		sets = slices.AppendSeq(sets, maps.Values(round.Sets))
	}
	return slices.ContainsFunc(sets, func(set *Set) bool {
		by := set.Records[0].Source().Instrument
		return by != nil && *by == instrument && set.moved()
	})
}

// Confirm answers a doubt: the input is right as it stands. It stays on the record.
type Confirm struct {
	Doubt  tolerance.DoubtID `json:"doubt"`
	Reason string            `json:"reason"`

	// What was asked, filled in on saving.
	Question lang.Text    `json:"question"`
	Roles    []align.Role `json:"roles,omitempty"`
}

// confirmation is a [Confirm] that still holds.
type confirmation struct {
	*Confirm
	seq int64
}

func (*Confirm) kind() string { return "job.confirm" }

func (c *Confirm) prepare(w *Writer) error {
	if err := w.upgradeRules(); err != nil {
		return err
	}
	doubt, err := w.job.findDoubt(c.Doubt)
	if err != nil {
		return err
	}
	c.Doubt = doubt.ID
	c.Question = doubt.Question
	c.Roles = doubt.Roles
	return cleanText(lang.T("reason"), &c.Reason, true)
}

func (c *Confirm) apply(j *Job, r Record) {
	j.confirmations = append(j.confirmations, confirmation{c, r.Seq})
}

func (c *Confirm) describe(*Job, units.Unit) lang.Text {
	return lang.F("Asked: %s Answered: %s", c.Question, c.Reason)
}

// isConfirmed reports whether a doubt has been answered. An answer about a gauge's unit or mounting holds
// for the later rounds too, so that it is asked once. Any other about readings holds for those readings alone.
func (j *Job) isConfirmed(round *Round, doubt tolerance.Doubt) bool {
	answered := func(fits func(confirmation) bool) bool {
		return slices.ContainsFunc(j.confirmations, func(c confirmation) bool { return c.Doubt == doubt.ID && fits(c) })
	}
	habits := []tolerance.DoubtID{
		tolerance.DoubtInches, tolerance.DoubtMils, tolerance.DoubtMillimetres, tolerance.DoubtHundredths, tolerance.DoubtOpposed,
	}
	if slices.Contains(habits, doubt.ID) || len(doubt.Roles) == 0 {
		return answered(func(confirmation) bool { return true })
	}
	return !slices.ContainsFunc(doubt.Roles, func(role align.Role) bool {
		set := round.Sets[Quantity(role)]
		return !answered(func(c confirmation) bool {
			return slices.Contains(c.Roles, role) && (set == nil || set.Records[len(set.Records)-1].Seq < c.seq)
		})
	})
}

// forgetSetupConfirmations drops the answers about a set-up or a speed that has since been changed.
func (j *Job) forgetSetupConfirmations() {
	j.confirmations = slices.DeleteFunc(j.confirmations, func(c confirmation) bool {
		return len(c.Roles) == 0 && c.Doubt != DoubtRetaken
	})
}

// answers lists every confirmation that has not been voided, for whoever reads the job.
func (j *Job) answers() (answers []lang.Text) {
	for _, record := range j.Log {
		if is[*Confirm](record) && record.Voided == nil {
			answers = append(answers, lang.F("%s (%s)", record.Change.describe(j, ""), record.By))
		}
	}
	return answers
}
