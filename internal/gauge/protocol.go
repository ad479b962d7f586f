package gauge

import (
	"cmp"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// Protocol is a wire format and the port settings that go with it.
type Protocol struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	Baud    int    `json:"baud"`
	Framing string `json:"framing"`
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

	rtsOff, dtrOff bool
	split          splitter
	binary         bool
	// tailsParse marks a format in which the end of a frame may pass for a whole one.
	tailsParse bool
	// decoder makes a decoder for one connection.
	decoder func(Options) decoder
	// check refuses settings that Needs cannot express.
	check func(Instrument) error

	// request returns what to send for one value; each part has its own reply.
	request func(o Options, channel int) []string
	// addressed says that a request is for one channel only.
	addressed bool
	// interval is the least time between requests, where the usual is too short.
	interval func(Options) time.Duration
	// holds says that a press freezes the gauge until the next request.
	holds bool
	// greeting is sent on connecting, and enquiries by a test of the instrument.
	greeting  string
	enquiries []string
	// gather is how long bytes may collect between reads of a fast stream.
	gather time.Duration
}

func stateless(decode decoder) func(Options) decoder {
	return func(Options) decoder { return decode }
}

func sends(request string) func(Options, int) []string {
	return func(Options, int) []string { return []string{request} }
}

func builtIn() []Protocol {
	return []Protocol{
		mitutoyo01A(), uWave(), digimaticHex(), optoRS(), optoRSSimplex(), cdi(), mahrC1202(), muxMW(), metroMux(),
		modbus(), keyenceDL(), keyenceLK(), optoNCDT(), hlG1(), odMini(), tohnichi(), norbar(), mark10(),
	}
}

// prepare checks an instrument's settings, and returns it with them in their
// standard form and its protocol as they change it.
func (f Folder) prepare(i Instrument) (Instrument, *Protocol, error) {
	for _, setting := range i.settings() {
		if err := setting.set(setting.get()); err != nil {
			return i, nil, errs.Invalidf("%s: %w", setting.Key, err)
		}
	}
	if i.CalibrationMonths > 0 && i.Calibrated == "" && i.CalibrationDue == "" {
		return i, nil, errs.Invalidf("a calibration interval needs the date of the last calibration (--calibrated)")
	}
	if i.Protocol == "" {
		return i, nil, errs.Invalidf("no protocol is given (--protocol): 'aligntool detect' suggests one")
	}
	p, err := f.Protocol(i.Protocol)
	if err != nil {
		return i, nil, err
	}
	p.Baud, p.Framing = cmp.Or(i.Baud, p.Baud), cmp.Or(i.Framing, p.Framing)
	if i.Mode != "" {
		p.request, p.enquiries = nil, nil
		p.Streams = p.Streams || i.Mode == ModeStream
		p.Button = !p.Streams
	}
	return i, &p, p.accepts(i)
}

func (p *Protocol) accepts(i Instrument) error {
	for _, key := range p.Needs {
		switch {
		case i.Get(key) != "":
		case key == "unit":
			return errs.Invalidf("%s frames do not name their unit: give the unit that the instrument shows, like --unit %s",
				p.Name, p.usualUnit())
		default:
			return errs.Invalidf("%s frames cannot be read without the sensor's %s: give it with --%[2]s", p.Name, key)
		}
	}
	if _, err := units.ParseUnit(i.Unit); i.Unit != "" && (err != nil) != p.Torque {
		return errs.Invalidf("%s does not measure in %s: give a unit like %s", p.Name, i.Unit, p.usualUnit())
	}
	if !p.Channels && i.Channel != nil && *i.Channel != 1 {
		return errs.Invalidf("%s has only channel 1: leave the channel out", p.Name)
	}
	if p.check != nil {
		return p.check(i)
	}
	return nil
}

func (p *Protocol) usualUnit() string {
	if p.Torque {
		return "Nm"
	}
	return mm
}
