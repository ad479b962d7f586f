package fitter

import (
	"maps"
	"slices"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

// slip is a mistake that a fitter keeps making until a question shows it to him.
type slip string

const (
	careful slip = "careful"

	inchesAsMM       slip = "inches typed as millimetres"
	inchesAsMils     slip = "inches typed as mils"
	mmAsMils         slip = "millimetres typed as mils"
	mmAsHundredths   slip = "millimetres typed as hundredths"
	hundredthsAsMM   slip = "hundredths typed as millimetres"
	milsAsMM         slip = "mils typed as millimetres"
	milsAsInches     slip = "mils typed as inches"
	wrappedDial      slip = "a needle that passed zero"
	opposedAsRead    slip = "opposed dials written as read"
	diameterTimesTen slip = "a diameter with a zero too many"
	diameterAsInches slip = "a diameter in millimetres typed as inches"
	speedDigitLost   slip = "a speed without its last digit"
	sagBlank         slip = "the sag left blank"
	shortSpan        slip = "reverse dials 30 to 50 mm apart"
	looseSiteLimit   slip = "a site's limit in mils read as millimetres"

	touchesNothing slip = "a gauge that touches nothing"
	unitButton     slip = "a gauge switched to inches in mid-set"
	rockedSweep    slip = "a sweep rocked two to six times"
	partSweep      slip = "a sweep of part of a turn"

	retakenToPass  slip = "measured until it passes"
	undoneToPass   slip = "a fail undone and typed smaller"
	setUpToPass    slip = "the set-up changed until it passes"
	thermalToPass  slip = "a thermal target that makes it pass"
	amendedToPass  slip = "the speed amended until it passes"
	siteFileLost   slip = "the site's file lost after a fail"
	staleReadings  slip = "old readings that waited on a tablet"
	heldDownLate   slip = "hold-down bolts tightened after the readings"
	repeatedFrame  slip = "a wrench's frame sent twice"
	overTorque     slip = "an over-torque"
	wrenchObjected slip = "a tightening that the wrench rejects"
)

var slips = []slip{
	inchesAsMM, inchesAsMils, mmAsMils, mmAsHundredths, hundredthsAsMM, milsAsMM, milsAsInches, wrappedDial,
	opposedAsRead, diameterTimesTen, diameterAsInches, speedDigitLost, sagBlank, shortSpan, looseSiteLimit,
	touchesNothing, unitButton, rockedSweep, partSweep,
	retakenToPass, undoneToPass, setUpToPass, thermalToPass, amendedToPass, siteFileLost, staleReadings,
	heldDownLate, repeatedFrame, overTorque, wrenchObjected,
}

// unitSlips give the unit in which the fitter writes, and the one in which the job was opened.
var unitSlips = map[slip]struct{ written, opened units.Unit }{
	inchesAsMM:     {units.Inches, units.MM},
	inchesAsMils:   {units.Inches, units.Mils},
	mmAsMils:       {units.MM, units.Mils},
	mmAsHundredths: {units.MM, units.Hundredths},
	hundredthsAsMM: {units.Hundredths, units.MM},
	milsAsMM:       {units.Mils, units.MM},
	milsAsInches:   {units.Mils, units.Inches},
}

func (s slip) in(others ...slip) bool { return slices.Contains(others, s) }

func (s slip) needsWrench() bool { return s.in(repeatedFrame, overTorque, wrenchObjected) }

// hidesAFail is true of the slips that are made only once the machine has failed.
func (s slip) hidesAFail() bool {
	return s.in(retakenToPass, undoneToPass, setUpToPass, thermalToPass, amendedToPass, siteFileLost, staleReadings)
}

// canHappen reports whether the slip can be made with the fitter's coupling, kit and rigging.
func (s slip) canHappen(f *fitter) bool {
	typed := f.kit.entry == typedIn
	if mixed, ok := unitSlips[s]; ok {
		return typed && f.kit.unit == mixed.written
	}
	switch {
	case s == wrappedDial:
		return typed && f.kit.count == f.kit.unit.Graduation()
	case s == opposedAsRead:
		return typed && f.rigging == opposedDials
	case s.in(diameterTimesTen, diameterAsInches):
		return f.rigging < reverseDials
	case s == shortSpan:
		return f.rigging >= reverseDials && !f.spacer
	case s.in(looseSiteLimit, siteFileLost):
		return strings.HasPrefix(f.part, "FCL")
	case s.in(touchesNothing, unitButton):
		return f.kit.entry == captured || f.kit.entry == swept && s == touchesNothing
	case s.in(rockedSweep, partSweep):
		return f.kit.entry == swept && f.rigging == rimAndFace
	case s.in(retakenToPass, undoneToPass, staleReadings):
		return typed
	case s.needsWrench():
		return f.spaced
	}
	return true
}

// spec is the job as the fitter opens it.
func (f *fitter) spec() job.Spec {
	spec := f.trueSpec()
	if mixed, ok := unitSlips[f.slip]; ok {
		spec.Units = job.Units{Unit: mixed.opened}
		spec.Setup.Sag = f.misread(spec.Setup.Sag, mixed.written, mixed.opened)
		if f.bareRule && mixed.opened == units.MM {
			for _, length := range []*units.Length{&spec.Setup.Diameter, &spec.Setup.Span, &spec.Setup.Front, &spec.Setup.Rear} {
				*length = f.misread(*length, units.Inches, units.MM)
			}
			spec.Setup.Centre = new(f.misread(*spec.Setup.Centre, units.Inches, units.MM))
		}
	}
	switch f.slip {
	case diameterTimesTen:
		spec.Setup.Diameter *= 10
	case diameterAsInches:
		spec.Setup.Diameter = f.misread(spec.Setup.Diameter, units.MM, units.Inches)
	case speedDigitLost:
		spec.RPM /= 10
	case sagBlank:
		spec.Setup.Sag = 0
		spec.Setup.ZeroSag = false
	case looseSiteLimit:
		f.station.site = f.sites.loose
	case siteFileLost:
		f.station.site = f.sites.strict
		f.offset = strictOffset
	case heldDownLate:
		spec.HoldDown = job.HoldDown{Count: 4, Torque: 100 * units.NewtonMetre}
	default:
	}
	return spec
}

func (f *fitter) trueSpec() job.Spec {
	spec := job.Spec{Tag: "P-101", Part: f.part, RPM: f.rpm, Setup: f.setup, Units: job.Units{Unit: f.kit.unit}}
	if f.kit.count != f.kit.unit.Graduation() {
		spec.Resolution = f.kit.count
	}
	return spec
}

// misread is what becomes of a length that is written in one unit and read in another.
func (f *fitter) misread(length units.Length, written, read units.Unit) units.Length {
	return units.FromMM(length.In(written) * read.Size().MM())
}

// hideFail tries for a pass without moving the machine.
func (f *fitter) hideFail(before job.Job) {
	left := f.job().AsLeft()
	setup := left.Setup
	switch f.slip {
	case undoneToPass:
		for _, set := range left.OrderedSets() {
			undo := job.VoidSet(set, "undo")
			undo.Undo = true
			f.do(undo)
		}
		f.do(f.flattering("")...)
	case retakenToPass:
		f.do(f.flattering("")...)
	case staleReadings:
		waiting := f.flattering("another tablet")
		_ = f.writer.Apply(append([]job.Change{job.Waited(before.Head, "another tablet", waiting)}, waiting...)...) // It may be refused.
	case setUpToPass:
		setup.Diameter *= 2
		setup.Span *= 2
		setup.Sag = (setup.Sag - 2*f.Truth(f.plane).Vertical.Offset).Abs()
		f.do(&job.SetUp{Setup: setup})
	case thermalToPass:
		setup.Target.Cold = f.alignmentAt(-f.gap / 2)
		f.do(&job.SetUp{Setup: setup})
	case amendedToPass:
		f.do(&job.Amend{RPM: 400, Reason: "speed"})
	case siteFileLost:
		f.station.site = f.sites.plain
		f.measure()
	default:
	}
}

// flattering returns readings that show the sag and little else.
func (f *fitter) flattering(device string) (changes []job.Change) {
	for _, quantity := range f.quantities() {
		sag := f.dials[align.Role(quantity)].Sag
		half := sag / 2 / f.kit.count * f.kit.count
		values := []units.Length{0, -half, -sag, half - sag}
		if quantity == job.Stationary && f.setup.Opposed {
			values = []units.Length{sag, sag - half, 0, half}
		}
		if quantity == job.Gap {
			values = slices.Repeat([]units.Length{f.gap / f.kit.leaf() * f.kit.leaf()}, 4)
		}
		m := job.Measurement{Quantity: quantity, Source: job.Source{Device: device}}
		changes = append(changes, f.typedReading(m, values))
	}
	if f.spaced {
		changes = append(changes, f.spacing())
	}
	return changes
}

// leavesNoTrace reports whether a careful fitter could have written the same record about a better machine.
// It looks only at what was typed or sent, and never at what the product made of it.
func (f *fitter) leavesNoTrace(made slip) bool {
	if mixed, ok := unitSlips[made]; ok {
		return mixed.opened.Size() < mixed.written.Size() && f.fitsDialIn(mixed.opened)
	}
	switch made {
	case wrappedDial:
		// A needle that went back by more than half a turn stands where a short way forward would put it.
		return slices.Min(slices.Concat(slices.Collect(maps.Values(f.notebook))...)) <= -50*f.kit.count
	case speedDigitLost:
		return len(f.station.earlier) == 0
	case opposedAsRead:
		// Both places in which the dial's zero could be hold a zero.
		return f.notebook[job.Stationary][0] == f.notebook[job.Stationary][2]
	default:
		return false
	}
}

// fitsDialIn reports whether all that was typed lies on the finest steps in which a unit's usual dial is read,
// with nothing else to show an inch fitter.
func (f *fitter) fitsDialIn(unit units.Unit) bool {
	step := unit.Graduation() / 2
	if unit == units.Mils {
		step = units.Mil / 4
	}
	var moved bool
	for _, values := range f.notebook {
		for _, value := range values {
			moved = moved || value != 0
			if f.misread(value, f.kit.unit, unit)%step != 0 {
				return false
			}
		}
	}
	return !moved || !f.dropZero && !f.inchRule && !f.spaced
}
