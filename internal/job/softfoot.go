package job

import (
	"cmp"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/lang"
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
