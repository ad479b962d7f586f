package main

import (
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/logbook"
	"aligntool/internal/sync"
	"aligntool/internal/textfile"
)

func hubReaderCommand() *cli.Command {
	return &cli.Command{
		Name:      "reader",
		Usage:     "give a plant system a broker login that can only read job results",
		ArgsUsage: "NAME",
		Flags:     []cli.Flag{&cli.StringFlag{Name: "save-ca", Usage: "write the certificate that the reader must trust to `FILE`"}},
		Action:    enrollReader,
	}
}

func enrollReader(c *cli.Context) error {
	in := newInput(c)
	name := in.args("NAME")[0]
	caFile := in.outputFile("save-ca")
	return withLogbook(in, logbook.Open, func(book *logbook.Logbook) error {
		reader, err := sync.EnrollReader(c.Context, book, name)
		if err != nil {
			return err
		}
		switch {
		case caFile != "" && reader.CA != "":
			err = textfile.Replace(caFile, 0o644, func(w io.Writer) error { _, err := io.WriteString(w, reader.CA); return err })
		case caFile != "":
			progress(c).line("%s was not written: this broker has no certificate of its own to trust.", caFile)
		case reader.CA != "":
			progress(c).line("The broker uses TLS: run this again with --save-ca FILE for the certificate to trust.")
		}
		if err != nil {
			return err
		}
		if !reader.Embedded {
			progress(c).line("Add this user to the outside broker, and let it read only this topic.")
		}
		return emit(c, reader, func(out *printer) {
			out.table([][]string{
				{out.words("broker"), strings.Join(reader.Brokers, ", ")},
				{out.words("user"), reader.User},
				{out.words("password"), reader.Password},
				{out.words("topic"), reader.Topic},
			})
		})
	})
}
