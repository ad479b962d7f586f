package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

// What can be measured besides a job.Quantity.
const (
	measureSoftFoot = "soft-foot"
	measureLaser    = "laser"
)

func measureCommand() *cli.Command {
	return &cli.Command{
		Name:      "measure",
		Usage:     "save readings in a job, typed or from a gauge",
		ArgsUsage: "TAG rim|face|gap|offset|spacing|face2|stationary|movable|laser|alignment|soft-foot",
		UsageText: `aligntool measure TAG rim|face|gap|offset|spacing (--values V | --port P --protocol NAME [--unit U] | --instrument NAME)
aligntool measure TAG face2|stationary|movable ...        the other dials of the job's method
aligntool measure TAG laser --instrument NAME             both detectors of a head that sends its roll angle
aligntool measure TAG alignment --vertical-offset L ...   another system's result
aligntool measure TAG soft-foot --values L,L,L,L`,
		Description: `From a gauge it asks for 12, 3, 6 and 9 o'clock, as seen from the movable machine, and saves each
value as it comes. Type x for a position out of reach. Exits with 0 once the readings are saved.`,
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "values", Usage: "the readings `V`: a TIR, four or five clock readings, degrees:reading pairs, or one length"},
			&cli.StringFlag{Name: "runout", Usage: "this is the own runout of the hub or spacer of `STEP`"},
			&cli.BoolFlag{Name: "close", Usage: "end with a closing reading at 12 o'clock", DisableDefaultText: true},
			&cli.BoolFlag{Name: "resume", Usage: "go on with an unfinished set; the gauge must not have been moved or zeroed", DisableDefaultText: true},
			&cli.BoolFlag{Name: "settle", Usage: "after Enter, wait for the value to come to rest", DisableDefaultText: true},
			&cli.BoolFlag{Name: "sweep", Usage: "read all the time while the shaft is turned once, and save the TIR", DisableDefaultText: true},
			&cli.BoolFlag{Name: "full-turn", Usage: "with --sweep, vouch for a full turn that the trace cannot show", DisableDefaultText: true},
			waitFlag(), byFlag(),
		}, instrumentFlags(), typedFlags()),
		Action: runMeasure,
	}
}

func runMeasure(c *cli.Context) error {
	in := newInput(c)
	args := in.args("TAG", "QUANTITY")
	what := units.Normalize(args[1])
	in.atMostOne("values", "port")
	in.atMostOne("values", "instrument")
	in.atMostOne("values", "sweep", "resume")
	in.atMostOne("values", "sweep", "close")
	in.atMostOne("values", "sweep", "settle")
	m := job.Measurement{Quantity: job.Stationary, Runout: c.String("runout")}
	if what != measureSoftFoot && what != measureLaser {
		var err error
		m.Quantity, err = job.ParseQuantity(what)
		in.fail(err)
	}
	in.refuseUnusedInMeasure(what, m.Quantity)
	typed := in.typedMeasurement(what, m)
	return withJob(in, args[0], func(j *activeJob) error {
		before := len(j.Log)
		if typed != nil {
			if err := j.apply(typed); err != nil {
				return err
			}
			j.printSaved(progress(c), in.unit())
		} else if err := j.measureByGauge(in, m, what == measureLaser); err != nil {
			if len(j.Log) > before {
				return keptSoFar(err)
			}
			return err
		}
		return j.reportMeasured(in.unit(), m)
	})
}

// refuseUnusedInMeasure keeps a flag from being ignored while its user relies on it.
func (in *input) refuseUnusedInMeasure(what string, quantity job.Quantity) {
	refuseUnused := func(flags ...string) {
		if i := slices.IndexFunc(flags, in.c.IsSet); i >= 0 {
			in.fail(errs.Invalidf("--%s has no part in measuring %s: leave it out", flags[i], what))
		}
	}
	alwaysTyped := what == measureSoftFoot || quantity == job.Alignment
	turning := []string{"close", "resume", "sweep", "full-turn"}
	ofGauge := slices.Concat(flagNames(instrumentFlags("unit", "resolution")), turning, []string{"settle", "timeout"})
	switch {
	case alwaysTyped:
		refuseUnused(append(ofGauge, "resolution")...)
	case in.c.IsSet("values"):
		in.refuse("--%s is for a gauge, and does nothing to typed --values: leave it out", ofGauge...)
	case what == measureLaser:
		refuseUnused(append(turning, "settle")...)
	case !quantity.IsDial():
		refuseUnused(turning...)
	}
	if what == measureSoftFoot {
		refuseUnused("runout")
	}
	if quantity == job.Alignment {
		in.refuse("--%s cannot hold an alignment: give --vertical-offset, --vertical-angle, --horizontal-offset and --horizontal-angle",
			"values")
	} else {
		refuseUnused(flagNames(typedFlags())...)
	}
	in.needs("full-turn", "sweep")
}

// typedMeasurement is nil if the values are to come from a gauge.
func (in *input) typedMeasurement(what string, m job.Measurement) job.Change {
	switch {
	case what == measureSoftFoot:
		in.require("values")
		return &job.SoftFoot{Lifts: parsed(in, "values", in.parseLifts), Unit: in.unit()}
	case m.Quantity == job.Alignment:
		in.require("vertical-offset")
		return &job.Reading{Measurement: m, Alignment: in.typed()}
	case usesInstrument(in.c):
		return nil
	case what == measureLaser || !in.c.IsSet("values"):
		in.fail(usageError(in.c, errs.Invalidf("give the readings with --values, or a gauge with --port and --protocol")))
	}
	m.Count = parsed(in, "resolution", in.parseAboveZero)
	return parsed(in, "values", func(text string) (*job.Reading, error) {
		return job.TypedReading(m, text, units.Notation{Unit: in.unit()})
	})
}

func (j *activeJob) reportMeasured(unit units.Unit, m job.Measurement) error {
	return emit(j.c, shownJob{j.Public(), movesOf(j.Job, unit)}, func(out *printer) {
		printHeadline(out, j.Job)
		printWarnings(out, j.Job)
		if m.Runout != "" {
			printNext(out, j.Job)
			return
		}
		printResult(out, cmp.Or(j.AsLeft(), &job.Round{}).Result, unit)
		printMovesIfNeeded(out, j.Job, unit)
	})
}
