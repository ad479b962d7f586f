package sim

import (
	"math"
	"slices"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/units"
)

// hand turns the shafts under a slow 0.01 mm gauge, and keeps what the gauge streams.
type hand struct {
	*trial
	dial    Dial
	perTurn float64 // values in a turn at the hand's mean speed
	uneven  float64 // the share by which the speed wavers
	repeats int     // how many times each value is sent

	start, turned float64
	trace         align.Trace
}

// slowGauge sets a rim dial on a machine that is out by up to most, in a turn of 8 to 20 s at 2 to 10 values a second.
func (tr *trial) slowGauge(most units.Length) *hand {
	tr.scale = Scale{Resolution: 10 * um, Noise: 2 * um}
	tr.displace(S, 0)
	tr.displace(M, 0)
	tr.M.Hub.Eccentricity, tr.M.Hub.Wobble = 0, 0
	tr.offsetBy(tr.between(0, most))
	tr.mount(align.Rim, Dial{Touches: M, Inset: tr.plane})
	return &hand{
		trial: tr, dial: tr.dials[align.Rim], start: tr.angle(), repeats: 1,
		perTurn: float64((2 + tr.random.IntN(9)) * (8 + tr.random.IntN(13))), uneven: 0.3 * tr.random.Float64(),
		trace: align.Trace{Count: tr.scale.Resolution},
	}
}

// offsetBy sets M parallel to S, so that a rim dial shows that TIR in some direction.
func (tr *trial) offsetBy(tir units.Length) {
	offset := clock(tr.angle()).times(tir.MM() / 2)
	for foot := range tr.M.Base {
		tr.M.Base[foot] = units.FromMM(offset.y)
	}
	tr.M.Slide = [2]units.Length{units.FromMM(offset.x), units.FromMM(offset.x)}
}

// sixHoles gives the rim bolt holes that lie clear of the start and of each quarter turn.
func (h *hand) sixHoles() {
	h.M.Hub.Bumps = Bumps{Count: 6, Degrees: float64(6 + h.random.IntN(9)), Height: h.between(40*um, 150*um), First: h.start + 15}
	if h.either() {
		h.M.Hub.Bumps.Height *= -1
	}
}

func (h *hand) read(times int) {
	h.TurnShaftTo(S, h.start+h.turned)
	if h.M.Hub.Bumps.Count == 0 { // Only a dial that slides over a resting hub meets its holes.
		h.TurnShaftTo(M, h.start+h.turned)
	}
	for range times {
		h.trace.Values = append(h.trace.Values, slices.Repeat([]units.Length{h.Read(h.dial)}, h.repeats)...)
		h.trace.Degrees = append(h.trace.Degrees, slices.Repeat([]float64{h.Position(h.dial)}, h.repeats)...)
	}
}

func (h *hand) rest() { h.read(2 + h.random.IntN(6)) }

func (h *hand) mark() { h.trace.Marks = append(h.trace.Marks, len(h.trace.Values)-1) }

func (h *hand) turnTo(degrees float64) {
	waves, phase := 1+3*h.random.Float64(), h.angle()
	for h.turned != degrees {
		step := 360 / h.perTurn * (1 + h.uneven*math.Sin((phase+waves*h.turned)*math.Pi/180))
		h.turned = max(h.turned-step, min(degrees, h.turned+step))
		h.read(1)
	}
}

// follow rests, turns from stop to stop, and rests again.
func (h *hand) follow(stops ...float64) {
	h.rest()
	for _, stop := range stops {
		h.turnTo(stop)
	}
	h.rest()
}

// rock swings the shaft smoothly to both sides of its start.
func (h *hand) rock(degrees float64, times int) {
	h.rest()
	period := 12 + h.random.IntN(30)
	for i := range times*period + 1 {
		h.turned = degrees * math.Sin(2*math.Pi*float64(i)/float64(period))
		h.read(1)
	}
	h.rest()
}

// byQuarters makes a full turn with a mark at each quarter, where the hand may pause.
func (h *hand) byQuarters() {
	way, pause := 90.0, h.either()
	if h.either() {
		way = -90
	}
	h.trace.FirstMark, h.trace.Anticlockwise = h.start+h.dial.Lead, way < 0
	h.rest()
	h.mark()
	for quarter := 1.0; quarter <= 4; quarter++ {
		h.turnTo(way * quarter)
		if pause {
			h.rest()
		}
		h.mark()
	}
	h.rest()
}

