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
	Done   bool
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
		step := Step{Step: planned, Number: i + 1}
		switch step.Kind {
		case catalog.ConfirmStep:
			if stamp, ok := j.confirmed[step.ID]; ok {
				step.Done, step.Confirmed = true, &stamp
			}
		case catalog.RunoutStep:
			step.Runouts = []Runout{j.runout(step.ID, Rim), j.runout(step.ID, Face)}
			step.Done = step.Runouts[0].Measured() && step.Runouts[1].Measured()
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
	case step.Done:
		return errNothingNew
	}
	s.Step = step.ID
	return nil
}

func (s *StepDone) apply(j *Job, r Record) { j.confirmed[s.Step] = r.Stamp }

func (s *StepDone) describe(j *Job, _ units.Unit) lang.Text {
	step, _ := j.Step(s.Step)
	return lang.F("Step %d done: %s", step.Number, step.Title)
}
