package station

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"aligntool/internal/align"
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
	for _, step := range j.Steps[after.Number:] {
		if !step.Done {
			return web.Redirect(w, r, stepPath(j, step.Number))
		}
	}
	return web.Redirect(w, r, jobPath(j, "sign"))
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
	_ = s.gauges.reload() // to find what the command line has added; the list of instruments shows any fault
	switch step.Kind {
	case catalog.RunoutStep:
		both := []job.Quantity{job.Rim, job.Face}
		return web.Redirect(w, r, cmp.Or(s.remaining(j, step.ID, both), new(s.taskFor(j, step.ID, both))).path(j))
	case catalog.AlignmentStep:
		return web.Redirect(w, r, s.alignmentPath(j))
	case catalog.TightenStep:
		return web.Redirect(w, r, jobPath(j, "bolts/"+url.PathEscape(step.Group)))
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

// looseHoldDown is the hold-down step while a move has left it open: tightening can shift the machine, so it comes before measuring.
func looseHoldDown(j *job.Job) *job.Step {
	at := slices.IndexFunc(j.Steps, func(step job.Step) bool {
		return step.Slot == catalog.HoldDownSlot && step.Kind == catalog.TightenStep && !step.Done
	})
	if at < 0 || len(j.Rounds) == 1 || len(j.AsLeft().Sets) > 0 {
		return nil
	}
	return &j.Steps[at]
}

// needsSetup is true until someone has said how the machine is measured, or has measured it.
func needsSetup(j *job.Job) bool {
	setup := j.AsLeft().Setup
	return len(j.Rounds) == 1 && len(j.AsLeft().Sets) == 0 && setup.Method == "" && setup.Front == 0 && setup.Flange == align.Flange{}
}

// alignmentPath is where the alignment goes on.
func (s *Station) alignmentPath(j *job.Job) string {
	if needsSetup(j) {
		return jobPath(j, "setup")
	}
	if t := s.unmeasured(j); t != nil {
		return t.path(j)
	}
	return jobPath(j, "result")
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
