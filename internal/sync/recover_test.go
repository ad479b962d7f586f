package sync_test

import (
	"testing"

	"aligntool/internal/logbook"
)

func TestARestoredStationGetsItsLaterEntriesBack(t *testing.T) {
	t.Parallel()
	for way, exchange := range map[string]func(*site, *station){
		"mqtt": func(_ *site, st *station) { st.sync() },
		"file": func(s *site, st *station) { s.carry(st, false) },
	} {
		t.Run(way, func(t *testing.T) {
			s := newSite(t, "embedded")
			a, picture := s.station("a"), photo(200<<10)
			empty := openStation(t, snapshot(t, a.book))
			a.write("job", "opened", "passed")
			restored := openStation(t, snapshot(t, a.book))
			a.backlog(300)
			taken := appendTo(t, a.book, logbook.Draft{Subject: "other", Kind: "photo", Files: []logbook.File{picture}})
			a.write("job", "failed")
			s.decide(a, "job", "rejected")
			a.sync()

			for _, st := range []*station{empty, restored} {
				exchange(s, st)
				s.wantExactly(st)
				wantPhoto(t, st.book, taken, picture)
				if status := st.status(); status.Forked || status.Waiting != 0 {
					t.Errorf("its status is %+v", status)
				}
			}
			restored.write("job", "signed")
			exchange(s, restored)
			const want = "opened passed failed signed|rejected"
			if atHub, atStation := story(t, s.hub.Book, "job"), story(t, restored.book, "job"); atHub != want || atStation != want {
				t.Errorf("the hub has %q and the station %q", atHub, atStation)
			}
		})
	}
}

func TestAReceiptDoesNotForkAStationThatHasWrittenSince(t *testing.T) {
	t.Parallel()
	s := newSite(t, "embedded")
	a := s.station("a")
	a.write("job", "opened")
	restored := openStation(t, snapshot(t, a.book))
	a.write("job", "failed", "signed")
	s.carry(a, false)
	_, receipt, err := s.receive(restored.file(false))
	check(err)
	restored.write("job", "passed")
	must(restored.read(receipt))
	if got := story(t, restored.book, "job"); got != "opened passed|" || !restored.status().Forked {
		t.Errorf("the station has %q, and the status %+v", got, restored.status())
	}
}
