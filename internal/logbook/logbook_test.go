package logbook

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"aligntool/internal/lang"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func openIn(t testing.TB, dir string) *Logbook {
	b := must(Open(t.Context(), dir))
	t.Cleanup(func() { check(b.Close()) })
	return b
}

func tryAppend(t testing.TB, b *Logbook, d Draft) (e Entry, err error) {
	err = b.Write(t.Context(), func(tx *Tx) error {
		e, err = tx.Append(d)
		return err
	})
	return e, err
}

// note appends an entry of each kind.
func note(t testing.TB, b *Logbook, subject string, kinds ...string) (last Entry) {
	for _, kind := range kinds {
		last = must(tryAppend(t, b, Draft{Author: "佐藤", Subject: subject, Kind: kind}))
	}
	return last
}

func subject(t testing.TB, b *Logbook, id string) Subject {
	return must(Get(t.Context(), b, func(tx *Tx) (Subject, error) { return tx.Subject(id) }))
}

func wantIntact(t *testing.T, b *Logbook, entries int64) {
	t.Helper()
	if v := must(Get(t.Context(), b, (*Tx).Verify)); !v.OK() || v.Entries != entries {
		t.Errorf("verification = %+v, want %d sound entries", v, entries)
	}
}

func TestEntriesComeBackAsWritten(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "現場 #1 %41?")
	b := openIn(t, dir)
	b.Clock = func() time.Time { return time.Date(2026, 3, 1, 9, 0, 0, 123456789, time.FixedZone("JST", 9*3600)) }
	photo := bytes.Repeat([]byte{0xff, 0}, 1<<20)
	first := note(t, b, "a", "opened")
	second := must(tryAppend(t, b, Draft{Author: "O'Neil\x00\xff", Subject: "a", Kind: "photo", Body: json.RawMessage(`{ "x": "<é>" }`),
		Files: []File{{"p\xff.jpg", "image/jpeg", photo}, {"empty", "text/plain", nil}}}))

	again := openIn(t, dir)
	if got := subject(t, again, "a").Histories[0].Entries; !reflect.DeepEqual(got, []Entry{first, second}) {
		t.Errorf("read %+v\nwant %+v", got, []Entry{first, second})
	}
	if second.Seq != 2 || second.Previous != first.Hash || second.Station != again.Station() || second.Time.Format(time.RFC3339Nano) != "2026-03-01T09:00:00.123+09:00" {
		t.Errorf("second entry = %+v", second)
	}
	if got := must(Get(t.Context(), again, func(tx *Tx) ([]byte, error) { return tx.Attachment(second.Attachments[0].Hash) })); !bytes.Equal(got, photo) {
		t.Error("the photo changed")
	}
	wantIntact(t, again, 2)
}

func TestHashedBytesNeverChange(t *testing.T) {
	e := Entry{Chain: Chain{"st", "to"}, Seq: 300, Time: timeAt(1, -1), Author: "me", Subject: "s", Kind: "k", Body: []byte("{}"),
		Previous: Hash{9}, Attachments: []Attachment{{Hash{7}, 5, "a/b", "n"}}}
	zeros := strings.Repeat("\x00", 31)
	want := "\x01\x02st\x02to\xac\x02\x02\x01\x02me\x01s\x01k\x02{}\x09" + zeros + "\x01\x07" + zeros + "\x05\x03a/b\x01n"
	if got := string(e.appendHashed(nil)); got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestSettingsTookEffect(t *testing.T) {
	b := openIn(t, t.TempDir())
	for pragma, want := range map[string]string{"journal_mode": "wal", "synchronous": "2", "fullfsync": "1", "foreign_keys": "1", "recursive_triggers": "1", "busy_timeout": "30000"} {
		var got string
		if check(b.writer.QueryRow("PRAGMA " + pragma).Scan(&got)); got != want {
			t.Errorf("%s = %s, want %s", pragma, got, want)
		}
	}
	if err := b.Read(t.Context(), func(tx *Tx) error { _, err := tx.Append(Draft{Kind: "k"}); return err }); err == nil {
		t.Error("a read transaction wrote")
	}
}

func TestOnlyGrows(t *testing.T) {
	b := openIn(t, t.TempDir())
	must(tryAppend(t, b, Draft{Kind: "k", Files: []File{{Data: []byte("x")}}}))
	for _, query := range []string{`DELETE FROM entries`, `UPDATE entries SET author = 'x'`, `INSERT OR REPLACE INTO entries SELECT * FROM entries`, `DELETE FROM attachments`, `UPDATE attachments SET data = x''`} {
		if _, err := b.writer.Exec(query); err == nil || !strings.Contains(err.Error(), "only grows") {
			t.Errorf("%s: %v", query, err)
		}
	}
}

func TestMissingLogbookCreatesNothing(t *testing.T) {
	dir := t.TempDir()
	if _, err := OpenExisting(t.Context(), filepath.Join(dir, "data")); !errors.Is(err, ErrMissing) || len(must(os.ReadDir(dir))) > 0 {
		t.Errorf("error %v, files %v", err, must(os.ReadDir(dir)))
	}
}

func TestForeignFilesAreLeftUntouched(t *testing.T) {
	for change, want := range map[string]string{
		`PRAGMA user_version = 999`:                               "newer release",
		`PRAGMA user_version = 999; PRAGMA journal_mode = DELETE`: "newer release",
		`PRAGMA application_id = 0`:                               "not a logbook",
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, FileName)
		check(must(Open(t.Context(), dir)).Close())
		db := must(sql.Open("sqlite", dsn(path, "")))
		must(db.Exec(change))
		check(db.Close())
		before := must(os.ReadFile(path))
		if _, err := Open(t.Context(), dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", change, err)
		}
		if !bytes.Equal(before, must(os.ReadFile(path))) || len(must(os.ReadDir(dir))) != 1 {
			t.Errorf("%s: the folder changed", change)
		}
	}
}

