package job_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/store/storetest"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// typist types into a job in the job's own unit, a set at a time or point by point.
type typist struct {
	*storetest.Bench
	byPoint bool
}

func newTypist(t *testing.T, change func(*job.Spec)) typist {
	spec := storetest.Pump
	if change != nil {
		change(&spec)
	}
	return typist{Bench: storetest.New(t, spec)}
}

func (b typist) enter(quantity job.Quantity, text string) {
	b.T.Helper()
	m := job.Measurement{Quantity: quantity}
	if !b.byPoint || !strings.Contains(text, ",") {
		reading, err := job.TypedReading(m, text, units.Notation{Unit: b.Unit})
		storetest.Must(b.T, err)
		b.Do(reading)
		return
	}
	set := job.NewID()
	for i, field := range strings.Split(text, ",") {
		b.point(quantity, set, 90*float64(i), field)
	}
}

func (b typist) point(quantity job.Quantity, set string, degrees float64, text string) {
	b.T.Helper()
	value, err := units.ParseLength(text, b.Unit)
	storetest.Must(b.T, err)
	m := job.Measurement{Quantity: quantity}.Typed(b.Unit, text)
	b.Do(&job.Point{Measurement: m, Set: set, Degrees: degrees, Value: &value})
}

func (b typist) rimAndFace(rim, face string) {
	b.T.Helper()
	b.enter(job.Rim, rim)
	b.enter(job.Face, face)
}

// gauge captures a set whose frames have so many decimals, each.
func (b typist) gauge(quantity job.Quantity, formats string, micrometres ...units.Length) {
	b.T.Helper()
	set := job.NewID()
	for i, value := range micrometres {
		source := job.Instrument{Name: string(quantity), Protocol: "opto-rs"}.Source("")
		m := job.Measurement{Quantity: quantity, Source: source, Count: units.Micrometre, Format: formats[i : i+1]}
		b.Do(&job.Point{Measurement: m, Set: set, Degrees: 90 * float64(i), Value: new(value * units.Micrometre)})
	}
}

func (b typist) setUp(change func(*align.Setup)) {
	b.T.Helper()
	setup := b.AsLeft().Setup
	change(&setup)
	b.Do(&job.SetUp{Setup: setup})
}

func (b typist) wantDoubts(want ...tolerance.DoubtID) {
	b.T.Helper()
	var got []tolerance.DoubtID
	for _, doubt := range b.Doubts() {
		got = append(got, doubt.ID)
	}
	if !slices.Equal(got, want) {
		b.T.Fatalf("got the doubts %v, want %v", got, want)
	}
}

func (b typist) confirm(id tolerance.DoubtID) {
	b.T.Helper()
	b.Do(&job.Confirm{Doubt: id, Reason: "looked twice"})
}

func (b typist) wantValue(id catalog.CheckID, mm float64) {
	b.T.Helper()
	if got := cmp.Or(b.AsLeft().Check(id).Value, new(units.Length(-1))); (*got - units.FromMM(mm)).Abs() > units.Micrometre/2 {
		b.T.Fatalf("%s is %s, want %v mm", id, got, mm)
	}
}

func (b typist) wantNotice(part string) {
	b.T.Helper()
	if all := lang.Join(b.Notices()...).EN; !strings.Contains(all, part) {
		b.T.Errorf("no notice with %q in %q", part, all)
	}
}

func inUnit(unit units.Unit) func(*job.Spec) { return func(s *job.Spec) { s.Unit = unit } }

func TestAJobKeepsItsUnits(t *testing.T) {
	b := newTypist(t, inUnit(units.Inches))
	b.rimAndFace("0,.010,.020,.010", storetest.InLine)
	b.wantValue(catalog.Offset, 0.254)
	b.Do(&job.Move{})
	b.rimAndFace("0,.001,.001,.001", "0,0,.001,0") // One count off the validity rule.
	b.Want(tolerance.Pass, job.StatusOpen)
	b.enter(job.Rim, "0.3mm")
	b.wantValue(catalog.Offset, 0.15)

	fine := newTypist(t, func(s *job.Spec) { s.Resolution = units.Micrometre })
	fine.rimAndFace("0,0.006,0.012,0.006", storetest.InLine)
	fine.Want(tolerance.Pass, job.StatusOpen)
	fine.enter(job.Rim, "0,0.01,0.01,0.01") // Ten counts off it.
	fine.Want(tolerance.Incomplete, job.StatusOpen)
	fine.enter(job.Gap, "3,3,3.05,3")
	if count := fine.AsLeft().Sets[job.Gap].Count; count != 50*units.Micrometre {
		t.Errorf("the feeler gauge has the dial's graduation: %s", count)
	}
}

