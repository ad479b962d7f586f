package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:  "solve",
		Usage: "turn readings into shims and side moves",
		UsageText: `aligntool solve --method rim-face --rim V (--face V | --gap V) --diameter L --front L --rear L [--sag L]
aligntool solve --method reverse --stationary V --movable V --span L --front L --rear L [--sag L]
aligntool solve --method laser --stationary V --movable V --span L --front L --rear L
aligntool solve --method typed --vertical-offset L --vertical-angle ANGLE --horizontal-offset L --horizontal-angle ANGLE --front L --rear L
aligntool solve --face V --diameter L --bolt-circle L --bolts N [--rim V --front L]
aligntool solve --soft-foot L,L,L,L`,
		Description: `V is four readings at 12, 3, 6 and 9 o'clock (x for one out of reach), five with the closing one,
or degrees:reading pairs. Stand at the movable machine and look at the stationary one. A plunger
pushed in reads +. Exits with 3 if the readings are in doubt.`,
		Flags: slices.Concat(dialFlags(), []cli.Flag{
			readingFlag("soft-foot", "the `LIFTS` of the front left, front right, rear left and rear right foot, each loosened in turn"),
			readingFlag("soft-foot-limit", "the most `L` that a foot may lift (default: 0.05 mm, or 2 mil)"),
			unitFlag(),
		}, typedFlags(), setupFlags()),
		Action: runSolve,
	}
}

type solved struct {
	*advice
	SoftFoot *softFootAdvice `json:"soft_foot,omitempty"`
}

func runSolve(c *cli.Context) error {
	in := newInput(c)
	in.args()
	in.needs("soft-foot-limit", "soft-foot")
	readings := in.alignmentReadings()
	setup := align.Setup{Method: align.MethodFor(readings)}
	in.applySetup(&setup)
	result := solved{SoftFoot: in.softFoot(setup)}
	if in.err != nil {
		return in.err
	}
	if readings == (align.Readings{}) && result.SoftFoot == nil {
		return usageError(c, errs.Invalidf("the readings are missing"))
	}
	if readings != (align.Readings{}) {
		given, err := job.Solve(setup, readings, in.unit())
		if err != nil {
			return err
		}
		result.advice = showAdvice(given, in.unit())
		if result.SoftFoot != nil && result.SoftFoot.Soft {
			result.doubt(lang.T("A soft foot shifts the machine as its bolts are tightened. Correct it first, then measure again."))
		}
	}
	if err := emit(c, result, result.print); err != nil {
		return err
	}
	switch {
	case result.advice == nil:
		return nil
	case result.Missing != "" && movesWanted(setup):
		return result.missing
	case !result.Trusted:
		return exitIncomplete
	}
	return nil
}

// movesWanted is false for someone who gave nothing to work moves out from, and
// is content with the offset and the angle.
func movesWanted(s align.Setup) bool {
	return s.Front != 0 || s.Rear != 0 || s.Flange != align.Flange{} || s.Target.Thermal() ||
		s.FixedVertical != nil || s.FixedHorizontal != nil
}

func (s solved) print(out *printer) {
	if s.SoftFoot != nil {
		s.SoftFoot.print(out)
	}
	if s.SoftFoot != nil && s.advice != nil {
		out.blank()
	}
	if s.advice != nil {
		printAdvice(out, s.advice)
	}
}
