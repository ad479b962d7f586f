package units

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"aligntool/internal/errs"
)

// Notation is what is known about how values were written.
type Notation struct {
	Unit  Unit // of values that name none
	Comma Comma
	// FromStationary says that left, right and clockwise were written as seen from the
	// stationary machine. [Notation.Readings] turns them into the view from the movable one.
	FromStationary bool
	// FirstBolt is the angle, in degrees, at which a list of six or more readings starts.
	FirstBolt float64
}

// ParseLength reads a length as [Notation.Length] does. A bare number is in unit.
func ParseLength(text string, unit Unit) (Length, error) {
	return Notation{Unit: unit}.Length(text)
}

// Length reads one length: a decimal (0.05, 50um, 2mil, 35cm), a tape's fraction
// (14 1/2in, 14½"), feet and inches (2'6") or a count of divisions (4.5/100mm).
// ▲ and △ are minus signs, and ±0 is zero. Text that reads two ways is refused.
func (n Notation) Length(text string) (Length, error) {
	written, err := n.amount(text)
	if err != nil {
		return 0, err
	}
	nm, ok := scaled(written.value, written.size.rat(), int64(MaxLength))
	if !ok {
		return 0, errs.Invalidf("%q is more than 100 m: check the value and its unit", text)
	}
	return Length(nm), nil
}

// NamedUnit is the unit that a written length names, which is Inches for feet and
// MM for centimetres and metres. It is empty if the text names none, or is no length.
func (n Notation) NamedUnit(text string) Unit {
	written, _ := n.amount(text)
	return written.named
}

// amount is a length as it was written: so many of some size.
type amount struct {
	value *big.Rat
	size  Length
	named Unit
}

const foot = 12 * Inch

var (
	fractionPattern = regexp.MustCompile(`^(?:([0-9]+)(?: ?- ?| ))?([0-9.,]+) ?/ ?([0-9]+) ?([^0-9]*)$`)
	feetAndInches   = regexp.MustCompile(`^([0-9]+) ?(?:'|ft\.?|feet|foot) ?-? ?([0-9].*)$`)

	signs = strings.NewReplacer("▲", "-", "△", "-", "+/-", "±", "+-", "±")

	tapeDenominators    = []string{"2", "4", "8", "16", "32", "64"}
	decimalDenominators = []string{"10", "100", "1000", "10000"}
)

func (n Notation) amount(text string) (amount, error) {
	if err := checkNumberSize(text); err != nil {
		return amount{}, err
	}
	sign, rest := cutSign(signs.Replace(Normalize(text)))
	if again, _ := cutSign(rest); again != "" {
		return amount{}, notANumber(text)
	}
	written, err := n.unsigned(rest, text)
	switch {
	case err != nil:
		return amount{}, err
	case sign == "±" && written.value.Sign() != 0:
		return amount{}, errs.Invalidf("%q is a tolerance, not a value: write it with + or -, or with no sign", text)
	case sign == "-":
		written.value.Neg(written.value)
	}
	return written, nil
}

func cutSign(plain string) (sign, rest string) {
	for _, sign := range []string{"-", "+", "±"} {
		if rest, found := strings.CutPrefix(plain, sign); found {
			return sign, strings.TrimSpace(rest)
		}
	}
	return "", plain
}

// unsigned reads the normalized part of text that follows its sign.
func (n Notation) unsigned(plain, text string) (amount, error) {
	if strings.ContainsAny(plain, "'f") {
		if match := feetAndInches.FindStringSubmatch(plain); match != nil {
			return n.feet(match[1], match[2], text)
		}
	}
	if strings.Contains(plain, "/") {
		if match := fractionPattern.FindStringSubmatch(plain); match != nil {
			return n.fraction(fraction{match[1], match[2], match[3]}, match[4], text)
		}
	}
	value, name, err := splitPlain(plain, text, n.Comma)
	if err != nil {
		return amount{}, err
	}
	return n.withUnit(value, name, text)
}

