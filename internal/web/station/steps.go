package station

import (
	"cmp"
	"net/http"
	"net/url"
	"strconv"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/web"
)

// plainPage shows a page that needs only the job.
func (s *Station) plainPage(name string) jobHandler {
	return func(w http.ResponseWriter, r *http.Request, j *job.Job) error {
		page := s.frame(r, j)
		page.Tab = name
		return s.site.Render(w, r, name, page)
	}
}

// goOn leads to the first step that is not done, of those after ?after if it is given, and at last to the signature.
func (s *Station) goOn(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	after, _ := j.Step(r.FormValue("after")) // without one, from the start
	if step := j.NextAfter(after.Number).Step; step != nil {
		return web.Redirect(w, r, stepPath(j, step.Number))
	}
	return web.Redirect(w, r, jobPath(j, "sign"))
}

// taskPath is the page on which a task of one step is done.
func (s *Station) taskPath(j *job.Job, next job.Task) string {
	switch next.Kind {
	case job.TaskSetUp:
		return jobPath(j, "setup")
	case job.TaskMove, job.TaskAnswer:
		return jobPath(j, "result")
	case job.TaskTighten:
		return jobPath(j, "bolts/"+url.PathEscape(next.Step.Group))
	case job.TaskMeasure:
		if next.Step == nil || next.Step.Kind != catalog.RunoutStep {
			return s.taskToRead(j, "", next.Quantities).path(j)
		}
		if len(next.Quantities) == 0 {
			return s.taskFor(j, next.Step.ID, []job.Quantity{job.Rim, job.Face}).path(j)
		}
		return s.taskToRead(j, next.Step.ID, next.Quantities).path(j)
	}
	return stepPath(j, next.Step.Number)
}

type confirmPage struct {
	frame
	// Ahead are the steps that can be ticked off without a new page, as while offline.
	Ahead []job.Step
}

func (s *Station) showStep(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	step, err := j.Step(r.PathValue("step"))
	if err != nil {
		return errs.WithCode(errs.NotFound, err)
	}
	_ = s.gauges.Reload() // to find what the command line has added; the list of instruments shows any fault
	if next := j.TaskOf(step); next.Kind != job.TaskTick {
		return web.Redirect(w, r, s.taskPath(j, next))
	}
	page := confirmPage{frame: s.frame(r, j)}
	page.Step = step
	for _, next := range j.Steps[step.Number-1:] {
		if next.Kind != catalog.ConfirmStep || step.Done {
			break
		}
		if !next.Done {
			page.Ahead = append(page.Ahead, next)
		}
	}
	return s.site.Render(w, r, "confirm", page)
}

func (s *Station) sendPhoto(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	photo, err := s.jobs.Photo(r.Context(), j, r.PathValue("hash"))
	if err != nil || photo == nil {
		return cmp.Or(err, web.NotFound())
	}
	w.Header().Set("Content-Type", photo.MediaType)
	w.Header().Set("Content-Length", strconv.Itoa(len(photo.Data)))
	_, _ = w.Write(photo.Data) // a client that has gone cannot be told
	return nil
}
