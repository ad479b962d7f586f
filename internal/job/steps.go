package job

import (
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Step is one step of the procedure, and how it stands.
type Step struct {
	catalog.Step
	Number int // from 1
	Phase  Phase
	Done   bool
	// MeasuredGap is what the fitter measured in a step with a Gap, or zero.
	MeasuredGap units.Length
	// RunoutLimit is what a runout step's rim and face should each stay within, or zero.
	RunoutLimit units.Length
	// Confirmed is the entry that ticked off a confirm step.
	Confirmed *Stamp
	// Runouts are a runout step's rim and face.
	Runouts []Runout
}

// Runout is a hub's or spacer's own rim or face. A failed Check is a warning only.
type Runout struct {
	Quantity Quantity
	Set      *Set // nil until it is measured
	Check    tolerance.Check
}

// Measured reports whether the runout has a whole set.
func (r Runout) Measured() bool { return r.Check.Value != nil && len(r.Set.Doubts()) == 0 }

func (j *Job) addUpSteps() {
	for i, planned := range j.procedure.Steps {
		for _, plan := range j.plans {
			planned = plan.Reword(planned)
		}
		step := Step{Step: planned, Number: i + 1, MeasuredGap: j.gaps[planned.ID]}
		step.Title = j.placed(step.Title, step.Slot)
		switch step.Kind {
		case catalog.ConfirmStep:
			if stamp, ok := j.confirmed[step.ID]; ok {
				step.Done, step.Confirmed = true, &stamp
			}
		case catalog.RunoutStep:
			step.Runouts = []Runout{j.runout(step.ID, Rim), j.runout(step.ID, Face)}
			step.Done = step.Runouts[0].Measured() && step.Runouts[1].Measured()
			if left := j.AsLeft(); left != nil && left.Limits.Runout != nil {
				step.RunoutLimit = left.Limits.Runout.Max
				limit := lang.F("Each should stay within %s TIR.", step.RunoutLimit.Format(j.Unit.Shown()))
				step.Detail = lang.Join(step.Detail, limit)
			}
		case catalog.AlignmentStep:
			step.Done = j.AsLeft() != nil && j.AsLeft().Result.Verdict == tolerance.Pass
		case catalog.TightenStep:
			group, err := j.BoltGroup(step.Group)
			step.Done = err == nil && group.Complete
		}
		j.Steps = append(j.Steps, step)
	}
}

func (j *Job) runout(step string, quantity Quantity) Runout {
	runout := Runout{Quantity: quantity, Set: j.runouts[runoutKey{step, quantity}]}
	if runout.Set != nil && j.AsLeft() != nil {
		runout.Check = tolerance.JudgeRunout(j.AsLeft().Limits.Runout, *runout.Set.dial(), runout.Set.Doubts())
	}
	return runout
}

// Step finds a step by its id, with or without the slot, or by its number.
func (j *Job) Step(name string) (Step, error) {
	return pick(j.Steps, lang.T("step"), name, func(s Step) []string { return []string{s.ID, strconv.Itoa(s.Number)} })
}

// pick finds the one item that has a name, which may lack its "slot." prefix.
func pick[T any](items []T, what lang.Text, name string, namesOf func(T) []string) (none T, _ error) {
	var matches []T
	var all []string
	name = units.Normalize(name)
	for _, item := range items {
		names := namesOf(item)
		if slices.Contains(names, name) {
			return item, nil
		}
		all = append(all, names[0])
		if strings.HasSuffix(names[0], "."+name) {
			matches = append(matches, item)
		}
	}
	if len(matches) == 1 {
		return matches[0], nil
	}
	return none, errs.Invalidf("%.60[2]q does not name one %[1]s of this job, which has: %[3]s",
		what, name, strings.Join(all, ", "))
}

// StepFailed reports whether something that a step measured is out of its limits.
func (j *Job) StepFailed(step Step) bool {
	switch step.Kind {
	case catalog.AlignmentStep:
		return j.AsLeft() != nil && j.AsLeft().Result.Verdict == tolerance.Fail
	case catalog.TightenStep:
		group, err := j.BoltGroup(step.Group)
		return err == nil && group.Verdict() == tolerance.Fail
	default:
		return slices.ContainsFunc(step.Runouts, func(r Runout) bool { return r.Check.Verdict == tolerance.Fail })
	}
}

// StepsDone counts the steps that are done.
func (j *Job) StepsDone() (done int) {
	for _, step := range j.Steps {
		if step.Done {
			done++
		}
	}
	return done
}

// StepDone ticks off a step that needs only the fitter's word.
type StepDone struct {
	Step string `json:"step"`
	// Gap is the gap as measured, for a step that sets one. It may be given after the step is ticked off.
	Gap units.Length `json:"gap_nm,omitempty"`
}

func (*StepDone) kind() string { return "job.step" }

func (s *StepDone) prepare(w *Writer) error {
	step, err := w.job.Step(s.Step)
	switch {
	case err != nil:
		return err
	case step.Kind != catalog.ConfirmStep:
		return errs.Invalidf("step %d (%s) cannot be ticked off: it is done by its readings or its bolts",
			step.Number, step.Title)
	case s.Gap != 0 && step.Gap == 0:
		return errs.Invalidf("step %d (%s) sets no gap: leave the gap out", step.Number, step.Title)
	case s.Gap < 0:
		return errs.Invalidf("a gap cannot be negative: give it as the feeler gauge shows it")
	case step.Done && (s.Gap == 0 || s.Gap == step.MeasuredGap):
		return errNothingNew
	}
	s.Step = step.ID
	return nil
}

func (s *StepDone) apply(j *Job, r Record) {
	j.confirmed[s.Step] = r.Stamp
	if s.Gap == 0 {
		return
	}
	if j.gaps == nil {
		j.gaps = map[string]units.Length{}
	}
	j.gaps[s.Step] = s.Gap
}

func (s *StepDone) describe(j *Job, unit units.Unit) lang.Text {
	step, err := j.Step(s.Step)
	switch {
	case err != nil:
		return lang.F("A step of the part as it was before an amendment: %s", s.Step)
	case s.Gap != 0:
		return lang.F("Step %d done: %s, measured as %s", step.Number, step.Title, s.Gap.Format(unit))
	}
	return lang.F("Step %d done: %s", step.Number, step.Title)
}
