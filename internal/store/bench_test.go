package store_test

import (
	"testing"

	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
)

// BenchmarkApply is a whole tap: fold the job, check the change, commit it and index it.
// It walks the 48 bolts of an SCE200, so the log is as long as a real one.
func BenchmarkApply(b *testing.B) {
	book, err := logbook.Open(b.Context(), b.TempDir())
	if err != nil {
		b.Fatal(err)
	}
	defer book.Close()
	jobs := store.New(book)
	var j *job.Job
	for b.Loop() {
		if j == nil || j.Bolts[0].Complete {
			j, err = jobs.Create(b.Context(), store.Actor{By: "Sato"}, job.Spec{Tag: "R-1", Part: "SCE200 50×80"})
		} else {
			j, err = jobs.Apply(b.Context(), j.ID, store.Actor{}, &job.Bolt{})
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
