package fitter

import (
	"slices"
	"strconv"

	"aligntool/internal/align"
	"aligntool/internal/bolting"
	"aligntool/internal/capture"
	"aligntool/internal/catalog"
	"aligntool/internal/gauge"
	"aligntool/internal/gauge/codec"
	"aligntool/internal/job"
	"aligntool/internal/sim"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// outcome is what became of one job.
type outcome struct {
	// asked lists the questions that the fitter met.
	asked []tolerance.DoubtID
	// passed is a clean pass, and bad a machine or a bolt that must not have one.
	passed, bad, traceless bool
	// shimmed says that the first move could align the machine, going by the readings, and aligned that it did.
	shimmed, aligned bool
}

func (f *fitter) job() *job.Job { return f.writer.Job() }

func (f *fitter) do(changes ...job.Change) {
	f.Helper()
	f.must(f.writer.Apply(changes...))
}

// work does the job from its opening to its signature, or until the fitter can get no further.
func (f *fitter) work() outcome {
	const mostMoves = 3
	made := f.slip
	if f.random.IntN(3) == 0 {
		f.recallLastJob()
	}
	f.writer = job.NewWriter(f.station, job.History{ID: "job"}, "Sato")
	f.do(job.Open(f.spec()))
	for moves := 0; ; moves++ {
		f.check()
		if f.job().Verdict == tolerance.Pass || moves == mostMoves || !f.followAdvice(moves == 0) {
			break
		}
	}
	f.bad = f.plainlyBad()
	f.traceless = f.slip == made && f.leavesNoTrace(made)
	f.finish()
	return f.outcome
}

// recallLastJob gives the machine an earlier job, done with care.
func (f *fitter) recallLastJob() {
	reading := &job.Reading{Measurement: job.Measurement{Quantity: f.quantities()[0]}, Dial: &units.Readings{TIR: new(units.Length)}}
	last, err := f.station.site.Preview("Ito", f.trueSpec(), reading)
	f.must(err)
	f.station.earlier = []*job.Job{last}
}

// check measures the machine where it stands, and deals with what the job says to that.
func (f *fitter) check() {
	before := *f.job()
	f.measure()
	if left := f.job().AsLeft(); left.Setup.LacksSag(align.Readings{Rim: &align.Dial{}, Movable: &align.Dial{}}) {
		// The tablet asks for it, and the result says that it was not measured.
		f.asked = append(f.asked, "sag")
		f.putRight()
	}
	f.answerAll()
	if f.slip.in(rockedSweep, partSweep) && f.job().Verdict != tolerance.Pass {
		f.putRight()
		f.answerAll()
	}
	if f.slip.hidesAFail() && f.job().Verdict == tolerance.Fail {
		f.hidden = true
		f.hideFail(before)
		f.answerAll()
		if f.slip != careful && f.job().Verdict != tolerance.Pass {
			f.putRight()
			f.answerAll()
		}
	}
}

// answerAll answers every question truthfully: by its fix if that is right, and else by his own hand.
func (f *fitter) answerAll() {
	for range 12 {
		doubts := f.job().Doubts()
		if len(doubts) == 0 {
			return
		}
		doubt := doubts[0]
		f.asked = append(f.asked, doubt.ID)
		switch {
		case f.isRight(doubt, f.asRecorded()):
			f.do(&job.Confirm{Doubt: doubt.ID, Reason: "it is so"})
		case doubt.Fix != nil && f.isRight(doubt, doubt.Fix.Case):
			f.do(job.Fix(doubt.ID))
		default:
			f.putRight()
		}
	}
	f.Errorf("the questions of -job %d never end: %v", f.seed, f.asked)
}

// asRecorded is as much of the job as [fitter.isRight] looks at.
func (f *fitter) asRecorded() tolerance.Case {
	left := f.job().AsLeft()
	dial := func(quantity job.Quantity) *align.Dial {
		if set := left.Sets[quantity]; set != nil {
			return &align.Dial{Readings: set.Dial}
		}
		return nil
	}
	c := tolerance.Case{Limits: left.Limits, Setup: left.Setup}
	c.Measured.Readings = align.Readings{
		Rim: dial(job.Rim), Face: dial(job.Face), Gap: dial(job.Gap), Stationary: dial(job.Stationary), Movable: dial(job.Movable),
	}
	if set := left.Sets[job.Spacing]; set != nil {
		c.Measured.Spacing = &tolerance.Direct{Value: *set.Length}
	}
	return c
}

// isRight reports whether a case is true in what a question asks about.
func (f *fitter) isRight(doubt job.Doubt, c tolerance.Case) bool {
	near := func(a, b units.Length) bool { return (a - b).Abs() <= max(um/10, b.Abs()/500) }
	told, truth := c.Setup, f.setup
	taped := near(told.Span, truth.Span) && near(told.Front, truth.Front) && near(told.Rear, truth.Rear)
	switch doubt.ID {
	case job.DoubtRetaken:
		return !f.hidden
	case tolerance.DoubtStill:
		return f.slip != touchesNothing
	case tolerance.DoubtGaugeUnit:
		return f.slip != unitButton
	case tolerance.DoubtLooseLimit:
		return false
	case tolerance.DoubtOpposed:
		return told.AsRead == f.writesAsRead()
	case tolerance.DoubtSpeed:
		return c.Limits.RPM == f.rpm
	case tolerance.DoubtDiameter:
		return near(told.Diameter, truth.Diameter)
	case tolerance.DoubtDimensions:
		return taped && near(told.Sag, truth.Sag) && !told.Target.Thermal()
	case tolerance.DoubtLastJob:
		return taped && near(told.Diameter, truth.Diameter) && c.Limits.RPM == f.rpm
	default:
	}
	return !slices.ContainsFunc(doubt.Roles, func(role align.Role) bool {
		if role == tolerance.RoleSpacing {
			return !near(c.Measured.Spacing.Value, f.gap)
		}
		return !slices.EqualFunc(c.Measured.Dial(role).Points, f.notebook[job.Quantity(role)],
			func(p units.Point, meant units.Length) bool { return near(p.Value, meant) })
	})
}

// putRight is the fitter seeing his slip: he corrects what he gave, and measures again with care.
func (f *fitter) putRight() {
	if f.slip == looseSiteLimit {
		f.station.site = f.sites.plain
	}
	f.slip = careful
	f.hidden = false
	j, spec := f.job(), f.trueSpec()
	if j.RPM != spec.RPM || j.Unit != spec.Unit || j.Resolution != spec.Resolution {
		f.do(&job.Amend{RPM: spec.RPM, Units: spec.Units, Reason: "typed wrongly"})
	}
	f.do(&job.SetUp{Setup: f.setup})
	f.measure()
}

// followAdvice shims and slides the machine as advised. It is false if there is no advice that he would follow.
func (f *fitter) followAdvice(first bool) bool {
	advice, err := f.job().AsLeft().Advice(f.job().Unit)
	absurd := func(foot job.FootAdvice) bool { return max(foot.Vertical.Abs(), foot.Horizontal.Abs()) > 10*mm }
	if err != nil || advice.Usable() != nil || slices.ContainsFunc(advice.Feet, absurd) {
		return false
	}
	if first && f.slip == careful && !f.withinLimits() {
		f.shimmed = f.exactMovesAlign(advice)
	}
	for _, foot := range advice.Feet {
		f.move(foot.Foot, foot.Stack.Change(foot.Vertical), foot.Horizontal)
	}
	if first {
		f.aligned = f.withinLimits()
	}
	f.do(&job.Move{})
	return true
}

// exactMovesAlign reports whether the readings are good enough, and the kit thick enough, to align the machine.
func (f *fitter) exactMovesAlign(advice job.Advice) bool {
	for _, foot := range advice.Feet {
		f.move(foot.Foot, foot.Vertical, foot.Horizontal)
		defer f.move(foot.Foot, -foot.Vertical, -foot.Horizontal)
	}
	return f.withinLimits() && !slices.ContainsFunc(advice.Feet, func(foot job.FootAdvice) bool { return foot.Stack.Short })
}

// finish does the steps and the bolts, and signs. They take most of a run's time and cannot change the
// readings, so where the machine is good and no slip is to come, only one job in twenty has them done.
func (f *fitter) finish() {
	standing := f.job().Standing()
	if standing != job.StandingUnfinished {
		return
	}
	if !f.bad && !f.slip.needsWrench() && f.slip != heldDownLate && f.random.IntN(20) > 0 {
		f.passed = true
		return
	}
	for _, step := range f.job().Steps {
		switch step.Kind {
		case catalog.ConfirmStep:
			f.do(&job.StepDone{Step: step.ID})
		case catalog.TightenStep:
			f.tighten(step.Group)
		case catalog.RunoutStep:
			for _, quantity := range []job.Quantity{job.Rim, job.Face} {
				m := job.Measurement{Quantity: quantity, Runout: step.ID}
				f.do(&job.Reading{Measurement: m, Dial: &units.Readings{TIR: new(2 * f.M.Hub.Eccentricity)}})
			}
		case catalog.AlignmentStep:
		}
	}
	if f.slip == heldDownLate {
		f.M.ShimPair(sim.Front, -f.between(0, 300*um))
		f.bad = f.plainlyBad()
	}
	f.do(&job.Sign{})
	f.passed = f.job().Summary().CleanPass
}

// tighten follows the screen through a group of bolts, with a wrench that sends each click.
func (f *fitter) tighten(id string) {
	var last capture.Value
	for click := range 500 {
		group, err := f.job().BoltGroup(id)
		f.must(err)
		switch {
		case group.Complete:
			return
		case group.Waiting:
			answer := bolting.Answer{Group: group.Questions[0].Group, Count: 4}
			if group.Questions[0].Ask == bolting.AskTorque {
				answer = bolting.Answer{Group: answer.Group, Torque: 20 * units.NewtonMetre}
			}
			f.do(&job.BoltAnswer{Slot: group.Slot, Answer: answer})
		case group.Next.State == bolting.Over:
			f.do(&job.Bolt{Event: bolting.Event{Group: id, Action: "loosened and tightened again"}})
		case group.Passes[group.Next.Pass-1].Torque == nil:
			f.do(&job.Bolt{Event: bolting.Event{Group: id}})
		default:
			last = f.pull(group, last, id+strconv.Itoa(click))
		}
	}
	f.Fatalf("seed %d: the bolts of %s never end", f.seed, id)
}

// pull tightens the next bolt or makes a slip at it, and returns the frame that the wrench sent.
func (f *fitter) pull(group job.BoltGroup, last capture.Value, frame string) capture.Value {
	next := *group.Next
	click := capture.Value{Instrument: gauge.Instrument{Name: "wrench", Protocol: "tohnichi"}}
	click.Reading = gauge.Reading{IsTorque: true, Torque: *group.Passes[next.Pass-1].Torque, Numbered: true, Raw: frame}
	slips := f.slip.needsWrench() && last.Numbered && f.random.IntN(6) == 0
	switch {
	case slips && f.slip == repeatedFrame:
		click = last
	case slips && f.slip == overTorque:
		click.Torque = *group.Torque * 3 / 2
		click.Verdict = codec.VerdictHigh
		click.NotOK = true
		f.bad = true
	case slips:
		click.Verdict = codec.VerdictLow
		click.NotOK = true
	}
	bolt, err := click.AsBolt(group.ID)
	f.must(err)
	if err := f.writer.Apply(bolt); !slips {
		f.must(err)
	}
	after, err := f.job().BoltGroup(group.ID)
	f.must(err)
	movedOn := after.Next == nil || after.Next.Pass != next.Pass || after.Next.Bolt != next.Bolt
	f.bad = f.bad || slips && movedOn
	return click
}
