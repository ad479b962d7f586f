package hub

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/report"
	"aligntool/internal/store"
	"aligntool/internal/tolerance"
	"aligntool/internal/web"
)

const (
	jobsPerPage    = 50
	jobsPerMachine = 60
)

// filterOf reads the search form. A value that it does not know is refused, as it would look like no jobs.
func filterOf(form url.Values) (store.Filter, error) {
	filter := store.Filter{
		Text: form.Get("q"), Tag: form.Get("tag"), Site: form.Get("site"), Part: form.Get("part"), Person: form.Get("person"),
		Station: form.Get("station"), From: form.Get("from"), To: form.Get("to"),
		Verdict: tolerance.Verdict(form.Get("verdict")), Status: job.Status(form.Get("status")), Queue: store.Queue(form.Get("queue")),
	}
	return filter, cmp.Or(
		oneOf(filter.Verdict, []tolerance.Verdict{tolerance.Pass, tolerance.Fail, tolerance.Incomplete}),
		oneOf(filter.Status, job.Statuses()), oneOf(filter.Queue, store.Queues()), checkDays(filter.From, filter.To))
}

func oneOf[T ~string](value T, known []T) error {
	if value == "" || slices.Contains(known, value) {
		return nil
	}
	return errs.Invalidf("%.40q is not a filter: choose one of %v", value, known)
}

func checkDays(from, to string) error {
	for _, day := range []string{from, to} {
		if _, err := time.Parse(time.DateOnly, day); day != "" && err != nil {
			return errs.Invalidf("%.40q is not a date: write it like 2026-03-31", day)
		}
	}
	if to != "" && from > to {
		return errs.Invalidf("the first day is after the last: swap them")
	}
	return nil
}

type jobsPage struct {
	Jobs     []job.Summary
	Fleet    fleet
	Statuses []job.Status
	Queues   []store.Queue
	Backlog  int64
	// Filters are the form's fields that have a value.
	Filters      url.Values
	Older, First string // addresses of other pages of the list
}

// With is an address with the filters and one more parameter.
func (j jobsPage) With(path, name, value string) string {
	query := maps.Clone(j.Filters)
	query.Set(name, value)
	return path + "?" + query.Encode()
}

// Narrowed reports whether any filter but the search box is in use.
func (j jobsPage) Narrowed() bool {
	return len(j.Filters) > 1 || len(j.Filters) == 1 && !j.Filters.Has("q")
}

func (p *Pages) showJobs(v *visit) (err error) {
	page := jobsPage{Statuses: job.Statuses(), Queues: store.Queues(), Filters: maps.Clone(v.Form)}
	maps.DeleteFunc(page.Filters, func(name string, values []string) bool { return name == "after" || values[0] == "" })
	if page.Fleet, err = p.fleet(v.ctx); err != nil {
		return err
	}
	filter, err := filterOf(v.Form)
	if err != nil {
		return v.refuse(err, func(v *visit) error { return v.show("jobs", page) })
	}
	filter.After, filter.Limit = v.Form.Get("after"), jobsPerPage+1
	if page.Jobs, err = p.jobs.List(v.ctx, filter); err != nil {
		return err
	}
	if len(page.Jobs) > jobsPerPage {
		page.Jobs = page.Jobs[:jobsPerPage]
		page.Older = page.With("/jobs", "after", page.Jobs[jobsPerPage-1].ID)
	}
	if filter.After != "" {
		page.First = "/jobs?" + page.Filters.Encode()
	}
	if page.Backlog, err = p.backlog(v); err != nil {
		return err
	}
	return v.show("jobs", page)
}

// machineURL keeps a tag out of the path, where "." or "/" would change its meaning.
func machineURL(tag, site string) string {
	return "/machine?" + url.Values{"tag": {tag}, "site": {site}}.Encode()
}

type machinePage struct {
	Newest     *job.Job
	Jobs       []job.Summary
	More       bool
	OtherSites []string // that have a machine with this tag
	Histories  []report.History
	Simulated  bool // every job that was measured
}

func (p *Pages) showMachine(v *visit) error {
	tag, site := v.Form.Get("tag"), v.Form.Get("site")
	machine := job.MachineAt(site, tag)
	summaries, err := p.jobs.JobsOf(v.ctx, machine, jobsPerMachine+1)
	if err != nil {
		return err
	}
	if len(summaries) > 0 {
		machine = summaries[0].Machine()
	}
	otherSites, err := p.jobs.OtherSites(v.ctx, machine)
	if err != nil {
		return err
	}
	if len(summaries) == 0 {
		return web.NotFound()
	}
	page := machinePage{Jobs: summaries[:min(len(summaries), jobsPerMachine)], More: len(summaries) > jobsPerMachine, OtherSites: otherSites}
	jobs := make([]*job.Job, len(page.Jobs))
	for i, summary := range page.Jobs {
		if jobs[i], err = p.jobs.Get(v.ctx, summary.ID); err != nil {
			return err
		}
	}
	page.Newest, page.Histories = jobs[0], report.Histories(jobs)
	page.Simulated = len(page.Histories) > 0 && len(report.Histories(slices.DeleteFunc(slices.Clone(jobs), (*job.Job).Simulated))) == 0
	return v.show("machine", page)
}
