package station

import (
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

func TestAnUnlistedCouplingIsEnteredFromItsSheetAndKept(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	path := filepath.Join(t.TempDir(), "sheet.png")
	if err := os.WriteFile(path, photo(t, 400, 300), 0o600); err != nil {
		t.Fatal(err)
	}
	p := b.open("/new?kind=align&rpm=1480")
	p.Type("[name=tag]", "G-1")
	p.Type("[name=by]", "Sato")
	p.Type("[name=part]", "Acme 70T")
	p.Wait(`document.querySelector("[data-unknown]")`)
	p.ClickText("Not in the list")
	p.Type("[name=sheet_source]", "Sheet 12")
	p.choose("sheet_unit", "in")
	p.Type("[name=sheet_offset]", ".008")
	p.Type("[name=sheet_angle]", "1")
	p.choose("sheet_angle_unit", "mrad")
	p.ClickText("Photograph the sheet")
	p.Inspect("datasheet")
	p.ClickText("Use these figures")
	p.primary()
	p.WaitText("an offset or a TIR")
	p.choose("sheet_offset_is", "tir")
	p.primary()
	p.waitHeading("Notes and photos")
	p.Do(chromedp.SetUploadFiles(chromedp.CSS("[data-photo]"), []string{path}))
	p.Wait(`!document.querySelector("[data-preview]").hidden`)
	p.Click("[data-do=note]")
	p.Wait(`document.querySelector("#notes img")`)

	j := b.job("G-1")
	sheet := j.Datasheet
	if sheet.MaxOffset != 8*units.Mil || !sheet.OffsetIsTIR || sheet.MaxAngle != 100*units.Micrometre || sheet.EnteredBy != "Sato" {
		t.Errorf("got %+v", sheet)
	}
	if j.RPM != 1480 || j.Kind != job.KindAlign || len(j.Notes) != 1 || len(j.Notes[0].Photos) != 1 {
		t.Errorf("got %+v, with the notes %+v", j.Spec, j.Notes)
	}
	b.expect(http.MethodGet, "/api/parts?q=acme", "", http.StatusOK, "Acme 70T")

	// The card is corrected without a change to the sheet, whose author stays.
	p.Go(b.url + jobPath(j, "amend"))
	p.Type("[name=rpm]", "1450")
	p.Type("main [name=reason]", "Nameplate")
	p.primary()
	p.WaitText("1450 rpm")
	if amended := b.job("G-1").Datasheet; *amended != *sheet {
		t.Errorf("the sheet became %+v", amended)
	}
}

func TestASignedJobIsReadOnlyUntilItIsReopenedAndCanThenBeCancelled(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	j := b.readyToMeasure("P-1", append(inLine(t), &job.StepDone{Step: "guard"}, &job.Sign{})...)
	p := b.open(stepPath(j, 1))
	p.ClickText("Not done after all")
	p.Wait(`document.querySelector(".toast.fail")`)
	b.expect(http.MethodPost, jobPath(j, "amend"), "rpm=1450&reason=Typo", http.StatusConflict)
	if status := b.job(j.ID).Status; status != job.StatusSigned {
		t.Fatalf("the job is %s", status)
	}
	p.Click("#read-only button")
	p.Type("#reopen [name=reason]", "Wrong machine")
	p.Click("[data-do=reopen]")
	p.ClickText("Cancel the job")
	p.Type("#cancel [name=reason]", "It was P-2")
	p.Click("[data-do=cancel]")
	p.WaitText("Cancelled: It was P-2")
}

func TestWhatTheCardLeftOpenIsAskedBeforeItIsNeeded(t *testing.T) {
	b := newBench(t, Config{})
	b.expect(http.MethodGet, "/new?kind=align&part=SPC-05WC&rpm=1450", "", http.StatusOK, "Which spacer length")
	j := b.create(job.Spec{Kind: job.KindAlign, Tag: "F-5", Part: "SPC-05WC", RPM: 1450}, &job.StepDone{Step: "1"}, &job.SoftFoot{})
	b.shows(j, "next", "Which spacer length")
	b.expect(http.MethodPost, jobPath(j, "needs"), needName(j.Needs()[0])+"=200", http.StatusOK, "Measure these with a tape")
}

func TestAChangeOfMethodKeepsWhatWasTyped(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	p := b.open(jobPath(b.create(job.Spec{Tag: "P-1", Part: "FCL-160", RPM: 1450}), "setup"))
	for name, text := range map[string]string{"diameter": "150", "front": "250", "rear": "650"} {
		p.Type("[name="+name+"]", text)
	}
	p.choose("method", string(align.Reverse))
	p.Wait(`document.querySelector("[name=diameter]").type == "hidden"`)
	p.choose("method", string(align.RimFace))
	p.Wait(`document.querySelector("[name=diameter]").type != "hidden"`)
	p.ClickText("How?")
	p.Inspect("sag")
	p.Click("#sag [data-close]")
	if saved := b.count("P-1", "job.setup"); saved != 0 {
		t.Errorf("choosing a method saved %d set-ups", saved)
	}
	p.primary()
	p.waitHeading("Measure: rim")
	if setup := b.job("P-1").AsLeft().Setup; setup.Diameter != 150*mm || setup.Front != 250*mm || setup.Rear != 650*mm {
		t.Errorf("got %+v", setup)
	}
}

func TestThermalGrowthIsWorkedOutFromItsFields(t *testing.T) {
	b := newBench(t, Config{})
	j := b.create(PumpSpec("P-1"))
	const form = "diameter=170&front=250&rear=650&height_front=400&warming_front=50"
	b.expect(http.MethodPost, jobPath(j, "setup"), form, http.StatusBadRequest, "the material")
	b.expect(http.MethodPost, jobPath(j, "setup"), form+"&material_movable=steel", http.StatusOK)
	// Steel grows by 6.3 millionths for each °F, and 50 °C of warming is 90 °F.
	if got := b.job("P-1").AsLeft().Setup.Target.Growth[align.MovableFront]; got != 226_800 {
		t.Errorf("it grows by %s", got)
	}
}

func TestTheMainButtonIsNoMoveWhereAMoveWouldNotHelp(t *testing.T) {
	b := newBench(t, Config{})
	mainButton := regexp.MustCompile(`(?s)id="buttons".*?class="(?:button )?primary".*?</(?:a|button)>`)
	slipped := b.readyToMeasure("P-1", reading(t, job.Rim, "0 0.47 0.52 0.43"), reading(t, job.Face, "0 0.01 0.17 0.16"))
	tooFast := b.readyToMeasure("P-2", append(inLine(t), &job.Amend{RPM: 3600, Reason: "Nameplate"})...)
	for j, want := range map[*job.Job]string{slipped: "Measure again", tooFast: "Correct the job card"} {
		if got := mainButton.FindString(b.shows(j, "result")); !strings.Contains(got, want) {
			t.Errorf("%s: the main button is %s, want %q", j.Tag, got, want)
		}
	}
}

func TestASchmidtCouplingWhoseFaceFailsGetsShims(t *testing.T) {
	b := newBench(t, Config{})
	setup := align.Setup{Diameter: 100 * mm, Front: 200 * mm, Rear: 600 * mm}
	j := b.create(job.Spec{Kind: job.KindAlign, Tag: "N-1", Part: "NSS 7.3.7", RPM: 500, Setup: setup},
		reading(t, job.Offset, "20"), reading(t, job.Face, "0 0.2 0.4 0.2"))
	// The face is 0.4 mm out across 100 mm, and the feet are 400 mm apart. The angle needs no intended offset.
	b.shows(j, "result", "1.60 mm")
	b.expect(http.MethodPost, jobPath(j, "setup"), "diameter=100&front=200&rear=600&intended_horizontal=20", http.StatusOK)
	b.shows(j, "result", "1.60 mm")
}

func TestManyFailedRetakesLeaveTheQuestionInSight(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	changes := inLine(t)
	for _, rim := range []string{"0 0.3 0.6 0.3", "0 0.31 0.62 0.31", "0 0.32 0.64 0.32", "0 0.33 0.66 0.33", "0 0.34 0.68 0.34"} {
		changes = append(changes, reading(t, job.Rim, rim))
	}
	j := b.readyToMeasure("P-1", append(changes, inLine(t)...)...)
	p := b.open(jobPath(j, "result"))
	p.WaitText("without being moved")
	p.Screenshot("many-retakes")
	p.Wait(`document.querySelector(".doubt").getBoundingClientRect().bottom <= document.querySelector(".work").getBoundingClientRect().bottom`)
}
