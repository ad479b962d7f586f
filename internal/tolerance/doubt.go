package tolerance

import (
	"maps"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// DoubtID is the word by which a user confirms or fixes a doubt. Jobs store it.
type DoubtID string

// The doubts. Those about a unit are named after the unit that the numbers seem to be in.
const (
	DoubtInches      DoubtID = "inches"
	DoubtMils        DoubtID = "mils"
	DoubtMillimetres DoubtID = "millimetres"
	DoubtHundredths  DoubtID = "hundredths"
	DoubtWrap        DoubtID = "wrap"
	DoubtOpposed     DoubtID = "opposed"
	DoubtDiameter    DoubtID = "diameter"
	DoubtDimensions  DoubtID = "dimensions"
	DoubtSpeed       DoubtID = "speed"
	DoubtStill       DoubtID = "still"
	DoubtGaugeUnit   DoubtID = "gauge-unit"
	DoubtLastJob     DoubtID = "last-job"
	DoubtLooseLimit  DoubtID = "loose-limit"
)

// The roles of what is measured without a dial.
const (
	RoleOffset    align.Role = "offset"
	RoleSpacing   align.Role = "spacing"
	RoleAlignment align.Role = "alignment"
)

// Case is all that the doubts look at.
type Case struct {
	// Limits are zero where no part is known, and only the moves are wanted.
	Limits   catalog.Limits
	Setup    align.Setup
	Measured Measured
	// Unit is the unit of bare numbers. Questions are worded in it.
	Unit units.Unit
	// Origins has an entry for each set, also under [RoleOffset], [RoleSpacing] and [RoleAlignment].
	Origins map[align.Role]Origin
	// Rounds are the job's earlier rounds, if any. They may show that its gauge reads to 0.001 mm.
	Rounds []Measured
	// Earlier is the machine's last job, or nil.
	Earlier *Earlier
}

// Origin says how a set of readings came in.
type Origin struct {
	// Typed is true for a set that was typed or imported, and not sent by an instrument.
	Typed bool
	// Unit is the unit that the typed numbers were read in.
	Unit units.Unit
	// Bare says that the numbers named no unit themselves.
	Bare bool
	// InchStyle says that the numbers were written as inches are: see [InchStyle].
	InchStyle bool
	// Stated says that the user gave the gauge's graduation, which is otherwise the unit's usual one.
	Stated bool
	// Still says that an instrument gave the set, and never moved by more than a count anywhere in the job.
	Still bool
	// ChangedUnit says that an instrument changed its unit or its decimals within the set.
	ChangedUnit bool
}

// Earlier is what a job remembers of its machine's last one. Its JSON is part of the logbook's format.
type Earlier struct {
	Day   string      `json:"day,omitempty"`
	Part  string      `json:"part,omitempty"`
	RPM   units.Speed `json:"rpm,omitempty"`
	Setup align.Setup `json:"setup,omitzero"`
}

// Doubt is a question about input that is possible but unlikely.
type Doubt struct {
	ID DoubtID
	// Roles are the sets that it is about. There are none if it is about the set-up or the job.
	Roles []align.Role
	// Question is one short question with its evidence.
	Question lang.Text
	// Confirm is the answer that leaves the input as it is, for a button.
	Confirm lang.Text
	// Fix is nil if the only remedy is to measure or type again, which Question then says.
	Fix *Fix
}

// Fix is a doubt's likely remedy.
type Fix struct {
	// Label is the answer that applies it, for a button.
	Label lang.Text
	// Case is the case as it would be. If its Limits have another RPM or Part,
	// nothing else in them has changed: the caller looks them up again.
	Case Case
}

// DoubtIDs lists every doubt, in the order in which [Doubts] returns them.
func DoubtIDs() []DoubtID {
	return []DoubtID{
		DoubtInches, DoubtMils, DoubtMillimetres, DoubtHundredths, DoubtWrap, DoubtOpposed, DoubtDiameter,
		DoubtDimensions, DoubtSpeed, DoubtStill, DoubtGaugeUnit, DoubtLastJob, DoubtLooseLimit,
	}
}

// Doubts returns the questions that a case raises, at most one for each ID.
// Sets with the same slip share one doubt and one fix. The case is left unchanged.
func Doubts(c Case) []Doubt {
	doubts := unitDoubts(c)
	for _, rule := range []func(Case) *Doubt{
		wrapDoubt, opposedDoubt, diameterDoubt, dimensionsDoubt, speedDoubt,
		stillDoubt, gaugeUnitDoubt, lastJobDoubt, looseLimitDoubt,
	} {
		if doubt := rule(c); doubt != nil {
			doubts = append(doubts, *doubt)
		}
	}
	return doubts
}

// ifItMatters returns the doubt, or nil if its fix would change neither a verdict nor the moves.
func (c Case) ifItMatters(doubt Doubt) *Doubt {
	if doubt.Fix != nil && !c.differsFrom(doubt.Fix.Case) {
		return nil
	}
	return &doubt
}

func (c Case) hasPart() bool { return c.Limits.Part != "" }

func (c Case) judge() Result { return Judge(c.Limits, c.Setup, c.Measured) }

func (c Case) fails() bool { return c.hasPart() && c.judge().Verdict == Fail }

// differsFrom reports whether another reading of the case changes a check's verdict, or the moves that it needs.
func (c Case) differsFrom(other Case) bool {
	if c.hasPart() {
		mine, theirs := c.judge(), other.judge()
		if !slices.EqualFunc(mine.Checks, theirs.Checks, func(a, b Check) bool { return a.Verdict == b.Verdict }) {
			return true
		}
		if mine.Verdict == Pass {
			return false
		}
	}
	const thinnestShim = 50 * units.Micrometre
	return !slices.EqualFunc(c.moves(), other.moves(), func(a, b align.Move) bool {
		return max((a.Vertical-b.Vertical).Abs(), (a.Horizontal-b.Horizontal).Abs()) < thinnestShim
	})
}

// moves are the case's moves, on an ordinary motor if it gives no feet. They are nil if the readings give none.
func (c Case) moves() []align.Move {
	setup := WithPart(c.Setup, c.Limits)
	if setup.Rear == 0 {
		setup.Front = max(setup.Front, 250*units.Millimetre)
		setup.Rear = setup.Front + 400*units.Millimetre
	}
	solution, err := align.SolvePartly(setup, c.Measured.Readings)
	if err != nil {
		return nil
	}
	moves, err := setup.Moves(solution)
	if err != nil {
		return nil
	}
	return moves
}

// withOrigin returns the case with another origin for one set.
func (c Case) withOrigin(role align.Role, origin Origin) Case {
	c.Origins = maps.Clone(c.Origins)
	c.Origins[role] = origin
	return c
}
