package sizing

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const nm = units.NewtonMetre

func element(family catalog.ClampFamily, shaft units.Length) catalog.ClampSize {
	size, _ := family.Size(shaft * mm)
	return size
}

func design(t *testing.T, joint Joint) ClampDesign {
	t.Helper()
	d, err := DesignClamp(joint)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}

// says checks that the texts hold want, or with "" that there are none, and that each is translated.
func says(t *testing.T, got []lang.Text, want string) {
	t.Helper()
	all := lang.Join(got...)
	if !strings.Contains(all.EN, want) || (want == "") != (len(got) == 0) || strings.Contains(all.EN+all.In(lang.Japanese), "%!") || want != "" && all.In(lang.Japanese) == all.EN {
		t.Errorf("got %q / %q, want %q", all.EN, all.In(lang.Japanese), want)
	}
}

func ringfederExample() Joint {
	return Joint{Size: element(catalog.RfN8006, 70), Torque: 2000 * nm, Bolt: "M10-10.9", HubYield: 220, ShaftYield: 350}
}

func TestRingfedersFirstExample(t *testing.T) {
	d := design(t, ringfederExample())
	if want := (Tightening{Count: 8, Size: "M10", Grade: "10.9", Torque: 69 * nm}); d.Bolts != want || d.Rings != 1 || d.HubMinDiameterMM != 165 {
		t.Errorf("got %+v", d)
	}
	near(t, "torque", d.TorqueNm, 2040, 1)
	near(t, "shaft pressure", d.ShaftMPa, 182.2, 0)
	near(t, "hub pressure", d.HubMPa, 161.4, 0)
	near(t, "flange thickness", d.Flange.ThicknessMM, 19.7, 0)
	near(t, "largest bore", d.ShaftMaxBoreMM, 70*math.Sqrt((350-2*182.2*0.6)/350), 0.1)
	for i, factor := range []float64{1, 1.555, 1.86, 2.03} {
		near(t, "torque by rings", d.ByRingsNm[i], 2040.7*factor, 0.2)
	}
	if d.Flange.BoltCircle != 99*mm || d.Flange.MinYield != 345 || d.Flange.Gap != 3*mm {
		t.Errorf("got %+v", d.Flange)
	}
	says(t, d.Failures, "")
}

func TestRingfedersSecondExample(t *testing.T) {
	joint := ringfederExample()
	joint.HubYield, joint.HubOuter = 0, 140*mm
	// The catalogue prints 168 MPa in the formula, but its result follows from 161.4.
	near(t, "least hub yield", design(t, joint).HubMinYield, 280.3, 0.25)
	joint.HubYield = 285
	if d := design(t, joint); d.Rings != 1 || d.Bolts.Torque != 69*nm || d.HubMinDiameterMM > 140 || len(d.Failures) > 0 {
		t.Errorf("got %+v", d)
	}
}

func TestRingfedersThirdExample(t *testing.T) {
	joint := ringfederExample()
	joint.HubOuter = 130 * mm
	d := design(t, joint)
	// The catalogue prints 104.8 MPa where its formula gives 108.7, and so 5.47 bolts where it gives 5.66.
	near(t, "hub pressure", d.HubMPa, 108.6, 0.11) // just under, as the bolt torque is rounded down
	near(t, "bolt torque", d.Bolts.Torque.Nm(), 69*5.66/6, 0.1)
	near(t, "torque", d.TorqueNm, 1120*1.227*1.555, 5)
	if d.Rings != 2 || d.Bolts.Count != 6 || d.HubMinDiameterMM != 130 {
		t.Errorf("got %+v", d)
	}
	says(t, d.Failures, "")
	says(t, d.Notes, "It takes 2 rings")
	joint.Rings = 1
	says(t, design(t, joint).Failures, "too high for a hub of 130 mm")
}

