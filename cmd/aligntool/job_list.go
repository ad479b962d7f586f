package main

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

func jobListCommand() *cli.Command {
	return &cli.Command{
		Name:  "list",
		Usage: "list jobs, newest first",
		Flags: append(filterFlags(),
			&cli.StringFlag{Name: "limit", Usage: "list `N` jobs at most"},
			&cli.BoolFlag{Name: "reindex", Usage: "first build the list afresh from the log", DisableDefaultText: true}),
		Action: runJobList,
	}
}

func filterFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "tag", Usage: "only jobs with `TEXT` in their tag"},
		&cli.StringFlag{Name: "site", Usage: "only jobs with `TEXT` in their site"},
		&cli.StringFlag{Name: "part", Usage: "only jobs with `TEXT` in a part's designation"},
		&cli.StringFlag{Name: "by", Usage: "only jobs with `TEXT` in the name of someone who worked on them"},
		&cli.StringFlag{Name: "verdict", Usage: "only jobs with this `VERDICT`: pass, fail or incomplete"},
		&cli.StringFlag{Name: "status", Usage: "only jobs with this `STATUS`: planned, open, signed, approved, rejected or withdrawn"},
		&cli.StringFlag{Name: "from", Usage: "only jobs of `DAY` or later, as 2026-03-31"},
		&cli.StringFlag{Name: "to", Usage: "only jobs of `DAY` or earlier"},
		&cli.BoolFlag{Name: "due", Usage: "only jobs whose re-check is still to be done", DisableDefaultText: true},
	}
}

func (in *input) filter() store.Filter {
	c := in.c
	filter := store.Filter{
		Tag: c.String("tag"), Site: c.String("site"), Part: c.String("part"), Person: c.String("by"),
		Verdict: parsed(in, "verdict", oneOf(tolerance.Pass, tolerance.Fail, tolerance.Incomplete)),
		Status:  parsed(in, "status", oneOf(job.StatusPlanned, job.StatusOpen, job.StatusSigned, job.StatusApproved, job.StatusRejected, job.StatusWithdrawn)),
		From:    parsed(in, "from", parseDay), To: parsed(in, "to", parseDay),
	}
	if c.Bool("due") {
		filter.Queue = store.QueueRecheck
	}
	return filter
}

func oneOf[T ~string](words ...T) func(string) (T, error) {
	return func(text string) (T, error) {
		if word := T(units.Normalize(text)); slices.Contains(words, word) {
			return word, nil
		}
		return "", errs.Invalidf("%q is none of %v", text, words)
	}
}

func parseDay(text string) (string, error) {
	day, err := time.Parse("2006-1-2", strings.ReplaceAll(units.Normalize(text), "/", "-"))
	if err != nil {
		return "", errs.Invalidf("%q is not a day: write it like 2026-03-31", text)
	}
	return day.Format(time.DateOnly), nil
}

func runJobList(c *cli.Context) error {
	in := newInput(c)
	in.args()
	filter := in.filter()
	filter.Limit = parsed(in, "limit", parseCount)
	jobs := []job.Summary{}
	err := withLogbook(in, logbook.OpenExisting, func(book *logbook.Logbook) error {
		jobStore := store.New(book)
		if c.Bool("reindex") {
			if err := jobStore.Reindex(c.Context); err != nil {
				return err
			}
		}
		found, err := jobStore.List(c.Context, filter)
		jobs = append(jobs, found...)
		return err
	})
	if err != nil && !errors.Is(err, logbook.ErrMissing) {
		return err
	}
	return emit(c, jobs, func(out *printer) { printJobs(out, jobs) })
}

func printJobs(out *printer, jobs []job.Summary) {
	if len(jobs) == 0 {
		out.line("No jobs.")
		return
	}
	rows := [][]string{{
		out.words("ID"), out.words("DATE"), out.words("TAG"), out.words("PART"),
		out.words("VERDICT"), out.words("STATUS"), out.words("BY"),
	}}
	for _, j := range jobs {
		rows = append(rows, []string{
			j.ID, j.Date, j.Tag, j.Part, out.in(j.Headline()), out.in(statusText(j.Status)), j.By,
			out.in(lang.List(flagsOf(j))),
		})
	}
	out.table(rows)
}

// flagsOf is what keeps a job from being taken at face value.
func flagsOf(j job.Summary) (flags []lang.Text) {
	if j.Simulated {
		flags = append(flags, lang.T("SIMULATED"))
	}
	if j.Deviation {
		flags = append(flags, lang.T("has a|deviation"))
	}
	if j.CalibrationOverdue {
		flags = append(flags, lang.T("calibration overdue"))
	}
	if j.Forked {
		flags = append(flags, lang.T("two histories"))
	}
	if j.RecheckOpen {
		flags = append(flags, lang.F("re-check %s", j.Recheck(time.Now()).Label()))
	}
	return flags
}

// statusText is in English the word that --status takes.
func statusText(status job.Status) lang.Text { return glossed(string(status), status.Label()) }
