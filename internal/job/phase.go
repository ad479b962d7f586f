package job

import (
	"slices"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
)

// Phase is one of the five parts of the work.
type Phase string

// The phases, in their order.
const (
	PhasePrepare  Phase = "prepare"
	PhaseSoftFoot Phase = "soft-foot"
	PhaseAlign    Phase = "align"
	PhaseBolts    Phase = "bolts"
	PhaseSign     Phase = "sign"
)

// Label is the phase for people.
func (p Phase) Label() lang.Text {
	return map[Phase]lang.Text{
		PhasePrepare:  lang.T("phase|Prepare"),
		PhaseSoftFoot: lang.T("phase|Soft foot"),
		PhaseAlign:    lang.T("phase|Align"),
		PhaseBolts:    lang.T("phase|Bolts"),
		PhaseSign:     lang.T("phase|Sign"),
	}[p]
}

// PhaseState is how a phase stands.
type PhaseState string

// The states of a phase.
const (
	PhaseOpen    PhaseState = "open"
	PhaseDone    PhaseState = "done"
	PhaseFailed  PhaseState = "failed"  // Something in it is out of its limits.
	PhaseSkipped PhaseState = "skipped" // Soft foot was skipped, or the work went on without it.
)

// PhaseProgress is one of a job's phases.
type PhaseProgress struct {
	Phase Phase      `json:"phase"`
	State PhaseState `json:"state"`
	// Current marks the phase of [Job.Next].
	Current bool `json:"current,omitempty"`
	// Steps are the phase's own. Soft foot has none.
	Steps []Step `json:"-"`
}

// assignPhases goes by the order of the steps, so that it serves the procedures of every release.
func (j *Job) assignPhases() {
	aligns := j.AsLeft() != nil
	phase := PhasePrepare
	for i := range j.Steps {
		step := &j.Steps[i]
		switch {
		case step.ID == catalog.GuardStep:
			phase = PhaseSign
		case aligns && (step.Kind == catalog.AlignmentStep || step.Slot == catalog.HoldDownSlot):
			phase = PhaseAlign
		case phase == PhaseAlign, !aligns && step.Kind == catalog.TightenStep:
			phase = PhaseBolts
		}
		step.Phase = phase
	}
}

// Phases lists the phases that the job has, in their order. It is never nil.
func (j *Job) Phases() []PhaseProgress {
	phases := []PhaseProgress{}
	current := j.Next().Phase
	for _, phase := range []Phase{PhasePrepare, PhaseSoftFoot, PhaseAlign, PhaseBolts, PhaseSign} {
		progress := PhaseProgress{Phase: phase, Current: phase == current}
		progress.Steps = slices.DeleteFunc(slices.Clone(j.Steps), func(s Step) bool { return s.Phase != phase })
		switch {
		case phase == PhaseSoftFoot && j.hasFeet():
			progress.State = j.softFootState()
		case len(progress.Steps) == 0:
			continue
		case slices.ContainsFunc(progress.Steps, j.StepFailed):
			progress.State = PhaseFailed
		case slices.ContainsFunc(progress.Steps, func(s Step) bool { return !s.Done }),
			phase == PhaseSign && !j.Locked():
			progress.State = PhaseOpen
		default:
			progress.State = PhaseDone
		}
		phases = append(phases, progress)
	}
	return phases
}
