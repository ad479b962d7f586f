package station

import (
	"bytes"
	"image"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"aligntool/internal/align"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/sim"
	"aligntool/internal/store"
	"aligntool/internal/sync"
	"aligntool/internal/sync/hubserver"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web/webtest"
)

const mm = units.Millimetre

func TestTheSetUpFormReachesEverySetting(t *testing.T) {
	b := newBench(t, Config{})
	j := b.create(job.Spec{Tag: "P-1", Part: "OTHER", RPM: 1750})
	b.expect(http.MethodPost, jobPath(j, "setup"), "unit=mm&front=250&rear=far", http.StatusBadRequest, `value="250"`, `value="far" aria-invalid`)
	b.expect(http.MethodPost, jobPath(j, "setup"), "unit=mil&diameter=6&front=10&rear=26&span=4&sag=-2&face_sag=1&bracket_on_movable=on&back_of_flange=on"+
		"&stationary_front=12&stationary_rear=30&fixed_vertical=rear,stationary-rear&kit=2+5+10&jack_bolt=M16&growth_front=26in:250F:5.9e-6&centre=0", http.StatusOK)
	got := b.job("P-1").AsLeft().Setup
	want := align.Setup{
		Method: align.RimFace, BracketOnMovable: true, BackOfFlange: true, Diameter: 6 * units.Inch, Front: 10 * units.Inch, Rear: 26 * units.Inch, Span: 4 * units.Inch,
		Sag: -2 * units.Mil, FaceSag: units.Mil, StationaryFront: 12 * units.Inch, StationaryRear: 30 * units.Inch, Centre: new(units.Length(0)),
		FixedVertical: []align.Foot{align.MovableRear, align.StationaryRear}, Kit: align.Kit{2 * units.Mil, 5 * units.Mil, 10 * units.Mil}, JackPitch: 2 * mm,
		Target: align.Target{Growth: map[align.Foot]units.Length{align.MovableFront: 974_090}}, // 0.03835 in
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}

	// Shown in millimetres and saved again untouched, nothing is rounded and no entry is made.
	again := url.Values{"unit": {"mm"}, "bracket_on_movable": {"on"}, "back_of_flange": {"on"}, "fixed_vertical": {"rear,stationary-rear"}}
	for _, input := range regexp.MustCompile(`name="(\w+)" value="([^"]*)"[^>]* autocomplete`).FindAllStringSubmatch(b.shows(j, "setup"), -1) {
		again.Set(input[1], input[2])
	}
	b.expect(http.MethodPost, jobPath(j, "setup"), again.Encode(), http.StatusOK)
	if n := b.count("P-1", "job.setup"); n != 1 || again.Get("front") != "254" {
		t.Errorf("%d set-ups were saved, from %v", n, again)
	}
}

func TestAVerticalFlangeAndAnOffsetCouplingGetTheirOwnAdvice(t *testing.T) {
	b := newBench(t, Config{})
	vertical := b.create(job.Spec{Tag: "V-1", Part: "OTHER", RPM: 1750}, reading(t, job.Rim, "0 0 0 0"), reading(t, job.Face, "0 0.05 0.1 0.05"))
	b.expect(http.MethodPost, jobPath(vertical, "setup"), "diameter=200&front=100&bolt_circle=400&flange_bolts=4", http.StatusOK,
		"Bolt 3, at 6", "add 0.20 mm", "add 0.10 mm") // twice the face's readings, on a circle twice the size

	offset := b.create(job.Spec{Tag: "N-1", Part: "NSS 7.3.7", RPM: 500, Setup: PumpSpec("").Setup}, outOfLine(t)...)
	remedy := `<a class="button" href="` + jobPath(offset, "setup") + `" data-remedy>`
	if page := b.shows(offset, "result", "give the intended offset", remedy); strings.Contains(page, "add shims") {
		t.Error("moves are advised that would put the coupling in line")
	}
}

