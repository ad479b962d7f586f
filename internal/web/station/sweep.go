package station

import (
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/drawing"
	"aligntool/internal/units"
)

const (
	longestSweep = 5 * time.Minute
	// tracePoints is enough for a plot that is drawn several times a second.
	tracePoints = 300
)

// sweep is a turn under way. The station records it, so it outlasts a dropped connection.
type sweep struct {
	runout string
	round  int
	traces map[job.Quantity]*trace
	stop   context.CancelFunc
	turned atomic.Bool // by the simulated machine
}

type trace struct {
	instrument gauge.Instrument

	mu     sync.Mutex
	values []units.Length
	last   gauge.Reading
	fault  error // what spoilt it
}

type sweepRequest struct {
	measureRequest
	Do string `json:"do"` // start, finish or cancel
	// FullTurn is the user's word that the shaft went all the way round.
	FullTurn bool `json:"full_turn"`
}

func (s *Station) controlSweep(_ context.Context, j *job.Job, r sweepRequest) ([]job.Change, error) {
	var next *sweep
	switch r.Do {
	case "start":
		var err error
		if next, err = s.startSweep(j, r.measureRequest); err != nil {
			return nil, err
		}
	case "finish", "cancel":
	default:
		return nil, errs.Invalidf("%.40q is not start, finish or cancel", r.Do)
	}
	defer s.announce()
	ended := s.sweeps.swap(j.ID, next)
	if ended != nil {
		defer ended.stop()
	}
	switch {
	case r.Do != "finish":
		return nil, nil
	case ended == nil:
		return nil, errs.Invalidf("no sweep is under way: start one")
	}
	return ended.readings(r.FullTurn)
}

func (s *Station) startSweep(j *job.Job, r measureRequest) (*sweep, error) {
	sources, err := s.gauges.chosenSources(r.Sources)
	if err != nil {
		return nil, err
	}
	if len(sources) == 0 {
		return nil, errs.Invalidf("a sweep needs a gauge with a cable: choose one, or type the TIR")
	}
	for quantity, source := range sources {
		if err := j.Admits(r.measurement(quantity)); err != nil {
			return nil, err
		}
		if source.live() == nil {
			return nil, source.notLive()
		}
	}
	ctx, stop := context.WithTimeout(s.ctx, longestSweep)
	started := &sweep{runout: r.Runout, round: len(j.Rounds), traces: map[job.Quantity]*trace{}, stop: stop}
	for quantity, source := range sources {
		open, err := s.gauges.Open(source.Instrument.Name)
		if err != nil {
			stop()
			return nil, err
		}
		t := &trace{instrument: source.Instrument}
		started.traces[quantity] = t
		go t.record(ctx, open, source)
	}
	return started, nil
}

// record ends at the first fault: what the gauge missed meanwhile may have been the peak.
func (t *trace) record(ctx context.Context, open *gauge.Gauge, source source) {
	defer open.Close()
	fault := errs.Invalidf("the sweep went on for too long: start it again, and finish within five minutes")
	for reading, err := range open.Monitor(ctx) {
		if err != nil && ctx.Err() == nil {
			fault = errs.Invalidf("the sweep was broken off, so start it again: %w", err)
		}
		if err != nil || source.sends(reading) && t.add(reading) >= job.MaxSweepValues {
			break
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.fault = fault
}

func (t *trace) add(reading gauge.Reading) int {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.values, t.last = append(t.values, reading.Length), reading
	return len(t.values)
}

// soFar shares the values, which are only ever appended to.
func (t *trace) soFar() ([]units.Length, gauge.Reading, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.values, t.last, t.fault
}

func (s *sweep) readings(fullTurn bool) (changes []job.Change, err error) {
	for _, quantity := range slices.Sorted(maps.Keys(s.traces)) {
		t := s.traces[quantity]
		values, last, fault := t.soFar()
		if fault != nil {
			return nil, fault
		}
		m := taken{last, t.instrument}.measurement(job.Measurement{Quantity: quantity, Runout: s.runout, Round: s.round})
		changes = append(changes, &job.Reading{Measurement: m, Sweep: job.NewSweep(values, last.Resolution, fullTurn)})
	}
	return changes, nil
}

func (t *trace) figure() (*drawing.Sweep, lang.Text) {
	values, _, fault := t.soFar()
	figure := report.Sweep(&job.Sweep{Values: len(values), Trace: align.Thin(values, tracePoints)})
	if fault != nil {
		return figure, lang.Sentence(fault)
	}
	return figure, lang.Text{}
}
