package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// The groups of flags in a command's help, which lists them by name.
const (
	groupReadings   = "1. Readings"
	groupSetup      = "2. Set-up"
	groupDimensions = "3. Dimensions, from the dial plane on the movable hub"
	groupTargets    = "4. Targets"
	groupMoves      = "5. Moves"
)

// setupFlag is a flag and what it does to a set-up.
type setupFlag struct {
	cli.Flag
	apply func(in *input)
}

func valueFlag[T any](group, name, usage string, parse func(*input, string) (T, error), set func(T)) setupFlag {
	return setupFlag{&cli.StringFlag{Category: group, Name: name, Usage: usage}, func(in *input) {
		if value := optional(in, name, func(text string) (T, error) { return parse(in, text) }); value != nil {
			set(*value)
		}
	}}
}

func lengthFlag(group, name, usage string, field *units.Length) setupFlag {
	return valueFlag(group, name, usage, (*input).parseLength, into(field))
}

func angleFlag(group, name, usage string, field *align.Angle) setupFlag {
	return valueFlag(group, name, usage, unitless(align.ParseAngle), into(field))
}

func switchFlag(name, usage string, field *bool) setupFlag {
	return setupFlag{&cli.BoolFlag{Category: groupSetup, Name: name, Usage: usage, DisableDefaultText: true}, func(in *input) {
		if in.c.IsSet(name) {
			*field = in.c.Bool(name)
		}
	}}
}

func into[T any](field *T) func(T) { return func(value T) { *field = value } }

func unitless[T any](parse func(string) (T, error)) func(*input, string) (T, error) {
	return func(_ *input, text string) (T, error) { return parse(text) }
}

func inUnit[T any](parse func(string, units.Unit) (T, error)) func(*input, string) (T, error) {
	return func(in *input, text string) (T, error) { return parse(text, in.unit()) }
}

// either reads one of two words, and is true for the second.
func either(no, yes string) func(*input, string) (bool, error) {
	return func(_ *input, text string) (bool, error) {
		word := units.Normalize(text)
		if word != no && word != yes {
			return false, errs.Invalidf("%q is neither %s nor %s", text, no, yes)
		}
		return word == yes, nil
	}
}

// setupFlags describe an align.Setup. The command adds --unit itself.
func setupFlags() []cli.Flag { return cliFlags(setupFlagsFor(&align.Setup{})) }

func cliFlags(flags []setupFlag) []cli.Flag {
	plain := make([]cli.Flag, len(flags))
	for i, flag := range flags {
		plain[i] = flag.Flag
	}
	return plain
}

// applySetup changes what the given flags name, and leaves the rest of setup as it is.
func (in *input) applySetup(setup *align.Setup) {
	in.atMostOne("fixed", "fixed-vertical")
	in.atMostOne("fixed", "fixed-horizontal")
	for _, flag := range setupFlagsFor(setup) {
		flag.apply(in)
	}
	in.fail(setup.Check())
	in.refuseOtherMethods(cmp.Or(setup.Method, align.RimFace))
}

