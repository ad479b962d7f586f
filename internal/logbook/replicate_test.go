package logbook

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"aligntool/internal/errs"
)

func clone(t *testing.T, b *Logbook) *Logbook {
	backup, dir := filepath.Join(t.TempDir(), "backup"), t.TempDir()
	check(b.Backup(t.Context(), backup))
	must(Restore(t.Context(), backup, dir))
	return openIn(t, dir)
}

func encoded(t testing.TB, b *Logbook, chain Chain, held []Mark) (records [][]byte) {
	check(b.Read(t.Context(), func(tx *Tx) error {
		for e, err := range tx.Beyond(chain, held) {
			check(err)
			records = append(records, must(tx.AppendRecord(nil, &e)))
		}
		return nil
	}))
	return records
}

func accept(t *testing.T, b *Logbook, data [][]byte) (err error) {
	var records []Record
	for _, record := range data {
		records = append(records, must(ParseRecord(record)))
	}
	check(b.Write(t.Context(), func(tx *Tx) error {
		_, err = tx.Accept(records)
		return nil
	}))
	return err
}

// The model is what each copy wrote: a subject's histories are the copies' accounts that no other account continues.
func TestCopiesMergeInAnyOrder(t *testing.T) {
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 0))
		hub, copies := openIn(t, t.TempDir()), []*Logbook{openIn(t, t.TempDir())}
		chain := Chain{Station: copies[0].Station()}
		accounts := []map[string]string{{}}
		const entries = 40
		for n := range entries {
			i, id := random.IntN(len(copies)), fmt.Sprint(random.IntN(4))
			if n%10 == int(seed) {
				copies, accounts = append(copies, clone(t, copies[i])), append(accounts, maps.Clone(accounts[i]))
			}
			accounts[i][id] += note(t, copies[i], id, fmt.Sprint(n, ",")).Kind
			records := encoded(t, copies[i], chain, nil)
			from := random.IntN(len(records))
			if err := accept(t, hub, records[from:from+random.IntN(len(records)-from+1)]); err != nil && !errors.Is(err, ErrGap) {
				t.Fatal(err)
			}
		}
		for _, b := range copies {
			check(accept(t, hub, encoded(t, b, chain, must(Get(t.Context(), hub, func(tx *Tx) ([]Mark, error) { return tx.Heads(chain) })))))
		}
		second := openIn(t, t.TempDir())
		check(accept(t, second, encoded(t, hub, chain, nil)))
		for _, b := range []*Logbook{hub, second} {
			wantIntact(t, b, entries)
			for _, id := range []string{"0", "1", "2", "3"} {
				if got, want := histories(t, b, id), longestAccounts(accounts, id); !slices.Equal(got, want) {
					t.Errorf("seed %d, subject %s: got %q, want %q", seed, id, got, want)
				}
			}
		}
	}
}

func histories(t *testing.T, b *Logbook, id string) (accounts []string) {
	forks := map[Hash]bool{}
	for _, h := range subject(t, b, id).Histories {
		var account string
		for _, e := range h.Entries {
			account += e.Kind
		}
		accounts, forks[h.Fork] = append(accounts, account), true
	}
	if v := must(Get(t.Context(), b, func(tx *Tx) (Verification, error) { return tx.VerifySubject(id) })); !v.OK() || len(forks) != len(accounts) {
		t.Errorf("subject %s: %+v, with %d names for %d histories", id, v, len(forks), len(accounts))
	}
	return slices.Sorted(slices.Values(accounts))
}

func longestAccounts(accounts []map[string]string, id string) (longest []string) {
	for _, a := range accounts {
		continues := func(other map[string]string) bool { return other[id] != a[id] && strings.HasPrefix(other[id], a[id]) }
		if a[id] != "" && !slices.ContainsFunc(accounts, continues) {
			longest = append(longest, a[id])
		}
	}
	slices.Sort(longest)
	return slices.Compact(longest)
}

