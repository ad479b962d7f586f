// Package account keeps the people who may sign in to a hub: their roles, passwords and sessions.
package account

import (
	"context"
	"database/sql"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/units"
)

const maxName = 60

// Role is what an account may do.
type Role string

// A supervisor decides on jobs and manages the hub. A read-only account changes nothing but its own password.
const (
	Supervisor Role = "supervisor"
	ReadOnly   Role = "read-only"
)

// ParseRole reads a role's name.
func ParseRole(name string) (Role, error) {
	if role := Role(units.Normalize(name)); role == Supervisor || role == ReadOnly {
		return role, nil
	}
	return "", errs.Invalidf("%.40q is not a role: choose supervisor or read-only", name)
}

// Label names the role for people.
func (r Role) Label() lang.Text {
	if r == Supervisor {
		return lang.T("Supervisor")
	}
	return lang.T("Read-only")
}

// Account is one person. Name is what they sign in with, and what their decisions bear.
type Account struct {
	ID          int64     `json:"-"`
	Name        string    `json:"name"`
	Role        Role      `json:"role"`
	HasPassword bool      `json:"has_password"`
	SignedIn    time.Time `json:"last_signed_in,omitzero"`
	// Unconfirmed is set from a restore of the hub until the account is confirmed. It cannot sign in meanwhile.
	Unconfirmed bool `json:"unconfirmed,omitempty"`

	hash string
}

// IsSupervisor reports whether the account may change things.
func (a Account) IsSupervisor() bool { return a.Role == Supervisor }

// Store is the accounts of one logbook. It is safe for concurrent use.
type Store struct {
	book    *logbook.Logbook
	tries   tries
	hashing sync.Mutex // Passwords are hashed one at a time, as each takes much memory.
}

// NewStore returns a Store of the accounts in book.
func NewStore(book *logbook.Logbook) *Store { return &Store{book: book} }

func accounts(tx *logbook.Tx, clause string, args ...any) ([]Account, error) {
	return logbook.Rows(tx, func(rows *sql.Rows, a *Account) error {
		var seen int64
		err := rows.Scan(&a.ID, &a.Name, &a.Role, &a.hash, &seen)
		a.hash, a.Unconfirmed = strings.CutPrefix(a.hash, unconfirmedMark)
		a.HasPassword = a.hash != ""
		if seen > 0 {
			a.SignedIn = time.UnixMilli(seen)
		}
		return err
	}, `SELECT id, name, role, password, seen_ms FROM accounts `+clause, args...)
}

// one returns the first account that a clause selects, or the zero Account if there is none.
func one(tx *logbook.Tx, clause string, args ...any) (Account, error) {
	found, err := accounts(tx, clause, args...)
	if len(found) == 0 {
		return Account{}, err
	}
	return found[0], nil
}

// loginOf lets "山田　太郎" sign in as "山田太郎".
func loginOf(name string) string { return strings.ReplaceAll(units.Normalize(name), " ", "") }

func named(tx *logbook.Tx, name string) (Account, error) {
	return one(tx, `WHERE login = ?`, loginOf(name))
}

// All lists the accounts by name.
func (s *Store) All(ctx context.Context) ([]Account, error) {
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) ([]Account, error) { return accounts(tx, `ORDER BY login`) })
}

func add(tx *logbook.Tx, name string, role Role) (Account, error) {
	name = strings.Join(strings.Fields(name), " ")
	if name == "" || utf8.RuneCountInString(name) > maxName || !utf8.ValidString(name) || lang.Printable(name) != name {
		return Account{}, errs.Invalidf("a name is 1 to %d ordinary characters", maxName)
	}
	taken, err := named(tx, name)
	if err != nil {
		return Account{}, err
	}
	if taken.ID != 0 {
		return Account{}, errs.Invalidf("%s has an account already: choose another name", taken.Name)
	}
	a := Account{Name: name, Role: role}
	err = tx.SQL().QueryRow(`INSERT INTO accounts (login, name, role) VALUES (?, ?, ?) RETURNING id`,
		loginOf(name), name, role).Scan(&a.ID)
	return a, err
}

func findOrAdd(tx *logbook.Tx, name string, role Role) (Account, error) {
	if a, err := named(tx, name); err != nil || a.ID != 0 {
		return a, err
	}
	return add(tx, name, role)
}

func hasSupervisor(tx *logbook.Tx) (bool, error) {
	a, err := one(tx, `WHERE role = ? AND password <> '' LIMIT 1`, Supervisor)
	return a.ID != 0, err
}

// HasSupervisor reports whether some supervisor has a password.
func (s *Store) HasSupervisor(ctx context.Context) (bool, error) {
	return logbook.Get(ctx, s.book, hasSupervisor)
}

// keepingASupervisor makes a change unless it would lock everyone out.
func keepingASupervisor(tx *logbook.Tx, statement string, args ...any) error {
	had, err := hasSupervisor(tx)
	if err != nil {
		return err
	}
	if _, err := tx.SQL().Exec(statement, args...); err != nil {
		return err
	}
	has, err := hasSupervisor(tx)
	if err == nil && had && !has {
		return errs.Invalidf("this is the only supervisor who can sign in: add another first")
	}
	return err
}

func setRole(tx *logbook.Tx, id int64, role Role) error {
	return keepingASupervisor(tx, `UPDATE accounts SET role = ? WHERE id = ?`, role, id)
}

// SetRole changes a role at once, in open sessions too. It refuses to demote the last supervisor who can sign in.
func (s *Store) SetRole(ctx context.Context, id int64, role Role) error {
	return s.book.Write(ctx, func(tx *logbook.Tx) error { return setRole(tx, id, role) })
}

// Remove deletes an account and ends its sessions. Its decisions keep its name.
func (s *Store) Remove(ctx context.Context, id int64) error {
	return s.book.Write(ctx, func(tx *logbook.Tx) error {
		return keepingASupervisor(tx, `DELETE FROM accounts WHERE id = ?`, id)
	})
}
