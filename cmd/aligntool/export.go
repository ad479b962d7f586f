package main

import (
	"io"

	"github.com/urfave/cli/v2"

	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/sheet"
	"aligntool/internal/store"
	"aligntool/internal/textfile"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:  "export",
		Usage: "write jobs and their results to a CSV, xlsx or JSON file",
		Flags: append(filterFlags(),
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "the `FILE` to write, ending in .csv, .xlsx or .json"},
			languageFlag("the `LANGUAGE` of a table's remarks and warnings, and of what is printed"),
			&cli.StringFlag{Name: "decimal", Usage: "a CSV file's decimal `MARK`: point, or comma with semicolons between cells"}),
		Action: runExport,
	}
}

func runExport(c *cli.Context) error {
	in := newInput(c)
	in.args()
	in.require("output")
	result := struct {
		File string `json:"file"`
		Jobs int    `json:"jobs"`
	}{File: in.outputFile("output")}
	export := sheet.Export{
		Format: parsed(in, "output", sheet.FormatOf), Filter: in.filter(),
		Language: parsed(in, "lang", lang.Parse), Decimal: parsed(in, "decimal", sheet.ParseDecimal),
		Progress: func(written int) {
			if written%sheetProgressEvery == 0 {
				progress(c).line("%d jobs written…", written)
			}
		},
	}
	err := withLogbook(in, logbook.OpenExisting, func(book *logbook.Logbook) error {
		return textfile.Replace(result.File, 0o644, func(w io.Writer) (err error) {
			result.Jobs, err = export.Write(c.Context, w, store.New(book))
			return err
		})
	})
	if err != nil {
		return err
	}
	return emit(c, result, func(out *printer) { out.line("Wrote %s. Jobs: %d.", result.File, result.Jobs) })
}
