package codec

import (
	"strings"
	"time"

	"aligntool/internal/lang"
)

// optoRS follows the Bowers and Sylvac Opto-RS manuals. DTR and RTS power the plug.
func optoRS() Protocol {
	return Protocol{
		Name:      "opto-rs",
		Title:     lang.Mark("Sylvac, Bowers, Käfer Opto-RS, duplex cable"),
		Baud:      4800,
		Framing:   "7E2",
		Button:    true,
		Needs:     []string{"unit"},
		Holds:     true,
		RTSOff:    true,
		split:     splitCR,
		decoder:   newOptoDecoder,
		Request:   sends("?\r"),
		Enquiries: []string{"UNI?\r", "MOD?\r"},
	}
}

// optoRSSimplex sends no byte, because the simplex cable takes its negative supply from TXD.
func optoRSSimplex() Protocol {
	p := optoRS()
	p.Name = "opto-rs-simplex"
	p.Title = lang.Mark("Sylvac, Bowers, Käfer Opto-RS, simplex cable")
	p.RTSOff = false
	p.Request = sends(PulseDTR)
	p.Enquiries = nil
	// DTR must be on for long enough to power the plug.
	p.Interval = func(Options) time.Duration { return 2 * PulseTime }
	return p
}

var (
	optoValue   = Pattern(`([-+ ]\d+\.\d+) ?[<=>]?`)
	optoChatter = Pattern(`\?|UNI\?|MOD\?|SET\?|OUT[01]|[A-Z]{2}[A-Z0-9]+\.[ -~]*`)
)

// optoDecoder keeps what the gauge last said of its unit and mode, since its values show neither.
type optoDecoder struct {
	unit    string
	holding bool
}

func newOptoDecoder(Options) decoder { return new(optoDecoder).decode }

func (d *optoDecoder) decode(frame string) []message {
	if m := optoValue(frame); m != nil {
		if d.holding {
			return one(problem(1, heldValue))
		}
		result := decimal(1, m[1], "")
		result.reportedUnit = d.unit
		return one(result)
	}
	switch frame {
	case "MM", "IN":
		d.unit = strings.ToLower(frame)
		return d.setting()
	case "NOR", "REF", "TOL1":
		d.holding = false
		return d.setting()
	case "MIN", "MAX", "DEL":
		d.holding = true
		return d.setting()
	case "ERR0":
		return one(problem(1, sensorFault))
	case "ERR1", "ERR2":
		return refused(frame)
	case "ERR3":
		return one(problem(1, outOfRange))
	}
	if optoChatter(frame) != nil {
		return only(kindChatter)
	}
	return nil
}

// setting tells all that is known, so that the newest such message is enough to judge the gauge by.
func (d *optoDecoder) setting() []message {
	m := message{kind: kindSetting, channel: 1, reportedUnit: d.unit}
	if d.holding {
		m.text = heldValue
	}
	return one(m)
}
