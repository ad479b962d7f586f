package job

import (
	"slices"
	"strings"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
)

// slotPlan is one part's tightening plan, with the answers that it rests on.
type slotPlan struct {
	Slot catalog.Slot `json:"slot"`
	bolting.Plan
	answers []bolting.Answer
}

// BoltGroup is one ring of bolts, and how far its tightening has got.
type BoltGroup struct {
	bolting.Group
	bolting.Progress
	Slot catalog.Slot
	// Questions are those still open for the group's part; see [BoltAnswer].
	Questions []bolting.Question
}

func (j *Job) addUpBolts() {
	for _, plan := range j.plans {
		for _, group := range plan.Groups {
			group = group.Aimed(j.Band, j.TorqueUnit)
			group.Name = j.placed(group.Name, plan.Slot)
			questions := slices.DeleteFunc(slices.Clone(plan.Questions), func(q bolting.Question) bool {
				return q.Group != "" && q.Group != group.ID && plan.Slot.ID(q.Group) != group.ID
			})
			j.Bolts = append(j.Bolts, BoltGroup{group, group.Progress(j.boltEvents, j.Band), plan.Slot, questions})
		}
	}
	order := func(g BoltGroup) int {
		return slices.IndexFunc(j.procedure.Steps, func(s catalog.Step) bool { return s.Group == g.ID })
	}
	slices.SortStableFunc(j.Bolts, func(a, b BoltGroup) int { return order(a) - order(b) })
	j.addUpRecheck()
}

// Verdict is Fail while an over-torque has no action, and Pass once every pass is done.
func (g BoltGroup) Verdict() tolerance.Verdict {
	switch {
	case slices.ContainsFunc(g.Marks, func(m bolting.Mark) bool { return m.State == bolting.Over }):
		return tolerance.Fail
	case g.Complete:
		return tolerance.Pass
	}
	return tolerance.Incomplete
}

// AllBolts are the job's groups and then those of its re-check.
func (j *Job) AllBolts() []BoltGroup {
	if j.Recheck == nil {
		return j.Bolts
	}
	return slices.Concat(j.Bolts, j.Recheck.Groups)
}

// BoltGroup finds a group, of the re-check too, by its id with or without the slot.
func (j *Job) BoltGroup(name string) (BoltGroup, error) {
	return pick(j.AllBolts(), lang.T("bolt group"), name, func(g BoltGroup) []string { return []string{g.ID} })
}

// BoltsToWorkOn returns the group with a name or, without one, the one to work on.
func (j *Job) BoltsToWorkOn(name string) (BoltGroup, error) {
	if name == "" {
		return j.nextBolts()
	}
	return j.BoltGroup(name)
}

// nextBolts is the group to work on: the one last touched until it is
// complete, and otherwise the first that is not.
func (j *Job) nextBolts() (BoltGroup, error) {
	groups := j.Bolts
	if j.Recheck != nil && j.Recheck.Started != nil {
		groups = j.AllBolts()
	}
	groups = slices.DeleteFunc(slices.Clone(groups), func(g BoltGroup) bool { return g.Complete })
	if len(groups) == 0 {
		return BoltGroup{}, errs.Invalidf("job %s has no bolts left to tighten", j.Tag)
	}
	touched := slices.IndexFunc(groups, func(g BoltGroup) bool {
		return len(j.boltEvents) > 0 && j.boltEvents[len(j.boltEvents)-1].Group == g.ID
	})
	return groups[max(0, touched)], nil
}

// LastBolt is the newest entry of a group that stands, for undoing it, or nil.
func (j *Job) LastBolt(group string) *Record {
	for i, record := range slices.Backward(j.Log) {
		if bolt, ok := record.Change.(*Bolt); ok && record.Voided == nil && (group == "" || bolt.Group == group) {
			return &j.Log[i]
		}
	}
	return nil
}

// loosenHoldDown reopens the hold-down bolts, which no machine is moved without.
// Loosening does not mend a stretched bolt, so an over-torque stays as a warning.
func (j *Job) loosenHoldDown() {
	for _, plan := range j.plans {
		if plan.Slot != catalog.HoldDownSlot {
			continue
		}
		for _, group := range plan.Groups {
			name := lang.F("%s, before a move", group.Name)
			j.loosenedWarnings = slices.Concat(j.loosenedWarnings, overTorqueWarnings(name, group.Progress(j.boltEvents, j.Band).Marks))
		}
	}
	j.boltEvents = slices.DeleteFunc(j.boltEvents, func(e bolting.Event) bool {
		return strings.HasPrefix(e.Group, catalog.HoldDownSlot.ID(""))
	})
}

func (j *Job) hasBoltEvents(groups ...string) bool {
	return slices.ContainsFunc(j.boltEvents, func(e bolting.Event) bool { return slices.Contains(groups, e.Group) })
}
