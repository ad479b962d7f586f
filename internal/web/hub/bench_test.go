package hub

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/sync"
	"aligntool/internal/sync/hubserver"
	"aligntool/internal/web/webtest"
)

var benchSizes = flag.String("jobs", "1000", "numbers of jobs for BenchmarkPages, rising, such as 10000,100000")

// archive fills a hub with jobs. One in a thousand is done in full, with 67 entries, and those are the ones whose pages
// are opened. The rest are copies of one job's opening (without its procedure), two readings, signature and decision
// under other names, appended straight to the log: real entries, which the real index folds.
type archive struct {
	*van
	model  []logbook.Entry
	random *rand.Rand
	count  int
	full   []string
}

func newArchive(b *testing.B, book *logbook.Logbook) *archive {
	a := &archive{van: vanIn(b, b.TempDir()), random: rand.New(rand.NewPCG(1, 2))}
	for _, rim := range []string{good, bad} {
		j := a.do(a.open(pump("model"), a.readings(rim)...), &job.Sign{Deviation: "model"})
		a.model = append(a.model, must(logbook.Get(b.Context(), a.book, func(tx *logbook.Tx) (logbook.Subject, error) { return tx.Subject(j.ID) })).Histories[0].Entries...)
	}
	a.book, a.jobs = book, store.New(book)
	return a
}

func (a *archive) pick(from string) string {
	choices := strings.Split(from, ",")
	return choices[a.random.IntN(len(choices))]
}

// body is an entry's, with some fields replaced and, where the value is nil, removed.
func body(entry logbook.Entry, changes map[string]any) json.RawMessage {
	var fields map[string]json.RawMessage
	check(json.Unmarshal(entry.Body, &fields))
	for name, value := range changes {
		if delete(fields, name); value != nil {
			fields[name] = must(json.Marshal(value))
		}
	}
	return must(json.Marshal(fields))
}

func (a *archive) addCopy(tx *logbook.Tx) {
	model := a.model[:4]
	if a.count%20 == 0 {
		model = a.model[4:]
	}
	id, by := job.NewID(), a.pick("佐藤 健,山田 太郎,高橋 誠,伊藤 翔,Ana Souza,Marek Nowak,John Miller,Nguyen Van An")
	site := a.pick("名古屋第一工場,四日市工場")
	if by == "Marek Nowak" {
		site = "Rotterdam refinery"
	}
	changes := []map[string]any{{
		"tag": fmt.Sprintf("%s-%d", a.pick("P,FAN,CV,送風機"), 1000+a.count/20), "site": site,
		"date": time.Now().AddDate(0, 0, a.count/30-3650).Format(time.DateOnly), "procedure": nil, "plans": nil,
	}, nil, nil, {"deviation": nil, "result": nil, "open": nil}}
	var last logbook.Entry
	for i, entry := range model {
		last = must(tx.Append(logbook.Draft{Author: by, Subject: id, Kind: entry.Kind, Body: body(entry, changes[i])}))
	}
	if a.count%10 > 0 { // a tenth are never reviewed, and half of those failed
		must(tx.Append(logbook.Draft{Author: "Suzuki", Subject: id, Kind: "job.decision", Recipient: tx.Station(),
			Body: must(json.Marshal(job.Decision{Approved: true, Head: last.Hash}))}))
	}
}

func (a *archive) growTo(size int) {
	for a.count < size {
		check(a.book.Write(a.t.Context(), func(tx *logbook.Tx) error {
			for end := min(size, a.count+1000) - 1; a.count < end; a.count++ {
				a.addCopy(tx)
			}
			return nil
		}))
		check(a.jobs.Index(a.t.Context()))
		a.full = append(a.full, a.signed(pump(fmt.Sprint("FULL-", len(a.full)/10))).ID)
		a.count++
	}
}

// residentMB is the process's memory, with SQLite's, which Go's own figures leave out. It is 0 except on Linux.
func residentMB() float64 {
	status, _ := os.ReadFile("/proc/self/status")
	match := regexp.MustCompile(`VmRSS:\s*(\d+)`).FindSubmatch(status)
	if match == nil {
		return 0
	}
	return float64(must(strconv.Atoi(string(match[1])))) / 1024
}

