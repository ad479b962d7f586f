package job

import (
	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/gauge"
)

// By is the measurement with the source and the resolution of an instrument's reading.
func (m Measurement) By(instrument gauge.Instrument, reading gauge.Reading) Measurement {
	m.Source, m.Count = FromInstrument(instrument, reading.Raw), reading.Resolution
	return m
}

// FromLaserHead files one frame of a two-detector head, S's detector first, at its roll angle.
func FromLaserHead(set string, round int, head gauge.Instrument, readings []gauge.Reading) (points []Change, err error) {
	if len(readings) != 2 || readings[0].Roll == nil {
		return nil, errs.Invalidf("this instrument does not send two detectors with a roll angle: measure stationary and movable in turn")
	}
	degrees := align.OnCircle(*readings[0].Roll)
	for i, quantity := range []Quantity{Stationary, Movable} {
		m := Measurement{Quantity: quantity, Round: round}.By(head, readings[i])
		points = append(points, &Point{Measurement: m, Set: set, Degrees: degrees, Value: &readings[i].Length, AnyAngle: true})
	}
	return points, nil
}
