package job

import (
	"cmp"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Amend corrects what a job was opened with. A field that is left empty stays as it is.
type Amend struct {
	Tag         string      `json:"tag,omitempty"`
	Site        string      `json:"site,omitempty"`
	Part        string      `json:"part,omitempty"`
	RPM         units.Speed `json:"rpm,omitempty"`
	OrderNumber string      `json:"order_number,omitempty"`
	Units
	Reason string `json:"reason"`
	// Fixes names the doubt whose fix this is.
	Fixes tolerance.DoubtID `json:"fixes,omitempty"`

	// Was and Now are filled in on saving. Now holds all that the job takes from the catalogue from here on.
	Was Spec    `json:"was"`
	Now opening `json:"now"`
}

func (*Amend) kind() string { return "job.amend" }

func (a *Amend) prepare(w *Writer) error {
	if err := cleanText(lang.T("reason"), &a.Reason, true); err != nil {
		return err
	}
	if err := w.upgradeRules(); err != nil {
		return err
	}
	j := w.job
	a.Was = j.Spec
	a.Now = opening{Spec: a.amended(j.Spec)}
	if err := a.Now.prepare(w); err != nil {
		return err
	}
	switch {
	case (a.Now.Limits == nil) != (j.AsLeft() == nil):
		return errs.Conflictf("a coupling cannot become a clamp element, or the reverse: cancel this job and open a new one")
	case a.changesParts() && len(j.boltEvents) > 0:
		return errs.Conflictf("bolts have been tightened by the old part's figures: undo them first, or cancel this job and open a new one")
	}
	if left := j.AsLeft(); left != nil && !a.changesParts() && a.Now.RPM == j.RPM {
		a.Now.Limits = new(left.Limits.Stricter(*a.Now.Limits))
	}
	if savedAlike(a.Now.Spec, a.Was) {
		return errs.Invalidf("nothing is amended: give a tag, site, part, speed, unit or order number that differs")
	}
	return nil
}

func (a *Amend) amended(spec Spec) Spec {
	spec.Tag = cmp.Or(a.Tag, spec.Tag)
	spec.Site = cmp.Or(a.Site, spec.Site)
	spec.RPM = cmp.Or(a.RPM, spec.RPM)
	spec.OrderNumber = cmp.Or(a.OrderNumber, spec.OrderNumber)
	spec.TorqueUnit = cmp.Or(a.TorqueUnit, spec.TorqueUnit)
	if a.Unit != "" && a.Unit.Imperial() != spec.Unit.Imperial() {
		spec.Resolution = 0 // It was that of other dials.
	}
	spec.Unit = cmp.Or(a.Unit, spec.Unit)
	spec.Resolution = cmp.Or(a.Resolution, spec.Resolution)
	if a.Part != "" && spec.Part == "" && len(spec.Clamps) > 0 {
		spec.Clamps = spec.Clamps[1:] // In a job without a coupling, the part is the first clamp element.
	}
	spec.Part = cmp.Or(a.Part, spec.Part)
	return spec
}

func (a *Amend) changesParts() bool {
	return a.Now.Part != a.Was.Part || !slices.Equal(a.Now.Clamps, a.Was.Clamps)
}

func (a *Amend) apply(j *Job, _ Record) {
	now := &a.Now
	j.Spec = now.Spec
	j.warnings = now.Warnings
	j.notices = now.Notices
	j.earlier = now.Earlier
	if a.changesParts() {
		now.applyParts(j)
	} else if j.Nuts != nil && j.Nuts.Before == nil {
		j.Nuts.atOpening = now.NutUses
		j.Nuts.worn = now.WornNuts
	}
	// The machine was the same one all along, so its earlier rounds are judged afresh too.
	for _, round := range j.Rounds() {
		if now.Limits != nil && (a.changesParts() || now.RPM != a.Was.RPM || round == j.AsLeft()) {
			round.Limits = *now.Limits
		}
	}
}

func (a *Amend) describe(_ *Job, unit units.Unit) lang.Text {
	var items []lang.Text
	was, now := a.Was, a.Now.Spec
	for _, item := range []struct {
		label    lang.Text
		was, now string
	}{
		{lang.T("tag"), was.Tag, now.Tag},
		{lang.T("site"), was.Site, now.Site},
		{lang.T("part"), was.Part + strings.Join(was.Clamps, " "), now.Part + strings.Join(now.Clamps, " ")},
		{lang.T("speed"), was.RPM.String(), now.RPM.String()},
		{lang.T("order number"), was.OrderNumber, now.OrderNumber},
		{lang.T("unit"), was.Unit.String(), now.Unit.String()},
		{lang.T("one division"), was.Resolution.Format(unit), now.Resolution.Format(unit)},
		{lang.T("torque unit"), was.TorqueUnit.String(), now.TorqueUnit.String()},
	} {
		if item.was != item.now {
			items = append(items, lang.F("%s from %s to %s", item.label, cmp.Or(item.was, "–"), item.now))
		}
	}
	return lang.F("Amended (%s): %s", a.Reason, lang.List(items))
}

// Cancel gives a job up, as one that was begun by mistake. Its entries stay, and count for nothing.
type Cancel struct {
	Reason string `json:"reason"`
}

func (*Cancel) kind() string { return "job.cancel" }

func (c *Cancel) prepare(w *Writer) error {
	if w.job.Status == StatusApproved {
		return errs.Conflictf("job %s is approved, so it cannot be cancelled: ask the supervisor to send it back first", w.job.Tag)
	}
	return cleanText(lang.T("reason"), &c.Reason, true)
}

func (*Cancel) apply(j *Job, r Record) { j.Cancellation = &r }

func (c *Cancel) describe(*Job, units.Unit) lang.Text { return lang.F("Cancelled: %s", c.Reason) }

func (j *Job) notCancelled() error {
	if j.Cancellation == nil {
		return nil
	}
	return errs.Conflictf("job %s was cancelled (%s): open a new one", j.Tag, j.Cancellation.Change.(*Cancel).Reason)
}
