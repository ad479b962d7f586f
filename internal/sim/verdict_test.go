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

// counts sorts machines by their true state: clearly good, clearly bad, and within the limits at all.
type counts struct {
	good, goodRefused        int
	bad, badPassed           int
	within, withinIncomplete int
}

func tally(machines []judgedTrial) (n counts) {
	// A TIR is a difference of two rounded readings in each of two planes, so it may be two counts out.
	const blur = 2 * units.Mil
	count := func(total, part *int, inPart bool) {
		*total++
		if inPart {
			*part++
		}
	}
	for _, m := range machines {
		if m.offset <= offsetLimit-blur/2 && m.gap <= gapLimit-blur {
			count(&n.good, &n.goodRefused, m.verdict != tolerance.Pass)
		}
		if m.offset > offsetLimit+blur/2 || m.gap > gapLimit+blur {
			count(&n.bad, &n.badPassed, m.verdict == tolerance.Pass)
		}
		if m.offset <= offsetLimit && m.gap <= gapLimit {
			count(&n.within, &n.withinIncomplete, m.verdict == tolerance.Incomplete)
		}
	}
	return n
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
			n := tally(judgeMachines(t, c.rig))
			t.Logf("%+v", n)
			if n.good < 200 || n.bad < 200 || n.badPassed > 0 || c.ordinary && n.goodRefused > 0 {
				t.Errorf("got %+v", n)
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
