package main

import (
	"github.com/urfave/cli/v2"

	"aligntool/internal/job"
	"aligntool/internal/units"
)

func jobAmendCommand() *cli.Command {
	return &cli.Command{
		Name: "amend", Usage: "correct what a job was opened with", ArgsUsage: "TAG",
		Flags: []cli.Flag{
			byFlag(), reasonFlag(),
			&cli.StringFlag{Name: "tag", Usage: "the machine's tag is `TAG`"},
			&cli.StringFlag{Name: "site", Usage: "the machine stands at `SITE`"},
			&cli.StringFlag{Name: "part", Usage: "the coupling or clamp element is `PART`"},
			&cli.StringFlag{Name: "rpm", Usage: "the machine runs at `N` revolutions a minute"},
			&cli.StringFlag{Name: "unit", Usage: "read bare numbers in `U` from now on"},
			&cli.StringFlag{Name: "torque-unit", Usage: "read bare torques in `U` from now on"},
			resolutionFlag(), orderFlag(),
		},
		Action: func(c *cli.Context) error {
			in := newInput(c)
			in.require("reason")
			return withJob(in, in.args("TAG")[0], func(j *activeJob) error {
				return j.applyAndReport(in, &job.Amend{
					Tag: c.String("tag"), Site: c.String("site"), Part: c.String("part"), RPM: parsed(in, "rpm", units.ParseSpeed),
					OrderNumber: c.String("order"), Units: in.units(), Reason: c.String("reason"),
				})
			})
		},
	}
}

func resolutionFlag() cli.Flag {
	return &cli.StringFlag{Name: "resolution", Usage: "one division of the job's dials is `L` (default: 0.01 mm, or 1 mil)"}
}

func orderFlag() cli.Flag {
	return &cli.StringFlag{Name: "order", Usage: "the plant's `NUMBER` for this work"}
}

// units are those that the flags give a job.
func (in *input) units() job.Units {
	return job.Units{Unit: in.unit(), Resolution: parsed(in, "resolution", in.parseAboveZero), TorqueUnit: in.torqueUnit()}
}

func jobCancelCommand() *cli.Command {
	return &cli.Command{
		Name: "cancel", Usage: "give up a job that was begun by mistake; its entries stay", ArgsUsage: "TAG",
		Flags: []cli.Flag{byFlag(), reasonFlag()},
		Action: func(c *cli.Context) error {
			in := newInput(c)
			in.require("reason")
			return changeJob(in, in.args("TAG")[0], &job.Cancel{Reason: c.String("reason")})
		},
	}
}
