package align

import (
	"slices"

	"aligntool/internal/units"
)

// TypedCount is one count of a dial whose graduation is not known.
const TypedCount = 10 * units.Micrometre

// metricLeaf is the step from leaf to leaf of an ordinary metric feeler gauge.
const metricLeaf = 50 * units.Micrometre

// UsualCount returns one count of the ordinary gauge that gave these readings
// in unit: 0.01 mm or 1 mil for a dial, and a leaf's step for feeler gauges.
// Metric gaps that whole 0.05 mm leaves cannot make came from a finer gauge.
func UsualCount(role Role, readings units.Readings, unit units.Unit) units.Length {
	switch {
	case imperial(unit):
		return units.Mil
	case role == Gap && inStepsOf(metricLeaf, readings):
		return metricLeaf
	}
	return TypedCount
}

func inStepsOf(step units.Length, readings units.Readings) bool {
	var values []units.Length
	for _, point := range readings.Points {
		values = append(values, point.Value)
	}
	for _, value := range []*units.Length{readings.TIR, readings.Closing} {
		if value != nil {
			values = append(values, *value)
		}
	}
	return !slices.ContainsFunc(values, func(value units.Length) bool { return value%step != 0 })
}
