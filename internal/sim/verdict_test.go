package sim

import (
	"math"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// An FCL-200 at 1450 rpm is held to 0.09 mm, and to 0.07 mm per 100 mm, which is 0.14 mm across its flange.
const (
	flangeDiameter = 200 * mm
	offsetLimit    = 90 * um
	gapLimit       = 140 * um
)

// judgedTrial is one machine's verdict beside its true offset and gap difference.
type judgedTrial struct {
	verdict     tolerance.Verdict
	offset, gap units.Length
}

// judgeMachines reads seeded machines near their limits with a 1-mil dial.
func judgeMachines(t *testing.T, rig func(*trial)) []judgedTrial {
	parts, err := catalog.Load("")
	if err != nil {
		t.Fatal(err)
	}
	part, err := parts.Find("FCL-200")
	if err != nil {
		t.Fatal(err)
	}
	limits := part.Limits(1450)
	var judged []judgedTrial
	for seed := range uint64(1500) {
		tr := newTrial(t, seed)
		tr.scale = Scale{Resolution: units.Mil, Noise: units.Mil / 4}
		tr.S.Hub.Diameter, tr.M.Hub.Diameter = flangeDiameter, flangeDiameter
		tr.Gap = 4 * mm
		tr.displace(S, 0)
		tr.displace(M, tr.between(0, 450*um))
		rig(tr)
		tr.setup.Centre = new(tr.plane + tr.Gap/2)

		result := tolerance.Judge(limits, tr.setup, tolerance.Measured{Readings: tr.read(fourClock())})
		truth := tr.truthAt(tr.setup.CentreAt())
		judged = append(judged, judgedTrial{
			verdict: result.Verdict,
			offset:  units.FromMM(math.Hypot(truth.Vertical.Offset.MM(), truth.Horizontal.Offset.MM())),
			gap:     units.FromMM(math.Hypot(truth.Vertical.Mrad, truth.Horizontal.Mrad) * flangeDiameter.MM() / 1000),
		})
	}
	return judged
}

func TestVerdictsWithAOneMilDial(t *testing.T) {
	reverseOver := func(span units.Length) func(*trial) {
		return func(tr *trial) {
			tr.Gap = span - 75*mm // The rig adds 60 mm, and the dials' insets 15 on average.
			tr.reverse(0)
		}
	}
	for name, c := range map[string]struct {
		rig      func(*trial)
		ordinary bool
	}{
		"rim and face":            {func(tr *trial) { tr.rimAnd(M, Face) }, true},
		"rim and feelers":         {func(tr *trial) { tr.rimAndFeelers(M) }, true},
		"reverse, 200 mm apart":   {reverseOver(200 * mm), true},
		"reverse, 40 mm apart":    {reverseOver(40 * mm), false},
		"a face on a 40 mm round": {(*trial).faceNearTheShaft, false},
	} {
		t.Run(name, func(t *testing.T) {
			// A TIR is a difference of two rounded readings in each of two planes, so it may be two counts out.
			const blur = 2 * units.Mil
			var good, refused, bad, within, undecided int
			for _, machine := range judgeMachines(t, c.rig) {
				if machine.offset <= offsetLimit && machine.gap <= gapLimit {
					within++
					if machine.verdict == tolerance.Incomplete {
						undecided++
					}
				}
				switch {
				case machine.offset > offsetLimit+blur/2 || machine.gap > gapLimit+blur:
					bad++
					if machine.verdict == tolerance.Pass {
						t.Errorf("passed with an offset of %s and a gap difference of %s", machine.offset, machine.gap)
					}
				case machine.offset <= offsetLimit-blur/2 && machine.gap <= gapLimit-blur:
					good++
					if machine.verdict != tolerance.Pass {
						refused++
					}
				}
			}
			t.Logf("%d of %d good machines did not pass; %d of %d within the limits were incomplete; %d were bad",
				refused, good, undecided, within, bad)
			if good < 200 || bad < 200 {
				t.Errorf("only %d good and %d bad machines were tried", good, bad)
			}
			if c.ordinary && refused > good/50 {
				t.Errorf("%d of %d good machines did not pass", refused, good)
			}
		})
	}
}

func (tr *trial) faceNearTheShaft() {
	tr.rimAnd(M, Face)
	tr.setup.Diameter = 40 * mm
	face := tr.dials[align.Face]
	face.Swept = tr.setup.Diameter
	tr.dials[align.Face] = face
}
