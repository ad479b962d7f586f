package gauge

import (
	"context"
	"io"
	"sync"
	"time"

	"aligntool/internal/gauge/codec"
)

// link is one open port. It decodes all that arrives and hands it to every
// Gauge on the port, without ever waiting for one.
type link struct {
	conn     io.ReadWriteCloser
	protocol *Protocol
	options  Options
	asker

	// ready is closed once stale bytes are out of the way and the gauge was asked for its settings.
	ready chan struct{}
	// ended is done once nothing more will arrive.
	ended context.Context
	end   context.CancelFunc

	hangUp func() error

	mu     sync.Mutex
	gauges map[*Gauge]struct{}
	// vacated says that the last listener has left.
	vacated bool
	// tightenings is nil unless the port has a wrench.
	tightenings *codec.Tightenings
}

func newLink(conn io.ReadWriteCloser, p *Protocol, o Options) *link {
	l := &link{
		conn:     conn,
		protocol: p,
		options:  o,
		asker:    asker{turn: make(chan struct{}, 1)},
		ready:    make(chan struct{}),
		hangUp:   sync.OnceValue(conn.Close),
		gauges:   map[*Gauge]struct{}{},
	}
	l.ended, l.end = context.WithCancel(context.Background())
	if p.Torque {
		l.tightenings = codec.NewTightenings(o)
	}
	return l
}

// succeed takes over what an earlier connection knew of the wrench, which may send its last result again.
func (l *link) succeed(old *link) {
	old.mu.Lock()
	defer old.mu.Unlock()
	if old.tightenings != nil && old.speaks(l.protocol, l.options) {
		l.tightenings = old.tightenings
		old.tightenings = nil
	}
}

func (l *link) speaks(p *Protocol, o Options) bool {
	return l.protocol.Name == p.Name && l.options == o
}

// start begins reading. The first Gauge joins before it, so as to miss nothing.
func (l *link) start() {
	l.turn <- struct{}{} // No request may go out before greet is done.
	go func() {
		receiver := codec.NewReceiver(l.protocol, l.options, time.Now())
		go l.greet()
		l.read(receiver)
		l.releaseTightenings(time.Now().Add(maxPace))
		// An adapter that is still held open would come back under another name.
		_ = l.hangUp()
		l.end()
	}()
}

func (l *link) greet() {
	defer close(l.ready)
	defer l.endTurn()
	if !sleep(l.ended, codec.SettleTime) {
		return
	}
	if l.protocol.Greeting != "" {
		go l.send(l.protocol.Greeting)
	}
	l.enquire()
}

func (l *link) read(receiver *codec.Receiver) {
	buffer := make([]byte, 4096)
	for {
		n, err := l.conn.Read(buffer)
		l.deliver(receiver.Feed(buffer[:n], time.Now()))
		if err != nil {
			return
		}
		if n < len(buffer)/2 {
			time.Sleep(l.protocol.Gather)
		}
	}
}

func (l *link) deliver(frames []*codec.Frame) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, f := range frames {
		switch {
		case f.Early:
			l.publish(l.protocol.Stale(f)...)
		case l.answersEnquiry(f):
		default:
			l.classify(f)
			l.pass(f)
		}
	}
}

// pass publishes f at once, unless it is a wrench's result. The link's mutex is held.
func (l *link) pass(f *codec.Frame) {
	if l.tightenings == nil || !f.Pressed || !f.HasValue() {
		l.publish(f)
		return
	}
	l.publish(l.tightenings.Add(f)...)
	time.AfterFunc(l.tightenings.Pace(), func() { l.releaseTightenings(time.Now()) })
}

func (l *link) releaseTightenings(now time.Time) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.tightenings != nil {
		l.publish(l.tightenings.Release(now)...)
	}
}

// publish hands frames to every listener. The link's mutex is held.
func (l *link) publish(frames ...*codec.Frame) {
	for _, f := range frames {
		for g := range l.gauges {
			g.enqueue(f)
		}
	}
}

// join adds a listener, who gets every frame from now on until it is closed or
// ctx is done. It returns nil if the port is being closed.
func (l *link) join(ctx context.Context, i Instrument) *Gauge {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.vacated {
		return nil
	}
	g := newGauge(ctx, l, i)
	context.AfterFunc(g.closed, func() { _ = l.leave(g) })
	l.gauges[g] = struct{}{}
	return g
}

// leave closes the port when its last listener goes.
func (l *link) leave(g *Gauge) error {
	l.mu.Lock()
	delete(l.gauges, g)
	last := len(l.gauges) == 0
	l.vacated = last
	l.mu.Unlock()
	if !last {
		return nil
	}
	return l.hangUp()
}
