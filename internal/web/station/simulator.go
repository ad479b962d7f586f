package station

import (
	"cmp"
	"context"
	"math"
	"net/http"
	"slices"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/capture"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/sim"
	"aligntool/internal/store"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

const (
	turnTime = 4 * time.Second
	// byFeel is what the simulated hand pulls where the plan gives no torque.
	byFeel = 10 * units.NewtonMetre
	// practiceTorque is what the simulated pump's drawing gives for its bolts. It is no figure for a real coupling.
	practiceTorque = 60 * units.NewtonMetre
)

// simulatorPanel stands in for the hands of someone at the machine. Its methods take nil, for a real one.
type simulatorPanel struct {
	// Work is what the page asks for: turn, sweep, swept, foot, move, advice or wrench. Without any, no panel is shown.
	Work    string
	To      *float64 // where the shaft is wanted
	Shaft   float64
	Stands  bool
	Plugged bool
}

func (s *Station) simulatorPanel() *simulatorPanel {
	if s.config.Rig == nil {
		return nil
	}
	return &simulatorPanel{Shaft: math.Round(s.config.Rig.Degrees()), Plugged: s.config.Rig.Plugged(sim.RimDial)}
}

func (p *simulatorPanel) at(work string, to *float64) {
	if p != nil {
		p.Work, p.To = work, to
	}
}

func (p *simulatorPanel) onStands(on bool) {
	if p != nil {
		p.Stands = on
	}
}

func (p *simulatorPanel) shaft() *float64 {
	if p == nil {
		return nil
	}
	return &p.Shaft
}

// Astray reports whether the shaft has yet to be turned to where it is wanted.
func (p *simulatorPanel) Astray() bool { return p.To != nil && *p.To != p.Shaft }

// PumpSpec describes the simulated pump as a tape measure would.
func PumpSpec(tag string) job.Spec {
	pump := sim.Pump()
	return job.Spec{
		Tag: tag, Part: pump.Part, RPM: units.Speed(pump.RPM),
		Setup: align.Setup{Diameter: pump.Diameter(), Front: pump.ToFeet(sim.Front), Rear: pump.ToFeet(sim.Rear), Sag: pump.Rim.Sag},
	}
}

// resetPump puts the machine back out of line.
func (s *Station) resetPump() { s.config.Rig.Do(func(setup *sim.Setup) { *setup = sim.Pump() }) }

type simulatorRequest struct {
	Do      string     `json:"do"`
	Job     string     `json:"job"`
	Degrees float64    `json:"deg"`
	On      bool       `json:"on"`
	Rear    bool       `json:"rear"`
	By      string     `json:"by"` // a length
	Group   string     `json:"group"`
	Percent float64    `json:"percent"` // of the torque that the next bolt wants
	Unit    units.Unit `json:"unit"`
}

func (s *Station) simulate(w http.ResponseWriter, r *http.Request) error {
	body, err := web.ReadJSON[simulatorRequest](r)
	if err != nil {
		return err
	}
	if err := s.workMachine(r.Context(), body); err != nil {
		return err
	}
	s.Announce()
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func (s *Station) workMachine(ctx context.Context, r simulatorRequest) error {
	rig := s.config.Rig
	switch r.Do {
	case "stands":
		rig.UseStands(r.On)
	case "turn":
		rig.TurnTo(r.Degrees)
	case "sweep":
		return s.turnOnce(ctx, r.Job)
	case "press":
		rig.Press(sim.RimDial)
	case "cable":
		if r.On {
			return rig.Plug(sim.RimDial)
		}
		rig.Unplug(sim.RimDial)
	case "shim", "slide":
		by, err := units.ParseLength(r.By, r.Unit)
		if err != nil {
			return err
		}
		pair := map[bool]sim.Pair{false: sim.Front, true: sim.Rear}[r.Rear]
		if r.Do == "shim" {
			return rig.Shim(pair, by)
		}
		return rig.Slide(pair, by)
	case "foot":
		return s.zeroOnFoot(ctx, r.Job)
	case "advice":
		return s.followAdvice(ctx, r)
	case "wrench":
		return s.pullWrench(ctx, r)
	default:
		return errs.Invalidf("the simulated machine cannot %.40q", r.Do)
	}
	return nil
}

// turnOnce goes once round from where the shaft stands, and returns when the sweep has all of the turn.
func (s *Station) turnOnce(ctx context.Context, id string) error {
	underWay := s.sweeps.get(id)
	if underWay == nil {
		return s.config.Rig.Sweep(ctx, turnTime)
	}
	atRest := map[*capture.Trace]int{}
	for _, t := range underWay.Traces {
		values, _ := t.SoFar()
		atRest[t] = len(values)
	}
	if err := s.config.Rig.Sweep(ctx, turnTime); err != nil {
		return err
	}
	for t, before := range atRest {
		for ; ctx.Err() == nil; pause(ctx, 10*time.Millisecond) {
			if values, fault := t.SoFar(); fault != nil || len(values) >= before+sim.SweepValues {
				break
			}
		}
	}
	underWay.turned.Store(ctx.Err() == nil)
	return ctx.Err()
}

// zeroOnFoot stands for setting the gauge on the next foot, zeroing it and loosening the bolt. The pump has no soft foot.
func (s *Station) zeroOnFoot(ctx context.Context, id string) error {
	j, err := s.jobs.Get(ctx, id)
	if err != nil {
		return err
	}
	check := s.footCheckOf(j)
	s.config.Rig.Do(func(setup *sim.Setup) { check.zero = setup.Machine.Read(setup.Rim) })
	s.footChecks.swap(j.ID, &check)
	return nil
}

// followAdvice shims and slides the machine as the result page says, and records the move.
func (s *Station) followAdvice(ctx context.Context, r simulatorRequest) error {
	j, err := s.jobs.Get(ctx, r.Job)
	if err != nil {
		return err
	}
	if err := j.Admits(job.Measurement{Quantity: job.Rim}); err != nil {
		return err
	}
	made, err := MoveAsAdvised(s.config.Rig, j.AsLeft(), r.Unit)
	if err != nil {
		return err
	}
	_, err = s.jobs.Apply(ctx, j.ID, store.Actor{}, made)
	return err
}

// MoveAsAdvised makes a round's moves on the simulated machine, with the shims of its kit, and returns what it did.
func MoveAsAdvised(rig *sim.Rig, round *job.Round, unit units.Unit) (*job.Move, error) {
	advice, err := round.Advice("")
	if err := cmp.Or(err, advice.Usable()); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(advice.Moves()[2:], func(m align.Move) bool { return m.Vertical != 0 || m.Horizontal != 0 }) {
		return nil, errs.Invalidf("the simulated pump is grouted in, and only its motor can be moved: let S's feet be the fixed ones")
	}
	made := &job.Move{}
	for pair, move := range advice.Moves()[:2] {
		shims := round.Setup.Shims(unit).Stack(move.Vertical).Total
		if move.Vertical < 0 {
			shims = -shims
		}
		if err := cmp.Or(rig.Shim(sim.Pair(pair), shims), rig.Slide(sim.Pair(pair), move.Horizontal)); err != nil {
			return nil, err
		}
		made.Feet = append(made.Feet, job.FootMove{Foot: move.Foot, Vertical: shims, Horizontal: move.Horizontal})
	}
	return made, nil
}

func (s *Station) pullWrench(ctx context.Context, r simulatorRequest) error {
	j, err := s.jobs.Get(ctx, r.Job)
	if err != nil {
		return err
	}
	group, err := j.BoltGroup(r.Group)
	if err != nil || group.Next == nil {
		return err
	}
	torque := byFeel
	if group.Torque != nil {
		torque = *group.Torque / 2
	}
	wanted := *cmp.Or(group.Passes[group.Next.Pass-1].Torque, &torque)
	// An early stage has room above its own torque, so too much is reckoned from the full one.
	if r.Percent > 100 {
		wanted = *cmp.Or(group.Torque, &wanted)
	}
	// The wrench reports tenths, and rounding up could pass a catalogue's maximum.
	return s.config.Rig.Click(units.FromNm(math.Floor(wanted.Nm()*r.Percent/10+1e-9) / 10))
}
