package sizing

import (
	"slices"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// selectableClamps leaves out SCN, a nut that carries no torque.
func selectableClamps() []catalog.ClampFamily {
	return slices.DeleteFunc(catalog.ClampFamilies(), func(f catalog.ClampFamily) bool { return f == catalog.SCN })
}

func clampFamily(name string) (catalog.ClampFamily, bool) {
	for _, family := range selectableClamps() {
		if word(string(family)) == strings.ReplaceAll(word(name), "-", "") {
			return family, true
		}
	}
	return "", false
}

// clampFactors are Sanki's for its couplings, as the catalogue has none for clamp elements.
func clampFactors() *factorTable { return factorsOf("SPC-S") }

func selectClamp(family catalog.ClampFamily, drive Drive) (Selection, error) {
	hasSpacer := drive.Spacer != 0 || drive.Withdrawal != 0
	switch {
	case hasSpacer || drive.Offset != nil || drive.LifeHours != 0 || drive.StartTorque != 0:
		return Selection{}, notInMethod(string(family), lang.T("spacer, offset, life or starting torque"))
	case len(drive.Shafts) == 2 && drive.Shafts[0] != drive.Shafts[1]:
		return Selection{}, errs.Invalidf("a clamp element sits on one shaft: select for %s and for %s in turn",
			drive.Shafts[0], drive.Shafts[1])
	}
	selection, err := drive.load(clampFactors())
	if err != nil {
		return Selection{}, err
	}
	if drive.Factor == 0 {
		selection.Notes = append(selection.Notes,
			lang.T("The catalogue has no load factors for clamp elements: this is Sanki's for its couplings."))
	}
	var shaft units.Length
	if drive.Shafts != nil {
		shaft = drive.Shafts[0]
	}
	torqueNm := selection.DesignNm
	selection.DesignNm = combinedNm(torqueNm, drive.ThrustN, shaft)
	var candidates []candidate
	for _, size := range family.Table().Sizes {
		c, seat := judgeClamp(size, shaft, torqueNm, drive.ThrustN)
		if shaft != 0 && seat > shaft && len(candidates) > 0 {
			break
		}
		candidates = append(candidates, c)
		if len(c.reasons) == 0 {
			selection.DesignNm = combinedNm(torqueNm, drive.ThrustN, max(shaft, seat))
			break
		}
	}
	selection = selection.choose(candidates)
	if selection.Part == "" && shaft != 0 {
		selection.Notes = append(selection.Notes, otherClamps(family, shaft, torqueNm, drive.ThrustN)...)
	}
	return selection, nil
}

// judgeClamp judges one size against a load, and returns the shaft that its rating is for. A shaft of 0 is any.
func judgeClamp(size catalog.ClampSize, shaft units.Length, torqueNm, thrustN float64) (candidate, units.Length) {
	c := candidate{name: size.Designation()}
	c.notes.add(size.Note)
	seat := catalog.DiscShaft{Shaft: size.Inner, Torque: size.Torque}
	thinnest, thickest := size.Inner, size.Inner
	if size.Shafts != nil {
		// Between two listed shafts, the thinner one's torque holds.
		seat = size.Shafts[0]
		thinnest = seat.Shaft
		thickest = size.Shafts[len(size.Shafts)-1].Shaft
		for _, listed := range size.Shafts {
			if listed.Shaft <= shaft {
				seat = listed
			}
		}
		c.notes.add(lang.F("It fits a hub of %s outside diameter; the rating is for a shaft of %s.",
			size.Inner, seat.Shaft))
		if seat.Derived || shaft > seat.Shaft {
			c.notes.add(size.Family.Table().DerivedNote)
		}
	}
	c.ratedNm = seat.Torque.Nm()
	switch {
	case shaft == 0 || shaft >= thinnest && shaft <= thickest:
		c.reasons.add(tooWeak(c.ratedNm, combinedNm(torqueNm, thrustN, max(shaft, seat.Shaft))))
	case thinnest == thickest:
		c.reasons.add(lang.F("It is for a shaft of %s, not %s.", thinnest, shaft))
	default:
		c.reasons.add(lang.F("It is for shafts of %s to %s, not %s.", thinnest.Exact(units.MM), thickest, shaft))
	}
	c.notes.add(ringsNote(size))
	return c, seat.Shaft
}

// ringsNote reminds that taper rings can carry more than their rating. It is empty for other elements.
func ringsNote(size catalog.ClampSize) lang.Text {
	if !size.HasRings() {
		return lang.Text{}
	}
	return lang.F(
		"The rating of %s is for one ring at %g MPa; its bolts and up to 4 rings set the real torque: work it out with 'aligntool clamp'.",
		size.Designation(), size.ShaftMPa)
}

// otherClamps are the catalogue's remedies when the family's size for a shaft is too weak or missing.
func otherClamps(family catalog.ClampFamily, shaft units.Length, torqueNm, thrustN float64) (notes texts) {
	if size, ok := family.Size(shaft); ok {
		notes.add(ringsNote(size))
	}
	var names []string
	for _, other := range selectableClamps() {
		for _, size := range other.Table().Sizes {
			if c, _ := judgeClamp(size, shaft, torqueNm, thrustN); len(c.reasons) == 0 {
				names = append(names, c.name)
				break
			}
		}
	}
	if names != nil {
		notes.add(lang.F("On this shaft these would do: %s.", strings.Join(names, ", ")))
	}
	return notes
}
