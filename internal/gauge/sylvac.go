package gauge

import (
	"strings"
	"time"

	"aligntool/internal/lang"
)

// optoRS follows the Bowers and Sylvac Opto-RS manuals. DTR and RTS power the plug.
func optoRS() Protocol {
	return Protocol{
		Name: "opto-rs", Title: "Sylvac, Bowers, Käfer Opto-RS, duplex cable", Baud: 4800, Framing: "7E2",
		Button: true, Needs: []string{"unit"},
		holds: true, rtsOff: true, split: splitCR, decoder: newOptoDecoder, request: sends("?\r"), enquiries: []string{"UNI?\r", "MOD?\r"},
	}
}

// optoRSSimplex sends no byte, because the simplex cable takes its negative supply from TXD.
func optoRSSimplex() Protocol {
	p := optoRS()
	p.Name, p.Title = "opto-rs-simplex", "Sylvac, Bowers, Käfer Opto-RS, simplex cable"
	p.rtsOff, p.request, p.enquiries = false, sends(pulseDTR), nil
	p.interval = func(Options) time.Duration { return 2 * pulseTime } // DTR must be on long enough to power the plug
	return p
}

var (
	optoValue   = pattern(`([-+ ]\d+\.\d+) ?[<=>]?`)
	optoChatter = pattern(`\?|UNI\?|MOD\?|SET\?|OUT[01]|[A-Z]{2}[A-Z0-9]+\.[ -~]*`)
	optoHolding = lang.T("the gauge holds a minimum, maximum or difference: set it to normal mode, and test the instrument again")
)

// newOptoDecoder keeps what the gauge last said of its unit and mode, since its values show neither.
func newOptoDecoder(Options) decoder {
	unit, holding := "", false
	return func(frame string) []message {
		if m := optoValue(frame); m != nil {
			if holding {
				return one(problem(1, optoHolding))
			}
			result := decimal(1, m[1], "")
			result.reportedUnit = unit
			return one(result)
		}
		switch frame {
		case "MM", "IN":
			unit = strings.ToLower(frame)
			return only(receipt)
		case "NOR", "REF", "TOL1":
			holding = false
			return only(receipt)
		case "MIN", "MAX", "DEL":
			holding = true
			return only(receipt)
		case "ERR0":
			return one(problem(1, sensorFault))
		case "ERR1", "ERR2":
			return refused(frame)
		case "ERR3":
			return one(problem(1, outOfRange))
		}
		if optoChatter(frame) != nil {
			return only(chatter)
		}
		return nil
	}
}
