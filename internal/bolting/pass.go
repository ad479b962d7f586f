package bolting

import (
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// PassKind says what a pass does to each bolt.
type PassKind string

// The kinds of pass.
const (
	Tighten PassKind = "tighten"
	Loosen  PassKind = "loosen"
	Check   PassKind = "check" // the final round, at the full torque
)

// Pass is one round of a group's bolts.
type Pass struct {
	Kind   PassKind      `json:"kind"`
	Name   lang.Text     `json:"name"`
	Torque *units.Torque `json:"torque_unm,omitempty"` // nil for a pass by feel
	Order  []int         `json:"order,omitempty"`      // none until the count is known
}

func passes(staging catalog.Staging, g Group, seating *units.Torque) []Pass {
	order := circle(g.Count)
	if g.Order == catalog.Crosswise {
		order = crosswise(g.Count)
	}
	thirds := func(n units.Torque) *units.Torque {
		if g.Torque == nil {
			return nil
		}
		return new(*g.Torque * n / 3)
	}
	full := Pass{Tighten, lang.T("Fully tight"), g.Torque, order}
	check := Pass{Check, lang.T("Check round"), g.Torque, circle(g.Count)}
	switch staging {
	case catalog.Single:
		return []Pass{full}
	case catalog.SeatFirst:
		return []Pass{{Tighten, lang.T("Seat"), seating, order}, {Loosen, lang.T("Loosen"), nil, order}, full}
	case catalog.HandFirst:
		return []Pass{{Tighten, lang.T("By hand"), nil, order}, {Tighten, lang.T("Snug"), nil, order}, full, check}
	default:
		return []Pass{{Tighten, lang.T("One third"), thirds(1), order}, {Tighten, lang.T("Two thirds"), thirds(2), order}, full, check}
	}
}

func circle(count int) (order []int) {
	for bolt := range count {
		order = append(order, bolt+1)
	}
	return order
}

// crosswise follows each bolt with the one opposite, taking the pairs crosswise
// in their turn. An odd ring has no opposites, so it is a star.
func crosswise(count int) (order []int) {
	if count%2 == 1 {
		for i := range count {
			order = append(order, i*(count/2)%count+1)
		}
	} else if count > 0 {
		for _, bolt := range crosswise(count / 2) {
			order = append(order, bolt, bolt+count/2)
		}
	}
	return order
}

// Recheck is the group as it is checked again after running: its last round alone, under an id of its own.
func (g Group) Recheck() Group {
	g.ID += recheckSuffix
	g.Passes = g.Passes[max(0, len(g.Passes)-1):]
	return g
}

const recheckSuffix = ".recheck"

// IsRecheck reports whether a group's id is one that [Group.Recheck] gave.
func IsRecheck(id string) bool { return strings.HasSuffix(id, recheckSuffix) }

// Setting prints a torque to set a wrench to. It rounds down where the nearest
// figure would be above the catalogue's maximum.
func (g Group) Setting(torque units.Torque, unit units.TorqueUnit) string {
	shown, _ := units.ParseTorque(torque.Fixed(unit, 2), unit)
	if g.Max != nil && shown > *g.Max {
		step, _ := units.ParseTorque("0.01", unit)
		shown -= step
	}
	return shown.Format(unit)
}
