package station

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

const (
	// seenWithin bounds how long a tap may have been on its way: the shaft may have been turned since.
	seenWithin = 5 * time.Second
	// settleWithin is less than a page waits for an answer.
	settleWithin = 12 * time.Second
	// squareWithin is how many degrees from a clock position a head that knows its angle may stand.
	squareWithin = 3
)

// measureRequest names each quantity's value as typed, or the instrument from
// which the station is to take it. A page cannot send an instrument's value.
type measureRequest struct {
	request
	Runout  string                  `json:"runout"`
	Round   int                     `json:"round"`
	Values  map[job.Quantity]string `json:"values"`
	Sources map[job.Quantity]string `json:"sources"`
	// Seen is the time of the newest live value that the page had when it was tapped.
	Seen   int64  `json:"seen"`
	Press  string `json:"press"`
	Settle bool   `json:"settle"`
}

func (r measureRequest) measurement(quantity job.Quantity) job.Measurement {
	return job.Measurement{Quantity: quantity, Runout: r.Runout, Round: r.Round}
}

func (t taken) measurement(m job.Measurement) job.Measurement { return m.By(t.instrument, t.reading) }

// chosenSources finds the sources that a request names, and refuses one gauge in two places.
func (g *gauges) chosenSources(ids map[job.Quantity]string) (map[job.Quantity]source, error) {
	sources := map[job.Quantity]source{}
	for quantity, id := range ids {
		chosen, err := g.lengthSource(id)
		if err != nil {
			return nil, err
		}
		for _, other := range sources {
			if other.ID == id {
				return nil, errs.Invalidf("%s is chosen for two dials: choose another for one, or measure one dial at a time", id)
			}
		}
		sources[quantity] = chosen
	}
	return sources, nil
}

// capture takes a fresh value from each source. After a press it passes over
// those that cannot be asked, which wait for their own buttons.
func (g *gauges) capture(ctx context.Context, r measureRequest) (map[job.Quantity]taken, error) {
	sources, err := g.chosenSources(r.Sources)
	if err != nil {
		return nil, err
	}
	if len(sources) > 0 && r.Press == "" && r.Seen != 0 && time.Since(time.UnixMilli(r.Seen)) > seenWithin {
		return nil, errs.Invalidf("the tap arrived too late, so nothing was taken: tap again")
	}
	frames := map[string][]gauge.Reading{} // by instrument, so that a head's two detectors are read together
	if r.Press != "" {
		pressed, err := g.press(r.Press)
		if err != nil {
			return nil, err
		}
		frames[pressed.Source] = []gauge.Reading{pressed.reading}
	}
	ctx, cancel := context.WithTimeout(ctx, settleWithin)
	defer cancel()
	values := map[job.Quantity]taken{}
	for quantity, source := range sources {
		name := source.Instrument.Name
		if frames[name] == nil && (r.Press == "" || source.Protocol.Streams || !g.waitsForButton(source)) {
			if frames[name], err = g.request(ctx, source, r.Settle); err != nil {
				return nil, err
			}
		}
		if reading := source.among(frames[name]); reading != nil {
			values[quantity] = g.took(*reading, source.Instrument)
		} else if r.Press == "" {
			return nil, source.notLive()
		}
	}
	return values, nil
}

func (g *gauges) waitsForButton(source source) bool {
	open, err := g.Open(source.Instrument.Name)
	if err != nil {
		return false
	}
	defer open.Close()
	return !open.CanRequest()
}

func (g *gauges) request(ctx context.Context, source source, settle bool) ([]gauge.Reading, error) {
	if source.live() == nil {
		return nil, source.notLive()
	}
	open, err := g.Open(source.Instrument.Name)
	if err != nil {
		return nil, err
	}
	defer open.Close()
	if !settle {
		return open.RequestAll(ctx)
	}
	reading, err := open.Settled(ctx, gauge.Settle{})
	return []gauge.Reading{reading}, err
}

// pointRequest is the dials at one position of the shafts.
type pointRequest struct {
	measureRequest
	// Degrees is a clock position. Without one the set is at any angles: Angle as typed, or the head's own.
	Degrees *float64 `json:"deg"`
	Angle   string   `json:"angle"`
	Closing bool     `json:"closing"`
	// OutOfReach are dials that cannot be read here.
	OutOfReach []job.Quantity `json:"out_of_reach"`
}

