package codec

import (
	"strconv"
	"strings"

	"aligntool/internal/lang"
)

func sendsChannelDigit(_ Options, channel int) []string { return []string{strconv.Itoa(channel)} }

// muxMW follows Adept Scientific's note on the "MUX 2" and "MUX 4" boxes, which the port powers.
func muxMW() Protocol {
	return Protocol{
		Name:      "mux-mw",
		Title:     lang.Mark("MUX 2 and MUX 4 boxes that send MW frames"),
		Baud:      9600,
		Framing:   "8N1",
		Button:    true,
		Channels:  true,
		split:     splitCR,
		decoder:   stateless(decodeMW),
		Request:   sendsChannelDigit,
		Addressed: true,
		channels:  channelRange{1, 9},
	}
}

var (
	mwValue   = Pattern(`(\d) +MW *([+-][\d.]{7,9}) +(mm|inch) *`)
	mwTimeout = Pattern(`(\d) +TO [ -~]*`)
)

func decodeMW(frame string) []message {
	// Boxes differ in the value's width, so only the point shows that a value did not lose it.
	if m := mwValue(frame); m != nil && strings.Contains(m[2], ".") {
		return one(worded(whole(m[1]), m[2], m[3]))
	}
	if m := mwTimeout(frame); m != nil {
		return one(problem(whole(m[1]), noGaugeData))
	}
	return nil
}

// metroMux follows the Metro Mux4 manual, which gives no port settings.
func metroMux() Protocol {
	return Protocol{
		Name:      "metro-mux",
		Title:     lang.Mark("Metro Mux4 and Mux8"),
		Baud:      9600,
		Framing:   "8N1",
		Button:    true,
		Channels:  true,
		split:     splitCR,
		decoder:   stateless(decodeMetro),
		Request:   sendsChannelDigit,
		Addressed: true,
		channels:  channelRange{1, 8},
	}
}

var (
	metroValue = Pattern(`V(\d): ([ -~]{4}) ([ -~]{3}) ([+-]\d{5}\.\d{6})`)
	metroError = Pattern(`N\w\w:E(\d)`)
)

func decodeMetro(frame string) []message {
	if m := metroValue(frame); m != nil {
		channel := whole(m[1])
		switch status := strings.TrimSpace(m[3]); status {
		case "", "GO", "+NG", "-NG", "ABS", "REL":
			return one(worded(channel, m[4], m[2]))
		case "MIN", "MAX":
			return one(problem(channel, heldValue))
		default:
			return one(problem(channel, lang.F("the gauge is in the unknown mode %q: set it to normal mode", status)))
		}
	}
	m := metroError(frame)
	switch {
	case m == nil:
		return nil
	case m[1] == "1":
		return one(problem(NoChannel, noGaugeData))
	}
	return one(problem(NoChannel, badGaugeData))
}
