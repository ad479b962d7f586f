package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/gauge"
	"aligntool/internal/lang"
)

func detectCommand() *cli.Command {
	return &cli.Command{
		Name:  "detect",
		Usage: "listen on a port and suggest the protocol; nothing is sent to the instrument",
		Flags: append(settingFlags(func(s gauge.Setting) bool { return s.Key == "port" || s.Key == "baud" || s.Key == "framing" }),
			&cli.StringFlag{Name: "timeout", Value: "30s", Usage: "give up after `TIME`; 0 listens for ever"}),
		Action: detectProtocol,
	}
}

type suggestionView struct {
	Protocol string   `json:"protocol"`
	Title    string   `json:"title"`
	Baud     int      `json:"baud"`
	Framing  string   `json:"framing"`
	Needs    []string `json:"needs,omitempty"`
	Frames   int      `json:"frames"`
	Example  string   `json:"example"`
}

func detectProtocol(c *cli.Context) error {
	in := newInput(c)
	in.args()
	in.require("port")
	folder := in.gaugeFolder()
	timeout := parsed(in, "timeout", parseWait)
	var instrument gauge.Instrument
	in.applySettings(&instrument, false)
	if in.err != nil {
		return in.err
	}
	ctx := c.Context
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	progress(c).line("Listening on %s. Press the instrument's data button about once a second.", instrument.Port)
	found, err := folder.Detect(ctx, instrument)
	if err != nil {
		return err
	}
	var views []suggestionView
	for _, s := range found {
		views = append(views, suggestionView{
			Protocol: s.Protocol.Name,
			Title:    string(s.Protocol.Title),
			Baud:     s.Baud,
			Framing:  s.Framing,
			Needs:    s.Protocol.Needs,
			Frames:   s.Frames,
			Example:  s.Example,
		})
	}
	return emit(c, views, func(out *printer) {
		out.line(`Heard "%s", which fits:`, found[0].Example)
		for _, s := range found {
			out.plain("%s: %s", s.Protocol.Name, lang.T(s.Protocol.Title))
			out.plain("  %s", readCommandFor(instrument.Port, s))
		}
	})
}

func readCommandFor(port string, s gauge.Suggestion) string {
	line := fmt.Sprintf("aligntool read --port %s --protocol %s", port, s.Protocol.Name)
	if s.Baud != s.Protocol.Baud {
		line += fmt.Sprintf(" --baud %d", s.Baud)
	}
	if s.Framing != s.Protocol.Framing {
		line += " --framing " + s.Framing
	}
	for _, key := range s.Protocol.Needs {
		line += fmt.Sprintf(" --%s %s", key, strings.ToUpper(key))
	}
	return line
}
