package tolerance

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// estimate is what one way of measuring says of a quantity.
type estimate struct {
	known bool
	// The true value is taken to lie between least and most.
	value, least, most units.Length
	// unbounded says that a plane was not read, so that the true value may lie anywhere above least.
	unbounded bool
	// cold is what was read, where value is what is expected of the running machine.
	cold *units.Length

	// count is the coarsest gauge's graduation: a pass within it of the limit is marginal.
	count units.Length
	// step is how far the value moves for one count on each gauge.
	step units.Length
	// shortLever says that least and most were widened because step is many counts.
	shortLever bool

	// doubts each forbid a pass.
	doubts []lang.Text
	remark lang.Text
}

func missing(why lang.Text) estimate { return estimate{remark: why} }

func exactly(value, count units.Length) estimate {
	count = cmp.Or(count, align.TypedCount)
	return estimate{known: true, value: value, least: value, most: value, count: count, step: count}
}

// around widens a figure by the uncertainty that four clock readings would not have.
func around(figure align.Figure, count units.Length) estimate {
	found := exactly(figure.Value, count).widened(figure.Excess())
	found.step = figure.Step
	return found
}

func (e estimate) widened(by units.Length) estimate {
	e.least = max(0, e.least-by)
	e.most += by
	return e
}

// doubted returns the estimate with one more reason why it cannot pass.
func (e estimate) doubted(why lang.Text) estimate {
	e.doubts = append(slices.Clone(e.doubts), why)
	return e
}

// partial marks an estimate whose readings left a plane out, if they did.
func (e estimate) partial(unread align.Unread) estimate {
	if !unread.Any() {
		return e
	}
	e.unbounded = true
	return e.doubted(unread.Note())
}

// againstDirect widens the estimate by what its lever adds to direct, which is
// the step that the same gauge would have if it read the quantity directly.
// Rounding in two planes already costs such a gauge √2 counts, so less than that is let be.
func (e estimate) againstDirect(direct units.Length) estimate {
	if !e.known || float64(e.step) <= math.Sqrt2*float64(direct) {
		return e
	}
	e.shortLever = true
	return e.widened(e.step - direct)
}

// times scales the estimate by numerator/denominator.
func (e estimate) times(numerator, denominator units.Length) estimate {
	for _, length := range []*units.Length{&e.value, &e.least, &e.most, &e.step} {
		*length = scale(*length, numerator, denominator)
	}
	if e.cold != nil {
		e.cold = new(scale(*e.cold, numerator, denominator))
	}
	return e
}

// scale multiplies by numerator/denominator and rounds up, so that nothing beyond a limit lands on it.
func scale(length, numerator, denominator units.Length) units.Length {
	n := new(big.Int).Mul(big.NewInt(int64(length)), big.NewInt(int64(numerator)))
	n.Add(n, big.NewInt(int64(denominator-1)))
	n.Div(n, big.NewInt(int64(denominator)))
	if !n.IsInt64() {
		return units.MaxLength
	}
	return units.Length(n.Int64())
}
