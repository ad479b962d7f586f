package sizing

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Drive is what a part must serve. Whatever is not known is left zero, and is not checked.
type Drive struct {
	PowerKW float64
	Torque  units.Torque // instead of PowerKW; of a servo motor, its peak
	RPM     units.Speed
	Factor  float64 // the load factor; for DL, K3
	Duty    Duty    // instead of Factor

	Shafts     []units.Length // driving, then driven; one stands for both
	Spacer     units.Length   // the distance between the hubs
	Withdrawal units.Length   // the room to be left when the spacer is out

	Offset      *units.Length // NSS and DL
	LifeHours   float64       // NSS and DL
	StartTorque units.Torque  // NSS
	ThrustN     float64       // clamp elements
}

// Selection is the smallest size that serves a drive.
type Selection struct {
	LoadNm   float64
	Factor   float64
	DesignNm float64 // LoadNm × Factor, and for a clamp element combined with the thrust

	Part       string  // "" if no size serves, and then Outside or PassedOver says why
	RatedNm    float64 // 0 if the catalogue gives none
	LifeHours  float64 // of an NSS's bearings
	PassedOver []PassedOver
	Outside    lang.Text // why the maker's tables do not cover the drive
	Notes      []lang.Text
}

// PassedOver is a size that does not serve.
type PassedOver struct {
	Part    string
	Reasons []lang.Text
}

// candidate is one size, judged against a drive.
type candidate struct {
	name          string
	ratedNm, life float64
	reasons       texts // against it
	notes         texts // if it is chosen
}

// Select follows the method of the family's maker.
func Select(parts *catalog.Catalog, family string, drive Drive) (Selection, error) {
	if len(drive.Shafts) == 1 {
		drive.Shafts = []units.Length{drive.Shafts[0], drive.Shafts[0]}
	}
	if clamp, ok := clampFamily(family); ok {
		return selectClamp(clamp, drive)
	}
	sizes := couplingSizes(parts, family, drive)
	if len(sizes) == 0 {
		return Selection{}, errs.Invalidf("%.40q is not a family that can be selected: use %s",
			family, strings.Join(families(), ", "))
	}
	if err := drive.checkFor(sizes[0]); err != nil {
		return Selection{}, err
	}
	selection, err := drive.load(factorsOf(sizes[0].Family))
	if err != nil {
		return Selection{}, err
	}
	if table := motorTableOf(sizes[0].Family); table != nil {
		return table.choose(selection, sizes, drive), nil
	}
	var candidates []candidate
	for _, part := range sizes {
		candidates = append(candidates, judgeCoupling(part, drive, selection))
	}
	return selection.choose(candidates), nil
}

func families() []string {
	names := []string{anySPC}
	for _, table := range factorTables().Tables {
		names = append(names, table.Families...)
	}
	for _, family := range selectableClamps() {
		names = append(names, string(family))
	}
	return names
}

func (s Selection) choose(candidates []candidate) Selection {
	for _, c := range candidates {
		if len(c.reasons) == 0 {
			s.Part, s.RatedNm, s.LifeHours, s.Notes = c.name, c.ratedNm, c.life, slices.Concat(s.Notes, c.notes)
			break
		}
		s.PassedOver = append(s.PassedOver, PassedOver{c.name, c.reasons})
	}
	return s
}

// load starts a selection with the drive's torque and its factor.
func (d Drive) load(table *factorTable) (s Selection, err error) {
	if err := d.check(); err != nil {
		return s, err
	}
	if s.LoadNm = d.Torque.Nm(); d.PowerKW > 0 {
		s.LoadNm = table.torqueNm(d.PowerKW, d.RPM)
	}
	var notes texts
	switch lowest := table.lowest(d.RPM); {
	case d.Factor == 0:
		s.Factor, notes, err = table.lookUp(d.Duty, d.RPM)
	case d.Factor >= lowest && d.Factor <= mostFactor:
		s.Factor = d.Factor
	default:
		err = errs.Invalidf("a load factor of %g is out of range: give %g to %d", d.Factor, lowest, mostFactor)
	}
	if err == nil && table.ByLife != nil {
		s.Factor, err = d.serviceFactor(table, s.Factor, &notes)
	}
	s.Factor = math.Round(s.Factor*1e6) / 1e6
	s.DesignNm, s.Notes = s.LoadNm*s.Factor, notes
	return s, err
}

func (d Drive) check() error {
	lengths := append([]units.Length{d.Spacer, d.Withdrawal, *cmp.Or(d.Offset, new(units.Length))}, d.Shafts...)
	switch {
	case (d.PowerKW > 0) == (d.Torque > 0):
		return errs.Invalidf("give either the power or the torque, above 0")
	case d.PowerKW > 0 && d.RPM <= 0:
		return errs.Invalidf("give the speed, which turns the power into a torque")
	case d.PowerKW > 0 && word(d.Duty.Driver) == servo:
		return errs.Invalidf("a servo motor is sized by its peak torque: give that instead of the power")
	case d.Factor != 0 && d.Duty != Duty{}:
		return errs.Invalidf("give a load factor or describe the duty, not both")
	case len(d.Shafts) > 2 || slices.Contains(d.Shafts, 0):
		return errs.Invalidf("give one shaft diameter, or the driving and the driven one, each above 0")
	case slices.Min(lengths) < 0 || d.StartTorque < 0:
		return errs.Invalidf("a load or a length is negative: give its size without a sign")
	}
	return nil
}

// serviceFactor is DL's K1·K2·K3.
func (d Drive) serviceFactor(table *factorTable, k3 float64, notes *texts) (float64, error) {
	k1, ok := table.ByLife.at(d.LifeHours)
	if !ok {
		return 0, errs.Invalidf("the maker's table of life ends at %g h: ask for less, or ask the maker",
			table.ByLife[len(table.ByLife)-1][0])
	}
	k2, ok := table.ByOffset.at(cmp.Or(d.Offset, new(units.Length)).MM())
	if !ok {
		k2 = table.ByOffset[len(table.ByOffset)-1][1] // every size will fail on its offset
	}
	notes.add(lang.F("The factor is K1 %g (life) × K2 %g (offset) × K3 %g (load).", k1, k2, k3))
	if d.LifeHours == 0 {
		notes.add(lang.F("No life is asked for: K1 is that of %g h.", table.ByLife[0][0]))
	}
	if d.Offset == nil {
		notes.add(lang.T("No offset is given: K2 is that of shafts in line."))
	}
	return k1 * k2 * k3, nil
}

func tooWeak(ratedNm, designNm float64) lang.Text {
	if !exceeds(designNm, ratedNm) {
		return lang.Text{}
	}
	rated, design := apart(ratedNm, designNm)
	return lang.F("It is rated for %s N·m, not %s N·m.", rated, design)
}
