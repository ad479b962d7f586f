package gauge

import (
	"context"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// Settle says when a value is at rest. The zero value is one count, or 2 µm if that is more, for a second.
type Settle struct {
	Within units.Length
	For    time.Duration
}

// Settled returns a value once it has stayed within a band for a time. A
// fault starts the time again; ctx bounds the wait.
func (g *Gauge) Settled(ctx context.Context, s Settle) (Reading, error) {
	if g.link.protocol.Torque {
		return Reading{}, errs.Invalidf("a wrench's value does not settle: take the result it sends")
	}
	var rest stillness
	var unsettled error
	for r, err := range g.Stream(ctx) {
		switch {
		case IsFault(err):
			rest = stillness{}
			unsettled = err
		case err != nil && ctx.Err() != nil && unsettled != nil:
			return Reading{}, unsettled
		case err != nil:
			return Reading{}, err
		case rest.add(r, s):
			return r, nil
		case unsettled == nil || IsFault(unsettled):
			unsettled = errs.Invalidf(
				"the value did not settle: let the shaft come to rest, and check that the bracket is tight")
		}
	}
	return Reading{}, ctx.Err()
}

// stillness is a run of values within one band.
type stillness struct {
	low, high   units.Length
	first, last time.Time
	count       int
}

func (run *stillness) add(r Reading, s Settle) (settled bool) {
	if s.Within == 0 {
		s.Within = max(r.Resolution, 2*units.Micrometre)
	}
	if s.For == 0 {
		s.For = time.Second
	}
	run.low = min(run.low, r.Length)
	run.high = max(run.high, r.Length)
	// Nothing is known of what the shaft did during a gap.
	if run.count == 0 || run.high-run.low > s.Within || r.At.Sub(run.last) > staleAfter {
		*run = stillness{low: r.Length, high: r.Length, first: r.At}
	}
	run.last = r.At
	run.count++
	return run.count >= 3 && r.At.Sub(run.first) >= s.For
}

// staleAfter is how long a value counts as the present one. The slowest gauge is asked once a second.
const staleAfter = 1500 * time.Millisecond
