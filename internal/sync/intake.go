package sync

import (
	"crypto/ed25519"
	"crypto/hmac"
	"errors"
	"slices"

	"aligntool/internal/lang"
	"aligntool/internal/logbook"
)

// claimedKey is the [signer] for stations' messages: the key that a join code of this hub vouches for.
func claimedKey(book *logbook.Logbook) signer {
	return func(h header) (ed25519.PublicKey, error) {
		c := h.Claim
		proof := proofOf(secretFor(book.Key(), h.Login, c.Name), c.Key)
		if len(c.Key) != ed25519.PublicKeySize || !hmac.Equal(c.Proof, proof) {
			return nil, reportable(Forged, "it does not come from a station that this hub enrolled")
		}
		return c.Key, nil
	}
}

func hubSidePair(book *logbook.Logbook, h header) pair {
	return pair{login: h.Login, station: logbook.StationID(h.Claim.Key), hubKey: publicKey(book)}
}

// intake is the hub's handling, in one transaction, of a properly signed message or file from a station.
type intake struct {
	pair
	tx        *logbook.Tx
	header    header
	enrolment Enrolment
	noticed   []*fault
	hooks     []MisdatedHook
	confirmed logbook.Hash // A file's writer knew that the hub held this entry.
}

// checkEnrolment checks that the station may still speak under its login.
func (in *intake) checkEnrolment() error {
	found, err := enrolments(in.tx, `WHERE login = ?`, in.login)
	if err != nil {
		return err
	}
	if len(found) == 0 {
		return in.enrolAgain()
	}
	in.enrolment = found[0]
	if !in.enrolment.Revoked.IsZero() {
		return &fault{Revoked, refusedRevoked}
	}
	if in.enrolment.Station != "" && in.enrolment.Station != in.station {
		return &fault{Forged, refusedTaken}
	}
	if in.enrolment.Unconfirmed {
		return &fault{Restored, refusedUnconfirmed}
	}
	return nil
}

// enrolAgain lists a station that holds a join code of this hub, which has lost its enrolment in a restore.
func (in *intake) enrolAgain() error {
	in.notice(Restored,
		"the station was enrolled after the backup was made and is enrolled again: revoke it if it had been revoked")
	if err := (Enrolment{Login: in.login, Name: in.header.Claim.Name}).insert(in.tx); err != nil {
		return err
	}
	if err := in.clockSetting().set(in.tx, clockHistory{Reenrolled: true}); err != nil {
		return err
	}
	return in.checkEnrolment()
}

func (in *intake) notice(kind IncidentKind, format lang.ID, args ...any) {
	in.noticed = append(in.noticed, reportable(kind, format, args...))
}

// heard notes a fresh message. The first one binds the join code to its sender for good.
func (in *intake) heard() error {
	if in.header.Diverged && !in.enrolment.Forked {
		in.notice(Forked,
			"it lacks entries that it sent earlier, so it was restored from a backup or copied; the hub keeps them")
	}
	return in.update(`station = ?, heard_ms = ?, forked = forked OR ?`,
		in.station, in.tx.Now().UnixMilli(), in.header.Diverged)
}

func (in *intake) update(assignments string, args ...any) error {
	_, err := in.tx.SQL().Exec(`UPDATE enrolments SET `+assignments+` WHERE login = ?`, append(args, in.login)...)
	return err
}

// store accepts records, and notices a fork or a wrong clock. At a gap it keeps what came before.
func (in *intake) store(records []logbook.Record) (added int, err error) {
	accepted, err := in.tx.Accept(records)
	if err != nil && !errors.Is(err, logbook.ErrGap) {
		return 0, err
	}
	gap := err
	if accepted.ForkAt > 0 {
		in.notice(Forked,
			"a second history starts at entry %d, so it was restored from a backup or copied; both are kept",
			accepted.ForkAt)
		in.enrolment.Forked = true
		if err := in.update(`forked = 1`); err != nil {
			return 0, err
		}
	}
	if err := in.checkTimes(accepted, records); err != nil {
		return 0, err
	}
	return accepted.Added, gap
}

// noteDelivered records how much of the hub's chain the station says it holds.
func (in *intake) noteDelivered() error {
	return in.update(`delivered = ?`, furthest(in.header.HubChain).Seq)
}

func furthest(marks []logbook.Mark) (best logbook.Mark) {
	for _, mark := range marks {
		if mark.Seq > best.Seq {
			best = mark
		}
	}
	return best
}

// holdings says which of the station's marks the hub holds, and where the hub's own copies end.
func (in *intake) holdings() (held holdings, err error) {
	if held.StationChain, err = heldAndHeads(in.tx, in.stationChain(), in.header.StationChain); err != nil {
		return held, err
	}
	held.HubChain, err = heldAndHeads(in.tx, in.hubChain(), in.header.HubChain)
	return held, err
}

// maxHeads keeps a reply small however often a station was restored. An omitted head only costs some resending.
const maxHeads = 16

func heldAndHeads(tx *logbook.Tx, chain logbook.Chain, marks []logbook.Mark) ([]logbook.Mark, error) {
	held, err := tx.Held(chain, marks)
	if err != nil {
		return nil, err
	}
	heads, err := tx.Heads(chain)
	for _, head := range heads[max(0, len(heads)-maxHeads):] {
		if !slices.Contains(held, head) {
			held = append(held, head)
		}
	}
	return held, err
}

// finish reports what was noticed, and why the message was refused if it was. Any other error is returned.
func (in *intake) finish(outcome error) error {
	if f := asFault(outcome); f != nil {
		in.noticed = append(in.noticed, f)
	} else if outcome != nil && !errors.Is(outcome, logbook.ErrGap) {
		return outcome
	}
	for _, f := range in.noticed {
		if err := report(in.tx, in.login, f, 1); err != nil {
			return err
		}
	}
	return nil
}
