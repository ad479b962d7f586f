// Package web is what the station's and the hub's pages share: a guarded
// server, templates in two languages, live events and one stylesheet.
package web

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"sync"
	"time"

	"aligntool/internal/errs"
)

// shutdownGrace is how long requests under way may take to finish.
const shutdownGrace = 5 * time.Second

// Options says where and how to listen.
type Options struct {
	// Address is host:port. No host means loopback, and no port means any free one.
	Address string
	// Hosts are the names to answer to, besides localhost and the listener's own addresses.
	Hosts []string
	// CertFile and KeyFile name PEM files. Giving them turns TLS on.
	CertFile, KeyFile string
}

// Server is an open port, ready to [Server.Serve].
type Server struct {
	listener net.Listener
	address  netip.AddrPort
	scheme   string
	hosts    []string
}

// Listen opens the port, so that its address is known before pages are served.
func Listen(options Options) (*Server, error) {
	config, err := options.tls()
	if err != nil {
		return nil, err
	}
	host, port, err := net.SplitHostPort(cmp.Or(options.Address, ":0"))
	if err != nil {
		return nil, errs.Invalidf(
			"%q is not an address to listen on: write 127.0.0.1:8080, or 0.0.0.0:8080 for the network", options.Address)
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
	if err != nil {
		return nil, errs.Invalidf("%w: choose another address or port, or stop the program that holds it", err)
	}
	s := &Server{listener: listener, address: addressOf(listener.Addr()), scheme: "http", hosts: options.Hosts}
	if config != nil {
		s.listener = tls.NewListener(listener, config)
		s.scheme = "https"
	}
	return s, nil
}

func (o Options) tls() (*tls.Config, error) {
	if o.CertFile == "" && o.KeyFile == "" {
		return nil, nil
	}
	certificate, err := tls.LoadX509KeyPair(o.CertFile, o.KeyFile)
	if err != nil {
		return nil, errs.Invalidf("cannot use certificate %q with key %q (%w): give both, as PEM files",
			o.CertFile, o.KeyFile, err)
	}
	return &tls.Config{
		Certificates: []tls.Certificate{certificate},
		MinVersion:   tls.VersionTLS12,
		NextProtos:   []string{"h2", "http/1.1"},
	}, nil
}

func addressOf(address net.Addr) netip.AddrPort {
	tcp, _ := address.(*net.TCPAddr)
	addrPort := tcp.AddrPort()
	return netip.AddrPortFrom(plainIP(addrPort.Addr()), addrPort.Port())
}

func plainIP(ip netip.Addr) netip.Addr { return ip.Unmap().WithZone("") }

// Loopback reports whether only this computer can connect.
func (s *Server) Loopback() bool { return s.address.Addr().IsLoopback() }

// URL returns the address to open on this computer, with no trailing slash.
func (s *Server) URL() string {
	if s.address.Addr().IsUnspecified() {
		return s.urlAt("127.0.0.1")
	}
	return s.urlAt(s.address.Addr().String())
}

// NetworkURLs returns the addresses to open on another device, configured names first.
func (s *Server) NetworkURLs() []string {
	if s.Loopback() {
		return nil
	}
	var urls []string
	for _, host := range s.hosts {
		urls = append(urls, s.urlAt(host))
	}
	if !s.address.Addr().IsUnspecified() {
		return append(urls, s.URL())
	}
	addresses, _ := net.InterfaceAddrs() // If this fails, the names still serve.
	for _, address := range addresses {
		if network, ok := address.(*net.IPNet); ok && network.IP.To4() != nil && network.IP.IsGlobalUnicast() {
			urls = append(urls, s.urlAt(network.IP.String()))
		}
	}
	return urls
}

func (s *Server) urlAt(host string) string {
	_, port, _ := net.SplitHostPort(s.address.String())
	return (&url.URL{Scheme: s.scheme, Host: net.JoinHostPort(host, port)}).String()
}

// Close gives up the port of a server that will not be served.
func (s *Server) Close() error { return s.listener.Close() }

// closingKey holds, in a request's context, a channel that closes at shutdown.
type closingKey struct{}

// Serve answers requests until ctx ends. Event streams then end at once, and
// other requests get a few seconds to finish, so that a save is not cut short.
func (s *Server) Serve(ctx context.Context, handler http.Handler) error {
	base := context.WithValue(context.WithoutCancel(ctx), closingKey{}, ctx.Done())
	server := &http.Server{
		Handler:           guard(s.hosts, handler),
		BaseContext:       func(net.Listener) context.Context { return base },
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       2 * time.Minute, // A photo can take this long over poor Wi-Fi.
		WriteTimeout:      3 * time.Minute,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    32 << 10,
		ErrorLog:          slog.NewLogLogger(slog.Default().Handler(), slog.LevelWarn),
	}
	closeUnusedAtShutdown(server)
	stopped := make(chan error, 1)
	go func() { stopped <- server.Serve(s.listener) }()
	select {
	case err := <-stopped:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(base, shutdownGrace)
	defer cancel()
	_ = server.Shutdown(grace) // Close cuts off whatever outlasts the grace.
	_ = server.Close()
	if err := <-stopped; !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// closeUnusedAtShutdown keeps Shutdown from waiting on the spare connections that browsers open ahead of need.
func closeUnusedAtShutdown(server *http.Server) {
	var unused sync.Map
	server.ConnState = func(conn net.Conn, state http.ConnState) {
		if state == http.StateNew {
			unused.Store(conn, nil)
		} else {
			unused.Delete(conn)
		}
	}
	server.RegisterOnShutdown(func() {
		for conn := range unused.Range {
			conn.(net.Conn).Close()
		}
	})
}
