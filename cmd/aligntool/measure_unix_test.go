//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"aligntool/internal/gauge/gaugetest"
	"aligntool/internal/job"
)

// session is a command that runs while the test plays its gauge and its keyboard.
type session struct {
	t     *testing.T
	cmd   *exec.Cmd
	keys  io.WriteCloser
	lines *bufio.Scanner
	seen  strings.Builder
}

func (a tool) start(line string) *session {
	a.t.Helper()
	s := &session{t: a.t, cmd: a.process(strings.Fields(line)...)}
	s.keys, _ = s.cmd.StdinPipe()
	output, _ := s.cmd.StdoutPipe()
	s.cmd.Stderr, s.lines = s.cmd.Stdout, bufio.NewScanner(output)
	if err := s.cmd.Start(); err != nil {
		a.t.Fatal(err)
	}
	return s
}

// await reads until a line holds text.
func (s *session) await(text string) {
	s.t.Helper()
	for s.lines.Scan() {
		if fmt.Fprintln(&s.seen, s.lines.Text()); strings.Contains(s.lines.Text(), text) {
			return
		}
	}
	s.t.Fatalf("%q never came:\n%s", text, &s.seen)
}

// end returns all that the command printed.
func (s *session) end(code exitCode) string {
	s.t.Helper()
	for s.lines.Scan() {
		fmt.Fprintln(&s.seen, s.lines.Text())
	}
	if _ = s.cmd.Wait(); s.cmd.ProcessState.ExitCode() != int(code) {
		s.t.Fatalf("exited with %d, want %d:\n%s", s.cmd.ProcessState.ExitCode(), code, &s.seen)
	}
	return s.seen.String()
}

func newWire(t *testing.T) *gaugetest.Wire {
	wire := gaugetest.Open()
	t.Cleanup(func() { wire.Close() })
	return wire
}

func send(w io.Writer, text string) { _, _ = io.WriteString(w, text) }

func TestFromBytesOnAPortToARowAtTheHub(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, brokerArgs []string) {
		hub, station, wire := newTool(t), newPump(t), newWire(t)
		hub.startHub(brokerArgs...)
		station.want(0, "join", hub.say(0, "hub enroll van").stdout)

		rim := station.start("measure P-101 rim --protocol mitutoyo-01a --unit mm --port " + wire.Port)
		rim.await("12 o'clock")
		send(wire, "01A+0000")
		send(wire, ".000\r911\r01A+0000.160\r01A+0000.160\r")
		rim.await("9 o'clock")
		send(wire, "01A+0000.000\r")
		mustContain(t, rim.end(0), "Not a reading")

		port := answeringGauge(t, "M0,+01.000\r\n", "M0,-99.998\r\n", "M0,+01.020\r\n", "M0,+01.040\r\n", "M0,+01.020\r\n")
		if got := station.runWithInput("\n\n\n\n\n", "measure", "P-101", "face", "--protocol", "keyence-dl", "--port", port); got.code != 0 {
			t.Fatalf("%+v", got)
		}
		station.say(0, "sync")
		station.say(0, "sync")

		got := hub.show(exitFail, "P-101")
		if c1, face := *got.Checks[0].Value, *got.Checks[1].Value; math.Abs(c1-0.113) > 0.0005 || face != 0.04 {
			t.Errorf("at the hub, C1 is %v and C3−C2 is %v", c1, face)
		}
		if jobs := decode[[]job.Summary](t, hub.say(0, "job list --json").stdout); len(jobs) != 1 || jobs[0].Verdict != "fail" {
			t.Errorf("at the hub: %+v", jobs)
		}
		if log := decode[[]loggedEntry](t, hub.say(0, "job log P-101 --json").stdout); len(log) != 9 || log[2].Source.Raw != "01A+0000.160" {
			t.Errorf("at the hub: %+v", log)
		}
		mustContain(t, hub.say(exitError, "measure P-101 rim --values 0").stderr, "another station")
	})
}

