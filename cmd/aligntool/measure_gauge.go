package main

import (
	"context"
	"errors"

	"aligntool/internal/capture"
	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

// gaugeRun is one measurement from a gauge into a job.
type gaugeRun struct {
	*activeJob
	gauge *terminalGauge
	what  job.Measurement
	unit  units.Unit
}

func (j *activeJob) measureByGauge(in *input, m job.Measurement, laser bool) error {
	// What could not be saved is refused before anyone turns a shaft for it.
	if _, err := j.jobs.Site(); err != nil {
		return err
	}
	if !j.Begun() {
		if err := j.apply(); err != nil {
			return err
		}
	}
	if err := j.Admits(m); err != nil {
		return err
	}
	g, err := in.openCapture()
	if err != nil {
		return err
	}
	defer g.Close()
	if g.Protocol().Torque {
		return errs.Invalidf("%s is a torque wrench: use it with 'aligntool job bolt'", g.Protocol().Name)
	}
	if m.Runout == "" {
		m.Round = len(j.Rounds())
	}
	run := gaugeRun{j, g, m, in.unit()}
	switch {
	case laser:
		return run.laser()
	case !m.Quantity.IsDial():
		return run.length()
	case j.c.Bool("sweep"):
		return run.sweep()
	}
	return capture.ClockSet{Of: m, Resume: j.c.Bool("resume"), Close: j.c.Bool("close")}.Take(j.Job, run)
}

func (r gaugeRun) save(changes ...job.Change) error {
	if err := r.apply(changes...); err != nil {
		return err
	}
	r.printSaved(progress(r.c), r.unit)
	return nil
}

func (r gaugeRun) length() error {
	out, quantity := progress(r.c), r.what.Quantity.Label()
	switch r.gauge.trigger() {
	case triggerButton:
		out.line("Measure the %s, and press the gauge's button.", quantity)
	case triggerEnter:
		out.line("Measure the %s, and press Enter.", quantity)
	case triggerEither:
		out.line("Measure the %s, and press the gauge's button, or Enter.", quantity)
	}
	value, err := r.gauge.take()
	if err != nil {
		return err
	}
	return r.save(value.AsLength(r.what))
}

// Take, Confirm and Save make a gaugeRun a [capture.Operator].
func (r gaugeRun) Take(degrees float64) (capture.Value, error) {
	out, position := progress(r.c), job.Position(degrees)
	switch r.gauge.trigger() {
	case triggerButton:
		out.line("Turn to %s, and press the gauge's button.", position)
	case triggerEnter:
		out.line("Turn to %s, and press Enter.", position)
	case triggerEither:
		out.line("Turn to %s, and press the gauge's button, or Enter.", position)
	}
	return r.gauge.take()
}

func (r gaugeRun) Confirm() error { return r.gauge.ConfirmPresses(r.c.Context) }

func (r gaugeRun) Save(change job.Change) (*job.Job, error) {
	err := r.save(change)
	return r.Job, err
}

func (r gaugeRun) sweep() error {
	progress(r.c).line("Turn the shaft once, slowly and evenly, then press Enter.")
	ctx, stop := context.WithCancel(r.c.Context)
	defer stop()
	go func() {
		<-r.gauge.lines
		stop()
	}()
	var trace capture.Trace
	trace.Record(r.gauge.Instrument(), r.gauge.Stream(ctx))
	if r.c.Err() != nil {
		return errs.Conflictf("the sweep was interrupted, so nothing is saved")
	}
	reading, err := trace.Reading(r.what, r.c.Bool("full-turn"))
	if err != nil {
		return err
	}
	if !reading.Sweep.CameRound {
		progress(r.c).plain("%s", reading.Sweep.Doubt)
	}
	return r.save(reading)
}

func (r gaugeRun) laser() error {
	progress(r.c).line("Press Enter at each of several positions, spread as widely as you can. Type x to finish.")
	id := job.NewID()
	for {
		err := r.gauge.awaitEnter(r.c.Context)
		if errors.Is(err, capture.ErrOutOfReach) || errors.Is(err, errNoMoreInput) {
			if set := r.Current(r.what); set == nil || set.ID != id {
				return errs.Invalidf("no position was read, so nothing is saved: press Enter at each one")
			}
			return nil
		}
		if err != nil {
			return err
		}
		readings, err := r.gauge.RequestAll(r.c.Context)
		if gauge.IsFault(err) {
			progress(r.c).line("  Not a reading: %s. Take it again.", err)
			continue
		}
		if err != nil {
			return err
		}
		points, err := capture.FromLaserHead(id, r.what.Round, r.gauge.Instrument(), readings)
		if err != nil {
			return err
		}
		if err := r.save(points...); err != nil {
			return err
		}
	}
}
