package codec

import (
	"strconv"
	"time"

	"aligntool/internal/lang"
)

// mitutoyo01A follows Mitutoyo manual 99MAF600B. The error frame is from field reports of the IT-007R.
func mitutoyo01A() Protocol {
	const it007RBaud = 2400
	return Protocol{
		Name:      "mitutoyo-01a",
		Title:     lang.Mark("Mitutoyo IT-007R, USB-ITN, MUX-10 style multiplexers"),
		Baud:      9600,
		Framing:   "8N1",
		Button:    true,
		Channels:  true,
		Needs:     []string{"unit"},
		split:     splitCR,
		decoder:   stateless(decode01A),
		channels:  channelRange{0, 9},
		Addressed: true,
		Request: func(o Options, channel int) []string {
			if o.Baud == it007RBaud {
				return []string{strconv.Itoa(channel)}
			}
			return []string{strconv.Itoa(channel) + "\r"}
		},
		Interval: func(o Options) time.Duration {
			if o.Baud == it007RBaud {
				return time.Second
			}
			return 0
		},
	}
}

var (
	value01A = Pattern(`0(\d)A([+-]\d+\.\d+)`)
	error01A = Pattern(`9(\d)(\d)`)
)

func decode01A(frame string) []message {
	// The manuals show 8 value characters, and one note 9.
	if m := value01A(frame); m != nil && (len(frame) == 12 || len(frame) == 13) {
		return one(decimal(whole(m[1]), m[2], ""))
	}
	m := error01A(frame)
	switch {
	case m == nil:
		return nil
	case m[2] == "1":
		return one(problem(whole(m[1]), noGaugeData))
	}
	return one(problem(whole(m[1]), badGaugeData))
}

// uWave follows Mitutoyo manual 99MAL216A §6.1. It never asks, because the
// receiver would answer with a stored value of unknown age.
func uWave() Protocol {
	return Protocol{
		Name:     "u-wave",
		Title:    lang.Mark("Mitutoyo U-WAVE-R wireless receiver"),
		Baud:     57600,
		Framing:  "8N1",
		Button:   true,
		Channels: true,
		split:    splitCR,
		decoder:  stateless(decodeUWave),
	}
}

// One public capture has status and detail lines that are shorter than the manual's.
var (
	uWaveValue   = Pattern(`DT1\d\d(\d\d)([+-][\d.]{11})([MI0])`)
	uWaveStatus  = Pattern(`ST1\d\d(\d\d|FF)[\dA-F]{9,10}(\d\d)`)
	uWaveDetails = Pattern(`TI1[ -~]{15,18}|RI1[ -~]{64}`)
	uWaveUnits   = map[string]string{"M": mm, "I": inch}
)

func decodeUWave(frame string) []message {
	if m := uWaveValue(frame); m != nil {
		return one(decimal(whole(m[1]), m[2], uWaveUnits[m[3]]))
	}
	if uWaveDetails(frame) != nil {
		return only(kindChatter)
	}
	m := uWaveStatus(frame)
	switch {
	case m == nil:
		return nil
	case m[1] == "FF":
		return decodeUWaveStatus(NoChannel, m[2])
	}
	return decodeUWaveStatus(whole(m[1]), m[2])
}

// decodeUWaveStatus gives a fault only for a status that takes the place of a value.
// After any other, taking the value again would fill the next position with it.
func decodeUWaveStatus(channel int, code string) []message {
	switch code {
	case "00":
		return one(news(channel, NoticeBattery, lang.T("the transmitter's battery is low: change it")))
	case "01", "05":
		return one(problem(channel, noGaugeData))
	case "02":
		return one(news(channel, NoticeRadio, lang.T("a transmitter is not registered: register it with the receiver")))
	case "03":
		return one(problem(channel,
			lang.T("readings were lost on the radio link: move the receiver closer and measure again")))
	case "04":
		return one(news(channel, NoticeRadio, lang.T("the transmitter is disconnected: move closer to the receiver")))
	case "51":
		return only(kindChatter)
	case "99":
		withdrawal := problem(channel, lang.T("the last value was cancelled at the gauge: take it again"))
		withdrawal.cancel = true
		return one(withdrawal)
	}
	return refused(code)
}

// digimaticHex is the 13 nibbles of the Digimatic port, as github.com/Roger-random/mitutoyo forwards them.
func digimaticHex() Protocol {
	return Protocol{
		Name:    "digimatic-hex",
		Title:   lang.Mark("Raw Digimatic through a microcontroller"),
		Baud:    9600,
		Framing: "8N1",
		Streams: true,
		split:   splitLine,
		decoder: stateless(decodeDigimatic),
	}
}

var digimaticValue = Pattern(`(?:FFFF|ffff)([08])(\d{6})([0-5])([01])`)

func decodeDigimatic(frame string) []message {
	m := digimaticValue(frame)
	if m == nil {
		return nil
	}
	point := len(m[2]) - whole(m[3])
	number := m[2][:point] + "." + m[2][point:]
	if m[1] == "8" {
		number = "-" + number
	}
	unit := mm
	if m[4] == "1" {
		unit = inch
	}
	return one(decimal(1, number, unit))
}
