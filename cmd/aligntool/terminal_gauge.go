package main

import (
	"bufio"
	"context"
	"errors"
	"time"

	"github.com/urfave/cli/v2"

	"aligntool/internal/capture"
	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func waitFlag() cli.Flag {
	return &cli.StringFlag{Name: "timeout", Usage: "give up after `TIME` without a value (default: at a terminal never, otherwise 30s)"}
}

// terminalGauge takes single values from a gauge for someone at the keyboard.
type terminalGauge struct {
	*gauge.Gauge
	c       *cli.Context
	timeout time.Duration
	settle  bool
	// lines has what is typed, a line at a time, and is closed at the end of the input.
	lines <-chan string
}

func (in *input) openCapture() (*terminalGauge, error) {
	timeout := parsed(in, "timeout", parseWait)
	if !in.c.IsSet("timeout") && !isTerminal(in.c.App.Reader) {
		timeout = 30 * time.Second // nobody is there to press Ctrl+C
	}
	g, err := in.openGauge()
	if err != nil {
		return nil, err
	}
	if timeout > 0 {
		g.Timeout = min(g.Timeout, timeout)
	}
	warnIfOverdue(in.c, g.Instrument())
	lines := make(chan string)
	go func() {
		defer close(lines)
		for scanner := bufio.NewScanner(in.c.App.Reader); scanner.Scan(); {
			select {
			case lines <- units.Normalize(scanner.Text()):
			case <-in.c.Done():
				return
			}
		}
	}()
	return &terminalGauge{g, in.c, timeout, in.c.Bool("settle"), lines}, nil
}

// trigger is what makes a gauge give a value.
type trigger int

const (
	triggerButton trigger = iota
	triggerEnter
	triggerEither
)

func (g *terminalGauge) trigger() trigger {
	switch {
	case !g.CanRequest():
		return triggerButton
	case g.settle || !g.Protocol().Button:
		return triggerEnter
	}
	return triggerEither
}

// take waits for one value. Error frames are reported, and the wait goes on.
func (g *terminalGauge) take() (capture.Value, error) {
	ctx, cancel := g.limited()
	defer cancel()
	for {
		reading, err := g.takeOnce(ctx)
		if fault, ok := errors.AsType[*gauge.Fault](err); !ok || fault.Cancel {
			return capture.Value{Reading: reading, Instrument: g.Instrument()}, err
		}
		progress(g.c).line("  Not a reading: %s. Take it again.", err)
	}
}

func (g *terminalGauge) limited() (context.Context, context.CancelFunc) {
	if g.timeout == 0 {
		return context.WithCancel(g.c.Context)
	}
	return context.WithTimeout(g.c.Context, g.timeout)
}

func (g *terminalGauge) takeOnce(ctx context.Context) (gauge.Reading, error) {
	if g.settle {
		if err := g.awaitEnter(ctx); err != nil {
			return gauge.Reading{}, err
		}
		return g.Settled(ctx, gauge.Settle{})
	}
	// Only one line is read for each value, so that lines typed ahead keep their turn.
	ctx, cancel := context.WithCancelCause(ctx)
	ask, done := make(chan struct{}, 1), make(chan struct{})
	go func() {
		defer close(done)
		switch err := g.awaitEnter(ctx); {
		case err == nil:
			ask <- struct{}{}
		case errors.Is(err, capture.ErrOutOfReach), errors.Is(err, errNoMoreInput) && !g.Protocol().Button:
			cancel(err)
		}
	}()
	reading, err := g.Take(ctx, ask)
	cancel(nil)
	<-done
	if cause := context.Cause(ctx); err != nil && (errors.Is(cause, capture.ErrOutOfReach) || errors.Is(cause, errNoMoreInput)) {
		err = cause
	}
	return reading, err
}

var errNoMoreInput = errs.Invalidf("the input ended before Enter was pressed")

func (g *terminalGauge) awaitEnter(ctx context.Context) error {
	for {
		select {
		case line, open := <-g.lines:
			switch {
			case !open:
				return errNoMoreInput
			case line == "x":
				return capture.ErrOutOfReach
			case line == "":
				return nil
			}
			progress(g.c).line("  Values are not typed here: press Enter alone, or x if this position is out of reach.")
		case <-ctx.Done():
			return errs.Unavailablef("waiting for Enter: %w", contextError(ctx))
		}
	}
}

// keptSoFar adds to an interruption what the user most wants to know.
func keptSoFar(err error) error {
	if errors.Is(err, context.Canceled) {
		err = errs.Invalidf("stopped")
	}
	return errs.Invalidf("%w\nEverything reported as saved is kept", err)
}

// contextError is ctx.Err with words for every language.
func contextError(ctx context.Context) error {
	meaning := lang.T("stopped")
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		meaning = lang.T("the time ran out")
	}
	return glossedError{ctx.Err(), meaning}
}
