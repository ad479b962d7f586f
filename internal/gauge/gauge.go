package gauge

import (
	"context"
	"errors"
	"io"
	"sync/atomic"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge/codec"
)

const (
	// DefaultTimeout is how long an instrument that should be sending may stay silent.
	DefaultTimeout = 5 * time.Second
	// queueFrames is four seconds of the fastest laser.
	queueFrames = 16384
	// queueNotices is how many notices wait for a caller who is not capturing.
	queueNotices = 64
)

// Gauge is an open instrument. It sees only what arrives after it was opened.
// One goroutine at a time may capture or stream from it; any may Close it.
type Gauge struct {
	// Timeout bounds a request, and a silence in a stream. Zero waits for ever.
	// The wait for a button is bounded only by its context.
	Timeout time.Duration
	// OnNotice is told of all that is neither a reading nor a fault, such as a low battery or a result
	// that was not counted. Whoever shows the values should set it before the first capture. It runs on
	// the capturing goroutine, before the capture returns any value that came later.
	OnNotice func(Notice)

	instrument Instrument
	setup      codec.Setup
	link       *link
	queue      chan *codec.Frame
	notices    chan Notice
	lost       atomic.Int64
	closed     context.Context
	close      context.CancelFunc

	// since is the time before which frames are stale. The link's mutex guards it.
	since time.Time
	// channel is that of the first value, if the instrument names none.
	channel int
	// lastPress is when the last press that Take returned arrived.
	lastPress time.Time
	// hurried says that it followed the press before it faster than a shaft is turned.
	hurried bool
}

func newGauge(ctx context.Context, l *link, i Instrument) *Gauge {
	g := &Gauge{
		Timeout:    DefaultTimeout,
		instrument: i,
		setup:      i.setup(),
		link:       l,
		queue:      make(chan *codec.Frame, queueFrames),
		notices:    make(chan Notice, queueNotices),
		since:      time.Now(),
		channel:    NoChannel,
	}
	g.closed, g.close = context.WithCancel(ctx)
	return g
}

// Open connects to an instrument, and asks for its unit and mode where [Gauge.Check] would.
// Nothing that waited in the adapter is taken for a value, and all that is sent after Open returns is heard.
// The caller closes the Gauge.
func (f Folder) Open(i Instrument) (*Gauge, error) { return f.OpenRecording(i, nil) }

// OpenRecording is Open, and unless w is nil also writes the port's traffic to it, as text
// that [ReadRecording] reads. Closing the Gauge reports whether all of it was written.
func (f Folder) OpenRecording(i Instrument, w io.Writer) (*Gauge, error) {
	i, p, err := f.prepare(i)
	if err != nil {
		return nil, err
	}
	conn, err := f.dial(i, p)
	if err != nil {
		return nil, err
	}
	if w != nil {
		conn = newRecorder(conn, i, w)
	}
	l := newLink(conn, p, i.Options)
	g := l.join(context.Background(), i)
	l.start()
	g.awaitReady()
	return g, nil
}

func (g *Gauge) awaitReady() {
	<-g.link.ready
	if g.link.protocol.Streams && len(g.link.protocol.Enquiries) > 0 {
		// These values came before the gauge told its unit and mode.
		g.Discard()
	}
}

// Close ends any capture or stream, and frees the port unless others share it.
func (g *Gauge) Close() error {
	g.close()
	return g.link.leave(g)
}

// Instrument returns what was opened.
func (g *Gauge) Instrument() Instrument { return g.instrument }

// Protocol returns the instrument's protocol, as its settings changed it.
func (g *Gauge) Protocol() Protocol { return *g.link.protocol }

// CanRequest reports whether a value can be had without the gauge's button.
func (g *Gauge) CanRequest() bool { return g.link.protocol.Request != nil || g.link.protocol.Streams }

// Discard forgets the values and faults that have arrived, and any frame that is half way. Notices are kept.
func (g *Gauge) Discard() {
	g.link.mu.Lock()
	defer g.link.mu.Unlock()
	g.since = time.Now()
	for len(g.queue) > 0 {
		<-g.queue
	}
	g.lost.Store(0)
}

// enqueue never waits: a listener that has fallen behind loses its oldest frame. The link's mutex is held.
func (g *Gauge) enqueue(f *codec.Frame) {
	for _, notice := range g.setup.Notices(f) {
		push(g.notices, notice)
	}
	if f.Began.Before(g.since) || !g.setup.Wants(f) {
		return
	}
	if push(g.queue, f) {
		g.lost.Add(1)
	}
}

// push adds to a queue that has no other sender, and reports whether the oldest item had to make room.
func push[T any](queue chan T, item T) (dropped bool) {
	if len(queue) == cap(queue) {
		select {
		case <-queue:
			dropped = true
		default:
		}
	}
	queue <- item
	return dropped
}

var (
	errInterrupted  = errors.New("interrupted")
	errClosedSignal = errors.New("no more interruptions")
)

// next returns the next frame in order. What has arrived comes before the
// news of an unplug or a signal on interrupt.
func (g *Gauge) next(ctx context.Context, interrupt <-chan struct{}) (*codec.Frame, error) {
	defer g.tellNotices()
	if lost := g.lost.Swap(0); lost > 0 {
		return nil, lostValues(lost)
	}
	if len(g.queue) > 0 && !g.link.protocol.Streams {
		interrupt = nil
	}
	for ctx.Err() == nil && g.closed.Err() == nil {
		select {
		case f := <-g.queue:
			return f, nil
		case notice := <-g.notices:
			g.tell(notice)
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
	return nil, g.stopped(ctx)
}

// stopped says why a wait ended without a frame.
func (g *Gauge) stopped(ctx context.Context) error {
	switch {
	case ctx.Err() == nil:
		return g.instrument.unplugged()
	case errors.Is(context.Cause(ctx), context.DeadlineExceeded):
		return g.instrument.silent(g.link.protocol)
	}
	return ctx.Err()
}

func (g *Gauge) tellNotices() {
	for {
		select {
		case notice := <-g.notices:
			g.tell(notice)
		default:
			return
		}
	}
}

func (g *Gauge) tell(notice Notice) {
	if g.OnNotice != nil {
		g.OnNotice(notice)
	}
}

// single returns what f says about the instrument's one channel. With no
// channel set, values from two channels are refused rather than mixed.
func (g *Gauge) single(f *codec.Frame) (reading Reading, fault error) {
	count := 0
	for reading, fault = range g.setup.Readings(f) {
		count++
	}
	if fault == nil && g.channel == NoChannel {
		g.channel = reading.Channel
	}
	if count > 1 || fault == nil && reading.Channel != g.channel {
		return Reading{}, errs.Invalidf(
			"%s sends more than one channel: say which to measure with (--channel); 'aligntool read' shows them all",
			g.instrument.label())
	}
	return reading, fault
}

// poll asks for values until stop is called, resting after each answer.
func (g *Gauge) poll(rest time.Duration) (stop func()) {
	ctx, stop := context.WithCancel(g.closed)
	if g.link.protocol.Request != nil {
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
