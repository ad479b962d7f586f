package codec

import (
	"strings"
	"time"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// tohnichi follows the CEM3-G-BTA manual, §7.3 and §7.4.
func tohnichi() Protocol {
	return Protocol{
		Name:    "tohnichi",
		Title:   lang.Mark("Tohnichi CEM3 torque wrench"),
		Baud:    9600,
		Framing: "8N1",
		Torque:  true,
		Button:  true,
		split:   splitCR,
		decoder: stateless(decodeTohnichi),
	}
}

const tohnichiClock = `,(\d\d/\d\d/\d\d,\d\d:\d\d:\d\d)`

var (
	tohnichiM3   = Pattern(`RE,(\d{3}),([\d.]{5})` + tohnichiClock)
	tohnichiM3ID = Pattern(
		`RE,(\d{3}), *([+-][\d.]{5}) *, *([^, ]+) *, *[+-]\d+ *, *deg *, *([^, ]+) *,[^,]*` + tohnichiClock)
)

func decodeTohnichi(frame string) []message {
	if m := tohnichiM3(frame); m != nil {
		result := decimal(1, m[2], "")
		result.stamp = tohnichiStamp(m[1], m[3])
		return one(result)
	}
	m := tohnichiM3ID(frame)
	if m == nil {
		return nil
	}
	result := wordedTorque(1, m[2], m[3])
	result.verdict = tohnichiVerdict(m[4])
	result.stamp = tohnichiStamp(m[1], m[5])
	return one(result)
}

// tohnichiStamp leaves the time zero if the wrench's clock shows no real date.
func tohnichiStamp(counter, clock string) stamp {
	at, _ := time.Parse("2006/01/02,15:04:05", "20"+clock)
	return stamp{text: counter + "," + clock, counter: whole(counter), clock: at}
}

// tohnichiVerdict reads two letters, of which the first is about the torque and the second about the angle.
func tohnichiVerdict(letters string) Verdict {
	switch {
	case letters == "--":
		return VerdictNone
	case letters == "OO", letters == "O-":
		return VerdictOK
	case letters[0] == 'L':
		return VerdictLow
	case letters[0] == 'H':
		return VerdictHigh
	}
	return VerdictRejected
}

// norbar follows the NorTronic ASCII manual, which gives no baud rate or line ending.
func norbar() Protocol {
	return Protocol{
		Name:     "norbar",
		Title:    lang.Mark("Norbar NorTronic torque wrench, ASCII mode"),
		Baud:     9600,
		Framing:  "8N1",
		Torque:   true,
		Button:   true,
		Needs:    []string{"unit"},
		split:    splitLine,
		decoder:  newNorbarDecoder,
		Greeting: "RE:1\r\n",
	}
}

var (
	norbarResult  = Pattern(`RE:F:(\d+(?:\.\d+)?),([CA]),(OK|NOK),\d+,(?:OK|NOK),\d+,(?:OK|NOK)`)
	norbarTarget  = Pattern(`RE:T:UNT(\d+)(?:,[ -~]*)?`)
	norbarChatter = Pattern(`OK:\d|RE:D:[ -~]*`) // RE:D is the torque on the way up, not a result
)

// norbarUnit is a unit of the wrench as a multiple of one of ours.
type norbarUnit struct {
	factor float64
	unit   units.TorqueUnit
}

// norbarUnits is indexed by the code after UNT.
var norbarUnits = []norbarUnit{
	0:  {1, units.Nm},
	1:  {0.1, units.Nm}, // dN·m
	2:  {1, units.Ncm},
	3:  {1, units.KgfM},
	4:  {1, units.KgfCm},
	5:  {0.001, units.KgfM}, // gf·m
	6:  {1, units.LbfFt},
	7:  {1, units.LbfIn},
	8:  {1, units.LbfFt},
	9:  {1, units.LbfIn},
	10: {1.0 / 16, units.LbfIn}, // ozf·in
	11: {1.0 / 16, units.LbfIn},
}

// norbarDecoder keeps the unit code of the last target line, since a result line has none.
type norbarDecoder struct{ unitCode string }

func newNorbarDecoder(Options) decoder { return new(norbarDecoder).decode }

func (d *norbarDecoder) decode(frame string) []message {
	if m := norbarTarget(frame); m != nil {
		d.unitCode = m[1]
		return only(kindChatter)
	}
	if norbarChatter(frame) != nil {
		return only(kindChatter)
	}
	m := norbarResult(frame)
	if m == nil {
		return nil
	}
	result := d.torque(m[1])
	if m[2] == "A" {
		result = result.times(-1)
	}
	result.verdict = VerdictOK
	if m[3] == "NOK" {
		result.verdict = VerdictRejected
	}
	return one(result)
}

func (d *norbarDecoder) torque(text string) message {
	code := whole(d.unitCode)
	switch {
	case d.unitCode == "":
		return decimal(1, text, "")
	case code >= len(norbarUnits):
		return wrongUnit(1, "UNT"+d.unitCode)
	}
	own := norbarUnits[code]
	return decimal(1, text, string(own.unit)).times(own.factor)
}

// mark10 follows the TT01, TT03 and TT05 manuals. The baud rate is chosen in the gauge's menu.
func mark10() Protocol {
	return Protocol{
		Name:    "mark-10",
		Title:   lang.Mark("Mark-10 torque gauges and testers"),
		Baud:    9600,
		Framing: "8N1",
		Torque:  true,
		Button:  true,
		split:   splitCR,
		decoder: stateless(decodeMark10),
		Request: sends("?\r"),
	}
}

var (
	mark10Value = Pattern(` *(-?\d+(?:\.\d+)?)(?: ([A-Za-z]+))? *`)
	mark10Error = Pattern(`\*(\d\d)`)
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
