package job

import (
	"cmp"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// Act is something that the fitter decided. It is saved within a [Note], whose text says the same in
// English. An earlier release shows that note, which lifts a signature there too, and so misreads nothing.
type Act struct {
	Kind   ActKind `json:"kind"`
	Reason string  `json:"reason,omitempty"`
}

// ActKind is a sort of [Act].
type ActKind string

// The kinds of act.
const (
	ActReopen       ActKind = "reopen"
	ActSkipSoftFoot ActKind = "skip-soft-foot"
)

// addAct saves an act for a change that has no entry of its own.
func (w *Writer) addAct(act Act) error {
	return cmp.Or(w.add(&Note{Text: act.describe().EN, Act: act}), errNothingNew)
}

// describe is empty for no act, and for one that only a later release knows.
func (a Act) describe() lang.Text {
	switch {
	case a.Kind == ActReopen:
		return lang.F("Reopened: %s", a.Reason)
	case a.Kind != ActSkipSoftFoot:
		return lang.Text{}
	case a.Reason == "":
		return lang.T("Soft foot skipped")
	}
	return lang.F("Soft foot skipped: %s", a.Reason)
}

// apply reports whether there was an act to apply.
func (a Act) apply(j *Job, r Record) bool {
	if a.Kind == ActSkipSoftFoot {
		j.softFootSkip = &r
	}
	return !a.describe().IsZero()
}

func actOf(r Record) Act {
	if note, ok := r.Change.(*Note); ok {
		return note.Act
	}
	return Act{}
}

// Reopen lifts a job's signature, so that it can be changed. It must then be signed again.
type Reopen struct {
	unsaved
	Reason string
}

func (r *Reopen) prepare(w *Writer) error {
	if w.job.Signature == nil {
		return errs.Conflictf("job %s is not signed, so it is open already", w.job.Tag)
	}
	if err := cleanText(lang.T("reason"), &r.Reason, true); err != nil {
		return err
	}
	return w.addAct(Act{Kind: ActReopen, Reason: r.Reason})
}

// Locked reports whether the job is signed and has not been sent back, so that a change would lift its signature.
func (j *Job) Locked() bool { return j.Signature != nil && j.Status != StatusRejected }

// ErrLocked is in the chain of the error for a change that [KeepSignature] refused.
var ErrLocked = errs.Conflictf("this job is signed")

// KeepSignature returns a guard. Applied before other changes, it refuses any that would lift the signature
// of a locked job, unless a [Reopen] comes first. The entries of a re-check still go through.
func KeepSignature() Change { return &keepSignature{} }

type keepSignature struct{ unsaved }

func (*keepSignature) prepare(w *Writer) error {
	w.keepsSignature = true
	return errNothingNew
}

// checkSignatureKept is given a change that has been prepared, and so names its bolt group.
func (w *Writer) checkSignatureKept(change Change) error {
	j := w.job
	if !w.keepsSignature || !j.Locked() {
		return nil
	}
	record := Record{Change: change, Stamp: Stamp{Seq: j.Log[len(j.Log)-1].Seq + 1}}
	if actOf(record).Kind == ActReopen || !j.liftsSignature(record) {
		return nil
	}
	return errs.Conflictf("%w, by %s: to change it, reopen it with a reason", ErrLocked, j.Signature.By)
}

// changesOfCourse list the amendments and the acts that stand, for whoever reads the job.
func (j *Job) changesOfCourse() (notices []lang.Text) {
	for _, record := range j.Log {
		amend, isAmend := record.Change.(*Amend)
		// The fix of a doubt and the answer to a need correct nothing that was relied on.
		corrects := isAmend && amend.Fixes == "" && amend.Reason != ""
		if record.Voided == nil && (corrects || !actOf(record).describe().IsZero()) {
			notices = append(notices, lang.F("%s (%s)", j.Describe(record, j.Unit.Shown()), record.By))
		}
	}
	return notices
}
