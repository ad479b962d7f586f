package station

import (
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/chromedp/chromedp"

	"aligntool/internal/job"
	"aligntool/internal/sim"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web/webtest"
)

// readyToMeasure is an alignment of the pump whose next task is its first reading.
func (b *bench) readyToMeasure(tag string, changes ...job.Change) *job.Job {
	spec := PumpSpec(tag)
	spec.Kind = job.KindAlign
	return b.create(spec, append([]job.Change{&job.StepDone{Step: "1"}, &job.SoftFoot{}}, changes...)...)
}

func TestMilTouchedInMidRoundChangesNoReading(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	p := b.open(jobPath(b.readyToMeasure("P-1"), "next"))
	// A keyboard needs no tap first, and Enter goes from field to field.
	p.Wait(`document.activeElement.name == "at12.rim"`)
	p.Do(chromedp.KeyEvent("0\r0\r0.47\r0.01\r"))
	p.Click("[data-open=menu]")
	p.Click("[name=unit][value=mil]")
	p.Wait(`document.documentElement.dataset.unit == "mil" && document.activeElement.name == "at6.rim"`)
	p.Do(chromedp.KeyEvent("0.52\r0.17\r"))
	p.Page.Click(`[data-key="×"]`)
	p.Page.Click(`[data-key="×"]`)
	p.primary()
	p.Wait(`document.querySelector(".verdict .fail") && document.querySelector(".advice").innerText.includes("mil")`)
	rim := b.job("P-1").AsLeft().Sets[job.Rim]
	if *rim.At(90) != 470*units.Micrometre || *rim.At(180) != 520*units.Micrometre || rim.At(270) != nil {
		t.Errorf("the rim reads %s", rim.Values(units.MM))
	}
}

func TestAKeyboardStartsEachPositionAtTheFirstDial(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	p := b.open(jobPath(b.readyToMeasure("P-1"), "measure?of=rim,face&way=clock"))
	for _, stop := range [][2]string{{":0:false", "0.1\r0.2\r"}, {":90:false", "0.3\r0.4\r"}} {
		p.waitSlot(stop[0])
		p.Wait(`!document.querySelector(".resting")`)
		p.Do(chromedp.KeyEvent(stop[1]))
	}
	b.waitFor("four points", func() bool { return b.count("P-1", "job.point") == 4 })
	sets := b.job("P-1").AsLeft().Sets
	if *sets[job.Rim].At(90) != 300*units.Micrometre || *sets[job.Face].At(90) != 400*units.Micrometre {
		t.Errorf("the rim reads %s and the face %s", sets[job.Rim].Values(units.MM), sets[job.Face].Values(units.MM))
	}
}

// inInches is outOfLine as an inch dial shows it, typed into a job in millimetres.
func inInches(t testing.TB) []job.Change {
	return []job.Change{reading(t, job.Rim, ".000 .018 .020 .002"), reading(t, job.Face, ".000 .001 .007 .006")}
}

func TestADoubtIsFixedInOneTap(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	p := b.open(jobPath(b.readyToMeasure("P-1", inInches(t)...), "next"))
	p.WaitText("That gives: ")
	p.Click("[data-do=fix]")
	p.WaitText("I have moved it")
	j := b.job("P-1")
	if *p.taps != 1 || j.Verdict != tolerance.Fail || *j.AsLeft().Sets[job.Rim].At(180) != 20*units.Mil {
		t.Errorf("after %d taps: %+v", *p.taps, j.Public())
	}
}

func TestAWaitingReadingIsRefusedAndStaysOnShowOnceAnotherHasSigned(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	j := b.readyToMeasure("P-1")
	wifi := webtest.NewProxy(t, b.url)
	p := openTablet(t, wifi.URL+jobPath(j, "next"), webtest.Portrait)
	p.waitLink("up")
	wifi.Drop()
	p.waitLink("down")
	p.fillClock("0 0 0 0", "0 0 0 0")
	p.primary()
	p.WaitText("Not yet saved")

	b.do(j, "reading", `{"values": {"rim": "0 0.47 0.52 0.03", "face": "0 0.01 0.17 0.16"}, "by": "Ito"}`)
	b.do(j, "sign", `{"name": "Ito", "deviation": "No shims."}`)
	wifi.Restore()
	p.WaitText("Ito saved newer work")
	p.Reload()
	p.WaitText("Ito saved newer work")
	if j := b.job(j.ID); j.Status != job.StatusSigned || j.Verdict != tolerance.Fail {
		t.Errorf("got %+v", j.Public())
	}
}

