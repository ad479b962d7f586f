package codec

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"slices"
	"strconv"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Setup is how one instrument reads the frames of its port.
type Setup struct {
	// Unit is the unit of frames that name none. A unit in the frame always wins.
	Unit string
	// Channel picks one channel of several. Nil takes them all.
	Channel *int
	// Reversed changes the sign of every value.
	Reversed bool
	// Resolution is one count of the gauge, where that is coarser than its last digit.
	Resolution units.Length
	Options
}

// Wants reports whether f gives this instrument a reading or a fault.
func (s Setup) Wants(f *Frame) bool { return slices.ContainsFunc(f.messages, s.wants) }

func (s Setup) wants(m message) bool {
	return s.follows(m) && (m.kind == kindValue || m.kind == kindFault || m.kind == kindNoise)
}

func (s Setup) follows(m message) bool { return s.Channel == nil || m.concerns(*s.Channel) }

// Readings yields a reading or a [Fault] for each of the instrument's channels in f.
func (s Setup) Readings(f *Frame) iter.Seq2[Reading, error] {
	return func(yield func(Reading, error) bool) {
		for _, m := range f.messages {
			if s.wants(m) && !yield(s.reading(f, m)) {
				return
			}
		}
	}
}

// Notices returns the news in f for this instrument.
func (s Setup) Notices(f *Frame) (notices []Notice) {
	for _, m := range f.messages {
		if m.kind == kindNotice && s.follows(m) {
			notices = append(notices, Notice{Kind: m.notice, Channel: m.channel, Text: m.text, Raw: f.Raw, At: f.At})
		}
	}
	return notices
}

// Check returns a [Fault] if f, the answer to an enquiry, shows a unit or a mode whose values are no readings.
func (s Setup) Check(f *Frame) error {
	m := f.messages[0]
	if why := lang.First(m.text, s.unitClash(m)); !why.IsZero() {
		return &Fault{Channel: m.channel, Raw: f.Raw, At: f.At, cause: errs.New(errs.Invalid, why)}
	}
	return nil
}

func (s Setup) unitClash(m message) lang.Text {
	if m.reportedUnit == "" || m.reportedUnit == s.Unit {
		return lang.Text{}
	}
	return lang.F("the gauge is set to %s but is read as %s: change one of them, and take the value again",
		m.reportedUnit, s.Unit)
}

func (s Setup) reading(f *Frame, m message) (Reading, error) {
	r := Reading{
		Channel:  m.channel,
		Roll:     m.roll,
		IsTorque: f.torque,
		Verdict:  m.verdict,
		Numbered: m.stamp.text != "",
		NotOK:    m.verdict != VerdictNone && m.verdict != VerdictOK,
		Format:   Format{Unit: cmp.Or(m.unit, s.Unit), Assumed: m.unit == "", Decimals: m.decimals},
		Raw:      f.Raw,
		At:       f.At,
		Pressed:  f.Pressed,
	}
	why := lang.First(m.text, s.unitClash(m))
	if why.IsZero() {
		why = s.convert(m, &r)
	}
	if !why.IsZero() {
		cause := errs.Invalidf(`%s (received "%s")`, why, f.Raw)
		return Reading{}, &Fault{Channel: m.channel, Raw: f.Raw, At: f.At, Cancel: m.cancel, cause: cause}
	}
	return r, nil
}

var tooLarge = lang.T("the value is too large to be a measurement: check the unit and scale")

// convert fills in the length or the torque of r, or says why it cannot.
func (s Setup) convert(m message, r *Reading) (fault lang.Text) {
	if r.Format.Unit == "" {
		return lang.T("the frame names no unit: set the instrument's unit (--unit)")
	}
	if s.Reversed {
		m = m.times(-1)
	}
	if r.IsTorque {
		var valueErr, countErr error
		r.Torque, valueErr = torque(m.number, r.Format.Unit)
		r.TorqueResolution, countErr = torque(m.count, r.Format.Unit)
		if errors.Join(valueErr, countErr) != nil {
			return tooLarge
		}
		return lang.Text{}
	}
	// A float64 holds every length up to the limit to far better than a nanometre, so rounding gives it exactly.
	size := float64(units.Unit(r.Format.Unit).Size())
	if max(math.Abs(m.number), m.count)*size > float64(units.MaxLength) {
		return tooLarge
	}
	r.Length = units.Length(math.Round(m.number * size))
	r.Resolution = max(units.Length(math.Round(m.count*size)), s.Resolution, units.Nanometre)
	return lang.Text{}
}

func torque(number float64, unit string) (units.Torque, error) {
	return units.ParseTorque(strconv.FormatFloat(number, 'f', 9, 64), units.TorqueUnit(unit))
}