func TestManyOpenersShareOneChain(t *testing.T) {
	dir := t.TempDir()
	var writers sync.WaitGroup
	for i := range 6 {
		writers.Go(func() {
			b := openIn(t, dir)
			for n := range 10 {
				note(t, b, fmt.Sprint(i), "k")
				if _, err := tryAppend(t, b, Draft{Kind: "tap", Key: fmt.Sprint("tap", n)}); err != nil && !errors.Is(err, ErrKeyUsed) {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
	wantIntact(t, openIn(t, dir), 6*10+10)
}

func TestFailedWriteLeavesNothing(t *testing.T) {
	b := openIn(t, t.TempDir())
	for _, bad := range []Draft{{}, {Kind: "k", Body: []byte("{")}, {Kind: "k", Recipient: "other"}, {Kind: "k", Author: strings.Repeat("x", 1025)},
		{Kind: "k", Files: []File{{Data: make([]byte, MaxAttachmentBytes+1)}}}} {
		err := b.Write(t.Context(), func(tx *Tx) error {
			must(tx.Append(Draft{Kind: "good", Key: "tap"}))
			_, err := tx.Append(bad)
			return err
		})
		if err == nil {
			t.Errorf("accepted a draft of kind %q with body %q", bad.Kind, bad.Body)
		}
	}
	wantIntact(t, b, 0)
}

func TestFullDisk(t *testing.T) {
	b := openIn(t, t.TempDir())
	note(t, b, "a", "before")
	must(b.writer.Exec(`PRAGMA max_page_count = 1`)) // no more pages than it has
	photo := Draft{Kind: "photo", Files: []File{{Data: make([]byte, 1<<20)}}}
	if _, err := tryAppend(t, b, photo); !errors.Is(err, ErrFull) || !strings.Contains(lang.Message(err).In(lang.Japanese), "空き容量") {
		t.Fatalf("error = %v", err)
	}
	wantIntact(t, b, 1)
	must(b.writer.Exec(`PRAGMA max_page_count = 100000`))
	must(tryAppend(t, b, photo))
	wantIntact(t, b, 2)
}

func TestChangesAreListedAndAwaited(t *testing.T) {
	dir := t.TempDir()
	b, other := openIn(t, dir), openIn(t, dir)
	woken := make(chan Position)
	go func() { woken <- must(b.Wait(t.Context(), 3)) }()
	for _, id := range []string{"z", "a", "z", "m"} {
		note(t, other, id, "k")
	}
	if got := <-woken; got != 4 {
		t.Errorf("woken at %d", got)
	}
	for after, want := range map[Position]string{0: "[z a] 3 <nil>", 3: "[m] 4 <nil>", 4: "[] 4 <nil>"} {
		check(b.Read(t.Context(), func(tx *Tx) error {
			if got := fmt.Sprint(tx.ChangedSince(after, 3)); got != want {
				t.Errorf("since %d: %s, want %s", after, got, want)
			}
			return nil
		}))
	}
}

func TestFindReadsAHashAsTyped(t *testing.T) {
	b := openIn(t, t.TempDir())
	hash := note(t, b, "a", "one", "two").Hash.String()
	find := func(text string) (Entry, error) {
		return Get(t.Context(), b, func(tx *Tx) (Entry, error) { return tx.Find(text) })
	}
	for _, text := range []string{hash, hash[:9], strings.ToUpper(hash[:4] + "-" + hash[4:8] + "　" + hash[8:12])} {
		if e, err := find(text); err != nil || e.Kind != "two" {
			t.Errorf("%q: %v, %v", text, e.Kind, err)
		}
	}
	if _, err := find(hash[:8] + "0000000000000000"); !errors.Is(err, ErrNotFound) {
		t.Errorf("a wrong tail: %v", err)
	}
	for _, text := range []string{"", hash[:7], "0123xx456789", hash + "0"} {
		if _, err := find(text); err == nil || errors.Is(err, ErrNotFound) {
			t.Errorf("%q: %v", text, err)
		}
	}
}
