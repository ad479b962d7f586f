package gauge

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"aligntool/internal/gauge/codec"
	"aligntool/internal/gauge/gaugetest"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func newManager(t *testing.T, instruments ...Instrument) *Manager {
	m := NewManager("")
	t.Cleanup(m.Close)
	for _, i := range instruments {
		check(t, m.Add(i))
	}
	return m
}

func named(name string, wire *gaugetest.Wire, protocol string, channel int) Instrument {
	i := on(wire, protocol)
	i.Name, i.Channel = name, &channel
	return i
}

// await looks only when Changes says so, which tests that too.
func await(t *testing.T, m *Manager, name string, state State, values ...units.Length) (s Status) {
	t.Helper()
	for range m.Changes(testContext(t)) {
		var err error
		s, err = m.Status(name)
		check(t, err)
		if s.State == state && len(s.Readings) == len(values) && (len(values) == 0 || s.Readings[0].Length == values[0]) {
			return s
		}
	}
	t.Fatalf("%s is %s with %v (%s), want %s with %v", name, s.State, s.Readings, s.Problem, state, values)
	return s
}

func mustShare(t *testing.T, m *Manager, name string) *Gauge {
	t.Helper()
	g, err := m.Open(name)
	check(t, err)
	g.Timeout = testTimeout
	t.Cleanup(func() { g.Close() })
	return g
}

// multiplexer answers channel n with n tenths of a millimetre.
func multiplexer(wire *gaugetest.Wire) {
	wire.Answer(func(channel string) string { return fmt.Sprintf("0%sA+0000.%[1]s00\r", channel) })
}

func TestChannelsShareAPortAndComeAndGo(t *testing.T) {
	t.Parallel()
	mux, laser := plug(t), plug(t)
	go multiplexer(mux)
	go laser.Answer(func(string) string { return "M0,+01.234,+99.999\r\n" })
	m := newManager(t, named("rim", mux, "mitutoyo-01a", 1), named("face", mux, "mitutoyo-01a", 2),
		named("near", laser, "keyence-dl", 1), named("far", laser, "keyence-dl", 2))
	await(t, m, "rim", Live, 100*um)
	await(t, m, "FACE", Live, 200*um)
	await(t, m, "near", Live, 1234*um)
	if s := await(t, m, "far", Faulted); !strings.Contains(s.Problem.In(lang.Japanese), "測定範囲外") {
		t.Errorf("the problem is %q", s.Problem.In(lang.Japanese))
	}
	wantError(t, m.Add(named("Rim", mux, "mitutoyo-01a", 3)), "already")
	if tried, err := m.Try(testContext(t), named("", mux, "mitutoyo-01a", 3)); err != nil || tried[0].Length != 300*um {
		t.Errorf("trying channel 3 gave %v, %v", tried, err)
	}

	rim := mustShare(t, m, "rim")
	check(t, m.Remove("rim"))
	if _, err := rim.Request(testContext(t)); !errors.Is(err, ErrUnplugged) {
		t.Errorf("a removed instrument gave %v", err)
	}
	wantLength(t, 200*um)(mustShare(t, m, "face").Request(testContext(t)))

	check(t, m.Add(named("other", mux, "cdi", 1)))
	if s := await(t, m, "other", Disconnected); !strings.Contains(s.Problem.EN, "another protocol") {
		t.Errorf("the problem is %q", s.Problem)
	}
	if all := m.Statuses(); len(all) != 4 || all[0].Instrument.Name != "face" {
		t.Errorf("statuses are %v", all)
	}
	m.Close()
	mustOpen(t, on(mux, "cdi")) // the port is free again
}

func TestAGaugeFoundInTheWrongUnitGivesNoValueUntilItIsRight(t *testing.T) {
	t.Parallel()
	wire := plug(t)
	var unit atomic.Value
	unit.Store("IN")
	go wire.Answer(func(request string) string {
		return map[string]string{"UNI?": unit.Load().(string), "MOD?": "NOR", "?": "+000.010"}[request] + "\r"
	})
	g := mustShare(t, newManager(t, named("dial", wire, "opto-rs", 1)), "dial")
	_, err := g.Test(testContext(t))
	wantError(t, err, "set to in")

	_, err = g.Request(testContext(t))
	wantError(t, err, "set to in")

	unit.Store("MM")
	if readings, err := g.Test(testContext(t)); err != nil || readings[0].Length != 10*um {
		t.Errorf("once the unit was right: %v, %v", readings, err)
	}
}

func TestOwnRequestsAreNoButtonPresses(t *testing.T) {
	t.Parallel()
	wire := plug(t)
	answers := 0
	go wire.Answer(func(string) string {
		if answers++; answers%10 == 0 {
			return "01A+0000.100\r01A+0000.777\r"
		}
		return "01A+0000.100\r"
	})
	m := newManager(t, named("dial", wire, "mitutoyo-01a", 1))
	wantLength(t, 777*um)(mustShare(t, m, "dial").Take(testContext(t), nil))
}

