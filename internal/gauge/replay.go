package gauge

import (
	"iter"
	"time"

	"aligntool/internal/gauge/codec"
)

// Replay yields what [Gauge.Monitor] would have, without the waiting.
func (f Folder) Replay(r *Recording) (iter.Seq2[Reading, error], error) {
	i, p, err := f.prepare(r.Instrument)
	if err != nil {
		return nil, err
	}
	setup := i.setup()
	return func(yield func(Reading, error) bool) {
		for frame := range r.frames(p, i.Options) {
			for _, notice := range setup.Notices(frame) {
				if r.OnNotice != nil {
					r.OnNotice(notice)
				}
			}
			for reading, err := range setup.Readings(frame) {
				if !yield(reading, err) {
					return
				}
			}
		}
	}, nil
}

// frames yields what a link would have published.
func (r *Recording) frames(p *Protocol, o Options) iter.Seq[*codec.Frame] {
	return func(yield func(*codec.Frame) bool) {
		tightenings := codec.NewTightenings(o)
		// The values of a torque gauge that is being asked are no tightenings.
		isWrench := p.Torque && p.Request == nil && !p.Streams
		var last time.Time
		for f := range r.received(p, o) {
			last = f.At
			due := tightenings.Release(last)
			if isWrench && f.HasValue() {
				due = append(due, tightenings.Add(f)...)
			} else {
				due = append(due, f)
			}
			if !yieldAll(yield, due) {
				return
			}
		}
		yieldAll(yield, tightenings.Release(last.Add(maxPace)))
	}
}

// received decodes the traffic, and puts notices in place of stale values.
func (r *Recording) received(p *Protocol, o Options) iter.Seq[*codec.Frame] {
	return func(yield func(*codec.Frame) bool) {
		var opened time.Time
		receiver := codec.NewReceiver(p, o, opened)
		asked := false
		for _, c := range r.traffic {
			if c.sent {
				asked = true
				continue
			}
			for _, f := range receiver.Feed([]byte(c.data), opened.Add(c.after)) {
				frames := []*codec.Frame{f}
				// An earlier release asked and streamed from the first moment, and its recordings must stay whole.
				if f.Early && !asked && !p.Streams {
					frames = p.Stale(f)
				}
				if !yieldAll(yield, frames) {
					return
				}
			}
		}
	}
}

func yieldAll(yield func(*codec.Frame) bool, frames []*codec.Frame) bool {
	for _, f := range frames {
		if !yield(f) {
			return false
		}
	}
	return true
}
