package station

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/bolting"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/sim"
	"aligntool/internal/units"
	"aligntool/internal/web/webtest"
)

func TestEveryWordIsInBothLanguages(t *testing.T) { webtest.CheckTranslated(t, files) }

func reading(t testing.TB, quantity job.Quantity, text string) job.Change {
	return must(job.TypedReading(job.Measurement{Quantity: quantity}, text, units.Notation{}))(t)
}

// outOfLine is a pump whose motor stands low and to the right.
func outOfLine(t testing.TB) []job.Change {
	return []job.Change{reading(t, job.Rim, "0 0.47 0.52 0.03"), reading(t, job.Face, "0 0.01 0.17 0.16")}
}

func inLine(t testing.TB) []job.Change {
	return []job.Change{reading(t, job.Rim, "0 0.01 0.01 0"), reading(t, job.Face, "0 0.01 0.02 0.01")}
}

func photo(t testing.TB, width, height int) []byte {
	picture := image.NewGray(image.Rect(0, 0, width, height))
	for x := range width {
		picture.Set(x, x*height/width, color.White)
	}
	return encodePNG(t, picture)
}

func encodePNG(t testing.TB, picture image.Image) []byte {
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// screens are a job or a station in each state that has a look of its own.
func (b *bench) screens(rig *sim.Rig) [][2]string {
	t := b.t
	ticked := []job.Change{&job.StepDone{Step: "1"}, &job.StepDone{Step: "2"}, &job.StepDone{Step: "3"}}
	failing := b.create(PumpSpec("P-101"), ticked...)
	measuring := b.create(PumpSpec("P-102"), ticked...)
	for j, positions := range map[*job.Job][]float64{failing: job.ClockPositions(), measuring: {0, 90}} {
		for _, degrees := range positions {
			b.turn(rig, degrees)
			b.do(j, "point", fmt.Sprintf(`{"deg": %g, %s}`, degrees, bothDials))
		}
	}
	b.turn(rig, 0)
	b.do(measuring, "soft-foot", `{"front_left": "0.01", "front_right": "0.02", "rear_left": "0.12", "rear_right": "0.01"}`)
	passed := b.create(PumpSpec("P-103 冷却水ポンプ"), append(append(outOfLine(t), &job.Move{}), inLine(t)...)...)
	b.do(passed, "sign", `{"name": "佐藤", "deviation": "The guard is on order.", "ink": [[[0, 50], [40, 0], [60, 60], [120, 10], [200, 40]]]}`)
	clamp := b.create(job.Spec{Tag: "CV-12", Part: "SCE200 50x80"}, &job.Bolt{}, &job.Bolt{}, &job.Bolt{}, &job.Note{Text: "Fretting on the shaft.", Photo: photo(t, 640, 360)})
	over := b.create(job.Spec{Tag: "CV-13", Part: "SCD 50"}, &job.Bolt{}, &job.Bolt{Event: bolting.Event{Torque: new(30 * units.NewtonMetre)}})
	asking := b.create(job.Spec{Tag: "CV-14", Part: "SCE250 50x62"})
	disc := b.create(job.Spec{Tag: "F-3", Part: "SPC-03S", RPM: 1750, Motor: job.Motor{KW: 900}}, &job.BoltAnswer{Answer: bolting.Answer{Count: 6}})
	b.do(disc, "sign", `{"name": "Sato", "deviation": "Run uncoupled first."}`)
	b.do(disc, "run", `{"minutes_ago": "200"}`)
	typed := b.create(job.Spec{Tag: "K-1", Part: "FCL-160", RPM: 1450, Setup: align.Setup{Method: align.Typed}})
	b.create(job.Spec{Tag: "P-204", Part: "FCL-160", RPM: 1450, Planned: true})
	moving := b.create(PumpSpec("P-104"), outOfLine(t)...)
	b.do(moving, "live-move", `{"plane": "vertical", "sources": {"rim": "rim", "face": "face"}}`)
	doubted := b.readyToMeasure("P-105", inInches(t)...)
	byEye := b.readyToMeasure("P-106", outOfLine(t)...)
	slipped := b.readyToMeasure("P-107", reading(t, job.Rim, "0 0.47 0.52 0.43"), reading(t, job.Face, "0 0.01 0.17 0.16"))
	long := b.create(job.Spec{Tag: "F-5", Part: "SPC-05WC", RPM: 1450, Clamps: []string{"SCE200 50x80", "SCE200 50x80"}})
	return [][2]string{
		{"doubt", jobPath(doubted, "result")}, {"by-eye", jobPath(byEye, "result")}, {"slipped", jobPath(slipped, "result")},
		{"form", jobPath(measuring, "measure?of=rim,face&way=form")}, {"needles", jobPath(byEye, "needles")},
		{"ticks", jobPath(long, "next")}, {"washers", jobPath(long, "steps/spc-discs")}, {"needs", jobPath(long, "needs")},
		{"amend", jobPath(long, "amend")}, {"gap-tick", jobPath(failing, "steps/flange-gap")},
		{"runout", jobPath(failing, "measure?of=rim,face&way=value&runout=coupling.spcl-runout-rigid")},
		{"soft-typed", jobPath(measuring, "soft-foot?typed")}, {"check", "/check"}, {"select", "/select"}, {"card", "/new?part=SPC-05WC&rpm=1450"},
		{"home", "/"}, {"start", "/new?practice"}, {"instruments", "/instruments"}, {"instrument", "/instrument"}, {"sync", "/sync"}, {"files", "/files"}, {"tablets", "/tablets"},
		{"move", jobPath(moving, "move")}, {"move-start", jobPath(moving, "move?plane=horizontal")},
		{"setup", jobPath(failing, "setup")}, {"setup-reverse", jobPath(failing, "setup?method=reverse")}, {"confirm", stepPath(failing, 6)}, {"sweep", stepPath(failing, 4)},
		{"tir", jobPath(failing, "measure?of=rim,face&way=value")}, {"measure", jobPath(measuring, "measure")}, {"angles", jobPath(measuring, "measure?of=rim,face&way=angles")},
		{"gap", jobPath(measuring, "measure?of=gap&way=clock")}, {"spacing", jobPath(disc, "measure?of=spacing&way=value")}, {"typed", jobPath(typed, "measure")},
		{"soft-foot", jobPath(measuring, "soft-foot")}, {"result", jobPath(failing, "result")}, {"passed", jobPath(passed, "result")},
		{"bolts", jobPath(clamp, "bolts/"+clamp.Bolts[0].ID)}, {"over", jobPath(over, "bolts/"+over.Bolts[0].ID)}, {"question", jobPath(asking, "bolts/"+asking.Bolts[0].ID)},
		{"nuts", jobPath(disc, "bolts/reamer")}, {"job", jobPath(failing, "")}, {"recheck", jobPath(disc, "")}, {"notes", jobPath(clamp, "notes")}, {"log", jobPath(clamp, "log")},
		{"sign", jobPath(failing, "sign")}, {"signed", jobPath(passed, "sign")}, {"certificate", jobPath(failing, "certificate")},
	}
}

func TestEveryScreenFitsAGloveAndEveryDevice(t *testing.T) {
	t.Parallel()
	b, rig := newDemo(t)
	screens, p := b.screens(rig), b.open("/")
	for _, language := range []string{"en", "ja"} {
		for _, screen := range screens {
			p.Go(b.url + screen[1])
			p.Wait(`document.documentElement.lang == "` + language + `" && document.documentElement.dataset.link == "up"`)
			p.Wait(`!document.querySelector("[data-gauge]:not([hidden]) .dead") || location.pathname == "/instruments"`)
			if webtest.Eval[bool](p.Page, `!!document.querySelector(".work, .starts")`) {
				p.InspectTask(screen[0] + "-" + language)
			} else {
				p.Inspect(screen[0] + "-" + language)
			}
		}
		p.Go(b.url)
		p.Click("[name=lang]")
		p.Wait(`document.documentElement.lang != "` + language + `"`)
	}
}

func TestAKeyOrAWarningThatCannotBeSeenIsFound(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	j := b.readyToMeasure("P-1", &job.SoftFoot{Lifts: [4]units.Length{units.Millimetre}})
	p := b.open(jobPath(j, "soft-foot"))
	for spoil, want := range map[string]string{
		`document.querySelector(".keypad").style.marginTop = "600px"`:                                          "7",
		`Object.assign(document.querySelector(".actions").style, {position: "fixed", inset: "60px 0 auto 0"})`: "front left",
		`Object.assign(document.querySelector(".actions").style, {position: "relative", top: "40px"})`:         "Save",
	} {
		p.Go(b.url + jobPath(j, "soft-foot"))
		webtest.Eval[string](p.Page, `String(`+spoil+`)`)
		if found := strings.Join(p.Hidden(), "\n"); !strings.Contains(found, want) {
			t.Errorf("after %s, the check finds %q, want %q", spoil, found, want)
		}
	}
}

func TestEveryScreenShowsMils(t *testing.T) {
	b, rig := newDemo(t)
	inMillimetres := regexp.MustCompile(`>[-+≤ ]*\d+\.\d+ ?mm`)
	for _, screen := range b.screens(rig) {
		request := b.request(http.MethodGet, screen[1], "")
		request.AddCookie(&http.Cookie{Name: "aligntool_unit", Value: "mil"})
		if status, page := b.send(request); status != http.StatusOK || inMillimetres.MatchString(page) {
			t.Errorf("%s: status %d, and %q", screen[0], status, inMillimetres.FindString(page))
		}
	}
}

// fewColours keeps a picture's 256 commonest colours, which makes its file a third of the size.
func fewColours(t testing.TB, file []byte) []byte {
	picture, counts := must(png.Decode(bytes.NewReader(file)))(t), map[color.Color]int{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			counts[picture.At(x, y)]++
		}
	}
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b color.Color) int { return counts[b] - counts[a] })
	small := image.NewPaletted(picture.Bounds(), colours[:min(256, len(colours))])
	draw.Draw(small, small.Bounds(), picture, image.Point{}, draw.Src)
	return encodePNG(t, small)
}

