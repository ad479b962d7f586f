package sizing

import (
	"cmp"
	"math"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// defaultLifeHours is the life that is required when none is asked for.
// The maker names none for NSS, so it is the one that DL's ratings are for.
func defaultLifeHours() float64 { return factorsOf("DL").ByLife[0][0] }

// hasBearings reports whether the catalogue gives the figures for a bearing life, as it does for NSS.
func hasBearings(part catalog.Part) bool {
	return part.Links > 0 && part.BearingLoad > 0 && part.PinRadius > 0
}

// lifeExponent is that of the maker's formula, the usual one for roller bearings.
const lifeExponent = 10.0 / 3

// bearingLife is Lh = 16666/N · (C/(P·K))^(10/3) with P = 4T/(nR), in hours. The shafts' offset has no part in it.
func bearingLife(part catalog.Part, designNm float64, rpm units.Speed) float64 {
	loadN := 4 * designNm / (float64(part.Links) * part.PinRadius.MM() / 1000)
	return 16666 / float64(rpm) * math.Pow(part.BearingLoad/loadN, lifeExponent)
}

// shortLife says that bearings last less than is wanted, and nothing if they last long enough.
func shortLife(hours, wanted float64) lang.Text {
	if !exceeds(wanted, hours) {
		return lang.Text{}
	}
	lasts, asked := apart(hours, wanted)
	return lang.F("Its bearings last %s h, not %s h.", lasts, asked)
}

func (c *candidate) judgeBearings(part catalog.Part, drive Drive, designNm float64) {
	hours := bearingLife(part, designNm, drive.RPM)
	c.life = roundDown(hours, 0)
	c.reasons.add(shortLife(hours, cmp.Or(drive.LifeHours, defaultLifeHours())))
}

// BearingLifeNotice is for a job that does not know its motor: it says how much torque an NSS may carry at a speed
// if its bearings are to reach the default life. It is empty for other parts, and if they reach it at the rated torque.
// It shows no fault, since the load is unknown. With a motor, [MotorWarnings] judges the life.
func BearingLifeNotice(part catalog.Part, rpm units.Speed) lang.Text {
	if !hasBearings(part) || part.RatedTorque <= 0 || rpm <= 0 {
		return lang.Text{}
	}
	ratedNm := part.RatedTorque.Nm()
	hours := bearingLife(part, ratedNm, rpm)
	if !exceeds(defaultLifeHours(), hours) {
		return lang.Text{}
	}
	mostNm := ratedNm * math.Pow(hours/defaultLifeHours(), 1/lifeExponent)
	return lang.F(
		"At %s the bearings of %s last only %s h at its rated torque. For %g h, keep the torque, load factor included, within %g N·m.",
		rpm, part.Designation, figure(hours), defaultLifeHours(), roundDown(mostNm, 1))
}
