package tolerance

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// bounds are the least and the most that a length usually is, whatever its sign.
type bounds struct{ least, most units.Length }

func boundsInMM(least, most float64) bounds { return bounds{units.FromMM(least), units.FromMM(most)} }

// These bounds are judgements of what is worth a question. None of them is a limit.
var (
	usualCounts    = boundsInMM(0.0005, 0.1)
	usualSags      = boundsInMM(0.015, 1.5)
	usualDiameters = boundsInMM(20, 1199)
)

func (b bounds) holds(length units.Length) bool {
	return b.least <= length.Abs() && length.Abs() <= b.most
}

// mend takes a length's number in another unit, if only that brings it within the bounds.
func (b bounds) mend(length units.Length, from, to units.Unit) units.Length {
	if other := numberOf(length, from).in(to); !b.holds(length) && b.holds(other) {
		return other
	}
	return length
}

// inWholeInches reports whether a length is one that an inch rule gives: sixteenths or twentieths.
func inWholeInches(length units.Length) bool {
	return length%(units.Inch/16) == 0 || length%(units.Inch/20) == 0
}

// worksInInches reports whether the set-up has dimensions and all come from an inch
// rule: they were given in inches, or are so small that they must be bare inches.
func (c Case) worksInInches() bool {
	s := c.Setup
	given := slices.DeleteFunc([]units.Length{s.Diameter, s.Span, s.Front, s.Rear},
		func(l units.Length) bool { return l == 0 })
	if len(given) == 0 {
		return false
	}
	if slices.Max(given) < usualDiameters.least || s.Rear != 0 && s.Rear < shortestRear {
		return true
	}
	return !c.tapeIsMetric() && !slices.ContainsFunc(given, func(l units.Length) bool { return !inWholeInches(l) })
}

// tapeIsMetric reports whether a dimension is millimetres that were read as inches: whole inches, but far too many.
func (c Case) tapeIsMetric() bool {
	s := c.Setup
	tooLong := func(d dimension) bool { return *d.value > d.usual.most && inWholeInches(*d.value) }
	return tooLong(dimension{value: &s.Diameter, usual: usualDiameters}) || slices.ContainsFunc(distancesOf(&s), tooLong)
}

// ruleText prints a dimension as it is read off the user's rule.
func (c Case) ruleText(length units.Length) string {
	if c.Unit.Imperial() {
		return typedText(length, units.Inches)
	}
	return length.String()
}

// typedText prints a length as it would be typed in a unit.
func typedText(length units.Length, unit units.Unit) string {
	return numberOf(length, unit.Shown()).String() + " " + unit.Shown().String()
}

// diameterDoubt asks about a face's diameter that is several times more or less than the flange's.
func diameterDoubt(c Case) *Doubt {
	given, flange := c.Setup.Diameter, c.Limits.FlangeDiameter
	usual, likely := usualDiameters, usualDiameters
	if flange != 0 {
		usual = bounds{flange / 5, flange * 5 / 2}
		likely = bounds{flange * 2 / 5, flange * 3 / 2}
	}
	if given == 0 || usual.holds(given) || c.Measured.Face == nil && c.Measured.Gap == nil {
		return nil
	}
	// Inches may have been taken for millimetres or the reverse, or a zero typed twice or left out.
	guesses := []units.Length{numberOf(given, units.MM).in(units.Inches)}
	if inWholeInches(given) {
		guesses = append(guesses, numberOf(given, units.Inches).in(units.MM))
	}
	guesses = append(guesses, given/10, given*10, flange)
	at := slices.IndexFunc(guesses, likely.holds)
	if at < 0 {
		return &Doubt{
			ID:       DoubtDiameter,
			Question: lang.F("Is the diameter really %s? If not, give it again with its unit.", c.ruleText(given)),
			Confirm:  lang.T("Yes, that is right"),
		}
	}
	fixed := c
	fixed.Setup.Diameter = guesses[at]
	meant := eitherRule(guesses[at])
	question := lang.F("A diameter of %[1]s is unlikely. Is it %[2]s?", c.ruleText(given), meant)
	if flange != 0 {
		question = lang.F("A diameter of %[1]s is unlikely on a flange of %[2]s. Is it %[3]s?",
			c.ruleText(given), flange, meant)
	}
	doubt := Doubt{
		ID:       DoubtDiameter,
		Question: question,
		Confirm:  lang.F("No, it is %s", c.ruleText(given)),
		Fix:      &Fix{Label: lang.F("Yes, %s", meant), Case: fixed},
	}
	// Without a flange to go by, the guess may itself be too large, and so hide the same angle.
	if flange == 0 {
		return &doubt
	}
	return c.ifItMatters(doubt)
}

