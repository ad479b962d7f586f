package web_test

import (
	"bufio"
	"context"
	"crypto/x509"
	"encoding/pem"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"aligntool/internal/web"
	"aligntool/internal/web/webtest"
)

// ask sends "METHOD /path" with "Name: value" headers, and follows no redirect.
func ask(t *testing.T, url, line string, body io.Reader, headers ...string) (status int, header http.Header, text string) {
	t.Helper()
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequest(method, url+path, body)
	if err != nil {
		t.Fatal(err)
	}
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Set(name, value)
	}
	request.Host = request.Header.Get("Host")
	response, err := http.DefaultTransport.RoundTrip(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode, response.Header, string(content)
}

func TestRequests(t *testing.T) {
	site := newSample(t)
	server, err := web.Listen(web.Options{Hosts: []string{"station.test"}})
	if err != nil {
		t.Fatal(err)
	}
	if !server.Loopback() || server.NetworkURLs() != nil {
		t.Fatalf("by default it listens on %s", server.URL())
	}
	go server.Serve(t.Context(), site) //nolint:errcheck // a server that stops fails every row

	const asJSON, asForm = "Content-Type: application/json", "Content-Type: application/x-www-form-urlencoded"
	large := strings.Repeat("x", web.MaxBody)
	for _, row := range []struct {
		line, body string
		headers    []string
		status     int
		want       string
	}{
		{"GET /", "", nil, 200, "&lt;b&gt;P-101"},
		{"GET /", "", []string{"Host: localhost:1"}, 200, "Rim dial"},
		{"GET /", "", []string{"Host: Station.Test."}, 200, "Rim dial"},
		{"GET /", "", []string{"Host: other.test"}, 421, "host name"},
		{"GET /", "", []string{"Host: localhost.other.test"}, 421, "host name"},
		{"GET /", "", []string{"Host: 127.0.0.2"}, 421, "host name"},
		{"GET /", "", []string{"Origin: http://other.test"}, 403, "another web site"},
		{"GET /", "", []string{"Sec-Fetch-Site: same-site", "Sec-Fetch-Mode: cors"}, 403, "another web site"},
		{"GET /", "", []string{"Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate"}, 200, "Rim dial"},
		{"POST /tap", "", []string{"Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate"}, 403, "another web site"},
		{"POST /tap", "", []string{"Origin: null"}, 403, "another web site"},
		{"GET /", "", []string{"Accept-Language: fr, en;q=0.5, ja-JP;q=0.8"}, 200, "ソフトフット"},
		{"GET /", "", []string{"Accept-Language: ja", "Cookie: aligntool_lang=en; aligntool_unit=nonsense"}, 200, "0.127 mm"},
		{"GET /broken", "", nil, 500, "Something went wrong"},
		{"GET /api/nothing", "", nil, 404, `{"error":"There is nothing`},
		{"POST /tap", "a=%zz", []string{asForm}, 400, "form cannot be read"},
		{"POST /tap", "a=" + large, []string{asForm}, 413, "64 KB"},
		{"POST /api/tap", `{"tag":""}`, []string{asJSON, "Accept-Language: ja"}, 400, `{"error":"機番がありません。入力してください"}`},
		{"POST /api/tap", `{"tag":"a","tog":1}`, []string{asJSON}, 400, "tog"},
		{"POST /api/tap", `{"tag":"a"}}`, []string{asJSON}, 400, "more follows"},
		{"POST /api/tap", "{\"tag\":\"\xff\"}", []string{asJSON}, 400, "UTF-8"},
		{"POST /api/tap", `{"tag":"a"}`, nil, 415, "application/json"},
		{"POST /api/tap", `{"tag":"` + large + `"}`, []string{asJSON}, 413, "64 KB"},
		{"POST /locale", "lang=tlh", []string{asForm}, 400, "use en or ja"},
	} {
		// Once with its length stated, and once without.
		for _, body := range []io.Reader{strings.NewReader(row.body), io.MultiReader(strings.NewReader(row.body))} {
			status, header, text := ask(t, server.URL(), row.line, body, row.headers...)
			if status != row.status || !strings.Contains(text, row.want) || strings.Contains(text, "internal detail") {
				t.Errorf("%s %q: got %d %.300q, want %d with %q", row.line, row.headers, status, text, row.status, row.want)
			}
			policy := header.Get("Content-Security-Policy")
			if !strings.Contains(policy, "default-src 'self'") || strings.Contains(policy, "unsafe") {
				t.Errorf("%s: policy %q", row.line, policy)
			}
		}
	}
	if taps := site.taps.Load(); taps != 0 {
		t.Errorf("%d refused requests took effect", taps)
	}
}

