package gauge

import (
	"context"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge/codec"
	"aligntool/internal/gauge/gaugetest"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const (
	um = units.Micrometre
	// testTimeout is far more than any step needs on a loaded machine.
	testTimeout = time.Minute
)

func testContext(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), testTimeout)
	t.Cleanup(cancel)
	return ctx
}

func plug(t testing.TB) *gaugetest.Wire {
	wire := gaugetest.Open()
	t.Cleanup(func() { wire.Close() })
	return wire
}

func on(wire *gaugetest.Wire, protocol string) Instrument {
	return Instrument{Port: wire.Port, Dial: wire.Dial, Protocol: protocol, Unit: "mm"}
}

func mustOpen(t testing.TB, i Instrument) *Gauge {
	t.Helper()
	g, err := Folder("").Open(i)
	if err != nil {
		t.Fatal(err)
	}
	g.Timeout = testTimeout
	t.Cleanup(func() { g.Close() })
	return g
}

func send(t testing.TB, wire io.Writer, data string) {
	t.Helper()
	if _, err := io.WriteString(wire, data); err != nil {
		t.Error(err)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(testTimeout); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("never happened: %s", what)
		}
	}
}

// wantLength is used as wantLength(t, 5*um)(g.Request(ctx)).
func wantLength(t *testing.T, want units.Length) func(Reading, error) {
	return func(got Reading, err error) {
		t.Helper()
		if err != nil || got.Length != want {
			t.Fatalf("got %v, %v; want %v", got.Length, err, want)
		}
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one with %q", parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q is missing from %q", part, err)
		}
	}
	if text := lang.Message(err); text.In(lang.Japanese) == "" || strings.Contains(text.EN+text.In(lang.Japanese), "%!") {
		t.Errorf("not well put in both languages: %q, %q", text.EN, text.In(lang.Japanese))
	}
}

func TestPressesAreTakenInOrderEvenAfterAnUnplug(t *testing.T) {
	for _, wire := range []*gaugetest.Wire{plug(t), gaugetest.InProcess()} {
		g, ctx := mustOpen(t, on(wire, "mitutoyo-01a")), testContext(t)
		send(t, wire, "01A+0000.000\r01A+0000.060\r911\r01A+00")
		wantLength(t, 0)(g.Take(ctx, nil))
		send(t, wire, "00.120\r01A-0000.060\r")
		eventually(t, "four frames wait", func() bool { return len(g.queue) == 4 })
		wire.Close()
		wantLength(t, 60*um)(g.Take(ctx, nil))
		if _, err := g.Take(ctx, nil); !IsFault(err) || errs.CodeOf(err) != errs.Invalid {
			t.Fatalf("911 gave %v, want an invalid fault", err)
		}
		wantLength(t, 120*um)(g.Take(ctx, nil))
		wantLength(t, -60*um)(g.Take(ctx, nil))
		_, err := g.Take(ctx, nil)
		wantError(t, err, "unplugged", wire.Port)
		if !errors.Is(err, ErrUnplugged) || errs.CodeOf(err) != errs.Unavailable {
			t.Errorf("%v is not ErrUnplugged and unavailable", err)
		}
	}
}

func TestRequestIgnoresWhatCameBefore(t *testing.T) {
	wire := plug(t)
	send(t, wire, "M1,+001.000\r")
	g := mustOpen(t, on(wire, "keyence-lk"))
	send(t, wire, "M1,+002.000\rM1,+003.")
	eventually(t, "a frame waits", func() bool { return len(g.queue) >= 1 })
	go wire.Answer(func(string) string { return "000\rM1,+004.000\r" })
	wantLength(t, 4000*um)(g.Request(testContext(t)))
}

func TestTakeAsksOnASignal(t *testing.T) {
	wire := plug(t)
	replies := []string{"M0,+00.010\r\n", "M0,+00.020\r\n"}
	go wire.Answer(func(request string) (reply string) {
		if request == "M0" && len(replies) > 0 {
			reply, replies = replies[0], replies[1:]
		}
		return reply
	})
	g, enter := mustOpen(t, on(wire, "keyence-dl")), make(chan struct{}, 2)
	enter <- struct{}{}
	enter <- struct{}{}
	close(enter)
	wantLength(t, 10*um)(g.Take(testContext(t), enter))
	wantLength(t, 20*um)(g.Take(testContext(t), enter))
	send(t, wire, "DR,00,+00.030\r\n")
	wantLength(t, 30*um)(g.Take(testContext(t), enter))
}

func TestSilenceNamesCauseAndRemedy(t *testing.T) {
	g := mustOpen(t, on(plug(t), "opto-rs"))
	g.Timeout = 20 * time.Millisecond
	_, err := g.Request(t.Context())
	wantError(t, err, "no reading", "switch it on", "4800 baud 7E2")
	if !errors.Is(err, ErrSilent) || errs.CodeOf(err) != errs.Unavailable {
		t.Errorf("%v is not ErrSilent and unavailable", err)
	}
}

