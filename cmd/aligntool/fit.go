package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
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
	Verdict  sizing.Verdict `json:"verdict,omitempty"`
}

type fitPairJSON struct {
	Kind  string  `json:"kind"`
	MinUM float64 `json:"min_clearance_um"`
	MaxUM float64 `json:"max_clearance_um"`
}

type diameterJSON struct {
	MM       float64        `json:"mm"`
	ExcessUM float64        `json:"excess_um"`
	Verdict  sizing.Verdict `json:"verdict"`
}

func newFitJSON(zone sizing.Zone) fitJSON {
	return fitJSON{
		Fit:     zone.String(),
		Kind:    zone.Kind().EN,
		UpperUM: zone.Upper.In(units.Micrometres),
		LowerUM: zone.Lower.In(units.Micrometres),
		MinMM:   zone.Min().MM(),
		MaxMM:   zone.Max().MM(),
		Source:  zone.Source,
	}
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
	var measured []sizing.Diameter
	for _, text := range c.StringSlice("measured") {
		size, err := sizing.ParseSize(text)
		if err != nil {
			return errs.Invalidf("--%s: %w", "measured", err)
		}
		diameter := zones[0].Judge(size)
		measured = append(measured, diameter)
		result.Measured = append(result.Measured,
			diameterJSON{size.MM(), diameter.Excess.In(units.Micrometres), diameter.Verdict()})
	}
	result.Verdict = sizing.VerdictOf(measured)
	err = emit(c, result, func(out *printer) { printFit(out, zones, measured) })
	if err != nil || result.Verdict != sizing.Fail {
		return err
	}
	return exitFail
}

func printFit(out *printer, zones []sizing.Zone, measured []sizing.Diameter) {
	var rows [][]string
	for _, zone := range zones {
		rows = append(rows, []string{zone.String(), out.in(zone.Kind()), zone.Deviations(), out.in(zone.Range(units.MM))})
	}
	out.table(rows)
	if len(zones) == 2 {
		out.plain("%s", sizing.DescribePair(zones[0], zones[1]))
	}
	for _, diameter := range measured {
		out.plain("%s", diameter.Finding(units.MM))
	}
}
