package gauge

import (
	"strconv"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// mitutoyo01A follows Mitutoyo manual 99MAF600B. The error frame is from field reports of the IT-007R.
func mitutoyo01A() Protocol {
	const it007RBaud = 2400
	return Protocol{
		Name: "mitutoyo-01a", Title: "Mitutoyo IT-007R, USB-ITN, MUX-10 style multiplexers", Baud: 9600, Framing: "8N1",
		Button: true, Channels: true, Needs: []string{"unit"},
		split: splitCR, decoder: stateless(decode01A), check: channelFrom(0, 9), addressed: true,
		request: func(o Options, channel int) []string {
			if o.Baud == it007RBaud {
				return []string{strconv.Itoa(channel)}
			}
			return []string{strconv.Itoa(channel) + "\r"}
		},
		interval: func(o Options) time.Duration {
			if o.Baud == it007RBaud {
				return time.Second
			}
			return 0
		},
	}
}

var (
	value01A = pattern(`0(\d)A([+-]\d+\.\d+)`)
	error01A = pattern(`9(\d)(\d)`)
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

func channelFrom(first, last int) func(Instrument) error {
	return func(i Instrument) error {
		if i.Channel != nil && (*i.Channel < first || *i.Channel > last) {
			return errs.Invalidf("%s has channels %d to %d: choose one of them", i.Protocol, first, last)
		}
		return nil
	}
}

// uWave follows Mitutoyo manual 99MAL216A §6.1. It never asks, because the
// receiver would answer with a stored value of unknown age.
func uWave() Protocol {
	return Protocol{
		Name: "u-wave", Title: "Mitutoyo U-WAVE-R wireless receiver", Baud: 57600, Framing: "8N1", Button: true, Channels: true,
		split: splitCR, decoder: stateless(decodeUWave),
	}
}

var (
	uWaveValue   = pattern(`DT1\d\d(\d\d)([+-][\d.]{11})([MI0])`)
	uWaveStatus  = pattern(`ST1\d\d(\d\d|FF)[\dA-F]{10}(\d\d)`)
	uWaveDetails = pattern(`TI1[ -~]{18}|RI1[ -~]{64}`)
)

func decodeUWave(frame string) []message {
	if m := uWaveValue(frame); m != nil {
		return one(decimal(whole(m[1]), m[2], map[string]string{"M": mm, "I": inch}[m[3]]))
	}
	if uWaveDetails(frame) != nil {
		return only(chatter)
	}
	m := uWaveStatus(frame)
	if m == nil {
		return nil
	}
	status := problem(NoChannel, noGaugeData)
	if m[1] != "FF" {
		status.channel = whole(m[1])
	}
	switch code := m[2]; code {
	case "00":
		status.fault = lang.T("the transmitter's battery is low: change it")
	case "01", "05":
	case "02":
		status.fault = lang.T("a transmitter is not registered: register it with the receiver")
	case "03":
		status.fault = lang.T("readings were lost on the radio link: move the receiver closer and measure again")
	case "04":
		status.fault = lang.T("the transmitter is disconnected: move closer and press its button")
	case "51":
		return only(chatter)
	case "99":
		status.fault, status.cancel = lang.T("the last value was cancelled at the gauge: take it again"), true
	default:
		return refused(code)
	}
	return one(status)
}

// digimaticHex is the 13 nibbles of the Digimatic port, as github.com/Roger-random/mitutoyo forwards them.
func digimaticHex() Protocol {
	return Protocol{
		Name: "digimatic-hex", Title: "Raw Digimatic through a microcontroller", Baud: 9600, Framing: "8N1", Streams: true,
		split: splitLine, decoder: stateless(decodeDigimatic),
	}
}

var digimaticValue = pattern(`(?:FFFF|ffff)([08])(\d{6})([0-5])([01])`)

func decodeDigimatic(frame string) []message {
	m := digimaticValue(frame)
	if m == nil {
		return nil
	}
	point := len(m[2]) - whole(m[3])
	number, unit := m[2][:point]+"."+m[2][point:], mm
	if m[1] == "8" {
		number = "-" + number
	}
	if m[4] == "1" {
		unit = inch
	}
	return one(decimal(1, number, unit))
}
