package job

import (
	"cmp"
	"slices"
	"strings"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Amend corrects what a job was opened with. A field that is left empty stays as it is.
type Amend struct {
	Tag  string `json:"tag,omitempty"`
	Site string `json:"site,omitempty"`
	Part string `json:"part,omitempty"`
	// SpacerLength is folded into the designation. Giving one that was left open needs no reason.
	SpacerLength units.Length `json:"spacer_length_nm,omitempty"`
	// Datasheet replaces the coupling's figures, here and for later jobs, even with looser ones.
	Datasheet   *catalog.Datasheet `json:"datasheet,omitempty"`
	RPM         units.Speed        `json:"rpm,omitempty"`
	OrderNumber string             `json:"order_number,omitempty"`
	Customer    string             `json:"customer,omitempty"`
	Description string             `json:"description,omitempty"`
	Units
	Reason string `json:"reason"`
	// Fixes names the doubt whose fix this is.
	Fixes tolerance.DoubtID `json:"fixes,omitempty"`

	// Was and Now are filled in on saving. Now holds all that the job takes from the catalogue from here on.
	Was Spec    `json:"was"`
	Now opening `json:"now"`
	// Unchanged are the slots whose bolts are still the same ones, and so keep their plans and their answers.
	Unchanged []catalog.Slot `json:"unchanged,omitempty"`
}

func (*Amend) kind() string { return "job.amend" }

func (a *Amend) prepare(w *Writer) error {
	if err := cleanText(lang.T("reason"), &a.Reason, !a.onlyAnswersNeed(w.job)); err != nil {
		return err
	}
	if err := w.upgradeRules(); err != nil {
		return err
	}
	site, err := w.env.Site()
	if err != nil {
		return err
	}
	j := w.job
	a.Was = j.Spec
	a.Now = opening{Spec: a.amended(j.Spec)}
	if err := a.replaceDatasheet(site.Catalog, w.by); err != nil {
		return err
	}
	if err := a.Now.complete(w, site); err != nil {
		return err
	}
	// The rounds have their own set-ups, so a site's new shim kit is no amendment.
	a.Now.Setup = j.Setup
	switch {
	case (a.Now.Part == "") != (j.Part == ""):
		return errs.Conflictf("a coupling cannot become a clamp element, or the reverse: cancel this job and open a new one")
	case savedAlike(a.Now.Spec, a.Was):
		return errs.Invalidf(
			"nothing is amended: give a tag, site, part, speed, unit, order number, customer or description that differs")
	}
	if left := j.AsLeft(); left != nil && !a.changesParts() && a.Now.RPM == j.RPM {
		a.Now.Limits = new(left.Limits.Stricter(*a.Now.Limits))
	}
	return a.keepBolts(j, site.Catalog)
}

// onlyAnswersNeed reports whether the amendment gives a spacer length that was left open, and nothing else.
func (a *Amend) onlyAnswersNeed(j *Job) bool {
	open := slices.ContainsFunc(j.Needs(), func(need Need) bool { return need.Kind == NeedSpacerLength })
	others := a.Tag + a.Site + a.Part + a.OrderNumber + a.Customer + a.Description
	return open && a.SpacerLength != 0 && others == "" && a.RPM == 0 && a.Datasheet == nil && a.Units == Units{}
}

// replaceDatasheet checks a new sheet, and says so if it takes the place of stricter limits.
func (a *Amend) replaceDatasheet(parts *catalog.Catalog, by string) error {
	if a.Datasheet == nil {
		return nil
	}
	sheet := *a.Datasheet
	sheet.EnteredBy = ""
	a.Now.Datasheet = &sheet
	if err := a.Now.checkDatasheet(parts, by); err != nil {
		return err
	}
	if kept, found := parts.Entered(sheet.Name); found && !sheet.Stricter(kept).SameFigures(sheet) {
		a.Now.DatasheetNotice = lang.F("These figures replace stricter or fuller ones that %s entered: %s.",
			kept.EnteredBy, kept.Describe(a.Now.Unit.Shown()))
	}
	return nil
}

// keepBolts finds the slots whose bolts stay the same, and refuses to change those on which work has begun.
func (a *Amend) keepBolts(j *Job, parts *catalog.Catalog) error {
	a.Unchanged = nil
	for _, plan := range j.plans {
		begun := slices.ContainsFunc(plan.Groups, func(g bolting.Group) bool { return j.hasBoltEvents(g.ID) })
		switch {
		case a.hasSameBolts(j, parts, plan.Slot):
			a.Unchanged = append(a.Unchanged, plan.Slot)
		case begun:
			return errs.Conflictf("bolts have been tightened by the old part's figures: undo them first, or cancel this job and open a new one")
		}
	}
	return nil
}

func (a *Amend) hasSameBolts(j *Job, parts *catalog.Catalog, slot catalog.Slot) bool {
	old, isPart := j.PartIn(slot)
	if !isPart || !a.changesParts() {
		return true
	}
	at := slices.IndexFunc(a.Now.Parts, func(p Part) bool { return p.Slot == slot })
	if at < 0 {
		return false
	}
	was, errWas := a.Was.findPart(parts, old.Full)
	now, errNow := a.Now.findPart(parts, a.Now.Parts[at].Full)
	return errWas == nil && errNow == nil && was.SameBolts(now)
}

func (a *Amend) amended(spec Spec) Spec {
	spec.Tag = cmp.Or(a.Tag, spec.Tag)
	spec.Site = cmp.Or(a.Site, spec.Site)
	spec.RPM = cmp.Or(a.RPM, spec.RPM)
	spec.OrderNumber = cmp.Or(a.OrderNumber, spec.OrderNumber)
	spec.Customer = cmp.Or(a.Customer, spec.Customer)
	spec.Description = cmp.Or(a.Description, spec.Description)
	spec.TorqueUnit = cmp.Or(a.TorqueUnit, spec.TorqueUnit)
	if a.Unit != "" && a.Unit.Imperial() != spec.Unit.Imperial() {
		spec.Resolution = 0 // It was that of other dials.
	}
	spec.Unit = cmp.Or(a.Unit, spec.Unit)
	spec.Resolution = cmp.Or(a.Resolution, spec.Resolution)
	if a.Part != "" && spec.Part == "" && len(spec.Clamps) > 0 {
		spec.Clamps = spec.Clamps[1:] // In a job without a coupling, the part is the first clamp element.
	}
	if a.Part != "" || a.Datasheet != nil {
		spec.Part = a.Part
		spec.Datasheet = a.Datasheet
	}
	spec.SpacerLength = a.SpacerLength
	return spec
}

func (a *Amend) changesParts() bool {
	return a.Now.Part != a.Was.Part || !slices.Equal(a.Now.Clamps, a.Was.Clamps) ||
		!savedAlike(a.Now.Datasheet, a.Was.Datasheet)
}

func (a *Amend) apply(j *Job, _ Record) {
	now := &a.Now
	j.Spec = now.Spec
	j.warnings = now.Warnings
	j.notices = now.Notices
	j.earlier = now.Earlier
	j.noteDatasheet(now.DatasheetNotice)
	if a.changesParts() {
		before := j.plans
		now.applyParts(j)
		for i, plan := range j.plans {
			at := slices.IndexFunc(before, func(p slotPlan) bool { return p.Slot == plan.Slot })
			if at >= 0 && slices.Contains(a.Unchanged, plan.Slot) {
				j.plans[i] = before[at]
			}
		}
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
		{lang.T("part"), was.partNames(), now.partNames()},
		{lang.T("speed"), was.RPM.String(), now.RPM.String()},
		{lang.T("order number"), was.OrderNumber, now.OrderNumber},
		{lang.T("customer"), was.Customer, now.Customer},
		{lang.T("machine's description"), was.Description, now.Description},
		{lang.T("unit"), was.Unit.String(), now.Unit.String()},
		{lang.T("one division"), was.Resolution.Format(unit), now.Resolution.Format(unit)},
		{lang.T("torque unit"), was.TorqueUnit.String(), now.TorqueUnit.String()},
	} {
		if item.was != item.now {
			items = append(items, lang.F("%s from %s to %s", item.label, cmp.Or(item.was, "–"), item.now))
		}
	}
	if was.Datasheet != nil && now.Datasheet != nil && *was.Datasheet != *now.Datasheet {
		items = append(items, lang.F("%s from %s to %s",
			lang.T("the sheet's figures"), was.Datasheet.Describe(unit), now.Datasheet.Describe(unit)))
	}
	if a.Reason == "" {
		return lang.F("Completed: %s", lang.List(items))
	}
	return lang.F("Amended (%s): %s", a.Reason, lang.List(items))
}

func (s Spec) partNames() string {
	return strings.TrimPrefix(strings.Join(append([]string{s.Part}, s.Clamps...), ", "), ", ")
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
