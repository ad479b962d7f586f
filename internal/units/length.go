package units

import (
	"encoding/json"
	"math"
	"math/big"
	"slices"
	"strings"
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

// String prints the exact millimetres, with their unit.
func (l Length) String() string { return l.Exact(MM) + " mm" }

// DecimalsApart is how many decimals it takes for value to print differently
// from each limit that it does not equal, and for their difference to show.
// It is at least the unit's usual number.
func DecimalsApart(unit Unit, value Length, limits ...Length) int {
	decimals := unit.decimals()
	alike := func(a, b Length) bool { return a != b && a.Fixed(unit, decimals) == b.Fixed(unit, decimals) }
	hidden := func(limit Length) bool { return alike(value, limit) || alike(value-limit, 0) }
	for slices.ContainsFunc(limits, hidden) {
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
