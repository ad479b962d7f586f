package account

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
)

// A session and a link last this long.
const (
	SessionLife = 7 * 24 * time.Hour
	linkLife    = 3 * 24 * time.Hour
)

// Callers tell these faults apart with [errors.Is].
var (
	ErrSignedOut = errs.Errorf(errs.Forbidden, "you are signed out: sign in again")
	ErrWrong     = errs.Errorf(errs.Forbidden, "the name or the password is wrong")
	ErrNoLink    = errs.NotFoundf("this link was used already or has run out: sign in, or ask a supervisor for a new one")
)

// purpose is what a token is for. It is stored.
type purpose string

const (
	forSession  purpose = "session"
	forPassword purpose = "password"
)

func digest(token string) []byte {
	sum := sha256.Sum256([]byte(token))
	return sum[:]
}

func issue(tx *logbook.Tx, id int64, use purpose, life time.Duration) (string, error) {
	if _, err := tx.SQL().Exec(`DELETE FROM account_tokens WHERE expires_ms <= ?`, tx.Now().UnixMilli()); err != nil {
		return "", err
	}
	token := rand.Text()
	_, err := tx.SQL().Exec(`INSERT INTO account_tokens VALUES (?, ?, ?, ?)`,
		digest(token), use, id, tx.Now().Add(life).UnixMilli())
	return token, err
}

// finder returns one account, or the reason why there is none.
type finder func(*logbook.Tx) (Account, error)

// issuer makes a token for the account that has an id.
type issuer func(tx *logbook.Tx, id int64) (string, error)

// holder finds a token's account, and gives missing as the error if there is none.
func holder(token string, use purpose, missing error) finder {
	return func(tx *logbook.Tx) (Account, error) {
		a, err := one(tx, `JOIN account_tokens ON account = id WHERE hash = ? AND purpose = ? AND expires_ms > ?`,
			digest(token), use, tx.Now().UnixMilli())
		if a.ID == 0 {
			return a, cmp.Or(err, missing)
		}
		return a, nil
	}
}

func startSession(tx *logbook.Tx, id int64) (string, error) {
	if _, err := tx.SQL().Exec(`UPDATE accounts SET seen_ms = ? WHERE id = ?`, tx.Now().UnixMilli(), id); err != nil {
		return "", err
	}
	return issue(tx, id, forSession, SessionLife)
}

func (s *Store) issueFor(ctx context.Context, find finder, issue issuer) (token string, err error) {
	err = s.book.Write(ctx, func(tx *logbook.Tx) error {
		a, err := find(tx)
		if err == nil {
			token, err = issue(tx, a.ID)
		}
		return err
	})
	return token, err
}

func (s *Store) authenticate(ctx context.Context, name, password, address string) (Account, error) {
	a, err := logbook.Get(ctx, s.book, func(tx *logbook.Tx) (Account, error) { return named(tx, name) })
	if err != nil {
		return a, err
	}
	// With the hash in the key, a new password also ends a wait.
	try := attempt{account: string(digest(loginOf(name) + "\n" + a.hash)), address: address}
	if err := s.tries.take(try, s.book.Clock()); err != nil {
		return a, err
	}
	if !s.matches(a.hash, password) {
		return a, ErrWrong
	}
	s.tries.forgive(try)
	if a.Unconfirmed {
		return a, ErrUnconfirmed
	}
	return a, nil
}

// unchanged refuses an account that was removed or given another password while the old one was being checked.
func (a Account) unchanged(tx *logbook.Tx) (Account, error) {
	now, err := one(tx, `WHERE id = ? AND password = ?`, a.ID, a.hash)
	if now.ID == 0 {
		return now, cmp.Or(err, ErrWrong)
	}
	return now, nil
}

// SignIn starts a session. Wrong passwords are limited for each name and each network address.
func (s *Store) SignIn(ctx context.Context, name, password, address string) (session string, err error) {
	a, err := s.authenticate(ctx, name, password, address)
	if err != nil {
		return "", err
	}
	return s.issueFor(ctx, a.unchanged, startSession)
}

// Guest starts a session of a supervisor who has no password, for a demonstration.
func (s *Store) Guest(ctx context.Context, name string) (session string, err error) {
	guest := func(tx *logbook.Tx) (Account, error) { return findOrAdd(tx, name, Supervisor) }
	return s.issueFor(ctx, guest, startSession)
}

// Session returns the account that is signed in, or [ErrSignedOut].
func (s *Store) Session(ctx context.Context, session string) (Account, error) {
	return logbook.Get(ctx, s.book, holder(session, forSession, ErrSignedOut))
}

// SignOut ends one session.
func (s *Store) SignOut(ctx context.Context, session string) error {
	return s.book.Write(ctx, func(tx *logbook.Tx) error {
		_, err := tx.SQL().Exec(`DELETE FROM account_tokens WHERE hash = ?`, digest(session))
		return err
	})
}

// newLink replaces any earlier link of the account.
func newLink(tx *logbook.Tx, id int64) (string, error) {
	_, err := tx.SQL().Exec(`DELETE FROM account_tokens WHERE account = ? AND purpose = ?`, id, forPassword)
	if err != nil {
		return "", err
	}
	return issue(tx, id, forPassword, linkLife)
}

// Invite adds an account, and returns the token with which its owner chooses a password: nobody else need know it.
func (s *Store) Invite(ctx context.Context, name string, role Role) (link string, err error) {
	return s.issueFor(ctx, func(tx *logbook.Tx) (Account, error) { return add(tx, name, role) }, newLink)
}

// Reset is [Store.Invite] for an account that exists. The old password works until the link is used.
func (s *Store) Reset(ctx context.Context, id int64) (link string, err error) {
	return s.issueFor(ctx, func(tx *logbook.Tx) (Account, error) {
		a, err := one(tx, `WHERE id = ?`, id)
		if err == nil && a.ID == 0 {
			err = errs.Invalidf("this account has been removed: add it again")
		}
		return a, err
	}, newLink)
}

// Invited returns the account that a link is for, or [ErrNoLink].
func (s *Store) Invited(ctx context.Context, link string) (Account, error) {
	return logbook.Get(ctx, s.book, holder(link, forPassword, ErrNoLink))
}

// Accept uses a link up, and signs its owner in.
func (s *Store) Accept(ctx context.Context, link, password string) (session string, err error) {
	return s.choose(ctx, password, holder(link, forPassword, ErrNoLink))
}
