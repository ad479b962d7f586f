package store_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/store"
	"aligntool/internal/store/storetest"
)

// wantQueues checks the counts, the newest jobs and the filter against one another.
func wantQueues(b *storetest.Bench, want string) {
	b.T.Helper()
	all, err := b.Store.Waiting(b.T.Context(), 10)
	storetest.Must(b.T, err)
	var got []string
	for _, waiting := range all {
		listed, err := b.Store.List(b.T.Context(), store.Filter{Queue: waiting.Queue})
		storetest.Must(b.T, err)
		if len(listed) != waiting.Count || len(waiting.Jobs) != waiting.Count {
			b.T.Errorf("%s: counted %d, shown %d, listed %d", waiting.Queue, waiting.Count, len(waiting.Jobs), len(listed))
		}
		if waiting.Count > 0 {
			got = append(got, string(waiting.Queue))
		}
	}
	if strings.Join(got, " ") != want {
		b.T.Fatalf("queues %q, want %q", got, want)
	}
}

func TestAJobWaitsUntilItIsDecided(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	wantQueues(b, "")
	b.ReadWith("2026-03-30")
	wantQueues(b, "failed calibration")
	b.Do(&job.Sign{Deviation: "the base is bent"})
	wantQueues(b, "review failed deviation calibration")
	b.Decide(job.Decision{Comment: "machine the base"})
	wantQueues(b, "rejected")
	b.Walk()
	b.Do(&job.Sign{})
	wantQueues(b, "review deviation calibration")
	b.Decide(job.Decision{Approved: true})
	wantQueues(b, "")
}

func TestARecheckFallsOverdueByTheClock(t *testing.T) {
	b := storetest.New(t, storetest.Disc)
	b.Do(&job.Sign{Deviation: "not measured"}, &job.RunStarted{})
	b.Decide(job.Decision{Approved: true})
	b.Now = b.Recheck.Overdue
	wantQueues(b, "recheck")
	b.Now = b.Now.Add(time.Second)
	wantQueues(b, "recheck-overdue recheck")
}

func TestCalibrationsFollowTheLatestJob(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	want := func(want string) {
		t.Helper()
		due, err := b.Store.Calibrations(t.Context())
		storetest.Must(t, err)
		got := ""
		for _, c := range due {
			got += fmt.Sprintf("%s %s %t", c.Instrument, c.Due, c.Overdue)
		}
		if got != want {
			t.Errorf("on %s: got %q, want %q", b.Now.Format(time.DateOnly), got, want)
		}
	}
	b.ReadWith("2026-03-31")
	want("rim A1 2026-03-31 false")
	b.Now = b.Now.AddDate(0, 0, 1)
	want("rim A1 2026-03-31 true")
	b.ReadWith("2027-04-01")
	want("")
}
