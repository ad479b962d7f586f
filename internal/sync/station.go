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
	heartbeat   = time.Minute            // an idle station still says that it is there
	gather      = 200 * time.Millisecond // between passes, so that a burst of entries travels together
	maxPatience = time.Minute
)

// Station syncs one logbook with its hub. Use either Run or Sync, and one at a time.
type Station struct {
	// OnChange, if set before Run or Sync, is called whenever the status may have changed. It must not block.
	OnChange func()

	book  *logbook.Logbook
	kick  chan struct{}
	state atomic.Pointer[Status] // only Connected and Error

	lastURL       string
	leastPatience time.Duration
	patience      time.Duration // how long the hub may be silent; it grows on a slow link
	longestPause  time.Duration
	sizer         sizer
	received      int
}

// NewStation prepares to sync a logbook, which need not have joined a hub yet.
func NewStation(book *logbook.Logbook) *Station {
	s := &Station{book: book, kick: make(chan struct{}, 1), leastPatience: 3 * time.Second, longestPause: 30 * time.Second}
	s.state.Store(&Status{})
	return s
}

// Status says how far the entries have got, and what went wrong last.
func (s *Station) Status(ctx context.Context) (Status, error) {
	status, err := logbook.Get(ctx, s.book, ReadStatus)
	live := s.state.Load()
	status.Connected, status.Error = live.Connected, live.Error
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
	if before := s.state.Swap(&live); before.Connected != live.Connected || !before.Error.Equal(live.Error) {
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
	pause := backoff{longest: s.longestPause}
	for {
		err := s.connected(ctx, func(c *conversation) error {
			for {
				if err := c.pass(ctx); err != nil {
					return err
				}
				pause.last = 0
				if err := c.idle(ctx); err != nil {
					return err
				}
				if now, err := loadMember(ctx, s.book); err != nil || !reflect.DeepEqual(now.membership, c.membership) {
					return err
				}
			}
		})
		if ctx.Err() != nil {
			return
		}
		s.setState(false, err)
		if errors.Is(err, ErrNotJoined) {
			pause.last = min(pause.last, time.Second) // another process may join at any moment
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
	for pause := (backoff{longest: 2 * time.Second}); ctx.Err() == nil; {
		err := s.connected(ctx, func(c *conversation) error { return c.passUntilConfirmed(ctx) })
		if err == nil || isLasting(err) {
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
	if c.link, err = m.Broker.dial(ctx, s.lastURL, m.topics().down(m.Login, c.connection), m.topics().call(m.Login)); err != nil {
		return err
	}
	defer c.link.close()
	s.lastURL = c.link.url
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
