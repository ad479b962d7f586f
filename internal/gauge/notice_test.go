package gauge

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"aligntool/internal/gauge/codec"
	"aligntool/internal/gauge/gaugetest"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// listenTo returns the kinds of the notices that g has told of so far.
func listenTo(t *testing.T, g *Gauge) *[]codec.NoticeKind {
	var kinds []codec.NoticeKind
	g.OnNotice = func(n Notice) {
		kinds = append(kinds, n.Kind)
		if n.Text.In(lang.Japanese) == "" || strings.Contains(n.Text.EN+n.Text.In(lang.Japanese), "%!") {
			t.Errorf("not well put in both languages: %q", n.Text.EN)
		}
	}
	return &kinds
}

func wantNotices(t *testing.T, got *[]codec.NoticeKind, want ...codec.NoticeKind) {
	t.Helper()
	if !slices.Equal(*got, want) {
		t.Errorf("the notices are %v, want %v", *got, want)
	}
}

func wantTorque(t *testing.T, g *Gauge, nm units.Torque) {
	t.Helper()
	if r, err := g.Take(testContext(t), nil); err != nil || r.Torque != nm*units.NewtonMetre {
		t.Fatalf("got %v, %v; want %d N·m", r.Torque, err, nm)
	}
}

func tohnichiLine(counter, nm int, clock string) string {
	return fmt.Sprintf("RE,%03d,+%03d.0,nm   ,+000,deg,O-,700123B,26/12/20,%s\r\n", counter, nm, clock)
}

func TestEachTighteningCountsOnceThroughAPort(t *testing.T) {
	t.Parallel()
	wire := plug(t)
	g := mustOpen(t, Instrument{Port: wire.Port, Dial: wire.Dial, Protocol: "tohnichi"})
	notices := listenTo(t, g)

	var dump string
	for n := range 24 {
		dump += tohnichiLine(n+1, 30, fmt.Sprintf("03:%02d:00", n))
	}
	send(t, wire, dump)
	eventually(t, "the dump is told of", func() bool { return len(g.notices) == 1 })

	send(t, wire, tohnichiLine(25, 34, "04:15:02")+tohnichiLine(26, 52, "04:15:02"))
	wantTorque(t, g, 52)
	send(t, wire, tohnichiLine(26, 52, "04:15:02")+tohnichiLine(27, 33, "04:15:09"))
	wantTorque(t, g, 33)
	wantNotices(t, notices, codec.NoticeStored, codec.NoticeDoubleClick, codec.NoticeRepeat)
}

func TestAResultSentAgainAfterAReconnectionCountsOnce(t *testing.T) {
	t.Parallel()
	wire := gaugetest.InProcess()
	defer wire.Close()
	i := Instrument{Name: "wrench", Dial: wire.Dial, Protocol: "tohnichi", Options: Options{Pace: time.Millisecond}}
	m := newManager(t, i)
	first := mustShare(t, m, "wrench")
	send(t, wire, tohnichiLine(7, 34, "04:15:02"))
	wantTorque(t, first, 34)

	check(t, first.link.hangUp())
	await(t, m, "wrench", Disconnected)
	await(t, m, "wrench", Ready)
	second := mustShare(t, m, "wrench")
	notices := listenTo(t, second)
	send(t, wire, tohnichiLine(7, 34, "04:15:02")+tohnichiLine(8, 35, "04:15:09"))
	wantTorque(t, second, 35)
	wantNotices(t, notices, codec.NoticeRepeat)
}

func TestALowBatteryIsANoticeAndNoFault(t *testing.T) {
	t.Parallel()
	wire := plug(t)
	m := newManager(t, named("rim", wire, "u-wave", 5))
	g := mustShare(t, m, "rim")
	notices := listenTo(t, g)
	send(t, wire, "DT10005+00000020.06M\rST10005123456789000\rST10006123456789000\rDT10005+00000020.07M\r")
	wantLength(t, 20_060*um)(g.Take(testContext(t), nil))
	wantLength(t, 20_070*um)(g.Take(testContext(t), nil))
	wantNotices(t, notices, codec.NoticeBattery)
	eventually(t, "the status has the notice", func() bool { return m.Statuses()[0].Notice != nil })
}

// staleAdapter hands over what it held as soon as it is read.
type staleAdapter struct {
	io.ReadWriteCloser
	held io.Reader
}

func (a staleAdapter) Read(buffer []byte) (int, error) {
	return io.MultiReader(a.held, a.ReadWriteCloser).Read(buffer)
}

func TestAStaleFrameIsDroppedAndAStrayByteCostsNoPress(t *testing.T) {
	t.Parallel()
	wire := plug(t)
	i, p, err := Folder("").prepare(on(wire, "mitutoyo-01a"))
	check(t, err)
	port, err := Folder("").dial(i, p)
	check(t, err)
	i.Dial = func() (io.ReadWriteCloser, error) {
		return staleAdapter{port, strings.NewReader("01A+0000.500\r\xFF")}, nil
	}
	g := mustOpen(t, i)
	notices := listenTo(t, g)
	time.Sleep(time.Second)
	send(t, wire, "01A+0000.010\r")
	wantLength(t, 10*um)(g.Take(testContext(t), nil))
	wantNotices(t, notices, codec.NoticeStale, codec.NoticeStray)
}

func TestAReadingShowsThatTheGaugeWasSwitched(t *testing.T) {
	t.Parallel()
	wire := plug(t)
	i := on(wire, "mitutoyo-01a")
	i.Resolution = 10 * um
	g := mustOpen(t, i)
	send(t, wire, "01A+0000.000\r01A+00.01000\r")
	for _, decimals := range []int{3, 5} {
		r, err := g.Take(testContext(t), nil)
		if want := (codec.Format{Unit: "mm", Assumed: true, Decimals: decimals}); err != nil || r.Format != want {
			t.Errorf("got %+v, %v; want %+v", r.Format, err, want)
		}
	}
}
