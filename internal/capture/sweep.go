package capture

import (
	"context"
	"iter"
	"maps"
	"slices"
	"sync"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/gauge/codec"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

const longestSweep = 5 * time.Minute

// Trace is what one gauge read while the shaft was turned. It is safe for concurrent use.
type Trace struct {
	mu     sync.Mutex
	values []units.Length
	// degrees are the head's angles, and marks the indices of the values at each quarter turn.
	degrees []float64
	marks   []int
	last    Value
	// err is what spoilt the trace.
	err error
}

// Record adds an instrument's readings until they end, or the trace is full. It ends at the first
// fault, which spoils the trace: what the gauge missed meanwhile may have been the peak.
func (t *Trace) Record(instrument gauge.Instrument, readings iter.Seq2[gauge.Reading, error]) {
	var format *codec.Format
	for reading, err := range readings {
		if err != nil {
			t.spoil(errs.Conflictf("the sweep was broken off, so start it again: %w", err))
			return
		}
		if format == nil {
			format = &reading.Format
		}
		if reading.Format != *format {
			t.spoil(errs.Conflictf("the gauge changed its unit during the sweep: set it back, and start again"))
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
	if value.Roll != nil {
		t.degrees = append(t.degrees, *value.Roll)
	}
	if value.Pressed {
		t.mark()
	}
	return len(t.values)
}

// Mark says that the shaft has reached the next quarter of a clockwise turn from 12 o'clock.
func (t *Trace) Mark() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.mark()
}

func (t *Trace) mark() {
	if t.marks == nil {
		t.marks = []int{0}
	}
	t.marks = append(t.marks, max(0, len(t.values)-1))
}

// Quarters counts the quarter turns that have been marked.
func (t *Trace) Quarters() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return max(0, len(t.marks)-1)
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
func (t *Trace) Reading(j *job.Job, m job.Measurement, fullTurn bool) (*job.Reading, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.err != nil {
		return nil, t.err
	}
	if len(t.values) == 0 {
		return nil, errs.Conflictf("the sweep ended before its first value, so nothing is saved: start it again")
	}
	trace := align.Trace{Values: t.values, Count: t.last.Resolution, Marks: t.marks, FirstMark: j.DialPosition(m, 0), FullTurn: fullTurn}
	if len(t.degrees) == len(t.values) {
		for _, degrees := range t.degrees {
			trace.Degrees = append(trace.Degrees, j.DialPosition(m, degrees))
		}
	}
	return &job.Reading{Measurement: t.last.As(m), Sweep: job.NewSweep(trace)}, nil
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

// Mark marks the next quarter turn in every trace.
func (s *Sweep) Mark() {
	for _, trace := range s.Traces {
		trace.Mark()
	}
}

// Quarters counts the quarter turns that every trace has marked.
func (s *Sweep) Quarters() int {
	quarters := align.QuarterMarks - 1
	for _, trace := range s.Traces {
		quarters = min(quarters, trace.Quarters())
	}
	return quarters
}

// Stop ends the recording.
func (s *Sweep) Stop() { s.stop() }

// Readings returns the changes that save the sweep so far.
func (s *Sweep) Readings(j *job.Job, fullTurn bool) (changes []job.Change, err error) {
	for _, quantity := range slices.Sorted(maps.Keys(s.Traces)) {
		reading, err := s.Traces[quantity].Reading(j, job.Measurement{Quantity: quantity, Runout: s.Runout, Round: s.round}, fullTurn)
		if err != nil {
			return nil, err
		}
		changes = append(changes, reading)
	}
	return changes, nil
}
