package capture

import (
	"context"
	"errors"
	"slices"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/lang"
)

const (
	// pressKept is how long a page may take to say what a press was for.
	pressKept = 10 * time.Second
	// clickKept is how long a wrench's click waits for someone to say what it was for.
	clickKept = time.Hour
	// claimedWithin is how soon a page that is listening claims a click.
	claimedWithin = 2 * time.Second
	// Debounce is less than it takes to turn a shaft: a dial's second press within it is not meant,
	// and a gauge left in continuous output cannot fill every position with one value.
	Debounce = 600 * time.Millisecond
)

// Press is a value that an instrument's operator sent. The value stays at the station: a page hears
// only the ID, and answers with the bolt or the position that it is for.
type Press struct {
	ID     string `json:"id"`
	Source string `json:"source"`
	// Fault is what came in place of a value.
	Fault *gauge.Fault `json:"-"`
	// Notice is news that takes the place of no value, such as a low battery or a repeat that was left out.
	Notice lang.Text `json:"-"`

	value   Value
	claimed bool
}

// OnPress sets the function that is told of every press. It must not block.
func (g *Gauges) OnPress(tell func(Press)) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.onPress = tell
}

// listen passes on button presses and wrench clicks for as long as the instrument stays connected.
func (g *Gauges) listen(ctx context.Context, name string) {
	open, err := g.Open(name)
	if err != nil {
		return
	}
	defer open.Close()
	if !open.Protocol().Button {
		<-ctx.Done()
		return
	}
	open.OnNotice = func(notice gauge.Notice) { g.announce(Press{ID: job.NewID(), Source: name, Notice: notice.Text}) }
	var last time.Time
	for {
		reading, err := open.Take(ctx, nil)
		if fault, ok := errors.AsType[*gauge.Fault](err); ok {
			g.announce(Press{ID: job.NewID(), Source: name, Fault: fault})
			continue
		}
		if err != nil {
			return
		}
		if reading.IsTorque || reading.At.Sub(last) > Debounce {
			g.announce(Press{ID: job.NewID(), Source: name, value: g.value(reading, open.Instrument())})
		}
		last = reading.At
	}
}

func (g *Gauges) announce(press Press) {
	g.mu.Lock()
	if press.Fault == nil && press.Notice.IsZero() {
		g.presses = append(slices.DeleteFunc(g.presses, Press.forgotten), press)
	}
	tell := g.onPress
	g.mu.Unlock()
	if tell != nil {
		tell(press)
	}
}

func (p Press) expired() bool { return time.Since(p.value.At) > pressKept }

func (p Press) missed() bool {
	return p.value.IsTorque && !p.claimed && time.Since(p.value.At) < clickKept
}

func (p Press) forgotten() bool { return p.expired() && !p.missed() }

// Click is a wrench's click that no page claimed, as while the tablet's screen was off.
type Click struct {
	ID string
	Value
}

// MissedClicks lists the clicks that are in no job, oldest first.
func (g *Gauges) MissedClicks() (clicks []Click) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, press := range g.presses {
		if press.missed() && time.Since(press.value.At) > claimedWithin {
			clicks = append(clicks, Click{press.ID, press.value})
		}
	}
	return clicks
}

// DropClicks takes missed clicks off the list, once they are saved or the fitter has given them up.
func (g *Gauges) DropClicks(ids ...string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for i, press := range g.presses {
		g.presses[i].claimed = press.claimed || slices.Contains(ids, press.ID)
	}
}

// Pressed returns the value of a recent press.
func (g *Gauges) Pressed(id string) (Value, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if at := slices.IndexFunc(g.presses, func(p Press) bool { return p.ID == id && !p.expired() }); at >= 0 {
		return g.presses[at].value, nil
	}
	return Value{}, errs.Conflictf("that value came too long ago to be sure what it was for: take it again")
}
