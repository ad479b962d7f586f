package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

func jobStepCommand() *cli.Command {
	return &cli.Command{
		Name: "step", Usage: "tick off steps, by number or id", ArgsUsage: "TAG STEP...",
		Flags:  []cli.Flag{byFlag(), &cli.StringFlag{Name: "gap", Usage: "the gap that the step sets was measured as `L`"}},
		Action: runJobStep,
	}
}

func runJobStep(c *cli.Context) error {
	in := newInput(c)
	tag, names := in.tagAnd("STEP")
	return withJob(in, tag, func(j *activeJob) error {
		setsGap := slices.IndexFunc(names, func(name string) bool {
			step, err := j.Step(name)
			return err == nil && step.Gap > 0
		})
		var changes []job.Change
		for i, name := range names {
			done := &job.StepDone{Step: name}
			// If no step sets a gap, the first is given it, and says why it refuses.
			if i == max(setsGap, 0) {
				done.Gap = parsed(in, "gap", in.parseAboveZero)
			}
			changes = append(changes, done)
		}
		return j.applyAndReport(in, changes...)
	})
}

func jobSkipCommand() *cli.Command {
	return &cli.Command{
		Name: "skip", Usage: "go on without checking soft foot; the record shows it", ArgsUsage: "TAG soft-foot",
		Flags: []cli.Flag{byFlag(), reasonFlag()},
		Action: func(c *cli.Context) error {
			in := newInput(c)
			args := in.args("TAG", measureSoftFoot)
			if units.Normalize(args[1]) != measureSoftFoot {
				in.fail(errs.Invalidf("only soft-foot can be skipped: for any other open step, sign with a deviation"))
			}
			return changeJob(in, args[0], &job.SkipSoftFoot{Reason: c.String("reason")})
		},
	}
}
