package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"aligntool/internal/align"
	"aligntool/internal/capture"
	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func jobLiveCommand() *cli.Command {
	flags := []cli.Flag{
		&cli.StringFlag{Name: "at", Usage: "the dials rest at `HOUR` o'clock: 12 or 6 for shims, 3 or 9 for side moves"},
		&cli.StringFlag{Name: "count", Usage: "stop after `N` lines"},
		unitFlag(), byFlag(),
	}
	for _, role := range liveRoles() {
		flags = append(flags, &cli.StringFlag{Name: string(role), Usage: fmt.Sprintf("the %s dial is the saved instrument `NAME`", role.Label())})
	}
	return &cli.Command{
		Name: "live", Usage: "follow the remaining move at each foot while the machine is moved", ArgsUsage: "TAG",
		Description: "Start it before loosening a bolt, and leave the shafts still. It records the move, so measure again afterwards.",
		Flags:       flags, Action: runJobLive,
	}
}

func liveRoles() []align.Role {
	return []align.Role{align.Rim, align.Face, align.SecondFace, align.Stationary, align.Movable}
}

func runJobLive(c *cli.Context) error {
	in := newInput(c)
	in.require("at")
	hour := parsed(in, "at", parseCount)
	lines := parsed(in, "count", parseCount)
	unit := in.unit()
	if hour > 12 {
		in.fail(errs.Invalidf("--at: %d is not an hour: give 12, 3, 6 or 9", hour))
	}
	return withJob(in, in.args("TAG")[0], func(j *activeJob) error {
		if err := j.Admits(job.Measurement{Quantity: job.Rim}); err != nil {
			return err
		}
		from := j.AsLeft()
		advice, err := from.Advice(unit)
		if err := cmp.Or(err, advice.Usable()); err != nil {
			return err
		}
		dials, err := openDials(in)
		defer dials.close()
		if err != nil {
			return err
		}
		before, err := dials.read(c.Context)
		if err != nil {
			return err
		}
		move, change, err := capture.StartLiveMove(from, "", float64(hour%12*30), before)
		if err != nil {
			return err
		}
		if err := j.apply(change); err != nil {
			return err
		}
		j.printSaved(progress(c), unit)
		if err := dials.follow(j, move, lines, unit); !errors.Is(err, context.Canceled) {
			return err
		}
		return nil
	})
}

type liveDials map[job.Quantity]*gauge.Gauge

func openDials(in *input) (liveDials, error) {
	dials, folder := liveDials{}, in.gaugeFolder()
	for _, role := range liveRoles() {
		if !in.c.IsSet(string(role)) {
			continue
		}
		instrument, err := folder.Instrument(in.c.String(string(role)))
		if err != nil {
			return dials, err
		}
		dial, err := folder.Open(instrument)
		if err != nil {
			return dials, err
		}
		dials[job.Quantity(role)] = dial
	}
	return dials, nil
}

func (d liveDials) close() {
	for _, dial := range d {
		_ = dial.Close() // nothing was written that could be lost
	}
}

func (d liveDials) read(ctx context.Context) (capture.Values, error) {
	values := capture.Values{}
	for quantity, dial := range d {
		reading, err := dial.Request(ctx)
		if err != nil {
			return nil, err
		}
		values[quantity] = capture.Value{Reading: reading, Instrument: dial.Instrument()}
	}
	return values, nil
}

type liveFoot struct {
	Foot         align.Foot `json:"foot"`
	VerticalMM   float64    `json:"vertical_mm"`
	HorizontalMM float64    `json:"horizontal_mm"`
}

// follow prints a line whenever the remaining moves change, until it has printed so many. Zero is no limit.
func (d liveDials) follow(j *activeJob, move *capture.LiveMove, lines int, unit units.Unit) error {
	const interval = 100 * time.Millisecond
	var shown string
	for printed := 0; lines == 0 || printed < lines; time.Sleep(interval) {
		now, err := d.read(j.c.Context)
		if err != nil {
			return err
		}
		advice, err := move.Remaining(j.Job, now, unit)
		if err != nil {
			return err
		}
		var feet []liveFoot
		var words []lang.Text
		for _, foot := range advice.Feet {
			feet = append(feet, liveFoot{foot.Foot, foot.Vertical.MM(), foot.Horizontal.MM()})
			words = append(words, lang.F("%s: %s; %s", foot.Foot.Label(), foot.Shims, foot.Side))
		}
		line := lang.JoinWith(lang.Verbatim("  |  "), words...)
		if line.EN == shown {
			continue
		}
		shown = line.EN
		printed++
		if err := emit(j.c, feet, func(out *printer) { out.plain("%s", line) }); err != nil {
			return err
		}
	}
	return nil
}