func TestAnUnplugKeepsWhatWasTaken(t *testing.T) {
	a, wire := newPump(t), newWire(t)
	a.say(0, "measure P-101 face --values 0")
	rim := a.start("measure P-101 rim --protocol opto-rs --unit mm --port " + wire.Port)
	rim.await("12 o'clock")
	send(wire, "+000.000\r+000.010\r+000.020\r")
	rim.await("Turn to 9 o'clock")
	wire.Close()
	mustContain(t, rim.end(exitError), "unplugged", "is kept")
	mustContain(t, a.say(exitIncomplete, "job show P-101").stdout, "0.000, 0.010, 0.020, x", "9 o'clock still to read")

	resume := []string{"measure", "P-101", "rim", "--protocol", "opto-rs", "--unit", "mm", "--resume", "--close", "--port", answeringGauge(t, "+000.010\r", "+000.001\r")}
	mustContain(t, a.runWithInput("\n\n", resume...).stdout, "PASS")
}

func TestASilentGaugeIsAnError(t *testing.T) {
	got := newPump(t).runWithInput("\n", "measure", "P-101", "rim", "--protocol", "opto-rs", "--unit", "mm", "--timeout", "200ms", "--port", newWire(t).Port)
	if mustContain(t, got.stderr, "at 12 o'clock", "cable"); got.code != int(exitError) {
		t.Errorf("exited with %d", got.code)
	}
}

func TestAPositionOutOfReachAndASettledValue(t *testing.T) {
	a, port := newPump(t), answeringGauge(t, "+000.010\r")
	a.runWithInput("\n\nx\n\n", "measure", "P-101", "rim", "--protocol", "opto-rs", "--unit", "mm", "--port", port)
	a.runWithInput("\n", "measure", "P-101", "offset", "--protocol", "opto-rs", "--unit", "mm", "--settle", "--port", port)
	a.say(0, "measure P-101 face --values 0")
	mustContain(t, a.say(exitIncomplete, "job show P-101").stdout, "The gauge never moved")
	a.say(0, "job confirm P-101 still --reason touching")
	mustContain(t, a.say(0, "job show P-101").stdout, "Answered: touching", "0.010, 0.010, x, 0.010", "offset  0.010 mm")
}

// stream sends frames until the test ends.
func stream(t *testing.T, wire io.Writer, frame func() string) {
	go func() {
		for ; t.Context().Err() == nil; time.Sleep(2 * time.Millisecond) {
			send(wire, frame())
		}
	}()
}

func TestAGaugeThatKeepsSendingIsNoPass(t *testing.T) {
	a, wire := newPump(t), newWire(t)
	a.say(0, "measure P-101 face --values 0")
	rim := a.start("measure P-101 rim --protocol opto-rs --unit mm --timeout 2s --port " + wire.Port)
	rim.await("12 o'clock")
	stream(t, wire, func() string { return "+000.000\r" })
	rim.end(exitError)
	a.show(exitIncomplete, "P-101")
}

func TestASweepFromAPort(t *testing.T) {
	a, wire := newPump(t), newWire(t)
	sweep := a.start("measure P-101 rim --sweep --protocol opto-rs --mode stream --unit mm --port " + wire.Port)
	sweep.await("Turn the shaft")
	for i := range 600 { // at rest, one turn with a TIR of 0.3, at rest
		send(wire, fmt.Sprintf("%+08.3f\r", 0.15*math.Sin(float64(min(max(i-120, 0), 360))*math.Pi/180)))
		time.Sleep(2 * time.Millisecond)
	}
	send(sweep.keys, "\n")
	mustContain(t, sweep.end(0), "TIR 0.300 mm from a sweep", "FAIL")
}

func TestALaserHead(t *testing.T) {
	a, wire := newPump(t), newWire(t)
	a.say(0, "job setup P-101 --method laser --span 200")
	var roll atomic.Int64
	stream(t, wire, func() string { // M is 0.2 high and parallel
		degrees := float64(roll.Load())
		up := 0.2 * math.Cos(degrees*math.Pi/180)
		return fmt.Sprintf("LH,%+.3f,%+.3f,%.1f\r\n", -up, up, degrees)
	})
	laser := a.start("measure P-101 laser --protocol laser-head --port " + wire.Port)
	for _, degrees := range []int64{-90, 0, 45, 90} {
		for roll.Store(degrees); !strings.Contains(laser.seen.String(), "movable at "+job.Position(float64((degrees+360)%360)).EN); {
			send(laser.keys, "\n")
			laser.await("movable at")
		}
	}
	send(laser.keys, "x\n")
	mustContain(t, laser.end(0), "FAIL", "remove 0.20 mm")
}

