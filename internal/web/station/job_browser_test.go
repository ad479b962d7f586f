package station

import (
	"cmp"
	"fmt"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"aligntool/internal/bolting"
	"aligntool/internal/capture"
	"aligntool/internal/job"
	"aligntool/internal/sim"
	"aligntool/internal/store"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web/webtest"
)

const markupTag = `<img src=x onerror="throw 1">P-7 & 'a'`

func (p tablet) sweep(title string) {
	p.waitHeading(title)
	p.capture("[data-do=sweep]", `document.querySelector("[data-follow]")`)
	p.ClickText("Turn the shaft once round")
	p.Wait(`document.querySelector("#simulator [data-turned]")`)
	p.ClickText("My mark has come")
	p.WaitText("from a sweep of")
	p.Click("#buttons a.primary")
}

func (p tablet) wrenchAll(title string) {
	p.waitHeading(title)
	p.WaitText("Ready")
	p.ClickText("Do all the rest")
	p.WaitText("Every pass is done")
	p.Click("#buttons a.primary")
}

// readClock turns the shaft to each position and captures there, the closing one too.
func (p tablet) readClock(turn func(degrees float64)) {
	for i, degrees := range []float64{0, 90, 180, 270, 0} {
		p.readAt(degrees, i == 4, turn)
	}
}

func (p tablet) readAt(degrees float64, closing bool, turn func(degrees float64)) {
	slot := fmt.Sprint(":", degrees, ":", closing)
	p.waitSlot(slot)
	turn(degrees)
	done := `!page.slotOnShow()?.dataset.slot.endsWith(` + js(slot) + `)`
	if closing {
		done = `!location.search.includes("way=clock")`
	}
	p.capture("[data-on-press]", done)
}

func (p tablet) startLiveMove() {
	p.capture("[data-do=live-move]", `document.querySelector("[data-follow]")`)
}

func (p tablet) signAs(name string) {
	p.waitHeading("Sign for this work")
	p.Type("[name=name]", name)
	at := webtest.Eval[[2]float64](p.Page, `(b => [b.x + 60, b.y + 90])(document.querySelector("canvas").getBoundingClientRect())`)
	p.Do(chromedp.MouseClickXY(at[0], at[1]), chromedp.MouseClickXY(at[0]+150, at[1]-30))
	p.doubleTap("[data-do=sign]")
	p.WaitText("Signed by " + name)
}

// The newcomer's path through the demo, with nothing but the page.
func TestAWholeSPCLJobFromAFailingPumpToASignature(t *testing.T) {
	t.Parallel()
	b, rig := newDemo(t)
	p := b.open("/")
	p.ClickText("Align the simulated pump")
	p.Type("[name=tag]", markupTag)
	p.Type("[name=by]", "Sato")
	p.doubleTap(".actions .primary")
	p.waitHeading("Measure these with a tape")
	if got := p.Text(".job-name b"); got != markupTag {
		t.Errorf("the tag shows as %q", got)
	}
	p.primary()
	p.tick("Lock out the machine")
	p.tick("Clean and inspect")
	p.tick("Fit the hubs")
	b.waitFor("the dials to go on their stands", func() (moved bool) {
		rig.Do(func(s *sim.Setup) { moved = s.Rim.OnStand })
		return moved
	})
	b.waitArrived(rig)
	p.sweep("Runout of the rigid hub")
	for _, title := range []string{"Runout of the flexible hub", "Runout of the fitted spacer"} {
		p.waitHeading(title)
		p.ClickText("Other ways to measure")
		p.ClickText("Type the TIR")
		p.key("values.rim", "0.02")
		p.key("values.face", ".01")
		p.primary()
		if title == "Runout of the flexible hub" {
			p.tick("Fit the spacer")
			p.wrenchAll("Tighten the spacer bolts")
		}
	}
	p.tick("Set the gap")

	turn := func(degrees float64) {
		b.waitFor("the dials to go on the bracket", func() (moved bool) {
			rig.Do(func(s *sim.Setup) { moved = !s.Rim.OnStand })
			return moved
		})
		if rig.Degrees() != degrees {
			p.ClickText("Turn the shaft to " + job.Position(degrees).EN)
			b.waitFor("the shaft to turn", func() bool { return rig.Degrees() == degrees })
			p.WaitText("Press the gauge's button")
		}
		b.waitArrived(rig)
	}
	p.readClock(turn)
	p.Wait(`document.querySelector(".verdict .fail") && document.querySelector('svg[aria-label*="add shims"]')`)
	p.ClickText("Shim and move it as advised")
	p.readClock(turn)
	p.Wait(`document.querySelector(".verdict .pass")`)
	p.WaitText("As found")
	p.primary()
	p.wrenchAll("Tighten the coupling bolts")
	p.tick("Fit the guard")
	p.signAs("Suzuki")

	j := b.job(markupTag)
	if j.Status != job.StatusSigned || j.Verdict != tolerance.Pass || j.AsFound().Result.Verdict != tolerance.Fail || len(j.OpenItems()) > 0 || j.Signature.By != "Suzuki" || len(j.Signature.Ink) != 2 {
		t.Errorf("got %+v", j.Public())
	}
	if jobs, points := must(b.jobs.List(t.Context(), store.Filter{}))(t), b.count(j.ID, "job.point"); len(jobs) != 1 || points != 2*2*5 {
		t.Errorf("double taps made %d jobs and %d points", len(jobs), points)
	}
	if truth := rig.Truth(); truth.Vertical.Offset.Abs() > 40*units.Micrometre || truth.Horizontal.Offset.Abs() > 40*units.Micrometre {
		t.Errorf("the machine passed while it stands at %+v", truth)
	}
}

