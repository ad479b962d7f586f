package units

import (
	"slices"
	"strconv"

	"aligntool/internal/errs"
)

// Speed is revolutions per minute.
type Speed float64

const maxSpeed = 1_000_000

var speedUnits = []string{"", "rpm", "r.p.m", "r.p.m.", "r/min", "/min", "min-1", "min^-1"}

// ParseSpeed reads a shaft speed such as 1750 or "1,750 rpm". It refuses 1.750:
// taken for 1.75 rpm it would earn the loosest limit.
func ParseSpeed(text string) (Speed, error) {
	value, unit, err := splitQuantity(text, CommaThousands)
	if err != nil || !slices.Contains(speedUnits, unit) {
		return 0, errs.Invalidf("%.50q is not a speed: write revolutions per minute, like 1750", text)
	}
	rpm, _ := value.Float64()
	if _, _, err := splitQuantity(text, CommaDecimal); err != nil {
		return 0, twoWays(text, strconv.FormatFloat(rpm, 'f', 4, 64), strconv.FormatFloat(rpm*1000, 'f', 0, 64))
	}
	if rpm <= 0 || rpm > maxSpeed {
		return 0, errs.Invalidf("a speed of %q is out of range: give more than 0 and at most 1000000 rpm", text)
	}
	return Speed(rpm), nil
}

// Number prints the speed without its unit.
func (s Speed) Number() string { return strconv.FormatFloat(float64(s), 'f', -1, 64) }

// String prints the speed with its unit.
func (s Speed) String() string { return s.Number() + " rpm" }
