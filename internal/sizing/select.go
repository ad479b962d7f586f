package sizing

import (
	"math"
	"slices"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Drive is what a part must serve. Whatever is not known is left zero, and is not checked.
type Drive struct {
	PowerKW float64
	// Torque may be given instead of PowerKW. For a servo motor it is the peak torque.
	Torque units.Torque
	RPM    units.Speed
	// Factor is the load factor, which for DL is K3. Duty may be given instead.
	Factor float64
	Duty   Duty

	// Shafts are the driving and then the driven diameter. One stands for both.
	Shafts []units.Length
	// Spacer is the distance between the hubs. Withdrawal, the room needed with the spacer out, may be given instead.
	Spacer     units.Length
	Withdrawal units.Length

	// Offset and LifeHours are for NSS and DL. A life left zero is 5000 h.
	Offset    *units.Length
	LifeHours float64
	// StartTorque is for NSS.
	StartTorque units.Torque
	// ThrustN is for clamp elements.
	ThrustN float64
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

// Select finds the family's smallest size that serves a drive, by the method of its maker.
// That no size serves is a result, not an error.
func Select(parts *catalog.Catalog, family string, drive Drive) (Selection, error) {
	if len(drive.Shafts) == 1 {
		drive.Shafts = []units.Length{drive.Shafts[0], drive.Shafts[0]}
	}
	if clamp, ok := clampFamily(family); ok {
		return selectClamp(clamp, drive)
	}
	sizes := couplingSizes(parts, family, drive)
	if len(sizes) == 0 {
		return Selection{}, unknownFamily(family)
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
	if hasBearings(sizes[0]) && drive.LifeHours == 0 {
		selection.Notes = append(selection.Notes,
			lang.F("No life is asked for: the bearings must last %g h.", defaultLifeHours()))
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

// choose takes the first candidate that nothing speaks against, and lists those before it.
func (s Selection) choose(candidates []candidate) Selection {
	for _, c := range candidates {
		if len(c.reasons) == 0 {
			s.Part = c.name
			s.RatedNm = c.ratedNm
			s.LifeHours = c.life
			s.Notes = slices.Concat(s.Notes, c.notes)
			break
		}
		s.PassedOver = append(s.PassedOver, PassedOver{Part: c.name, Reasons: c.reasons})
	}
	return s
}

// load starts a selection with the drive's torque and its factor.
func (d Drive) load(table *factorTable) (Selection, error) {
	if err := d.check(); err != nil {
		return Selection{}, err
	}
	factor, notes, err := d.loadFactor(table)
	if err == nil && table.ByLife != nil {
		factor, err = d.serviceFactor(table, factor, &notes)
	}
	if err != nil {
		return Selection{}, err
	}
	factor = math.Round(factor*1e6) / 1e6
	loadNm := d.Torque.Nm()
	if d.PowerKW > 0 {
		loadNm = table.torqueNm(d.PowerKW, d.RPM)
	}
	return Selection{LoadNm: loadNm, Factor: factor, DesignNm: loadNm * factor, Notes: notes}, nil
}

// loadFactor is the factor that is given or, without one, the maker's for the duty.
func (d Drive) loadFactor(table *factorTable) (float64, texts, error) {
	if d.Factor == 0 {
		return table.lookUp(d.Duty, d.RPM)
	}
	lowest := table.lowest(d.RPM)
	if d.Factor >= lowest && d.Factor <= mostFactor {
		return d.Factor, nil, nil
	}
	return 0, nil, errs.Invalidf("a load factor of %g is out of range: give %g to %d", d.Factor, lowest, mostFactor)
}

// offset is the shafts' offset, or 0 if none is given.
func (d Drive) offset() units.Length {
	if d.Offset == nil {
		return 0
	}
	return *d.Offset
}

func (d Drive) check() error {
	lengths := append([]units.Length{d.Spacer, d.Withdrawal, d.offset()}, d.Shafts...)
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
	k2, ok := table.ByOffset.at(d.offset().MM())
	if !ok {
		// Every size will fail on this offset, so the last factor is only for show.
		k2 = table.ByOffset[len(table.ByOffset)-1][1]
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

// tooWeak says that a rating is below the design torque, and nothing if it is not.
func tooWeak(ratedNm, designNm float64) lang.Text {
	if !exceeds(designNm, ratedNm) {
		return lang.Text{}
	}
	rated, design := apart(ratedNm, designNm)
	return lang.F("It is rated for %s N·m, not %s N·m.", rated, design)
}
