package job_test

import (
	"testing"

	"aligntool/internal/bolting"
	"aligntool/internal/job"
	"aligntool/internal/store/storetest"
	"aligntool/internal/tolerance"
)

// This element has 12 screws of 34 N·m at most.
var clampJob = job.Spec{Tag: "C", Part: "SCE200 50x80"}

func TestOneTapConfirmsAPass(t *testing.T) {
	b := storetest.New(t, clampJob)
	b.Refused(&job.WholePass{Pass: 2}, "stage 1 is not finished")
	b.Do(&job.Bolt{}, &job.WholePass{Pass: 1}, &job.WholePass{Pass: 1})
	group := b.Bolts[0]
	if group.Next.Pass != 2 || group.Marks[0].WholePass || !group.Marks[1].WholePass {
		t.Fatalf("after a double tap: %+v", group.Marks)
	}
	b.Do(&job.Void{Entries: b.LastBoltTap(""), Reason: "undone"})
	if next := b.Bolts[0].Next; next != &b.Bolts[0].Marks[1] {
		t.Errorf("undoing the tap leads to %+v", next)
	}
	b.Do(&job.WholePass{}, &job.WholePass{}, &job.WholePass{}, &job.WholePass{})
	b.Want(tolerance.Pass, job.StatusOpen)
	if warnings := b.Warnings(); warnings != nil {
		t.Errorf("got %v", warnings)
	}
}

func TestOneTapCoversNoBoltThatNeedsATorque(t *testing.T) {
	b := storetest.New(t, clampJob)
	const cause = "bolt 1 needs a torque or an action"
	b.Do(storetest.Torqued(1))
	b.Refused(&job.WholePass{}, cause)
	b.Do(storetest.Torqued(60))
	b.Refused(&job.WholePass{}, cause)
	b.Do(&job.Bolt{Event: bolting.Event{Action: "replaced"}})
	b.Refused(&job.WholePass{}, cause)
	b.Do(storetest.Torqued(11), &job.WholePass{})
}

func TestASiteCanRequireEachBolt(t *testing.T) {
	b := storetest.New(t, clampJob)
	b.WriteFile("site.toml", "each_bolt = true")
	b.Refused(&job.WholePass{}, "each bolt")
	b.Open(clampJob)
	b.WriteFile("site.toml", "")
	b.Refused(&job.WholePass{}, "each bolt")
	if b.OffersWholePass(b.Bolts[0]) {
		t.Error("the tap is offered")
	}
}
