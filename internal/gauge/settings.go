package gauge

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const maxTextChars = 200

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
			if *at = zero; text != "" {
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
	return []Setting{
		{"name", "the instrument's `NAME`", true, textField(&i.Name, parseText)},
		{"port", "serial `PORT`, such as /dev/ttyUSB0 or COM3", false, textField(&i.Port, parseText)},
		{"protocol", "the wire protocol's `NAME`; 'aligntool instrument protocols' lists them", false, textField(&i.Protocol, parseProtocolName)},
		{"unit", "the `UNIT` the instrument is set to, if its frames do not say: mm, in, Nm …", false, textField(&i.Unit, parseUnit)},
		{"channel", "channel `N` of a multiplexer or amplifier row", false, bare(bind(&i.Channel, parseChannel, func(n *int) string { return strconv.Itoa(*n) }))},
		{"direction", "`DIRECTION`: normal, or reversed if the value falls as the plunger goes in", false, choiceField(&i.Reversed, "normal", "reversed")},
		{"resolution", "one count of the gauge, a `LENGTH`, if coarser than its last digit", false, lengthField(&i.Resolution)},
		{"baud", "baud `RATE`, if not the protocol's", false, numberField(&i.Baud, 12_000_000)},
		{"framing", "data bits, parity and stop bits, like 7E2, if the protocol's `FRAMING` is wrong", false, textField(&i.Framing, parseFraming)},
		{"mode", "`MODE`: button if the gauge is never to be asked, or stream if it is set to send all the time", false, textField(&i.Mode, parseMode)},
		{"address", "bus address `N` (modbus, hl-g1)", false, numberField(&i.Address, 247)},
		{"model", "model `NUMBER` (od-mini: 35)", false, numberField(&i.Model, 9999)},
		{"range", "the whole measuring range, a `LENGTH` (optoncdt, od-mini)", false, lengthField(&i.Range)},
		{"scale", "the `LENGTH` of one count (modbus, od-mini)", false, lengthField(&i.Scale)},
		{"mastered", "`BOOL`: true if the sensor was zeroed or mastered (optoncdt)", false, bare(choiceField(&i.Mastered, "false", "true"))},
		{"serial", "the instrument's serial `NUMBER`", true, textField(&i.Serial, parseText)},
		{"usb_serial", "the USB adapter's serial `NUMBER`, to find it under any port name", true, textField(&i.USBSerial, parseText)},
		{"calibrated", "`DATE` of the last calibration, like 2026-03-31", true, textField(&i.Calibrated, parseDate)},
		{"calibration_months", "`MONTHS` from one calibration to the next", true, numberField(&i.CalibrationMonths, 120)},
		{"calibration_due", "`DATE` the next calibration is due", true, textField(&i.CalibrationDue, parseDate)},
		{"simulated", "`BOOL`: true if no real instrument is behind the port", true, bare(choiceField(&i.Simulated, "false", "true"))},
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
	if !utf8.ValidString(text) || utf8.RuneCountInString(text) > maxTextChars || strings.ContainsFunc(text, unicode.IsControl) {
		return "", errs.Invalidf("write one line of %d characters at most", maxTextChars)
	}
	return text, nil
}

func parseProtocolName(text string) (string, error) {
	return parseText(strings.ToLower(norm.NFKC.String(text)))
}

func parseUnit(text string) (string, error) {
	if unit, err := units.ParseUnit(text); err == nil {
		return string(unit), nil
	}
	if unit, err := units.ParseTorqueUnit(text); err == nil {
		return string(unit), nil
	}
	return "", errs.Invalidf("%q is not a unit: use mm, um, mil or in, or for a wrench Nm, kgf·m or lbf·ft", text)
}

func parseWhole(text string, least, most int) (int, error) {
	n, err := strconv.Atoi(units.Normalize(text))
	if err != nil || n < least || n > most {
		return 0, errs.Invalidf("%q is not a whole number from %d to %d", text, least, most)
	}
	return n, nil
}

func parseChannel(text string) (*int, error) {
	n, err := parseWhole(text, 0, 99)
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

func parseMode(text string) (Mode, error) {
	word, err := parseChoice(text, string(ModeButton), string(ModeStream))
	return Mode(word), err
}

func parseFraming(text string) (string, error) {
	framing := strings.ToUpper(strings.NewReplacer("-", "", ",", "", " ", "").Replace(units.Normalize(text)))
	if len(framing) != 3 || !strings.Contains("78", framing[:1]) || !strings.Contains("NEO", framing[1:2]) || !strings.Contains("12", framing[2:]) {
		return "", errs.Invalidf("%q is not data bits, parity and stop bits: write it like 8N1 or 7E2", text)
	}
	return framing, nil
}
