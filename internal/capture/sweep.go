package capture

import (
	"context"
	"iter"
	"maps"
	"slices"
	"sync"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

const longestSweep = 5 * time.Minute

// Trace is what one gauge read while the shaft was turned. It is safe for concurrent use.
type Trace struct {
	mu     sync.Mutex
	values []units.Length
	last   Value
	// err is what spoilt the trace.
	err error
}

// Record adds an instrument's readings until they end, or the trace is full. It ends at the first
// fault, which spoils the trace: what the gauge missed meanwhile may have been the peak.
func (t *Trace) Record(instrument gauge.Instrument, readings iter.Seq2[gauge.Reading, error]) {
	for reading, err := range readings {
		if err != nil {
			t.spoil(errs.Conflictf("the sweep was broken off, so start it again: %w", err))
			return
		}
		if t.add(Value{reading, instrument}) >= job.MaxSweepValues {
			t.spoil(tooLong())
			return
		}
	}
}

func tooLong() error {
	return errs.Conflictf("the sweep went on for too long: start it again, and finish within five minutes")
}

func (t *Trace) add(value Value) int {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.values = append(t.values, value.Length)
	t.last = value
	return len(t.values)
}

// spoil keeps the first fault. It is never one to wait out, as the sweep must be made again.
func (t *Trace) spoil(err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.err == nil {
		t.err = errs.WithCode(errs.Conflict, err)
	}
}

// SoFar returns the values, which the caller must not change, and what has spoilt them, if anything.
func (t *Trace) SoFar() ([]units.Length, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.values, t.err
}

// Reading analyses the trace as a measurement. fullTurn is the user's word that the shaft went all the way round.
func (t *Trace) Reading(m job.Measurement, fullTurn bool) (*job.Reading, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.err != nil {
		return nil, t.err
	}
	if len(t.values) == 0 {
		return nil, errs.Conflictf("the sweep ended before its first value, so nothing is saved: start it again")
	}
	return &job.Reading{Measurement: t.last.As(m), Sweep: job.NewSweep(t.values, t.last.Resolution, fullTurn)}, nil
}

// Sweep is a turn under way at a station. The station records it, so it outlasts a page's connection.
type Sweep struct {
	// Runout is the id of the runout step that it belongs to, if any.
	Runout string
	Traces map[job.Quantity]*Trace

	round int
	stop  context.CancelFunc
}

// StartSweep begins to record the sources. The caller stops the sweep.
func (g *Gauges) StartSweep(j *job.Job, runout string, ids map[job.Quantity]string) (*Sweep, error) {
	sources, err := g.chosenSources(ids)
	if err != nil {
		return nil, err
	}
	if len(sources) == 0 {
		return nil, errs.Invalidf("a sweep needs a gauge with a cable: choose one, or type the TIR")
	}
	for quantity, source := range sources {
		if err := j.Admits(job.Measurement{Quantity: quantity, Runout: runout}); err != nil {
			return nil, err
		}
		if source.Live() == nil {
			return nil, source.notLive()
		}
	}
	ctx, stop := context.WithTimeout(g.ctx, longestSweep)
	sweep := &Sweep{Runout: runout, Traces: map[job.Quantity]*Trace{}, round: len(j.Rounds()), stop: stop}
	for quantity, source := range sources {
		open, err := g.Open(source.Instrument.Name)
		if err != nil {
			stop()
			return nil, errs.WithCode(errs.Conflict, err)
		}
		trace := &Trace{}
		sweep.Traces[quantity] = trace
		go func() {
			defer open.Close()
			trace.Record(source.Instrument, source.readings(ctx, open))
			trace.spoil(tooLong())
		}()
	}
	return sweep, nil
}

// readings yields the source's own values until ctx ends.
func (s Source) readings(ctx context.Context, open *gauge.Gauge) iter.Seq2[gauge.Reading, error] {
	return func(yield func(gauge.Reading, error) bool) {
		for reading, err := range open.Monitor(ctx) {
			if ctx.Err() != nil {
				return
			}
			if (err != nil || s.sends(reading)) && !yield(reading, err) {
				return
			}
		}
	}
}

// Stop ends the recording.
func (s *Sweep) Stop() { s.stop() }

// Readings returns the changes that save the sweep so far.
func (s *Sweep) Readings(fullTurn bool) (changes []job.Change, err error) {
	for _, quantity := range slices.Sorted(maps.Keys(s.Traces)) {
		reading, err := s.Traces[quantity].Reading(job.Measurement{Quantity: quantity, Runout: s.Runout, Round: s.round}, fullTurn)
		if err != nil {
			return nil, err
		}
		changes = append(changes, reading)
	}
	return changes, nil
}
