package station

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"aligntool/internal/job"
	"aligntool/internal/sim"
	"aligntool/internal/store"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web/webtest"
)

// openAtAKnownMachine opens the home screen of a tablet on which Sato has worked, with a signed job on P-7.
func (b *bench) openAtAKnownMachine() tablet {
	b.do(b.create(PumpSpec("P-7"), inLine(b.t)...), "sign", `{"name": "Sato", "deviation": "Only measured."}`)
	p := b.open("/")
	webtest.Eval[chromedp.Void](p.Page, `localStorage.setItem("aligntool.by", "Sato")`)
	return p
}

// waitMounted waits until the simulated dials are on their stands, or on the bracket.
func (b *bench) waitMounted(rig *sim.Rig, onStands bool) {
	b.waitFor("the dials to be mounted", func() (mounted bool) {
		rig.Do(func(s *sim.Setup) { mounted = s.Rim.OnStand == onStands })
		return mounted
	})
	b.waitArrived(rig)
}

// turnByPanel turns the shaft with the simulator's own button.
func (b *bench) turnByPanel(p tablet, rig *sim.Rig) func(float64) {
	return func(degrees float64) {
		b.waitMounted(rig, false)
		if rig.Degrees() != degrees {
			p.simulate("Turn the shaft to " + job.Position(degrees).EN)
			b.waitFor("the shaft to turn", func() bool { return rig.Degrees() == degrees })
			p.WaitText("Press the gauge's button")
		}
		b.waitArrived(rig)
	}
}

// alignPump takes the simulated pump from its soft-foot check to a pass. The test's hands move it, and the fitter says so.
func (b *bench) alignPump(p tablet, rig *sim.Rig, tag string) {
	p.waitHeading("Soft foot")
	b.waitMounted(rig, false)
	p.readFeet(func() { p.simulate("Zero the gauge and loosen") })
	p.readClock(b.turnByPanel(p, rig))
	p.Wait(`document.querySelector(".verdict .fail") && document.querySelector('svg[aria-label*="add shims"]')`)
	must(MoveAsAdvised(rig, b.job(tag).AsLeft(), units.MM))(b.t)
	p.ClickText("I have moved it")
	p.readClock(b.turnByPanel(p, rig))
	p.WaitText("In limits, simulated")
	p.primary()
}

func wantSignedPass(t *testing.T, j *job.Job) {
	t.Helper()
	if j.Status != job.StatusSigned || j.Verdict != tolerance.Pass || len(j.OpenItems()) > 0 {
		t.Errorf("got %+v", j.Public())
	}
	if j.AsFound().Result.Verdict != tolerance.Fail || j.LastSoftFoot() == nil {
		t.Errorf("it was found %s, with the soft-foot check %v", j.AsFound().Result.Verdict, j.LastSoftFoot())
	}
}

func TestSixTapsFromHomeToTheFirstReadingOfAKnownMachine(t *testing.T) {
	t.Parallel()
	b, rig := newDemo(t)
	p := b.openAtAKnownMachine()
	p.ClickText("New job here")
	p.WaitText("rear feet 650")
	p.primary()
	p.tick("Lock out")
	p.waitHeading("Soft foot")
	p.ClickText("Skip")
	p.readAt(0, false, b.turnByPanel(p, rig))
	p.withinBudget(t, 6)
	if j := b.job("P-7"); j.Kind != job.KindAlign || j.AsLeft().Sets[job.Rim].At(0) == nil {
		t.Errorf("got %+v", j.Public())
	}
}

// The count starts at home, and includes the soft-foot check and both closing readings.
func TestTwentyTapsForAnAlignmentFromFailToSignature(t *testing.T) {
	t.Parallel()
	b, rig := newDemo(t)
	p := b.openAtAKnownMachine()
	p.ClickText("New job here")
	p.WaitText("rear feet 650")
	p.primary()
	p.tick("Lock out")
	b.alignPump(p, rig, "P-7")
	p.tick("Fit the guard")
	p.signAs("Sato")
	p.withinBudget(t, 20)
	wantSignedPass(t, b.job("P-7"))
}

func (b *bench) sweep(p tablet, rig *sim.Rig, title string) {
	p.waitHeading(title)
	b.waitMounted(rig, true)
	p.capture("[data-do=sweep]", `document.querySelector("[data-follow]")`)
	p.simulate("Turn the shaft once round")
	p.Wait(`document.querySelector("#simulator [data-turned]")`)
	p.doubleTap("[data-body*=full_turn]")
}

