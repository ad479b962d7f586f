package sim

import (
	"math"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/units"
)

type place struct {
	side Side
	pair Pair
}

var places = map[align.Foot]place{
	align.MovableFront: {M, Front}, align.MovableRear: {M, Rear},
	align.StationaryFront: {S, Front}, align.StationaryRear: {S, Rear},
}

func (tr *trial) move(foot align.Foot, up, right units.Length) {
	at := places[foot]
	tr.Body(at.side).ShimPair(at.pair, up)
	tr.Body(at.side).Slide[at.pair] += right
}

func (tr *trial) advise(solution align.Solution) []align.Move {
	tr.Helper()
	moves, err := tr.setup.Moves(solution)
	tr.must(err)
	return moves
}

// carryOut makes the moves, and checks that the warm machine then has the
// intended offset at both pairs of M's feet. The allowance is what a slip of
// each move by its stated uncertainty does to the simulated machine.
func (tr *trial) carryOut(moves []align.Move) {
	tr.Helper()
	for _, move := range moves {
		tr.move(move.Foot, move.Vertical, move.Horizontal)
	}
	tr.Hot = true
	intended := tr.setup.Target.Intended
	for _, feet := range tr.M.Feet {
		left := tr.Truth(feet)
		var up, right units.Length
		for _, move := range moves {
			tr.move(move.Foot, move.VerticalUncertainty, move.HorizontalUncertainty)
			slipped := tr.Truth(feet)
			tr.move(move.Foot, -move.VerticalUncertainty, -move.HorizontalUncertainty)
			up += (slipped.Vertical.Offset - left.Vertical.Offset).Abs()
			right += (slipped.Horizontal.Offset - left.Horizontal.Offset).Abs()
		}
		tr.near("height left at the feet", left.Vertical.Offset, intended.Vertical.Offset, up)
		tr.near("side offset left at the feet", left.Horizontal.Offset, intended.Horizontal.Offset, right)
	}
}

func (tr *trial) vectorIs(what string, got align.Vector, vertical, horizontal units.Length) {
	tr.Helper()
	tr.near("vertical "+what, got.Vertical, vertical, got.VerticalUncertainty)
	tr.near("horizontal "+what, got.Horizontal, horizontal, got.HorizontalUncertainty)
	tr.near("whole "+what, got.Size.Value, units.FromMM(math.Hypot(vertical.MM(), horizontal.MM())), got.Size.Uncertainty)
}

// describes checks a solution's offset and angle against the machine as it stands.
func (tr *trial) describes(solution align.Solution) {
	tr.Helper()
	centre := tr.setup.CentreAt()
	truth := tr.truthAt(centre)
	tr.vectorIs("offset", solution.OffsetAt(centre), truth.Vertical.Offset, truth.Horizontal.Offset)
	tr.vectorIs("angle", solution.AngleOver(units.Metre), units.FromMM(truth.Vertical.Mrad), units.FromMM(truth.Horizontal.Mrad))
}

func TestTheAdvisedMovesAlignTheMachine(t *testing.T) {
	for _, method := range methods {
		for _, pattern := range patterns {
			t.Run(method.name+"/"+pattern.name, func(t *testing.T) {
				forMachines(t, 250, func(tr *trial) {
					method.rig(tr)
					tr.tapeFeet()
					solution := tr.solve(pattern.angles(tr))
					tr.describes(solution)
					tr.carryOut(tr.advise(solution))
				})
			})
		}
	}
}

func TestAnyTwoFeetCanStayFixed(t *testing.T) {
	feet := []align.Foot{align.MovableFront, align.MovableRear, align.StationaryFront, align.StationaryRear}
	forMachines(t, 2000, func(tr *trial) {
		tr.rigAnyMethod()
		pick := func() []align.Foot {
			order := tr.random.Perm(len(feet))
			return []align.Foot{feet[order[0]], feet[order[1]]}
		}
		tr.setup.FixedVertical, tr.setup.FixedHorizontal = pick(), pick()
		moves := tr.advise(tr.solve(fourClock()))
		for _, move := range moves {
			for i := range 2 {
				if move.Foot == tr.setup.FixedVertical[i] && move.Vertical != 0 || move.Foot == tr.setup.FixedHorizontal[i] && move.Horizontal != 0 {
					t.Fatalf("seed %d: fixed feet are to move: %+v", tr.seed, move)
				}
			}
		}
		tr.carryOut(moves)
	})
}

