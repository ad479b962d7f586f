package main

import (
	"github.com/urfave/cli/v2"

	"aligntool/internal/job"
)

func jobNoteCommand() *cli.Command {
	return &cli.Command{
		Name: "note", Usage: "add a note", ArgsUsage: "TAG TEXT",
		Flags: []cli.Flag{byFlag(), photoFlag("add the JPEG or PNG `FILE`, with TEXT as its caption")},
		Action: func(c *cli.Context) error {
			in := newInput(c)
			args := in.args("TAG", "TEXT")
			return changeJob(in, args[0], &job.Note{Text: args[1], Photo: in.photo()})
		},
	}
}
