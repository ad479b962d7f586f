package catalog

import (
	"cmp"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// checkIDs are the checks that a file can bound, in the order they are shown.
var checkIDs = []CheckID{Offset, Rim, Face, Angle, Spacing, Runout}

var plainLabels = map[CheckID]lang.Text{
	Offset:  lang.T("Parallel offset"),
	Rim:     lang.T("Rim TIR"),
	Face:    lang.T("Face TIR"),
	Angle:   lang.T("Angle, per 100 mm"),
	Spacing: lang.T("Flange distance"),
	Runout:  lang.T("Hub runout"),
}

// Label is the plain name of a check that a file can bound.
func (id CheckID) Label() lang.Text { return plainLabels[id] }

// rules are the limits as a file writes them, for a family, a size or a site's tightening.
type rules struct {
	Offset  *rule `toml:"offset"`
	Rim     *rule `toml:"rim"`
	Face    *rule `toml:"face"`
	Angle   *rule `toml:"angle"`
	Spacing *rule `toml:"spacing"`
	Runout  *rule `toml:"runout"`
}

func (r *rules) slot(id CheckID) **rule {
	return [...]**rule{&r.Offset, &r.Rim, &r.Face, &r.Angle, &r.Spacing, &r.Runout}[slices.Index(checkIDs, id)]
}

// rule bounds one check in one of three ways: min and max, bands, or nominal ± tolerance.
type rule struct {
	Label     lang.Text     `toml:"label"`
	Note      lang.Text     `toml:"note"`
	Source    string        `toml:"source"`
	Min       *units.Length `toml:"min"`
	Max       *units.Length `toml:"max"`
	Bands     []band        `toml:"bands"`
	Nominal   *units.Length `toml:"nominal"`
	Tolerance *units.Length `toml:"tolerance"`

	origin Origin
}

// band is a maximum that holds from one speed up to the next band's.
type band struct {
	From units.Speed  `toml:"from_rpm"`
	Max  units.Length `toml:"max"`
	// EdgeShared says that the catalogue prints From in the band below as well.
	EdgeShared bool `toml:"edge_shared"`
}

// over fills what r leaves open from base. Either may be nil.
func (r *rule) over(base *rule) *rule {
	if r == nil || base == nil {
		return cmp.Or(r, base)
	}
	merged := *r
	merged.Label = lang.First(r.Label, base.Label)
	merged.Note = lang.First(r.Note, base.Note)
	merged.Source = cmp.Or(r.Source, base.Source)
	if r.Tolerance == nil && r.Nominal == nil {
		merged.Min = cmp.Or(r.Min, base.Min)
	}
	if r.Max == nil && r.Bands == nil {
		merged.Nominal = cmp.Or(r.Nominal, base.Nominal)
		if r.Tolerance == nil {
			merged.Max = base.Max
			merged.Bands = base.Bands
			merged.Tolerance = base.Tolerance
		}
	}
	return &merged
}

// window is the bounds of a rule at one speed. A nil bound is open.
type window struct {
	min, max *units.Length
	note     lang.Text
}

// at works out the bounds. A tolerance lies about nominal, and bounds nothing while that is nil.
func (r *rule) at(rpm units.Speed, nominal *units.Length) window {
	w := window{min: r.Min, max: r.Max, note: r.Note}
	if r.Tolerance != nil && nominal != nil {
		w.min, w.max = new(*nominal-*r.Tolerance), new(*nominal+*r.Tolerance)
	}
	for _, b := range slices.Backward(r.Bands) {
		if rpm < b.From {
			continue
		}
		w.max = &b.Max
		if b.EdgeShared && rpm == b.From {
			w.note = lang.Join(w.note, lang.F("The catalogue prints %s in two speed bands: the stricter is used.", rpm))
		}
		break
	}
	return w
}

// check finds figures that contradict each other.
func (r *rule) check(id CheckID) error {
	for _, length := range []*units.Length{r.Min, r.Max, r.Nominal, r.Tolerance} {
		if length != nil && *length < 0 {
			return errs.Invalidf("%s: %s is negative: write the limit without a sign", id, *length)
		}
	}
	for i, b := range r.Bands {
		if b.Max <= 0 || !isFigure(float64(b.From)) || i > 0 && b.From <= r.Bands[i-1].From {
			return errs.Invalidf("%s: give every band a max above 0, and list the bands by rising from_rpm", id)
		}
	}
	centred := r.Tolerance != nil || r.Nominal != nil
	switch {
	case r.Max != nil && r.Bands != nil, centred && (r.Min != nil || r.Max != nil || r.Bands != nil):
		return errs.Invalidf("%s is bounded in two ways: keep one of max, bands, or nominal with tolerance", id)
	case (centred || r.Min != nil) && id != Offset && id != Spacing:
		return errs.Invalidf("%s takes max or bands: only offset and spacing have a lower bound", id)
	case r.Min != nil && r.Max != nil && *r.Min > *r.Max:
		return errs.Invalidf("%s: min is above max: swap them", id)
	}
	return nil
}

// checkComplete makes sure that the rule has an upper bound at every speed.
func (r *rule) checkComplete(id CheckID, nominalOrdered bool) error {
	banded := len(r.Bands) > 0 && r.Bands[0].From == 0
	centred := r.Tolerance != nil && (r.Nominal != nil || nominalOrdered)
	if r.Max != nil || banded || centred {
		return nil
	}
	return errs.Invalidf(
		"%s has no upper limit: give max, or bands that start at from_rpm = 0, or nominal with tolerance", id)
}
