package codec

import (
	"errors"
	"time"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const (
	// NoChannel is the channel of a fault or a notice that concerns the whole port.
	NoChannel = -1
	// MaxChannel is the highest channel of any instrument.
	MaxChannel = 99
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
	// Verdict is what the wrench itself made of the tightening.
	Verdict Verdict
	// NotOK says that the verdict is low, high or rejected. Such a tightening must not finish a bolt.
	NotOK bool

	// Numbered says that the frame carries a counter and a time, so that no two tightenings share one.
	Numbered bool

	// Format is how the frame wrote the value.
	Format Format
	// Raw is the frame in printable ASCII: a line without its ending, or hexadecimal bytes.
	Raw string
	At  time.Time
	// Pressed says that the gauge sent the value unasked and does not stream.
	Pressed bool
}

// Format is how a frame wrote its value. If two readings of one gauge differ in it, the gauge was
// switched between them. Where frames name no unit, the decimals are the only trace of that.
type Format struct {
	// Unit is the standard name of the unit that the value was read in, such as mm, in or lbf·ft.
	Unit string
	// Assumed says that Unit comes from the instrument's settings, because the frame names none.
	Assumed bool
	// Decimals counts the digits after the point. It is 0 for a protocol in which that tells nothing.
	Decimals int
}

// Verdict is a wrench's own judgement of a tightening, against the target that is set on the wrench.
type Verdict string

const (
	// VerdictNone means that the wrench did not judge.
	VerdictNone Verdict = ""
	// VerdictOK means that the tightening met the wrench's target.
	VerdictOK Verdict = "ok"
	// VerdictLow means that the torque was under the wrench's target.
	VerdictLow Verdict = "low"
	// VerdictHigh means that the torque was over the wrench's target.
	VerdictHigh Verdict = "high"
	// VerdictRejected means that the wrench objects without saying low or high,
	// or objects to the angle, the direction or a second tightening.
	VerdictRejected Verdict = "rejected"
)

// Fault is a frame that came in place of a reading: an error report, a sentinel or noise.
// The gauge stays usable after one, and the value should be taken again.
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

// Notice is news for the operator. It is no reading, and it takes the place of none.
type Notice struct {
	Kind    NoticeKind
	Channel int
	// Text is worded as an error is, with no capital and no full stop.
	Text lang.Text
	// Raw is the frame that the notice is about, or the last of several.
	Raw string
	At  time.Time
}

// NoticeKind says what a [Notice] is about.
type NoticeKind string

const (
	// NoticeBattery says that a battery is low.
	NoticeBattery NoticeKind = "battery"
	// NoticeRadio says that a transmitter is out of reach or unknown to the receiver.
	NoticeRadio NoticeKind = "radio"
	// NoticeStray says that bytes which belong to no frame were dropped.
	NoticeStray NoticeKind = "stray"
	// NoticeStale says that a value which may have waited in the adapter was dropped.
	NoticeStale NoticeKind = "stale"
	// NoticeRepeat says that a wrench sent a result again.
	NoticeRepeat NoticeKind = "repeat"
	// NoticeDoubleClick says that several results counted as one tightening.
	NoticeDoubleClick NoticeKind = "double-click"
	// NoticeStored says that results from a wrench's memory were not counted.
	NoticeStored NoticeKind = "stored"
)
