package gauge

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge/codec"
)

const reconnectEvery = 500 * time.Millisecond

// Manager keeps several instruments connected for as long as it runs, and
// connects them again after an unplug. Channels of one port share it.
// It is safe for concurrent use, and saves nothing: see [Folder.AddInstrument].
type Manager struct {
	folder Folder
	ports  func() ([]Port, error)
	ctx    context.Context
	stop   context.CancelFunc

	// dialing guards links. It is apart from mu, because opening a port can stall.
	dialing sync.Mutex
	links   map[string]*link

	mu       sync.Mutex
	managed  []*managed
	watchers map[chan struct{}]struct{}
}

// managed is one instrument in a Manager.
type managed struct {
	instrument Instrument
	protocol   *Protocol
	ctx        context.Context
	stop       context.CancelFunc
	done       chan struct{}
	// tried is closed after the first attempt to connect.
	tried chan struct{}

	// The instrument's own goroutine writes the connection, under the Manager's mutex.
	connection
}

// connection is what is known of a managed instrument since it was last connected or lost.
type connection struct {
	// link is nil while the instrument is not connected, and problem then says why.
	link    *link
	problem error
	last    *codec.Frame
	notice  *Notice
	// silent says that a connected instrument has sent nothing for a while.
	silent bool
}

// NewManager returns a Manager with no instruments, which finds protocols in folder. The caller closes it.
func NewManager(folder Folder) *Manager {
	m := &Manager{folder: folder, ports: Ports, links: map[string]*link{}, watchers: map[chan struct{}]struct{}{}}
	m.ctx, m.stop = context.WithCancel(context.Background())
	return m
}

// Add starts an instrument, which need not be plugged in yet.
func (m *Manager) Add(i Instrument) error {
	i, p, err := m.folder.prepareNamed(i)
	if err != nil {
		return err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if _, err := m.find(i.Name); err == nil {
		return nameTaken(i.Name)
	}
	e := &managed{instrument: i, protocol: p, done: make(chan struct{}), tried: make(chan struct{})}
	e.ctx, e.stop = context.WithCancel(m.ctx)
	m.managed = append(m.managed, e)
	m.notify()
	go m.keepConnected(e)
	return nil
}

// Remove stops an instrument and ends every capture from it.
func (m *Manager) Remove(name string) error {
	m.mu.Lock()
	e, err := m.find(name)
	if err == nil {
		m.managed = slices.DeleteFunc(m.managed, func(other *managed) bool { return other == e })
		m.notify()
	}
	m.mu.Unlock()
	if err != nil {
		return err
	}
	e.stop()
	<-e.done
	return nil
}

// Close stops every instrument and frees the ports.
func (m *Manager) Close() {
	m.stop()
	m.dialing.Lock()
	defer m.dialing.Unlock()
	for _, l := range m.links {
		_ = l.hangUp()
	}
}

// Open returns a Gauge of the caller's own, for a capture or a sweep. It is
// cheap, and the caller closes it. After an unplug, open another.
func (m *Manager) Open(name string) (*Gauge, error) {
	m.mu.Lock()
	e, err := m.find(name)
	m.mu.Unlock()
	if err != nil {
		return nil, err
	}
	<-e.tried
	m.mu.Lock()
	current := e.connection
	m.mu.Unlock()
	if current.link == nil {
		return nil, current.problem
	}
	if g := current.link.join(e.ctx, e.instrument); g != nil {
		return g, nil
	}
	return nil, e.instrument.unplugged()
}

// Try is [Gauge.Test] for an instrument that has not been added, even on a port that others use.
func (m *Manager) Try(ctx context.Context, i Instrument) ([]Reading, error) {
	i, p, err := m.folder.prepare(i)
	if err != nil {
		return nil, err
	}
	g, err := m.connect(m.ctx, i, p)
	if err != nil {
		return nil, err
	}
	defer g.Close()
	return g.Test(ctx)
}

func (m *Manager) find(name string) (*managed, error) {
	var known []Instrument
	for _, e := range m.managed {
		if e.instrument.Name == name || sameName(e.instrument.Name, name) {
			return e, nil
		}
		known = append(known, e.instrument)
	}
	return nil, unknownInstrument(name, known)
}

func (m *Manager) keepConnected(e *managed) {
	defer close(e.done)
	tried := sync.OnceFunc(func() { close(e.tried) })
	i := e.instrument
	for {
		g, err := m.connect(e.ctx, i, e.protocol)
		if err == nil {
			if i.USBSerial == "" && i.Dial == nil {
				i.USBSerial = usbSerialOf(i.Port, m.ports)
			}
			m.update(func() { e.connection = connection{link: g.link} })
			tried()
			err = m.follow(e, g)
		}
		if e.problem == nil || e.problem.Error() != err.Error() {
			m.update(func() { e.connection = connection{problem: err} })
		}
		tried()
		if !sleep(e.ctx, reconnectEvery) {
			return
		}
	}
}

// connect returns a Gauge on the instrument's port once the port is ready.
func (m *Manager) connect(ctx context.Context, i Instrument, p *Protocol) (*Gauge, error) {
	g, err := m.attach(ctx, i, p)
	if err != nil {
		return nil, err
	}
	g.awaitReady()
	return g, nil
}

// attach joins the instrument's port if it is open, and otherwise opens it.
func (m *Manager) attach(ctx context.Context, i Instrument, p *Protocol) (*Gauge, error) {
	m.dialing.Lock()
	defer m.dialing.Unlock()
	if ctx.Err() != nil {
		return nil, i.unplugged()
	}
	port, err := locate(i, m.instruments(), m.ports)
	if err != nil {
		return nil, err
	}
	key := realName(port)
	old := m.links[key]
	if old != nil && old.ended.Err() == nil {
		if !old.speaks(p, i.Options) {
			return nil, errs.Invalidf(
				"port %s is in use by an instrument with another protocol or other port settings: remove one, or make them agree",
				port)
		}
		if g := old.join(ctx, i); g != nil {
			return g, nil
		}
		_ = old.hangUp() // This waits until the port is free.
	}
	conn, err := dialAt(port, i, p)
	if err != nil {
		return nil, err
	}
	l := newLink(conn, p, i.Options)
	if old != nil {
		l.succeed(old)
	}
	m.links[key] = l
	g := l.join(ctx, i)
	l.start()
	return g, nil
}

func (m *Manager) instruments() (all []Instrument) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, e := range m.managed {
		all = append(all, e.instrument)
	}
	return all
}

// follow keeps the instrument's newest frame until the connection ends.
func (m *Manager) follow(e *managed, g *Gauge) error {
	defer g.Close()
	// Asking a wrench would mix the torque of the moment with its results.
	if e.protocol.Request != nil && !e.protocol.Torque {
		go keepAsking(g)
	}
	g.Timeout = staleAfter
	g.OnNotice = func(notice Notice) { m.update(func() { e.notice = &notice }) }
	for {
		f, err := g.nextInTime(context.Background())
		switch {
		case err == nil:
			m.update(func() {
				e.last = f
				e.silent = false
			})
		case errors.Is(err, ErrUnplugged):
			return err
		case errors.Is(err, ErrSilent) && !e.silent:
			m.update(func() { e.silent = true })
		}
	}
}

func keepAsking(g *Gauge) {
	for g.closed.Err() == nil {
		if g.link.askingHidesPresses() {
			sleep(g.closed, usualInterval)
		} else if !g.link.ask(g.closed, g.question()) {
			// A dead channel must leave the line to the others.
			sleep(g.closed, reconnectEvery)
		}
	}
}
