package hub

import (
	"fmt"
	"testing"

	"aligntool/internal/capture"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/sim"
	"aligntool/internal/sync"
	"aligntool/internal/sync/mqtt"
	stationweb "aligntool/internal/web/station"
	"aligntool/internal/web/webtest"
)

// fitter works a station's tablet beside a simulated pump, whose dials are on pseudo-terminals.
type fitter struct {
	*webtest.Page
	url string
	rig *sim.Rig
}

func newFitter(t *testing.T) fitter {
	book, rig := must(logbook.Open(t.Context(), t.TempDir())), must(sim.NewRig(sim.Pump(), t.TempDir()))
	link := sync.NewStation(book, mqtt.Transport{})
	gauges := capture.NewGauges(gauge.Folder(book.Dir()), rig)
	pages := must(stationweb.New(stationweb.Config{Logbook: book, Rig: rig, Gauges: gauges, Sync: link}))
	link.OnChange = pages.Announce
	stopSync := link.Start()
	t.Cleanup(func() {
		stopSync()
		pages.Close()
		gauges.Close()
		rig.Close()
		check(book.Close())
	})
	url := webtest.Serve(t, pages)
	return fitter{webtest.Open(t, url+"/sync", webtest.Landscape), url, rig}
}

func (f fitter) confirm(steps ...string) {
	for _, title := range steps {
		f.Wait(fmt.Sprintf(`document.title.includes(%q)`, title))
		f.Click("[data-do=step]")
	}
}

func (f fitter) measure(verdict string) {
	for i, degrees := range append(job.ClockPositions(), 0) {
		f.Wait(fmt.Sprintf(`page.slotOnShow()?.dataset.slot.endsWith(":%v:%t")`, degrees, i == 4))
		f.rig.TurnTo(degrees)
		f.Click("[data-on-press]")
	}
	f.Text("#result .verdict ." + verdict)
}

func (f fitter) sign(deviation string) {
	f.WaitText("Sign for this work")
	f.Type("[name=name]", "Sato")
	if deviation != "" {
		f.Type("[name=deviation]", deviation)
	}
	f.Click("canvas")
	f.Click("[data-do=sign]")
	f.WaitText("The hub has confirmed it")
}

// Two browsers, and between them nothing but the broker.
func TestFromTheTabletToARejectionReworkAndApproval(t *testing.T) {
	o, tablet := newOffice(t), newFitter(t)
	desk := webtest.Open(t, o.url+must(o.SetUpPath(t.Context())), webtest.Landscape)
	fill := func(page *webtest.Page, fields ...string) {
		for i := 0; i < len(fields); i += 2 {
			page.Type("form:not([role]) [name="+fields[i]+"]", fields[i+1])
		}
	}
	fill(desk, "name", "Suzuki", "password", password, "again", password)
	desk.ClickText("Save and sign in")
	desk.WaitText("No station is enrolled")

	desk.ClickText("Stations")
	desk.Type("#enrol [name=name]", "Van 1")
	desk.Click("#enrol button")
	tablet.Type("[name=code]", desk.Text(".secret code"))
	tablet.Click(`form[action="/sync"] button`)
	desk.ClickText("Back to the stations")
	desk.WaitText("just now")

	tablet.Go(tablet.url)
	desk.Go(o.url + "/order")
	fill(desk, "tag", "P-101", "part", "Sure-Flex 8S", "rpm", "1750", "note", "After the shutdown")
	desk.ClickText("Send the order")
	desk.WaitText("Van 1 has received this")
	desk.ClickText("Needs me")

	tablet.ClickText("P-101")
	tablet.WaitText("After the shutdown")
	tablet.Type("[name=by]", "Sato")
	tablet.Click(".actions .primary")
	tablet.confirm("Lock out the machine")
	tablet.ClickText("Skip")
	tablet.WaitText("Measure these with a tape")
	for name, text := range map[string]string{"diameter": "170", "front": "250", "rear": "650", "sag": "0.02"} {
		tablet.Type("[name="+name+"]", text)
	}
	tablet.Click(".actions .primary")
	tablet.measure("fail")
	jobURL := webtest.Eval[string](tablet.Page, `location.href.match(/.*\/jobs\/\w+/)[0]`)
	tablet.Go(jobURL + "/sign")
	tablet.sign("No shims left")
	tablet.Go(tablet.url)

	desk.Wait(`["review", "failed", "deviation"].every(q => document.querySelector("[data-queue=" + q + "] .value").textContent === "1")`)
	desk.ClickText("P-101")
	desk.WaitText("No shims left")
	if got := desk.Text("#outcome .verdict-words"); got != "Fail" {
		t.Fatalf("the hub shows the job as %q", got)
	}
	desk.Type("[name=comment]", "Fetch shims and align it")
	desk.Click("[value=reject]")
	desk.WaitText("Rejected by Suzuki")

	tablet.WaitText("Fetch shims and align it")
	tablet.ClickText("P-101")
	tablet.ClickText("Go on: Align the shafts")
	tablet.ClickText("Shim and move it as advised")
	tablet.measure("simulated")
	tablet.Click(".actions .primary")
	tablet.confirm("Connect the coupling")
	tablet.sign("")

	desk.ClickText("Show it as it is now")
	desk.WaitText("this no longer holds")
	if got := desk.Text("#outcome .verdict-words"); got != "In limits, simulated" {
		t.Fatalf("the hub shows the job as %q", got)
	}
	desk.Screenshot("reworked")
	desk.Click("[value=approve]")
	desk.WaitText("Approved by Suzuki")
	tablet.WaitText("Approved by the supervisor")
	desk.ClickText("Needs me")
	desk.WaitText("Nothing needs you now")
}
