package store_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"aligntool/internal/job"
	"aligntool/internal/store"
)

func asJSON[T any](t *testing.T, value T) string {
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// spreadWork is [randomWork] over enough machines that some have earlier jobs and some have none.
func spreadWork(seed uint64) (job.Spec, []job.Change) {
	spec, changes := randomWork(seed)
	spec.Tag += fmt.Sprint(seed % 8)
	return spec, changes
}

func TestARehearsedJobIsTheSameAsOneMadeInItsTransaction(t *testing.T) {
	ctx := t.Context()
	plain, ahead := openStore(t, t.TempDir()), openStore(t, t.TempDir())
	rehearser, err := ahead.Rehearser()
	if err != nil {
		t.Fatal(err)
	}
	var seeds []uint64
	var want []string
	var rehearsals []*store.Rehearsal
	for seed := range uint64(300) {
		spec, changes := spreadWork(seed)
		rehearsal := rehearser.Rehearse("Sato", spec, changes...)
		spec, changes = spreadWork(seed)
		j, err := plain.Create(ctx, store.Actor{By: "Sato"}, spec, changes...)
		if err != nil {
			if rehearsal != nil {
				t.Errorf("seed %d was rehearsed, but is refused: %v", seed, err)
			}
			continue
		}
		seeds = append(seeds, seed)
		want = append(want, picture(t, j, nil))
		rehearsals = append(rehearsals, rehearsal)
	}

	var summaries []job.Summary
	var asRehearsed, overtaken int
	err = ahead.WriteInTurns(ctx, len(seeds), func(batch *store.Batch, at int) error {
		key := fmt.Sprint(at)
		summary, saved, err := batch.CreateRehearsed(key, rehearsals[at])
		if err != nil {
			return err
		}
		if saved {
			asRehearsed++
			summaries = append(summaries, summary)
			if _, again, err := batch.CreateRehearsed(key, rehearsals[at]); again || err != nil {
				t.Errorf("seed %d: a used key saved again, or gave %v", seeds[at], err)
			}
			return nil
		}
		if rehearsals[at] != nil {
			overtaken++
		}
		spec, changes := spreadWork(seeds[at])
		j, err := batch.Create(store.Actor{By: "Sato", Key: key}, spec, changes...)
		if err == nil {
			summaries = append(summaries, j.Summary())
		}
		return err
	}, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	if asRehearsed < 20 || overtaken < 10 {
		t.Fatalf("%d were saved as rehearsed and %d were not, so one way is barely tested", asRehearsed, overtaken)
	}
	for at, summary := range summaries {
		j, err := ahead.Get(ctx, summary.ID)
		if got := picture(t, j, err); got != want[at] {
			t.Fatalf("seed %d:\n got %s\nwant %s", seeds[at], got, want[at])
		}
		if got, want := asJSON(t, summary), asJSON(t, j.Summary()); got != want {
			t.Fatalf("seed %d was summed up as\n%s\nand reads as\n%s", seeds[at], got, want)
		}
	}
	mustReindexAlike(t, ahead, summaries)
}

// mustReindexAlike compares machines' lists, whose order depends on the day on which each job was saved.
func mustReindexAlike(t *testing.T, jobs *store.Store, summaries []job.Summary) {
	listed := func() (text string) {
		for _, summary := range summaries {
			list, err := jobs.JobsOf(t.Context(), summary.Machine(), -1)
			if err != nil || len(list) == 0 {
				t.Fatalf("%s has %d jobs: %v", summary.Tag, len(list), err)
			}
			text += asJSON(t, list)
		}
		return text
	}
	before := listed()
	if err := jobs.Reindex(t.Context()); err != nil {
		t.Fatal(err)
	}
	if listed() != before {
		t.Error("the index that was kept while writing differs from one that is built from the log")
	}
}
