package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "judge readings against a coupling's installation limits",
		UsageText: "aligntool check PART --rpm N [--rim V] [--face V | --gap V] [--offset L] [--spacing L] [--sag L]",
		Description: `V is one TIR, or four readings at 12, 3, 6 and 9 o'clock (x for one out of reach), or five with the
closing one, or degrees:reading pairs. Exits with 0 for pass, 1 for fail and 3 for incomplete.`,
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "rpm", Usage: "the machine runs at `N` revolutions a minute"},
			unitFlag(),
			readingFlag("offset", "the shafts' offset `L`, measured directly"),
			readingFlag("spacing", "the flange distance `L`, or a Schmidt coupling's length"),
		}, dialFlags(), typedFlags(), judgedSetupFlags()),
		Action: runCheck,
	}
}

// judgedSetupFlags are the set-up's flags without those that only shape the moves.
func judgedSetupFlags() []cli.Flag {
	return slices.DeleteFunc(setupFlags(), func(f cli.Flag) bool {
		flag, ok := f.(*cli.StringFlag)
		return ok && flag.Category == groupMoves
	})
}

func runCheck(c *cli.Context) error {
	in := newInput(c)
	designation := in.designation()
	in.require("rpm")
	rpm := parsed(in, "rpm", units.ParseSpeed)
	unit := in.unit()
	measured := tolerance.Measured{Readings: in.alignmentReadings(), Offset: in.direct("offset"), Spacing: in.direct("spacing")}
	if measured.Spacing != nil {
		in.fail(tolerance.ValidSpacing(measured.Spacing.Value))
	}
	setup := align.Setup{Method: align.MethodFor(measured.Readings)}
	in.applySetup(&setup)
	part, err := in.part(designation)
	if err != nil {
		return err
	}
	if part.Kind != catalog.Coupling {
		return errs.Invalidf("%s is a clamp element, which is tightened and not aligned: see 'aligntool bolts'",
			part.Designation)
	}
	result := tolerance.Judge(part.Limits(rpm), setup, measured)
	for _, note := range part.Notes {
		if !slices.ContainsFunc(result.Checks, func(c tolerance.Check) bool { return c.Note.Equal(note) }) {
			result.Notes = append(result.Notes, note)
		}
	}
	err = emit(c, result.Public(), func(out *printer) {
		out.plain("%s  %s", result.Verdict.Label(), lang.F("part and speed|%s at %s", result.Part, result.RPM))
		printResult(out, result, unit)
	})
	if err != nil {
		return err
	}
	return exitFor(result.Verdict)
}

func (in *input) direct(flag string) *tolerance.Direct {
	if length := optional(in, flag, in.parseLength); length != nil {
		return &tolerance.Direct{Value: *length, Count: parsed(in, "resolution", in.parseAboveZero)}
	}
	return nil
}
