package main

import (
	"cmp"
	"io"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/align"
	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

// datasheetFlags describe a coupling that no catalogue lists.
func datasheetFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "name", Usage: "with --part OTHER: the coupling is called `TEXT`, and is kept under that name"},
		&cli.StringFlag{Name: "max-offset", Usage: "its maker allows a parallel offset of `L`"},
		&cli.BoolFlag{Name: "tir", Usage: "--max-offset is a rim dial's whole swing, twice the offset", DisableDefaultText: true},
		&cli.StringFlag{Name: "max-angle", Usage: "its maker allows `ANGLE`, like 0.05mm/100mm, 0.5mil/in or 0.5mrad"},
		&cli.StringFlag{Name: "gap", Usage: "the gap between its hubs must be `L`"},
		&cli.StringFlag{Name: "gap-tolerance", Usage: "the gap may be out by `L` either way"},
		&cli.StringFlag{Name: "source", Usage: "these figures are from `TEXT`, such as the maker's sheet and its page"},
	}
}

// datasheet returns base with the figures that datasheetFlags give, or nil if none of them is given.
func (in *input) datasheet(base catalog.Datasheet) *catalog.Datasheet {
	if !slices.ContainsFunc(flagNames(datasheetFlags()), in.c.IsSet) {
		return nil
	}
	in.needs("tir", "max-offset")
	sheet := base
	sheet.Name = cmp.Or(in.c.String("name"), base.Name)
	sheet.Source = cmp.Or(in.c.String("source"), base.Source)
	if in.c.IsSet("max-offset") {
		sheet.MaxOffset = parsed(in, "max-offset", in.parseAboveZero)
		sheet.OffsetIsTIR = in.c.Bool("tir")
	}
	sheet.MaxAngle = cmp.Or(parsed(in, "max-angle", parseAngleLimit), base.MaxAngle)
	sheet.Gap = cmp.Or(parsed(in, "gap", in.parseAboveZero), base.Gap)
	sheet.GapTolerance = cmp.Or(parsed(in, "gap-tolerance", in.parseAboveZero), base.GapTolerance)
	return &sheet
}

// parseAngleLimit returns an angle as a gap difference over [catalog.AnglesPer].
func parseAngleLimit(text string) (units.Length, error) {
	angle, err := align.ParseAngle(text)
	if err != nil {
		return 0, err
	}
	limit := angle.Over(catalog.AnglesPer)
	if limit <= 0 {
		return 0, errs.Invalidf("%q is no limit: give an angle above 0", text)
	}
	return limit, nil
}

// takeBolts moves a count and a torque that name no group from the answers into the coupling's sheet.
func takeBolts(sheet *catalog.Datasheet, answers []job.Change) []job.Change {
	return slices.DeleteFunc(answers, func(change job.Change) bool {
		answer := &change.(*job.BoltAnswer).Answer
		if answer.Group != "" {
			return false
		}
		sheet.BoltCount = answer.Count
		sheet.BoltTorque = answer.Torque
		answer.Count = 0
		answer.Torque = 0
		return *answer == bolting.Answer{}
	})
}

func spacerFlag() cli.Flag {
	return &cli.StringFlag{Name: "spacer-length", Usage: "the spacer was ordered `L` long (mm unless a unit is written), if --part does not say"}
}

// parseSpacerLength reads a bare number in millimetres, as the makers' designations do.
func parseSpacerLength(text string) (units.Length, error) {
	length, err := units.ParseLength(text, units.MM)
	if err == nil && length <= 0 {
		return 0, errs.Invalidf("%q is no spacer length: give one above 0, like 140", text)
	}
	return length, err
}

func printDatasheet(out *printer, j *job.Job, unit units.Unit) {
	if sheet := j.Datasheet; sheet != nil {
		out.line("%s, as %s entered it: %s.", sheet.Name, sheet.EnteredBy, sheet.Describe(unit))
	}
}

func photoFlag(usage string) cli.Flag { return &cli.StringFlag{Name: "photo", Usage: usage} }

// photo returns the content of the file that --photo names, or nil.
func (in *input) photo() []byte {
	return parsed(in, "photo", func(path string) ([]byte, error) {
		file, err := os.Open(path)
		if err != nil {
			return nil, errs.Invalidf("the photo cannot be read: %w", err)
		}
		defer file.Close()
		// One byte too many is enough for the job to refuse it.
		return io.ReadAll(io.LimitReader(file, job.MaxPhotoBytes+1))
	})
}
