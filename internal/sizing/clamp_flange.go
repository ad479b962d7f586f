package sizing

import (
	"cmp"
	"math"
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

func (j Joint) flangeBolts() (flangeBolts, error) {
	if j.Bolt == "" {
		f300s, ok := catalog.Flanges().F300SFor(j.Size.Inner)
		if !ok || j.Size.Family != catalog.SCE300 || j.Bolts != 0 || j.BoltsInShaft || j.HexBolts {
			return flangeBolts{}, errs.Invalidf("%s has no standard flange for this joint: name its bolts, like M10-10.9",
				j.Size.Designation())
		}
		screws := f300s.Screws
		return flangeBolts{catalog.GradedBolt{Size: screws.Size, Grade: "12.9", Torque: screws.Torque, ForceN: f300s.ForceN / float64(screws.Count)}, screws.Count, &f300s}, nil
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

// wedge relates the flange's force to the rings' level of pressure.
type wedge struct{ closingN, perLevelN float64 }

func (j Joint) wedge() wedge {
	w := wedge{j.Size.ClosingForceN, j.Size.ForceN - j.Size.ClosingForceN}
	if j.Slit {
		w.closingN = 0
	}
	if j.OuterFirst {
		w.perLevelN /= j.table().OuterFirstFactor
	}
	return w
}

func (w wedge) force(level float64) float64 { return w.closingN + level*w.perLevelN }

func (w wedge) level(forceN float64) float64 { return max(0, forceN-w.closingN) / w.perLevelN }

// pressedBy finds the fewest bolts that carry the load. If at their full torque
// they would press too hard, it lowers the torque, as RINGFEDER's third example does.
func (j Joint) pressedBy(bolts flangeBolts) ClampDesign {
	walls, wedge := j.walls(bolts.Size), j.wedge()
	needed := max(j.requiredNm()/(j.Size.Torque.Nm()*j.ringFactor(j.Rings)), walls.leastLevel())
	count := cmp.Or(bolts.count, max(minBolts, int(roundUp(wedge.force(needed)/bolts.ForceN, 0))))
	fullForce := float64(count) * bolts.ForceN
	p := pressing{bolts: Tightening{Count: count, Size: bolts.Size, Grade: bolts.Grade, Torque: bolts.Torque, Standard: bolts.standard != nil}, level: wedge.level(fullForce)}

	lowest := slices.MinFunc(append(walls.ceilings(), ceiling{level: math.Inf(1)}), func(a, b ceiling) int { return cmp.Compare(a.level, b.level) })
	if exceeds(p.level, lowest.level) {
		lowered := roundDown(bolts.Torque.Nm()*wedge.force(lowest.level)/fullForce, 1)
		share := lowered / bolts.Torque.Nm()
		if level := wedge.level(fullForce * share); level > 0 && !exceeds(needed, level) {
			p.level, p.bolts.Torque, p.bolts.Standard = level, units.FromNm(lowered), false
			p.notes.add(lang.F("Tighten to %s, not the table's %s: that is the limit set by %s.",
				p.bolts.Torque, bolts.Torque, lowest.what))
			if share < minDerate {
				p.notes.add(lang.T("That is under 90 % of the bolts' preload, and they may work loose: choose a smaller bolt or a lower grade."))
			}
		}
	}
	if p.level == 0 {
		p.failures.add(lang.T("The bolts cannot even close the rings' clearance: use more or stronger ones."))
	}
	flange := j.flange(bolts, &p)
	design := j.assess(p)
	design.Flange = &flange
	if edge := flange.BoltCircle.MM() + catalog.ThreadMM(bolts.Size); !j.BoltsInShaft && design.HubMinDiameterMM > 0 && design.HubMinDiameterMM <= edge {
		design.Notes = append(design.Notes, lang.F("The tapped holes reach out to %g mm: the hub must be larger than that too.", edge))
	}
	return design
}

// flange lays out the flange, and adds to p what stands in its way.
func (j Joint) flange(bolts flangeBolts, p *pressing) Flange {
	flange := Flange{Gap: j.Size.Gaps[j.Rings-1]}
	if standard := bolts.standard; standard != nil {
		flange.Name, flange.BoltCircle, flange.ThicknessMM = standard.Name, standard.BoltCircle, standard.Thickness.MM()
		if least := catalog.Flanges().F300SMinHubYield; j.HubYield > 0 && j.HubYield < least {
			p.failures.add(lang.F("An F300S is for a hub that yields at %g MPa or more: choose bolts and a flange of your own.", least))
		}
		return flange
	}
	rules, thread, count := flangeTable(), catalog.ThreadMM(bolts.Size), p.bolts.Count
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
	grade := rules.Grades[0] // weaker bolts than the table's ask no more of the flange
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
		p.notes.add(lang.F("The table of bolt circles ends below %s: the room for the bolts is not checked, and the flange is as thick as for a full circle.", bolts.Size))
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