func TestTwoChannelsAreNeverMixed(t *testing.T) {
	wire := plug(t)
	g := mustOpen(t, on(wire, "mitutoyo-01a"))
	send(t, wire, "02A+0000.010\r03A+0000.020\r")
	wantLength(t, 10*um)(g.Take(testContext(t), nil))
	_, err := g.Take(testContext(t), nil)
	wantError(t, err, "--channel")

	wire = plug(t)
	go wire.Answer(func(string) string { return "M0,+EE.EEE,+00.056\r\n" })
	_, err = mustOpen(t, on(wire, "keyence-dl")).Request(testContext(t))
	wantError(t, err, "--channel")
}

// stream writes frames in turn, over and over, until the wire is closed.
func stream(wire io.Writer, frames ...string) {
	for n := 0; ; n++ {
		if _, err := io.WriteString(wire, frames[n%len(frames)]); err != nil {
			return
		}
		time.Sleep(2 * time.Millisecond)
	}
}

func TestAStreamedValueIsNoButtonPress(t *testing.T) {
	wire := plug(t)
	g := mustOpen(t, on(wire, "laser-head"))
	go stream(wire, "LH,+1.234,-0.567,90.0\r\n")
	eventually(t, "values arrive", func() bool { return len(g.queue) > 3 })
	brief, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if r, err := g.Take(brief, nil); !errors.Is(err, ErrSilent) {
		t.Errorf("took %v, %v", r.Length, err)
	}
	both, err := g.RequestAll(testContext(t))
	if err != nil || len(both) != 2 || both[0].Length != 1234*um || both[1].Length != -567*um || *both[1].Roll != 90 {
		t.Errorf("got %+v, %v", both, err)
	}
}

func TestContinuousOutputIsFoundOut(t *testing.T) {
	for frames, streaming := range map[int]bool{5: false, 12: true} {
		wire := plug(t)
		g := mustOpen(t, on(wire, "mitutoyo-01a"))
		send(t, wire, strings.Repeat("01A+0000.000\r", frames))
		eventually(t, "all arrive", func() bool { return len(g.queue) == frames })
		for range 4 {
			wantLength(t, 0)(g.Take(testContext(t), nil))
		}
		if err := g.ConfirmPresses(testContext(t)); (err != nil) != streaming {
			t.Errorf("after %d frames: %v", frames, err)
		}
	}
}

func TestAPressedOptoGaugeIsFreedFromHold(t *testing.T) {
	t.Parallel()
	wire := plug(t)
	asked := make(chan string, 1)
	go wire.Answer(func(request string) string {
		if request == "?" {
			asked <- request
		}
		return ""
	})
	g := mustOpen(t, on(wire, "opto-rs"))
	send(t, wire, "+000.010\r")
	wantLength(t, 10*um)(g.Take(testContext(t), nil))
	eventually(t, "a request follows", func() bool { return len(asked) > 0 })
}

func TestTestFindsAWrongUnitOrMode(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ unit, mode, want string }{{"IN", "NOR", "set to in"}, {"MM", "MAX", "normal mode"}, {"ERR1", "ERR1", ""}} {
		wire := plug(t)
		go wire.Answer(func(request string) string {
			return map[string]string{"UNI?": c.unit, "MOD?": c.mode, "?": "+000.010"}[request] + "\r"
		})
		readings, err := mustOpen(t, on(wire, "opto-rs")).Test(testContext(t))
		if c.want != "" {
			wantError(t, err, c.want)
		} else if err != nil || readings[0].Length != 10*um {
			t.Errorf("a gauge without the enquiries gave %v, %v", readings, err)
		}
	}
}

// simplexCable sends a value when DTR comes back on.
type simplexCable struct {
	net.Conn
	gauge net.Conn
	off   time.Time
	pulse chan time.Duration
}

func (c *simplexCable) Write([]byte) (int, error) { panic("TXD is the simplex cable's power supply") }

func (c *simplexCable) SetDTR(on bool) error {
	if !on {
		c.off = time.Now()
		return nil
	}
	c.pulse <- time.Since(c.off)
	_, err := io.WriteString(c.gauge, "+000.250\r")
	return err
}

func TestSimplexAsksByDTRAlone(t *testing.T) {
	cable := &simplexCable{pulse: make(chan time.Duration, 100)}
	cable.Conn, cable.gauge = net.Pipe()
	g := mustOpen(t, Instrument{Protocol: "opto-rs-simplex", Unit: "mm", Dial: func() (io.ReadWriteCloser, error) { return cable, nil }})
	wantLength(t, 250*um)(g.Request(testContext(t)))
	if pulse := <-cable.pulse; pulse < 110*time.Millisecond {
		t.Errorf("DTR was off for %v, and the manual asks for 110 ms", pulse)
	}
}

