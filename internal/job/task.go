package job

import (
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
)

// TaskKind is a sort of thing to do.
type TaskKind string

// The kinds of task.
const (
	TaskNone    TaskKind = ""
	TaskTick    TaskKind = "tick"     // Do a step that needs only the fitter's word.
	TaskSetUp   TaskKind = "set-up"   // Say how the machine is measured.
	TaskMeasure TaskKind = "measure"  // Read Quantities, of a runout step or of the alignment.
	TaskAnswer  TaskKind = "answer"   // Answer the first of the job's doubts.
	TaskMove    TaskKind = "move"     // Look at the result, and move the machine as advised.
	TaskTighten TaskKind = "tighten"  // Tighten the step's group of bolts.
	TaskSign    TaskKind = "sign"     // Sign the job.
	TaskRun     TaskKind = "run"      // Record when the machine runs under load.
	TaskRecheck TaskKind = "re-check" // Go round the bolts again.
)

// Task is one thing to do.
type Task struct {
	Kind TaskKind
	// Step is the step that the task belongs to, or nil.
	Step *Step
	// Quantities are those still to read, which can be read together.
	Quantities []Quantity
}

// Next returns what takes the job further.
func (j *Job) Next() Task {
	recheckOpen := j.Recheck != nil && j.Recheck.Done == nil
	switch {
	case recheckOpen && j.Recheck.Started != nil:
		return Task{Kind: TaskRecheck}
	case j.Signature != nil && j.Status != StatusRejected && recheckOpen:
		return Task{Kind: TaskRun}
	case j.Signature != nil && j.Status != StatusRejected, !j.begun:
		return Task{}
	}
	if j.Cancellation != nil {
		return Task{}
	}
	// A slip is best put right while the fitter still remembers it.
	if len(j.Doubts()) > 0 {
		return Task{Kind: TaskAnswer, Step: j.AlignmentTask().Step}
	}
	return j.NextAfter(0)
}

// NextAfter returns the task of the first open step after the one with this number, and at last the signature.
func (j *Job) NextAfter(number int) Task {
	for i := number; i < len(j.Steps); i++ {
		if !j.Steps[i].Done {
			return j.TaskOf(j.Steps[i])
		}
	}
	return Task{Kind: TaskSign}
}

// TaskOf returns what to do in one step, whether or not it is done.
func (j *Job) TaskOf(step Step) Task {
	task := Task{Kind: TaskTick, Step: &step}
	switch step.Kind {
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
	task := Task{Kind: TaskMove, Step: j.firstStep(func(s Step) bool { return s.Kind == catalog.AlignmentStep })}
	left := j.AsLeft()
	unmeasured := len(left.Sets) == 0
	// Tightening can shift the machine, so after a move the hold-down bolts come before measuring.
	holdDown := j.firstStep(func(s Step) bool {
		return s.Slot == catalog.HoldDownSlot && s.Kind == catalog.TightenStep && !s.Done
	})
	if unmeasured && left.Number > 1 && holdDown != nil {
		return Task{Kind: TaskTighten, Step: holdDown}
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
