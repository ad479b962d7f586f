package sync_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
	"aligntool/internal/sync/hubserver"
	"aligntool/internal/sync/mosquittotest"
)

func TestEntriesArriveExactlyOnce(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		a, b := openStation(t, t.TempDir()), s.station("b")
		a.write("job", "before-joining")
		if err := a.try(); !errors.Is(err, sync.ErrNotJoined) {
			t.Errorf("before joining: %v", err)
		}
		check(sync.Join(t.Context(), a.book, s.enroll("ポンプ室 #1/+", sync.Broker{}).Code, sync.Broker{}))
		future := appendTo(t, a.book, logbook.Draft{Subject: "job", Kind: "from-a-later-release", Body: json.RawMessage(`{ "new": [1e400] }`)})
		a.backlog(1000)
		b.write("other", "opened")
		for range 2 {
			a.sync()
			b.sync()
			s.wantExactly(a)
			s.wantExactly(b)
		}
		kept := must(logbook.Get(t.Context(), s.hub.Book, func(tx *logbook.Tx) (logbook.Entry, error) { return tx.Find(future.Hash.String()) }))
		if string(kept.Body) != string(future.Body) {
			t.Errorf("an unknown kind's body became %s", kept.Body)
		}
		if e := s.enrolment("ポンプ室 #1/+"); e.Entries != 1002 || e.Station != a.book.Station() || e.Heard.IsZero() || e.Forked || e.ClockWrong {
			t.Errorf("at the hub: %+v", e)
		}
		if status := a.status(); status.Waiting != 0 || status.Confirmed != 1002 || len(status.Warnings()) > 0 {
			t.Errorf("at the station: %+v", status)
		}
		if got := incidents(t, s.hub.Book); len(got) > 0 {
			t.Errorf("incidents: %v", got)
		}
	})
}

func TestOnlyTheHubCanConfirm(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		a := s.station("a")
		a.write("job", "opened")
		s.stop()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if _, err := a.Sync(ctx); !errs.MayPass(err) || a.status().Waiting != 1 || a.status().Error.In(lang.Japanese) == "" {
			t.Errorf("with no hub: %v, %+v", err, a.status())
		}
		s.start()
		a.sync()
		s.wantExactly(a)
	})
}

func TestBackgroundSyncBothWays(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		a, b := openStation(t, t.TempDir()), s.station("b")
		a.run()
		a.write("job", "opened")
		otherProcess := openStation(t, a.book.Dir())
		check(sync.Join(t.Context(), otherProcess.book, s.enroll("a", sync.Broker{}).Code, sync.Broker{}))
		otherProcess.write("job", "signed")
		eventually(t, "both entries were confirmed", func() bool { return a.status().Confirmed == 2 && a.status().Connected })

		s.decide(a, "job", "rejected")
		eventually(t, "the hub saw its decision delivered", func() bool { return s.enrolment("a").Delivered == 1 })
		s.stop()
		a.write("job", "reworked")
		if s.mosquitto != nil {
			s.mosquitto.Restart()
		}
		s.start()
		s.decide(b, "order", "planned")
		s.decide(a, "job", "approved")
		const want = "opened signed reworked|rejected approved"
		eventually(t, "both ends agreed", func() bool { return story(t, a.book, "job") == want && story(t, s.hub.Book, "job") == want })

		b.sync()
		if got := story(t, b.book, "order") + story(t, b.book, "job") + story(t, a.book, "order"); got != "planned" {
			t.Errorf("the hub's entries went astray: %q", got)
		}
	})
}

func TestLargePhotosTravelBothWays(t *testing.T) {
	skipIfShort(t)
	onBothBrokers(t, func(t *testing.T, s *site) {
		r := newRelay(t, s.address())
		a := s.stationVia("a", r.via())
		up, down := photo(3<<20), photo(1500<<10) // nats-server's limit is 1 MB
		a.write("job", "before")
		taken := appendTo(t, a.book, logbook.Draft{Subject: "job", Kind: "photo", Files: []logbook.File{up}})
		a.write("job", "after")
		drawing := s.decide(a, "job", "drawing", down)
		// A link that never carries a whole photo: only resuming gets it across.
		var carried int
		r.set(func(payload []byte) [][]byte {
			if carried += len(payload); isType(payload, "hello") {
				carried = 0
			}
			if carried > 1<<20 {
				go r.cut()
				return nil
			}
			return [][]byte{payload}
		})
		a.sync()
		s.wantExactly(a)
		wantPhoto(t, s.hub.Book, taken, up)
		wantPhoto(t, a.book, drawing, down)
	})
}

