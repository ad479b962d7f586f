package job

import (
	"slices"

	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// DoubtRetaken asks why a fail became a pass although the machine was not moved.
const DoubtRetaken tolerance.DoubtID = "retaken"

func retakenQuestion() lang.Text {
	return lang.T("This machine failed, and then passed without being moved. Why?")
}

// SetAside is a failing result that was replaced in the last round, without a move.
type SetAside struct {
	// Round holds the readings, the set-up and the limits that failed.
	*Round
	// By is the entry that replaced them.
	By Record
	// Reason is the fitter's explanation, or empty while none is given.
	Reason string
}

// Describe says in a line what failed.
func (s SetAside) Describe(unit units.Unit) lang.Text {
	var sets []lang.Text
	for _, set := range s.OrderedSets() {
		sets = append(sets, lang.F("%s: %s", set.Quantity.Label(), set.Values(unit.Shown())))
	}
	return lang.F("%s. %s (%s).", Assessment{Result: s.Result}.Outcome(unit), lang.JoinWith(lang.Verbatim("; "), sets...),
		DescribeSetup(s.Setup, unit.Shown()))
}

// unexplainedPass reports whether the job passes only after a fail for which no reason has been given.
func (j *Job) unexplainedPass() bool {
	return slices.ContainsFunc(j.SetAside, func(s SetAside) bool { return s.Reason == "" })
}

// findSetAside replays the last round up to each entry that replaced something, and keeps the states that failed.
// It also keeps a fail that the readings as left would be under limits that an amendment gave up.
func (j *Job) findSetAside() (found []SetAside) {
	left := j.AsLeft()
	first := j.firstRoundInPlace()
	for i, record := range j.Log {
		earlier := first.Move != nil && record.Seq <= first.Move.Seq
		emptyMove := first != left && is[*Move](record)
		if earlier && !is[*Amend](record) || !emptyMove && !j.replaces(i) {
			continue
		}
		before := j.stateBefore(i)
		round := before.AsLeft()
		if amend, ok := record.Change.(*Amend); ok && amend.Fixes == "" && len(before.LastMeasured().Sets) > 0 {
			underOldLimits := *left
			underOldLimits.Limits = round.Limits
			underOldLimits.Result = tolerance.Judge(round.Limits, left.Setup, left.measured())
			if round.Number != left.Number || round.Result.Verdict != tolerance.Fail {
				round = &underOldLimits
			}
		}
		// A move that was voided later is no move, so a round with any number counts from the last one that stands.
		if round.Number < first.Number || round.Result.Verdict != tolerance.Fail || j.fixedAt(i, round) {
			continue
		}
		aside := SetAside{Round: round, By: record, Reason: j.reasonSince(i)}
		if last := len(found) - 1; last >= 0 && sameFailure(found[last].Result, round.Result) {
			// The failure was still there, or came back, so what was said before does not explain its end.
			found[last].Reason = aside.Reason
			continue
		}
		found = append(found, aside)
	}
	return found
}

// firstRoundInPlace returns the earliest round since which the machine has not really moved.
// A move after which every dial reads as it did before has moved nothing.
func (j *Job) firstRoundInPlace() *Round {
	left := j.AsLeft()
	first := left
	for _, round := range slices.Backward(j.Rounds()[:left.Number-1]) {
		if len(round.Sets) == 0 {
			continue
		}
		for quantity, set := range round.Sets {
			if now := left.Sets[quantity]; now == nil || !now.readsLike(set) {
				return first
			}
		}
		first = round
	}
	return first
}

// readsLike reports whether two sets have the same values, wherever the dial was zeroed.
func (s *Set) readsLike(other *Set) bool {
	a, b := s.Dial.Points, other.Dial.Points
	if len(a) == 0 || len(a) != len(b) {
		return savedAlike(s.Dial, other.Dial) && savedAlike(s.Length, other.Length) && savedAlike(s.Alignment, other.Alignment)
	}
	for i := range a {
		if a[i].Degrees != b[i].Degrees || a[i].Value-a[0].Value != b[i].Value-b[0].Value {
			return false
		}
	}
	return true
}

// sameFailure is true if every check that fails in later failed with the same value in earlier.
func sameFailure(earlier, later tolerance.Result) bool {
	return !slices.ContainsFunc(later.Checks, func(check tolerance.Check) bool {
		return check.Verdict == tolerance.Fail && !slices.ContainsFunc(earlier.Checks, func(other tolerance.Check) bool {
			return other.ID == check.ID && other.Verdict == tolerance.Fail && savedAlike(other.Value, check.Value)
		})
	})
}

// replaces reports whether the log's entry i can take back something that was measured or set before it.
func (j *Job) replaces(i int) bool {
	measuredBefore := func(fits func(Record) bool) bool {
		return slices.ContainsFunc(j.Log[:i], func(r Record) bool { return r.measuresAlignment() && fits(r) })
	}
	record := j.Log[i]
	switch change := record.Change.(type) {
	case *SetUp, *newLimits, *Amend:
		return measuredBefore(func(Record) bool { return true })
	case *Void:
		return measuredBefore(func(r Record) bool { return slices.Contains(change.Entries, r.Seq) })
	}
	return record.measuresAlignment() && measuredBefore(func(earlier Record) bool {
		then, now := earlier.Measurement(), record.Measurement()
		return then.Round == now.Round && then.Quantity == now.Quantity && !addsTo(earlier, record)
	})
}

func (r Record) measuresAlignment() bool {
	return r.Measurement() != nil && r.Measurement().Runout == ""
}

// addsTo reports whether two records are different points of one set.
func addsTo(earlier, later Record) bool {
	first, firstIsPoint := earlier.Change.(*Point)
	second, secondIsPoint := later.Change.(*Point)
	return firstIsPoint && secondIsPoint && first.Set == second.Set &&
		(first.Degrees != second.Degrees || first.Closing != second.Closing)
}

// stateBefore returns the job with its last round judged, as it stood before the log's entry i.
func (j *Job) stateBefore(i int) *Job {
	log := slices.Clone(j.Log[:i])
	for k := range log {
		log[k].Voided = nil
	}
	before := History{ID: j.ID, Log: log}.replay()
	before.judge(before.AsLeft())
	return before
}

// fixedAt reports whether entry i is part of a doubt's fix, or a later entry says the same as the fix would have.
// A slip that was asked about and put right is no failed measurement.
func (j *Job) fixedAt(i int, before *Round) bool {
	if j.Log[i].fixes() != "" {
		return true
	}
	return slices.ContainsFunc(before.Doubts, func(doubt Doubt) bool {
		fixed, ok := doubt.Fixed(before.Limits)
		return ok && !slices.ContainsFunc(before.Result.Checks, func(check tolerance.Check) bool {
			asFixed := (&Round{Result: fixed.Result}).Check(check.ID)
			putRight := asFixed.Verdict != tolerance.Fail && savedAlike(asFixed.Value, j.AsLeft().Check(check.ID).Value)
			return check.Verdict == tolerance.Fail && !putRight
		})
	})
}

// reasonSince returns the fitter's own words for entry i: a void's reason, or a later answer to the question.
func (j *Job) reasonSince(i int) string {
	if void, ok := j.Log[i].Change.(*Void); ok && !void.Undo {
		return void.Reason
	}
	for _, c := range j.confirmations {
		if c.Doubt == DoubtRetaken && c.seq > j.Log[i].Seq {
			return c.Reason
		}
	}
	return ""
}
