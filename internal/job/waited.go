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
		own := g.device != "" && newer.Source() != nil && newer.Source().Device == g.device
		if !own && slices.ContainsFunc(g.changes, func(c Change) bool { return j.wouldReplace(c, newer) }) {
			return errs.Conflictf("while this waited, %s saved newer work (%s), so it was not saved: look at the job, and take it again if it is still needed",
				newer.By, j.Describe(newer, j.Unit.Shown()))
		}
	}
	return errNothingNew
}

// wouldReplace reports whether a change would undo a record, or be mixed with it.
func (j *Job) wouldReplace(change Change, newer Record) bool {
	late := Record{Change: change, Stamp: Stamp{Seq: math.MaxInt64}}
	switch {
	case is[*Sign](newer):
		return j.Signature != nil && j.liftsSignature(late)
	case newer.Voided != nil:
		return false
	case is[*SoftFoot](newer):
		return is[*SoftFoot](late)
	case is[*Bolt](newer) && is[*Bolt](late):
		theirs, ours := newer.Change.(*Bolt), change.(*Bolt)
		return theirs.Group == ours.Group && theirs.Pass == ours.Pass && theirs.Bolt == ours.Bolt && theirs.Torque != nil
	}
	theirs, ours := newer.Measurement(), late.Measurement()
	return theirs != nil && ours != nil && theirs.Quantity == ours.Quantity && theirs.Runout == ours.Runout &&
		(ours.Round == 0 || ours.Runout != "" || theirs.Round == ours.Round)
}
