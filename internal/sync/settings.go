package sync

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"aligntool/internal/logbook"
)

// setting names a JSON value in the logbook.
type setting[T any] string

const (
	membershipSetting setting[membership] = "membership"
	progressSetting   setting[progress]   = "progress"
	brokerSetting     setting[Broker]     = "broker"
	authoritySetting  setting[authority]  = "authority"
)

// get returns the zero value if nothing was stored.
func (s setting[T]) get(tx *logbook.Tx) (value T, err error) {
	var text []byte
	err = tx.SQL().QueryRow(`SELECT value FROM sync_settings WHERE name = ?`, string(s)).Scan(&text)
	if errors.Is(err, sql.ErrNoRows) {
		return value, nil
	}
	if err == nil {
		err = json.Unmarshal(text, &value)
	}
	return value, err
}

func (s setting[T]) set(tx *logbook.Tx, value T) error {
	text, err := json.Marshal(value)
	if err == nil {
		_, err = tx.SQL().Exec(`INSERT OR REPLACE INTO sync_settings VALUES (?, ?)`, string(s), string(text))
	}
	return err
}

// instant scans Unix milliseconds, with 0 for never.
type instant struct{ to *time.Time }

func (i instant) Scan(value any) error {
	ms, ok := value.(int64)
	if !ok {
		return fmt.Errorf("a time is stored as %T", value)
	}
	if ms != 0 {
		*i.to = time.UnixMilli(ms).UTC()
	}
	return nil
}
