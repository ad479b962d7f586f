package main

import (
	"github.com/urfave/cli/v2"

	"aligntool/internal/logbook"
)

func backupCommand() *cli.Command {
	return &cli.Command{Name: "backup", Usage: "copy the logbook with its keys to a new file, even while it is in use", ArgsUsage: "FILE", Action: backUpLogbook}
}

func restoreCommand() *cli.Command {
	return &cli.Command{Name: "restore", Usage: "make a backup the logbook of an empty data folder", ArgsUsage: "FILE", Action: restoreLogbook}
}

func backUpLogbook(c *cli.Context) error {
	in := newInput(c)
	path := in.args("FILE")[0]
	return withLogbook(in, logbook.OpenExisting, func(book *logbook.Logbook) error {
		if err := book.Backup(c.Context, path); err != nil {
			return err
		}
		return emit(c, struct {
			File string `json:"file"`
		}{path}, func(out *printer) {
			out.line("Backed up to %s. It holds this logbook's keys, so keep it private.", path)
			out.line("Settings are not in it: copy any .toml files from %s too.", book.Dir())
		})
	})
}

func restoreLogbook(c *cli.Context) error {
	in := newInput(c)
	path := in.args("FILE")[0]
	dir, err := dataDir(c)
	in.fail(err)
	if in.err != nil {
		return in.err
	}
	restored, err := logbook.Restore(c.Context, path, dir)
	if err != nil {
		return err
	}
	return emit(c, restored, func(out *printer) {
		out.line("Restored %s to %s. The hash chain is intact.", entriesText(restored.Entries), dir)
	})
}
