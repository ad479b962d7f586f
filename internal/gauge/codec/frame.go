package codec

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// Frame is one decoded frame. A [Setup] says what it means for one instrument.
type Frame struct {
	// Raw is the frame in printable ASCII: a line without its ending, or hexadecimal bytes.
	Raw string
	// Began and At are when its first and its last byte arrived.
	Began, At time.Time
	// Early says that it began within [SettleTime] of opening, so it may have waited in the adapter.
	Early bool
	// Pressed says that the operator sent it. Whoever makes the requests sets it, before sharing the frame.
	Pressed bool

	torque   bool
	messages []message
}

// HasValue reports whether the frame carries a number for any channel.
func (f *Frame) HasValue() bool { return f.has(kindValue) }

// HasFault reports whether the frame carries an error report or a sentinel.
func (f *Frame) HasFault() bool { return f.has(kindFault) }

// IsNoise reports whether the bytes were no frame of the protocol.
func (f *Frame) IsNoise() bool { return f.has(kindNoise) }

// IsAside reports whether the frame is neither a press nor an answer, as an echo or a low battery is.
func (f *Frame) IsAside() bool { return f.has(kindChatter) || f.has(kindNotice) }

// IsSetting reports whether the frame tells the gauge's unit or mode.
func (f *Frame) IsSetting() bool { return f.has(kindSetting) }

// IsRefusal reports whether the frame is an error report about a request, and not about one gauge.
func (f *Frame) IsRefusal() bool { return f.HasFault() && f.messages[0].channel == NoChannel }

// IsStreamed reports whether the frame's form shows that no button sent it.
func (f *Frame) IsStreamed() bool { return f.messages[0].streamed }

// Concerns reports whether the frame is about a channel or the whole port. Every frame concerns [NoChannel].
func (f *Frame) Concerns(channel int) bool {
	return slices.ContainsFunc(f.messages, func(m message) bool { return m.concerns(channel) })
}

func (f *Frame) has(k kind) bool {
	return slices.ContainsFunc(f.messages, func(m message) bool { return m.kind == k })
}

// Escape writes bytes as printable ASCII, with \r, \n, \\ and \xNN.
func Escape(data string) string {
	var out strings.Builder
	for _, b := range []byte(data) {
		switch {
		case b == '\r':
			out.WriteString(`\r`)
		case b == '\n':
			out.WriteString(`\n`)
		case b == '\\':
			out.WriteString(`\\`)
		case b < ' ' || b > '~':
			fmt.Fprintf(&out, `\x%02X`, b)
		default:
			out.WriteByte(b)
		}
	}
	return out.String()
}