// With ALIGNTOOL_DOC_IMAGES naming a folder, this also saves the manual's pictures there.
func TestTheManualsScreensShowTheirTask(t *testing.T) {
	t.Parallel()
	book := openLogbook(t)
	rig := newRig(t, sim.Pump())
	saveInstruments(t, book, rig)
	b := newBench(t, Config{Logbook: book})
	b.waitState(gauge.Live, "rim", "face")
	paths := map[string]string{}
	for _, screen := range b.screens(rig) {
		paths[screen[0]] = screen[1]
	}
	paths["result"] = paths["by-eye"]
	p := b.open("/")
	for name, text := range map[string]string{"setup": "Bracket sag", "measure": "● Live", "result": "add shims", "bolts": "11 N·m", "form": "out of reach", "move": "towards zero", "card": "Which spacer"} {
		rig.TurnTo(map[string]float64{"measure": 180}[name])
		p.Go(b.url + paths[name])
		p.WaitText(text)
		if folder := os.Getenv("ALIGNTOOL_DOC_IMAGES"); folder != "" {
			p.Wait(`!document.querySelector("[data-gauge]:not([hidden]) .dead")`)
			if err := os.WriteFile(filepath.Join(folder, "tablet-"+name+".png"), fewColours(t, p.Screen()), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}
