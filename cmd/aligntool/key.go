package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"aligntool/internal/sizing"
	"aligntool/internal/units"
)

func keyCommand() *cli.Command {
	return &cli.Command{
		Name:        "key",
		Usage:       "give the key and the keyways for a shaft",
		ArgsUsage:   "DIAMETER",
		Description: "Example:\n  aligntool key 42",
		Flags:       []cli.Flag{&cli.BoolFlag{Name: "old", Usage: "use the old JIS (B 1301-1959)", DisableDefaultText: true}},
		Action:      runKey,
	}
}

type keysJSON struct {
	ShaftMM  float64 `json:"shaft_mm"`
	Standard string  `json:"standard"`
	keyJSON
	OnRequest []keyJSON `json:"on_request"`
	Source    string    `json:"source"`
}

type keyJSON struct {
	WidthMM          float64         `json:"width_mm"`
	HeightMM         float64         `json:"height_mm"`
	ShaftDepthMM     *float64        `json:"shaft_depth_mm"`
	HubDepthMM       float64         `json:"hub_depth_mm"`
	HubDepth1976MM   float64         `json:"hub_depth_1976_mm,omitempty"`
	DepthToleranceMM *float64        `json:"hub_depth_tolerance_mm"`
	WidthFits        []keywayFitJSON `json:"hub_width_fits"`
}

type keywayFitJSON struct {
	Class   string  `json:"class"`
	UpperUM float64 `json:"upper_um"`
	LowerUM float64 `json:"lower_um"`
}

func newKeyJSON(key sizing.Key) keyJSON {
	result := keyJSON{
		WidthMM:          key.Width.MM(),
		HeightMM:         key.Height.MM(),
		ShaftDepthMM:     nullIfZero(key.ShaftDepth.MM()),
		HubDepthMM:       key.HubDepth.MM(),
		HubDepth1976MM:   key.HubDepth1976.MM(),
		DepthToleranceMM: nullIfZero(key.DepthTolerance.MM()),
		WidthFits:        []keywayFitJSON{},
	}
	for _, fit := range key.Fits {
		result.WidthFits = append(result.WidthFits, keywayFitJSON{
			Class:   fit.Class,
			UpperUM: fit.Upper.In(units.Micrometres),
			LowerUM: fit.Lower.In(units.Micrometres),
		})
	}
	return result
}

func runKey(c *cli.Context) error {
	in := newInput(c)
	text := in.args("DIAMETER")[0]
	if in.err != nil {
		return in.err
	}
	shaft, err := sizing.ParseSize(text)
	if err != nil {
		return err
	}
	found, err := sizing.KeysFor(shaft, c.Bool("old"))
	if err != nil {
		return err
	}
	result := keysJSON{
		ShaftMM:   shaft.MM(),
		Standard:  found.Standard,
		keyJSON:   newKeyJSON(found.Keys[0]),
		OnRequest: []keyJSON{},
		Source:    found.Source,
	}
	for _, key := range found.Keys[1:] {
		result.OnRequest = append(result.OnRequest, newKeyJSON(key))
	}
	return emit(c, result, func(out *printer) {
		for _, key := range found.Keys {
			size := key.Width.Exact(units.MM) + "×" + key.Height.Exact(units.MM)
			if key.OnRequest {
				out.blank()
				out.line("Only if ordered: key %s", size)
			} else {
				out.line("Key %s for a shaft of %s (%s)", size, shaft, found.Standard)
			}
			out.table(keywayRows(out, key, shaft))
		}
	})
}

func keywayRows(out *printer, key sizing.Key, shaft units.Length) [][]string {
	inShaft := out.words("not in the catalogues")
	if key.ShaftDepth > 0 {
		inShaft = out.words("%s, leaving %s across the shaft", key.ShaftDepth, shaft-key.ShaftDepth)
	}
	inHub := key.HubDepth.String()
	if key.DepthTolerance > 0 {
		inHub += " " + signedExact(key.DepthTolerance, units.MM) + " / 0"
	}
	rows := [][]string{
		{out.words("Shaft keyway depth t1"), inShaft},
		{out.words("Hub keyway depth t2"), out.words("%s, making %s across the bore", inHub, shaft+key.HubDepth)},
	}
	if key.HubDepth1976 > 0 {
		rows = append(rows, []string{out.words("  in the 1976 edition"), key.HubDepth1976.String()})
	}
	for _, fit := range key.Fits {
		width := fmt.Sprintf("%s %s / %s", key.Width, signedExact(fit.Upper, units.MM), signedExact(fit.Lower, units.MM))
		rows = append(rows, []string{out.words("Hub keyway width %s", fit.Class), width})
	}
	return rows
}
