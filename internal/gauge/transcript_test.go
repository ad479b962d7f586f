package gauge

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"iter"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"aligntool/internal/gauge/codec"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// A transcript, testdata/transcripts/PROTOCOL.txt, has these lines:
//
//	with KEY=VALUE …     starts a connection with these settings
//	port 4800 7E2        the port settings it must use
//	asks "?\r"           what it must send for one value
//	"text" or [HEX]      bytes from the instrument, then what they must give:
//	                     nothing, CHANNEL = VALUE, or CHANNEL ! part of a fault, joined by |
type transcript struct {
	instrument Instrument
	protocol   *Protocol
	port, asks string
	exchanges  []transcribed
}

type transcribed struct {
	data string
	want []string
}

var transcribedLine = regexp.MustCompile(`^(?:(".*?")|\[(.*?)\])\s+(.*)$`)

func readTranscript(t testing.TB, protocol string) (all []*transcript) {
	t.Helper()
	text, err := os.ReadFile("testdata/transcripts/" + protocol + ".txt")
	check(t, err)
	var c *transcript
	for line := range strings.SplitSeq(string(text), "\n") {
		switch word, rest, _ := strings.Cut(strings.TrimSpace(line), " "); word {
		case "", "#":
		case "with":
			c = &transcript{instrument: Instrument{Protocol: protocol}}
			for _, setting := range strings.Fields(rest) {
				key, value, _ := strings.Cut(setting, "=")
				check(t, c.instrument.Set(key, value))
			}
			c.instrument, c.protocol, err = Folder("").prepare(c.instrument)
			check(t, err)
			all = append(all, c)
		case "port":
			c.port = rest
		case "asks":
			c.asks = rest
		default:
			c.exchanges = append(c.exchanges, parseTranscribed(t, strings.TrimSpace(line)))
		}
	}
	return all
}

