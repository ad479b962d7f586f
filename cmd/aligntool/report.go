package main

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/report/certificate"
	"aligntool/internal/textfile"
)

func reportCommand() *cli.Command {
	return &cli.Command{
		Name:        "report",
		Usage:       "print a job's certificate, as PDF or HTML",
		ArgsUsage:   "TAG",
		Description: "Any job can be printed. Unless it has passed and is signed, every page says what it is instead.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`, which ends in .pdf or .html"},
			languageFlag("the `LANGUAGE` of the certificate and of what is printed"),
			&cli.StringFlag{Name: "paper", Usage: "`SIZE`: a4 or letter", DefaultText: "a4"},
			&cli.StringFlag{Name: "unit", Usage: "`UNIT` of lengths: mm, um, mil or in", DefaultText: "mm"},
		},
		Action: printCertificate,
	}
}

type printedCertificate struct {
	File     string       `json:"file"`
	ID       string       `json:"id"`
	Tag      string       `json:"tag"`
	Passed   bool         `json:"passed"`
	Stamp    string       `json:"stamp"`
	Hash     logbook.Hash `json:"hash"`
	Warnings []string     `json:"warnings"`
}

func printCertificate(c *cli.Context) error {
	in := newInput(c)
	tag := in.args("TAG")[0]
	in.require("output")
	path := in.outputFile("output")
	options := certificate.Options{
		Format: parsed(in, "output", formatOfFile), Lang: parsed(in, "lang", lang.Parse), Paper: parsed(in, "paper", certificate.ParsePaper), Unit: in.unit(),
	}
	return withJob(in, tag, func(j *activeJob) error {
		file, err := certificate.Make(c.Context, j.jobs, j.ID, options)
		if err != nil {
			return err
		}
		if err := textfile.Replace(path, 0o644, func(w io.Writer) error { _, err := w.Write(file.Data); return err }); err != nil {
			return err
		}
		result := printedCertificate{path, j.ID, j.Tag, file.Passed, file.Stamp.EN, file.Hash, []string{}}
		for _, warning := range file.Warnings {
			result.Warnings = append(result.Warnings, warning.EN)
			progress(c).line("Warning: %s", warning)
		}
		return emit(c, result, func(out *printer) {
			out.line("Wrote %s: %s, job %s, marked %s.", path, j.Tag, j.ID, file.Stamp)
			out.line("Hash %s", result.Hash)
		})
	})
}

func formatOfFile(path string) (certificate.Format, error) {
	ending := strings.TrimPrefix(filepath.Ext(path), ".")
	format, err := certificate.ParseFormat(ending)
	if ending == "" || err != nil {
		return "", errs.Invalidf("%q does not say what to write: end it in .pdf or .html", path)
	}
	return format, nil
}