func TestTheOtherBoltQuestionsAndTorqueUnits(t *testing.T) {
	b := newBench(t, Config{})
	for part, answer := range map[string]string{
		"SCE250 50x62": `"arrangement": "2"`, "SCN 40x1.5": `"preload": "5 kN"`, "RfN8006 50x57": `"bolt": "M10-10.9", "count": "6"`,
	} {
		j := b.create(job.Spec{Tag: part, Part: part})
		page := "bolts/" + j.Bolts[0].ID
		b.shows(j, page, "Use these figures")
		b.do(j, "bolt-answer", `{"group": "`+j.Bolts[0].ID+`", `+answer+`}`)
		b.shows(j, page, "Stage 1 of")
	}

	// The catalogue has SCE200 50×80 at 34 N·m, so its first third is 8.36 lbf·ft, and a wrench is set to 8.5.
	j := b.create(job.Spec{Tag: "C-1", Part: "SCE200 50x80"})
	request := b.request(http.MethodPost, "/torque-unit", "torque_unit="+url.QueryEscape("lbf·ft"))
	request.Header.Set("Referer", b.url+jobPath(j, "bolts/"+j.Bolts[0].ID+"?bolt=5"))
	if _, page := b.send(request); !strings.Contains(page, "8.5 lbf·ft") || !strings.Contains(page, "Next: bolt 5") {
		t.Errorf("got %s", page)
	}
	b.do(j, "bolt", `{"pass": 1, "bolt": 5, "torque": "8.4", "torque_unit": "lbf·ft"}`)
	b.shows(j, "", "1 tightened out of order")
}

func TestAMachineSeenBeforeIsFilledIn(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	first := PumpSpec("P-9")
	first.Clamps = []string{"SCD 50"}
	b.create(first)
	p := b.open("/new")
	p.Type("[name=tag]", "ｐ-９")
	p.WaitText("Filled in from this machine's job")
	p.Type("[name=by]", "Ito")
	p.Type("[name=power]", "5000")
	p.primary()
	p.WaitText("Go on: Lock out") // the overview, because the motor is too large
	if j := b.job("P-9"); j.Opened.By != "Ito" || j.RPM != 1750 || len(j.Clamps) != 1 || j.Setup.Rear != 650*mm || len(j.Warnings()) == 0 || !strings.Contains(p.Text("#standing"), j.Warnings()[0].EN) {
		t.Errorf("got %+v", j.Spec)
	}
	b.expect(http.MethodPost, "/new", "tag=P-9&part=FCL-160&rpm=1450&by=Ito", http.StatusOK)
	if j := b.job("P-9"); j.Setup.Front != 0 {
		t.Error("the old coupling's dimensions were kept for a new one")
	}
}

func TestDimensionsDoNotPassToAnotherSitesMachineWithTheSameTag(t *testing.T) {
	b, north := newBench(t, Config{}), PumpSpec("P-9")
	north.Site = "North"
	b.create(north)
	for _, c := range []struct {
		site string
		rear units.Length
	}{{"South", 0}, {"north", 650 * mm}} {
		b.expect(http.MethodPost, "/new", url.Values{"tag": {"P-9"}, "site": {c.site}, "part": {north.Part}, "rpm": {"1750"}, "by": {"Ito"}}.Encode(), http.StatusOK)
		newest := must(b.jobs.Tagged(t.Context(), "P-9"))(t)[0]
		if j := b.job(newest.ID); j.Site != c.site || j.Setup.Rear != c.rear {
			t.Errorf("the job at %s has its rear feet at %s, want %s at %s", j.Site, j.Setup.Rear, c.rear, c.site)
		}
	}
}

func TestTypedReadingsWaitOfflineAndARefusedOneIsShown(t *testing.T) {
	t.Parallel()
	b, _ := newDemo(t)
	j := b.create(PumpSpec("P-1"))
	wifi := webtest.NewProxy(t, b.url)
	p := openTablet(t, wifi.URL+jobPath(j, "measure"), webtest.Phone)
	p.Wait(`!document.querySelector("[data-on-press]").disabled`)
	wifi.Drop()
	p.Wait(`document.querySelector("[data-on-press]").disabled && document.querySelectorAll(".readout.dead").length == 2`)
	webtest.Eval[chromedp.Void](p.Page, `page.all("[data-dial] select").forEach(s => { s.value = ""; s.dispatchEvent(new Event("change", {bubbles: true})) })`)
	for _, stop := range [][3]string{{":0:false", "0", "0"}, {":90:false", "-.25", "0.1"}, {":180:false", "1.2.3", "0.2"}} {
		p.waitSlot(stop[0])
		if stop[1] == "1.2.3" { // which the keypad would not type
			p.Type(`[name="values.rim"]`, stop[1])
		} else {
			p.key("values.rim", stop[1])
		}
		p.Type(`[name="values.face"]`, stop[2])
		p.Click("[data-on-press]")
	}
	p.waitSlot(":270:false")
	p.WaitText("3 o'clock [-0.25 / 0.1]")
	wifi.Restore()
	p.WaitText("Not saved (6 o'clock [1.2.3 / 0.2])")
	p.waitSlot(":180:false")
	p.Reload()
	p.ClickText("Understood")
	p.WaitGone("Not saved")
	if set := b.job("P-1").AsLeft().Sets[job.Rim]; len(set.Records) != 2 || *set.At(90) != -250*units.Micrometre || set.Records[1].Source().Kind != job.SourceTyped {
		t.Errorf("got %+v", set)
	}
}

