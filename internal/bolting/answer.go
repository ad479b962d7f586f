package bolting

import (
	"cmp"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Ask names what a [Question] wants: one field of an [Answer].
type Ask string

// What a fitter may be asked.
const (
	AskCount       Ask = "count"
	AskTorque      Ask = "torque"
	AskArrangement Ask = "arrangement"
	AskPreload     Ask = "preload"
	AskBolt        Ask = "bolt"
)

// Question asks for a figure that no catalogue gives.
type Question struct {
	Ask Ask `json:"ask"`
	// Group is to be copied into the Answer.
	Group  string    `json:"group,omitempty"`
	Prompt lang.Text `json:"prompt"`
	// Optional is true if the work can go on without the figure.
	Optional bool `json:"optional,omitempty"`
}

// Answer is what the fitter or the drawing says. Zero fields say nothing, and
// a later answer overrides an earlier one field by field.
type Answer struct {
	// Group is a group's id, with or without its slot. Without one the answer is for the part's main groups.
	Group  string       `json:"group,omitempty"`
	Count  int          `json:"count,omitempty"`
	Torque units.Torque `json:"torque_unm,omitempty"`
	// Arrangement is an SCE250's, 1 or 2.
	Arrangement int `json:"arrangement,omitempty"`
	// Bolt is a size and a grade, such as M10-10.9.
	Bolt string `json:"bolt,omitempty"`
	// PreloadN, SeatFriction and SeatRadius give an SCN's nut torque. The last two are optional.
	PreloadN     float64      `json:"preload_n,omitempty"`
	SeatFriction float64      `json:"seat_friction,omitempty"`
	SeatRadius   units.Length `json:"seat_radius_nm,omitempty"`
	// Uprated says that the design calls for a Torque above Ms, as Sanki allows on an SCE200.
	Uprated bool `json:"uprated,omitempty"`
	// AtMost says that Torque is the design's limit, so that the band must not reach above it.
	AtMost bool `json:"at_most,omitempty"`
	// OuterFirst says that the outer ring of an SCE300 or an RfN8006 goes in first.
	OuterFirst bool `json:"outer_first,omitempty"`
	// Slit says that an RfN8006 is the slit type, RfN8006S.
	Slit bool `json:"slit,omitempty"`
}

// overriddenBy returns the answer with the figures that a later one gives.
func (a Answer) overriddenBy(later Answer) Answer {
	return Answer{
		Count:        cmp.Or(later.Count, a.Count),
		Torque:       cmp.Or(later.Torque, a.Torque),
		Arrangement:  cmp.Or(later.Arrangement, a.Arrangement),
		Bolt:         cmp.Or(later.Bolt, a.Bolt),
		PreloadN:     cmp.Or(later.PreloadN, a.PreloadN),
		SeatFriction: cmp.Or(later.SeatFriction, a.SeatFriction),
		SeatRadius:   cmp.Or(later.SeatRadius, a.SeatRadius),
		Uprated:      later.Uprated || a.Uprated,
		AtMost:       later.AtMost || a.AtMost,
		OuterFirst:   later.OuterFirst || a.OuterFirst,
		Slit:         later.Slit || a.Slit,
	}
}

// deliver hands an answer to the groups that it is meant for.
func deliver(answer Answer, drafts []*draft, part catalog.Part) error {
	var ids []string
	var meant []*draft
	for _, d := range drafts {
		ids = append(ids, d.rule.ID)
		named := answer.Group == d.group.ID || answer.Group == d.rule.ID
		if named || answer.Group == "" && !d.rule.InHub {
			meant = append(meant, d)
		}
	}
	switch {
	case len(drafts) == 0 && answer != Answer{}:
		return errs.Invalidf("%s has no bolts in its procedure: a site catalogue file can give a family its bolts",
			part.Designation)
	case len(drafts) > 0 && len(meant) == 0:
		return errs.Invalidf("there is no bolt group %q: use %s", answer.Group, strings.Join(ids, ", "))
	}
	// An SCN's count is its screws', and all else is its nut's.
	forWholeSCN := len(meant) > 1 && meant[0].rule.TorqueFrom == catalog.ByPreload
	for i, d := range meant {
		share := answer
		switch {
		case forWholeSCN && i == 0:
			share.Count = 0
		case forWholeSCN:
			share = Answer{Count: answer.Count}
		}
		d.answer = d.answer.overriddenBy(share)
	}
	return nil
}
