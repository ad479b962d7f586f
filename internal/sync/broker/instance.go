package broker

import (
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// stopTimeout is how long clients' sessions get to be saved. On a broken store they never are.
const stopTimeout = 2 * time.Second

// instance is one run of nats-server.
type instance struct {
	config  Config
	options *server.Options
	server  *server.Server
	// faults holds the first error from which this run cannot recover.
	faults chan error

	mu       sync.Mutex
	clients  map[uint64]login
	arrivals []arrival
}

// arrival is a connection of a read-only user.
type arrival struct {
	connection uint64
	user       string
}

func (n *instance) takeArrivals() []arrival {
	n.mu.Lock()
	defer n.mu.Unlock()
	arrivals := n.arrivals
	n.arrivals = nil
	return arrivals
}

type login struct{ user, password string }

func startInstance(config Config) (*instance, error) {
	n := &instance{config: config, faults: make(chan error, 1), clients: map[uint64]login{}}
	options := &server.Options{
		ServerName:                 "aligntool",
		DontListen:                 true,
		NoSigs:                     true,
		JetStream:                  true, // MQTT sessions and retained messages need it.
		StoreDir:                   config.StoreDir,
		CustomClientAuthentication: gate{n},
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
	// The default is a share of the space that is free now, which would stay the limit after more was freed.
	options.JetStreamMaxStore = 1 << 50
	if config.Port == 0 {
		options.MQTT.Port = server.RANDOM_PORT
	}
	n.options = options
	var err error
	if n.server, err = server.NewServer(options); err != nil {
		return nil, err
	}
	n.server.SetLogger(logger{config.Log, n.faults}, false, false)
	n.server.Start()
	select {
	case err = <-n.faults:
	default:
		if !n.server.ReadyForConnections(time.Minute) {
			err = errors.New("it did not start")
		}
	}
	if err != nil {
		n.stop()
		return nil, err
	}
	return n, nil
}

// stop reports whether the store was left in a state that can be trusted.
func (n *instance) stop() (clean bool) {
	began := time.Now()
	n.options.MQTT.JSAPITimeout = stopTimeout // Shutdown waits this long for the clients.
	n.server.Shutdown()
	n.server.WaitForShutdown()
	return len(n.faults) == 0 && time.Since(began) < stopTimeout
}

type gate struct{ *instance }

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
	if len(publish) == 0 {
		g.arrivals = append(g.arrivals, arrival{client.GetID(), who.user})
	}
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

// putOutRevoked disconnects the clients whose login is no longer good.
func (n *instance) putOutRevoked() {
	n.mu.Lock()
	maps.DeleteFunc(n.clients, func(id uint64, _ login) bool { return n.server.GetClient(id) == nil })
	clients := maps.Clone(n.clients)
	n.mu.Unlock()
	for id, who := range clients {
		if _, subscribe := n.config.Authorize(who.user, who.password); len(subscribe) == 0 {
			_ = n.server.DisconnectClientByID(id) // It may have left already.
		}
	}
}

// storeFault matches what nats-server logs when it gives up on its store. It keeps such an error for good.
var storeFault = regexp.MustCompile(`(?i)critical write error|will be disabled|disabling jetstream|no space left`)

// logger keeps nats-server's chatter at debug level, and catches what ends a run.
type logger struct {
	log    *slog.Logger
	faults chan<- error
}

func (l logger) Fatalf(format string, args ...any) {
	select {
	case l.faults <- fmt.Errorf(format, args...):
	default:
	}
}

func (l logger) Errorf(format string, args ...any) {
	said := fmt.Sprintf(format, args...)
	l.log.Debug("broker", "said", said)
	// A line about a client may quote its id, which must not be able to stop the broker.
	aboutStore := strings.HasPrefix(said, "JetStream") || strings.HasPrefix(said, "File")
	if aboutStore && storeFault.MatchString(said) {
		l.Fatalf("%s", said)
	}
}

func (l logger) Warnf(format string, args ...any) { l.Errorf(format, args...) }
func (logger) Noticef(string, ...any)             {}
func (logger) Debugf(string, ...any)              {}
func (logger) Tracef(string, ...any)              {}
