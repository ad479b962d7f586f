// Package bolting plans how bolts are tightened, and judges how far the work has got.
// It does no I/O and reads no clock.
package bolting

import (
	"slices"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Plan is how one part's bolts are tightened. Jobs store it, so its JSON, like
// that of [Answer], [Event] and [Band], is part of the logbook's format.
type Plan struct {
	Groups    []Group    `json:"groups"`
	Questions []Question `json:"questions,omitempty"`
}

// Group is a ring of like bolts, numbered clockwise from 1.
type Group struct {
	ID     string        `json:"id"` // as a step of the procedure names it
	Name   lang.Text     `json:"name"`
	Count  int           `json:"count,omitempty"` // 0 until it is known
	Size   string        `json:"size,omitempty"`
	Torque *units.Torque `json:"torque_unm,omitempty"` // nil where nobody has given one
	Max    *units.Torque `json:"max_unm,omitempty"`    // the catalogue's maximum
	Order  catalog.Order `json:"order"`
	Passes []Pass        `json:"passes"`
	Notes  []lang.Text   `json:"notes,omitempty"`
	Source string        `json:"source,omitempty"`
	// Waiting is true while a question that is not optional stands in the way of the work.
	Waiting bool `json:"waiting,omitempty"`
}

// Ask names what a [Question] wants: one field of an [Answer].
type Ask string

// What a fitter may be asked.
const (
	AskCount       Ask = "count"
	AskTorque      Ask = "torque"
	AskArrangement Ask = "arrangement"
	AskPreload     Ask = "preload"
	AskBolt        Ask = "bolt"
)

// Question is a figure that no catalogue gives.
type Question struct {
	Ask    Ask       `json:"ask"`
	Group  string    `json:"group,omitempty"` // to be copied into the Answer
	Prompt lang.Text `json:"prompt"`
	// Optional is true if the work can go on without the figure.
	Optional bool `json:"optional,omitempty"`
}

// Answer is what the fitter or the drawing says. Zero fields say nothing, and
// a later answer overrides an earlier one field by field.
type Answer struct {
	// Group is a group's id, with or without its slot. Without one the answer
	// is for the part's main groups.
	Group       string       `json:"group,omitempty"`
	Count       int          `json:"count,omitempty"`
	Torque      units.Torque `json:"torque_unm,omitempty"`
	Arrangement int          `json:"arrangement,omitempty"` // 1 or 2
	Bolt        string       `json:"bolt,omitempty"`        // size and grade: M10-10.9
	PreloadN    float64      `json:"preload_n,omitempty"`
	// SeatFriction and SeatRadius refine an SCN's nut torque.
	SeatFriction float64      `json:"seat_friction,omitempty"`
	SeatRadius   units.Length `json:"seat_radius_nm,omitempty"`
	// Uprated says that the design calls for a Torque above Ms, as Sanki allows on an SCE200.
	Uprated bool `json:"uprated,omitempty"`
}

// NewPlan plans a part's bolts from its catalogue figures and the answers so
// far. It has the same groups and passes whatever the answers. An answer that
// contradicts the catalogue, or that the part has no use for, is an error.
func NewPlan(slot catalog.Slot, part catalog.Part, answers ...Answer) (Plan, error) {
	return newPlan(slot, part, part.BoltGroups(), answers)
}

// HoldDownPlan plans a machine's hold-down bolts. A count of 0 becomes a question.
func HoldDownPlan(count int, torque units.Torque, answers ...Answer) (Plan, error) {
	group := catalog.HoldDownBolts()
	group.TorqueNeeded = true
	answers = slices.Concat([]Answer{{Count: count, Torque: torque}}, answers)
	return newPlan(catalog.HoldDownSlot, catalog.Part{}, []catalog.BoltGroup{group}, answers)
}

func newPlan(slot catalog.Slot, part catalog.Part, groups []catalog.BoltGroup, answers []Answer) (Plan, error) {
	drafts := make([]*draft, len(groups))
	for i, group := range groups {
		drafts[i] = newDraft(slot, part, group)
	}
	for _, answer := range answers {
		if err := deliver(answer, drafts, part); err != nil {
			return Plan{}, err
		}
	}
	plan := Plan{Groups: []Group{}}
	for _, d := range drafts {
		if err := d.settle(); err != nil {
			return Plan{}, errs.Invalidf("%s: %w", d.group.Name, err)
		}
		plan.Groups = append(plan.Groups, d.group)
		plan.ask(d.questions)
	}
	return plan, nil
}

// ask adds questions, and asks once what two groups would ask in the same words.
func (p *Plan) ask(questions []Question) {
	for _, q := range questions {
		if at := slices.IndexFunc(p.Questions, func(asked Question) bool { return asked.Prompt.Equal(q.Prompt) }); at >= 0 {
			p.Questions[at].Group = ""
			continue
		}
		p.Questions = append(p.Questions, q)
	}
}

// deliver hands an answer to the groups that it is meant for.
func deliver(answer Answer, drafts []*draft, part catalog.Part) error {
	var ids []string
	var meant []*draft
	for _, d := range drafts {
		ids = append(ids, d.rule.ID)
		if answer.Group == d.group.ID || answer.Group == d.rule.ID || answer.Group == "" && !d.rule.InHub {
			meant = append(meant, d)
		}
	}
	switch {
	case len(drafts) == 0 && answer != Answer{}:
		return errs.Invalidf("%s has no bolts in its procedure: a site catalogue file can give a family its bolts",
			part.Designation)
	case len(drafts) > 0 && len(meant) == 0:
		return errs.Invalidf("there is no bolt group %q: use %s", answer.Group, strings.Join(ids, ", "))
	}
	for _, d := range meant {
		own := answer
		// An SCN's count is its screws', and all else is its nut's.
		if len(meant) > 1 && meant[0].rule.TorqueFrom == catalog.ByPreload {
			own = Answer{Count: answer.Count}
			if d == meant[0] {
				own = answer
				own.Count = 0
			}
		}
		d.take(own)
	}
	return nil
}
