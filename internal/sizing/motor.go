package sizing

import (
	"cmp"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// MotorWarnings says why a part is too small for a motor, by its rating or by the life of its bearings.
// It says nothing if the part is large enough or has no rating. A factor of 0 stands for the maker's lowest.
func MotorWarnings(part catalog.Part, powerKW float64, rpm units.Speed, factor float64) []lang.Text {
	if powerKW <= 0 || rpm <= 0 {
		return nil
	}
	table := factorsOf(part.Family)
	factor = cmp.Or(factor, table.lowest(rpm))
	designNm := table.torqueNm(powerKW, rpm) * factor
	var warnings texts
	warn := func(name lang.Text, reason, advice lang.Text) {
		if !reason.IsZero() {
			lead := lang.F("%s may be too small for %s kW at %s with a load factor of %g.",
				name, figure(powerKW), rpm, factor)
			warnings.add(lang.Join(lead, reason, advice))
		}
	}
	name := lang.Verbatim(part.Designation)
	motors := motorTableOf(part.Family)
	switch {
	case motors != nil:
		warn(name, unproven(motors.proven(sizeNumber(part)), designNm), lang.Text{})
	case part.RatedTorque > 0:
		warn(name, tooWeak(part.RatedTorque.Nm(), designNm), lang.Text{})
	case part.Clamp != nil && part.Clamp.Family != catalog.SCN:
		c, _ := judgeClamp(*part.Clamp, 0, designNm, 0)
		warn(name, lang.Join(c.reasons...), lang.First(ringsNote(*part.Clamp), discNote(*part.Clamp)))
	}
	if hasBearings(part) {
		warn(name, shortLife(bearingLife(part, designNm, rpm), defaultLifeHours()), lang.Text{})
	}
	for _, rings := range part.HubClamps {
		if carried, listed := part.HubTorque(rings); listed {
			warn(lang.F("The SCE300 on the %s shaft", rings.Shaft), tooWeak(carried.Nm(), designNm), lang.Text{})
		}
	}
	return warnings
}

// discNote reminds that an SCD carries more on a thicker shaft. It is empty for other elements.
func discNote(size catalog.ClampSize) lang.Text {
	if size.Shafts == nil {
		return lang.Text{}
	}
	thickest := size.Shafts[len(size.Shafts)-1]
	return lang.F("That is on its thinnest shaft; on %s it carries %s.", thickest.Shaft, thickest.Torque)
}
