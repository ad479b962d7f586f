package store_test

import (
	"fmt"
	"testing"

	"aligntool/internal/job"
	"aligntool/internal/store"
)

// BenchmarkApply is a whole tap: fold the job, check the change, commit it and index it.
// It walks the 48 bolts of an SCE200, so the log is as long as a real one.
func BenchmarkApply(b *testing.B) {
	jobs := openStore(b, b.TempDir())
	var j *job.Job
	var err error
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

// BenchmarkLongJob is a tap in a job that has many entries. Each tap adds one, so run it with a small -benchtime.
func BenchmarkLongJob(b *testing.B) {
	for _, entries := range []int{30, 1000} {
		b.Run(fmt.Sprint(entries), func(b *testing.B) {
			jobs := openStore(b, b.TempDir())
			var notes []job.Change
			for range entries - 2 {
				notes = append(notes, &job.Note{Text: "Checked"})
			}
			j, err := jobs.Create(b.Context(), store.Actor{By: "Sato"}, job.Spec{Tag: "R-1", Part: "SCE200 50×80"}, notes...)
			if err != nil {
				b.Fatal(err)
			}
			tap := func() {
				if _, err := jobs.Apply(b.Context(), j.ID, store.Actor{}, &job.Bolt{}); err != nil {
					b.Fatal(err)
				}
			}
			tap() // The first tap reads the job.
			for b.Loop() {
				tap()
			}
		})
	}
}
