package job

import (
	"slices"

	"aligntool/internal/tolerance"
)

// Remedy is what brings a measured round nearer to a pass.
type Remedy string

// The remedies.
const (
	RemedyNone   Remedy = ""
	RemedyMove   Remedy = "move"   // Move the machine.
	RemedyRetake Remedy = "retake" // The readings cannot be acted on: take them again before any move.
	RemedyAmend  Remedy = "amend"  // No move would help: the speed is too high, or a limit is not known.
)

// Remedy says what a [TaskMove] comes to for this round.
func (r *Round) Remedy() Remedy {
	if r.Result.Verdict == tolerance.Pass {
		return RemedyNone
	}
	if advice, err := r.Advice(""); err == nil && !advice.Trusted() {
		return RemedyRetake
	}
	movable := func(check tolerance.Check) bool { return check.Verdict != tolerance.Pass && check.Max != nil }
	if slices.ContainsFunc(r.Result.Checks, movable) {
		return RemedyMove
	}
	return RemedyAmend
}
