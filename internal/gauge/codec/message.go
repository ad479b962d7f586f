package codec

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

type kind int

const (
	kindValue   kind = iota
	kindFault        // an error report or a sentinel
	kindNoise        // not a frame of the protocol
	kindNotice       // news for the operator that takes no value's place
	kindSetting      // the answer to an enquiry
	kindReceipt      // the answer to a request, with nothing to pass on
	kindChatter      // an echo, an identification or the like
)

// message is what a frame says about one channel.
type message struct {
	kind    kind
	channel int

	// number is the value and count is the size of its last digit, both in unit.
	number, count float64
	decimals      int
	// unit is empty if the frame names none.
	unit string
	// reportedUnit is what the gauge last answered when it was asked for its unit.
	reportedUnit string
	roll         *float64
	verdict      Verdict
	stamp        stamp
	// streamed says that the frame's form shows that no button sent it.
	streamed bool
	// headless says that the frame starts with its number, so it may be the end of a longer one.
	headless bool

	// text is what a fault or a notice says, or what is wrong with a setting.
	text   lang.Text
	notice NoticeKind
	cancel bool
}

func (m message) concerns(channel int) bool {
	return channel == NoChannel || m.channel == NoChannel || m.channel == channel
}

// times returns the value multiplied by a factor.
func (m message) times(factor float64) message {
	m.number *= factor
	m.count *= math.Abs(factor)
	return m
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
	return message{channel: channel, number: number, count: math.Pow10(-len(fraction)), decimals: len(fraction), unit: unit}
}

func problem(channel int, why lang.Text) message {
	return message{kind: kindFault, channel: channel, text: why}
}

func news(channel int, k NoticeKind, text lang.Text) message {
	return message{kind: kindNotice, channel: channel, notice: k, text: text}
}

func noise() message {
	return message{kind: kindNoise, channel: NoChannel, text: lang.T(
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

func only(k kind) []message { return one(message{kind: k, channel: NoChannel}) }

// whole reads digits that a pattern has matched.
func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// Pattern returns a function that matches a whole line and gives its groups, or nil.
// The expression is compiled on first use, to keep start-up quick.
func Pattern(expr string) func(frame string) []string {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + expr + `)$`) })
	return func(frame string) []string { return compiled().FindStringSubmatch(frame) }
}

// Faults that several protocols report.
var (
	noGaugeData  = lang.T("the interface gets no data from the gauge: switch the gauge on and check its cable")
	badGaugeData = lang.T("the interface cannot read the gauge's data: check the gauge's cable and battery")
	outOfRange   = lang.T("out of the measuring range: move the sensor so that the target is within it")
	sensorFault  = lang.T("the sensor reports a fault: look at its display and check its cable")
	heldValue    = lang.T("the gauge holds a minimum, maximum or difference: set it to normal mode, and take the value again")
	noValueYet   = lang.T("the sensor has no value: check that it sees the target")
)

func refused(code string) []message {
	return one(message{kind: kindFault, channel: NoChannel, text: lang.F(
		"the instrument refused the request with code %s: check the protocol and its port settings", code)})
}
