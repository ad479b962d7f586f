package job

import (
	"cmp"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Order is a job that the hub asks a station to do. It shows there as planned.
type Order struct {
	Spec
	Note string `json:"note,omitempty"`
}

func (*Order) kind() string { return "job.order" }

func (o *Order) prepare(w *Writer) error {
	resolved := opening{Spec: o.Spec}
	if err := resolved.prepare(w); err != nil {
		return err
	}
	resolved.Setup.Kit = o.Setup.Kit // the station adds its own
	o.Spec = resolved.Spec
	return cleanText(lang.T("note"), &o.Note, false)
}

func (o *Order) apply(j *Job, r Record) {
	j.Order = o
	j.Spec = o.Spec
	j.Station = r.recipient
	j.Opened = r.Stamp
}

func (o *Order) describe(*Job, units.Unit) lang.Text {
	return lang.F("Work order: %s", o.Note)
}

// Withdrawal takes a work order back. If the station began before it heard, the job goes on.
type Withdrawal struct {
	Reason string `json:"reason"`
}

func (*Withdrawal) kind() string { return "job.withdrawal" }

func (d *Withdrawal) prepare(w *Writer) error {
	if w.job.begun {
		return errs.Conflictf("work on %s has begun, so its order cannot be withdrawn: tell the fitter, or reject the job", w.job.Tag)
	}
	return cmp.Or(w.job.notWithdrawn(), cleanText(lang.T("reason"), &d.Reason, true))
}

func (j *Job) notWithdrawn() error {
	if j.Status == StatusWithdrawn {
		return errs.Conflictf("the work order for %s was withdrawn (%s): if it is to be done after all, open a new job",
			j.Tag, j.Withdrawal.Change.(*Withdrawal).Reason)
	}
	return nil
}

func (*Withdrawal) apply(j *Job, r Record) { j.Withdrawal = &r }

func (d *Withdrawal) describe(*Job, units.Unit) lang.Text {
	return lang.F("Work order withdrawn: %s", d.Reason)
}
