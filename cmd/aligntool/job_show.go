package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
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
	return withJob(in, in.args("TAG")[0], func(j *activeJob) error {
		unit := in.shownUnit()
		if in.err != nil {
			return in.err
		}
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
	people := slices.Compact(append([]string{j.Opened.By}, j.People()...))
	out.line("Job %s, %s, by %s", j.ID, strings.TrimSpace(j.Day()+" "+j.Site), strings.Join(people, ", "))
	for _, part := range j.Parts {
		out.plain("%s: %s", part.Full, strings.TrimSpace(out.in(catalog.Cite(part.Maker))+" "+out.in(part.Title)))
		for _, note := range part.Notes {
			out.plain("  %s", note)
		}
	}
	printDatasheet(out, j, unit)
	if j.Order != nil {
		out.line("Work order: %s", j.Order.Note)
	}
	if j.Withdrawal != nil {
		out.plain("%s", j.Describe(*j.Withdrawal, unit))
	}
	printWarnings(out, j)
	printDoubts(out, j, unit)
	if len(j.Rounds()) > 0 {
		printRound(out, lang.T("As found"), j.AsFound(), unit)
	}
	if len(j.Rounds()) > 1 {
		printRound(out, lang.T("As left"), j.AsLeft(), unit)
	}
	printMovesIfNeeded(out, j, unit)
	printNeeds(out, j)
	printSteps(out, j)
	for _, record := range slices.Concat(j.Notes, j.Decisions) {
		out.plain("%s, %s. %s", momentText(record.Time), record.By, j.Describe(record, unit))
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
		part = out.words("part and speed|%s at %s", part, j.RPM)
	}
	state := []lang.Text{statusText(j.Status), lang.F("%d of %d steps", j.StepsDone(), len(j.Steps))}
	if j.Kind == job.KindAlign || j.Kind == job.KindBolts {
		state = slices.Insert(state, 0, j.Kind.Label())
	}
	state = append(state, flagsOf(j.Summary())...)
	out.plain("%s  %s  %s  (%s)", j.Summary().Headline(), j.Tag, part, lang.List(state))
}

func printWarnings(out *printer, j *job.Job) {
	for _, warning := range j.Warnings() {
		out.line("WARNING  %s", warning)
	}
	for _, notice := range j.Notices() {
		out.line("NOTICE  %s", notice)
	}
}

func printRound(out *printer, name lang.Text, round *job.Round, unit units.Unit) {
	out.blank()
	out.line("%s, round %d: %s  (%s)",
		name, round.Number, round.Result.Verdict.Label(), job.DescribeSetup(round.Setup, unit))
	var rows [][]string
	for _, set := range round.OrderedSets() {
		var sources []string
		for _, record := range set.Records {
			sources = append(sources, out.in(record.Source().Label()))
		}
		rows = append(rows, []string{
			out.in(set.Quantity.Label()), out.in(set.Values(unit)), strings.Join(slices.Compact(sources), ", "),
		})
	}
	out.table(indented(rows))
	printResult(out, round.Result, unit)
}

func printMovesIfNeeded(out *printer, j *job.Job, unit units.Unit) {
	if moves := movesOf(j, unit); moves != nil && j.AsLeft().Result.Verdict != tolerance.Pass {
		out.blank()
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
		rows = append(rows, []string{fmt.Sprintf("%s %2d", box, step.Number), out.in(step.Title), out.in(stepState(j, step))})
	}
	out.blank()
	out.table(indented(rows))
	out.blank()
}

func stepState(j *job.Job, step job.Step) lang.Text {
	var parts []lang.Text
	if len(j.Parts) > 1 && step.Part != "" {
		parts = append(parts, lang.Verbatim(step.Part))
	}
	if group, err := j.BoltGroup(step.Group); step.Kind == catalog.TightenStep && err == nil && !step.Done {
		parts = append(parts, boltsState(group))
	}
	if step.MeasuredGap > 0 {
		parts = append(parts, lang.F("measured as %s", step.MeasuredGap.Format(j.Unit.Shown())))
	}
	for _, runout := range step.Runouts {
		if runout.Check.Value != nil {
			parts = append(parts, arranged("%s %s", runout.Quantity.Label(), runout.Check.Figures(units.MM).Value))
		}
	}
	return lang.List(parts)
}

// printNext names the command that takes the job further.
func printNext(out *printer, j *job.Job) {
	switch next := j.Next(); next.Kind {
	case job.TaskNone:
	case job.TaskAnswer:
		out.line("Next: answer the question above.")
	case job.TaskRun:
		out.line("Next: when the machine runs under load, 'aligntool job run %s'.", j.ID)
	case job.TaskRecheck:
		out.line("Next: re-check the bolts between %s and %s, with 'aligntool job bolt %s'.",
			momentText(j.Recheck.Due), momentText(j.Recheck.Overdue), j.ID)
	case job.TaskSoftFoot:
		out.line("Next: check soft foot. Loosen each foot in turn, and read how far it lifts: front left, front right, rear left, rear right.")
		out.plain("  aligntool measure %s soft-foot --values L,L,L,L", j.ID)
		out.plain("  aligntool job skip %s soft-foot", j.ID)
	case job.TaskNeeds:
		out.line("Next, for step %d: %s", next.Step.Number, next.Needs[0].Prompt)
		out.plain("  aligntool %s", commandToAnswer(j, next.Needs[0]))
	case job.TaskSign:
		out.line("Next: 'aligntool job sign %s'.", j.ID)
	default:
		out.line("Next, step %d: %s. %s", next.Step.Number, next.Step.Title, next.Step.Detail)
		out.plain("  aligntool %s", commandFor(j, next))
	}
}

// printNeeds lists the figures without which the job cannot be finished.
func printNeeds(out *printer, j *job.Job) {
	for _, need := range j.Needs() {
		if !need.Optional && j.Cancellation == nil {
			out.line("NEEDED  %s", lang.Join(need.Prompt, lengthsMade(need)))
			out.plain("  aligntool %s", commandToAnswer(j, need))
		}
	}
}

func lengthsMade(need job.Need) lang.Text {
	if len(need.Lengths) == 0 {
		return lang.Text{}
	}
	var lengths []lang.Text
	for _, length := range need.Lengths {
		lengths = append(lengths, lang.Verbatim(length.Exact(units.MM)))
	}
	return lang.F("It is made in %s mm.", lang.List(lengths))
}

func commandToAnswer(j *job.Job, need job.Need) string {
	switch {
	case need.Kind == job.NeedSpacerLength:
		return "job amend " + j.ID + " --spacer-length L"
	case need.Kind == job.NeedNuts:
		return "job nuts " + j.ID + " 0"
	case need.Group != "" && (need.Kind == job.NeedCount || need.Kind == job.NeedTorque):
		return fmt.Sprintf("job bolts %s --%s %s=V", j.ID, need.Kind, need.Group)
	}
	return fmt.Sprintf("job bolts %s --%s V", j.ID, need.Kind)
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
