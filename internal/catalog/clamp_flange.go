package catalog

import (
	"sync"

	"aligntool/internal/units"
)

// PressureFlange presses SCE300 rings: an F300S on any hub, a PF on an SPC hub.
type PressureFlange struct {
	Name       string       `toml:"name"` // "F300S 48×55", "PF-3035-A"
	Shaft      units.Length `toml:"shaft"`
	Screws     Screws       `toml:"screws"` // a PF has no torque of its own: see SPCHubClamp
	ForceN     float64      `toml:"force"`  // F300S
	BoltCircle units.Length `toml:"bolt_circle"`
	Outer      units.Length `toml:"outer"`
	Thickness  units.Length `toml:"thickness"`
}

// SPCHubClamp is an SCE300 in the hub of an SPC coupling.
type SPCHubClamp struct {
	Size   int          `toml:"size"` // 5 for SPC-05
	Shaft  units.Length `toml:"shaft"`
	Screws Screws       `toml:"screws"`
	Torque units.Torque `toml:"torque"` // carried by one ring
}

// FlangeTables are the ways that Sanki supplies to press an SCE300. They are shared: do not change them.
type FlangeTables struct {
	F300S            []PressureFlange `toml:"f300s"`
	F300SSource      string           `toml:"f300s_source"`
	F300SMinHubYield float64          `toml:"f300s_min_hub_yield"` // MPa
	PF               []PressureFlange `toml:"pf"`
	PFSource         string           `toml:"pf_source"`
	SPCHubs          []SPCHubClamp    `toml:"spc_hubs"`
	SPCHubSource     string           `toml:"spc_hub_source"`
}

var flangeTables = sync.OnceValue(func() *FlangeTables { return readClampFile[FlangeTables]("flanges") })

// Flanges reads the flange tables on first use.
func Flanges() *FlangeTables { return flangeTables() }

// F300SFor finds the standard flange of the SCE300 on a shaft.
func (t *FlangeTables) F300SFor(shaft units.Length) (PressureFlange, bool) {
	return firstOf(t.F300S, func(f PressureFlange) bool { return f.Shaft == shaft })
}

// SPCHub finds the screws of an SCE300 in an SPC hub of a size from 1 to 5, and the PF flange that they pass through.
func (t *FlangeTables) SPCHub(size int, shaft units.Length) (SPCHubClamp, PressureFlange, bool) {
	hub, ok := firstOf(t.SPCHubs, func(h SPCHubClamp) bool { return h.Size == size && h.Shaft == shaft })
	flange, _ := firstOf(t.PF, func(f PressureFlange) bool {
		return f.Shaft == shaft && f.Screws.Size == hub.Screws.Size
	})
	hub.Screws.Length = flange.Screws.Length
	return hub, flange, ok
}

// Bolt is one screw of an F300S, with the torque that Sanki gives for the flange and the force that results.
func (f PressureFlange) Bolt() GradedBolt {
	return GradedBolt{
		Size:   f.Screws.Size,
		Grade:  "12.9",
		Torque: f.Screws.Torque,
		ForceN: f.ForceN / float64(f.Screws.Count),
	}
}