// analyse judges the values and any marks. The angles are withheld, as a plain gauge has none.
func (h *hand) analyse(fullTurn bool) align.Sweep {
	trace := h.trace
	trace.Degrees, trace.FullTurn = nil, fullTurn
	return trace.Analyse()
}

// bareTIR is the true TIR without the bolt holes.
func (h *hand) bareTIR() units.Length {
	truth := h.truthAt(0)
	return units.FromMM(2 * math.Hypot(truth.Vertical.Offset.MM(), truth.Horizontal.Offset.MM()))
}

// rate counts how often something happens.
type rate struct{ hits, of int }

func (r *rate) add(hit bool) {
	r.of++
	if hit {
		r.hits++
	}
}

func (r rate) between(t *testing.T, what string, leastPercent, mostPercent float64) {
	t.Helper()
	percent := 100 * float64(r.hits) / float64(r.of)
	t.Logf("%s: %.1f %% of %d", what, percent, r.of)
	if !(percent >= leastPercent && percent <= mostPercent) {
		t.Errorf("%s: %.1f %%, want %v to %v %%", what, percent, leastPercent, mostPercent)
	}
}

func TestASlowGaugeIsReadRightly(t *testing.T) {
	for name, prepare := range map[string]func(*hand){
		"smooth rim": func(*hand) {},
		"six holes":  (*hand).sixHoles,
		"six holes, repeated values": func(h *hand) {
			h.sixHoles()
			h.repeats = 2 + h.random.IntN(4)
		},
	} {
		t.Run(name, func(t *testing.T) {
			var seen, accepted, high, low rate
			forMachines(t, 1000, func(tr *trial) {
				h := tr.slowGauge(300 * um)
				prepare(h)
				h.follow(360 + 30*float64(tr.random.IntN(2)))
				found, want := h.analyse(true), h.bareTIR()
				seen.add(found.Turn.Proven())
				accepted.add(found.CameRound)
				high.add(found.TIR > want+20*um)
				low.add(found.CameRound && found.TIR < want-20*um)
			})
			seen.between(t, "came round by the trace alone", 45, 100)
			accepted.between(t, "came round with the fitter's word", 98, 100)
			high.between(t, "more than two counts high", 0, 1)
			low.between(t, "more than two counts low", 0, 0.5)
		})
	}
}

func TestPartOfATurnDoesNotComeRound(t *testing.T) {
	// Without angles, some of these leave the very trace of a full turn on a better machine.
	for name, c := range map[string]struct {
		turn func(*hand)
		// These are the most that may come round, in per cent.
		alone, withWord, withMarks float64
	}{
		"rocked smoothly, two to six times": {func(h *hand) { h.rock(25, 2+h.random.IntN(5)) }, 0, 100, 20},
		"rocked steadily, twice":            {func(h *hand) { h.follow(25, -25, 25, -25, 0) }, 0, 100, 20},
		"rocked steadily, once":             {func(h *hand) { h.follow(25, -25, 0) }, 60, 99, 99},
		"a quarter turn":                    {func(h *hand) { h.follow(90) }, 0, 7, 7},
		"half a turn":                       {func(h *hand) { h.follow(180) }, 0, 7, 7},
		"a third of a turn and back":        {func(h *hand) { h.follow(120, 0) }, 1, 80, 80},
	} {
		t.Run(name, func(t *testing.T) {
			var alone, withWord, withMarks, withAngles rate
			forMachines(t, 500, func(tr *trial) {
				h := tr.slowGauge(400 * um)
				h.offsetBy(400 * um)
				c.turn(h)
				alone.add(h.analyse(false).CameRound)
				withWord.add(h.analyse(true).CameRound)
				h.trace.FullTurn = true
				withAngles.add(h.trace.Analyse().CameRound)
				for quarter := range align.QuarterMarks {
					h.trace.Marks = append(h.trace.Marks, (len(h.trace.Values)-1)*quarter/4)
				}
				withMarks.add(h.analyse(false).CameRound)
			})
			alone.between(t, "by the trace alone", 0, c.alone)
			withWord.between(t, "with a false word", 0, c.withWord)
			withMarks.between(t, "with five false marks", 0, c.withMarks)
			withAngles.between(t, "with the head's angles", 0, 0)
		})
	}
}

