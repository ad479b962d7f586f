package tolerance

import (
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
)

// noteUnjudged names the readings that have no part in the verdict, so that nobody relies on them.
func (r *Result) noteUnjudged(e evidence) {
	judges := func(ids ...catalog.CheckID) bool {
		return slices.ContainsFunc(r.Checks, func(c Check) bool { return slices.Contains(ids, c.ID) })
	}
	if e.Spacing != nil && !judges(catalog.Spacing) {
		r.Notes = append(r.Notes, lang.T("The spacing was not judged: this part has no limit for it."))
	}
	// A reading counts as it stands where a limit bounds it and the machine is judged cold, or else through the solver.
	method := e.setup.Method
	cold := e.judgedCold()
	travel := e.rules.coldTravel && e.limits.BuiltForOffset()
	rim := method.Reads(align.Rim) || cold && judges(catalog.Offset, catalog.Rim)
	faceAsRead := cold && judges(catalog.Face, catalog.Angle)
	var names []lang.Text
	for _, reading := range []struct {
		name          lang.Text
		taken, counts bool
	}{
		{align.Rim.Label(), e.Rim != nil, rim},
		{align.Face.Label(), e.Face != nil, faceAsRead || method.Reads(align.Face)},
		{align.SecondFace.Label(), e.SecondFace != nil, e.Face != nil && (faceAsRead || method.Reads(align.Face))},
		{align.Gap.Label(), e.Gap != nil, faceAsRead || method.Reads(align.Face) && e.Face == nil},
		{align.Stationary.Label(), e.Stationary != nil, method.Reads(align.Stationary)},
		{align.Movable.Label(), e.Movable != nil, method.Reads(align.Movable)},
		{lang.T("offset and angle"), e.Typed != nil, method.IsTyped()},
		{lang.T("offset"), e.Offset != nil, cold || travel},
	} {
		if reading.taken && !reading.counts {
			names = append(names, reading.name)
		}
	}
	if names != nil {
		r.Notes = append(r.Notes, lang.F("Read but not judged, as this method and these targets have no use for it: %s.",
			lang.List(names)))
	}
}
