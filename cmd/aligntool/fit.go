package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/sizing"
	"aligntool/internal/units"
)

func fitCommand() *cli.Command {
	return &cli.Command{
		Name:      "fit",
		Usage:     "give the limits of an ISO fit, and judge a measured shaft or bore",
		ArgsUsage: "FIT",
		Description: "FIT is a bore (42H7), a shaft (42k6) or both (42H7/k6). Exits with 1 if a measurement is outside. Example:\n" +
			"  aligntool fit 42H7 --measured 42.012 --measured 42.018",
		Flags: []cli.Flag{
			&cli.StringSliceFlag{Name: "measured", Usage: "a measured diameter `L`; give it again for each one"},
		},
		Action: runFit,
	}
}

type fitJSON struct {
	Fit      string         `json:"fit"`
	Kind     string         `json:"kind"`
	UpperUM  float64        `json:"upper_um"`
	LowerUM  float64        `json:"lower_um"`
	MinMM    float64        `json:"min_mm"`
	MaxMM    float64        `json:"max_mm"`
	Source   string         `json:"source"`
	Shaft    *fitJSON       `json:"shaft,omitempty"`
	Pair     *fitPairJSON   `json:"pair,omitempty"`
	Measured []diameterJSON `json:"measured,omitempty"`
	Verdict  string         `json:"verdict,omitempty"`
}

type fitPairJSON struct {
	Kind  string  `json:"kind"`
	MinUM float64 `json:"min_clearance_um"`
	MaxUM float64 `json:"max_clearance_um"`
}

type diameterJSON struct {
	MM       float64 `json:"mm"`
	ExcessUM float64 `json:"excess_um"`
	Verdict  string  `json:"verdict"`
}

func newFitJSON(zone sizing.Zone) fitJSON {
	return fitJSON{
		Fit:     zone.String(),
		Kind:    zoneKind(zone).EN,
		UpperUM: zone.Upper.In(units.Micrometres),
		LowerUM: zone.Lower.In(units.Micrometres),
		MinMM:   zone.Min().MM(),
		MaxMM:   zone.Max().MM(),
		Source:  zone.Source,
	}
}

func zoneKind(zone sizing.Zone) lang.Text {
	if zone.IsBore() {
		return lang.T("of a fit|bore")
	}
	return lang.T("of a fit|shaft")
}

func runFit(c *cli.Context) error {
	if c.NArg() == 0 {
		return usageError(c, errs.Invalidf("%s is missing", "FIT"))
	}
	zones, err := sizing.ParseFit(strings.Join(c.Args().Slice(), " "))
	if err != nil {
		return err
	}
	result := newFitJSON(zones[0])
	if len(zones) == 2 {
		if c.IsSet("measured") {
			return errs.Invalidf("a measurement is of one part: judge it against %s or %s", zones[0], zones[1])
		}
		least, most, kind := sizing.Clearance(zones[0], zones[1])
		result.Shaft = new(newFitJSON(zones[1]))
		result.Pair = &fitPairJSON{Kind: kind, MinUM: least.In(units.Micrometres), MaxUM: most.In(units.Micrometres)}
	}
	for _, text := range c.StringSlice("measured") {
		diameter, err := sizing.ParseSize(text)
		if err != nil {
			return errs.Invalidf("--%s: %w", "measured", err)
		}
		result.judge(diameter, zones[0].Excess(diameter))
	}
	if err := emit(c, result, func(out *printer) { result.print(out, zones) }); err != nil || result.Verdict != "fail" {
		return err
	}
	return exitFail
}

func (r *fitJSON) judge(diameter, excess units.Length) {
	verdict := "pass"
	if excess != 0 {
		verdict = "fail"
	}
	if r.Verdict != "fail" {
		r.Verdict = verdict
	}
	r.Measured = append(r.Measured, diameterJSON{diameter.MM(), excess.In(units.Micrometres), verdict})
}

func (r fitJSON) print(out *printer, zones []sizing.Zone) {
	var rows [][]string
	for _, zone := range zones {
		decimals := 3
		if zone.Max()%units.Micrometre != 0 {
			decimals = 4
		}
		rows = append(rows, []string{
			zone.String(), out.in(zoneKind(zone)),
			signedExact(zone.Upper, units.Micrometres) + " / " + signedExact(zone.Lower, units.Micrometres) + " µm",
			out.words("range|%s to %s", zone.Min().Fixed(units.MM, decimals), zone.Max().Fixed(units.MM, decimals)+" mm"),
		})
	}
	out.table(rows)
	if r.Pair != nil {
		r.Pair.print(out)
	}
	for _, m := range r.Measured {
		diameter := plainFigure(m.MM, "mm")
		switch {
		case m.ExcessUM > 0:
			out.line("FAIL  %s is %s too large", diameter, plainFigure(m.ExcessUM, "µm"))
		case m.ExcessUM < 0:
			out.line("FAIL  %s is %s too small", diameter, plainFigure(-m.ExcessUM, "µm"))
		default:
			out.line("PASS  %s", diameter)
		}
	}
}

func (p fitPairJSON) print(out *printer) {
	switch p.Kind {
	case "clearance":
		out.line("Clearance %g to %g µm: clearance fit", p.MinUM, p.MaxUM)
	case "interference":
		out.line("Clearance %g to %g µm: interference fit", p.MinUM, p.MaxUM)
	default:
		out.line("Clearance %g to %g µm: transition fit", p.MinUM, p.MaxUM)
	}
}
