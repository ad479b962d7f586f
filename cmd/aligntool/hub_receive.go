package main

import (
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/sync"
	"aligntool/internal/textfile"
)

func hubReceiveCommand() *cli.Command {
	return &cli.Command{
		Name:      "receive",
		Usage:     "store the signed file that a station wrote with 'sync --to-file'",
		ArgsUsage: "FILE",
		Flags:     []cli.Flag{&cli.StringFlag{Name: "receipt", Usage: "write the confirmation, decisions and work orders for the station to `FILE`"}},
		Action:    receiveStationFile,
	}
}

func receiveStationFile(c *cli.Context) error {
	in := newInput(c)
	path := in.args("FILE")[0]
	receipt := in.outputFile("receipt")
	return withHub(in, func(book *logbook.Logbook) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		got, err := sync.ReceiveFile(c.Context, book, file, store.WarnOfWrongClock)
		if err == nil && receipt != "" {
			err = textfile.Replace(receipt, 0o644, func(w io.Writer) error { return got.WriteReceipt(c.Context, book, w) })
		}
		if err != nil {
			return err
		}
		return emit(c, got, func(out *printer) {
			out.line("Received %s from %s, of which %d new.", entriesText(int64(got.Entries)), got.Name, got.Added)
			if got.Repeated {
				out.line("This file had been received before.")
			}
			if receipt != "" {
				out.line("Take %s to the station, and run 'aligntool sync --from-file FILE' there.", receipt)
			}
		})
	})
}
