package certificate

import (
	"database/sql"
	"errors"
	"fmt"
	"html"
	"mime"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/report/reporttest"
	"aligntool/internal/units"
)

var holds = reporttest.Holds

// htmlTexts are the paragraphs, headings and labels of an HTML certificate.
func htmlTexts(file *File) (texts []string) {
	_, body, _ := strings.Cut(string(file.Data), "<body>")
	for _, text := range regexp.MustCompile(`<[^>]*>`).Split(body, -1) {
		if text = reporttest.Squeezed(html.UnescapeString(text)); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

func htmlText(t *testing.T, s *reporttest.Station, options Options) string {
	options.Format = HTML
	return strings.Join(htmlTexts(printed(t, s, options)), "")
}

func TestPDFAndHTMLSayTheSame(t *testing.T) {
	for name, sample := range map[string]func(testing.TB) *reporttest.Station{
		"passed": passedPump, "bolted": boltedFan, "failed": failedPump, "simulated": simulatedPump, "clamp": clampOnly, "planned": planned, "ordered": ordered,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := sample(t)
			for _, options := range []Options{{Lang: lang.English, Paper: Letter}, {Lang: lang.Japanese, Paper: A4}} {
				pdf := printed(t, s, options)
				options.Format = HTML
				page := printed(t, s, options)
				keep(t, name+"-"+string(options.Lang), pdf, page)
				pages := reporttest.Pages(t, pdf.Data)
				all := strings.Join(pages, "")
				for _, text := range htmlTexts(page) {
					if !strings.Contains(text, "𠮷") { // which is also cut by the end of a page
						holds(t, all, text)
					}
				}
				if strings.Contains(all, "%!") || (len(pdf.Warnings) > 0) != (name == "failed") {
					t.Errorf("warnings %v, or a badly worded text: %s", pdf.Warnings, all)
				}
				holds(t, pages[0], lang.Text{EN: "Installed by", OwnJA: "施工者"}.In(options.Lang))
			}
		})
	}
}

func TestFirstPageHoldsTheResult(t *testing.T) {
	s := passedPump(t)
	pages := reporttest.Pages(t, printed(t, s, Options{}).Data)
	// Rim 0.36 down and 0.48 across is a TIR of 0.6; the catalogue allows 0.1 and 3500 rpm.
	holds(t, pages[0], "Installation certificate", "Machine P-101", "SPCL 180×140", "PASS / APPROVED",
		"≤ 0.100 mm 0.300 mm 0.021 mm 0.079 mm PASS", "≤ 3500 rpm 1750 rpm as stated, not measured", "SNS spacer coupling catalogue, 据付許容誤差表", "Advice only",
		"Side view", "-0.180 mm", "Sato 2026-03-31", "Approved Tanaka")
	holds(t, strings.Join(pages[1:], ""), "rim 0.000 -0.060 0.360 0.420 0.000", "dial-1 mitutoyo-01a A2203391 2026-11-30 in calibration",
		"Shims under the front feet", "aligntool verify "+s.Head.String())
	holds(t, htmlText(t, s, Options{Unit: units.Mils}), "11.81 mil")
}

func TestBoltsShowEachTorqueAndWhatWentWrong(t *testing.T) {
	holds(t, htmlText(t, boltedFan(t), Options{Unit: units.Mils}), "120 N·m (88.5", "Bolt 1 39.8 79.6", "Bolt 1 ! 900 too high", "over-torqued to 900 N·m. Action: ボルトを新品に交換",
		"2026-02-28 OVERDUE", "The bolts must be re-checked", "Read the deviations and warnings (2)")
}

func TestThermalTargetsAreNamed(t *testing.T) {
	spec := reporttest.Pump()
	spec.Setup.Target.Cold.Vertical = align.Line{Offset: -200 * um}
	s := reporttest.New(t, spec)
	s.Measure("0,0.2,0.4,0.2", reporttest.InLine)
	holds(t, htmlText(t, s, Options{}), "0.000 mm cold 0.200 mm", "expected when running", "drawn from the target", "Cold target at the coupling: vertical -0.200 mm")
}

// damage changes the logbook behind the program's back.
func damage(t testing.TB, s *reporttest.Station, statement string) {
	db, err := sql.Open("sqlite", filepath.Join(s.Store.Logbook().Dir(), logbook.FileName))
	must(t, err)
	_, err = db.Exec(`DROP TRIGGER entries_hold; DROP TRIGGER entries_stay; DROP TRIGGER attachments_stay;` + statement)
	must(t, errors.Join(err, db.Close()))
}

