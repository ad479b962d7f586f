package job_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/store"
	"aligntool/internal/store/storetest"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// answer gives a likely figure for a need.
func answer(need job.Need) job.Change {
	switch need.Kind {
	case job.NeedSpacerLength:
		return &job.Amend{SpacerLength: append(slices.Clone(need.Lengths), 300*units.Millimetre)[0]}
	case job.NeedNuts:
		return &job.NutsUsed{}
	}
	question := bolting.Question{Ask: bolting.Ask(need.Kind), Group: need.Group}
	return &job.BoltAnswer{Slot: need.Slot, Answer: storetest.AnswerTo(question)}
}

// follow does whatever Next says until the job is signed, and returns the tasks that it did.
func follow(b *storetest.Bench) (tasks []job.TaskKind) {
	b.T.Helper()
	for b.Signature == nil {
		task := b.Next()
		if tasks = append(tasks, task.Kind); len(tasks) > 100 {
			b.T.Fatalf("the path never ends: %v", tasks)
		}
		switch {
		case task.Kind == job.TaskTick:
			b.Do(task.Tick(0)...)
		case task.Kind == job.TaskNeeds:
			b.Do(answer(task.Needs[0]))
		case task.Kind == job.TaskSoftFoot:
			b.Do(&job.SoftFoot{})
		case task.Kind == job.TaskTighten:
			b.Do(&job.WholePass{Group: task.Step.Group})
		case task.Kind == job.TaskSign:
			b.Do(&job.Sign{})
		case task.Kind == job.TaskAnswer:
			b.Do(&job.Confirm{Doubt: b.Doubts()[0].ID, Reason: "it is so"})
		case task.Step.Kind == catalog.RunoutStep:
			rim, face := b.Reading(job.Rim, "0.01"), b.Reading(job.Face, "0.01")
			rim.Runout = task.Step.ID
			face.Runout = task.Step.ID
			b.Do(rim, face)
		default:
			b.Align()
		}
	}
	return tasks
}

func phasesOf(j *job.Job) string {
	var phases []string
	for _, phase := range j.Phases() {
		phases = append(phases, fmt.Sprintf("%s:%s", phase.Phase, phase.State))
	}
	return strings.Join(phases, " ")
}

func wantNotice(b *storetest.Bench, part string, want bool) {
	b.T.Helper()
	if all := lang.Join(b.Notices()...).EN; strings.Contains(all, part) != want {
		b.T.Errorf("want %q to be there (%t), got %q", part, want, all)
	}
}

func TestEachKindHasItsPath(t *testing.T) {
	const ring = "tighten tighten tighten tighten"
	for kind, want := range map[job.Kind]struct{ tasks, phases string }{
		job.KindInstall: {
			"tick measure measure tick " + ring + " measure tick soft-foot set-up " + ring + " tick sign",
			"prepare:done soft-foot:done align:done bolts:done sign:done",
		},
		job.KindAlign: {"tick soft-foot set-up tick sign", "prepare:done soft-foot:done align:done sign:done"},
		job.KindBolts: {"tick " + ring + " " + ring + " tick sign", "prepare:done bolts:done sign:done"},
	} {
		spec := storetest.Pump
		spec.Kind = kind
		b := storetest.New(t, spec)
		if first := b.Next(); first.Ticks[0].ID != catalog.LockOutStep || !b.Phases()[0].Current {
			t.Errorf("%s begins with %+v", kind, first)
		}
		if got := fmt.Sprint(follow(b)); got != "["+want.tasks+"]" || phasesOf(b.Job) != want.phases {
			t.Errorf("%s: got %s and %s", kind, got, phasesOf(b.Job))
		}
		if b.Standing() != job.StandingPass {
			t.Errorf("%s stands as %s", kind, b.Standing())
		}
	}
}

