package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/bolting"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func jobBoltCommand() *cli.Command {
	return &cli.Command{
		Name: "bolt", Usage: "confirm the next bolt: as it is, with a torque, or from a wrench", ArgsUsage: "TAG",
		Description: "With a wrench it goes on, a bolt for each click, until the group is complete or a bolt is over-torqued.",
		Flags: slices.Concat([]cli.Flag{
			byFlag(),
			&cli.StringFlag{Name: "torque", Usage: "the wrench showed `T`, such as 34 or 25lbf·ft"},
			&cli.StringFlag{Name: "torque-unit", Usage: "read and show torques in `U`: N·m, kgf·m or lbf·ft"},
			&cli.StringFlag{Name: "group", Usage: "work on the group `ID`, not the next one"},
			&cli.StringFlag{Name: "pass", Usage: "in pass `N`, not the present one"},
			&cli.StringFlag{Name: "bolt", Usage: "bolt `N`, not the next one; it is recorded as out of order"},
			&cli.StringFlag{Name: "action", Usage: "say in `TEXT` what was done about an over-torque"},
			&cli.BoolFlag{Name: "whole-pass", Usage: "confirm the rest of the present stage at once; it is recorded as such", DisableDefaultText: true},
			&cli.BoolFlag{Name: "undo", Usage: "void the last confirmation", DisableDefaultText: true},
			waitFlag(),
		}, instrumentFlags()),
		Action: runJobBolt,
	}
}

func runJobBolt(c *cli.Context) error {
	in := newInput(c)
	in.atMostOne("torque", "action", "undo", "whole-pass", "port")
	in.atMostOne("torque", "action", "undo", "whole-pass", "instrument")
	in.atMostOne("whole-pass", "bolt")
	event := bolting.Event{
		Group: c.String("group"), Pass: parsed(in, "pass", parseCount), Bolt: parsed(in, "bolt", parseCount),
		Action: c.String("action"),
	}
	if event.Action == "" {
		in.refuse("--%s needs a text: say what was done", "action")
	}
	if usesInstrument(c) || c.Bool("undo") {
		in.refuse("--%s goes with neither a wrench nor --undo: leave it out", "pass", "bolt")
	}
	if !usesInstrument(c) {
		in.refuse("--%s is a wrench's setting: for a typed torque, give --torque-unit", "unit")
		in.refuse("--%s is for a wrench: leave it out, or name the wrench",
			append(flagNames(instrumentFlags()), "timeout")...)
	}
	return withJob(in, in.args("TAG")[0], func(j *activeJob) (err error) {
		unit := in.torqueUnit()
		event.Torque = optional(in, "torque", in.parseTorque)
		switch {
		case in.err != nil:
			err = in.err
		case c.Bool("undo"):
			err = j.undoBolt(event.Group)
		case c.Bool("whole-pass"):
			err = j.apply(&job.WholePass{Group: event.Group, Pass: event.Pass})
		case usesInstrument(c):
			err = j.followWrench(in, event.Group)
		default:
			err = j.apply(&job.Bolt{Event: event})
		}
		if err != nil {
			return err
		}
		return emit(c, checklistOf(j.Job), func(out *printer) {
			if len(j.saved) > 0 || !usesInstrument(c) {
				j.printSaved(out, units.MM)
			}
			printNextBolt(out, j.Job, event.Group, unit)
		})
	})
}

func (j *activeJob) undoBolt(name string) error {
	group, err := j.BoltGroup(name)
	if name != "" && err != nil {
		return err
	}
	last := j.LastBoltTap(group.ID)
	if last == nil {
		return errs.Invalidf("no bolt has been confirmed, so there is nothing to undo")
	}
	return j.apply(&job.Void{Entries: last, Reason: "undone", Undo: true})
}

func (j *activeJob) followWrench(in *input, name string) error {
	group, err := j.BoltsToWorkOn(name)
	if err != nil {
		return err
	}
	wrench, err := in.openCapture()
	if err != nil {
		return err
	}
	defer wrench.Close()
	for group.Next != nil && group.Next.State != bolting.Over {
		printNextBolt(progress(j.c), j.Job, group.ID, in.torqueUnit())
		click, err := wrench.take()
		if err != nil {
			return keptSoFar(err)
		}
		bolt, err := click.AsBolt(group.ID)
		if err != nil {
			return err
		}
		err = j.apply(bolt)
		if errors.Is(err, job.ErrCounted) {
			progress(j.c).plain("  %s", lang.Sentence(err))
			continue
		}
		if err != nil {
			return keptSoFar(err)
		}
		j.printSaved(progress(j.c), units.MM)
		if group, err = j.BoltGroup(group.ID); err != nil {
			return err
		}
	}
	return nil
}
