package gauge

import (
	"cmp"
	"strings"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// tohnichi follows the CEM3-G-BTA manual, §7.3 and §7.4.
func tohnichi() Protocol {
	return Protocol{
		Name: "tohnichi", Title: "Tohnichi CEM3 torque wrench", Baud: 9600, Framing: "8N1", Torque: true, Button: true,
		split: splitCR, decoder: stateless(decodeTohnichi),
	}
}

const tohnichiClock = `,\d\d/\d\d/\d\d,\d\d:\d\d:\d\d`

var (
	tohnichiM3   = pattern(`RE,\d{3},([\d.]{5})` + tohnichiClock)
	tohnichiM3ID = pattern(`RE,\d{3}, *([+-][\d.]{5}) *, *([^, ]+) *, *[+-]\d+ *, *deg *, *([^, ]+) *,[^,]*` + tohnichiClock)
)

func decodeTohnichi(frame string) []message {
	if m := tohnichiM3(frame); m != nil {
		return one(decimal(1, m[1], ""))
	}
	// The manual shows one unit word and one verdict; the meaning of others is not known.
	m := tohnichiM3ID(frame)
	switch {
	case m == nil:
		return nil
	case m[2] != "nm":
		return one(wrongUnit(1, m[2]))
	case m[3] != "OO":
		return one(problem(1, lang.F("the wrench's verdict is %q, not OO: look at its display and tighten the bolt again", m[3])))
	}
	return one(decimal(1, m[1], string(units.Nm)))
}

// norbar follows the NorTronic ASCII manual, which gives no baud rate, line ending or table of units.
func norbar() Protocol {
	return Protocol{
		Name: "norbar", Title: "Norbar NorTronic torque wrench, ASCII mode", Baud: 9600, Framing: "8N1", Torque: true, Button: true, Needs: []string{"unit"},
		split: splitLine, decoder: newNorbarDecoder, greeting: "RE:1\r\n",
	}
}

var (
	norbarResult  = pattern(`RE:F:(\d+(?:\.\d+)?),([CA]),(OK|NOK),\d+,(?:OK|NOK),\d+,(?:OK|NOK)`)
	norbarTarget  = pattern(`RE:T:UNT(\d+),[ -~]*`)
	norbarChatter = pattern(`OK:\d|RE:D:[ -~]*`) // RE:D is the torque on the way up, not a result
)

func newNorbarDecoder(Options) decoder {
	var firstUnit, unit string
	return func(frame string) []message {
		if m := norbarTarget(frame); m != nil {
			firstUnit, unit = cmp.Or(firstUnit, m[1]), m[1]
			return only(chatter)
		}
		m := norbarResult(frame)
		switch {
		case norbarChatter(frame) != nil:
			return only(chatter)
		case m == nil:
			return nil
		case unit != firstUnit:
			return one(problem(1, lang.T("the wrench's unit was changed: change it back, or connect it again with the new unit")))
		}
		result := decimal(1, m[1], "")
		if m[2] == "A" {
			result.number = -result.number
		}
		result.notOK = m[3] != "OK"
		return one(result)
	}
}

// mark10 follows the TT01, TT03 and TT05 manuals. The baud rate is chosen in the gauge's menu.
func mark10() Protocol {
	return Protocol{
		Name: "mark-10", Title: "Mark-10 torque gauges and testers", Baud: 9600, Framing: "8N1", Torque: true, Button: true,
		split: splitCR, decoder: stateless(decodeMark10), request: sends("?\r"), tailsParse: true,
	}
}

var (
	mark10Value = pattern(` *(-?\d+(?:\.\d+)?)(?: ([A-Za-z]+))? *`)
	mark10Error = pattern(`\*(\d\d)`)
)

func decodeMark10(frame string) []message {
	if m := mark10Error(frame); m != nil {
		return refused(m[1])
	}
	m := mark10Value(frame)
	if m == nil {
		return nil
	}
	result := wordedTorque(1, m[1], m[2])
	result.headless = !strings.ContainsAny(frame[:1], "- ")
	return one(result)
}
