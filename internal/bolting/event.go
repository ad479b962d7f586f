package bolting

import (
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// Event is one thing done to one bolt: a tap, a measured torque or, with Action, the remedy for an over-torque.
// Passes and bolts are numbered from 1.
type Event struct {
	Group  string        `json:"group"`
	Pass   int           `json:"pass"`
	Bolt   int           `json:"bolt"`
	Torque *units.Torque `json:"torque_unm,omitempty"`
	Action string        `json:"action,omitempty"`
	// Objection is what the wrench itself found wrong with Torque. It is empty if the wrench found nothing wrong.
	Objection Objection `json:"wrench_objection,omitempty"`
	// WholePass says that one tap confirmed this bolt together with the rest of its pass.
	WholePass bool `json:"whole_pass,omitempty"`
}

// Objection is a wrench's own verdict against a tightening. It holds even if the torque is within the pass's window.
type Objection string

const (
	// ObjectionNotOK leaves the bolt open: the wrench judged the tightening too low, or faulty in some other way.
	ObjectionNotOK Objection = "not-ok"
	// ObjectionHigh makes the tightening an over-torque.
	ObjectionHigh Objection = "high"
)

// IsOverTorque reports whether an event is an over-torque, by its pass's window or by the wrench's own verdict.
func (g Group) IsOverTorque(e Event, band Band) bool {
	if e.Torque == nil || e.Pass < 1 || e.Pass > len(g.Passes) {
		return false
	}
	window := g.Window(e.Pass-1, band)
	return e.Objection == ObjectionHigh || window != nil && *e.Torque > window.Max
}

// FallsShort reports whether a confirmation leaves its bolt to be tightened again.
func (g Group) FallsShort(e Event, band Band) bool {
	if e.Torque == nil || e.Pass < 1 || e.Pass > len(g.Passes) {
		return false
	}
	// Any objection counts here, so that one which only a later release knows cannot close a bolt.
	window := g.Window(e.Pass-1, band)
	return e.Objection != "" || window != nil && *e.Torque < window.Min
}

// Admit returns the reason why an event must not be recorded on top of the progress so far, or nil.
func (g Group) Admit(e Event, sofar Progress) error {
	at := sofar.index(e)
	switch {
	case g.Waiting:
		return errs.Invalidf("%s: answer the open questions first", g.Name)
	case at < 0:
		return errs.Invalidf("%s: there is no bolt %d in stage %d: the bolts are 1 to %d, and the stages 1 to %d",
			g.Name, e.Bolt, e.Pass, g.Count, len(g.Passes))
	case e.Torque != nil && *e.Torque <= 0:
		return errs.Invalidf("a torque of %s is not a tightening: give one above 0", *e.Torque)
	case e.Torque == nil && e.Objection != "":
		return errs.Invalidf("the wrench's verdict came without its torque: tighten the bolt again")
	case e.Action != "":
		return g.admitAction(e, sofar.Marks[at])
	case e.Torque == nil && sofar.Marks[at].NeedsTorque:
		return errs.Invalidf("%s: bolt %d was over-torqued: tighten it again, and give the torque that the wrench shows",
			g.Name, e.Bolt)
	}
	return nil
}

func (g Group) admitAction(e Event, mark Mark) error {
	switch {
	case strings.TrimSpace(e.Action) == "" || e.Torque != nil:
		return errs.Invalidf("say what was done about the over-torque, and record any new torque by itself")
	case mark.State != Over:
		return errs.Invalidf("%s: bolt %d is not over-torqued in stage %d, and needs no action", g.Name, e.Bolt, e.Pass)
	}
	return nil
}
