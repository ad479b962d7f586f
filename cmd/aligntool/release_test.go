package main

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/store"
	"aligntool/internal/sync"
)

// firstRelease is the commit of the first release, whose stations and hubs are still in use.
const firstRelease = "a28d272"

// buildFirstRelease returns the path of the program as it was released.
func buildFirstRelease(t *testing.T) string {
	if testing.Short() {
		t.Skip("building the first release is slow")
	}
	git := exec.CommandContext(t.Context(), "git", "archive", "--format=zip", firstRelease)
	git.Dir = filepath.Join("..", "..")
	archive, err := git.Output()
	if err != nil {
		t.Skipf("commit %s is not to be had from the git history (%v), so sync with it is not tested", firstRelease, err)
	}
	dir := t.TempDir()
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err == nil {
		err = os.CopyFS(dir, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	// GOFLAGS is inherited, so the dependencies come from the build cache.
	program := filepath.Join(dir, "released.exe")
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", program, "./cmd/aligntool")
	build.Dir = dir
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("the first release does not build: %v\n%s", err, output)
	}
	return program
}

// peer is a data folder and the program that runs on it, which is today's if the path is empty.
type peer struct {
	tool
	program string
}

func (p peer) command(args ...string) *exec.Cmd {
	if p.program == "" {
		return p.process(args...)
	}
	return exec.CommandContext(p.t.Context(), p.program, append([]string{"--data", p.dir}, args...)...)
}

// do runs a command whose words hold no spaces, and returns its output. Only a verdict may make it exit with other than 0.
func (p peer) do(line string) string {
	p.t.Helper()
	var stderr bytes.Buffer
	cmd := p.command(strings.Fields(line)...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	isVerdict := strings.HasPrefix(line, "job show") && cmd.ProcessState.ExitCode() != int(exitError)
	if err != nil && !isVerdict {
		p.t.Fatalf("%s: %v\n%s%s", line, err, stdout, &stderr)
	}
	return string(stdout)
}

// jobState is what both releases must agree on.
type jobState struct{ ID, Verdict, Status, Head string }

func (p peer) state(tag string) jobState {
	p.t.Helper()
	return decode[jobState](p.t, p.do("job show --json "+tag))
}

func (p peer) measure(tag, rim string) {
	p.t.Helper()
	p.do("measure " + tag + " rim --by Sato --values " + rim)
	p.do("measure " + tag + " face --values 0,0.01,0.02,0.01")
}

// supervisor is a browser that is signed in to a hub's pages.
type supervisor struct {
	t      *testing.T
	client *http.Client
	url    string
}

func (p peer) serveHub() supervisor {
	cmd := p.command("hub", "serve", "--json", "--listen", "127.0.0.1:0", "--mqtt", "127.0.0.1:0")
	cmd.Stderr = p.t.Output()
	stdout, err := cmd.StdoutPipe()
	if err = errors.Join(err, cmd.Start()); err != nil {
		p.t.Fatal(err)
	}
	p.t.Cleanup(func() { _ = cmd.Wait() })
	var started hubStarted
	if err := json.NewDecoder(stdout).Decode(&started); err != nil {
		p.t.Fatalf("the hub did not start: %v", err)
	}
	jar, _ := cookiejar.New(nil)
	s := supervisor{p.t, &http.Client{Jar: jar}, started.URL}
	const password = "a long enough password"
	s.post(strings.TrimPrefix(started.SetUpURL, s.url),
		url.Values{"name": {"Suzuki"}, "password": {password}, "again": {password}})
	return s
}

func (s supervisor) post(path string, form url.Values) {
	s.t.Helper()
	request, err := http.NewRequestWithContext(s.t.Context(), http.MethodPost, s.url+path, strings.NewReader(form.Encode()))
	if err != nil {
		s.t.Fatal(err)
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := s.client.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	if page, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusOK {
		s.t.Fatalf("%s answered %s\n%s", path, response.Status, page)
	}
}

func (s supervisor) decide(j jobState, decision string) {
	s.t.Helper()
	s.post("/jobs/"+j.ID, url.Values{"decision": {decision}, "head": {j.Head}, "comment": {"seen"}})
}

// mixedSite is a hub and a station, of which one runs the first release.
type mixedSite struct {
	t            *testing.T
	hub, station peer
	supervisor
}

func newMixedSite(t *testing.T, hubProgram, stationProgram string) mixedSite {
	s := mixedSite{t: t, hub: peer{newTool(t), hubProgram}, station: peer{newTool(t), stationProgram}}
	s.supervisor = s.hub.serveHub()
	s.station.do("join " + s.hub.do("hub enroll van"))
	s.station.do("sync")
	return s
}

func (s mixedSite) open(tag string) {
	s.station.do("job new " + tag + " --part SPCL180x140 --rpm 1750 --by Sato")
}

// agree syncs, and checks that both ends have the same state of a job, with this verdict and status.
func (s mixedSite) agree(tag, verdict, status string) jobState {
	s.t.Helper()
	s.station.do("sync")
	atStation, atHub := s.station.state(tag), s.hub.state(tag)
	if atStation != atHub || atHub.Verdict != verdict || atHub.Status != status {
		s.t.Fatalf("%s: the station has %+v and the hub %+v, want %s and %s", tag, atStation, atHub, verdict, status)
	}
	return atHub
}

// workOrdinaryJobs takes a work order to its approval, and a failing job to its rejection. The limit is 0.10 mm.
func (s mixedSite) workOrdinaryJobs() {
	id := decode[[]sync.Enrolment](s.t, s.hub.do("hub stations --json"))[0].Station
	s.post("/order", url.Values{"station": {id}, "tag": {"P-1"}, "part": {"SPCL 180x140"}, "rpm": {"1750"}})
	s.agree("P-1", "incomplete", "planned")
	s.station.measure("P-1", "0,0.02,0.04,0.02")
	s.agree("P-1", "pass", "open")
	s.station.do("job sign P-1 --deviation unfinished")
	s.decide(s.agree("P-1", "pass", "signed"), "approve")
	s.agree("P-1", "pass", "approved")

	s.open("P-2")
	s.station.measure("P-2", "0,0.25,0.5,0.25")
	s.station.do("job sign P-2 --deviation unfinished")
	file, receipt := filepath.Join(s.t.TempDir(), "file"), filepath.Join(s.t.TempDir(), "receipt")
	s.station.do("sync --to-file " + file)
	s.hub.do("hub receive " + file + " --receipt " + receipt)
	s.station.do("sync --from-file " + receipt)
	s.decide(s.hub.state("P-2"), "reject")
	s.agree("P-2", "fail", "rejected")
	s.station.do("verify")
	s.hub.do("verify")
}

func TestSyncWithTheFirstRelease(t *testing.T) {
	released := buildFirstRelease(t)

	t.Run("as station", func(t *testing.T) {
		s := newMixedSite(t, "", released)
		s.workOrdinaryJobs()

		// The hub answers this entry with a kind that the first release does not know.
		s.open("P-3")
		book := s.station.openLogbook()
		book.Clock = func() time.Time { return time.Now().AddDate(0, 0, -120) }
		_, err := store.New(book).Apply(t.Context(), s.station.state("P-3").ID, store.Actor{}, &job.Move{})
		if err != nil {
			t.Fatal(err)
		}
		s.agree("P-3", "incomplete", "open")
		mustContain(t, s.hub.do("job show P-3"), "120 days slow")
		s.station.measure("P-3", "0,0.02,0.04,0.02")
		s.station.do("job sign P-3 --deviation unfinished")
		s.decide(s.agree("P-3", "pass", "signed"), "approve")
		s.agree("P-3", "pass", "approved")
		s.station.do("job log P-3")
		s.station.do("report P-3 -o " + filepath.Join(t.TempDir(), "P-3.html"))
	})

	t.Run("as hub", func(t *testing.T) {
		s := newMixedSite(t, released, "")
		s.workOrdinaryJobs()

		s.open("P-3")
		s.station.do("measure P-3 rim --unit mil --values 0,.010,.020,.010")
		s.station.do("measure P-3 face --unit mil --values 0,.006,.012,.006")
		doubts := decode[job.Public](t, s.station.do("job show --json P-3")).Doubts
		if len(doubts) == 0 {
			t.Fatal("inches typed as mils raise no doubt")
		}
		s.agree("P-3", "incomplete", "open")
		for _, doubt := range doubts {
			s.station.do("job confirm P-3 " + string(doubt.ID) + " --reason checked")
		}
		s.station.do("sync")
		atStation, atHub := s.station.state("P-3"), s.hub.state("P-3")
		if atStation.Verdict != "pass" || atHub.Verdict == "pass" || atHub.Head != atStation.Head {
			t.Errorf("with the doubt confirmed, the station has %+v and the hub %+v", atStation, atHub)
		}
	})
}
