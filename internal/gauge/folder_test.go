package gauge

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"aligntool/internal/gauge/codec"
)

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	check(t, os.WriteFile(path, []byte(text), 0o644))
}

func folderWith(t *testing.T, name, text string) Folder {
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, name), text)
	return Folder(dir)
}

func TestASiteProtocol(t *testing.T) {
	folder := folderWith(t, "protocols/Old Box.TOML", "\ufeff"+`
baud = 1200
framing = "7o1"
rts = false
request = "G{channel}\r"
pattern = '(?P<channel>\d+);(?P<value>[-\d,]+);(?P<unit>\w*)'
unit = "um"
scale = 0.5
decimal_comma = true
ignore = ['READY.*']

[[error]]
pattern = '(?P<channel>\d+);9999,9;.*'
message = "probe lifted"
`)
	c := &transcript{}
	var err error
	c.instrument, c.protocol, err = folder.prepare(Instrument{Protocol: "OLD BOX"})
	check(t, err)
	if p := c.protocol; p.Baud != 1200 || p.Framing != "7O1" || !p.RTSOff || p.DTROff || p.Request(Options{}, 12)[0] != "G12\r" {
		t.Errorf("got %+v", p)
	}
	wantEvents(t, c.decodeAll(0, "2;1,0;\nREADY v2\n12;-25,0;\r\n3;2;mm\r3;9999,9;mm\n3;1-2;mm\n3;1;kg\n100;1;mm\n"),
		[]string{"12 = -0.0125 mm by 0.00005", "3 = 1 mm by 0.5", "3 ! probe lifted", "! unreadable", `3 ! "kg"`, "! unreadable"})
}

func TestFaultySiteProtocolsAreNamed(t *testing.T) {
	const start = "baud = 9600\npattern = '(?P<value>.+)'\n"
	for text, want := range map[string]string{
		start + "scael = 2":                                    `box.toml:3: unknown key "scael"`,
		"baud = 9600\npattern = '(?P<value>.+'":                "box.toml:2",
		"baud = 9600\npattern = '(?P<valeu>.+)'":               `"valeu"`,
		"baud = 9600\npattern = '.+'":                          "needs a value field",
		"baud = 9600\npattern = 5":                             "box.toml",
		"baud = 9600\npattern = '(?P<value>.),(?P<value2>.+)'": "either value",
		"pattern = '(?P<value>.+)'":                            "baud",
		start + "scale = nan":                                  "scale",
		start + "scale = 0.0":                                  "scale",
		start + "unit = 'Nm'":                                  "torque = false",
		start + "framing = '9N1'":                              "8N1",
		start + `request = '?\r'`:                              "double quotes",
		start + "[[error]]\nmessage = 'x'":                     "needs a pattern",
	} {
		folder := folderWith(t, "protocols/box.toml", text)
		_, err := folder.Protocol("box")
		wantError(t, err, "box.toml", want)
		if usable, err := folder.Protocols(); err == nil || len(usable) != len(codec.BuiltIn())+2 {
			t.Errorf("%d protocols are listed, with %v", len(usable), err)
		}
	}
	_, err := folderWith(t, "protocols/cdi.toml", start).Protocol("cdi")
	wantError(t, err, "rename")
}

func TestEverySettingSurvivesTheFile(t *testing.T) {
	want := Instrument{
		Name: `ダイヤル "A" \ #1`, Port: `\\.\COM10`, Protocol: "keyence-dl", Unit: "in", Channel: new(2), Reversed: true, Resolution: 1270,
		Serial: "00123", USBSerial: "A50285BI", Calibrated: "2026-03-31", CalibrationMonths: 6, CalibrationDue: "2026-10-15", Simulated: true,
		Options: Options{Baud: 38400, Framing: "7E1", Mode: ModeButton, Address: 3, Model: 35, Range: 10_000 * um, Scale: um, Mastered: true, Pace: 1500 * time.Millisecond},
	}
	folder := Folder(filepath.Join(t.TempDir(), "new"))
	_, err := folder.AddInstrument(want)
	check(t, err)
	if got, err := folder.Instrument(`ﾀﾞｲﾔﾙ "a" \ ＃１`); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v\nwant %+v", got, err, want)
	}
	_, err = folder.AddInstrument(want)
	wantError(t, err, "already")
}