func TestTheButtonWorksOnAGaugeThatNeverAnswers(t *testing.T) {
	t.Parallel()
	wire := plug(t)
	go wire.Answer(func(string) string { return "" })
	g := mustShare(t, newManager(t, named("dial", wire, "mitutoyo-01a", 1)), "dial")
	go func() {
		for owed := true; owed && t.Context().Err() == nil; time.Sleep(10 * time.Millisecond) {
			g.link.mu.Lock()
			owed = g.link.misses < 2 || time.Since(g.link.lastAsked) <= lateReply
			g.link.mu.Unlock()
		}
		_, _ = io.WriteString(wire, "01A+0000.050\r")
	}()
	wantLength(t, 50*um)(g.Take(testContext(t), nil))
}

func TestAValueThatStopsIsNotLive(t *testing.T) {
	t.Parallel()
	wire := plug(t)
	m := newManager(t, named("dial", wire, "digimatic-hex", 1), named("radio", plug(t), "u-wave", 1))
	await(t, m, "radio", Ready)
	g := mustShare(t, m, "dial")
	send(t, wire, "FFFF000123420\r\n")
	eventually(t, "the value arrives", func() bool { return len(g.queue) == 1 })
	await(t, m, "dial", Silent)
	g.Timeout = 20 * time.Millisecond
	if r, err := g.Request(t.Context()); !errors.Is(err, ErrSilent) {
		t.Errorf("captured %v, %v", r.Length, err)
	}

	now := time.Now()
	frames := codec.NewReceiver(g.link.protocol, Options{}, time.Time{}).Feed([]byte("FFFF000123420\n"), now)
	e := managed{protocol: g.link.protocol, connection: connection{link: g.link, last: frames[0]}}
	if fresh, old := e.status(now.Add(time.Second)), e.status(now.Add(2*time.Second)); fresh.State != Live || old.State != Silent || old.Readings != nil {
		t.Errorf("after 1 s %s, after 2 s %s with %v", fresh.State, old.State, old.Readings)
	}
}

func TestASlowListenerHoldsUpNobodyAndLearnsOfItsLoss(t *testing.T) {
	t.Parallel()
	wire := plug(t)
	i := named("laser", wire, "optoncdt", 1)
	i.Range = 10 * units.Millimetre
	m := newManager(t, i)
	m.Changes(t.Context()) // never read
	slow := mustShare(t, m, "laser")
	send(t, wire, strings.Repeat("\x3C\x7F\x83", queueFrames+100))
	go stream(wire, "\x38\x7F\x87")
	await(t, m, "laser", Live, 5*units.Millimetre)
	for _, err := range slow.Monitor(testContext(t)) {
		if !errors.Is(err, ErrLost) {
			t.Fatalf("got %v, want ErrLost", err)
		}
	}
}

func TestLocateByUSBSerial(t *testing.T) {
	ports := []Port{
		{Name: "/dev/ttyUSB0", USBID: "0403:6001", USBSerial: "OTHER"}, {Name: "/dev/ttyUSB1", USBID: "0403:6001", USBSerial: "MINE"},
		{Name: "/dev/ttyUSB2", USBID: "10C4:EA60", USBSerial: "0001"}, {Name: "/dev/ttyUSB3", USBID: "10C4:EA60", USBSerial: "0001"},
	}
	for _, c := range []struct{ port, serial, want string }{
		{"/dev/ttyUSB0", "MINE", "/dev/ttyUSB1"},
		{"/dev/ttyUSB3", "0001", "/dev/ttyUSB3"},
		{"/dev/ttyUSB9", "0001", "share USB serial number"},
		{"/dev/ttyUSB0", "GONE", "no USB adapter has serial number GONE"},
		{"/dev/cu.usbserial", "UNLISTED", "/dev/cu.usbserial"},
	} {
		got, err := locate(Instrument{Port: c.port, USBSerial: c.serial}, nil, func() ([]Port, error) { return ports, nil })
		if got != c.want {
			wantError(t, err, c.want)
		}
	}
}

func TestAnUnpluggedAdaptersTwinIsNotTakenForIt(t *testing.T) {
	const own, other = "/dev/ttyUSB0", "/dev/ttyUSB1"
	for name, c := range map[string]struct {
		serial string
		others []Instrument
		found  bool
	}{
		"a factory number":          {"0001", nil, false},
		"another factory number":    {"0123456789", nil, false},
		"saved for another gauge":   {"A5", []Instrument{{Port: other, USBSerial: "A5"}}, false},
		"on another gauge's port":   {"A5", []Instrument{{Port: other}}, false},
		"a number of its own":       {"A5", []Instrument{{Port: other, USBSerial: "B6"}}, true},
		"a channel of the same box": {"A5", []Instrument{{Port: other, USBSerial: "A5", Channel: new(2)}}, true},
	} {
		i := Instrument{Port: own, USBSerial: c.serial, Channel: new(1)}
		left := func() ([]Port, error) { return []Port{{Name: other, USBID: "10C4:EA60", USBSerial: c.serial}}, nil }
		port, err := locate(i, append(c.others, i), left)
		if c.found && port != other || !c.found && !errors.Is(err, ErrUnplugged) {
			t.Errorf("%s: got %q, %v", name, port, err)
		}
	}
	both := func() ([]Port, error) {
		return []Port{{Name: own, USBSerial: "A5"}, {Name: other, USBSerial: "A5"}}, nil
	}
	if serial := usbSerialOf(own, both); serial != "" {
		t.Errorf("the shared number %s would be saved", serial)
	}
}
