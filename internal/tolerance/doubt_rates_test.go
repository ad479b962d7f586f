package tolerance

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

var doubtJobs = flag.Int("doubt-jobs", 1000, "how many jobs of each kind measure the doubts' rates")

// fitter is a way of reading a machine and writing it down.
type fitter struct {
	name, unit string
	// perMM is how many of the numbers that are written make a millimetre, and step is the finest of them.
	perMM, step float64
	// words are added to each case.
	words string
	// inchTape gives dimensions in inches, feelers reads gaps in place of a face, and laser types a result.
	inchTape, feelers, laser bool
	// turn is where a dial's numbers start again, if they are written down as they stand.
	turn float64
}

// machine is a random one, with its dimensions in millimetres.
type machine struct {
	rng                   *rand.Rand
	part                  string
	rpm                   int
	diameter, front, rear float64
}

func newMachine(rng *rand.Rand) machine {
	m := machine{rng: rng, diameter: 120 + 80*rng.Float64(), front: 150 + 300*rng.Float64()}
	m.rear = m.front + 200 + 800*rng.Float64()
	m.part = []string{"S", "FCL-200", "OTHER"}[rng.IntN(3)]
	m.rpm = []int{985, 1180, 1450, 1480, 1750, 1780, 2950}[rng.IntN(7)]
	if rng.IntN(8) == 0 {
		m.rpm = 10 + rng.IntN(590)
	}
	return m
}

// between returns a size that is as likely in each decade.
func (m machine) between(least, most float64) float64 {
	return least * math.Pow(most/least, m.rng.Float64())
}

func (f fitter) write(mm float64) string {
	value := math.Round(mm*f.perMM/f.step) * f.step
	if f.turn > 0 {
		value = math.Mod(value+10*f.turn+f.step/100, f.turn) - f.step/100
	}
	return strconv.FormatFloat(math.Round(value*1e5)/1e5, 'f', -1, 64)
}

// set writes four readings of a sine with that TIR, on a surface that is true to about 0.003 mm.
func (f fitter) set(m machine, start, tir float64) string {
	phase := 2 * math.Pi * m.rng.Float64()
	at := func(quarter float64) float64 {
		return tir/2*math.Cos(phase+quarter*math.Pi/2) + 0.003*m.rng.NormFloat64()
	}
	zero := at(0)
	return strings.Join([]string{
		f.write(start), f.write(start + at(1) - zero), f.write(start + at(2) - zero), f.write(start + at(3) - zero),
	}, ",")
}

// read returns the case of a machine whose rim TIR lies between least and most.
func (f fitter) read(m machine, least, most float64) Case {
	tir := m.between(least, most)
	face := tir * m.between(0.1, 0.8)
	line := fmt.Sprintf("part=%s rpm=%d unit=%s %s", m.part, m.rpm, f.unit, f.words)
	for name, mm := range map[string]float64{"diameter": m.diameter, "front": m.front, "rear": m.rear} {
		if f.inchTape {
			line += fmt.Sprintf(" %s=%gin", name, math.Round(mm/25.4*8)/8)
		} else {
			line += fmt.Sprintf(" %s=%.0fmm", name, mm)
		}
	}
	switch {
	case f.laser:
		line += fmt.Sprintf(" alignment=%s angle=%.2fmrad", f.write(tir/2), 1000*face/m.diameter)
	case f.feelers:
		leaves := fitter{perMM: 1, step: 0.05}
		line += " rim=" + f.set(m, 0, tir) + " gap=" + leaves.set(m, 4, face)
	default:
		line += " rim=" + f.set(m, 0, tir) + " face=" + f.set(m, 0, face)
	}
	return caseOf(line)
}

const inchesPerMM = 1 / 25.4

