package job_test

import (
	"errors"
	"testing"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/store"
	"aligntool/internal/store/storetest"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

func TestAnAmendmentJudgesAfresh(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	// The catalogue allows an offset of 0.10 mm at 1750 rpm, and 0.05 mm from 2000 rpm.
	b.Measure("0,0.08,0.16,0.08", storetest.InLine)
	b.Want(tolerance.Pass, job.StatusOpen)
	b.Refused(&job.Amend{RPM: 2950}, "reason is missing")
	b.Refused(&job.Amend{RPM: 1750, Reason: "typo"}, "nothing is amended")
	b.Refused(&job.Amend{Part: "SCE200 50x80", Reason: "typo"}, "cannot become a clamp")
	b.Refused(&job.Amend{SpacerLength: 100 * units.Millimetre}, "reason is missing")
	b.Do(&job.Amend{RPM: 2950, Tag: "P-102", Reason: "typo"})
	b.Want(tolerance.Fail, job.StatusOpen)
	wantNotice(b, "speed from 1750 rpm to 2950 rpm", true)
	if found, err := b.Store.Find(t.Context(), "p-102"); err != nil || found.ID != b.ID {
		t.Errorf("the new tag finds nothing: %v", err)
	}
	if _, err := b.Store.Find(t.Context(), "P-101"); !errors.Is(err, store.ErrNoJob) {
		t.Errorf("the old tag gives %v", err)
	}
	b.Do(&job.Amend{RPM: 1750, Reason: "it suits me"})
	b.WantWarning("failed, and then passed")
}

func TestAnAmendmentKeepsTheBoltsThatItDoesNotChange(t *testing.T) {
	b := storetest.New(t, job.Spec{Tag: "F", Part: "SPC-03WC", RPM: 1750, Clamps: []string{"SCE200 50x80"}})
	b.Tighten("clamp1.screws")
	b.Do(&job.Amend{Part: "SPC-05WC-BA-35K/35KS", Reason: "misread"})
	b.Tighten("coupling.reamer-driving")
	b.Do(&job.Amend{SpacerLength: 140 * units.Millimetre})
	if b.Part != "SPC-05WC-BA-35K/35KS-140" || !b.Bolts[0].Complete || !b.Bolts[1].Complete || b.Nuts.Before == nil {
		t.Errorf("%s has lost work: %+v", b.Part, b.OpenItems())
	}
	b.Refused(&job.Amend{Part: "SPC-06WC-140", Reason: "misread"}, "bolts have been tightened")
	if first := b.Describe(b.Log[0], units.MM).EN; first != "Opened for SPC-03WC" {
		t.Errorf("the first entry now reads %q", first)
	}
}

func TestACancelledJobCountsForNothing(t *testing.T) {
	b := storetest.New(t, storetest.Disc)
	b.Do(&job.NutsUsed{Before: 5})
	b.Tighten("reamer")
	earlier := b.ID

	b.Open(storetest.Disc)
	b.Do(&job.NutsUsed{})
	follow(b)
	b.Do(&job.RunStarted{})
	b.Refused(&job.Cancel{}, "reason is missing")
	b.Do(&job.Cancel{Reason: "wrong machine"})
	b.Want(tolerance.Incomplete, job.StatusCancelled)
	b.Refused(&job.Note{Text: "more"}, "was cancelled")
	if b.Next().Kind != job.TaskNone || b.Summary().RecheckOpen {
		t.Errorf("it still asks for %q", b.Next().Kind)
	}
	if found, err := b.Store.Find(t.Context(), b.Tag); err != nil || found.ID != earlier {
		t.Errorf("the tag does not find the earlier job: %v", err)
	}
	listed, err := b.Store.List(t.Context(), store.Filter{Status: job.StatusCancelled})
	if err != nil || len(listed) != 1 || listed[0].Standing != job.StandingCancelled {
		t.Errorf("listed as %+v, %v", listed, err)
	}

	b.Open(storetest.Disc)
	b.Tighten("reamer")
	if *b.Nuts.Before != 6 {
		t.Errorf("the nuts were used %d times before, want 6", *b.Nuts.Before)
	}
}

func TestASignedJobIsReadOnlyBehindItsGuard(t *testing.T) {
	b := storetest.New(t, storetest.Disc)
	b.Refused(&job.Reopen{Reason: "why not"}, "not signed")
	follow(b)
	for _, change := range []job.Change{
		&job.Move{}, &job.Note{Text: "late"}, &job.Cancel{Reason: "oops"}, &job.Amend{Tag: "X", Reason: "typo"},
		&job.Void{Entries: b.LastBoltTap(""), Reason: "undone"},
	} {
		_, err := b.Store.Apply(t.Context(), b.ID, store.Actor{}, job.KeepSignature(), change)
		if !errors.Is(err, job.ErrLocked) {
			t.Errorf("%T: got %v", change, err)
		}
	}
	b.Do(job.KeepSignature(), &job.RunStarted{})
	b.Now = b.Now.Add(2 * time.Hour)
	b.Do(job.KeepSignature(), &job.WholePass{})
	b.Do(job.KeepSignature(), &job.Void{Entries: b.LastBoltTap(""), Reason: "undone"})
	b.Want(tolerance.Pass, job.StatusSigned)

	b.Refused(&job.Reopen{}, "reason is missing")
	b.Do(job.KeepSignature(), &job.Reopen{Reason: "the pipe was refitted"})
	b.Want(tolerance.Pass, job.StatusOpen)
	b.Refused(&job.Void{Entries: []int64{b.LastSeq()}, Reason: "oops"}, "cannot be taken back")
	b.Do(job.KeepSignature(), &job.Move{})
	wantNotice(b, "Reopened: the pipe was refitted (Sato)", true)
}
