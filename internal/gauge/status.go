package gauge

import (
	"context"
	"time"

	"aligntool/internal/lang"
)

// State is how a managed instrument is doing.
type State string

const (
	// Connecting means that the instrument has had no time to send yet.
	Connecting State = "connecting"
	// Live is the only state in which an instrument has a value.
	Live State = "live"
	// Ready means that the port is open, and the instrument sends only when its operator wishes.
	Ready State = "ready"
	// Faulted means that it has just sent an error or a sentinel.
	Faulted State = "faulted"
	// Silent means that it should be sending and is not.
	Silent State = "silent"
	// Disconnected means that its port cannot be opened.
	Disconnected State = "disconnected"
)

// Status is a managed instrument at one moment.
type Status struct {
	Instrument Instrument
	Protocol   Protocol
	State      State
	// Problem names cause and remedy when the state is Faulted, Silent or Disconnected.
	Problem lang.Text
	// Readings are the channels of the newest frame. There are none unless the state is Live.
	Readings []Reading
	// Notice is the newest since the instrument was connected, or nil. [Gauge.OnNotice] hears every one.
	Notice *Notice
}

// Statuses returns every instrument's status, in the order they were added.
func (m *Manager) Statuses() []Status {
	m.mu.Lock()
	defer m.mu.Unlock()
	var all []Status
	for _, e := range m.managed {
		all = append(all, e.status(time.Now()))
	}
	return all
}

// Status returns one instrument's status.
func (m *Manager) Status(name string) (Status, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	e, err := m.find(name)
	if err != nil {
		return Status{}, err
	}
	return e.status(time.Now()), nil
}

// status judges age when it is asked, so a value cannot stay live because something else has stalled.
func (e *managed) status(now time.Time) Status {
	s := Status{Instrument: e.instrument, Protocol: *e.protocol, State: Connecting, Notice: e.notice}
	sendsByItself := e.protocol.Streams || e.protocol.Request != nil && !e.protocol.Torque
	switch {
	case e.problem != nil:
		s.State = Disconnected
		s.Problem = lang.Message(e.problem)
	case e.link == nil:
	case e.last != nil && now.Sub(e.last.At) < staleAfter:
		s.State, s.Readings, s.Problem = e.newest()
	case !sendsByItself:
		s.State = Ready
	case e.last != nil || e.silent:
		s.State = Silent
		s.Problem = lang.Message(e.instrument.silent(e.protocol))
	}
	return s
}

func (e *managed) newest() (State, []Reading, lang.Text) {
	var readings []Reading
	for r, err := range e.instrument.setup().Readings(e.last) {
		if err != nil {
			return Faulted, nil, lang.Message(err)
		}
		readings = append(readings, r)
	}
	return Live, readings, lang.Text{}
}

// Changes signals at once, and then whenever a status may have changed: a new
// value, a value gone stale, a connection made or lost. Signals that the
// receiver is too slow for merge into one. The channel is closed when ctx is
// done or the Manager is closed.
func (m *Manager) Changes(ctx context.Context) <-chan struct{} {
	changed := make(chan struct{}, 1)
	changed <- struct{}{}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.watchers[changed] = struct{}{}
	go func() {
		select {
		case <-ctx.Done():
		case <-m.ctx.Done():
		}
		m.mu.Lock()
		defer m.mu.Unlock()
		delete(m.watchers, changed)
		close(changed)
	}()
	return changed
}

func (m *Manager) update(change func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	change()
	m.notify()
}

func (m *Manager) notify() {
	for changed := range m.watchers {
		select {
		case changed <- struct{}{}:
		default:
		}
	}
}
