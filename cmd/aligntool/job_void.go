package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

func jobVoidCommand() *cli.Command {
	return &cli.Command{
		Name: "void", Usage: "void mistaken entries, which stay in the log", ArgsUsage: "TAG ENTRY...",
		Description: "ENTRY is a number from 'job log', or a quantity such as rim for its readings in the present round.",
		Flags:       []cli.Flag{byFlag(), &cli.StringFlag{Name: "reason", Usage: "say in `TEXT` what was wrong"}},
		Action: func(c *cli.Context) error {
			in := newInput(c)
			tag, names := in.tagAnd("ENTRY")
			in.require("reason")
			return withJob(in, tag, func(j *activeJob) error {
				void := &job.Void{Reason: c.String("reason")}
				for _, name := range names {
					entries, err := entriesNamed(j.Job, name)
					in.fail(err)
					void.Entries = append(void.Entries, entries...)
				}
				slices.Sort(void.Entries)
				void.Entries = slices.Compact(void.Entries)
				return j.applyAndReport(in, void)
			})
		},
	}
}

func entriesNamed(j *job.Job, name string) ([]int64, error) {
	if number, err := parseCount(name); err == nil {
		return []int64{int64(number)}, nil
	}
	if set := cmp.Or(j.AsLeft(), &job.Round{}).Sets[job.Quantity(units.Normalize(name))]; set != nil {
		return job.VoidSet(set, "").Entries, nil
	}
	return nil, errs.Invalidf("%q is neither an entry's number nor a reading of the present round: see 'aligntool job log %s'",
		name, j.ID)
}
