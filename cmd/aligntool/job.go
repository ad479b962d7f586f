package main

import (
	"errors"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/units"
)

func jobCommand() *cli.Command {
	return &cli.Command{
		Name:        "job",
		Usage:       "open, follow and sign installations",
		Description: "TAG is a machine's tag, meaning its newest job. A job's id also works.",
		Subcommands: []*cli.Command{
			jobNewCommand(), jobShowCommand(), jobListCommand(), jobLogCommand(), jobSetupCommand(), jobMoveCommand(), jobLiveCommand(),
			jobStepCommand(), jobBoltsCommand(), jobBoltCommand(), jobNutsCommand(), jobRunCommand(), jobNoteCommand(), jobVoidCommand(), jobSignCommand(),
			jobFixCommand(), jobConfirmCommand(), jobAmendCommand(), jobCancelCommand(), jobReopenCommand(), jobSkipCommand(),
		},
	}
}

func byFlag() cli.Flag {
	return &cli.StringFlag{Name: "by", Usage: "the work is done by `NAME` (default: whoever made the job's last entry)"}
}

// activeJob is the job that a command works on, kept up to date as it is changed.
type activeJob struct {
	*job.Job
	c     *cli.Context
	jobs  *store.Store
	saved []job.Record // by the last change, which may have been nothing new
}

// withJob runs use on the job that a tag or id names, if the input was sound.
func withJob(in *input, tag string, use func(*activeJob) error) error {
	err := withLogbook(in, logbook.OpenExisting, func(book *logbook.Logbook) error {
		jobs := store.New(book)
		found, err := jobs.Find(in.c.Context, tag)
		if err != nil {
			return err
		}
		in.job = found.Units
		return use(&activeJob{Job: found, c: in.c, jobs: jobs})
	})
	if errors.Is(err, logbook.ErrMissing) {
		return errs.Invalidf("%w; a first job starts with 'aligntool job new'", err)
	}
	return err
}

// apply saves changes. When it returns nil they are on disk.
func (j *activeJob) apply(changes ...job.Change) error {
	changed, err := j.jobs.Apply(j.c.Context, j.ID, store.Actor{By: j.c.String("by")}, changes...)
	if err != nil {
		return err
	}
	if j.Signature != nil && changed.Signature == nil {
		progress(j.c).line("This change lifts %s's signature: the job must be signed again.", j.Signature.By)
	}
	j.saved = changed.Log[len(j.Log):]
	j.Job = changed
	return nil
}

// applyAndReport saves changes, and prints their entries and how the job now stands.
func (j *activeJob) applyAndReport(in *input, changes ...job.Change) error {
	if in.err != nil {
		return in.err
	}
	if err := j.apply(changes...); err != nil {
		return err
	}
	return emit(j.c, j.Public(), func(out *printer) {
		j.printSaved(out, in.shownUnit())
		printHeadline(out, j.Job)
		printDoubts(out, j.Job, in.shownUnit())
		printNext(out, j.Job)
	})
}

// changeJob is the whole of a command that makes changes to the job named by its first argument.
func changeJob(in *input, tag string, changes ...job.Change) error {
	return withJob(in, tag, func(j *activeJob) error { return j.applyAndReport(in, changes...) })
}

func (j *activeJob) printSaved(out *printer, unit units.Unit) {
	if len(j.saved) == 0 {
		out.line("Nothing new to save.")
	}
	for _, record := range j.saved {
		out.line("Saved entry %d. %s", record.Seq, j.Describe(record, unit))
	}
}

// tagAnd reads a tag and one or more further arguments.
func (in *input) tagAnd(name string) (tag string, rest []string) {
	if in.c.NArg() < 2 {
		return in.args("TAG", name)[0], nil
	}
	return in.c.Args().First(), in.c.Args().Tail()
}
