// Package capture turns what instruments send into a job's changes: presses, settled values, sets round
// the clock, sweeps, live moves and wrench clicks. The tablet and the terminal both go through it.
package capture

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/bolting"
	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/gauge/codec"
	"aligntool/internal/job"
)

// squareWithin is how many degrees from a clock position a head that knows its angle may stand.
const squareWithin = 3

// Value is a reading with the instrument that gave it.
type Value struct {
	gauge.Reading
	Instrument gauge.Instrument
}

// Source returns what a job keeps of where the value came from.
func (v Value) Source() job.Source {
	record := v.Instrument.Record()
	instrument := job.Instrument{
		Name: record.Name, Protocol: record.Protocol, Serial: record.Serial,
		CalibrationDue: string(record.CalibrationDue), Simulated: record.Simulated,
	}
	return instrument.Source(v.Raw)
}

// As returns the measurement with the value's source and resolution.
func (v Value) As(m job.Measurement) job.Measurement {
	m.Source = v.Source()
	m.Count = v.Resolution
	m.Format = fmt.Sprintf("%s/%d", v.Format.Unit, v.Format.Decimals)
	return m
}

// AsLength returns the change that saves the value as a length measured by itself.
func (v Value) AsLength(m job.Measurement) *job.Reading {
	return &job.Reading{Measurement: v.As(m), Length: &v.Length}
}

// AsBolt returns the change that confirms the next bolt, in group if one is named, by a wrench's click.
func (v Value) AsBolt(group string) (*job.Bolt, error) {
	if !v.IsTorque {
		return nil, errs.Invalidf("this instrument measures length: choose a torque wrench")
	}
	bolt := &job.Bolt{Event: bolting.Event{Group: group, Torque: &v.Torque}, Source: v.Source(), Numbered: v.Numbered}
	switch {
	case v.Verdict == codec.VerdictHigh:
		bolt.Objection = bolting.ObjectionHigh
	case v.NotOK:
		bolt.Objection = bolting.ObjectionNotOK
	}
	return bolt, nil
}

// Values are the dials as they were read together.
type Values map[job.Quantity]Value

// Quantities lists the dials in a fixed order.
func (v Values) Quantities() []job.Quantity { return slices.Sorted(maps.Keys(v)) }

// Roll returns the shafts' angle if one of the instruments sent it, or nil.
func (v Values) Roll() (degrees *float64) {
	for _, value := range v {
		degrees = cmp.Or(degrees, value.Roll)
	}
	return degrees
}

// CheckAt refuses values from an instrument that knows the shafts to stand elsewhere.
func (v Values) CheckAt(degrees float64) error {
	roll := v.Roll()
	if roll != nil && math.Abs(math.Remainder(*roll-degrees, 360)) > squareWithin {
		return errs.Invalidf("the shaft stands at %s: turn it to %s first", job.Position(math.Round(*roll)), job.Position(degrees))
	}
	return nil
}

// FromLaserHead files one frame of a two-detector head, S's detector first, at its roll angle.
func FromLaserHead(set string, round int, head gauge.Instrument, readings []gauge.Reading) (points []job.Change, err error) {
	if len(readings) != 2 || readings[0].Roll == nil {
		return nil, errs.Invalidf("this instrument does not send two detectors with a roll angle: measure stationary and movable in turn")
	}
	degrees := align.OnCircle(*readings[0].Roll)
	for i, quantity := range []job.Quantity{job.Stationary, job.Movable} {
		m := Value{readings[i], head}.As(job.Measurement{Quantity: quantity, Round: round})
		points = append(points, &job.Point{Measurement: m, Set: set, Degrees: degrees, Value: &readings[i].Length, AnyAngle: true})
	}
	return points, nil
}
