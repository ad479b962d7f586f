package store_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/store/storetest"
	"aligntool/internal/tolerance"
)

func TestFilters(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	b.Measure("0.5", storetest.InLine)
	b.Open(job.Spec{Tag: "100%_'ファン'", Site: "Nagoya", Part: "SCD 50", Date: "2025-01-15"})
	b.Do(&job.Sign{Deviation: "not tightened"})
	third, err := b.Store.Create(t.Context(), store.Actor{By: "山田"}, job.Spec{Tag: "P-102", Part: "FCL-160", RPM: 900, Planned: true})
	storetest.Must(t, err)
	for _, c := range []struct {
		filter store.Filter
		want   string
	}{
		{store.Filter{}, "P-102 100%_'ファン' P-101"},
		{store.Filter{Tag: "ｐ－１０"}, "P-102 P-101"},
		{store.Filter{Tag: "%"}, "100%_'ファン'"},
		{store.Filter{Text: "spcl180x"}, "P-101"},
		{store.Filter{Text: "-"}, "P-102 P-101"},
		{store.Filter{Person: "田"}, "P-102"},
		{store.Filter{Site: "nagoya", Queue: store.QueueDeviation}, "100%_'ファン'"},
		{store.Filter{Verdict: tolerance.Fail}, "P-101"},
		{store.Filter{Status: job.StatusPlanned}, "P-102"},
		{store.Filter{From: "2025-01-15", To: "2025-01-15"}, "100%_'ファン'"},
		{store.Filter{After: third.ID, Limit: 1}, "100%_'ファン'"},
	} {
		jobs, err := b.Store.List(t.Context(), c.filter)
		storetest.Must(t, err)
		var tags []string
		for _, j := range jobs {
			tags = append(tags, j.Tag)
		}
		if got := strings.Join(tags, " "); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.filter, got, c.want)
		}
	}

	before, err := b.Store.List(t.Context(), store.Filter{})
	storetest.Must(t, err)
	storetest.Must(t, b.Store.Reindex(t.Context()))
	if after, err := b.Store.List(t.Context(), store.Filter{}); err != nil || !reflect.DeepEqual(before, after) {
		t.Errorf("the rebuilt index differs (%v):\n%+v\n%+v", err, before, after)
	}
}

func TestATagMeansTheNewestJobWhateverTheClock(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	first := b.ID
	b.Now = b.Now.Add(-1000 * time.Hour)
	b.Open(storetest.Pump)
	newest := b.ID
	old := storetest.Pump
	old.Date = "2019-05-01"
	b.Open(old)
	for name, want := range map[string]string{"p-101": newest, first: first} {
		if got, err := b.Store.Find(t.Context(), name); err != nil || got.ID != want {
			t.Errorf("%s: got %+v, %v; want %s", name, got, err, want)
		}
	}
}

func TestADecisionHoldsForTheStateItSaw(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	decide := func(d job.Decision) error {
		j, err := b.Store.Decide(t.Context(), b.ID, store.Actor{By: "Suzuki"}, d)
		if err == nil {
			b.Job = j
		}
		return err
	}
	b.Do(&job.Sign{Deviation: "not measured"})
	if decide(job.Decision{Approved: true, Head: b.Head}) == nil {
		t.Fatal("a station approved its own job")
	}
	storetest.Must(t, b.Store.Logbook().Write(t.Context(), func(tx *logbook.Tx) error { return tx.SetHub(true) }))
	if decide(job.Decision{Head: b.Head}) == nil {
		t.Fatal("rejected without a comment")
	}
	rejected := b.Head
	storetest.Must(t, decide(job.Decision{Comment: "measure it", Head: rejected}))
	b.Want(tolerance.Incomplete, job.StatusRejected)

	b.Walk()
	b.Want(tolerance.Pass, job.StatusOpen)
	if decide(job.Decision{Approved: true, Head: b.Head}) == nil {
		t.Fatal("approved without a signature")
	}
	b.Do(&job.Sign{})
	if decide(job.Decision{Approved: true, Head: rejected}) == nil {
		t.Fatal("approved a state that is gone")
	}
	storetest.Must(t, decide(job.Decision{Approved: true, Head: b.Head}))
	b.Want(tolerance.Pass, job.StatusApproved)
	b.Do(&job.Move{})
	b.Want(tolerance.Incomplete, job.StatusOpen)
}