func TestElementsWithTheirOwnScrews(t *testing.T) {
	joint := Joint{Size: element(catalog.SCE200, 50), Torque: 1950 * nm, HubYield: 250}
	d := design(t, joint)
	if d.Bolts != (Tightening{Count: 12, Size: "M8", Torque: 34 * nm, Standard: true}) || d.TorqueNm != 1950 || d.HubMinDiameterMM != 115 || len(d.Failures) > 0 {
		t.Errorf("got %+v", d)
	}
	joint.Boost, joint.Rings = 1.2, 2
	if d = design(t, joint); d.Bolts.Torque.Nm() != 40.8 || d.Bolts.Standard || d.TorqueNm != 4680 || d.ShaftMPa != 276 {
		t.Errorf("got %+v", d)
	}
	near(t, "SCE250's Ms2", design(t, Joint{Size: element(catalog.SCE250, 20), Arrangement: 2}).Bolts.Torque.Nm(), 75, 0)
	// Misprinted as 491 and 139.
	near(t, "SCE200 200×260", design(t, Joint{Size: element(catalog.SCE200, 200), HubYield: 150}).HubMinDiameterMM, 520, 0)
	near(t, "SCE250 75×91", design(t, Joint{Size: element(catalog.SCE250, 75), HubYield: 100}).HubMinDiameterMM, 148, 0)
	castIron := design(t, Joint{Size: element(catalog.SCE200, 42), HubYield: 150}) // in the catalogue at 154 MPa
	says(t, castIron.Failures, "")
	says(t, castIron.Notes, "stronger in compression")
	says(t, design(t, Joint{Size: element(catalog.SCE200, 24)}).Notes, "count them")
}

func TestRingOptions(t *testing.T) {
	standard := design(t, Joint{Size: element(catalog.SCE300, 50), HubYield: 250})
	near(t, "torque with an F300S", standard.TorqueNm, 412*(101600.0-23700)/(109000-23700), 0.1)
	if standard.Flange.Name != "F300S 50×57" || standard.Bolts.Count != 8 || standard.Bolts.Torque != 13*nm {
		t.Errorf("got %+v", standard)
	}
	near(t, "outer ring first", design(t, Joint{Size: element(catalog.SCE300, 50), OuterFirst: true}).TorqueNm, standard.TorqueNm*1.27, 0.2)
	joint := ringfederExample()
	joint.Bolts, joint.Slit = 8, true
	near(t, "slit", design(t, joint).TorqueNm, 1120*295200.0/145000, 0.1)
	joint = ringfederExample()
	joint.BoltsInShaft = true
	inShaft := design(t, joint)
	near(t, "untapped hub", inShaft.HubMinDiameterMM, math.Ceil(79*math.Sqrt((220+0.6*161.4)/(220-0.6*161.4))), 0)
	near(t, "tapped shaft", inShaft.ShaftMaxBoreMM, 70*math.Sqrt((350-2*182.2*0.8)/350)-10, 0.15)
	near(t, "bolt circle", inShaft.Flange.BoltCircle.MM(), 50, 0)
	joint = ringfederExample()
	joint.HubYield = 900
	says(t, design(t, joint).Notes, "holes reach out to 109 mm")
	joint = ringfederExample()
	joint.HubWidth = 20 * mm
	near(t, "narrow hub", design(t, joint).HubMinDiameterMM, math.Ceil(79*math.Sqrt((220+161.45)/(220-161.45))+10), 0)
}

func TestJointsThatFail(t *testing.T) {
	sce200, sce300, rfn := element(catalog.SCE200, 50), element(catalog.SCE300, 50), element(catalog.RfN8006, 70)
	for want, joint := range map[string]Joint{
		"1950 N·m of the 2000":     {Size: sce200, Torque: 1600 * nm, ThrustN: 48_000}, // 3-4-5
		"cap of 400 MPa":           {Size: sce200, RadialN: 170_001},                   // 230 + 170
		"cap of 250 MPa":           {Size: element(catalog.SCE250, 20), RadialN: 25_000},
		"cap of 1.5 times":         {Size: sce300, Torque: 619 * nm, Bolt: "M8-10.9", Rings: 1},
		"a shaft that yields":      {Size: sce200, ShaftYield: 230},
		"a hub that yields":        {Size: sce200, HubYield: 144},
		"hollow shaft":             {Size: sce200, ShaftYield: 552, ShaftBore: 36 * mm}, // 50 × √½ = 35.4
		"narrower":                 {Size: sce200, HubWidth: 19 * mm},
		"would lift the ring":      {Size: rfn, Bolt: "M10-10.9", Bolts: 4, RadialN: 70_000, Rings: 1},
		"cannot even close":        {Size: rfn, Bolt: "M4-8.8", Bolts: 3},
		"catalogue ends at 30":     {Size: rfn, Bolt: "M4-8.8", Torque: 2000 * nm},
		"no room for 13 bolts":     {Size: rfn, Bolt: "M10-8.8", Bolts: 13, HexBolts: true},
		"break out of the hub":     {Size: rfn, Bolt: "M10-8.8", Bolts: 3, HubOuter: 105 * mm},
		"break into the shaft":     {Size: rfn, Bolt: "M10-8.8", Bolts: 3, BoltsInShaft: true, ShaftBore: 45 * mm},
		"F300S is for a hub that ": {Size: sce300, HubYield: 249},
	} {
		says(t, design(t, joint).Failures, want)
	}
	says(t, design(t, Joint{Size: sce200, RadialN: 170_000}).Failures, "")
}

