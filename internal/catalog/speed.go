package catalog

import (
	"slices"

	"aligntool/internal/lang"
)

// topSpeed is the lowest of the maker's top speed and the site's, or nil.
func (p Part) topSpeed() *TopSpeed {
	var top *TopSpeed
	if p.TopSpeed > 0 {
		top = &TopSpeed{RPM: p.TopSpeed, Note: p.size.family.FiguresNote, Source: p.Source}
	}
	for _, t := range p.tightenings() {
		if t.TopSpeed != nil {
			top = slower(top, &TopSpeed{RPM: *t.TopSpeed, Source: t.source("")})
		}
	}
	return top
}

// speedBound is the top speed of the nearest smaller size, for a size that has none of its own.
func (p Part) speedBound() *TopSpeed {
	f := p.size.family
	if p.TopSpeed > 0 || !f.SlowerWithSize {
		return nil
	}
	for _, smaller := range slices.Backward(f.Sizes[:slices.Index(f.Sizes, p.size)]) {
		if smaller.TopSpeed > 0 {
			note := lang.F("This size's own top speed is not known, but it is no higher than that of the smaller %s, %s.",
				smaller.name(), smaller.TopSpeed)
			return &TopSpeed{RPM: smaller.TopSpeed, Note: note, Source: p.Source}
		}
	}
	return nil
}

// listedSpeed is the fastest at which the maker's tables list a size that has no top speed, or nil.
func (p Part) listedSpeed() *TopSpeed {
	if p.TopSpeed > 0 || p.ListedSpeed == 0 {
		return nil
	}
	return &TopSpeed{RPM: p.ListedSpeed, Source: p.Source}
}

// slower returns the lower of two speeds, either of which may be nil, and a if they are equal.
func slower(a, b *TopSpeed) *TopSpeed {
	if a == nil || b != nil && b.RPM < a.RPM {
		return b
	}
	return a
}
