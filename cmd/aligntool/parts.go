package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/catalog"
	"aligntool/internal/units"
)

func partsCommand() *cli.Command {
	return &cli.Command{
		Name:      "parts",
		Usage:     "find parts, and show a part's limits with their sources",
		ArgsUsage: "[TEXT]",
		Description: "TEXT is a designation, such as 'SPCL 180x140', or words to search for, such as 'sanki disc'.\n" +
			"Without it the families are listed.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "rpm", Usage: "show the limits at `N` rpm only, and the general table's row"},
			&cli.StringFlag{Name: "unit", Usage: "show limits in `U`: mm, um, mil or in"},
		},
		Action: showParts,
	}
}

func showParts(c *cli.Context) error {
	in := newInput(c)
	text := strings.Join(c.Args().Slice(), " ")
	rpm := parsed(in, "rpm", units.ParseSpeed)
	unit := in.unit()
	parts := in.catalog()
	if in.err != nil {
		return in.err
	}
	found := parts.Search(text)
	if len(found) == 0 {
		_, err := parts.Find(text)
		return err
	}
	sheets := make([]partSheet, len(found))
	for i, part := range found {
		sheets[i] = newPartSheet(part, rpm)
	}
	return emit(c, sheets, func(out *printer) {
		switch {
		case strings.TrimSpace(text) == "":
			printFamilies(out, found)
		case len(found) == 1:
			sheets[0].print(out, unit)
		default:
			printPartList(out, sheets)
		}
	})
}

func printFamilies(out *printer, parts []catalog.Part) {
	rows := [][]string{{out.words("FAMILY"), out.words("MAKER"), out.words("SIZES"), out.words("WHAT")}}
	for len(parts) > 0 {
		first := parts[0]
		count := slices.IndexFunc(parts, func(p catalog.Part) bool { return p.Family != first.Family })
		if count < 0 {
			count = len(parts)
		}
		family, sizes := first.Family, first.Size
		if first.Flange != nil {
			family += " + F300S"
		}
		if count > 1 {
			sizes = out.words("range|%s to %s", first.Size, parts[count-1].Size)
		}
		rows = append(rows, []string{family, out.in(catalog.Cite(first.Maker)), sizes, out.in(first.Title)})
		parts = parts[count:]
	}
	out.table(rows)
}

func printPartList(out *printer, sheets []partSheet) {
	rows := [][]string{{
		out.words("PART"), out.words("MAKER"), out.words("TORQUE"), out.words("TOP SPEED"),
		out.words("WHAT"),
	}}
	for _, s := range sheets {
		torque := figureOrBlank(s.RatedTorqueNm, "N·m")
		speed := figureOrBlank(s.TopSpeedRPM, "rpm")
		rows = append(rows, []string{s.Part, out.in(catalog.Cite(s.Maker)), torque, speed, out.in(s.part.Title)})
	}
	out.table(rows)
}

// figureOrBlank prints a catalogue figure, which is zero where the catalogue has none.
func figureOrBlank(value float64, unit string) string {
	if value == 0 {
		return ""
	}
	return strings.TrimSpace(strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%.3f", value), "0"), ".") + " " + unit)
}