func TestOnlyAPassedJobIsCalledACertificate(t *testing.T) {
	type station = reporttest.Station
	aligned := func(s *station) { s.Measure(reporttest.InLine, reporttest.InLine) }
	finished := func(s *station) { aligned(s); s.Finish() }
	signed := func(s *station) { finished(s); s.Do(&job.Sign{}) }
	for name, c := range map[string]struct {
		work  func(*station)
		stamp string
	}{
		"signed":      {signed, "PASS / SIGNED"},
		"approved":    {func(s *station) { signed(s); s.Decide(true, "") }, "PASS / APPROVED"},
		"just opened": {func(*station) {}, "INCOMPLETE / NOT SIGNED"},
		"steps open":  {aligned, "INCOMPLETE / NOT SIGNED"},
		"unsigned":    {finished, "NOT SIGNED"},
		"lifted":      {func(s *station) { signed(s); s.Decide(true, ""); s.Do(&job.Note{Text: "later"}) }, "NOT SIGNED"},
		"failed":      {func(s *station) { s.Measure("0.5", "0") }, "FAIL / NOT SIGNED"},
		"deviating":   {func(s *station) { aligned(s); s.Do(&job.Sign{Deviation: "no guard"}); s.Decide(true, "") }, "INCOMPLETE / DEVIATION"},
		"rejected":    {func(s *station) { signed(s); s.Decide(false, "again") }, "REJECTED"},
		"simulated":   {func(s *station) { s.Gauge.Kind = job.SourceSimulated; signed(s) }, "SIMULATED"},
		"altered":     {func(s *station) { signed(s); damage(t, s, `UPDATE entries SET author = 'Suzuki'`) }, "NOT VERIFIED"},
		"failing reading removed from among another job's entries": {func(s *station) {
			signed(s)
			first := s.Job
			s.Open(reporttest.Pump())
			aligned(s)
			s.Job = first
			s.Read(job.Measurement{Quantity: job.Rim}, "0.9")
			damaged := s.Log[len(s.Log)-1].Seq
			s.Open(reporttest.Pump())
			s.Job = first
			damage(t, s, fmt.Sprintf(`DELETE FROM entries WHERE seq = %d`, damaged))
		}, "NOT VERIFIED"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := reporttest.New(t, reporttest.Pump())
			c.work(s)
			file, passed := printed(t, s, Options{}), strings.HasPrefix(c.stamp, "PASS")
			if file.Stamp.EN != c.stamp || file.Passed != passed {
				t.Fatalf("stamped %q, passed %t", file.Stamp, file.Passed)
			}
			pages := reporttest.Pages(t, file.Data)
			for i, page := range pages {
				holds(t, page, "P-101", c.stamp, s.ID, file.Hash.String(), fmt.Sprintf("%d / %d", i+1, len(pages)))
				if strings.Contains(page, "Installationcertificate") != passed || strings.Contains(page, "Notacertificate") == passed {
					t.Errorf("page %d has the wrong title: %.200s", i+1, page)
				}
			}
		})
	}
}

func TestAJobWithTwoHistoriesIsMarked(t *testing.T) {
	c := composer{job: clampOnly(t).Job}
	c.job.Forked = true
	if stamp := c.stamp(c.flags()); stamp.EN != "TWO HISTORIES" {
		t.Errorf("stamped %s", stamp)
	}
}

func TestADecisionOutlastsTheRecheck(t *testing.T) {
	s := boltedFan(t)
	s.Decide(false, "The wrench is out of calibration.")
	s.Do(&job.RunStarted{})
	if stamp := printed(t, s, Options{Format: HTML}).Stamp; stamp.EN != "REJECTED" {
		t.Errorf("running the machine turned a rejection into %s", stamp)
	}
}

func TestDamagedPhotosAreReported(t *testing.T) {
	s := clampOnly(t)
	s.Do(&job.Note{Photo: photo(t, 320, 240)}, &job.Sign{})
	damage(t, s, `DELETE FROM attachments`)
	if file := printed(t, s, Options{}); len(file.Warnings) != 1 {
		t.Errorf("a lost photo gave the warnings %v", file.Warnings)
	}
	holds(t, htmlText(t, s, Options{}), "NOT VERIFIED", "its attachment is missing", "This photo cannot be shown")
}

func TestTheLongestTextsLeaveTheSignaturesOnPageOne(t *testing.T) {
	spec := reporttest.Pump()
	spec.Tag, spec.Site = strings.Repeat("機", job.MaxName), strings.Repeat("W", job.MaxName)
	s := reporttest.New(t, spec)
	s.Measure("0,0.2,0.4,0.2", reporttest.InLine)
	s.Do(&job.Move{})
	s.Measure(reporttest.InLine, reporttest.InLine)
	s.Do(&job.Sign{Deviation: strings.Repeat("※\n", job.MaxText/20) + "the end"})
	file := printed(t, s, Options{Paper: Letter})
	keep(t, "longest", file)
	pages := reporttest.Pages(t, file.Data)
	holds(t, pages[0], "Read the deviations", "Side view", "Installed by")
	if all := strings.Join(pages, ""); strings.Count(all, "※") != job.MaxText/20 || !strings.Contains(all, "theend") {
		t.Errorf("the deviation is not whole: %s", all)
	}
}

func TestFileNamesAreSafe(t *testing.T) {
	for tag, want := range map[string]string{
		"P-101": "P-101", `../a\b:"c";d`: "a-b-c-d", "送風機 Ｆ/3": "送風機-Ｆ-3", "..": "job", strings.Repeat("𠮷", 100): strings.Repeat("𠮷", 40),
	} {
		file := File{Name: fileName(&job.Job{Spec: job.Spec{Tag: tag, Date: "2026-03-31"}}, PDF)}
		_, parameters, err := mime.ParseMediaType(file.Disposition())
		if want += "_2026-03-31.pdf"; err != nil || parameters["filename"] != want {
			t.Errorf("%q is sent as %s, want %s", tag, file.Disposition(), want)
		}
	}
}

func BenchmarkPDF(b *testing.B) {
	s := passedPump(b)
	s.Do(&job.Note{Photo: photo(b, job.MaxPhotoSide, job.MaxPhotoSide*3/4)})
	for b.Loop() {
		b.ReportMetric(float64(len(printed(b, s, Options{Lang: lang.Japanese}).Data)), "file-bytes")
	}
}
