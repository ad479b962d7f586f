package main

import (
	"errors"
	"io"
	"os"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/sheet"
	"aligntool/internal/store"
	"aligntool/internal/textfile"
)

// sheetProgressEvery is how many rows lie between two lines of progress.
const sheetProgressEvery = 1000

func importCommand() *cli.Command {
	return &cli.Command{
		Name:      "import",
		Usage:     "add the rows of a CSV or xlsx field sheet as jobs",
		ArgsUsage: "FILE",
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "dry-run", Usage: "judge the rows, and save nothing", DisableDefaultText: true},
			&cli.StringFlag{Name: "by", Usage: "the `NAME` for rows that have none"},
			&cli.StringFlag{Name: "unit", Usage: "the `UNIT` of values for which the sheet names none: mm, 0.01mm, um, mil or in"},
			&cli.StringFlag{Name: "dates", Usage: "the `ORDER` in dates like 01/02/2026: dmy, mdy or ymd"},
			&cli.StringFlag{Name: "decimal", Usage: "the decimal `MARK`, for numbers like 1,250: comma or point"},
			&cli.StringFlag{Name: "encoding", Usage: "a CSV file's `ENCODING`, like shift_jis or windows-1252"},
			&cli.StringFlag{Name: "worksheet", Usage: "the `NAME` of the worksheet to read"},
			&cli.StringFlag{Name: "mapping", Usage: "what the columns are: the `NAME` of a mapping saved on the import page, or its file"},
			&cli.StringFlag{Name: "angle-unit", Usage: "the `UNIT` of angles for which the sheet names none: mm/100mm, mil/in, mrad or deg"},
			&cli.StringFlag{Name: "part", Usage: "the `PART` for rows that have none"},
			&cli.StringFlag{Name: "rpm", Usage: "the `SPEED` for rows that have none"},
			&cli.StringFlag{Name: "same-day", Usage: "the `WORD` in-order lets a pass follow a fail of the same machine and day"},
			&cli.BoolFlag{Name: "cancel", Usage: "cancel every job that the import of FILE added; if there were several, give the id of one as FILE", DisableDefaultText: true},
			&cli.StringFlag{Name: "reason", Usage: "the `TEXT` that says why an import is cancelled"},
			&cli.StringFlag{Name: "template", Usage: "write an empty sheet to a new `FILE`, .csv or .xlsx, and import nothing"},
			&cli.StringFlag{Name: "sample", Usage: "write a sheet of made-up jobs to a new `FILE`, and import nothing"},
			languageFlag("the `LANGUAGE` of a template's or sample's headings, and of what is printed"),
		},
		Action: runImport,
	}
}

func runImport(c *cli.Context) error {
	in := newInput(c)
	in.atMostOne("template", "sample", "dry-run", "cancel")
	in.needs("reason", "cancel")
	switch {
	case c.Bool("cancel"):
		return cancelImport(in)
	case c.IsSet("template"):
		return handOutSheet(in, "template", sheet.WriteTemplate)
	case c.IsSet("sample"):
		return handOutSheet(in, "sample", sheet.WriteSample)
	}
	read, err := readSheet(in)
	if err != nil {
		return withSheetFlags(err)
	}
	warned := len(read.Warnings)
	for _, warning := range read.Warnings {
		progress(c).plain("%s", warning)
	}
	read.Progress = func(done, rows int) {
		if done%sheetProgressEvery == 0 {
			progress(c).line("%d of %d rows…", done, rows)
		}
	}
	open, run, dry := logbook.Open, read.Save, c.Bool("dry-run")
	if dry {
		open, run = logbook.OpenExisting, read.Try
	}
	var outcomes []sheet.Outcome
	err = withLogbook(in, open, func(book *logbook.Logbook) (err error) {
		outcomes, err = run(c.Context, store.New(book))
		return err
	})
	if dry && errors.Is(err, logbook.ErrMissing) {
		outcomes, err = read.Preview(c.Context, nil)
	}
	if err != nil {
		return err
	}
	for _, warning := range read.Warnings[warned:] {
		progress(c).plain("%s", warning)
	}
	type inEnglish struct {
		sheet.Outcome
		Reason string `json:"reason,omitempty"`
	}
	public := make([]inEnglish, len(outcomes))
	for i, outcome := range outcomes {
		public[i] = inEnglish{outcome, outcome.Reason.EN}
	}
	return emit(c, public, func(out *printer) { printOutcomes(out, outcomes, dry) })
}

