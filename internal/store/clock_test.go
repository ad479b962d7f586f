package store_test

import (
	"bytes"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/store/storetest"
	"aligntool/internal/sync"
	"aligntool/internal/sync/hubserver"
	"aligntool/internal/sync/mqtt"
)

const day = 24 * time.Hour

// clockedSite is a hub whose clock is right, and a station whose clock is off by what the test says.
type clockedSite struct {
	*storetest.Bench
	hub    *logbook.Logbook
	byFile bool
	trueMS atomic.Int64
	ahead  time.Duration
	// want holds, for each job's id, what its warning says of the clock.
	want map[string]string
}

func newClockedSite(t *testing.T, byFile bool) *clockedSite {
	s := &clockedSite{Bench: storetest.New(t, storetest.Pump), byFile: byFile, want: map[string]string{}}
	s.trueMS.Store(s.Now.UnixMilli())
	var err error
	s.hub, err = logbook.Open(t.Context(), t.TempDir())
	storetest.Must(t, err)
	t.Cleanup(func() { s.hub.Close() })
	s.hub.Clock = func() time.Time { return time.UnixMilli(s.trueMS.Load()) }
	if !byFile {
		s.serve()
	}
	invitation, err := sync.Enroll(t.Context(), s.hub, "van", sync.Broker{})
	storetest.Must(t, err)
	storetest.Must(t, sync.Join(t.Context(), s.Store.Logbook(), invitation.Code, sync.Broker{}))
	s.want[s.ID] = ""
	s.sync()
	return s
}

func (s *clockedSite) serve() {
	config := hubserver.Config{
		Dir: s.hub.Dir(), Listen: "127.0.0.1:0", Clock: s.hub.Clock, OnMisdated: store.WarnOfWrongClock,
	}
	server, err := hubserver.Start(s.T.Context(), config)
	storetest.Must(s.T, err)
	s.T.Cleanup(func() { server.Close() })
}

func (s *clockedSite) wait(d time.Duration) {
	s.Now = time.UnixMilli(s.trueMS.Add(d.Milliseconds())).Add(s.ahead)
}

func (s *clockedSite) setClock(ahead time.Duration) {
	s.ahead = ahead
	s.wait(0)
}

func (s *clockedSite) work(warning string) {
	s.Open(storetest.Pump)
	s.wait(10 * time.Minute)
	s.Measure(storetest.InLine, storetest.InLine)
	s.want[s.ID] = warning
}

func (s *clockedSite) sync() { s.syncTaking(0) }

// syncTaking syncs. A file takes this long to reach the hub.
func (s *clockedSite) syncTaking(journey time.Duration) {
	ctx, book := s.T.Context(), s.Store.Logbook()
	if !s.byFile {
		s.wait(journey)
		_, err := sync.NewStation(book, mqtt.Transport{}).Sync(ctx)
		storetest.Must(s.T, err)
		return
	}
	var file, receipt bytes.Buffer
	_, err := sync.WriteFile(ctx, book, &file, false)
	storetest.Must(s.T, err)
	s.wait(journey)
	got, err := sync.ReceiveFile(ctx, s.hub, &file, store.WarnOfWrongClock)
	storetest.Must(s.T, err)
	storetest.Must(s.T, got.WriteReceipt(ctx, s.hub, &receipt))
	_, err = sync.ReadReceipt(ctx, book, &receipt)
	storetest.Must(s.T, err)
}

func (s *clockedSite) check() {
	for id, want := range s.want {
		for _, jobs := range []*store.Store{store.New(s.hub), s.Store} {
			j, err := jobs.Get(s.T.Context(), id)
			storetest.Must(s.T, err)
			got := lang.Join(j.Warnings()...).EN
			if !strings.Contains(got, want) || (want == "") == strings.Contains(got, "clock") {
				s.T.Errorf("the job of %s warns %q, want %q", j.Day(), got, want)
			}
		}
		subject, err := logbook.Get(s.T.Context(), s.hub, func(tx *logbook.Tx) (logbook.Subject, error) {
			return tx.Subject(id)
		})
		if err != nil || len(subject.FromHub) > 1 {
			s.T.Errorf("the hub wrote %d entries about one job (%v)", len(subject.FromHub), err)
		}
	}
}

var clockStories = map[string]func(*clockedSite){
	"slow, with a gauge that is in fact overdue": func(s *clockedSite) {
		s.work("")
		s.setClock(-120 * day)
		s.work("120 days slow")
		s.sync()
		s.work("rim A1 was used after its calibration ran out on 2026-02-28.")
		s.sync()
		s.ReadWith("2026-02-28")
	},
	"a day slow": func(s *clockedSite) {
		s.setClock(-day)
		s.work("24 hours slow")
	},
	"fast": func(s *clockedSite) {
		s.work("")
		s.setClock(120 * day)
		s.work("120 days fast")
		s.sync()
		s.setClock(0)
		s.work("")
	},
	"slow and put right": func(s *clockedSite) {
		s.work("")
		s.setClock(-120 * day)
		s.work("at least 120 days slow")
		s.wait(5 * day)
		s.work("at least 120 days slow")
		s.setClock(0)
		s.work("")
	},
	"fast and put right": func(s *clockedSite) {
		s.work("")
		s.setClock(30 * day)
		s.work("at least 30 days fast")
		s.setClock(0)
		s.work("")
	},
	"fast and put right so long ago that the dates have passed": func(s *clockedSite) {
		s.setClock(3 * day)
		s.work("at least 3 days fast")
		s.setClock(0)
		for range 5 {
			s.work("")
			s.wait(day)
		}
	},
	"slow at one contact, and put right before the next": func(s *clockedSite) {
		s.setClock(-10 * day)
		s.work("10 days slow")
		s.sync()
		s.wait(day)
		s.work("10 days slow")
		s.setClock(0)
		s.work("")
	},
	"a flat battery after the work": func(s *clockedSite) {
		s.work("")
		s.setClock(-50 * 365 * day)
	},
	"a remark under a wrong clock": func(s *clockedSite) {
		s.work("")
		s.sync()
		s.setClock(-120 * day)
		s.Do(&job.Note{Text: "guard refitted"})
	},
	"a long backlog from before the clock went wrong": func(s *clockedSite) {
		s.work("")
		for range 40 {
			s.Do(&job.Note{Text: strings.Repeat("あ", 900)})
		}
		s.wait(30 * day)
		s.work("")
		s.setClock(-10 * day)
		s.work("10 days slow")
	},
	"minutes and time zones": func(s *clockedSite) {
		for _, ahead := range []time.Duration{7 * time.Minute, 9 * time.Hour, 0, -17 * time.Hour} {
			s.setClock(ahead)
			s.work("")
			s.sync()
		}
	},
	"weeks offline, and files that are weeks old": func(s *clockedSite) {
		for range 3 {
			s.work("")
			s.wait(20 * day)
			s.work("")
			s.syncTaking(40 * day)
		}
	},
}

func TestJobsWrittenUnderAWrongClockAreWarnedOf(t *testing.T) {
	for name, story := range clockStories {
		for way, byFile := range map[string]bool{"file": true, "mqtt": false} {
			t.Run(name+"/"+way, func(t *testing.T) {
				t.Parallel()
				s := newClockedSite(t, byFile)
				story(s)
				s.sync()
				s.check()
			})
		}
	}
}
