package account

import (
	"maps"
	"math"
	"sync"
	"time"

	"aligntool/internal/errs"
)

// ErrTooMany is in the chain of the error for a try that came too soon after wrong ones.
var ErrTooMany = errs.Errorf(errs.TooMany, "too many wrong passwords")

// attempt is one try at a password. A name that has no account is limited like any other.
type attempt struct{ account, address string }

// allowance is some wrong tries at once, and then one for each interval.
type allowance struct {
	key      string
	burst    int
	interval time.Duration
}

func (a attempt) allowances() []allowance {
	// An address gets more, since a whole office may share one.
	return []allowance{
		{key: "account " + a.account, burst: 5, interval: 3 * time.Minute},
		{key: "address " + a.address, burst: 30, interval: 20 * time.Second},
	}
}

// tries holds the time by which each allowance will be whole again.
type tries struct {
	mu    sync.Mutex
	whole map[string]time.Time
}

// take counts a try as wrong before it is checked, so that many at once gain nothing.
func (t *tries) take(a attempt, now time.Time) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.whole == nil {
		t.whole = map[string]time.Time{}
	}
	maps.DeleteFunc(t.whole, func(_ string, whole time.Time) bool { return !whole.After(now) })
	for _, limit := range a.allowances() {
		if _, used := t.whole[limit.key]; !used {
			continue
		}
		if wait := t.whole[limit.key].Sub(now) - time.Duration(limit.burst-1)*limit.interval; wait > 0 {
			return errs.Errorf(errs.TooMany, "%w: try again in %d min", ErrTooMany, int(math.Ceil(wait.Minutes())))
		}
	}
	for _, limit := range a.allowances() {
		if _, used := t.whole[limit.key]; !used {
			t.whole[limit.key] = now
		}
		t.whole[limit.key] = t.whole[limit.key].Add(limit.interval)
	}
	return nil
}

// forgive takes back a try that proved right.
func (t *tries) forgive(a attempt) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, limit := range a.allowances() {
		t.whole[limit.key] = t.whole[limit.key].Add(-limit.interval)
	}
}
