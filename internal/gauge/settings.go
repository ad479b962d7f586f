package gauge

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"aligntool/internal/errs"
	"aligntool/internal/gauge/codec"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const (
	maxTextChars = 200
	maxPace      = 10 * time.Second
)

// Setting is one field of an [Instrument] as text. Flags, forms and files all go through it.
type Setting struct {
	Key string
	// Usage is help for the command line; the word in backquotes names the value.
	Usage string
	// Identity marks what describes the instrument itself and does not affect reading it.
	Identity bool
	field
}

// field ties text to a variable. Empty text is the variable's zero value.
type field struct {
	get func() string
	set func(text string) error
	// bare is true for a number or a truth value, which TOML writes without quotes.
	bare bool
}

func bind[T comparable](at *T, parse func(string) (T, error), format func(T) string) field {
	var zero T
	return field{
		get: func() string {
			if *at == zero {
				return ""
			}
			return format(*at)
		},
		set: func(text string) (err error) {
			*at = zero
			if text != "" {
				*at, err = parse(text)
			}
			return err
		},
	}
}

func textField[T ~string](at *T, parse func(string) (T, error)) field {
	return bind(at, parse, func(text T) string { return string(text) })
}

func numberField(at *int, most int) field {
	return bare(bind(at, func(text string) (int, error) { return parseWhole(text, 1, most) }, strconv.Itoa))
}

func bare(f field) field {
	f.bare = true
	return f
}

func channelField(at **int) field {
	return bare(bind(at, parseChannel, func(n *int) string { return strconv.Itoa(*n) }))
}

func lengthField(at *units.Length) field { return bind(at, parseSize, units.Length.String) }

func choiceField(at *bool, no, yes string) field {
	return bind(at, func(text string) (bool, error) {
		word, err := parseChoice(text, no, yes)
		return word == yes, err
	}, func(bool) string { return yes })
}

// Settings lists what [Instrument.Set] accepts.
func Settings() []Setting { return new(Instrument).settings() }

func (i *Instrument) settings() []Setting {
	reading := func(key string, f field, usage string) Setting { return Setting{Key: key, Usage: usage, field: f} }
	identity := func(key string, f field, usage string) Setting {
		return Setting{Key: key, Usage: usage, Identity: true, field: f}
	}
	return []Setting{
		identity("name", textField(&i.Name, parseText),
			"the instrument's `NAME`"),
		reading("port", textField(&i.Port, parseText),
			"serial `PORT`, such as /dev/ttyUSB0 or COM3"),
		reading("protocol", textField(&i.Protocol, parseProtocolName),
			"the wire protocol's `NAME`; 'aligntool instrument protocols' lists them"),
		reading("unit", textField(&i.Unit, codec.ParseUnit),
			"the `UNIT` the instrument is set to, if its frames do not say: mm, in, Nm …"),
		reading("channel", channelField(&i.Channel),
			"channel `N` of a multiplexer or amplifier row"),
		reading("direction", choiceField(&i.Reversed, "normal", "reversed"),
			"`DIRECTION`: normal, or reversed if the value falls as the plunger goes in"),
		reading("resolution", lengthField(&i.Resolution),
			"one count of the gauge, a `LENGTH`, if coarser than its last digit"),
		reading("baud", numberField(&i.Baud, 12_000_000),
			"baud `RATE`, if not the protocol's"),
		reading("framing", textField(&i.Framing, codec.ParseFraming),
			"data bits, parity and stop bits, like 7E2, if the protocol's `FRAMING` is wrong"),
		reading("mode", textField(&i.Mode, parseMode),
			"`MODE`: button if the gauge is never to be asked, or stream if it is set to send all the time"),
		reading("address", numberField(&i.Address, 247),
			"bus address `N` (modbus, hl-g1)"),
		reading("model", numberField(&i.Model, 9999),
			"model `NUMBER` (od-mini: 35)"),
		reading("range", lengthField(&i.Range),
			"the whole measuring range, a `LENGTH` (optoncdt, od-mini)"),
		reading("scale", lengthField(&i.Scale),
			"the `LENGTH` of one count (modbus, od-mini)"),
		reading("mastered", bare(choiceField(&i.Mastered, "false", "true")),
			"`BOOL`: true if the sensor was zeroed or mastered (optoncdt)"),
		reading("pace", bind(&i.Pace, parsePace, time.Duration.String),
			"the least `TIME` from one bolt to the next, if not 0.7s (wrenches)"),
		identity("serial", textField(&i.Serial, parseText),
			"the instrument's serial `NUMBER`"),
		identity("usb_serial", textField(&i.USBSerial, parseText),
			"the USB adapter's serial `NUMBER`, to find it under any port name"),
		identity("calibrated", textField(&i.Calibrated, parseDate),
			"`DATE` of the last calibration, like 2026-03-31"),
		identity("calibration_months", numberField(&i.CalibrationMonths, 120),
			"`MONTHS` from one calibration to the next"),
		identity("calibration_due", textField(&i.CalibrationDue, parseDate),
			"`DATE` the next calibration is due"),
		identity("simulated", bare(choiceField(&i.Simulated, "false", "true")),
			"`BOOL`: true if no real instrument is behind the port"),
	}
}

