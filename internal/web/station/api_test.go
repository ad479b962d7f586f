package station

import (
	"encoding/base64"
	"fmt"
	"io"
	"math"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/capture"
	"aligntool/internal/gauge"
	"aligntool/internal/gauge/gaugetest"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/sim"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

const bothDials = `"sources": {"rim": "rim", "face": "face"}`

func TestAWaitingValueKeepsItsUnitAndItsRoundAndArrivesOnce(t *testing.T) {
	b := newBench(t, Config{})
	j := b.create(PumpSpec("P-1"), outOfLine(t)...)
	for range 2 { // as from two tablets
		b.do(j, "move", `{"round": 1}`)
	}
	for range 2 { // as after a lost answer
		b.do(j, "reading", `{"key": "k", "by": "Ito", "round": 1, "unit": "mil", "values": {"rim": "30"}}`)
	}
	j = b.job("P-1")
	last := j.Log[len(j.Log)-1]
	if len(j.Rounds()) != 2 || len(j.AsLeft().Sets) > 0 || *j.AsFound().Sets[job.Rim].Dial.TIR != 762*units.Micrometre || b.count("P-1", "job.reading") != 3 || last.By != "Ito" {
		t.Errorf("got %d rounds, and last %+v", len(j.Rounds()), last)
	}
}

func TestWhatOneJobHasTakenIsNotReportedSavedInAnother(t *testing.T) {
	b := newBench(t, Config{})
	first, second := b.create(PumpSpec("P-1")), b.create(PumpSpec("P-2"))
	const body = `{"key": "press-1", "values": {"rim": "0.1"}}`
	b.do(first, "reading", body)
	b.refuse(second, "reading", body, "already saved in the job on P-1")
	if one, two := b.count("P-1", "job.reading"), b.count("P-2", "job.reading"); one != 1 || two != 0 {
		t.Errorf("the jobs hold %d and %d readings, want 1 and 0", one, two)
	}
}

func TestWhileOnePositionIsRetakenTheOthersKeepTheirLinks(t *testing.T) {
	b := newBench(t, Config{})
	page := b.shows(b.create(PumpSpec("P-1")), "measure?of=rim&way=clock&at=3", `at=12"`, `at=6"`, `at=9"`, `at=closing"`)
	if n := strings.Count(page, `data-slot="point`); n != 1 {
		t.Errorf("the page asks for %d positions, want 1", n)
	}
}

func TestBadRequestsSayWhyAndSaveNothing(t *testing.T) {
	b, _ := newDemo(t)
	j := b.create(PumpSpec("P-1"))
	for _, c := range [][3]string{
		{"point", `{"deg": 0, "values": {"rim": "0.1", "face": "1.2.3"}}`, "face: "},
		{"point", `{"deg": 45, "values": {"rim": "0.1"}}`, "not a position"},
		{"point", `{"deg": 0}`, "no value"},
		{"point", `{"values": {"rim": "0.1"}}`, "angle is missing"},
		{"point", `{"deg": 0, "values": {"rim": "0.1"}, "source": {"kind": "instrument"}}`, "unknown field"},
		{"point", `{"deg": 0, "press": "made-up", ` + bothDials + `}`, "too long ago"},
		{"point", `{"deg": 0, "sources": {"rim": "rim", "face": "rim"}}`, "two dials"},
		{"point", `{"deg": 0, "sources": {"rim": "wrench"}}`, "no gauge"},
		{"point", `{"deg": 90, ` + bothDials + `}`, "turn it to 3 o'clock"},
		{"point", fmt.Sprintf(`{"deg": 0, "seen": %d, %s}`, time.Now().Add(-time.Minute).UnixMilli(), bothDials), "too late"},
		{"reading", `{"values": {"stationary": "0.1"}}`, "method"},
		{"alignment", `{"vertical": {"offset": "0", "angle": "0.1"}, "horizontal": {"offset": "0", "angle": "0.1"}}`, "angle"},
		{"soft-foot", `{"front_left": "0.01"}`, "all four feet"},
		{"sweep", `{"do": "finish"}`, "No sweep"},
		{"live-move", `{"plane": "vertical", ` + bothDials + `}`, "rim"},
		{"bolt", `{"torque": "-3"}`, "above 0"},
		{"step", `{"step": "10"}`, "cannot be ticked"},
		{"step", `{"step": "1", "key": "` + strings.Repeat("k", 65) + `"}`, "too long"},
		{"note", `{"photo": "` + base64.StdEncoding.EncodeToString([]byte("<svg/>")) + `"}`, "JPEG"},
		{"sign", `{"name": "Sato"}`, "not ready to sign"},
		{"sign", `{"name": " ", "deviation": "x"}`, "name is missing"},
		{"sign", `{"name": "Sato", "deviation": "x", "seen": "` + strings.Repeat("1", 64) + `"}`, "has changed"},
	} {
		b.refuse(j, c[0], c[1], c[2])
	}
	b.expect(http.MethodPost, "/api/jobs/none/step", `{"step": "1"}`, http.StatusNotFound)
	b.expect(http.MethodPost, "/api/jobs/"+j.ID+"/step", `{"step": "`+strings.Repeat("1", web.MaxBody)+`"}`, http.StatusRequestEntityTooLarge)
	if log := b.job("P-1").Log; len(log) != 1 {
		t.Errorf("%d entries were saved", len(log)-1)
	}
}

func TestAMoveLeadsToTheHoldDownBoltsAndTwoMilsIsNoSoftFoot(t *testing.T) {
	b, spec := newBench(t, Config{}), PumpSpec("P-1")
	spec.HoldDown = job.HoldDown{Count: 4, Torque: 100 * units.NewtonMetre}
	j := b.create(spec, append(outOfLine(t), &job.Move{})...)
	b.shows(j, "measure", "<h1>Tighten the hold-down bolts")
	b.do(j, "soft-foot", `{"unit": "mil", "front_left": "2", "front_right": "0", "rear_left": "0", "rear_right": "0"}`)
	b.shows(j, "soft-foot", "No foot is soft")
}

func TestADialKeepsItsGaugeWhenItIsReadAlone(t *testing.T) {
	for _, c := range []struct {
		gauges   string
		quantity job.Quantity
		want     string
	}{
		{"A B", job.Rim, "A"}, {"A B", job.Face, "B"}, {"A B", job.Movable, "B"}, {"A B", job.SecondFace, ""}, {"A B", job.Gap, ""}, {"A B", job.Spacing, ""},
		{"A Rim", job.Face, "A"}, {"A Rim", job.Rim, "Rim"}, {"rim", job.Face, "rim"}, {"", job.Rim, ""},
	} {
		if got := usualSource(strings.Fields(c.gauges), c.quantity); got != c.want {
			t.Errorf("of %q, %s gets %q, want %q", c.gauges, c.quantity, got, c.want)
		}
	}
}

func TestAFullDiskIsNoRefusal(t *testing.T) {
	request := must(http.NewRequest(http.MethodPost, "/", nil))(t)
	if status, _ := web.Explain(request, fmt.Errorf("save: %w", logbook.ErrFull)); status < 500 {
		t.Errorf("status %d would make a tablet give up its waiting taps", status)
	}
}

func TestClockSetsWithAPositionOutOfReachAndOpposedDials(t *testing.T) {
	b := newBench(t, Config{})
	// Machinery Component Maintenance and Repair, p. 203: M is 12 mils high in S's plane and 7 in its own.
	j := b.create(job.Spec{Tag: "R-1", Part: "OTHER", RPM: 1750, Setup: align.Setup{
		Method: align.Reverse, Opposed: true, Span: 14 * units.Inch, Front: 12 * units.Inch, Rear: 38 * units.Inch,
	}})
	for _, stop := range []string{
		`"deg": 0, "values": {"movable": "0", "stationary": "0"}`, `"deg": 90, "out_of_reach": ["movable", "stationary"]`,
		`"deg": 180, "values": {"movable": "-14", "stationary": "-24"}`, `"deg": 270, "values": {"movable": "-7", "stationary": "-12"}`,
		`"deg": 0, "closing": true, "values": {"movable": "0", "stationary": "0"}`,
	} {
		b.do(j, "point", `{"unit": "mil", `+stop+`}`)
	}
	b.shows(j, "steps/"+fmt.Sprint(j.AlignmentTask().Step.Number), "remove 0.07 mm", "add 0.17 mm") // −2.7 and +6.6 mils
	if page := b.shows(j, "measure", "-0.356", "×"); strings.Contains(page, `data-slot="point`) {
		t.Error("the page asks for a position that has been read")
	}
}

func TestAStoppedGaugeCannotBeCapturedAndSpoilsASweep(t *testing.T) {
	b, rig := newDemo(t)
	j := b.create(PumpSpec("P-1"))
	b.do(j, "point", `{"deg": 0, "settle": true, `+bothDials+`}`)
	b.do(j, "sweep", `{"do": "start", "runout": "coupling.spcl-runout-rigid", `+bothDials+`}`)
	b.waitFor("the first values", func() bool {
		rim, _ := b.sweeps.get(j.ID).Traces[job.Rim].SoFar()
		face, _ := b.sweeps.get(j.ID).Traces[job.Face].SoFar()
		return len(rim) > 0 && len(face) > 0
	})
	rig.Unplug(sim.RimDial)
	b.waitState(gauge.Disconnected, "rim")
	b.expect(http.MethodPost, "/api/jobs/"+j.ID+"/point", `{"deg": 0, `+bothDials+`}`, http.StatusConflict, "no live value")
	b.waitFor("the trace to end", func() bool { _, fault := b.sweeps.get(j.ID).Traces[job.Rim].SoFar(); return fault != nil })
	b.refuse(j, "sweep", `{"do": "finish", "full_turn": true}`, "broken off")
	if set := b.job("P-1").AsLeft().Sets[job.Rim]; len(set.Records) != 1 || set.Records[0].Source().Kind != job.SourceSimulated || set.Records[0].Source().Raw == "" {
		t.Errorf("got %+v", set)
	}
}

func TestTheSimulatedSweepFindsTheHubsOwnRunout(t *testing.T) {
	t.Parallel()
	b, rig := newDemo(t)
	j := b.create(PumpSpec("P-1"))
	rig.UseStands(true)
	b.waitArrived(rig)
	b.do(j, "sweep", `{"do": "start", "runout": "coupling.spcl-runout-rigid", `+bothDials+`}`)
	b.expect(http.MethodPost, "/api/simulator", `{"do": "sweep", "job": "`+j.ID+`"}`, http.StatusNoContent)
	b.do(j, "sweep", `{"do": "finish", "full_turn": true}`)
	// The hub is 6 µm off centre, with eight bolt holes.
	step := b.job("P-1").Steps[3]
	if sweep := step.Runouts[0].Set.Sweep; !step.Done || (sweep.TIR-12*units.Micrometre).Abs() > 3*units.Micrometre || len(sweep.LeftOut) != 8 {
		t.Errorf("got %+v", sweep.Sweep)
	}
}

func TestTheSimulatedPumpIsMovedLiveFromThePage(t *testing.T) {
	t.Parallel()
	b, rig := newDemo(t)
	j := b.create(PumpSpec("P-1"))
	for _, degrees := range job.ClockPositions() {
		b.turn(rig, degrees)
		b.do(j, "point", fmt.Sprintf(`{"deg": %g, %s}`, degrees, bothDials))
	}
	p := b.open(jobPath(j, "move"))
	p.ClickText("Turn the shaft to 12")
	p.WaitGone("Turn the shaft to 12")
	b.waitArrived(rig)
	p.startLiveMove()
	p.Wait(`/add 0\.5[456] mm/.test(document.body.innerText)`) // 0.55, less what a count of the face dial hides
	p.ClickText("+0.25")
	p.Wait(`/add 0\.(29|3[01]) mm/.test(document.body.innerText)`)
	rig.TurnTo(90)
	p.WaitText("turn it to 12 o'clock")
	p.WaitGone("add 0.")
}

func (b *bench) plug(instrument gauge.Instrument) *gaugetest.Wire {
	wire := gaugetest.InProcess()
	b.t.Cleanup(func() { _ = wire.Close() })
	instrument.Port, instrument.Dial = wire.Port, wire.Dial
	go wire.Answer(func(string) string { return "" })
	if err := b.gauges.Attach(instrument); err != nil {
		b.t.Fatal(err)
	}
	return wire
}

func TestOneClickHeardByTwoTabletsConfirmsOneBolt(t *testing.T) {
	b, rig := newDemo(t)
	j := b.create(job.Spec{Tag: "C-1", Part: "SCD 50"})
	presses, cancel := b.pressed.Subscribe()
	defer cancel()
	b.waitFor("the click", func() bool { _ = rig.Click(4 * units.NewtonMetre); return len(presses) > 0 })
	click := <-presses
	for range 2 {
		b.do(j, "bolt", `{"key": "press-`+click.ID+`", "press": "`+click.ID+`"}`)
	}
	if b.count("C-1", "job.bolt") != 1 || b.job("C-1").Bolts[0].Next.Bolt != 2 {
		t.Errorf("got %+v", b.job("C-1").Bolts[0].Marks)
	}
}

func TestAGaugeLeftInContinuousOutputGivesOnePressAtMost(t *testing.T) {
	b := newBench(t, Config{})
	presses, cancel := b.pressed.Subscribe()
	defer cancel()
	wire := b.plug(gauge.Instrument{Name: "dial", Protocol: "opto-rs", Unit: "mm", Options: gauge.Options{Mode: gauge.ModeButton}})
	b.waitFor("a press", func() bool {
		_, _ = io.WriteString(wire, strings.Repeat("+000.100\r", 10))
		time.Sleep(2 * capture.Debounce)
		return len(presses) > 0
	})
	for first := <-presses; len(presses) > 0; {
		if next := <-presses; must(b.gauges.Pressed(next.ID))(t).At.Sub(must(b.gauges.Pressed(first.ID))(t).At) <= capture.Debounce {
			t.Fatal("two values of one burst were both taken for presses")
		}
	}
}

func TestAValueWithdrawnAtTheGaugeIsVoided(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	wire := b.plug(gauge.Instrument{Name: "rim", Protocol: "u-wave"})
	j := b.create(PumpSpec("P-1"))
	p := b.open(jobPath(j, "measure"))
	p.WaitText("when you press its own button")
	_, _ = io.WriteString(wire, "DT10005+00000020.06M\r")
	p.waitSlot(":90:false")
	_, _ = io.WriteString(wire, "ST10005123456789099\r")
	p.waitSlot(":0:false")
	if log := b.job(j.ID).Log; log[1].Voided == nil || log[1].Source().Kind != job.SourceInstrument || p.Text(".toast") == "" {
		t.Errorf("got %+v", log)
	}
}

func TestALaserHeadIsReadAtItsOwnAngles(t *testing.T) {
	b := newBench(t, Config{})
	wire := b.plug(gauge.Instrument{Name: "head", Protocol: "laser-head"})
	machine, laser := sim.Pump().Machine, sim.Laser{Scale: sim.Scale{Resolution: units.Micrometre}, Radius: 120 * units.Millimetre}
	j := b.create(job.Spec{Tag: "L-1", Part: "OTHER", RPM: 1750, Setup: align.Setup{
		Method: align.Laser, Span: machine.Gap, Front: machine.M.Feet[sim.Front], Rear: machine.M.Feet[sim.Rear],
	}})
	frames := make(chan string)
	defer close(frames)
	go func() {
		for frame, open := <-frames; open; _, _ = io.WriteString(wire, frame) {
			select {
			case frame, open = <-frames:
			case <-time.After(5 * time.Millisecond):
			}
		}
	}()
	for _, degrees := range []float64{10, 75, 160, 220, 300} {
		machine.TurnTo(degrees)
		spots := machine.Shoot(laser)
		frames <- fmt.Sprintf("LH,%+.3f,%+.3f,%.1f\r\n", spots.S.MM(), spots.M.MM(), spots.Roll)
		b.waitFor("the head's angle", func() bool {
			return slices.ContainsFunc(gaugesAt(b.gauges, web.Locale{}).Gauges, func(g gaugeNow) bool { return g.Roll != nil && math.Abs(*g.Roll-degrees) < 1 })
		})
		if degrees == 10 {
			b.shows(j, "measure", "as far apart", `value="head #1" selected`, `value="head #2" selected`)
		}
		b.do(j, "point", `{"sources": {"stationary": "head #1", "movable": "head #2"}}`)
	}
	// The pump's motor stands on a base that is 0.55 and 1.00 mm low, and 0.45 and 0.85 mm to the right.
	b.shows(j, "result", "add 0.55 mm", "add 1.00 mm", "move left 0.45 mm", "move left 0.85 mm")
}

func TestAnotherSystemsResultIsTypedWithItsAngleUnit(t *testing.T) {
	b := newBench(t, Config{})
	j := b.create(job.Spec{Tag: "K-1", Part: "OTHER", RPM: 1450, Setup: align.Setup{Method: align.Typed, Front: 200 * units.Millimetre, Rear: 600 * units.Millimetre}})
	b.do(j, "alignment", `{"angle_unit": "mm/100mm", "vertical": {"offset": "-0.1", "angle": "-0.05"}, "horizontal": {"offset": "0", "angle": "0"}}`)
	b.shows(j, "result", "add 0.20 mm", "add 0.40 mm") // 0.1 + 0.05 × 2, and × 6
	if verdict := b.job("K-1").Verdict; verdict != tolerance.Fail {
		t.Errorf("0.1 mm against the general table's 0.09 is %s", verdict)
	}
}
