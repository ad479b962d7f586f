package align

import (
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Method is how the shafts are measured. The empty Method is RimFace.
type Method string

// The methods. Each has a row in [methods].
const (
	RimFace Method = "rim-face"
	Reverse Method = "reverse"
	Laser   Method = "laser"
	Typed   Method = "typed" // Another system gave the offset and the angle.
)

// Option is a part of a [Setup] that only some methods use. Its value is the name of its flag.
type Option string

// The options.
const (
	OptionBracket       Option = "bracket"
	OptionFaceSide      Option = "face-side"
	OptionSag           Option = "sag"
	OptionFaceSag       Option = "face-sag"
	OptionOpposed       Option = "opposed"
	OptionAsRead        Option = "as-read"
	OptionStationarySag Option = "stationary-sag"
	OptionLaserOutward  Option = "laser-outward"
)

// methodRow is all that differs between methods, apart from the signs in [Setup.effect].
type methodRow struct {
	method Method
	label  lang.Text
	// dials are read together and locate the shaft. A method without any takes a typed result.
	dials []Role
	// extras may stand in for one of the dials, or help it.
	extras  []Role
	options []Option
}

var methods = []methodRow{
	{
		method: RimFace, label: lang.T("rim and face"), dials: []Role{Rim, Face}, extras: []Role{SecondFace, Gap},
		options: []Option{OptionBracket, OptionFaceSide, OptionSag, OptionFaceSag, OptionAsRead},
	},
	{
		method: Reverse, label: lang.T("reverse dial"), dials: []Role{Stationary, Movable},
		options: []Option{OptionOpposed, OptionAsRead, OptionSag, OptionStationarySag},
	},
	{
		method: Laser, label: lang.T("laser"), dials: []Role{Stationary, Movable},
		options: []Option{OptionLaserOutward},
	},
	{method: Typed, label: lang.T("typed from another system")},
}

// Methods lists every method, the usual one first.
func Methods() []Method {
	all := make([]Method, len(methods))
	for i, row := range methods {
		all[i] = row.method
	}
	return all
}

// MethodNames returns the names of all methods as a choice, for messages and help.
func MethodNames() string {
	var names []string
	for _, method := range Methods() {
		names = append(names, string(method))
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// ParseMethod reads the name of a method.
func ParseMethod(name string) (Method, error) {
	method := Method(strings.NewReplacer(" ", "-", "_", "-").Replace(units.Normalize(name)))
	if !slices.Contains(Methods(), method) {
		return "", errs.Invalidf("%.50q is not a method: use %s", name, MethodNames())
	}
	return method, nil
}

// MethodFor returns the first method that has a use for the readings, or RimFace without any.
func MethodFor(readings Readings) Method {
	taken := func(role Role) bool { return readings.dial(role) != nil }
	for _, row := range methods[1:] {
		if len(row.dials) == 0 && readings.Typed != nil {
			return row.method
		}
		if readings.Typed == nil && slices.ContainsFunc(row.dials, taken) {
			return row.method
		}
	}
	return RimFace
}

// row falls back to the first method, which is what the empty one means. [Setup.Check] refuses any other.
func (m Method) row() methodRow {
	at := slices.IndexFunc(methods, func(row methodRow) bool { return row.method == m })
	return methods[max(at, 0)]
}

// Label is the method's name for people.
func (m Method) Label() lang.Text { return m.row().label }

// Dials returns the dials that are read together to locate the shaft.
func (m Method) Dials() []Role { return slices.Clone(m.row().dials) }

// Reads reports whether the method has a use for a dial.
func (m Method) Reads(role Role) bool {
	return slices.Contains(m.row().dials, role) || slices.Contains(m.row().extras, role)
}

// Has reports whether an option means anything in the method.
func (m Method) Has(option Option) bool { return slices.Contains(m.row().options, option) }

// IsTyped reports whether the method takes another system's result in place of dials.
func (m Method) IsTyped() bool { return len(m.row().dials) == 0 }

// TwoPlanes reports whether the method finds the angle from two rims, a span apart, and not from a face.
func (m Method) TwoPlanes() bool { return !m.IsTyped() && !m.Reads(Face) }

// Uses returns the names of the method's dials and options.
func (m Method) Uses() (names []string) {
	row := m.row()
	for _, role := range slices.Concat(row.dials, row.extras) {
		names = append(names, string(role))
	}
	for _, option := range row.options {
		names = append(names, string(option))
	}
	return names
}

// lever is the length over which the method's dials see the angle.
func (s Setup) lever() dimension {
	if s.Method.TwoPlanes() {
		return s.span()
	}
	return s.diameter()
}
