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
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web/webtest"
)

const markupTag = `<img src=x onerror="throw 1">P-7 & 'a'`

func (p tablet) startLiveMove() {
	p.capture("[data-do=live-move]", `document.querySelector("[data-follow]")`)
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
	p.tick("Lock out the machine")
	p.readFeet(func() { p.capture("[data-body*=zero]", `Number(document.querySelector("#foot").dataset.zero) != 0`) })
	for name, text := range map[string]string{"diameter": "170", "front": "250", "rear": "650 mm", "sag": "0,02"} {
		p.Type("[name="+name+"]", text)
	}
	p.primary()
	turn := func(degrees float64) { b.turn(rig, degrees) }
	spacing := func() {
		p.waitHeading("spacing")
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
	p.Wait(`document.querySelector(".within .to-go")?.innerText.match(/no shims to change/g)?.length == 2`)
	turn(90)
	p.ClickText("Now the side moves")
	p.WaitText("turn the dials to 3 o'clock")
	p.startLiveMove()
	p.WaitText("move left 0.8")
	p.WaitGone("within the limits")
	rig.Unplug(sim.FaceDial)
	p.WaitText("face has no live value")
	p.WaitGone("move left")
	if err := rig.Plug(sim.FaceDial); err != nil {
		t.Fatal(err)
	}
	rig.Do(func(s *sim.Setup) { s.Machine.M.Slide = [2]units.Length{} })
	p.Wait(`document.querySelector(".within .to-go")?.innerText.match(/no move|0\.0[12] mm/g)?.length == 2`)
	p.ClickText("Tighten down and measure again")
	p.readClock(turn)
	spacing()
	p.WaitText("In limits, simulated")
	p.primary()
	p.tick("Check discs and washers")

	p.waitHeading("Give the missing figures")
	p.Type("[name^=need_count]", "4")
	p.Type("[name^=need_nuts]", "0")
	p.primary()
	p.waitHeading("Tighten the reamer bolts")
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
	p.ClickText("Re-check the bolts now")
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
	p := openTablet(t, wifi.URL+jobPath(j, "next"), webtest.Portrait)

	p.waitLink("up")
	wifi.Drop()
	p.waitLink("down")
	ticks := len(j.Next().Ticks)
	p.doubleTap("[data-do=step]")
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
	p.Click("#torque [data-do]")
	other.waitSlot(":1:3")
	wifi.Drop()
	p.waitLink("down")
	for bolt := 3; bolt <= 6; bolt++ {
		p.waitSlot(fmt.Sprint(":1:", bolt))
		p.Click("[data-on-press]")
	}
	p.Click("[data-undo]")
	p.Wait(`document.querySelector(".pin.next")?.innerText == "6" && document.querySelectorAll(".pin.sent").length == 4`)
	p.InspectTask("bolts-offline")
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
	p.tick(j.Steps[ticks+1].Title.EN)
	p.signAs("Sato")

	j = b.job(j.ID)
	if j.Status != job.StatusSigned || j.Verdict != tolerance.Pass || j.Bolts[0].Count != 8 || len(j.Warnings()) > 0 {
		t.Errorf("got %+v", j.Public())
	}
	if second := j.Bolts[0].Marks[1]; second.State != bolting.Done || *second.Torque != 4*units.NewtonMetre {
		t.Errorf("the typed torque became %+v", second)
	}
}
