package main

import (
	"cmp"
	"errors"
	"iter"
	"os"
	"time"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/gauge/codec"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func readCommand() *cli.Command {
	return &cli.Command{
		Name:  "read",
		Usage: "print an instrument's values as they come",
		Flags: append(instrumentFlags(),
			&cli.StringFlag{Name: "count", Usage: "stop after `N` readings; errors do not count"},
			&cli.StringFlag{Name: "timeout", Value: "5s", Usage: "give up after `TIME` without a reading; 0 waits for ever"},
			&cli.StringFlag{Name: "record", Usage: "also write the raw traffic to a new `FILE`"},
			&cli.StringFlag{Name: "replay", Usage: "read a recorded `FILE` in place of a port"},
		),
		Action: readInstrument,
	}
}

func readInstrument(c *cli.Context) error {
	in := newInput(c)
	in.args()
	count := parsed(in, "count", parseCount)
	timeout := parsed(in, "timeout", parseWait)
	if c.IsSet("replay") {
		return replayRecording(in, count)
	}
	folder := in.gaugeFolder()
	instrument := in.instrument()
	if in.err != nil {
		return in.err
	}
	if !c.IsSet("record") {
		g, err := folder.Open(instrument)
		if err != nil {
			return err
		}
		return monitor(c, g, count, timeout)
	}
	file, err := os.OpenFile(c.String("record"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return errs.Invalidf("--record: %w: give the name of a new file in a folder that exists", fileError(err))
	}
	g, err := folder.OpenRecording(instrument, file)
	if err != nil {
		return errors.Join(err, file.Close(), os.Remove(file.Name()))
	}
	return errors.Join(monitor(c, g, count, timeout), file.Close())
}

func replayRecording(in *input, count int) error {
	for _, flag := range []string{"port", "instrument", "record"} {
		in.atMostOne("replay", flag)
	}
	recording, err := gauge.ReadRecording(in.c.String("replay"))
	if err != nil {
		return cmp.Or(in.err, err)
	}
	folder := in.gaugeFolder()
	in.applySettings(&recording.Instrument, false)
	if in.err != nil {
		return in.err
	}
	recording.OnNotice = noticePrinter(in.c)
	values, err := folder.Replay(recording)
	if err != nil {
		return err
	}
	return printReadings(in.c, values, recording.Instrument, count, 0)
}

// monitor prints what the gauge sends, and closes it.
func monitor(c *cli.Context, g *gauge.Gauge, count int, timeout time.Duration) error {
	warnIfOverdue(c, g.Instrument())
	g.Timeout = timeout
	g.OnNotice = noticePrinter(c)
	p := g.Protocol()
	progress(c).line("Reading %s as %s at %d baud %s. Ctrl-C stops.", g.Instrument().Port, p.Name, p.Baud, p.Framing)
	return errors.Join(printReadings(c, g.Monitor(c.Context), g.Instrument(), count, timeout), g.Close())
}

// printReadings prints count readings, or all if count is 0. Errors alone do not keep it waiting beyond timeout.
func printReadings(
	c *cli.Context, values iter.Seq2[gauge.Reading, error], from gauge.Instrument, count int, timeout time.Duration,
) error {
	printed := 0
	lastReading := time.Now()
	for reading, fault := range values {
		if fault != nil && !gauge.IsFault(fault) {
			return fault
		}
		if err := emitReading(c, from, reading, fault); err != nil {
			return err
		}
		if fault == nil {
			printed++
			lastReading = time.Now()
			if printed == count {
				return nil
			}
		} else if timeout > 0 && time.Since(lastReading) > timeout {
			return errs.Unavailablef("no reading before the timeout of %s, only errors: %w", timeout, fault)
		}
	}
	if printed < count {
		return errs.Unavailablef("stopped after %d of %d readings", printed, count)
	}
	return nil
}

// readingLine is one line of JSON: a length, a torque or an error.
type readingLine struct {
	Channel *int          `json:"channel,omitempty"`
	MM      *float64      `json:"mm,omitempty"`
	Nm      *float64      `json:"nm,omitempty"`
	Roll    *float64      `json:"roll_deg,omitempty"`
	NotOK   bool          `json:"not_ok,omitempty"`
	Verdict codec.Verdict `json:"verdict,omitempty"`
	Error   string        `json:"error,omitempty"`
	Raw     string        `json:"raw"`
}

func emitReading(c *cli.Context, from gauge.Instrument, r gauge.Reading, err error) error {
	line := readingLine{Channel: &r.Channel, Roll: r.Roll, NotOK: r.NotOK, Verdict: r.Verdict, Raw: r.Raw}
	var text lang.Text
	switch fault, failed := errors.AsType[*gauge.Fault](err); {
	case failed:
		line = readingLine{Error: fault.Error(), Raw: fault.Raw}
		text = lang.F("error: %s", fault)
		if fault.Channel != gauge.NoChannel {
			line.Channel = &fault.Channel
		}
	case r.IsTorque:
		line.Nm = new(r.Torque.Nm())
		text = lang.Verbatim(r.Torque.Fixed(units.Nm, 3) + " N·m")
	default:
		unit := units.Unit(from.Unit)
		line.MM = new(r.Length.MM())
		text = lang.Verbatim(r.Length.Fixed(unit, units.DecimalsApart(unit, r.Resolution, 0)) + " " + unit.String())
	}
	if line.Channel != nil {
		text = lang.F("channel %d  %s", *line.Channel, text)
	}
	if r.Roll != nil {
		text = lang.F("%s  at %g°", text, *r.Roll)
	}
	if r.NotOK {
		text = lang.F("%s  (off the wrench's own target)", text)
	}
	return emit(c, line, func(out *printer) { out.plain("%s", text) })
}
