package bolting

import (
	"math"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// Band is how far a measured torque may lie from the full torque, in per cent.
type Band struct {
	UnderPercent float64 `json:"under_percent" toml:"under_percent"`
	OverPercent  float64 `json:"over_percent" toml:"over_percent"`
}

// DefaultBand is ±5 %, for a site that sets none.
func DefaultBand() Band { return Band{UnderPercent: 5, OverPercent: 5} }

// Validate refuses a band too wide to tell one pass from the next.
func (b Band) Validate() error {
	const widest = 20
	if b.UnderPercent >= 0 && b.UnderPercent <= widest && b.OverPercent >= 0 && b.OverPercent <= widest {
		return nil
	}
	return errs.Invalidf("give each side of the torque band as 0 to %d per cent", widest)
}

func (b Band) about(torque units.Torque) Window {
	return Window{
		Min: units.FromNm(torque.Nm() * (100 - b.UnderPercent) / 100),
		Max: units.FromNm(torque.Nm() * (100 + b.OverPercent) / 100),
	}
}

// Window is the measured torques that a pass accepts, both ends included.
type Window struct {
	Min units.Torque `json:"min_unm"`
	Max units.Torque `json:"max_unm"`
}

func around(middle, reach units.Torque) *Window {
	return &Window{Min: middle - reach, Max: middle + reach}
}

func (w Window) middle() units.Torque { return (w.Min + w.Max) / 2 }

// Window is what the pass at index accepts, never above the group's maximum.
// A pass by feel accepts anything up to the full torque. It is nil if there is nothing to judge by.
func (g Group) Window(index int, band Band) *Window {
	pass := g.Passes[index]
	var window Window
	switch {
	case g.Torque == nil || pass.Kind == Loosen:
		return nil
	case pass.WideWindow != nil:
		window = *pass.WideWindow
	case pass.Centre != nil:
		window = band.about(*pass.Centre)
	default:
		window.Max = band.about(*g.Torque).Max
	}
	if g.Max != nil && !g.isSeating(pass) {
		window.Max = min(window.Max, *g.Max)
	}
	return &window
}

// isSeating reports whether a pass is meant to go beyond the full torque, as that which seats an SCN's nut is.
func (g Group) isSeating(pass Pass) bool { return pass.Centre != nil && *pass.Centre > *g.Torque }

// How far a target may lie from the middle of its window for the sake of a round figure, as a share of that middle.
const (
	earlyRounding = 0.03
	finalRounding = 0.01
)

// Aimed returns the group with each pass's Torque in the middle of its window, at a figure that a wrench graduated
// in unit can be set to. It may be aimed again for another band or unit. A group under [RulesOriginal] is unchanged.
func (g Group) Aimed(band Band, unit units.TorqueUnit) Group {
	if g.Rules < RulesRetighten {
		return g
	}
	g.Passes = slices.Clone(g.Passes)
	for i, pass := range g.Passes {
		window := g.Window(i, band)
		switch {
		case window == nil || pass.Nominal() == nil:
			continue
		case pass.WideWindow != nil:
			g.Passes[i].Torque = new(window.target(unit, 10, earlyRounding))
		default:
			g.Passes[i].Torque = new(window.target(unit, 1, finalRounding))
		}
	}
	return g
}

// target is the roundest figure near the window's middle, in steps of at most coarsest units.
// It stays within the middle half of the window, so that a wrench's scatter has room on both sides.
func (w Window) target(unit units.TorqueUnit, coarsest, rounding float64) units.Torque {
	middle := w.middle().Nm()
	reach := min(middle*rounding, (w.Max-w.Min).Nm()/4)
	for _, step := range []float64{10, 5, 1, 0.5, 0.1, 0.05, 0.01} {
		stepNm := step * oneUnit(unit).Nm()
		figure := math.Round(middle/stepNm) * stepNm
		if step <= coarsest && math.Abs(figure-middle) <= reach {
			return units.FromNm(figure)
		}
	}
	return w.middle()
}

func oneUnit(unit units.TorqueUnit) units.Torque {
	one, _ := units.ParseTorque("1", unit) // A bare 1 always parses.
	return one
}

// Setting prints a torque to set a wrench to. It rounds down where the nearest
// figure would be above the group's maximum.
func (g Group) Setting(torque units.Torque, unit units.TorqueUnit) string {
	shown, _ := units.ParseTorque(torque.Fixed(unit, 2), unit) // What Fixed prints always parses.
	if g.Max != nil && torque <= *g.Max && shown > *g.Max {
		shown -= oneUnit(unit) / 100
	}
	return shown.Format(unit)
}
