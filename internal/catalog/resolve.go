package catalog

import (
	"cmp"
	"math"
	"slices"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Limits are the part's limits at one speed: the maker's, as tightened by the
// site. A clamp element has none. Without a speed, the fastest band's apply.
func (p Part) Limits(rpm units.Speed) Limits {
	limits := Limits{Edition: CurrentEdition, Part: p.Designation, RPM: rpm}
	if p.size == nil {
		return limits
	}
	if rpm <= 0 {
		rpm = math.MaxFloat64
	}
	limits.TopSpeed = p.topSpeed()
	limits.FlangeDiameter = p.FlangeDiameter
	limits.General = p.site.generalRow(rpm)
	p.addFacts(&limits)
	if distance := p.nominal(Spacing); distance != nil && p.size.family.FlexPlanes == 2 {
		limits.FlexSpan = max(*distance-p.Gap, 0)
	}
	for _, id := range checkIDs {
		limit, known := p.limit(id, rpm)
		switch {
		case !known && p.size.rule(id) != nil:
			limits.Unknown = append(limits.Unknown, UnknownLimit{ID: id, Label: limit.Label, Reason: p.needSpacerLength()})
		case known && id == Runout:
			limits.Runout = &limit
		case known:
			limits.Checks = append(limits.Checks, limit)
		}
	}
	return limits
}

// addFacts fills in what the catalogue says of the part beside its bounds.
func (p Part) addFacts(limits *Limits) {
	limits.OffsetCoupling = p.builtForOffset(limits.RPM)
	limits.SpeedBound = p.speedBound()
	limits.ListedSpeed = p.listedSpeed()
	if p.size.family.RigidSpacer {
		limits.RigidSpacer = p.SpacerLength
		if p.SpacerLength == 0 && len(p.SpacerLengths) > 0 {
			limits.RigidSpacer = slices.Max(p.SpacerLengths)
		}
	}
}

// SpeedEdges are the speeds, rising, at which one of the part's own limits changes.
func (p Part) SpeedEdges() []units.Speed {
	if p.size == nil {
		return nil
	}
	var edges []units.Speed
	for _, id := range checkIDs {
		edges = append(edges, p.size.rule(id).edges()...)
		for _, t := range p.tightenings() {
			edges = append(edges, (*t.slot(id)).edges()...)
		}
	}
	slices.Sort(edges)
	return slices.Compact(edges)
}

func (r *rule) edges() (edges []units.Speed) {
	if r == nil {
		return nil
	}
	for _, b := range r.Bands {
		if b.From > 0 {
			edges = append(edges, b.From)
		}
	}
	return edges
}

func (p Part) needSpacerLength() lang.Text {
	example := 300 * units.Millimetre
	if len(p.SpacerLengths) > 0 {
		example = p.SpacerLengths[0]
	}
	return lang.F("The limit depends on the length that was ordered: add it to the designation, like %s.",
		p.Designation+p.size.family.Notation.spacerSuffix(example))
}

// nominal is the length that a check's tolerance lies about, or nil.
func (p Part) nominal(id CheckID) *units.Length {
	r := p.size.rule(id)
	switch {
	case r == nil:
		return nil
	case id != Spacing || !p.size.hasSpacerChoice():
		return r.Nominal
	case p.SpacerLength == 0:
		return nil
	}
	return &p.SpacerLength
}

// limit takes the strictest of the maker's bounds and the site's.
func (p Part) limit(id CheckID, rpm units.Speed) (limit Limit, known bool) {
	limit = Limit{ID: id, Label: plainLabels[id]}
	var w window
	if maker := p.size.rule(id); maker != nil {
		limit.Label = lang.First(maker.Label, limit.Label)
		limit.Source = cmp.Or(maker.Source, p.Source)
		limit.Origin = maker.origin
		w = maker.at(rpm, p.nominal(id))
		if w.max == nil {
			return limit, false
		}
	}
	for _, t := range p.tightenings() {
		r := *t.slot(id)
		if r == nil {
			continue
		}
		if own := p.siteWindow(r, id, rpm); w.narrowTo(own) {
			w.note = lang.Join(w.note, own.note)
			limit.Label = lang.First(r.Label, limit.Label)
			limit.Source = t.source(r.Source)
			limit.Origin = p.tighteningOrigin(id)
		}
	}
	if w.max == nil {
		return limit, false
	}
	limit.Max = *w.max
	limit.Note = w.note
	if w.min != nil {
		limit.Min = new(*w.min)
	}
	return limit, true
}

// tighteningOrigin is the origin of a limit that a [[tighten]] table sets on this part.
func (p Part) tighteningOrigin(id CheckID) Origin {
	own := p.size.rule(id)
	if own == nil {
		return OriginSiteAdded
	}
	return cmp.Or(own.origin, OriginSiteTightened)
}

func (p Part) siteWindow(r *rule, id CheckID, rpm units.Speed) window {
	return r.at(rpm, cmp.Or(r.Nominal, p.nominal(id)))
}

// narrowTo takes those of other's bounds that are stricter, and reports whether any was.
func (w *window) narrowTo(other window) (narrowed bool) {
	if other.max != nil && (w.max == nil || *other.max < *w.max) {
		w.max = other.max
		narrowed = true
	}
	if other.min != nil && (w.min == nil || *other.min > *w.min) {
		w.min = other.min
		narrowed = true
	}
	return narrowed
}