func TestSwitchReturnsOnlyToThisSite(t *testing.T) {
	url := webtest.Serve(t, newSample(t))
	for referer, want := range map[string]string{
		url + "/jobs?q=1":     "/jobs?q=1",
		url + "//other.test":  "/",
		"http://other.test/x": "/",
	} {
		if _, header, _ := ask(t, url, "POST /locale", nil, "Referer: "+referer); header.Get("Location") != want {
			t.Errorf("from %s: sent to %q, want %q", referer, header.Get("Location"), want)
		}
	}
}

func TestOnlyHashedAssetsAreKept(t *testing.T) {
	url := webtest.Serve(t, newSample(t))
	_, header, page := ask(t, url, "GET /", nil)
	if got := header.Get("Cache-Control"); got != "no-store" {
		t.Errorf("a page is cached as %q", got)
	}
	script := regexp.MustCompile(`/assets/task\.[0-9a-f]{10}\.js`).FindString(page)
	_, header, text := ask(t, url, "GET "+script, nil)
	if !strings.Contains(text, "kit.events") || !strings.Contains(header.Get("Cache-Control"), "immutable") {
		t.Errorf("%q is cached as %q", script, header.Get("Cache-Control"))
	}
	if status, _, _ := ask(t, url, "GET /assets/task.js", nil); status != http.StatusNotFound {
		t.Errorf("the plain name gives %d", status)
	}
}

// certified returns options with a test certificate, and a client that trusts it.
func certified(t *testing.T) (web.Options, *http.Client) {
	t.Helper()
	donor := httptest.NewUnstartedServer(nil)
	donor.EnableHTTP2 = true
	donor.StartTLS()
	defer donor.Close()
	key, err := x509.MarshalPKCS8PrivateKey(donor.TLS.Certificates[0].PrivateKey)
	if err != nil {
		t.Fatal(err)
	}
	file := filepath.Join(t.TempDir(), "site.pem")
	both := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: donor.Certificate().Raw}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	if err := os.WriteFile(file, both, 0o600); err != nil {
		t.Fatal(err)
	}
	return web.Options{CertFile: file, KeyFile: file}, donor.Client()
}

func TestEventsFlowOverTLSUntilShutdown(t *testing.T) {
	options, client := certified(t)
	server, err := web.Listen(options)
	if err != nil {
		t.Fatal(err)
	}
	site := newSample(t)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	stopped := make(chan error, 1)
	go func() { stopped <- server.Serve(ctx, site) }()

	response, err := client.Get(server.URL() + "/events")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if response.ProtoMajor != 2 {
		t.Errorf("spoke %s", response.Proto)
	}
	site.changes.Publish("one\r\revent: two")
	lines := bufio.NewScanner(response.Body)
	var got string
	for !strings.HasSuffix(got, "two\n") && lines.Scan() {
		got += lines.Text() + "\n"
	}
	if want := "event: changed\ndata: one\ndata: \ndata: event: two\n"; !strings.HasSuffix(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	stop()
	if _, err := io.Copy(io.Discard, response.Body); err != nil {
		t.Errorf("the stream was cut off instead of ended: %v", err)
	}
	if err := <-stopped; err != nil {
		t.Error(err)
	}
}

func TestListenSaysWhatToMend(t *testing.T) {
	taken, err := web.Listen(web.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	for want, options := range map[string]web.Options{
		"write 127.0.0.1:8080": {Address: "8080"},
		"another address":      {Address: strings.TrimPrefix(taken.URL(), "http://")},
		"give both":            {CertFile: filepath.Join(t.TempDir(), "missing.pem")},
	} {
		if _, err := web.Listen(options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", options, err, want)
		}
	}
}

func TestFeedDropsOnlyTheSlowSubscriber(t *testing.T) {
	var feed web.Feed[int]
	slow, cancelSlow := feed.Subscribe()
	defer cancelSlow()
	quick, cancelQuick := feed.Subscribe()
	defer cancelQuick()
	const count = 5000
	for i := range count {
		feed.Publish(i)
		if got := <-quick; got != i {
			t.Fatalf("got %d, want %d", got, i)
		}
	}
	next := 0
	for got := range slow {
		if got != next {
			t.Fatalf("the slow one got %d, want %d: no value may be skipped", got, next)
		}
		next++
	}
	if next == count {
		t.Error("the backlog has no bound")
	}
}
