package main

import (
	"github.com/urfave/cli/v2"

	"aligntool/internal/sizing"
	"aligntool/internal/units"
)

func selectCommand() *cli.Command {
	return &cli.Command{
		Name:      "select",
		Usage:     "choose the smallest coupling or clamp element for a drive, by its maker's method",
		ArgsUsage: "FAMILY",
		Description: "FAMILY is SPCL, B-SPCL, SPC (or a type, such as SPC-WC), NSS, DL, FCL, FCLS, Sure-Flex, an SCE family, SCD or RfN8006.\n" +
			"Exits with 1 if no size serves. Examples:\n" +
			"  aligntool select SPCL --power 15 --rpm 1750 --factor 1.5 --shafts 42,35 --spacer 140\n" +
			"  aligntool select FCL --power 15 --rpm 1750 --load centrifugal-pump --hours 8 --shafts 42,35",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "power", Usage: "the driver's power in `KW`, or with W, PS or hp"},
			&cli.StringFlag{Name: "torque", Usage: "the torque `T` instead of the power; of a servo motor, its peak"},
			&cli.StringFlag{Name: "rpm", Usage: "the speed `N`"},
			&cli.StringFlag{Name: "shafts", Usage: "the driving and the driven shaft, `L,L`; one stands for both"},
			&cli.StringFlag{Name: "factor", Usage: "the load factor `K`; for DL, K3"},
			&cli.StringFlag{Name: "load", Usage: "instead of a factor, the `KIND`: uniform, moderate, heavy, severe, or a machine such as centrifugal-pump"},
			&cli.StringFlag{Name: "driver", Usage: "`KIND`: motor (the default), high-torque-motor, servo, turbine, steam-engine, petrol, diesel or gas"},
			&cli.StringFlag{Name: "cylinders", Usage: "an engine's `N` cylinders"},
			&cli.StringFlag{Name: "hours", Usage: "running `HOURS` per day (default 24)"},
			&cli.BoolFlag{Name: "harsh", Usage: "the conditions are harsh", DisableDefaultText: true},
			&cli.BoolFlag{Name: "hard-to-service", Usage: "the place is hard to inspect and service", DisableDefaultText: true},
			&cli.StringFlag{Name: "spacer", Aliases: []string{"spacing"}, Usage: "the distance `L` between the hubs"},
			&cli.StringFlag{Name: "withdrawal", Usage: "instead, the room `L` needed with the spacer out"},
			&cli.StringFlag{Name: "offset", Usage: "NSS, DL: the shaft offset `L`"},
			&cli.StringFlag{Name: "life", Usage: "NSS, DL: the life wanted, in `HOURS` (default 5000)"},
			&cli.StringFlag{Name: "start-torque", Usage: "NSS: the peak torque `T` at start-up"},
			&cli.StringFlag{Name: "thrust", Usage: "clamp elements: the greatest thrust `F`, in N or with kN or kgf"},
		},
		Action: runSelect,
	}
}

type selectionJSON struct {
	LoadNm     float64          `json:"load_torque_nm"`
	Factor     float64          `json:"factor"`
	DesignNm   float64          `json:"design_torque_nm"`
	Part       *string          `json:"part"`
	RatedNm    *float64         `json:"rated_torque_nm"`
	LifeHours  float64          `json:"life_hours,omitempty"`
	PassedOver []passedOverJSON `json:"passed_over"`
	Outside    string           `json:"outside,omitempty"`
	Notes      []string         `json:"notes"`
}

type passedOverJSON struct {
	Part   string `json:"part"`
	Reason string `json:"reason"`
}

func runSelect(c *cli.Context) error {
	in := newInput(c)
	family := in.args("FAMILY")[0]
	drive := sizing.Drive{
		PowerKW: parsed(in, "power", sizing.ParsePower),
		Torque:  parsed(in, "torque", in.parseTorque),
		RPM:     parsed(in, "rpm", units.ParseSpeed),
		Factor:  parsed(in, "factor", sizing.ParseFactor),
		Duty: sizing.Duty{
			Driver:        c.String("driver"),
			Cylinders:     parsed(in, "cylinders", parseCount),
			Load:          c.String("load"),
			HoursPerDay:   parsed(in, "hours", sizing.ParseHours),
			Harsh:         c.Bool("harsh"),
			HardToService: c.Bool("hard-to-service"),
		},
		Shafts:      parsed(in, "shafts", sizing.ParseShafts),
		Spacer:      parsed(in, "spacer", sizing.ParseSize),
		Withdrawal:  parsed(in, "withdrawal", sizing.ParseSize),
		Offset:      optional(in, "offset", in.parseLength),
		LifeHours:   parsed(in, "life", sizing.ParseHours),
		StartTorque: parsed(in, "start-torque", in.parseTorque),
		ThrustN:     parsed(in, "thrust", sizing.ParseForce),
	}
	parts := in.catalog()
	if in.err != nil {
		return in.err
	}
	selection, err := sizing.Select(parts, family, drive)
	if err != nil {
		return err
	}
	result := selectionJSON{
		LoadNm:     sizing.RoundedNm(selection.LoadNm),
		Factor:     selection.Factor,
		DesignNm:   sizing.RoundedNm(selection.DesignNm),
		Part:       nullIfZero(selection.Part),
		RatedNm:    nullIfZero(selection.RatedNm),
		LifeHours:  selection.LifeHours,
		PassedOver: []passedOverJSON{},
		Outside:    selection.Outside.EN,
		Notes:      englishLines(selection.Notes),
	}
	for _, size := range selection.PassedOver {
		result.PassedOver = append(result.PassedOver, passedOverJSON{size.Part, size.Why().EN})
	}
	if err := emit(c, result, func(out *printer) { printSelection(out, selection) }); err != nil || result.Part != nil {
		return err
	}
	return exitFail
}

func printSelection(out *printer, selection sizing.Selection) {
	out.plain("%s", selection.Headline())
	printFigures(out, selection.Rows(units.MM))
	if len(selection.PassedOver) > 0 {
		out.blank()
		out.line("Passed over")
		const screenful = 13
		unshown := max(0, len(selection.PassedOver)-screenful)
		if unshown > 0 {
			out.line("  (%d more before these; --json lists them all)", unshown)
		}
		var rows [][]string
		for _, size := range selection.PassedOver[unshown:] {
			rows = append(rows, []string{"  " + size.Part, out.in(size.Why())})
		}
		out.table(rows)
	}
	out.section("remarks|Notes", selection.Notes)
}

func printFigures(out *printer, figures []sizing.Row) {
	var rows [][]string
	for _, figure := range figures {
		rows = append(rows, out.cells(figure.Label, figure.Value))
	}
	out.table(rows)
}