func TestALiveMoveFollowsTheDials(t *testing.T) {
	a, rim := newPump(t), newWire(t)
	a.say(0, "measure P-101 rim --values 0,0.25,0.5,0.25")
	a.say(0, "measure P-101 face --values 0,0,0,0")
	var raised atomic.Bool
	go rim.Answer(func(string) string { return map[bool]string{false: "+001.000\r", true: "+001.150\r"}[raised.Load()] })
	a.say(0, "instrument add r --protocol opto-rs --unit mm --port "+rim.Port)
	a.say(0, "instrument add f --protocol opto-rs --unit mm --port "+answeringGauge(t, "+000.000\r"))
	live := a.start("job live P-101 --at 12 --rim r --face f --count 2")
	live.await("front feet: add 0.25 mm")
	raised.Store(true)
	mustContain(t, live.end(0), "front feet: add 0.10 mm", "rear feet: add 0.10 mm")
}

// click is a Tohnichi's frame for the tightening with this number.
func click(number int, nm float64) string {
	return fmt.Sprintf("RE,%03d,+%05.1f,nm,+090,deg,OO,123456A,16/12/31,12:%02d:%02d\r\n", number, nm, number/60, number%60)
}

func TestATighteningCountsOnceAcrossCommands(t *testing.T) {
	a := newTool(t)
	a.say(0, "job new R-1 --part SCE200-50x80 --by Sato")
	for _, said := range []string{"Saved entry", "counted already"} {
		wire := newWire(t)
		wrench := a.start("job bolt R-1 --protocol tohnichi --pace 1ms --port " + wire.Port)
		wrench.await("BOLT")
		send(wire, click(7, 11))
		wrench.await(said)
		_ = wrench.cmd.Process.Kill()
		wrench.end(-1)
	}
	if log := a.say(0, "job log R-1").stdout; strings.Count(log, "11 N·m") != 1 {
		t.Errorf("one tightening should be in:\n%s", log)
	}
}

func TestAWrenchWalksTheBoltsUntilAnOverTorque(t *testing.T) {
	a, wire := newTool(t), newWire(t)
	a.say(0, "job new R-1 --part SCE200-50x80 --by Sato")
	wrench := a.start("job bolt R-1 --protocol tohnichi --pace 1ms --port " + wire.Port)
	wrench.await("BOLT 1,")
	send(wire, click(1, 5))
	wrench.await("UNDER")
	send(wire, click(2, 11.3))
	wrench.await("BOLT 7,")
	send(wire, click(3, 40))
	mustContain(t, wrench.end(0), "5 N·m was UNDER", "BOLT 7,", "40 N·m was OVER")
}

func TestKillLosesNothingReportedSaved(t *testing.T) {
	a := newTool(t)
	a.say(0, "job new R-1 --part SCE200-50x80 --by Sato")
	random := rand.New(rand.NewPCG(1, 2))
	var reported strings.Builder
	for round := range 8 {
		wire := newWire(t)
		wrench := a.start("job bolt R-1 --protocol tohnichi --pace 1ms --port " + wire.Port)
		wrench.await("BOLT")
		go func() {
			for i := range 20 {
				send(wire, click(20*round+i+1, 5)) // Under-torque, so the work never ends.
				time.Sleep(3 * time.Millisecond)
			}
		}()
		wrench.await("Saved entry")
		time.Sleep(time.Duration(random.IntN(15_000)) * time.Microsecond)
		_ = wrench.cmd.Process.Kill()
		reported.WriteString(wrench.end(-1))
	}
	a.say(0, "verify")
	kept := map[string]bool{}
	for _, entry := range decode[[]loggedEntry](t, a.say(0, "job log R-1 --json").stdout) {
		kept[fmt.Sprint(entry.Seq)] = true
	}
	said := map[string]bool{}
	for _, match := range regexp.MustCompile(`Saved entry (\d+)\.`).FindAllStringSubmatch(reported.String(), -1) {
		// A number given out twice would mean that the first entry with it was lost.
		if seq := match[1]; !kept[seq] || said[seq] {
			t.Errorf("entry %s was reported saved and is lost", seq)
		}
		said[match[1]] = true
	}
}

func TestALaserRunWithoutAPositionIsNoSuccess(t *testing.T) {
	a := newPump(t)
	a.say(0, "job setup P-101 --method laser --span 200")
	mustContain(t, a.say(exitError, "measure P-101 laser --protocol laser-head --port "+newWire(t).Port).stderr, "nothing is saved")
}
