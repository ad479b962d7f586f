package gauge

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge/codec"
)

const (
	// detectDwell is how long one port setting is listened to in silence.
	detectDwell = 3 * time.Second
	// detectSample is how long listening goes on after the first byte.
	detectSample = 500 * time.Millisecond
)

// Suggestion is a protocol that fits what a port sent.
type Suggestion struct {
	Protocol Protocol
	// Baud and Framing are the port settings that it was heard at.
	Baud    int
	Framing string
	// Frames counts the values and error reports that it explains.
	Frames int
	// Example is one of them in printable form.
	Example string
}

// Detect listens on the instrument's port until a protocol fits or ctx is done,
// and returns those that fit, best first. It sends not one byte, since a
// harmless request in one protocol may zero a gauge of another. It tries the
// usual port settings in turn, apart from what the instrument's options fix.
func (f Folder) Detect(ctx context.Context, i Instrument) ([]Suggestion, error) {
	protocols, _ := f.Protocols() // A faulty site file is no reason not to listen.
	tunings := tuningsOf(protocols, i.Options)
	port := &tuner{dial: func(p *Protocol) (io.ReadWriteCloser, error) { return f.dial(i, p) }}
	if err := port.open(&tunings[0]); err != nil {
		return nil, err
	}
	defer port.close()

	var unreadable []byte
	for at := 0; ; {
		heard, connected := listen(ctx, port.chunks)
		if found := suggest(protocols, heard, tunings[at]); len(found) > 0 {
			return found, nil
		}
		if len(heard) > 0 {
			unreadable = heard
		}
		if ctx.Err() != nil {
			return nil, undetected(ctx, i.Port, unreadable)
		}
		if !connected {
			return nil, i.unplugged()
		}
		// A wrong speed gives noise. Until there is some, only a plug without power is worth ruling out.
		candidates := tunings
		if unreadable == nil {
			candidates = tunings[:min(2, len(tunings))]
		}
		var err error
		if at, err = port.tuneAfter(at, candidates); err != nil {
			return nil, err
		}
	}
}

// tuner is a port that is listened to at one setting after another.
type tuner struct {
	dial   func(*Protocol) (io.ReadWriteCloser, error)
	conn   io.ReadWriteCloser
	chunks <-chan []byte
	stop   context.CancelFunc
}

// retuner is a connection that has port settings.
type retuner interface{ retune(*Protocol) error }

func (t *tuner) open(tuning *Protocol) error {
	conn, err := t.dial(tuning)
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(context.Background())
	t.conn = conn
	t.chunks = readChunks(ctx, conn)
	t.stop = stop
	return nil
}

func (t *tuner) close() {
	if t.conn != nil {
		t.stop()
		_ = t.conn.Close()
		t.conn = nil
	}
}

// tuneAfter changes to the next of the tunings that the adapter can do, and returns its index.
func (t *tuner) tuneAfter(current int, tunings []Protocol) (next int, err error) {
	for step := range tunings {
		next = (current + 1 + step) % len(tunings)
		if err = t.tune(&tunings[next]); err == nil {
			break
		}
	}
	return next, err
}

// tune opens the port again after a refusal, because on Windows the library has then closed it.
func (t *tuner) tune(tuning *Protocol) error {
	if t.conn == nil {
		return t.open(tuning)
	}
	port, ok := t.conn.(retuner)
	if !ok || port.retune(tuning) == nil {
		return nil
	}
	t.close()
	return t.open(tuning)
}

// tuningsOf returns a protocol for each different port setting.
// The commonest comes first, and then the one that powers an Opto-RS plug.
func tuningsOf(protocols []Protocol, fixed Options) (tunings []Protocol) {
	powering := slices.IndexFunc(protocols, func(p Protocol) bool { return p.RTSOff })
	candidates := append([]Protocol{protocols[0], protocols[powering]}, protocols...)
	for _, baud := range []int{2400, 19200, 38400} {
		candidates = append(candidates, Protocol{Baud: baud, Framing: "8N1"})
	}
	for _, p := range candidates {
		p = p.With(fixed)
		if !slices.ContainsFunc(tunings, func(t Protocol) bool { return sameTuning(t, p) }) {
			tunings = append(tunings, p)
		}
	}
	return tunings
}

func sameTuning(a, b Protocol) bool {
	return a.Baud == b.Baud && a.Framing == b.Framing && a.RTSOff == b.RTSOff && a.DTROff == b.DTROff
}

func readChunks(ctx context.Context, conn io.Reader) <-chan []byte {
	chunks := make(chan []byte)
	go func() {
		defer close(chunks)
		for {
			buffer := make([]byte, 1024)
			n, err := conn.Read(buffer)
			if err != nil {
				return
			}
			select {
			case chunks <- buffer[:n]:
			case <-ctx.Done():
				return
			}
		}
	}()
	return chunks
}

func listen(ctx context.Context, chunks <-chan []byte) (heard []byte, connected bool) {
	const enough = 4096
	end := time.NewTimer(detectDwell)
	defer end.Stop()
	for len(heard) < enough {
		select {
		case data, ok := <-chunks:
			if !ok {
				return heard, false
			}
			if len(heard) == 0 {
				end.Reset(detectSample)
			}
			heard = append(heard, data...)
		case <-end.C:
			return heard, true
		case <-ctx.Done():
			return heard, true
		}
	}
	return heard, true
}

// suggest returns the protocols that explain the most frames of heard, and nearly all of it.
func suggest(protocols []Protocol, heard []byte, tuning Protocol) (found []Suggestion) {
	for _, p := range protocols {
		s := Suggestion{Protocol: p, Baud: tuning.Baud, Framing: tuning.Framing}
		unexplained := 0
		// The bytes are dated long after opening, so that no first frame is dropped. A tail is forgiven here.
		for at, f := range codec.NewReceiver(&p, Options{}, time.Time{}).Feed(heard, time.Now()) {
			switch {
			case f.HasValue() || f.HasFault():
				s.Frames++
				s.Example = cmp.Or(s.Example, f.Raw)
			case !f.IsNoise():
			case at > 0 || p.Binary && len(f.Raw) > len("00 00 00 00 00 00 00 00"):
				unexplained++
			}
		}
		least := 1
		if p.Binary && p.Streams {
			// Three bytes of noise can pass for one value.
			least = 4
		}
		if s.Frames >= least && s.Frames >= 3*unexplained {
			found = append(found, s)
		}
	}
	slices.SortStableFunc(found, func(a, b Suggestion) int { return b.Frames - a.Frames })
	return slices.DeleteFunc(slices.Clone(found), func(s Suggestion) bool { return s.Frames < found[0].Frames })
}

func undetected(ctx context.Context, port string, unreadable []byte) error {
	switch {
	case unreadable != nil:
		return errs.Invalidf(
			`%s sends something that fits no protocol, such as "%s": give its baud rate if you know it, or describe its lines in a protocol file`,
			port, codec.Escape(string(unreadable[:min(len(unreadable), 60)])))
	case errors.Is(ctx.Err(), context.Canceled):
		return ctx.Err()
	}
	return kindError{ErrSilent, errs.Unavailablef(
		"nothing came from %s: press the instrument's data button several times while listening; for one that only answers requests, choose the protocol by its make",
		port)}
}
