// Package gauge reads dial gauges, lasers and torque wrenches over serial ports.
// Its drivers follow the makers' manuals and have not been tried on hardware.
//
// An [Instrument] says what is connected where. [Folder.Open] turns it into a
// [Gauge], which captures single values and streams them. Error frames and
// sentinels come as a [Fault], never as a [Reading].
package gauge

import (
	"io"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Instrument is one gauge, or one channel of a multiplexer, and how to reach it.
type Instrument struct {
	Name     string
	Port     string
	Protocol string
	// Unit is the unit of length or torque of frames that name none.
	Unit string
	// Channel picks one channel of several. Nil takes the only one there is.
	Channel *int
	// Reversed changes the sign, for a gauge that counts down as its plunger goes in.
	Reversed bool
	// Resolution is one count of the gauge, where that is coarser than its last digit.
	Resolution units.Length
	Serial     string
	// USBSerial finds the adapter again when its port has a new name.
	USBSerial string

	Calibrated        Date
	CalibrationMonths int
	// CalibrationDue overrides Calibrated plus CalibrationMonths.
	CalibrationDue Date

	Options

	Simulated bool
	// Dial, if set, is used in place of the serial port, which then only names the connection.
	Dial func() (io.ReadWriteCloser, error)
}

// Options belong to a port, so all channels on it must agree on them.
// The zero value leaves everything as the protocol has it.
type Options struct {
	Baud    int
	Framing string // such as 8N1
	Mode    Mode
	Address int          // on an RS-485 line
	Model   int          // the number in a sensor's name, where its scale depends on that
	Range   units.Length // a laser's whole measuring range
	Scale   units.Length // one count, where frames hold counts
	// Mastered says that an optoNCDT was zeroed, which moves its scale by half the range.
	Mastered bool
}

// Mode says when a gauge sends, where that differs from its protocol's habit.
type Mode string

// With neither mode, the gauge is asked if its protocol has a request.
const (
	ModeButton Mode = "button" // only when its button is pressed
	ModeStream Mode = "stream" // all the time, so a frame is no button press
)

// Record is what a job keeps of the instrument beside each reading.
type Record struct {
	Name           string `json:"name,omitempty"`
	Protocol       string `json:"protocol"`
	Serial         string `json:"serial,omitempty"`
	CalibrationDue Date   `json:"calibration_due,omitempty"`
	Simulated      bool   `json:"simulated,omitempty"`
}

// Record returns what to store with a reading.
func (i Instrument) Record() Record {
	due := i.CalibrationDue
	if due == "" && i.CalibrationMonths > 0 {
		due = i.Calibrated.addMonths(i.CalibrationMonths)
	}
	return Record{Name: i.Name, Protocol: i.Protocol, Serial: i.Serial, CalibrationDue: due, Simulated: i.Simulated}
}

// Overdue reports whether the calibration had run out on the day of at. The due day itself is in time.
func (r Record) Overdue(at time.Time) bool {
	return r.CalibrationDue != "" && at.Format(time.DateOnly) > string(r.CalibrationDue)
}

// label names the instrument in a message.
func (i Instrument) label() lang.Text {
	switch {
	case i.Name != "":
		return lang.F("instrument %q", i.Name)
	case i.Port != "":
		return lang.F("the instrument on %s", i.Port)
	}
	return lang.T("the instrument")
}

// Date is a day in the form 2026-03-31, or empty.
type Date string

func parseDate(text string) (Date, error) {
	for _, layout := range []string{"2006-1-2", "2006/1/2", "2006.1.2", "2006年1月2日"} {
		if day, err := time.Parse(layout, units.Normalize(text)); err == nil {
			return Date(day.Format(time.DateOnly)), nil
		}
	}
	return "", errs.Invalidf("%q is not a date: write year, month and day, like 2026-03-31", text)
}

// addMonths stops at the end of a shorter month rather than running into the next.
func (d Date) addMonths(months int) Date {
	day, err := time.Parse(time.DateOnly, string(d))
	if err != nil {
		return ""
	}
	later := day.AddDate(0, months, 0)
	if later.Day() != day.Day() {
		later = later.AddDate(0, 0, -later.Day())
	}
	return Date(later.Format(time.DateOnly))
}
