package gauge

import (
	"context"
	"errors"
	"iter"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// Take returns the next button press since the gauge was opened or last
// discarded, so that presses in quick succession each count, in order. A
// signal on ask, which may be nil, requests a value instead; a closed channel
// counts as nil. After a [Fault] the caller may take again.
func (g *Gauge) Take(ctx context.Context, ask <-chan struct{}) (Reading, error) {
	defer g.link.awaitButton()()
	for {
		f, err := g.next(ctx, ask)
		switch {
		case errors.Is(err, errClosedSignal):
			ask = nil
		case errors.Is(err, errInterrupted):
			return g.takeRequested(ctx)
		case errors.Is(err, ErrLost) && g.link.protocol.Streams: // no press was among them
		case err != nil:
			return Reading{}, err
		case f.pressed:
			g.hurried, g.lastPress = f.at.Sub(g.lastPress) < handPause, f.at
			return g.single(f)
		}
	}
}

// ConfirmPresses is for after the last Take of a set. If the presses came
// faster than a shaft is turned, it listens a little longer: a gauge set to
// send all the time would have filled every position with one value.
func (g *Gauge) ConfirmPresses(ctx context.Context) error {
	const surplus = 4
	for more := 0; g.hurried; {
		pause, cancel := context.WithTimeout(ctx, handPause)
		_, err := g.next(pause, nil)
		cancel()
		if err != nil && !errors.Is(err, ErrLost) {
			return ctx.Err()
		}
		if more++; more == surplus {
			return errs.Invalidf("%s keeps sending, so its values were no button presses: turn its continuous output off, or set its mode to stream (--mode stream)",
				g.instrument.label())
		}
	}
	return nil
}

// takeRequested keeps what is queued, unless it streamed in: a press may have come with the signal.
func (g *Gauge) takeRequested(ctx context.Context) (Reading, error) {
	asked := time.Now()
	f, err := g.request(ctx, func(f *frame) bool { return f.pressed || !f.began.Before(asked) })
	if err != nil {
		return Reading{}, err
	}
	return g.single(f)
}

// Request asks for a value and returns the first that arrives after the call.
// With a gauge that cannot be asked, that is the next press of its button.
func (g *Gauge) Request(ctx context.Context) (Reading, error) {
	g.Discard()
	return g.takeRequested(ctx)
}

// Test is RequestAll after asking, where the gauge can tell, for its unit and mode.
// If either is wrong, the port's values are faults until a later Test finds them right.
func (g *Gauge) Test(ctx context.Context) ([]Reading, error) {
	g.link.ask(ctx, question{channel: NoChannel, parts: g.link.protocol.enquiries, window: replyTime})
	return g.RequestAll(ctx)
}

// RequestAll is Request for every channel of one frame, such as both detectors of a laser head.
func (g *Gauge) RequestAll(ctx context.Context) (readings []Reading, err error) {
	g.Discard()
	f, err := g.request(ctx, func(*frame) bool { return true })
	if err != nil {
		return nil, err
	}
	for r, err := range g.instrument.readings(g.link.protocol, f) {
		if err != nil {
			return nil, err
		}
		readings = append(readings, r)
	}
	return readings, nil
}

func (g *Gauge) request(ctx context.Context, fresh func(*frame) bool) (*frame, error) {
	if g.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, g.Timeout)
		defer cancel()
	}
	defer g.poll(replyTime)()
	for {
		f, err := g.next(ctx, nil)
		if errors.Is(err, ErrLost) { // the newest are kept, and one will do
			continue
		}
		if err != nil || fresh(f) {
			return f, err
		}
	}
}

// Stream yields every value of the instrument's channel from now on, asking
// for them if need be. It goes on after a [Fault] and ends after any other
// error, or without one when ctx is cancelled.
func (g *Gauge) Stream(ctx context.Context) iter.Seq2[Reading, error] {
	return func(yield func(Reading, error) bool) {
		g.Discard()
		for f, err := range g.frames(ctx) {
			var r Reading
			if err == nil {
				r, err = g.single(f)
			}
			if !yield(r, err) || err != nil && !IsFault(err) {
				return
			}
		}
	}
}

// Monitor is Stream for watching a port: it starts with what arrived since
// opening, and yields every channel unless the instrument names one.
func (g *Gauge) Monitor(ctx context.Context) iter.Seq2[Reading, error] {
	return func(yield func(Reading, error) bool) {
		for f, err := range g.frames(ctx) {
			if err != nil {
				yield(Reading{}, err)
				return
			}
			for r, err := range g.instrument.readings(g.link.protocol, f) {
				if !yield(r, err) {
					return
				}
			}
		}
	}
}

func (i *Instrument) readings(p *Protocol, f *frame) iter.Seq2[Reading, error] {
	return func(yield func(Reading, error) bool) {
		for _, m := range f.messages {
			if i.wants(m) && !yield(i.reading(p, f, m)) {
				return
			}
		}
	}
}

func (g *Gauge) frames(ctx context.Context) iter.Seq2[*frame, error] {
	return func(yield func(*frame, error) bool) {
		defer g.poll(0)()
		for {
			f, err := g.nextInTime(ctx)
			if errors.Is(err, context.Canceled) || !yield(f, err) || err != nil {
				return
			}
		}
	}
}

func (g *Gauge) nextInTime(ctx context.Context) (*frame, error) {
	if g.Timeout > 0 && len(g.queue) == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, g.Timeout)
		defer cancel()
	}
	return g.next(ctx, nil)
}

// Settle says when a value is at rest. The zero value is one count, or 2 µm if that is more, for a second.
type Settle struct {
	Within units.Length
	For    time.Duration
}

// Settled returns a value once it has stayed within a band for a time. A
// fault starts the time again; ctx bounds the wait.
func (g *Gauge) Settled(ctx context.Context, s Settle) (Reading, error) {
	if g.link.protocol.Torque {
		return Reading{}, errs.Invalidf("a wrench's value does not settle: take the result it sends")
	}
	var rest stillness
	var unsettled error
	for r, err := range g.Stream(ctx) {
		switch {
		case IsFault(err):
			rest, unsettled = stillness{}, err
		case err != nil && ctx.Err() != nil && unsettled != nil:
			return Reading{}, unsettled
		case err != nil:
			return Reading{}, err
		case rest.add(r, s):
			return r, nil
		case unsettled == nil || IsFault(unsettled):
			unsettled = errs.Invalidf("the value did not settle: let the shaft come to rest, and check that the bracket is tight")
		}
	}
	return Reading{}, ctx.Err()
}

// stillness is a run of values within one band.
type stillness struct {
	low, high   units.Length
	first, last time.Time
	count       int
}

func (run *stillness) add(r Reading, s Settle) (settled bool) {
	if s.Within == 0 {
		s.Within = max(r.Resolution, 2*units.Micrometre)
	}
	if s.For == 0 {
		s.For = time.Second
	}
	run.low, run.high = min(run.low, r.Length), max(run.high, r.Length)
	// Nothing is known of what the shaft did during a gap.
	if run.count == 0 || run.high-run.low > s.Within || r.At.Sub(run.last) > staleAfter {
		*run = stillness{low: r.Length, high: r.Length, first: r.At}
	}
	run.last = r.At
	run.count++
	return run.count >= 3 && r.At.Sub(run.first) >= s.For
}

// staleAfter is how long a value counts as the present one. The slowest gauge is asked once a second.
const staleAfter = 1500 * time.Millisecond
