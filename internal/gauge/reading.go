package gauge

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Reading is one value from an instrument: a length or, from a wrench, a torque.
type Reading struct {
	Channel int

	Length units.Length
	// Resolution is one count of Length.
	Resolution units.Length
	// Roll is the angle in degrees that a laser head sent with the value.
	Roll *float64

	IsTorque bool
	// Torque is negative anticlockwise.
	Torque           units.Torque
	TorqueResolution units.Torque
	// NotOK says that the wrench judged the torque to be off its own target.
	NotOK bool

	// Raw is the frame in printable ASCII: a line without its ending, or hexadecimal bytes.
	Raw string
	At  time.Time
	// Pressed says that the gauge sent the value unasked and does not stream.
	Pressed bool
}

// NoChannel is the channel of a fault that concerns the whole port.
const NoChannel = -1

// Fault is a frame that is no reading: an error report, a sentinel or noise.
// The gauge stays usable after one.
type Fault struct {
	Channel int
	Raw     string
	At      time.Time
	// Cancel says that the operator withdrew the last value at the gauge.
	Cancel bool
	cause  error
}

func (f *Fault) Error() string { return f.cause.Error() }
func (f *Fault) Unwrap() error { return f.cause }

// IsFault reports whether err is a [Fault], after which reading can go on.
func IsFault(err error) bool {
	_, ok := errors.AsType[*Fault](err)
	return ok
}

// Kinds of error, for [errors.Is]. The errors themselves name cause and remedy in both languages.
var (
	ErrSilent    = errors.New("the instrument is silent")
	ErrUnplugged = errors.New("the instrument is not connected")
	ErrLost      = errors.New("values were lost")
)

type kindError struct{ kind, cause error }

func (e kindError) Error() string   { return e.cause.Error() }
func (e kindError) Unwrap() []error { return []error{e.cause, e.kind} }

// reading applies the instrument's unit, direction and resolution to a message.
func (i *Instrument) reading(p *Protocol, f *frame, m message) (Reading, error) {
	r := Reading{Channel: m.channel, Roll: m.roll, NotOK: m.notOK, Raw: f.raw, At: f.at, Pressed: f.pressed}
	why := m.fault
	if m.kind == value {
		why = i.scale(p, m, &r)
	}
	if why.IsZero() {
		return r, nil
	}
	return Reading{}, &Fault{Channel: m.channel, Raw: f.raw, At: f.at, Cancel: m.cancel,
		cause: errs.Invalidf(`%s (received "%s")`, why, f.raw)}
}

func (i *Instrument) scale(p *Protocol, m message, r *Reading) (fault lang.Text) {
	if m.reportedUnit != "" && m.reportedUnit != i.Unit {
		return lang.F("the gauge is set to %s but is read as %s: change one of them, and test the instrument again",
			m.reportedUnit, i.Unit)
	}
	unit := cmp.Or(m.unit, i.Unit)
	if unit == "" {
		return lang.T("the frame names no unit: set the instrument's unit (--unit)")
	}
	if i.Reversed {
		m.number = -m.number
	}
	tooLarge := lang.T("the value is too large to be a measurement: check the unit and scale")
	if r.IsTorque = p.Torque; r.IsTorque {
		var errValue, errCount error
		r.Torque, errValue = units.ParseTorque(strconv.FormatFloat(m.number, 'f', 9, 64), units.TorqueUnit(unit))
		r.TorqueResolution, errCount = units.ParseTorque(strconv.FormatFloat(m.count, 'f', 9, 64), units.TorqueUnit(unit))
		if errValue != nil || errCount != nil {
			return tooLarge
		}
		return lang.Text{}
	}
	// A float64 holds every length up to the limit to far better than a nanometre, so rounding gives it exactly.
	size := float64(units.Unit(unit).Size())
	if max(math.Abs(m.number), m.count)*size > float64(units.MaxLength) {
		return tooLarge
	}
	r.Length = units.Length(math.Round(m.number * size))
	r.Resolution = max(units.Length(math.Round(m.count*size)), i.Resolution, units.Nanometre)
	return lang.Text{}
}

// escape writes bytes as printable ASCII, with \r, \n, \\ and \xNN.
func escape(data string) string {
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
