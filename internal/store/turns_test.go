package store_test

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
)

// openStore opens a folder as another process would: with connections of its own.
func openStore(t testing.TB, dir string) *store.Store {
	book, err := logbook.Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { book.Close() })
	book.Clock = func() time.Time { return time.Date(2026, 5, 4, 9, 0, 0, 0, time.UTC) }
	return store.New(book)
}

func TestATapGetsInBeforeALongWriteEnds(t *testing.T) {
	for _, from := range []string{"this process", "another process"} {
		t.Run(from, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			importer := openStore(t, dir)
			tablet := importer
			if from == "another process" {
				tablet = openStore(t, dir)
			}
			// The long write has work for many turns, and is called off once the tap is saved.
			ctx, callOff := context.WithCancel(t.Context())
			tapped := make(chan error, 1)
			tap := func() {
				_, err := tablet.Create(t.Context(), store.Actor{By: "Sato"}, job.Spec{Tag: "R-1", Part: "SCE200 50×80"})
				tapped <- err
				callOff()
			}
			err := importer.WriteInTurns(ctx, 1000, func(_ *store.Batch, item int) error {
				if item == 0 {
					go tap()
				}
				time.Sleep(10 * time.Millisecond)
				return nil
			}, func(int) {})
			if !errors.Is(err, context.Canceled) {
				t.Errorf("the long write ended with %v before the tap was saved", err)
			}
			if err := <-tapped; err != nil {
				t.Error(err)
			}
		})
	}
}

// A write that fails, and another process's write, must both leave the next tap with the job as it is on disk.
func TestATapStartsFromWhatIsSaved(t *testing.T) {
	dir := t.TempDir()
	here, there := openStore(t, dir), openStore(t, dir)
	j, err := here.Create(t.Context(), store.Actor{By: "Sato"}, job.Spec{Tag: "R-1", Part: "SCE200 50×80"})
	if err != nil {
		t.Fatal(err)
	}
	for at, jobs := range []*store.Store{here, here, there, here, there, there, here} {
		if _, err := jobs.Apply(t.Context(), j.ID, store.Actor{}, &job.Note{Text: "undone"}, &job.Note{}); err == nil {
			t.Fatal("an empty note was saved")
		}
		got, err := jobs.Apply(t.Context(), j.ID, store.Actor{}, &job.Note{Text: fmt.Sprint(at)})
		if err != nil {
			t.Fatal(err)
		}
		if len(got.Notes) != at+1 {
			t.Fatalf("tap %d gave a job with %d notes", at+1, len(got.Notes))
		}
	}
}
