package sizing

import (
	"cmp"
	"math"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const (
	maxRings  = 4
	minBolts  = 3
	maxBolts  = 30  // where RINGFEDER's table of bolt circles ends, and the checklists too
	minDerate = 0.9 // Sanki wants bolts at 90 to 100 % of their table; RINGFEDER's example uses 91 %
)

// Joint is a shaft and a hub to be joined by clamp elements. Whatever is not known is left zero.
type Joint struct {
	Size    catalog.ClampSize
	Torque  units.Torque // the greatest, load factor included
	ThrustN float64
	RadialN float64
	// Rings is how many elements there are. Left zero, SCE300 and RfN8006 get the fewest that do.
	Rings int

	HubYield    float64 // MPa
	HubOuter    units.Length
	HubWidth    units.Length
	ShaftYield  float64 // MPa
	ShaftBore   units.Length
	ShaftFactor float64 // C in the hollow-shaft formula

	// For SCE300 and RfN8006, which are pressed by a flange.
	Bolt         string // "M10-10.9"; without one, an SCE300 has its F300S
	Bolts        int    // to check a given count instead of finding one
	BoltsInShaft bool
	HexBolts     bool // else socket heads
	OuterFirst   bool // the outer ring goes in first
	Slit         bool // RfN8006S, which needs no force to close

	Boost       float64 // SCE200: the screw torque as a multiple of Ms
	Arrangement int     // SCE250: 1 or 2
}

// Tightening is what a checklist needs of a design.
type Tightening struct {
	Count  int
	Size   string
	Grade  string       // "" for the screws that come with the part
	Torque units.Torque // 0 for an SCE250 whose arrangement is not given
	// Standard is true if the designation and arrangement alone lead to this checklist.
	Standard bool
}

// ClampDesign is what a [Joint] can carry and what it asks of the shaft and the hub.
// Torques and diameters are rounded to their safe sides. What cannot be worked out is zero.
type ClampDesign struct {
	Rings int
	Bolts Tightening // of each element, or of the one flange

	RequiredNm float64   // torque and thrust combined
	TorqueNm   float64   // carried with no thrust
	ThrustN    float64   // carried with no torque
	ByRingsNm  []float64 // carried by 1 to 4 elements, tightened alike

	ShaftMPa, HubMPa             float64 // from tightening
	RadialShaftMPa, RadialHubMPa float64 // added by the radial load

	HubMinDiameterMM float64 // for HubYield
	HubMinYield      float64 // for HubOuter
	ShaftMaxBoreMM   float64 // for ShaftYield
	Flange           *Flange

	Failures []lang.Text // none if every check that could be made passes
	Notes    []lang.Text
	// Unbounded is true if nothing that is known limits the pressure, so that the design must not be used yet.
	Unbounded bool
	// Unchecked is true if a hub's outside diameter or a shaft's bore is given without the strength to judge it by.
	Unchecked bool
}

// DesignClamp works out a joint by its maker's method.
func DesignClamp(joint Joint) (ClampDesign, error) {
	if err := joint.check(); err != nil {
		return ClampDesign{}, err
	}
	if !joint.hasFlange() {
		joint.Rings = cmp.Or(joint.Rings, 1)
		return joint.assess(joint.ownScrews()), nil
	}
	bolts, err := joint.flangeBolts()
	if err != nil {
		return ClampDesign{}, err
	}
	if joint.Rings > 0 {
		return joint.pressedBy(bolts), nil
	}
	joint.Rings = 1
	single := joint.pressedBy(bolts)
	if joint.mustBeAlone() {
		if len(single.Failures) > 0 {
			single.Notes = append(single.Notes, lang.T("Several rings may do, but they must go in inner ring first."))
		}
		return single, nil
	}
	for joint.Rings = 2; joint.Rings <= maxRings && len(single.Failures) > 0; joint.Rings++ {
		if design := joint.pressedBy(bolts); len(design.Failures) == 0 {
			design.Notes = append([]lang.Text{lang.Join(lang.F("It takes %d rings; with one:",
				joint.Rings), single.Failures[0])}, design.Notes...)
			return design, nil
		}
	}
	if len(single.Failures) > 0 {
		single.Notes = append(single.Notes, lang.T("It fails with 2, 3 and 4 rings too."))
	}
	return single, nil
}

func (j Joint) table() *catalog.ClampTable { return j.Size.Family.Table() }

func (j Joint) hasFlange() bool { return j.table().RingFactors != nil }

func (j Joint) mustBeAlone() bool { return j.OuterFirst && j.table().OuterFirstAlone }

func (j Joint) check() error {
	family, name := j.Size.Family, j.Size.Designation()
	switch {
	case family == catalog.SCD || family == catalog.SCN:
		return errs.Invalidf("%s has no hub calculation, which is for RfN8006 and SCE: see its screws with 'bolts', and size an SCD with 'select'", name)
	case min(j.Torque.Nm(), j.ThrustN, j.RadialN, j.HubWidth.MM(), j.ShaftBore.MM()) < 0:
		return errs.Invalidf("a load or a length is negative: give its size without a sign")
	case j.Rings < 0 || j.Rings > maxRings:
		return errs.Invalidf("the catalogue covers 1 to %d elements, not %d", maxRings, j.Rings)
	case j.HubOuter != 0 && j.HubOuter <= j.Size.Outer:
		return errs.Invalidf("a hub of %s cannot hold %s: give its outside diameter, which is above %s",
			j.HubOuter, name, j.Size.Outer)
	case j.ShaftBore >= j.Size.Inner:
		return errs.Invalidf("a bore of %s leaves nothing of the %s shaft: check it", j.ShaftBore, j.Size.Inner)
	case j.ShaftFactor != 0 && (j.ShaftFactor < wideFactor || j.ShaftFactor > 1):
		return errs.Invalidf("the shaft's factor C runs from 0.6 to 1")
	}
	return j.checkOptions()
}

// checkOptions refuses an option that the family would silently ignore.
func (j Joint) checkOptions() error {
	family, name := j.Size.Family, j.Size.Designation()
	switch {
	case !j.hasFlange() && (j.Bolt != "" || j.Bolts != 0 || j.BoltsInShaft || j.HexBolts || j.OuterFirst):
		return errs.Invalidf("%s comes with its own screws: leave out the bolts and the order of rings, which are for SCE300 and RfN8006", name)
	case j.Rings > 1 && j.mustBeAlone():
		return errs.Invalidf("several rings of %s must go in inner ring first: use one ring, or leave out the order of rings", name)
	case j.Slit && family != catalog.RfN8006:
		return errs.Invalidf("only RfN8006 is made slit: leave it out")
	case j.Boost != 0 && family != catalog.SCE200:
		return errs.Invalidf("only the screws of an SCE200 may be tightened above Ms: leave out the boost")
	case j.Boost != 0 && (j.Boost < 1 || j.Boost > j.table().MaxBoost):
		return errs.Invalidf("the catalogue allows a boost from 1 to %g times Ms", j.table().MaxBoost)
	case j.Arrangement != 0 && (family != catalog.SCE250 || j.Arrangement < 1 || j.Arrangement > 2):
		return errs.Invalidf("the arrangement is 1 or 2, and only an SCE250 has one")
	}
	return nil
}

// pressing is a way to tighten the elements. Its level is their pressure as a multiple of the table's.
type pressing struct {
	bolts    Tightening
	level    float64
	failures texts
	notes    texts
}

func (j Joint) ownScrews() pressing {
	p := pressing{level: cmp.Or(j.Boost, 1)}
	screws, nut := j.Size.Screws, j.Size.Nut
	p.bolts = Tightening{Count: screws.Count, Size: screws.Size, Torque: units.FromNm(screws.Torque.Nm() * p.level), Standard: p.level == 1}
	if j.Size.Family == catalog.SCE250 {
		p.bolts = Tightening{Count: 1, Size: nut.Size, Torque: []units.Torque{0, nut.Ms1, nut.Ms2}[j.Arrangement], Standard: true}
		p.notes.add(lang.F("The nut takes %s in arrangement 1 and %s in arrangement 2; the drawing says which.",
			nut.Ms1, nut.Ms2))
	}
	return p
}

// combinedNm is the torque that loads a joint as much as a torque and a thrust together.
func combinedNm(torqueNm, thrustN float64, shaft units.Length) float64 {
	return math.Hypot(torqueNm, thrustN*shaft.MM()/2000)
}

func (j Joint) requiredNm() float64 { return combinedNm(j.Torque.Nm(), j.ThrustN, j.Size.Inner) }

// ringFactor is what several elements carry as a multiple of one.
func (j Joint) ringFactor(rings int) float64 {
	if j.hasFlange() {
		return j.table().RingFactors[rings-1]
	}
	return float64(rings)
}

func (j Joint) assess(p pressing) ClampDesign {
	carried := j.Size.Torque.Nm() * p.level * j.ringFactor(j.Rings)
	walls := j.walls(p.bolts.Size)
	design := ClampDesign{
		Rings: j.Rings, Bolts: p.bolts,
		RequiredNm: roundUp(j.requiredNm(), 1), TorqueNm: roundDown(carried, 1),
		ThrustN:  roundDown(j.Size.ThrustN*p.level*j.ringFactor(j.Rings), 0),
		ShaftMPa: tenth(walls.shaftMPa * p.level), HubMPa: tenth(walls.hubMPa * p.level),
		RadialShaftMPa: tenth(walls.radialShaftMPa), RadialHubMPa: tenth(walls.radialHubMPa),
		HubMinDiameterMM: walls.hubMinDiameter(p.level), HubMinYield: walls.hubMinYield(p.level), ShaftMaxBoreMM: walls.shaftMaxBore(p.level),
	}
	for rings := 1; rings <= maxRings; rings++ {
		design.ByRingsNm = append(design.ByRingsNm, roundDown(j.Size.Torque.Nm()*p.level*j.ringFactor(rings), 1))
	}
	if exceeds(j.requiredNm(), carried) {
		has, needs := apart(carried, j.requiredNm())
		p.failures.add(lang.F("It carries %s N·m of the %s N·m needed.", has, needs))
	}
	if exceeds(walls.leastLevel(), p.level) {
		p.failures.add(lang.F("The radial load's %s MPa would lift the ring, which presses with only %s MPa.",
			figure(walls.radialShaftMPa), figure(walls.shaftMPa*p.level)))
	}
	for _, ceiling := range walls.ceilings() {
		if exceeds(p.level, ceiling.level) {
			p.failures.add(lang.F("The pressure is too high for %s.", ceiling.what))
		}
	}
	if j.HubWidth != 0 && j.HubWidth < walls.grip {
		p.failures.add(lang.F("The hub is narrower than the %s that the elements grip.", walls.grip))
	}
	if design.Unbounded = len(walls.ceilings()) == 0; design.Unbounded {
		p.notes.add(lang.T("Only the materials limit this element's pressure: give the yield strength of the hub or the shaft."))
	}
	design.Unchecked = j.HubOuter != 0 && j.HubYield == 0 || j.ShaftBore != 0 && j.ShaftYield == 0
	p.notes.add(j.Size.Note)
	p.notes.add(walls.notes(p.level)...)
	design.Failures, design.Notes = p.failures, p.notes
	return design
}
