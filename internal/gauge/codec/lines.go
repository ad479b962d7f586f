package codec

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// LineProtocol is the content of a protocol file. It describes any device that sends its values as lines of text.
type LineProtocol struct {
	Title      string `toml:"title"`
	Torque     bool   `toml:"torque"`
	Baud       int    `toml:"baud"`
	Framing    string `toml:"framing"`
	RTS        *bool  `toml:"rts"`
	DTR        *bool  `toml:"dtr"`
	Request    string `toml:"request"`
	IntervalMS int    `toml:"interval_ms"`
	Streams    bool   `toml:"streams"`
	Button     *bool  `toml:"button"`

	Pattern      linePattern `toml:"pattern"`
	Unit         string      `toml:"unit"`
	Scale        *float64    `toml:"scale"`
	RollScale    *float64    `toml:"roll_scale"`
	DecimalComma bool        `toml:"decimal_comma"`

	Ignore []linePattern `toml:"ignore"`
	Errors []errorLine   `toml:"error"`
}

type errorLine struct {
	Pattern   linePattern `toml:"pattern"`
	Message   string      `toml:"message"`
	MessageJA string      `toml:"message_ja"`
}

// linePattern matches whole lines. Its named groups are the fields.
type linePattern struct{ *regexp.Regexp }

var fieldName = Pattern(`|value[1-9]?|unit|channel|roll`)

func (p *linePattern) UnmarshalText(text []byte) error {
	if _, err := regexp.Compile(string(text)); err != nil {
		return errs.Invalidf("the pattern is not a regular expression (%w)", err)
	}
	var err error
	if p.Regexp, err = regexp.Compile(`^(?:` + string(text) + `)$`); err != nil {
		return err
	}
	names := p.SubexpNames()
	for at, name := range names {
		if fieldName(name) == nil || name != "" && slices.Contains(names[:at], name) {
			return errs.Invalidf(
				"the field %q is unknown or repeated: use value, value1 to value9, unit, channel and roll, each once", name)
		}
	}
	return nil
}

func (p linePattern) has(field string) bool { return p.SubexpIndex(field) >= 0 }

// values returns the names of the value fields, in the order of the line.
func (p linePattern) values() []string {
	names := slices.Clone(p.SubexpNames())
	return slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, "value") })
}

// validate checks what no single key can, and puts the unit and framing in their standard form.
func (d *LineProtocol) validate() (err error) {
	if d.Framing, err = ParseFraming(cmp.Or(d.Framing, "8N1")); err != nil {
		return errs.Invalidf("framing: %w", err)
	}
	if d.Unit != "" {
		if d.Unit, err = ParseUnit(d.Unit); err != nil {
			return errs.Invalidf("unit: %w", err)
		}
		if isLengthUnit(d.Unit) == d.Torque {
			return errs.Invalidf("unit %s does not suit torque = %t: change one of them", d.Unit, d.Torque)
		}
	}
	switch {
	case d.Baud <= 0:
		return errs.Invalidf("the baud rate is missing: add a line like baud = 9600")
	case d.Pattern.Regexp == nil || len(d.Pattern.values()) == 0:
		return errs.Invalidf(`the pattern needs a value field, like pattern = '(?P<value>[+-]\d+\.\d+)'`)
	case !d.Pattern.has("value") && d.Pattern.has("channel"), d.Pattern.has("value") && len(d.Pattern.values()) > 1:
		return errs.Invalidf("use either value, with channel if the line has one, or value1 to value9")
	case !usableFactor(d.Scale) || !usableFactor(d.RollScale):
		return errs.Invalidf("a scale must be a number other than 0, like 0.001")
	case d.IntervalMS < 0 || d.IntervalMS > 1000:
		return errs.Invalidf("interval_ms must be from 0 to 1000")
	case strings.Contains(d.Request, `\r`) || strings.Contains(d.Request, `\n`):
		return errs.Invalidf(
			`the request holds a backslash where a line ending is meant: write it in double quotes, like "?\r"`)
	case slices.ContainsFunc(d.Errors, func(e errorLine) bool { return e.Pattern.Regexp == nil || e.Message == "" }):
		return errs.Invalidf("each [[error]] needs a pattern and a message")
	}
	return nil
}

