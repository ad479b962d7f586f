package align

import (
	"slices"

	"aligntool/internal/units"
)

// TracePoint is one value of a trace, with its index in the whole.
type TracePoint struct {
	Index int          `json:"i"`
	Value units.Length `json:"nm"`
}

// Thin shortens a trace for storage to at most the given number of points,
// and at least 4. It keeps both ends and the extremes of every stretch, so the
// spread and each bump survive. Analyse the whole trace, not the thinned one.
func Thin(values []units.Length, most int) []TracePoint {
	var points []TracePoint
	keep := func(i int) {
		if len(points) == 0 || points[len(points)-1].Index < i {
			points = append(points, TracePoint{i, values[i]})
		}
	}
	if len(values) <= max(most, 4) {
		for i := range values {
			keep(i)
		}
		return points
	}
	keep(0)
	stretches := max(1, (most-2)/2)
	for s := range stretches {
		from := s * len(values) / stretches
		stretch := values[from : (s+1)*len(values)/stretches]
		low, high := slices.Index(stretch, slices.Min(stretch)), slices.Index(stretch, slices.Max(stretch))
		keep(from + min(low, high))
		keep(from + max(low, high))
	}
	keep(len(values) - 1)
	return points
}