func TestJointsThatAreRefused(t *testing.T) {
	sce200, rfn := element(catalog.SCE200, 50), element(catalog.RfN8006, 70)
	for i, joint := range []Joint{
		{Size: element(catalog.SCD, 50)}, {Size: rfn, Torque: nm}, {Size: rfn, Bolt: "M10-10.9"}, {Size: rfn, Bolt: "M10-10.9", Bolts: 2},
		{Size: rfn, Bolt: "M10-4.8", Torque: nm}, {Size: sce200, Bolt: "M8-10.9"}, {Size: sce200, Boost: 1.21}, {Size: sce200, Rings: 5},
		{Size: sce200, Torque: -nm}, {Size: sce200, HubOuter: 80 * mm}, {Size: sce200, ShaftBore: 50 * mm}, {Size: sce200, Slit: true},
		{Size: sce200, Arrangement: 1}, {Size: sce200, ShaftFactor: 0.5}, {Size: element(catalog.SCE201, 20), Boost: 1.1},
	} {
		if _, err := DesignClamp(joint); err == nil {
			t.Errorf("joint %d was accepted", i)
		}
	}
}

// A design that passes is recomputed from nothing but the bolts and the torque that it hands to the fitter.
func TestAPassingDesignCarriesItsLoadWithinItsWalls(t *testing.T) {
	random, passed := rand.New(rand.NewPCG(4, 8006)), 0
	for range 3000 {
		family := []catalog.ClampFamily{catalog.SCE300, catalog.RfN8006}[random.IntN(2)]
		sizes, bolts := family.Table().Sizes, family.BoltTable().Bolts
		size, bolt := sizes[random.IntN(len(sizes))], bolts[random.IntN(len(bolts))]
		joint := Joint{
			Size: size, Bolt: bolt.String(), Torque: units.FromNm(size.Torque.Nm() * (0.2 + 3*random.Float64())),
			HubYield: 150 + 400*random.Float64(), HubOuter: units.FromMM(size.Outer.MM()*(1+random.Float64()) + 30),
		}
		d := design(t, joint)
		if len(d.Failures) > 0 {
			continue
		}
		passed++
		force := float64(d.Bolts.Count) * bolt.ForceN * d.Bolts.Torque.Nm() / bolt.Torque.Nm()
		level := (force - size.ClosingForceN) / (size.ForceN - size.ClosingForceN)
		carried := size.Torque.Nm() * level * family.Table().RingFactors[d.Rings-1]
		if d.Bolts.Torque > bolt.Torque || carried < joint.Torque.Nm() || family == catalog.SCE300 && level > 1.500001 ||
			d.HubMinDiameterMM > math.Ceil(joint.HubOuter.MM()) || d.HubMinDiameterMM == 0 {
			t.Fatalf("%+v passed as %+v", joint, d)
		}
	}
	if passed < 500 {
		t.Errorf("only %d designs passed", passed)
	}
}

func TestBoltCirclesKeepTheirHeadsEquallyApart(t *testing.T) {
	for _, column := range append(flangeTable().Socket[:12:12], flangeTable().Hex...) {
		chord := column.Circles[maxBolts-minBolts] * math.Sin(math.Pi/maxBolts)
		for i, circle := range column.Circles {
			near(t, "a bolt circle", circle, chord/math.Sin(math.Pi/float64(minBolts+i)), 2.5)
		}
	}
}

// Two rings would pass only by the 27 % that Sanki allows to a single one.
func TestSeveralSCE300RingsNeverGoInOuterRingFirst(t *testing.T) {
	joint := Joint{Size: element(catalog.SCE300, 48), Torque: 600 * nm, OuterFirst: true, HubYield: 350}
	d := design(t, joint)
	says(t, d.Failures, "of the 600 N·m needed")
	says(t, d.Notes, "inner ring first")
	joint.Rings = 2
	if _, err := DesignClamp(joint); err == nil {
		t.Error("two rings were accepted")
	}
	ringfeder := ringfederExample()
	ringfeder.Rings, ringfeder.OuterFirst = 2, true
	says(t, design(t, ringfeder).Failures, "")
}
