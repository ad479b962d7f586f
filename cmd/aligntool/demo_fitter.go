package main

import (
	"context"
	"errors"

	"aligntool/internal/capture"
	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/sim"
	"aligntool/internal/store"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web/station"
)

// demoFitter does to the simulated pump what a millwright would: it knows only what the gauges say.
type demoFitter struct {
	jobs  *store.Store
	rig   *sim.Rig
	story *printer
	job   *job.Job
}

func (f *demoFitter) align(ctx context.Context) (err error) {
	if f.job, err = f.jobs.Create(ctx, store.Actor{By: "Demo"}, station.PumpSpec("P-101")); err != nil {
		return err
	}
	f.story.line("Job %s: %s at %s, read through %s.",
		f.job.Tag, f.job.PartName(), f.job.RPM, f.rig.Instrument(sim.RimDial).Port)
	rounds := []lang.Text{lang.T("As found"), lang.T("After the move"), lang.T("After a second move")}
	for _, name := range rounds {
		if err := errors.Join(f.measure(ctx, job.Rim, sim.RimDial), f.measure(ctx, job.Face, sim.FaceDial)); err != nil {
			return err
		}
		printRound(f.story, name, f.job.AsLeft(), units.MM)
		if f.job.Verdict == tolerance.Pass {
			return nil
		}
		printMovesIfNeeded(f.story, f.job, units.MM)
		if err := f.move(ctx); err != nil {
			return err
		}
	}
	return errs.Invalidf("the simulated pump did not come into line")
}

func (f *demoFitter) apply(ctx context.Context, change job.Change) error {
	changed, err := f.jobs.Apply(ctx, f.job.ID, store.Actor{}, change)
	if err == nil {
		f.job = changed
	}
	return err
}

func (f *demoFitter) measure(ctx context.Context, quantity job.Quantity, device sim.Device) error {
	dial, err := gauge.Folder("").Open(f.rig.Instrument(device))
	if err != nil {
		return err
	}
	defer dial.Close()
	set := job.NewID()
	for _, degrees := range job.ClockPositions() {
		f.rig.TurnTo(degrees)
		reading, err := dial.Request(ctx)
		if err != nil {
			return errs.Invalidf("reading the %s dial: %w", quantity, err)
		}
		taken := capture.Value{Reading: reading, Instrument: dial.Instrument()}.As(job.Measurement{Quantity: quantity})
		if err := f.apply(ctx, &job.Point{Measurement: taken, Set: set, Degrees: degrees, Value: &reading.Length}); err != nil {
			return err
		}
	}
	return nil
}

func (f *demoFitter) move(ctx context.Context) error {
	made, err := station.MoveAsAdvised(f.rig, f.job.AsLeft(), units.MM)
	if err != nil {
		return err
	}
	return f.apply(ctx, made)
}
