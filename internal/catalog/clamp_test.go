package catalog

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// oddRows collects the figures that disagree with physics, to compare with the known misprints.
type oddRows []string

func (o *oddRows) check(name string, printed, computed, tolerance float64) {
	if !(math.Abs(printed/computed-1) <= tolerance) {
		*o = append(*o, name)
	}
}

func (o *oddRows) mustBe(t *testing.T, misprints ...string) {
	t.Helper()
	if !slices.Equal(*o, misprints) {
		t.Errorf("rows that disagree with physics:\n got %q\nwant %q", *o, misprints)
	}
}

func TestClampTablesHoldEverySize(t *testing.T) {
	want := map[ClampFamily]string{
		SCE200: "35 SCE200 19×47 SCE200 200×260", SCE201SH: "25 SCE201SH 19×47 SCE201SH 100×145",
		SCE201FH: "25 SCE201FH 19×47 SCE201FH 100×145", SCE201: "24 SCE201 8×21 SCE201 50×72",
		SCE210: "28 SCE210 6×14 SCE210 50×65", SCE250: "33 SCE250 6×13 SCE250 75×91",
		SCE300: "55 SCE300 5×8 SCE300 200×224", SCD: "14 SCD 20 SCD 100",
		SCN: "35 SCN 10×1.0 SCN 100×2.0", RfN8006: "73 RfN8006 6×9 RfN8006 500×540",
	}
	for _, family := range ClampFamilies() {
		table := family.Table()
		sizes := table.Sizes
		if got := fmt.Sprint(len(sizes), " ", sizes[0].Designation(), " ", sizes[len(sizes)-1].Designation()); got != want[family] || table.Source == "" {
			t.Errorf("got %q from %q, want %q", got, table.Source, want[family])
		}
		for i, size := range sizes[1:] {
			if size.Inner <= sizes[i].Inner || size.Outer <= size.Inner {
				t.Errorf("%s is out of order", size.Designation())
			}
		}
	}
}

func TestClampTorqueIsThrustTimesRadius(t *testing.T) {
	var odd oddRows
	for _, family := range ClampFamilies() {
		for _, size := range family.Table().Sizes {
			if size.ThrustN > 0 {
				odd.check(size.Designation(), size.Torque.Nm(), size.ThrustN*size.Inner.MM()/2000, 0.05)
			}
			for _, shaft := range size.Shafts {
				odd.check(size.Designation(), shaft.Shaft.MM(), 2000*shaft.Torque.Nm()/shaft.ThrustN, 0.6/shaft.Shaft.MM())
			}
		}
	}
	// All of them small sizes, coarsely rounded.
	odd.mustBe(t, "SCE250 9×19", "SCE250 10×19", "SCE250 18×30", "SCE300 6.35×9.5", "SCE300 7×10", "SCE300 13×16")
}

func TestLikeScrewsGiveLikeThrust(t *testing.T) {
	var odd oddRows
	for _, family := range []ClampFamily{SCE200, SCE201SH, SCE201FH, SCE201, SCE210} {
		perScrew := map[string]float64{}
		for _, size := range family.Table().Sizes {
			each := size.ThrustN / float64(size.Screws.Count)
			if perScrew[size.Screws.Size] == 0 {
				perScrew[size.Screws.Size] = each
			}
			odd.check(size.Designation(), each, perScrew[size.Screws.Size], 0.05)
		}
	}
	odd.mustBe(t, "SCE200 24×50", "SCE200 25×50")
	for _, mm := range []units.Length{24, 25} {
		if size, _ := SCE200.Size(mm * units.Millimetre); size.Note.EN == "" || size.Note.In(lang.Japanese) == "" {
			t.Errorf("%s does not ask for its screws to be counted", size.Designation())
		}
	}
}

func TestPrintedHubDiametersFollowTheFormula(t *testing.T) {
	var odd oddRows
	for _, family := range ClampFamilies() {
		table := family.Table()
		for _, size := range table.Sizes {
			for i, printed := range size.HubDiameters {
				yield, stress := table.HubYields[i], table.HubFactor*size.HubMPa
				computed := size.Outer.MM() * math.Sqrt((yield+stress)/(yield-stress))
				odd.check(fmt.Sprint(size.Designation(), " at ", yield), printed, computed, 0.01+1/computed)
			}
		}
	}
	// SCE210 30×41 errs on the safe side and SCE250 75×91 on the other. SCE210 17×26 agrees once its 122 MPa is read as 132.
	odd.mustBe(t, "SCE210 30×41 at 250", "SCE250 75×91 at 100", "SCE250 75×91 at 120", "SCE250 75×91 at 150", "SCE250 75×91 at 250")
}

func TestRingsFollowTheWedge(t *testing.T) {
	// RINGFEDER's equations 6 and 8, with tan β = 0.3 and μ = 0.12. Sanki rates its rings lower.
	var odd oddRows
	for family, thrustPerForce := range map[ClampFamily]float64{RfN8006: 0.12 / 0.54, SCE300: 0.192} {
		for _, size := range family.Table().Sizes {
			area := math.Pi * size.Inner.MM() * size.Width.MM()
			if family == RfN8006 {
				odd.check(size.Designation()+" pressure", size.ThrustN, 0.12*size.ShaftMPa*area, 0.02)
			} else {
				odd.check(size.Designation()+" pressure", size.HubMPa*size.Outer.MM(), size.ShaftMPa*size.Inner.MM(), 0.02)
			}
			if family == RfN8006 || size.ClosingForceN > 0 { // Sanki prints no E0 below 10 mm
				odd.check(size.Designation()+" force", size.ThrustN, thrustPerForce*(size.ForceN-size.ClosingForceN), 0.05)
			}
			if len(size.Gaps) != 4 || !slices.IsSorted(size.Gaps) {
				t.Errorf("%s has gaps %v", size.Designation(), size.Gaps)
			}
		}
	}
	slices.Sort(odd)
	odd.mustBe(t, "SCE300 10×13 force", "SCE300 11×14 force")
}