func TestAPhotoIsMadeSmallerAndANoteStaysText(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	j := b.create(PumpSpec("P-1"))
	path := filepath.Join(t.TempDir(), "large.png")
	if err := os.WriteFile(path, photo(t, 4000, 3000), 0o600); err != nil {
		t.Fatal(err)
	}
	p := b.open(jobPath(j, "notes"))
	p.Type("[name=text]", markupTag)
	p.Do(chromedp.SetUploadFiles(chromedp.CSS("[data-photo]"), []string{path}))
	p.Wait(`!document.querySelector("[data-preview]").hidden`)
	p.doubleTap("[data-do=note]")
	p.Wait(`document.querySelector("#notes img")?.naturalWidth == 1600`)
	notes := b.job("P-1").Notes
	stored := must(logbook.Get(t.Context(), b.config.Logbook, func(tx *logbook.Tx) ([]byte, error) { return tx.Attachment(notes[0].Photos[0].Hash) }))(t)
	if size, format, _ := image.DecodeConfig(bytes.NewReader(stored)); len(notes) != 1 || size.Height != 1200 || format != "jpeg" || p.Text("#notes .prose") != markupTag {
		t.Errorf("%d notes, with a %s of %+v", len(notes), format, size)
	}

	p.Go(b.url + jobPath(j, "log"))
	p.ClickText("Void")
	p.Type("#log [name=reason]", "Wrong machine")
	p.ClickText("Void it")
	p.WaitText("voided by Sato: Wrong machine")
}

func TestAnInstrumentIsDetectedTestedChangedAndRemoved(t *testing.T) {
	t.Parallel()
	b, rig := newBench(t, Config{}), newRig(t, sim.Pump())
	form := "instrument_name=%3Cb%3Edial&instrument_unit=mm&instrument_port=" + url.QueryEscape(rig.Instrument(sim.RimDial).Port)
	rig.Stream(sim.RimDial, true)
	b.expect(http.MethodPost, "/instrument", form+"&do=detect", http.StatusOK, "It sounds like")
	rig.Stream(sim.RimDial, false)
	form += "&instrument_protocol=opto-rs"
	b.expect(http.MethodPost, "/instrument", form+"&do=test", http.StatusOK, "It reads")
	b.expect(http.MethodPost, "/instrument", form+"&do=save&instrument_calibration_due=2020-01-31", http.StatusOK, "&lt;b&gt;dial", "ran out on 2020-01-31")
	b.waitState(gauge.Live, "<b>dial")

	const saved = "/instrument?saved=%3Cb%3Edial"
	b.expect(http.MethodPost, saved, "do=save&instrument_protocol=none", http.StatusBadRequest, "nknown protocol")
	b.expect(http.MethodPost, saved, "do=save&instrument_calibration_due=2999-01-31", http.StatusOK, "due on 2999-01-31")
	b.expect(http.MethodPost, saved, "do=remove", http.StatusOK, "No instrument is added")
}

func TestTheFormStaysInUseWhileDetectListens(t *testing.T) {
	t.Parallel()
	b, rig := newBench(t, Config{}), newRig(t, sim.Pump())
	p := b.open("/instrument")
	p.Type("[name=instrument_port]", rig.Instrument(sim.RimDial).Port)
	p.Click("[value=detect]")
	p.WaitText("Listening")
	rig.Stream(sim.RimDial, true)
	p.Type("[name=instrument_name]", "rim")
	p.WaitText("It sounds like")
	p.Wait(`(f => f.instrument_name.value == "rim" && f.instrument_protocol.value)(document.querySelector("main form"))`)
}

func TestOneGaugeIsSentFromTheRimToTheFace(t *testing.T) {
	book, rig := openLogbook(t), newRig(t, sim.Pump())
	must(gauge.Folder(book.Dir()).AddInstrument(rig.Instrument(sim.RimDial)))(t)
	b := newBench(t, Config{Logbook: book})
	b.shows(b.readyToMeasure("P-1"), "next", "Set it up to read: rim")
	b.shows(b.readyToMeasure("P-2", reading(t, job.Rim, "0.02")), "next", "Set it up to read: face")
}

func (b *bench) upload(path, content, do string, status int, text string) {
	b.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	_, _ = must(form.CreateFormFile("file", "sheet.csv"))(b.t).Write([]byte(content))
	_ = form.WriteField("do", do)
	_ = form.Close()
	request := b.request(http.MethodPost, path, body.String())
	request.Header.Set("Content-Type", form.FormDataContentType())
	if got, page := b.send(request); got != status || !strings.Contains(page, text) {
		b.t.Fatalf("status %d, want %d with %q in\n%s", got, status, text, page)
	}
}

