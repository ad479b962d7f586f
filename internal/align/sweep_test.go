package align

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"aligntool/internal/units"
)

// rim is a surface that a gauge slides over. Lengths are in micrometres.
type rim struct {
	tir, peak         float64 // misalignment, and where it is highest
	holes             int
	bump, bumpDegrees float64
	square            bool
	noise, count      float64
}

func (r rim) at(degrees float64) float64 {
	value := r.tir / 2 * math.Cos((degrees-r.peak)*math.Pi/180)
	if r.holes == 0 {
		return value
	}
	pitch := 360 / float64(r.holes)
	switch off := math.Remainder(degrees-pitch/2, pitch) / r.bumpDegrees; {
	case math.Abs(off) >= 0.5:
		return value
	case r.square:
		return value + r.bump
	default:
		return value + r.bump*math.Pow(math.Cos(off*math.Pi), 2)
	}
}

func (r rim) read(path []float64, random *rand.Rand) []units.Length {
	values := make([]units.Length, len(path))
	for i, degrees := range path {
		values[i] = units.Length(math.Round((r.at(degrees)+r.noise*random.NormFloat64())/r.count) * r.count * 1000)
	}
	return values
}

func (r rim) sweep(path []float64, random *rand.Rand, stated bool) Sweep {
	return AnalyseSweep(r.read(path, random), units.Length(r.count*1000), stated)
}

// byHand turns from stop to stop, with a rest at each. The speed wavers between
// 0.6 and 1.4 times a full turn in perTurn values.
func byHand(random *rand.Rand, perTurn, rest int, stops ...float64) []float64 {
	var path []float64
	degrees, phase, waves := stops[0], random.Float64()*7, 1+3*random.Float64()
	for _, stop := range stops {
		for degrees != stop {
			step := 360 / float64(perTurn) * (1 + 0.4*math.Sin(phase+waves*degrees*math.Pi/180))
			degrees = max(degrees-step, min(stop, degrees+step))
			path = append(path, degrees)
		}
		path = append(path, slices.Repeat([]float64{stop}, rest)...)
	}
	return path
}

func randomRim(random *rand.Rand) rim {
	r := rim{
		tir: 400 * random.Float64() * random.Float64(), peak: 360 * random.Float64(),
		holes: []int{4, 6, 8}[random.IntN(3)], bump: 80 + 200*random.Float64(), bumpDegrees: 6 + 10*random.Float64(),
		square: random.IntN(2) == 0, noise: 1.5 * random.Float64(), count: 1,
	}
	if random.IntN(3) == 0 {
		r.noise, r.count = 0, 10
	}
	if random.IntN(3) == 0 {
		r.bump = -r.bump
	}
	return r
}

// slack is how far a TIR may be out, in micrometres, from the gauge alone.
func (r rim) slack() float64 { return r.count + 2*r.noise + r.tir/100 }

func TestSweepLeavesOutBoltHoles(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const sweeps = 1000
	high := 0
	for range sweeps {
		r := randomRim(random)
		perTurn := []int{150, 400, 3000}[random.IntN(3)]
		got := r.sweep(byHand(random, perTurn, 1+random.IntN(2*perTurn), 0, 360+5*random.Float64()), random, true)
		tir := got.TIR.In(units.Micrometres)
		if tir < r.tir-r.slack() || got.TIRWithBumps < got.TIR {
			t.Errorf("%+v in %d values: misalignment was discarded: %+v", r, perTurn, got)
		}
		if tir > r.tir+r.slack()+r.count+5*r.noise || len(got.LeftOut) != r.holes || !got.CameRound {
			high++
			t.Logf("%+v in %d values: %+v", r, perTurn, got)
		}
	}
	if high > sweeps/30 { // A hand that rushes both ends of a single hump makes it look like half a turn.
		t.Errorf("%d of %d sweeps kept a bump or did not come round", high, sweeps)
	}
}

