package units

import (
	"encoding/json"
	"math"
	"math/big"
	"slices"
	"strings"

	"aligntool/internal/errs"
)

// Length counts nanometres, so that a value on its limit equals the limit.
// In JSON it is that integer; in TOML it is millimetres, or text with a unit.
type Length int64

// Common lengths.
const (
	Nanometre  Length = 1
	Micrometre Length = 1000
	Millimetre Length = 1000 * Micrometre
	Metre      Length = 1000 * Millimetre
	Mil        Length = 25400
	Inch       Length = 1000 * Mil

	// MaxLength bounds what is parsed, far below where sums could overflow.
	MaxLength = 100 * Metre
)

// Unit is a unit of length. The empty Unit is millimetres.
type Unit string

// The units of length that are read and printed.
const (
	MM          Unit = "mm"
	Micrometres Unit = "um"
	Mils        Unit = "mil"
	Inches      Unit = "in"
)

// ParseUnit reads the name of a unit of length.
func ParseUnit(name string) (Unit, error) {
	switch Normalize(name) {
	case "mm", "millimetre", "millimetres", "millimeter", "millimeters":
		return MM, nil
	case "um", "μm", "μ", "micron", "microns":
		return Micrometres, nil
	case "mil", "mils", "thou":
		return Mils, nil
	case "in", "in.", "inch", "inches", `"`:
		return Inches, nil
	}
	return "", errs.Invalidf("%q is not a unit of length: use mm, um, mil or in", name)
}

// UnmarshalText reads a unit's name. No name leaves the unit unset.
func (u *Unit) UnmarshalText(text []byte) (err error) {
	if *u = ""; len(text) > 0 {
		*u, err = ParseUnit(string(text))
	}
	return err
}

func (u Unit) String() string {
	if u == "" {
		return string(MM)
	}
	return string(u)
}

// Size is the length of one unit.
func (u Unit) Size() Length {
	switch u {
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

// decimals is how many decimals show about a micrometre.
func (u Unit) decimals() int {
	switch u {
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

// Notation is what is known about how values were written.
type Notation struct {
	Unit  Unit // of values that name none
	Comma Comma
}

// ParseLength reads a length such as 0.05, 50um, 2mil or 0.002in. A bare number is in unit.
func ParseLength(text string, unit Unit) (Length, error) {
	return Notation{Unit: unit}.Length(text)
}

// Length reads one length.
func (n Notation) Length(text string) (Length, error) {
	value, name, err := splitQuantity(text, n.Comma)
	if err != nil {
		return 0, err
	}
	unit := n.Unit
	if name != "" {
		if unit, err = ParseUnit(name); err != nil {
			return 0, errs.Invalidf("%q is not a length: write a number, then mm, um, mil or in if you wish", text)
		}
	}
	nm, ok := scaled(value, unit.Size().rat(), int64(MaxLength))
	if !ok {
		return 0, errs.Invalidf("%q is more than 100 m: check the value and its unit", text)
	}
	return Length(nm), nil
}

// FromMM rounds millimetres to the nearest nanometre.
func FromMM(mm float64) Length { return Length(math.Round(mm * float64(Millimetre))) }

// MM is the length in millimetres.
func (l Length) MM() float64 { return l.In(MM) }

// In is the length as a number of units.
func (l Length) In(unit Unit) float64 { return float64(l) / float64(unit.Size()) }

// Abs is the length without its sign.
func (l Length) Abs() Length { return max(l, -l) }

func (l Length) rat() *big.Rat { return big.NewRat(int64(l), 1) }

// Fixed prints the number of units with the given decimals.
func (l Length) Fixed(unit Unit, decimals int) string {
	return fixed(int64(l), unit.Size().rat(), decimals)
}

// Number prints the number of units to about a micrometre: "0.113".
func (l Length) Number(unit Unit) string { return l.Fixed(unit, unit.decimals()) }

// Format prints Number and the unit: "0.113 mm".
func (l Length) Format(unit Unit) string { return l.Number(unit) + " " + unit.String() }

// Signed is Format with a plus sign on positive lengths.
func (l Length) Signed(unit Unit) string {
	if l > 0 && strings.Trim(l.Number(unit), "0.") != "" {
		return "+" + l.Format(unit)
	}
	return l.Format(unit)
}

// Exact prints the number of units to the nanometre, without trailing zeros: "0.1".
func (l Length) Exact(unit Unit) string { return trimZeros(l.Fixed(unit, unit.decimals()+3), 0) }

func (l Length) String() string { return l.Exact(MM) + " mm" }

// DecimalsApart is how many decimals it takes for value to print differently
// from each limit that it does not equal, and for their difference to show.
// It is at least the unit's usual number.
func DecimalsApart(unit Unit, value Length, limits ...Length) int {
	decimals := unit.decimals()
	alike := func(a, b Length) bool { return a != b && a.Fixed(unit, decimals) == b.Fixed(unit, decimals) }
	for slices.ContainsFunc(limits, func(limit Length) bool { return alike(value, limit) || alike(value-limit, 0) }) {
		decimals++
	}
	return decimals
}

// UnmarshalText reads a length from a configuration file.
func (l *Length) UnmarshalText(text []byte) (err error) {
	*l, err = ParseLength(string(text), MM)
	return err
}

// UnmarshalJSON reads nanometres; without it, UnmarshalText would make JSON refuse numbers.
func (l *Length) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, (*int64)(l)) }
