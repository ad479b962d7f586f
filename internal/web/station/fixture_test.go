package station

import (
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"strings"
	"testing"
	"time"

	"aligntool/internal/capture"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/sim"
	"aligntool/internal/store"
	"aligntool/internal/sync"
	"aligntool/internal/sync/mqtt"
	"aligntool/internal/units"
	"aligntool/internal/web/webtest"
)

func TestMain(m *testing.M) { webtest.Main(m) }

// bench is a station that is being served.
type bench struct {
	*Station
	t   testing.TB
	url string
}

func newBench(t testing.TB, config Config) *bench {
	t.Helper()
	if config.Logbook == nil {
		config.Logbook = openLogbook(t)
	}
	link := sync.NewStation(config.Logbook, mqtt.Transport{})
	config.Sync = link
	config.Gauges = capture.NewGauges(gauge.Folder(config.Logbook.Dir()), config.Rig)
	t.Cleanup(config.Gauges.Close)
	s := must(New(config))(t)
	link.OnChange = s.Announce
	t.Cleanup(link.Start())
	t.Cleanup(s.Close)
	return &bench{s, t, webtest.Serve(t, s)}
}

func openLogbook(t testing.TB) *logbook.Logbook {
	book := must(logbook.Open(t.Context(), t.TempDir()))(t)
	t.Cleanup(func() { _ = book.Close() })
	return book
}

// newRig's instruments are pseudo-terminals, where the system has them. They have no noise, so a page's figures are always the same.
func newRig(t testing.TB, setup sim.Setup) *sim.Rig {
	setup.Rim.Noise, setup.Face.Noise = 0, 0
	rig := must(sim.NewRig(setup, t.TempDir()))(t)
	t.Cleanup(rig.Close)
	return rig
}

func saveInstruments(t testing.TB, book *logbook.Logbook, rig *sim.Rig) {
	for _, instrument := range rig.Instruments() {
		must(gauge.Folder(book.Dir()).AddInstrument(instrument))(t)
	}
}

// newDemo is a station with the simulated pump, once its dials are live.
func newDemo(t testing.TB) (*bench, *sim.Rig) {
	rig := newRig(t, sim.Pump())
	b := newBench(t, Config{Rig: rig})
	b.waitState(gauge.Live, "rim", "face")
	return b, rig
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func (b *bench) waitFor(what string, holds func() bool) {
	b.t.Helper()
	for deadline := time.Now().Add(45 * time.Second); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("waited in vain for %s", what)
		}
	}
}

func (b *bench) waitState(state gauge.State, names ...string) {
	b.t.Helper()
	for _, name := range names {
		b.waitFor(fmt.Sprint(name, " to be ", state), func() bool { status, _ := b.gauges.Status(name); return status.State == state })
	}
}

// turn moves the shafts in an instant, as no hand can, and so waits until the values that were on their way have arrived.
func (b *bench) turn(rig *sim.Rig, degrees float64) {
	b.t.Helper()
	rig.TurnTo(degrees)
	b.waitArrived(rig)
}

func (b *bench) waitArrived(rig *sim.Rig) {
	b.t.Helper()
	var rim, face units.Length
	rig.Do(func(s *sim.Setup) { rim, face = s.Machine.Read(s.Rim), s.Machine.Read(s.Face) })
	for name, want := range map[string]units.Length{"rim": rim, "face": face} {
		b.waitFor(name+" to show the machine as it is", func() bool {
			status, _ := b.gauges.Status(name)
			return len(status.Readings) > 0 && (status.Readings[0].Length-want).Abs() <= units.Micrometre
		})
	}
}

func (b *bench) create(spec job.Spec, changes ...job.Change) *job.Job {
	b.t.Helper()
	return must(b.jobs.Create(b.t.Context(), store.Actor{By: "Sato"}, spec, changes...))(b.t)
}

func (b *bench) job(tagOrID string) *job.Job {
	b.t.Helper()
	return must(b.jobs.Find(b.t.Context(), tagOrID))(b.t)
}

// count is how many entries of a kind a job holds.
func (b *bench) count(tagOrID, kind string) (n int) {
	for _, record := range b.job(tagOrID).Log {
		if record.Kind == kind {
			n++
		}
	}
	return n
}

func (b *bench) send(request *http.Request) (int, string) {
	b.t.Helper()
	response, err := (&http.Client{Jar: must(cookiejar.New(nil))(b.t)}).Do(request) // the jar lasts through redirects
	if err != nil {
		b.t.Fatal(err)
	}
	defer response.Body.Close()
	return response.StatusCode, string(must(io.ReadAll(response.Body))(b.t))
}

func (b *bench) request(method, path, body string) *http.Request {
	request := must(http.NewRequestWithContext(b.t.Context(), method, b.url+path, strings.NewReader(body)))(b.t)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	if strings.HasPrefix(path, "/api/") {
		request.Header.Set("Content-Type", "application/json")
	}
	return request
}

// expect makes a request, and wants a status and some text in the answer.
func (b *bench) expect(method, path, body string, status int, texts ...string) string {
	b.t.Helper()
	got, answer := b.send(b.request(method, path, body))
	if got != status {
		b.t.Fatalf("%s %s %s: status %d, want %d\n%.3000s", method, path, body, got, status, answer)
	}
	for _, text := range texts {
		if !strings.Contains(answer, text) {
			b.t.Fatalf("%s %s %s: %q is missing from\n%s", method, path, body, text, answer)
		}
	}
	return answer
}

func (b *bench) do(j *job.Job, change, body string) {
	b.t.Helper()
	if status, answer := b.post(j, change, body); status != http.StatusOK {
		b.t.Fatalf("%s %s: status %d, %s", change, body, status, answer)
	}
}

// post tries again while a busy computer has let a gauge's value go stale.
func (b *bench) post(j *job.Job, change, body string) (status int, answer string) {
	b.t.Helper()
	b.waitFor("live values", func() bool {
		status, answer = b.send(b.request(http.MethodPost, "/api/jobs/"+j.ID+"/"+change, body))
		return !strings.Contains(answer, "no live value")
	})
	return status, answer
}

func (b *bench) refuse(j *job.Job, change, body, reason string) {
	b.t.Helper()
	if status, answer := b.post(j, change, body); status != http.StatusBadRequest && status != http.StatusConflict || !strings.Contains(answer, reason) {
		b.t.Fatalf("%s %s: status %d, %s; want a refusal with %q", change, body, status, answer, reason)
	}
}

func (b *bench) shows(j *job.Job, page string, texts ...string) string {
	b.t.Helper()
	return b.expect(http.MethodGet, jobPath(j, page), "", http.StatusOK, texts...)
}
