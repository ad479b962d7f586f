package job

import (
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
)

// Round is one position of the machine. A verdict uses one round only.
type Round struct {
	Number int // from 1
	// Move is the entry that began the round; the first round has none.
	Move   *Record
	Limits catalog.Limits
	// Setup is as it was given; see [Round.FullSetup].
	Setup    align.Setup
	Sets     map[Quantity]*Set
	SoftFoot *align.SoftFoot
	Result   tolerance.Result
	// Doubts are the open questions that keep Result from a pass.
	Doubts []Doubt
}

func newRound(number int, limits catalog.Limits, setup align.Setup) *Round {
	return &Round{Number: number, Limits: limits, Setup: setup, Sets: map[Quantity]*Set{}}
}

// OrderedSets are the round's sets in the order of [Quantities].
func (r *Round) OrderedSets() (sets []*Set) {
	for _, quantity := range Quantities() {
		if set := r.Sets[quantity]; set != nil {
			sets = append(sets, set)
		}
	}
	return sets
}

// Needed are the quantities that the round's method and limits call for. Gap can stand in for Face.
func (r *Round) Needed() []Quantity {
	needed := dialsOf(r.Setup.Method)
	if r.Setup.Method.IsTyped() {
		needed = []Quantity{Alignment}
	}
	if needed[0] == Rim && r.Limits.BuiltForOffset() && !r.Setup.Target.Thermal() {
		needed[0] = Offset
	}
	if slices.ContainsFunc(r.Result.Checks, func(c tolerance.Check) bool { return c.ID == catalog.Spacing }) {
		needed = append(needed, Spacing)
	}
	return needed
}

// FullSetup is Setup with the dimensions that the catalogue adds.
func (r *Round) FullSetup() align.Setup { return tolerance.WithPart(r.Setup, r.Limits) }

func (r *Round) measured() tolerance.Measured {
	measured := tolerance.Measured{
		Readings: align.Readings{
			Rim: r.Sets[Rim].dial(), Face: r.Sets[Face].dial(), SecondFace: r.Sets[SecondFace].dial(), Gap: r.Sets[Gap].dial(),
			Stationary: r.Sets[Stationary].dial(), Movable: r.Sets[Movable].dial(),
		},
		Offset: r.direct(Offset), Spacing: r.direct(Spacing), Doubts: map[align.Role][]lang.Text{},
	}
	if set := r.Sets[Alignment]; set != nil {
		measured.Typed = set.Alignment
	}
	for quantity, set := range r.Sets {
		measured.Doubts[align.Role(quantity)] = set.Doubts()
	}
	return measured
}

func (r *Round) direct(quantity Quantity) *tolerance.Direct {
	if set := r.Sets[quantity]; set != nil && set.Length != nil {
		return &tolerance.Direct{Value: *set.Length, Count: set.Count}
	}
	return nil
}

// Solve finds M's shaft, for [Round.FullSetup] to turn into moves. Its doubts
// include unfinished sets and open questions; the error says which reading or dimension is missing.
func (r *Round) Solve() (align.Solution, error) {
	measured := r.measured()
	solution, err := align.SolvePartly(r.FullSetup(), measured.Readings)
	solution.Doubts = measured.SolverDoubts(solution)
	for _, doubt := range r.Doubts {
		solution.Doubts = append(solution.Doubts, doubt.Question)
	}
	return solution, err
}

// canAdvise refuses moves that would lead a coupling built for offset into line, where it may fail.
func (r *Round) canAdvise() error {
	for _, limit := range r.Limits.Checks {
		if limit.ID == catalog.Offset && limit.Min != nil && r.Setup.Target.Intended == (align.Alignment{}) {
			return errs.Invalidf("this coupling must run offset by %s to %s: for moves, give the intended offset as the target",
				*limit.Min, limit.Max)
		}
	}
	return nil
}
