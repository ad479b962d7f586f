// Package mqtt carries the sync protocol over MQTT 3.1.1, through any broker.
// No other package of the product imports paho.
package mqtt

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"net"
	"net/url"
	"strings"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/eclipse/paho.mqtt.golang/packets"

	"aligntool/internal/errs"
	"aligntool/internal/sync"
)

const (
	dialTimeout   = 5 * time.Second
	brokerTimeout = 20 * time.Second
	keepAlive     = 30 * time.Second

	protocolVersion311  = 4
	subscriptionRefused = 0x80
)

// Transport connects to MQTT brokers. Its zero value is ready to use.
type Transport struct{}

var (
	_ sync.Transport          = Transport{}
	_ sync.RetainingTransport = Transport{}
)

// Dial implements [sync.Transport]. A refused login or certificate is a permanent fault.
func (Transport) Dial(ctx context.Context, broker sync.Broker, url string, filters []string) (sync.Link, error) {
	l, err := dial(ctx, broker, url, filters)
	if err != nil {
		return nil, err
	}
	return l, nil
}

// link is one connection to a broker. It never reconnects: paho would then call lost messages delivered.
type link struct {
	client paho.Client
	socket net.Conn
	inbox  chan sync.Message // While it is full, nothing more is read from the broker.
	alive  context.Context
	end    context.CancelCauseFunc
}

func dial(ctx context.Context, broker sync.Broker, address string, filters []string) (*link, error) {
	// The id is never the same twice, or copies of a station would evict each other.
	return dialAs(ctx, broker, address, "align"+strings.ToLower(rand.Text()[:16]), filters)
}

func dialAs(ctx context.Context, broker sync.Broker, address, clientID string, filters []string) (*link, error) {
	ctx, cancel := context.WithTimeout(ctx, brokerTimeout)
	defer cancel()
	socket, err := openSocket(ctx, broker, address)
	if err != nil {
		return nil, err
	}
	l := &link{socket: socket, inbox: make(chan sync.Message, 256)}
	l.alive, l.end = context.WithCancelCause(context.Background())
	l.client = paho.NewClient(l.options(broker, address, clientID))
	if err := l.logIn(ctx, filters); err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
}

func (l *link) options(broker sync.Broker, address, clientID string) *paho.ClientOptions {
	return paho.NewClientOptions().
		AddBroker(address).
		SetProtocolVersion(protocolVersion311).
		SetAutoReconnect(false).
		SetClientID(clientID).
		SetUsername(broker.User).
		SetPassword(broker.Password).
		SetKeepAlive(keepAlive).
		SetPingTimeout(brokerTimeout).
		SetConnectTimeout(brokerTimeout).
		SetWriteTimeout(brokerTimeout).
		SetCustomOpenConnectionFn(func(*url.URL, paho.ClientOptions) (net.Conn, error) {
			return &clippedConn{Conn: l.socket, in: bufio.NewReader(l.socket)}, nil
		}).
		SetConnectionLostHandler(func(_ paho.Client, err error) { l.end(lostError(err)) }).
		SetDefaultPublishHandler(l.deliver)
}

func (l *link) deliver(_ paho.Client, m paho.Message) {
	select {
	case l.inbox <- sync.Message{Topic: m.Topic(), Data: m.Payload()}:
	case <-l.alive.Done():
	}
}

func lostError(cause error) error {
	return errs.Unavailablef("the connection to the broker was lost (%w)", cause)
}

func (l *link) logIn(ctx context.Context, filters []string) error {
	err := l.await(ctx, l.client.Connect())
	if errors.Is(err, packets.ErrorRefusedNotAuthorised) || errors.Is(err, packets.ErrorRefusedBadUsernameOrPassword) {
		return sync.Permanent(errs.Invalidf(
			"the broker refused the login: it was revoked, belongs to another hub, or is not in the broker's list of users"))
	}
	if err != nil {
		return errs.Unavailablef(
			"no MQTT broker answered (%w): check the port, tcp:// against tls://, and whether it needs a client certificate",
			err)
	}
	for _, filter := range filters {
		token := l.client.Subscribe(filter, 0, nil)
		if err := l.await(ctx, token); err != nil {
			return err
		}
		if token.(*paho.SubscribeToken).Result()[filter] == subscriptionRefused {
			return errs.Invalidf("the broker forbids subscribing to %s: check its access list", filter)
		}
	}
	return nil
}

// await returns the outcome of a token, unless the link or ctx ends first.
func (l *link) await(ctx context.Context, token paho.Token) error {
	select {
	case <-token.Done():
		return token.Error()
	case <-l.alive.Done():
		return context.Cause(l.alive)
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Send uses QoS 0: only the far side's own reply proves anything, so the broker's would be wasted.
func (l *link) Send(ctx context.Context, m sync.Message) error {
	// Publish itself can block, and only the socket's deadline interrupts it.
	stop := context.AfterFunc(ctx, func() { _ = l.socket.SetDeadline(time.Now()) })
	defer stop()
	err := l.await(ctx, l.client.Publish(m.Topic, 0, false, m.Data))
	if err != nil && l.alive.Err() == nil {
		return lostError(err)
	}
	return err
}

func (l *link) Inbox() <-chan sync.Message { return l.inbox }

func (l *link) Alive() context.Context { return l.alive }

func (l *link) Close() {
	l.end(lostError(net.ErrClosed))
	l.client.Disconnect(100)
	_ = l.socket.Close()
}