func setupFlagsFor(s *align.Setup) []setupFlag {
	return append([]setupFlag{
		valueFlag(groupSetup, "method", "`NAME`: "+align.MethodNames(), unitless(align.ParseMethod), into(&s.Method)),
		valueFlag(groupSetup, "bracket",
			"the `SHAFT` that carries the rim-face bracket: stationary (the default) or movable",
			either("stationary", "movable"), into(&s.BracketOnMovable)),
		valueFlag(groupSetup, "face-side",
			"the `SIDE` of the flange that the face dial touches: gap (the default) or back",
			either("gap", "back"), into(&s.BackOfFlange)),
		switchFlag("opposed",
			"the reverse dials are half a turn apart; each reading still goes by its own dial's clock position",
			&s.Opposed),
		switchFlag("as-read",
			"the opposed dial's or second face dial's readings are in the order read, from where the first dial is at 12",
			&s.AsRead),
		valueFlag(groupSetup, "flexible-end",
			"the `END` at which a spacer that is bolted rigidly to one hub flexes: stationary, movable or unknown",
			unitless(align.ParseEnd), into(&s.FlexibleEnd)),
		switchFlag("laser-outward", "the detectors count + as the beam lands further from the shaft, not nearer",
			&s.LaserOutward),
		valueFlag(groupSetup, "sag",
			"what a rim dial loses from 12 to 6 o'clock on a rigid pipe, `L` of either sign; 0 if it was measured as none",
			(*input).parseLength, s.SetSag),
		valueFlag(groupSetup, "stationary-sag",
			"the sag `L` of the reverse dial on the stationary hub, if it differs",
			(*input).parseLength, func(l units.Length) { s.StationarySag = &l }),
		lengthFlag(groupSetup, "face-sag",
			"the signed reading `L` of the face dial at 6 o'clock on a rigid pipe, zeroed at 12",
			&s.FaceSag),

		lengthFlag(groupDimensions, "diameter", "the diameter `L` that the face dial or feeler gauge sweeps",
			&s.Diameter),
		lengthFlag(groupDimensions, "span", "`L` to the dial plane on the stationary hub", &s.Span),
		valueFlag(groupDimensions, "centre", "`L` to the coupling's centre (default: half the span)",
			(*input).parseLength, func(l units.Length) { s.Centre = &l }),
		lengthFlag(groupDimensions, "front", "`L` to the movable machine's front feet, or its flange", &s.Front),
		lengthFlag(groupDimensions, "rear", "`L` to the movable machine's rear feet", &s.Rear),
		lengthFlag(groupDimensions, "stationary-front", "`L` to the stationary machine's nearer feet",
			&s.StationaryFront),
		lengthFlag(groupDimensions, "stationary-rear", "`L` to the stationary machine's further feet",
			&s.StationaryRear),
		lengthFlag(groupDimensions, "flex-span", "the distance `L` between a spacer's two flex planes", &s.FlexSpan),

		valueFlag(groupMoves, "fixed",
			"the two pairs of `FEET` that cannot move, of front, rear, stationary-front and stationary-rear",
			unitless(align.ParseFixed),
			func(feet []align.Foot) { s.FixedVertical, s.FixedHorizontal = feet, feet }),
		valueFlag(groupMoves, "fixed-vertical", "the fixed `FEET` for shims only (base-bound)",
			unitless(align.ParseFixed), into(&s.FixedVertical)),
		valueFlag(groupMoves, "fixed-horizontal", "the fixed `FEET` for side moves only (bolt-bound)",
			unitless(align.ParseFixed), into(&s.FixedHorizontal)),
		valueFlag(groupMoves, "kit", "the `SHIMS` at hand: metric, inch or a list of thicknesses",
			inUnit(align.ParseKit), into(&s.Kit)),
		valueFlag(groupMoves, "jack-bolt", "the jack bolts' `THREAD`: M16, M16x1.5, 1/2-13 or a pitch",
			inUnit(align.ParsePitch), into(&s.JackPitch)),
		lengthFlag(groupMoves, "bolt-circle",
			"the diameter `L` of a vertical machine's bolt circle, for shims per bolt",
			&s.Flange.Circle),
		valueFlag(groupMoves, "bolts", "the number `N` of bolts in that circle",
			unitless(parseCount), into(&s.Flange.Bolts)),
		valueFlag(groupMoves, "first-bolt", "the `DEGREES` clockwise from 12 o'clock to bolt 1",
			unitless(units.ParseNumber), into(&s.Flange.FirstBolt)),
	}, targetFlagsFor(&s.Target)...)
}

func targetFlagsFor(t *align.Target) []setupFlag {
	flags := append(alignmentFlags(groupTargets, "cold-", "thermal target: the cold", &t.Cold),
		lengthFlag(groupTargets, "target-vertical", "the vertical offset `L` that the coupling is meant to run with",
			&t.Intended.Vertical.Offset),
		lengthFlag(groupTargets, "target-horizontal",
			"the horizontal offset `L` that the coupling is meant to run with",
			&t.Intended.Horizontal.Offset),
	)
	for _, foot := range align.Feet() {
		usage := fmt.Sprintf("thermal `GROWTH` at the %s: a length, or height:rise:material like 400mm:45C:steel", foot.Label())
		set := func(l units.Length) {
			growth := map[align.Foot]units.Length{}
			maps.Copy(growth, t.Growth) // the earlier set-up may still hold the old map
			growth[foot] = l
			t.Growth = growth
		}
		flags = append(flags, valueFlag(groupTargets, "growth-"+string(foot), usage, inUnit(align.ParseGrowth), set))
	}
	return flags
}

// alignmentFlags are the four figures of an alignment at the coupling's centre.
func alignmentFlags(group, prefix, what string, a *align.Alignment) []setupFlag {
	const angles = "like 0.05mm/100mm, 0.5mil/in or 0.5mrad"
	return []setupFlag{
		lengthFlag(group, prefix+"vertical-offset",
			what+" offset `L` at the coupling's centre, + if the movable shaft is high",
			&a.Vertical.Offset),
		angleFlag(group, prefix+"vertical-angle", what+" `ANGLE`, + if its rear is high, "+angles, &a.Vertical.Angle),
		lengthFlag(group, prefix+"horizontal-offset", what+" offset `L`, + if the movable shaft is right",
			&a.Horizontal.Offset),
		angleFlag(group, prefix+"horizontal-angle", what+" `ANGLE`, + if its rear is right", &a.Horizontal.Angle),
	}
}

// typedFlags take another system's result, for the typed method.
func typedFlags() []cli.Flag { return cliFlags(typedFlagsFor(&align.Alignment{})) }

func typedFlagsFor(a *align.Alignment) []setupFlag {
	return alignmentFlags(groupReadings, "", "another system's", a)
}

// typed is nil without any of typedFlags, and otherwise needs all four.
func (in *input) typed() *align.Alignment {
	var typed align.Alignment
	for _, flag := range typedFlagsFor(&typed) {
		flag.apply(in)
	}
	names := flagNames(typedFlags())
	if !slices.ContainsFunc(names, in.c.IsSet) {
		return nil
	}
	in.require(names...)
	return &typed
}