func TestBoltRowsFollowTheirMakersFormula(t *testing.T) {
	var odd oddRows
	for _, bolt := range SCE300.BoltTable().Bolts {
		odd.check("Sanki "+bolt.String(), bolt.Torque.Nm(), 0.18*ThreadMM(bolt.Size)*bolt.ForceN/1000, 0.035)
	}
	// ISO 261 coarse pitches. The seat's friction radius is about 0.66 of the thread's diameter.
	pitch := map[float64]float64{4: 0.7, 5: 0.8, 6: 1, 7: 1, 8: 1.25, 9: 1.25, 10: 1.5, 12: 1.75, 14: 2, 16: 2, 18: 2.5, 20: 2.5, 22: 2.5, 24: 3, 27: 3, 30: 3.5}
	for _, bolt := range RfN8006.BoltTable().Bolts {
		d := ThreadMM(bolt.Size)
		odd.check("RINGFEDER "+bolt.String(), bolt.Torque.Nm(), bolt.ForceN*(0.159*pitch[d]+0.14*(0.578*d+0.6*d))/1000, 0.05)
	}
	odd.mustBe(t, "RINGFEDER M7-8.8", "RINGFEDER M7-10.9") // both on the safe side
}

// A bolt's force is in proportion to its yield strength: 640 MPa for 8.8, 1080 for 12.9.
func TestRingfedersScatteredForcesFollowTheirGrade(t *testing.T) {
	for _, size := range []string{"M14", "M16"} {
		low, _ := RfN8006.BoltTable().Find(size + "-8.8")
		high, _ := RfN8006.BoltTable().Find(size + "-12.9")
		if want := math.Round(low.ForceN*1080/640/500) * 500; want == 0 || high.ForceN != want {
			t.Errorf("%s: got %g N, want %g", high, high.ForceN, want)
		}
	}
}

func TestEachMakerKeepsItsOwnBoltTable(t *testing.T) {
	for _, text := range []string{"M10-10.9", "m10 10,9", "Ｍ１０－１０．９", "M10×40 / 10.9"} {
		ringfeder, err := RfN8006.BoltTable().Find(text)
		sanki, _ := SCE300.BoltTable().Find(text)
		if err != nil || ringfeder != (GradedBolt{"M10", "10.9", 69 * units.NewtonMetre, 36900}) || sanki != (GradedBolt{"M10", "10.9", 66 * units.NewtonMetre, 37000}) {
			t.Errorf("%q: got %+v and %+v, %v", text, ringfeder, sanki, err)
		}
	}
	for _, text := range []string{"", "M10", "M10-4.8", "M3-8.8", "M11-10.9", "M1010.9"} {
		if bolt, err := RfN8006.BoltTable().Find(text); err == nil {
			t.Errorf("%q gave %v", text, bolt)
		}
	}
}

func TestFlangesMatchTheirRingsAndScrews(t *testing.T) {
	var odd oddRows
	flanges := Flanges()
	for _, flange := range flanges.F300S {
		ring, _ := SCE300.Size(flange.Shaft)
		odd.check(flange.Name, flange.ForceN, float64(flange.Screws.Count)*flange.Screws.Torque.Nm()*1000/(0.18*ThreadMM(flange.Screws.Size)), 0.065)
		odd.check(flange.Name+" ring", flange.ForceN, ring.ForceN, 0.3)
	}
	for _, row := range flanges.SPCHubs {
		_, flange, ok := flanges.SPCHub(row.Size, row.Shaft)
		ring, _ := SCE300.Size(row.Shaft)
		if !ok || flange.BoltCircle.MM() != ring.Outer.MM()+2*ThreadMM(row.Screws.Size) {
			t.Errorf("SPC-%02d on %s has flange %+v", row.Size, row.Shaft, flange)
		}
	}
	odd.mustBe(t)
	hub, flange, _ := flanges.SPCHub(5, 48*units.Millimetre)
	if hub.Screws != (Screws{Count: 4, Size: "M8", Length: 30 * units.Millimetre, Torque: 34 * units.NewtonMetre}) || flange.Name != "PF-4855" {
		t.Errorf("the catalogue's SPC-05WC example gave %+v, %s", hub, flange.Name)
	}
	if _, _, ok := flanges.SPCHub(1, 48*units.Millimetre); ok {
		t.Error("an SPC-01 took a 48 mm shaft")
	}
}

func TestNutTorqueFollowsTheFormula(t *testing.T) {
	nut, _ := SCN.Size(40 * units.Millimetre)
	// 10 kN × (20 mm × tan 8° + 0.125 × 24.5 mm) = 58.73 N·m
	got, err := nut.NutTorques(NutLoad{PreloadN: 10_000})
	if err != nil || got.Preload.String() != "58.73 N·m" || got.Seating.String() != "234.93 N·m" || got.Note.In(lang.Japanese) == "" {
		t.Errorf("got %+v, %v", got, err)
	}
	for _, load := range []NutLoad{{}, {PreloadN: math.NaN()}, {PreloadN: 1, SeatFriction: 2}, {PreloadN: 1, SeatRadius: units.Metre}} {
		if _, err := nut.NutTorques(load); err == nil {
			t.Errorf("%+v was accepted", load)
		}
	}
}
