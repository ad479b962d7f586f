package job

import (
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/units"
)

// TaskKind is a sort of thing to do.
type TaskKind string

// The kinds of task.
const (
	TaskNone     TaskKind = ""
	TaskTick     TaskKind = "tick"      // Do Ticks, which need only the fitter's word.
	TaskNeeds    TaskKind = "needs"     // Give the figures that Needs ask for.
	TaskSoftFoot TaskKind = "soft-foot" // Check the feet, or skip that.
	TaskSetUp    TaskKind = "set-up"    // Say how the machine is measured.
	TaskMeasure  TaskKind = "measure"   // Read Quantities, of a runout step or of the alignment.
	TaskAnswer   TaskKind = "answer"    // Answer the first of the job's doubts.
	TaskMove     TaskKind = "move"      // Look at the result, and move the machine as advised.
	TaskTighten  TaskKind = "tighten"   // Tighten the step's group of bolts.
	TaskSign     TaskKind = "sign"      // Sign the job.
	TaskRun      TaskKind = "run"       // Record when the machine runs under load.
	TaskRecheck  TaskKind = "re-check"  // Go round the bolts again.
)

// Task is one thing to do.
type Task struct {
	Kind  TaskKind
	Phase Phase
	// Step is the step that the task belongs to or comes before, or nil.
	Step *Step
	// Ticks are Step and the open plain steps that follow it, which share a screen.
	Ticks []Step
	// Needs are those without which Step cannot be done.
	Needs []Need
	// Quantities are those still to read, which can be read together.
	Quantities []Quantity
}

// Tick returns the changes that tick off all of the task's Ticks. A gap that is not zero goes with the step that sets it.
func (t Task) Tick(gap units.Length) (changes []Change) {
	for _, step := range t.Ticks {
		done := &StepDone{Step: step.ID}
		if step.Gap > 0 {
			done.Gap = gap
		}
		changes = append(changes, done)
	}
	return changes
}

// Next returns what takes the job further.
func (j *Job) Next() Task {
	recheckOpen := j.Recheck != nil && j.Recheck.Done == nil
	switch {
	case j.Cancellation != nil, !j.begun:
		return Task{}
	case recheckOpen && j.Recheck.Started != nil:
		return Task{Kind: TaskRecheck, Phase: PhaseBolts}
	case j.Locked() && recheckOpen:
		return Task{Kind: TaskRun, Phase: PhaseSign}
	case j.Locked():
		return Task{}
	// A slip is best put right while the fitter still remembers it.
	case len(j.Doubts()) > 0:
		return Task{Kind: TaskAnswer, Phase: PhaseAlign, Step: j.AlignmentTask().Step}
	}
	return j.NextAfter(0)
}

// NextAfter returns the first open task after the step with this number, and at last the signature.
// Soft foot comes before the steps of the alignment, and a need before the step that waits for it.
func (j *Job) NextAfter(number int) Task {
	for _, step := range j.Steps[min(max(number, 0), len(j.Steps)):] {
		if step.Phase == PhaseAlign && j.softFootIsDue() {
			return Task{Kind: TaskSoftFoot, Phase: PhaseSoftFoot, Step: &step}
		}
		if step.Done {
			continue
		}
		if needs := j.needsOf(step); len(needs) > 0 {
			return Task{Kind: TaskNeeds, Phase: step.Phase, Step: &step, Needs: needs}
		}
		return j.TaskOf(step)
	}
	return Task{Kind: TaskSign, Phase: PhaseSign}
}

// ticksFrom returns a plain step and the open ones that follow it before any other work.
func (j *Job) ticksFrom(first Step) []Step {
	ticks := []Step{first}
	for _, step := range j.Steps[first.Number:] {
		if step.Kind != catalog.ConfirmStep {
			break
		}
		if !step.Done {
			ticks = append(ticks, step)
		}
	}
	return ticks
}

// TaskOf returns what to do in one of the job's steps, whether or not it is done.
func (j *Job) TaskOf(step Step) Task {
	task := Task{Kind: TaskTick, Phase: step.Phase, Step: &step}
	switch step.Kind {
	case catalog.ConfirmStep:
		task.Ticks = j.ticksFrom(step)
	case catalog.RunoutStep:
		task.Kind = TaskMeasure
		task.Quantities = j.Unread(step.ID, []Quantity{Rim, Face})
	case catalog.TightenStep:
		task.Kind = TaskTighten
	case catalog.AlignmentStep:
		task = j.AlignmentTask()
	}
	return task
}

// AlignmentTask returns where the alignment goes on. The job must have a coupling.
func (j *Job) AlignmentTask() Task {
	task := Task{Kind: TaskMove, Phase: PhaseAlign, Step: j.firstStep(func(s Step) bool { return s.Kind == catalog.AlignmentStep })}
	left := j.AsLeft()
	unmeasured := len(left.Sets) == 0
	// Tightening can shift the machine, so after a move the hold-down bolts come before measuring.
	holdDown := j.firstStep(func(s Step) bool {
		return s.Slot == catalog.HoldDownSlot && s.Kind == catalog.TightenStep && !s.Done
	})
	if unmeasured && left.Number > 1 && holdDown != nil {
		return Task{Kind: TaskTighten, Phase: PhaseAlign, Step: holdDown}
	}
	task.Quantities = j.Unmeasured()
	if task.Quantities != nil {
		task.Kind = TaskMeasure
	}
	setup := left.Setup
	if unmeasured && left.Number == 1 && setup.Method == "" && setup.Front == 0 && setup.Flange == (align.Flange{}) {
		task.Kind = TaskSetUp
	}
	if len(j.Doubts()) > 0 {
		task.Kind = TaskAnswer
	}
	return task
}

func (j *Job) firstStep(fits func(Step) bool) *Step {
	if at := slices.IndexFunc(j.Steps, fits); at >= 0 {
		return &j.Steps[at]
	}
	return nil
}

// Unmeasured returns the first of [Job.ReadTogether] that the present round still lacks, or nil.
func (j *Job) Unmeasured() []Quantity {
	for _, group := range j.ReadTogether() {
		if unread := j.Unread("", group); len(unread) > 0 {
			return unread
		}
	}
	return nil
}

// Unread returns those of the quantities that have no whole set, in a runout step or else in the present round.
func (j *Job) Unread(runout string, quantities []Quantity) []Quantity {
	return slices.DeleteFunc(slices.Clone(quantities), func(quantity Quantity) bool {
		set := j.Current(Measurement{Quantity: quantity, Runout: runout})
		return set != nil && len(set.Doubts()) == 0
	})
}

// ReadTogether returns the quantities that the alignment needs, those that are read together in one group.
// Feeler gaps and a second face dial are kept up from round to round.
func (j *Job) ReadTogether() (all [][]Quantity) {
	used := func(quantity Quantity) bool {
		return slices.ContainsFunc(j.Rounds(), func(round *Round) bool { return round.Sets[quantity] != nil })
	}
	var dials []Quantity
	for _, quantity := range j.AsLeft().Needed() {
		switch {
		case quantity == Face && used(Gap) && !used(Face):
			all = append(all, []Quantity{Gap})
		case quantity == Face && used(SecondFace):
			dials = append(dials, Face, SecondFace)
		case quantity.IsDial():
			dials = append(dials, quantity)
		default:
			all = append(all, []Quantity{quantity})
		}
	}
	if dials == nil {
		return all
	}
	return append([][]Quantity{dials}, all...)
}
