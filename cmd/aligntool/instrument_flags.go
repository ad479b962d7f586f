package main

import (
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/gauge"
)

// instrumentFlags say which instrument to read and how: --instrument, --port,
// --protocol, --unit and the rest. A command leaves out those it defines itself.
func instrumentFlags(except ...string) []cli.Flag {
	saved := &cli.StringFlag{
		Name:  "instrument",
		Usage: "use the instrument saved as `NAME`; other flags override its settings",
	}
	settings := settingFlags(func(s gauge.Setting) bool { return !s.Identity && !slices.Contains(except, s.Key) })
	return append([]cli.Flag{saved}, settings...)
}

func settingFlags(keep func(gauge.Setting) bool) (flags []cli.Flag) {
	for _, setting := range gauge.Settings() {
		if keep(setting) {
			flags = append(flags, &cli.StringFlag{Name: flagName(setting), Usage: setting.Usage})
		}
	}
	return flags
}

func flagName(setting gauge.Setting) string { return strings.ReplaceAll(setting.Key, "_", "-") }

// usesInstrument reports whether the command was told to read one.
func usesInstrument(c *cli.Context) bool {
	return c.IsSet("instrument") || c.IsSet("port") || c.IsSet("protocol")
}

func (in *input) gaugeFolder() gauge.Folder {
	dir, err := dataDir(in.c)
	in.fail(err)
	return gauge.Folder(dir)
}

// instrument reads instrumentFlags.
func (in *input) instrument() (instrument gauge.Instrument) {
	if in.c.IsSet("instrument") {
		var err error
		instrument, err = in.gaugeFolder().Instrument(in.c.String("instrument"))
		in.fail(err)
	} else {
		in.require("port", "protocol")
	}
	in.applySettings(&instrument, false)
	return instrument
}

// applySettings lays the flags that were given over an instrument's settings.
func (in *input) applySettings(instrument *gauge.Instrument, identity bool) {
	if in.c.IsSet("port") {
		instrument.USBSerial = "" // or it would lead back to the saved port
	}
	for _, setting := range gauge.Settings() {
		if name := flagName(setting); in.c.IsSet(name) && (identity || !setting.Identity) {
			if err := instrument.Set(setting.Key, in.c.String(name)); err != nil {
				in.fail(errs.Invalidf("--%s: %w", name, err))
			}
		}
	}
}

// openGauge opens the instrument that the flags name, unless the input has a mistake.
func (in *input) openGauge() (*gauge.Gauge, error) {
	folder := in.gaugeFolder()
	instrument := in.instrument()
	if in.err != nil {
		return nil, in.err
	}
	g, err := folder.Open(instrument)
	if err != nil {
		return nil, err
	}
	g.OnNotice = noticePrinter(in.c)
	return g, nil
}

// noticePrinter prints an instrument's notices apart from the results, so that JSON output stays as it is.
func noticePrinter(c *cli.Context) func(gauge.Notice) {
	return func(notice gauge.Notice) { progress(c).line("  Notice: %s.", notice.Text) }
}

// parseWait reads a time such as 5s or 2m. A bare number is seconds.
func parseWait(text string) (time.Duration, error) { return gauge.ParseDuration(text) }
