package tolerance

import (
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// wrapDoubt asks about a needle that went back past zero on a 0–100 dial, and was written down as 90 or so.
func wrapDoubt(c Case) *Doubt {
	if c.Setup.Method == align.Laser {
		return nil
	}
	sets := c.typedSets()
	writesMinus := slices.ContainsFunc(sets, func(s typedSet) bool { return slices.Min(s.numbers) < 0 })
	fixed := c
	var written, meant []typedSet
	var likely bool
	for _, set := range sets {
		unwrapped, ok := set.unwrapped()
		if !ok {
			continue
		}
		candidate := fixed.withNumbers(unwrapped, set.Unit)
		if !keepsValidity(*candidate.Measured.dialOf(set.role)) {
			continue
		}
		// A wrapped set often keeps the validity rule too. It is then told by how little the needle would have moved.
		hardlyMoved := 3*unwrapped.swing() <= set.swing() && !writesMinus
		plain := hardlyMoved || !keepsValidity(set.dial)
		likely = likely || plain
		// Whoever writes no minus for one dial writes none for the other.
		if plain || !writesMinus {
			fixed = candidate
			written = append(written, set)
			meant = append(meant, unwrapped)
		}
	}
	if !likely {
		return nil
	}
	return c.ifItMatters(Doubt{
		ID:       DoubtWrap,
		Roles:    rolesOf(written),
		Question: lang.F("Did the needle pass zero? On a 0–100 dial, %[1]s means %[2]s.", setsText(written), setsText(meant)),
		Confirm:  lang.T("No, it travelled that far"),
		Fix:      &Fix{Label: lang.T("Yes, it passed zero"), Case: fixed},
	})
}

// unwrapped returns the set as it is if the needle took the short way from each reading to the next.
// It is not ok if that changes nothing, or if the numbers are not off the face of a 0–100 dial.
func (s typedSet) unwrapped() (set typedSet, ok bool) {
	if s.dial == nil || len(s.numbers) < 2 || s.role == align.Gap {
		return s, false
	}
	division := numberOf(s.Unit.Graduation(), s.Unit)
	turn := 100 * division
	if slices.Min(s.numbers) < 0 || slices.Max(s.numbers) >= turn || !s.inStepsOf(division/4) {
		return s, false
	}
	set = s
	set.numbers = slices.Clone(s.numbers)
	for i := 1; i < len(set.numbers); i++ {
		for set.numbers[i]-set.numbers[i-1] > turn/2 {
			set.numbers[i] -= turn
		}
		for set.numbers[i-1]-set.numbers[i] > turn/2 {
			set.numbers[i] += turn
		}
	}
	// An opposed dial has its zero elsewhere than at its first reading.
	if zero := slices.Index(s.numbers, 0); zero > 0 {
		shift := set.numbers[zero]
		for i := range set.numbers {
			set.numbers[i] -= shift
		}
	}
	return set, !slices.Equal(set.numbers, s.numbers)
}

func keepsValidity(dial *align.Dial) bool {
	swing, err := dial.Rim(0)
	return err == nil && len(swing.Doubts) == 0
}

// opposedDoubt asks about a dial that stands half a turn from its partner and has its zero in the wrong place.
// Both are zeroed together, so its zero is at its own 6 o'clock, which comes first only if it is written as read.
func opposedDoubt(c Case) *Doubt {
	role := align.SecondFace
	if c.Setup.Opposed && c.Setup.Method.Has(align.OptionOpposed) {
		role = align.Stationary
	}
	dial := *c.Measured.dialOf(role)
	if dial == nil || !c.Origins[role].Typed {
		return nil
	}
	top := slices.IndexFunc(dial.Points, func(p units.Point) bool { return p.Degrees == 0 })
	bottom := slices.IndexFunc(dial.Points, func(p units.Point) bool { return p.Degrees == 180 })
	if top < 0 || bottom < 0 {
		return nil
	}
	zeroFirst := dial.Points[top].Value == 0
	zeroThird := dial.Points[bottom].Value == 0
	if zeroFirst == zeroThird || zeroFirst == c.Setup.AsRead {
		return nil
	}
	fixed := c
	fixed.Setup.AsRead = zeroFirst
	doubt := Doubt{ID: DoubtOpposed, Roles: []align.Role{role}}
	if zeroFirst {
		doubt.Question = lang.F("The %s dial starts at 6 o'clock, but its zero is at 12. "+
			"Were both dials written down as they were read?", role.Label())
		doubt.Confirm = lang.T("No, each by its own position")
		doubt.Fix = &Fix{Label: lang.T("Yes, as they were read"), Case: fixed}
	} else {
		doubt.Question = lang.F("The %s dial's zero is not its first reading. "+
			"Was each dial written down by its own position?", role.Label())
		doubt.Confirm = lang.T("No, as they were read")
		doubt.Fix = &Fix{Label: lang.T("Yes, each by its own position"), Case: fixed}
	}
	return c.ifItMatters(doubt)
}

// stillDoubt asks about a gauge that may touch nothing. An offset or a spacing is one reading, and never moves.
func stillDoubt(c Case) *Doubt {
	roles, names := c.measuredWith(dialRoles, func(o Origin) bool { return o.Still })
	if roles == nil {
		return nil
	}
	return &Doubt{
		ID:    DoubtStill,
		Roles: roles,
		Question: lang.F("The gauge never moved (%s). Was it touching while the shafts turned? "+
			"If not, set it and measure again.", names),
		Confirm: lang.T("Yes, it was touching"),
	}
}

func gaugeUnitDoubt(c Case) *Doubt {
	roles, names := c.measuredWith(allRoles, func(o Origin) bool { return o.ChangedUnit })
	if roles == nil {
		return nil
	}
	return &Doubt{
		ID:    DoubtGaugeUnit,
		Roles: roles,
		Question: lang.F("The gauge changed its unit or its decimals within a set (%s). Was a button pressed? "+
			"If so, check its unit and measure again.", names),
		Confirm: lang.T("No, the readings are right"),
	}
}

// measuredWith returns those of the roles that were measured and whose origin passes a test, and their names.
func (c Case) measuredWith(among []align.Role, test func(Origin) bool) (roles []align.Role, names lang.Text) {
	var labels []lang.Text
	for _, role := range among {
		if set := setOf(c.Measured, role, c.Origins[role]); len(set.numbers) > 0 && test(set.Origin) {
			roles = append(roles, role)
			labels = append(labels, roleName(role))
		}
	}
	return roles, lang.List(labels)
}
