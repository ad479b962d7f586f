package station

import (
	"html"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// wizardSays wants a status and texts among a page's words, and no advice for a terminal.
func (b *bench) wizardSays(path string, status int, texts ...string) string {
	b.t.Helper()
	page := b.expect(http.MethodGet, path, "", status)
	_, main, _ := strings.Cut(page, "<main")
	words := html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(main, ""))
	for _, text := range texts {
		if !strings.Contains(words+main, text) {
			b.t.Errorf("%s: %q is missing from %s", path, text, strings.Join(strings.Fields(words), " "))
		}
	}
	if advice := regexp.MustCompile(`--[a-z]+|aligntool \w+`).FindString(words); advice != "" {
		b.t.Errorf("%s tells a tablet about %s", path, advice)
	}
	return main
}

const (
	spclCheck = "/check?screen=3&part=SPCL180x140&rpm=1750"
	// This is the example of docs/alignment.md.
	exampleReadings = "&rim12=0&rim3=-0.15&rim6=-0.2&rim9=-0.05&face12=0&face3=0.1&face6=-0.2&face9=-0.3" +
		"&diameter=200&front=300&rear=800&sag=0"
	inchesAsMM = "&rim12=0&rim3=.006&rim6=.012&rim9=.006&face12=0&face3=.001&face6=.002&face9=.001&sag=0"
	// RINGFEDER's first example.
	ringfederJoint = "/clamp?screen=3&part=RfN8006-70x79&torque=2000&bolt=M10-10.9"
	// NBK's example.
	nbkDrive = "/select?screen=3&power=15&rpm=1750&shaft1=42&shaft2=35"
)

func TestPagesWithoutAJobGiveTheCataloguesAnswersAndSaveNothing(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	const pass, fail, incomplete = `verdict"><span class="mark pass`, `verdict"><span class="mark fail`, `verdict"><span class="mark incomplete`
	for path, want := range map[string][]string{
		nbkDrive + "&family=FCL&factor=1":                                   {"FCL-160", "81.9 N·m", "38 mm", "/new?kind=install&amp;part=FCL-160&amp;rpm=1750"},
		nbkDrive + "&family=Sure-Flex&load=centrifugal-pump":                {"Sure-Flex 8S", "1.25"},
		"/select?screen=3&family=FCL&power=15&rpm=100&factor=1":             {"outside NBK's selection tables"},
		"/select?screen=3&family=NSS&torque=49&rpm=3000&factor=1&offset=20": {"No size serves", "must last 5000 h"},
		"/select?screen=3&family=RfN8006&torque=100&factor=1&shaft1=70":     {"RfN8006 70×79", "/clamp?part="},
		"/select?screen=3&family=FCL&power=20&rpm=1750&factor=1&unit=mil":   {"81.4 N·m"}, // 20 hp is 14.914 kW.
		ringfederJoint + "&hub-yield=220":                                   {pass, "8 × M10-10.9", "69 N·m", "2040.7 N·m", "182.2 MPa", "161.4 MPa", "165 mm"},
		ringfederJoint + "&hub-yield=220&hub-outer=130&rings=1":             {fail},
		ringfederJoint: {incomplete},
		"/fit?screen=3&nominal=42&bore=H7&shaft=k6":                                                                          {"42.000 to 42.025 mm", "+18 / +2 µm", "-18 to 23 µm: transition"},
		"/fit?screen=3&nominal=42&bore=H7&bore1=42,0250":                                                                     {pass},
		"/fit?screen=3&nominal=42&bore=H7&bore1=42.01&bore2=42.0251":                                                         {fail, "0.1 µm too large"},
		"/fit?screen=3&nominal=42&shaft=k6&shaft1=1.6540&unit=mil":                                                           {pass, "42.0116 mm"},
		"/check?screen=3&part=SPC-05WC&rpm=1750&how=tir&rim=0.1&face=0.1&spacer=125+mm&spacing=125.2":                        {pass},
		spclCheck + exampleReadings:                                                                                          {fail, "remove 0.40 mm", "remove 0.90 mm", "move left 0.55 mm", "move left 1.55 mm"},
		spclCheck + "&how=tir&rim=0.2&face=0.1":                                                                              {pass},
		spclCheck + "&how=tir&rim=0.201&face=0.1":                                                                            {fail, "no direction"},
		spclCheck + "&how=tir&rim=0.1":                                                                                       {incomplete},
		spclCheck + "&how=tir&rim=8&face=0&dials=mil/0":                                                                      {fail},
		spclCheck + inchesAsMM:                                                                                               {incomplete, "fix:inches"},
		spclCheck + inchesAsMM + "&answer=fix:inches":                                                                        {fail, "0.305"},
		spclCheck + inchesAsMM + "&answer=confirm:inches:Yes":                                                                {pass},
		"/check?screen=3&part=NSS7.3.7&rpm=900&how=tir&face=0.15&offset=9&spacing=75":                                        {pass},
		spclCheck + "&how=feelers&rim12=0&rim3=0,1&rim6=0,2&rim9=0,1&gap12=0.4&gap3=0.35&gap6=0.3&gap9=0.35":                 {pass},
		spclCheck + "&how=reverse&span=200&stationary12=0&stationary3=0&stationary6=0&movable12=0&movable3=0.2&movable6=0.4": {fail},
		strings.Replace(spclCheck, "screen=3", "screen=9", 1) + exampleReadings + "&tag=P-1&by=Sato&key=k":                   {"Keep as a job"},
	} {
		b.wizardSays(path, http.StatusOK, want...)
	}
	if jobs := b.expect(http.MethodGet, "/api/jobs", "", http.StatusOK); strings.Contains(jobs, `"tag"`) {
		t.Errorf("something was saved: %s", jobs)
	}
}

