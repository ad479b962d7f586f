package station

import (
	"encoding/json"
	"fmt"
	"html/template"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/sync"
	"aligntool/internal/tolerance"
	"aligntool/internal/web"
)

// frame is what surrounds every page.
type frame struct {
	Sync   sync.Status
	Now    time.Time
	HubURL string
	// Job is nil outside a job, and Step zero outside a step.
	Job  *job.Job
	Step job.Step
	// Phase is the one that the page belongs to. Without one, the bar marks the job's own.
	Phase job.Phase
	// ReadOnly says that the page's work is covered by a signature.
	ReadOnly  bool
	Simulator *simulatorPanel // nil without a simulated machine
}

func (s *Station) frame(r *http.Request, j *job.Job) frame {
	status, err := s.sync.Status(r.Context())
	if err != nil && r.Context().Err() == nil {
		slog.Error("read the state of sync", "error", err) // the work can go on without it
	}
	return frame{Sync: status, Now: time.Now(), HubURL: s.config.HubURL, Job: j, Simulator: s.simulatorPanel()}
}

func (s *Station) stepFrame(r *http.Request, j *job.Job, step job.Step) frame {
	f := s.frame(r, j)
	f.Step = step
	f.Phase = step.Phase
	f.ReadOnly = j.Locked()
	return f
}

// alignmentFrame is for a job that has a coupling to align.
func (s *Station) alignmentFrame(r *http.Request, j *job.Job) frame {
	if step := j.AlignmentTask().Step; step != nil {
		return s.stepFrame(r, j, *step)
	}
	return s.frame(r, j)
}

func jobPath(j *job.Job, page string) string {
	if page == "" {
		return "/jobs/" + url.PathEscape(j.ID)
	}
	return jobPath(j, "") + "/" + page
}

func stepPath(j *job.Job, number int) string { return jobPath(j, "steps/"+strconv.Itoa(number)) }

// withQuery adds names and values to a path, leaving out the empty values.
func withQuery(path string, pairs ...string) string {
	query := url.Values{}
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			query.Set(pair[0], pair[1])
		}
	}
	return path + "?" + query.Encode()
}

func templateFuncs(locale web.Locale) template.FuncMap {
	return template.FuncMap{
		"path":        jobPath,
		"recheckPath": recheckPath,
		"phasePath":   phasePath,
		"taskName":    taskName,
		"setup":       func(setup align.Setup) lang.Text { return job.DescribeSetup(setup, locale.DistanceUnit()) },
		"position":    func(degrees float64) string { return job.Position(degrees).In(locale.Lang) },
		"heading":     func(text lang.Text) string { return lang.Capitalized(text.In(locale.Lang)) },
		"label":       func(check tolerance.Check) lang.Text { return check.LabelIn(locale.Unit) },
		"then": func(j *job.Job, doubt job.Doubt) string {
			return doubt.Then(j.AsLeft().Limits, locale.Unit).In(locale.Lang)
		},
		"figures":    func(check tolerance.Check) tolerance.Figures { return check.Figures(locale.Unit) },
		"values":     func(set *job.Set) string { return set.Values(locale.Unit).In(locale.Lang) },
		"describe":   func(j *job.Job, record job.Record) string { return j.Describe(record, locale.Unit).In(locale.Lang) },
		"canVoid":    func(j *job.Job, record job.Record) bool { return j.CanVoid(record) == nil },
		"outcome":    report.OutcomeOf,
		"verdict":    report.Verdict,
		"bar":        report.Bar,
		"ink":        report.Signature,
		"stepIcon":   stepIcon,
		"stepFigure": stepFigure,
		"count":      func(n *int) int { return *n },
		"list":       func(items ...any) []any { return items },
		"dict":       dict,
		// body is the part of a request that a button or a slot carries.
		"body": func(pairs ...any) (string, error) {
			text, err := json.Marshal(dict(pairs...))
			return string(text), err
		},
	}
}

// dict gathers names and values, which is how a template passes on more than one thing.
func dict(pairs ...any) map[string]any {
	named := map[string]any{}
	for pair := range slices.Chunk(pairs, 2) {
		named[fmt.Sprint(pair[0])] = pair[1]
	}
	return named
}
