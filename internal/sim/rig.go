package sim

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

const (
	mostShims     = 6 * units.Millimetre
	boltClearance = 3 * units.Millimetre
	turnInterval  = 10 * time.Millisecond
)

// Rig is a machine whose dials, and a torque wrench, are serial instruments.
// It is safe for concurrent use.
type Rig struct {
	cables   map[Device]*cable
	sweeping atomic.Bool

	mu      sync.Mutex
	setup   Setup
	streams map[Device]chan struct{} // closed to stop one
	clicks  int
	closed  bool
}

// NewRig takes over a set-up and plugs its instruments in. Their ports are
// links in the folder dir to pseudo-terminals. With no dir, or on a system
// without pseudo-terminals, they are within the process. The caller closes the Rig.
func NewRig(setup Setup, dir string) (*Rig, error) {
	r := &Rig{setup: setup, cables: map[Device]*cable{}, streams: map[Device]chan struct{}{}}
	for _, d := range []Device{RimDial, FaceDial, Wrench} {
		r.cables[d] = newCable(dir, string(d), func(request string) string { return r.answer(d, request) })
		if err := r.Plug(d); err != nil {
			r.Close()
			return nil, err
		}
	}
	return r, nil
}

// Close unplugs everything for good.
func (r *Rig) Close() {
	r.mu.Lock()
	r.closed = true
	r.mu.Unlock()
	for d := range r.cables {
		r.Stream(d, false)
		r.Unplug(d)
	}
}

// Do lets use read or change the machine and its dials. It must neither keep
// the Setup nor call the Rig.
func (r *Rig) Do(use func(*Setup)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	use(&r.setup)
}

// Degrees is the clock angle of the shaft that carries the bracket, from 0 up to 360.
func (r *Rig) Degrees() (degrees float64) {
	r.Do(func(s *Setup) { degrees = s.Machine.Position(Dial{Touches: s.Rim.Touches}) })
	return degrees
}

// Truth is how the shafts really stand, in the plane of the rim dial on M's hub.
func (r *Rig) Truth() (truth Truth) {
	r.Do(func(s *Setup) { truth = s.Machine.Truth(s.Rim.Inset) })
	return truth
}

// TurnTo puts both shafts at a clock angle at once.
func (r *Rig) TurnTo(degrees float64) { r.Do(func(s *Setup) { s.Machine.TurnTo(degrees) }) }

// Turn takes both shafts smoothly clockwise through an angle, and returns when
// it has or ctx is done. On a busy computer it takes longer rather than jump.
func (r *Rig) Turn(ctx context.Context, degrees float64, over time.Duration) error {
	steps := max(1, int(over/turnInterval))
	for range steps {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(turnInterval):
		}
		r.Do(func(s *Setup) {
			for _, side := range []Side{S, M} {
				s.Machine.TurnShaftTo(side, s.Machine.Body(side).degrees+degrees/float64(steps))
			}
		})
	}
	// The steps' rounding errors would leave a full turn at 359.999…°.
	r.Do(func(s *Setup) {
		for _, body := range []*Body{&s.Machine.S, &s.Machine.M} {
			body.degrees = math.Round(body.degrees*1e6) / 1e6
		}
	})
	return nil
}

// UseStands moves both dials to stands at 12 o'clock, where they read a hub's
// own runout, or back to the bracket.
func (r *Rig) UseStands(on bool) { r.Do(func(s *Setup) { s.Rim.OnStand, s.Face.OnStand = on, on }) }

// Shim adds shims under a pair of M's feet, or takes them out if by is negative.
func (r *Rig) Shim(pair Pair, by units.Length) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	body := &r.setup.Machine.M
	for _, foot := range pair.Feet() {
		switch have := body.Shims[foot]; {
		case by < -have:
			return errs.Invalidf("only %s of shims lie under those feet: take out no more than that", have)
		case by > mostShims-have:
			return errs.Invalidf("those feet take %s of shims at most, and have %s: add less", mostShims, have)
		}
	}
	body.ShimPair(pair, by)
	return nil
}

// Slide moves a pair of M's feet to the right, or to the left if by is negative.
func (r *Rig) Slide(pair Pair, by units.Length) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	slide := &r.setup.Machine.M.Slide[pair]
	if by < -boltClearance-*slide || by > boltClearance-*slide {
		return errs.Invalidf("those feet would meet their bolts: they can go %s to the left and %s to the right",
			boltClearance+*slide, boltClearance-*slide)
	}
	*slide += by
	return nil
}