func TestClicksWhileNoPageListensAreOffered(t *testing.T) {
	t.Parallel()
	b, rig := newDemo(t)
	j := b.create(job.Spec{Tag: "C-1", Part: "SCE200 50x80"})
	p := b.open(jobPath(j, "bolts/"+j.Bolts[0].ID))
	p.WaitText("Ready")
	p.Go(b.url)
	for clicks, torque := range []float64{11, 11.2} {
		if err := rig.Click(units.FromNm(torque)); err != nil {
			t.Fatal(err)
		}
		b.waitFor("the click to count as missed", func() bool { return len(b.gauges.MissedClicks()) > clicks })
	}
	p.Go(b.url + jobPath(j, "bolts/"+j.Bolts[0].ID))
	p.WaitText("not recorded: 2")
	p.InspectTask("missed")
	p.ClickText("Record 11 N·m")
	p.WaitText("not recorded: 1")
	p.ClickText("They were not for these bolts")
	p.WaitGone("not recorded")
	if saved := b.count(j.ID, "job.bolt"); saved != 1 || *b.job(j.ID).Bolts[0].Marks[0].Torque != 11*units.NewtonMetre {
		t.Errorf("%d bolts are recorded: %+v", saved, b.job(j.ID).Bolts[0].Marks[0])
	}
}

func TestAReadingOutlastsATypoInTheSitesSettings(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	p := b.open(jobPath(b.readyToMeasure("P-1"), "next"))
	p.fillClock("0 0 0 0", "0 0 0 0")
	settings := filepath.Join(b.config.Logbook.Dir(), "site.toml")
	if err := os.WriteFile(settings, []byte("name = North works\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	p.primary()
	p.WaitText("site.toml")
	p.WaitText("Not yet saved")
	if err := os.Remove(settings); err != nil {
		t.Fatal(err)
	}
	p.Wait(`document.querySelector(".verdict")`)
	if saved := b.count("P-1", "job.reading"); saved != 2 {
		t.Errorf("rim and face made %d entries", saved)
	}
}

func TestAValueGoesDeadBeforeASilentLinkIsGivenUp(t *testing.T) {
	t.Parallel()
	b, _ := newDemo(t)
	wifi := webtest.NewProxy(t, b.url)
	p := openTablet(t, wifi.URL+jobPath(b.readyToMeasure("P-1"), "next"), webtest.Landscape)
	p.WaitText("● Live")
	webtest.Eval[chromedp.Void](p.Page, `new MutationObserver(() => {
		if (document.querySelector("[data-on-press]").disabled) window.linkWhenDead ??= document.documentElement.dataset.link;
	}).observe(document.querySelector("[data-on-press]"), {attributes: true})`)
	wifi.LoseReplies()
	p.Wait(`window.linkWhenDead == "up"`)
	p.WaitGone("● Live")
}

func TestASoftFootStopsThePathUntilItIsMendedOrAccepted(t *testing.T) {
	b, rig := newDemo(t)
	spec := PumpSpec("P-1")
	spec.Kind = job.KindAlign
	j := b.create(spec, &job.StepDone{Step: "1"})
	const gauge = `"sources": {"rim": "rim"}`
	for _, foot := range []string{"1", "2", "3", "4"} {
		b.do(j, "foot", `{"do": "zero", "foot": `+foot+`, `+gauge+`}`)
		if foot == "3" {
			// The whole motor rises, and the rim dial with it.
			rig.Do(func(s *sim.Setup) {
				s.Machine.M.ShimPair(sim.Front, 120*units.Micrometre)
				s.Machine.M.ShimPair(sim.Rear, 120*units.Micrometre)
			})
			b.waitArrived(rig)
		}
		b.do(j, "foot", `{"do": "take", "foot": `+foot+`, `+gauge+`}`)
		b.refuse(j, "foot", `{"do": "take", "foot": `+foot+`, `+gauge+`}`, "nother foot is next")
	}
	check := b.job(j.ID).LastSoftFoot()
	if check.Worst != 2 || (check.Feet[2].Lift-120*units.Micrometre).Abs() > 2*units.Micrometre {
		t.Errorf("got %+v", check)
	}
	b.shows(j, "next", "Go on with it soft")
	b.do(j, "skip-soft-foot", `{}`)
	b.shows(j, "next", "Measure: rim")
	b.shows(j, "result", "Soft foot. ")
}

func TestNoErrorNamesAFlag(t *testing.T) {
	b := newBench(t, Config{})
	const form = "do=save&instrument_name=dial&instrument_port=%2Fdev%2Fnull"
	for _, more := range []string{
		"", "&instrument_protocol=opto-rs", "&instrument_protocol=od-mini",
		"&instrument_protocol=opto-rs&instrument_unit=mm&instrument_calibration_months=12",
	} {
		page := b.expect(http.MethodPost, "/instrument", form+more, http.StatusBadRequest, "banner fail")
		if flag := regexp.MustCompile(`--[a-z]+|aligntool [a-z]+`).FindString(page); flag != "" {
			t.Errorf("with %q, the page says %q", more, flag)
		}
	}
}
