package job

import (
	"cmp"
	"context"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Order is a job that the hub asks a station to do. It shows there as planned.
type Order struct {
	Spec
	Note string `json:"note,omitempty"`
}

// SendOrder records a work order at the hub for the station with this id.
func (s *Store) SendOrder(ctx context.Context, station string, actor Actor, order Order) (*Job, error) {
	return s.writeOne(ctx, func(b *Batch) (*Job, error) { return b.newWriter(actor).addFromHub(station, &order) })
}

func (*Order) kind() string { return "job.order" }

func (o *Order) prepare(w *writer) error {
	resolved := opening{Spec: o.Spec}
	if err := resolved.prepare(w); err != nil {
		return err
	}
	resolved.Setup.Kit = o.Setup.Kit // the station adds its own
	o.Spec = resolved.Spec
	return cleanText(lang.T("note"), &o.Note, false)
}

func (o *Order) apply(j *Job, r Record) {
	j.Order, j.Spec, j.Station, j.Opened = o, o.Spec, r.recipient, r.Stamp
}

func (o *Order) describe(*Job, units.Unit) lang.Text {
	return lang.F("Work order: %s", o.Note)
}

// Withdrawal takes a work order back. If the station began before it heard, the job goes on.
type Withdrawal struct {
	Reason string `json:"reason"`
}

// Withdraw records at the hub that a work order is not to be done.
func (s *Store) Withdraw(ctx context.Context, id string, actor Actor, reason string) (*Job, error) {
	return s.answer(ctx, id, actor, &Withdrawal{reason})
}

func (*Withdrawal) kind() string { return "job.withdrawal" }

func (d *Withdrawal) prepare(w *writer) error {
	if w.job.begun {
		return errs.Invalidf("work on %s has begun, so its order cannot be withdrawn: tell the fitter, or reject the job", w.job.Tag)
	}
	return cmp.Or(w.job.notWithdrawn(), cleanText(lang.T("reason"), &d.Reason, true))
}

func (j *Job) notWithdrawn() error {
	if j.Status == Withdrawn {
		return errs.Invalidf("the work order for %s was withdrawn (%s): if it is to be done after all, open a new job",
			j.Tag, j.Withdrawal.Change.(*Withdrawal).Reason)
	}
	return nil
}

func (*Withdrawal) apply(j *Job, r Record) { j.Withdrawal = &r }

func (d *Withdrawal) describe(*Job, units.Unit) lang.Text {
	return lang.F("Work order withdrawn: %s", d.Reason)
}
