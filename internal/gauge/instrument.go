package gauge

import (
	"io"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge/codec"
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

	// Simulated says that no real instrument is behind the port.
	Simulated bool
	// Dial, if set, is used in place of the serial port, which then only names the connection.
	Dial func() (io.ReadWriteCloser, error)
}

func (i *Instrument) setup() codec.Setup {
	return codec.Setup{
		Unit:       i.Unit,
		Channel:    i.Channel,
		Reversed:   i.Reversed,
		Resolution: i.Resolution,
		Options:    i.Options,
	}
}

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
