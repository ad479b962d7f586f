package sync

import (
	"context"
	"log/slog"
	"maps"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/time/rate"

	"aligntool/internal/lang"
	"aligntool/internal/logbook"
)

const (
	// hubWindow is how many messages all stations together may have under way: well below the
	// thousand that Mosquitto queues for a client, and the 64 MB that nats-server does by default.
	hubWindow     = 256
	stationWindow = 192
	groupSize     = 96 // One commit stores up to this many messages.
)

// Hub gathers stations' entries from a broker and hands them the hub's own.
type Hub struct {
	book       *logbook.Logbook
	transport  Transport
	broker     Broker
	log        *slog.Logger
	topics     topics
	onMisdated MisdatedHook
	status     atomic.Pointer[HubStatus]
	busy       map[string]time.Time // It says when each login last spoke.
	logging    *rate.Limiter        // A flood of bad messages must not be a flood of lines.
}

// HubStatus says whether stations can reach the hub's logbook.
type HubStatus struct {
	Connected bool      `json:"connected"`
	Error     lang.Text `json:"error,omitzero"` // It says why the hub is not connected, or cannot save.
}

// HubConfig says how a hub reaches its stations.
type HubConfig struct {
	Transport Transport
	// Broker is the one that stations use.
	Broker Broker
	// LocalURL is where the hub itself reaches Broker, if that is embedded.
	LocalURL string
	Log      *slog.Logger
	// OnMisdated may be nil.
	OnMisdated MisdatedHook
}

// NewHub makes the logbook a hub's, and remembers the broker for join codes.
func NewHub(ctx context.Context, book *logbook.Logbook, config HubConfig) (*Hub, error) {
	broker := config.Broker
	if err := broker.Check(); err != nil {
		return nil, err
	}
	h := &Hub{
		book:       book,
		transport:  config.Transport,
		broker:     broker,
		log:        config.Log,
		topics:     topics(book.Station()),
		onMisdated: config.OnMisdated,
		busy:       map[string]time.Time{},
		logging:    rate.NewLimiter(1, 20),
	}
	h.status.Store(&HubStatus{})
	return h, book.Write(ctx, func(tx *logbook.Tx) (err error) {
		if err := becomeHub(tx); err != nil {
			return err
		}
		// The hub's own login must never reach a join code.
		public := Broker{URLs: broker.URLs, CA: broker.CA, Embedded: broker.Embedded}
		if err := brokerSetting.set(tx, public); err != nil {
			return err
		}
		if broker.Embedded {
			h.broker, err = brokerFor(tx, book, hubLogin)
			h.broker.URLs = []string{config.LocalURL}
		}
		return err
	})
}

// Broker returns the broker as the hub itself reaches it, with its own login.
func (h *Hub) Broker() Broker { return h.broker }

// Status returns the state of the hub's connection. It is safe to call while the hub runs.
func (h *Hub) Status() HubStatus { return *h.status.Load() }

// setStatus logs each change once.
func (h *Hub) setStatus(connected bool, err error) {
	status := HubStatus{Connected: connected}
	if err != nil {
		status.Error = lang.Message(err)
	}
	before := h.status.Swap(&status)
	switch {
	case before.Connected == status.Connected && before.Error.Equal(status.Error):
	case err != nil:
		h.log.Warn("stations cannot sync", "error", err)
	case !before.Error.IsZero():
		h.log.Info("stations can sync again")
	}
}

// Run serves stations until ctx ends, connecting again as need be. It calls tried once its first attempt
// to connect is over, with an error only if the login or the certificate was refused.
func (h *Hub) Run(ctx context.Context, tried func(error)) {
	dial := func(url string) (Link, error) {
		return h.transport.Dial(ctx, h.broker, url, []string{h.topics.up("+")})
	}
	pause := backoff{longest: 5 * time.Second}
	var lastURL string
	for first := true; ; first = false {
		link, url, err := dialAny(h.broker.URLs, lastURL, dial)
		if first && isPermanent(err) {
			tried(err)
			return
		}
		if ctx.Err() == nil {
			h.setStatus(err == nil, err)
		}
		if first {
			tried(nil)
		}
		if err == nil {
			lastURL = url
			pause.reset()
			err := h.serve(ctx, link)
			if ctx.Err() == nil {
				h.setStatus(false, err)
			}
		}
		select {
		case <-pause.next():
		case <-ctx.Done():
			return
		}
	}
}

