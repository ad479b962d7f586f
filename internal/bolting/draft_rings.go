package bolting

import (
	"math"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// pressesRings reports whether the group is the flange bolts of an SCE300 or an RfN8006 that is a part of its own.
func (d *draft) pressesRings() bool { return d.part.Clamp != nil && d.part.Clamp.HasRings() }

func (d *draft) rings() catalog.Rings {
	return catalog.Rings{Size: *d.part.Clamp, OuterFirst: d.answer.OuterFirst, Slit: d.answer.Slit}
}

// settleRingTorque serves a flange's bolts, whose torque both the bolt and the rings' pressure limit.
func (d *draft) settleRingTorque() error {
	d.noteFitting()
	if d.part.Flange != nil {
		return d.pressWith(d.part.Flange.Bolt())
	}
	if d.answer.Bolt == "" {
		d.askForBolt()
		d.showGivenTorque()
		return nil
	}
	table := d.part.Clamp.Family.BoltTable()
	bolt, err := table.Find(d.answer.Bolt)
	if err != nil {
		return err
	}
	d.group.Size = bolt.String()
	d.group.Source = table.Source
	return d.pressWith(bolt)
}

func (d *draft) noteFitting() {
	if d.answer.OuterFirst {
		d.note(lang.T("The outer ring must have gone in first: otherwise the joint carries less than it was designed for."))
	}
	if d.answer.Slit {
		d.note(lang.T("The rings must be the slit type, RfN8006S: plain ones carry less at this torque."))
	}
}

func (d *draft) askForBolt() {
	d.ask(AskBolt, lang.T("What size and grade are the bolts, such as M10-10.9?"))
	_, hasF300S := catalog.Flanges().F300SFor(d.part.Clamp.Inner)
	if hasF300S && d.part.Clamp.Family == catalog.SCE300 {
		d.note(lang.F(
			"With Sanki's standard flange, name the part %s + F300S: its screws and their torque are then known.",
			d.part.Designation))
	}
}

// pressWith settles the torque of a known bolt.
func (d *draft) pressWith(bolt catalog.GradedBolt) error {
	given := d.answer.Torque
	count := d.group.Count
	if given > bolt.Torque {
		return errs.Invalidf("%s is above the catalogue's %s: leave the torque out", given, bolt.Torque)
	}
	caps := d.part.Clamp.PressureCaps(0)
	switch {
	case count == 0 && len(caps) == 0:
		return d.keepTo(bolt.Torque)
	case count == 0:
		// The torque that reaches a cap depends on the count, which has been asked for.
		d.showGivenTorque()
		return nil
	}
	limit := catalog.LowestCap(caps)
	most := d.rings().MostTorque(limit, bolt, count)
	switch {
	case given > most:
		return errs.Invalidf("%s on %d bolts is above %s: give %s at most, or leave the torque out",
			given, count, limit.What, most)
	case most < bolt.Torque && (given == 0 || given == most):
		d.note(limit.LoweredNotes(most, bolt)...)
	case given == 0 && len(caps) == 0 && d.needsDesignTorque(bolt):
		return nil
	case given == 0 && d.part.Flange == nil:
		d.note(lang.T("This is the most that the bolt takes. If the drawing gives a lower torque, give that."))
	}
	if most == 0 {
		return errs.Invalidf("these bolts are far too large for the rings: check their size and their number")
	}
	if err := d.keepTo(most); err != nil {
		return err
	}
	level := d.rings().LevelAt(*d.group.Torque, bolt, count)
	if level == 0 {
		return errs.Invalidf("%d bolts at %s cannot even close the rings' clearance: check the bolts and their torque",
			count, *d.group.Torque)
	}
	if len(caps) == 0 {
		d.note(d.pressureNote(*d.group.Torque, bolt))
	}
	return nil
}

// needsDesignTorque asks for the design's torque if the bolt's own cannot be taken on trust.
// RINGFEDER caps nothing but by the materials, which a plan does not know. So Sanki's cap on the
// shaft under its like rings decides when to ask, though it limits no torque that is given.
func (d *draft) needsDesignTorque(bolt catalog.GradedBolt) bool {
	shaftMPa := d.rings().LevelAt(bolt.Torque, bolt, d.group.Count) * d.part.Clamp.ShaftMPa
	if shaftMPa <= catalog.SCE300.Table().MaxShaftMPa {
		return false
	}
	d.note(d.pressureNote(bolt.Torque, bolt))
	d.ask(AskTorque, lang.T(
		"The bolts' full torque could crush the shaft or burst the hub. What torque does the drawing or the clamp's design give?"))
	return true
}

func (d *draft) pressureNote(torque units.Torque, bolt catalog.GradedBolt) lang.Text {
	size := d.part.Clamp
	level := d.rings().LevelAt(torque, bolt, d.group.Count)
	return lang.F(
		"At %s the rings press the shaft with %.0f MPa and the hub with %.0f MPa: the design must allow for that.",
		torque, math.Ceil(level*size.ShaftMPa), math.Ceil(level*size.HubPressureMPa()))
}
