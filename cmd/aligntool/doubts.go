package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

func confirmFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "confirm", Usage: "the input is right as it stands, whatever `DOUBT` asks; may be repeated"}
}

// confirmed reports whether --confirm answers a doubt.
func (in *input) confirmed(doubt tolerance.Doubt) bool {
	return slices.ContainsFunc(in.c.StringSlice("confirm"), func(id string) bool { return units.Normalize(id) == string(doubt.ID) })
}

// caseOf gathers what the flags say of how each value was typed.
func (in *input) caseOf(limits catalog.Limits, setup align.Setup, measured tolerance.Measured) tolerance.Case {
	c := tolerance.Case{Limits: limits, Setup: setup, Measured: measured, Unit: in.unit(), Origins: map[align.Role]tolerance.Origin{}}
	for _, quantity := range job.Quantities() {
		flags := []string{string(quantity)}
		if quantity == job.Alignment {
			flags = []string{"vertical-offset", "horizontal-offset"}
		}
		if !in.c.IsSet(flags[0]) {
			continue
		}
		typed := job.Measurement{}.Typed(in.unit(), in.texts(flags...)...)
		if quantity == job.Alignment {
			typed = typed.WithAngles(in.texts("vertical-angle", "horizontal-angle")...)
		}
		c.Origins[align.Role(quantity)] = tolerance.Origin{
			Typed: true, Unit: typed.Unit, Bare: typed.Bare, InchStyle: typed.InchStyle, Stated: in.c.IsSet("resolution"),
		}
	}
	return c
}

func (in *input) texts(flags ...string) (texts []string) {
	for _, flag := range flags {
		texts = append(texts, in.c.String(flag))
	}
	return texts
}

// printDoubt prints a question, and what its likely answer would give.
func printDoubt(out *printer, doubt job.Doubt, limits catalog.Limits, unit units.Unit) {
	out.line("QUESTION  %s", doubt.Question)
	if then := doubt.Then(limits, unit); !then.IsZero() {
		out.line("  \"%s\" gives: %s", doubt.Fix.Label, then)
	}
}

// printOpenDoubts is for a command that saves nothing, and so is simply run again.
func printOpenDoubts(out *printer, doubts []job.Doubt, limits catalog.Limits, unit units.Unit) {
	for _, doubt := range doubts {
		printDoubt(out, doubt, limits, unit)
		out.line("  Correct the input or, if it is right as it stands, add --confirm %s.", doubt.ID)
	}
}

func printDoubts(out *printer, j *job.Job, unit units.Unit) {
	for _, doubt := range j.Doubts() {
		printDoubt(out, doubt, j.AsLeft().Limits, unit)
		if doubt.Fix != nil {
			out.plain("  %s: aligntool job fix %s %s", doubt.Fix.Label, j.ID, doubt.ID)
		}
		out.plain("  %s: aligntool job confirm %s %s --reason TEXT", lang.First(doubt.Confirm, lang.T("Give the reason")), j.ID, doubt.ID)
	}
}

func reasonFlag() cli.Flag {
	return &cli.StringFlag{Name: "reason", Usage: "say why in `TEXT`; it stays on the record"}
}

func jobConfirmCommand() *cli.Command {
	return &cli.Command{
		Name: "confirm", Usage: "answer a question: the input is right as it stands", ArgsUsage: "TAG DOUBT",
		Flags: []cli.Flag{byFlag(), reasonFlag()},
		Action: func(c *cli.Context) error {
			in := newInput(c)
			args := in.args("TAG", "DOUBT")
			in.require("reason")
			return changeJob(in, args[0], &job.Confirm{Doubt: tolerance.DoubtID(args[1]), Reason: c.String("reason")})
		},
	}
}

func jobFixCommand() *cli.Command {
	return &cli.Command{
		Name: "fix", Usage: "answer a question with its likely fix, which saves the corrected input", ArgsUsage: "TAG DOUBT",
		Flags: []cli.Flag{byFlag()},
		Action: func(c *cli.Context) error {
			in := newInput(c)
			args := in.args("TAG", "DOUBT")
			return changeJob(in, args[0], job.Fix(tolerance.DoubtID(args[1])))
		},
	}
}
