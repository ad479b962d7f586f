package station

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/capture"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

// measureRequest names each quantity's value as typed, or the instrument from
// which the station is to take it. A page cannot send an instrument's value.
type measureRequest struct {
	request
	Runout string                  `json:"runout"`
	Round  int                     `json:"round"`
	Values map[job.Quantity]string `json:"values"`
	capture.Request
}

func (r measureRequest) measurement(quantity job.Quantity) job.Measurement {
	return job.Measurement{Quantity: quantity, Runout: r.Runout, Round: r.Round, Source: job.Source{Device: r.Device}}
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
	captured, err := s.gauges.Take(ctx, r.Request)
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
		value, err := units.ParseLength(r.Values[quantity], r.unitIn(j))
		if err != nil {
			return nil, errs.Invalidf("%s: %w", quantity.Label(), err)
		}
		add(r.measurement(quantity).Typed(r.unitIn(j), r.Values[quantity]), &value)
	}
	for _, quantity := range captured.Quantities() {
		add(captured[quantity].As(r.measurement(quantity)), new(captured[quantity].Length))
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
func (r pointRequest) position(captured capture.Values) (float64, error) {
	switch roll := captured.Roll(); {
	case r.Degrees != nil:
		return *r.Degrees, captured.CheckAt(*r.Degrees)
	case roll != nil:
		return *roll, nil
	case r.Angle == "":
		return 0, errs.Invalidf("the angle is missing: give it in degrees, clockwise from 12 o'clock")
	}
	return units.ParseNumber(r.Angle)
}

// takeReading saves whole measurements: a TIR, a set of readings in one line, or a length.
func (s *Station) takeReading(ctx context.Context, j *job.Job, r measureRequest) (changes []job.Change, err error) {
	captured, err := s.gauges.Take(ctx, r.Request)
	if err != nil {
		return nil, err
	}
	for _, quantity := range slices.Sorted(maps.Keys(r.Values)) {
		reading, err := job.TypedReading(r.measurement(quantity), r.Values[quantity], units.Notation{Unit: r.unitIn(j)})
		if err != nil {
			return nil, errs.Invalidf("%s: %w", quantity.Label(), err)
		}
		changes = append(changes, reading)
	}
	for _, quantity := range captured.Quantities() {
		changes = append(changes, captured[quantity].AsLength(r.measurement(quantity)))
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

func typeAlignment(_ context.Context, j *job.Job, r alignmentRequest) ([]job.Change, error) {
	r.Unit = r.unitIn(j)
	m := job.Measurement{Quantity: job.Alignment, Round: r.Round, Source: job.Source{Device: r.Device}}
	vertical, verticalErr := r.line(r.Vertical)
	horizontal, horizontalErr := r.line(r.Horizontal)
	return one(&job.Reading{
		Measurement: m.Typed(r.Unit, r.Vertical.Offset, r.Horizontal.Offset).WithAngles(r.Vertical.Angle + r.AngleUnit),
		Alignment:   &align.Alignment{Vertical: vertical, Horizontal: horizontal},
	}, cmp.Or(verticalErr, horizontalErr))
}
