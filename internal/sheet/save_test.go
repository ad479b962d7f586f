package sheet

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/store"
)

func TestAnImportThatIsCutOffSaysHowFarItGotAndCanBeCompleted(t *testing.T) {
	// These take several turns to save on any machine.
	const rows = 5000
	jobStore, s := newStore(t), mustRead(t, visitsToOneMachine(rows), Options{})
	ctx, cutOff := context.WithCancel(t.Context())
	s.Progress = func(int, int) { cutOff() }
	_, err := s.Import(ctx, jobStore)
	saved := len(must(jobStore.List(t.Context(), store.Filter{})))
	if err == nil || saved == 0 || saved == rows {
		t.Fatalf("%d jobs were saved, with the error %v", saved, err)
	}
	mustContain(t, err.Error(), fmt.Sprintf("after row %d.", saved+1), fmt.Sprint(saved, " of ", rows), "same file again")

	// Only a few more rows are needed to show that it goes on where it stopped.
	s.entries = s.entries[:min(rows, saved+10)]
	for at, outcome := range must(s.Import(t.Context(), jobStore)) {
		if outcome.Already != (at < saved) {
			t.Fatalf("row %d: already is %v, with %d saved before", outcome.Row, outcome.Already, saved)
		}
	}
	if all := must(jobStore.List(t.Context(), store.Filter{})); len(all) != len(s.entries) {
		t.Errorf("%d jobs, want %d", len(all), len(s.entries))
	}
}

func TestAFullDiskKeepsItsCodeWhenItCutsAnImportOff(t *testing.T) {
	err := mustRead(t, sample, Options{}).cutOff(2, errs.New(errs.DiskFull, lang.T("the disk is full")))
	mustContain(t, err.Error(), "2 of 7", "The disk is full.")
	if errs.CodeOf(err) != errs.DiskFull {
		t.Errorf("got the code %v", errs.CodeOf(err))
	}
}

func TestABadLastRowKeepsALongSheetOut(t *testing.T) {
	const rows = 5000
	jobStore, s := newStore(t), mustRead(t, visitsToOneMachine(rows), Options{})
	s.entries[rows-1].spec.Part = "no such part"
	_, err := s.Import(t.Context(), jobStore)
	mustContain(t, fmt.Sprint(err), fmt.Sprint(rows+1))
	if jobs := must(jobStore.List(t.Context(), store.Filter{})); len(jobs) != 0 {
		t.Errorf("%d jobs were saved", len(jobs))
	}
}

// visitsToOneMachine has no dates, so each row is compared with the machine's last job.
func visitsToOneMachine(count int) string {
	var out strings.Builder
	out.WriteString("tag,part,rpm,by,unit,rim_tir,face_tir,note\n")
	for i := range count {
		fmt.Fprintf(&out, "P-1,SPCL 180x140,1750,Sato,mm,0.04,0.02,visit %d\n", i)
	}
	return out.String()
}

// BenchmarkOneMachine imports undated rows about one machine. That is linear if µs/row holds steady.
func BenchmarkOneMachine(b *testing.B) {
	for _, rows := range []int{2000, maxRows} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			content := visitsToOneMachine(rows)
			for b.Loop() {
				must(mustRead(b, content, Options{}).Import(b.Context(), newStore(b)))
			}
			b.ReportMetric(float64(b.Elapsed()/time.Microsecond)/float64(b.N*rows), "µs/row")
		})
	}
}
