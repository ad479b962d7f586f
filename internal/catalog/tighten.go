package catalog

import (
	"cmp"
	"math"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// tightening is a [[tighten]] table: a site's own limits for some parts.
type tightening struct {
	Parts    []string     `toml:"parts"` // families or designations
	Source   string       `toml:"source"`
	TopSpeed *units.Speed `toml:"top_speed"`
	rules

	file    string
	targets []Part
}

func (t *tightening) source(ofRule string) string {
	return siteSource(cmp.Or(ofRule, t.Source), t.file)
}

// covers is also true for a part that does not say which spacer it has: it may be the one meant.
func (t *tightening) covers(p Part) bool {
	return slices.ContainsFunc(t.targets, func(target Part) bool {
		if p.Datasheet != nil {
			return target.Family == Other && (target.Datasheet == nil || p.Datasheet.Named(target.Designation))
		}
		anySpacer := target.SpacerLength == 0 || p.SpacerLength == 0
		return target.size == p.size && (anySpacer || target.SpacerLength == p.SpacerLength)
	})
}

func (p Part) tightenings() (covering []*tightening) {
	for _, t := range p.site.tightenings {
		if t.covers(p) {
			covering = append(covering, t)
		}
	}
	return covering
}

// addTightening returns, with an error, the key that is at fault.
func (c *Catalog) addTightening(t *tightening) (key string, err error) {
	if len(t.Parts) == 0 {
		return "", errs.Invalidf(`say which parts to tighten, such as parts = ["SPCL"]`)
	}
	if t.TopSpeed == nil && t.rules == (rules{}) {
		return "", errs.Invalidf("no limit is given: add one such as offset.max = 0.04")
	}
	c.site.tightenings = append(c.site.tightenings, t)
	for _, name := range t.Parts {
		parts, err := c.couplingsNamed(name)
		if err != nil {
			return name, err
		}
		t.targets = append(t.targets, parts...)
	}
	for _, p := range t.targets {
		if err := t.checkTopSpeed(p); err != nil {
			return "top_speed", err
		}
		for _, id := range checkIDs {
			if r := *t.slot(id); r != nil {
				if err := r.checkTightens(id, p); err != nil {
					return string(id), err
				}
			}
		}
	}
	return "", nil
}

func (c *Catalog) couplingsNamed(name string) ([]Part, error) {
	parts := c.Sizes(name)
	if parts == nil {
		part, err := c.Find(name)
		if err != nil {
			return nil, err
		}
		parts = []Part{part}
	}
	if parts[0].Kind != Coupling {
		return nil, errs.Invalidf("%s is not a coupling, and has no limits to tighten", name)
	}
	return parts, nil
}

func (t *tightening) checkTopSpeed(p Part) error {
	switch {
	case t.TopSpeed == nil:
		return nil
	case !isFigure(float64(*t.TopSpeed)) || *t.TopSpeed == 0:
		return errs.Invalidf("top_speed must be above 0")
	case p.TopSpeed > 0 && *t.TopSpeed > p.TopSpeed:
		return loosens("top_speed", p, 0, p.TopSpeed.String())
	}
	return nil
}

// checkTightens refuses a bound that is looser than the maker's at any speed,
// and bounds that leave nothing between them.
func (r *rule) checkTightens(id CheckID, p Part) error {
	err := r.check(id)
	if err == nil && p.size.rule(id) == nil && r.Bands == nil {
		err = r.checkComplete(id, false)
	}
	if err != nil {
		return err
	}
	if p.SpacerLength == 0 && p.size.hasSpacerChoice() {
		// Any length will do to compare tolerances.
		p.SpacerLength = slices.Min(listOr(p.SpacerLengths, []units.Length{units.Metre}))
	}
	if fastest := p.siteWindow(r, id, math.MaxFloat64); fastest.min == nil && fastest.max == nil {
		return errs.Invalidf("%s gives no limit: "+
			"add max, min, bands or, where the maker gives a nominal length, tolerance", id)
	}
	for _, rpm := range slices.Concat([]units.Speed{0}, p.SpeedEdges()) {
		own := p.siteWindow(r, id, rpm)
		maker := cmp.Or(p.size.rule(id), &rule{}).at(rpm, p.nominal(id))
		if own.max != nil && maker.max != nil && *own.max > *maker.max {
			return loosens(string(id), p, rpm, maker.max.String())
		}
		if own.min != nil && maker.min != nil && *own.min < *maker.min {
			return loosens(string(id)+".min", p, rpm, maker.min.String())
		}
		if limit, known := p.limit(id, rpm); known && limit.Min != nil && *limit.Min > limit.Max {
			return errs.Invalidf("%s of %s would have to be at least %s and at most %s: "+
				"no value can pass, so correct the figures",
				id, p.Designation, *limit.Min, limit.Max)
		}
	}
	return nil
}

func loosens(key string, p Part, from units.Speed, makers string) error {
	if from > 0 {
		return errs.Invalidf("this would loosen %s, which is %s for %s from %s: "+
			"a site may only tighten, so lower it or write bands = [{ from_rpm = 0, max = … }, …]",
			key, makers, p.Designation, from)
	}
	return errs.Invalidf("this would loosen %s, which is %s for %s: "+
		"a site may only tighten, so correct the figure or name other sizes",
		key, makers, p.Designation)
}
