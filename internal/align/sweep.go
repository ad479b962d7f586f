package align

import (
	"cmp"
	"math"
	"slices"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Turn is what a trace shows of how far the shaft was turned.
type Turn string

// What a trace can show.
const (
	// TurnSeen passed its highest and its lowest value and came back to its start.
	TurnSeen Turn = "seen"
	// TurnUnsure fits a full turn, but also less: it is flat, or has a single
	// hump, as a half turn or there-and-back has too. Only the user can say.
	TurnUnsure Turn = "unsure"
	// TurnShort did not come back to its start.
	TurnShort Turn = "short"
	// TurnBack came back to its start the way it went.
	TurnBack Turn = "back"
	// TurnSparse has too few values to be sure of its peaks.
	TurnSparse Turn = "sparse"
)

// Range is the values of a trace from index From up to, but not including, To.
type Range struct {
	From int `json:"from"`
	To   int `json:"to"`
}

// Sweep is what a gauge streamed in one turn. It has no angles, so no direction.
type Sweep struct {
	TIR          units.Length `json:"tir_nm"`            // without the bumps
	TIRWithBumps units.Length `json:"tir_with_bumps_nm"` // the plain spread of every value
	LeftOut      []Range      `json:"left_out,omitempty"`
	Turn         Turn         `json:"turn"`
	// CameRound is true for TurnSeen, and for TurnUnsure on the user's word.
	CameRound bool `json:"came_round"`
	// Doubt says what to do about a sweep that did not come round.
	Doubt lang.Text `json:"doubt,omitzero"`
}

// AnalyseSweep reads values taken at a steady rate while the shaft was turned
// by hand. Count is the gauge's resolution, zero for TypedCount. statedFullTurn
// is the user's word that the shaft went all the way round in one direction; it
// does not overrule a trace that shows otherwise.
func AnalyseSweep(values []units.Length, count units.Length, statedFullTurn bool) Sweep {
	sweep := Sweep{Turn: TurnSparse}
	if len(values) > 0 {
		sweep.TIRWithBumps = slices.Max(values) - slices.Min(values)
		sweep.TIR = sweep.TIRWithBumps
	}
	if len(values) >= fewestValues {
		t := newTrace(values, Dial{Count: count}.count())
		sweep.LeftOut = t.leaveOutBumps()
		t.smooth()
		sweep.TIR = min(sweep.TIR, roundUp(slices.Max(t.values)-slices.Min(t.values)))
		sweep.Turn = t.turn()
	}
	sweep.CameRound = sweep.Turn == TurnSeen || sweep.Turn == TurnUnsure && statedFullTurn
	if !sweep.CameRound {
		sweep.Doubt = sweep.Turn.doubt()
	}
	return sweep
}

func (t Turn) doubt() lang.Text {
	switch t {
	case TurnUnsure:
		return lang.T("The trace alone cannot show that the shaft came round. Confirm that you turned it a full turn in one direction, or sweep again.")
	case TurnBack:
		return lang.T("The trace returns the way it went, as if the shaft was turned back. Sweep again, one steady turn in one direction, from a spot between bolt holes.")
	case TurnSparse:
		return lang.T("The trace has too few values, or jumps too fast, to be sure of its peaks. Sweep again, turning slowly, from a spot between bolt holes.")
	}
	return lang.T("The sweep did not come round: the gauge never returned to its first value. Turn the shaft a full turn, starting and stopping between bolt holes; if you did, the gauge or bracket slipped.")
}

// fewestValues is one every 20°, which misses a peak by 1.5 % at most.
const fewestValues = 18

// trace is a sweep's values in nanometres, with their scales.
type trace struct {
	values []float64
	noise  float64 // a standard deviation
	band   float64 // a difference within it may be noise or rounding
	moving int     // how many values lie between the rests at either end
	hidden float64 // how much of the swing a bolt hole at either end may hide
}

func newTrace(values []units.Length, count units.Length) *trace {
	t := &trace{values: make([]float64, len(values))}
	for i, value := range values {
		t.values[i] = float64(value)
	}
	// A dial at rest is quieter than a sliding one, so look again without the rests.
	moving := t.values
	for range 2 {
		t.noise = max(t.noise, noiseOf(moving))
		t.band = float64(count) + 4*t.noise
		moving = withoutRests(t.values, 2*t.band)
	}
	t.moving = len(moving)
	return t
}

// noiseOf takes third differences, in which a smooth swing all but vanishes,
// and their lower quartile, which bumps do not reach.
func noiseOf(values []float64) float64 {
	if len(values) < fewestValues {
		return 0
	}
	differences := make([]float64, len(values)-3)
	for i := range differences {
		differences[i] = math.Abs(values[i+3] - 3*values[i+2] + 3*values[i+1] - values[i])
	}
	slices.Sort(differences)
	const quartileOfUnitNoise = 1.425 // 0.3186 × √20
	return differences[len(differences)/4] / quartileOfUnitNoise
}

func withoutRests(values []float64, within float64) []float64 {
	from, to := 0, len(values)
	for from < to && math.Abs(values[from]-values[0]) <= within {
		from++
	}
	for from < to && math.Abs(values[to-1]-values[len(values)-1]) <= within {
		to--
	}
	return values[from:to]
}

// smooth averages out noise, which would add to the TIR, over a few degrees.
// No value moves by more than the noise explains, so a clean trace stays exact.
func (t *trace) smooth() {
	reach := min(cmp.Or(t.moving, len(t.values))/200, 25)
	raw := slices.Clone(t.values)
	for swing := slices.Max(raw) - slices.Min(raw); reach > 0 && longestStride(raw, 2*reach) > swing/10+2*t.band; {
		reach /= 2
	}
	for i, value := range raw {
		from := max(0, min(i-reach, len(raw)-2*reach-1))
		t.values[i] = max(value-4*t.noise, min(mean(raw[from:from+2*reach+1]), value+4*t.noise))
	}
}

// longestStride is the most that the values change in that many steps.
func longestStride(values []float64, steps int) float64 {
	var stride float64
	for i := steps; i < len(values); i++ {
		stride = max(stride, math.Abs(values[i]-values[i-steps]))
	}
	return stride
}

func mean(values []float64) float64 {
	var sum float64
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

func (t *trace) turn() Turn {
	low, high := slices.Min(t.values), slices.Max(t.values)
	swing := high - low
	if swing <= 3*t.band {
		return TurnUnsure
	}
	if t.strides() < fewestValues && longestStride(t.values, 1) > swing/4+t.band {
		return TurnSparse
	}

	// After the later of its extremes, a full turn gets back to where it began.
	start, end, closeBy := t.values[0], t.values[len(t.values)-1], t.band+t.hidden+swing/20
	atHigh := slices.IndexFunc(t.values, func(v float64) bool { return v >= high-swing/20 })
	atLow := slices.IndexFunc(t.values, func(v float64) bool { return v <= low+swing/20 })
	if after := t.values[max(atHigh, atLow):]; slices.Max(after) < start-closeBy || slices.Min(after) > start+closeBy {
		return TurnShort
	}
	marked := max(2*t.band, swing/10)
	reversals := turningPoints(t.values, marked)
	switch {
	case min(start-low, high-start) <= 2*marked: // as good as a single hump
		return TurnUnsure
	case len(reversals) == 2 && t.sineLike(reversals[1]-reversals[0], low, high):
		return TurnSeen
	case len(reversals)%2 == 1 && math.Abs(end-start) <= closeBy:
		return TurnBack
	}
	return TurnUnsure
}

// strides counts the values that show the gauge moving on.
func (t *trace) strides() int {
	count, last := 0, t.values[0]
	for _, value := range t.values {
		if math.Abs(value-last) > t.band {
			count, last = count+1, value
		}
	}
	return count
}

// sineLike tells a turn from a bump on a slope. A sine takes half the turn from
// peak to trough, a third in each outer quarter of its swing, and a twelfth to
// cross a quarter of it; a hand may take half as long over any of these.
func (t *trace) sineLike(peakToTrough int, low, high float64) bool {
	var nearLow, nearHigh int
	for _, value := range withoutRests(t.values, 2*t.band) {
		if value < low+(high-low)/4 {
			nearLow++
		} else if value > high-(high-low)/4 {
			nearHigh++
		}
	}
	return 4*peakToTrough >= t.moving && 6*min(nearLow, nearHigh) >= t.moving &&
		longestStride(t.values, max(1, t.moving/24)) <= (high-low)/4+t.band
}

// turningPoints are the peaks and troughs, in turn, that stand out by more
// than least from what comes before them and after them.
func turningPoints(values []float64, least float64) []int {
	var points []int
	var lowest, highest, heading int
	for i, value := range values {
		if value < values[lowest] {
			lowest = i
		}
		if value > values[highest] {
			highest = i
		}
		switch {
		case heading <= 0 && value > values[lowest]+least:
			if heading < 0 {
				points = append(points, lowest)
			}
			heading, highest = 1, i
		case heading >= 0 && value < values[highest]-least:
			if heading > 0 {
				points = append(points, highest)
			}
			heading, lowest = -1, i
		}
	}
	return points
}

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
