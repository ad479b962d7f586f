package sizing

import (
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

const (
	newtonsPerKgf = 9.80665
	newtonsPerLbf = 4.4482216152605
	mpaPerKsi     = 6.894757
	mostQuantity  = 1e9 // far beyond any catalogue; keeps the arithmetic in range
)

// ParsePower reads a motor's power in kilowatts: "15", "15 kW", "750W", "20 PS" or "20hp".
func ParsePower(text string) (float64, error) {
	return parseQuantity(text, "kW, W, PS, hp", map[string]float64{
		"": 1, "kw": 1, "w": 0.001, "ps": 0.73549875, "hp": 0.74569987,
	})
}

// ParseForce reads a force in newtons: "5000", "5 kN" or "500kgf".
func ParseForce(text string) (float64, error) {
	return parseQuantity(text, "N, kN, kgf, lbf", map[string]float64{
		"": 1, "n": 1, "kn": 1000, "kgf": newtonsPerKgf, "lbf": newtonsPerLbf,
	})
}

// ParseStress reads a yield strength in megapascals: "220", "220 N/mm2" or "22.4kgf/mm2".
func ParseStress(text string) (float64, error) {
	return parseQuantity(text, "MPa, N/mm2, kgf/mm2, ksi", map[string]float64{
		"": 1, "mpa": 1, "n/mm2": 1, "kgf/mm2": newtonsPerKgf, "ksi": mpaPerKsi,
	})
}

// ParseHours reads a time in hours: "8" or "20000 h".
func ParseHours(text string) (float64, error) {
	return parseQuantity(text, "h", map[string]float64{"": 1, "h": 1, "hr": 1, "hours": 1, "時間": 1})
}

// ParseFactor reads a bare number above 0, such as a load factor.
func ParseFactor(text string) (float64, error) {
	number, err := units.ParseNumber(text)
	if err != nil {
		return 0, err
	}
	return number, checkRange(text, number)
}

func parseQuantity(text, unitNames string, sizes map[string]float64) (float64, error) {
	number, unit, err := units.SplitNumber(text)
	if err != nil {
		return 0, err
	}
	size, known := sizes[unit]
	if !known {
		return 0, errs.Invalidf("%q has a unit that does not belong here: use %s", text, unitNames)
	}
	return number * size, checkRange(text, number*size)
}

func checkRange(text string, value float64) error {
	if value < 1/mostQuantity || value > mostQuantity {
		return errs.Invalidf("%q is out of range: give a value above 0, and check its unit", text)
	}
	return nil
}

// ParseSize reads a length above 0, such as a diameter.
func ParseSize(text string) (units.Length, error) { return ParseSizeIn(text, units.MM) }

// ParseSizeIn is [ParseSize] with bare numbers in unit.
func ParseSizeIn(text string, unit units.Unit) (units.Length, error) {
	length, err := units.ParseLength(strings.TrimLeft(text, " φΦϕØø⌀∅"), unit)
	if err != nil {
		return 0, err
	}
	return length, checkRange(text, length.MM())
}

// ParseShafts reads one diameter or two: "42,35", or with decimal commas "42,5 35" or "42,5;35".
func ParseShafts(text string) ([]units.Length, error) {
	plain := strings.NewReplacer(", ", " ", ";", " ", " mm", "mm", " in", "in").Replace(units.Normalize(text))
	fields := strings.Fields(plain)
	byComma := len(fields) == 1
	if byComma {
		fields = strings.Split(fields[0], ",")
	}
	if len(fields) < 1 || len(fields) > 2 {
		return nil, errs.Invalidf(
			"%.40q is not one or two diameters: write the driving shaft, then the driven, like 42,35", text)
	}
	var shafts []units.Length
	for _, field := range fields {
		shaft, err := ParseSize(field)
		if err != nil {
			return nil, err
		}
		shafts = append(shafts, shaft)
	}
	// No coupling joins shafts as unlike as 42 and 5, so that comma may well be a decimal one.
	if byComma && len(fields) == 2 && len(fields[1]) == 1 && shafts[0] > 4*shafts[1] {
		return nil, errs.Invalidf(`%q reads two ways: write %s.%s for one shaft, or "%[2]s %[3]s" for two`,
			text, fields[0], fields[1])
	}
	return shafts, nil
}
