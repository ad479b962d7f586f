package catalog

import (
	"math"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Rings are the taper rings of an SCE300 or an RfN8006 as they are fitted. They relate the force of a flange's bolts
// to the level of pressure, which is a multiple of the pressure in the maker's table.
// Designs and tightening plans both take that rule from here, so they cannot disagree.
type Rings struct {
	Size ClampSize
	// OuterFirst is true if the outer ring goes in first, which raises the pressure for the same force.
	OuterFirst bool
	// Slit is true for an RfN8006S, which needs no force to close its clearance.
	Slit bool
}

// HasRings reports whether the size is a pair of taper rings, which a separate flange presses.
func (s ClampSize) HasRings() bool { return s.Family.Table().RingFactors != nil }

// MustBeAlone reports whether the maker allows only one pair of rings to be fitted in this way.
func (r Rings) MustBeAlone() bool { return r.OuterFirst && r.Size.Family.Table().OuterFirstAlone }

// ForceN is the axial force that presses the rings to a level.
func (r Rings) ForceN(level float64) float64 { return r.closingN() + level*r.perLevelN() }

// Level is the level to which an axial force presses the rings. It is 0 if the force cannot close their clearance.
func (r Rings) Level(forceN float64) float64 { return max(0, forceN-r.closingN()) / r.perLevelN() }

// LevelAt is the level to which count bolts press the rings when each is tightened to a torque.
func (r Rings) LevelAt(torque units.Torque, bolt GradedBolt, count int) float64 {
	return r.Level(float64(count) * bolt.ForceN * torque.Nm() / bolt.Torque.Nm())
}

// MostTorque is the highest torque at which count bolts keep the rings within a cap.
// It is the bolt's own torque if that does, and otherwise is rounded down to 0.1 N·m.
func (r Rings) MostTorque(limit PressureCap, bolt GradedBolt, count int) units.Torque {
	// The slack keeps the rounding of floats from lowering a torque that lies exactly on the cap.
	const slack = 1e-9
	share := r.ForceN(limit.Level) / (float64(count) * bolt.ForceN) * (1 + slack)
	if share >= 1 {
		return bolt.Torque
	}
	return units.FromNm(math.Floor(bolt.Torque.Nm()*share*10) / 10)
}

func (r Rings) closingN() float64 {
	if r.Slit {
		return 0
	}
	return r.Size.ClosingForceN
}

func (r Rings) perLevelN() float64 {
	force := r.Size.ForceN - r.Size.ClosingForceN
	if r.OuterFirst {
		return force / r.Size.Family.Table().OuterFirstFactor
	}
	return force
}

// CheckSlit returns an error if a family that is not made slit is said to be.
func (f ClampFamily) CheckSlit(slit bool) error {
	if slit && f != RfN8006 {
		return errs.Invalidf("only RfN8006 is made slit: leave it out")
	}
	return nil
}

// StepDetails are the instructions that replace those of the usual procedure for this way of fitting, by step id.
func (r Rings) StepDetails() map[string]lang.Text {
	if !r.OuterFirst {
		return nil
	}
	var gaps []lang.Text
	for _, gap := range r.Size.Gaps {
		gaps = append(gaps, lang.Verbatim(gap.Exact(units.MM)))
	}
	insert := lang.T("Put the rings in square and wholly inside the bore, OUTER ring first: the design depends on it.")
	gap := lang.F("With 1, 2, 3 or 4 rings, leave %s mm under the flange before tightening.", lang.List(gaps))
	nip := lang.T("Nip the bolts evenly and position the hub.")
	if !r.MustBeAlone() {
		return map[string]lang.Text{"insert-rings": lang.Join(insert, gap, nip)}
	}
	gap = lang.F("Leave %s under the flange before tightening.", r.Size.Gaps[0])
	return map[string]lang.Text{
		"sce300-rings": lang.T("Use one pair of rings only. If the bore has an undercut, put a spacer ring in before it."),
		"insert-rings": lang.Join(insert, gap, nip),
	}
}

// PressureCap is the highest level of pressure that one thing allows.
type PressureCap struct {
	Level float64
	// What names that thing, in words that can end a sentence.
	What lang.Text
}

// PressureCaps are the maker's own caps on a size, given the pressure that a radial load adds on the shaft.
// An RfN8006 has none: only the materials of its shaft and hub limit it.
func (s ClampSize) PressureCaps(radialShaftMPa float64) []PressureCap {
	table := s.Family.Table()
	var caps []PressureCap
	if table.MaxBoost > 0 && s.HasRings() {
		caps = append(caps, PressureCap{
			Level: table.MaxBoost,
			What: lang.F("the catalogue's cap of %g times the table's pressure, above which the rings may not release",
				table.MaxBoost),
		})
	}
	if table.MaxShaftMPa > 0 {
		caps = append(caps, PressureCap{
			Level: (table.MaxShaftMPa - radialShaftMPa) / s.ShaftMPa,
			What:  lang.F("the catalogue's cap of %g MPa on the shaft, radial load included", table.MaxShaftMPa),
		})
	}
	return caps
}

// LowestCap is the cap that is reached first. Without any caps its level is infinite.
func LowestCap(caps []PressureCap) PressureCap {
	lowest := PressureCap{Level: math.Inf(1)}
	for _, limit := range caps {
		if limit.Level < lowest.Level {
			lowest = limit
		}
	}
	return lowest
}

// LoweredNotes explain why a bolt is tightened to a torque below its table's, and warn if it may then work loose.
func (c PressureCap) LoweredNotes(torque units.Torque, bolt GradedBolt) []lang.Text {
	// Sanki wants bolts at 90 to 100 % of their table, and RINGFEDER's example uses 91 %.
	const leastShare = 0.9
	notes := []lang.Text{
		lang.F("Tighten to %s, not the table's %s: that is the limit set by %s.", torque, bolt.Torque, c.What),
	}
	if torque.Nm()/bolt.Torque.Nm() < leastShare {
		notes = append(notes,
			lang.T("That is under 90 % of the bolts' preload, and they may work loose: choose a smaller bolt or a lower grade."))
	}
	return notes
}

// HubPressureMPa is the pressure on the hub's bore at the table's rating.
// RINGFEDER prints none, and gives it as the shaft's pressure × d/D.
func (s ClampSize) HubPressureMPa() float64 {
	if s.HubMPa != 0 {
		return s.HubMPa
	}
	return s.ShaftMPa * s.Inner.MM() / s.Outer.MM()
}