func TestSeveralTurnsComeRoundOnTheFittersWord(t *testing.T) {
	var alone, withWord, low rate
	forMachines(t, 500, func(tr *trial) {
		h := tr.slowGauge(300 * um)
		h.follow(360 * float64(2+tr.random.IntN(3)))
		found := h.analyse(true)
		alone.add(h.analyse(false).CameRound)
		withWord.add(found.CameRound && !found.Turn.Proven())
		low.add(found.CameRound && found.TIR < h.bareTIR()-20*um)
	})
	alone.between(t, "by the trace alone", 0, 0)
	withWord.between(t, "with the fitter's word", 95, 100)
	low.between(t, "more than two counts low", 0, 0.5)
}

func TestAShaftThatNeverTurnedProvesNothing(t *testing.T) {
	forMachines(t, 100, func(tr *trial) {
		h := tr.slowGauge(400 * um)
		for range align.QuarterMarks {
			h.read(5)
			h.mark()
		}
		if found := h.analyse(false); found.CameRound || !found.Still || found.Points != nil {
			t.Fatalf("seed %d: %+v", tr.seed, found)
		}
		if found := h.analyse(true); !found.CameRound || !found.Still || found.Turn.Proven() {
			t.Fatalf("seed %d: with the fitter's word: %+v", tr.seed, found)
		}
	})
}

// locates reports whether a sweep came round, and its points put M within a count of where it is.
func (h *hand) locates(found align.Sweep) bool {
	swing, err := align.Dial{Readings: units.Readings{Points: found.Points}, Count: h.trace.Count}.Rim(0)
	truth := h.truthAt(0)
	return err == nil && found.CameRound && len(swing.Doubts) == 0 &&
		(swing.Vertical/2-truth.Vertical.Offset).Abs() <= h.trace.Count &&
		(swing.Horizontal/2-truth.Horizontal.Offset).Abs() <= h.trace.Count
}

func TestMarksAndAnglesProveTheTurnAndLocateTheShaft(t *testing.T) {
	for name, prepare := range map[string]func(*hand){"smooth rim": func(*hand) {}, "six holes": (*hand).sixHoles} {
		t.Run(name, func(t *testing.T) {
			var marks, angles, low rate
			forMachines(t, 1000, func(tr *trial) {
				h := tr.slowGauge(300 * um)
				h.offsetBy(tr.between(30*um, 300*um))
				prepare(h)
				h.byQuarters()
				marked, measured := h.analyse(false), h.trace.Analyse()
				marks.add(h.locates(marked))
				angles.add(h.locates(measured))
				low.add(marked.CameRound && marked.TIR < h.bareTIR()-20*um)
			})
			marks.between(t, "located by marks", 95, 100)
			angles.between(t, "located by angles", 95, 100)
			low.between(t, "more than two counts low", 0, 0.5)
		})
	}
}

// A strap wrench passes a peak in a value or two, which must not be taken for a bolt hole.
func TestQuickPullsUnderASlowGaugeHideNoMisalignment(t *testing.T) {
	var low rate
	forMachines(t, 1000, func(tr *trial) {
		h := tr.slowGauge(400 * um)
		h.perTurn = float64(6 + tr.random.IntN(30))
		h.rest()
		for pull := float64(40 + tr.random.IntN(140)); h.turned < 360; h.rest() {
			h.turnTo(h.turned + pull)
		}
		found := h.analyse(true)
		low.add(found.CameRound && found.TIR < h.bareTIR()-20*um)
	})
	low.between(t, "more than two counts low", 0, 0.5)
}

func TestASweepWithAnglesGivesMovesThatAlign(t *testing.T) {
	forMachines(t, 100, func(tr *trial) {
		tr.rimAnd(M, Face)
		tr.tapeFeet()
		swept := func(role align.Role) *align.Dial {
			h := hand{trial: tr, dial: tr.dials[role], perTurn: 200, uneven: 0.3, repeats: 1, start: tr.angle()}
			h.trace.Count = tr.scale.Resolution
			h.follow(370)
			return &align.Dial{Readings: units.Readings{Points: h.trace.Analyse().Points}, Count: h.trace.Count}
		}
		solution, err := align.Solve(tr.setup, align.Readings{Rim: swept(align.Rim), Face: swept(align.Face)})
		tr.must(err)
		tr.carryOut(tr.advise(solution))
	})
}
