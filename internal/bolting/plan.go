// Package bolting plans how bolts are tightened, and judges how far the work has got.
// It does no I/O and reads no clock.
//
// Jobs store plans, answers, events and bands as JSON, and judge them again whenever they are opened.
// A new rule must therefore depend on a new field, whose absence means the old rule.
package bolting

import (
	"slices"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Plan is how one part's bolts are tightened.
type Plan struct {
	Groups    []Group    `json:"groups"`
	Questions []Question `json:"questions,omitempty"`
	// StepDetails replace the details of the procedure's steps, by their ids. [Plan.Reword] applies them.
	StepDetails map[string]lang.Text `json:"step_details,omitempty"`
}

// Group is a ring of like bolts, numbered clockwise from 1.
type Group struct {
	// ID is the name by which a step of the procedure refers to the group.
	ID   string    `json:"id"`
	Name lang.Text `json:"name"`
	// Count is 0 until it is known.
	Count int    `json:"count,omitempty"`
	Size  string `json:"size,omitempty"`
	// Torque is the full torque, or nil where nobody has given one.
	Torque *units.Torque `json:"torque_unm,omitempty"`
	// Max is the torque that must never be exceeded, or nil where neither the maker nor the design sets one.
	Max    *units.Torque `json:"max_unm,omitempty"`
	Order  catalog.Order `json:"order"`
	Passes []Pass        `json:"passes"`
	Notes  []lang.Text   `json:"notes,omitempty"`
	Source string        `json:"source,omitempty"`
	// Waiting is true while a question that is not optional stands in the way of the work.
	Waiting bool `json:"waiting,omitempty"`
	// Rules are those under which the group was planned, and by which it is judged for good.
	Rules Rules `json:"rules,omitempty"`
}

// Rules numbers the editions of the rules for tightening.
type Rules int

const (
	// RulesOriginal set the wrench to each pass's nominal torque, and let an action close an over-torqued bolt.
	RulesOriginal Rules = iota
	// RulesRetighten aim at the middle of each pass's window, and ask for a new torque after an action.
	RulesRetighten
)

// NewPlan plans a part's bolts from its catalogue figures and the answers so far. It has the same groups and passes
// whatever the answers. An answer that contradicts the catalogue, or that the part has no use for, is an error.
// The passes are aimed for [DefaultBand] and N·m; see [Group.Aimed].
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
		plan.addQuestions(d.questions)
		if d.pressesRings() {
			plan.addStepDetails(slot, d.rings().StepDetails())
		}
	}
	return plan, nil
}

// addQuestions asks only once what two groups would ask in the same words.
func (p *Plan) addQuestions(questions []Question) {
	for _, question := range questions {
		at := slices.IndexFunc(p.Questions, func(asked Question) bool { return asked.Prompt.Equal(question.Prompt) })
		if at >= 0 {
			p.Questions[at].Group = ""
			continue
		}
		p.Questions = append(p.Questions, question)
	}
}

func (p *Plan) addStepDetails(slot catalog.Slot, details map[string]lang.Text) {
	for id, detail := range details {
		if p.StepDetails == nil {
			p.StepDetails = map[string]lang.Text{}
		}
		p.StepDetails[slot.ID(id)] = detail
	}
}

// Reword returns a step of the procedure as the plan's answers require it, such as with the outer ring first.
// Any other step, another part's included, comes back unchanged.
func (p Plan) Reword(step catalog.Step) catalog.Step {
	if detail, ok := p.StepDetails[step.ID]; ok {
		step.Detail = detail
	}
	return step
}

// SameFigures reports whether two groups have the same bolts and torques, whichever release planned them.
// Work that was begun on one of them is then valid for the other.
func (g Group) SameFigures(other Group) bool {
	return g.ID == other.ID && g.Count == other.Count && g.Size == other.Size && g.Waiting == other.Waiting &&
		sameTorque(g.Torque, other.Torque) && sameTorque(g.Max, other.Max)
}

func sameTorque(a, b *units.Torque) bool {
	if a == nil || b == nil {
		return a == b
	}
	return *a == *b
}

const recheckSuffix = ".recheck"

// Recheck is the group as it is checked again after running: its last round alone, under an id of its own.
func (g Group) Recheck() Group {
	g.ID += recheckSuffix
	g.Passes = g.Passes[max(0, len(g.Passes)-1):]
	return g
}

// IsRecheck reports whether a group's id is one that [Group.Recheck] gave.
func IsRecheck(id string) bool { return strings.HasSuffix(id, recheckSuffix) }
