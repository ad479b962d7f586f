package main

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

func jobNutsCommand() *cli.Command {
	return &cli.Command{
		Name: "nuts", Usage: "state how often an SPC's nuts were used before this job: 0 for new ones", ArgsUsage: "TAG USES", Flags: []cli.Flag{byFlag()},
		Action: func(c *cli.Context) error {
			in := newInput(c)
			args := in.args("TAG", "USES")
			uses, err := strconv.Atoi(units.Normalize(args[1]))
			if err != nil {
				in.fail(errs.Invalidf("%q is not a number of uses: give 0 for new nuts", args[1]))
			}
			return changeJob(in, args[0], &job.NutsUsed{Before: uses})
		},
	}
}

func jobRunCommand() *cli.Command {
	return &cli.Command{
		Name: "run", Usage: "record that the machine runs under load, which times an SPC's re-check", ArgsUsage: "TAG",
		Flags: []cli.Flag{byFlag(), &cli.StringFlag{Name: "ago", Usage: "it began `TIME` ago, such as 45m"}},
		Action: func(c *cli.Context) error {
			in := newInput(c)
			ago := parsed(in, "ago", parseAgo)
			return changeJob(in, in.args("TAG")[0], &job.RunStarted{At: time.Now().Add(-cmp.Or(ago, time.Second)).Truncate(time.Second)})
		},
	}
}

// parseAgo needs a unit: a bare 2 may be hours or minutes.
func parseAgo(text string) (time.Duration, error) {
	ago, err := time.ParseDuration(strings.NewReplacer(" ", "", "min", "m").Replace(units.Normalize(text)))
	if err != nil || ago < 0 {
		return 0, errs.Invalidf("%q is not a time with its unit: write it like 45m, 2h or 1h30m", text)
	}
	return ago, nil
}
