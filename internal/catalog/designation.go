package catalog

import (
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const maxDesignationBytes = 300

// designationKey is the form in which designations are compared: lower case,
// x for every times sign, no leading zeros, and no separators but a hyphen
// where two numbers would otherwise run together.
func designationKey(text string) string {
	var key []rune
	separated := false
	for _, r := range units.Normalize(text) {
		switch r {
		case ' ', '-', '_', ',', '·', '・', '•', '⋅', '∙', 'φ', 'ø', '⌀':
			separated = true
			continue
		case '×', '*', '✕', '✖', '⨯', '∗':
			r = 'x'
		}
		if last := len(key) - 1; last >= 0 && isDigit(r) && isDigit(key[last]) {
			if separated {
				key = append(key, '-')
			} else if key[last] == '0' && (last == 0 || !isDigit(key[last-1]) && key[last-1] != '.') {
				key = key[:last]
			}
		}
		key = append(key, r)
		separated = false
	}
	return string(key)
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// Find reads a designation as it stands on a drawing or a box, or the name of a coupling that was entered.
func (c *Catalog) Find(designation string) (Part, error) {
	part, err := c.findListed(designation)
	if sheet, entered := c.Entered(designation); err != nil && entered {
		return c.FromDatasheet(sheet), nil
	}
	return part, err
}

func (c *Catalog) findListed(designation string) (Part, error) {
	if len(designation) > maxDesignationBytes {
		return Part{}, errs.Invalidf("%.30q… is too long for a designation", designation)
	}
	key := designationKey(blankLastBore.Replace(units.Normalize(designation)))
	if key == "" {
		return Part{}, errs.Invalidf("no part is named: give a designation such as SPCL 180×140, or OTHER")
	}
	s, rest := c.match(key)
	if s == nil {
		return c.findClamp(designation, key)
	}
	order, ok := s.family.Notation.read(rest)
	if !ok {
		return Part{}, c.unreadEnding(designation, s)
	}
	return s.part(c.site).ordered(order)
}

// blankLastBore keeps the length in 35K/-125 from being read as the second bore.
var blankLastBore = strings.NewReplacer("/-", "/"+roughBore, "/ -", "/"+roughBore)

// match finds the size with the longest name that key starts with.
func (c *Catalog) match(key string) (found *size, rest string) {
	for _, f := range c.families {
		for _, s := range f.Sizes {
			for _, stem := range s.keys {
				after, ok := strings.CutPrefix(key, stem)
				splitsNumber := ok && after != "" && isDigit(rune(after[0])) && isDigit(rune(stem[len(stem)-1]))
				if ok && !splitsNumber && (found == nil || len(after) < len(rest)) {
					found, rest = s, after
				}
			}
		}
	}
	return found, rest
}

func (c *Catalog) unknownPart(text string) error {
	if near := nearest(text, c.all()); len(near) > 0 {
		return errs.Invalidf("unknown part %q: the nearest are %s; enter a coupling that is not listed from its maker's sheet (in commands and files, its part is OTHER)",
			text, strings.Join(near, ", "))
	}
	return errs.Invalidf(
		"unknown part %q: look it up with 'aligntool parts', or use OTHER for a coupling that is not listed, with its name and the limits on its maker's sheet",
		text)
}

func (c *Catalog) unreadEnding(text string, s *size) error {
	if example := s.family.Notation.example(); example != "" {
		return errs.Invalidf("%q starts as %s, but the rest cannot be read: write it like %s", text, s.name(), example)
	}
	return c.unknownPart(text)
}

// ordered adds what followed the size in the designation.
func (p Part) ordered(o order) (Part, error) {
	style := p.size.family.Notation
	suffix := ""
	if o.spacer != nil {
		if err := p.checkSpacerLength(*o.spacer); err != nil {
			return Part{}, err
		}
		if p.size.hasSpacerChoice() {
			p.SpacerLength = *o.spacer
			suffix = style.spacerSuffix(*o.spacer)
		}
	}
	for hub, bore := range o.diameters {
		if largest := p.MaxBore(hub); largest > 0 && bore > largest {
			p.Notes = append(p.Notes, lang.F(
				"A bore of %s is above the catalogue's largest for this hub, %s: check the designation.",
				bore, largest))
		}
	}
	alike := func(a, b HubClamp) bool { return a.Shaft == b.Shaft && a.Count == b.Count }
	for _, clamp := range slices.CompactFunc(slices.Clone(o.clamps), alike) {
		if carried, listed := p.HubTorque(clamp); listed && carried < p.RatedTorque {
			p.Notes = append(p.Notes, lang.F("The SCE300 on the %s shaft carries only %s, less than the coupling's rated %s.",
				clamp.Shaft, carried, p.RatedTorque))
		}
	}
	p.Bores = o.bores
	p.HubClamps = o.clamps
	p.Full = style.join(p.Designation, suffix, o.bores)
	p.Designation += suffix
	return p, nil
}

func (p Part) checkSpacerLength(length units.Length) error {
	if p.AnySpacerLength {
		if length <= 2*p.Gap {
			return errs.Invalidf("%s leaves no room for a spacer in %s: the flange distance must be above %s",
				length, p.Designation, 2*p.Gap)
		}
		return nil
	}
	offered := p.SpacerLengths
	if fixed := p.nominal(Spacing); fixed != nil {
		offered = []units.Length{*fixed}
	}
	if len(offered) == 0 {
		return errs.Invalidf("%s has no spacer length: leave out the %s", p.Designation, length.Exact(units.MM))
	}
	var names []string
	for _, candidate := range offered {
		if candidate == length {
			return nil
		}
		names = append(names, p.Designation+p.size.family.Notation.spacerSuffix(candidate))
	}
	return errs.Invalidf("%s is not made with a spacer length of %s: the catalogue has %s",
		p.Designation, length, strings.Join(names, ", "))
}
