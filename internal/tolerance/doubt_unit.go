package tolerance

import (
	"maps"
	"regexp"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// The swings by which a unit is told, as typed numbers.
const (
	// ordinaryInInches is 1 mm, the swing of a plainly bad machine.
	ordinaryInInches = 40 * thousandth
	// widestInInches and widestInMM are about the worst that a machine is found with.
	widestInInches = 125 * thousandth
	widestInMM     = 3 * one
	// tooWideForInches is more than any limit lets pass, were it read as millimetres.
	tooWideForInches = 450 * thousandth
)

// halfDivision is the finest step in which a 0.01 mm dial is read, in millimetres.
const halfDivision = 5 * thousandth

var inchStyle = regexp.MustCompile(`(^|[^0-9])\.[0-9]{3}|(mil|thou)s? */ *[0-9]* *(in|")`)

// InchStyle reports whether text is written as those who work in inches write:
// with three decimals and no zero before the point, like .010, or with an angle in mil/in.
func InchStyle(text string) bool { return inchStyle.MatchString(units.Normalize(text)) }

// guesses holds the sets that seem to be in each unit, and were read in another.
type guesses map[units.Unit][]typedSet

func (g guesses) add(unit units.Unit, sets ...typedSet) { g[unit] = append(g[unit], sets...) }

// companions returns the dials' sets that show nothing odd themselves, but may well be in a unit that
// others seem to be in. One hand wrote them all, and a fix for only some would give wrong moves.
func (g guesses) companions(unit units.Unit, bare []typedSet) []typedSet {
	const widest = 12 * units.Millimetre
	taken := rolesOf(slices.Concat(slices.Collect(maps.Values(g))...))
	return where(bare, func(s typedSet) bool {
		readAlike := slices.ContainsFunc(g[unit], func(other typedSet) bool { return other.dial != nil && other.Unit == s.Unit })
		return readAlike && s.dial != nil && s.role != align.Gap && !slices.Contains(taken, s.role) &&
			s.inStepsOf(finestStep(unit)) && s.swing().in(unit) <= widest
	})
}

// finestStep is the finest step in which a gauge is read in a unit: 0.001 mm, or a quarter of a division.
func finestStep(unit units.Unit) number {
	if unit == units.MM {
		return thousandth
	}
	return numberOf(unit.Graduation(), unit) / 4
}

// unitDoubts asks about bare numbers that fit another unit better than the one that they were read in.
func unitDoubts(c Case) []Doubt {
	guessed := guesses{}
	bare := where(c.typedSets(), func(s typedSet) bool { return s.Bare })
	for _, spacing := range where(bare, func(s typedSet) bool { return s.role == RoleSpacing }) {
		c.guessSpacing(guessed, spacing)
	}
	readIn := func(unit units.Unit) []typedSet {
		return where(bare, func(s typedSet) bool { return s.Unit == unit && s.role != RoleSpacing })
	}
	c.guessInchesForMM(guessed, readIn(units.MM))
	c.guessDivisionsForMM(guessed, readIn(units.MM))
	c.guessSmallerForInches(guessed, readIn(units.Inches))
	for _, unit := range []units.Unit{units.Mils, units.Hundredths, units.Micrometres} {
		c.guessLargerForDivisions(guessed, readIn(unit))
	}

	var doubts []Doubt
	for _, unit := range []units.Unit{units.Inches, units.Mils, units.MM, units.Hundredths} {
		if sets := guessed[unit]; len(sets) > 0 {
			sets = append(sets, guessed.companions(unit, bare)...)
			if doubt := c.ifItMatters(c.unitDoubt(sets, unit)); doubt != nil {
				doubts = append(doubts, *doubt)
			}
		}
	}
	return doubts
}

func (c Case) unitDoubt(sets []typedSet, unit units.Unit) Doubt {
	ids := map[units.Unit]DoubtID{
		units.Inches: DoubtInches, units.Mils: DoubtMils, units.MM: DoubtMillimetres, units.Hundredths: DoubtHundredths,
	}
	return Doubt{
		ID:       ids[unit],
		Roles:    rolesOf(sets),
		Question: lang.F("These look like %[1]s: %[2]s. Are they?", unitName(unit), setsText(sets)),
		Confirm:  lang.F("No, they are %s", unitName(sets[0].Unit)),
		Fix:      &Fix{Label: lang.F("Yes, %s", unitName(unit)), Case: c.reread(sets, unit)},
	}
}

func unitName(unit units.Unit) lang.Text {
	switch unit {
	case units.Inches:
		return lang.T("numbers in|inches")
	case units.Mils:
		return lang.T("numbers in|mils")
	case units.Hundredths:
		return lang.T("numbers in|hundredths of a millimetre")
	case units.Micrometres:
		return lang.T("numbers in|micrometres")
	default:
		return lang.T("numbers in|millimetres")
	}
}

// reread returns the case with the sets' numbers taken in another unit.
func (c Case) reread(sets []typedSet, unit units.Unit) Case {
	if c.takesSagAlong(sets) {
		from := sets[len(sets)-1].Unit
		c.Setup.Sag = rereadSag(c.Setup.Sag, from, unit)
		c.Setup.FaceSag = rereadSag(c.Setup.FaceSag, from, unit)
		if sag := c.Setup.StationarySag; sag != nil {
			c.Setup.StationarySag = new(rereadSag(*sag, from, unit))
		}
	}
	for _, set := range sets {
		c = c.withNumbers(set, unit)
		_, count := c.Measured.own(set.role)
		switch {
		case set.Stated:
			*count = usualCounts.mend(*count, set.Unit, unit)
		case set.dial != nil:
			*count = align.UsualCount(set.role, (*c.Measured.dialOf(set.role)).Readings, unit)
		}
		origin := set.Origin
		origin.Unit = unit
		origin.Bare = false
		c = c.withOrigin(set.role, origin)
	}
	return c
}

// takesSagAlong reports whether the sets are the dials', with no dial on a bracket left in the old unit.
func (c Case) takesSagAlong(sets []typedSet) bool {
	leftOut := func(s typedSet) bool {
		sags := s.role == align.Rim || s.role == align.Movable || s.role == align.Stationary
		return sags && !slices.Contains(rolesOf(sets), s.role)
	}
	return slices.ContainsFunc(sets, func(s typedSet) bool { return s.dial != nil }) &&
		!slices.ContainsFunc(c.typedSets(), leftOut)
}

// rereadSag takes a sag in its dial's true unit, unless that dial could not have shown it.
func rereadSag(sag units.Length, from, to units.Unit) units.Length {
	other := numberOf(sag, from).in(to)
	division := to.Graduation()
	if other%(division/2) == 0 && other.Abs() <= usualSags.most && (other.Abs() >= division || !usualSags.holds(sag)) {
		return other
	}
	return usualSags.mend(sag, from, to)
}

// guessSpacing finds the unit in which a spacing that is many times off comes near its limit.
func (c Case) guessSpacing(guessed guesses, set typedSet) {
	at := slices.IndexFunc(c.Limits.Checks, func(l catalog.Limit) bool { return l.ID == catalog.Spacing })
	if at < 0 {
		return
	}
	limit := c.Limits.Checks[at]
	near := bounds{limit.Floor() / 2, 2 * limit.Max}
	for _, unit := range []units.Unit{set.Unit, units.MM, units.Inches, units.Mils, units.Hundredths} {
		if !near.holds(set.numbers[0].in(unit)) {
			continue
		}
		if unit != set.Unit {
			guessed.add(unit, set)
		}
		return
	}
}

// guessInchesForMM finds inches that were read as millimetres. A gauge that reads to 0.001 mm gives
// the same numbers, so without a sign of inches elsewhere it asks only to prevent a false pass.
func (c Case) guessInchesForMM(guessed guesses, inMM []typedSet) {
	sets := where(inMM, func(s typedSet) bool {
		inThousandths := s.dial != nil && (s.InchStyle || !s.inStepsOf(hundredth))
		narrow := s.swing() <= widestInInches || inThousandths && s.swing() <= tooWideForInches
		return narrow && s.furthest() <= one && !s.hasFineGauge()
	})
	if len(sets) == 0 {
		return
	}
	if len(guessed[units.Inches]) > 0 || c.worksInInches() || slices.ContainsFunc(sets, typedSet.showsInches) {
		guessed.add(units.Inches, sets...)
		return
	}
	// A laser system shows thousandths of a millimetre, and one that is set to inches shows its angles in mil/in.
	tooFine := func(s typedSet) bool { return s.role != RoleAlignment && !s.inStepsOf(halfDivision) }
	if !slices.ContainsFunc(sets, tooFine) || c.showsMicrometreGauge() || c.fails() {
		return
	}
	// A wide set in the steps of a metric dial is taken to be one.
	sets = where(sets, func(s typedSet) bool { return tooFine(s) || s.swing() <= ordinaryInInches })
	if widestSwing(sets) > ordinaryInInches && !closeLikeInchDials(sets) {
		return
	}
	if !c.hasPart() || c.reread(sets, units.Inches).judge().Verdict != Pass {
		guessed.add(units.Inches, sets...)
	}
}

// showsInches reports whether the set is written as inches are, or in halves and quarters of a thousandth.
func (s typedSet) showsInches() bool {
	statedInMils := s.Stated && s.count > 0 && s.count%(units.Mil/20) == 0
	return s.InchStyle || statedInMils || s.inStepsOf(thousandth/4) && !s.inStepsOf(thousandth)
}

// showsMicrometreGauge reports whether the job has a set in steps of 0.001 mm that is too wide to be inches.
func (c Case) showsMicrometreGauge() bool {
	for _, round := range append([]Measured{c.Measured}, c.Rounds...) {
		for _, role := range allRoles {
			set := setOf(round, role, Origin{})
			fine := set.inStepsOf(thousandth) && !set.inStepsOf(halfDivision)
			if fine && set.swing() > 2*widestInInches && role != RoleSpacing {
				return true
			}
		}
	}
	return false
}

// closeLikeInchDials reports whether there are sets of four readings, and in each top + bottom is within two
// thousandths of left + right. An inch dial keeps to that, but few hubs are round to 0.002 mm.
func closeLikeInchDials(sets []typedSet) bool {
	sets = where(sets, func(s typedSet) bool { return s.dial != nil && len(s.dial.Points) == 4 })
	return len(sets) > 0 && !slices.ContainsFunc(sets, func(s typedSet) bool {
		miss := s.numbers[0] + s.numbers[2] - s.numbers[1] - s.numbers[3]
		return max(miss, -miss) > 2*thousandth
	})
}

// guessDivisionsForMM finds a dial's divisions, hundredths or mils, that were read as millimetres.
func (c Case) guessDivisionsForMM(guessed guesses, inMM []typedSet) {
	inMM = where(inMM, c.shouldBeSmall)
	if !slices.ContainsFunc(inMM, typedSet.showsDivisions) {
		return
	}
	sets := where(inMM, func(s typedSet) bool {
		// A gap of 3 or 3.5 mm is ordinary.
		return s.showsDivisions() || s.role != align.Gap && s.inStepsOf(one/2)
	})
	// A metric dial is read to halves at best.
	if c.worksInInches() || slices.ContainsFunc(sets, func(s typedSet) bool { return !s.inStepsOf(one / 2) }) {
		guessed.add(units.Mils, sets...)
		return
	}
	guessed.add(units.Hundredths, sets...)
}

// showsDivisions reports whether the numbers are too round for their size to be millimetres off a 0.01 mm dial.
func (s typedSet) showsDivisions() bool {
	const widestGap = 30 * one
	swing := s.swing()
	switch {
	case swing > 5*one:
		return s.inStepsOf(tenth) || s.inStepsOf(one/4)
	case swing > widestInMM:
		return s.inStepsOf(one / 2)
	case s.role == align.Gap:
		return swing > 0 && s.furthest() > widestGap && s.inStepsOf(one)
	}
	return swing > 0 && len(s.numbers) > 2 && s.inStepsOf(one)
}

// shouldBeSmall is false for a set that shows an offset, where the shafts are meant to stand well apart.
func (c Case) shouldBeSmall(set typedSet) bool {
	if set.role == align.Face || set.role == align.SecondFace || set.role == align.Gap {
		return true
	}
	intended := c.Setup.Target.Intended
	return !c.Limits.BuiltForOffset() && intended.Vertical.Offset == 0 && intended.Horizontal.Offset == 0
}

// guessSmallerForInches finds mils or millimetres that were read as inches.
func (c Case) guessSmallerForInches(guessed guesses, inInches []typedSet) {
	inInches = where(inInches, c.shouldBeSmall)
	widest := widestSwing(inInches)
	inMils := where(inInches, func(s typedSet) bool { return s.inStepsOf(one/4) || s.swing() > widestInMM })
	inMM := where(inInches, func(s typedSet) bool { return s.inStepsOf(halfDivision) && !s.InchStyle })
	switch {
	case widest >= one && widestSwing(inMils) == widest:
		guessed.add(units.Mils, inMils...)
	case widest > widestInInches && widestSwing(inMM) == widest:
		guessed.add(units.MM, inMM...)
	}
}

// guessLargerForDivisions finds inches or millimetres that were read as a dial's divisions, such as mils.
func (c Case) guessLargerForDivisions(guessed guesses, inDivisions []typedSet) {
	small := where(inDivisions, func(s typedSet) bool {
		// However far a needle goes, nobody reads it to a hundredth of a division.
		narrow := s.swing() <= widestInMM+one/2 || s.dial != nil && s.swing() <= 12*one && !s.inStepsOf(tenth/2)
		return narrow && !s.hasFineGauge()
	})
	// Whoever takes a tape's millimetres for inches does the same with a dial's.
	if c.tapeIsMetric() && widestSwing(small) > ordinaryInInches {
		guessed.add(units.MM, small...)
		return
	}
	// A laser shows tenths of a mil. Nobody reads tenths on a dial whose needle hardly moves.
	tenthsAreUsual := c.Setup.Method == align.Laser || c.Setup.Method.IsTyped() || widestSwing(inDivisions) >= one
	tooFine := func(s typedSet) bool {
		readable := s.inStepsOf(one/4) || tenthsAreUsual && s.inStepsOf(tenth)
		return !readable
	}
	if !slices.ContainsFunc(small, tooFine) {
		return
	}
	sets := where(small, func(s typedSet) bool { return tooFine(s) || s.swing() < one/2 })
	widest := widestSwing(sets)
	mayBeInches := sets[0].Unit == units.Mils && widest <= 2*widestInInches
	likeMetricDial := widest > ordinaryInInches && !slices.ContainsFunc(sets, func(s typedSet) bool {
		return s.InchStyle || !s.inStepsOf(halfDivision)
	})
	// Where millimetres would change nothing, inches still may.
	if !mayBeInches || likeMetricDial && (widest > widestInInches || c.differsFrom(c.reread(sets, units.MM))) {
		guessed.add(units.MM, sets...)
		return
	}
	guessed.add(units.Inches, sets...)
}