// serve checks messages on one core while it stores earlier ones on another.
func (h *Hub) serve(ctx context.Context, link Link) error {
	defer link.Close()
	group, ctx := errgroup.WithContext(ctx)
	requests := make(chan request, groupSize)
	group.Go(func() error {
		defer close(requests)
		for {
			select {
			case m := <-link.Inbox():
				select {
				case requests <- parseRequest(h.book, m):
				case <-ctx.Done():
				}
			case <-link.Alive().Done():
				return context.Cause(link.Alive())
			case <-ctx.Done():
				return ctx.Err()
			}
		}
	})
	group.Go(func() error {
		for r := range requests {
			waiting := []request{r}
			for range min(len(requests), groupSize-1) {
				waiting = append(waiting, <-requests)
			}
			if err := h.sendReplies(ctx, link, h.store(ctx, waiting)); err != nil {
				return err
			}
		}
		return nil
	})
	group.Go(func() error { return h.callStations(ctx, link) })
	return group.Wait()
}

// store answers a group of requests with one commit.
func (h *Hub) store(ctx context.Context, requests []request) []*reply {
	replies := make([]*reply, len(requests))
	noticed := make([][]*fault, len(requests))
	err := h.book.Write(ctx, func(tx *logbook.Tx) (err error) {
		for i, r := range requests {
			if replies[i], noticed[i], err = h.answer(tx, r); err != nil {
				return err
			}
		}
		return nil
	})
	if ctx.Err() != nil {
		return nil
	}
	for i, r := range requests {
		if err != nil {
			replies[i] = r.refuse(refusedStorage)
		}
		if err != nil || r.err == nil && r.header.Type != typeHello { // A hello may fit where entries do not.
			h.setStatus(true, err)
		}
		for _, f := range noticed[i] {
			if h.logging.Allow() {
				h.log.Warn(f.kind.Label().EN, "login", r.login[:min(len(r.login), 40)], "detail", f.Error())
			}
		}
	}
	return replies
}

func (h *Hub) sendReplies(ctx context.Context, link Link, replies []*reply) error {
	now := time.Now()
	maps.DeleteFunc(h.busy, func(_ string, spoke time.Time) bool { return now.Sub(spoke) > 5*time.Second })
	newest := map[string]*reply{}
	for _, r := range replies {
		if r != nil {
			h.busy[r.header.Login] = now
			// A confirmation covers those before it; the first refusal ends the session.
			session := r.header.Login + r.header.Session
			if before := newest[session]; before == nil || before.header.Type == typeConfirm {
				newest[session] = r
			}
		}
	}
	for _, r := range newest {
		r.header.Window = min(max(hubWindow/len(h.busy), 1), stationWindow)
		if err := h.send(ctx, link, h.topics.down(r.header.Login, r.header.Connection), r); err != nil {
			return err
		}
	}
	return nil
}

func (h *Hub) send(ctx context.Context, link Link, topic string, r *reply) error {
	r.header.TimeMS = h.book.Clock().UnixMilli()
	packet, err := signed(h.book.Key(), r.header, r.data)
	if err != nil {
		return err
	}
	return link.Send(ctx, Message{Topic: topic, Data: packet})
}

// callStations asks every station to sync once the hub is connected, and each again when there is something for it.
func (h *Hub) callStations(ctx context.Context, link Link) error {
	called := map[string]int64{}
	for {
		var stations []Enrolment
		var counts map[logbook.Chain]int64
		var position logbook.Position
		err := h.book.Read(ctx, func(tx *logbook.Tx) (err error) {
			if position, err = tx.Position(); err != nil {
				return err
			}
			if counts, err = tx.Counts(); err != nil {
				return err
			}
			stations, err = enrolments(tx, `WHERE station <> '' AND revoked_ms = 0`)
			return err
		})
		if err != nil {
			return err
		}
		for _, e := range stations {
			count := counts[logbook.Chain{Station: h.book.Station(), Recipient: e.Station}]
			if before, ok := called[e.Login]; ok && before == count {
				continue
			}
			called[e.Login] = count
			call := &reply{header: header{Type: typeCall, Login: e.Login}}
			if err := h.send(ctx, link, h.topics.call(e.Login), call); err != nil {
				return err
			}
		}
		if err := h.awaitEntries(ctx, position, 200*time.Millisecond); err != nil {
			return err
		}
	}
}

// awaitEntries returns once the logbook has grown past a position, but not before a pause that lets a burst gather.
func (h *Hub) awaitEntries(ctx context.Context, after logbook.Position, pause time.Duration) error {
	if err := sleep(ctx, pause); err != nil {
		return err
	}
	_, err := h.book.Wait(ctx, after)
	return err
}