func parseTranscribed(t testing.TB, line string) transcribed {
	m := transcribedLine.FindStringSubmatch(line)
	data, err := hex.DecodeString(strings.ReplaceAll(m[2], " ", ""))
	e := transcribed{data: string(data)}
	if m[1] != "" {
		e.data, err = strconv.Unquote(m[1])
	}
	check(t, err)
	if m[3] != "nothing" {
		e.want = strings.Split(m[3], " | ")
	}
	return e
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func describe(r Reading, err error) string {
	if fault, ok := errors.AsType[*Fault](err); ok {
		return strings.TrimPrefix(fmt.Sprintf("%d ! %v", fault.Channel, err), "-1 ")
	}
	text := fmt.Sprintf("%d = %s by %s", r.Channel, r.Length, r.Resolution.Exact(units.MM))
	if r.IsTorque {
		text = fmt.Sprintf("%d = %v Nm", r.Channel, r.Torque.Nm())
	}
	if r.Roll != nil {
		text += fmt.Sprintf(" at %v°", *r.Roll)
	}
	if r.Verdict != codec.VerdictNone {
		text += " " + string(r.Verdict)
	}
	if r.NotOK {
		text += ", not OK"
	}
	return text
}

func agrees(got, want string) bool {
	channel, part, isFault := strings.Cut(want, "! ")
	cause, _, _ := strings.Cut(got, "(received")
	return got == want || isFault && strings.HasPrefix(got, channel+"! ") && strings.Contains(cause, part)
}

// decodeAll feeds pieces to a new receiver, starting the given time after it was opened.
func (c *transcript) decodeAll(after time.Duration, pieces ...string) (got []string) {
	var opened time.Time
	r := codec.NewReceiver(c.protocol, c.instrument.Options, opened)
	for _, piece := range pieces {
		for _, f := range r.Feed([]byte(piece), opened.Add(after)) {
			for reading, err := range c.instrument.setup().Readings(f) {
				got = append(got, describe(reading, err))
			}
		}
	}
	return got
}

func (c *transcript) whole() (data string, want []string) {
	for _, e := range c.exchanges {
		data, want = data+e.data, append(want, e.want...)
	}
	return data, want
}

func withoutNoise(events []string) []string {
	return slices.DeleteFunc(slices.Clone(events), func(e string) bool { return strings.HasPrefix(e, "! unreadable") })
}

func inPieces(data string, size int) (pieces []string) {
	for piece := range slices.Chunk([]byte(data), size) {
		pieces = append(pieces, string(piece))
	}
	return pieces
}

func eachConnection(t *testing.T, test func(*testing.T, *transcript)) {
	protocols, err := Folder("").Protocols()
	check(t, err)
	for _, p := range protocols {
		for _, c := range readTranscript(t, p.Name) {
			t.Run(p.Name, func(t *testing.T) { test(t, c) })
		}
	}
}

func wantEvents(t *testing.T, got, want []string) {
	t.Helper()
	if !slices.EqualFunc(got, want, agrees) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestTranscriptsJoinedAndSplit(t *testing.T) {
	eachConnection(t, func(t *testing.T, c *transcript) {
		data, want := c.whole()
		wantEvents(t, c.decodeAll(time.Second, data), want)
		for size := 1; size < 12; size++ {
			// Binary noise may be reported in more pieces.
			wantEvents(t, withoutNoise(c.decodeAll(time.Second, inPieces(data, size)...)), withoutNoise(want))
		}
	})
}

func TestTranscriptsThroughAPort(t *testing.T) {
	t.Parallel()
	eachConnection(t, func(t *testing.T, c *transcript) {
		t.Parallel()
		wire := plug(t)
		c.instrument.Port, c.instrument.Dial = wire.Port, wire.Dial
		c.instrument.Pace = time.Millisecond
		next, stop := iter.Pull2(mustOpen(t, c.instrument).Monitor(testContext(t)))
		defer stop()
		// Each value is awaited before the next is sent, or a wrench's would be taken for a memory dump.
		for _, e := range c.exchanges {
			send(t, wire, e.data)
			var got []string
			want := withoutNoise(e.want)
			for len(got) < len(want) {
				r, err, _ := next()
				got = withoutNoise(append(got, describe(r, err)))
			}
			wantEvents(t, got, want)
		}
	})
}

// A pseudo-terminal has no parity or modem lines, so the test looks at what the library is given.
func TestPortSettingsAndRequests(t *testing.T) {
	eachConnection(t, func(t *testing.T, c *transcript) {
		mode := serialMode(c.protocol)
		port := fmt.Sprintf("%d %d%c%c", mode.BaudRate, mode.DataBits, "NOE"[mode.Parity], "1?2"[mode.StopBits])
		if c.protocol.RTSOff {
			port += " rts-off"
		}
		if c.port != "" && port != c.port || mode.InitialStatusBits != nil {
			t.Errorf("port is %s, want %s", port, c.port)
		}
		var asks string
		if c.protocol.Request != nil {
			asks = strings.Join(c.protocol.Request(c.instrument.Options, *cmp.Or(c.instrument.Channel, new(1))), "")
		}
		if want, err := strconv.Unquote(c.asks); err == nil && asks != want {
			t.Errorf("asks %q, want %q", asks, want)
		}
	})
}

func TestOpeningInMidFrameGivesNoWrongValue(t *testing.T) {
	eachConnection(t, func(t *testing.T, c *transcript) {
		for _, e := range c.exchanges {
			for cut := 1; cut < len(e.data) && len(e.want) > 0 && strings.Contains(e.want[0], " = "); cut++ {
				for _, got := range c.decodeAll(0, inPieces(e.data[cut:], 1)...) {
					if !slices.ContainsFunc(e.want, func(want string) bool { return agrees(got, want) }) {
						t.Errorf("the tail %q gave %s", e.data[cut:], got)
					}
				}
			}
		}
	})
}

func TestAWholeFirstFrameIsKeptUnlessItCouldBeATail(t *testing.T) {
	eachConnection(t, func(t *testing.T, c *transcript) {
		wantEvents(t, c.decodeAll(0, c.exchanges[0].data), c.exchanges[0].want)
	})
	unsigned := readTranscript(t, "mark-10")[0]
	wantEvents(t, unsigned.decodeAll(0, "4.285 Nm\r\n1.5 Nm\r\n"), []string{"1 = 1.5 Nm"})
	wantEvents(t, unsigned.decodeAll(time.Second, "4.285 Nm\r\n"), []string{"1 = 4.285 Nm"})
}

func TestAnEndlessLineIsDroppedWithItsEnd(t *testing.T) {
	c := readTranscript(t, "opto-rs")[0]
	got := c.decodeAll(time.Second, strings.Repeat("7", codec.MaxFrameBytes+1), "+1.000\r+2.000\r")
	wantEvents(t, got, []string{"! unreadable", "! unreadable", "1 = 2 mm by 0.001"})
}

// fuzz holds a decoder to the same readings however its bytes are split, all printable and in both languages.
func fuzz(f *testing.F, protocol string) {
	connections := readTranscript(f, protocol)
	for _, c := range connections {
		for _, e := range c.exchanges {
			f.Add([]byte(e.data), uint8(1))
		}
	}
	c := connections[0]
	f.Fuzz(func(t *testing.T, data []byte, size uint8) {
		split := c.decodeAll(time.Second, inPieces(string(data), int(size)+1)...)
		if joined := c.decodeAll(time.Second, string(data)); !slices.Equal(withoutNoise(joined), withoutNoise(split)) {
			t.Errorf("joined gives %q, split %q", joined, split)
		}
		for _, frame := range codec.NewReceiver(c.protocol, c.instrument.Options, time.Time{}).Feed(data, time.Now()) {
			if strings.ContainsFunc(frame.Raw, func(r rune) bool { return r < ' ' || r > '~' }) {
				t.Errorf("%q is not printable", frame.Raw)
			}
			for r, err := range c.instrument.setup().Readings(frame) {
				if err != nil && (!IsFault(err) || lang.Message(err).In(lang.Japanese) == "") {
					t.Errorf("%q gave %v", data, err)
				} else if err == nil && (r.Length.Abs() > units.MaxLength || !r.IsTorque && r.Resolution <= 0) {
					t.Errorf("%q gave %+v", data, r)
				}
			}
		}
	})
}

func FuzzMitutoyo01A(f *testing.F)   { fuzz(f, "mitutoyo-01a") }
func FuzzUWave(f *testing.F)         { fuzz(f, "u-wave") }
func FuzzDigimaticHex(f *testing.F)  { fuzz(f, "digimatic-hex") }
func FuzzOptoRS(f *testing.F)        { fuzz(f, "opto-rs") }
func FuzzOptoRSSimplex(f *testing.F) { fuzz(f, "opto-rs-simplex") }
func FuzzCDI(f *testing.F)           { fuzz(f, "cdi") }
func FuzzMahrC1202(f *testing.F)     { fuzz(f, "mahr-c1202") }
func FuzzMuxMW(f *testing.F)         { fuzz(f, "mux-mw") }
func FuzzMetroMux(f *testing.F)      { fuzz(f, "metro-mux") }
func FuzzModbus(f *testing.F)        { fuzz(f, "modbus") }
func FuzzKeyenceDL(f *testing.F)     { fuzz(f, "keyence-dl") }
func FuzzKeyenceLK(f *testing.F)     { fuzz(f, "keyence-lk") }
func FuzzOptoNCDT(f *testing.F)      { fuzz(f, "optoncdt") }
func FuzzHLG1(f *testing.F)          { fuzz(f, "hl-g1") }
func FuzzODMini(f *testing.F)        { fuzz(f, "od-mini") }
func FuzzTohnichi(f *testing.F)      { fuzz(f, "tohnichi") }
func FuzzNorbar(f *testing.F)        { fuzz(f, "norbar") }
func FuzzMark10(f *testing.F)        { fuzz(f, "mark-10") }
func FuzzArduinoBridge(f *testing.F) { fuzz(f, "arduino-bridge") }
func FuzzLaserHead(f *testing.F)     { fuzz(f, "laser-head") }
