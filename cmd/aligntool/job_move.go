package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"aligntool/internal/align"
	"aligntool/internal/job"
)

func jobMoveCommand() *cli.Command {
	feet := align.Feet()
	flags := []cli.Flag{byFlag(), unitFlag(), &cli.StringFlag{Name: "note", Usage: "say in `TEXT` what was done"}}
	for _, foot := range feet {
		flags = append(flags,
			&cli.StringFlag{Name: string(foot) + "-up", Usage: fmt.Sprintf("the %s were raised by `L`", foot.Label())},
			&cli.StringFlag{Name: string(foot) + "-right", Usage: fmt.Sprintf("the %s were moved right by `L`", foot.Label())})
	}
	return &cli.Command{
		Name: "move", Usage: "record that the machine was moved, which starts a new round of readings", ArgsUsage: "TAG", Flags: flags,
		Action: func(c *cli.Context) error {
			in := newInput(c)
			move := &job.Move{Note: c.String("note")}
			for _, foot := range feet {
				up := parsed(in, string(foot)+"-up", in.parseLength)
				right := parsed(in, string(foot)+"-right", in.parseLength)
				if up != 0 || right != 0 {
					move.Feet = append(move.Feet, job.FootMove{Foot: foot, Vertical: up, Horizontal: right})
				}
			}
			return changeJob(in, in.args("TAG")[0], move)
		},
	}
}
