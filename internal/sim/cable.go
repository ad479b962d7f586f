package sim

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/gauge/gaugetest"
)

// cable joins an instrument to a port whose name outlives an unplug. A
// pseudo-terminal gets a new name each time, so the port is a link to it.
type cable struct {
	port      string
	inProcess bool
	answer    func(request string) string

	// speaking is held from reading a value to sending it, so that none overtakes another.
	speaking sync.Mutex

	mu   sync.Mutex
	wire *gaugetest.Wire // nil while unplugged
}

func newCable(dir, name string, answer func(string) string) *cable {
	c := &cable{port: "simulated-" + name, inProcess: true, answer: answer}
	if dir == "" {
		return c
	}
	if trial, err := gaugetest.OpenPTY(); err == nil {
		_ = trial.Close()
		c.port = filepath.Join(dir, c.port)
		c.inProcess = false
	}
	return c
}

// reach fills in how an instrument is opened.
func (c *cable) reach(i gauge.Instrument) gauge.Instrument {
	i.Port = c.port
	i.Simulated = true
	if c.inProcess {
		i.Dial = func() (io.ReadWriteCloser, error) {
			if wire := c.current(); wire != nil {
				return wire.Dial()
			}
			return nil, os.ErrNotExist
		}
	}
	return i
}

func (c *cable) current() *gaugetest.Wire {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.wire
}

func (c *cable) plug() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.wire != nil {
		return nil
	}
	wire, err := c.newWire()
	if err != nil {
		return errs.Unavailablef("cannot make the simulated port %s: %w", c.port, err)
	}
	c.wire = wire
	go wire.Answer(func(request string) string {
		c.send(func() string { return c.answer(request) })
		return ""
	})
	return nil
}

func (c *cable) newWire() (*gaugetest.Wire, error) {
	if c.inProcess {
		return gaugetest.InProcess(), nil
	}
	wire, err := gaugetest.OpenPTY()
	if err != nil {
		return nil, err
	}
	// A run that was killed leaves its link behind.
	if _, err := os.Readlink(c.port); err == nil {
		_ = os.Remove(c.port)
	}
	if err := os.Symlink(wire.Port, c.port); err != nil {
		return nil, errors.Join(err, wire.Close())
	}
	return wire, nil
}

func (c *cable) unplug() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.wire == nil {
		return
	}
	// The link goes first, as the system may give the terminal's name to another.
	if !c.inProcess {
		_ = os.Remove(c.port)
	}
	_ = c.wire.Close()
	c.wire = nil
}

// send loses a frame that nobody takes, as a real instrument would.
func (c *cable) send(next func() string) {
	c.speaking.Lock()
	defer c.speaking.Unlock()
	wire := c.current()
	frame := next()
	if wire == nil || frame == "" {
		return
	}
	if terminal, ok := wire.ReadWriteCloser.(interface{ SetWriteDeadline(time.Time) error }); ok {
		_ = terminal.SetWriteDeadline(time.Now().Add(2 * time.Second))
		defer func() { _ = terminal.SetWriteDeadline(time.Time{}) }()
	}
	_, _ = io.WriteString(wire, frame)
}
