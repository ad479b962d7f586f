package job_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/sim"
	"aligntool/internal/store/storetest"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// measurePump opens a job on the simulated pump as it stands, and reads both dials all round.
func measurePump(t *testing.T, pump *sim.Setup) *job.Round {
	b := storetest.New(t, job.Spec{Tag: "P-1", Part: pump.Part, RPM: 1750, Setup: align.Setup{
		Diameter: pump.Diameter(), Front: pump.ToFeet(sim.Front), Rear: pump.ToFeet(sim.Rear), Sag: pump.Rim.Sag,
	}})
	for quantity, dial := range map[job.Quantity]sim.Dial{job.Rim: pump.Rim, job.Face: pump.Face} {
		for _, degrees := range job.ClockPositions() {
			pump.Machine.TurnTo(degrees)
			m := job.Measurement{Quantity: quantity, Count: units.Micrometre}
			b.Do(&job.Point{Measurement: m, Set: "a", Degrees: degrees, Value: new(pump.Machine.Read(dial))})
		}
	}
	return b.AsLeft()
}

func TestAMachineThatPassesInBothPlanesOfALiveMovePassesWhenMeasured(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	nearly := func(micrometres float64) units.Length {
		return units.Length(math.Round(micrometres+random.NormFloat64()*30)) * units.Micrometre
	}
	found := sim.Pump()
	from := measurePump(t, &found)
	var within, beyond int
	for range 25 {
		pump := sim.Pump()
		follow := func(plane align.Plane, degrees float64, move func()) bool {
			pump.Machine.TurnTo(degrees)
			rim, face := pump.Machine.Read(pump.Rim), pump.Machine.Read(pump.Face)
			move()
			change := map[align.Role]units.Length{
				align.Rim: pump.Machine.Read(pump.Rim) - rim, align.Face: pump.Machine.Read(pump.Face) - face,
			}
			return from.PlaneVerdict(align.Rest{Degrees: degrees, Plane: plane, Change: change}) == tolerance.Pass
		}
		// The pump is built 0.55 and 1 mm low.
		level := follow(align.Vertical, 180, func() {
			pump.Machine.M.ShimPair(sim.Front, nearly(550))
			pump.Machine.M.ShimPair(sim.Rear, nearly(1000))
		})
		straight := follow(align.Horizontal, 90, func() { pump.Machine.M.Slide = [2]units.Length{nearly(0), nearly(0)} })
		if !level || !straight {
			beyond++
			continue
		}
		within++
		if verdict := measurePump(t, &pump).Result.Verdict; verdict != tolerance.Pass {
			t.Errorf("both planes passed, but the machine at %+v is %s", pump.Machine.M, verdict)
		}
	}
	if within < 3 || beyond < 3 {
		t.Errorf("%d moves were within the limits and %d beyond: want some of each", within, beyond)
	}
}