func TestPagesWithoutAJobNameAFaultAndKeepWhatWasTyped(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	for path, want := range map[string][]string{
		"/check?screen=2&part=zzzzzzzzzzzz&rpm=1750":   {"choose from the list", `value="1750"`},
		"/check?screen=2&part=SCD50&rpm=1750":          {"is a clamp element"},
		"/check?screen=2&part=SPCL180x140":             {"Speed: this is needed"},
		spclCheck:                                      {"nothing to judge"},
		spclCheck + "&rim12=0&rim3=1+2":                {"3 o'clock", `value="1 2"`, "aria-invalid"},
		spclCheck + "&rim12=0.5":                       {"rim"},
		spclCheck + "&rim12=0&rim6=0&front=800&rear=9": {"must be more than"},
		"/select?screen=2&family=<b>":                  {"&lt;b&gt;"},
		nbkDrive + "&family=FCL":                       {"Choose the driven machine"},
		nbkDrive + "&family=FCL&factor=1&torque=80":    {"either the power or the torque"},
		"/clamp?screen=2&part=SCD50":                   {"no hub calculation"},
		"/clamp?screen=2&part=SPCL180x140":             {"no hub calculation"},
		ringfederJoint + "&hub-outer=50":               {"cannot hold"},
		"/fit?screen=3&nominal=42":                     {"Choose the class"},
		"/fit?screen=3&nominal=42&bore=H7&shaft1=42":   {"has no class"},
		"/fit?screen=3&nominal=900&bore=H7":            {"outside the table"},
	} {
		b.wizardSays(path, http.StatusBadRequest, want...)
	}
}

func TestSwitchingTheUnitChangesTheAnswersUnitAndNotTheFigures(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{Locale: web.Locale{Lang: lang.English, Unit: units.Mils}})
	b.wizardSays("/fit?screen=3&nominal=42&bore=H7&bore1=42.01&unit=mm", http.StatusOK, "PASS  1.65394 in", "1.65355 to 1.65452 in")
	b.wizardSays(ringfederJoint+"&hub-yield=220&unit=mm", http.StatusOK, "69 N·m (50.9 lbf·ft)")
	b.wizardSays("/fit", http.StatusOK, `name="unit" value="mil"`)
	b.wizardSays("/check", http.StatusOK, `value="mil/0" selected`)
}

