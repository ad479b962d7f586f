package gauge

import (
	"sync"
	"testing"

	"aligntool/internal/gauge/codec"
	"aligntool/internal/gauge/gaugetest"
)

// sylvac plays a gauge whose unit and mode can be switched. With neither, it is off.
type sylvac struct {
	*gaugetest.Wire
	mu         sync.Mutex
	unit, mode string
}

func newSylvac(t *testing.T, unit, mode string) *sylvac {
	s := &sylvac{Wire: plug(t), unit: unit, mode: mode}
	go s.Answer(func(request string) string {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.unit == "" {
			return ""
		}
		return map[string]string{"UNI?": s.unit, "MOD?": s.mode, "?": "+000.010"}[request] + "\r"
	})
	return s
}

func (s *sylvac) set(unit, mode string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.unit = unit
	s.mode = mode
}

func TestUnitAndModeAreAskedOnConnecting(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		unit, mode string
		sends      codec.Mode
		want       string
	}{
		{"IN", "NOR", "", "set to in"},
		{"MM", "MAX", "", "normal mode"},
		{"MM", "DEL", ModeStream, "normal mode"},
	} {
		dial := newSylvac(t, c.unit, c.mode)
		i := on(dial.Wire, "opto-rs")
		i.Mode = c.sends
		g := mustOpen(t, i)
		go stream(dial, "+000.010\r")
		_, err := g.Request(testContext(t))
		wantError(t, err, c.want)
	}
}

func TestCheckFindsASwitchAndKeepsPresses(t *testing.T) {
	t.Parallel()
	dial := newSylvac(t, "MM", "NOR")
	g := mustOpen(t, on(dial.Wire, "opto-rs"))
	ctx := testContext(t)
	send(t, dial, "+000.020\r")
	check(t, g.Check(ctx))
	wantLength(t, 20*um)(g.Take(ctx, nil))

	dial.set("MM", "MIN")
	if err := g.Check(ctx); !IsFault(err) {
		t.Fatalf("a gauge that holds its minimum gave %v", err)
	}
	send(t, dial, "+000.030\r")
	_, err := g.Take(ctx, nil)
	wantError(t, err, "normal mode")

	dial.set("MM", "NOR")
	check(t, g.Check(ctx))
	wantLength(t, 10*um)(g.Request(ctx))
}

func TestAGaugeThatWasOffOrIsSwitchedIsAskedAgain(t *testing.T) {
	t.Parallel()
	dial := newSylvac(t, "", "")
	m := newManager(t, named("dial", dial.Wire, "opto-rs", 1))
	mustShare(t, m, "dial")
	dial.set("IN", "NOR")
	await(t, m, "dial", Faulted)
	dial.set("MM", "NOR")
	await(t, m, "dial", Live, 10*um)
}

func TestAnEnquiryThatIsNotKnownGivesNoPress(t *testing.T) {
	t.Parallel()
	dial := newSylvac(t, "ERR1", "ERR1")
	g := mustOpen(t, on(dial.Wire, "opto-rs"))
	check(t, g.Check(testContext(t)))
	send(t, dial, "+000.020\r")
	wantLength(t, 20*um)(g.Take(testContext(t), nil))
}
