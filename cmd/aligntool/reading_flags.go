package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/align"
	"aligntool/internal/errs"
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
		readingFlag("stationary", "the readings `V` of the dial that touches the stationary hub, or the detector on that shaft"),
		readingFlag("movable", "the readings `V` of the dial that touches the movable hub, or the detector on that shaft"),
		readingFlag("resolution", "one count `L` of the gauge (default: 0.01 mm)"),
	}
}

func (in *input) alignmentReadings() align.Readings {
	in.atMostOne("face", "gap")
	if in.c.IsSet("face2") {
		in.require("face")
	}
	count := parsed(in, "resolution", in.parseAboveZero)
	dial := func(role align.Role) *align.Dial {
		if set := optional(in, string(role), in.parseReadings); set != nil {
			return &align.Dial{Readings: *set, Count: count}
		}
		return nil
	}
	return align.Readings{
		Rim: dial(align.Rim), Face: dial(align.Face), SecondFace: dial(align.SecondFace), Gap: dial(align.Gap),
		Stationary: dial(align.Stationary), Movable: dial(align.Movable), Typed: in.typed(),
	}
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
