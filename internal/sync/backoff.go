package sync

import (
	"context"
	"math/rand/v2"
	"time"
)

// backoff spaces attempts out, with jitter so that stations do not return all at once.
type backoff struct{ longest, last time.Duration }

// next returns a channel that fires when the next attempt is due.
func (b *backoff) next() <-chan time.Time {
	b.last = min(max(2*b.last, 50*time.Millisecond), b.longest)
	return time.After(b.last/2 + rand.N(b.last/2))
}

// reset makes the next pause the shortest.
func (b *backoff) reset() { b.last = 0 }

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
