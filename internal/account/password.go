package account

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
)

// A password has between these numbers of characters.
const (
	MinPassword = 10
	maxPassword = 200
)

const (
	hashFormat = "$argon2id$v=19$m=%d,t=%d,p=1$%s"
	memoryKiB  = 19 << 10
	passes     = 2
)

// derive folds widths, which a Japanese input method changes unseen behind the dots.
func (s *Store) derive(password string, salt []byte, memory, rounds uint32) string {
	s.hashing.Lock()
	defer s.hashing.Unlock()
	key := argon2.IDKey([]byte(norm.NFKC.String(password)), salt, rounds, memory, 1, 32)
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf(hashFormat, memory, rounds, encode(salt)+"$"+encode(key))
}

func (s *Store) hash(password string) (string, error) {
	if length := utf8.RuneCountInString(password); length < MinPassword || length > maxPassword {
		return "", errs.Invalidf("a password is %d to %d characters: a few words together make a good one",
			MinPassword, maxPassword)
	}
	salt := make([]byte, 16)
	_, _ = rand.Read(salt) // It never fails.
	return s.derive(password, salt, memoryKiB, passes), nil
}

// matches takes as long without a hash as with one, so that its time does not tell who has an account.
func (s *Store) matches(hash, password string) bool {
	var memory, rounds uint32
	var rest string
	if _, err := fmt.Sscanf(hash, hashFormat, &memory, &rounds, &rest); err != nil || rounds == 0 {
		memory, rounds = memoryKiB, passes
	}
	encodedSalt, _, _ := strings.Cut(rest, "$")
	salt, _ := base64.RawStdEncoding.DecodeString(encodedSalt) // A damaged salt matches nothing.
	return subtle.ConstantTimeCompare([]byte(s.derive(password, salt, memory, rounds)), []byte(hash)) == 1
}

// setPassword stores a hash, and ends the account's sessions and links.
func setPassword(tx *logbook.Tx, id int64, hash string) error {
	if _, err := tx.SQL().Exec(`DELETE FROM account_tokens WHERE account = ?`, id); err != nil {
		return err
	}
	_, err := tx.SQL().Exec(`UPDATE accounts SET password = ? WHERE id = ?`, hash, id)
	return err
}

// choose gives a password to the account that find returns, and starts a session of it.
func (s *Store) choose(ctx context.Context, password string, find finder) (session string, err error) {
	hash, err := s.hash(password)
	if err != nil {
		return "", err
	}
	err = s.book.Write(ctx, func(tx *logbook.Tx) error {
		a, err := find(tx)
		if err != nil {
			return err
		}
		if err := setPassword(tx, a.ID, hash); err != nil {
			return err
		}
		session, err = startSession(tx, a.ID)
		return err
	})
	return session, err
}

// SetUp makes the first supervisor, and signs them in. It is refused once there is one.
func (s *Store) SetUp(ctx context.Context, name, password string) (session string, err error) {
	return s.choose(ctx, password, func(tx *logbook.Tx) (Account, error) {
		if done, err := hasSupervisor(tx); err != nil || done {
			return Account{}, cmp.Or(err, ErrNoLink)
		}
		a, err := findOrAdd(tx, name, Supervisor)
		if err != nil {
			return a, err
		}
		return a, setRole(tx, a.ID, Supervisor)
	})
}

// ChangePassword ends the account's other sessions, and returns a new one.
func (s *Store) ChangePassword(ctx context.Context, name, old, password, address string) (session string, err error) {
	a, err := s.authenticate(ctx, name, old, address)
	if err != nil {
		return "", err
	}
	return s.choose(ctx, password, a.unchanged)
}

// Put sets a password for someone who has the hub's folder, and adds the account if it is new.
// An empty role leaves that of an existing account, and makes a new one a supervisor's.
func (s *Store) Put(ctx context.Context, name string, role Role, password string) (a Account, err error) {
	hash, err := s.hash(password)
	if err != nil {
		return a, err
	}
	err = s.book.Write(ctx, func(tx *logbook.Tx) error {
		if a, err = findOrAdd(tx, name, cmp.Or(role, Supervisor)); err != nil {
			return err
		}
		a.Role = cmp.Or(role, a.Role)
		a.HasPassword = true
		a.Unconfirmed = false
		if err := setRole(tx, a.ID, a.Role); err != nil {
			return err
		}
		return setPassword(tx, a.ID, hash)
	})
	return a, err
}