// Set reads one setting as a person typed it. Empty text clears it.
func (i *Instrument) Set(key, text string) error {
	for _, setting := range i.settings() {
		if setting.Key == key {
			return setting.set(strings.TrimSpace(text))
		}
	}
	return errs.Invalidf("unknown setting %q: check its spelling", key)
}

// Get returns one setting in a form that Set reads back, or "" if it is unset.
func (i Instrument) Get(key string) string {
	for _, setting := range i.settings() {
		if setting.Key == key {
			return setting.get()
		}
	}
	return ""
}

func parseText(text string) (string, error) {
	tooLong := utf8.RuneCountInString(text) > maxTextChars
	if tooLong || !utf8.ValidString(text) || strings.ContainsFunc(text, unicode.IsControl) {
		return "", errs.Invalidf("write one line of %d characters at most", maxTextChars)
	}
	return text, nil
}

func parseProtocolName(text string) (string, error) {
	return parseText(strings.ToLower(norm.NFKC.String(text)))
}

func parseWhole(text string, least, most int) (int, error) {
	n, err := strconv.Atoi(units.Normalize(text))
	if err != nil || n < least || n > most {
		return 0, errs.Invalidf("%q is not a whole number from %d to %d", text, least, most)
	}
	return n, nil
}

func parseChannel(text string) (*int, error) {
	n, err := parseWhole(text, 0, codec.MaxChannel)
	return &n, err
}

func parseSize(text string) (units.Length, error) {
	size, err := units.ParseLength(text, units.MM)
	if err == nil && size <= 0 {
		return 0, errs.Invalidf("%q must be more than 0", text)
	}
	return size, err
}

func parseChoice(text string, words ...string) (string, error) {
	if word := units.Normalize(text); slices.Contains(words, word) {
		return word, nil
	}
	return "", errs.Invalidf("%q is not known here: write %s", text, lang.Or(words...))
}

func parseMode(text string) (codec.Mode, error) {
	word, err := parseChoice(text, string(ModeButton), string(ModeStream))
	return codec.Mode(word), err
}

func parsePace(text string) (time.Duration, error) {
	pace, err := ParseDuration(text)
	if err == nil && (pace == 0 || pace > maxPace) {
		return 0, errs.Invalidf("%q must be more than 0 and at most %s", text, maxPace)
	}
	return pace, err
}

// ParseDuration reads a time such as 5s or 2m, which is never negative. A bare number is seconds.
func ParseDuration(text string) (time.Duration, error) {
	plain := strings.ReplaceAll(units.Normalize(text), " ", "")
	for _, unit := range []string{"", "s"} {
		if duration, err := time.ParseDuration(plain + unit); err == nil && duration >= 0 {
			return duration, nil
		}
	}
	return 0, errs.Invalidf("%q is not a time: write it like 5s or 2m", text)
}