func TestAMachineSetColdRunsInLine(t *testing.T) {
	for name, tell := range map[string]func(*trial){"growth": (*trial).tellGrowth, "cold target": (*trial).tellColdTarget} {
		t.Run(name, func(t *testing.T) {
			forMachines(t, 1000, func(tr *trial) {
				tr.rigAnyMethod()
				for _, body := range []*Body{&tr.S, &tr.M} {
					body.Growth = [2]units.Length{tr.upTo(tr.severity / 4), tr.upTo(tr.severity / 4)}
				}
				tell(tr)
				cold := tr.solve(fourClock())
				running, err := tr.setup.Running(cold)
				tr.must(err)
				tr.Hot = true
				tr.describes(running)
				tr.carryOut(tr.advise(cold))
			})
		})
	}
}

func (tr *trial) tellGrowth() {
	tr.setup.Target.Growth = map[align.Foot]units.Length{}
	for foot, at := range places {
		tr.setup.Target.Growth[foot] = tr.Body(at.side).Growth[at.pair]
	}
}

// tellColdTarget finds the target as a maker would: by how far the warm machine has moved.
func (tr *trial) tellColdTarget() {
	tr.M.Drift = [2]units.Length{tr.upTo(tr.severity / 4), tr.upTo(tr.severity / 4)}
	tr.Hot = true
	hot := tr.truthAt(tr.setup.CentreAt())
	tr.Hot = false
	cold := tr.truthAt(tr.setup.CentreAt())
	back := func(cold, hot Line) align.Line {
		return align.Line{Offset: cold.Offset - hot.Offset, Angle: align.Angle(cold.Mrad - hot.Mrad)}
	}
	tr.setup.Target.Cold = align.Alignment{Vertical: back(cold.Vertical, hot.Vertical), Horizontal: back(cold.Horizontal, hot.Horizontal)}
}

func TestMovesReachAnIntendedOffset(t *testing.T) {
	forMachines(t, 1000, func(tr *trial) {
		tr.rigAnyMethod()
		tr.setup.Target.Intended.Vertical.Offset, tr.setup.Target.Intended.Horizontal.Offset = tr.upTo(40*mm), tr.upTo(40*mm)
		if tr.either() {
			tr.M.Growth = [2]units.Length{tr.severity / 4, tr.severity / 8}
			tr.tellGrowth()
		}
		tr.carryOut(tr.advise(tr.solve(fourClock())))
	})
}

func TestFlexAnglesAreThoseOfASpacerBetweenTheShafts(t *testing.T) {
	forMachines(t, 1000, func(tr *trial) {
		tr.rigAnyMethod()
		span := tr.between(50*mm, 300*mm)
		tr.setup.FlexSpan = span
		atS, atM, err := tr.setup.FlexAngles(tr.solve(fourClock()), span)
		tr.must(err)
		// Over its own length, a spacer leaves one shaft's axis by as much as the other shaft stands off at its far end.
		endS, endM := tr.truthAt(tr.setup.CentreAt()-span/2), tr.truthAt(tr.setup.CentreAt()+span/2)
		tr.vectorIs("angle at S", atS, endM.Vertical.Offset, endM.Horizontal.Offset)
		tr.vectorIs("angle at M", atM, -endS.Vertical.Offset, -endS.Horizontal.Offset)
	})
}

