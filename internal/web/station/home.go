package station

import (
	"net/http"
	"slices"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/sync"
	"aligntool/internal/web"
)

const jobsPerPage = 30

type homePage struct {
	frame
	Query string
	// What needs doing comes first. Jobs are the rest, or all that a search finds.
	Rechecks, Planned, Open, Jobs []job.Summary
	Rejected                      []*job.Job
	Older                         string
}

func (s *Station) showHome(w http.ResponseWriter, r *http.Request) error {
	page := homePage{frame: s.frame(r, nil), Query: r.FormValue("q")}
	jobs, err := s.jobs.List(r.Context(), store.Filter{Text: page.Query, After: r.FormValue("after"), Limit: jobsPerPage + 1})
	if err != nil {
		return err
	}
	if page.Jobs = jobs; len(jobs) > jobsPerPage {
		page.Jobs, page.Older = jobs[:jobsPerPage], withQuery("/", "q", page.Query, "after", jobs[jobsPerPage-1].ID)
	}
	if page.Query == "" && !r.Form.Has("after") {
		if err := s.addWaiting(r, &page); err != nil {
			return err
		}
	}
	return s.site.Render(w, r, "home", page)
}

func (s *Station) addWaiting(r *http.Request, page *homePage) (err error) {
	var rejected []job.Summary
	for list, filter := range map[*[]job.Summary]store.Filter{
		&page.Rechecks: {Queue: store.QueueRecheck}, &rejected: {Status: job.StatusRejected},
		&page.Planned: {Status: job.StatusPlanned, Limit: jobsPerPage}, &page.Open: {Status: job.StatusOpen, Limit: jobsPerPage},
	} {
		if *list, err = s.jobs.List(r.Context(), filter); err != nil {
			return err
		}
	}
	for _, summary := range rejected {
		j, err := s.jobs.Get(r.Context(), summary.ID)
		if err != nil {
			return err
		}
		page.Rejected = append(page.Rejected, j)
	}
	shown := slices.Concat(rejected, page.Planned, page.Open)
	page.Jobs = slices.DeleteFunc(page.Jobs, func(j job.Summary) bool {
		return slices.ContainsFunc(shown, func(other job.Summary) bool { return other.ID == j.ID })
	})
	return nil
}

type syncPage struct {
	frame
	*form
	Incidents []sync.Incident
	Done      lang.Text
}

func (s *Station) showSync(w http.ResponseWriter, r *http.Request) error {
	return s.renderSync(w, r, newForm(r), lang.Text{})
}

func (s *Station) renderSync(w http.ResponseWriter, r *http.Request, f *form, done lang.Text) error {
	incidents, err := logbook.Get(r.Context(), s.config.Logbook, sync.Incidents)
	if err != nil {
		return err
	}
	return s.site.RenderStatus(w, r, f.status, "sync", syncPage{s.frame(r, nil), f, incidents, done})
}

func (s *Station) joinHub(w http.ResponseWriter, r *http.Request) error {
	f := newForm(r)
	if !f.check(sync.Join(r.Context(), s.config.Logbook, r.PostFormValue("code"), sync.Broker{})) {
		return s.renderSync(w, r, f, lang.Text{})
	}
	s.sync.SyncNow()
	return web.Redirect(w, r, "/sync")
}

func (s *Station) sendSyncStatus(w http.ResponseWriter, r *http.Request) error {
	status, err := s.sync.Status(r.Context())
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, status)
}
