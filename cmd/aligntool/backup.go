package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/logbook"
)

func backupCommand() *cli.Command {
	return &cli.Command{
		Name:      "backup",
		Usage:     "copy the logbook with its keys and settings to a new file, even while it is in use",
		ArgsUsage: "FILE",
		Action:    backUpLogbook,
	}
}

func restoreCommand() *cli.Command {
	return &cli.Command{Name: "restore", Usage: "make a backup the logbook of an empty data folder", ArgsUsage: "FILE", Action: restoreLogbook}
}

func backUpLogbook(c *cli.Context) error {
	in := newInput(c)
	path := in.args("FILE")[0]
	return withLogbook(in, logbook.OpenExisting, func(book *logbook.Logbook) error {
		files, leftOut := settingsIn(book.Dir())
		if err := book.Backup(c.Context, path, files...); err != nil {
			return err
		}
		made := backupMade{File: path, LeftOut: leftOut}
		for _, file := range files {
			made.Files = append(made.Files, file.Name)
		}
		return emit(c, made, made.print)
	})
}

type backupMade struct {
	File    string   `json:"file"`
	Files   []string `json:"files,omitempty"`
	LeftOut []string `json:"left_out,omitempty"`
}

func (b backupMade) print(out *printer) {
	out.line("Backed up to %s. It holds this logbook's keys, so keep it private.", b.File)
	if len(b.Files) > 0 {
		out.line("Settings: %s", strings.Join(b.Files, ", "))
	}
	if len(b.LeftOut) > 0 {
		out.line("These files are unreadable or too large, so copy them yourself: %s", strings.Join(b.LeftOut, ", "))
	}
}

type restoreOutcome struct {
	logbook.Restored
	Unconfirmed []string `json:"unconfirmed,omitempty"`
}

func restoreLogbook(c *cli.Context) error {
	in := newInput(c)
	path := in.args("FILE")[0]
	dir, err := dataDir(c)
	in.fail(err)
	if in.err != nil {
		return in.err
	}
	var restored restoreOutcome
	restored.Restored, err = logbook.Restore(c.Context, path, dir, func(tx *logbook.Tx) (err error) {
		restored.Unconfirmed, err = distrustRestoredHub(tx)
		return err
	})
	if err != nil {
		return err
	}
	return emit(c, restored, func(out *printer) {
		out.line("Restored %s to %s. The hash chain is intact.", entriesText(restored.Entries), dir)
		if len(restored.Files) > 0 {
			out.line("Settings: %s", strings.Join(restored.Files, ", "))
		}
		if len(restored.Kept) > 0 {
			out.line("These files were there already, and were not replaced: %s", strings.Join(restored.Kept, ", "))
		}
		if len(restored.Unconfirmed) > 0 {
			confirmation{Waiting: restored.Unconfirmed}.print(out)
		}
	})
}
