package job

import (
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Void takes entries out of the job's state. They stay in its log, marked.
type Void struct {
	Entries []int64 `json:"entries"` // by [Stamp.Seq]
	Reason  string  `json:"reason"`
	// Undo says that Reason is a button's fixed wording, and so explains nothing.
	Undo bool `json:"undo,omitempty"`
}

// VoidSet voids all the entries of a set.
func VoidSet(set *Set, reason string) *Void {
	void := &Void{Reason: reason}
	for _, record := range set.Records {
		void.Entries = append(void.Entries, record.Seq)
	}
	return void
}

func (*Void) kind() string { return "job.void" }

func (v *Void) prepare(w *Writer) error {
	if len(v.Entries) == 0 {
		return errs.Invalidf("name the entry to void")
	}
	for _, seq := range v.Entries {
		at := slices.IndexFunc(w.job.Log, func(r Record) bool { return r.Seq == seq })
		if at < 0 {
			return errs.Invalidf("job %s has no entry %d: see its log for the numbers", w.job.Tag, seq)
		}
		if err := w.job.CanVoid(w.job.Log[at]); err != nil {
			return err
		}
		if bolt, ok := w.job.Log[at].Change.(*Bolt); ok && v.Undo && w.job.overTorqued(bolt) {
			return errs.Conflictf("entry %d is an over-torque, which cannot be undone: record what was done about it or, if the figure was mistyped, void it in the log with that reason", seq)
		}
	}
	return cleanText(lang.T("reason"), &v.Reason, true)
}

// CanVoid says why one of the job's records must stand, if it must.
func (j *Job) CanVoid(r Record) error {
	if r.Voided != nil {
		return errs.Conflictf("entry %d is voided already", r.Seq)
	}
	if actOf(r).Kind == ActReopen {
		return errs.Invalidf("entry %d reopened the job, which cannot be taken back: sign it again", r.Seq)
	}
	switch change := r.Change.(type) {
	case *Reading, *Point, *SoftFoot, *StepDone, *Note, *RunStarted, *Confirm:
		return nil
	case *Move:
		if last := j.AsLeft(); last == nil || last.Move == nil || last.Move.Seq != r.Seq || len(last.Sets) > 0 {
			return errs.Invalidf("entry %d is a move with later readings or moves, which would be mixed with the earlier ones: void those first", r.Seq)
		}
		return nil
	case *Bolt:
		if change.Source.Instrument != nil && j.overTorqued(change) {
			return errs.Invalidf("entry %d is an over-torque that the wrench measured: record an action instead", r.Seq)
		}
		return nil
	}
	return errs.Invalidf("entry %d (%s) cannot be voided: a later entry replaces it", r.Seq, r.Kind)
}

func (j *Job) overTorqued(b *Bolt) bool {
	group, err := j.BoltGroup(b.Group)
	return err == nil && group.IsOverTorque(b.Event, j.Band)
}

func (j *Job) underTorqued(b *Bolt) bool {
	group, err := j.BoltGroup(b.Group)
	return err == nil && group.FallsShort(b.Event, j.Band)
}

func markVoided(log []Record) {
	for i, record := range log {
		void, ok := record.Change.(*Void)
		if !ok {
			continue
		}
		for earlier := range log[:i] {
			if slices.Contains(void.Entries, log[earlier].Seq) {
				log[earlier].Voided = &Voiding{record.Stamp, void.Reason}
			}
		}
	}
}

// apply has nothing to do: markVoided runs before any record is applied.
func (*Void) apply(*Job, Record) {}

func (v *Void) describe(*Job, units.Unit) lang.Text {
	return lang.F("Voided %v: %s", v.Entries, v.Reason)
}