func TestEachDoubtIsFixedOrConfirmed(t *testing.T) {
	const mm = units.Millimetre
	for id, c := range map[tolerance.DoubtID]struct {
		open      func(*job.Spec)
		rim, face string
		// The check has these values in millimetres as typed, and as fixed.
		check        catalog.CheckID
		typed, fixed float64
	}{
		tolerance.DoubtInches:      {nil, "0,.010,.020,.010", storetest.InLine, catalog.Offset, 0.01, 0.254},
		tolerance.DoubtMils:        {inUnit(units.Inches), "0,2,4,2", storetest.InLine, catalog.Offset, 50.8, 0.0508},
		tolerance.DoubtMillimetres: {inUnit(units.Mils), "0,0.33,0.66,0.33", storetest.InLine, catalog.Offset, 0.008382, 0.33},
		tolerance.DoubtHundredths:  {nil, "0,2,4,2", storetest.InLine, catalog.Offset, 2, 0.02},
		tolerance.DoubtWrap:        {nil, "0,0.95,0.9,0.95", storetest.InLine, catalog.Offset, 0.475, 0.05},
		tolerance.DoubtDiameter: {
			func(s *job.Spec) { s.Setup.Diameter = 1800 * mm }, storetest.InLine, "0,0.2,0.4,0.2", catalog.Face, 0.04, 0.4,
		},
		tolerance.DoubtDimensions: {
			func(s *job.Spec) { s.Setup.Sag = 8 * mm }, "0,-0.04,-0.08,-0.04", storetest.InLine, catalog.Offset, 3.96, 0,
		},
		tolerance.DoubtSpeed: {func(s *job.Spec) { s.RPM = 17500 }, "0,0.05,0.1,0.05", storetest.InLine, catalog.Offset, 0.05, 0.05},
	} {
		for way, byPoint := range map[string]bool{"whole": false, "by point": true} {
			start := func(t *testing.T) typist {
				b := newTypist(t, c.open)
				b.byPoint = byPoint
				b.rimAndFace(c.rim, c.face)
				b.wantDoubts(id)
				if b.Verdict == tolerance.Pass {
					t.Fatal("it passes with a question open")
				}
				b.Refused(&job.Sign{}, "A question is open")
				return b
			}
			t.Run(string(id)+" fixed, "+way, func(t *testing.T) {
				b := start(t)
				b.Do(job.Fix(id))
				b.wantDoubts() // Not even why it no longer fails.
				b.wantValue(c.check, c.fixed)
				b.wantNotice(string(id))
				b.Refused(job.Fix(id), "no open question")
			})
			t.Run(string(id)+" confirmed, "+way, func(t *testing.T) {
				b := start(t)
				b.Refused(&job.Confirm{Doubt: id}, "reason is missing")
				b.confirm(id)
				b.wantDoubts()
				b.wantValue(c.check, c.typed)
				b.wantNotice("looked twice")
				b.Do(&job.Void{Entries: []int64{b.LastSeq()}, Reason: "I was wrong"})
				b.wantDoubts(id)
			})
		}
	}
}

func TestAFixInMidSetLeavesTheSetUnfinished(t *testing.T) {
	b := newTypist(t, nil)
	b.enter(job.Face, storetest.InLine)
	for i, text := range []string{"0", ".001", ".002"} {
		b.point(job.Rim, "a", 90*float64(i), text)
	}
	b.setUp(func(s *align.Setup) { s.Front, s.Rear = 20*units.Inch, 60*units.Inch })
	b.enter(job.Face, "0,.001,.002,.001")
	b.Do(job.Fix(tolerance.DoubtInches))
	b.Want(tolerance.Incomplete, job.StatusOpen)
	b.point(job.Rim, "a", 270, ".001")
	b.Want(tolerance.Pass, job.StatusOpen)
	b.wantValue(catalog.Offset, 0.0254)
}

func TestAFixOfTheSpacingAloneLeavesTheJobsUnit(t *testing.T) {
	b := newTypist(t, func(s *job.Spec) { s.Part = "SPC-05S" })
	b.enter(job.Spacing, "0.453")
	b.Do(job.Fix(tolerance.DoubtInches))
	b.rimAndFace("0,0.05,0.1,0.05", "0.1")
	b.Want(tolerance.Pass, job.StatusOpen)
}

func TestOpposedDialsAreAskedAboutOnce(t *testing.T) {
	b := newTypist(t, func(s *job.Spec) {
		s.Setup = align.Setup{Method: align.Reverse, Opposed: true, Span: 180 * units.Millimetre}
	})
	read := func() {
		b.enter(job.Movable, "0,0.21,0.42,0.21")
		b.enter(job.Stationary, "0,0.21,0.42,0.21")
	}
	read()
	b.Do(job.Fix(tolerance.DoubtOpposed))
	b.wantValue(catalog.Face, 0) // The shafts are parallel.
	b.Do(&job.Move{})
	read()
	b.wantDoubts()
}

func TestTheLastJobIsAskedAbout(t *testing.T) {
	b := newTypist(t, nil)
	b.rimAndFace("0.1", "0.05")
	slow := storetest.Pump
	slow.RPM = 175
	for verdict, answer := range map[tolerance.Verdict]job.Change{
		tolerance.Fail: job.Fix(tolerance.DoubtLastJob),
		tolerance.Pass: &job.Confirm{Doubt: tolerance.DoubtLastJob, Reason: "a gearbox was fitted"},
	} {
		b.Open(slow)
		b.rimAndFace("0.28", "0.05")
		b.Want(tolerance.Incomplete, job.StatusOpen)
		b.Do(answer)
		b.Want(verdict, job.StatusOpen)
		b.Do(&job.Cancel{Reason: "a trial"})
	}
}

