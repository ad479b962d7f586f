package catalog

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"aligntool/configs"
	"aligntool/internal/lang"
	"aligntool/internal/textfile"
	"aligntool/internal/units"
)

// ClampFamily names a series of clamp elements as its maker spells it.
type ClampFamily string

// The families of clamp element.
const (
	SCE200   ClampFamily = "SCE200"
	SCE201SH ClampFamily = "SCE201SH"
	SCE201FH ClampFamily = "SCE201FH"
	SCE201   ClampFamily = "SCE201"
	SCE210   ClampFamily = "SCE210"
	SCE250   ClampFamily = "SCE250"
	SCE300   ClampFamily = "SCE300"
	SCD      ClampFamily = "SCD"
	SCN      ClampFamily = "SCN"
	RfN8006  ClampFamily = "RfN8006"
)

// ClampFamilies lists the families without reading their tables.
func ClampFamilies() []ClampFamily {
	return []ClampFamily{SCE200, SCE201SH, SCE201FH, SCE201, SCE210, SCE250, SCE300, SCD, SCN, RfN8006}
}

// ClampTable is one family's page of the catalogue. It is shared: do not change it.
type ClampTable struct {
	Maker  string      `toml:"maker"`
	Source string      `toml:"source"`
	Sizes  []ClampSize `toml:"sizes"` // smallest first
	Fits   []ClampFit  `toml:"fits"`

	// MaxShaftMPa caps the pressure on the shaft, radial load included. It is 0 if the maker sets no cap.
	MaxShaftMPa float64 `toml:"max_shaft_mpa"`
	// MaxBoost is the multiple of its rating to which an element may be pressed, or 0 if the maker names none.
	MaxBoost float64 `toml:"max_boost"`
	// HubFactor is C in the hub formula, where the family fixes it.
	HubFactor float64 `toml:"hub_factor"`
	// HubYields are the yield strengths, in MPa, that head the columns of [ClampSize.HubDiameters].
	HubYields []float64 `toml:"hub_yields"`

	// RingFactors are what 1 to 4 rings behind one flange carry. Only SCE300 and RfN8006 have them.
	RingFactors []float64 `toml:"ring_factors"`
	// OuterFirstFactor is the gain in torque and pressure when the outer ring goes in first.
	OuterFirstFactor float64 `toml:"outer_first_factor"`
	// OuterFirstAlone is true where only a single element may go in that way.
	OuterFirstAlone bool `toml:"outer_first_alone"`

	// DerivedNote is to be shown with a [DiscShaft] that is Derived.
	DerivedNote lang.Text    `toml:"derived_note"`
	Preload     preloadRules `toml:"preload"`
}

// ClampFit is the shaft and bore tolerance that the maker recommends.
type ClampFit struct {
	UpTo  units.Length `toml:"up_to"` // 0 for every remaining size
	Shaft string       `toml:"shaft"`
	Hub   string       `toml:"hub"`
}

// ClampSize is one row of a family's table. What a family lacks is zero.
type ClampSize struct {
	Family ClampFamily `toml:"-"`
	// Inner is the shaft's diameter. For an SCD it is the hub's outside, and for an SCN the thread.
	Inner units.Length `toml:"inner"`
	Outer units.Length `toml:"outer"`
	Pitch units.Length `toml:"pitch"` // SCN
	Width units.Length `toml:"width"` // of the gripping faces

	// Torque is what the element carries, not what its screws are tightened to.
	Torque   units.Torque `toml:"torque"`
	ThrustN  float64      `toml:"thrust"`
	ShaftMPa float64      `toml:"shaft_mpa"`
	HubMPa   float64      `toml:"hub_mpa"`
	// HubDiameters are the least hub diameters as printed, in mm, one for each of HubYields.
	HubDiameters []float64 `toml:"hub_diameters"`

	Screws Screws   `toml:"screws"` // none on SCE250, SCE300 and RfN8006
	Nut    ClampNut `toml:"nut"`    // SCE250

	// ForceN is the axial force that gives a ring its rating. ClosingForceN of it only closes the clearance.
	ForceN        float64 `toml:"force"`
	ClosingForceN float64 `toml:"closing_force"`
	// Gaps are to be left under the flange before tightening, with 1 to 4 rings.
	Gaps []units.Length `toml:"gaps"`

	Shafts []DiscShaft `toml:"shafts"` // SCD
	Note   lang.Text   `toml:"note"`   // shown wherever the size is
}