func TestSheetsAndCertificatesGoInAndOut(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	const sheet = "tag,part,rpm,by\nP-5,SPCL 180x140,1750,Sato\n"
	b.upload("/files", strings.Replace(sheet, "1750", "fast", 1), "import", http.StatusBadRequest, "Nothing was imported")
	b.upload("/files", sheet, "try", http.StatusOK, "1 of 1 rows are new")
	b.expect(http.MethodGet, "/api/jobs", "", http.StatusOK, "[]")

	path := filepath.Join(t.TempDir(), "sheet.csv")
	if err := os.WriteFile(path, []byte(sheet), 0o600); err != nil {
		t.Fatal(err)
	}
	p := b.open("/files")
	p.Do(chromedp.SetUploadFiles(chromedp.CSS("[type=file]"), []string{path}))
	p.ClickText("Try it")
	p.WaitText("Nothing is saved yet")
	p.Click("[value=import]")
	p.WaitText("1 of 1 rows were new")

	b.upload("/files", sheet, "import", http.StatusOK, "0 of 1 rows were new")
	b.expect(http.MethodGet, "/files/jobs.csv", "", http.StatusOK, "P-5")
	b.expect(http.MethodGet, "/files/template.csv", "", http.StatusOK, "rim_12")
	b.expect(http.MethodGet, "/files/other.csv", "", http.StatusNotFound)
	b.shows(b.job("P-5"), "certificate/file?format=pdf&paper=letter&lang=ja", "%PDF")
	b.shows(b.job("P-5"), "certificate/file?format=html", "P-5")
}

func TestAWorkOrderAndARejectionReachTheHomeScreen(t *testing.T) {
	t.Parallel()
	hub := must(hubserver.Start(t.Context(), hubserver.Config{Dir: t.TempDir(), Listen: "127.0.0.1:0"}))(t)
	t.Cleanup(func() { _ = hub.Close() })
	office, boss := store.New(hub.Book), store.Actor{By: "Boss"}
	b := newBench(t, Config{})
	b.expect(http.MethodPost, "/sync", "code=nonsense", http.StatusBadRequest, "code")
	p := b.open("/sync")
	p.Type("[name=code]", must(sync.Enroll(t.Context(), hub.Book, "Van 1", sync.Broker{}))(t).Code)
	p.Click("form[action='/sync'] button")
	p.ClickText("Sync now")
	p.WaitText("just now")

	p.Go(b.url)
	order := must(office.SendOrder(t.Context(), b.config.Logbook.Station(), boss, job.Order{Spec: job.Spec{Tag: "C-8", Part: "SCD 50"}, Note: "Before Friday"}))(t)
	p.ClickText("C-8")
	p.WaitText("Before Friday")
	p.Type("[name=by]", "Sato")
	p.primary()
	p.waitHeading("Lock out")
	b.do(order, "sign", `{"name": "Sato", "deviation": "No time"}`)
	b.waitFor("the hub to hold the signature", func() bool { return must(office.Get(t.Context(), order.ID))(t).Signature != nil })
	p.Go(b.url)
	must(office.Decide(t.Context(), order.ID, boss, job.Decision{Comment: "<b>Tighten them</b>", Head: b.job(order.ID).Head}))(t)
	p.WaitText("<b>Tighten them</b>")

	unwanted := must(office.SendOrder(t.Context(), b.config.Logbook.Station(), boss, job.Order{Spec: job.Spec{Tag: "C-9", Part: "SCD 50"}}))(t)
	must(office.Withdraw(t.Context(), unwanted.ID, boss, "Wrong station"))(t)
	p.WaitText("withdrawn")
	b.shows(unwanted, "", "Wrong station")
	b.expect(http.MethodGet, "/api/machine?tag=C-9", "", http.StatusOK, `"fields":{}`) // nobody worked on it

	// The same entries can travel as a file, and its receipt comes back.
	received := must(sync.ReceiveFile(t.Context(), hub.Book, strings.NewReader(b.expect(http.MethodGet, "/sync/file", "", http.StatusOK))))(t)
	var receipt strings.Builder
	if err := received.WriteReceipt(t.Context(), hub.Book, &receipt); err != nil {
		t.Fatal(err)
	}
	b.upload("/sync/receipt", "not a receipt", "", http.StatusBadRequest, "banner fail")
	b.upload("/sync/receipt", receipt.String(), "", http.StatusOK, "The receipt is read")
	if verdict := b.job(order.ID).Verdict; verdict != tolerance.Incomplete {
		t.Errorf("a job with no bolt tightened is %s", verdict)
	}
}
