package sync

import (
	"errors"
	"slices"
	"time"

	"aligntool/internal/logbook"
)

// clockTolerance is how far a station's time may be off before it is flagged.
const clockTolerance = 5 * time.Minute

// earliestYear is before any release; a device whose clock battery is flat starts earlier still.
const earliestYear = 2025

// Misdated is a station's entry that was written under a clock that was wrong by about a day or more.
type Misdated struct {
	logbook.Entry
	ClockError
}

// MisdatedHook is given misdated entries, oldest first, in the transaction that first stores them at the hub.
// If it fails, they are not stored.
type MisdatedHook func(*logbook.Tx, []Misdated) error

// clockHistory is what the hub remembers of one station's clock.
type clockHistory struct {
	// Drained is when the station last had nothing left to send. Entries that arrive later were written later.
	Drained time.Time `json:"drained,omitzero"`
	// Last is the newest reading of its clock that the hub has seen.
	Last reading `json:"last,omitzero"`
	// Reenrolled is set if a restored hub enrolled it again, so that it joined before its enrolment says.
	Reenrolled bool `json:"reenrolled,omitempty"`
}

func (in *intake) clockSetting() setting[clockHistory] {
	return setting[clockHistory]("clock " + in.login)
}

// compareClocks notes how the station's clock stands at a pull, which follows the last of its entries.
func (in *intake) compareClocks() error {
	now := in.tx.Now()
	shown := time.UnixMilli(in.header.TimeMS)
	offset := shown.Sub(now)
	history, err := in.clockSetting().get(in.tx)
	if err != nil {
		return err
	}
	history.Drained = now
	history.Last = reading{Time: storable(shown), Error: ClockError{Ahead: offset}}
	if err := in.clockSetting().set(in.tx, history); err != nil {
		return err
	}
	if offset.Abs() <= clockTolerance {
		return in.update(`clock_offset_ms = ?`, offset.Milliseconds())
	}
	if !in.enrolment.ClockWrong {
		in.notice(Clock, "its clock differs from the hub's by %s: set it", offset.Round(time.Minute))
	}
	return in.update(`clock_offset_ms = ?, clock_wrong_ms = ?`, offset.Milliseconds(), now.UnixMilli())
}

// storable returns t, or zero if its year is one that JSON cannot hold.
func storable(t time.Time) time.Time {
	if t = t.UTC(); t.Year() < 1 || t.Year() > 9999 {
		return time.Time{}
	}
	return t
}

// checkTimes notices wrong times among the entries that were just stored, and hands the misdated ones to the hooks.
func (in *intake) checkTimes(accepted logbook.Accepted, records []logbook.Record) error {
	var entries []logbook.Entry
	for _, run := range accepted.Runs {
		for i := range run {
			if !run[i].FromHub() {
				entries = append(entries, run[i].Entry)
			}
		}
	}
	if len(entries) == 0 {
		return nil
	}
	misdated, err := in.findMisdated(entries)
	if err != nil {
		return err
	}
	latest := in.tx.Now().Add(clockTolerance)
	implausible := func(e logbook.Entry) bool { return e.Time.After(latest) || e.Time.Year() < earliestYear }
	if len(misdated) == 0 && accepted.StepBack <= clockTolerance && !slices.ContainsFunc(entries, implausible) {
		return nil
	}
	in.notice(Clock, "entries up to number %d carry times that cannot be right; their order is not affected",
		records[len(records)-1].Seq)
	for _, hook := range in.hooks {
		if hook != nil && len(misdated) > 0 {
			if err := hook(in.tx, misdated); err != nil {
				return err
			}
		}
	}
	return in.update(`clock_wrong_ms = ?`, in.tx.Now().UnixMilli())
}

func (in *intake) findMisdated(entries []logbook.Entry) (misdated []Misdated, err error) {
	now := in.tx.Now()
	if now.Year() < earliestYear || in.enrolment.Enrolled.Sub(now) > materialError {
		return nil, nil // It is the hub's own clock that is wrong.
	}
	history, err := in.clockSetting().get(in.tx)
	if err != nil {
		return nil, err
	}
	line, err := in.timelineOf(entries, history)
	if err != nil {
		return nil, err
	}
	for i, r := range line.judge() {
		if r.Error.material() {
			misdated = append(misdated, Misdated{entries[i], r.Error})
		}
		history.Last = reading{Time: storable(r.Time), Error: r.Error}
	}
	return misdated, in.clockSetting().set(in.tx, history)
}

func (in *intake) timelineOf(entries []logbook.Entry, history clockHistory) (timeline, error) {
	line := timeline{earliest: time.Date(earliestYear, 1, 1, 0, 0, 0, 0, time.UTC), now: in.tx.Now()}
	if in.enrolment.Forked || in.header.Diverged || history.Drained.After(line.now) {
		// Another copy of the station may have made the last contact, or the hub's clock was fast at it.
		history = clockHistory{Reenrolled: history.Reenrolled}
	}
	line.earliest = latestOf(line.earliest, history.Drained)
	line.readings = []reading{history.Last}
	for _, e := range entries {
		line.readings = append(line.readings, reading{Time: e.Time})
		if e.Seq <= in.header.SetBackAfter {
			line.settled++
		}
	}
	sent := reading{Time: time.UnixMilli(in.header.TimeMS)}
	sent.Error.Ahead = sent.Time.Sub(line.now)
	line.rightNow = !sent.Error.material()
	if in.header.Type == typeFile {
		// A file may have been any time on its way, so only what it must have followed shows a slow clock.
		sent.Error.AtLeast = true
		if sent.Error.Ahead < 0 {
			after, err := in.fileWrittenAfter(history)
			if err != nil {
				return line, err
			}
			sent.Error.Ahead = min(sent.Time.Sub(latestOf(after, line.earliest)), 0)
		}
	}
	line.readings = append(line.readings, sent)
	return line, nil
}

// fileWrittenAfter returns the latest time, by the hub's clock, of all that the writer of a file had heard from it.
func (in *intake) fileWrittenAfter(history clockHistory) (after time.Time, err error) {
	if !history.Reenrolled {
		after = in.enrolment.Enrolled
	}
	for _, hash := range []logbook.Hash{in.confirmed, furthest(in.header.HubChain).Hash} {
		e, err := in.tx.Find(hash.String())
		if errors.Is(err, logbook.ErrNotFound) {
			continue
		}
		if err != nil {
			return after, err
		}
		if e.FromHub() {
			after = latestOf(after, e.Time)
		} else {
			after = latestOf(after, e.Stored)
		}
	}
	return after, nil
}

func latestOf(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

// setBackAfter returns the number of the station's last entry beyond seq that is dated after its own present, or 0.
// The hub sees a backlog a part at a time, and could not tell from an early part that the clock went wrong later.
func (m member) setBackAfter(tx *logbook.Tx, seq int64) (int64, error) {
	return tx.LastDatedAfter(m.stationChain(), seq, tx.Now().Add(clockTolerance))
}
