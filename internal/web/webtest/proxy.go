package webtest

import (
	"context"
	"io"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// Proxy stands between a browser and a test's server, like Wi-Fi that can fail.
type Proxy struct {
	URL string // The browser opens this URL in place of the server's own.

	losingReplies atomic.Bool

	mu   sync.Mutex
	link context.Context // This context ends when the link drops.
	cut  context.CancelFunc
}

// NewProxy relays to the http:// server at url until the test ends.
func NewProxy(t testing.TB, url string) *Proxy {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	p := &Proxy{URL: "http://" + listener.Addr().String()}
	p.link, p.cut = context.WithCancel(context.Background())
	t.Cleanup(func() {
		listener.Close()
		p.Drop()
	})
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go p.relay(client, strings.TrimSuffix(strings.TrimPrefix(url, "http://"), "/"))
		}
	}()
	return p
}

// Drop cuts every connection, and each new one until [Proxy.Restore].
func (p *Proxy) Drop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.cut()
}

// LoseReplies lets requests arrive but no answer return, until [Proxy.Restore].
// The browser sees only silence, and cannot know what was saved.
func (p *Proxy) LoseReplies() { p.losingReplies.Store(true) }

// Restore mends the link. Connections from before it are cut.
func (p *Proxy) Restore() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.cut()
	p.losingReplies.Store(false)
	p.link, p.cut = context.WithCancel(context.Background())
}

func (p *Proxy) relay(client net.Conn, address string) {
	defer client.Close()
	p.mu.Lock()
	link := p.link
	p.mu.Unlock()
	server, err := new(net.Dialer).DialContext(link, "tcp", address)
	if err != nil {
		return
	}
	defer server.Close()
	defer context.AfterFunc(link, func() { client.Close() })()
	go func() {
		_, _ = io.Copy(server, client) // The relay ends when either side does.
		server.Close()
	}()
	buffer := make([]byte, 32<<10)
	for {
		n, err := server.Read(buffer)
		if err != nil || link.Err() != nil {
			return
		}
		if !p.losingReplies.Load() {
			_, _ = client.Write(buffer[:n])
		}
	}
}
