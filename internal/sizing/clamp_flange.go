package sizing

import (
	"cmp"
	"slices"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Flange is the plate that presses SCE300 or RfN8006 rings.
type Flange struct {
	Name        string // of a standard flange
	BoltCircle  units.Length
	ThicknessMM float64      // 0 if the bolts do not fit
	MinYield    float64      // MPa; 0 for a standard flange
	Gap         units.Length // to leave under it before tightening
}

type flangeRules struct {
	Source    string       `toml:"source"`
	Clearance units.Length `toml:"clearance"`
	Grades    []struct {
		Grade    string  `toml:"grade"`
		Base     float64 `toml:"base"`
		MinYield float64 `toml:"min_yield"`
	} `toml:"grades"`
	Socket []boltCircles `toml:"socket"`
	Hex    []boltCircles `toml:"hex"`
}

type boltCircles struct {
	Thread  float64   `toml:"thread"`
	Circles []float64 `toml:"circles"` // the least for 3, 4 … 30 bolts
}

var flangeTable = lazyTable[flangeRules]("flange")

// flangeBolts are the bolts that press the rings. A count of 0 is yet to be found.
type flangeBolts struct {
	catalog.GradedBolt
	count    int
	standard *catalog.PressureFlange
}

// flangeBolts are the bolts that the joint names or, if it names none, the screws of its F300S.
func (j Joint) flangeBolts() (flangeBolts, error) {
	if j.Bolt == "" {
		f300s, ok := catalog.Flanges().F300SFor(j.Size.Inner)
		if !ok || j.Size.Family != catalog.SCE300 || j.Bolts != 0 || j.BoltsInShaft || j.HexBolts {
			return flangeBolts{}, errs.Invalidf("%s has no standard flange for this joint: name its bolts, like M10-10.9",
				j.Size.Designation())
		}
		return flangeBolts{GradedBolt: f300s.Bolt(), count: f300s.Screws.Count, standard: &f300s}, nil
	}
	if j.Bolts == 0 && j.requiredNm() == 0 {
		return flangeBolts{}, errs.Invalidf("give the torque to carry, or the number of bolts")
	}
	if j.Bolts != 0 && (j.Bolts < minBolts || j.Bolts > maxBolts) {
		return flangeBolts{}, errs.Invalidf("a flange takes %d to %d bolts, not %d", minBolts, maxBolts, j.Bolts)
	}
	bolt, err := j.Size.Family.BoltTable().Find(j.Bolt)
	return flangeBolts{GradedBolt: bolt, count: j.Bolts}, err
}

// pressedBy finds the fewest bolts that carry the load. If at their full torque
// they would press too hard, it lowers the torque, as RINGFEDER's third example does.
func (j Joint) pressedBy(bolts flangeBolts) ClampDesign {
	walls := j.walls(bolts.Size)
	rings := j.rings()
	needed := max(j.requiredNm()/j.carriedNm(1, j.Rings), walls.leastLevel())
	fewest := int(roundUp(rings.ForceN(needed)/bolts.ForceN, 0))
	count := cmp.Or(bolts.count, max(minBolts, fewest))
	p := pressing{
		bolts: Tightening{
			Count:    count,
			Size:     bolts.Size,
			Grade:    bolts.Grade,
			Torque:   bolts.Torque,
			Standard: bolts.standard != nil,
		},
		level: rings.LevelAt(bolts.Torque, bolts.GradedBolt, count),
	}

	limit := catalog.LowestCap(walls.caps())
	lowered := rings.MostTorque(limit, bolts.GradedBolt, count)
	level := rings.LevelAt(lowered, bolts.GradedBolt, count)
	if lowered < bolts.Torque && level > 0 && !exceeds(needed, level) {
		p.level = level
		p.bolts.Torque = lowered
		p.bolts.Standard = false
		p.bolts.Capped = true
		p.notes.add(limit.LoweredNotes(lowered, bolts.GradedBolt)...)
	}
	if p.level == 0 {
		p.failures.add(lang.T("The bolts cannot even close the rings' clearance: use more or stronger ones."))
	}
	var flange Flange
	if bolts.standard != nil {
		flange = j.standardFlange(*bolts.standard, &p)
	} else {
		flange = j.ownFlange(bolts, &p)
	}
	flange.Gap = j.Size.Gaps[j.Rings-1]
	design := j.assess(p)
	design.Flange = &flange
	edge := flange.BoltCircle.MM() + catalog.ThreadMM(bolts.Size)
	if !j.BoltsInShaft && design.HubMinDiameterMM > 0 && design.HubMinDiameterMM <= edge {
		design.Notes = append(design.Notes,
			lang.F("The tapped holes reach out to %g mm: the hub must be larger than that too.", edge))
	}
	return design
}

// standardFlange describes an F300S, and adds to p what stands in its way.
func (j Joint) standardFlange(standard catalog.PressureFlange, p *pressing) Flange {
	if least := catalog.Flanges().F300SMinHubYield; j.HubYield > 0 && j.HubYield < least {
		p.failures.add(lang.F(
			"An F300S is for a hub that yields at %g MPa or more: choose bolts and a flange of your own.", least))
	}
	return Flange{Name: standard.Name, BoltCircle: standard.BoltCircle, ThicknessMM: standard.Thickness.MM()}
}

// ownFlange lays out a flange by RINGFEDER's rules, and adds to p what stands in its way.
func (j Joint) ownFlange(bolts flangeBolts, p *pressing) Flange {
	var flange Flange
	rules := flangeTable()
	thread := catalog.ThreadMM(bolts.Size)
	count := p.bolts.Count
	margin := rules.Clearance + units.FromMM(thread)
	flange.BoltCircle = j.Size.Outer + margin
	if j.BoltsInShaft {
		flange.BoltCircle = max(0, j.Size.Inner-margin)
		if j.ShaftBore != 0 && flange.BoltCircle-units.FromMM(thread) <= j.ShaftBore {
			p.failures.add(lang.T("The bolts would break into the shaft's bore: put them in the hub."))
		}
	} else if j.HubOuter != 0 && flange.BoltCircle+units.FromMM(thread) >= j.HubOuter {
		p.failures.add(lang.F("Bolts on a circle of %s would break out of the hub.", flange.BoltCircle))
	}
	// Bolts weaker than the table's first grade ask no more of the flange than it does.
	grade := rules.Grades[0]
	for _, g := range rules.Grades {
		if g.Grade == bolts.Grade {
			grade = g
		}
	}
	flange.MinYield = grade.MinYield
	room, known := rules.room(thread, flange.BoltCircle, j.HexBolts)
	switch {
	case count > maxBolts:
		p.failures.add(lang.F("It takes %d bolts, and the catalogue ends at %d: choose a larger or stronger bolt.",
			count, maxBolts))
	case count > room && (known || flange.BoltCircle == 0):
		p.failures.add(lang.F("A circle of %s has no room for %d bolts of %s: choose another bolt.",
			flange.BoltCircle, count, bolts.Size))
	case !known:
		p.notes.add(lang.F(
			"The table of bolt circles ends below %s: the room for the bolts is not checked, and the flange is as thick as for a full circle.",
			bolts.Size))
		flange.ThicknessMM = thread * (grade.Base + 1)
	default:
		flange.ThicknessMM = tenth(thread * (grade.Base + float64(count)/float64(room)))
	}
	if j.Size.Family != catalog.RfN8006 {
		p.notes.add(lang.T("Sanki gives no rule for a flange of your own: its circle and thickness follow RINGFEDER's."))
	}
	return flange
}

// room is how many bolts fit on a circle, up to the table's 30. A thread between two columns takes the larger.
func (r *flangeRules) room(thread float64, circle units.Length, hex bool) (count int, known bool) {
	columns := r.Socket
	if hex {
		columns = r.Hex
	}
	at := slices.IndexFunc(columns, func(c boltCircles) bool { return c.Thread >= thread })
	if at < 0 {
		return 0, false
	}
	for i, least := range columns[at].Circles {
		if least <= circle.MM() {
			count = minBolts + i
		}
	}
	return count, true
}
