package station

import (
	"fmt"
	"slices"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// dials binds the unit and the graduation of the job's dials, which are chosen together.
func (f *form) dials(chosen *job.Units) {
	kinds := dialKinds()
	kind := dialKind{Unit: chosen.Unit, Resolution: chosen.Resolution}
	name := kind.Name()
	f.text("dials", &name)
	if at := slices.IndexFunc(kinds, func(k dialKind) bool { return k.Name() == name }); at >= 0 {
		kind = kinds[at]
	}
	chosen.Unit = kind.Unit
	chosen.Resolution = kind.Resolution
	f.Fields["dials"] = field{Name: "dials", Value: kind.Name()}
}

// dialKind is a sort of dial, and the way that its readings are typed.
type dialKind struct {
	Unit       units.Unit
	Resolution units.Length // zero for the unit's usual one
	Label      lang.Text
}

// Name identifies the kind in a form.
func (k dialKind) Name() string { return fmt.Sprintf("%s/%d", string(k.Unit), int64(k.Resolution)) }

func dialKinds() []dialKind {
	return []dialKind{
		{units.MM, 0, lang.T("mm, with divisions of 0.01 mm: 0.05")},
		{units.MM, units.Micrometre, lang.T("mm, with divisions of 0.001 mm: 0.052")},
		{units.Hundredths, 0, lang.T("Divisions of 0.01 mm, counted: 5")},
		{units.Mils, 0, lang.T("mils, with divisions of 1 mil: 2")},
		{units.Mils, units.Mil / 2, lang.T("mils, with divisions of 0.5 mil: 2.5")},
		{units.Inches, 0, lang.T("inches, with divisions of 0.001 in: .002")},
		{units.Inches, units.Mil / 10, lang.T("inches, with divisions of 0.0001 in: .0021")},
	}
}
