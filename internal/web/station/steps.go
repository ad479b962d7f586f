package station

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"time"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// goOn leads to the job's next task or, with ?after, to the first one after that step.
func (s *Station) goOn(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	_ = s.gauges.Reload() // This finds what the command line has added. The list of instruments shows any fault.
	next := j.Next()
	if after, err := j.Step(r.FormValue("after")); err == nil {
		next = j.NextAfter(after.Number)
	}
	return web.Redirect(w, r, s.taskPath(j, next))
}

// taskPath is the page on which a task is done.
func (s *Station) taskPath(j *job.Job, next job.Task) string {
	switch next.Kind {
	case job.TaskTick:
		return stepPath(j, next.Step.Number)
	case job.TaskNeeds:
		return jobPath(j, "needs")
	case job.TaskSoftFoot:
		return jobPath(j, "soft-foot")
	case job.TaskSetUp:
		return jobPath(j, "setup")
	case job.TaskMove, job.TaskAnswer:
		return jobPath(j, "result")
	case job.TaskTighten:
		return jobPath(j, "bolts/"+url.PathEscape(next.Step.Group))
	case job.TaskSign:
		return jobPath(j, "sign")
	case job.TaskMeasure:
		if next.Step == nil || next.Step.Kind != catalog.RunoutStep {
			return s.taskToRead(j, "", next.Quantities).path(j)
		}
		if len(next.Quantities) == 0 {
			return s.taskFor(j, next.Step.ID, []job.Quantity{job.Rim, job.Face}).path(j)
		}
		return s.taskToRead(j, next.Step.ID, next.Quantities).path(j)
	}
	return jobPath(j, "")
}

// recheckPath is the page of the bolts to re-check, or empty if that is not the next task or it is too early.
func recheckPath(j *job.Job) string {
	if j.Next().Kind != job.TaskRecheck || time.Now().Before(j.Recheck.Due) {
		return ""
	}
	for _, group := range j.Recheck.Groups {
		if !group.Complete {
			return jobPath(j, "bolts/"+url.PathEscape(group.ID))
		}
	}
	return ""
}

// taskName is a task as the main button names it.
func taskName(next job.Task) lang.Text {
	switch {
	case next.Kind == job.TaskSoftFoot:
		return lang.T("Soft foot")
	case next.Kind == job.TaskNeeds:
		return lang.T("Give the missing figures")
	case next.Kind == job.TaskAnswer:
		return lang.T("Answer the question")
	case next.Step != nil:
		return next.Step.Title
	}
	return lang.T("Sign")
}

// phasePath is where a tap on a phase leads: to its first open step, or else to what it came to.
func phasePath(j *job.Job, phase job.PhaseProgress) string {
	if open := slices.IndexFunc(phase.Steps, func(step job.Step) bool { return !step.Done }); open >= 0 {
		return stepPath(j, phase.Steps[open].Number)
	}
	pages := map[job.Phase]string{job.PhaseSoftFoot: "soft-foot", job.PhaseAlign: "result", job.PhaseSign: "sign"}
	return jobPath(j, pages[phase.Phase])
}

type ticksPage struct {
	frame
	// Ticks are the open steps that one tap confirms. There are none if Step is done.
	Ticks []job.Step
	IDs   []string
	Unit  units.Unit // of a typed gap
}

func (s *Station) showStep(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	step, err := j.Step(r.PathValue("step"))
	if err != nil {
		return errs.WithCode(errs.NotFound, err)
	}
	_ = s.gauges.Reload() // As in goOn.
	task := j.TaskOf(step)
	if task.Kind != job.TaskTick {
		return web.Redirect(w, r, s.taskPath(j, task))
	}
	page := ticksPage{frame: s.stepFrame(r, j, step), Unit: typingLocale(r, j).Unit}
	if !step.Done {
		page.Ticks = task.Ticks
	}
	for _, tick := range page.Ticks {
		page.IDs = append(page.IDs, tick.ID)
	}
	return s.site.Render(w, r, "ticks", page)
}

type stepRequest struct {
	request
	Step string `json:"step"`
	// Steps are further ones that the same tap confirms.
	Steps []string `json:"steps"`
	// Gap is as measured, for the step that sets one.
	Gap string `json:"gap"`
}

func tickSteps(_ context.Context, j *job.Job, r stepRequest) ([]job.Change, error) {
	var gap units.Length
	if err := ifGiven(r.Gap, &gap, in(r.unitIn(j), units.ParseLength)); err != nil {
		return nil, err
	}
	names := r.Steps
	if r.Step != "" || len(names) == 0 {
		names = append([]string{r.Step}, names...)
	}
	var task job.Task
	for _, name := range names {
		step, err := j.Step(name)
		if err != nil {
			return nil, err
		}
		task.Ticks = append(task.Ticks, step)
	}
	return task.Tick(gap), nil
}
