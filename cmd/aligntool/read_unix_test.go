//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"aligntool/internal/gauge/gaugetest"
)

// answeringGauge returns the port of an instrument that gives the replies in turn, and then the last again.
func answeringGauge(t *testing.T, replies ...string) string {
	wire := gaugetest.Open()
	t.Cleanup(func() { wire.Close() })
	go wire.Answer(func(string) string {
		reply := replies[0]
		if len(replies) > 1 {
			replies = replies[1:]
		}
		return reply
	})
	return wire.Port
}

func TestReadAsksRecordsAndReplays(t *testing.T) {
	a := newTool(t)
	port, file := answeringGauge(t, "01A+000.1234\r", "911\r", "01A-000.0010\r"), filepath.Join(t.TempDir(), "capture.txt")
	read := []string{"read", "--port", port, "--protocol", "mitutoyo-01a", "--unit", "inch", "--count", "2", "--timeout", "1m", "--json", "--record", file}
	live := a.want(0, read...).stdout
	lines := strings.Split(live, "\n")
	if len(lines) != 4 || lines[0] != `{"channel":1,"mm":3.13436,"raw":"01A+000.1234"}` || decode[readingLine](t, lines[1]).MM != nil {
		t.Fatalf("got:\n%s", live)
	}
	mustContain(t, lines[1], `"error":"the interface gets no data`)
	if replayed := a.want(0, "read", "--replay", file, "--count", "2", "--json").stdout; replayed != live {
		t.Errorf("the replay gave:\n%s", replayed)
	}
	mustContain(t, a.want(0, "read", "--replay", file, "--unit", "mm").stdout, "channel 1  0.1234 mm\n", "error: ")
	mustContain(t, a.want(exitError, read...).stderr, "--record", "exists")
	if left, _ := os.ReadDir(a.dir); len(left) > 0 {
		t.Errorf("reading created %v", left)
	}
}

func TestReadKeepsWhatCameBeforeAnUnplug(t *testing.T) {
	wire := gaugetest.Open()
	defer wire.Close()
	cmd := newTool(t).process("read", "--port", wire.Port, "--protocol", "tohnichi", "--timeout", "0", "--json")
	output, _ := cmd.StdoutPipe()
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	lines := bufio.NewScanner(output)
	next := func() string { lines.Scan(); return lines.Text() }
	mustContain(t, next(), "Reading")
	_, _ = io.WriteString(wire, "RE,001,+100.0,nm,+090,deg,OO,123456A,16/12/31,12:59:59\r\n")
	mustContain(t, next(), `{"channel":1,"nm":100,`)
	_, _ = io.WriteString(wire, "RE,001,+100.0,nm,+090,deg,OO,123456A,16/12/31,12:59:59\r\n")
	mustContain(t, next(), "Notice: the wrench sent a result again")
	_, _ = io.WriteString(wire, "RE,002,+152.0,nm   ,+000,deg,HO,123456A,16/12/31,13:00:09\r\n")
	mustContain(t, next(), `"nm":152,"not_ok":true,"verdict":"high"`)
	wire.Close()
	mustContain(t, next(), "unplugged", "plug it in again")
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != int(exitError) {
		t.Errorf("exited with %d", cmd.ProcessState.ExitCode())
	}
}

func TestReadGivesUpOnSilenceAndOnErrorsAlone(t *testing.T) {
	for _, reply := range []string{"", "M0,+99.999\r\n"} {
		got := newTool(t).want(exitError, "read", "--port", answeringGauge(t, reply), "--protocol", "keyence-dl", "--count", "1", "--timeout", "0.2", "--json")
		mustContain(t, got.stderr, "no reading", "timeout")
		if strings.Contains(got.stdout, `"mm"`) {
			t.Errorf("a sentinel was read: %s", got.stdout)
		}
	}
}

func TestNamedInstruments(t *testing.T) {
	a := newTool(t)
	if got := a.want(0, "instrument", "list", "--json").stdout; got != "[]\n" {
		t.Errorf("got %s", got)
	}
	a.want(0, "instrument", "add", "レーザー2", "--port", answeringGauge(t, "M0,+01.234,-00.056\r\n"), "--protocol", "keyence-dl", "--channel", "2",
		"--direction", "reversed", "--serial", "K-17", "--calibrated", "2020/3/31", "--calibration-months", "12")
	mustContain(t, a.want(0, "instrument", "list").stdout, "レーザー2", "K-17", "2021-03-31 OVERDUE")
	tested := a.want(0, "instrument", "test", "レーザー２", "--timeout", "1m")
	mustContain(t, tested.stdout+tested.stderr, "channel 2  0.056 mm", "overdue")
	mustContain(t, a.want(0, "read", "--instrument", "レーザー2", "--channel", "1", "--count", "1", "--timeout", "1m").stdout, "channel 1  -1.234 mm")
	mustContain(t, a.want(exitError, "instrument", "add", "dial", "--port", "COM3", "--protocol", "opto-rs").stderr, "--unit")
	a.want(0, "instrument", "remove", "レーザー2")
	mustContain(t, a.want(exitError, "read", "--instrument", "レーザー2").stderr, "no instrument named")
	mustContain(t, a.want(0, "instrument", "protocols").stdout, "opto-rs", "4800 7E2", "laser-head")
	mustContain(t, a.want(0, "ports", "--json").stdout, "[")
}

func TestDetectPrintsACommandToTry(t *testing.T) {
	wire := gaugetest.Open()
	defer wire.Close()
	go func() {
		for err := error(nil); err == nil; time.Sleep(20 * time.Millisecond) {
			_, err = io.WriteString(wire, "01A+0000.123\r")
		}
	}()
	mustContain(t, newTool(t).want(0, "detect", "--port", wire.Port, "--baud", "2400", "--framing", "8N1").stdout,
		"aligntool read --port "+wire.Port+" --protocol mitutoyo-01a --baud 2400 --unit UNIT")
}
