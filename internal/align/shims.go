package align

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// MaxShims is the most that may lie under one foot: more act as a spring.
const MaxShims = 4

const maxKitSizes = 24

// Kit is the thicknesses of shim at hand, in any number each.
type Kit []units.Length

// KitFor is the usual set of pre-cut shims for those who work in unit.
func KitFor(unit units.Unit) Kit {
	if imperial(unit) {
		return Kit{1, 2, 3, 4, 5, 10, 15, 20, 25, 50, 75, 100, 125}.times(units.Mil)
	}
	return Kit{50, 100, 200, 250, 400, 500, 700, 1000, 2000, 3000}.times(units.Micrometre)
}

func (k Kit) times(step units.Length) Kit {
	for i := range k {
		k[i] *= step
	}
	return k
}

func imperial(unit units.Unit) bool { return unit.Imperial() }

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
	isSeparator := func(r rune) bool { return strings.ContainsRune(separators, r) }
	for _, field := range strings.FieldsFunc(plain, isSeparator) {
		field = strings.TrimSuffix(field, ",")
		size, err := units.ParseLength(field, unit)
		if err != nil {
			return nil, errs.Invalidf("%w; a kit is metric, inch, or a list of thicknesses", err)
		}
		if (units.Notation{Unit: unit}).NamedUnit(field) != "" {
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
		return errs.Invalidf(
			"a shim kit holds up to %d thicknesses, each above zero; with decimal commas, put spaces between them", maxKitSizes)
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
	best := k.stacksNear(thickness.Abs())[0]
	best.Short = len(k) == 0 || (best.Total-thickness.Abs()).Abs() > slices.Min(k)
	return best
}

// stacksNear lists every total that the kit can make, each with its fewest shims, the nearest to a thickness first.
func (k Kit) stacksNear(thickness units.Length) []Stack {
	sizes := slices.Sorted(slices.Values(k))
	slices.Reverse(sizes)
	var stacks []Stack
	indexOf := map[units.Length]int{}
	var try func(shims, sizes []units.Length, total units.Length)
	try = func(shims, sizes []units.Length, total units.Length) {
		i, known := indexOf[total]
		switch {
		case !known:
			indexOf[total] = len(stacks)
			stacks = append(stacks, Stack{Shims: slices.Clone(shims), Total: total})
		case len(shims) < len(stacks[i].Shims):
			stacks[i].Shims = slices.Clone(shims)
		}
		if len(shims) == MaxShims {
			return
		}
		for i, size := range sizes {
			try(append(shims, size), sizes[i:], total+size)
		}
	}
	try(make([]units.Length, 0, MaxShims), sizes, 0)
	slices.SortStableFunc(stacks, func(a, b Stack) int {
		nearer := cmp.Compare((a.Total - thickness).Abs(), (b.Total - thickness).Abs())
		return cmp.Or(nearer, cmp.Compare(len(a.Shims), len(b.Shims)))
	})
	return stacks
}

// Advice words the stack that was chosen for a vertical move: "add 0.35 mm: 0.25 + 0.10".
func (s Stack) Advice(move units.Length, unit units.Unit) lang.Text {
	amount := Coarse(move.Abs(), unit)
	if amount == Coarse(0, unit) {
		// These feet are right by themselves, and change only to make up for the others.
		amount = Coarse(s.Total, unit)
	}
	var shims []string
	for _, shim := range s.Shims {
		shims = append(shims, shimSize(shim, unit))
	}
	sum := strings.Join(shims, " + ")
	switch {
	case s.Short && move > 0:
		return lang.F("add %s: use a machined plate, as %d shims cannot make it", amount, MaxShims)
	case s.Short:
		return lang.F("remove %s", amount)
	case len(shims) == 0:
		return lang.T("no shims to change")
	case move < 0:
		return lang.F("remove %s: %s", amount, sum)
	}
	return lang.F("add %s: %s", amount, sum)
}

// Change is how far the stack that was chosen for a vertical move lifts its
// feet. It is the move itself where a plate has to be made.
func (s Stack) Change(move units.Length) units.Length {
	switch {
	case s.Short:
		return move
	case move < 0:
		return -s.Total
	}
	return s.Total
}
