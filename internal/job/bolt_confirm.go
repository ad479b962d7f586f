package job

import (
	"cmp"
	"slices"

	"aligntool/internal/bolting"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Bolt confirms one bolt by a tap or a torque or, with Action, records the
// remedy for an over-torque. Group, Pass and Bolt default to the next one.
type Bolt struct {
	bolting.Event
	Source Source `json:"source,omitzero"`
	// Numbered says that the wrench's frame carries a counter and a time, so that no two tightenings share one.
	Numbered bool `json:"-"`
}

// ErrCounted is in the chain of the error for a tightening that the job already holds.
var ErrCounted = errs.Conflictf("this tightening is counted already")

func (*Bolt) kind() string { return "job.bolt" }

func (b *Bolt) prepare(w *Writer) error {
	if b.Numbered && slices.ContainsFunc(w.job.Log, func(r Record) bool { return is[*Bolt](r) && r.Change.(*Bolt).Source.Raw == b.Source.Raw }) {
		return errs.Conflictf("%w: the wrench sent it again. Tighten the next bolt", ErrCounted)
	}
	b.keepLateOverTorque(w.job)
	group, err := w.job.BoltsToWorkOn(b.Group)
	if err != nil {
		return err
	}
	if b.Torque != nil {
		b.Source.complete()
	}
	if err := cmp.Or(cleanText(lang.T("action"), &b.Action, b.Action != ""), b.locate(group)); err != nil {
		return err
	}
	if err := group.Admit(b.Event, group.Progress); err != nil {
		return err
	}
	if b.Action != "" {
		return nil
	}
	if mark := group.mark(b.Pass, b.Bolt); mark.State == bolting.Done && b.Torque == nil {
		return errNothingNew
	}
	return cmp.Or(w.job.admitsRecheck(group, w.env.Now()), w.countNuts(group))
}

// keepLateOverTorque files an over-torque on the bolt last tightened if no bolt is waiting for it.
func (b *Bolt) keepLateOverTorque(j *Job) {
	named, _ := j.BoltGroup(b.Group) // Without a name, the last bolt of any group.
	last := j.LastBolt(named.ID)
	if b.Torque == nil || b.Bolt != 0 || b.Pass != 0 || last == nil {
		return
	}
	if next, err := j.BoltsToWorkOn(b.Group); err == nil && next.Next != nil && next.Next.State != bolting.Over {
		return
	}
	late := *b
	previous := last.Change.(*Bolt)
	late.Group = previous.Group
	late.Pass = previous.Pass
	late.Bolt = previous.Bolt
	if j.overTorqued(&late) {
		*b = late
	}
}

func (g BoltGroup) mark(pass, bolt int) bolting.Mark {
	return g.Marks[slices.IndexFunc(g.Marks, func(m bolting.Mark) bool { return m.Pass == pass && m.Bolt == bolt })]
}

// unanswered is the error for work on a group that waits for an answer.
func (g BoltGroup) unanswered() error {
	var prompts []lang.Text
	for _, question := range g.Questions {
		if !question.Optional {
			prompts = append(prompts, question.Prompt)
		}
	}
	return errs.Invalidf("%s: answer this first: %s", g.Name, lang.Join(prompts...))
}

// locate fills in the first mark that fits what the change names.
func (b *Bolt) locate(group BoltGroup) error {
	b.Group = group.ID
	if group.Waiting {
		return group.unanswered()
	}
	if b.Pass != 0 && b.Bolt != 0 {
		return nil
	}
	at := slices.IndexFunc(group.Marks, func(m bolting.Mark) bool {
		wanted := m.State == bolting.Over || b.Action == "" && m.State != bolting.Done
		return wanted && cmp.Or(b.Pass, m.Pass) == m.Pass && cmp.Or(b.Bolt, m.Bolt) == m.Bolt
	})
	switch {
	case at < 0:
		return errs.Invalidf("%s: no bolt is waiting for this; name its pass and its number", group.Name)
	case b.Action == "" && group.Marks[at].State == bolting.Over:
		return errs.Invalidf("%s: bolt %d was over-torqued: first record what was done about it",
			group.Name, group.Marks[at].Bolt)
	}
	b.Pass = group.Marks[at].Pass
	b.Bolt = group.Marks[at].Bolt
	return nil
}

func (b *Bolt) apply(j *Job, _ Record) { j.boltEvents = append(j.boltEvents, b.Event) }

func (b *Bolt) describe(j *Job, _ units.Unit) lang.Text {
	what := lang.T("confirmed")
	switch {
	case b.Action != "":
		what = lang.F("action: %s", b.Action)
	case b.WholePass:
		what = lang.T("confirmed with one tap for the whole stage")
	case b.Torque != nil:
		what = lang.Verbatim(b.Torque.String())
	}
	group, _ := j.BoltGroup(b.Group)
	return lang.F("%s, stage %d, bolt %d: %s", group.Name, b.Pass, b.Bolt, what)
}
