package codec

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"
	"time"
)

// arrival is bytes that arrive so many seconds after the port was opened.
type arrival struct {
	seconds float64
	data    string
}

// play returns what the arrivals give, in order: values in N·m or mm, "fault", and the kinds of notices.
func play(t *testing.T, protocol, unit string, arrivals []arrival) string {
	t.Helper()
	all := BuiltIn()
	p := all[slices.IndexFunc(all, func(p Protocol) bool { return p.Name == protocol })]
	var opened time.Time
	receiver := NewReceiver(&p, Options{}, opened)
	tightenings := NewTightenings(Options{})
	var frames []*Frame
	for _, a := range arrivals {
		for _, f := range receiver.Feed([]byte(a.data), opened.Add(time.Duration(a.seconds*float64(time.Second)))) {
			if p.Torque && f.HasValue() {
				frames = append(frames, tightenings.Add(f)...)
			} else {
				frames = append(frames, f)
			}
		}
	}
	frames = append(frames, tightenings.Release(opened.Add(time.Hour))...)

	var events []string
	setup := Setup{Unit: unit}
	for _, f := range frames {
		for _, notice := range setup.Notices(f) {
			events = append(events, string(notice.Kind))
		}
		for r, err := range setup.Readings(f) {
			switch {
			case err != nil:
				events = append(events, "fault")
			case r.IsTorque:
				events = append(events, fmt.Sprint(r.Torque.Nm()))
			default:
				events = append(events, fmt.Sprint(r.Length.MM()))
			}
		}
	}
	return strings.Join(slices.CompactFunc(events, func(a, b string) bool { return a == "stored" && a == b }), " ")
}

func m3(seconds float64, counter int, nm float64, clock string) arrival {
	return arrival{seconds, fmt.Sprintf("RE,%03d,%05.1f,26/12/20,%s\r\n", counter, nm, clock)}
}

// dump is lines out of a wrench's memory, which were made a minute apart.
func dump(start, every float64, lines int) (arrivals []arrival) {
	for n := range lines {
		arrivals = append(arrivals, m3(start+every*float64(n), 100+n, 34, fmt.Sprintf("%02d:%02d:00", n/60, n%60)))
	}
	return arrivals
}

func TestEachTighteningCountsOnce(t *testing.T) {
	first := m3(1, 7, 34, "04:15:02")
	for name, c := range map[string]struct {
		arrivals []arrival
		want     string
	}{
		"equal torques on two bolts":   {[]arrival{first, m3(2, 8, 34, "04:15:03")}, "34 34"},
		"a frame twice at once":        {[]arrival{first, first}, "repeat 34"},
		"a frame again much later":     {[]arrival{first, m3(9, 8, 35, "04:15:10"), m3(60, 7, 34, "04:15:02")}, "34 35 repeat"},
		"a double click":               {[]arrival{first, m3(1.3, 8, 33, "04:15:02")}, "double-click 34"},
		"over-torque in its second":    {[]arrival{first, m3(1.5, 8, 52, "04:15:03")}, "double-click 52"},
		"24 old lines in a second":     {dump(1, 0.04, 24), "stored"},
		"two old lines":                {dump(1, 0.04, 2), "stored"},
		"a dump that ends in one line": {dump(1, 0.5, 8), "stored"},
		"a whole memory, then a bolt":  {append(dump(1, 0.033, 200), m3(20, 300, 35, "04:15:02")), "stored 35"},
		"old lines one by one":         {append([]arrival{first}, dump(5, 2, 5)...), "34 stored"},
		"an old line with a new one":   {[]arrival{first, m3(5, 2, 30, "04:00:00"), m3(5, 8, 35, "04:15:06")}, "34 stored 35"},
		"the counter wraps":            {[]arrival{m3(1, 999, 34, "04:15:02"), m3(5, 1, 35, "04:15:06")}, "34 35"},
		"the clock is set back":        {[]arrival{first, m3(5, 8, 35, "03:15:06"), m3(9, 9, 36, "03:15:10")}, "34 35 36"},
		"clock and counter are reset":  {[]arrival{first, m3(5, 1, 35, "00:00:06"), m3(9, 2, 36, "00:00:10")}, "34 stored 36"},
	} {
		if got := play(t, "tohnichi", "N·m", c.arrivals); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestAWrenchWithoutAClockIsCountedByPace(t *testing.T) {
	click := func(seconds float64, nm int) arrival {
		return arrival{seconds, fmt.Sprintf("RE:F:%d.0,C,OK,0,OK,1,OK\r\n", nm)}
	}
	for want, arrivals := range map[string][]arrival{
		"34 34":           {click(1, 34), click(3, 34)},
		"repeat 34":       {click(1, 34), click(1.3, 34)},
		"double-click 35": {click(1, 34), click(1.3, 35)},
		"stored":          {click(1, 31), click(1.1, 32), click(1.2, 33), click(1.3, 34)},
	} {
		if got := play(t, "norbar", "N·m", arrivals); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestStrayBytesAreToldFromASlowFrame(t *testing.T) {
	for name, c := range map[string]struct {
		protocol, unit string
		arrivals       []arrival
		want           string
	}{
		"a stray byte":       {"mitutoyo-01a", "mm", []arrival{{1, "\x00"}, {2.5, "01A+0000.010\r"}}, "stray 0.01"},
		"half a frame":       {"opto-rs", "mm", []arrival{{1, "+001."}, {2, "x"}, {3, "+000.010\r"}}, "stray 0.01"},
		"a slow frame":       {"mitutoyo-01a", "mm", []arrival{{1, "01A+00"}, {2.5, "00.010\r"}}, "0.01"},
		"both":               {"mitutoyo-01a", "mm", []arrival{{1, "7"}, {2, "01A+00"}, {3, "00.010\r"}}, "stray 0.01"},
		"a damaged frame":    {"mitutoyo-01a", "mm", []arrival{{1, "\x00"}, {1.01, "01A+0000.010\r"}}, "fault"},
		"either 34.5 or 4.5": {"mark-10", "N·m", []arrival{{1, "3"}, {2.5, "4.5 Nm\r\n"}}, "fault"},
	} {
		if got := play(t, c.protocol, c.unit, c.arrivals); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestThePackageUsesNoPortFileGoroutineOrClock(t *testing.T) {
	harmless := []string{
		"bytes", "cmp", "encoding/binary", "errors", "fmt", "iter", "maps", "math", "regexp", "slices", "strconv",
		"strings", "sync", "time", "aligntool/internal/errs", "aligntool/internal/lang", "aligntool/internal/units",
	}
	clock := []string{"time.Now", "time.Since", "time.Until", "time.Sleep", "time.After", "time.AfterFunc"}
	pkg, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range pkg.Imports {
		if !slices.Contains(harmless, path) {
			t.Errorf("the package imports %s", path)
		}
	}
	for _, name := range pkg.GoFiles {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.GoStmt:
				t.Errorf("%s starts a goroutine", name)
			case *ast.SelectorExpr:
				if used := types.ExprString(node); slices.Contains(clock, used) {
					t.Errorf("%s uses %s", name, used)
				}
			}
		}
	}
}
