package store_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"aligntool/internal/job"
	"aligntool/internal/store"
	"aligntool/internal/units"
)

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// randomWork is the same for the same seed. Some of its specs and changes are refused.
func randomWork(seed uint64) (job.Spec, []job.Change) {
	random := rand.New(rand.NewPCG(seed, 0))
	spec := job.Spec{
		Tag: oneOf(random, "P-1", " p-1", "P-2", "P-3", "P-4", ""), Site: oneOf(random, "", "East"),
		Part: oneOf(random, "SPCL 180x140", "SPC-05WC-125", "FCL-160"), RPM: oneOf[units.Speed](random, 900, 1750),
		Date: oneOf(random, "", "", "2026-03-16"),
	}
	length := func() *units.Length { return new(oneOf[units.Length](random, 0, 2000, 20_000, 40_000, 500_000)) }
	var changes []job.Change
	for range random.IntN(6) {
		dial := job.Measurement{Quantity: oneOf(random, job.Rim, job.Face)}
		changes = append(changes, oneOf[job.Change](random,
			&job.Reading{Measurement: dial, Dial: &units.Readings{TIR: length()}},
			&job.Reading{Measurement: dial, Dial: &units.Readings{TIR: length()}},
			&job.Point{Measurement: dial, Set: "a", Degrees: oneOf(random, 0.0, 90, 180, 270), Value: length()},
			&job.Note{Text: "Checked"}, &job.Move{}, &job.NutsUsed{Before: 2}, &job.Bolt{},
			&job.Sign{Deviation: "The guard is missing"},
		))
	}
	return spec, changes
}

var idsAndHashes = regexp.MustCompile(`"(id|station|head|hash|Hash|seen)":"[^"]*"`)

// picture is all that a job shows and holds, but for what differs between any two logbooks.
func picture(t *testing.T, j *job.Job, refusal error) string {
	if refusal != nil {
		return refusal.Error()
	}
	log := slices.DeleteFunc(slices.Clone(j.Log), func(r job.Record) bool { return r.Kind == "job.signed" })
	text, err := json.Marshal([]any{j.Public(), j.Summary(), log})
	if err != nil {
		t.Fatal(err)
	}
	return idsAndHashes.ReplaceAllString(string(text), "")
}

func TestAJobIsTheSameHoweverItWasReached(t *testing.T) {
	const count = 120
	ctx, actor := t.Context(), store.Actor{By: "Sato"}
	singly, together := openStore(t, t.TempDir()), openStore(t, t.TempDir())
	site, err := singly.Site()
	if err != nil {
		t.Fatal(err)
	}
	checker := &job.Checker{Site: site}

	var seeds []uint64
	var want []string
	for seed := range uint64(count) {
		spec, changes := randomWork(seed)
		_, previewed := site.Preview(actor.By, spec, changes...)
		spec, changes = randomWork(seed)
		if checked := checker.Check(actor.By, spec, changes...); fmt.Sprint(checked) != fmt.Sprint(previewed) {
			t.Errorf("seed %d: the check gave %v, and the preview %v", seed, checked, previewed)
		}
		spec, changes = randomWork(seed)
		if j, err := singly.Create(ctx, actor, spec, changes...); err == nil {
			seeds = append(seeds, seed)
			want = append(want, picture(t, j, nil))
		}
	}
	if len(seeds) < count/3 || len(seeds) == count {
		t.Fatalf("%d of %d jobs were accepted, so either way is barely tested", len(seeds), count)
	}

	var made []*job.Job
	err = together.WriteInTurns(ctx, len(seeds), func(batch *store.Batch, at int) error {
		spec, changes := randomWork(seeds[at])
		j, err := batch.Create(actor, spec, changes...)
		made = append(made, j)
		return err
	}, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	for at, j := range made {
		if got := picture(t, j, nil); got != want[at] {
			t.Fatalf("seed %d, among many:\n got %s\nwant %s", seeds[at], got, want[at])
		}
		read, err := together.Get(ctx, j.ID)
		if got := picture(t, read, err); got != want[at] {
			t.Fatalf("seed %d, read again:\n got %s\nwant %s", seeds[at], got, want[at])
		}
	}

	// Taps, some of them refused, go on from what the store remembers.
	for at, j := range made[:20] {
		_, changes := randomWork(count + uint64(at))
		for _, change := range changes {
			tapped, err := together.Apply(ctx, j.ID, actor, change)
			if err != nil {
				continue
			}
			read, err := together.Get(ctx, j.ID)
			if got, want := picture(t, tapped, nil), picture(t, read, err); got != want {
				t.Fatalf("seed %d, after a tap:\n got %s\nwant %s", seeds[at], got, want)
			}
		}
	}

	listed := func() string {
		summaries, err := together.List(ctx, store.Filter{})
		text, _ := json.Marshal(summaries)
		if err != nil || len(summaries) != len(made) {
			t.Fatalf("%d of %d jobs are listed: %v", len(summaries), len(made), err)
		}
		return string(text)
	}
	before := listed()
	if err := together.Reindex(ctx); err != nil {
		t.Fatal(err)
	}
	if after := listed(); after != before {
		t.Errorf("the index that was kept while writing is\n%s\nand one from the log is\n%s", before, after)
	}
}
