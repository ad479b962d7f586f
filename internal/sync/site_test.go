package sync_test

import (
	"bytes"
	"context"
	"database/sql"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
	"aligntool/internal/sync/hubserver"
	"aligntool/internal/sync/mosquittotest"
	"aligntool/internal/sync/mqtt"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

const timeout = 2 * time.Minute

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(timeout); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("it never came about that %s", what)
		}
	}
}

// skipIfShort leaves a slow run of faults or brokers out of go test -short.
func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("this run of faults or brokers is slow")
	}
}

// site is a hub and its broker.
type site struct {
	t         testing.TB
	config    hubserver.Config
	hub       *hubserver.Server
	mosquitto *mosquittotest.Broker // nil with the embedded broker
}

var brokers = []string{"embedded", "mosquitto"}

func onBothBrokers(t *testing.T, test func(*testing.T, *site)) {
	t.Parallel()
	for _, kind := range brokers {
		t.Run(kind, func(t *testing.T) {
			if kind == "mosquitto" {
				skipIfShort(t)
			}
			t.Parallel()
			test(t, newSite(t, kind))
		})
	}
}

func newSite(t testing.TB, kind string) *site {
	if kind == "embedded" {
		return siteWith(t, hubserver.Config{Listen: "127.0.0.1:0"})
	}
	return siteOn(t, mosquittotest.Start(t))
}

func siteOn(t testing.TB, broker *mosquittotest.Broker) *site {
	s := siteWith(t, hubserver.Config{Outside: must(sync.ParseBroker(broker.URL()))})
	s.mosquitto = broker
	return s
}

func siteWith(t testing.TB, config hubserver.Config) *site {
	if config.Dir == "" {
		config.Dir = t.TempDir()
	}
	s := &site{t: t, config: config, hub: must(hubserver.Start(t.Context(), config))}
	if config.Listen != "" {
		s.config.Listen = s.address()
	}
	t.Cleanup(s.stop)
	return s
}

func (s *site) address() string {
	_, address, _ := strings.Cut(s.hub.Brokers[0], "://")
	return address
}

func (s *site) stop() {
	if s.hub != nil {
		check(s.hub.Close())
		s.hub = nil
	}
}

// start runs the hub again at the same address, which another test may hold for a moment.
func (s *site) start() {
	eventually(s.t, "the hub started", func() bool {
		s.hub, _ = hubserver.Start(s.t.Context(), s.config)
		return s.hub != nil
	})
}

func (s *site) enroll(name string, via sync.Broker) sync.Invitation {
	return must(sync.Enroll(s.t.Context(), s.hub.Book, name, via))
}

func (s *site) station(name string) *station { return s.stationVia(name, sync.Broker{}) }

func (s *site) stationVia(name string, via sync.Broker) *station {
	st := openStation(s.t, s.t.TempDir())
	check(sync.Join(s.t.Context(), st.book, s.enroll(name, sync.Broker{}).Code, via))
	return st
}

func (s *site) enrolment(name string) sync.Enrolment {
	all := must(logbook.Get(s.t.Context(), s.hub.Book, sync.Stations))
	return all[slices.IndexFunc(all, func(e sync.Enrolment) bool { return e.Name == name })]
}

// decide addresses an entry of the hub's to a station.
func (s *site) decide(to *station, subject, kind string, files ...logbook.File) logbook.Entry {
	return appendTo(s.t, s.hub.Book, logbook.Draft{Author: "supervisor", Subject: subject, Kind: kind, Recipient: to.book.Station(), Files: files})
}

// wantExactly fails unless the hub holds the entries of these logbooks, which are one station's, and no others of that station.
func (s *site) wantExactly(copies ...*station) {
	s.t.Helper()
	var want []string
	for _, st := range copies {
		want = append(want, hashes(s.t, st.book, st.book.Station())...)
	}
	slices.Sort(want)
	if got, want := hashes(s.t, s.hub.Book, copies[0].book.Station()), slices.Compact(want); !slices.Equal(got, want) {
		s.t.Errorf("the hub holds %d entries that are not the station's %d", len(got), len(want))
	}
	if v := must(logbook.Get(s.t.Context(), s.hub.Book, (*logbook.Tx).Verify)); !v.OK() {
		s.t.Errorf("the hub's logbook does not verify: %+v", v.Problems)
	}
}

