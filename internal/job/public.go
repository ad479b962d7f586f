package job

import (
	"time"

	"aligntool/internal/catalog"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Public is a job's result as scripts and plant systems get it: in English and millimetres.
type Public struct {
	Summary
	Head   string                  `json:"head"`
	Judged string                  `json:"judged,omitempty"`
	Checks []tolerance.PublicCheck `json:"checks"` // as left
	Advice []tolerance.PublicCheck `json:"advice,omitempty"`
	Notes  []string                `json:"notes,omitempty"`
	Doubts []PublicDoubt           `json:"doubts"`
	// Unit is that of the job's bare values. Figures here are in millimetres whatever it is.
	Unit   units.Unit `json:"unit,omitempty"`
	Rounds int        `json:"rounds"`
	// AsFound is the first round, if there was more than one.
	AsFound    *tolerance.Public `json:"as_found,omitempty"`
	Clamps     []string          `json:"clamps,omitempty"`
	Checklist  []PublicStep      `json:"checklist"`
	Phases     []PhaseProgress   `json:"phases"`
	Needs      []PublicNeed      `json:"needs,omitempty"`
	Warnings   []string          `json:"warnings,omitempty"`
	Notices    []string          `json:"notices,omitempty"`
	Deviations []string          `json:"deviations,omitempty"`
	SignedAt   time.Time         `json:"signed_at,omitzero"`
	Decisions  []PublicDecision  `json:"decisions,omitempty"`
}

// PublicStep is one step of a [Public].
type PublicStep struct {
	ID    string           `json:"id"`
	Kind  catalog.StepKind `json:"kind"`
	Title string           `json:"title"`
	Group string           `json:"group,omitempty"`
	Done  bool             `json:"done"`
	Phase Phase            `json:"phase"`
}

// PublicNeed is one need of a [Public].
type PublicNeed struct {
	Kind     NeedKind     `json:"kind"`
	Slot     catalog.Slot `json:"slot"`
	Group    string       `json:"group,omitempty"`
	Prompt   string       `json:"prompt"`
	Optional bool         `json:"optional"`
}

// PublicDecision is one decision of a [Public].
type PublicDecision struct {
	Decision
	By string    `json:"by"`
	At time.Time `json:"at"`
}

// Public converts the job for other programs.
func (j *Job) Public() Public {
	public := Public{
		Summary: j.Summary(), Head: j.Head.String(), Rounds: len(j.Rounds()), Clamps: j.Clamps,
		Checks: []tolerance.PublicCheck{}, Checklist: []PublicStep{}, Doubts: []PublicDoubt{}, Unit: j.Unit,
	}
	if left := j.AsLeft(); left != nil {
		public.Doubts = PublicDoubts(j.Doubts(), left.Limits)
		result := left.Result.Public()
		public.Judged, public.Checks, public.Advice, public.Notes = result.Judged, result.Checks, result.Advice, result.Notes
	}
	if len(j.Rounds()) > 1 {
		public.AsFound = new(j.AsFound().Result.Public())
	}
	for _, step := range j.Steps {
		public.Checklist = append(public.Checklist, PublicStep{step.ID, step.Kind, step.Title.EN, step.Group, step.Done, step.Phase})
	}
	public.Phases = j.Phases()
	for _, need := range j.Needs() {
		public.Needs = append(public.Needs, PublicNeed{need.Kind, need.Slot, need.Group, need.Prompt.EN, need.Optional})
	}
	for _, warning := range j.Warnings() {
		public.Warnings = append(public.Warnings, warning.EN)
	}
	for _, notice := range j.Notices() {
		public.Notices = append(public.Notices, notice.EN)
	}
	for _, signature := range j.Deviations {
		public.Deviations = append(public.Deviations, signature.Deviation)
	}
	for _, record := range j.Decisions {
		public.Decisions = append(public.Decisions, PublicDecision{*record.Change.(*Decision), record.By, record.Time})
	}
	if j.Signature != nil {
		public.SignedAt = j.Signature.Time
	}
	return public
}
