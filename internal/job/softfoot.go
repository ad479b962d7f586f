package job

import (
	"cmp"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// SoftFoot is how far each of M's feet lifted as it was loosened: front left,
// front right, rear left, rear right.
type SoftFoot struct {
	Lifts  [4]units.Length `json:"lifts_nm"`
	Limit  units.Length    `json:"limit_nm"` // filled in on saving
	Source Source          `json:"source"`
	// Unit is the one that the fitter works in, which picks the customary limit.
	Unit units.Unit `json:"-"`
}

func (*SoftFoot) kind() string { return "job.soft-foot" }

func (s *SoftFoot) prepare(w *Writer) error {
	s.Source.complete()
	s.Limit = align.SoftFootLimit(cmp.Or(s.Unit, w.job.Unit))
	return w.job.admitsAlignment()
}

func (s *SoftFoot) apply(j *Job, _ Record) {
	if last := j.AsLeft(); last != nil {
		last.SoftFoot = new(align.CheckSoftFoot(s.Lifts, s.Limit))
	}
	j.softFootSkip = nil
}

func (s *SoftFoot) describe(_ *Job, unit units.Unit) lang.Text {
	var feet []lang.Text
	for _, foot := range align.CheckSoftFoot(s.Lifts, s.Limit).Feet {
		feet = append(feet, lang.F("%s %s", foot.Name, foot.Lift.Format(unit)))
	}
	return lang.F("Soft foot: %s", lang.List(feet))
}

// LastSoftFoot is the newest soft-foot check of any round, or nil.
func (j *Job) LastSoftFoot() *align.SoftFoot {
	for _, round := range slices.Backward(j.Rounds()) {
		if round.SoftFoot != nil {
			return round.SoftFoot
		}
	}
	return nil
}

// SkipSoftFoot goes on without a soft-foot check, or with a soft foot, whose warning then stays.
type SkipSoftFoot struct {
	unsaved
	// Reason may be empty.
	Reason string
}

func (s *SkipSoftFoot) prepare(w *Writer) error {
	if err := cmp.Or(w.job.admitsAlignment(), cleanText(lang.T("reason"), &s.Reason, false)); err != nil {
		return err
	}
	if w.job.softFootSkip != nil || w.job.softFootState() == PhaseDone {
		return errNothingNew
	}
	return w.addAct(Act{Kind: ActSkipSoftFoot, Reason: s.Reason})
}

// hasFeet reports whether the job aligns a machine that stands on feet, and not on a flange.
func (j *Job) hasFeet() bool {
	left := j.AsLeft()
	return left != nil && (left.Setup.Flange == align.Flange{} || j.LastSoftFoot() != nil)
}

func (j *Job) softFootState() PhaseState {
	last := j.LastSoftFoot()
	switch {
	case last != nil && last.Worst >= 0:
		return PhaseFailed
	case last != nil:
		return PhaseDone
	// Loosening the feet now would undo the alignment.
	case j.softFootSkip != nil, j.Signature != nil, j.AsLeft().Result.Verdict == tolerance.Pass:
		return PhaseSkipped
	}
	return PhaseOpen
}

// softFootIsDue reports whether the path leads to the soft-foot check before it goes on.
func (j *Job) softFootIsDue() bool {
	if !j.hasFeet() || j.softFootSkip != nil {
		return false
	}
	state := j.softFootState()
	return state == PhaseOpen || state == PhaseFailed
}

// softFootUnchecked is false of the first release's jobs, whose procedure did not ask for the check.
func (j *Job) softFootUnchecked() bool {
	return j.hasFeet() && j.AsLeft().Limits.Edition > 0 && j.softFootState() == PhaseSkipped
}
