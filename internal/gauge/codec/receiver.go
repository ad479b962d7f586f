package codec

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"aligntool/internal/lang"
)

const (
	// MaxFrameBytes bounds what is kept while waiting for the end of a frame.
	MaxFrameBytes = 512
	// SettleTime is how long after opening an adapter may still hand over bytes that it held from before.
	SettleTime = 100 * time.Millisecond
	// longPause is a silence that an instrument does not keep in the middle of a line.
	longPause = 250 * time.Millisecond
)

// Receiver turns the bytes of one connection into frames, however they are split or joined.
type Receiver struct {
	protocol *Protocol
	decode   decoder
	opened   time.Time

	// pending holds the bytes of a frame that has not ended yet.
	pending []byte
	// starts are the places where that frame may begin: its first byte, and each byte after a long pause.
	starts   []start
	lastByte time.Time
	// started says that a frame has ended, so the next one is no tail.
	started bool
	// overlong says that the first bytes of the pending frame were thrown away.
	overlong bool
}

type start struct {
	offset int
	at     time.Time
}

// NewReceiver returns a Receiver for a connection that was opened at the given time.
func NewReceiver(p *Protocol, o Options, opened time.Time) *Receiver {
	return &Receiver{protocol: p, decode: p.decoder(o), opened: opened}
}

// Feed takes the bytes of one read and returns the frames that they complete.
func (r *Receiver) Feed(data []byte, at time.Time) (frames []*Frame) {
	if len(data) == 0 {
		return nil
	}
	switch {
	case len(r.pending) == 0:
		r.restart(at)
	case at.Sub(r.lastByte) > longPause && !r.protocol.Binary:
		r.starts = append(r.starts, start{len(r.pending), at})
	}
	r.lastByte = at
	r.pending = append(r.pending, data...)

	rest := r.pending
	for len(rest) > 0 {
		used, body := r.protocol.split(rest)
		if used == 0 {
			break
		}
		frames = append(frames, r.frames(body, at)...)
		// The tail of a binary frame may come in several pieces.
		r.started = r.started || len(frames) > 0 || !r.protocol.Binary
		r.overlong = false
		r.restart(at)
		rest = rest[used:]
	}
	if len(rest) > MaxFrameBytes {
		frames = append(frames, r.frame(rest, one(noise()), r.starts[0].at, at))
		r.overlong = true
		rest = nil
	}
	r.pending = append(r.pending[:0], rest...)
	return frames
}

func (r *Receiver) restart(at time.Time) { r.starts = append(r.starts[:0], start{0, at}) }

// frames decodes body, and tells of any stray bytes before it. It returns nothing
// for padding, or for the tail of a frame that was under way at opening.
func (r *Receiver) frames(body []byte, at time.Time) []*Frame {
	if len(body) == 0 {
		return nil
	}
	from, messages := r.decodeOnce(body)
	f := r.frame(body[from.offset:], messages, from.at, at)
	if f.Early && !r.started && (f.IsNoise() || messages[0].headless) {
		return nil
	}
	if from.offset == 0 {
		return []*Frame{f}
	}
	stray := r.frame(body[:from.offset], nil, from.at, at)
	text := lang.F(`stray bytes "%s" were dropped: check the cable if this happens again`, stray.Raw)
	stray.messages = one(news(NoChannel, NoticeStray, text))
	return []*Frame{stray, f}
}

// decodeOnce finds the one start from which body is a frame. With two, as when
// a stray digit is followed by an unsigned value, nobody can tell which was meant.
func (r *Receiver) decodeOnce(body []byte) (from start, messages []message) {
	found := 0
	for _, candidate := range r.starts {
		if candidate.offset >= len(body) || candidate.offset == 0 && r.overlong {
			continue
		}
		if decoded := r.decodeSound(body[candidate.offset:]); decoded != nil {
			from = candidate
			messages = decoded
			found++
		}
	}
	if found != 1 {
		// The noise is as new as its newest part, so that a press which was spoilt is reported.
		return start{0, r.starts[len(r.starts)-1].at}, one(noise())
	}
	return from, messages
}

// decodeSound returns nil unless body is an undamaged frame of the protocol.
func (r *Receiver) decodeSound(body []byte) []message {
	// On Unix, a byte with bad parity arrives as NUL.
	if len(body) > MaxFrameBytes || !r.protocol.Binary && bytes.IndexByte(body, 0) >= 0 {
		return nil
	}
	messages := r.decode(string(body))
	if slices.ContainsFunc(messages, func(m message) bool { return m.kind == kindNoise }) {
		return nil
	}
	return messages
}

func (r *Receiver) frame(body []byte, messages []message, began, at time.Time) *Frame {
	return &Frame{
		Raw:      r.printable(body),
		Began:    began,
		At:       at,
		Early:    began.Sub(r.opened) < SettleTime,
		torque:   r.protocol.Torque,
		messages: messages,
	}
}

func (r *Receiver) printable(body []byte) string {
	const most = 200
	body = body[:min(len(body), most)]
	if r.protocol.Binary {
		return fmt.Sprintf("% X", body)
	}
	return Escape(string(body))
}

// Stale returns what listeners get in place of an early frame: a notice if it
// held a value that an operator may have sent, and otherwise nothing.
func (p *Protocol) Stale(f *Frame) []*Frame {
	if p.Streams || !f.HasValue() {
		return nil
	}
	text := lang.F(`a value from before the port was opened was dropped (received "%s")`, f.Raw)
	return []*Frame{f.notice(NoticeStale, text)}
}

// notice returns a frame that tells of f in its place.
func (f *Frame) notice(k NoticeKind, text lang.Text) *Frame {
	return &Frame{Raw: f.Raw, Began: f.Began, At: f.At, messages: one(news(f.messages[0].channel, k, text))}
}