// An SPC on instruments that are saved in the data folder, as on a real station: the test's hands work the machine.
func TestAWholeSPCJobWithALiveMoveAndARecheck(t *testing.T) {
	t.Parallel()
	rig, book := newRig(t, sim.Pump()), openLogbook(t)
	saveInstruments(t, book, rig)
	b := newBench(t, Config{Logbook: book})
	p := b.open("/new")
	p.Type("[name=tag]", "F-3")
	p.Type("[name=part]", "spc-03s")
	p.Click("[data-parts] button")
	p.Type("[name=rpm]", "１４５０")
	p.Type("[name=by]", "Sato")
	p.primary()
	for name, text := range map[string]string{"diameter": "170", "front": "250", "rear": "650 mm", "sag": "0,02"} {
		p.Type("[name="+name+"]", text)
	}
	p.primary()
	p.tick("Lock out the machine")
	p.tick("Clean and inspect")
	p.tick("Fit the hubs")
	turn := func(degrees float64) { b.turn(rig, degrees) }
	spacing := func() {
		p.waitHeading("Spacing")
		for _, check := range b.job("F-3").AsLeft().Result.Checks {
			if check.ID == "spacing" {
				p.Type(`[name="values.spacing"]`, ((*check.Min + *check.Max) / 2).Number(units.MM))
			}
		}
		p.primary()
	}

	// The first position is taken by the gauge's own button, and the closing one is skipped.
	p.Wait(`document.querySelectorAll("[data-state].pass").length == 2`)
	presses, cancel := b.pressed.Subscribe()
	defer cancel()
	b.waitFor("a press to be heard", func() bool {
		rig.Press(sim.RimDial) // one that crosses a request passes for its answer
		time.Sleep(2 * capture.Debounce)
		return len(presses) > 0
	})
	for _, degrees := range []float64{90, 180, 270} {
		p.readAt(degrees, false, turn)
	}
	p.ClickText("Skip")
	spacing()
	p.Wait(`document.querySelector(".verdict .fail")`)

	// The amounts are the simulated machine's own faults, not what the page advises.
	p.ClickText("Move it live")
	turn(0)
	p.startLiveMove()
	p.Wait(`document.querySelector('.following svg[aria-label*="add shims"]')`)
	if j := b.job("F-3"); len(j.Rounds()) != 2 || j.Verdict != tolerance.Incomplete {
		t.Errorf("with the machine loose, the job has %d rounds and is %s", len(j.Rounds()), j.Verdict)
	}
	rig.Do(func(s *sim.Setup) {
		s.Machine.M.ShimPair(sim.Front, 550*units.Micrometre)
		s.Machine.M.ShimPair(sim.Rear, units.Millimetre)
	})
	p.Wait(`document.querySelector(".following .advice")?.innerText.match(/no shims to change/g)?.length == 2`)
	turn(90)
	p.ClickText("Now the side moves")
	p.WaitText("turn the dials to 3 o'clock")
	p.startLiveMove()
	p.WaitText("move left 0.8")
	rig.Unplug(sim.FaceDial)
	p.WaitText("face has no live value")
	p.WaitGone("move left")
	if err := rig.Plug(sim.FaceDial); err != nil {
		t.Fatal(err)
	}
	rig.Do(func(s *sim.Setup) { s.Machine.M.Slide = [2]units.Length{} })
	p.Wait(`document.querySelector(".following .advice")?.innerText.match(/no move|0\.0[12] mm/g)?.length == 2`)
	p.ClickText("Tighten down and measure again")
	p.readClock(turn)
	spacing()
	p.Wait(`document.querySelector(".verdict .pass")`)
	p.primary()
	p.tick("Check discs and washers")

	p.waitHeading("Tighten the reamer bolts")
	p.Type("[name=count]", "4")
	p.ClickText("Use these figures")
	p.ClickText("New nuts")
	p.WaitText("used 0 times before")
	p.WaitText("Ready")
	group := func(id string) job.BoltGroup { return must(b.job("F-3").BoltGroup(id))(t) }
	pull := func(id string, percent float64) {
		before, g := b.count("F-3", "job.bolt"), group(id)
		torque := cmp.Or(g.Passes[g.Next.Pass-1].Torque, new(*g.Torque/2)) // the first passes are by feel
		if err := rig.Click(units.FromNm(torque.Nm() * percent / 100)); err != nil {
			t.Fatal(err)
		}
		b.waitFor("the wrench's value", func() bool { return b.count("F-3", "job.bolt") > before })
	}
	for group("reamer").Next.Pass < 3 {
		pull("reamer", 99)
	}
	pull("reamer", 70)
	p.WaitText("tighten it again")
	pull("reamer", 140)
	p.WaitText("over-torqued")
	p.ClickText("Replaced the bolt")
	p.WaitGone("over-torqued")
	for !group("reamer").Complete {
		pull("reamer", 99)
	}
	p.Click("#buttons a.primary")
	p.tick("Fit the guard")
	p.signAs("Sato")
	p.WaitText("Action: Replaced the bolt")

	p.ClickText("Re-check after running")
	p.Type("[name=minutes_ago]", "90")
	p.ClickText("It is running under load")
	p.WaitText("Running since")
	p.Go(b.url)
	p.Wait(`document.querySelector("#waiting .mark.warn")?.innerText.includes("Due")`)
	p.Click("#waiting a")
	p.ClickText("Re-check: ")
	p.WaitText("Ready")
	for !group("coupling.reamer.recheck").Complete {
		pull("coupling.reamer.recheck", 99)
	}
	if j := b.job("F-3"); j.Status != job.StatusSigned || j.Verdict != tolerance.Pass || j.Recheck.Done == nil || len(j.OpenItems()) > 0 {
		t.Errorf("got %+v", j.Public())
	}
}

