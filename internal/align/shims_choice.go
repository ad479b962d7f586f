package align

import (
	"cmp"
	"math"
	"slices"

	"aligntool/internal/units"
)

// ShimLimits are the coupling's limits, by which [Setup.Stacks] weighs offset against angle.
// Unless both are given, the general limits at 3000 rpm are used.
type ShimLimits struct {
	Offset units.Length // between the shafts' axes, which is half a rim's TIR
	Angle  Angle
}

// Stacks chooses the shims for all feet together, by the offset and angle that they leave at
// the coupling. The nearest stack for each foot can do much worse, as the feet's lever magnifies
// errors of opposite sign. There is a stack for each of the [Setup.Moves], to add or take out as
// its move says; held feet get an empty one. Word it with [Stack.Advice].
func (s Setup) Stacks(moves []Move, unit units.Unit, limits ShimLimits) []Stack {
	if limits.Offset <= 0 || limits.Angle <= 0 {
		limits = ShimLimits{Offset: 60 * units.Micrometre, Angle: 0.4}
	}
	options := s.shimOptions(moves, s.Shims(unit))
	var best []Stack
	var bestScore shimScore
	var try func(chosen []Stack)
	try = func(chosen []Stack) {
		if len(chosen) < len(moves) {
			for _, stack := range options[len(chosen)] {
				try(append(chosen, stack))
			}
			return
		}
		if score := s.scoreShims(moves, chosen, limits); best == nil || score.compare(bestScore) < 0 {
			best, bestScore = slices.Clone(chosen), score
		}
	}
	try(make([]Stack, 0, len(moves)))
	return best
}

// shimOptions are the stacks worth trying for each move, the nearest first.
func (s Setup) shimOptions(moves []Move, kit Kit) [][]Stack {
	const mostOptions = 7
	options := make([][]Stack, len(moves))
	for i, move := range moves {
		stacks := kit.stacksNear(move.Vertical.Abs())
		options[i] = stacks[:min(mostOptions, len(stacks))]
		if own := kit.Stack(move.Vertical); own.Short || s.heldDown(move.Foot) {
			options[i] = []Stack{own}
		}
	}
	return options
}

// heldDown reports whether a pair of feet keeps its height.
func (s Setup) heldDown(foot Foot) bool {
	if len(s.FixedVertical) == 0 {
		return !foot.movable()
	}
	return slices.Contains(s.FixedVertical, foot)
}

// smallShare is about a third of the limits, in fiftieths.
const smallShare = 16

// shimScore is how badly a choice of stacks does.
type shimScore struct {
	// apart is how far the stacks lie from their moves, in all.
	apart float64
	share int // of the limits that is used up, in fiftieths: less than that is not worth a shim
	shims int
}

func (a shimScore) compare(b shimScore) int {
	return cmp.Or(cmp.Compare(a.share, b.share), cmp.Compare(a.apart, b.apart), cmp.Compare(a.shims, b.shims))
}

func (s Setup) scoreShims(moves []Move, stacks []Stack, limits ShimLimits) shimScore {
	var score shimScore
	excess := map[Foot]float64{}
	for i, move := range moves {
		excess[move.Foot] = float64(stacks[i].Change(move.Vertical) - move.Vertical)
		score.apart += math.Abs(excess[move.Foot])
		score.shims += len(stacks[i].Shims)
	}
	shaft := func(front, rear Foot) Line {
		if excess[front] == excess[rear] {
			return Line{Offset: nearest(excess[front])}
		}
		return through(s.position(front), excess[front], s.position(rear), excess[rear])
	}
	left := shaft(MovableFront, MovableRear).minus(shaft(StationaryFront, StationaryRear))
	// A spacer may be judged at either of its ends.
	offset := max(left.At(s.CentreAt()-s.FlexSpan/2).Abs(), left.At(s.CentreAt()+s.FlexSpan/2).Abs())
	share := max(float64(offset)/float64(limits.Offset), math.Abs(float64(left.Angle/limits.Angle)))
	// A stack that is not the nearest puzzles a fitter, so all that use up little of a limit count as equally good.
	score.share = max(smallShare, int(math.Round(50*share)))
	return score
}
