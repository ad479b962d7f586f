package report

import (
	"math"
	"slices"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/report/drawing"
	"aligntool/internal/report/reporttest"
	"aligntool/internal/units"
)

const um, mm = units.Micrometre, units.Millimetre

func typedJob(t *testing.T, setup align.Setup) *reporttest.Station {
	spec := reporttest.Pump()
	setup.Method, setup.Front, setup.Rear = align.Typed, 300*mm, 800*mm
	spec.Setup = setup
	s := reporttest.New(t, spec)
	s.Do(&job.Reading{Measurement: job.Measurement{Quantity: job.Alignment}, Alignment: &align.Alignment{
		Vertical: align.Line{Offset: 200 * um, Angle: 0.5}, Horizontal: align.Line{Offset: -100 * um},
	}})
	return s
}

func TestViewsCountFromTheTargetAndAgreeWithTheMoves(t *testing.T) {
	s := typedJob(t, align.Setup{Target: align.Target{Cold: align.Alignment{Vertical: align.Line{Offset: 50 * um}}}})
	views, err := RoundViews(s.AsLeft())
	reporttest.Must(t, err)
	advice, err := s.AsLeft().Advice("")
	reporttest.Must(t, err)
	views.ShowMoves(advice)
	// 0.15 mm above the target, and 0.5 mm more in each metre.
	if side := views.Side; side.Offset != 150*um || side.AngleMrad != 0.5 || *side.Moves != (drawing.Moves{Front: -300 * um, Rear: -550 * um}) {
		t.Errorf("side view %+v with %+v", side, side.Moves)
	}
	if top := views.Top; top.Offset != -100*um || top.Moves.Rear != 100*um || views.Note.IsZero() {
		t.Errorf("top view %+v, note %q", top, views.Note)
	}
}

func TestDoubtfulReadingsGiveViewsButNoMoves(t *testing.T) {
	s := reporttest.New(t, reporttest.Pump())
	s.Measure("0,0.5,0,0.5", reporttest.InLine) // top + bottom is far from left + right
	if views, err := RoundViews(s.AsLeft()); err != nil || len(views.Doubts) == 0 {
		t.Errorf("views %+v, %v", views, err)
	}
	if advice, _ := s.AsLeft().Advice(""); advice.Usable() == nil {
		t.Error("moves were given")
	}
}

func TestLiveViewsFindTheMisalignmentFromItsMoves(t *testing.T) {
	for _, fixed := range [][]align.Foot{nil, {align.MovableRear, align.StationaryRear}} {
		round := typedJob(t, align.Setup{StationaryFront: 250 * mm, StationaryRear: 600 * mm, FixedVertical: fixed}).AsLeft()
		advice, err := round.Advice("")
		reporttest.Must(t, err)
		live := LiveViews(advice)
		if (live.Side.Offset-200*um).Abs() > 5 || math.Abs(live.Side.AngleMrad-0.5) > 1e-4 || live.Top.Offset != -100*um {
			t.Errorf("with %v fixed: %+v", fixed, live)
		}
	}
}

func TestFiguresFollowTheWork(t *testing.T) {
	spec := reporttest.Pump()
	spec.HoldDown = job.HoldDown{Count: 4, Torque: 100 * units.NewtonMetre}
	s := reporttest.New(t, spec)
	if _, err := RoundViews(s.AsLeft()); err == nil || SoftFoot(s.Job) != nil || Signature(s.Signature) != nil {
		t.Error("figures of a job without readings")
	}

	group := s.Bolts[slices.IndexFunc(s.Bolts, func(g job.BoltGroup) bool { return g.Slot == catalog.HoldDownSlot })]
	bolt := &job.Bolt{}
	bolt.Group = group.ID
	s.Do(bolt, &job.SoftFoot{Lifts: [4]units.Length{0, 0, 80 * um, 0}},
		&job.Point{Measurement: job.Measurement{Quantity: job.Rim}, Set: job.NewID(), Value: new(0 * um)})
	group, _ = s.BoltGroup(group.ID)
	if circle := Bolts(group, 0); !slices.Equal(circle.States, []drawing.BoltState{drawing.BoltDone, "", "", ""}) || circle.Next != 3 {
		t.Errorf("after the first bolt of a cross: %+v", circle)
	}
	if feet := SoftFoot(s.Job); feet.RearLeft.Verdict != drawing.Fail || feet.RearRight.Verdict != drawing.Pass || *feet.Limit != 50*um {
		t.Errorf("soft foot %+v", feet)
	}
	if clock := Clock(s.AsLeft().Sets[job.Rim]); len(clock.Taken) != 1 || *clock.Next != 90 {
		t.Errorf("clock %+v", clock)
	}
}

func TestHistoriesLeaveOutSimulatedJobs(t *testing.T) {
	s := reporttest.New(t, reporttest.Pump())
	s.Measure("0,0.2,0.4,0.2", reporttest.InLine)
	s.Do(&job.Move{})
	s.Measure(reporttest.InLine, reporttest.InLine)
	first := s.Job
	s.Open(reporttest.Pump())
	s.Gauge.Kind = job.SourceSimulated
	s.Measure("0,1,2,1", reporttest.InLine)
	histories := Histories([]*job.Job{s.Job, first})
	if visits := histories[0].Figure.Visits; len(visits) != 1 || *visits[0].Found == 0 || visits[0].Left != 0 {
		t.Errorf("visits %+v", visits)
	}
}
