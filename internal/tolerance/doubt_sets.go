package tolerance

import (
	"math"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// dialRoles are the sets that a dial, a detector or feeler gauges give.
var dialRoles = []align.Role{align.Rim, align.Face, align.SecondFace, align.Gap, align.Stationary, align.Movable}

// allRoles are all that a [Measured] may hold.
var allRoles = slices.Concat(dialRoles, []align.Role{RoleOffset, RoleAlignment, RoleSpacing})

// dialOf returns the field that holds a set, or nil for a role that is no dial's.
func (m *Measured) dialOf(role align.Role) **align.Dial {
	switch role {
	case align.Rim:
		return &m.Rim
	case align.Face:
		return &m.Face
	case align.SecondFace:
		return &m.SecondFace
	case align.Gap:
		return &m.Gap
	case align.Stationary:
		return &m.Stationary
	case align.Movable:
		return &m.Movable
	}
	return nil
}

// own replaces a set with a copy that may be changed, and returns the places of the copy's
// values and of its gauge's count. A set that was not measured has no values.
func (m *Measured) own(role align.Role) (values []*units.Length, count *units.Length) {
	switch field := m.dialOf(role); {
	case role == RoleOffset && m.Offset != nil:
		m.Offset = new(*m.Offset)
		return []*units.Length{&m.Offset.Value}, &m.Offset.Count
	case role == RoleSpacing && m.Spacing != nil:
		m.Spacing = new(*m.Spacing)
		return []*units.Length{&m.Spacing.Value}, &m.Spacing.Count
	case role == RoleAlignment && m.Typed != nil:
		m.Typed = new(*m.Typed)
		return []*units.Length{&m.Typed.Vertical.Offset, &m.Typed.Horizontal.Offset}, new(units.Length)
	case field != nil && *field != nil:
		dial := new(**field)
		*field = dial
		dial.Points = slices.Clone(dial.Points)
		for i := range dial.Points {
			values = append(values, &dial.Points[i].Value)
		}
		for _, optional := range []**units.Length{&dial.TIR, &dial.Closing} {
			if *optional != nil {
				*optional = new(**optional)
				values = append(values, *optional)
			}
		}
		return values, &dial.Count
	}
	return nil, nil
}

// number is a number as it was typed, whatever its unit, in millionths.
type number int64

// The steps in which numbers are written.
const (
	thousandth number = 1000
	hundredth         = 10 * thousandth
	tenth             = 10 * hundredth
	one               = 10 * tenth
)

// numberOf is what was typed to give a length in a unit, to the five decimals that a nanometre keeps of a mil.
func numberOf(length units.Length, unit units.Unit) number {
	const finest = thousandth / 20
	return number(math.Round(length.In(unit)*float64(one/finest))) * finest
}

func (n number) in(unit units.Unit) units.Length {
	return units.Length(math.Round(float64(n) / float64(one) * float64(unit.Size())))
}

// String prints the number without trailing zeros.
func (n number) String() string { return n.in(units.MM).Exact(units.MM) }

// typedSet is a set as the numbers that were typed for it.
type typedSet struct {
	Origin
	role    align.Role
	numbers []number
	count   units.Length
	// dial is nil for an offset, a spacing or an alignment.
	dial *align.Dial
}

// setOf returns a set as numbers in its origin's unit. It has none if it was not measured.
func setOf(m Measured, role align.Role, origin Origin) typedSet {
	set := typedSet{Origin: origin, role: role}
	if set.Unit == "" {
		set.Unit = units.MM
	}
	values, count := m.own(role)
	for _, value := range values {
		set.numbers = append(set.numbers, numberOf(*value, set.Unit))
		set.count = *count
	}
	if field := m.dialOf(role); field != nil {
		set.dial = *field
	}
	return set
}

// typedSets returns the typed sets that are not all zeros, which are the same in every unit.
func (c Case) typedSets() []typedSet {
	var sets []typedSet
	for _, role := range allRoles {
		if set := setOf(c.Measured, role, c.Origins[role]); set.Typed && set.furthest() > 0 {
			sets = append(sets, set)
		}
	}
	return sets
}

// furthest is the largest number, without its sign.
func (s typedSet) furthest() (most number) {
	for _, n := range s.numbers {
		most = max(most, n, -n)
	}
	return most
}

// swing is about what a dial would travel for the set: an offset counts twice.
func (s typedSet) swing() number {
	switch {
	case s.dial == nil:
		return 2 * s.furthest()
	case len(s.numbers) < 2:
		return s.furthest()
	}
	return slices.Max(s.numbers) - slices.Min(s.numbers)
}

// inStepsOf reports whether all the numbers are whole multiples of step.
func (s typedSet) inStepsOf(step number) bool {
	return !slices.ContainsFunc(s.numbers, func(n number) bool { return n%step != 0 })
}

// hasFineGauge reports whether the user stated a graduation, finer than the usual one, that gives these numbers.
func (s typedSet) hasFineGauge() bool {
	half := numberOf(s.count, s.Unit) / 2
	return s.Stated && s.count < s.Unit.Graduation() && half > 0 && s.inStepsOf(half)
}

// text is the set's name and its first few numbers.
func (s typedSet) text() lang.Text {
	const most = 5
	var shown []lang.Text
	for _, n := range s.numbers[:min(len(s.numbers), most)] {
		shown = append(shown, lang.Verbatim(n.String()))
	}
	if len(s.numbers) > most {
		shown = append(shown, lang.Verbatim("…"))
	}
	return lang.JoinWith(lang.Verbatim(" "), roleName(s.role), lang.JoinWith(lang.Verbatim(", "), shown...))
}

func roleName(role align.Role) lang.Text {
	switch role {
	case RoleOffset, RoleAlignment:
		return lang.T("offset")
	case RoleSpacing:
		return lang.T("spacing")
	}
	return role.Label()
}

func setsText(sets []typedSet) lang.Text {
	texts := make([]lang.Text, len(sets))
	for i, set := range sets {
		texts[i] = set.text()
	}
	return lang.JoinWith(lang.Verbatim("; "), texts...)
}

func rolesOf(sets []typedSet) []align.Role {
	roles := make([]align.Role, len(sets))
	for i, set := range sets {
		roles[i] = set.role
	}
	return roles
}

// where returns the sets that pass a test.
func where(sets []typedSet, test func(typedSet) bool) []typedSet {
	return slices.DeleteFunc(slices.Clone(sets), func(s typedSet) bool { return !test(s) })
}

func widestSwing(sets []typedSet) (widest number) {
	for _, set := range sets {
		widest = max(widest, set.swing())
	}
	return widest
}

// withNumbers returns the case with a set's values replaced by its numbers in a unit.
func (c Case) withNumbers(set typedSet, unit units.Unit) Case {
	values, _ := c.Measured.own(set.role)
	for i, value := range values {
		*value = set.numbers[i].in(unit)
	}
	return c
}
