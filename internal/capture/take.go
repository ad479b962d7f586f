package capture

import (
	"context"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
)

const (
	// seenWithin bounds how long a tap may have been on its way: the shaft may have been turned since.
	seenWithin = 5 * time.Second
	// settleTimeout is less than a page waits for an answer.
	settleTimeout = 12 * time.Second
)

// Request asks for a value from each of several sources.
type Request struct {
	// Sources gives the id of each dial's source.
	Sources map[job.Quantity]string `json:"sources"`
	// Seen is the time, in milliseconds, of the newest live value that the page had when it was tapped.
	Seen int64 `json:"seen"`
	// Press is the id of the press that set the request off, if one did.
	Press string `json:"press"`
	// Settle waits for each value to come to rest.
	Settle bool `json:"settle"`
}

// Take gets a fresh value from each source. After a press it passes over
// those that cannot be asked, which wait for their own buttons.
func (g *Gauges) Take(ctx context.Context, r Request) (Values, error) {
	sources, err := g.chosenSources(r.Sources)
	if err != nil {
		return nil, err
	}
	if len(sources) > 0 && r.Press == "" && r.Seen != 0 && time.Since(time.UnixMilli(r.Seen)) > seenWithin {
		return nil, errs.Conflictf("the tap arrived too late, so nothing was taken: tap again")
	}
	// Frames are kept by instrument, so that a head's two detectors are read together.
	frames := map[string][]gauge.Reading{}
	if r.Press != "" {
		pressed, err := g.Pressed(r.Press)
		if err != nil {
			return nil, err
		}
		frames[pressed.Instrument.Name] = []gauge.Reading{pressed.Reading}
	}
	ctx, cancel := context.WithTimeout(ctx, settleTimeout)
	defer cancel()
	values := Values{}
	for quantity, source := range sources {
		name := source.Instrument.Name
		if frames[name] == nil && (r.Press == "" || source.Protocol.Streams || !g.waitsForButton(source)) {
			if frames[name], err = g.request(ctx, source, r.Settle); err != nil {
				// The shaft will have been turned before a repeat arrived, so the tap must not be sent again.
				return nil, errs.WithCode(errs.Conflict, err)
			}
		}
		if reading := source.among(frames[name]); reading != nil {
			values[quantity] = g.value(*reading, source.Instrument)
		} else if r.Press == "" {
			return nil, source.notLive()
		}
	}
	return values, nil
}

// Showing returns what the sources show now, without asking them. It fails unless they all show a value.
func (g *Gauges) Showing(ids map[job.Quantity]string) (Values, error) {
	sources, err := g.chosenSources(ids)
	if err != nil {
		return nil, err
	}
	values := Values{}
	for quantity, source := range sources {
		reading := source.Live()
		if reading == nil {
			return nil, source.notLive()
		}
		values[quantity] = g.value(*reading, source.Instrument)
	}
	return values, nil
}

func (g *Gauges) waitsForButton(source Source) bool {
	open, err := g.Open(source.Instrument.Name)
	if err != nil {
		return false
	}
	defer open.Close()
	return !open.CanRequest()
}

func (g *Gauges) request(ctx context.Context, source Source, settle bool) ([]gauge.Reading, error) {
	if source.Live() == nil {
		return nil, source.notLive()
	}
	open, err := g.Open(source.Instrument.Name)
	if err != nil {
		return nil, err
	}
	defer open.Close()
	if err := open.Check(ctx); err != nil {
		return nil, err
	}
	if !settle {
		return open.RequestAll(ctx)
	}
	reading, err := open.Settled(ctx, gauge.Settle{})
	return []gauge.Reading{reading}, err
}