// eitherRule prints a dimension in the unit in which it is a round number.
func eitherRule(length units.Length) string {
	if inWholeInches(length) {
		return typedText(length, units.Inches)
	}
	return length.String()
}

const shortestRear = 80 * units.Millimetre

// dimension is a length of a set-up, with what is usual for it.
type dimension struct {
	name  lang.Text
	value *units.Length
	usual bounds
}

// distancesOf returns the lengths of a set-up that are measured with a tape.
func distancesOf(s *align.Setup) []dimension {
	span := boundsInMM(20, 2000)
	if s.Method == align.Laser {
		span.most = 10 * units.Metre
	}
	front := boundsInMM(25, 5000)
	if s.Flange != (align.Flange{}) {
		front.least = 0
	}
	rear := bounds{shortestRear, 7 * units.Metre}
	distances := []dimension{
		{lang.T("dimension|span"), &s.Span, span},
		{align.MovableFront.Label(), &s.Front, front},
		{align.MovableRear.Label(), &s.Rear, rear},
		{align.StationaryFront.Label(), &s.StationaryFront, boundsInMM(25, 10000)},
		{align.StationaryRear.Label(), &s.StationaryRear, bounds{shortestRear, 15 * units.Metre}},
		{lang.T("dimension|flex span"), &s.FlexSpan, boundsInMM(10, 7000)},
		{lang.T("dimension|bolt circle"), &s.Flange.Circle, boundsInMM(40, 4000)},
	}
	if s.Centre != nil {
		s.Centre = new(*s.Centre)
		distances = append(distances, dimension{lang.T("dimension|centre"), s.Centre, bounds{0, span.most / 2}})
	}
	return distances
}

// corrections calls visit with each sag and thermal target of a set-up, which it may change.
func (c Case) corrections(s *align.Setup, visit func(dimension)) {
	visit(sagDimension(lang.T("sag"), &s.Sag))
	visit(sagDimension(lang.T("dimension|face sag"), &s.FaceSag))
	if s.StationarySag != nil {
		s.StationarySag = new(*s.StationarySag)
		visit(sagDimension(lang.T("sag"), s.StationarySag))
	}
	if c.Limits.BuiltForOffset() {
		return
	}
	thermal := bounds{usualCounts.least, 3 * units.Millimetre}
	visit(dimension{lang.T("dimension|cold offset"), &s.Target.Cold.Vertical.Offset, thermal})
	visit(dimension{lang.T("dimension|cold offset"), &s.Target.Cold.Horizontal.Offset, thermal})
	s.Target.Growth = maps.Clone(s.Target.Growth)
	for _, foot := range align.Feet() {
		if growth, given := s.Target.Growth[foot]; given {
			visit(dimension{lang.T("dimension|thermal growth"), &growth, thermal})
			s.Target.Growth[foot] = growth
		}
	}
}

func sagDimension(name lang.Text, sag *units.Length) dimension {
	// Anything less than half a micrometre is inches that were read as mils.
	usual := bounds{usualCounts.least, usualSags.most}
	if mayLackAZero(*sag) {
		usual.most = sag.Abs() / 2
	}
	return dimension{name, sag, usual}
}

// mayLackAZero reports whether a sag is large and as round as 0.5 mm, which is more often a slip for 0.05 mm.
func mayLackAZero(sag units.Length) bool {
	return boundsInMM(0.4, 0.9).holds(sag) && sag%(100*units.Micrometre) == 0
}

func (d dimension) unusual() bool { return *d.value != 0 && !d.usual.holds(*d.value) }

// slips collects the unusual lengths of a set-up, as they were given and as they were probably meant.
type slips struct {
	given, meant []lang.Text
	// unexplained says that there is no likely value for one of them.
	unexplained bool
}

// note records a dimension that may have been meant as another length, and changes it to that.
func (s *slips) note(d dimension, meant units.Length, givenText, meantText string) {
	s.given = append(s.given, named(d.name, givenText))
	s.meant = append(s.meant, named(d.name, meantText))
	s.unexplained = s.unexplained || !d.usual.holds(meant)
	*d.value = meant
}

func named(name lang.Text, value string) lang.Text {
	return lang.JoinWith(lang.Verbatim(" "), name, lang.Verbatim(value))
}

