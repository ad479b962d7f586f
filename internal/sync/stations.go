package sync

import (
	"database/sql"
	"strings"
	"time"

	"aligntool/internal/logbook"
)

// Enrolment is what a hub knows of a station or a reader.
type Enrolment struct {
	Name   string `json:"name"`
	Login  string `json:"login"`
	Reader bool   `json:"reader"`
	// Station is its id in entries, and the recipient of the hub's. It is empty until the station has synced.
	Station  string    `json:"station"`
	Enrolled time.Time `json:"enrolled"`
	Revoked  time.Time `json:"revoked,omitzero"`
	Heard    time.Time `json:"last_heard,omitzero"`
	Entries  int64     `json:"entries"` // The hub holds this many of its entries.
	// Delivered is the sequence number up to which the station holds the hub's entries for it.
	Delivered int64 `json:"delivered"`
	// ClockWrong is set if its clock or its entries showed a wrong time within a day of its last contact.
	ClockWrong bool `json:"clock_wrong"`
	// ClockOffsetMS is how far its clock was ahead at its last contact.
	ClockOffsetMS int64 `json:"clock_offset_ms"`
	// Forked is set once it is known to have been restored from a backup or copied to a second device.
	Forked bool `json:"forked"`
	// Unconfirmed is set from a restore of the hub until the login is confirmed or revoked. It is shut out meanwhile.
	Unconfirmed bool `json:"unconfirmed,omitempty"`
}

// silentAfter outlasts a weekend.
const silentAfter = 3 * 24 * time.Hour

// Silent reports whether a station has not been heard, or has not joined, for three days.
func (e Enrolment) Silent(now time.Time) bool {
	return !e.Reader && e.Revoked.IsZero() && now.Sub(e.Heard) > silentAfter && now.Sub(e.Enrolled) > silentAfter
}

// Stations lists all that a hub has enrolled, by name, with the revoked last.
func Stations(tx *logbook.Tx) ([]Enrolment, error) {
	all, err := enrolments(tx, `ORDER BY revoked_ms <> 0, name, enrolled_ms`)
	if err != nil {
		return nil, err
	}
	counts, err := tx.Counts()
	for i := range all {
		all[i].Entries = counts[logbook.Chain{Station: all[i].Station}]
	}
	return all, err
}

// StationNames maps the station ids that a logbook knows to the names under which they were last enrolled.
func StationNames(tx *logbook.Tx) (map[string]string, error) {
	names := map[string]string{}
	all, err := enrolments(tx, `WHERE station <> '' ORDER BY enrolled_ms`)
	if err != nil {
		return nil, err
	}
	for _, e := range all {
		names[e.Station] = e.Name
	}
	m, err := membershipSetting.get(tx)
	if m.Login != "" {
		names[tx.Station()] = m.Name
	}
	return names, err
}

func enrolments(tx *logbook.Tx, clause string, args ...any) ([]Enrolment, error) {
	restored, err := restorationSetting.get(tx)
	if err != nil {
		return nil, err
	}
	return logbook.Rows(tx, func(rows *sql.Rows, e *Enrolment) error {
		err := rows.Scan(&e.Login, &e.Name, &e.Station, instant{&e.Enrolled}, instant{&e.Revoked}, instant{&e.Heard},
			&e.ClockOffsetMS, &e.ClockWrong, &e.Forked, &e.Delivered)
		e.Reader = strings.HasPrefix(e.Login, readerPrefix)
		e.Unconfirmed = e.Revoked.IsZero() && restored.distrusts(e.Login)
		return err
	}, `SELECT login, name, station, enrolled_ms, revoked_ms, heard_ms, clock_offset_ms,
		clock_wrong_ms > max(0, heard_ms - 86400000), forked, delivered FROM enrolments `+clause, args...)
}

func (e Enrolment) insert(tx *logbook.Tx) error {
	_, err := tx.SQL().Exec(`INSERT INTO enrolments (login, name, enrolled_ms) VALUES (?, ?, ?)`,
		e.Login, e.Name, tx.Now().UnixMilli())
	return err
}
