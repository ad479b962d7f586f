package job

import (
	"math"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/logbook/digest"
)

// Waited returns the guard for changes that waited on a device, which had last seen the job at head. Applied
// before them, it refuses changes that would replace what someone else has done since.
func Waited(head digest.Hash, device string, changes []Change) Change {
	return &waited{head: head, device: device, changes: changes}
}

type waited struct {
	unsaved
	head    digest.Hash
	device  string
	changes []Change
}

func (g *waited) prepare(w *Writer) error {
	j := w.job
	seen := slices.IndexFunc(j.Log, func(r Record) bool { return r.Hash == g.head })
	for _, newer := range j.Log[seen+1:] {
		if !g.isOwn(newer, w.by) && slices.ContainsFunc(g.changes, func(c Change) bool { return j.wouldReplace(c, newer) }) {
			return errs.Conflictf("while this waited, %s saved newer work (%s), so it was not saved: look at the job, and take it again if it is still needed",
				newer.By, j.Describe(newer, j.Unit.Shown()))
		}
	}
	return errNothingNew
}

// isOwn reports whether a record was ahead in the same queue. Only values name their device, so the
// rest go by their author. A signature is never taken for one's own.
func (g *waited) isOwn(r Record, by string) bool {
	if source := r.Source(); source != nil {
		return g.device != "" && source.Device == g.device
	}
	return r.By == by && !is[*Sign](r)
}

// wouldReplace reports whether a change would undo a record, be mixed with it, or mean something else after it.
func (j *Job) wouldReplace(change Change, newer Record) bool {
	late := Record{Change: change, Stamp: Stamp{Seq: math.MaxInt64}}
	if newer.Voided != nil {
		return false
	}
	switch theirs := newer.Change.(type) {
	case *Sign:
		return j.Signature != nil && j.liftsSignature(late)
	case *SoftFoot:
		return is[*SoftFoot](late)
	case *Bolt:
		ours, ok := change.(*Bolt)
		return ok && theirs.Group == ours.Group && theirs.Pass == ours.Pass && theirs.Bolt == ours.Bolt && theirs.Torque != nil
	case *SetUp:
		return is[*SetUp](late) || answersDoubt(late)
	case *Amend:
		bare := late.Measurement() != nil && late.Measurement().Bare
		return is[*Amend](late) || answersDoubt(late) || bare && theirs.Now.Unit != theirs.Was.Unit
	case *Move:
		return late.measuresAlignment() && late.Measurement().Round == 0 || answersDoubt(late)
	}
	if newer.measuresAlignment() && (is[*Move](late) || answersDoubt(late)) {
		return true
	}
	theirs, ours := newer.Measurement(), late.Measurement()
	return theirs != nil && ours != nil && theirs.Quantity == ours.Quantity && theirs.Runout == ours.Runout &&
		(ours.Round == 0 || ours.Runout != "" || theirs.Round == ours.Round)
}

func answersDoubt(r Record) bool { return is[*Confirm](r) || is[*fix](r) }