func TestAFailIsNotLeftBehindInACancelledJob(t *testing.T) {
	b := newTypist(t, nil)
	b.rimAndFace("0.6", "0.05")
	for _, noticed := range []bool{true, false} {
		b.Do(&job.Cancel{Reason: "start again"})
		b.Open(storetest.Pump)
		b.rimAndFace("0.1", "0.05")
		if notices := lang.Join(b.Notices()...).EN; strings.Contains(notices, "failed in its last job") != noticed {
			t.Errorf("noticed should be %v, and the notices are %q", noticed, notices)
		}
	}
}

func TestALooseLimitIsConfirmedOnce(t *testing.T) {
	b := newTypist(t, nil)
	b.WriteFile("plant.toml", "[[tighten]]\nparts = [\"FCL\"]\noffset.max = 2\n")
	b.Open(job.Spec{Tag: "P-2", Part: "FCL-200", RPM: 1450})
	b.rimAndFace("1.5", "0.02")
	b.Refused(job.Fix(tolerance.DoubtLooseLimit), "no ready fix")
	b.confirm(tolerance.DoubtLooseLimit)
	b.setUp(func(s *align.Setup) { s.ZeroSag = true })
	b.Want(tolerance.Pass, job.StatusOpen)
}

func TestDoubtsAboutAGauge(t *testing.T) {
	b := newTypist(t, nil)
	b.enter(job.Face, storetest.InLine)
	b.gauge(job.Rim, "3333", 123, 123, 123, 123)
	b.wantDoubts(tolerance.DoubtStill)
	b.confirm(tolerance.DoubtStill)
	b.Want(tolerance.Pass, job.StatusOpen)
	b.gauge(job.Rim, "3333", 7, 7, 7, 7)
	b.wantDoubts(tolerance.DoubtStill)

	b.gauge(job.Rim, "3355", 0, 10, 20, 10)
	b.wantDoubts(tolerance.DoubtGaugeUnit)
	for _, record := range b.AsLeft().Sets[job.Rim].Records[2:] {
		again := *record.Change.(*job.Point)
		again.Format = "3"
		b.Do(&again)
	}
	b.wantDoubts()

	// The gauge has now been seen to move.
	b.Do(&job.Move{})
	b.gauge(job.Rim, "3333", 0, 0, 0, 0)
	b.wantDoubts()
}

func TestWhatAConfirmationCovers(t *testing.T) {
	t.Run("a gauge's unit, after a move, until the numbers are written otherwise", func(t *testing.T) {
		b := newTypist(t, nil)
		b.rimAndFace("0,0.006,0.012,0.006", storetest.InLine)
		b.confirm(tolerance.DoubtInches)
		b.Do(&job.Move{})
		b.rimAndFace("0,0.007,0.014,0.007", "0,0.004,0.008,0.004")
		b.Want(tolerance.Pass, job.StatusOpen)
		b.enter(job.Rim, "0,.007,.014,.007")
		b.wantDoubts(tolerance.DoubtInches)
	})
	t.Run("a needle's travel, for those readings alone", func(t *testing.T) {
		b := newTypist(t, nil)
		b.rimAndFace("0,0.95,0.9,0.95", storetest.InLine)
		b.confirm(tolerance.DoubtWrap)
		b.Do(&job.Move{})
		b.rimAndFace("0,0.97,0.94,0.97", storetest.InLine)
		b.wantDoubts(tolerance.DoubtWrap)
	})
	t.Run("a diameter, until it is changed", func(t *testing.T) {
		b := newTypist(t, func(s *job.Spec) { s.Setup.Diameter = 600 * units.Millimetre })
		b.rimAndFace(storetest.InLine, "0,0.1,0.2,0.1")
		b.confirm(tolerance.DoubtDiameter)
		b.Do(&job.Move{})
		b.setUp(func(s *align.Setup) { s.Sag = 20 * units.Micrometre })
		b.rimAndFace(storetest.InLine, "0,0.1,0.2,0.1")
		b.Want(tolerance.Pass, job.StatusOpen)
		b.setUp(func(s *align.Setup) { s.Diameter *= 3 })
		b.wantDoubts(tolerance.DoubtDiameter)
		if found := b.AsFound().Result.Verdict; found != tolerance.Pass {
			t.Errorf("the first round became %s", found)
		}
	})
	t.Run("a long machine, until another figure is odd", func(t *testing.T) {
		b := newTypist(t, func(s *job.Spec) { s.Setup.Front, s.Setup.Rear = units.Metre, 8*units.Metre })
		b.confirm(tolerance.DoubtDimensions)
		b.setUp(func(s *align.Setup) { s.Sag = 20 * units.Micrometre })
		b.wantDoubts()
		b.setUp(func(s *align.Setup) { s.Sag = 2 * units.Millimetre })
		b.wantDoubts(tolerance.DoubtDimensions)
	})
}
