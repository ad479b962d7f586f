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
	part      catalog.Part
	rule      catalog.BoltGroup
	answer    Answer
	group     Group
	seating   *units.Torque // of a nut that is seated first
	questions []Question
}

func newDraft(slot catalog.Slot, part catalog.Part, rule catalog.BoltGroup) *draft {
	return &draft{part: part, rule: rule, group: Group{
		ID: slot.ID(rule.ID), Name: rule.Name, Count: rule.Count, Size: rule.SizeName(), Order: rule.Order, Source: rule.Source,
	}}
}

func (d *draft) take(a Answer) {
	was := d.answer
	d.answer = Answer{
		Count: cmp.Or(a.Count, was.Count), Torque: cmp.Or(a.Torque, was.Torque), Arrangement: cmp.Or(a.Arrangement, was.Arrangement),
		Bolt: cmp.Or(a.Bolt, was.Bolt), PreloadN: cmp.Or(a.PreloadN, was.PreloadN), Uprated: a.Uprated || was.Uprated,
		SeatFriction: cmp.Or(a.SeatFriction, was.SeatFriction), SeatRadius: cmp.Or(a.SeatRadius, was.SeatRadius),
	}
}

func (d *draft) ask(ask Ask, prompt lang.Text) {
	d.questions = append(d.questions, Question{Ask: ask, Group: d.group.ID, Prompt: prompt})
	d.group.Waiting = true
}

func (d *draft) note(note lang.Text) {
	if !note.IsZero() {
		d.group.Notes = append(d.group.Notes, note)
	}
}

func (d *draft) settle() error {
	d.note(d.rule.Note)
	for _, settle := range []func() error{d.refuseStrayAnswers, d.settleCount, d.settleTorque} {
		if err := settle(); err != nil {
			return err
		}
	}
	d.group.Passes = passes(d.rule.Staging, d.group, d.seating)
	return nil
}

func (d *draft) refuseStrayAnswers() error {
	a, basis := d.answer, d.rule.TorqueFrom
	switch {
	case a.Arrangement != 0 && basis != catalog.ByArrangement:
		return errs.Invalidf("only an SCE250 has an arrangement: leave it out")
	case (a.PreloadN != 0 || a.SeatFriction != 0 || a.SeatRadius != 0) && basis != catalog.ByPreload:
		return errs.Invalidf("only an SCN's nut has a preload and a seat: leave them out")
	case a.Bolt != "" && basis != catalog.ByBolt:
		return errs.Invalidf("only an RfN8006, or an SCE300 without an F300S, takes its torque from a bolt grade: leave the bolt out")
	case a.Uprated && d.part.Family != string(catalog.SCE200):
		return errs.Invalidf("only an SCE200's screws may be uprated: keep to the catalogue's torque")
	case a.Torque < 0:
		return errs.Invalidf("give a torque above 0")
	}
	return nil
}

func (d *draft) settleCount() error {
	given, printed := d.answer.Count, d.rule.Count
	fewest := cmp.Or(d.rule.MinCount, catalog.FewestBolts)
	if d.rule.CountInDoubt {
		d.note(d.part.Clamp.Note)
	}
	switch {
	case given == 0:
		if printed == 0 || d.rule.CountInDoubt {
			d.ask(AskCount, lang.First(d.rule.CountPrompt, lang.F("%s: how many are there?", d.group.Name)))
		}
		return nil
	case printed == 0 && (given < fewest || given > catalog.MostBolts):
		return errs.Invalidf("%d bolts cannot be put in order: give a count from %d to %d",
			given, fewest, catalog.MostBolts)
	case printed != 0 && given != printed && (!d.rule.CountInDoubt || given != printed+1):
		return errs.Invalidf("the catalogue gives %d, not %d: check that this is the right part", printed, given)
	}
	d.group.Count = given
	return nil
}

func (d *draft) settleTorque() error {
	listed, err := d.listedTorque()
	if err != nil {
		return err
	}
	given := d.answer.Torque
	if listed > 0 && d.rule.TorqueIsMax {
		d.group.Max = &listed
	}
	switch {
	case listed > 0:
		return d.keepTo(listed)
	case d.rule.TorqueFrom != "" && d.rule.TorqueFrom != catalog.ByPreload && given > 0:
		d.group.Torque = &given // still to be held against the catalogue's, once the question is answered
	case given > 0:
		d.group.Torque = &given
		d.note(lang.T("This torque was given for the job: it is from no catalogue."))
	case d.rule.TorqueFrom != "":
	case d.rule.TorqueNeeded:
		d.ask(AskTorque, lang.F("%s: what is the torque?", d.group.Name))
	default:
		d.note(lang.T("The catalogue gives no torque for these bolts."))
		d.questions = append(d.questions, Question{Ask: AskTorque, Group: d.group.ID, Optional: true,
			Prompt: lang.F("%s: does the drawing or the site give a torque?", d.group.Name)})
	}
	return nil
}