func TestTamperingIsFound(t *testing.T) {
	b := openIn(t, t.TempDir())
	note(t, b, "job", "1", "2")
	must(tryAppend(t, b, Draft{Subject: "job", Kind: "3", Files: []File{{Name: "p", Data: []byte("photo")}}}))
	note(t, b, "other", "4")
	last := note(t, b, "job", "5", "6")
	last.Author = "someone else"
	for _, change := range []string{
		`UPDATE entries SET body = '1' WHERE seq = 2`,
		`UPDATE entries SET author = '' WHERE seq = 2`,
		`UPDATE entries SET kind = 'x' WHERE seq = 2`,
		`UPDATE entries SET time_ms = 0 WHERE seq = 2`,
		`UPDATE entries SET zone_s = zone_s + 60 WHERE seq = 2`,
		`UPDATE entries SET subject = 'other' WHERE seq = 6`,
		`UPDATE entries SET attachments = '[' WHERE seq = 3`,
		`UPDATE entries SET branch = 9 WHERE seq = 6`,
		`UPDATE branches SET station = 'other'`,
		`UPDATE attachments SET data = x'00'`,
		`DELETE FROM attachments`,
		`DELETE FROM entries WHERE seq = 1`,
		`DELETE FROM entries WHERE seq = 3`,
		`DELETE FROM entries WHERE seq = 5`,
		`DELETE FROM entries WHERE seq = 6`,
		fmt.Sprintf(`UPDATE entries SET author = 'someone else', hash = x'%s' WHERE seq = 6`, last.sum()),
	} {
		_ = b.Write(t.Context(), func(tx *Tx) error {
			must(tx.sql.Exec(`DROP TRIGGER entries_stay; DROP TRIGGER entries_hold; DROP TRIGGER attachments_stay; DROP TRIGGER attachments_hold; ` + change))
			if whole, job := must(tx.Verify()), must(tx.VerifySubject("job")); whole.OK() || job.OK() {
				t.Errorf("%s: the logbook has %d problems and the job %d", change, len(whole.Problems), len(job.Problems))
			}
			return errors.New("undo")
		})
	}
	wantIntact(t, b, 6)
}

func TestBackupWhileWriting(t *testing.T) {
	b := openIn(t, t.TempDir())
	note(t, b, "job", "saved")
	check(b.Write(t.Context(), func(tx *Tx) error {
		must(tx.Append(Draft{Kind: "not yet committed"}))
		restored := clone(t, b)
		wantIntact(t, restored, 1)
		if !restored.Key().Equal(b.Key()) {
			t.Error("the backup lacks the key")
		}
		return nil
	}))
}

func TestBadBackupRestoresNothing(t *testing.T) {
	b, backup := openIn(t, t.TempDir()), filepath.Join(t.TempDir(), "backup")
	note(t, b, "job", "failed")
	check(b.Backup(t.Context(), backup))
	good := string(must(os.ReadFile(backup)))
	for _, content := range []string{"", "tag,part\n", good[:len(good)/2], strings.Replace(good, "failed", "passed", 1)} {
		dir := t.TempDir()
		check(os.WriteFile(backup, []byte(content), 0o600))
		_, err := Restore(t.Context(), backup, dir)
		if errs.CodeOf(err) != errs.Invalid || len(must(os.ReadDir(dir))) > 0 {
			t.Errorf("a file of %d bytes: %v, leaving %v", len(content), err, must(os.ReadDir(dir)))
		}
	}
}

func FuzzParseRecord(f *testing.F) {
	b := openIn(f, f.TempDir())
	must(tryAppend(f, b, Draft{Author: "a", Subject: "s", Kind: "k", Files: []File{{"n", "t", []byte("data")}}}))
	record := encoded(f, b, Chain{Station: b.Station()}, nil)[0]
	for end := 0; end < len(record); end += 16 {
		f.Add(record[:end])
	}
	f.Add(record)
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := ParseRecord(data)
		if err != nil {
			return
		}
		if again, err := ParseRecord(slices.Concat(appendField(r.appendHashed(nil), r.Seal), slices.Concat(r.contents...))); err != nil || again.Hash != r.Hash {
			t.Errorf("it does not survive another journey: %v", err)
		}
	})
}
