package sync

import (
	"time"
)

// materialError is how wrong a clock must be to discredit what was written under it.
// It is more than the wrong time zone makes of a clock, and less than the wrong day does.
const materialError = 22 * time.Hour

// ClockError says how wrong a station's clock was. The zero value is a clock that is not known to be wrong.
type ClockError struct {
	// Ahead is how far the clock was ahead of the hub's. It is negative for a slow clock.
	Ahead time.Duration `json:"ahead_ns,omitempty"`
	// AtLeast is set if the error was not measured, and may have been larger.
	AtLeast bool `json:"at_least,omitempty"`
}

func (e ClockError) material() bool { return e.Ahead.Abs() > materialError }

// survives reports whether a clock must still be materially wrong after a step forward in its readings:
// the step is too short for a slow clock to have been put right, or for a fast one to have gone wrong.
func (e ClockError) survives(step time.Duration) bool {
	return e.material() && step < e.Ahead.Abs()-materialError
}

// reading is a time that a station's clock showed.
type reading struct {
	Time  time.Time  `json:"time"`
	Error ClockError `json:"error"`
}

// timeline is all that the hub knows about the times of some entries that have just arrived.
type timeline struct {
	// readings are the one before the entries, which may be zero, then one for each entry,
	// and last the one at which the station sent them.
	readings []reading
	// The entries were written between earliest and now, by the hub's clock.
	earliest, now time.Time
	// rightNow is set if the station's clock is known to be right at present.
	rightNow bool
	// settled counts the entries at the start that were written before the clock was last set back.
	settled int
}

// judge returns the entries' readings, with the error of each that was made under a materially wrong clock.
func (l timeline) judge() []reading {
	last := len(l.readings) - 1
	l.spreadBack(last)
	for i := 1; i < last; i++ {
		if !l.readings[i].Error.material() {
			l.judgeEntry(i)
		}
	}
	return l.readings[1:last]
}

func (l timeline) stepTo(i int) time.Duration { return l.readings[i].Time.Sub(l.readings[i-1].Time) }

// spreadBack gives the error of reading i to the entries before it, back to where the clock may have gone wrong.
func (l timeline) spreadBack(i int) {
	known := l.readings[i]
	for ; i > 1 && known.Error.material(); i-- {
		before := &l.readings[i-1]
		var sameClock bool
		if known.Error.Ahead < 0 {
			setBack := l.stepTo(i) < -materialError || before.Time.After(known.Time.Add(clockTolerance))
			sameClock = !setBack && i-1 > l.settled
		} else {
			sameClock = known.Error.survives(l.stepTo(i)) || before.Time.After(l.now.Add(materialError))
		}
		if !sameClock || before.Error.material() {
			return
		}
		before.Error = known.Error
	}
}

// judgeEntry looks for what the record shows against reading i, even if the clock has been put right since.
func (l timeline) judgeEntry(i int) {
	before, entry := l.readings[i-1], &l.readings[i]
	step := l.stepTo(i)
	switch {
	case entry.Time.Sub(l.now) > materialError:
		entry.Error = ClockError{Ahead: entry.Time.Sub(l.now), AtLeast: true}
		l.spreadBack(i)
	case before.Error.Ahead < 0 && before.Error.survives(step):
		entry.Error = before.Error
	case l.earliest.Sub(entry.Time) > materialError:
		entry.Error = ClockError{Ahead: -l.earliest.Sub(entry.Time), AtLeast: true}
	case step >= -materialError || before.Error.Ahead > materialError:
		// The time is plausible, or the step back only put a fast clock right.
	case l.rightNow && l.neverPutForward(i, ClockError{Ahead: step}):
		// The clock has been right since this step back, so it was fast before.
		l.readings[i-1].Error = ClockError{Ahead: -step, AtLeast: true}
		l.spreadBack(i - 1)
	default:
		entry.Error = ClockError{Ahead: step, AtLeast: true}
	}
}

// neverPutForward reports whether a clock that was slow at reading i would have to be slow still.
func (l timeline) neverPutForward(i int, slow ClockError) bool {
	for i++; i < len(l.readings); i++ {
		if !slow.survives(l.stepTo(i)) {
			return false
		}
	}
	return true
}
