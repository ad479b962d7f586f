package catalog

import (
	"slices"

	"aligntool/internal/units"
)

// leastDesignedOffset is more than any alignment would leave.
const leastDesignedOffset = units.Millimetre

// BuiltForOffset reports whether the coupling is made to join offset shafts, as a Schmidt coupling is.
func (l Limits) BuiltForOffset() bool {
	if l.Edition == 0 {
		return allowsOffset(l.Checks)
	}
	return l.OffsetCoupling
}

func allowsOffset(checks []Limit) bool {
	return slices.ContainsFunc(checks, func(limit Limit) bool {
		return limit.ID == Offset && limit.Max >= leastDesignedOffset
	})
}

// builtForOffset goes by the family's own figure, so that no slip in a site's tightening can make it true.
func (p Part) builtForOffset(rpm units.Speed) bool {
	own := p.size.rule(Offset)
	// A large figure that was typed from a sheet is far more likely a slip than a designed offset.
	if own == nil || p.Datasheet != nil {
		return false
	}
	most := own.at(rpm, p.nominal(Offset)).max
	return most != nil && *most >= leastDesignedOffset
}
