package codec

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"aligntool/internal/lang"
)

const (
	// DefaultPace is longer than a double click takes, and shorter than moving a wrench to the next bolt.
	DefaultPace = 700 * time.Millisecond
	// maxClicks is the most results that one pull on a wrench gives.
	maxClicks = 3
	// maxBurstTime is how long results may pour in before the operator is told.
	maxBurstTime = 3 * time.Second
	// clockSlack allows for a clock that shows whole seconds, and for the radio's delay.
	clockSlack = 2 * time.Second
	// maxRemembered is twice the 999 results that a Tohnichi's counter tells apart.
	maxRemembered = 2000
)

// stamp is a wrench's own mark on a result. It is zero for a wrench that makes none.
type stamp struct {
	text    string
	counter int
	clock   time.Time
}

// Tightenings makes each tightening count once. It holds a wrench's result until no other has followed
// within the pace, because only then is it known to be neither half of a double click nor the first line
// of a memory dump. Whatever it does not pass on, it tells of in a notice. It is not safe for concurrent use.
type Tightenings struct {
	pace     time.Duration
	wrenches map[int]*wrench // by channel
}

// NewTightenings returns a Tightenings that has seen nothing yet.
func NewTightenings(o Options) *Tightenings {
	return &Tightenings{pace: cmp.Or(o.Pace, DefaultPace), wrenches: map[int]*wrench{}}
}

// Pace is how long after Add a result is ready for Release.
func (t *Tightenings) Pace() time.Duration { return t.pace }

// Add takes a frame with a value that the operator sent, and returns what was due before it.
func (t *Tightenings) Add(f *Frame) []*Frame {
	due := t.Release(f.At)
	channel := f.messages[0].channel
	if t.wrenches[channel] == nil {
		t.wrenches[channel] = &wrench{}
	}
	w := t.wrenches[channel]
	if len(w.burst) > 0 && f.At.Sub(w.burst[0].At) > max(maxBurstTime, maxClicks*t.pace) {
		w.pouring = true
		due = append(due, w.judge()...)
	}
	w.burst = append(w.burst, result{f})
	return due
}

// Release returns the notices and the tightenings of every wrench that has been quiet for the pace.
// A notice comes before the tightening that it is about.
func (t *Tightenings) Release(now time.Time) (due []*Frame) {
	for _, channel := range slices.Sorted(maps.Keys(t.wrenches)) {
		w := t.wrenches[channel]
		if len(w.burst) > 0 && now.Sub(w.burst[len(w.burst)-1].At) >= t.pace {
			due = append(due, w.judge()...)
			w.pouring = false
		}
	}
	return due
}

// wrench is what is known of one wrench.
type wrench struct {
	// burst holds results that each came within the pace of the one before.
	burst []result
	// pouring says that the burst has gone on for longer than any pull.
	pouring bool
	// seen holds the identities of the newest stamped results.
	seen []string
	// counted is the last result that was passed on, and heard is the last that was no repeat.
	counted, heard result
}

// judge empties the burst, and returns its notices and at most one tightening.
func (w *wrench) judge() (out []*Frame) {
	fresh, repeats := w.withoutRepeats(w.burst)
	w.burst = nil
	if len(repeats) > 0 {
		text := lang.F("the wrench sent a result again, which counts only once (repeats: %d)", len(repeats))
		out = append(out, repeats[len(repeats)-1].notice(NoticeRepeat, text))
	}
	if len(fresh) == 0 {
		return out
	}
	live, stored := w.withoutStored(fresh)
	w.heard = fresh[len(fresh)-1]
	if len(stored) > 0 {
		text := lang.F("old results, or results that came all at once, were not counted (%d, the highest %s): check those bolts with the wrench",
			len(stored), highest(stored).torqueText())
		out = append(out, stored[len(stored)-1].notice(NoticeStored, text))
	}
	if len(live) == 0 {
		return out
	}
	// The bolt has had the highest torque of them, so an over-torque in a second click is kept.
	peak := highest(live)
	if len(live) > 1 {
		text := lang.F("%d clicks came too quickly to be separate bolts: only the highest, %s, counts",
			len(live), peak.torqueText())
		out = append(out, peak.notice(NoticeDoubleClick, text))
	}
	w.counted = live[len(live)-1]
	return append(out, peak.Frame)
}

// withoutRepeats knows a stamped result again at any time. Without a stamp,
// two bolts may give the same line, so it is a repeat only within one burst.
func (w *wrench) withoutRepeats(burst []result) (fresh, repeats []result) {
	for _, r := range burst {
		sameLine := slices.ContainsFunc(fresh, func(other result) bool { return other.Raw == r.Raw })
		if sameLine || slices.Contains(w.seen, r.identity()) {
			repeats = append(repeats, r)
			continue
		}
		fresh = append(fresh, r)
		if r.stamp().text != "" {
			w.seen = append(w.seen, r.identity())
		}
	}
	w.seen = w.seen[max(0, len(w.seen)-maxRemembered):]
	return fresh, repeats
}

// withoutStored tells the clicks of one pull that has just ended from results out of the wrench's memory.
func (w *wrench) withoutStored(fresh []result) (live, stored []result) {
	if len(fresh) == 1 && !w.pouring && w.continues(fresh[0]) {
		return fresh, nil
	}
	for _, r := range fresh {
		if r.isOlderThan(w.counted) {
			stored = append(stored, r)
		} else {
			live = append(live, r)
		}
	}
	late := slices.ContainsFunc(live, func(r result) bool { return !r.keepsTimeWith(live[0]) })
	if late || len(live) > maxClicks || w.pouring {
		return nil, fresh
	}
	return live, stored
}

// continues reports whether the counter shows r to be new, as it must after the wrench's clock was set back.
func (w *wrench) continues(r result) bool {
	return r.follows(w.counted) || r.follows(w.heard) && r.keepsTimeWith(w.heard)
}

// result is a wrench's frame that has a value.
type result struct{ *Frame }

func (r result) stamp() stamp {
	if r.Frame == nil {
		return stamp{}
	}
	return r.messages[0].stamp
}

func (r result) size() float64 { return math.Abs(r.messages[0].number) }

// identity includes the torque, so that a different one is never dropped as a repeat.
func (r result) identity() string {
	return r.stamp().text + " " + strconv.FormatFloat(r.size(), 'g', -1, 64)
}

func (r result) torqueText() string {
	const digits = 6
	return strings.TrimSpace(strconv.FormatFloat(r.size(), 'g', digits, 64) + " " + r.messages[0].unit)
}

func (r result) follows(before result) bool {
	return before.stamp().text != "" && r.stamp().counter == before.stamp().counter+1
}

func (r result) isOlderThan(other result) bool {
	return !r.stamp().clock.IsZero() && r.stamp().clock.Before(other.stamp().clock)
}

// keepsTimeWith reports whether two results arrived as far apart as the wrench's clock says they were made.
func (r result) keepsTimeWith(other result) bool {
	made := r.stamp().clock.Sub(other.stamp().clock)
	return r.stamp().clock.IsZero() || (made-r.At.Sub(other.At)).Abs() < clockSlack
}

func highest(results []result) result {
	return slices.MaxFunc(results, func(a, b result) int { return cmp.Compare(a.size(), b.size()) })
}