func readSheet(in *input) (*sheet.Sheet, error) {
	path := in.args("FILE")[0]
	dir, err := dataDir(in.c)
	in.fail(err)
	mapping, err := loadMapping(dir, in.c.String("mapping"))
	in.fail(err)
	_, options, err := mapping.With(in.c.String)
	in.fail(err)
	if in.err != nil {
		return nil, in.err
	}
	site, err := store.LoadSite(dir)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, errs.Invalidf("%w: check the file's name", fileError(err))
	}
	defer file.Close()
	return sheet.Read(path, file, site, options)
}

// loadMapping takes the name of a saved mapping, or else of a file.
func loadMapping(dir, name string) (sheet.Mapping, error) {
	if name == "" {
		return sheet.Mapping{}, nil
	}
	mapping, err := sheet.MappingsIn(dir).Load(name)
	if _, missing := os.Stat(name); errs.CodeOf(err) == errs.NotFound && missing == nil {
		return sheet.ReadMapping(name)
	}
	return mapping, err
}

func cancelImport(in *input) error {
	name := in.args("FILE")[0]
	in.require("reason")
	return withLogbook(in, logbook.OpenExisting, func(book *logbook.Logbook) error {
		jobs := store.New(book)
		past, err := sheet.FindImport(jobs, name)
		if err != nil {
			return err
		}
		cancelled, err := past.Cancel(in.c.Context, jobs, in.c.String("by"), in.c.String("reason"))
		if err != nil {
			return err
		}
		return emit(in.c, struct {
			sheet.PastImport
			Cancelled int `json:"cancelled"`
		}{past, cancelled}, func(out *printer) {
			out.line("The import of %s is cancelled. Jobs cancelled: %d.", past.File, cancelled)
		})
	})
}

// withSheetFlags adds the flags that would settle a file's faults.
func withSheetFlags(err error) error {
	faults, ok := errors.AsType[*sheet.Faults](err)
	if !ok {
		return err
	}
	var flags []string
	for _, fault := range faults.List {
		flag := map[sheet.Option]string{
			sheet.OptionUnit:      "--unit mm|0.01mm|um|mil|in",
			sheet.OptionAngleUnit: "--angle-unit mm/100mm|mil/in|mrad|deg",
			sheet.OptionDates:     "--dates dmy|mdy|ymd",
			sheet.OptionDecimal:   "--decimal comma|point",
			sheet.OptionEncoding:  "--encoding shift_jis|windows-1252|…",
			sheet.OptionMapping:   "--mapping NAME|FILE",
			sheet.OptionSameDay:   "--same-day in-order",
			sheet.OptionWorksheet: "--worksheet NAME",
		}[fault.Option]
		if flag != "" && !slices.Contains(flags, flag) {
			flags = append(flags, flag)
		}
	}
	if flags == nil {
		return err
	}
	return errs.Invalidf("%w\nto settle it without editing the file, give %s", err, allOf(flags))
}

func printOutcomes(out *printer, outcomes []sheet.Outcome, dry bool) {
	already := 0
	rows := [][]string{{
		out.words("ROW"), out.words("DATE"), out.words("TAG"), out.words("PART"),
		out.words("BY"), out.words("VERDICT"), out.words("STATUS"), out.words("IMPORT"),
	}}
	for _, o := range outcomes {
		state := out.words("imported row|new")
		if o.Already {
			state = out.words("there already")
			already++
		}
		rows = append(rows, []string{
			strconv.Itoa(o.Row), o.Date, o.Tag, o.Part, o.By, out.in(o.Headline()), out.in(statusText(o.Status)), state,
		})
	}
	out.table(rows)
	out.blank()
	for _, o := range outcomes {
		if !o.Reason.IsZero() {
			out.line("Row %d, %s: %s", o.Row, o.Tag, o.Reason)
		}
	}
	if dry {
		out.line("Dry run, nothing saved: %d to add, %d there already.", len(outcomes)-already, already)
	} else {
		out.line("%d added, %d there already.", len(outcomes)-already, already)
	}
}

// handOutSheet never replaces a file: it may be a sheet that someone has filled in.
func handOutSheet(in *input, flag string, write func(io.Writer, sheet.Format, lang.Code) error) error {
	in.args()
	path := in.outputFile(flag)
	format := parsed(in, flag, sheet.FormatOf)
	language := parsed(in, "lang", lang.Parse)
	if _, err := os.Lstat(path); err == nil {
		in.fail(errs.Invalidf("%s exists already: give another name or, to import it, leave out --%s", path, flag))
	}
	if in.err != nil {
		return in.err
	}
	if err := textfile.Replace(path, 0o644, func(w io.Writer) error { return write(w, format, language) }); err != nil {
		return err
	}
	return emit(in.c, struct {
		File string `json:"file"`
	}{path}, func(out *printer) { out.line("Wrote %s.", path) })
}
