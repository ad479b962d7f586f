package sync

import (
	"database/sql"
	"errors"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
)

// IncidentKind says what was wrong.
type IncidentKind string

// The first five are messages that were refused and changed nothing. The rest are things to know about a station.
const (
	Forged    IncidentKind = "forged"
	Altered   IncidentKind = "altered"
	Replayed  IncidentKind = "replayed"
	Revoked   IncidentKind = "revoked"
	Malformed IncidentKind = "malformed"
	Forked    IncidentKind = "forked"
	Clock     IncidentKind = "clock"
	Restored  IncidentKind = "restored"
)

// Label names the kind for people.
func (k IncidentKind) Label() lang.Text {
	labels := map[IncidentKind]lang.Text{
		Forged:    lang.T("Forged message"),
		Altered:   lang.T("Altered message"),
		Replayed:  lang.T("Replayed message"),
		Revoked:   lang.T("Revoked login"),
		Malformed: lang.T("Unreadable message"),
		Forked:    lang.T("Restored or copied station"),
		Clock:     lang.T("Wrong clock"),
		Restored:  lang.T("Hub restored from a backup"),
	}
	if label, ok := labels[k]; ok {
		return label
	}
	return lang.Verbatim(string(k))
}

// Incident sums up the occurrences of one kind under one login.
type Incident struct {
	Kind IncidentKind `json:"kind"`
	// Login is the one whose topic or file it came in, which need not be the sender. It is empty if unknown.
	Login  string    `json:"login"`
	Name   string    `json:"name"`
	Count  int64     `json:"count"`
	First  time.Time `json:"first"`
	Last   time.Time `json:"last"`
	Detail lang.Text `json:"detail"` // It describes the last occurrence.
}

const maxIncidents = 1000

// Incidents lists what a hub or a station has refused or noticed, newest first.
func Incidents(tx *logbook.Tx) ([]Incident, error) {
	return logbook.Rows(tx, func(rows *sql.Rows, i *Incident) error {
		return rows.Scan(&i.Kind, &i.Login, &i.Name, &i.Count, instant{&i.First}, instant{&i.Last},
			&i.Detail.EN, &i.Detail.OwnJA)
	}, `SELECT kind, login, coalesce(name, ''), count, first_ms, last_ms, detail_en, detail_ja
		FROM incidents LEFT JOIN enrolments USING (login) ORDER BY last_ms DESC, kind`)
}

// fault is an error that is to be reported as an incident.
type fault struct {
	kind  IncidentKind
	cause error
}

func reportable(kind IncidentKind, format lang.ID, args ...any) *fault {
	return &fault{kind, errs.Invalidf(format, args...)}
}

func (f *fault) Error() string { return f.cause.Error() }
func (f *fault) Unwrap() error { return f.cause }

func asFault(err error) *fault {
	f, _ := errors.AsType[*fault](err)
	return f
}

// report records a fault. Logins that were never enrolled share one row, so that made-up ones crowd nothing out.
func report(tx *logbook.Tx, login string, f *fault, times int64) error {
	detail := lang.Message(f)
	_, err := tx.SQL().Exec(`INSERT INTO incidents
		VALUES (?1, coalesce((SELECT login FROM enrolments WHERE login = ?2), ''), ?3, ?4, ?4, ?5, ?6)
		ON CONFLICT DO UPDATE SET count = count + ?3, last_ms = ?4, detail_en = ?5, detail_ja = ?6`,
		string(f.kind), login, times, tx.Now().UnixMilli(), detail.EN, detail.In(lang.Japanese))
	if err != nil {
		return err
	}
	_, err = tx.SQL().Exec(`DELETE FROM incidents WHERE (kind, login) IN
		(SELECT kind, login FROM incidents ORDER BY last_ms DESC LIMIT -1 OFFSET ?)`, maxIncidents)
	return err
}
