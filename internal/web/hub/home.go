package hub

import (
	"slices"
	"time"

	"aligntool/internal/store"
	"aligntool/internal/sync"
)

const (
	shownOfAQueue = 5
	// incidentAge is how long an incident stays on the first page.
	incidentAge = 7 * 24 * time.Hour
	// notableBacklog is more entries than are indexed in a moment.
	notableBacklog = 200
)

type homePage struct {
	// Mine wait on a supervisor; Theirs on the stations.
	Mine, Theirs []queueView
	Calibrations []store.Calibration
	Expired      int // of Calibrations
	Silent       []station
	Incidents    []sync.Incident
	Broker       sync.HubStatus
	Fleet        fleet
	Backlog      int64
}

type queueView struct {
	store.Waiting
	Tone string
}

// Quiet reports that nothing needs a supervisor.
func (h homePage) Quiet() bool {
	return !slices.ContainsFunc(h.Mine, func(q queueView) bool { return q.Count > 0 }) &&
		h.Expired+len(h.Silent)+len(h.Incidents) == 0 && h.Backlog == 0 && h.Broker.Connected && h.Broker.Error.IsZero()
}

func (p *Pages) showHome(v *visit) (err error) {
	page := homePage{Broker: p.server.Status()}
	queues, err := p.jobs.Waiting(v.ctx, shownOfAQueue)
	if err != nil {
		return err
	}
	tones := map[store.Queue]string{
		store.QueueReview: "info", store.QueueFailed: "fail", store.QueueOverdue: "fail",
		store.QueueDeviation: "warn", store.QueueCalibration: "warn", store.QueueForked: "warn",
	}
	for _, waiting := range queues {
		if tone, mine := tones[waiting.Queue]; mine {
			page.Mine = append(page.Mine, queueView{waiting, tone})
		} else {
			page.Theirs = append(page.Theirs, queueView{Waiting: waiting})
		}
	}
	if page.Calibrations, err = p.jobs.Calibrations(v.ctx); err != nil {
		return err
	}
	for _, calibration := range page.Calibrations {
		if calibration.Overdue {
			page.Expired++
		}
	}
	if page.Fleet, err = p.fleet(v.ctx); err != nil {
		return err
	}
	page.Silent = slices.DeleteFunc(slices.Clone(page.Fleet.Stations), func(s station) bool { return !s.Silent })
	page.Incidents = slices.DeleteFunc(page.Fleet.Incidents, func(i sync.Incident) bool { return p.book.Clock().Sub(i.Last) > incidentAge })
	if page.Backlog, err = p.backlog(v); err != nil {
		return err
	}
	return v.show("home", page)
}

// backlog is the number of entries that lists do not show yet, if it is worth telling.
func (p *Pages) backlog(v *visit) (int64, error) {
	entries, err := p.jobs.Backlog(v.ctx)
	if entries < notableBacklog {
		return 0, err
	}
	return entries, err
}
