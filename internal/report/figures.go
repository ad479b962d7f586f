// Package report shows a job to people who did not do it: as figures for the
// pages, and as a certificate.
package report

import (
	"cmp"
	"slices"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report/drawing"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Verdict is a check's verdict, with a marginal pass told apart.
func Verdict(check tolerance.Check) drawing.Verdict {
	if check.Verdict == tolerance.Pass && check.Marginal {
		return drawing.Marginal
	}
	return drawing.Verdict(check.Verdict)
}

// Bar is a check against its limit. It is nil for the speed, which is no length.
func Bar(check tolerance.Check) *drawing.Bar {
	if check.ID == catalog.Speed {
		return nil
	}
	return &drawing.Bar{Value: check.Value, Min: check.Min, Max: check.Max, Verdict: Verdict(check)}
}

// Views are M's position in both planes. They carry no verdict, as a limit bounds both together.
type Views struct {
	Side, Top drawing.View
	// Note says, if there is a target, that the figures count from it. Show it with them.
	Note lang.Text
	// Doubts are reasons not to trust the readings. Show them too.
	Doubts []lang.Text
}

// RoundViews shows where a round found M. The error says which reading or dimension is missing.
func RoundViews(round *job.Round) (Views, error) {
	solution, err := round.Solve()
	if err != nil {
		return Views{}, err
	}
	if solution.Unread.Any() {
		return Views{}, errs.New(errs.Invalid, solution.Unread.Note())
	}
	setup := round.FullSetup()
	aim, err := setup.Aim()
	if err != nil {
		return Views{}, err
	}
	views := newViews(setup, solution.Minus(aim))
	views.Doubts = solution.Doubts
	return views, nil
}

// ShowMoves adds the moves at the feet to both views.
func (v *Views) ShowMoves(advice job.Advice) { v.Side.Moves, v.Top.Moves = byPlane(advice.Moves()) }

// LiveViews shows the moves that remain, from [job.Round.Remaining], and the offset and angle that they imply.
func LiveViews(advice job.Advice) Views {
	setup := advice.Setup
	side, top := byPlane(advice.Moves())
	views := newViews(setup, align.Alignment{Vertical: correctedBy(setup, *side), Horizontal: correctedBy(setup, *top)})
	views.Side.Moves, views.Top.Moves = side, top
	return views
}

func newViews(setup align.Setup, fromTarget align.Alignment) Views {
	at := fromTarget.From(setup.CentreAt())
	views := Views{
		Side: drawing.View{Plane: drawing.Side, Offset: at.Vertical.Offset, AngleMrad: float64(at.Vertical.Angle)},
		Top:  drawing.View{Plane: drawing.Top, Offset: at.Horizontal.Offset, AngleMrad: float64(at.Horizontal.Angle)},
	}
	views.Side.Intended = setup.Target.Intended.Vertical.Offset
	views.Top.Intended = setup.Target.Intended.Horizontal.Offset
	if setup.Target.Thermal() || setup.Target.Intended != (align.Alignment{}) {
		views.Note = lang.T("Offset and angle are drawn from the target, not from the line of S.")
	}
	return views
}

func byPlane(moves []align.Move) (side, top *drawing.Moves) {
	at := map[align.Foot]align.Move{}
	for _, move := range moves {
		at[move.Foot] = move
	}
	front, rear, sFront, sRear := at[align.MovableFront], at[align.MovableRear], at[align.StationaryFront], at[align.StationaryRear]
	return &drawing.Moves{Front: front.Vertical, Rear: rear.Vertical, StationaryFront: sFront.Vertical, StationaryRear: sRear.Vertical},
		&drawing.Moves{Front: front.Horizontal, Rear: rear.Horizontal, StationaryFront: sFront.Horizontal, StationaryRear: sRear.Horizontal}
}

// correctedBy is the misalignment that moves take out: S's move less M's.
func correctedBy(setup align.Setup, moves drawing.Moves) align.Line {
	through := func(near, atNear, far, atFar units.Length) align.Line {
		if near == far {
			return align.Line{Offset: atNear}
		}
		angle := align.Angle(1000 * float64(atFar-atNear) / float64(far-near))
		return align.Line{Offset: atNear - angle.Over(near), Angle: angle}
	}
	m := through(setup.Front, moves.Front, setup.Rear, moves.Rear)
	s := through(-setup.StationaryFront, moves.StationaryFront, -setup.StationaryRear, moves.StationaryRear)
	return align.Line{Offset: s.Offset - m.Offset, Angle: s.Angle - m.Angle}
}

// Bolts is a group's circle in one pass, counted from 1. Pass 0 is the one in hand, or else the last.
func Bolts(group job.BoltGroup, pass int) drawing.Bolts {
	next := cmp.Or(group.Next, &bolting.Mark{})
	pass = cmp.Or(pass, next.Pass, len(group.Passes))
	circle := drawing.Bolts{States: make([]drawing.BoltState, group.Count)}
	for _, mark := range group.Marks {
		if mark.Pass == pass && mark.State != bolting.Pending && mark.Bolt >= 1 && mark.Bolt <= group.Count {
			circle.States[mark.Bolt-1] = drawing.BoltState(mark.State)
		}
	}
	if next.Pass == pass {
		circle.Next = next.Bolt
	}
	return circle
}

// Clock is a set's readings and the next position still to read. A nil set has yet to begin, at 12 o'clock.
func Clock(set *job.Set) drawing.Clock {
	if set == nil {
		return drawing.Clock{Next: new(0.0)}
	}
	clock := drawing.Clock{Taken: set.Dial.Points}
	if missing := set.Missing(); len(missing) > 0 {
		clock.Next = &missing[0]
	}
	return clock
}

// Sweep is a saved sweep's trace, or nil without one.
func Sweep(sweep *job.Sweep) *drawing.Sweep {
	if sweep == nil {
		return nil
	}
	along := func(index int) float64 { return min(360, 360*float64(index)/float64(max(sweep.Values-1, 1))) }
	figure := &drawing.Sweep{NoAngles: true}
	for _, point := range sweep.Trace {
		figure.Points = append(figure.Points, units.Point{Degrees: along(point.Index), Value: point.Value})
	}
	for _, bump := range sweep.LeftOut {
		figure.LeftOut = append(figure.LeftOut, drawing.Span{From: along(bump.From), To: along(bump.To)})
	}
	return figure
}

// SoftFoot is the job's newest soft-foot check, or nil.
func SoftFoot(j *job.Job) *drawing.SoftFoot {
	check := j.LastSoftFoot()
	if check == nil {
		return nil
	}
	figure := &drawing.SoftFoot{}
	for i, foot := range []*drawing.Foot{&figure.FrontLeft, &figure.FrontRight, &figure.RearLeft, &figure.RearRight} {
		foot.Lift, foot.Verdict = &check.Feet[i].Lift, drawing.Pass
		if check.Feet[i].Soft {
			foot.Verdict = drawing.Fail
		}
	}
	for _, record := range j.Log {
		if entry, ok := record.Change.(*job.SoftFoot); ok && record.Voided == nil {
			figure.Limit = &entry.Limit
		}
	}
	return figure
}

// Signature is what the signer drew, or nil if there is no signature or it has no ink.
func Signature(signature *job.Signature) *drawing.Signature {
	if signature == nil || len(slices.Concat(signature.Ink...)) == 0 {
		return nil
	}
	figure := &drawing.Signature{}
	for _, stroke := range signature.Ink {
		points := make([]drawing.Point, len(stroke))
		for i, p := range stroke {
			points[i] = drawing.Point{X: float64(p[0]), Y: float64(p[1])}
		}
		figure.Strokes = append(figure.Strokes, points)
	}
	return figure
}

// History is one check of a machine over time.
type History struct {
	ID     catalog.CheckID
	Label  lang.Text
	Figure drawing.History
}

// Histories plots each check of a machine's newest measured job, against that
// job's limits. Jobs come newest first, as the store lists them.
// Simulated ones are left out unless there is no other kind.
func Histories(jobs []*job.Job) (histories []History) {
	jobs = slices.DeleteFunc(slices.Clone(jobs), func(j *job.Job) bool {
		return j.AsLeft() == nil || !slices.ContainsFunc(j.AsLeft().Result.Checks, func(c tolerance.Check) bool { return c.Value != nil })
	})
	if measured := slices.DeleteFunc(slices.Clone(jobs), (*job.Job).Simulated); len(measured) > 0 {
		jobs = measured
	}
	if len(jobs) == 0 {
		return nil
	}
	for _, check := range jobs[0].AsLeft().Result.Checks {
		if visits := visitsOf(jobs, check.ID); len(visits) > 0 {
			histories = append(histories, History{check.ID, check.Label, drawing.History{Visits: visits, Min: check.Min, Max: check.Max}})
		}
	}
	return histories
}

func visitsOf(jobs []*job.Job, id catalog.CheckID) (visits []drawing.Visit) {
	for _, j := range slices.Backward(jobs) {
		left := j.AsLeft().Check(id)
		if left.Value == nil {
			continue
		}
		visit := drawing.Visit{Time: j.Updated(), Left: *left.Value, Verdict: Verdict(left)}
		if day, err := time.Parse(time.DateOnly, j.Date); err == nil {
			visit.Time = day
		}
		if len(j.Rounds()) > 1 {
			visit.Found = j.AsFound().Check(id).Value
		}
		visits = append(visits, visit)
	}
	slices.SortStableFunc(visits, func(a, b drawing.Visit) int { return a.Time.Compare(b.Time) })
	return visits
}
