package codec

import (
	"math"
	"strings"

	"aligntool/internal/lang"
)

// keyenceDL follows the DL-RS1A manuals for the IL and GT2. Amplifier ID 00 is channel 1.
func keyenceDL() Protocol {
	return Protocol{
		Name:     "keyence-dl",
		Title:    lang.Mark("Keyence DL-RS1A with IL lasers or GT2 gauges"),
		Baud:     9600,
		Framing:  "8N1",
		Channels: true,
		split:    splitCR,
		decoder:  stateless(decodeKeyenceDL),
		Request:  sends("M0\r\n"),
		channels: channelRange{1, 15},
	}
}

var (
	keyenceRefusal = Pattern(`ER,\w\w,(\d\d)`)
	dlAll          = Pattern(`M0((?:,[^,]+)+)`)
	dlWithStatus   = Pattern(`(?:MS|DR)((?:,\d\d,[^,]+)+)`)
	dlOne          = Pattern(`SR,(\d\d),03[78],([^,]+)`)
	ilValue        = Pattern(`[+-](?:\d\d\.\d{3}|\d{3}\.\d\d|\d{4}\.\d)`)
	gt2Value       = Pattern(`[+-]\d{3}\.\d{4}`)
	dlFault        = Pattern(`[+-]E+\.E+`)
)

func decodeKeyenceDL(frame string) (messages []message) {
	if m := keyenceRefusal(frame); m != nil {
		return refused(m[1])
	}
	if m := dlOne(frame); m != nil {
		return one(dlValue(whole(m[1])+1, m[2]))
	}
	m := dlAll(frame)
	perAmplifier := 1
	if m == nil {
		m = dlWithStatus(frame)
		perAmplifier = 2
	}
	if m == nil {
		return nil
	}
	fields := strings.Split(m[1], ",")
	for channel := 1; channel*perAmplifier < len(fields); channel++ {
		messages = append(messages, dlValue(channel, fields[channel*perAmplifier]))
	}
	return messages
}

func dlValue(channel int, text string) message {
	const gt2Span = 199.9999
	switch digits := strings.Replace(text, ".", "", 1); {
	case dlFault(text) != nil:
		return problem(channel, sensorFault)
	case ilValue(text) == nil && gt2Value(text) == nil:
		return noise()
	case digits == "+99999", digits == "-99999":
		return problem(channel, outOfRange)
	case digits == "-99998":
		return problem(channel, noValueYet)
	}
	m := decimal(channel, text, mm)
	if gt2Value(text) != nil && math.Abs(m.number) > gt2Span {
		return problem(channel, outOfRange)
	}
	return m
}

// keyenceLK follows the LK-G manual, which leaves the unit to the controller's settings. The baud rate is assumed.
func keyenceLK() Protocol {
	return Protocol{
		Name:    "keyence-lk",
		Title:   lang.Mark("Keyence LK-G laser"),
		Baud:    9600,
		Framing: "8N1",
		Needs:   []string{"unit"},
		split:   splitCR,
		decoder: stateless(decodeKeyenceLK),
		Request: sends("M1\r"),
	}
}

var lkValue = Pattern(`M1,([+-][\d.]{7})`)

func decodeKeyenceLK(frame string) []message {
	if m := lkValue(frame); m != nil {
		return one(decimal(1, m[1], ""))
	}
	if m := keyenceRefusal(frame); m != nil {
		return refused(m[1])
	}
	switch frame {
	case "M1,+FFFFFFF", "M1,-FFFFFFF":
		return one(problem(1, outOfRange))
	case "M1,XXXXXXXX":
		return one(problem(1, noValueYet))
	}
	return nil
}
