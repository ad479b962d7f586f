package sync

import (
	"context"
	"crypto/ed25519"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/pem"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
)

const (
	hubLogin      = "hub"
	stationPrefix = "st-"
	readerPrefix  = "rd-"
	maxNameRunes  = 60
)

func isLogin(text, prefix string) bool {
	token, ok := strings.CutPrefix(text, prefix)
	return ok && isToken(token)
}

func mac(key []byte, parts ...string) []byte {
	sum := hmac.New(sha256.New, key)
	sum.Write([]byte(strings.Join(parts, "\n")))
	return sum.Sum(nil)[:16]
}

// Secrets derive from the hub's key, so that a hub restored from a backup still knows the logins it gave out since.

func passwordFor(hub ed25519.PrivateKey, login string) string {
	return hex.EncodeToString(mac(hub.Seed(), "password", login))
}

func secretFor(hub ed25519.PrivateKey, login, name string) []byte {
	return mac(hub.Seed(), "secret", login, name)
}

func proofOf(secret []byte, key ed25519.PublicKey) []byte { return mac(secret, "claim", string(key)) }

func publicKey(book *logbook.Logbook) ed25519.PublicKey {
	return book.Key().Public().(ed25519.PublicKey)
}

// Invitation is what a newly enrolled station or reader needs.
type Invitation struct {
	Name     string   `json:"name"`
	Brokers  []string `json:"brokers"`
	Embedded bool     `json:"embedded"` // If it is false, the user must be added to the outside broker.
	User     string   `json:"user"`
	Password string   `json:"password"`
	Code     string   `json:"code,omitempty"`    // Only a station has a join code.
	Claimed  bool     `json:"claimed,omitempty"` // A station has used the code, and no other can.
	Topic    string   `json:"topic,omitempty"`   // A reader subscribes to this.
	CA       string   `json:"ca,omitempty"`      // A reader trusts this PEM, if the broker uses TLS.
}

// Enroll admits a station and returns its join code, for the broker that the hub last ran on
// as changed by via. Enrolling a name again gives that station's code again.
func Enroll(ctx context.Context, book *logbook.Logbook, name string, via Broker) (invitation Invitation, err error) {
	err = book.Write(ctx, func(tx *logbook.Tx) error {
		e, b, err := enrol(tx, book, stationPrefix, name, via)
		if err != nil {
			return err
		}
		if len(b.CA) > maxCodeBytes/4 {
			b.CA = nil // A whole bundle of authorities is given to the station as a file.
		}
		invitation = invite(e, b)
		m := membership{
			HubKey: publicKey(book),
			Login:  e.Login,
			Name:   e.Name,
			Secret: secretFor(book.Key(), e.Login, e.Name),
			Broker: b,
		}
		invitation.Code, err = m.code()
		return err
	})
	return invitation, err
}

// EnrollReader gives a plant system a login to the embedded broker that can only read results.
func EnrollReader(ctx context.Context, book *logbook.Logbook, name string) (invitation Invitation, err error) {
	err = book.Write(ctx, func(tx *logbook.Tx) error {
		e, b, err := enrol(tx, book, readerPrefix, name, Broker{})
		if err != nil {
			return err
		}
		invitation = invite(e, b)
		invitation.Topic = topics(book.Station()).allResults()
		invitation.CA = string(b.CA)
		if b.Embedded && strings.HasPrefix(b.URLs[0], "tls:") {
			a, err := authoritySetting.get(tx)
			invitation.CA = string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: a.Cert}))
			return err
		}
		return nil
	})
	return invitation, err
}

func invite(e Enrolment, b Broker) Invitation {
	return Invitation{
		Name:     e.Name,
		Brokers:  b.URLs,
		Embedded: b.Embedded,
		User:     b.User,
		Password: b.Password,
		Claimed:  e.Station != "",
	}
}

func enrol(tx *logbook.Tx, book *logbook.Logbook, prefix, name string, via Broker) (e Enrolment, b Broker, err error) {
	name = tidyName(name)
	ordinary := utf8.ValidString(name) && lang.Printable(name) == name
	if name == "" || utf8.RuneCountInString(name) > maxNameRunes || !ordinary {
		return e, b, errs.Invalidf("a name is 1 to %d ordinary characters", maxNameRunes)
	}
	if err := becomeHub(tx); err != nil {
		return e, b, err
	}
	found, err := activeNamed(tx, name)
	switch {
	case err != nil:
		return e, b, err
	case len(found) == 0:
		e = Enrolment{Login: prefix + newToken(), Name: name}
		err = e.insert(tx)
	case strings.HasPrefix(found[0].Login, prefix):
		e = found[0]
	default:
		err = errs.Invalidf("the name %q is in use: choose another", name)
	}
	if err != nil {
		return e, b, err
	}
	if err := Confirm(tx, e.Login); err != nil {
		return e, b, err
	}
	b, err = brokerFor(tx, book, e.Login)
	if err != nil {
		return e, b, err
	}
	b = b.with(via)
	return e, b, b.Check()
}

func tidyName(name string) string { return strings.Join(strings.Fields(norm.NFKC.String(name)), " ") }

// brokerFor is the broker that the hub last ran on, or would by default, with a login's own password.
func brokerFor(tx *logbook.Tx, book *logbook.Logbook, login string) (Broker, error) {
	b, err := brokerSetting.get(tx)
	if err != nil {
		return b, err
	}
	if b.URLs == nil {
		b = EmbeddedBroker("", DefaultPort, true)
	}
	cert, _, err := hubAuthority(tx)
	if err != nil {
		return b, err
	}
	b.Pin = pinOf(cert)
	b.User = login
	b.Password = passwordFor(book.Key(), login)
	return b, nil
}

func activeNamed(tx *logbook.Tx, name string) ([]Enrolment, error) {
	active, err := enrolments(tx, `WHERE revoked_ms = 0`)
	isOther := func(e Enrolment) bool { return !e.IsCalled(name) }
	return slices.DeleteFunc(active, isOther), err
}

// Revoke shuts out the station or reader that has a name or a login. Its entries stay.
func Revoke(ctx context.Context, book *logbook.Logbook, name string) (revoked Enrolment, err error) {
	err = book.Write(ctx, func(tx *logbook.Tx) error {
		found, err := activeNamed(tx, name)
		switch {
		case err != nil:
			return err
		case len(found) == 0:
			return errs.Invalidf("nothing is enrolled as %.80q, or it is revoked already: see the list of stations", name)
		case len(found) > 1:
			return errs.Invalidf("several are named %q: give the login, such as %s", name, found[0].Login)
		}
		revoked = found[0]
		revoked.Revoked = tx.Now()
		_, err = tx.SQL().Exec(`UPDATE enrolments SET revoked_ms = ? WHERE login = ?`,
			tx.Now().UnixMilli(), revoked.Login)
		return err
	})
	return revoked, err
}

// becomeHub refuses a logbook that reports to another hub.
func becomeHub(tx *logbook.Tx) error {
	m, err := membershipSetting.get(tx)
	if err != nil {
		return err
	}
	if m.Login != "" {
		return errs.Invalidf("this data folder is the station %q: a hub needs a folder of its own", m.Name)
	}
	return tx.SetHub(true)
}
