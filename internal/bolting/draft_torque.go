package bolting

import (
	"cmp"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// settleTorque gives the group its torque and its maximum, or asks for what they depend on.
func (d *draft) settleTorque() error {
	switch {
	case d.pressesRings():
		return d.settleRingTorque()
	case d.rule.TorqueFrom == catalog.ByArrangement:
		return d.settleArrangementTorque()
	case d.rule.TorqueFrom == catalog.ByPreload:
		return d.settlePreloadTorque()
	case d.rule.Torque > 0:
		return d.keepTo(d.rule.Torque)
	}
	return d.settleUnlistedTorque()
}

// keepTo takes the catalogue's torque, or the one given where the maker allows that.
func (d *draft) keepTo(listed units.Torque) error {
	given := cmp.Or(d.answer.Torque, listed)
	d.group.Torque = &given
	if d.rule.TorqueIsMax {
		d.group.Max = &listed
	}
	switch {
	case given > listed && d.answer.Uprated:
		return d.uprate(listed, given)
	case given > listed:
		return errs.Invalidf("%s is above the catalogue's %s: leave the torque out", given, listed)
	case given < listed && !d.rule.MayLower:
		return errs.Invalidf("%s is below the catalogue's %s: leave the torque out", given, listed)
	case given < listed:
		d.note(lang.F("This torque was given for the job. It is below the catalogue's %s, so the joint carries less.",
			listed))
	}
	return nil
}

func (d *draft) uprate(listed, given units.Torque) error {
	most := units.FromNm(listed.Nm() * d.part.Clamp.Family.Table().MaxBoost)
	if given > most {
		return errs.Invalidf("%s is above the most that the maker allows even when uprated, %s", given, most)
	}
	d.group.Max = &given
	d.note(lang.F(
		"The design uprates these screws from the catalogue's %s: shaft and hub must have been checked for it.", listed))
	return nil
}

// showGivenTorque shows a given torque while the group waits for the answer that it will be checked against.
func (d *draft) showGivenTorque() {
	if d.answer.Torque > 0 {
		d.group.Torque = new(d.answer.Torque)
	}
}

// settleUnlistedTorque serves bolts for which the catalogue has no torque.
func (d *draft) settleUnlistedTorque() error {
	given := d.answer.Torque
	switch {
	case given > 0:
		if strongest, known := catalog.StrongestBolt(d.group.Size); known && given > strongest.Torque {
			return errs.Invalidf("%s could break a bolt of size %s, as even an %s takes only %s: check the torque and its unit",
				given, d.group.Size, strongest, strongest.Torque)
		}
		d.takeGivenTorque()
	case d.rule.TorqueNeeded:
		d.ask(AskTorque, lang.F("%s: what is the torque?", d.group.Name))
	default:
		d.note(lang.T("The catalogue gives no torque for these bolts."))
		d.offer(AskTorque, lang.F("%s: does the drawing or the site give a torque?", d.group.Name))
	}
	return nil
}

func (d *draft) takeGivenTorque() {
	d.group.Torque = new(d.answer.Torque)
	d.note(lang.T("This torque was given for the job: it is from no catalogue."))
}

// settleArrangementTorque serves the nut of an SCE250.
func (d *draft) settleArrangementTorque() error {
	nut := d.part.Clamp.Nut
	switch n := d.answer.Arrangement; n {
	case 0:
		d.ask(AskArrangement, lang.F("Which of the catalogue's arrangements does the drawing use: 1 (%s) or 2 (%s)?",
			nut.Ms1, nut.Ms2))
		d.showGivenTorque()
		return nil
	case 1, 2:
		d.note(lang.F("Arrangement %d: Ms%[1]d applies.", n))
		return d.keepTo(nut.Torque(n))
	default:
		return errs.Invalidf("there is no arrangement %d: give 1 or 2", n)
	}
}

// settlePreloadTorque serves the nut of an SCN, where a given torque may stand in for the preload.
func (d *draft) settlePreloadTorque() error {
	a := d.answer
	switch {
	case a.PreloadN == 0 && a.Torque == 0:
		d.ask(AskPreload, lang.T("What preload does the design call for?"))
		return nil
	case a.PreloadN == 0:
		d.seating = new(units.FromNm(a.Torque.Nm() * catalog.SCN.Table().Preload.SeatingFactor))
		d.takeGivenTorque()
		return nil
	}
	load := catalog.NutLoad{PreloadN: a.PreloadN, SeatFriction: a.SeatFriction, SeatRadius: a.SeatRadius}
	torques, err := d.part.Clamp.NutTorques(load)
	if err != nil {
		return err
	}
	if torques.Preload < units.NewtonMetre/100 {
		return errs.Invalidf("a preload of %g N needs no torque that a wrench can set: check its unit", a.PreloadN)
	}
	d.seating = &torques.Seating
	d.note(torques.Note)
	return d.keepTo(torques.Preload)
}