func TestGoodReadingsAreSeldomDoubted(t *testing.T) {
	for _, pattern := range patterns[:3] {
		const machines = 1000
		doubted := 0
		forMachines(t, machines, func(tr *trial) {
			tr.rigAnyMethod()
			if len(tr.solve(pattern.angles(tr)).Doubts) > 0 {
				doubted++
			}
		})
		if doubted > machines/100 {
			t.Errorf("%s: %d of %d good sets were doubted", pattern.name, doubted, machines)
		}
	}
}

func TestABracketKnockedAtOnePositionIsDoubted(t *testing.T) {
	forMachines(t, 500, func(tr *trial) {
		tr.rimAnd(M, Face)
		readings := tr.read(fourClock())
		knocked, rim := &readings.Rim.Points[tr.random.IntN(4)], tr.dials[align.Rim]
		rim.Zero += tr.severity
		tr.TurnTo(knocked.Degrees)
		knocked.Value = tr.Read(rim)
		solution, err := align.Solve(tr.setup, readings)
		tr.must(err)
		if len(solution.Doubts) == 0 {
			t.Fatalf("seed %d: no doubt about %v", tr.seed, readings.Rim.Points)
		}
	})
}

func TestATIRIsWhatARigidDialShowsInAWholeTurn(t *testing.T) {
	forMachines(t, 500, func(tr *trial) {
		tr.rimAnd(Side(tr.random.IntN(2)), Face)
		solution := tr.solve(patterns[tr.random.IntN(len(patterns))].angles(tr))
		for role, dial := range tr.eachDial {
			dial.Sag, dial.FaceSag = 0, 0
			tir := solution.Swings[role].TIR
			tr.near(string(role)+" TIR", tir.Value, tr.trueTIR(dial), tir.Uncertainty)
		}
	})
}

// trueTIR is the spread of a perfect gauge in the dial's place, read at every degree.
func (tr *trial) trueTIR(dial Dial) units.Length {
	dial.Scale = Scale{}
	low, high := units.Metre, -units.Metre
	for degrees := range 360 {
		tr.TurnTo(float64(degrees))
		value := tr.Read(dial)
		low, high = min(low, value), max(high, value)
	}
	return high - low
}

func TestDialsWrittenDownAsTheyWereRead(t *testing.T) {
	for role, rig := range map[align.Role]func(*trial){
		align.Stationary: func(tr *trial) { tr.reverse(180) },
		align.SecondFace: func(tr *trial) { tr.twoFaceDials(M, Face) },
	} {
		forMachines(t, 200, func(tr *trial) {
			rig(tr)
			tr.setup.AsRead = true
			readings := tr.read(fourClock())
			opposed := map[align.Role]*align.Dial{align.Stationary: readings.Stationary, align.SecondFace: readings.SecondFace}[role]
			for i, degrees := range fourClock() {
				opposed.Points[i].Degrees = degrees
			}
			solution, err := align.Solve(tr.setup, readings)
			tr.must(err)
			tr.describes(solution)
		})
	}
}

func TestReadingsInOnePlaneDescribeThatPlane(t *testing.T) {
	for _, method := range methods {
		if method.name == "typed" || method.name == "laser" { // A laser's roll is never exactly in a plane.
			continue
		}
		forMachines(t, 100, func(tr *trial) {
			method.rig(tr)
			truth := tr.truthAt(0)
			upright, err := align.SolvePartly(tr.setup, tr.read([]float64{0, 180}))
			tr.must(err)
			level, err := align.SolvePartly(tr.setup, tr.read([]float64{90, 270}))
			tr.must(err)
			if upright.Unread != (align.Unread{Horizontal: true}) || level.Unread != (align.Unread{Vertical: true}) {
				t.Fatalf("%s: unread are %+v and %+v", method.name, upright.Unread, level.Unread)
			}
			up, right := upright.OffsetAt(0), level.OffsetAt(0)
			tr.near("vertical offset", up.Vertical, truth.Vertical.Offset, up.VerticalUncertainty)
			tr.near("horizontal offset", right.Horizontal, truth.Horizontal.Offset, right.HorizontalUncertainty)
		})
	}
}
