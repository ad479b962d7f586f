package codec

import (
	"strings"

	"aligntool/internal/lang"
)

// cdi follows Chicago Dial's protocol note and the Starrett iQ manual.
func cdi() Protocol {
	return Protocol{
		Name:    "cdi",
		Title:   lang.Mark("CDI (Chicago Dial) and Starrett iQ indicators"),
		Baud:    9600,
		Framing: "8N1",
		Button:  true,
		split:   splitCR,
		decoder: stateless(decodeCDI),
		Request: sends("R\r"),
	}
}

var cdiValue = Pattern(`([-+ ] *\d*\.\d+), (MM|IN)`)

func decodeCDI(frame string) []message {
	const signAndValue = 9
	if m := cdiValue(frame); m != nil && len(m[1]) == signAndValue {
		return one(worded(1, m[1], m[2]))
	}
	switch frame {
	case "SUCCESS":
		return only(kindChatter)
	case "NOT FOUND", "NO ACCESS", "OUT OF BOUNDS", "NON NUMERIC":
		return refused(frame)
	}
	return nil
}

// mahrC1202 follows the Millimar C1202 manual. Each feature is a channel.
func mahrC1202() Protocol {
	return Protocol{
		Name:     "mahr-c1202",
		Title:    lang.Mark("Mahr Millimar C1202"),
		Baud:     9600,
		Framing:  "7E2",
		Channels: true,
		split:    splitCR,
		decoder:  stateless(decodeMahr),
		Request:  sends("?\r"),
		channels: channelRange{1, 3},
	}
}

var (
	mahrLength = Pattern(`([1-3]) ([+-]\d+(?:\.\d+)?) (mm|um|inch)(?: [<=>]){0,2}`)
	mahrAngle  = Pattern(`([1-3]) [+-][\d.:]+ (deg|rad|dms)(?: [<=>]){0,2}`)
	mahrError  = Pattern(`([1-3]) ERR(\d)`)
)

func decodeMahr(frame string) (messages []message) {
	for feature := range strings.SplitSeq(frame, ";") {
		if m := mahrLength(feature); m != nil {
			messages = append(messages, worded(whole(m[1]), m[2], m[3]))
		} else if m := mahrAngle(feature); m != nil {
			messages = append(messages, wrongUnit(whole(m[1]), m[2]))
		} else if m := mahrError(feature); m != nil {
			messages = append(messages, mahrFault(whole(m[1]), m[2]))
		} else {
			return nil
		}
	}
	return messages
}

func mahrFault(channel int, code string) message {
	if code != "6" {
		return problem(channel, sensorFault)
	}
	return problem(channel, lang.F("feature %d is disabled: enable it, or choose another channel", channel))
}
