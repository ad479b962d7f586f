package catalog

import (
	"slices"
	"strings"
)

// CurrentEdition is the edition of the rules that judge new work. Raise it
// with any change that could alter the verdict on stored readings.
const CurrentEdition = 1

// Upgraded returns stored limits as the current rules judge by them: with the
// same bounds, and with the built-in facts that their edition did not store.
// It reads no site file and leaves l as it is.
func (l Limits) Upgraded() Limits {
	if l.Edition >= CurrentEdition {
		return l
	}
	part, isBuiltIn := builtInCoupling(l.Part)
	l.Edition = CurrentEdition
	l.OffsetCoupling = !isBuiltIn && allowsOffset(l.Checks)
	if isBuiltIn {
		part.addFacts(&l)
	}
	l.Checks = slices.Clone(l.Checks)
	for i, limit := range l.Checks {
		switch {
		case !strings.Contains(limit.Source, siteFileMark):
		case !isBuiltIn:
			l.Checks[i].Origin = OriginSiteFamily
		default:
			l.Checks[i].Origin = part.tighteningOrigin(limit.ID)
		}
	}
	return l
}

// builtInCoupling finds a coupling by its standard designation, without a site's files.
func builtInCoupling(designation string) (part Part, found bool) {
	base, err := builtIn()
	if err != nil {
		return Part{}, false
	}
	c := &Catalog{families: base.Families, site: &site{}}
	s, rest := c.match(designationKey(designation))
	if s == nil {
		return Part{}, false
	}
	order, ok := s.family.Notation.read(rest)
	if !ok {
		return Part{}, false
	}
	part, err = s.part(c.site).ordered(order)
	return part, err == nil
}
