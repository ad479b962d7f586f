package align

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// MaxShims is the most that may lie under one foot: more act as a spring.
const MaxShims = 4

const maxKitSizes = 24

// Kit is the thicknesses of shim at hand, in any number each.
type Kit []units.Length

// KitFor is the usual set of pre-cut shims for those who work in unit.
func KitFor(unit units.Unit) Kit {
	kit, step := Kit{50, 100, 200, 250, 400, 500, 700, 1000, 2000, 3000}, units.Micrometre
	if imperial(unit) {
		kit, step = Kit{1, 2, 3, 4, 5, 10, 15, 20, 25, 50, 75, 100, 125}, units.Mil
	}
	for i := range kit {
		kit[i] *= step
	}
	return kit
}

func imperial(unit units.Unit) bool { return unit == units.Mils || unit == units.Inches }

// ParseKit reads metric, inch, or a list of thicknesses, in unit if they name none.
func ParseKit(text string, unit units.Unit) (Kit, error) {
	plain := units.Normalize(text)
	switch plain {
	case "metric", "mm":
		return KitFor(units.MM), nil
	case "inch", "in", "mil":
		return KitFor(units.Mils), nil
	}
	plain = regexp.MustCompile(`([0-9.]) ([a-zμ"])`).ReplaceAllString(plain, "$1$2")
	separators := " ;"
	if strings.Contains(plain, ".") || !strings.ContainsAny(plain, separators) {
		separators += ","
	}
	var kit Kit
	named := 0
	for _, field := range strings.FieldsFunc(plain, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		field = strings.TrimSuffix(field, ",")
		size, err := units.ParseLength(field, unit)
		if err != nil {
			return nil, errs.Invalidf("%w; a kit is metric, inch, or a list of thicknesses", err)
		}
		if _, name, _ := units.SplitNumber(field); name != "" {
			named++
		}
		kit = append(kit, size)
	}
	if len(kit) == 0 || named != 0 && named != len(kit) {
		return nil, errs.Invalidf("list the thicknesses of the shims, with a unit on every one or on none")
	}
	return kit, kit.check()
}

func (k Kit) check() error {
	if len(k) > maxKitSizes || slices.ContainsFunc(k, func(l units.Length) bool { return l <= 0 }) {
		return errs.Invalidf("a shim kit holds up to %d thicknesses, each above zero; with decimal commas, put spaces between them", maxKitSizes)
	}
	return nil
}

// Stack is shims that make up a thickness.
type Stack struct {
	Shims []units.Length `json:"shims_nm"` // thickest first
	Total units.Length   `json:"total_nm"`
	// Short says that the kit cannot come within its thinnest shim of the
	// thickness, so the foot needs a machined plate.
	Short bool `json:"short,omitempty"`
}

// Stack comes as near to a thickness as MaxShims allow, with the fewest shims
// that do. It ignores the sign: a negative move takes the same stack out.
func (k Kit) Stack(thickness units.Length) Stack {
	thickness = thickness.Abs()
	sizes := slices.SortedFunc(slices.Values(k), func(a, b units.Length) int { return cmp.Compare(b, a) })
	best := Stack{Shims: []units.Length{}}
	var try func(shims, sizes []units.Length, total units.Length)
	try = func(shims, sizes []units.Length, total units.Length) {
		if cmp.Or(cmp.Compare((total-thickness).Abs(), (best.Total-thickness).Abs()), cmp.Compare(len(shims), len(best.Shims))) < 0 {
			best = Stack{Shims: slices.Clone(shims), Total: total}
		}
		if len(shims) == MaxShims || total >= thickness {
			return
		}
		for i, size := range sizes {
			try(append(shims, size), sizes[i:], total+size)
		}
	}
	try(make([]units.Length, 0, MaxShims), sizes, 0)
	best.Short = len(k) == 0 || (best.Total-thickness).Abs() > slices.Min(k)
	return best
}
