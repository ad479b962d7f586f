package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/bolting"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/sizing"
	"aligntool/internal/units"
)

// answerFlags give the figures that a catalogue leaves open.
func answerFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "count", Usage: "there are `N` bolts; GROUP=N is for one group"},
		&cli.StringSliceFlag{Name: "torque", Usage: "tighten to `T`, such as 39 or 4kgf·m; GROUP=T is for one group"},
		&cli.StringFlag{Name: "torque-unit", Usage: "read and show torques in `U`: N·m, kgf·m or lbf·ft"},
		&cli.StringFlag{Name: "bolt", Usage: "the flange bolts of an RfN8006 or SCE300 are `SIZE-GRADE`, such as M10-10.9"},
		&cli.StringFlag{Name: "arrangement", Usage: "an SCE250 is in the catalogue's arrangement `N`, 1 or 2"},
		&cli.StringFlag{Name: "preload", Usage: "preload an SCN to `F`, such as 5kN"},
		&cli.StringFlag{Name: "seat-friction", Usage: "an SCN's seat has the friction coefficient `MU`"},
		&cli.StringFlag{Name: "seat-radius", Usage: "an SCN's seat has the friction radius `L`"},
		&cli.BoolFlag{Name: "uprated", Usage: "the design calls for a --torque above an SCE200's Ms", DisableDefaultText: true},
		&cli.BoolFlag{Name: "at-most", Usage: "the --torque is the design's limit: never tighten above it", DisableDefaultText: true},
		&cli.BoolFlag{Name: "outer-first", Usage: "the outer ring of an SCE300 or RfN8006 goes in first", DisableDefaultText: true},
		&cli.BoolFlag{Name: "slit", Usage: "an RfN8006 is the slit type, RfN8006S", DisableDefaultText: true},
	}
}

// answers reads answerFlags. Those for one group come last, so that they override the rest.
func (in *input) answers() []bolting.Answer {
	answers := []bolting.Answer{{
		Bolt:         in.c.String("bolt"),
		Arrangement:  parsed(in, "arrangement", parseCount),
		PreloadN:     parsed(in, "preload", sizing.ParseForce),
		SeatFriction: parsed(in, "seat-friction", units.ParseNumber),
		SeatRadius:   parsed(in, "seat-radius", in.parseLength),
		Uprated:      in.c.Bool("uprated"),
		AtMost:       in.c.Bool("at-most"),
		OuterFirst:   in.c.Bool("outer-first"),
		Slit:         in.c.Bool("slit"),
	}}
	for _, flag := range []string{"count", "torque"} {
		seen := map[string]bool{}
		for _, text := range in.c.StringSlice(flag) {
			answer := &answers[0]
			if group, value, ok := strings.Cut(text, "="); ok {
				answers = append(answers, bolting.Answer{Group: units.Normalize(group)})
				answer = &answers[len(answers)-1]
				text = value
			}
			if seen[answer.Group] {
				in.fail(errs.Invalidf(
					"--%s is given twice: keep the one you mean, or write GROUP=VALUE for each group", flag))
			}
			seen[answer.Group] = true
			if err := in.fillAnswer(answer, flag, text); err != nil {
				in.fail(errs.Invalidf("--%s: %w", flag, err))
			}
		}
	}
	return answers
}

func (in *input) fillAnswer(answer *bolting.Answer, flag, text string) (err error) {
	if flag == "count" {
		answer.Count, err = parseCount(text)
		return err
	}
	answer.Torque, err = in.parseTorqueAboveZero(text)
	return err
}

// boltAnswers are the answerFlags that were given, as changes to a job.
func (in *input) boltAnswers() (changes []job.Change) {
	for _, answer := range in.answers() {
		if answer != (bolting.Answer{}) {
			changes = append(changes, &job.BoltAnswer{Answer: answer})
		}
	}
	return changes
}
