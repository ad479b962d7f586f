package sync

import (
	"database/sql"
	"errors"

	"aligntool/internal/logbook"
)

// session is a conversation, or a file, that the logbook remembers so as to know it when it comes again.
type session struct {
	login, id string
	ticket    string
	n         int64
}

const sessionsPerLogin = 32

// findSession leaves the ticket empty if the session is not remembered.
func findSession(tx *logbook.Tx, login, id string) (session, error) {
	s := session{login: login, id: id}
	err := tx.SQL().QueryRow(`SELECT ticket, n FROM sync_sessions WHERE login = ? AND id = ?`, login, id).
		Scan(&s.ticket, &s.n)
	if errors.Is(err, sql.ErrNoRows) {
		return s, nil
	}
	return s, err
}

func (s session) save(tx *logbook.Tx) error {
	_, err := tx.SQL().Exec(`INSERT OR REPLACE INTO sync_sessions
		SELECT ?1, ?2, ?3, ?4, coalesce(max(used), 0) + 1 FROM sync_sessions WHERE login = ?1`,
		s.login, s.id, s.ticket, s.n)
	return err
}

// begin remembers a new session in place of the one least recently used.
func (s *session) begin(tx *logbook.Tx) error {
	s.ticket = newToken()
	s.n = 1
	_, err := tx.SQL().Exec(`DELETE FROM sync_sessions WHERE login = ?1 AND id IN
		(SELECT id FROM sync_sessions WHERE login = ?1 ORDER BY used DESC LIMIT -1 OFFSET ?2)`,
		s.login, sessionsPerLogin-1)
	if err != nil {
		return err
	}
	return s.save(tx)
}
