package logbook

import (
	"encoding/json"
	"errors"
	"testing"
)

func TestATransactionSeesItsOwnAppends(t *testing.T) {
	book, err := Open(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	err = book.Write(t.Context(), func(tx *Tx) error {
		if err := tx.SetHub(true); err != nil {
			return err
		}
		want := map[string]int64{}
		for _, recipient := range []string{"", "", "a", "a", "", "b", "a"} {
			entry, err := tx.Append(Draft{Kind: "note", Recipient: recipient})
			if err != nil {
				return err
			}
			want[recipient]++
			if entry.Seq != want[recipient] {
				t.Errorf("entry %d for %q has the number %d", want[recipient], recipient, entry.Seq)
			}
		}
		counts, err := tx.Counts()
		for recipient, count := range want {
			if got := counts[Chain{Station: tx.Station(), Recipient: recipient}]; got != count {
				t.Errorf("%d entries for %q are counted, want %d", got, recipient, count)
			}
		}
		if _, err := tx.Append(Draft{Kind: "note", Key: "once"}); err != nil {
			return err
		}
		if _, err := tx.Append(Draft{Kind: "note", Key: "once"}); !errors.Is(err, ErrKeyUsed) {
			t.Errorf("a key's second use gave %v", err)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	if verification, err := Get(t.Context(), book, (*Tx).Verify); err != nil || !verification.OK() {
		t.Errorf("got %+v, %v", verification, err)
	}
}

func TestPrecheckingLetsNoBadBodyIn(t *testing.T) {
	book, err := Open(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	broken := json.RawMessage(`{"a":`)
	replaced := Draft{Kind: "note", Body: json.RawMessage(`{"a":1}`)}.Prechecked()
	replaced.Body = broken
	for _, draft := range []Draft{Draft{Kind: "note", Body: broken}.Prechecked(), replaced} {
		err := book.Write(t.Context(), func(tx *Tx) error {
			_, err := tx.Append(draft)
			return err
		})
		if err == nil {
			t.Error("a body that is not JSON was saved")
		}
	}
}
