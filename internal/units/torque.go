package units

import (
	"encoding/json"
	"math"
	"math/big"
	"strings"

	"aligntool/internal/errs"
)

// Torque counts micronewton-metres. In JSON it is that integer; in TOML it is
// newton-metres, or text with a unit.
type Torque int64

// NewtonMetre is one N·m.
const NewtonMetre Torque = 1_000_000

const maxTorque = 100_000_000 * NewtonMetre

// TorqueUnit is a unit of torque. The empty TorqueUnit is N·m.
type TorqueUnit string

// The units of torque that are read and printed.
const (
	Nm    TorqueUnit = "N·m"
	Ncm   TorqueUnit = "N·cm"
	KNm   TorqueUnit = "kN·m"
	KgfM  TorqueUnit = "kgf·m"
	KgfCm TorqueUnit = "kgf·cm"
	LbfFt TorqueUnit = "lbf·ft"
	LbfIn TorqueUnit = "lbf·in"
)

var unitJoiners = strings.NewReplacer("·", "", "・", "", "⋅", "", "•", "", ".", "", "-", "", "*", "", " ", "")

// ParseTorqueUnit reads the name of a unit of torque, however its parts are joined.
func ParseTorqueUnit(name string) (TorqueUnit, error) {
	switch unitJoiners.Replace(Normalize(name)) {
	case "nm":
		return Nm, nil
	case "ncm":
		return Ncm, nil
	case "knm":
		return KNm, nil
	case "kgfm", "kgm":
		return KgfM, nil
	case "kgfcm", "kgcm":
		return KgfCm, nil
	case "lbfft", "lbft", "ftlb", "ftlbs", "ftlbf":
		return LbfFt, nil
	case "lbfin", "lbin", "inlb", "inlbs", "inlbf":
		return LbfIn, nil
	}
	return "", errs.Invalidf("%q is not a unit of torque: use N·m, kgf·m or lbf·ft", name)
}

// UnmarshalText reads a unit's name. No name leaves the unit unset.
func (u *TorqueUnit) UnmarshalText(text []byte) (err error) {
	*u = ""
	if len(text) > 0 {
		*u, err = ParseTorqueUnit(string(text))
	}
	return err
}

// String is the unit's symbol.
func (u TorqueUnit) String() string {
	if u == "" {
		return string(Nm)
	}
	return string(u)
}

// size is one unit in µN·m, exactly, from standard gravity and the international pound and inch.
func (u TorqueUnit) size() *big.Rat {
	poundInch := big.NewRat(44482216152605*254, 100_000_000_000)
	switch u {
	case Ncm:
		return big.NewRat(10_000, 1)
	case KNm:
		return big.NewRat(1_000_000_000, 1)
	case KgfM:
		return big.NewRat(9_806_650, 1)
	case KgfCm:
		return big.NewRat(9_806_650, 100)
	case LbfFt:
		return poundInch.Mul(poundInch, big.NewRat(12, 1))
	case LbfIn:
		return poundInch
	default:
		return big.NewRat(int64(NewtonMetre), 1)
	}
}

// ParseTorque reads a torque such as 34, 34Nm or 25 lbf·ft. A bare number is in unit.
func ParseTorque(text string, unit TorqueUnit) (Torque, error) {
	value, name, err := splitQuantity(text, CommaUnknown)
	if err != nil {
		return 0, err
	}
	if name != "" {
		if unit, err = ParseTorqueUnit(name); err != nil {
			return 0, err
		}
	}
	micro, ok := scaled(value, unit.size(), int64(maxTorque))
	if !ok {
		return 0, errs.Invalidf("%q is too large for a torque: check the value and its unit", text)
	}
	return Torque(micro), nil
}

// FromNm rounds newton-metres to a Torque.
func FromNm(nm float64) Torque { return Torque(math.Round(nm * float64(NewtonMetre))) }

// Nm is the torque in newton-metres.
func (t Torque) Nm() float64 { return float64(t) / float64(NewtonMetre) }

// Fixed prints the number of units with the given decimals.
func (t Torque) Fixed(unit TorqueUnit, decimals int) string {
	return fixed(int64(t), unit.size(), decimals)
}

// Number prints the number of units to two decimals, without trailing zeros: "11.33".
func (t Torque) Number(unit TorqueUnit) string { return trimZeros(t.Fixed(unit, 2), 0) }

// Format prints Number and the unit: "34 N·m".
func (t Torque) Format(unit TorqueUnit) string { return t.Number(unit) + " " + unit.String() }

// String prints newton-metres, with their unit.
func (t Torque) String() string { return t.Format(Nm) }

// UnmarshalText reads a torque from a configuration file.
func (t *Torque) UnmarshalText(text []byte) (err error) {
	*t, err = ParseTorque(string(text), Nm)
	return err
}

// UnmarshalJSON reads µN·m; without it, UnmarshalText would make JSON refuse numbers.
func (t *Torque) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, (*int64)(t)) }