func TestSweepMayStartAndStopOnABoltHole(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 16))
	const sweeps = 500
	high := 0
	for range sweeps {
		r := randomRim(random)
		r.tir = min(r.tir, math.Abs(r.bump))
		start := 180/float64(r.holes) + r.bumpDegrees*(random.Float64()-0.5)
		got := r.sweep(byHand(random, 700, 1+random.IntN(700), start, start+360), random, true)
		tir := got.TIR.In(units.Micrometres)
		if tir < r.tir-r.slack()-r.tir/100 {
			t.Errorf("%+v from %.0f°: misalignment was discarded: %+v", r, start, got)
		}
		if tir > r.tir+r.slack()+r.count+5*r.noise || !got.CameRound {
			high++
		}
	}
	if high > sweeps/4 { // a start low on a bump's edge is too like the shaft to leave out
		t.Errorf("%d of %d sweeps kept a bump or did not come round", high, sweeps)
	}
}

// With a strap wrench, a peak passes in an instant between two long pauses.
func TestSweepNeverDiscardsMisalignment(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		r := randomRim(random)
		if random.IntN(2) == 0 {
			r.holes = 0
		}
		stops := []float64{0}
		for pull := 20 + 340*random.Float64()*random.Float64(); stops[len(stops)-1] < 360; {
			stops = append(stops, stops[len(stops)-1]+pull*(0.7+0.6*random.Float64()))
		}
		got := r.sweep(byHand(random, 100+random.IntN(300), 1+random.IntN(600), stops...), random, true)
		if got.TIR.In(units.Micrometres) < r.tir-r.slack() || r.holes == 0 && got.LeftOut != nil {
			t.Errorf("%+v with stops at %.0f: %+v", r, stops, got)
		}
	}
}

