package main

import (
	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/job"
)

func jobSignCommand() *cli.Command {
	return &cli.Command{
		Name: "sign", Usage: "sign a job whose steps are done and whose checks pass", ArgsUsage: "TAG",
		Flags: []cli.Flag{byFlag(), &cli.StringFlag{Name: "deviation", Usage: "sign all the same, giving the reason in `TEXT`; it stays on the job"}},
		Action: func(c *cli.Context) error {
			in := newInput(c)
			return withJob(in, in.args("TAG")[0], func(j *activeJob) error {
				err := j.applyAndReport(in, &job.Sign{Deviation: c.String("deviation")})
				if err != nil && j.Signature == nil && len(j.OpenItems()) > 0 && c.String("deviation") == "" {
					printNext(progress(c), j.Job)
					return errs.Invalidf("%w\nA deviation is given with --deviation TEXT", err)
				}
				return err
			})
		},
	}
}