// The catalogue has SCD 50 as 8 screws, tightened round the circle.
func TestAnSCDChecklistOutlastsADroppedConnection(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	j := b.create(job.Spec{Tag: markupTag, Part: "SCD 50"})
	wifi := webtest.NewProxy(t, b.url)
	p := tablet{webtest.Open(t, wifi.URL+jobPath(j, "next"), webtest.Portrait)}
	link := func(state string) { p.Wait(`document.documentElement.dataset.link == "` + state + `"`) }

	link("up")
	wifi.Drop()
	link("down")
	ticks := j.Next().Step.Number - 1
	for ; j.Steps[ticks].Kind == "confirm"; ticks++ {
		p.waitHeading(j.Steps[ticks].Title.EN)
		p.doubleTap("[data-do=step]")
	}
	p.WaitText("Not yet saved")
	webtest.Eval[chromedp.Void](p.Page, `location.reload()`)
	p.Wait(`location.protocol == "chrome-error:"`)
	if done := b.job(j.ID).StepsDone(); done != 0 {
		t.Fatalf("%d steps were saved with no connection", done)
	}
	wifi.Restore()
	p.Go(wifi.URL + jobPath(j, ""))
	b.waitFor("the ticks to arrive", func() bool { return b.job(j.ID).StepsDone() == ticks })
	p.WaitText("Go on: " + j.Steps[ticks].Title.EN)
	p.primary()

	other := b.open(stepPath(j, ticks+1))
	p.waitSlot(":1:1")
	p.doubleTap("[data-on-press]")
	other.waitSlot(":1:2")

	// A typed torque is saved, but its answer never comes: it is sent again, and must not count twice.
	p.waitSlot(":1:2")
	p.ClickText("Type the torque")
	p.key("torque", "4")
	wifi.LoseReplies()
	p.Click("[data-on-press]")
	other.waitSlot(":1:3")
	wifi.Drop()
	link("down")
	for bolt := 3; bolt <= 6; bolt++ {
		p.waitSlot(fmt.Sprint(":1:", bolt))
		p.Click("[data-on-press]")
	}
	p.Click("[data-undo]")
	p.Wait(`document.querySelector(".pin.next")?.innerText == "6" && document.querySelectorAll(".pin.sent").length == 4`)
	p.Inspect("bolts-offline")
	wifi.Restore()
	other.waitSlot(":1:6")
	p.WaitGone("Not yet saved")
	if taps := b.count(j.ID, "job.bolt"); taps != 5 {
		t.Errorf("five bolts made %d entries", taps)
	}
	other.Click("[data-undo]")
	p.waitSlot(":1:5")

	// The rest are tapped without the pause that keeps a glove from tapping twice.
	for _, mark := range b.job(j.ID).Bolts[0].Marks[4:] {
		p.waitSlot(fmt.Sprint(":", mark.Pass, ":", mark.Bolt))
		webtest.Eval[chromedp.Void](p.Page, `document.querySelector("main").classList.remove("resting"); document.querySelector("[data-on-press]").click()`)
	}
	p.Click("#buttons a.primary")
	for _, step := range j.Steps[ticks+1:] {
		p.tick(step.Title.EN)
	}
	p.signAs("Sato")

	j = b.job(j.ID)
	if j.Status != job.StatusSigned || j.Verdict != tolerance.Pass || j.Bolts[0].Count != 8 || len(j.Warnings()) > 0 {
		t.Errorf("got %+v", j.Public())
	}
	if second := j.Bolts[0].Marks[1]; second.State != bolting.Done || *second.Torque != 4*units.NewtonMetre {
		t.Errorf("the typed torque became %+v", second)
	}
}