// listedTorque is the catalogue's torque, or 0 if it has none or needs an answer first.
func (d *draft) listedTorque() (units.Torque, error) {
	switch d.rule.TorqueFrom {
	case catalog.ByArrangement:
		return d.arrangementTorque()
	case catalog.ByPreload:
		return d.preloadTorque()
	case catalog.ByBolt:
		return d.boltTorque()
	}
	return d.rule.Torque, nil
}

func (d *draft) arrangementTorque() (units.Torque, error) {
	nut := d.part.Clamp.Nut
	switch n := d.answer.Arrangement; n {
	case 0:
		d.ask(AskArrangement, lang.F("Which of the catalogue's arrangements does the drawing use: 1 (%s) or 2 (%s)?",
			nut.Ms1, nut.Ms2))
		return 0, nil
	case 1, 2:
		d.note(lang.F("Arrangement %d: Ms%[1]d applies.", n))
		return []units.Torque{nut.Ms1, nut.Ms2}[n-1], nil
	default:
		return 0, errs.Invalidf("there is no arrangement %d: give 1 or 2", n)
	}
}

func (d *draft) preloadTorque() (units.Torque, error) {
	a := d.answer
	if a.PreloadN == 0 {
		if a.Torque > 0 {
			d.seating = new(units.FromNm(a.Torque.Nm() * catalog.SCN.Table().Preload.SeatingFactor))
		} else {
			d.ask(AskPreload, lang.T("What preload does the design call for?"))
		}
		return 0, nil
	}
	torques, err := d.part.Clamp.NutTorques(catalog.NutLoad{PreloadN: a.PreloadN, SeatFriction: a.SeatFriction, SeatRadius: a.SeatRadius})
	if err == nil && torques.Preload < units.NewtonMetre/100 {
		err = errs.Invalidf("a preload of %g N needs no torque that a wrench can set: check its unit", a.PreloadN)
	}
	d.seating = &torques.Seating
	d.note(torques.Note)
	return torques.Preload, err
}

func (d *draft) boltTorque() (units.Torque, error) {
	if d.answer.Bolt == "" {
		d.ask(AskBolt, lang.T("What size and grade are the bolts, such as M10-10.9?"))
		if _, ok := catalog.Flanges().F300SFor(d.part.Clamp.Inner); ok && d.part.Clamp.Family == catalog.SCE300 {
			d.note(lang.F("With Sanki's standard flange, name the part %s + F300S: its screws and their torque are then known.",
				d.part.Designation))
		}
		return 0, nil
	}
	table := d.part.Clamp.Family.BoltTable()
	bolt, err := table.Find(d.answer.Bolt)
	d.group.Size, d.group.Source = bolt.String(), table.Source
	if d.answer.Torque == 0 {
		d.note(lang.T("This is the most that the bolt takes. If the drawing gives a lower torque, give that."))
	}
	return bolt.Torque, err
}

// keepTo takes the catalogue's torque, or the one given where the maker allows that.
func (d *draft) keepTo(listed units.Torque) error {
	given := cmp.Or(d.answer.Torque, listed)
	d.group.Torque = &given
	switch {
	case given == listed:
	case given > listed && d.answer.Uprated:
		most := units.FromNm(listed.Nm() * d.part.Clamp.Family.Table().MaxBoost)
		if given > most {
			return errs.Invalidf("%s is above the most that the maker allows even when uprated, %s", given, most)
		}
		d.group.Max = &given
		d.note(lang.F("The design uprates these screws from the catalogue's %s: shaft and hub must have been checked for it.", listed))
	case given < listed && d.rule.MayLower:
		d.note(lang.F("This torque was given for the job. It is below the catalogue's %s, so the joint carries less.", listed))
	case given > listed:
		return errs.Invalidf("%s is above the catalogue's %s: leave the torque out", given, listed)
	default:
		return errs.Invalidf("%s is below the catalogue's %s: leave the torque out", given, listed)
	}
	return nil
}
