package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

func jobShowCommand() *cli.Command {
	return &cli.Command{
		Name:        "show",
		Usage:       "show a job's verdict, readings, moves and steps",
		ArgsUsage:   "TAG",
		Description: "Exits with 0 for pass, 1 for fail and 3 for incomplete.",
		Flags:       []cli.Flag{unitFlag()},
		Action:      runJobShow,
	}
}

// shownJob is a job with the moves that its last round calls for.
type shownJob struct {
	job.Public
	Moves *advice `json:"moves,omitempty"`
}

func runJobShow(c *cli.Context) error {
	in := newInput(c)
	unit := in.unit()
	return withJob(in, in.args("TAG")[0], func(j *jobInHand) error {
		if err := emit(c, shownJob{j.Public(), movesOf(j.Job, unit)}, func(out *printer) { printJob(out, j.Job, unit) }); err != nil {
			return err
		}
		return exitFor(j.Verdict)
	})
}

// movesOf is nil until the last round's readings locate the shaft.
func movesOf(j *job.Job, unit units.Unit) *advice {
	left := j.AsLeft()
	if left == nil {
		return nil
	}
	given, err := left.Advice(unit)
	if err != nil {
		return nil
	}
	return showAdvice(given, unit)
}

func printJob(out *printer, j *job.Job, unit units.Unit) {
	printHeadline(out, j)
	out.line("Job %s, %s, by %s", j.ID, strings.TrimSpace(j.Day()+" "+j.Site), strings.Join(slices.Compact(append([]string{j.Opened.By}, j.People()...)), ", "))
	for _, part := range j.Parts {
		out.line("%s: %s", part.Full, strings.TrimSpace(part.Maker+" "+part.Title.EN))
		for _, note := range part.Notes {
			out.line("  %s", note)
		}
	}
	if j.Order != nil {
		out.line("Work order: %s", j.Order.Note)
	}
	if j.Withdrawal != nil {
		out.line("%s", j.Describe(*j.Withdrawal, unit))
	}
	printWarnings(out, j)
	if len(j.Rounds()) > 0 {
		printRound(out, "As found", j.AsFound(), unit)
	}
	if len(j.Rounds()) > 1 {
		printRound(out, "As left", j.AsLeft(), unit)
	}
	printMovesIfNeeded(out, j, unit)
	printSteps(out, j)
	for _, record := range slices.Concat(j.Notes, j.Decisions) {
		out.line("%s, %s. %s", momentText(record.Time), record.By, j.Describe(record, unit))
	}
	for _, signed := range j.Deviations {
		out.line("DEVIATION by %s, %s: %s", signed.By, momentText(signed.Time), signed.Deviation)
	}
	if j.Signature != nil {
		out.line("Signed by %s, %s", j.Signature.By, momentText(j.Signature.Time))
	}
	printNext(out, j)
}

func printHeadline(out *printer, j *job.Job) {
	part := j.PartName()
	if j.RPM > 0 {
		part += " at " + j.RPM.String()
	}
	state := append([]string{string(j.Status), fmt.Sprintf("%d of %d steps", j.StepsDone(), len(j.Steps))}, flagsOf(j.Summary())...)
	out.line("%s  %s  %s  (%s)", j.Summary().Headline(), j.Tag, part, strings.Join(state, ", "))
}

func printWarnings(out *printer, j *job.Job) {
	for _, warning := range j.Warnings() {
		out.line("WARNING  %s", warning)
	}
	for _, notice := range j.Notices() {
		out.line("NOTICE  %s", notice)
	}
}

func printRound(out *printer, name string, round *job.Round, unit units.Unit) {
	out.line("")
	out.line("%s, round %d: %s  (%s)", name, round.Number, round.Result.Verdict.Label(), job.DescribeSetup(round.Setup, unit))
	var rows [][]string
	for _, set := range round.OrderedSets() {
		var sources []string
		for _, record := range set.Records {
			sources = append(sources, record.Source().Label().EN)
		}
		rows = append(rows, []string{set.Quantity.Label().EN, set.Values(unit).EN, strings.Join(slices.Compact(sources), ", ")})
	}
	out.table(indented(rows))
	printResult(out, round.Result, unit)
}

func printMovesIfNeeded(out *printer, j *job.Job, unit units.Unit) {
	if moves := movesOf(j, unit); moves != nil && j.AsLeft().Result.Verdict != tolerance.Pass {
		out.line("")
		printMoves(out, moves)
	}
}

func printSteps(out *printer, j *job.Job) {
	var rows [][]string
	for _, step := range j.Steps {
		box := "[ ]"
		if step.Done {
			box = "[x]"
		}
		rows = append(rows, []string{fmt.Sprintf("%s %2d", box, step.Number), step.Title.EN, stepState(j, step)})
	}
	out.line("")
	out.table(indented(rows))
	out.line("")
}

func stepState(j *job.Job, step job.Step) string {
	var parts []string
	if len(j.Parts) > 1 && step.Part != "" {
		parts = append(parts, step.Part)
	}
	if group, err := j.BoltGroup(step.Group); step.Kind == catalog.TightenStep && err == nil && !step.Done {
		parts = append(parts, boltsState(group))
	}
	for _, runout := range step.Runouts {
		if runout.Check.Value != nil {
			parts = append(parts, runout.Quantity.Label().EN+" "+runout.Check.Figures(units.MM).Value)
		}
	}
	return strings.Join(parts, ", ")
}

// printNext names the command that takes the job further.
func printNext(out *printer, j *job.Job) {
	switch next := j.Next(); next.Kind {
	case job.TaskNone:
	case job.TaskRun:
		out.line("Next: when the machine runs under load, 'aligntool job run %s'.", j.ID)
	case job.TaskRecheck:
		out.line("Next: re-check the bolts between %s and %s, with 'aligntool job bolt %s'.",
			momentText(j.Recheck.Due), momentText(j.Recheck.Overdue), j.ID)
	case job.TaskSign:
		out.line("Next: 'aligntool job sign %s'.", j.ID)
	default:
		out.line("Next, step %d: %s. %s", next.Step.Number, next.Step.Title, next.Step.Detail)
		out.line("  aligntool %s", commandFor(j, next))
	}
}

func commandFor(j *job.Job, next job.Task) string {
	var names []string
	for _, quantity := range next.Quantities {
		names = append(names, string(quantity))
	}
	switch {
	case next.Kind == job.TaskTighten:
		return "job bolts " + j.ID
	case next.Kind == job.TaskTick:
		return fmt.Sprintf("job step %s %d", j.ID, next.Step.Number)
	case next.Kind == job.TaskMove:
		return "job move " + j.ID
	case next.Step.Kind == catalog.RunoutStep:
		return fmt.Sprintf("measure %s %s --runout %d --values V", j.ID, strings.Join(names, "|"), next.Step.Number)
	case slices.Contains(next.Quantities, job.Alignment):
		return "measure " + j.ID + " alignment --vertical-offset L --vertical-angle ANGLE --horizontal-offset L --horizontal-angle ANGLE"
	}
	return fmt.Sprintf("measure %s %s --values V", j.ID, strings.Join(names, "|"))
}
