// Package hubserver runs a hub as one value: its logbook, its broker and replication.
package hubserver

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"log/slog"
	"net"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
	"aligntool/internal/sync/broker"
	"aligntool/internal/sync/mqtt"
)

// Config describes a hub.
type Config struct {
	Dir string
	// Listen is the embedded broker's host:port, by default port 8883 on every interface. Port 0 picks a free one.
	Listen string
	// TLS asks for TLS on loopback too. Elsewhere it is always used.
	TLS bool
	// Outside, if it has URLs, is used in place of the embedded broker.
	Outside sync.Broker
	Log     *slog.Logger // If it is nil, nothing is logged.
	// OnMisdated, if set, is given the entries that arrive from under a wrong clock.
	OnMisdated sync.MisdatedHook
	// Clock, if set, replaces the system's.
	Clock func() time.Time
}

// Server is a running hub.
type Server struct {
	Book *logbook.Logbook
	// Brokers are the URLs at which stations reach it.
	Brokers []string

	hub      *sync.Hub
	lock     io.Closer
	embedded *broker.Broker
	running  context.Context
	stop     context.CancelFunc
	tasks    errgroup.Group
}

// Start returns once stations can sync. An outside broker that is merely down is waited for in the background.
// The hub runs until Close, whatever becomes of ctx.
func Start(ctx context.Context, config Config) (*Server, error) {
	config.Log = cmp.Or(config.Log, slog.New(slog.DiscardHandler))
	book, err := logbook.Open(ctx, config.Dir)
	if err != nil {
		return nil, err
	}
	if config.Clock != nil {
		book.Clock = config.Clock
	}
	s := &Server{Book: book}
	s.running, s.stop = context.WithCancel(context.WithoutCancel(ctx))
	if err := s.start(ctx, config); err != nil {
		_ = s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Server) start(ctx context.Context, config Config) (err error) {
	s.lock, err = s.Book.Lock(ctx, "hub")
	if errors.Is(err, logbook.ErrLocked) {
		return errs.Unavailablef("a hub is running on %s already: stop it first", config.Dir)
	}
	if err != nil {
		return err
	}
	via := config.Outside
	var localURL string
	if len(via.URLs) == 0 {
		if via, localURL, err = s.startBroker(ctx, config); err != nil {
			return err
		}
	}
	hubConfig := sync.HubConfig{
		Transport:  mqtt.Transport{},
		Broker:     via,
		LocalURL:   localURL,
		Log:        config.Log,
		OnMisdated: config.OnMisdated,
	}
	if s.hub, err = sync.NewHub(ctx, s.Book, hubConfig); err != nil {
		return err
	}
	s.Brokers = via.URLs
	if s.embedded != nil {
		s.background(func() { s.keepEndingRevokedSessions(config.Log) })
	}
	tried := make(chan error, 1)
	s.background(func() { s.hub.Run(s.running, func(err error) { tried <- err }) })
	select {
	case err := <-tried:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *Server) background(task func()) {
	s.tasks.Go(func() error {
		task()
		return nil
	})
}

func (s *Server) startBroker(ctx context.Context, config Config) (via sync.Broker, localURL string, err error) {
	address := cmp.Or(config.Listen, ":"+strconv.Itoa(sync.DefaultPort))
	host, portText, _ := net.SplitHostPort(address)
	port, err := strconv.ParseUint(portText, 10, 16)
	if err != nil {
		return via, "", errs.Invalidf("%q is not an address to listen on, such as :8883 or 127.0.0.1:1883", address)
	}
	if net.ParseIP(host).IsUnspecified() {
		host = ""
	}
	var secure *tls.Config
	if config.TLS || host != "localhost" && !net.ParseIP(host).IsLoopback() {
		if secure, err = sync.BrokerTLS(ctx, s.Book, host); err != nil {
			return via, "", err
		}
	}
	s.embedded, err = broker.Start(broker.Config{
		Host:     host,
		Port:     int(port),
		TLS:      secure,
		StoreDir: filepath.Join(s.Book.Dir(), "broker-cache"), // The logbook can give it all again.
		Log:      config.Log,
		Authorize: func(user, password string) (publish, subscribe []string) {
			access, err := sync.Authorize(context.Background(), s.Book, user, password)
			if err != nil {
				config.Log.Warn("a login could not be checked", "error", err)
			}
			return access.Publish, access.Subscribe
		},
	})
	if err != nil {
		return via, "", errs.Unavailablef(
			"cannot run the broker on %s (%w): stop what is using that port, or choose another", address, err)
	}
	local := sync.EmbeddedBroker(cmp.Or(host, "127.0.0.1"), s.embedded.Port(), secure != nil)
	return sync.EmbeddedBroker(host, s.embedded.Port(), secure != nil), local.URLs[0], nil
}

// Status says whether stations can sync.
func (s *Server) Status() sync.HubStatus {
	if s.embedded != nil {
		if fault := s.embedded.Fault(); fault != nil {
			return sync.HubStatus{Error: lang.Message(fault)}
		}
	}
	return s.hub.Status()
}

// Publish keeps results retained on the broker, in the background, until Close. See [sync.Hub.Publish].
// The embedded broker needs memory for each one, so it gets none until there is a login that can read them.
func (s *Server) Publish(edition string, results sync.Results) {
	s.background(func() {
		for s.embedded != nil && !s.hasReader() {
			select {
			case <-s.running.Done():
				return
			case <-time.After(readerPoll):
			}
		}
		s.hub.Publish(s.running, mqtt.Transport{}, edition, results)
	})
}

// readerPoll is how soon a login that another process made is noticed.
const readerPoll = 250 * time.Millisecond

func (s *Server) hasReader() bool {
	enrolled, err := logbook.Get(s.running, s.Book, sync.Stations)
	canRead := func(e sync.Enrolment) bool { return e.Reader && e.Revoked.IsZero() }
	return err == nil && slices.ContainsFunc(enrolled, canRead)
}

// keepEndingRevokedSessions stops the embedded broker from queueing results for readers that can never fetch them.
func (s *Server) keepEndingRevokedSessions(log *slog.Logger) {
	const revocationPoll = 2 * time.Second
	for {
		select {
		case <-s.running.Done():
			return
		case <-time.After(revocationPoll):
		}
		if err := s.endRevokedSessions(); err != nil {
			log.Debug("a revoked reader's session has not ended yet", "error", err)
		}
	}
}

func (s *Server) endRevokedSessions() error {
	enrolled, err := logbook.Get(s.running, s.Book, sync.Stations)
	own := s.hub.Broker()
	end := func(clientID string) error { return mqtt.EndSession(s.running, own, own.URLs[0], clientID) }
	for _, e := range enrolled {
		if e.Reader && !e.Revoked.IsZero() {
			err = errors.Join(err, s.embedded.EndSessions(e.Login, end))
		}
	}
	return err
}

// Close stops the hub and closes its logbook.
func (s *Server) Close() error {
	s.stop()
	err := s.tasks.Wait()
	if s.embedded != nil {
		s.embedded.Close()
	}
	if s.lock != nil {
		err = errors.Join(err, s.lock.Close())
	}
	return errors.Join(err, s.Book.Close())
}
