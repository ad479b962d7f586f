package station

import (
	"net/http"
	"testing"

	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/web"
	"aligntool/internal/web/webtest"
)

// wizardOutOfSight lists what must be seen without scrolling, and is covered or below the fold.
const wizardOutOfSight = `(() => {
	scrollTo(0, 0);
	const essential = "h1, .verdict, .choose-answer, .banner.fail, .doubt button, .choose-feet, .actions > *, " +
		".choose-groups > fieldset :is(input, select, button), .choose-groups summary, [data-key]";
	return [...document.querySelectorAll(essential)].filter(e => {
		const box = e.getBoundingClientRect();
		return e.checkVisibility() && !e.contains(document.elementFromPoint(box.x + box.width / 2, box.bottom - 3));
	}).map(e => e.outerHTML.slice(0, 80));
})()`

func TestPagesWithoutAJobShowTheirTaskWithoutScrolling(t *testing.T) {
	t.Parallel()
	for _, code := range lang.Languages() {
		b := newBench(t, Config{Locale: web.Locale{Lang: code}})
		p := webtest.Open(t, b.url+"/fit", webtest.Landscape)
		for name, path := range map[string]string{
			"check-part":     "/check",
			"check-readings": "/check?screen=2&part=SPC-05WC&rpm=1750",
			"check-fault":    spclCheck,
			"check-question": spclCheck + inchesAsMM,
			"check-moves":    spclCheck + exampleReadings,
			"select-family":  "/select",
			"select-drive":   "/select?screen=2&family=SPCL",
			"select-answer":  nbkDrive + "&family=FCL&load=centrifugal-pump&hours=8",
			"clamp-joint":    "/clamp?screen=2&part=RfN8006-70x79",
			"clamp-answer":   ringfederJoint + "&hub-yield=220",
			"fit":            "/fit",
			"fit-answer":     "/fit?screen=3&nominal=42&bore=H7&shaft=k6&bore1=42.01&bore2=42.03&shaft1=42.01",
		} {
			p.Go(b.url + path)
			name = "choose-" + name + "-" + string(code)
			if code == lang.English {
				p.Inspect(name)
			}
			for _, size := range [][2]int64{{1280, 800}, {800, 1280}, {1180, 746}, {390, 844}} {
				p.Resize(webtest.Viewport{Width: size[0], Height: size[1]})
				if hidden := webtest.Eval[[]string](p, wizardOutOfSight); len(hidden) > 0 {
					t.Errorf("%s at %v hides %q", name, size, hidden)
				}
			}
		}
	}
}

func TestAQuickCheckOnTheTabletBecomesAJob(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	p := webtest.Open(t, b.url+"/check", webtest.Phone)
	p.Type("[name=part]", "spcl 180x140")
	p.Click("[data-found] button")
	p.Type("[name=rpm]", "1750")
	p.Click(".actions .primary")
	p.Click("[name=rim12]")
	for _, reading := range []string{"0", ".006", ".012", ".006", "0", ".001", ".002", ".001", "0"} {
		for _, key := range reading {
			p.Click(`[data-key="` + string(key) + `"]`)
		}
		p.Click("[data-key=next]")
	}
	p.Click(".actions .primary")
	p.Click(".doubt .primary")
	p.Wait(`document.querySelector(".verdict .fail") && !document.querySelector(".doubt")`)
	p.Click(".actions .primary")
	p.Type("[name=tag]", "P-7")
	p.Click(".choose-back")
	p.WaitText("Nothing is saved yet.")
	b.expect(http.MethodGet, "/api/jobs", "", http.StatusOK, "[]")
	p.Click(".actions .primary")
	p.Type("[name=by]", "Sato")
	p.DoubleClick(".actions .primary")
	p.Wait(`location.pathname.startsWith("/jobs/")`)
	if verdict := b.job("P-7").AsLeft().Result.Verdict; verdict != tolerance.Fail || b.count("P-7", "job.opened") != 1 {
		t.Errorf("0.012 in on the rim was kept as %s", verdict)
	}
}
