// Package mosquittotest runs a real Mosquitto for a test.
package mosquittotest

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// Broker is a Mosquitto on loopback that ends with the test.
type Broker struct {
	Address string // host:port

	t       testing.TB
	config  string
	process *exec.Cmd
	ended   chan struct{}
}

// Program finds one of Mosquitto's programs, or skips the test.
func Program(t testing.TB, name string) string {
	t.Helper()
	for _, candidate := range []string{name, "/usr/sbin/" + name} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	t.Skipf("skipped: %s is not installed", name)
	return ""
}

// Start runs Mosquitto with lines added to its listener's configuration. With none, it admits anyone.
func Start(t testing.TB, lines ...string) *Broker {
	t.Helper()
	if len(lines) == 0 {
		lines = []string{"allow_anonymous true", "set_tcp_nodelay true"}
	}
	if os.Geteuid() == 0 {
		lines = append(lines, "user root") // or it becomes a user who cannot read the test's files
	}
	b := &Broker{t: t, config: filepath.Join(t.TempDir(), "mosquitto.conf")}
	t.Cleanup(b.Kill)
	var err error
	for range 5 { // another process may take the port first
		b.Address = FreeAddress(t)
		host, port, _ := net.SplitHostPort(b.Address)
		config := fmt.Appendf(nil, "listener %s %s\n%s\n", port, host, strings.Join(lines, "\n"))
		if err := os.WriteFile(b.config, config, 0o600); err != nil {
			t.Fatal(err)
		}
		if err = b.start(); err == nil {
			return b
		}
	}
	t.Fatal(err)
	return nil
}

// FreeAddress is a loopback address for a server that cannot choose its own. A connection to it is
// left lingering, so that for a minute the system does not give the port to another who asks for any.
func FreeAddress(t testing.TB) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	client, err := net.Dial("tcp", listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	defer client.Close()
	server, err := listener.Accept()
	if err != nil {
		t.Fatal(err)
	}
	defer server.Close() // the side that closes first is the one that lingers
	return listener.Addr().String()
}

// URL is the broker's address without TLS.
func (b *Broker) URL() string { return "tcp://" + b.Address }

func (b *Broker) start() error {
	log := &startLog{running: make(chan struct{})}
	process, ended := exec.Command(Program(b.t, "mosquitto"), "-c", b.config), make(chan struct{})
	process.Stderr = log
	if err := process.Start(); err != nil {
		return err
	}
	b.process, b.ended = process, ended
	go func() {
		_ = process.Wait()
		close(ended)
	}()
	select {
	case <-log.running:
		return nil
	case <-ended:
	case <-time.After(time.Minute):
		b.Kill()
	}
	return fmt.Errorf("mosquitto did not start:\n%s", log.text)
}

// Kill ends the broker without warning. It keeps nothing.
func (b *Broker) Kill() {
	if b.process != nil {
		_ = b.process.Process.Kill()
		<-b.ended
	}
}

// Restart kills the broker and starts it at the same address.
func (b *Broker) Restart() {
	b.t.Helper()
	b.Kill()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(100 * time.Millisecond) {
		if err := b.start(); err == nil {
			return
		} else if time.Now().After(deadline) {
			b.t.Fatal(err)
		}
	}
}

// startLog watches Mosquitto's log for the line that says it is listening.
type startLog struct {
	text    []byte
	running chan struct{}
	once    sync.Once
}

func (l *startLog) Write(p []byte) (int, error) {
	if len(l.text) < 1<<16 {
		if l.text = append(l.text, p...); bytes.Contains(l.text, []byte(" running")) {
			l.once.Do(func() { close(l.running) })
		}
	}
	return len(p), nil
}
