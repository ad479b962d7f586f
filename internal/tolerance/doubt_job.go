package tolerance

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// speedDoubt asks about a speed that looks like a motor's with a digit or a separator astray.
func speedDoubt(c Case) *Doubt {
	given := c.Limits.RPM
	meant := c.likelySpeed()
	confirmedByHistory := c.Earlier != nil && c.Earlier.RPM == given
	if meant == given || confirmedByHistory {
		return nil
	}
	fixed := c
	fixed.Limits.RPM = meant
	return &Doubt{
		ID:       DoubtSpeed,
		Question: lang.F("A speed of %[1]s is unlikely. Is it %[2]s?", given, meant),
		Confirm:  lang.F("No, it is %s", given),
		Fix:      &Fix{Label: lang.F("Yes, %s", meant), Case: fixed},
	}
}

// likelySpeed is the speed that was probably meant, which is usually the one given.
func (c Case) likelySpeed() units.Speed {
	given := c.Limits.RPM
	top := cmp.Or(c.Limits.TopSpeed, c.Limits.SpeedBound)
	thousands := units.Speed(math.Round(float64(given) * 1000))
	switch {
	case given >= 10000 && top != nil && given > 2*top.RPM && isMotorSpeed(given/10):
		return given / 10
	case isMotorSpeed(thousands) && !c.fails():
		return thousands
	case lacksLastDigit(given) && !c.fails() && c.usesMuchOfALimit():
		return given * 10
	}
	return given
}

// isMotorSpeed reports whether a motor of two to eight poles runs so at 50 or 60 Hz, with up to 6 % of slip.
func isMotorSpeed(speed units.Speed) bool {
	return slices.ContainsFunc([]units.Speed{750, 900, 1000, 1200, 1500, 1800, 3000, 3600},
		func(synchronous units.Speed) bool { return 0.94*synchronous <= speed && speed <= synchronous })
}

// lacksLastDigit reports whether a speed is like 148 or 357, the start of a two- or four-pole motor's.
// Round figures such as 150 and 175 are just what gearboxes give, and only the last job tells them.
func lacksLastDigit(speed units.Speed) bool {
	return slices.ContainsFunc([]units.Speed{150, 180, 300, 360},
		func(synchronous units.Speed) bool { return synchronous-4 <= speed && speed < synchronous })
}

// usesMuchOfALimit reports whether the readings could fail at ten times the speed, which allows about a quarter.
func (c Case) usesMuchOfALimit() bool {
	return slices.ContainsFunc(c.judge().Checks, func(check Check) bool {
		return check.Min == nil && check.Value != nil && check.Max != nil && *check.Value > *check.Max/4
	})
}

// lastJobDoubt asks about a speed, a part or dimensions that are far from those of the machine's last job.
func lastJobDoubt(c Case) *Doubt {
	if c.Earlier == nil {
		return nil
	}
	last := *c.Earlier
	fixed := c
	var was, is []lang.Text
	note := func(then, now lang.Text) {
		was = append(was, then)
		is = append(is, now)
	}
	if farApart(float64(last.RPM), float64(c.Limits.RPM), 2.5) {
		note(lang.Verbatim(last.RPM.String()), lang.Verbatim(c.Limits.RPM.String()))
		fixed.Limits.RPM = last.RPM
	}
	if partsDiffer(last.Part, c.Limits.Part) {
		note(lang.Verbatim(last.Part), lang.Verbatim(c.Limits.Part))
		fixed.Limits.Part = last.Part
	}
	jobDiffers := len(was) > 0
	// Brackets are set differently each time, so lengths near the coupling may differ more.
	for _, d := range []struct {
		name  lang.Text
		then  units.Length
		now   *units.Length
		times float64
	}{
		{lang.T("dimension|diameter"), last.Setup.Diameter, &fixed.Setup.Diameter, 1.9},
		{lang.T("dimension|span"), last.Setup.Span, &fixed.Setup.Span, 3},
		{lang.T("front feet"), last.Setup.Front, &fixed.Setup.Front, 3},
		{lang.T("rear feet"), last.Setup.Rear, &fixed.Setup.Rear, 1.9},
	} {
		if farApart(float64(d.then), float64(*d.now), d.times) {
			note(named(d.name, c.ruleText(d.then)), named(d.name, c.ruleText(*d.now)))
			*d.now = d.then
		}
	}
	if fixed.Setup.Check() != nil {
		// The rear feet of one job may lie before the front feet of the other.
		fixed.Setup.Front = last.Setup.Front
		fixed.Setup.Rear = last.Setup.Rear
	}
	if len(was) == 0 || !jobDiffers && !c.differsFrom(fixed) {
		return nil
	}
	return &Doubt{
		ID: DoubtLastJob,
		Question: lang.F("This machine's last job (%[1]s) had %[2]s, and this one has %[3]s. Is it still as it was then?",
			lang.Verbatim(last.Day), lang.List(was), lang.List(is)),
		Confirm: lang.T("No, this job is right"),
		Fix:     &Fix{Label: lang.T("Yes, as in the last job"), Case: fixed},
	}
}

// farApart reports whether both figures are known, and one is at least so many times the other.
func farApart(a, b, times float64) bool { return min(a, b) > 0 && max(a, b) >= times*min(a, b) }

var familyAndSize = regexp.MustCompile(`^([^0-9]*)([0-9]*)`)

// partsDiffer reports whether two designations name different families, or sizes that are far apart.
func partsDiffer(a, b string) bool {
	if a == "" || b == "" {
		return false
	}
	first, second := familyAndSize.FindStringSubmatch(a), familyAndSize.FindStringSubmatch(b)
	firstSize, _ := strconv.ParseFloat(first[2], 64) // A designation without a size gives zero.
	secondSize, _ := strconv.ParseFloat(second[2], 64)
	return first[1] != second[1] || farApart(firstSize, secondSize, 1.5)
}

// looseLimitDoubt asks about a site's limit that lets through what the general table is far from allowing.
func looseLimitDoubt(c Case) *Doubt {
	var evidence []lang.Text
	for _, loose := range c.Limits.FarLooser(c.Setup.Diameter) {
		if c.reliesOn(loose) {
			evidence = append(evidence, lang.F("The limit that was given allows %[1]s for \"%[2]s\", and the general table %[3]s.",
				bothUnits(loose.Max), loose.Label, bothUnits(loose.General)))
		}
	}
	if evidence == nil {
		return nil
	}
	question := lang.T("Is that limit meant? If not, correct it in the site's file, or amend the coupling that was typed in.")
	return &Doubt{
		ID:       DoubtLooseLimit,
		Question: lang.Join(append(evidence, question)...),
		Confirm:  lang.T("Yes, that limit is meant"),
	}
}

// reliesOn reports whether a reading is within a loose limit and beyond the general table's.
func (c Case) reliesOn(loose catalog.LooseLimit) bool {
	return slices.ContainsFunc(c.judge().Checks, func(check Check) bool {
		return check.ID == loose.ID && check.Verdict != Fail && check.Value != nil && *check.Value > loose.General
	})
}
