package gauge

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"aligntool/internal/errs"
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
	Frames  int
	Example string // a frame, in printable form
}

// Detect listens on the instrument's port until a protocol fits or ctx is done,
// and returns those that fit, best first. It sends not one byte, since a
// harmless request in one protocol may zero a gauge of another. It tries the
// usual port settings in turn, apart from what the instrument's options fix.
func (f Folder) Detect(ctx context.Context, i Instrument) ([]Suggestion, error) {
	protocols, _ := f.Protocols() // a faulty site file is no reason not to listen
	tunings := tuningsOf(protocols, i.Options)
	conn, err := dial(i, &tunings[0])
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	chunks := readChunks(ctx, conn)

	var unreadable []byte
	for at := 0; ; {
		heard, connected := listen(ctx, chunks)
		if found := suggest(protocols, heard, tunings[at]); len(found) > 0 {
			return found, nil
		}
		if len(heard) > 0 {
			unreadable = heard
		}
		// A wrong speed gives noise. Until there is some, only a plug without power is worth ruling out.
		if at = (at + 1) % len(tunings); unreadable == nil {
			at %= 2
		}
		if ctx.Err() != nil {
			return nil, undetected(ctx, i.Port, unreadable)
		}
		if !connected {
			return nil, i.unplugged()
		}
		if port, ok := conn.(*serialPort); ok {
			_ = port.retune(&tunings[at]) // an adapter that lacks this speed hears noise, and the next is tried
		}
	}
}

// tuningsOf returns a protocol for each different port setting: first the commonest, then the one that powers an Opto-RS plug.
func tuningsOf(protocols []Protocol, fixed Options) (tunings []Protocol) {
	candidates := append([]Protocol{mitutoyo01A(), optoRS()}, protocols...)
	for _, baud := range []int{2400, 19200, 38400} {
		candidates = append(candidates, Protocol{Baud: baud, Framing: "8N1"})
	}
	for _, p := range candidates {
		p.Baud, p.Framing = cmp.Or(fixed.Baud, p.Baud), cmp.Or(fixed.Framing, p.Framing)
		if !slices.ContainsFunc(tunings, func(t Protocol) bool { return t.sameTuning(p) }) {
			tunings = append(tunings, p)
		}
	}
	return tunings
}

func (p *Protocol) sameTuning(other Protocol) bool {
	return p.Baud == other.Baud && p.Framing == other.Framing && p.rtsOff == other.rtsOff && p.dtrOff == other.dtrOff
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
		// Dated long after opening, so that no first frame is dropped; a tail is forgiven here.
		for at, f := range newReceiver(&p, Options{}, time.Time{}).feed(heard, time.Now()) {
			if !f.has(garbled) {
				if f.has(value, fault) {
					s.Frames, s.Example = s.Frames+1, cmp.Or(s.Example, f.raw)
				}
			} else if at > 0 || p.binary && len(f.raw) > len("00 00 00 00 00 00 00 00") {
				unexplained++
			}
		}
		least := 1
		if p.binary && p.Streams { // three bytes of noise can pass for one value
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
		return errs.Invalidf(`%s sends something that fits no protocol, such as "%s": give its baud rate if you know it, or describe its lines in a protocol file`,
			port, escape(string(unreadable[:min(len(unreadable), 60)])))
	case errors.Is(ctx.Err(), context.Canceled):
		return ctx.Err()
	}
	return kindError{ErrSilent, errs.Invalidf("nothing came from %s: press the instrument's data button several times while listening; for one that only answers requests, choose the protocol by its make", port)}
}
