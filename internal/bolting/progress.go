package bolting

import (
	"slices"

	"aligntool/internal/units"
)

// State is how one bolt stands in one pass.
type State string

// The states of a bolt. Only Done is closed.
const (
	// Pending waits for a tightening: the first, or a new one after the remedy for an over-torque.
	Pending State = "pending"
	// Under must be tightened again, because its torque was too low or the wrench objected to it.
	Under State = "under"
	// Over waits for an action to be recorded.
	Over State = "over"
	Done State = "done"
)

// Mark is one bolt in one pass.
type Mark struct {
	Pass, Bolt int
	State      State
	// Torque is that of the latest confirmation. It is nil for a tap, and while the bolt is Pending.
	Torque *units.Torque
	// Objection is what the wrench held against the latest confirmation.
	Objection  Objection
	OutOfOrder bool
	// WholePass says that the latest confirmation was one tap for the whole pass.
	WholePass bool
	// OverTorque is the highest over-torque, or nil. It stays for good, and Actions say what was done about it.
	OverTorque *units.Torque
	Actions    []string
	// NeedsTorque is true from the remedy for an over-torque until a good torque is measured. A tap will not do.
	NeedsTorque bool

	// reached is true if the latest confirmation did not fall short.
	reached bool
}

// Progress is how far one group has got.
type Progress struct {
	// Marks are in the order of the plan.
	Marks []Mark
	// Next is the first mark that is not Done, or nil. It is nil too while the group is Waiting.
	Next     *Mark
	Complete bool
}

// Progress replays events in their order, passing over those of other groups and of bolts that the group lacks.
func (g Group) Progress(events []Event, band Band) Progress {
	var p Progress
	if g.Waiting {
		return p
	}
	for i, pass := range g.Passes {
		for _, bolt := range pass.Order {
			p.Marks = append(p.Marks, Mark{Pass: i + 1, Bolt: bolt, State: Pending})
		}
	}
	for _, e := range events {
		at := p.index(e)
		switch {
		case e.Group != g.ID || at < 0:
			continue
		case e.Action != "":
			g.remedy(p.Marks, at, e.Action)
		default:
			g.confirm(p.Marks, at, e, band)
		}
	}
	if at := slices.IndexFunc(p.Marks, func(m Mark) bool { return m.State != Done }); at >= 0 {
		p.Next = &p.Marks[at]
	}
	p.Complete = p.Next == nil && len(p.Marks) > 0
	return p
}

// RestOfPass returns the marks that one tap can confirm: those of the present pass, in their order,
// up to the first that wants a torque or an action of its own.
func (p Progress) RestOfPass() (marks []Mark) {
	for _, mark := range p.Marks {
		if mark.State == Done {
			continue
		}
		if mark.Pass != p.Next.Pass || mark.State != Pending || mark.NeedsTorque {
			break
		}
		marks = append(marks, mark)
	}
	return marks
}

func (p Progress) index(e Event) int {
	return slices.IndexFunc(p.Marks, func(m Mark) bool { return m.Pass == e.Pass && m.Bolt == e.Bolt })
}

// confirm applies a tap or a measured torque to marks[at].
func (g Group) confirm(marks []Mark, at int, e Event, band Band) {
	mark := &marks[at]
	if mark.NeedsTorque && e.Torque == nil {
		return
	}
	if !mark.reached && slices.ContainsFunc(marks[:at], func(m Mark) bool { return !m.reached }) {
		mark.OutOfOrder = true
	}
	over := g.IsOverTorque(e, band)
	mark.Torque = e.Torque
	mark.Objection = e.Objection
	mark.WholePass = e.WholePass
	mark.reached = over || !g.FallsShort(e, band)
	if over && (mark.OverTorque == nil || *e.Torque > *mark.OverTorque) {
		mark.OverTorque = e.Torque
	}
	switch {
	case over || mark.State == Over:
		mark.State = Over
	case mark.reached:
		mark.State = Done
		mark.NeedsTorque = false
	default:
		mark.State = Under
	}
}

// remedy applies an action to marks[at], if that is over-torqued.
func (g Group) remedy(marks []Mark, at int, action string) {
	mark := &marks[at]
	if mark.State != Over {
		return
	}
	mark.Actions = append(mark.Actions, action)
	if g.Rules == RulesOriginal {
		mark.State = Under
		if mark.reached {
			mark.State = Done
		}
		return
	}
	mark.reopen()
	mark.NeedsTorque = true
	// The bolt has been loosened or replaced, so what later passes did to it is undone too.
	for i := at + 1; i < len(marks); i++ {
		if later := &marks[i]; later.Bolt == mark.Bolt && later.State != Over {
			later.reopen()
		}
	}
}

func (m *Mark) reopen() {
	m.State = Pending
	m.Torque = nil
	m.Objection = ""
	m.WholePass = false
	m.reached = false
}
