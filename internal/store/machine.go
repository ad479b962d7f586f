package store

import (
	"context"
	"database/sql"

	"aligntool/internal/job"
	"aligntool/internal/logbook"
)

// machineOrder puts a machine's newest job first. Clocks have no say in it, but old sheets that were
// typed up later go behind the live jobs, by their dates, and what was given up goes last.
const machineOrder = ` ORDER BY status IN ('withdrawn', 'cancelled'), past_day DESC NULLS FIRST, arrival DESC LIMIT ?`

// recentJobs is far more than a machine ever has orders waiting.
const recentJobs = 100

// Tagged returns the newest jobs with exactly this tag at any site, newest first.
func (s *Store) Tagged(ctx context.Context, tag string) ([]job.Summary, error) {
	return s.summaries(ctx, "job_index", `tag = ?`+machineOrder, job.MachineAt("", tag).Tag, recentJobs)
}

// JobsOf returns up to limit of a machine's jobs, newest first. A negative limit is none.
func (s *Store) JobsOf(ctx context.Context, machine job.Machine, limit int) ([]job.Summary, error) {
	if err := s.freshen(ctx); err != nil {
		return nil, err
	}
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) ([]job.Summary, error) { return machineSummaries(tx, machine, limit) })
}

// LastJob returns the machine's newest job on which work was begun, or nil.
func (s *Store) LastJob(ctx context.Context, machine job.Machine) (*job.Job, error) {
	jobs, err := s.JobsOf(ctx, machine, recentJobs)
	for _, summary := range jobs {
		if summary.Status.Worked() {
			return s.Get(ctx, summary.ID)
		}
	}
	return nil, err
}

// OtherSites names the sites, other than the machine's, that use its tag.
func (s *Store) OtherSites(ctx context.Context, machine job.Machine) (sites []string, err error) {
	others, err := s.summaries(ctx, "job_index", `tag = ? AND site <> ? GROUP BY site`, machine.Tag, machine.Site)
	for _, other := range others {
		sites = append(sites, other.Site)
	}
	return sites, err
}

func machineSummaries(tx *logbook.Tx, machine job.Machine, limit int) ([]job.Summary, error) {
	sites, err := logbook.Rows(tx, func(rows *sql.Rows, site *string) error { return rows.Scan(site) },
		`SELECT DISTINCT site FROM job_index WHERE tag = ?`, machine.Tag)
	if err != nil {
		return nil, err
	}
	return querySummaries(tx, "job_index", `tag = ? AND site = ?`+machineOrder, machine.Tag, machine.Among(sites).Site, limit)
}
