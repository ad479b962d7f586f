package certificate

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report/reporttest"
	"aligntool/internal/store"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// logo is two linked rings on a clear ground.
func logo(t testing.TB) []byte {
	picture := image.NewNRGBA(image.Rect(0, 0, 300, 200))
	for y := range 200 {
		for x := range 300 {
			for centre, shade := range [2]color.NRGBA{{16, 72, 160, 255}, {230, 130, 20, 255}} {
				if r := math.Hypot(float64(x-100-100*centre), float64(y-100)); r > 62 && r < 90 {
					picture.SetNRGBA(x, y, shade)
				}
			}
		}
	}
	var out bytes.Buffer
	must(t, png.Encode(&out, picture))
	return out.Bytes()
}

func put(t testing.TB, s *reporttest.Station, name string, content []byte) {
	must(t, os.WriteFile(filepath.Join(s.Store.Logbook().Dir(), name), content, 0o600))
}

// contracted is a job at a site with a letterhead, found 0.3 mm out and moved once.
func contracted(t testing.TB, part string, rpm units.Speed) *reporttest.Station {
	s := reporttest.New(t, reporttest.Pump())
	put(t, s, "logo.png", logo(t))
	put(t, s, store.SettingsFile, []byte("company = 'Minato Machinery Service'\nlogo = 'logo.png'\ncustomer = 'Tama Chemical'"))
	spec := reporttest.Pump()
	spec.Part = part
	spec.RPM = rpm
	spec.Setup.Sag = 10 * um
	spec.Description = "Cooling water pump"
	spec.OrderNumber = "PO-4471"
	s.Open(spec)
	s.Gauge = instrument("dial-1", "mitutoyo-01a", "A2203391", "2026-11-30")
	s.Do(&job.SoftFoot{Lifts: [4]units.Length{10 * um, 20 * um, 30 * um, 10 * um}})
	s.Measure("0,-0.06,0.36,0.42,0", "0,0.10,0.24,0.14")
	s.Do(&job.Move{Feet: []job.FootMove{{Foot: "front", Vertical: 350 * um, Horizontal: -200 * um}}})
	return s
}

// finishByTaps does every step, with one tap for each pass of bolts.
func finishByTaps(t testing.TB, s *reporttest.Station) {
	for _, step := range s.Steps {
		if step.Kind != catalog.TightenStep {
			continue
		}
		group, err := s.BoltGroup(step.Group)
		must(t, err)
		if group.Count == 0 {
			s.Do(&job.BoltAnswer{Answer: bolting.Answer{Group: group.ID, Count: 6}})
		}
		for range group.Passes {
			s.Do(&job.WholePass{Group: group.ID})
		}
	}
	s.Finish()
}

func TestAnOrdinaryJobTakesTwoPages(t *testing.T) {
	aligned := func(s *reporttest.Station) { s.Measure("0,0,0.03,0.03,0", "0,0.01,0.02,0.01") }
	for _, c := range []struct {
		name, part, deviation string
		rpm                   units.Speed
		work                  func(*reporttest.Station)
		says                  []string
	}{
		{name: "spcl", part: "SPCL 180×140", work: aligned, says: []string{"PASS / SIGNED", "Certificate no."}},
		{name: "fcl", part: "FCL 200", work: aligned, says: []string{"PASS / SIGNED", "No torque was measured"}},
		{
			name: "fail", part: "SPCL 180×140", deviation: "Bolt-bound at the rear feet.",
			work: func(s *reporttest.Station) { s.Measure("0,0.15,0.3,0.15,0", "0,0.01,0.02,0.01") },
			says: []string{"FAIL / DEVIATION", "Record no.", "Bolt-bound"},
		},
		{
			name: "retaken", part: "SPCL 180×140", rpm: 1.75,
			work: func(s *reporttest.Station) {
				s.Do(&job.Confirm{Doubt: tolerance.DoubtSpeed, Reason: "It is geared down"})
				s.Measure("0,0.42,0.87,0.45,0", "0,0.01,0.02,0.01")
				aligned(s)
				s.Do(&job.Confirm{Doubt: job.DoubtRetaken, Reason: "The bracket was loose"})
			},
			says: []string{"PASS / SIGNED", "Read the remarks", "The bracket was loose", "Answered: It is geared down"},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			s := contracted(t, c.part, cmp.Or(c.rpm, 1750))
			c.work(s)
			finishByTaps(t, s)
			s.Do(&job.Sign{Ink: scrawl(), Deviation: c.deviation})
			for _, code := range []lang.Code{lang.English, lang.Japanese} {
				file := printed(t, s, Options{Lang: code})
				keep(t, "ordinary-"+c.name+"-"+string(code), file)
				pages := reporttest.Pages(t, file.Data)
				if len(pages) != 2 || len(file.Warnings) > 0 {
					t.Errorf("%s: %d pages, and warnings %v", code, len(pages), file.Warnings)
				}
				holds(t, pages[0], "Minato Machinery Service", "Tama Chemical", "Cooling water pump", "PO-4471", file.Number)
				if code == lang.English {
					holds(t, pages[0], c.says...)
				}
			}
		})
	}
}

func TestTheNumberNamesOneSignature(t *testing.T) {
	s := reporttest.New(t, job.Spec{Tag: "Drum 2", Part: "SCE200-50x80"})
	number := func() string { return printed(t, s, Options{Format: HTML}).Number }
	s.Finish()
	if got := number(); got != "" {
		t.Errorf("an unsigned job has the number %q", got)
	}
	s.Do(&job.Sign{})
	first := number()
	s.Decide(true, "")
	if got := number(); got != first || !strings.HasPrefix(first, s.ID+"-") {
		t.Errorf("job %s is numbered %q, and %q once approved", s.ID, first, got)
	}
	s.Do(&job.Note{Text: "later"}, &job.Sign{})
	if number() == first {
		t.Error("a second signature has the first one's number")
	}
}

func TestABadLetterheadIsOnlyAWarning(t *testing.T) {
	s := clampOnly(t)
	put(t, s, "logo.png", logo(t))
	put(t, s, "logo.svg", []byte("<svg/>"))
	put(t, s, "cut.png", logo(t)[:200])
	for settings, want := range map[string]string{
		`logo = "logo.png"`:    "",
		`logo = "absent.png"`:  "correct the name",
		`logo = "../logo.png"`: "copy the logo into",
		`logo = "logo.svg"`:    "PNG or JPEG",
		`logo = "cut.png"`:     "PNG or JPEG",
		`company = "A\nB"`:     "one line",
		`compagny = "A"`:       "compagny",
	} {
		put(t, s, store.SettingsFile, []byte(settings))
		file := printed(t, s, Options{Format: HTML})
		warnings := lang.Join(file.Warnings...).EN
		hasLogo := bytes.Contains(file.Data, []byte("<img"))
		if !file.Passed || !strings.Contains(warnings, want) || hasLogo != (want == "") || hasLogo != (warnings == "") {
			t.Errorf("%s: stamped %s, logo %t, warnings %q", settings, file.Stamp, hasLogo, warnings)
		}
	}
}

func TestTheCustomerCanBeAmended(t *testing.T) {
	s := contracted(t, "SPCL 180×140", 1750)
	s.Do(&job.Amend{Customer: "Ota Paper", Description: "Stock pump", Reason: "wrong plant"})
	holds(t, htmlText(t, s, Options{}), "Customer Ota Paper", "P-101 Stock pump", "customer from Tama Chemical to Ota Paper")
}
