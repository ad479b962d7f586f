package bolting

import (
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// Band is how far a measured torque may lie from a pass's, in per cent.
type Band struct {
	UnderPercent float64 `json:"under_percent" toml:"under_percent"`
	OverPercent  float64 `json:"over_percent" toml:"over_percent"`
}

// DefaultBand is ±5 %, for a site that sets none.
func DefaultBand() Band { return Band{UnderPercent: 5, OverPercent: 5} }

// Validate refuses a band too wide to tell one pass from the next.
func (b Band) Validate() error {
	const widest = 20
	if b.UnderPercent >= 0 && b.UnderPercent <= widest && b.OverPercent >= 0 && b.OverPercent <= widest {
		return nil
	}
	return errs.Invalidf("give each side of the torque band as 0 to %d per cent", widest)
}

// Window is the measured torques that a pass accepts, both ends included.
type Window struct {
	Min, Max units.Torque
}

// Window is what the pass at index accepts, never above the catalogue's maximum.
// A pass by feel accepts anything up to the full torque. It is nil if there is nothing to judge by.
func (g Group) Window(index int, band Band) *Window {
	pass := g.Passes[index]
	if g.Torque == nil || pass.Kind == Loosen {
		return nil
	}
	scale := func(t *units.Torque, percent float64) units.Torque {
		return units.FromNm(t.Nm() * (100 + percent) / 100)
	}
	window := Window{Max: scale(g.Torque, band.OverPercent)}
	if pass.Torque != nil {
		window = Window{Min: scale(pass.Torque, -band.UnderPercent), Max: scale(pass.Torque, band.OverPercent)}
	}
	if g.Max != nil {
		window.Max = min(window.Max, *g.Max)
	}
	return &window
}

// Event is one thing done to one bolt: a tap, a measured torque or, with Action, the remedy for an over-torque.
type Event struct {
	Group  string        `json:"group"`
	Pass   int           `json:"pass"` // from 1
	Bolt   int           `json:"bolt"` // from 1
	Torque *units.Torque `json:"torque_unm,omitempty"`
	Action string        `json:"action,omitempty"`
}

// State is how one bolt stands in one pass.
type State string

// The states of a bolt. Only Done is closed.
const (
	Pending State = "pending"
	Under   State = "under" // tighten it again
	Over    State = "over"  // record an action
	Done    State = "done"
)

// Mark is one bolt in one pass.
type Mark struct {
	Pass, Bolt int
	State      State
	Torque     *units.Torque // of the latest confirmation; nil for a tap
	OutOfOrder bool
	// OverTorque is the highest torque above the window. It stays after an action, with Actions.
	OverTorque *units.Torque
	Actions    []string

	reached bool // the latest confirmation was not under the window
	flagged bool // an over-torque has had no action since
}

// Progress is how far one group has got.
type Progress struct {
	Marks []Mark // in the order of the plan
	// Next is the first mark that is not Done, or nil. It is nil too while the group is Waiting.
	Next     *Mark
	Complete bool
}

// Progress replays events in their order, passing over those of other groups and of bolts that the group lacks.
func (g Group) Progress(events []Event, band Band) (p Progress) {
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
		if e.Group != g.ID || at < 0 {
			continue
		}
		mark := &p.Marks[at]
		if e.Action != "" {
			mark.act(e.Action)
			continue
		}
		if !mark.reached && slices.ContainsFunc(p.Marks[:at], func(m Mark) bool { return !m.reached }) {
			mark.OutOfOrder = true
		}
		mark.confirm(e.Torque, g.Window(e.Pass-1, band))
	}
	if at := slices.IndexFunc(p.Marks, func(m Mark) bool { return m.State != Done }); at >= 0 {
		p.Next = &p.Marks[at]
	}
	p.Complete = p.Next == nil && len(p.Marks) > 0
	return p
}

func (p Progress) index(e Event) int {
	return slices.IndexFunc(p.Marks, func(m Mark) bool { return m.Pass == e.Pass && m.Bolt == e.Bolt })
}

func (m *Mark) confirm(torque *units.Torque, window *Window) {
	judged := torque != nil && window != nil
	m.Torque, m.reached = torque, !judged || *torque >= window.Min
	if judged && *torque > window.Max {
		m.flagged = true
		if m.OverTorque == nil || *torque > *m.OverTorque {
			m.OverTorque = torque
		}
	}
	m.restate()
}

func (m *Mark) act(action string) {
	if m.flagged {
		m.flagged, m.Actions = false, append(m.Actions, action)
		m.restate()
	}
}

func (m *Mark) restate() {
	switch {
	case m.flagged:
		m.State = Over
	case m.reached:
		m.State = Done
	default:
		m.State = Under
	}
}

// Admit says why an event must not be recorded on top of the progress so far.
func (g Group) Admit(e Event, sofar Progress) error {
	at := sofar.index(e)
	switch {
	case g.Waiting:
		return errs.Invalidf("%s: answer the open questions first", g.Name)
	case at < 0:
		return errs.Invalidf("%s: there is no bolt %d in pass %d: the bolts are 1 to %d, and the passes 1 to %d",
			g.Name, e.Bolt, e.Pass, g.Count, len(g.Passes))
	case e.Torque != nil && *e.Torque <= 0:
		return errs.Invalidf("a torque of %s is not a tightening: give one above 0", *e.Torque)
	case e.Action == "":
		return nil
	case strings.TrimSpace(e.Action) == "" || e.Torque != nil:
		return errs.Invalidf("say what was done about the over-torque, and record any new torque by itself")
	case sofar.Marks[at].State != Over:
		return errs.Invalidf("%s: bolt %d is not over-torqued in pass %d, and needs no action", g.Name, e.Bolt, e.Pass)
	}
	return nil
}