// hashes lists what one writer has in a logbook, read without the code that syncs.
func hashes(t testing.TB, book *logbook.Logbook, writer string) []string {
	return must(logbook.Get(t.Context(), book, func(tx *logbook.Tx) ([]string, error) {
		return logbook.Rows(tx, func(rows *sql.Rows, hash *string) error { return rows.Scan(hash) },
			`SELECT hex(hash) FROM entries JOIN branches ON branches.id = branch WHERE station = ? ORDER BY 1`, writer)
	}))
}

func incidents(t testing.TB, book *logbook.Logbook) map[sync.IncidentKind]int64 {
	counts := map[sync.IncidentKind]int64{}
	for _, i := range must(logbook.Get(t.Context(), book, sync.Incidents)) {
		counts[i.Kind] += i.Count
	}
	return counts
}

// story is the kinds in each of a subject's histories, and then in the hub's entries about it.
func story(t testing.TB, book *logbook.Logbook, id string) string {
	return storyOf(must(logbook.Get(t.Context(), book, func(tx *logbook.Tx) (logbook.Subject, error) { return tx.Subject(id) })))
}

func storyOf(subject logbook.Subject) string {
	var parts []string
	for _, h := range append(subject.Histories, logbook.History{Entries: subject.FromHub}) {
		var kinds []string
		for _, e := range h.Entries {
			kinds = append(kinds, e.Kind)
		}
		parts = append(parts, strings.Join(kinds, " "))
	}
	return strings.Join(parts, "|")
}

type station struct {
	*sync.Station
	t    testing.TB
	book *logbook.Logbook
}

func openStation(t testing.TB, dir string) *station {
	book := must(logbook.Open(t.Context(), dir))
	t.Cleanup(func() { check(book.Close()) })
	return &station{sync.NewStation(book, mqtt.Transport{}).Hurry(), t, book}
}

func appendTo(t testing.TB, book *logbook.Logbook, d logbook.Draft) (e logbook.Entry) {
	check(book.Write(t.Context(), func(tx *logbook.Tx) (err error) {
		e, err = tx.Append(d)
		return err
	}))
	return e
}

func (st *station) write(subject string, kinds ...string) {
	for _, kind := range kinds {
		appendTo(st.t, st.book, logbook.Draft{Author: "佐藤", Subject: subject, Kind: kind})
	}
}

// backlog appends entries with 300-byte bodies, twenty to a subject.
func (st *station) backlog(count int) {
	check(st.book.Write(st.t.Context(), func(tx *logbook.Tx) error {
		var subject string
		for i := range count {
			if i%20 == 0 {
				subject = fmt.Sprintf("%012x", rand.Int64N(1<<48))
			}
			must(tx.Append(logbook.Draft{Author: "millwright", Subject: subject, Kind: "reading", Body: fmt.Appendf(nil, `{"n":"%0292d"}`, i)}))
		}
		return nil
	}))
}

func photo(size int) logbook.File {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(size), byte(size >> 8), byte(size >> 16)}).Read(data)
	return logbook.File{Name: "photo.jpg", MediaType: "image/jpeg", Data: data}
}

func wantPhoto(t testing.TB, book *logbook.Logbook, e logbook.Entry, want logbook.File) {
	t.Helper()
	got, err := logbook.Get(t.Context(), book, func(tx *logbook.Tx) ([]byte, error) { return tx.Attachment(e.Attachments[0].Hash) })
	if !bytes.Equal(got, want.Data) {
		t.Errorf("the photo did not arrive: %v", err)
	}
}

func (st *station) try() error {
	ctx, cancel := context.WithTimeout(st.t.Context(), timeout)
	defer cancel()
	_, err := st.Sync(ctx)
	return err
}

func (st *station) sync() {
	st.t.Helper()
	if err := st.try(); err != nil {
		st.t.Fatal(err)
	}
}

func (st *station) wantRefusal(words string) {
	st.t.Helper()
	if err := st.try(); errs.CodeOf(err) != errs.Invalid || !strings.Contains(err.Error(), words) {
		st.t.Errorf("sync ended with %v, want the refusal %q", err, words)
	}
}

// run syncs in the background until the test ends.
func (st *station) run() { inBackground(st.t, st.Run) }

func (st *station) status() sync.Status { return must(st.Status(st.t.Context())) }

// snapshot backs a logbook up now and restores it to a new folder.
func snapshot(t testing.TB, book *logbook.Logbook) (dir string) {
	backup, dir := filepath.Join(t.TempDir(), "backup.db"), t.TempDir()
	check(book.Backup(t.Context(), backup))
	must(logbook.Restore(t.Context(), backup, dir))
	return dir
}
