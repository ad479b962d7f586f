package gauge

import (
	"errors"
	"io"
	"os"
	"sync/atomic"
	"syscall"
	"time"

	"aligntool/internal/errs"

	"go.bug.st/serial"
)

func (f Folder) dial(i Instrument, p *Protocol) (io.ReadWriteCloser, error) {
	saved, _ := f.Instruments() // A faulty file must not stop a port that is given by name.
	port, err := locate(i, saved, Ports)
	if err != nil {
		return nil, err
	}
	return dialAt(port, i, p)
}

func dialAt(port string, i Instrument, p *Protocol) (io.ReadWriteCloser, error) {
	if i.Dial == nil {
		return openPort(port, p)
	}
	conn, err := i.Dial()
	if err != nil {
		return nil, portError(port, err)
	}
	return conn, nil
}

// serialMode leaves InitialStatusBits nil, because they make a pseudo-terminal fail to open.
func serialMode(p *Protocol) *serial.Mode {
	mode := &serial.Mode{BaudRate: p.Baud, DataBits: int(p.Framing[0] - '0')}
	switch p.Framing[1] {
	case 'E':
		mode.Parity = serial.EvenParity
	case 'O':
		mode.Parity = serial.OddParity
	}
	if p.Framing[2] == '2' {
		mode.StopBits = serial.TwoStopBits
	}
	return mode
}

// serialPort makes the library's port safe to write to and close from different goroutines.
// It sets no read timeout, so Read waits for bytes, an unplug or Close.
type serialPort struct {
	port    serial.Port
	release func()
	// busy is held while the descriptor is used for anything but reading.
	busy   chan struct{}
	closed atomic.Bool
}

func openPort(name string, p *Protocol) (io.ReadWriteCloser, error) {
	release, err := claim(name)
	if err != nil {
		return nil, portError(name, err)
	}
	port, err := serial.Open(name, serialMode(p))
	if err != nil {
		release()
		return nil, portError(name, err)
	}
	keepFromChildren(port)
	s := &serialPort{port: port, release: release, busy: make(chan struct{}, 1)}
	if err := setUp(port, p); err != nil {
		_ = s.Close()
		return nil, portError(name, err)
	}
	return s, nil
}

func setUp(port serial.Port, p *Protocol) error {
	// What waited in the system's buffer is of unknown age.
	if err := port.ResetInputBuffer(); err != nil {
		return err
	}
	if !p.RTSOff && !p.DTROff {
		// Both are on after opening.
		return nil
	}
	return setLines(port, p)
}

func setLines(port serial.Port, p *Protocol) error {
	err := errors.Join(port.SetRTS(!p.RTSOff), port.SetDTR(!p.DTROff))
	// Pseudo-terminals and some adapters have no such lines.
	if errors.Is(err, syscall.ENOTTY) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

func (s *serialPort) Read(buffer []byte) (int, error) { return s.port.Read(buffer) }

func (s *serialPort) Write(data []byte) (n int, err error) {
	err = s.use(func() (err error) {
		n, err = s.port.Write(data)
		return err
	})
	return n, err
}

func (s *serialPort) SetDTR(on bool) error { return s.use(func() error { return s.port.SetDTR(on) }) }

// retune changes to another protocol's port settings. On Windows, a refusal closes the port.
func (s *serialPort) retune(p *Protocol) error {
	return s.use(func() error { return errors.Join(s.port.SetMode(serialMode(p)), setLines(s.port, p)) })
}

// use keeps a call off the descriptor after Close, when it may belong to another file.
func (s *serialPort) use(call func() error) error {
	s.busy <- struct{}{}
	defer func() { <-s.busy }()
	if s.closed.Load() {
		return os.ErrClosed
	}
	return call()
}

func (s *serialPort) Close() error {
	if s.closed.Swap(true) {
		return nil
	}
	defer s.release()
	select {
	case s.busy <- struct{}{}:
		defer func() { <-s.busy }()
	case <-time.After(time.Second):
		// The library has no write timeout. A write this old is stuck in the system, past looking up its descriptor.
		_ = s.port.ResetOutputBuffer()
	}
	return s.port.Close()
}

var errNoPorts = errors.New("the system has no serial ports")

func portError(name string, err error) error {
	code := serial.PortErrorCode(-1)
	if known, ok := errors.AsType[*serial.PortError](err); ok {
		code = known.Code()
	}
	absent := errors.Is(err, os.ErrNotExist) || errors.Is(err, syscall.ENXIO) || errors.Is(err, syscall.ENODEV)
	switch {
	case errors.Is(err, errNoPorts):
		return errs.Invalidf(
			"port %s cannot be opened, as this system has no serial ports for aligntool: type the values, or use a computer", name)
	case absent, code == serial.PortNotFound:
		return kindError{ErrUnplugged, errs.Unavailablef(
			"there is no port %s: plug the instrument in; 'aligntool ports' lists the ports", name)}
	case errors.Is(err, syscall.EBUSY), code == serial.PortBusy:
		return errs.Unavailablef("port %s is in use: close the program that has it, such as 'aligntool serve'", name)
	case errors.Is(err, os.ErrPermission), code == serial.PermissionDenied:
		return errs.Unavailablef(
			"no permission to use port %s: on Linux, add your user to the dialout group and log in again", name)
	}
	return errs.Unavailablef(
		"cannot open %s as a serial port (%w): check its name with 'aligntool ports', and the baud rate", name, err)
}
