// Package catalog knows the makers' parts: their designations, limits and figures.
package catalog

import (
	"cmp"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Kind tells couplings, which are aligned, from clamp elements, which are only tightened.
type Kind string

// The kinds of part.
const (
	Coupling Kind = "coupling"
	Clamp    Kind = "clamp"
)

// Part is one size of one family, with what its designation adds. Its slices
// belong to the catalogue and must not be changed.
type Part struct {
	// Designation is the standard spelling, with the spacer length but without bores.
	Designation string
	// Full is Designation with the bores. [Catalog.Find] reads it back to the same part.
	Full   string
	Bores  string
	Family string
	Size   string
	Maker  string
	Kind   Kind
	Title  lang.Text   // what sort of part it is
	Source string      // of the figures; each limit names its own
	Notes  []lang.Text // on the figures and the designation

	// SpacerLength is SPCL's L0 or SPC's flange distance C, if the designation gives it.
	SpacerLength units.Length
	// AnySpacerLength is true where the spacer is made to order.
	AnySpacerLength bool
	HubClamps       []HubClamp
	Figures

	// Clamp is a clamp element's row, and Flange the F300S that its designation names.
	Clamp  *ClampSize
	Flange *PressureFlange

	// Datasheet is what a coupling that no catalogue lists was typed from, or nil.
	Datasheet *Datasheet

	size *size // of a coupling
	site *site
}

// Figures are a coupling's catalogue figures. Zero means that the catalogue gives none.
type Figures struct {
	RatedTorque    units.Torque   `toml:"rated_torque"`
	PeakTorque     units.Torque   `toml:"peak_torque"`  // at start-up
	TopSpeed       units.Speed    `toml:"top_speed"`    // the maker's; [Part.Limits] has the site's
	ListedSpeed    units.Speed    `toml:"listed_speed"` // the fastest in the maker's selection tables
	FlangeDiameter units.Length   `toml:"flange_diameter"`
	MaxBores       []units.Length `toml:"max_bores"` // one for both hubs, or the larger hub's and then the smaller's
	MinBore        units.Length   `toml:"min_bore"`  // the rough bore
	SpacerLengths  []units.Length `toml:"spacer_lengths"`
	Gap            units.Length   `toml:"gap"`            // between flanges at a flex plane
	Links          int            `toml:"links"`          // of a Schmidt coupling, both stages together
	BearingLoad    float64        `toml:"bearing_load_n"` // basic load rating C of a link's bearing, in newtons
	PinRadius      units.Length   `toml:"pin_radius"`     // of the pins' pitch circle
	Bolts          []Bolts        `toml:"bolts"`
}

// Bolts is what the catalogue gives of one of the procedure's bolt groups.
type Bolts struct {
	Group  string       `toml:"group"`
	Count  int          `toml:"count"`
	Size   string       `toml:"size"`
	Torque units.Torque `toml:"torque"`
}

// HubClamp is the SCE300 in one hub of an SPC.
type HubClamp struct {
	Driven       bool // else on the driving side
	Shaft, Outer units.Length
	Count        int
}

// MaxBore is the largest bore of the first hub (0) or the second (1), or zero if none is given.
func (f Figures) MaxBore(hub int) units.Length {
	if len(f.MaxBores) == 0 {
		return 0
	}
	return f.MaxBores[min(hub, len(f.MaxBores)-1)]
}

// over fills what f leaves open from base.
func (f Figures) over(base Figures) Figures {
	return Figures{
		RatedTorque:    cmp.Or(f.RatedTorque, base.RatedTorque),
		PeakTorque:     cmp.Or(f.PeakTorque, base.PeakTorque),
		TopSpeed:       cmp.Or(f.TopSpeed, base.TopSpeed),
		ListedSpeed:    cmp.Or(f.ListedSpeed, base.ListedSpeed),
		FlangeDiameter: cmp.Or(f.FlangeDiameter, base.FlangeDiameter),
		MaxBores:       listOr(f.MaxBores, base.MaxBores),
		MinBore:        cmp.Or(f.MinBore, base.MinBore),
		SpacerLengths:  listOr(f.SpacerLengths, base.SpacerLengths),
		Gap:            cmp.Or(f.Gap, base.Gap),
		Links:          cmp.Or(f.Links, base.Links),
		BearingLoad:    cmp.Or(f.BearingLoad, base.BearingLoad),
		PinRadius:      cmp.Or(f.PinRadius, base.PinRadius),
		Bolts:          listOr(f.Bolts, base.Bolts),
	}
}

func listOr[T any](list, fallback []T) []T {
	if list == nil {
		return fallback
	}
	return list
}