func TestAWorkOrderWaitsItsTurn(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	storetest.Must(t, b.Store.Logbook().Write(t.Context(), func(tx *logbook.Tx) error { return tx.SetHub(true) }))
	order, err := b.Store.SendOrder(t.Context(), b.Station, store.Actor{By: "Suzuki"}, job.Order{Spec: storetest.Pump, Note: "after the shutdown"})
	storetest.Must(t, err)
	if inHand, err := b.Store.Find(t.Context(), storetest.Pump.Tag); err != nil || inHand.ID != b.ID || order.Status != job.StatusPlanned {
		t.Fatalf("the order took over the open job, or is not planned (%v)", err)
	}
	b.Job, err = b.Store.Apply(t.Context(), order.ID, store.Actor{By: "Sato"}, b.Reading(job.Rim, "0.5"))
	storetest.Must(t, err)
	b.Want(tolerance.Fail, job.StatusOpen)

	elsewhere, err := b.Store.SendOrder(t.Context(), "another", store.Actor{By: "Suzuki"}, job.Order{Spec: storetest.Pump})
	storetest.Must(t, err)
	if _, err := b.Store.Apply(t.Context(), elsewhere.ID, store.Actor{By: "Sato"}, &job.Move{}); err == nil {
		t.Error("another station's job was changed")
	}
}

func TestARecheckNeedsANewApprovalAndAnswersNoRejection(t *testing.T) {
	for approved, want := range map[bool]job.Status{true: job.StatusSigned, false: job.StatusRejected} {
		b := storetest.New(t, storetest.Disc)
		storetest.Must(t, b.Store.Logbook().Write(t.Context(), func(tx *logbook.Tx) error { return tx.SetHub(true) }))
		b.Do(&job.Sign{Deviation: "trial run"})
		_, err := b.Store.Decide(t.Context(), b.ID, store.Actor{By: "Suzuki"}, job.Decision{Approved: approved, Comment: "seen", Head: b.Head})
		storetest.Must(t, err)
		b.Do(&job.RunStarted{})
		b.Want(tolerance.Incomplete, want)
	}
}

func TestPagesOfASearchCrossBlocks(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	var want []string
	storetest.Must(t, b.Store.Write(t.Context(), func(batch *store.Batch) error {
		for i := range 2*store.BlockSize + 20 {
			spec := job.Spec{Tag: fmt.Sprint("M-", i), Part: "SCD 50"}
			if i < store.BlockSize+10 && i%3 > 0 || i > 2*store.BlockSize+10 {
				spec.Site, want = "四日市", append(want, spec.Tag)
			}
			if _, err := batch.Create(store.Actor{By: "Sato"}, spec); err != nil {
				return err
			}
		}
		return nil
	}))
	var got []string
	for filter := (store.Filter{Text: "日市", Limit: 7}); ; {
		page, err := b.Store.List(t.Context(), filter)
		storetest.Must(t, err)
		if len(page) == 0 {
			break
		}
		for _, j := range page {
			got, filter.After = append(got, j.Tag), j.ID
		}
	}
	if slices.Reverse(got); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAWithdrawnOrderIsNotDone(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	storetest.Must(t, b.Store.Logbook().Write(t.Context(), func(tx *logbook.Tx) error { return tx.SetHub(true) }))
	inHand, boss := b.ID, store.Actor{By: "Suzuki"}
	if _, err := b.Store.Withdraw(t.Context(), inHand, boss, "too late"); err == nil {
		t.Error("a job under way was withdrawn")
	}
	order, err := b.Store.SendOrder(t.Context(), b.Station, boss, job.Order{Spec: storetest.Pump})
	storetest.Must(t, err)
	b.Job, err = b.Store.Withdraw(t.Context(), order.ID, boss, "the wrong pump")
	storetest.Must(t, err)
	b.Want(tolerance.Incomplete, job.StatusWithdrawn)
	b.Refused(&job.Move{}, "the wrong pump")
	wantQueues(b, "")
	if found, err := b.Store.Find(t.Context(), storetest.Pump.Tag); err != nil || found.ID != inHand {
		t.Errorf("the tag means the withdrawn order (%v)", err)
	}
}
