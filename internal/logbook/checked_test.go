package logbook

import (
	"database/sql"
	"testing"
)

func TestAStationIsHashedOnceAndAgainAfterAnyEdit(t *testing.T) {
	for name, edit := range map[string]string{
		"the job's last entry is removed": `DROP TRIGGER entries_stay; DELETE FROM entries WHERE seq = 30;
			CREATE TRIGGER entries_stay BEFORE DELETE ON entries BEGIN SELECT RAISE(ABORT, 'no'); END`,
		"it is given to another job, past the triggers": `INSERT OR REPLACE INTO entries
			SELECT position, branch, seq, time_ms, zone_s, author, 'other', kind, body, attachments, previous, hash, seal, stored_ms
			FROM entries WHERE seq = 30`,
	} {
		t.Run(name, func(t *testing.T) {
			b := must(Open(t.Context(), t.TempDir()))
			defer b.Close()
			write := func(subject string, count int) {
				check(b.Write(t.Context(), func(tx *Tx) error {
					for range count {
						must(tx.Append(Draft{Subject: subject, Kind: "reading"}))
					}
					return nil
				}))
			}
			verify := func() Verification {
				return must(Get(t.Context(), b, func(tx *Tx) (Verification, error) { return tx.VerifyStation(b.Station(), "job") }))
			}
			write("job", 1)
			write("other", 28)
			write("job", 1)
			write("other", 70)
			if v := verify(); !v.OK() || v.Entries != 100 || v.hashed != 100 {
				t.Errorf("at first: %+v", v)
			}
			write("other", 5)
			if v := verify(); !v.OK() || v.Entries != 105 || v.hashed != 5 {
				t.Errorf("five entries later: %+v", v)
			}
			editor := must(sql.Open(driverName, dsn(b.path, "mode=rw")))
			must(editor.ExecContext(t.Context(), edit))
			check(editor.Close())
			for range 3 {
				if verify().OK() {
					t.Fatal("the edit went unnoticed")
				}
			}
		})
	}
}