func TestBrokerWithASmallPacketLimit(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for _, limit := range []string{"max_packet_size 4096", "message_size_limit 4096"} { // one hangs up, the other drops
		for _, direction := range []string{"up", "down"} {
			t.Run(limit+" "+direction, func(t *testing.T) {
				t.Parallel()
				s := siteOn(t, mosquittotest.Start(t, "allow_anonymous true", "set_tcp_nodelay true", limit))
				a, picture := s.station("a"), photo(200<<10)
				if direction == "down" {
					e := s.decide(a, "job", "drawing", picture)
					a.sync()
					wantPhoto(t, a.book, e, picture)
					return
				}
				a.backlog(500)
				e := appendTo(t, a.book, logbook.Draft{Kind: "photo", Files: []logbook.File{picture}})
				a.sync()
				s.wantExactly(a)
				wantPhoto(t, s.hub.Book, e, picture)
			})
		}
	}
}

func TestRestoredHubIsRefilled(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		a := s.station("a")
		a.write("job", "opened")
		a.backlog(300)
		s.decide(a, "job", "ordered")
		a.sync()
		old := snapshot(t, s.hub.Book)

		late := s.station("enrolled after the backup")
		late.write("late", "opened")
		a.backlog(700)
		a.write("job", "signed")
		s.decide(a, "job", "queried")
		s.decide(a, "job", "rejected")
		a.sync()
		late.sync()

		s.stop()
		s.config.Dir = old
		s.start()
		s.decide(a, "job", "approved") // before it has its lost decisions back
		a.sync()
		late.sync()
		s.wantExactly(a)
		s.wantExactly(late)
		const want = "opened signed|ordered queried rejected approved"
		if atHub, atStation := story(t, s.hub.Book, "job"), story(t, a.book, "job"); atHub != want || atStation != want {
			t.Errorf("the hub has %q and the station %q", atHub, atStation)
		}
		if got := fmt.Sprint(incidents(t, s.hub.Book)); got != "map[restored:1]" || s.enrolment("enrolled after the backup").Entries != 1 {
			t.Errorf("incidents: %s", got)
		}
	})
}

func TestStationMovesToANewHub(t *testing.T) {
	t.Parallel()
	lost, fresh := newSite(t, "embedded"), newSite(t, "embedded")
	a := lost.station("a")
	a.write("job", "opened")
	lost.decide(a, "job", "approved")
	a.sync()
	check(sync.Join(t.Context(), a.book, fresh.enroll("a", sync.Broker{}).Code, sync.Broker{}))
	if a.status().Waiting != 1 {
		t.Errorf("the old hub's confirmation still counts: %+v", a.status())
	}
	a.sync()
	fresh.wantExactly(a)
}

func TestRestoredStationKeepsBothHistories(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		a := s.station("a")
		a.backlog(400)
		a.write("job", "opened")
		a.write("untouched", "opened")
		restored := openStation(t, snapshot(t, a.book))
		a.write("job", "failed")
		a.sync()

		restored.write("job", "passed")
		restored.sync()
		if !restored.status().Forked || !s.enrolment("a").Forked || incidents(t, s.hub.Book)[sync.Forked] == 0 {
			t.Errorf("not noticed: %+v, %+v", restored.status(), s.enrolment("a"))
		}
		restored.write("job", "signed")
		restored.write("untouched", "signed")
		restored.sync()
		s.wantExactly(a, restored)
		if got := story(t, s.hub.Book, "job") + story(t, s.hub.Book, "untouched"); got != "opened failed|opened passed signed|opened signed|" {
			t.Errorf("histories: %q", got)
		}
	})
}

