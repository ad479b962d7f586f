package main

import (
	"regexp"
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/units"
)

func readingFlag(name, usage string) cli.Flag {
	return &cli.StringFlag{Category: groupReadings, Name: name, Usage: usage}
}

// dialFlags take the readings of every method that has dials.
func dialFlags() []cli.Flag {
	return []cli.Flag{
		readingFlag("rim", "the rim dial's readings `V`"),
		readingFlag("face", "the face dial's readings `V`"),
		readingFlag("face2", "the readings `V` of a second face dial, half a turn on, against axial float"),
		readingFlag("gap", "feeler gauge readings `V`"),
		readingFlag("stationary",
			"the readings `V` of the dial that touches the stationary hub, or the detector on that shaft"),
		readingFlag("movable", "the readings `V` of the dial that touches the movable hub, or the detector on that shaft"),
		readingFlag("resolution", "one count `L` of the gauge (default: 0.01 mm, or 1 mil; a leaf for feeler gauges)"),
	}
}

func (in *input) alignmentReadings() align.Readings {
	in.atMostOne("face", "gap")
	if in.c.IsSet("face2") {
		in.require("face")
	}
	dial := func(role align.Role) *align.Dial {
		if set := optional(in, string(role), in.parseReadings); set != nil {
			return &align.Dial{Readings: *set, Count: in.countOf(role, *set)}
		}
		return nil
	}
	return align.Readings{
		Rim: dial(align.Rim), Face: dial(align.Face), SecondFace: dial(align.SecondFace), Gap: dial(align.Gap),
		Stationary: dial(align.Stationary), Movable: dial(align.Movable), Typed: in.typed(),
	}
}

// countOf is one count of the gauge that gave a flag's readings.
// Beside a rim dial, --resolution is that dial's and not the feeler gauge's.
func (in *input) countOf(role align.Role, set units.Readings) units.Length {
	given := parsed(in, "resolution", in.parseAboveZero)
	if given != 0 && (role != align.Gap || !in.c.IsSet("rim")) {
		return given
	}
	return align.UsualCount(role, set, in.unitOf(string(role)))
}

var unitAfterNumber = regexp.MustCompile(`[0-9.] ?([a-zμ"]+)`)

// unitOf is the unit written on a flag's values, or else --unit.
func (in *input) unitOf(flag string) units.Unit {
	for _, match := range unitAfterNumber.FindAllStringSubmatch(units.Normalize(in.c.String(flag)), -1) {
		if unit, err := units.ParseUnit(match[1]); err == nil {
			return unit
		}
	}
	return in.unit()
}

// refuseOtherMethods keeps a flag from being ignored while its user relies on it.
func (in *input) refuseOtherMethods(method align.Method) {
	for _, other := range align.Methods() {
		for _, flag := range methodFlags(other) {
			if in.c.IsSet(flag) && !slices.Contains(methodFlags(method), flag) {
				in.fail(errs.Invalidf("--%s has no part in the %s method: leave it out, or change --method", flag, method))
			}
		}
	}
	in.atMostOne("gap", "as-read")
	in.atMostOne("gap", "face-side")
	in.atMostOne("gap", "face-sag")
	in.atMostOne("bolt-circle", "rear")
}

// methodFlags names the flags that mean something only in some methods, this one among them.
func methodFlags(method align.Method) []string {
	if method.IsTyped() {
		return []string{"vertical-offset"}
	}
	return method.Uses()
}
