package mqtt

import (
	"bufio"
	"context"
	"crypto/tls"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/sync"
)

// openSocket connects to a tcp:// or tls:// address.
func openSocket(ctx context.Context, broker sync.Broker, address string) (net.Conn, error) {
	scheme, hostPort, _ := strings.Cut(address, "://")
	socket, err := (&net.Dialer{Timeout: dialTimeout}).DialContext(ctx, "tcp", hostPort)
	if err != nil {
		return nil, errs.Unavailablef("check the network, and that the hub or its broker is running (%w)", err)
	}
	if scheme != "tls" {
		return socket, nil
	}
	host, _, _ := net.SplitHostPort(hostPort)
	config, err := broker.TLSConfig(host)
	if err != nil {
		return nil, errors.Join(sync.Permanent(err), socket.Close())
	}
	secure := tls.Client(socket, config)
	if err := secure.HandshakeContext(ctx); err != nil {
		_ = socket.Close()
		return nil, err
	}
	return secure, nil
}

// clippedConn cuts each incoming MQTT packet to a length that is still too long to be accepted, and drops the rest.
// paho's own limit ends the connection instead, so one huge retained message would end it every time.
type clippedConn struct {
	net.Conn
	in         *bufio.Reader
	header     []byte
	pass, drop int
}

const clipBytes = sync.MaxMessageBytes + 1<<17 // The rest is room for the longest topic.

func (c *clippedConn) Read(p []byte) (int, error) {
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

func (c *clippedConn) nextPacket() error {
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
