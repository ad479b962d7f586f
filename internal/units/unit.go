package units

import (
	"regexp"
	"strings"

	"aligntool/internal/errs"
)

// Unit is a unit of length that gauges are read in. The empty Unit is millimetres.
type Unit string

// The units of length that are read and printed.
const (
	MM          Unit = "mm"
	Hundredths  Unit = "0.01mm" // the divisions of a metric dial, written 1/100 mm in Japan
	Micrometres Unit = "um"
	Mils        Unit = "mil"
	Inches      Unit = "in"
)

// ParseUnit reads the name of a unit of length.
func ParseUnit(name string) (Unit, error) {
	if unit := unitNamed(Normalize(name)); unit != "" {
		return unit, nil
	}
	return "", errs.Invalidf("%q is not a unit of length: use mm, 0.01mm, um, mil or in", name)
}

// unitNamed is the unit with that normalized name, or the empty one.
func unitNamed(name string) Unit {
	switch name {
	case "mm", "millimetre", "millimetres", "millimeter", "millimeters", "ミリ":
		return MM
	case "um", "μm", "μ", "micron", "microns", "ミクロン":
		return Micrometres
	case "mil", "mils", "thou", "ミル":
		return Mils
	case "in", "in.", "inch", "inches", `"`, "''", "インチ":
		return Inches
	}
	// A heading may give its unit as a factor, such as ×0.01 mm.
	switch strings.TrimLeft(strings.ReplaceAll(name, " ", ""), "x×*") {
	case "0.01mm", "0,01mm", ".01mm", "1/100mm", "1/100", "1/100ミリ", "100分の1mm", "100分の1ミリ":
		return Hundredths
	case "0.001mm", "0,001mm", ".001mm", "1/1000mm":
		return Micrometres
	case "0.001in", ".001in", `0.001"`, `.001"`, "1/1000in", `1/1000"`:
		return Mils
	}
	return ""
}

// UnmarshalText reads a unit's name. No name leaves the unit unset.
func (u *Unit) UnmarshalText(text []byte) (err error) {
	*u = ""
	if len(text) > 0 {
		*u, err = ParseUnit(string(text))
	}
	return err
}

// String is the unit's name as it stands after a number. [ParseUnit] reads it back.
func (u Unit) String() string {
	switch u {
	case "":
		return string(MM)
	case Hundredths:
		return "×0.01mm"
	}
	return string(u)
}

// Shown is the unit in which to show results to someone who types in u:
// millimetres for hundredths of one, and otherwise u itself.
func (u Unit) Shown() Unit {
	if u == Hundredths {
		return MM
	}
	return u
}

// Imperial reports whether the unit is inches or mils.
func (u Unit) Imperial() bool { return u == Mils || u == Inches }

// Size is the length of one unit.
func (u Unit) Size() Length {
	switch u {
	case Hundredths:
		return 10 * Micrometre
	case Micrometres:
		return Micrometre
	case Mils:
		return Mil
	case Inches:
		return Inch
	default:
		return Millimetre
	}
}

// Graduation is one division of the usual dial that is read in this unit: 0.01 mm
// for millimetres and hundredths, 1 mil for mils and inches, and 1 µm for micrometres.
func (u Unit) Graduation() Length {
	switch {
	case u.Imperial():
		return Mil
	case u == Micrometres:
		return Micrometre
	}
	return 10 * Micrometre
}

// decimals is how many decimals show about a micrometre.
func (u Unit) decimals() int {
	switch u {
	case Hundredths:
		return 1
	case Micrometres:
		return 0
	case Mils:
		return 2
	case Inches:
		return 5
	default:
		return 3
	}
}

var unitAfterNumber = regexp.MustCompile(`[0-9.] ?([\pL"']+)`)

// UnitIn returns the first unit that a length or a set of readings names, or the empty one if all are bare.
func UnitIn(text string) Unit {
	for _, match := range unitAfterNumber.FindAllStringSubmatch(Normalize(text), -1) {
		if unit := (Notation{}).NamedUnit("1" + match[1]); unit != "" {
			return unit
		}
	}
	return ""
}
