package fitter

import (
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/capture"
	"aligntool/internal/gauge"
	"aligntool/internal/gauge/codec"
	"aligntool/internal/job"
	"aligntool/internal/sim"
	"aligntool/internal/units"
)

// This file is how the fitter takes readings, and how they reach the job.

func (f *fitter) quantities() []job.Quantity {
	switch f.rigging {
	case rimAndFace:
		return []job.Quantity{job.Rim, job.Face}
	case rimAndFeelers:
		return []job.Quantity{job.Rim, job.Gap}
	default:
		return []job.Quantity{job.Movable, job.Stationary}
	}
}

// measure takes all of a round's readings.
func (f *fitter) measure() {
	f.notebook = map[job.Quantity][]units.Length{}
	f.sets++
	for _, quantity := range f.quantities() {
		switch f.kit.entry {
		case typedIn:
			f.typeIn(quantity)
		case captured:
			f.capture(quantity)
		case swept:
			f.sweep(quantity)
		}
	}
	if f.spaced {
		f.do(f.spacing())
	}
}

// spacing is typed from a vernier, in inches or millimetres as the fitter thinks.
func (f *fitter) spacing() job.Change {
	var text string
	switch f.kit.unit {
	case units.MM:
		text = "11.5"
	case units.Inches:
		text = f.written(453 * units.Mil)
	default:
		text = "11.5mm"
	}
	reading, err := job.TypedReading(job.Measurement{Quantity: job.Spacing}, text, f.notation())
	f.must(err)
	return reading
}

// roundTheClock zeroes a dial with the shafts at 12 o'clock, and reads it at each quarter turn.
func (f *fitter) roundTheClock(quantity job.Quantity) (values []units.Length) {
	var zero units.Length
	for _, degrees := range fourClock() {
		f.TurnTo(degrees)
		if quantity == job.Gap {
			values = append(values, f.Feeler(sim.Scale{Resolution: f.kit.leaf()}, f.setup.Diameter, degrees))
			continue
		}
		value := f.Read(f.dials[align.Role(quantity)])
		if degrees == 0 {
			zero = value
		}
		values = append(values, value-zero)
	}
	return values
}

func (f *fitter) typeIn(quantity job.Quantity) {
	values := f.roundTheClock(quantity)
	if quantity == job.Stationary && f.setup.Opposed && !f.writesAsRead() {
		values = slices.Concat(values[2:], values[:2])
	}
	f.notebook[quantity] = slices.Clone(values)
	for i, value := range values {
		if turn := 100 * f.kit.count; f.slip == wrappedDial && value < 0 && value > -turn {
			values[i] += turn
		}
	}
	m := job.Measurement{Quantity: quantity}
	if !f.byPoint {
		f.do(f.typedReading(m, values))
		return
	}
	for i, degrees := range fourClock() {
		text := f.written(values[i])
		value, err := f.notation().Length(text)
		f.must(err)
		f.do(&job.Point{Measurement: m.Typed(f.job().Unit, text), Set: f.setID(), Degrees: degrees, Value: &value})
	}
}

// writesAsRead is true of a fitter who began so, even once the job has been told.
func (f *fitter) writesAsRead() bool { return f.slip == opposedAsRead }

func (f *fitter) setID() string { return "set-" + strconv.Itoa(f.sets) }

func (f *fitter) notation() units.Notation { return units.Notation{Unit: f.job().Unit} }

// written is a value as the fitter writes it, without a unit.
func (f *fitter) written(value units.Length) string {
	decimals := map[units.Length]int{units.Mil: 3, units.Mil / 2: 4}[f.kit.count]
	if f.kit.unit != units.Inches || value == 0 {
		return strconv.FormatFloat(value.In(f.kit.unit), 'g', 8, 64)
	}
	text := strconv.FormatFloat(value.In(units.Inches), 'f', decimals, 64)
	if f.dropZero {
		return strings.Replace(text, "0.", ".", 1)
	}
	return text
}

func (f *fitter) typedReading(m job.Measurement, values []units.Length) job.Change {
	var texts []string
	for _, value := range values {
		texts = append(texts, f.written(value))
	}
	reading, err := job.TypedReading(m, strings.Join(texts, " "), f.notation())
	f.must(err)
	return reading
}

func gaugeFor(quantity job.Quantity) gauge.Instrument {
	return gauge.Instrument{Name: string(quantity), Protocol: "mitutoyo"}
}

// sent is a value as a quantity's gauge sends it. The last dial is the one that may touch nothing.
func (f *fitter) sent(quantity job.Quantity, value units.Length) gauge.Reading {
	if f.slip == touchesNothing && (f.seed%2 == 0 || quantity == f.quantities()[1]) {
		value = 120 * um
	}
	return gauge.Reading{Length: value, Resolution: f.kit.count, Format: codec.Format{Unit: "mm", Assumed: true, Decimals: 3}}
}

func (f *fitter) capture(quantity job.Quantity) {
	switchesAt := 1 + f.random.IntN(3)
	for i, value := range f.roundTheClock(quantity) {
		reading := f.sent(quantity, value)
		if f.slip == unitButton && i >= switchesAt {
			// The frames name no unit, so only their decimals change.
			reading.Length = f.misread(value, units.Inches, units.MM)
			reading.Format.Decimals = 5
		}
		m := capture.Value{Reading: reading, Instrument: gaugeFor(quantity)}.As(job.Measurement{Quantity: quantity})
		point := f.job().NextPoint(m, fourClock()[i], &reading.Length, false, false)
		point.Set = f.setID()
		f.do(point)
	}
}

// sweep turns the shafts under a gauge. The fitter marks the quarters and vouches for the turn only if he made one.
func (f *fitter) sweep(quantity job.Quantity) {
	h := &hand{trial: f.trial, dial: f.dials[align.Role(quantity)], step: 2 + 7*f.random.Float64()}
	h.rest()
	switch f.slip {
	case rockedSweep:
		h.rock(float64(15+f.random.IntN(30)), 2+f.random.IntN(5))
	case partSweep:
		h.turnTo(float64(60 + f.random.IntN(150)))
	default:
		for quarter := range 4 {
			h.turnTo(90 * float64(quarter+1))
			h.marks = append(h.marks, len(h.values)-1)
		}
	}
	h.rest()
	var trace capture.Trace
	trace.Record(gaugeFor(quantity), func(yield func(gauge.Reading, error) bool) {
		for i, value := range h.values {
			if !yield(f.sent(quantity, value), nil) {
				return
			}
			if slices.Contains(h.marks, i) {
				trace.Mark()
			}
		}
	})
	reading, err := trace.Reading(f.job(), job.Measurement{Quantity: quantity}, h.marks != nil)
	f.must(err)
	f.do(reading)
}
