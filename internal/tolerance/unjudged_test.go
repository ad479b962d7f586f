package tolerance

import (
	"strings"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func TestAnOffsetCountsAcrossASpacer(t *testing.T) {
	limits, setup := limitsOf(t, "FCL-160", 2950), align.Setup{FlexSpan: 200 * mm}
	// The general table allows 0.07 mm for each 100 mm of spacer.
	for offset, want := range map[units.Length]Verdict{140 * um: Pass, 141 * um: Fail} {
		measured := Measured{Readings: align.Readings{Rim: showing(0), Face: showing(0)}, Offset: &Direct{Value: offset}}
		if got := Judge(limits, setup, measured).Verdict; got != want {
			t.Errorf("an offset of %s: got %s, want %s", offset, got, want)
		}
	}
}

func TestAReadingThatIsNotJudgedIsNamed(t *testing.T) {
	dials, length := align.Readings{Rim: showing(0), Face: showing(0), Gap: showing(0)}, &Direct{Value: 5 * mm}
	warm := align.Target{Cold: align.Alignment{Vertical: align.Line{Offset: 10 * um}}}
	for _, c := range []struct {
		setup    align.Setup
		measured Measured
		want     string
	}{
		{align.Setup{}, Measured{Readings: dials, Offset: length}, ""},
		{align.Setup{Method: align.Reverse}, Measured{Readings: dials}, ""},
		{align.Setup{}, Measured{Readings: dials, Spacing: length}, "The spacing was not judged"},
		{align.Setup{Target: warm}, Measured{Readings: dials, Offset: length}, "it: gap, offset."},
		{align.Setup{Method: align.Reverse, Target: warm}, Measured{Readings: dials}, "it: rim, face, gap."},
		{align.Setup{}, Measured{Readings: align.Readings{Movable: showing(0), SecondFace: showing(0)}}, "it: second face, movable."},
	} {
		c.setup.SetSag(0)
		notes := lang.Join(Judge(limitsOf(t, "SPCL 180x140", 1750), c.setup, c.measured).Notes...).EN
		if !strings.Contains(notes, c.want) || c.want == "" && notes != "" {
			t.Errorf("got %q, want %q", notes, c.want)
		}
	}
}
