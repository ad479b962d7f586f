package sim

import (
	"math"
	"slices"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/units"
)

// sweep is what a dial streams while a hand turns the shafts unevenly through
// an arc, with a pause before and after.
func (tr *trial) sweep(dial Dial, start, arc float64) (values []units.Length) {
	perTurn := float64(300 + tr.random.IntN(900))
	unevenness, pulls := 0.4*tr.random.Float64(), float64(1+tr.random.IntN(4))
	stay := func(degrees float64, count int) {
		tr.TurnTo(start + degrees)
		for range count {
			values = append(values, tr.Read(dial))
		}
	}
	stay(0, tr.random.IntN(60))
	for degrees := 0.0; degrees < arc; degrees += 360 / perTurn * (1 + unevenness*math.Sin(pulls*degrees*math.Pi/180)) {
		stay(degrees, 1)
	}
	stay(arc, 1+tr.random.IntN(60))
	return values
}

// runout puts a dial on a stand against an eccentric rim.
func (tr *trial) runout() Dial {
	tr.M.Hub.Eccentricity = tr.between(0, tr.severity/2)
	return Dial{Scale: tr.scale, Touches: M, OnStand: true, Lead: tr.angle()}
}

func (tr *trial) addBumps() {
	tr.M.Hub.Bumps = Bumps{
		Count: 4 + 2*tr.random.IntN(3), Degrees: float64(4 + tr.random.IntN(7)), First: tr.angle(),
		Height: tr.between(0, tr.severity/2) + 6*tr.scale.Resolution,
	}
}

// clearOfBumps moves a shaft angle on until the dial stands between bolt holes.
func (tr *trial) clearOfBumps(dial Dial, degrees float64) float64 {
	bumps := tr.M.Hub.Bumps
	bumps.Degrees += 6
	for bumps.at(dial.Lead-degrees) > 0 {
		degrees++
	}
	return degrees
}

func TestASweepFindsTheRunoutUnderTheBumps(t *testing.T) {
	const machines = 400
	var refused, overstated int
	forMachines(t, machines, func(tr *trial) {
		dial, count := tr.runout(), tr.scale.Resolution
		want := 2 * tr.M.Hub.Eccentricity
		if tr.either() {
			tr.addBumps()
		}
		start := tr.clearOfBumps(dial, tr.angle())
		end := tr.clearOfBumps(dial, start+360+tr.angle()/2)
		values := tr.sweep(dial, start, end-start)
		found := align.AnalyseSweep(values, count, true)
		tr.within("TIR with bumps", found.TIRWithBumps, slices.Max(values)-slices.Min(values), 0)
		if found.TIR < want-2*count {
			t.Fatalf("seed %d: TIR %v understates the runout of %v", tr.seed, found.TIR, want)
		}
		if !found.CameRound {
			refused++
		}
		if found.TIR > want+2*count {
			overstated++
		}
	})
	t.Logf("of %d whole turns, %d were refused and %d overstated", machines, refused, overstated)
	if max(refused, overstated) > machines/20 {
		t.Error("more than one whole turn in twenty was misread")
	}
}

func TestASweepOnTheBracketFindsTheMisalignment(t *testing.T) {
	forMachines(t, 100, func(tr *trial) {
		tr.rimAnd(M, Face)
		for role, dial := range tr.eachDial {
			found := align.AnalyseSweep(tr.sweep(dial, tr.angle(), 400), tr.scale.Resolution, true)
			tr.within(string(role)+" TIR", found.TIR, tr.trueTIR(dial), 2*tr.scale.Resolution)
		}
	})
}

func TestHalfATurnIsNeverTakenForAWholeOne(t *testing.T) {
	forMachines(t, 1000, func(tr *trial) {
		dial, arc := tr.runout(), float64(30+tr.random.IntN(200))
		if tr.either() {
			tr.addBumps()
		}
		found := align.AnalyseSweep(tr.sweep(dial, tr.angle(), arc), tr.scale.Resolution, false)
		if found.CameRound || found.Doubt.IsZero() {
			t.Fatalf("seed %d: a turn of %v° was accepted: %+v", tr.seed, arc, found)
		}
	})
}
