package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
	"aligntool/internal/sync/mqtt"
	"aligntool/internal/textfile"
)

func syncCommand() *cli.Command {
	return &cli.Command{
		Name:        "sync",
		Usage:       "send this station's entries to the hub, and fetch its decisions and work orders",
		Description: "Exits with 0 once the hub has confirmed everything, or the file is written; otherwise with 3.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "timeout", Value: "30s", Usage: "give up after `TIME`; 0 tries for ever"},
			&cli.StringFlag{Name: "to-file", Usage: "write the unconfirmed entries to a signed `FILE` for 'hub receive'"},
			&cli.BoolFlag{Name: "all", Usage: "with --to-file, write every entry, as for a restored hub", DisableDefaultText: true},
			&cli.StringFlag{Name: "from-file", Usage: "read the receipt `FILE` that 'hub receive' wrote"},
		},
		Action: syncStation,
	}
}

func syncStation(c *cli.Context) error {
	in := newInput(c)
	in.args()
	in.atMostOne("to-file", "from-file", "timeout")
	if c.Bool("all") {
		in.require("to-file")
	}
	timeout := parsed(in, "timeout", parseWait)
	toFile := in.outputFile("to-file")
	err := withLogbook(in, logbook.OpenExisting, func(book *logbook.Logbook) error {
		switch {
		case toFile != "":
			return syncToFile(c, book, toFile)
		case c.IsSet("from-file"):
			return syncFromFile(c, book)
		}
		return syncOverMQTT(c, book, timeout)
	})
	if errors.Is(err, logbook.ErrMissing) {
		return errs.Invalidf("%w; a new station starts with 'aligntool join CODE'", err)
	}
	return err
}

func syncOverMQTT(c *cli.Context, book *logbook.Logbook, timeout time.Duration) error {
	before, err := logbook.Get(c.Context, book, sync.Incidents)
	if err != nil {
		return err
	}
	ctx := context.WithoutCancel(c.Context) // an interrupted sync still says how far it got
	station := sync.NewStation(book, mqtt.Transport{})
	shown := time.Now()
	station.OnChange = func() {
		if status, err := station.Status(ctx); err == nil && status.Waiting > 0 && status.Error.IsZero() && time.Since(shown) > 2*time.Second {
			progress(c).line("%s to go", entriesText(status.Waiting))
			shown = time.Now()
		}
	}
	limited, cancel := context.WithTimeout(c.Context, cmp.Or(timeout, math.MaxInt64))
	defer cancel()
	received, obstacle := station.Sync(limited)
	if errors.Is(obstacle, sync.ErrNotJoined) {
		return obstacle
	}
	after, err := logbook.Get(ctx, book, sync.Incidents)
	if err != nil {
		return err
	}
	for _, incident := range after {
		known := slices.ContainsFunc(before, func(old sync.Incident) bool {
			return old.Kind == incident.Kind && old.Login == incident.Login && old.Count == incident.Count
		})
		if !known {
			progress(c).line("%s ignored: %s.", incident.Kind.Label(), incident.Detail)
		}
	}
	status, err := station.Status(ctx)
	if err != nil {
		return err
	}
	return reportSync(c, syncOutcome{status, obstacle == nil, received})
}

type syncOutcome struct {
	sync.Status
	Synced   bool `json:"synced"`
	Received int  `json:"received"`
}

func reportSync(c *cli.Context, outcome syncOutcome) error {
	for _, warning := range outcome.Warnings() {
		progress(c).plain("%s", warning)
	}
	if !outcome.Error.IsZero() {
		progress(c).plain("aligntool: %s", outcome.Error)
	}
	err := emit(c, outcome, func(out *printer) {
		if outcome.Synced {
			out.line("Synced: the hub has confirmed %s.", entriesText(outcome.Confirmed))
		} else {
			out.line("Not synced: %s waiting, safe on this device. The hub last answered: %s.",
				entriesText(outcome.Waiting), momentText(outcome.ConfirmedAt))
		}
		if outcome.Received > 0 {
			out.line("Received %s from the hub.", entriesText(int64(outcome.Received)))
		}
	})
	if err == nil && !outcome.Synced {
		return exitIncomplete
	}
	return err
}

func syncToFile(c *cli.Context, book *logbook.Logbook, path string) error {
	var packed sync.Packed
	err := textfile.Replace(path, 0o644, func(w io.Writer) (err error) {
		packed, err = sync.WriteFile(c.Context, book, w, c.Bool("all"))
		return err
	})
	if err != nil {
		return err
	}
	return emit(c, packed, func(out *printer) {
		out.line("Wrote %s to %s. At the hub, run 'aligntool hub receive FILE --receipt RECEIPT'.",
			entriesText(int64(packed.Entries)), path)
		if !packed.Complete {
			out.line("The file is full: once the receipt has been read here, write another for the rest.")
		}
	})
}

func syncFromFile(c *cli.Context, book *logbook.Logbook) error {
	file, err := os.Open(c.String("from-file"))
	if err != nil {
		return err
	}
	defer file.Close()
	received, err := sync.ReadReceipt(c.Context, book, file)
	if err != nil {
		return err
	}
	status, err := logbook.Get(c.Context, book, sync.ReadStatus)
	if err != nil {
		return err
	}
	return reportSync(c, syncOutcome{status, status.Waiting == 0, received})
}
