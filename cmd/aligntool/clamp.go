package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/sizing"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

func clampCommand() *cli.Command {
	return &cli.Command{
		Name:      "clamp",
		Usage:     "work out the bolts, pressures and hub of an RfN8006 or SCE clamp element",
		ArgsUsage: "PART",
		Description: "Forces are in N, or with kN or kgf. Exits with 1 if the joint fails a check, and with 3 if it lacks a yield strength that it needs. Example:\n" +
			`  aligntool clamp "RfN8006 70x79" --torque 2000 --bolt M10-10.9 --hub-yield 220`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "torque", Usage: "the greatest torque `T` to carry, load factor included"},
			&cli.StringFlag{Name: "thrust", Usage: "the greatest thrust `F`"},
			&cli.StringFlag{Name: "radial", Usage: "the greatest radial load `F`"},
			&cli.StringFlag{Name: "rings", Usage: "`N` elements, 1 to 4 (default: 1, or for SCE300 and RfN8006 the fewest that do)"},
			&cli.StringFlag{Name: "hub-yield", Usage: "the hub's yield strength in `MPA`"},
			&cli.StringFlag{Name: "hub-outer", Usage: "the hub's outside diameter `L`"},
			&cli.StringFlag{Name: "hub-width", Usage: "the hub's width `L`"},
			&cli.StringFlag{Name: "shaft-yield", Usage: "the shaft's yield strength in `MPA`"},
			&cli.StringFlag{Name: "shaft-bore", Usage: "a hollow shaft's bore `L`"},
			&cli.StringFlag{Name: "shaft-factor", Usage: "a hollow shaft's `C`: 0.8 at its end, 1 if it is no longer than the element"},
			&cli.StringFlag{Name: "bolt", Usage: "SCE300, RfN8006: the flange's `BOLT`, like M10-10.9 (default for SCE300: its F300S)"},
			&cli.StringFlag{Name: "count", Usage: "check `N` bolts instead of finding their number"},
			&cli.BoolFlag{Name: "bolts-in-shaft", Usage: "the bolts screw into the shaft, not the hub", DisableDefaultText: true},
			&cli.BoolFlag{Name: "hex", Usage: "the bolts have hexagon heads, not sockets", DisableDefaultText: true},
			&cli.BoolFlag{Name: "outer-first", Usage: "the outer ring goes in first", DisableDefaultText: true},
			&cli.BoolFlag{Name: "slit", Usage: "RfN8006S, the slit type", DisableDefaultText: true},
			&cli.StringFlag{Name: "boost", Usage: "SCE200: tighten to `K` times Ms, at most 1.2"},
			&cli.StringFlag{Name: "arrangement", Usage: "SCE250: arrangement `N`, 1 or 2"},
		},
		Action: runClamp,
	}
}

type clampJSON struct {
	Part           string      `json:"part"`
	Verdict        string      `json:"verdict"`
	Rings          int         `json:"rings"`
	Bolts          int         `json:"bolts"`
	Bolt           string      `json:"bolt"`
	BoltTorqueNm   *float64    `json:"bolt_torque_nm"`
	RequiredNm     *float64    `json:"required_torque_nm"`
	TorqueNm       float64     `json:"torque_nm"`
	ThrustN        float64     `json:"thrust_n"`
	ByRingsNm      []float64   `json:"torque_by_rings_nm"`
	ShaftMPa       float64     `json:"shaft_pressure_mpa"`
	HubMPa         float64     `json:"hub_pressure_mpa"`
	RadialShaftMPa float64     `json:"radial_shaft_pressure_mpa"`
	RadialHubMPa   float64     `json:"radial_hub_pressure_mpa"`
	HubMinDiameter *float64    `json:"hub_min_diameter_mm"`
	HubMinYield    *float64    `json:"hub_min_yield_mpa"`
	ShaftMaxBore   *float64    `json:"shaft_max_bore_mm"`
	ShaftFit       string      `json:"shaft_fit"`
	HubFit         string      `json:"hub_fit"`
	Flange         *flangeJSON `json:"flange,omitempty"`
	Failures       []string    `json:"failures"`
	Notes          []string    `json:"notes"`
	Checklist      []string    `json:"checklist_args,omitempty"`
}

type flangeJSON struct {
	Name        string   `json:"name,omitempty"`
	BoltCircle  float64  `json:"bolt_circle_mm"`
	ThicknessMM *float64 `json:"thickness_mm"`
	MinYield    *float64 `json:"min_yield_mpa"`
	GapMM       float64  `json:"gap_mm"`
}