// withUnit gives a number the unit of that name, or the notation's if there is no name.
func (n Notation) withUnit(value *big.Rat, name, text string) (amount, error) {
	switch name {
	case "":
		return amount{value, n.Unit.Size(), ""}, nil
	case "cm", "centimetre", "centimetres", "centimeter", "centimeters", "センチ":
		return amount{value, 10 * Millimetre, MM}, nil
	case "m", "metre", "metres", "meter", "meters":
		return amount{value, Metre, MM}, nil
	case "'", "ft", "ft.", "foot", "feet":
		return amount{value, foot, Inches}, nil
	}
	if unit := unitNamed(name); unit != "" {
		return amount{value, unit.Size(), unit}, nil
	}
	return amount{}, errs.Invalidf(
		"%q is not a length: write a number, then mm, cm, m, um, mil, in or ft if you wish", text)
}

// feet reads 2'6". The inches need their mark, since 0'05 and 1'250 are plain numbers in some countries.
func (n Notation) feet(feet, inches, text string) (amount, error) {
	written, err := Notation{Unit: Inches, Comma: n.Comma}.unsigned(inches, text)
	if err != nil || written.named == "" || written.size != Inch || written.value.Cmp(big.NewRat(12, 1)) >= 0 {
		return amount{}, errs.Invalidf(`%q is not feet and inches: write it like 2'6", with fewer than 12 inches`, text)
	}
	whole := wholeNumber(feet)
	written.value.Add(written.value, whole.Mul(whole, big.NewRat(12, 1)))
	return written, nil
}

// wholeNumber reads decimal digits, of which there may be none.
func wholeNumber(digits string) *big.Rat {
	whole, _ := new(big.Int).SetString("0"+digits, 10)
	return new(big.Rat).SetInt(whole)
}

// fraction is the digits of 14 1/2, or of 4.5/100, which has no whole part.
type fraction struct{ whole, numerator, denominator string }

func (n Notation) fraction(f fraction, name, text string) (amount, error) {
	value, err := f.value(n.Comma, text)
	if err != nil {
		return amount{}, err
	}
	if name != "" {
		return n.withUnit(value, strings.TrimSpace(name), text)
	}
	size := f.bareSize(n.Unit)
	if size == 0 {
		bare := strings.TrimSpace(text)
		return amount{}, twoWays(text, bare+"in", bare+"mm")
	}
	return amount{value, size, ""}, nil
}

func (f fraction) value(comma Comma, text string) (*big.Rat, error) {
	numerator, _, err := splitPlain(f.numerator, text, comma)
	if err != nil {
		return nil, err
	}
	denominator := wholeNumber(f.denominator)
	onTape := slices.Contains(tapeDenominators, f.denominator) && numerator.IsInt() && numerator.Cmp(denominator) < 0
	divisions := slices.Contains(decimalDenominators, f.denominator) && f.whole == ""
	switch {
	case !onTape && !divisions:
		return nil, errs.Invalidf("%q is not a fraction that tapes or dials show: write it like 14 1/2in or 5/100mm", text)
	case divisions && numerator.Sign() > 0 && numerator.Cmp(big.NewRat(1, 2)) < 0:
		// Nobody reads less than half a division, but slopes are written so.
		return nil, errs.Invalidf("%q looks like an angle, not a length: write the length as a decimal, like 0.05mm", text)
	}
	value := numerator.Quo(numerator, denominator)
	return value.Add(value, wholeNumber(f.whole)), nil
}

// bareSize is what a fraction with no unit is a fraction of, for someone who works
// in unit. It is zero where the fraction could as well be of an inch as of a millimetre.
func (f fraction) bareSize(unit Unit) Length {
	switch {
	case unit == Inches:
		return Inch
	case unit == Mils && (f.denominator == "1000" || f.denominator == "10000"):
		return Inch
	case unit == Mils && f.denominator == "2":
		return Mil
	case unit != Mils && (f.denominator == "10" || f.denominator == "100"):
		return Millimetre
	}
	return 0
}
