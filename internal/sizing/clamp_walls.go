package sizing

import (
	"cmp"
	"math"
	"slices"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// The factor C, by which a wall longer than the element spreads its pressure.
const (
	wideFactor   = 0.6
	tappedFactor = 0.8
)

// below turns a limit that may be reached into one that may not, as a yield strength.
const below = 1 - 100*slack

// walls are the hub and the shaft as thick cylinders. Both makers use the same formulas.
type walls struct {
	Joint
	grip                         units.Length
	shaftMPa, hubMPa             float64 // at level 1
	radialShaftMPa, radialHubMPa float64
	hubC, shaftC                 float64
	hubHoleMM, shaftHoleMM       float64 // the wall lost to tapped holes
}

func (j Joint) walls(thread string) walls {
	size := j.Size
	w := walls{
		Joint:    j,
		grip:     size.Width * units.Length(j.Rings),
		shaftMPa: size.ShaftMPa,
		hubMPa:   size.HubPressureMPa(),
		hubC:     cmp.Or(j.table().HubFactor, wideFactor),
		shaftC:   wideFactor,
	}
	bearing := w.grip
	if size.Family == catalog.RfN8006 {
		// Unlike Sanki, RINGFEDER does not share the radial load among rings.
		bearing = size.Width
	}
	w.radialShaftMPa = j.RadialN / (size.Inner.MM() * bearing.MM())
	w.radialHubMPa = j.RadialN / (size.Outer.MM() * bearing.MM())
	switch {
	case j.BoltsInShaft:
		w.shaftC = tappedFactor
		w.shaftHoleMM = catalog.ThreadMM(thread)
	case j.hasFlange():
		w.hubC = tappedFactor
		w.hubHoleMM = catalog.ThreadMM(thread)
	}
	w.shaftC = max(w.shaftC, j.ShaftFactor)
	if j.HubWidth != 0 && j.HubWidth < 2*w.grip {
		w.hubC = 1
	}
	return w
}

func (w walls) onShaft(level float64) float64 { return w.shaftMPa*level + w.radialShaftMPa }

func (w walls) onHub(level float64) float64 { return w.hubMPa*level + w.radialHubMPa }

// hubShare is the pressure that the hub can take without bursting, as a share of its yield strength.
func (w walls) hubShare() float64 {
	if w.HubOuter == 0 {
		return below / w.hubC
	}
	squared := math.Pow((w.HubOuter.MM()-w.hubHoleMM)/w.Size.Outer.MM(), 2)
	return (squared - 1) / (squared + 1) / w.hubC
}

// hubBearing is the pressure that the hub's bore can take. Sanki tabulates cast-iron
// hubs under pressures above their yield strength, since they are stronger in compression.
func (w walls) hubBearing() float64 {
	if yields := w.table().HubYields; yields != nil && w.HubYield >= yields[0] {
		return max(w.HubYield*below, w.hubMPa)
	}
	return w.HubYield * below
}

// shaftShare is hubShare for the shaft.
func (w walls) shaftShare() float64 {
	if w.ShaftBore == 0 {
		return 1
	}
	return (1 - math.Pow((w.ShaftBore.MM()+w.shaftHoleMM)/w.Size.Inner.MM(), 2)) / (2 * w.shaftC)
}

// hubMinDiameter is the least outside diameter in mm, never below the printed one, or 0 if no diameter is enough.
func (w walls) hubMinDiameter(level float64) float64 {
	stress := w.hubC * w.onHub(level)
	if stress >= w.HubYield {
		return 0
	}
	least := roundUp(w.Size.Outer.MM()*math.Sqrt((w.HubYield+stress)/(w.HubYield-stress))+w.hubHoleMM, 0)
	if column := slices.Index(w.table().HubYields, w.HubYield); column >= 0 && w.Size.HubDiameters != nil {
		return max(least, w.Size.HubDiameters[column])
	}
	return least
}

// hubMinYield is the least yield strength in MPa for the hub's outside diameter, or 0 if that is unknown or too small.
func (w walls) hubMinYield(level float64) float64 {
	if w.HubOuter == 0 || w.hubShare() <= 0 {
		return 0
	}
	return roundUp(w.onHub(level)/min(1, w.hubShare()), 1)
}

// shaftMaxBore is the largest bore in mm, or 0 if the shaft must be solid or its strength is unknown.
func (w walls) shaftMaxBore(level float64) float64 {
	spare := w.ShaftYield - 2*w.onShaft(level)*w.shaftC
	if spare <= 0 {
		return 0
	}
	return max(0, roundDown(w.Size.Inner.MM()*math.Sqrt(spare/w.ShaftYield)-w.shaftHoleMM, 1))
}

// leastLevel keeps an RfN8006's own pressure above that of the radial load.
func (w walls) leastLevel() float64 {
	if w.Size.Family != catalog.RfN8006 {
		return 0
	}
	return w.radialShaftMPa / w.shaftMPa
}

// caps are the maker's caps on the pressure, and those of the shaft and the hub as far as they are known.
func (w walls) caps() []catalog.PressureCap {
	caps := w.Size.PressureCaps(w.radialShaftMPa)
	onShaft := func(mpa float64, what lang.Text) {
		caps = append(caps, catalog.PressureCap{Level: (mpa - w.radialShaftMPa) / w.shaftMPa, What: what})
	}
	switch {
	case w.ShaftBore != 0 && (w.ShaftYield > 0 || w.shaftShare() <= 0):
		onShaft(w.ShaftYield*w.shaftShare(), lang.F("a hollow shaft with a bore of %s", w.ShaftBore))
	case w.ShaftYield > 0:
		onShaft(w.ShaftYield*below, lang.F("a shaft that yields at %s MPa", figure(w.ShaftYield)))
	}
	if w.HubYield > 0 || w.hubShare() <= 0 {
		what := lang.F("a hub that yields at %s MPa", figure(w.HubYield))
		if w.HubOuter != 0 {
			what = lang.F("a hub of %s outside diameter in this material", w.HubOuter)
		}
		mpa := min(w.hubBearing(), w.HubYield*w.hubShare())
		caps = append(caps, catalog.PressureCap{Level: (mpa - w.radialHubMPa) / w.hubMPa, What: what})
	}
	return caps
}

// notes say what the checks of the walls assume, and which of them could not be made.
func (w walls) notes(level float64) (notes texts) {
	switch {
	case w.HubYield == 0:
		notes.add(lang.T("The hub is not checked: its yield strength is not given."))
	case w.HubWidth == 0:
		notes.add(lang.F("The least hub diameter has no safety margin, and holds for a hub at least %s wide (C = %g).",
			2*w.grip, w.hubC))
	default:
		notes.add(lang.F("The least hub diameter has no safety margin (C = %g).", w.hubC))
	}
	if pressure := w.onHub(level); pressure >= w.HubYield && pressure <= w.hubBearing() {
		notes.add(lang.T(
			"The hub pressure reaches the yield strength: only a material that is stronger in compression, such as cast iron, can take it."))
	}
	if w.ShaftYield == 0 && w.shaftShare() > 0 {
		notes.add(lang.F("The shaft is not checked: it must yield above %g MPa.",
			roundUp(w.onShaft(level)/w.shaftShare(), 0)))
	}
	return notes
}