func TestEditingKeepsWhatPeopleWrote(t *testing.T) {
	const (
		rim  = "[[instrument]]\nname = 'rim'\nprotocol = 'cdi'\n\n"
		face = "# Lent by the turbine shop.\n[[instrument]] # old\nname = 'face'\nprotocol = 'CDI'\nresolution = 1\nserial = 123\ncalibrated = 2026-03-31\n"
	)
	folder := folderWith(t, "instruments.toml", strings.ReplaceAll(rim+face, "\n", "\r\n"))
	_, err := folder.AddInstrument(Instrument{Name: "new", Port: "COM3", Protocol: "cdi"})
	check(t, err)
	check(t, folder.RemoveInstrument("RIM"))
	check(t, folder.RemoveInstrument("new"))
	wantError(t, folder.RemoveInstrument("rim"), "use one of face")
	if text, _ := os.ReadFile(filepath.Join(string(folder), "instruments.toml")); string(text) != face+"\n" {
		t.Errorf("the file is now:\n%s", text)
	}
	want := Instrument{Name: "face", Protocol: "cdi", Resolution: 1000 * um, Serial: "123", Calibrated: "2026-03-31"}
	if got, err := folder.Instrument("face"); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestFaultsInTheInstrumentsFileNameTheirLine(t *testing.T) {
	const one = "[[instrument]]\nname = 'a'\nprotocol = 'cdi'\n"
	for text, want := range map[string]string{
		one + "[[instrument]]\nname = 'b'\nchanel = 2": `:6: unknown setting "chanel"`,
		one + "calibrated = '01/02/2026'":              ":4: \"01/02/2026\" is not a date",
		one + "serial = [1, 2]":                        ":4: serial takes one value",
		one + one:                                      ":5: there is already",
		one + "[[instrument]]\nport = 'COM3'":          ":4: this instrument needs a name",
		"format = 2\n" + one:                           "newer release",
		"instrument = [{name = 'a'}]":                  "[[instrument]]",
	} {
		_, err := folderWith(t, "instruments.toml", text).Instruments()
		wantError(t, err, "instruments.toml", want)
	}
}

func TestCalibrationRunsOutAfterItsDueDay(t *testing.T) {
	record := Instrument{Calibrated: "2025-08-31", CalibrationMonths: 6}.Record()
	lastMinute := time.Date(2026, 2, 28, 23, 59, 0, 0, time.FixedZone("JST", 9*3600))
	if record.CalibrationDue != "2026-02-28" || record.Overdue(lastMinute) || !record.Overdue(lastMinute.Add(time.Minute)) || (Record{}).Overdue(lastMinute) {
		t.Errorf("wrong about %+v", record)
	}
}

func TestAReplayGivesWhatWasRead(t *testing.T) {
	for _, protocol := range []string{"opto-rs", "optoncdt"} {
		c, wire := readTranscript(t, protocol)[0], plug(t)
		c.instrument.Port, c.instrument.Dial = wire.Port, wire.Dial
		var file bytes.Buffer
		g, err := Folder("").OpenRecording(c.instrument, &file)
		check(t, err)
		data, want := c.whole()
		send(t, wire, data)
		eventually(t, "all arrive", func() bool { return len(g.queue) == len(want) })
		check(t, g.Close())

		path := filepath.Join(t.TempDir(), "capture.txt")
		writeFile(t, path, strings.ReplaceAll(file.String(), "\n", " \r\n"))
		recording, err := ReadRecording(path)
		check(t, err)
		replay, err := Folder("").Replay(recording)
		check(t, err)
		var got []string
		for r, err := range replay {
			got = append(got, describe(r, err))
		}
		wantEvents(t, got, want)
	}
}

func TestFaultyRecordingsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "not a recording",
		"01A+0000.123\r":                        "not a recording",
		"aligntool recording 2\n":               "newer release",
		"aligntool recording 1\n0.1 < \"+01.\n": ":2: this line is damaged",
	} {
		_, err := ReadRecording(filepath.Join(string(folderWith(t, "capture.txt", text)), "capture.txt"))
		wantError(t, err, want)
	}
}

