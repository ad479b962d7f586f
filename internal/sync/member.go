package sync

import (
	"context"
	"crypto/ed25519"
	"errors"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
)

// ErrNotJoined means that a station has no hub yet.
var ErrNotJoined = errs.Conflictf("this station has not joined a hub: get a join code from the hub, and join with it")

// progress is what the hub last told a station.
type progress struct {
	Confirmed   logbook.Mark `json:"confirmed"`
	ConfirmedAt time.Time    `json:"confirmed_at"`
	Diverged    bool         `json:"diverged"`
	ClockWrong  bool         `json:"clock_wrong"`
}

// Join makes the logbook a station of the hub that gave out code, with its broker changed by via.
// It needs no network. Entries made before are synced like any other.
func Join(ctx context.Context, book *logbook.Logbook, code string, via Broker) error {
	m, err := parseCode(code)
	if err != nil {
		return err
	}
	m.Broker = m.Broker.with(via)
	if err := m.Broker.Check(); err != nil {
		return err
	}
	return book.Write(ctx, func(tx *logbook.Tx) error {
		// A folder that became a hub's by a slip, and was never used as one, may still join another.
		heard, err := enrolments(tx, `WHERE station <> ''`)
		if err != nil {
			return err
		}
		if len(heard) > 0 || m.HubKey.Equal(publicKey(book)) {
			return errs.Invalidf("this data folder is a hub's: join from the station's own folder")
		}
		before, err := membershipSetting.get(tx)
		if err == nil && !m.HubKey.Equal(before.HubKey) {
			err = progressSetting.set(tx, progress{})
		}
		return errors.Join(err, tx.SetHub(false), membershipSetting.set(tx, m))
	})
}

// CheckCode says what is wrong with a join code, without using it.
func CheckCode(code string) error {
	_, err := parseCode(code)
	return err
}

// member is a station that has joined, with what it needs to speak to its hub.
type member struct {
	pair
	membership
	book *logbook.Logbook
}

func loadMember(ctx context.Context, book *logbook.Logbook) (member, error) {
	m, err := logbook.Get(ctx, book, membershipSetting.get)
	if err == nil && m.Login == "" {
		err = Permanent(ErrNotJoined)
	}
	return member{
		pair:       pair{login: m.Login, station: book.Station(), hubKey: m.HubKey},
		membership: m,
		book:       book,
	}, err
}

func (m member) topics() topics { return topics(logbook.StationID(m.HubKey)) }

func (m member) header(kind messageType) header {
	key := publicKey(m.book)
	return header{
		Type:   kind,
		Login:  m.Login,
		Claim:  claim{Key: key, Name: m.Name, Proof: proofOf(m.Secret, key)},
		TimeMS: m.book.Clock().UnixMilli(),
	}
}

// hubSigner is the [signer] for what a station receives.
func (m member) hubSigner(h header) (ed25519.PublicKey, error) {
	if h.Login != m.Login {
		return nil, reportable(Forged, "it is meant for another station")
	}
	return m.HubKey, nil
}

// introduce marks enough of both chains for the hub to tell how much it has, even if either side was restored.
func (m member) introduce(tx *logbook.Tx) (h holdings, err error) {
	p, err := progressSetting.get(tx)
	if err != nil {
		return h, err
	}
	if h.StationChain, err = headsAndLandmarks(tx, m.stationChain()); err != nil {
		return h, err
	}
	if p.Confirmed.Seq > 0 {
		h.StationChain = append(h.StationChain, p.Confirmed)
	}
	h.HubChain, err = headsAndLandmarks(tx, m.hubChain())
	return h, err
}

func headsAndLandmarks(tx *logbook.Tx, chain logbook.Chain) ([]logbook.Mark, error) {
	heads, err := tx.Heads(chain)
	if err != nil {
		return nil, err
	}
	landmarks, err := tx.Landmarks(chain)
	return append(heads, landmarks...), err
}

// learn moves p on by what the hub says it holds. An entry of this station that only the hub holds shows a fork.
func (m member) learn(tx *logbook.Tx, p *progress, fromHub header) error {
	held, err := tx.Held(m.stationChain(), fromHub.StationChain)
	p.Confirmed = furthest(append(held, p.Confirmed))
	p.ConfirmedAt = tx.Now()
	p.Diverged = p.Diverged || len(held) < len(fromHub.StationChain)
	return err
}
