package align

import (
	"math"
	"slices"
	"strings"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Shims is the set-up's own kit, or the usual one for unit.
func (s Setup) Shims(unit units.Unit) Kit {
	if len(s.Kit) > 0 {
		return s.Kit
	}
	return KitFor(unit)
}

// Advice words a vertical move as shims: "add 0.35 mm: 0.25 + 0.10".
func (k Kit) Advice(move units.Length, unit units.Unit) lang.Text {
	stack, amount := k.Stack(move), Coarse(move.Abs(), unit)
	var shims []string
	for _, shim := range stack.Shims {
		shims = append(shims, shimSize(shim, unit))
	}
	sum := strings.Join(shims, " + ")
	switch {
	case stack.Short && move > 0:
		return lang.F("add %s: use a machined plate, as %d shims cannot make it", amount, MaxShims)
	case stack.Short:
		return lang.F("remove %s", amount)
	case len(shims) == 0:
		return lang.T("no shims to change")
	case move > 0:
		return lang.F("add %s: %s", amount, sum)
	}
	return lang.F("remove %s: %s", amount, sum)
}

// SideAdvice words a horizontal move, with the turns of a jack bolt if its
// pitch is known: "move right 0.35 mm: 1.2 flats".
func (s Setup) SideAdvice(move units.Length, unit units.Unit) lang.Text {
	return s.push(move, unit, lang.T("right"), lang.T("left"))
}

// SlideAdvice words the two parts of a [Setup.FlangeSlide].
func (s Setup) SlideAdvice(slide Vector, unit units.Unit) (along12, along3 lang.Text) {
	towards := func(hour int) lang.Text { return lang.F("towards %d o'clock", hour) }
	return s.push(slide.Vertical, unit, towards(12), towards(6)), s.push(slide.Horizontal, unit, towards(3), towards(9))
}

func (s Setup) push(move units.Length, unit units.Unit, plus, minus lang.Text) lang.Text {
	amount := Coarse(move.Abs(), unit)
	if amount == Coarse(0, unit) {
		return lang.T("no move")
	}
	way := plus
	if move < 0 {
		way = minus
	}
	text := lang.F("move %s %s", way, amount)
	if s.JackPitch <= 0 {
		return text
	}
	_, flats := JackTurns(move, s.JackPitch)
	tenths := int(math.Round(10 * flats))
	turns, flats := tenths/60, float64(tenths%60)/10
	switch turns {
	case 0:
		return lang.F("%s: %.1f flats", text, flats)
	case 1:
		return lang.F("%s: 1 turn and %.1f flats", text, flats)
	}
	return lang.F("%s: %d turns and %.1f flats", text, turns, flats)
}

// Caution is empty unless a move is more than bolt holes and shims allow, as
// happens when mils are typed for millimetres.
func Caution(moves []Move) lang.Text {
	const most = 10 * units.Millimetre
	if !slices.ContainsFunc(moves, func(m Move) bool { return max(m.Vertical.Abs(), m.Horizontal.Abs()) > most }) {
		return lang.Text{}
	}
	return lang.T("A move of more than 10 mm is unusual: check that readings in mils or µm were not taken for millimetres.")
}

// Coarse prints a length as finely as a machine can be moved: 0.01 mm or 0.1 mil.
func Coarse(l units.Length, unit units.Unit) string {
	decimals := map[units.Unit]int{"": 2, units.MM: 2, units.Mils: 1, units.Inches: 4}[unit]
	return l.Fixed(unit, decimals) + " " + unit.String()
}

// shimSize prints a thickness as it is stamped on the shim: 0.10, 0.025, 5.
func shimSize(l units.Length, unit units.Unit) string {
	decimals := map[units.Unit]int{"": 2, units.MM: 2, units.Inches: 3}[unit]
	if l%(unit.Size()/units.Length(math.Pow10(decimals))) != 0 {
		return l.Number(unit)
	}
	return l.Fixed(unit, decimals)
}
