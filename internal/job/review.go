package job

import (
	"cmp"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook/digest"
	"aligntool/internal/units"
)

// Decision is a supervisor's approval or rejection of one exact state of a job.
type Decision struct {
	Approved bool        `json:"approved"`
	Comment  string      `json:"comment,omitempty"`
	Head     digest.Hash `json:"head"` // the [Job.Head] that the supervisor saw
}

// Decision is the one that gives the job its status, or nil. Later work needs a new one.
// A re-check is later work, which needs a new approval, but it answers no rejection.
func (j *Job) Decision() *Decision {
	if review := j.Reviewed(); review != nil {
		if decision := review.Change.(*Decision); !decision.Approved || decision.Head == j.Head {
			return decision
		}
	}
	return nil
}

// Reviewed is the newest decision that still speaks of the installation, or nil.
// Even an approval here outlasts the entries of a re-check, as the signature does.
func (j *Job) Reviewed() *Record {
	since := j.Log[max(0, len(j.Log)-1):]
	if j.Signature != nil {
		since = j.Log[slices.IndexFunc(j.Log, func(r Record) bool { return r.Seq == j.Signature.Seq }):]
	}
	for i, record := range slices.Backward(j.Decisions) {
		if slices.ContainsFunc(since, func(r Record) bool { return r.Hash == record.Change.(*Decision).Head }) {
			return &j.Decisions[i]
		}
	}
	return nil
}

func (*Decision) kind() string { return "job.decision" }

func (d *Decision) prepare(w *Writer) error {
	switch {
	case d.Head.IsZero() || !w.job.begun:
		return errs.Conflictf("there is no work to decide on yet")
	case d.Approved && w.job.Signature == nil:
		return errs.Conflictf("job %s is not signed, so it cannot be approved yet", w.job.Tag)
	}
	return cmp.Or(w.job.checkUnchanged(d.Head), cleanText(lang.T("comment"), &d.Comment, !d.Approved))
}

func (d *Decision) apply(j *Job, r Record) { j.Decisions = append(j.Decisions, r) }

func (d *Decision) describe(*Job, units.Unit) lang.Text {
	verb := lang.T("Rejected")
	if d.Approved {
		verb = lang.T("Approved")
	}
	if d.Comment == "" {
		return verb
	}
	return lang.F("%s: %s", verb, d.Comment)
}
