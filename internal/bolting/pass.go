package bolting

import (
	"encoding/json"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// PassKind says what a pass does to each bolt.
type PassKind string

// The kinds of pass. Check is the final round, at the full torque.
const (
	Tighten PassKind = "tighten"
	Loosen  PassKind = "loosen"
	Check   PassKind = "check"
)

// Pass is one round of a group's bolts.
type Pass struct {
	Kind PassKind  `json:"kind"`
	Name lang.Text `json:"name"`
	// Torque is what to set the wrench to, or nil for a pass by feel. No verdict depends on it.
	Torque *units.Torque `json:"target_unm,omitempty"`
	// Centre is the torque about which the site's band lies. The thirds have none, so that a release which
	// knows no WideWindow takes them for passes by feel, and does not fail them by its narrow band.
	Centre *units.Torque `json:"torque_unm,omitempty"`
	// WideWindow is what an early pass accepts, whatever the site's band.
	WideWindow *Window `json:"window,omitempty"`
	// Order is empty until the count is known.
	Order []int `json:"order,omitempty"`
}

// UnmarshalJSON reads a stored pass. One that was stored without a target is aimed at its centre, as it was then.
func (p *Pass) UnmarshalJSON(data []byte) error {
	type fields Pass
	if err := json.Unmarshal(data, (*fields)(p)); err != nil {
		return err
	}
	if p.Torque == nil {
		p.Torque = p.Centre
	}
	return nil
}

// Nominal is the pass's exact share of the full torque, such as 11.33 of 34 N·m, or nil for a pass by feel.
func (p Pass) Nominal() *units.Torque {
	if p.WideWindow != nil {
		return new(p.WideWindow.middle())
	}
	return p.Centre
}

// planPasses lays out a group's passes, not yet aimed. Only a nut that is seated first has a seating torque.
func planPasses(staging catalog.Staging, g Group, seating *units.Torque) []Pass {
	order := circle(g.Count)
	if g.Order == catalog.Crosswise {
		order = crosswise(g.Count)
	}
	tighten := func(name lang.Text) Pass { return Pass{Kind: Tighten, Name: name, Order: order} }
	full := tighten(lang.T("Fully tight"))
	full.Centre = g.Torque
	check := Pass{Kind: Check, Name: lang.T("Check round"), Centre: g.Torque, Order: circle(g.Count)}

	switch staging {
	case catalog.Single:
		return []Pass{full}
	case catalog.HandFirst:
		return []Pass{tighten(lang.T("By hand")), tighten(lang.T("Snug")), full, check}
	case catalog.SeatFirst:
		seat := tighten(lang.T("Seat"))
		if seating != nil && g.Torque != nil {
			// The maker says "about four times", so whatever rounds to four times will do.
			seat.Centre = seating
			seat.WideWindow = around(*seating, *g.Torque/2)
		}
		return []Pass{seat, {Kind: Loosen, Name: lang.T("Loosen"), Order: order}, full}
	default:
		first := tighten(lang.T("One third"))
		second := tighten(lang.T("Two thirds"))
		if g.Torque != nil {
			// Each third accepts whatever is nearer to it than to the next third.
			first.WideWindow = around(*g.Torque/3, *g.Torque/6)
			second.WideWindow = around(*g.Torque*2/3, *g.Torque/6)
		}
		return []Pass{first, second, full, check}
	}
}

func circle(count int) []int {
	var order []int
	for bolt := range count {
		order = append(order, bolt+1)
	}
	return order
}

// crosswise follows each bolt with the one opposite, taking the pairs crosswise
// in their turn. An odd ring has no opposites, so it is a star.
func crosswise(count int) []int {
	var order []int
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
