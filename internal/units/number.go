// Package units holds exact quantities and reads them as people type them.
package units

import (
	"math/big"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"aligntool/internal/errs"

	"golang.org/x/text/unicode/norm"
)

const maxNumberChars = 48

var (
	quantityPattern = regexp.MustCompile(`^([+-]?) ?([0-9.,]*[0-9][0-9.,]*)(e[+-]?[0-9]{1,2})? ?([^0-9+.,-].*)?$`)
	oneGroupPattern = regexp.MustCompile(`^[1-9][0-9]{0,2}[.,][0-9]{3}$`)
	commaGrouped    = regexp.MustCompile(`^[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?$`)
	pointGrouped    = regexp.MustCompile(`^[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+$`)

	typography = strings.NewReplacer(
		"−", "-", "‐", "-", "‒", "-", "–", "-", "—", "-", "―", "-", "ー", "-",
		"、", ",", "。", ".", "⁄", "/", "∕", "/", "\u200b", "", "\ufeff", "",
		"′′", `"`, "”", `"`, "“", `"`, "′", "'", "’", "'",
	)

	// gluedFraction finds 14½, which Unicode's own normal form would turn into 141/2.
	gluedFraction = regexp.MustCompile(`([0-9０-９])([¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]+[⁄/])`)
)

// Normalize turns a typed value into plain lower-case text: full-width
// characters, Unicode minus signs and odd spaces become their ASCII forms,
// and 14½ becomes 14-1/2.
func Normalize(text string) string {
	if utf8.RuneCountInString(text) < len(text) {
		// A sheet has hundreds of thousands of cells, and few of them hold a fraction or a space.
		if strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.No, r) }) {
			text = gluedFraction.ReplaceAllString(text, "$1-$2")
		}
		text = typography.Replace(norm.NFKC.String(text))
	}
	if strings.ContainsFunc(text, unicode.IsSpace) {
		text = strings.Join(strings.Fields(text), " ")
	}
	return strings.ToLower(text)
}

// Comma says what a comma means in a number such as 1,250, which reads two ways.
type Comma int

// Where nothing else settles it, such a number is refused.
const (
	CommaUnknown Comma = iota
	CommaDecimal
	CommaThousands
)

// splitQuantity reads an exact number and returns the unit word that follows it.
func splitQuantity(text string, comma Comma) (*big.Rat, string, error) {
	if err := checkNumberSize(text); err != nil {
		return nil, "", err
	}
	return splitPlain(Normalize(text), text, comma)
}

func checkNumberSize(text string) error {
	if utf8.RuneCountInString(strings.TrimSpace(text)) > maxNumberChars {
		return errs.Invalidf("a number has %d characters at most", maxNumberChars)
	}
	return nil
}

// splitPlain is splitQuantity for normalized text. Its errors quote text, which is what was typed.
func splitPlain(normalized, text string, comma Comma) (*big.Rat, string, error) {
	match := quantityPattern.FindStringSubmatch(normalized)
	if match == nil {
		return nil, "", notANumber(text)
	}
	sign, digits, exponent, unit := match[1], match[2], match[3], match[4]
	plain, err := plainDigits(digits, comma)
	if err != nil {
		return nil, "", err
	}
	value, ok := new(big.Rat).SetString(sign + plain + exponent)
	if !ok {
		return nil, "", notANumber(text)
	}
	return value, strings.TrimSpace(unit), nil
}

// plainDigits drops the marks between thousands, and makes the decimal mark a point.
func plainDigits(digits string, comma Comma) (string, error) {
	switch {
	case oneGroupPattern.MatchString(digits):
		return settleOneGroup(digits, comma)
	case commaGrouped.MatchString(digits):
		return strings.ReplaceAll(digits, ",", ""), nil
	case pointGrouped.MatchString(digits):
		return strings.Replace(strings.ReplaceAll(digits, ".", ""), ",", ".", 1), nil
	}
	return strings.Replace(digits, ",", ".", 1), nil
}

// settleOneGroup decides whether the mark in 1,250 or 1.250 is a decimal mark.
func settleOneGroup(digits string, comma Comma) (string, error) {
	mark := len(digits) - 4
	decimal := digits[:mark] + "." + digits[mark+1:]
	grouped := digits[:mark] + digits[mark+1:]
	hasComma := digits[mark] == ','
	switch {
	case hasComma && comma == CommaThousands:
		return grouped, nil
	case hasComma == (comma == CommaDecimal):
		return decimal, nil
	}
	return "", twoWays(digits, decimal+"0", grouped)
}

func twoWays(text, one, other string) error {
	return errs.Invalidf("%q reads two ways: write %s or %s", text, one, other)
}

func notANumber(text string) error {
	return errs.Invalidf("%q is not a number: write it like 0.05", text)
}

// ParseNumber reads a number without a unit, such as a load factor.
func ParseNumber(text string) (float64, error) {
	value, unit, err := splitQuantity(text, CommaUnknown)
	if err != nil {
		return 0, err
	}
	if unit != "" {
		return 0, notANumber(text)
	}
	number, _ := value.Float64()
	return number, nil
}

// SplitNumber reads a number and returns, normalized, the unit word after it.
// It serves quantities that this package has no type for, such as power.
func SplitNumber(text string) (number float64, unit string, err error) {
	value, unit, err := splitQuantity(text, CommaUnknown)
	if err != nil {
		return 0, "", err
	}
	number, _ = value.Float64()
	return number, unit, nil
}

// scaled multiplies exactly and rounds half away from zero. ok is false beyond ±limit.
func scaled(value, factor *big.Rat, limit int64) (n int64, ok bool) {
	product := new(big.Rat).Mul(value, factor)
	product.Add(product, big.NewRat(int64(product.Sign()), 2))
	whole := new(big.Int).Quo(product.Num(), product.Denom())
	return whole.Int64(), whole.CmpAbs(big.NewInt(limit)) <= 0
}

// trimZeros drops trailing zeros from a decimal, keeping at least keep decimals.
func trimZeros(decimal string, keep int) string {
	whole, fraction, _ := strings.Cut(decimal, ".")
	for len(fraction) > keep && strings.HasSuffix(fraction, "0") {
		fraction = fraction[:len(fraction)-1]
	}
	if fraction == "" {
		return whole
	}
	return whole + "." + fraction
}

// fixed prints n/per with the given decimals, and never as "-0.00".
func fixed(n int64, per *big.Rat, decimals int) string {
	text := new(big.Rat).Quo(big.NewRat(n, 1), per).FloatString(decimals)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}