func TestCopiedFolderSyncsBesideItsOriginal(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		a := s.station("a")
		a.backlog(500)
		a.sync()
		copied := openStation(t, snapshot(t, a.book))
		a.run()
		copied.run()
		for range 10 {
			a.write("job", "here")
			copied.write("job", "there")
		}
		s.decide(a, "job", "seen")
		eventually(t, "both were synced", func() bool {
			return a.status().Waiting+copied.status().Waiting == 0 && strings.HasSuffix(story(t, a.book, "job"), "seen") && strings.HasSuffix(story(t, copied.book, "job"), "seen")
		})
		s.wantExactly(a, copied)
		if got := fmt.Sprint(incidents(t, a.book), incidents(t, copied.book), s.enrolment("a").Forked); got != "map[] map[] true" {
			t.Errorf("incidents at the stations, and the hub's flag: %s", got)
		}
	})
}

func TestWrongClocksAreFlaggedAndReorderNothing(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		for name, offsets := range map[string][]time.Duration{
			"slow now":       {-time.Hour, -time.Hour, -time.Hour},
			"stepped back":   {0, -24 * time.Hour, 0},
			"was ahead":      {time.Hour, time.Hour, 0},
			"battery flat":   {-50 * 8760 * time.Hour, 0, 0},
			"offline, sound": {-48 * time.Hour, -time.Hour, 0},
		} {
			a := s.station(name)
			for i, offset := range offsets {
				a.book.Clock = func() time.Time { return time.Now().Add(offset) }
				if i < 2 {
					a.write(name, fmt.Sprint(i))
				}
			}
			a.sync()
			if e := s.enrolment(name); e.ClockWrong == (name == "offline, sound") || a.status().ClockWrong != (name == "slow now") || story(t, s.hub.Book, name) != "0 1|" {
				t.Errorf("%s: %+v, %+v, %s", name, e, a.status(), story(t, s.hub.Book, name))
			}
		}
	})
}

func TestFullHubConfirmsNothing(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		limitPages := func(pages int) {
			check(s.hub.Book.Write(t.Context(), func(tx *logbook.Tx) error {
				_, err := tx.SQL().Exec(fmt.Sprint("PRAGMA max_page_count = ", pages))
				return err
			}))
		}
		a := s.station("a")
		a.backlog(300)
		limitPages(1)
		a.NeverRepeat() // silence shrinks the batches, and a small one fits in the pages that there are
		a.run()
		eventually(t, "both ends saw the full disk", func() bool {
			return strings.Contains(a.status().Error.EN, "disk may be full") && strings.Contains(s.hub.Status().Error.EN, "disk is full")
		})
		if confirmed, held := a.status().Confirmed, s.enrolment("a").Entries; confirmed != 0 || held != 0 {
			t.Errorf("%d confirmed and %d held", confirmed, held)
		}
		limitPages(1 << 20)
		eventually(t, "it recovered", func() bool {
			return a.status().Waiting == 0 && a.status().Error.IsZero() && s.hub.Status().Error.IsZero()
		})
		s.wantExactly(a)
	})
}

func TestOneHubPerFolderAndPort(t *testing.T) {
	t.Parallel()
	s := newSite(t, "embedded")
	for _, c := range []struct {
		config hubserver.Config
		words  string
		code   errs.Code
	}{
		{hubserver.Config{Dir: s.config.Dir, Listen: "127.0.0.1:0"}, "running on", errs.Unavailable},
		{hubserver.Config{Dir: t.TempDir(), Listen: s.address()}, "using that port", errs.Unavailable},
		{hubserver.Config{Dir: t.TempDir(), Listen: "127.0.0.1"}, "not an address", errs.Invalid},
		{hubserver.Config{Dir: s.station("a").book.Dir(), Listen: "127.0.0.1:0"}, "folder of its own", errs.Invalid},
	} {
		_, err := hubserver.Start(t.Context(), c.config)
		if errs.CodeOf(err) != c.code || !strings.Contains(err.Error(), c.words) {
			t.Errorf("got %v (%s), want %q (%s)", err, errs.CodeOf(err), c.words, c.code)
		}
	}
}
