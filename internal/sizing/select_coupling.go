package sizing

import (
	"cmp"
	"slices"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// anySPC stands for the double-disc types together: the spacer's length picks among them.
const anySPC = "SPC"

// couplingSizes lists a family's sizes, weakest first, or none if it has no ratings to select by.
func couplingSizes(parts *catalog.Catalog, family string, drive Drive) []catalog.Part {
	if word(family) == word(anySPC) {
		return spcSizes(parts, drive)
	}
	sizes := parts.Sizes(family)
	slices.SortStableFunc(sizes, func(a, b catalog.Part) int { return cmp.Compare(a.RatedTorque, b.RatedTorque) })
	unrated := func(p catalog.Part) bool { return p.RatedTorque == 0 && motorTableOf(p.Family) == nil }
	return slices.DeleteFunc(sizes, unrated)
}

// spcSizes takes, of each size, the first double-disc type that has the drive's spacer.
func spcSizes(parts *catalog.Catalog, drive Drive) []catalog.Part {
	if drive.Withdrawal != 0 {
		return parts.Sizes("SPC-WC")
	}
	sizes := parts.Sizes("SPC-WA")
	for _, family := range []string{"SPC-WB", "SPC-WC", "SPC-WL"} {
		for i, other := range parts.Sizes(family) {
			if _, reason := fitSpacer(sizes[i], drive); !reason.IsZero() {
				sizes[i] = other
			}
		}
	}
	return sizes
}

func limitOf(part catalog.Part, rpm units.Speed, id catalog.CheckID) (catalog.Limit, bool) {
	checks := part.Limits(rpm).Checks
	if at := slices.IndexFunc(checks, func(l catalog.Limit) bool { return l.ID == id }); at >= 0 {
		return checks[at], true
	}
	return catalog.Limit{}, false
}

// checkFor refuses what the family's method would silently ignore.
func (d Drive) checkFor(part catalog.Part) error {
	method := methodFor(part)
	var unused lang.Text
	switch {
	case d.RPM <= 0:
		return errs.Invalidf("give the speed: a coupling has a top speed")
	case d.Spacer != 0 && d.Withdrawal != 0:
		return errs.Invalidf("give the spacer's length or the room for withdrawal, not both")
	case d.ThrustN != 0:
		unused = lang.T("thrust")
	case !method.Offset && (d.Offset != nil || d.LifeHours != 0):
		unused = lang.T("offset or life")
	case !method.StartTorque && d.StartTorque != 0:
		unused = lang.T("starting torque")
	case !method.Withdrawal && d.Withdrawal != 0, !method.Spacer && d.Spacer != 0:
		unused = lang.T("choice of spacer")
	default:
		return nil
	}
	return notInMethod(part.Family, unused)
}

func notInMethod(family string, what lang.Text) error {
	return errs.Invalidf("the method for %s has no %s: leave it out", family, what)
}

func judgeCoupling(part catalog.Part, drive Drive, load Selection) candidate {
	c := candidate{ratedNm: roundDown(part.RatedTorque.Nm(), 1), notes: slices.Clone(part.Notes)}
	c.reasons.add(tooWeak(part.RatedTorque.Nm(), load.DesignNm), tooFast(part, drive.RPM))
	c.judgeBores(part, drive.Shafts)
	name, reason := fitSpacer(part, drive)
	c.name = name
	c.reasons.add(reason)
	if c.name == part.Designation && len(part.SpacerLengths) > 0 {
		c.notes.add(lang.F("Order it with a spacer length of %s mm.", listMM(part.SpacerLengths)))
	}
	if part.Links > 0 {
		c.judgeSchmidt(part, drive, load)
	}
	return c
}

func tooFast(part catalog.Part, rpm units.Speed) lang.Text {
	if top := part.Limits(rpm).TopSpeed; top != nil && rpm > top.RPM {
		return lang.F("Its top speed is %s, below %s.", top.RPM, rpm)
	}
	return lang.Text{}
}

// judgeBores lets the two hubs change places if that is the only way that the shafts fit.
func (c *candidate) judgeBores(part catalog.Part, shafts []units.Length) {
	switch {
	case shafts == nil && part.MaxBores == nil:
		return
	case shafts == nil:
		c.notes.add(lang.F("The bores are not checked: it takes shafts up to %s mm.", listMM(part.MaxBores)))
		return
	case part.MaxBores == nil:
		c.notes.add(lang.T("The shafts are not checked: the catalogue gives no bore for this size."))
		return
	}
	thick, thin := slices.Max(shafts), slices.Min(shafts)
	switch {
	case thick > part.MaxBore(0):
		c.reasons.add(lang.F("Its largest bore is %s, below the %s shaft.", part.MaxBore(0), thick))
	case thin > part.MaxBore(1):
		c.reasons.add(lang.F("Its second hub's largest bore is %s, below the %s shaft.", part.MaxBore(1), thin))
	case shafts[1] > part.MaxBore(1):
		c.notes.add(lang.F("The driven shaft needs the hub with the larger bore: the other takes only %s.",
			part.MaxBore(1)))
	}
	if thin < part.MinBore {
		c.reasons.add(lang.F("Its smallest bore is %s, above the %s shaft.", part.MinBore, thin))
	}
}

// fitSpacer gives the designation with the spacer that the drive needs, or says why the size has none.
func fitSpacer(part catalog.Part, drive Drive) (name string, reason lang.Text) {
	length := drive.Spacer
	switch {
	case drive.Withdrawal != 0:
		at := slices.IndexFunc(part.SpacerLengths, func(l units.Length) bool { return l-part.Gap >= drive.Withdrawal })
		if at < 0 {
			longest := slices.Max(append([]units.Length{part.Gap}, part.SpacerLengths...))
			return part.Designation, lang.F("Its longest spacer leaves %s, not %s.", longest-part.Gap, drive.Withdrawal)
		}
		length = part.SpacerLengths[at]
	case length == 0:
		return part.Designation, lang.Text{}
	case !part.AnySpacerLength && len(part.SpacerLengths) == 0:
		limit, _ := limitOf(part, drive.RPM, catalog.Spacing)
		return part.Designation, beyond(limit, length)
	}
	ordered, err := part.WithSpacer(length)
	if err != nil {
		return part.Designation, lang.F("%s.", err)
	}
	return ordered.Designation, lang.Text{}
}

// beyond says that a value is outside a limit, and nothing if it is within.
func beyond(limit catalog.Limit, value units.Length) lang.Text {
	least := *cmp.Or(limit.Min, new(units.Length))
	if value >= least && value <= limit.Max {
		return lang.Text{}
	}
	return lang.F("%s must be %s to %s, not %s.", limit.Label, least.Exact(units.MM), limit.Max, value)
}

func (c *candidate) judgeSchmidt(part catalog.Part, drive Drive, load Selection) {
	if limit, ok := limitOf(part, drive.RPM, catalog.Offset); ok && drive.Offset != nil {
		c.reasons.add(beyond(limit, *drive.Offset))
	} else if ok && limit.Min != nil {
		c.notes.add(lang.F("The shafts must be offset by %s to %s.", limit.Min.Exact(units.MM), limit.Max))
	}
	if drive.StartTorque > part.PeakTorque {
		c.reasons.add(lang.F("It takes %s at start-up, not %s.", part.PeakTorque, drive.StartTorque))
	}
	if hasBearings(part) {
		c.judgeBearings(part, drive, load.DesignNm)
	}
}

func listMM(lengths []units.Length) string {
	var names []string
	for _, length := range slices.Compact(slices.Clone(lengths)) {
		names = append(names, length.Exact(units.MM))
	}
	return strings.Join(names, " / ")
}
