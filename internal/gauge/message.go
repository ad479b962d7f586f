package gauge

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// A decoder returns what one whole frame says, or nil if it is none of its protocol's.
type decoder func(frame string) []message

type messageKind int

const (
	value   messageKind = iota
	fault               // an error report or a sentinel
	garbled             // not a frame of the protocol
	receipt             // answers a request, with nothing to pass on
	chatter             // an echo, an identification or the like
)

// message is what a frame says about one channel.
type message struct {
	kind          messageKind
	channel       int
	number, count float64 // the value and its last digit, in unit
	unit          string  // empty if the frame names none
	reportedUnit  string  // what the gauge said earlier, which may have been changed since
	roll          *float64
	notOK         bool
	streamed      bool // the frame's form shows that no button sent it
	headless      bool // the frame starts with its number, so it may be the end of a longer one
	fault         lang.Text
	cancel        bool
}

const (
	mm   = string(units.MM)
	inch = string(units.Inches)
)

// decimal is the message for a number that a pattern has matched. Spaces in it are padding.
func decimal(channel int, text, unit string) message {
	text = strings.ReplaceAll(text, " ", "")
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.Trim(text, "+-.0123456789") != "" {
		return noise()
	}
	_, fraction, _ := strings.Cut(text, ".")
	return message{channel: channel, number: number, count: math.Pow10(-len(fraction)), unit: unit}
}

func problem(channel int, why lang.Text) message {
	return message{kind: fault, channel: channel, fault: why}
}

func noise() message {
	return message{kind: garbled, channel: NoChannel, fault: lang.T(
		"unreadable frame: check the cable, the protocol and the baud rate")}
}

// worded is decimal for a frame that names its unit of length by a word, or leaves it blank.
func worded(channel int, text, word string) message {
	var unit units.Unit
	if unit.UnmarshalText([]byte(strings.TrimSpace(word))) != nil {
		return wrongUnit(channel, word)
	}
	return decimal(channel, text, string(unit))
}

// wordedTorque is worded for a torque.
func wordedTorque(channel int, text, word string) message {
	var unit units.TorqueUnit
	if unit.UnmarshalText([]byte(strings.TrimSpace(word))) != nil {
		return wrongUnit(channel, word)
	}
	return decimal(channel, text, string(unit))
}

func wrongUnit(channel int, word string) message {
	return problem(channel, lang.F("the value is in %q: set the instrument to mm or inch, or a wrench to N·m",
		strings.TrimSpace(word)))
}

// counted is the message for a number of counts of one size.
func counted(counts int, size units.Length) message {
	return message{channel: 1, number: float64(counts) * size.MM(), count: size.MM(), unit: mm}
}

func one(m message) []message { return []message{m} }

func only(kind messageKind) []message { return one(message{kind: kind, channel: NoChannel}) }

// whole reads digits that a pattern has matched.
func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// pattern matches whole frames. It is compiled on first use, to keep start-up quick.
func pattern(expr string) func(frame string) []string {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + expr + `)$`) })
	return func(frame string) []string { return compiled().FindStringSubmatch(frame) }
}

// Faults that several protocols report.
var (
	noGaugeData  = lang.T("the interface gets no data from the gauge: switch the gauge on and check its cable")
	badGaugeData = lang.T("the interface cannot read the gauge's data: check the gauge's cable and battery")
	outOfRange   = lang.T("out of the measuring range: move the sensor so that the target is within it")
	sensorFault  = lang.T("the sensor reports a fault: look at its display and check its cable")
	noValueYet   = lang.T("the sensor has no value: check that it sees the target")
)

func refused(code string) []message {
	return one(message{kind: fault, channel: NoChannel, fault: lang.F(
		"the instrument refused the request with code %s: check the protocol and its port settings", code)})
}