// joint reads the flags of 'clamp'. The element's size is left for the caller to fill in.
func (in *input) joint() sizing.Joint {
	return sizing.Joint{
		Torque:       parsed(in, "torque", in.parseTorque),
		ThrustN:      parsed(in, "thrust", sizing.ParseForce),
		RadialN:      parsed(in, "radial", sizing.ParseForce),
		Rings:        parsed(in, "rings", parseCount),
		HubYield:     parsed(in, "hub-yield", sizing.ParseStress),
		HubOuter:     parsed(in, "hub-outer", sizing.ParseSize),
		HubWidth:     parsed(in, "hub-width", sizing.ParseSize),
		ShaftYield:   parsed(in, "shaft-yield", sizing.ParseStress),
		ShaftBore:    parsed(in, "shaft-bore", sizing.ParseSize),
		ShaftFactor:  parsed(in, "shaft-factor", sizing.ParseFactor),
		Bolt:         in.c.String("bolt"),
		Bolts:        parsed(in, "count", parseCount),
		BoltsInShaft: in.c.Bool("bolts-in-shaft"),
		HexBolts:     in.c.Bool("hex"),
		OuterFirst:   in.c.Bool("outer-first"),
		Slit:         in.c.Bool("slit"),
		Boost:        parsed(in, "boost", sizing.ParseFactor),
		Arrangement:  parsed(in, "arrangement", parseCount),
	}
}

func runClamp(c *cli.Context) error {
	in := newInput(c)
	designation := in.designation()
	joint := in.joint()
	part, err := in.part(designation)
	if err != nil {
		return err
	}
	if part.Kind != catalog.Clamp {
		return errs.Invalidf("%s is a coupling, not a clamp element: size it with 'aligntool select'", part.Designation)
	}
	if part.Flange != nil && joint.Bolt != "" {
		return errs.Invalidf("%s comes with its own screws: leave out --bolt, or the F300S", part.Designation)
	}
	joint.Size = *part.Clamp
	design, err := sizing.DesignClamp(joint)
	if err != nil {
		return err
	}
	result := newClampJSON(joint, design)
	err = emit(c, result, func(out *printer) { result.print(out, joint, design) })
	return cmp.Or(err, exitFor(tolerance.Verdict(design.Verdict())))
}

func newClampJSON(joint sizing.Joint, d sizing.ClampDesign) clampJSON {
	shaftFit, hubFit := joint.Fits()
	result := clampJSON{
		Part:           joint.Size.Designation(),
		Verdict:        string(d.Verdict()),
		Rings:          d.Rings,
		Bolts:          d.Bolts.Count,
		Bolt:           d.Bolts.Bolt(),
		BoltTorqueNm:   nullIfZero(d.Bolts.Torque.Nm()),
		RequiredNm:     nullIfZero(d.RequiredNm),
		TorqueNm:       d.TorqueNm,
		ThrustN:        d.ThrustN,
		ByRingsNm:      d.ByRingsNm,
		ShaftMPa:       d.ShaftMPa,
		HubMPa:         d.HubMPa,
		RadialShaftMPa: d.RadialShaftMPa,
		RadialHubMPa:   d.RadialHubMPa,
		HubMinDiameter: nullIfZero(d.HubMinDiameterMM),
		HubMinYield:    nullIfZero(d.HubMinYield),
		ShaftMaxBore:   nullIfZero(d.ShaftMaxBoreMM),
		ShaftFit:       shaftFit,
		HubFit:         hubFit,
		Failures:       englishLines(d.Failures),
		Notes:          englishLines(d.Notes),
	}
	if f := d.Flange; f != nil {
		result.Flange = &flangeJSON{
			Name:        f.Name,
			BoltCircle:  f.BoltCircle.MM(),
			ThicknessMM: nullIfZero(f.ThicknessMM),
			MinYield:    nullIfZero(f.MinYield),
			GapMM:       f.Gap.MM(),
		}
	}
	if list := joint.Checklist(d); list != nil {
		result.Checklist = checklistArgs(*list)
	}
	return result
}

// checklistArgs are the arguments of 'aligntool bolts' for a design.
func checklistArgs(list sizing.Checklist) []string {
	args := []string{list.Part}
	addIf := func(wanted bool, words ...string) {
		if wanted {
			args = append(args, words...)
		}
	}
	addIf(list.Arrangement != 0, "--arrangement", fmt.Sprint(list.Arrangement))
	addIf(list.Count != 0, "--count", fmt.Sprint(list.Count), "--bolt", list.Bolt)
	addIf(list.Torque != 0, "--torque", list.Torque.Number(units.Nm))
	addIf(list.Uprated, "--uprated")
	addIf(list.AtMost, "--at-most")
	addIf(list.OuterFirst, "--outer-first")
	addIf(list.Slit, "--slit")
	return args
}

func (r clampJSON) print(out *printer, joint sizing.Joint, design sizing.ClampDesign) {
	out.plain("%s  %d × %s", tolerance.Verdict(r.Verdict).Label(), r.Rings, r.Part)
	printFigures(out, joint.Rows(design, units.MM))
	out.section("Fails because", design.Failures)
	out.section("remarks|Notes", design.Notes)
	if r.Checklist != nil {
		// A plain x survives every shell and code page.
		part := strings.ReplaceAll(r.Checklist[0], "×", "x")
		command := fmt.Sprintf("aligntool bolts %q %s", part, strings.Join(r.Checklist[1:], " "))
		out.section("Checklist", []lang.Text{lang.Verbatim(strings.TrimSpace(command))})
	}
}
