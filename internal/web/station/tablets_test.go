package station

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"aligntool/internal/web/webtest"
)

func TestWithoutAPairingNothingIsReadOrWritten(t *testing.T) {
	b := newBench(t, Config{Pairing: true})
	j := b.create(PumpSpec("SECRET-1"))
	for _, route := range []string{
		"GET /", "GET /jobs/ID", "GET /jobs/ID/log", "GET /jobs/ID/photos/00", "GET /jobs/ID/certificate/file", "GET /files/jobs.csv", "GET /sync/file", "GET /instruments", "GET /tablets",
		"GET /api/jobs", "GET /api/jobs/ID", "GET /api/events", "GET /api/gauges", "GET /api/machine?tag=SECRET-1", "GET /api/sync",
		"POST /new", "POST /jobs/ID/setup", "POST /api/jobs/ID/step", "POST /instrument", "POST /jobs/ID/amend", "POST /jobs/ID/needs", "POST /sync", "POST /files", "POST /tablets", "POST /tablets/revoke",
	} {
		method, path, _ := strings.Cut(strings.Replace(route, "ID", j.ID, 1), " ")
		if answer := b.expect(method, path, "", http.StatusUnauthorized); strings.Contains(answer, "SECRET") {
			t.Errorf("%s shows the job", route)
		}
	}
}

func TestATabletPairsByItsQRCodeUntilItIsRevoked(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{Pairing: true, URLs: []string{"http://station.test"}})
	own := b.open("/")
	own.Inspect("pair")
	own.Type("[name=code]", strings.ToLower(must(b.devices.Invite(time.Now()))(t)))
	own.Type("[name=name]", "The station")
	own.Click("button.primary")
	own.ClickText("Tablets")
	own.ClickText("Pair a tablet")
	own.Wait(`document.querySelector(".qr")`)
	own.Inspect("tablets-invite")
	link := strings.Replace(own.Text("p.mono"), "http://station.test", b.url, 1)

	p := openTablet(t, link, webtest.Portrait)
	p.Type("[name=name]", "<b>Van</b>")
	p.Click("button.primary")
	p.WaitText("Quick check")
	b.expect(http.MethodPost, "/pair", "name=Again&code="+own.Text("[data-code]"), http.StatusBadRequest, "wrong, used or too old")

	own.WaitText("<b>Van</b>")
	own.Click("#devices li:last-child button")
	p.WaitText("Pair this tablet")
}

func TestOnlyTheStationsOwnBrowserManagesTablets(t *testing.T) {
	b := newBench(t, Config{Pairing: true})
	token := must(b.devices.Pair(must(b.devices.Invite(time.Now()))(t), "Van", time.Now()))(t)
	for from, want := range map[[2]string]int{
		{"127.0.0.1:5000", ""}: http.StatusOK, {"192.0.2.7:5000", ""}: http.StatusForbidden, {"127.0.0.1:5000", "192.0.2.7"}: http.StatusForbidden,
	} {
		request, answer := httptest.NewRequest(http.MethodPost, "/tablets", nil), httptest.NewRecorder()
		request.RemoteAddr = from[0]
		request.Header.Set("X-Forwarded-For", from[1])
		request.Header.Set("Authorization", "Bearer "+token)
		if b.ServeHTTP(answer, request); answer.Code != want {
			t.Errorf("from %q: status %d, want %d", from, answer.Code, want)
		}
	}
}

func TestGuessingCodesIsSlowed(t *testing.T) {
	b := newBench(t, Config{Pairing: true})
	b.waitFor("a refusal", func() bool {
		status, _ := b.send(b.request(http.MethodPost, "/pair", "name=x&code=AAAAA-AAAAA"))
		return status == http.StatusTooManyRequests
	})
}
