package bolting

import (
	"cmp"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// draft is a group while its figures are being settled.
type draft struct {
	part   catalog.Part
	rule   catalog.BoltGroup
	answer Answer

	group     Group
	questions []Question
	// seating is the first torque of a nut that is seated, loosened and then tightened.
	seating *units.Torque
}

func newDraft(slot catalog.Slot, part catalog.Part, rule catalog.BoltGroup) *draft {
	group := Group{
		ID:     slot.ID(rule.ID),
		Name:   rule.Name,
		Count:  rule.Count,
		Size:   rule.SizeName(),
		Order:  rule.Order,
		Source: rule.Source,
		Rules:  RulesRetighten,
	}
	return &draft{part: part, rule: rule, group: group}
}

// ask adds a question that the work must wait for.
func (d *draft) ask(ask Ask, prompt lang.Text) {
	d.questions = append(d.questions, Question{Ask: ask, Group: d.group.ID, Prompt: prompt})
	d.group.Waiting = true
}

// offer adds a question that the work can do without.
func (d *draft) offer(ask Ask, prompt lang.Text) {
	d.questions = append(d.questions, Question{Ask: ask, Group: d.group.ID, Prompt: prompt, Optional: true})
}

// note adds the notes that are not empty.
func (d *draft) note(notes ...lang.Text) {
	for _, note := range notes {
		if !note.IsZero() {
			d.group.Notes = append(d.group.Notes, note)
		}
	}
}

// settle completes the group from the catalogue and the answers, and asks for what neither gives.
func (d *draft) settle() error {
	d.note(d.rule.Note)
	if err := d.refuseStrayAnswers(); err != nil {
		return err
	}
	if err := d.settleCount(); err != nil {
		return err
	}
	if err := d.settleTorque(); err != nil {
		return err
	}
	if d.answer.AtMost {
		d.group.Max = d.group.Torque
	}
	d.group.Passes = planPasses(d.rule.Staging, d.group, d.seating)
	d.group = d.group.Aimed(DefaultBand(), units.Nm)
	return nil
}

// refuseStrayAnswers refuses a figure that the group would silently ignore.
func (d *draft) refuseStrayAnswers() error {
	a := d.answer
	basis := d.rule.TorqueFrom
	family := catalog.ClampFamily(d.part.Family)
	switch {
	case a.Arrangement != 0 && basis != catalog.ByArrangement:
		return errs.Invalidf("only an SCE250 has an arrangement: leave it out")
	case (a.PreloadN != 0 || a.SeatFriction != 0 || a.SeatRadius != 0) && basis != catalog.ByPreload:
		return errs.Invalidf("only an SCN's nut has a preload and a seat: leave them out")
	case a.Bolt != "" && basis != catalog.ByBolt:
		return errs.Invalidf(
			"only an RfN8006, or an SCE300 without an F300S, takes its torque from a bolt grade: leave the bolt out")
	case a.OuterFirst && !d.pressesRings():
		return errs.Invalidf("only an SCE300 or an RfN8006 of its own has an order of rings: leave it out")
	case a.Uprated && family != catalog.SCE200:
		return errs.Invalidf("only an SCE200's screws may be uprated: keep to the catalogue's torque")
	case a.Torque < 0:
		return errs.Invalidf("give a torque above 0")
	case a.AtMost && a.Torque == 0:
		return errs.Invalidf("no torque is given to be the limit: give the design's torque too")
	}
	return family.CheckSlit(a.Slit)
}

func (d *draft) settleCount() error {
	given := d.answer.Count
	printed := d.rule.Count
	fewest := cmp.Or(d.rule.MinCount, catalog.FewestBolts)
	if d.rule.CountInDoubt {
		d.note(d.part.Clamp.Note)
	}
	if given == 0 {
		if printed == 0 || d.rule.CountInDoubt {
			d.ask(AskCount, lang.First(d.rule.CountPrompt, lang.F("%s: how many are there?", d.group.Name)))
		}
		return nil
	}
	agrees := given == printed || d.rule.CountInDoubt && given == printed+1
	switch {
	case printed == 0 && (given < fewest || given > catalog.MostBolts):
		return errs.Invalidf("%d bolts cannot be put in order: give a count from %d to %d",
			given, fewest, catalog.MostBolts)
	case printed != 0 && !agrees:
		return errs.Invalidf("the catalogue gives %d, not %d: check that this is the right part", printed, given)
	}
	d.group.Count = given
	return nil
}