func TestKindsRefuseWhatTheyCannotDo(t *testing.T) {
	b := storetest.New(t, job.Spec{Tag: "B", Part: "OTHER", Kind: job.KindBolts})
	b.Refused(b.Reading(job.Rim, "0.01"), "nothing to align")
	follow(b)
	site, err := b.Store.Site()
	storetest.Must(t, err)
	for cause, spec := range map[string]job.Spec{
		"has no jobs of the kind": {Tag: "A", Part: "OTHER", RPM: 900, Kind: "inspect"},
		"not a kind of job":       {Tag: "A", Part: "OTHER", RPM: 900, Kind: "paint"},
		"speed is missing":        {Tag: "A", Part: "OTHER", Kind: job.KindAlign},
		"is not aligned":          {Tag: "A", Part: "SCE200 50x80", Kind: job.KindAlign},
	} {
		if _, err := site.Preview("Sato", spec); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}

func TestSoftFootIsOnThePath(t *testing.T) {
	spec := job.Spec{Tag: "P", Part: "SPCL 180×140", RPM: 1750, Kind: job.KindAlign}
	b := storetest.New(t, spec)
	b.Do(b.Next().Tick(0)...)
	b.Do(&job.SoftFoot{Lifts: [4]units.Length{0, 200 * units.Micrometre}})
	b.Align()
	if b.Next().Kind != job.TaskSoftFoot || !strings.Contains(phasesOf(b.Job), "soft-foot:failed") {
		t.Errorf("a soft foot was passed by: %s", phasesOf(b.Job))
	}
	b.Do(&job.SkipSoftFoot{Reason: "no shims"})
	follow(b)
	b.WantWarning("Soft foot")
	wantNotice(b, "Soft foot skipped: no shims (Sato)", true)

	// A script never records it.
	b.Open(spec)
	b.Walk()
	b.Do(&job.Sign{})
	wantNotice(b, "Soft foot not checked", true)
	if b.Standing() != job.StandingPass {
		t.Errorf("it stands as %s", b.Standing())
	}

	b.Open(spec)
	follow(b)
	wantNotice(b, "Soft foot", false)
}

func TestNoPartIsADeadEnd(t *testing.T) {
	site, err := store.LoadSite("")
	storetest.Must(t, err)
	for _, part := range site.Catalog.Search("") {
		spec := job.Spec{Tag: "T", Part: part.Full, RPM: 200}
		var answers []job.Change
		j, err := site.Preview("Sato", spec)
		for tries := 0; err == nil && tries < 5; tries++ {
			at := slices.IndexFunc(j.Needs(), func(need job.Need) bool { return !need.Optional })
			if at < 0 {
				break
			}
			// Not every figure suits every size, but some figure must.
			need := j.Needs()[at]
			for _, candidate := range candidates(need) {
				var next *job.Job
				if next, err = site.Preview("Sato", spec, append(slices.Clone(answers), candidate)...); err == nil {
					j = next
					answers = append(answers, candidate)
					break
				}
			}
		}
		if err != nil {
			t.Errorf("%s: %v", part.Full, err)
			continue
		}
		waits := slices.ContainsFunc(j.Bolts, func(g job.BoltGroup) bool { return g.Next == nil })
		if left := j.AsLeft(); waits || left != nil && (len(left.Limits.Unknown) > 0 || j.Verdict == tolerance.Fail) {
			t.Errorf("%s cannot pass once its needs are answered: %v", part.Full, j.OpenItems())
		}
	}
}

func candidates(need job.Need) []job.Change {
	changes := []job.Change{answer(need)}
	for _, other := range map[job.NeedKind][]bolting.Answer{
		job.NeedCount:  {{Count: 8}},
		job.NeedBolt:   {{Bolt: "M12-10.9"}, {Bolt: "M20-10.9"}, {Bolt: "M24-12.9"}, {Bolt: "M4-10.9"}},
		job.NeedTorque: {{Torque: 30 * units.NewtonMetre}, {Torque: 2 * units.NewtonMetre}},
	}[need.Kind] {
		other.Group = need.Group
		changes = append(changes, &job.BoltAnswer{Slot: need.Slot, Answer: other})
	}
	return changes
}

func TestASpacerCouplingWithTwoClampsCanPass(t *testing.T) {
	b := storetest.New(t, job.Spec{Tag: "P", Part: "SPC-05WC", RPM: 1750, Clamps: []string{"SCE200 50x80", "SCE200 50x80"}})
	if hubs, _ := b.Step("spc-fit-hubs"); strings.Contains(hubs.Detail.EN, "heat") {
		t.Errorf("a clamped hub is told: %s", hubs.Detail)
	}
	if first, second := b.Bolts[0].Name.EN, b.Bolts[1].Name.EN; first == second || !strings.Contains(first, "driving") {
		t.Errorf("the clamps are %q and %q", first, second)
	}
	// The spacer's length is asked for after the clamps are tight, and must not undo them.
	if tasks := follow(b); len(tasks) > 30 || b.Standing() != job.StandingPass || b.Part != "SPC-05WC-80" {
		t.Errorf("%s stands as %s after %v", b.Part, b.Standing(), tasks)
	}
}

func TestStepsSayTheirLimitAndKeepTheGap(t *testing.T) {
	b := storetest.New(t, storetest.Pump)
	runout, _ := b.Step("spcl-runout-rigid")
	if !strings.Contains(runout.Detail.EN, "0.030 mm") || runout.Picture != catalog.PictureRigidHub {
		t.Errorf("got %+v", runout)
	}
	b.Refused(&job.StepDone{Step: "clean", Gap: units.Millimetre}, "sets no gap")
	b.Do(&job.StepDone{Step: "flange-gap"}, &job.StepDone{Step: "flange-gap", Gap: 3100 * units.Micrometre})
	if gap, _ := b.Step("flange-gap"); gap.Gap != 3*units.Millimetre || gap.MeasuredGap != 3100*units.Micrometre {
		t.Errorf("got %+v", gap)
	}
}
