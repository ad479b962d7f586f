package job

import (
	"cmp"
	"slices"

	"aligntool/internal/bolting"
	"aligntool/internal/errs"
)

// WholePass confirms the rest of the present pass with one tap. It stops at a bolt that wants a torque or an
// action. Each bolt gets a [Bolt] entry that says how it was confirmed, which every release can read.
type WholePass struct {
	unsaved
	// Group defaults to the next one.
	Group string
	// Pass, if set, is the one that the fitter was shown, so that a double tap cannot confirm the next as well.
	Pass int
}

func (p *WholePass) prepare(w *Writer) error {
	site, err := w.env.Site()
	if err != nil {
		return err
	}
	if w.job.EachBolt || site.EachBolt {
		return errs.Conflictf("this site wants each bolt confirmed by itself: confirm them one at a time")
	}
	group, err := w.job.BoltsToWorkOn(p.Group)
	switch {
	case err != nil:
		return err
	case group.Waiting:
		return group.unanswered()
	case p.Pass < 0 || p.Pass > len(group.Passes):
		return errs.Invalidf("%s: there is no stage %d: the stages are 1 to %d", group.Name, p.Pass, len(group.Passes))
	case group.Next == nil || p.Pass != 0 && p.Pass < group.Next.Pass:
		return errNothingNew
	case cmp.Or(p.Pass, group.Next.Pass) != group.Next.Pass:
		return errs.Invalidf("%s: stage %d is not finished: do that first", group.Name, group.Next.Pass)
	}
	marks := group.RestOfPass()
	if marks == nil {
		return errs.Invalidf("%s: bolt %d needs a torque or an action of its own: record that first",
			group.Name, group.Next.Bolt)
	}
	for _, mark := range marks {
		event := bolting.Event{Group: group.ID, Pass: mark.Pass, Bolt: mark.Bolt, WholePass: true}
		if err := w.add(&Bolt{Event: event}); err != nil {
			return err
		}
	}
	return errNothingNew
}

// OffersWholePass reports whether a [WholePass] would confirm more than one of the group's bolts.
func (j *Job) OffersWholePass(group BoltGroup) bool {
	return !j.EachBolt && len(group.RestOfPass()) > 1
}

// LastBoltTap returns the entries to void in order to undo the last confirmation in a group, or in any
// if group is empty. They are several if it was of a whole pass, and none if there is nothing to undo.
func (j *Job) LastBoltTap(group string) (entries []int64) {
	last := j.LastBolt(group)
	if last == nil {
		return nil
	}
	tap := last.Change.(*Bolt)
	if !tap.WholePass {
		return []int64{last.Seq}
	}
	for _, record := range slices.Backward(j.Log) {
		if record.Seq > last.Seq {
			continue
		}
		bolt, ok := record.Change.(*Bolt)
		if !ok || record.Voided != nil || !bolt.WholePass || bolt.Group != tap.Group || bolt.Pass != tap.Pass {
			break
		}
		entries = append(entries, record.Seq)
	}
	slices.Reverse(entries)
	return entries
}
