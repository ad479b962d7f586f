package sync

import (
	"bufio"
	"context"
	"crypto/tls"
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"net"
	"net/url"
	"strings"
	"time"

	"aligntool/internal/errs"

	mqtt "github.com/eclipse/paho.mqtt.golang"
	"github.com/eclipse/paho.mqtt.golang/packets"
)

const (
	dialTimeout   = 5 * time.Second
	brokerTimeout = 20 * time.Second
)

// link is one connection to a broker. It never reconnects: paho would then call lost messages delivered.
type link struct {
	url    string
	client mqtt.Client
	socket net.Conn
	inbox  chan mqtt.Message // while it is full, nothing more is read from the broker
	alive  context.Context   // its cause says why the link ended
	end    context.CancelCauseFunc
}

// dial tries the broker's addresses in turn, beginning with the one after that which was used last.
func (b Broker) dial(ctx context.Context, after string, filters ...string) (*link, error) {
	first := 0
	for i, address := range b.URLs {
		if address == after {
			first = i + 1
		}
	}
	var failure error
	for i := range b.URLs {
		address := b.URLs[(first+i)%len(b.URLs)]
		l, err := b.dialOne(ctx, address, filters)
		if err == nil {
			return l, nil
		}
		// The fault is lasting only if it is so at every address.
		if failure == nil || isLasting(failure) {
			failure = errs.Unavailablef("cannot connect to %s: %w", address, err)
		}
	}
	return nil, failure
}

func isLasting(err error) bool {
	_, ok := errors.AsType[lasting](err)
	return ok
}

func (b Broker) openSocket(ctx context.Context, address string) (net.Conn, error) {
	scheme, hostPort, _ := strings.Cut(address, "://")
	socket, err := (&net.Dialer{Timeout: dialTimeout}).DialContext(ctx, "tcp", hostPort)
	if err != nil {
		return nil, errs.Unavailablef("check the network, and that the hub or its broker is running (%w)", err)
	}
	if scheme != "tls" {
		return socket, nil
	}
	host, _, _ := net.SplitHostPort(hostPort)
	config, err := b.tlsConfig(host)
	if err != nil {
		return nil, errors.Join(lasting{err}, socket.Close())
	}
	secure := tls.Client(socket, config)
	if err := secure.HandshakeContext(ctx); err != nil {
		_ = socket.Close()
		return nil, err
	}
	return secure, nil
}

func (b Broker) dialOne(ctx context.Context, address string, filters []string) (*link, error) {
	ctx, cancel := context.WithTimeout(ctx, brokerTimeout)
	defer cancel()
	socket, err := b.openSocket(ctx, address)
	if err != nil {
		return nil, err
	}
	l := &link{url: address, socket: socket, inbox: make(chan mqtt.Message, 256)}
	l.alive, l.end = context.WithCancelCause(context.Background())
	options := mqtt.NewClientOptions().AddBroker(address).SetProtocolVersion(4).SetAutoReconnect(false).
		SetClientID("align" + newToken()). // never the same twice, or copies of a station would evict each other
		SetUsername(b.User).SetPassword(b.Password).
		SetKeepAlive(30 * time.Second).SetPingTimeout(brokerTimeout).SetConnectTimeout(brokerTimeout).SetWriteTimeout(brokerTimeout).
		SetCustomOpenConnectionFn(func(*url.URL, mqtt.ClientOptions) (net.Conn, error) {
			return &clipped{Conn: socket, in: bufio.NewReader(socket)}, nil
		}).
		SetConnectionLostHandler(func(_ mqtt.Client, err error) { l.end(lostError(err)) }).
		SetDefaultPublishHandler(func(_ mqtt.Client, m mqtt.Message) {
			select {
			case l.inbox <- m:
			case <-l.alive.Done():
			}
		})
	l.client = mqtt.NewClient(options)
	if err := l.logIn(ctx, filters); err != nil {
		l.close()
		return nil, err
	}
	return l, nil
}

func lostError(cause error) error {
	return errs.Unavailablef("the connection to the broker was lost (%w)", cause)
}

func (l *link) logIn(ctx context.Context, filters []string) error {
	err := l.await(ctx, l.client.Connect())
	if errors.Is(err, packets.ErrorRefusedNotAuthorised) || errors.Is(err, packets.ErrorRefusedBadUsernameOrPassword) {
		return lasting{errs.Invalidf("the broker refused the login: it was revoked, belongs to another hub, or is not in the broker's list of users")}
	}
	if err != nil {
		return errs.Unavailablef("no MQTT broker answered (%w): check the port, tcp:// against tls://, and whether it needs a client certificate", err)
	}
	for _, filter := range filters {
		token := l.client.Subscribe(filter, 0, nil)
		if err := l.await(ctx, token); err != nil {
			return err
		}
		if token.(*mqtt.SubscribeToken).Result()[filter] == 0x80 {
			return errs.Invalidf("the broker forbids subscribing to %s: check its access list", filter)
		}
	}
	return nil
}

func (l *link) await(ctx context.Context, token mqtt.Token) error {
	select {
	case <-token.Done():
		return token.Error()
	case <-l.alive.Done():
		return context.Cause(l.alive)
	case <-ctx.Done():
		return ctx.Err()
	}
}

// send uses QoS 0: only the far side's own reply proves anything, so the broker's would be wasted.
func (l *link) send(ctx context.Context, topic string, packet []byte) error {
	defer context.AfterFunc(ctx, func() { _ = l.socket.SetDeadline(time.Now()) })() // Publish itself can block
	err := l.await(ctx, l.client.Publish(topic, 0, false, packet))
	if err != nil && l.alive.Err() == nil {
		return lostError(err)
	}
	return err
}

func (l *link) close() {
	l.end(lostError(net.ErrClosed))
	l.client.Disconnect(100)
	_ = l.socket.Close()
}

// clipped cuts each incoming MQTT packet to a length that is still too long to be accepted, and drops the rest.
// paho's own limit ends the connection instead, so one huge retained message would end it every time.
type clipped struct {
	net.Conn
	in         *bufio.Reader
	header     []byte
	pass, drop int
}

const clipBytes = maxPacketBytes + 1<<17 // room for the longest topic

func (c *clipped) Read(p []byte) (int, error) {
	if len(c.header) == 0 && c.pass == 0 {
		if err := c.nextPacket(); err != nil {
			return 0, err
		}
	}
	if len(c.header) > 0 {
		n := copy(p, c.header)
		c.header = c.header[n:]
		return n, nil
	}
	n, err := c.in.Read(p[:min(len(p), c.pass)])
	c.pass -= n
	return n, err
}

func (c *clipped) nextPacket() error {
	if _, err := c.in.Discard(c.drop); err != nil {
		return err
	}
	kind, err := c.in.ReadByte()
	if err != nil {
		return err
	}
	length, err := binary.ReadUvarint(c.in)
	if err != nil || length >= 1<<28 {
		return errors.Join(io.ErrUnexpectedEOF, err)
	}
	c.pass = min(int(length), clipBytes)
	c.drop = int(length) - c.pass
	c.header = binary.AppendUvarint([]byte{kind}, uint64(c.pass))
	return nil
}

// backoff spaces attempts out, with jitter so that stations do not return all at once.
type backoff struct{ longest, last time.Duration }

func (b *backoff) next() <-chan time.Time {
	b.last = min(max(2*b.last, 50*time.Millisecond), b.longest)
	return time.After(b.last/2 + rand.N(b.last/2))
}