// keepTwice posts a wizard's last screen as a double tap would, and returns the one job.
func (b *bench) keepTwice(address, tag string) *job.Job {
	b.t.Helper()
	path, query, _ := strings.Cut(address, "?")
	for range 2 {
		b.expect(http.MethodPost, path, query+"&by=Sato&tag="+tag+"&key="+tag, http.StatusOK, tag)
	}
	if n := strings.Count(b.expect(http.MethodGet, "/api/jobs", "", http.StatusOK), `"tag":"`+tag+`"`); n != 1 {
		b.t.Fatalf("%d jobs for %s", n, tag)
	}
	return b.job(tag)
}

func TestAQuickCheckIsKeptOnceWithItsAnswers(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	confirmed := b.keepTwice(spclCheck+inchesAsMM+"&answer=confirm:inches:A+fine+dial", "P-1")
	if verdict := confirmed.AsLeft().Result.Verdict; verdict != tolerance.Pass || b.count("P-1", "job.confirm") != 1 {
		t.Errorf("with the question answered: %s", verdict)
	}
	fixed := b.keepTwice(spclCheck+inchesAsMM+"&answer=fix:inches", "P-2")
	if bottom := fixed.AsLeft().Sets[job.Rim].Dial.Points[2].Value; bottom != 12*units.Mil {
		t.Errorf(".012 in was kept as %s", bottom)
	}
	if open := b.keepTwice(spclCheck+inchesAsMM, "P-3"); len(open.Doubts()) != 1 {
		t.Errorf("the open question became %v", open.Doubts())
	}
	_, query, _ := strings.Cut(spclCheck+exampleReadings, "?")
	b.expect(http.MethodPost, "/check", query+"&key=k&by=Sato", http.StatusBadRequest, "this is needed", `value="-0.15"`)
}

func TestAClampDesignIsKeptWithItsBolts(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	for _, row := range []struct {
		tag, address  string
		groups, count int
		nm            float64
	}{
		{"C-1", ringfederJoint + "&hub-yield=220", 1, 8, 69},
		{"C-2", "/clamp?part=SCE300-20x25&bolt=M8-12.9&count=4", 1, 4, 15.6},
		{"C-3", "/clamp?part=SCE200-50x80&rings=2&boost=1.2", 2, 12, 1.2 * 34},
		{"C-4", "/clamp?part=SCE300-20x25&outer-first=on", 1, 4, 7.7},
		{"C-5", "/clamp?part=SCE250-20x30&arrangement=2", 1, 1, 75},
	} {
		j := b.keepTwice(row.address, row.tag)
		if len(j.Bolts) != row.groups {
			t.Errorf("%s: %d groups of bolts", row.address, len(j.Bolts))
		}
		for _, group := range j.Bolts {
			if group.Count != row.count || group.Torque == nil || group.Torque.Nm() != row.nm {
				t.Errorf("%s: %d bolts at %v", row.address, group.Count, group.Torque)
			}
		}
	}
	var steps []string
	for _, step := range b.job("C-4").Steps {
		steps = append(steps, step.Detail.EN)
	}
	if all := strings.Join(steps, " "); !strings.Contains(all, "OUTER ring first") {
		t.Errorf("the order of the rings was lost: %s", all)
	}
	_, failing, _ := strings.Cut(ringfederJoint+"&hub-yield=220&hub-outer=130&rings=1", "?")
	b.expect(http.MethodPost, "/clamp", failing+"&tag=C-9&by=Sato&key=k", http.StatusOK, "mark fail")
	if _, err := b.jobs.Find(t.Context(), "C-9"); err == nil {
		t.Error("a failing design became a job")
	}
}