// Screws is a ring of like screws and their tightening torque, which is also their maximum.
type Screws struct {
	Count  int          `toml:"count"`
	Size   string       `toml:"size"` // "M8"
	Length units.Length `toml:"length"`
	Torque units.Torque `toml:"torque"`
	// CountInDoubt says that there may be one more screw than is printed.
	CountInDoubt bool `toml:"count_in_doubt"`
}

// ClampNut is the single nut of an SCE250, with its torque in arrangements 1 and 2.
type ClampNut struct {
	Size string       `toml:"size"`
	Ms1  units.Torque `toml:"ms1"`
	Ms2  units.Torque `toml:"ms2"`
}

// Torque is the nut's torque in an arrangement, or 0 if that is neither 1 nor 2.
func (n ClampNut) Torque(arrangement int) units.Torque {
	switch arrangement {
	case 1:
		return n.Ms1
	case 2:
		return n.Ms2
	}
	return 0
}

// DiscShaft is what an SCD carries on one shaft diameter.
type DiscShaft struct {
	Shaft   units.Length `toml:"shaft"`
	Torque  units.Torque `toml:"torque"`
	ThrustN float64      `toml:"thrust"`
	Derived bool         `toml:"derived"`
}

// clampTables maps each ClampFamily that has been read to its *ClampTable.
var clampTables sync.Map

// Table reads the family's table on first use.
func (f ClampFamily) Table() *ClampTable {
	table, ok := clampTables.Load(f)
	if !ok {
		read := readClampFile[ClampTable](strings.ToLower(string(f)))
		for i := range read.Sizes {
			read.Sizes[i].Family = f
		}
		table, _ = clampTables.LoadOrStore(f, read)
	}
	return table.(*ClampTable)
}

// readClampFile panics on a fault, since the files are part of the program and tests read them all.
func readClampFile[T any](name string) *T {
	path := "clamps/" + name + ".toml"
	into := new(T)
	data, err := configs.Clamps.ReadFile(path)
	if err == nil {
		err = textfile.DecodeTOML(path, data, into)
	}
	if err != nil {
		panic(err)
	}
	return into
}

// Size finds a size by its inner diameter, which is unique in every family.
func (f ClampFamily) Size(inner units.Length) (ClampSize, bool) {
	return firstOf(f.Table().Sizes, func(s ClampSize) bool { return s.Inner == inner })
}

func firstOf[T any](rows []T, match func(T) bool) (row T, ok bool) {
	if at := slices.IndexFunc(rows, match); at >= 0 {
		return rows[at], true
	}
	return row, false
}

// Designation is the size's standard spelling: "SCE200 50×80", "SCD 50", "SCN 20×1.5".
func (s ClampSize) Designation() string {
	inner := s.Inner.Exact(units.MM)
	switch s.Family {
	case SCD:
		return fmt.Sprintf("%s %s", s.Family, inner)
	case SCN:
		return fmt.Sprintf("%s %s×%s", s.Family, inner, s.Pitch.Fixed(units.MM, 1))
	default:
		return fmt.Sprintf("%s %s×%s", s.Family, inner, s.Outer.Exact(units.MM))
	}
}

// Fit is the recommended tolerance of the size's shaft and hub bore. An SCN has none.
func (s ClampSize) Fit() (ClampFit, bool) {
	return firstOf(s.Family.Table().Fits, func(f ClampFit) bool { return f.UpTo == 0 || s.Inner <= f.UpTo })
}
