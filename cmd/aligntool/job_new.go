package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/sizing"
	"aligntool/internal/store"
	"aligntool/internal/units"
)

func jobNewCommand() *cli.Command {
	return &cli.Command{
		Name:      "new",
		Usage:     "open a job for a coupling, clamp elements, or both",
		UsageText: "aligntool job new TAG --part PART --rpm N --by NAME",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "part", Usage: "the coupling or clamp element `PART`"},
			&cli.StringFlag{Name: "kind", Usage: "the job is of this `KIND`: install (the default), align or bolts"},
			spacerFlag(),
			&cli.StringSliceFlag{Name: "clamp", Usage: "a further clamp element `PART`; may be repeated, the driving side first"},
			&cli.StringFlag{Name: "rpm", Usage: "the machine runs at `N` revolutions a minute"},
			&cli.StringFlag{Name: "by", Usage: "the work is done by `NAME`"},
			&cli.StringFlag{Name: "site", Usage: "the machine stands at `SITE` (default: the name in site.toml)"},
			&cli.StringFlag{Name: "power", Usage: "the motor gives `KW`, to be warned of a part too small for it"},
			&cli.StringFlag{Name: "factor", Usage: "the load factor `K` (default: the maker's lowest)"},
			&cli.StringFlag{Name: "hold-down-torque", Usage: "add the hold-down bolts, at the site's torque `T`"},
			&cli.StringFlag{Name: "hold-down-count", Usage: "there are `N` hold-down bolts"},
			&cli.StringFlag{Name: "unit", Usage: "this job's bare numbers are in `U`: mm, 0.01mm, um, mil or in"},
			resolutionFlag(), orderFlag(), customerFlag(), descriptionFlag(),
			photoFlag("add the JPEG or PNG `FILE`, such as a photo of the maker's sheet"),
		}, datasheetFlags(), answerFlags(), setupFlags()),
		Action: runJobNew,
	}
}

func runJobNew(c *cli.Context) error {
	in := newInput(c)
	in.require("part", "by")
	in.needs("factor", "power")
	spec := job.Spec{
		Tag: in.args("TAG")[0], Site: c.String("site"), Part: c.String("part"), Clamps: c.StringSlice("clamp"),
		RPM:          parsed(in, "rpm", units.ParseSpeed),
		Motor:        job.Motor{KW: parsed(in, "power", sizing.ParsePower), Factor: parsed(in, "factor", sizing.ParseFactor)},
		Kind:         parsed(in, "kind", job.ParseKind),
		SpacerLength: parsed(in, "spacer-length", parseSpacerLength),
		Datasheet:    in.datasheet(catalog.Datasheet{}),
		OrderNumber:  c.String("order"), Units: in.units(),
		Customer: c.String("customer"), Description: c.String("description"),
		HoldDown: job.HoldDown{
			Count:  parsed(in, "hold-down-count", parseCount),
			Torque: parsed(in, "hold-down-torque", in.parseTorqueAboveZero),
		},
	}
	in.applySetup(&spec.Setup)
	changes := in.boltAnswers()
	if spec.Datasheet != nil {
		changes = takeBolts(spec.Datasheet, changes)
	}
	if photo := in.photo(); photo != nil {
		changes = append(changes, &job.Note{Text: c.String("source"), Photo: photo})
	}
	return withLogbook(in, logbook.Open, func(book *logbook.Logbook) error {
		jobs := store.New(book)
		j, err := jobs.Create(c.Context, store.Actor{By: c.String("by")}, spec, changes...)
		if err != nil {
			return err
		}
		return emit(c, j.Public(), func(out *printer) {
			out.line("Opened job %s", j.ID)
			printHeadline(out, j)
			printWarnings(out, j)
			printDoubts(out, j, j.Unit.Shown())
			printDatasheet(out, j, j.Unit.Shown())
			printNeeds(out, j)
			printSteps(out, j)
			printNext(out, j)
		})
	})
}
