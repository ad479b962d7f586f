package certificate

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/bolting"
	"aligntool/internal/job"
	"aligntool/internal/report/reporttest"
	"aligntool/internal/store"
	"aligntool/internal/units"
)

const um = units.Micrometre

var must = reporttest.Must

func instrument(name, protocol, serial string, due string) job.Source {
	return job.Source{Kind: job.SourceInstrument, Instrument: &job.Instrument{Name: name, Protocol: protocol, Serial: serial, CalibrationDue: due}}
}

// photo is a grey flange on a green floor.
func photo(t testing.TB, width, height int) []byte {
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			shade := color.RGBA{60, uint8(90 + 60*y/height), 90, 255}
			if r := math.Hypot(float64(x-width/2), float64(y-height/2)); r < float64(min(width, height))/3 {
				shade = color.RGBA{170, 175, uint8(180 + int(r)%40), 255}
			}
			picture.SetRGBA(x, y, shade)
		}
	}
	var out bytes.Buffer
	must(t, jpeg.Encode(&out, picture, nil))
	return out.Bytes()
}

func scrawl() []job.Stroke {
	var loops job.Stroke
	for i := range 240 {
		a := float64(i) / 7
		loops = append(loops, [2]int16{int16(60 + 2*float64(i) + 24*math.Cos(a)), int16(100 + math.Sin(a)*(34+26*math.Cos(a/3.1)))})
	}
	return []job.Stroke{loops, {{40, 170}, {300, 158}, {560, 162}}}
}

// passedPump is found 0.3 mm out, and left 0.025 mm out.
func passedPump(t testing.TB) *reporttest.Station {
	s := reporttest.New(t, reporttest.Pump())
	s.Gauge = instrument("dial-1", "mitutoyo-01a", "A2203391", "2026-11-30")
	s.Do(&job.SoftFoot{Lifts: [4]units.Length{10 * um, 20 * um, 30 * um, 10 * um}})
	s.Measure("0,-0.06,0.36,0.42,0", "0,0.10,0.24,0.14")
	s.Do(&job.Move{Feet: []job.FootMove{{Foot: "front", Vertical: 350 * um, Horizontal: -200 * um}}})
	s.Measure("0,0,0.03,0.03,0", "0,0.01,0.02,0.01")
	s.Finish()
	s.Do(&job.Note{Text: "Guard refitted; the coupling turns freely by hand."},
		&job.Note{Text: "Shims under the front feet", Photo: photo(t, 320, 240)}, &job.Note{Photo: photo(t, 240, 320)})
	s.Do(&job.Sign{Ink: scrawl()})
	s.Decide(true, "")
	return s
}

func boltedFan(t testing.TB) *reporttest.Station {
	spec := reporttest.Pump()
	spec.Tag, spec.Site, spec.Part, spec.Clamps = "送風機 F-3", "川崎工場 第二棟", "SPC-06WA", []string{"SCE200-50x80"}
	spec.Setup.Diameter, spec.HoldDown = 0, job.HoldDown{Count: 4, Torque: 120 * units.NewtonMetre}
	s := reporttest.New(t, spec)
	s.Wrench = instrument("wrench-2", "tohnichi", "708812K", "2026-02-28")
	screw := bolting.Event{Group: s.Bolts[0].ID, Pass: 1, Bolt: 1, Torque: new(900 * units.NewtonMetre)}
	s.Do(&job.Bolt{Event: screw})
	screw.Torque, screw.Action = nil, "ボルトを新品に交換"
	s.Do(&job.Bolt{Event: screw})
	s.Finish()
	s.Measure("0,0.01,0.02,0.01", "0,0.01,0.01,0")
	for _, check := range s.AsLeft().Result.Checks {
		if check.ID == "spacing" {
			s.Read(job.Measurement{Quantity: job.Spacing}, ((*check.Min + *check.Max) / 2).String())
		}
	}
	s.Do(&job.Sign{})
	return s
}

func failedPump(t testing.TB) *reporttest.Station {
	s := reporttest.New(t, reporttest.Pump())
	s.Measure("0,0.2,0.9,0.2", "0.02")
	s.Do(job.VoidSet(s.AsLeft().Sets[job.Rim], "The bracket slipped."))
	trace := make([]units.Length, 200)
	for i := range trace {
		trace[i] = units.FromMM(0.3 * math.Sin(2*math.Pi*float64(i)/199))
	}
	s.Do(&job.Reading{Measurement: job.Measurement{Quantity: job.Rim}, Sweep: job.NewSweep(align.Trace{Values: trace, Count: um, FullTurn: true})})
	s.Do(&job.Note{Text: strings.Repeat("𠮷田さんと確認したところ、ベースプレート（ポンプ側）のボルト穴に余裕がなく、これ以上は動かせませんでした。", 60)})
	s.Do(&job.Sign{Deviation: "Bolt-bound at the rear feet. The base will be machined at the next stop."})
	s.Decide(false, "Do not run the pump.")
	return s
}

func simulatedPump(t testing.TB) *reporttest.Station {
	s := reporttest.New(t, reporttest.Pump())
	s.Gauge.Kind = job.SourceSimulated
	s.Measure(reporttest.InLine, reporttest.InLine)
	s.Finish()
	s.Do(&job.Sign{})
	return s
}

func clampOnly(t testing.TB) *reporttest.Station {
	s := reporttest.New(t, job.Spec{Tag: "Drum 2", Part: "SCE200-50x80"})
	s.Finish()
	s.Do(&job.Sign{})
	return s
}

func planned(t testing.TB) *reporttest.Station {
	spec := reporttest.Pump()
	spec.Planned, spec.Date = true, "2026-04-20"
	return reporttest.New(t, spec)
}

func ordered(t testing.TB) *reporttest.Station {
	s := planned(t)
	var err error
	s.Job, err = s.Store.SendOrder(t.Context(), s.Store.Logbook().Station(), store.Actor{By: "Tanaka"}, job.Order{Spec: reporttest.Pump(), Note: "Before the April stop."})
	must(t, err)
	return s
}

func printed(t testing.TB, s *reporttest.Station, options Options) *File {
	t.Helper()
	file, err := Make(t.Context(), s.Store, s.ID, options)
	must(t, err)
	return file
}

// keep saves certificates for a person to look at, if ALIGNTOOL_SCREENSHOTS names a folder.
func keep(t *testing.T, name string, files ...*File) {
	folder := os.Getenv("ALIGNTOOL_SCREENSHOTS")
	if folder == "" {
		return
	}
	must(t, os.MkdirAll(folder, 0o755))
	for _, file := range files {
		must(t, os.WriteFile(filepath.Join(folder, name+filepath.Ext(file.Name)), file.Data, 0o644))
	}
}
