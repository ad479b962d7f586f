package job

import (
	"slices"
	"strings"
	"unicode/utf8"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Confirm answers a doubt: the input is right as it stands. It stays on the record.
type Confirm struct {
	Doubt  tolerance.DoubtID `json:"doubt"`
	Reason string            `json:"reason"`

	// What was asked, filled in on saving.
	Question lang.Text    `json:"question"`
	Roles    []align.Role `json:"roles,omitempty"`
}

// confirmation is a [Confirm] with what the job held when it was given.
type confirmation struct {
	*Confirm
	seq    int64
	setup  align.Setup
	limits catalog.Limits
	habits []habit
}

// habit is how a fitter types one sort of value. A spacing comes off a rule, and all else off the dials.
type habit struct {
	unit               units.Unit
	inchStyle, spacing bool
}

func (j *Job) habitsOf(round *Round, roles []align.Role) (habits []habit) {
	for _, role := range roles {
		if set := round.Sets[Quantity(role)]; set != nil {
			origin := j.originOf(set)
			habits = append(habits, habit{unit: origin.Unit, inchStyle: origin.InchStyle, spacing: set.Quantity == Spacing})
		}
	}
	return habits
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
	if left := j.AsLeft(); left != nil {
		j.confirmations = append(j.confirmations, confirmation{
			Confirm: c, seq: r.Seq, setup: left.Setup, limits: left.Limits, habits: j.habitsOf(left, c.Roles),
		})
	}
}

func (c *Confirm) describe(*Job, units.Unit) lang.Text {
	// What follows the question mark tells the fitter what to do, which is nothing for a reader of the record.
	asked := lang.Compose(func(code lang.Code) string {
		question := c.Question.In(code)
		if end := strings.LastIndexAny(question, "?？"); end >= 0 {
			_, size := utf8.DecodeRuneInString(question[end:])
			return question[:end+size]
		}
		return question
	})
	return lang.F("Asked: %s Answered: %s", asked, c.Reason)
}

// isConfirmed reports whether a doubt has been answered. An answer holds for as long as what it was about
// stays the same, so that a question is asked once, and a later slip of the same kind is asked about again.
func (j *Job) isConfirmed(round *Round, doubt tolerance.Doubt) bool {
	answered := func(covers func(confirmation) bool) bool {
		return slices.ContainsFunc(j.confirmations, func(c confirmation) bool { return c.Doubt == doubt.ID && covers(c) })
	}
	switch doubt.ID {
	case tolerance.DoubtInches, tolerance.DoubtMils, tolerance.DoubtMillimetres, tolerance.DoubtHundredths:
		return !slices.ContainsFunc(j.habitsOf(round, doubt.Roles), func(h habit) bool {
			return !answered(func(c confirmation) bool { return slices.Contains(c.habits, h) })
		})
	case tolerance.DoubtWrap, tolerance.DoubtStill, tolerance.DoubtGaugeUnit:
		return !slices.ContainsFunc(doubt.Roles, func(role align.Role) bool {
			records := round.Sets[Quantity(role)].Records
			return !answered(func(c confirmation) bool {
				return slices.Contains(c.Roles, role) && records[len(records)-1].Seq < c.seq
			})
		})
	}
	return answered(func(c confirmation) bool { return c.coversSetup(round) })
}

// coversSetup reports whether the round still has the figures that the answer was about.
func (c confirmation) coversSetup(round *Round) bool {
	then, now := c.setup, round.Setup
	samePart := c.limits.Part == round.Limits.Part
	sameSpeed := c.limits.RPM == round.Limits.RPM
	switch c.Doubt {
	case tolerance.DoubtSpeed:
		return sameSpeed
	case tolerance.DoubtOpposed:
		return then.Method == now.Method && then.AsRead == now.AsRead
	case tolerance.DoubtDiameter:
		return samePart && then.Diameter == now.Diameter
	case tolerance.DoubtLooseLimit:
		return samePart && sameSpeed
	case tolerance.DoubtLastJob:
		return samePart && sameSpeed &&
			then.Diameter == now.Diameter && then.Span == now.Span && then.Front == now.Front && then.Rear == now.Rear
	}
	return tolerance.AddsNothingUnusual(then, now, round.Limits)
}

// answers lists every confirmation and every fix that has not been voided, for whoever reads the job.
func (j *Job) answers() (answers []lang.Text) {
	var fixed []tolerance.DoubtID
	for _, record := range j.Log {
		doubt := record.fixes()
		switch {
		case record.Voided != nil:
		case is[*Confirm](record):
			answers = append(answers, lang.F("%s (%s)", record.Change.describe(j, ""), record.By))
		case doubt != "" && !slices.Contains(fixed, doubt):
			fixed = append(fixed, doubt)
			answers = append(answers, lang.F("The input was corrected after the question \"%s\" (%s).", string(doubt), record.By))
		}
	}
	return answers
}