// dimensionsDoubt asks about distances, sags and thermal targets that no ordinary machine has.
func dimensionsDoubt(c Case) *Doubt {
	fixed := c
	var found slips
	c.mendDistances(&fixed.Setup, &found)
	c.corrections(&fixed.Setup, func(d dimension) {
		switch {
		case !d.unusual():
		case mayLackAZero(*d.value):
			found.note(d, *d.value/10, typedText(*d.value, units.MM), typedText(*d.value/10, units.MM))
		default:
			unit := c.likelyDialUnit(d)
			typed := numberOf(*d.value, c.Unit)
			meant := typed.in(unit)
			found.note(d, meant, typedText(*d.value, c.Unit), typedText(meant, unit))
		}
	})
	for _, angle := range steepColdAngles(c.Setup) {
		found.given = append(found.given, lang.F("cold angle %.1f mrad", angle))
		found.unexplained = true
	}
	switch {
	case len(found.given) == 0:
		return nil
	case found.unexplained || fixed.Setup.Check() != nil:
		return &Doubt{
			ID:       DoubtDimensions,
			Question: lang.F("Is this right: %s? If not, give it again with its unit.", lang.List(found.given)),
			Confirm:  lang.T("Yes, that is right"),
		}
	}
	return c.ifItMatters(Doubt{
		ID:       DoubtDimensions,
		Question: lang.F("This is unlikely: %[1]s. Did you mean %[2]s?", lang.List(found.given), lang.List(found.meant)),
		Confirm:  lang.T("No, it is right as it is"),
		Fix:      &Fix{Label: lang.T("Yes, change it"), Case: fixed},
	})
}

// AddsNothingUnusual reports whether an answer to [DoubtDimensions] about one set-up holds for a later one:
// each of the later one's unusual figures was in the earlier one.
func AddsNothingUnusual(earlier, later align.Setup, limits catalog.Limits) bool {
	c := Case{Limits: limits}
	answered := c.unusualFigures(earlier)
	return !slices.ContainsFunc(c.unusualFigures(later), func(figure string) bool { return !slices.Contains(answered, figure) })
}

func (c Case) unusualFigures(setup align.Setup) (figures []string) {
	note := func(d dimension) {
		if d.unusual() {
			figures = append(figures, fmt.Sprint(d.name.EN, int64(*d.value)))
		}
	}
	for _, d := range distancesOf(&setup) {
		note(d)
	}
	c.corrections(&setup, note)
	for _, angle := range steepColdAngles(setup) {
		figures = append(figures, fmt.Sprint(angle))
	}
	return figures
}

// steepColdAngles returns the thermal target's angles that no ordinary machine has, in mrad.
func steepColdAngles(setup align.Setup) []float64 {
	const steepest = 5
	cold := setup.Target.Cold
	angles := []float64{float64(cold.Vertical.Angle), float64(cold.Horizontal.Angle)}
	return slices.DeleteFunc(angles, func(angle float64) bool { return math.Abs(angle) <= steepest })
}

// mendDistances takes unusual distances in the other unit. They come off one tape, so if the rear
// feet are among them, so is every distance that is also usual in that unit.
func (c Case) mendDistances(setup *align.Setup, found *slips) {
	distances := distancesOf(setup)
	rear := distances[slices.IndexFunc(distances, func(d dimension) bool { return d.value == &setup.Rear })]
	tapeSlipped := rear.unusual()
	rearTooShort := setup.Rear < shortestRear
	for _, d := range distances {
		given := *d.value
		tooShort := given.Abs() < d.usual.least
		if !d.unusual() {
			tooShort = rearTooShort
		}
		meant := given
		if tooShort {
			meant = numberOf(given, units.MM).in(units.Inches)
		} else if inWholeInches(given) {
			meant = numberOf(given, units.Inches).in(units.MM)
		}
		if d.unusual() || tapeSlipped && meant != given && d.usual.holds(meant) {
			found.note(d, meant, c.ruleText(given), eitherRule(meant))
		}
	}
}

// likelyDialUnit is the first unit in which an unusual sag or target would be usual, or the case's own.
func (c Case) likelyDialUnit(d dimension) units.Unit {
	typed := numberOf(*d.value, c.Unit)
	candidates := []units.Unit{units.Hundredths, units.Micrometres}
	switch {
	case d.value.Abs() < d.usual.least:
		candidates = []units.Unit{units.Inches, units.MM}
	case c.Unit.Imperial() && typed%(one/4) != 0:
		candidates = []units.Unit{units.MM, units.Mils}
	case c.Unit.Imperial() || c.worksInInches():
		candidates = []units.Unit{units.Mils}
	}
	for _, unit := range candidates {
		if d.usual.holds(typed.in(unit)) {
			return unit
		}
	}
	return c.Unit
}
