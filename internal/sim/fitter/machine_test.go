package fitter

import (
	"math"
	"math/rand/v2"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/sim"
	"aligntool/internal/units"
)

const mm, um = units.Millimetre, units.Micrometre

// trial is one random machine with dials on it.
type trial struct {
	*testing.T
	*sim.Machine
	seed   uint64
	random *rand.Rand

	scale sim.Scale
	// plane is that of the dial on M's hub, behind its face.
	plane units.Length
	setup align.Setup
	dials map[align.Role]sim.Dial
}

func (tr *trial) must(err error) {
	tr.Helper()
	if err != nil {
		tr.Fatalf("-job %d: %v", tr.seed, err)
	}
}

func (tr *trial) either() bool { return tr.random.IntN(2) == 0 }

func (tr *trial) angle() float64 { return 360 * tr.random.Float64() }

func (tr *trial) between(low, high units.Length) units.Length {
	return low + units.Length(tr.random.Int64N(int64(high-low)+1))
}

func oneOf[T any](tr *trial, all []T) T { return all[tr.random.IntN(len(all))] }

func fourClock() []float64 { return []float64{0, 90, 180, 270} }

// mount puts a dial on the machine, not zeroed.
func (tr *trial) mount(role align.Role, dial sim.Dial) {
	dial.Scale = tr.scale
	dial.Zero = tr.between(0, 2*mm)
	tr.dials[role] = dial
}

// standAt puts M on a base that leaves it so far off S's axis, in a plane behind its face, and at such a slope.
func (tr *trial) standAt(plane, offset units.Length, slope float64) {
	shiftRight, shiftUp := math.Sincos(tr.angle() * math.Pi / 180)
	tiltRight, tiltUp := math.Sincos(tr.angle() * math.Pi / 180)
	for pair, distance := range tr.M.Feet {
		tilt := slope * (distance - plane).MM()
		for _, foot := range sim.Pair(pair).Feet() {
			tr.M.Base[foot] = units.FromMM(offset.MM()*shiftUp + tilt*tiltUp)
		}
		tr.M.Slide[pair] = units.FromMM(offset.MM()*shiftRight + tilt*tiltRight)
	}
}

// move shims and slides a pair of M's feet.
func (tr *trial) move(foot align.Foot, up, right units.Length) {
	pair := map[align.Foot]sim.Pair{align.MovableFront: sim.Front, align.MovableRear: sim.Rear}[foot]
	tr.M.ShimPair(pair, up)
	tr.M.Slide[pair] += right
}

// misalignment is the true offset in a plane behind M's face, and the gap's difference across a flange.
func (tr *trial) misalignment(plane, flange units.Length) (offset, face units.Length) {
	truth := tr.Truth(plane)
	offset = units.FromMM(math.Hypot(truth.Vertical.Offset.MM(), truth.Horizontal.Offset.MM()))
	face = units.FromMM(math.Hypot(truth.Vertical.Mrad, truth.Horizontal.Mrad) * flange.MM() / 1000)
	return offset, face
}

func (tr *trial) alignmentAt(plane units.Length) align.Alignment {
	line := func(l sim.Line) align.Line { return align.Line{Offset: l.Offset, Angle: align.Angle(l.Mrad)} }
	truth := tr.Truth(plane)
	return align.Alignment{Vertical: line(truth.Vertical), Horizontal: line(truth.Horizontal)}
}

// hand turns the shafts under a streaming gauge, by about step degrees from value to value.
type hand struct {
	*trial
	dial         sim.Dial
	step, turned float64
	values       []units.Length
	marks        []int
}

func (h *hand) read() {
	h.TurnTo(h.turned)
	h.values = append(h.values, h.Read(h.dial))
}

func (h *hand) rest() {
	for range 2 + h.random.IntN(6) {
		h.read()
	}
}

func (h *hand) turnTo(degrees float64) {
	for phase := h.angle(); h.turned < degrees; h.read() {
		wavering := 1 + 0.25*math.Sin((phase+2*h.turned)*math.Pi/180)
		h.turned = min(degrees, h.turned+h.step*wavering)
	}
}

// rock swings the shafts smoothly to both sides of their start.
func (h *hand) rock(degrees float64, times int) {
	period := 12 + h.random.IntN(30)
	for i := range times*period + 1 {
		h.turned = degrees * math.Sin(2*math.Pi*float64(i)/float64(period))
		h.read()
	}
}