func TestNorbarIsToldToSendResults(t *testing.T) {
	wire := plug(t)
	go wire.Answer(func(request string) string {
		return map[string]string{"RE:1": "OK:1\r\nRE:D:20.0,C,2\r\nRE:F:34.5,C,OK,3,OK,1,OK\r\n"}[request]
	})
	i := on(wire, "norbar")
	i.Unit = "nm"
	if r, err := mustOpen(t, i).Take(testContext(t), nil); err != nil || r.Torque != 34_500_000 || r.TorqueResolution != 100_000 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestSettled(t *testing.T) {
	wire := plug(t)
	moving := []string{"01A+0000.100\r", "01A+0000.200\r", "01A+0000.200\r", "911\r", "01A+0000.200\r", "01A+0000.250\r"}
	go wire.Answer(func(string) (reply string) {
		if len(moving) == 0 {
			return "01A+0000.300\r"
		}
		reply, moving = moving[0], moving[1:]
		return reply
	})
	wantLength(t, 300*um)(mustOpen(t, on(wire, "mitutoyo-01a")).Settled(testContext(t), Settle{For: time.Millisecond}))
}

func TestStillnessNeedsTheWholeTimeWithinTheBand(t *testing.T) {
	for name, c := range map[string]struct {
		values  []units.Length
		every   time.Duration
		settles int
	}{
		"flicker of one count": {[]units.Length{10, 20, 10, 20, 10, 20}, 250 * time.Millisecond, 4},
		"creep":                {[]units.Length{10, 20, 30, 40, 50, 60, 70}, 250 * time.Millisecond, -1},
		"a bump starts again":  {[]units.Length{10, 10, 90, 10, 10, 10}, 500 * time.Millisecond, 5},
		"gaps":                 {[]units.Length{10, 10, 10, 10}, 2 * time.Second, -1},
	} {
		var run stillness
		at := time.Now()
		if got := slices.IndexFunc(c.values, func(v units.Length) bool {
			at = at.Add(c.every)
			return run.add(Reading{Length: v * um, Resolution: 10 * um, At: at}, Settle{})
		}); got != c.settles {
			t.Errorf("%s: settled at %d, want %d", name, got, c.settles)
		}
	}
}

func TestAnswersAreToldFromPresses(t *testing.T) {
	start := time.Now()
	for name, c := range map[string]struct {
		data    string
		after   time.Duration
		pressed []bool
	}{
		"the answer, then a press":  {"01A+0000.001\r01A+0000.002\r", time.Second, []bool{false, true}},
		"a late answer":             {"01A+0000.001\r", 2 * time.Second, []bool{false}},
		"long after the request":    {"01A+0000.001\r", 4 * time.Second, []bool{true}},
		"a press on another gauge":  {"02A+0000.001\r01A+0000.002\r", time.Second, []bool{true, false}},
		"noise before the answer":   {"\xFF\r01A+0000.001\r", time.Second, []bool{false, false}},
		"an error is an answer too": {"911\r01A+0000.001\r", time.Second, []bool{false, true}},
	} {
		p, err := Folder("").Protocol("mitutoyo-01a")
		check(t, err)
		l := &link{protocol: &p}
		l.unanswered = []request{{channel: 1, sent: start, expires: start.Add(lateReply), answered: make(chan struct{})}}
		var pressed []bool
		for _, f := range codec.NewReceiver(&p, Options{}, start).Feed([]byte(c.data), start.Add(c.after)) {
			l.classify(f)
			pressed = append(pressed, f.Pressed)
		}
		if !slices.Equal(pressed, c.pressed) {
			t.Errorf("%s: pressed is %v, want %v", name, pressed, c.pressed)
		}
	}
}

func TestWrongSettingsAreRefused(t *testing.T) {
	for settings, want := range map[string]string{
		"protocol=mitutoyo-01a":                    "--unit mm",
		"protocol=opto-rs unit=Nm":                 "does not measure in N·m",
		"protocol=norbar unit=mm":                  "does not measure in mm",
		"protocol=cdi channel=2":                   "only channel 1",
		"protocol=keyence-dl channel=0":            "1 to 15",
		"protocol=optoncdt":                        "--range",
		"protocol=optoncdt range=20":               "no ILD1420",
		"protocol=modbus":                          "--scale",
		"protocol=od-mini model=15":                "--scale and --range",
		"protocol=cdi calibration_months=12":       "--calibrated",
		"protocol=../instruments":                  "mitutoyo-01a, u-wave",
		"protocol=cdi":                             "--port",
		"protocol=cdi port=testdata/no-such-port":  "aligntool ports",
		"protocol=cdi port=testdata/transcripts/.": "aligntool ports",
	} {
		var i Instrument
		for _, setting := range strings.Fields(settings) {
			key, value, _ := strings.Cut(setting, "=")
			check(t, i.Set(key, value))
		}
		_, err := Folder("").Open(i)
		wantError(t, err, want)
	}
}
