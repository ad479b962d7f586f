package sync

import (
	"context"
	"errors"
	"reflect"
	"sync/atomic"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
)

const (
	heartbeat    = time.Minute            // An idle station says this often that it is there.
	passInterval = 200 * time.Millisecond // Passes are this far apart, so that a burst of entries travels together.
	maxTimeout   = time.Minute
)

// Station syncs one logbook with its hub. Use either Run or Sync, and one at a time.
type Station struct {
	// OnChange, if set before Run or Sync, is called whenever the status may have changed. It must not block.
	OnChange func()

	book      *logbook.Logbook
	transport Transport
	kick      chan struct{}
	state     atomic.Pointer[Status] // It holds only Connected and Error.

	lastURL    string
	minTimeout time.Duration
	timeout    time.Duration // The hub may be silent this long. It grows on a slow link.
	maxPause   time.Duration
	sizer      sizer
	received   int
}

// NewStation prepares to sync a logbook over a transport. The logbook need not have joined a hub yet.
func NewStation(book *logbook.Logbook, transport Transport) *Station {
	s := &Station{
		book:       book,
		transport:  transport,
		kick:       make(chan struct{}, 1),
		minTimeout: 3 * time.Second,
		maxPause:   30 * time.Second,
	}
	s.state.Store(&Status{})
	return s
}

// Status says how far the entries have got, and what went wrong last.
func (s *Station) Status(ctx context.Context) (Status, error) {
	status, err := logbook.Get(ctx, s.book, ReadStatus)
	live := s.state.Load()
	status.Connected = live.Connected
	status.Error = live.Error
	return status, err
}

// SyncNow makes Run try at once. Call it after [Join], too.
func (s *Station) SyncNow() {
	select {
	case s.kick <- struct{}{}:
	default:
	}
}

func (s *Station) setState(connected bool, err error) {
	live := Status{Connected: connected}
	if err != nil && !errors.Is(err, ErrNotJoined) {
		live.Error = lang.Message(err)
	}
	before := s.state.Swap(&live)
	if before.Connected != live.Connected || !before.Error.Equal(live.Error) {
		s.changed()
	}
}

func (s *Station) changed() {
	if s.OnChange != nil {
		s.OnChange()
	}
}

// Run syncs in the background until ctx ends: on new entries, when the hub calls, and once a minute.
func (s *Station) Run(ctx context.Context) {
	pause := backoff{longest: s.maxPause}
	for {
		err := s.connected(ctx, func(c *conversation) error {
			for {
				if err := c.pass(ctx); err != nil {
					return err
				}
				pause.reset()
				if err := c.idle(ctx); err != nil {
					return err
				}
				// A new join code takes a new connection.
				now, err := loadMember(ctx, s.book)
				if err != nil || !reflect.DeepEqual(now.membership, c.membership) {
					return err
				}
			}
		})
		if ctx.Err() != nil {
			return
		}
		s.setState(false, err)
		if errors.Is(err, ErrNotJoined) {
			pause.last = min(pause.last, time.Second) // Another process may join at any moment.
		}
		select {
		case <-pause.next():
		case <-s.kick:
		case <-ctx.Done():
			return
		}
	}
}

// Sync tries until the hub has confirmed every entry and handed over its own, and counts those.
// If ctx ends first, or trying again is useless, the error says what stood in the way.
func (s *Station) Sync(ctx context.Context) (received int, err error) {
	s.received = 0
	var obstacle error
	pause := backoff{longest: 2 * time.Second}
	for ctx.Err() == nil {
		err := s.connected(ctx, func(c *conversation) error { return c.passUntilConfirmed(ctx) })
		if err == nil || isPermanent(err) {
			s.setState(false, err)
			return s.received, err
		}
		if ctx.Err() == nil || obstacle == nil && errors.Is(err, errSilent) {
			obstacle = err
		}
		select {
		case <-pause.next():
		case <-ctx.Done():
		}
	}
	if obstacle == nil {
		obstacle = errs.Unavailablef("time ran out: sync again to go on from here")
	}
	s.setState(false, obstacle)
	return s.received, obstacle
}

// connected runs talk over a new connection.
func (s *Station) connected(ctx context.Context, talk func(*conversation) error) error {
	m, err := loadMember(ctx, s.book)
	if err != nil {
		return err
	}
	c := &conversation{member: m, owner: s, connection: newToken(), faults: map[IncidentKind]tally{}}
	filters := []string{m.topics().down(m.Login, c.connection), m.topics().call(m.Login)}
	c.link, s.lastURL, err = dialAny(m.Broker.URLs, s.lastURL, func(url string) (Link, error) {
		return s.transport.Dial(ctx, m.Broker, url, filters)
	})
	if err != nil {
		return err
	}
	defer c.link.Close()
	return talk(c)
}

// Start calls [Station.Run] in the background. The function that it returns stops that and waits for it.
func (s *Station) Start() (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		s.Run(ctx)
	}()
	return func() {
		cancel()
		<-done
	}
}