// processorMS is the process's own processor time, which a busy machine does not inflate. It is 0 except on Linux.
func processorMS() float64 {
	stat, err := os.ReadFile("/proc/self/stat")
	if err != nil {
		return 0
	}
	fields := strings.Fields(string(stat))
	return float64(10 * (must(strconv.Atoi(fields[13])) + must(strconv.Atoi(fields[14]))))
}

var benchReader = flag.Bool("reader", false, "give a plant system a login in BenchmarkPages")

// BenchmarkPages times whole answers over HTTP, signed in. Its memory includes the embedded broker, which with -reader retains every result.
//
//	go test ./internal/web/hub -run '^$' -bench Pages -benchtime 100x -jobs 10000,100000
func BenchmarkPages(b *testing.B) {
	server := must(hubserver.Start(b.Context(), hubserver.Config{Dir: b.TempDir(), Listen: "127.0.0.1:0"}))
	b.Cleanup(func() { check(server.Close()) })
	o := &office{Pages: must(New(server)), t: b}
	o.url = webtest.Serve(b, o.site)
	a, p := newArchive(b, server.Book), o.supervisor()
	if *benchReader {
		must(sync.EnrollReader(b.Context(), server.Book, "plant"))
	}
	var published atomic.Int64
	server.Publish("", func(ctx context.Context, after logbook.Position) ([]sync.Result, logbook.Position, error) {
		published.Store(int64(after))
		return o.jobs.Results(ctx, after)
	})
	for size := range strings.SplitSeq(*benchSizes, ",") {
		a.growTo(must(strconv.Atoi(size)))
		for *benchReader && published.Load() < int64(must(logbook.Get(b.Context(), o.book, (*logbook.Tx).Position))) {
			time.Sleep(100 * time.Millisecond)
		}
		debug.FreeOSMemory()
		search := func(query string) func() string {
			return func() string { return "/jobs?" + must(url.ParseQuery(query)).Encode() }
		}
		for _, page := range []struct {
			name, says string
			path       func() string
		}{
			{"needs-me", "Awaiting review", func() string { return "/" }},
			{"list", "Older", search("")},
			{"list-deep", "SPCL", func() string { return "/jobs?after=" + a.full[0] }},
			{"search-oldest-tag", "FAN-1001", search("q=fan-1001")},
			{"search-山田", "山田 太郎", search("q=山田")},
			{"search-none", "No job matches", search("q=p-zz 9")},
			{"search-none-鈴木", "No job matches", search("q=鈴木")},
			{"filters-none", "No job matches", search("status=approved&verdict=pass&from=2000-01-01&site=工場&part=spcl&person=鈴木")},
			// The worst case: every word is everywhere, but no job has them all.
			{"filters-never-together", "No job matches", search("status=approved&site=工場&person=marek")},
			{"job", "The chain verifies", func() string { return "/jobs/" + a.full[a.random.IntN(len(a.full))] }},
			{"machine", "as found", func() string { return machineURL("FULL-0", "Nagoya") }},
		} {
			b.Run(size+"/"+page.name, func(b *testing.B) {
				p.get(page.path()).has(ok, page.says)
				timePage(b, p, page.path)
			})
		}
	}
}

func timePage(b *testing.B, p *person, path func() string) {
	var times []time.Duration
	memory, processor := 0.0, processorMS()
	for b.Loop() {
		began := time.Now()
		response, err := p.client.Get(p.url + path())
		check(err)
		must(io.Copy(io.Discard, response.Body))
		if check(response.Body.Close()); response.StatusCode != http.StatusOK {
			b.Fatal(response.Status)
		}
		times, memory = append(times, time.Since(began)), max(memory, residentMB())
	}
	slices.Sort(times)
	b.ReportMetric(times[len(times)*95/100].Seconds()*1000, "p95-ms")
	b.ReportMetric((processorMS()-processor)/float64(len(times)), "cpu-ms/op")
	b.ReportMetric(memory, "resident-MB")
}