func (s *Station) takePoint(ctx context.Context, j *job.Job, r pointRequest) (changes []job.Change, err error) {
	captured, err := s.gauges.capture(ctx, r.measureRequest)
	if err != nil {
		return nil, err
	}
	degrees, err := r.position(captured)
	if err != nil {
		return nil, err
	}
	add := func(m job.Measurement, value *units.Length) {
		changes = append(changes, j.NextPoint(m, degrees, value, r.Closing, r.Degrees == nil))
	}
	for _, quantity := range slices.Sorted(maps.Keys(r.Values)) {
		value, err := units.ParseLength(r.Values[quantity], r.Unit)
		if err != nil {
			return nil, errs.Invalidf("%s: %w", quantity.Label(), err)
		}
		add(r.measurement(quantity), &value)
	}
	for _, quantity := range slices.Sorted(maps.Keys(captured)) {
		add(captured[quantity].measurement(r.measurement(quantity)), new(captured[quantity].reading.Length))
	}
	for _, quantity := range r.OutOfReach {
		add(r.measurement(quantity), nil)
	}
	return changes, needValue(changes)
}

func needValue(changes []job.Change) error {
	if len(changes) == 0 {
		return errs.Invalidf("there is no value: type one, or choose a gauge")
	}
	return nil
}

// position is where the shafts stand. An instrument that knows has the last word.
func (r pointRequest) position(captured map[job.Quantity]taken) (float64, error) {
	var roll *float64
	for _, value := range captured {
		roll = cmp.Or(roll, value.reading.Roll)
	}
	switch {
	case r.Degrees != nil && roll != nil && math.Abs(math.Remainder(*roll-*r.Degrees, 360)) > squareWithin:
		return 0, errs.Invalidf("the shaft stands at %s: turn it to %s first", job.Position(math.Round(*roll)), job.Position(*r.Degrees))
	case r.Degrees != nil:
		return *r.Degrees, nil
	case roll != nil:
		return *roll, nil
	case r.Angle == "":
		return 0, errs.Invalidf("the angle is missing: give it in degrees, clockwise from 12 o'clock")
	}
	return units.ParseNumber(r.Angle)
}

// takeReading saves whole measurements: a TIR, a set of readings in one line, or a length.
func (s *Station) takeReading(ctx context.Context, _ *job.Job, r measureRequest) (changes []job.Change, err error) {
	captured, err := s.gauges.capture(ctx, r)
	if err != nil {
		return nil, err
	}
	for _, quantity := range slices.Sorted(maps.Keys(r.Values)) {
		reading, err := job.TypedReading(r.measurement(quantity), r.Values[quantity], units.Notation{Unit: r.Unit})
		if err != nil {
			return nil, errs.Invalidf("%s: %w", quantity.Label(), err)
		}
		changes = append(changes, reading)
	}
	for _, quantity := range slices.Sorted(maps.Keys(captured)) {
		value := captured[quantity]
		changes = append(changes, &job.Reading{Measurement: value.measurement(r.measurement(quantity)), Length: &value.reading.Length})
	}
	return changes, needValue(changes)
}

// alignmentRequest is another system's result.
type alignmentRequest struct {
	request
	Round      int       `json:"round"`
	Vertical   typedLine `json:"vertical"`
	Horizontal typedLine `json:"horizontal"`
	AngleUnit  string    `json:"angle_unit"` // of angles that name none, such as mm/100mm
}

type typedLine struct {
	Offset string `json:"offset"`
	Angle  string `json:"angle"`
}

func (r alignmentRequest) line(typed typedLine) (line align.Line, err error) {
	if line.Offset, err = units.ParseLength(typed.Offset, r.Unit); err != nil {
		return line, err
	}
	if _, err := units.ParseNumber(typed.Angle); err == nil {
		typed.Angle += r.AngleUnit
	}
	line.Angle, err = align.ParseAngle(typed.Angle)
	return line, err
}

func typeAlignment(_ context.Context, _ *job.Job, r alignmentRequest) ([]job.Change, error) {
	vertical, verticalErr := r.line(r.Vertical)
	horizontal, horizontalErr := r.line(r.Horizontal)
	return one(&job.Reading{
		Measurement: job.Measurement{Quantity: job.Alignment, Round: r.Round},
		Alignment:   &align.Alignment{Vertical: vertical, Horizontal: horizontal},
	}, cmp.Or(verticalErr, horizontalErr))
}

type softFootRequest struct {
	request
	FrontLeft  string `json:"front_left"`
	FrontRight string `json:"front_right"`
	RearLeft   string `json:"rear_left"`
	RearRight  string `json:"rear_right"`
}

func typeSoftFoot(_ context.Context, _ *job.Job, r softFootRequest) (_ []job.Change, err error) {
	check := &job.SoftFoot{Unit: r.Unit}
	for i, text := range []string{r.FrontLeft, r.FrontRight, r.RearLeft, r.RearRight} {
		if check.Lifts[i], err = units.ParseLength(text, r.Unit); err != nil {
			return nil, errs.Invalidf("give the lift of all four feet: %w", err)
		}
	}
	return one(check, nil)
}
