package sync

import (
	"crypto/ed25519"
	"crypto/hmac"
	"errors"
	"slices"
	"time"

	"aligntool/internal/lang"
	"aligntool/internal/logbook"
)

// clockTolerance is how far a station's time may be off before it is flagged.
const clockTolerance = 5 * time.Minute

// earliestYear is before any release; a device whose clock battery is flat starts earlier still.
const earliestYear = 2025

// claimedKey is the [signer] for stations' messages: the key that a join code of this hub vouches for.
func claimedKey(book *logbook.Logbook) signer {
	return func(h header) (ed25519.PublicKey, error) {
		c := h.Claim
		if len(c.Key) != ed25519.PublicKeySize || !hmac.Equal(c.Proof, proofOf(secretFor(book.Key(), h.Login, c.Name), c.Key)) {
			return nil, reportable(Forged, "it does not come from a station that this hub enrolled")
		}
		return c.Key, nil
	}
}

func hubSidePair(book *logbook.Logbook, h header) pair {
	return pair{h.Login, logbook.StationID(h.Claim.Key), publicKey(book)}
}

// visit is the hub's handling, in one transaction, of a properly signed message or file from a station.
type visit struct {
	pair
	tx        *logbook.Tx
	header    header
	enrolment Enrolment
	noticed   []*fault
}

// receive checks that the station may still speak under its login.
func (v *visit) receive() error {
	found, err := enrolments(v.tx, `WHERE login = ?`, v.login)
	if err != nil {
		return err
	}
	if len(found) == 0 {
		v.enrolment = Enrolment{Login: v.login, Name: v.header.Claim.Name}
		v.notice(Restored, "the station was enrolled after the backup was made and is enrolled again: revoke it if it had been revoked")
		return v.enrolment.insert(v.tx)
	}
	v.enrolment = found[0]
	if !v.enrolment.Revoked.IsZero() {
		return &fault{Revoked, refusedRevoked}
	}
	if v.enrolment.Station != "" && v.enrolment.Station != v.station {
		return &fault{Forged, refusedTaken}
	}
	return nil
}

func (v *visit) notice(kind IncidentKind, format lang.ID, args ...any) {
	v.noticed = append(v.noticed, reportable(kind, format, args...))
}

// heard notes a fresh message. The first one binds the join code to its sender for good.
func (v *visit) heard() error {
	if v.header.Diverged && !v.enrolment.Forked {
		v.notice(Forked, "it lacks entries that it sent earlier, so it was restored from a backup or copied; the hub keeps them")
	}
	return v.update(`station = ?, heard_ms = ?, forked = forked OR ?`, v.station, v.tx.Now().UnixMilli(), v.header.Diverged)
}

func (v *visit) update(assignments string, args ...any) error {
	_, err := v.tx.SQL().Exec(`UPDATE enrolments SET `+assignments+` WHERE login = ?`, append(args, v.login)...)
	return err
}

func (v *visit) store(records []logbook.Record) (added int, err error) {
	accepted, err := v.tx.Accept(records)
	if err != nil && !errors.Is(err, logbook.ErrGap) {
		return 0, err
	}
	gap := err
	if accepted.ForkAt > 0 {
		v.notice(Forked, "a second history starts at entry %d, so it was restored from a backup or copied; both are kept",
			accepted.ForkAt)
		if err := v.update(`forked = 1`); err != nil {
			return 0, err
		}
	}
	latest := v.tx.Now().Add(clockTolerance)
	implausible := func(r logbook.Record) bool { return r.Time.After(latest) || r.Time.Year() < earliestYear }
	if accepted.Added > 0 && !records[0].FromHub() && (accepted.StepBack > clockTolerance || slices.ContainsFunc(records, implausible)) {
		v.notice(Clock, "entries up to number %d carry times that cannot be right; their order is not affected",
			records[len(records)-1].Seq)
		if err := v.update(`clock_wrong_ms = ?`, v.tx.Now().UnixMilli()); err != nil {
			return 0, err
		}
	}
	return accepted.Added, gap
}

func (v *visit) compareClocks() error {
	offset := time.UnixMilli(v.header.TimeMS).Sub(v.tx.Now())
	if offset.Abs() <= clockTolerance {
		return v.update(`clock_offset_ms = ?`, offset.Milliseconds())
	}
	if !v.enrolment.ClockWrong {
		v.notice(Clock, "its clock differs from the hub's by %s: set it", offset.Round(time.Minute))
	}
	return v.update(`clock_offset_ms = ?, clock_wrong_ms = ?`, offset.Milliseconds(), v.tx.Now().UnixMilli())
}

// noteDelivered records how much of the hub's chain the station says it holds.
func (v *visit) noteDelivered() error {
	return v.update(`delivered = ?`, furthest(v.header.HubChain).Seq)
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
func (v *visit) holdings() (held holdings, err error) {
	if held.StationChain, err = heldAndHeads(v.tx, v.stationChain(), v.header.StationChain); err != nil {
		return held, err
	}
	held.HubChain, err = heldAndHeads(v.tx, v.hubChain(), v.header.HubChain)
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
func (v *visit) finish(outcome error) error {
	if f := asFault(outcome); f != nil {
		v.noticed = append(v.noticed, f)
	} else if outcome != nil && !errors.Is(outcome, logbook.ErrGap) {
		return outcome
	}
	for _, f := range v.noticed {
		if err := report(v.tx, v.login, f, 1); err != nil {
			return err
		}
	}
	return nil
}
