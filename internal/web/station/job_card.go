package station

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strconv"

	"aligntool/internal/job"
	"aligntool/internal/store"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// plainPage shows a page that needs only the job.
func (s *Station) plainPage(name string) jobHandler {
	return func(w http.ResponseWriter, r *http.Request, j *job.Job) error {
		return s.site.Render(w, r, name, s.frame(r, j))
	}
}

func (s *Station) showSign(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	page := s.frame(r, j)
	page.Phase = job.PhaseSign
	return s.site.Render(w, r, "sign", page)
}

func (s *Station) sendPhoto(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	photo, err := s.jobs.Photo(r.Context(), j, r.PathValue("hash"))
	if err != nil || photo == nil {
		return cmp.Or(err, web.NotFound())
	}
	w.Header().Set("Content-Type", photo.MediaType)
	w.Header().Set("Content-Length", strconv.Itoa(len(photo.Data)))
	_, _ = w.Write(photo.Data) // A client that has gone cannot be told.
	return nil
}

// applyForm saves what a page's form asks for, unless the job is signed. It returns the job as it was if that is refused.
func (s *Station) applyForm(r *http.Request, j *job.Job, changes ...job.Change) (*job.Job, error) {
	guarded := slices.Insert(changes, 0, job.KeepSignature())
	changed, err := s.jobs.Apply(r.Context(), j.ID, store.Actor{By: r.PostFormValue("by")}, guarded...)
	if err != nil {
		return j, err
	}
	return changed, nil
}

type amendPage struct {
	frame
	*form
	Dials []dialKind
}

func (s *Station) amendJob(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	f := newFormIn(r, typingLocale(r, j))
	part := j.Part
	if part == "" && len(j.Clamps) > 0 {
		part = j.Clamps[0]
	}
	amend := &job.Amend{Tag: j.Tag, Site: j.Site, Part: part, RPM: j.RPM, OrderNumber: j.OrderNumber, Units: j.Units}
	f.text("tag", &amend.Tag)
	f.text("site", &amend.Site)
	f.text("part", &amend.Part)
	f.text("order_number", &amend.OrderNumber)
	bind(f, "rpm", &amend.RPM, units.ParseSpeed, unlessZero(units.Speed.Number))
	f.dials(&amend.Units)
	f.text("reason", &amend.Reason)
	if amend.Part == part {
		amend.Part = ""
	}
	sheet := f.datasheet(j.Datasheet, j.TorqueUnit)
	if sheet != nil && (j.Datasheet == nil || *sheet != *j.Datasheet) {
		sheet.EnteredBy = ""
		amend.Datasheet = sheet
		amend.Part = ""
	}
	if f.sound() {
		if _, err := s.applyForm(r, j, amend); f.check(err) {
			return web.Redirect(w, r, jobPath(j, ""))
		}
	}
	return s.site.RenderStatus(w, r, f.status, "amend", amendPage{s.frame(r, j), f, dialKinds()})
}

type reasonRequest struct {
	request
	Reason string `json:"reason"`
}

func cancelJob(_ context.Context, _ *job.Job, r reasonRequest) ([]job.Change, error) {
	return one(&job.Cancel{Reason: r.Reason}, nil)
}

func reopenJob(_ context.Context, _ *job.Job, r reasonRequest) ([]job.Change, error) {
	return one(&job.Reopen{Reason: r.Reason}, nil)
}