// The newcomer's path through the demo, with nothing but the page.
func TestFortyTapsForTheDemosWholeInstallation(t *testing.T) {
	t.Parallel()
	b, rig := newDemo(t)
	p := b.open("/")
	p.ClickText("Align the simulated pump")
	p.Type("[name=tag]", markupTag)
	p.Type("[name=by]", "Sato")
	p.doubleTap(".actions .primary")
	p.tick("Lock out the machine")
	if got := p.Text(".job-name b"); got != markupTag {
		t.Errorf("the tag shows as %q", got)
	}
	b.sweep(p, rig, "Runout of the rigid hub")
	b.sweep(p, rig, "Runout of the flexible hub")
	p.tick("Fit the spacer")
	p.tightenByStages("Tighten the spacer bolts", 4)
	b.sweep(p, rig, "Runout of the fitted spacer")
	p.Type("[name=gap]", "3.1")
	p.tick("Set the gap")
	b.alignPump(p, rig, markupTag)

	p.waitHeading("Tighten the coupling bolts")
	p.WaitText("Ready")
	p.simulate("Too much")
	p.WaitText("over-torqued")
	p.ClickText("Loosened and tightened again")
	p.simulate("Do all the rest")
	for stage := 2; stage <= 4; stage++ {
		p.WaitText(fmt.Sprintf("Stage %d of 4", stage))
	}
	p.WaitText("Every stage is done")
	p.Click("#buttons a.primary")
	p.tick("Fit the guard")
	p.signAs("Suzuki")
	p.withinBudget(t, 40)

	j := b.job(markupTag)
	wantSignedPass(t, j)
	if gap := must(j.Step("flange-gap"))(t).MeasuredGap; gap != 3100*units.Micrometre || len(j.Signature.Ink) != 2 {
		t.Errorf("the gap is %s, and the signature has %d strokes", gap, len(j.Signature.Ink))
	}
	jobs := must(b.jobs.List(t.Context(), store.Filter{}))(t)
	if points := b.count(j.ID, "job.point"); len(jobs) != 1 || points != 2*2*5 {
		t.Errorf("double taps made %d jobs and %d points", len(jobs), points)
	}
	truth := rig.Truth()
	if max(truth.Vertical.Offset.Abs(), truth.Horizontal.Offset.Abs()) > 40*units.Micrometre {
		t.Errorf("the machine passed while it stands at %+v", truth)
	}
}

// fillClock types rim and face, each as four readings, into the clock-face form.
func (p tablet) fillClock(rim, face string) {
	for i, position := range []string{"at12", "at3", "at6", "at9"} {
		p.key(position+".rim", strings.Fields(rim)[i])
		p.key(position+".face", strings.Fields(face)[i])
	}
}

// A station with no instrument: every value is typed, and every move to another field counts.
func TestEightyTapsForAnSPCWithTwoClampElements(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	p := b.open("/")
	p.ClickText("Install")
	p.Type("[name=tag]", "F-5")
	p.Type("[name=by]", "Sato")
	p.Type("[name=part]", "spc-05wc")
	p.Click("[data-parts] button")
	p.Type("[name=rpm]", "1450")
	p.ClickText("More: clamp elements")
	p.Type("[name=clamps]", "SCE200 50x80\nSCE200 50x80")
	p.WaitText("SCE200 50×80")
	p.choose("need_spacer-length", "200")
	p.Type("[name^=need_count_coupling]", "6")
	p.primary()

	p.tick("Lock out")
	p.tightenByStages("Tighten the screws in thirds", 4)
	p.tick("Clean and oil lightly")
	p.tightenByStages("Tighten the screws in thirds", 4)
	p.waitHeading("Soft foot")
	for _, foot := range []string{"front_left", "front_right", "rear_left", "rear_right"} {
		p.key(foot, "0.02")
	}
	p.primary()
	p.waitHeading("Measure these with a tape")
	for name, text := range map[string]string{"diameter": "170", "front": "250", "rear": "650", "sag": "0"} {
		p.Type("[name="+name+"]", text)
	}
	p.primary()
	for round, dials := range [][2]string{{"0 0.97 1.52 0.55", "0 0.21 0.67 0.46"}, {"0 0.01 0.02 0.01", "0 0.01 0.02 0.01"}} {
		p.fillClock(dials[0], dials[1])
		p.primary()
		p.key("values.spacing", "200")
		p.primary()
		p.Wait(`document.querySelector(".verdict .` + []string{"fail", "pass"}[round] + `")`)
		p.primary()
	}
	p.tick("Check discs and washers")
	p.tightenByStages("driving side", 4)
	p.tightenByStages("driven side", 4)
	p.tick("Fit the guard")
	p.signAs("Sato")
	p.withinBudget(t, 80)

	j := b.job("F-5")
	wantSignedPass(t, j)
	if j.Standing() != job.StandingPass || len(j.Clamps) != 2 {
		t.Errorf("it stands as %s, with the warnings %v", j.Standing(), j.Warnings())
	}
}
