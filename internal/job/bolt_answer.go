package job

import (
	"cmp"
	"slices"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// BoltAnswer gives what no catalogue does: a count, a torque, an arrangement, a
// preload or a bolt. Without a Slot it is for the part that Answer.Group
// belongs to, or else the first with an open question.
type BoltAnswer struct {
	Slot   catalog.Slot   `json:"slot"`
	Answer bolting.Answer `json:"answer"`
	Plan   bolting.Plan   `json:"plan"` // filled in on saving
}

func (*BoltAnswer) kind() string { return "job.bolt-answer" }

func (a *BoltAnswer) prepare(w *Writer) error {
	plan, err := a.planOf(w.job)
	if err != nil {
		return err
	}
	if a.Answer == (bolting.Answer{Group: a.Answer.Group}) {
		return errs.Invalidf("nothing is answered: give a count, a torque, an arrangement, a preload or a bolt")
	}
	a.Slot = plan.Slot
	if a.Plan, err = w.replan(plan.Slot, append(slices.Clone(plan.answers), a.Answer)); err != nil {
		return err
	}
	for i, before := range plan.Groups {
		if !w.job.hasBoltEvents(before.ID) {
			continue
		}
		if i >= len(a.Plan.Groups) || !before.SameFigures(a.Plan.Groups[i]) {
			return errs.Conflictf("%s: tightening has begun, and its entries would count for the new figures: undo them first", before.Name)
		}
		// Work goes on under the rules that it was begun with.
		a.Plan.Groups[i] = before
	}
	return nil
}

func (a *BoltAnswer) planOf(j *Job) (slotPlan, error) {
	if len(j.plans) == 0 {
		return slotPlan{}, errs.Invalidf("job %s tightens no bolts: leave out their figures, or open a job of another kind", j.Tag)
	}
	slot := a.Slot
	if group, err := j.BoltGroup(a.Answer.Group); slot == "" && a.Answer.Group != "" {
		if err != nil {
			return slotPlan{}, err
		}
		slot = group.Slot
	}
	if slot == "" {
		waits := func(p slotPlan) bool {
			return slices.ContainsFunc(p.Groups, func(g bolting.Group) bool { return g.Waiting })
		}
		asks := func(p slotPlan) bool { return len(p.Questions) > 0 }
		if at := slices.IndexFunc(j.plans, waits); at >= 0 {
			return j.plans[at], nil
		}
		return j.plans[max(0, slices.IndexFunc(j.plans, asks))], nil
	}
	return pick(j.plans, lang.T("part"), string(slot), func(p slotPlan) []string { return []string{string(p.Slot)} })
}

func (w *Writer) replan(slot catalog.Slot, answers []bolting.Answer) (bolting.Plan, error) {
	at := slices.IndexFunc(w.job.Parts, func(p Part) bool { return p.Slot == slot })
	if at < 0 {
		return bolting.HoldDownPlan(w.job.HoldDown.Count, w.job.HoldDown.Torque, answers...)
	}
	site, err := w.env.Site()
	if err != nil {
		return bolting.Plan{}, err
	}
	part, err := w.job.findPart(site.Catalog, w.job.Parts[at].Full)
	if err != nil {
		return bolting.Plan{}, err
	}
	return bolting.NewPlan(slot, part, answers...)
}

func (a *BoltAnswer) apply(j *Job, _ Record) {
	for i, plan := range j.plans {
		if plan.Slot == a.Slot {
			j.plans[i] = slotPlan{a.Slot, a.Plan, append(slices.Clone(plan.answers), a.Answer)}
		}
	}
}

func (a *BoltAnswer) describe(*Job, units.Unit) lang.Text {
	var groups []lang.Text
	for _, group := range a.Plan.Groups {
		torque := lang.T("no torque given")
		if group.Torque != nil {
			torque = lang.Verbatim(group.Torque.String())
		}
		groups = append(groups, lang.F("%s: %d × %s, %s", group.Name, group.Count, cmp.Or(group.Size, "?"), torque))
	}
	return lang.F("Bolt figures given; %s", lang.List(groups))
}
