// Package broker embeds nats-server as an MQTT broker. No other package touches nats-server.
package broker

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Config describes a broker.
type Config struct {
	Host     string
	Port     int         // Port 0 picks a free one.
	TLS      *tls.Config // If it is nil, the broker speaks plain TCP.
	StoreDir string
	// Authorize returns the MQTT topic filters that a login may use, with none to subscribe to if it is refused.
	// It is asked again now and then while the client stays, so that a revoked one is put out.
	Authorize func(user, password string) (publish, subscribe []string)
	Log       *slog.Logger
}

const recheckEvery = 2 * time.Second

// Broker is a running broker.
type Broker struct {
	config Config
	server *server.Server
	port   int
	stop   context.CancelFunc
	done   sync.WaitGroup

	mu      sync.Mutex
	clients map[uint64]login
}

type login struct{ user, password string }

// Start returns once the broker accepts clients.
func Start(config Config) (*Broker, error) {
	b := &Broker{config: config, clients: map[uint64]login{}}
	options := &server.Options{
		ServerName:                 "aligntool",
		DontListen:                 true,
		NoSigs:                     true,
		JetStream:                  true, // MQTT sessions and retained messages need it.
		StoreDir:                   config.StoreDir,
		CustomClientAuthentication: gate{b},
		MQTT: server.MQTTOpts{
			Host:        config.Host,
			Port:        config.Port,
			TLSConfig:   config.TLS,
			TLSTimeout:  20,
			AuthTimeout: 20,
		},
	}
	// A reader that subscribes to all results is sent them in one go. By default it would be cut off at 64 MB,
	// or be sent, with no error, only what a queue of 10,000 loaded within 5 s.
	options.MaxPending = 2 << 30
	options.JetStreamRequestQueueLimit = 1 << 20
	options.MQTT.JSAPITimeout = time.Minute
	if config.Port == 0 {
		options.MQTT.Port = server.RANDOM_PORT
	}
	var err error
	if b.server, err = server.NewServer(options); err != nil {
		return nil, err
	}
	fatal := make(chan error, 1)
	b.server.SetLogger(logger{config.Log, fatal}, false, false)
	b.server.Start()
	select {
	case err = <-fatal:
	default:
		if !b.server.ReadyForConnections(time.Minute) {
			err = errors.New("it did not start")
		}
	}
	if err != nil {
		b.server.Shutdown()
		return nil, err
	}
	b.port = options.MQTT.Port
	ctx, stop := context.WithCancel(context.Background())
	b.stop = stop
	b.done.Go(func() { b.recheck(ctx) })
	return b, nil
}

// Port is where the broker listens.
func (b *Broker) Port() int { return b.port }

// Close drops every client and stops.
func (b *Broker) Close() {
	b.stop()
	b.done.Wait()
	b.server.Shutdown()
	b.server.WaitForShutdown()
}

type gate struct{ *Broker }

func (g gate) Check(client server.ClientAuthentication) bool {
	who := login{client.GetOpts().Username, client.GetOpts().Password}
	publish, subscribe := g.config.Authorize(who.user, who.password)
	if len(subscribe) == 0 {
		return false
	}
	permissions := &server.Permissions{Publish: permit(publish), Subscribe: permit(subscribe)}
	client.RegisterUser(&server.User{Username: who.user, Permissions: permissions})
	g.mu.Lock()
	defer g.mu.Unlock()
	g.clients[client.GetID()] = who
	return true
}

// permit turns MQTT filters into NATS subjects.
func permit(filters []string) *server.SubjectPermission {
	if len(filters) == 0 {
		return &server.SubjectPermission{Deny: []string{">"}} // An empty Allow would allow everything.
	}
	var allow []string
	for _, filter := range filters {
		subject := strings.NewReplacer("/", ".", "+", "*", "#", ">").Replace(filter)
		allow = append(allow, subject)
		if parent, ok := strings.CutSuffix(subject, ".>"); ok {
			allow = append(allow, parent) // In MQTT, a/# also matches a.
		}
	}
	return &server.SubjectPermission{Allow: allow}
}

func (b *Broker) recheck(ctx context.Context) {
	for {
		select {
		case <-time.After(recheckEvery):
		case <-ctx.Done():
			return
		}
		b.mu.Lock()
		maps.DeleteFunc(b.clients, func(id uint64, _ login) bool { return b.server.GetClient(id) == nil })
		clients := maps.Clone(b.clients)
		b.mu.Unlock()
		for id, who := range clients {
			if _, subscribe := b.config.Authorize(who.user, who.password); len(subscribe) == 0 {
				_ = b.server.DisconnectClientByID(id) // It may have left already.
			}
		}
	}
}

// logger keeps nats-server's chatter at debug level, and catches what would end the process.
type logger struct {
	log   *slog.Logger
	fatal chan<- error
}

func (l logger) Fatalf(format string, args ...any) {
	select {
	case l.fatal <- fmt.Errorf(format, args...):
	default:
	}
}

func (l logger) Errorf(format string, args ...any) {
	l.log.Debug("broker", "said", fmt.Sprintf(format, args...))
}
func (l logger) Warnf(format string, args ...any) { l.Errorf(format, args...) }
func (logger) Noticef(string, ...any)             {}
func (logger) Debugf(string, ...any)              {}
func (logger) Tracef(string, ...any)              {}
