package gauge

import (
	"context"
	"errors"
	"io"
	"sync/atomic"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

const (
	// DefaultTimeout is how long an instrument that should be sending may stay silent.
	DefaultTimeout = 5 * time.Second
	// queueFrames is four seconds of the fastest laser.
	queueFrames = 16384
)

// Gauge is an open instrument. It sees only what arrives after it was opened.
// One goroutine at a time may capture or stream from it; any may Close it.
type Gauge struct {
	// Timeout bounds a request, and a silence in a stream. Zero waits for ever.
	// The wait for a button is bounded only by its context.
	Timeout time.Duration

	instrument Instrument
	link       *link
	queue      chan *frame
	lost       atomic.Int64
	closed     context.Context
	close      context.CancelFunc

	since   time.Time // frames that began earlier are stale; guarded by the link's mutex
	channel int       // of the first value, if the instrument names none
	// lastPress and hurried are about the presses that Take has returned.
	lastPress time.Time
	hurried   bool
}

// Open connects to an instrument. The caller closes the Gauge.
func (f Folder) Open(i Instrument) (*Gauge, error) { return f.OpenRecording(i, nil) }

// OpenRecording is Open, and unless w is nil also writes the port's traffic to it, as text
// that [ReadRecording] reads. Closing the Gauge reports whether all of it was written.
func (f Folder) OpenRecording(i Instrument, w io.Writer) (*Gauge, error) {
	i, p, err := f.prepare(i)
	if err != nil {
		return nil, err
	}
	conn, err := dial(i, p)
	if err != nil {
		return nil, err
	}
	if w != nil {
		conn = newRecorder(conn, i, w)
	}
	return open(context.Background(), conn, i, p), nil
}

func open(ctx context.Context, conn io.ReadWriteCloser, i Instrument, p *Protocol) *Gauge {
	l := newLink(conn, p, i.Options)
	g := l.join(ctx, i)
	l.start()
	return g
}

// Close ends any capture or stream, and frees the port unless others share it.
func (g *Gauge) Close() error {
	g.close()
	return g.link.leave(g)
}

// Instrument is what was opened.
func (g *Gauge) Instrument() Instrument { return g.instrument }

// Protocol is the instrument's protocol, as its settings changed it.
func (g *Gauge) Protocol() Protocol { return *g.link.protocol }

// CanRequest reports whether a value can be had without the gauge's button.
func (g *Gauge) CanRequest() bool { return g.link.protocol.request != nil || g.link.protocol.Streams }

// Discard forgets all that has arrived, and any frame that is half way.
func (g *Gauge) Discard() {
	g.link.mu.Lock()
	defer g.link.mu.Unlock()
	g.since = time.Now()
	for len(g.queue) > 0 {
		<-g.queue
	}
	g.lost.Store(0)
}

// enqueue never waits: a listener that has fallen behind loses its oldest frame.
func (g *Gauge) enqueue(f *frame) {
	if f.began.Before(g.since) || !g.concerns(f) {
		return
	}
	if len(g.queue) == cap(g.queue) {
		select {
		case <-g.queue:
			g.lost.Add(1)
		default:
		}
	}
	g.queue <- f
}

func (g *Gauge) concerns(f *frame) bool {
	for _, m := range f.messages {
		if g.instrument.wants(m) {
			return true
		}
	}
	return false
}

// wants reports whether m gives this instrument a reading or a fault.
func (i *Instrument) wants(m message) bool {
	if m.kind == chatter || m.kind == receipt {
		return false
	}
	return i.Channel == nil || m.channel == NoChannel || m.channel == *i.Channel
}

var (
	errInterrupted  = errors.New("interrupted")
	errClosedSignal = errors.New("no more interruptions")
)

// next returns the next frame in order. What has arrived comes before the
// news of an unplug or a signal on interrupt.
func (g *Gauge) next(ctx context.Context, interrupt <-chan struct{}) (*frame, error) {
	if lost := g.lost.Swap(0); lost > 0 {
		return nil, kindError{ErrLost, errs.Invalidf("%d values were lost because the computer fell behind: measure again", lost)}
	}
	if len(g.queue) > 0 && !g.link.protocol.Streams {
		interrupt = nil
	}
	for ctx.Err() == nil && g.closed.Err() == nil {
		select {
		case f := <-g.queue:
			return f, nil
		case _, open := <-interrupt:
			if !open {
				return nil, errClosedSignal
			}
			return nil, errInterrupted
		case <-g.link.ended.Done():
			if len(g.queue) == 0 {
				return nil, g.instrument.unplugged()
			}
		case <-g.closed.Done():
		case <-ctx.Done():
		}
	}
	switch {
	case ctx.Err() == nil:
		return nil, g.instrument.unplugged()
	case errors.Is(context.Cause(ctx), context.DeadlineExceeded):
		return nil, g.instrument.silent(g.link.protocol)
	}
	return nil, ctx.Err()
}

func (i *Instrument) unplugged() error {
	return kindError{ErrUnplugged, errs.Invalidf("%s was unplugged or disconnected: check its cable and plug it in again", i.label())}
}

func (i *Instrument) silent(p *Protocol) error {
	remedy := lang.T("switch it on")
	if p.Button {
		remedy = lang.T("switch it on, press its data button")
	}
	if channel := i.Channel; channel != nil && p.Channels {
		remedy = lang.F("%s, see that it is on channel %d", remedy, *channel)
	}
	return kindError{ErrSilent, errs.Invalidf(
		"no reading from %s before the timeout: %s, and check the cable and that it speaks %s at %d baud %s",
		i.label(), remedy, p.Name, p.Baud, p.Framing)}
}

// single returns what f says about the instrument's one channel. With no
// channel set, values from two channels are refused rather than mixed.
func (g *Gauge) single(f *frame) (Reading, error) {
	var mine message
	count := 0
	for _, m := range f.messages {
		if g.instrument.wants(m) {
			mine = m
			count++
		}
	}
	if mine.kind == value && g.channel == NoChannel {
		g.channel = mine.channel
	}
	if count > 1 || mine.kind == value && mine.channel != g.channel {
		return Reading{}, errs.Invalidf("%s sends more than one channel: say which to measure with (--channel); 'aligntool read' shows them all",
			g.instrument.label())
	}
	return g.instrument.reading(g.link.protocol, f, mine)
}

// poll asks for values until stop is called, resting after each answer.
func (g *Gauge) poll(rest time.Duration) (stop func()) {
	ctx, stop := context.WithCancel(g.closed)
	if g.link.protocol.request != nil {
		go func() {
			for ctx.Err() == nil && g.link.ended.Err() == nil {
				if g.link.ask(ctx, g.question()) {
					sleep(ctx, rest)
				}
			}
		}()
	}
	return stop
}

func (g *Gauge) question() question {
	channel := 1
	if g.instrument.Channel != nil {
		channel = *g.instrument.Channel
	}
	return g.link.question(channel)
}
