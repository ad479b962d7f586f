package sync

import (
	"context"
	"crypto/hmac"

	"aligntool/internal/logbook"
)

// Access is what a login may do on the embedded broker, as topic filters. It is empty for a login that is refused.
type Access struct{ Publish, Subscribe []string }

// Authorize checks a login to the embedded broker, and reports a revoked one.
func Authorize(ctx context.Context, book *logbook.Logbook, login, password string) (access Access, err error) {
	if !hmac.Equal([]byte(password), []byte(passwordFor(book.Key(), login))) {
		return access, nil
	}
	found, err := logbook.Get(ctx, book, func(tx *logbook.Tx) ([]Enrolment, error) {
		return enrolments(tx, `WHERE login = ?`, login)
	})
	switch {
	case err != nil:
		return access, err
	case len(found) == 0 && isLogin(login, readerPrefix):
		// It was lost in a restore. Unlike a station it would never be listed again, and so could not be revoked.
		return access, nil
	case len(found) > 0 && found[0].Reader && found[0].Unconfirmed:
		return access, nil // A station is let in, so that the hub can tell it why it is refused.
	case len(found) > 0 && !found[0].Revoked.IsZero():
		return access, book.Write(ctx, func(tx *logbook.Tx) error {
			return report(tx, login, reportable(Revoked, "it tried to log in to the broker"), 1)
		})
	}
	access.Publish, access.Subscribe = topics(book.Station()).allowed(login)
	return access, nil
}
