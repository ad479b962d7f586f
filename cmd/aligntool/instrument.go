package main

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"aligntool/internal/gauge"
	"aligntool/internal/lang"
)

func instrumentCommand() *cli.Command {
	return &cli.Command{
		Name:  "instrument",
		Usage: "keep gauges, lasers and wrenches by name, with their settings and calibration",
		Subcommands: []*cli.Command{
			{Name: "add", Usage: "save an instrument", ArgsUsage: "NAME", Action: addInstrument,
				Flags: settingFlags(func(s gauge.Setting) bool { return s.Key != "name" })},
			{Name: "list", Usage: "list the saved instruments", Action: listInstruments},
			{Name: "remove", Usage: "forget an instrument; its readings keep their record of it", ArgsUsage: "NAME", Action: removeInstrument},
			{Name: "test", Usage: "take one value from an instrument", ArgsUsage: "NAME", Action: testInstrument,
				Flags: []cli.Flag{&cli.StringFlag{Name: "timeout", Value: "10s", Usage: "give up after `TIME`"}}},
			{Name: "protocols", Usage: "list the protocols, the site's own included", Action: listProtocols},
		},
	}
}

type instrumentView struct {
	gauge.Record
	Port         string     `json:"port,omitempty"`
	USBSerial    string     `json:"usb_serial,omitempty"`
	Channel      *int       `json:"channel,omitempty"`
	Unit         string     `json:"unit,omitempty"`
	Direction    string     `json:"direction"`
	ResolutionMM float64    `json:"resolution_mm,omitempty"`
	Calibrated   gauge.Date `json:"calibrated,omitempty"`
	Overdue      bool       `json:"overdue"`
}

func viewInstrument(i gauge.Instrument) instrumentView {
	return instrumentView{
		Record:       i.Record(),
		Port:         i.Port,
		USBSerial:    i.USBSerial,
		Channel:      i.Channel,
		Unit:         i.Unit,
		Direction:    cmp.Or(i.Get("direction"), "normal"),
		ResolutionMM: i.Resolution.MM(),
		Calibrated:   i.Calibrated,
		Overdue:      i.Record().Overdue(time.Now()),
	}
}

func warnIfOverdue(c *cli.Context, i gauge.Instrument) {
	if record := i.Record(); record.Overdue(time.Now()) {
		progress(c).line("The calibration of %s is overdue since %s.", i.Name, record.CalibrationDue)
	}
}

func addInstrument(c *cli.Context) error {
	in := newInput(c)
	folder := in.gaugeFolder()
	instrument := gauge.Instrument{Name: strings.TrimSpace(in.args("NAME")[0])}
	in.applySettings(&instrument, true)
	if in.err != nil {
		return in.err
	}
	saved, err := folder.AddInstrument(instrument)
	if err != nil {
		return err
	}
	warnIfOverdue(c, saved)
	return emit(c, viewInstrument(saved), func(out *printer) {
		out.line("Saved %s. Try it with: aligntool instrument test %q", saved.Name, saved.Name)
	})
}

func listInstruments(c *cli.Context) error {
	in := newInput(c)
	folder := in.gaugeFolder()
	in.args()
	if in.err != nil {
		return in.err
	}
	instruments, err := folder.Instruments()
	if err != nil {
		return err
	}
	views := []instrumentView{}
	for _, i := range instruments {
		views = append(views, viewInstrument(i))
	}
	return emit(c, views, func(out *printer) { printInstruments(out, instruments) })
}

func printInstruments(out *printer, instruments []gauge.Instrument) {
	if len(instruments) == 0 {
		out.line("No instruments yet. Add one with: aligntool instrument add NAME --port PORT --protocol PROTOCOL")
		return
	}
	rows := [][]string{{
		out.words("NAME"), out.words("PROTOCOL"), out.words("PORT"), out.words("CHANNEL"),
		out.words("UNIT"), out.words("DIRECTION"), out.words("SERIAL"), out.words("CALIBRATION DUE"),
	}}
	for _, i := range instruments {
		view := viewInstrument(i)
		due := string(view.CalibrationDue)
		if view.Overdue {
			due += " " + out.words("OVERDUE")
		}
		direction := glossed(view.Direction, lang.T("direction|normal"))
		if view.Direction != "normal" {
			direction = glossed(view.Direction, lang.T("direction|reversed"))
		}
		port := cmp.Or(i.Port, "USB "+i.USBSerial)
		rows = append(rows, []string{i.Name, i.Protocol, port, i.Get("channel"), i.Unit, out.in(direction), i.Serial, due})
	}
	out.table(rows)
}

func removeInstrument(c *cli.Context) error {
	in := newInput(c)
	folder := in.gaugeFolder()
	name := in.args("NAME")[0]
	if in.err != nil {
		return in.err
	}
	if err := folder.RemoveInstrument(name); err != nil {
		return err
	}
	return emit(c, struct {
		Removed string `json:"removed"`
	}{name}, func(out *printer) { out.line("Removed %s.", name) })
}

func testInstrument(c *cli.Context) error {
	in := newInput(c)
	folder := in.gaugeFolder()
	name := in.args("NAME")[0]
	timeout := parsed(in, "timeout", parseWait)
	if in.err != nil {
		return in.err
	}
	instrument, err := folder.Instrument(name)
	if err != nil {
		return err
	}
	g, err := folder.Open(instrument)
	if err != nil {
		return err
	}
	defer g.Close()
	g.Timeout = timeout
	g.OnNotice = noticePrinter(c)
	warnIfOverdue(c, instrument)
	if !g.CanRequest() {
		progress(c).line("Send a value from %s now.", instrument.Name)
	}
	readings, err := g.Test(c.Context)
	for _, reading := range readings {
		err = cmp.Or(err, emitReading(c, instrument, reading, nil))
	}
	return err
}

func listProtocols(c *cli.Context) error {
	in := newInput(c)
	folder := in.gaugeFolder()
	in.args()
	if in.err != nil {
		return in.err
	}
	protocols, faultyFile := folder.Protocols()
	return cmp.Or(emit(c, protocols, func(out *printer) { printProtocols(out, protocols) }), faultyFile)
}

func printProtocols(out *printer, protocols []gauge.Protocol) {
	rows := [][]string{{
		out.words("NAME"), out.words("PORT SETTINGS"), out.words("NEEDS"), out.words("INSTRUMENTS"),
	}}
	for _, p := range protocols {
		rows = append(rows, []string{p.Name, fmt.Sprintf("%d %s", p.Baud, p.Framing), strings.Join(p.Needs, ", "), out.in(lang.T(p.Title))})
	}
	out.table(rows)
}