func TestEveryProtocolIsSuggestedForItsOwnFrames(t *testing.T) {
	protocols, err := Folder("").Protocols()
	check(t, err)
	for _, p := range protocols {
		exchanges := readTranscript(t, p.Name)[0].exchanges
		frame := exchanges[slices.IndexFunc(exchanges, func(e transcribed) bool { return len(e.want) > 0 })].data
		var got []string
		for _, s := range suggest(protocols, []byte(frame[2:]+strings.Repeat(frame, 4)), p) {
			got = append(got, s.Protocol.Name)
		}
		want := []string{p.Name}
		if strings.HasPrefix(p.Name, "opto-rs") {
			want = []string{"opto-rs", "opto-rs-simplex"}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q suggests %v, want %v", frame, got, want)
		}
	}
	random := rand.NewChaCha8([32]byte{1})
	for size := 1; size < 400; size++ {
		noise := make([]byte, size)
		_, _ = random.Read(noise)
		if found := suggest(protocols, noise, Protocol{}); len(found) > 0 {
			t.Errorf("noise % X suggests %s", noise, found[0].Protocol.Name)
		}
	}
}

func TestDetectOnlyListens(t *testing.T) {
	t.Parallel()
	wire := plug(t)
	go stream(wire, "DT10005+00000020.06M\r")
	found, err := Folder("").Detect(testContext(t), on(wire, ""))
	if err != nil || found[0].Protocol.Name != "u-wave" {
		t.Fatalf("got %v, %v", found, err)
	}

	// Whatever Detect had sent would come before this.
	go mustOpen(t, on(wire, "u-wave")).link.send("#")
	first := make([]byte, 1)
	if _, err := wire.Read(first); err != nil || first[0] != '#' {
		t.Errorf("the instrument received %q, %v", first, err)
	}

	brief, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err = Folder("").Detect(brief, on(plug(t), ""))
	if wantError(t, err, "data button"); !errors.Is(err, ErrSilent) {
		t.Errorf("%v is not ErrSilent", err)
	}
}

// windowsAdapter does as the serial library does on Windows: a refused setting closes the port.
type windowsAdapter struct {
	net.Conn
	refused *atomic.Bool
}

func (a windowsAdapter) retune(*Protocol) error {
	a.refused.Store(true)
	return errors.Join(errors.New("invalid serial port"), a.Close())
}

func TestDetectOpensThePortAgainAfterARefusedSetting(t *testing.T) {
	t.Parallel()
	var refused atomic.Bool
	dial := func() (io.ReadWriteCloser, error) {
		ours, theirs := net.Pipe()
		if refused.Load() {
			go stream(theirs, "DT10005+00000020.06M\r")
		} else {
			go stream(theirs, "\xFE\x80")
		}
		return windowsAdapter{ours, &refused}, nil
	}
	found, err := Folder("").Detect(testContext(t), Instrument{Port: "COM3", Dial: dial})
	if err != nil || found[0].Protocol.Name != "u-wave" {
		t.Errorf("got %v, %v", found, err)
	}
}

func TestAReplayDropsAndTellsAsAPortDoes(t *testing.T) {
	const result = `"RE,007,034.0,26/12/20,04:15:02\r\n"`
	for traffic, want := range map[string][]string{
		"protocol: tohnichi\nunit: Nm\n1 < " + result + "\n3 < " + result:      {"1 = 34 Nm", "repeat"},
		"protocol: tohnichi\nunit: Nm\n0.010 < " + result:                      {"stale"},
		"protocol: keyence-dl\n0 > \"M0\\r\\n\"\n0.010 < \"M0,+01.234\\r\\n\"": {"1 = 1.234 mm by 0.001"},
	} {
		folder := folderWith(t, "capture.txt", "aligntool recording 1\n"+traffic)
		recording, err := ReadRecording(filepath.Join(string(folder), "capture.txt"))
		check(t, err)
		var got []string
		recording.OnNotice = func(n Notice) { got = append(got, string(n.Kind)) }
		replay, err := folder.Replay(recording)
		check(t, err)
		for r, err := range replay {
			got = append(got, describe(r, err))
		}
		wantEvents(t, got, want)
	}
}
