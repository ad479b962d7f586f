package catalog

import (
	"cmp"
	"slices"

	"aligntool/internal/units"
)

// A site's figure is far looser from these multiples of the general table's. A site adds a limit
// to be strict, whereas a family that it copies from a maker's manual may allow several times the table.
const (
	farLooserAdded  = 4
	farLooserFamily = 10
)

// LooseLimit is a site's limit that is far looser than the general table.
type LooseLimit struct {
	Limit
	// General is what the general table allows of the same quantity.
	General units.Length
}

// FarLooser returns the site's limits that allow many times what the general table
// does, as mils written for millimetres would. A limit that tightens a maker's is never among them.
// A face limit is compared on the flange's diameter or else on swept, which may be zero.
func (l Limits) FarLooser(swept units.Length) []LooseLimit {
	if l.General == nil {
		return nil
	}
	var loose []LooseLimit
	for _, limit := range l.Checks {
		var times units.Length
		switch limit.Origin {
		case OriginSiteAdded:
			times = farLooserAdded
		case OriginSiteFamily:
			times = farLooserFamily
		default:
			continue
		}
		// A loose limit lets nothing through where the general table judges beside it.
		if slices.Contains(l.KeepGeneral, generalColumn(limit.ID)) {
			continue
		}
		general := l.generalFor(limit.ID, cmp.Or(l.FlangeDiameter, swept))
		// A lower bound shows that the offset is meant.
		if general > 0 && limit.Floor() == 0 && limit.Max >= times*general {
			loose = append(loose, LooseLimit{Limit: limit, General: general})
		}
	}
	return loose
}

// generalFor is what the general table allows of a check's own quantity, or zero if it does not say.
func (l Limits) generalFor(id CheckID, diameter units.Length) units.Length {
	over := func(per100mm, distance units.Length) units.Length {
		return units.FromMM(per100mm.MM() * distance.MM() / AnglesPer.MM())
	}
	offset := max(l.General.Offset.Acceptable, over(l.General.Spacer.Acceptable, l.FlexSpan))
	switch id {
	case Offset:
		return offset
	case Rim:
		return 2 * offset
	case Angle:
		return l.General.Angle.Acceptable
	case Face:
		return over(l.General.Angle.Acceptable, diameter)
	default:
		return 0
	}
}
