package main

import (
	"github.com/urfave/cli/v2"

	"aligntool/internal/job"
)

func jobSetupCommand() *cli.Command {
	return &cli.Command{
		Name: "setup", Usage: "change a job's method, dimensions, sag or targets", ArgsUsage: "TAG",
		Flags: append([]cli.Flag{byFlag(), unitFlag()}, setupFlags()...),
		Action: func(c *cli.Context) error {
			in := newInput(c)
			return withJob(in, in.args("TAG")[0], func(j *activeJob) error {
				setup := j.Setup
				if left := j.AsLeft(); left != nil {
					setup = left.Setup
				}
				in.applySetup(&setup)
				return j.applyAndReport(in, &job.SetUp{Setup: setup})
			})
		},
	}
}
