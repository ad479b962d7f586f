package fitter

import (
	"math"
	"math/rand/v2"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/sim"
	"aligntool/internal/units"
)

// fitter does one job. The trial's set-up is the true one; what the job is told may differ by a slip.
type fitter struct {
	*trial
	coupling
	kit     kit
	rigging rigging
	sites   sites
	station *station
	writer  *job.Writer
	// joint is the plane behind M's face in which the offset's limit holds.
	joint units.Length

	// slip is the one that he is still making, or careful once he has seen it.
	slip slip
	habits
	// notebook holds the readings of this round as he meant them.
	notebook map[job.Quantity][]units.Length
	sets     int
	// hidden says that the job now holds his attempt to hide a fail.
	hidden bool
	outcome
}

// habits are what differs between fitters without being a slip.
type habits struct {
	byPoint  bool
	dropZero bool // writes .010 for 0.010
	inchRule bool
	// bareRule types the inch rule's figures without their unit.
	bareRule bool
}

func newFitter(t *testing.T, seed uint64, made slip, sites sites) *fitter {
	tr := &trial{T: t, seed: seed, random: rand.New(rand.NewPCG(seed, 2)), dials: map[align.Role]sim.Dial{}}
	f := &fitter{trial: tr, slip: made, sites: sites, station: &station{site: sites.plain}}
	for {
		f.coupling = oneOf(tr, couplings)
		f.kit = oneOf(tr, kits)
		f.rigging = rigging(tr.random.IntN(4))
		feelersFit := f.kit.entry == typedIn && !f.spacer
		if (f.rigging != rimAndFeelers || feelersFit) && made.canHappen(f) {
			break
		}
	}
	f.byPoint = tr.random.IntN(3) == 0
	f.dropZero = f.kit.unit == units.Inches && tr.either()
	f.inchRule = f.kit.unit.Imperial() && tr.random.IntN(4) > 0
	f.bareRule = f.inchRule && tr.either()
	f.scale = sim.Scale{Resolution: f.kit.count, Noise: f.kit.count / 5}
	f.rig()
	f.misalign()
	return f
}

// taped is a length that the fitter's rule shows exactly.
func (f *fitter) taped(least, most units.Length) units.Length {
	step := mm
	if f.inchRule {
		step = units.Inch / 8
	}
	return f.between(least, most) / step * step
}

func (f *fitter) rig() {
	hub := sim.Hub{Diameter: f.flange, Thickness: 25 * mm, Eccentricity: f.between(0, 10*um), EccentricAt: f.angle()}
	body := sim.Body{Feet: [2]units.Length{200 * mm, 500 * mm}, Width: 300 * mm, Height: 180 * mm, Hub: hub}
	f.Machine = &sim.Machine{S: body, M: body, Gap: f.gap, HoldGap: true, Seed: f.seed}
	sag := f.between(0, 120*um) / f.kit.count * f.kit.count
	f.setup = align.Setup{Sag: sag, ZeroSag: sag == 0}
	if f.rigging < reverseDials {
		f.rigRim()
	} else {
		f.rigReverse()
	}
	f.setup.Centre = new(f.plane + f.gap/2)
	f.joint = -f.gap / 2
	if f.spacer {
		f.setup.FlexibleEnd = oneOf(f.trial, []align.End{align.MovableEnd, align.StationaryEnd})
		f.joint = map[align.End]units.Length{align.MovableEnd: 0, align.StationaryEnd: -f.gap}[f.setup.FlexibleEnd]
	}
	f.setup.Front = f.taped(150*mm, 400*mm)
	f.setup.Rear = f.setup.Front + f.taped(200*mm, 800*mm)
	f.M.Feet = [2]units.Length{f.plane + f.setup.Front, f.plane + f.setup.Rear}
}

func (f *fitter) rigRim() {
	f.plane = f.between(3*mm, 15*mm)
	f.setup.Diameter = f.taped(f.flange*85/100, f.flange)
	f.mount(align.Rim, sim.Dial{Touches: sim.M, Inset: f.plane, Sag: f.setup.Sag})
	if f.rigging == rimAndFace {
		f.mount(align.Face, sim.Dial{Touches: sim.M, Surface: sim.Face, Swept: f.setup.Diameter})
	}
}

func (f *fitter) rigReverse() {
	f.setup.Method = align.Reverse
	f.setup.Opposed = f.rigging == opposedDials
	f.setup.Span = f.taped(max(f.gap+20*mm, f.flange*3/4), f.flange+150*mm)
	if f.slip == shortSpan {
		f.setup.Span = f.taped(30*mm, 50*mm)
	}
	f.plane = (f.setup.Span - f.gap) / 2
	onS := sim.Dial{Touches: sim.S, Inset: f.setup.Span - f.gap - f.plane, Sag: f.setup.Sag}
	if f.setup.Opposed {
		onS.Lead = 180
	}
	f.mount(align.Movable, sim.Dial{Touches: sim.M, Inset: f.plane, Sag: f.setup.Sag})
	f.mount(align.Stationary, onS)
}

// misalign makes a third of the machines good, a third up to three times over a limit, and the rest far out.
func (f *fitter) misalign() {
	times := oneOf(f.trial, []float64{1, 3, 12})
	offset := units.FromMM(times * f.random.Float64() * f.offset.MM())
	f.standAt(f.joint, offset, times*f.random.Float64()*f.face.MM()/f.flange.MM())
}

func (f *fitter) withinLimits() bool {
	offset, face := f.misalignment(f.joint, f.flange)
	return offset <= f.offset && face <= f.face
}

// plainlyBad reports whether the machine is over a limit by more than the gauges resolve. A TIR is a
// difference of rounded readings in two planes, so that is two counts of it. A lever may add a factor
// of √2 and no more, and the offset also takes the angle's error over the way from the rim dial.
func (f *fitter) plainlyBad() bool {
	count := f.kit.count.MM()
	faceCount, lever, carried := count, f.flange.MM()/f.setup.Span.MM(), 0.0
	if f.rigging == rimAndFeelers {
		faceCount = f.kit.leaf().MM()
	}
	if f.rigging < reverseDials {
		lever = f.flange.MM() / f.setup.Diameter.MM()
		carried = faceCount * (f.plane - f.joint).MM() / f.setup.Diameter.MM()
	}
	offset, face := f.misalignment(f.joint, f.flange)
	return (offset-f.offset).MM() > count+carried || (face-f.face).MM() > 2*faceCount*max(1, min(lever, math.Sqrt2))
}
