package codec

import (
	"cmp"
	"strings"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Protocol is a wire format and the port settings that go with it.
type Protocol struct {
	Name    string  `json:"name"`
	Title   lang.ID `json:"title"`
	Baud    int     `json:"baud"`
	Framing string  `json:"framing"`
	// Torque is true for wrenches, and false for instruments that measure length.
	Torque bool `json:"torque"`
	// Button is true if the instrument can send a value when its operator wishes.
	Button bool `json:"button"`
	// Streams is true if it sends all the time.
	Streams bool `json:"streams"`
	// Channels is true if one port can carry several gauges.
	Channels bool `json:"channels"`
	// Needs lists the settings, by key, without which it cannot be read.
	Needs []string `json:"needs,omitempty"`

	// RTSOff and DTROff name a modem line that must be off, as some plugs draw their power from the port.
	RTSOff bool `json:"-"`
	DTROff bool `json:"-"`
	// Binary is true if frames are not lines of text.
	Binary bool `json:"-"`
	// Request returns what to send for one value, in parts that each have a reply.
	// It is nil if the instrument cannot be asked.
	Request func(o Options, channel int) []string `json:"-"`
	// Addressed is true if a request is for one channel only.
	Addressed bool `json:"-"`
	// Interval returns the least time between requests. It is nil if the usual time will do.
	Interval func(Options) time.Duration `json:"-"`
	// Holds is true if a press freezes the gauge until the next request.
	Holds bool `json:"-"`
	// Greeting is sent once on connecting.
	Greeting string `json:"-"`
	// Enquiries ask for the unit and the mode of a gauge whose values show neither.
	Enquiries []string `json:"-"`
	// Gather is how long bytes may collect between reads of a fast stream.
	Gather time.Duration `json:"-"`

	split splitter
	// decoder makes a decoder for one connection.
	decoder func(Options) decoder
	// channels are those that a multiplexer has. The zero value allows any.
	channels channelRange
	// check refuses options that Needs cannot express.
	check func(Options) error
}

type channelRange struct{ first, last int }

// PulseDTR stands in a request for dropping DTR for PulseTime.
const (
	PulseDTR  = "\x00DTR"
	PulseTime = 150 * time.Millisecond
)

// Options belong to a port, so all channels on it must agree on them.
// The zero value leaves everything as the protocol has it.
type Options struct {
	Baud int
	// Framing is data bits, parity and stop bits, such as 8N1.
	Framing string
	Mode    Mode
	// Address is the sensor's number on an RS-485 line.
	Address int
	// Model is the number in a sensor's name, where its scale depends on that.
	Model int
	// Range is a laser's whole measuring range.
	Range units.Length
	// Scale is the length of one count, where frames hold counts.
	Scale units.Length
	// Mastered says that an optoNCDT was zeroed, which moves its scale by half the range.
	Mastered bool
	// Pace is the least time from one bolt to the next. Zero means [DefaultPace].
	Pace time.Duration
}

// Mode says when a gauge sends, where that differs from its protocol's habit.
// With no mode, the gauge is asked if its protocol has a request.
type Mode string

const (
	// ModeButton is for a gauge that is never to be asked anything.
	ModeButton Mode = "button"
	// ModeStream is for a gauge that sends all the time, so that a frame is no button press.
	ModeStream Mode = "stream"
)

// BuiltIn returns the protocols that are written in Go. The commonest comes first.
func BuiltIn() []Protocol {
	return []Protocol{
		mitutoyo01A(), uWave(), digimaticHex(), optoRS(), optoRSSimplex(), cdi(), mahrC1202(), muxMW(), metroMux(),
		modbus(), keyenceDL(), keyenceLK(), optoNCDT(), hlG1(), odMini(), tohnichi(), norbar(), mark10(),
	}
}

// With returns the protocol as the options change it.
func (p Protocol) With(o Options) Protocol {
	p.Baud = cmp.Or(o.Baud, p.Baud)
	p.Framing = cmp.Or(o.Framing, p.Framing)
	switch o.Mode {
	case "":
		return p
	case ModeButton:
		p.Enquiries = nil
	case ModeStream:
		p.Streams = true
	}
	p.Request = nil
	p.Button = !p.Streams
	return p
}

// Accepts returns an error that names the remedy if the protocol cannot be read with a set-up.
func (p *Protocol) Accepts(s Setup) error {
	if s.Unit != "" && isLengthUnit(s.Unit) == p.Torque {
		return errs.Invalidf("%s does not measure in %s: give a unit like %s", p.Name, s.Unit, p.UsualUnit())
	}
	if s.Channel != nil {
		if err := p.acceptsChannel(*s.Channel); err != nil {
			return err
		}
	}
	if p.check != nil {
		return p.check(s.Options)
	}
	return nil
}

func (p *Protocol) acceptsChannel(channel int) error {
	switch has := p.channels; {
	case !p.Channels && channel != 1:
		return errs.Invalidf("%s has only channel 1: leave the channel out", p.Name)
	case has != channelRange{} && (channel < has.first || channel > has.last):
		return errs.Invalidf("%s has channels %d to %d: choose one of them", p.Name, has.first, has.last)
	}
	return nil
}

// UsualUnit returns a unit to suggest to someone who gave none.
func (p *Protocol) UsualUnit() string {
	if p.Torque {
		return "Nm"
	}
	return mm
}

// ParseUnit returns the standard name of a unit of length or of torque.
func ParseUnit(text string) (string, error) {
	if unit, err := units.ParseUnit(text); err == nil {
		return string(unit), nil
	}
	if unit, err := units.ParseTorqueUnit(text); err == nil {
		return string(unit), nil
	}
	return "", errs.Invalidf("%q is not a unit: use mm, um, mil or in, or for a wrench Nm, kgf·m or lbf·ft", text)
}

func isLengthUnit(name string) bool {
	_, err := units.ParseUnit(name)
	return err == nil
}

var framingForm = Pattern(`[78][NEO][12]`)

// ParseFraming returns data bits, parity and stop bits in the form 8N1.
func ParseFraming(text string) (string, error) {
	separators := strings.NewReplacer("-", "", ",", "", " ", "")
	framing := strings.ToUpper(separators.Replace(units.Normalize(text)))
	if framingForm(framing) == nil {
		return "", errs.Invalidf("%q is not data bits, parity and stop bits: write it like 8N1 or 7E2", text)
	}
	return framing, nil
}

func stateless(decode decoder) func(Options) decoder {
	return func(Options) decoder { return decode }
}

func sends(request string) func(Options, int) []string {
	return func(Options, int) []string { return []string{request} }
}
