package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

func jobAmendCommand() *cli.Command {
	return &cli.Command{
		Name: "amend", Usage: "correct what a job was opened with", ArgsUsage: "TAG",
		Flags: append([]cli.Flag{
			byFlag(), reasonFlag(), spacerFlag(),
			&cli.StringFlag{Name: "tag", Usage: "the machine's tag is `TAG`"},
			&cli.StringFlag{Name: "site", Usage: "the machine stands at `SITE`"},
			&cli.StringFlag{Name: "part", Usage: "the coupling or clamp element is `PART`"},
			&cli.StringFlag{Name: "rpm", Usage: "the machine runs at `N` revolutions a minute"},
			&cli.StringFlag{Name: "unit", Usage: "read bare numbers in `U` from now on"},
			&cli.StringFlag{Name: "torque-unit", Usage: "read bare torques in `U` from now on"},
			resolutionFlag(), orderFlag(), customerFlag(), descriptionFlag(),
			&cli.StringFlag{Name: "count", Usage: "a coupling that was entered by name has `N` bolts"},
			&cli.StringFlag{Name: "torque", Usage: "its bolts are tightened to `T`"},
		}, datasheetFlags()...),
		Action: func(c *cli.Context) error {
			in := newInput(c)
			if !c.IsSet("spacer-length") {
				in.require("reason")
			}
			return withJob(in, in.args("TAG")[0], func(j *activeJob) error {
				return j.applyAndReport(in, &job.Amend{
					Tag: c.String("tag"), Site: c.String("site"), Part: c.String("part"), RPM: parsed(in, "rpm", units.ParseSpeed),
					OrderNumber: c.String("order"), Units: in.units(), Reason: c.String("reason"),
					Customer: c.String("customer"), Description: c.String("description"),
					SpacerLength: parsed(in, "spacer-length", parseSpacerLength), Datasheet: in.amendedDatasheet(j.Datasheet),
				})
			})
		},
	}
}

// amendedDatasheet returns the job's sheet, which may be nil, as the flags correct it, or nil if they do not.
func (in *input) amendedDatasheet(own *catalog.Datasheet) *catalog.Datasheet {
	base := *cmp.Or(own, &catalog.Datasheet{})
	base.BoltCount = cmp.Or(parsed(in, "count", parseCount), base.BoltCount)
	base.BoltTorque = cmp.Or(parsed(in, "torque", in.parseTorqueAboveZero), base.BoltTorque)
	sheet := in.datasheet(base)
	if sheet == nil && (in.c.IsSet("count") || in.c.IsSet("torque")) {
		return &base
	}
	return sheet
}

func resolutionFlag() cli.Flag {
	return &cli.StringFlag{Name: "resolution", Usage: "one division of the job's dials is `L` (default: 0.01 mm, or 1 mil)"}
}

func orderFlag() cli.Flag {
	return &cli.StringFlag{Name: "order", Usage: "the plant's `NUMBER` for this work"}
}

func customerFlag() cli.Flag {
	return &cli.StringFlag{Name: "customer", Usage: "the work is for `NAME` (default: the customer in site.toml)"}
}

func descriptionFlag() cli.Flag {
	return &cli.StringFlag{Name: "description", Usage: "`TEXT` says what the machine is, such as \"Cooling water pump\""}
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

func jobReopenCommand() *cli.Command {
	return &cli.Command{
		Name: "reopen", Usage: "lift a job's signature, so that it can be changed and signed again", ArgsUsage: "TAG",
		Flags: []cli.Flag{byFlag(), reasonFlag()},
		Action: func(c *cli.Context) error {
			in := newInput(c)
			in.require("reason")
			return changeJob(in, in.args("TAG")[0], &job.Reopen{Reason: c.String("reason")})
		},
	}
}