func usableFactor(factor *float64) bool {
	return factor == nil || math.Abs(*factor) >= 1e-12 && math.Abs(*factor) <= 1e12
}

func valueOr[T any](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}

// Protocol returns the protocol that d describes, or an error that names the key at fault.
func (d *LineProtocol) Protocol(name string) (Protocol, error) {
	if err := d.validate(); err != nil {
		return Protocol{}, err
	}
	const channelMark = "{channel}"
	p := Protocol{
		Name:      name,
		Title:     lang.ID(d.Title),
		Baud:      d.Baud,
		Framing:   d.Framing,
		Torque:    d.Torque,
		Button:    valueOr(d.Button, !d.Streams),
		Streams:   d.Streams,
		Channels:  d.Pattern.has("channel") || !d.Pattern.has("value"),
		RTSOff:    !valueOr(d.RTS, true),
		DTROff:    !valueOr(d.DTR, true),
		split:     splitLine,
		decoder:   stateless(d.decode),
		Addressed: d.Pattern.has("channel") && strings.Contains(d.Request, channelMark),
		Interval:  func(Options) time.Duration { return time.Duration(d.IntervalMS) * time.Millisecond },
	}
	if d.Unit == "" && !d.Pattern.has("unit") {
		p.Needs = []string{"unit"}
	}
	if d.Request != "" {
		p.Request = func(_ Options, channel int) []string {
			return []string{strings.ReplaceAll(d.Request, channelMark, strconv.Itoa(channel))}
		}
	}
	return p, nil
}

// decode tries the error lines first, because a sentinel often matches the pattern too.
func (d *LineProtocol) decode(line string) (messages []message) {
	for _, e := range d.Errors {
		if m := e.Pattern.FindStringSubmatch(line); m != nil {
			return one(problem(e.Pattern.channel(m, NoChannel), lang.Text{EN: e.Message, OwnJA: e.MessageJA}))
		}
	}
	if slices.ContainsFunc(d.Ignore, func(p linePattern) bool { return p.MatchString(line) }) {
		return only(kindChatter)
	}
	m := d.Pattern.FindStringSubmatch(line)
	if m == nil {
		return nil
	}
	var roll *float64
	if d.Pattern.has("roll") {
		angle := decimal(0, d.number(m, "roll"), "")
		if angle.kind != kindValue {
			return nil
		}
		roll = new(angle.number * valueOr(d.RollScale, 1))
	}
	convert := worded
	if d.Torque {
		convert = wordedTorque
	}
	for _, name := range d.Pattern.values() {
		channel := d.Pattern.channel(m, max(1, whole(strings.TrimPrefix(name, "value"))))
		if channel == NoChannel {
			return nil
		}
		v := convert(channel, d.number(m, name), cmp.Or(d.Pattern.field(m, "unit"), d.Unit))
		v = v.times(valueOr(d.Scale, 1))
		v.roll = roll
		v.headless = d.startsWithField(m)
		// A device of unknown make may drop trailing zeros, so its decimals say nothing of its unit.
		v.decimals = 0
		messages = append(messages, v)
	}
	return messages
}

func (p linePattern) field(match []string, name string) string {
	if !p.has(name) {
		return ""
	}
	return strings.TrimSpace(match[p.SubexpIndex(name)])
}

func (p linePattern) channel(match []string, otherwise int) int {
	if !p.has("channel") {
		return otherwise
	}
	channel, err := strconv.Atoi(p.field(match, "channel"))
	if err != nil || channel < 0 || channel > MaxChannel {
		return NoChannel
	}
	return channel
}

func (d *LineProtocol) number(match []string, name string) string {
	if d.DecimalComma {
		return strings.Replace(d.Pattern.field(match, name), ",", ".", 1)
	}
	return d.Pattern.field(match, name)
}

// startsWithField reports whether a field could have lost its first characters unnoticed.
func (d *LineProtocol) startsWithField(match []string) bool {
	line := strings.TrimLeft(match[0], " ")
	if strings.HasPrefix(line, "+") || strings.HasPrefix(line, "-") {
		return false
	}
	return slices.ContainsFunc(d.Pattern.SubexpNames(), func(name string) bool {
		return name != "" && strings.HasPrefix(line, d.Pattern.field(match, name))
	})
}