func TestSweepKeepsWhatIsNotLikeBoltHoles(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for name, r := range map[string]rim{
		"one dent":    {holes: 1, bump: -200, bumpDegrees: 10},
		"two":         {holes: 2, bump: 200, bumpDegrees: 10},
		"three lobes": {holes: 3, bump: 200, bumpDegrees: 120},
		"eight lobes": {holes: 8, bump: 200, bumpDegrees: 45},
		"wide pads":   {holes: 3, bump: 200, bumpDegrees: 60, square: true},
	} {
		r.count = 1
		if got := r.sweep(byHand(random, 2000, 500, 0, 360), random, true); got.LeftOut != nil || got.TIR != 200*um {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestCleanSweepIsExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, tir := range []float64{100, 102} {
		near(t, "TIR", rim{tir: tir, peak: 90, count: 1}.sweep(byHand(random, 500, 50, 0, 360), random, false).TIR, units.Length(tir)*um, 0)
	}
}

func TestWhetherASweepCameRound(t *testing.T) {
	for name, c := range map[string]struct {
		tir, peak float64
		stops     []float64
		want      Turn
	}{
		"full turn":             {200, 90, []float64{0, 360}, TurnSeen},
		"with pauses, and over": {200, 240, []float64{0, 100, 385}, TurnSeen},
		"from the peak":         {200, 0, []float64{0, 360}, TurnUnsure},
		"flat":                  {0, 0, []float64{0, 360}, TurnUnsure},
		"there and back":        {200, 0, []float64{0, 120, 0}, TurnUnsure},
		"half a turn":           {200, 0, []float64{0, 180}, TurnShort},
		"half, over the peak":   {200, 45, []float64{0, 180}, TurnShort},
		"five sixths":           {200, 90, []float64{0, 300}, TurnShort},
		"over the peak, back":   {200, 60, []float64{0, 200, 0}, TurnBack},
		"rocked once":           {400, 90, []float64{0, 25, -25, 0}, TurnUnsure},
		"rocked twice":          {400, 50, []float64{0, 25, -25, 25, -25, 0}, TurnUnsure},
		"three turns":           {200, 90, []float64{0, 1080}, TurnUnsure},
		"nearly round, back":    {200, 90, []float64{0, 330, 0}, TurnUnsure},
	} {
		// A wavering hand now and then blurs one kind of trace into another, but never into a proven turn.
		const sweeps = 40
		random := rand.New(rand.NewPCG(9, 10))
		r := rim{tir: c.tir, peak: c.peak, noise: 1, count: 1}
		found := map[Turn]int{}
		for i := range sweeps {
			stated := i%2 == 0
			got := r.sweep(byHand(random, 600, 100, c.stops...), random, stated)
			found[got.Turn]++
			round := got.Turn == TurnSeen || got.Turn == TurnUnsure && stated
			if got.CameRound != round || got.Doubt.IsZero() != round {
				t.Errorf("%s, stated %v: %+v", name, stated, got)
			}
		}
		if found[c.want] < sweeps/2 || c.want != TurnSeen && found[TurnSeen] > 0 {
			t.Errorf("%s: got %v, want %s", name, found, c.want)
		}
	}
	random := rand.New(rand.NewPCG(9, 10))
	flick := rim{tir: 200, peak: 90, count: 1}.read(byHand(random, 8, 100, 0, 360), random)
	for _, values := range [][]units.Length{nil, {0, 0, 0}, flick} {
		if got := AnalyseSweep(values, um, true); got.CameRound || got.Turn != TurnSparse {
			t.Errorf("%d values: %+v", len(values), got)
		}
	}
}

func TestPartOfATurnIsNeverSeenAsAFullOne(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	for range 1500 {
		r := randomRim(random)
		stops := []float64{0, 20 + 170*random.Float64()}
		if random.IntN(2) == 0 {
			stops = []float64{0, 20 + 320*random.Float64(), 0}
		}
		if random.IntN(2) == 0 {
			r.holes = 0
		}
		if got := r.sweep(byHand(random, 400, 1+random.IntN(200), stops...), random, false); got.CameRound {
			t.Errorf("%+v with stops at %.0f: %+v", r, stops, got)
		}
	}
}

// steadily is a path of that many values from one angle to another, with a rest at each end.
func steadily(from, to float64, values int) []float64 {
	path := slices.Repeat([]float64{from}, 5)
	for i := range values {
		path = append(path, from+(to-from)*float64(i)/float64(values))
	}
	return append(path, slices.Repeat([]float64{to}, 5)...)
}

func TestHalfATurnOverAPeakIsNotAWholeTurnFromATrough(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, r := range []rim{{tir: 400, count: 10}, {tir: 200, count: 10}, {tir: 100, count: 1, noise: 0.5}} {
		if got := r.sweep(steadily(-90, 90, 100), random, true); got.Turn != TurnPartial || got.CameRound {
			t.Errorf("half a turn of %+v: %+v", r, got)
		}
		if got := r.sweep(steadily(-180, 180, 100), random, true); !got.CameRound {
			t.Errorf("a whole turn of %+v: %+v", r, got)
		}
	}
}

func TestTheWordStandsForAFlatTraceThatReturns(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	nearlyFlat := rim{tir: 30, count: 10, peak: 180, noise: 1}
	if got := nearlyFlat.sweep(steadily(0, 360, 40), random, true); !got.CameRound || got.Still {
		t.Errorf("a whole turn: %+v", got)
	}
	drift := rim{tir: 400, count: 10, peak: 90}
	if got := drift.sweep(steadily(0, 9, 40), random, true); got.Turn != TurnShort {
		t.Errorf("a drift of three counts: %+v", got)
	}
}

func TestMarksCountOnlyWhereTheTraceBearsThemOut(t *testing.T) {
	// The turn starts at the trough, so the values alone cannot prove it.
	values := rim{tir: 200, peak: 180, count: 10}.read(steadily(0, 360, 80), rand.New(rand.NewPCG(1, 1)))
	got := Trace{Values: values, Marks: []int{5, 25, 45, 65, 85}, FirstMark: 90, Anticlockwise: true}.Analyse()
	want := []units.Point{{Degrees: 90, Value: -100 * um}, {}, {Degrees: 270, Value: 100 * um}, {Degrees: 180}}
	if got.Turn != TurnMarked || !got.CameRound || !slices.Equal(got.Points, want) {
		t.Errorf("got %+v, want %v", got, want)
	}
	for name, marks := range map[string][]int{
		"before turning": {0, 1, 2, 3, 4},
		"one missed":     {5, 25, 65, 85},
		"in one half":    {5, 15, 25, 35, 45},
		"far too late":   {5, 40, 45, 50, 85},
		"out of order":   {5, 65, 45, 25, 85},
		"past the end":   {5, 25, 45, 65, 500},
	} {
		if got := (Trace{Values: values, Marks: marks}).Analyse(); got.CameRound || !got.MarksRefused || got.Points != nil {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestAnglesDoNotHideABracketThatSlipped(t *testing.T) {
	path := steadily(0, 370, 200)
	values := rim{tir: 100, peak: 40, count: 1}.read(path, rand.New(rand.NewPCG(1, 1)))
	if got := (Trace{Values: values, Degrees: path, Count: um}).Analyse(); got.Turn != TurnMeasured || len(got.Points) != 36 {
		t.Errorf("a tight bracket: %+v", got)
	}
	for i := 100; i < len(values); i++ {
		values[i] += 30 * um
	}
	if got := (Trace{Values: values, Degrees: path, Count: um, FullTurn: true}).Analyse(); got.CameRound || got.Points != nil {
		t.Errorf("a bracket that slipped: %+v", got)
	}
}

func TestThinKeepsTheExtremes(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 14))
	values := rim{tir: 100, peak: 70, noise: 2, count: 1}.read(byHand(random, 20000, 10, 0, 360), random)
	values[777], values[778] = mm, -mm
	points := Thin(values, 200)
	if len(points) > 200 || len(points) < 150 || points[0].Index != 0 || points[len(points)-1].Index != len(values)-1 ||
		!slices.Contains(points, TracePoint{777, mm}) || !slices.Contains(points, TracePoint{778, -mm}) ||
		!slices.IsSortedFunc(points, func(a, b TracePoint) int { return a.Index - b.Index }) {
		t.Errorf("got %v", points)
	}
	if got := Thin(values[:5], 200); len(got) != 5 {
		t.Errorf("a short trace became %v", got)
	}
}

func FuzzSweep(f *testing.F) {
	f.Add([]byte("aaaaaazaaaaaaazaaaaaaazaaaaaaaazaaaaaa"))
	f.Fuzz(func(t *testing.T, data []byte) {
		var values []units.Length
		for _, b := range data {
			values = append(values, units.Length(b)*um)
		}
		trace := Trace{Values: values, Count: um, FullTurn: true}
		for i := range values {
			if len(data)%3 == 1 {
				trace.Degrees = append(trace.Degrees, float64(i*int(data[0])))
			} else if i < QuarterMarks {
				trace.Marks = append(trace.Marks, i*(len(values)-1)/4)
			}
		}
		got, end := trace.Analyse(), -1
		for _, r := range got.LeftOut {
			if r.From <= end || r.To <= r.From || r.To > len(values) {
				t.Fatalf("ranges %v in %d values", got.LeftOut, len(values))
			}
			end = r.To
		}
		if got.TIR < 0 || got.TIR > got.TIRWithBumps && got.Points == nil {
			t.Fatalf("%+v", got)
		}
	})
}

// A minute of a laser at 4,000 values a second.
func BenchmarkSweep(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	values := rim{tir: 100, holes: 8, bump: 100, bumpDegrees: 10, noise: 1, count: 1}.read(byHand(random, 200000, 20000, 0, 360), random)
	for b.Loop() {
		AnalyseSweep(values, um, true)
	}
}
