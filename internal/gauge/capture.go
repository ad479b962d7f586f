package gauge

import (
	"context"
	"errors"
	"iter"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge/codec"
)

// Take returns the next button press since the gauge was opened or last
// discarded, so that presses in quick succession each count, in order. A
// signal on ask, which may be nil, requests a value instead; a closed channel
// counts as nil. After a [Fault] the caller may take again.
//
// From a wrench, Take returns each tightening once, when the wrench has been quiet
// for its pace. [Gauge.OnNotice] is told of every result that does not count.
func (g *Gauge) Take(ctx context.Context, ask <-chan struct{}) (Reading, error) {
	defer g.link.awaitButton()()
	for {
		f, err := g.next(ctx, ask)
		switch {
		case errors.Is(err, errClosedSignal):
			ask = nil
		case errors.Is(err, errInterrupted):
			return g.takeRequested(ctx)
		case errors.Is(err, ErrLost) && g.link.protocol.Streams:
			// No press was among the lost values.
		case err != nil:
			return Reading{}, err
		case f.Pressed:
			g.hurried = f.At.Sub(g.lastPress) < handPause
			g.lastPress = f.At
			return g.single(f)
		}
	}
}

// ConfirmPresses is for after the last Take of a set. If the presses came
// faster than a shaft is turned, it listens a little longer: a gauge set to
// send all the time would have filled every position with one value.
func (g *Gauge) ConfirmPresses(ctx context.Context) error {
	const surplus = 4
	if !g.hurried {
		return nil
	}
	for range surplus {
		pause, cancel := context.WithTimeout(ctx, handPause)
		_, err := g.next(pause, nil)
		cancel()
		if err != nil && !errors.Is(err, ErrLost) {
			return ctx.Err()
		}
	}
	return errs.Invalidf(
		"%s keeps sending, so its values were no button presses: turn its continuous output off, or set its mode to stream (--mode stream)",
		g.instrument.label())
}

// takeRequested keeps what is queued, unless it streamed in: a press may have come with the signal.
func (g *Gauge) takeRequested(ctx context.Context) (Reading, error) {
	asked := time.Now()
	f, err := g.request(ctx, func(f *codec.Frame) bool { return f.Pressed || !f.Began.Before(asked) })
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

// Test is [Gauge.Check] followed by [Gauge.RequestAll].
func (g *Gauge) Test(ctx context.Context) ([]Reading, error) {
	if err := g.Check(ctx); err != nil {
		return nil, err
	}
	return g.RequestAll(ctx)
}

// RequestAll is Request for every channel of one frame, such as both detectors of a laser head.
func (g *Gauge) RequestAll(ctx context.Context) (readings []Reading, err error) {
	g.Discard()
	f, err := g.request(ctx, func(*codec.Frame) bool { return true })
	if err != nil {
		return nil, err
	}
	for r, err := range g.setup.Readings(f) {
		if err != nil {
			return nil, err
		}
		readings = append(readings, r)
	}
	return readings, nil
}

func (g *Gauge) request(ctx context.Context, fresh func(*codec.Frame) bool) (*codec.Frame, error) {
	if g.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, g.Timeout)
		defer cancel()
	}
	defer g.poll(replyTimeout)()
	for {
		f, err := g.next(ctx, nil)
		if errors.Is(err, ErrLost) {
			// The newest are kept, and one will do.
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
			for r, err := range g.setup.Readings(f) {
				if !yield(r, err) {
					return
				}
			}
		}
	}
}

func (g *Gauge) frames(ctx context.Context) iter.Seq2[*codec.Frame, error] {
	return func(yield func(*codec.Frame, error) bool) {
		defer g.poll(0)()
		for {
			f, err := g.nextInTime(ctx)
			if errors.Is(err, context.Canceled) || !yield(f, err) || err != nil {
				return
			}
		}
	}
}

func (g *Gauge) nextInTime(ctx context.Context) (*codec.Frame, error) {
	if g.Timeout > 0 && len(g.queue) == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, g.Timeout)
		defer cancel()
	}
	return g.next(ctx, nil)
}