// A careful job is a machine as found, with a TIR of up to 3 mm, and then as left.
func TestCarefulJobsRarelyMeetADoubt(t *testing.T) {
	fitters := []fitter{
		{name: "0.01 mm dial", unit: "mm", perMM: 1, step: 0.01},
		{name: "0.01 mm dial, to halves", unit: "mm", perMM: 1, step: 0.005},
		{name: "0.01 mm dial, in hundredths", unit: "0.01mm", perMM: 100, step: 0.5},
		{name: "0.01 mm dial and feelers", unit: "mm", perMM: 1, step: 0.01, feelers: true},
		{name: "1 mil dial, to halves", unit: "mil", perMM: 1000 * inchesPerMM, step: 0.5, inchTape: true},
		{name: "1 mil dial, to quarters", unit: "mil", perMM: 1000 * inchesPerMM, step: 0.25, inchTape: true},
		{name: "0.0005 in gauge", unit: "in", perMM: inchesPerMM, step: 0.0005, inchTape: true},
		{name: "0.001 mm gauge, stated", unit: "mm", perMM: 1, step: 0.001, words: "resolution=0.001"},
		{name: "0.001 mm gauge, not stated", unit: "mm", perMM: 1, step: 0.001},
		{name: "laser in mm", unit: "mm", perMM: 1, step: 0.01, laser: true},
		{name: "laser in mils", unit: "mil", perMM: 1000 * inchesPerMM, step: 0.1, laser: true, inchTape: true},
	}
	rng := rand.New(rand.NewPCG(1, 2))
	all := 0
	for _, f := range fitters {
		asked := map[string]int{}
		jobs, alone := 0, 0
		for range *doubtJobs {
			m := newMachine(rng)
			found, left := f.read(m, 0.2, 3), f.read(m, 0.02, 0.2)
			if Doubts(left) != nil {
				alone++
			}
			left.Rounds = []Measured{found.Measured}
			if ids := idsOf(append(Doubts(found), Doubts(left)...)); ids != "" {
				asked[ids]++
				jobs++
			}
		}
		all += jobs
		t.Logf("%s: %d of %d %v; as left alone: %d", f.name, jobs, *doubtJobs, asked, alone)
	}
	total := len(fitters) * *doubtJobs
	t.Logf("in all: %d of %d", all, total)
	if 100*all > total {
		t.Errorf("%d of %d careful jobs met a doubt", all, total)
	}
}

// Each machine is plainly bad, with a TIR of 0.5 to 3 mm.
func TestSlipsRarelyPassABadMachine(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, f := range []fitter{
		{name: "inches as mm, inch tape", unit: "mm", perMM: inchesPerMM, step: 0.001, inchTape: true},
		{name: "inches as mm, metric tape", unit: "mm", perMM: inchesPerMM, step: 0.001},
		{name: "inches to halves as mm", unit: "mm", perMM: inchesPerMM, step: 0.0005},
		{name: "inches as mils", unit: "mil", perMM: inchesPerMM, step: 0.001, inchTape: true},
		{name: "mm as mils", unit: "mil", perMM: 1, step: 0.01},
		{name: "mm as hundredths", unit: "0.01mm", perMM: 1, step: 0.01},
	} {
		passed := 0
		for range *doubtJobs {
			if c := f.read(newMachine(rng), 0.5, 3); c.judge().Verdict == Pass && Doubts(c) == nil {
				passed++
			}
		}
		t.Logf("%s: %d of %d pass unasked", f.name, passed, *doubtJobs)
		if 100*passed > *doubtJobs {
			t.Errorf("%s: %d of %d bad machines pass unasked", f.name, passed, *doubtJobs)
		}
	}
}

// These slips fail a good machine, and would have it moved far out of line.
func TestSlipsThatSpoilTheMovesAreQuestioned(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, f := range []fitter{
		{name: "hundredths as mm", unit: "mm", perMM: 100, step: 0.5},
		{name: "mils as mm", unit: "mm", perMM: 1000 * inchesPerMM, step: 1, inchTape: true},
		{name: "mils as inches", unit: "in", perMM: 1000 * inchesPerMM, step: 0.5, inchTape: true},
		{name: "wrapped mm", unit: "mm", perMM: 1, step: 0.01, turn: 1},
		{name: "wrapped mils", unit: "mil", perMM: 1000 * inchesPerMM, step: 0.5, turn: 100, inchTape: true},
	} {
		missed := 0
		for range *doubtJobs {
			c := f.read(newMachine(rng), 0.05, 0.3)
			if spoilt := c.moves() == nil || widestMove(c) > 3; spoilt && Doubts(c) == nil {
				missed++
			}
		}
		t.Logf("%s: %d of %d unasked", f.name, missed, *doubtJobs)
		if 50*missed > *doubtJobs {
			t.Errorf("%s: %d of %d are not questioned", f.name, missed, *doubtJobs)
		}
	}
}

// widestMove is in millimetres.
func widestMove(c Case) (widest float64) {
	for _, move := range c.moves() {
		widest = max(widest, move.Vertical.Abs().MM(), move.Horizontal.Abs().MM())
	}
	return widest
}
