package sizing

import (
	"cmp"
	"math"
	"slices"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// The makers' tables end at four rings, and RINGFEDER's table of bolt circles where the checklists do.
const (
	maxRings = 4
	minBolts = catalog.FewestBolts
	maxBolts = catalog.MostBolts
)

// Joint is a shaft and a hub to be joined by clamp elements. Whatever is not known is left zero.
type Joint struct {
	Size catalog.ClampSize
	// Torque, ThrustN and RadialN are the greatest loads, load factor included.
	Torque  units.Torque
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

	// Bolt presses the flange of an SCE300 or an RfN8006, such as "M10-10.9". Without one, an SCE300 has its F300S.
	Bolt string
	// Bolts is a count to check. Left zero, the fewest that carry the load are found.
	Bolts        int
	BoltsInShaft bool
	// HexBolts is true for hexagon heads, and false for socket heads.
	HexBolts bool
	// OuterFirst and Slit are those of [catalog.Rings].
	OuterFirst bool
	Slit       bool

	// Boost is an SCE200's screw torque as a multiple of Ms.
	Boost float64
	// Arrangement is an SCE250's, 1 or 2.
	Arrangement int
}

// Tightening is what a checklist needs of a design.
type Tightening struct {
	Count  int
	Size   string
	Grade  string       // "" for the screws that come with the part
	Torque units.Torque // 0 for an SCE250 whose arrangement is not given
	// Standard is true if the screws come with the part and take the catalogue's torque.
	Standard bool
	// Capped is true if Torque was lowered to a limit of pressure, so that it must not be exceeded.
	Capped bool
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
	return joint.withFewestRings(bolts), nil
}

// withFewestRings is the first design of 1 to 4 rings that passes. If none does, it is that of one ring.
func (j Joint) withFewestRings(bolts flangeBolts) ClampDesign {
	j.Rings = 1
	single := j.pressedBy(bolts)
	if len(single.Failures) == 0 {
		return single
	}
	if j.rings().MustBeAlone() {
		single.Notes = append(single.Notes, lang.T("Several rings may do, but they must go in inner ring first."))
		return single
	}
	for j.Rings = 2; j.Rings <= maxRings; j.Rings++ {
		design := j.pressedBy(bolts)
		if len(design.Failures) == 0 {
			why := lang.Join(lang.F("It takes %d rings; with one:", j.Rings), single.Failures[0])
			design.Notes = slices.Insert(design.Notes, 0, why)
			return design
		}
	}
	single.Notes = append(single.Notes, lang.T("It fails with 2, 3 and 4 rings too."))
	return single
}

func (j Joint) table() *catalog.ClampTable { return j.Size.Family.Table() }

func (j Joint) hasFlange() bool { return j.Size.HasRings() }

func (j Joint) rings() catalog.Rings {
	return catalog.Rings{Size: j.Size, OuterFirst: j.OuterFirst, Slit: j.Slit}
}

func (j Joint) check() error {
	name := j.Size.Designation()
	switch {
	case !hasHubMethod(j.Size.Family):
		return errs.Invalidf(
			"%s has no hub calculation, which is for RfN8006 and SCE: see its screws with 'bolts', and size an SCD with 'select'",
			name)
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
	family := j.Size.Family
	name := j.Size.Designation()
	switch {
	case !j.hasFlange() && (j.Bolt != "" || j.Bolts != 0 || j.BoltsInShaft || j.HexBolts || j.OuterFirst):
		return errs.Invalidf(
			"%s comes with its own screws: leave out the bolts and the order of rings, which are for SCE300 and RfN8006",
			name)
	case j.Rings > 1 && j.rings().MustBeAlone():
		return errs.Invalidf(
			"several rings of %s must go in inner ring first: use one ring, or leave out the order of rings", name)
	case j.Boost != 0 && family != catalog.SCE200:
		return errs.Invalidf("only the screws of an SCE200 may be tightened above Ms: leave out the boost")
	case j.Boost != 0 && (j.Boost < 1 || j.Boost > j.table().MaxBoost):
		return errs.Invalidf("the catalogue allows a boost from 1 to %g times Ms", j.table().MaxBoost)
	case j.Arrangement != 0 && (family != catalog.SCE250 || j.Arrangement < 1 || j.Arrangement > 2):
		return errs.Invalidf("the arrangement is 1 or 2, and only an SCE250 has one")
	}
	return family.CheckSlit(j.Slit)
}

// pressing is a way to tighten the elements. Its level is their pressure as a multiple of the table's.
type pressing struct {
	bolts    Tightening
	level    float64
	failures texts
	notes    texts
}

// ownScrews is the pressing of an element that comes with its screws or its nut.
func (j Joint) ownScrews() pressing {
	p := pressing{level: cmp.Or(j.Boost, 1)}
	screws := j.Size.Screws
	p.bolts = Tightening{
		Count:    screws.Count,
		Size:     screws.Size,
		Torque:   units.FromNm(screws.Torque.Nm() * p.level),
		Standard: p.level == 1,
	}
	if j.Size.Family == catalog.SCE250 {
		nut := j.Size.Nut
		p.bolts = Tightening{Count: 1, Size: nut.Size, Torque: nut.Torque(j.Arrangement), Standard: true}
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

// assess works out what the joint carries when it is pressed in one way, and judges it.
func (j Joint) assess(p pressing) ClampDesign {
	walls := j.walls(p.bolts.Size)
	design := ClampDesign{
		Rings:            j.Rings,
		Bolts:            p.bolts,
		RequiredNm:       roundUp(j.requiredNm(), 1),
		TorqueNm:         roundDown(j.carriedNm(p.level, j.Rings), 1),
		ThrustN:          roundDown(j.Size.ThrustN*p.level*j.ringFactor(j.Rings), 0),
		ShaftMPa:         tenth(walls.shaftMPa * p.level),
		HubMPa:           tenth(walls.hubMPa * p.level),
		RadialShaftMPa:   tenth(walls.radialShaftMPa),
		RadialHubMPa:     tenth(walls.radialHubMPa),
		HubMinDiameterMM: walls.hubMinDiameter(p.level),
		HubMinYield:      walls.hubMinYield(p.level),
		ShaftMaxBoreMM:   walls.shaftMaxBore(p.level),
		Failures:         slices.Concat(p.failures, j.failures(walls, p.level)),
		Unbounded:        len(walls.caps()) == 0,
		Unchecked:        j.HubOuter != 0 && j.HubYield == 0 || j.ShaftBore != 0 && j.ShaftYield == 0,
	}
	for rings := 1; rings <= maxRings; rings++ {
		design.ByRingsNm = append(design.ByRingsNm, roundDown(j.carriedNm(p.level, rings), 1))
	}
	if design.Unbounded {
		p.notes.add(lang.T(
			"Only the materials limit this element's pressure: give the yield strength of the hub or the shaft."))
	}
	p.notes.add(j.Size.Note)
	p.notes.add(walls.notes(p.level)...)
	design.Notes = p.notes
	return design
}

func (j Joint) carriedNm(level float64, rings int) float64 {
	return j.Size.Torque.Nm() * level * j.ringFactor(rings)
}

// failures lists the checks that the joint fails at a level of pressure.
func (j Joint) failures(walls walls, level float64) texts {
	var failures texts
	if carried := j.carriedNm(level, j.Rings); exceeds(j.requiredNm(), carried) {
		has, needs := apart(carried, j.requiredNm())
		failures.add(lang.F("It carries %s N·m of the %s N·m needed.", has, needs))
	}
	if exceeds(walls.leastLevel(), level) {
		failures.add(lang.F("The radial load's %s MPa would lift the ring, which presses with only %s MPa.",
			figure(walls.radialShaftMPa), figure(walls.shaftMPa*level)))
	}
	for _, limit := range walls.caps() {
		if exceeds(level, limit.Level) {
			failures.add(lang.F("The pressure is too high for %s.", limit.What))
		}
	}
	if j.HubWidth != 0 && j.HubWidth < walls.grip {
		failures.add(lang.F("The hub is narrower than the %s that the elements grip.", walls.grip))
	}
	return failures
}
