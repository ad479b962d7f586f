package store

import (
	"context"
	"slices"
	"strconv"

	"aligntool/internal/job"
	"aligntool/internal/logbook"
)

// newestFirst orders a machine's jobs. Clocks have no say in it, but old sheets that were
// typed up later go behind the live jobs, by their dates, and what was given up goes last.
const newestFirst = `(status IN ('withdrawn', 'cancelled')), ifnull(past_day, 'live') DESC, arrival DESC`

const machineOrder = ` ORDER BY ` + newestFirst + ` LIMIT ?`

// isBegun picks the jobs of the index job_index_begun.
const isBegun = `status <> 'planned'`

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
	machine, err := indexedAs(tx, machine)
	if err != nil {
		return nil, err
	}
	return querySummaries(tx, "job_index", `tag = ? AND site = ?`+machineOrder, machine.Tag, machine.Site, limit)
}

// begunJobsOf returns the ids of a machine's newest jobs that are more than planned.
// Its cost does not grow with the number of the machine's jobs.
func begunJobsOf(tx *logbook.Tx, machine job.Machine) ([]string, error) {
	machine, err := indexedAs(tx, machine)
	if err != nil {
		return nil, err
	}
	return queryTexts(tx, selectBegun, machine.Tag, machine.Site)
}

// The limit is in the text, because SQLite prepares a statement again whenever its limit is bound.
var selectBegun = `SELECT id FROM job_index INDEXED BY job_index_begun CROSS JOIN job_summaries USING (arrival)
	WHERE tag = ? AND site = ? AND ` + isBegun + ` ORDER BY ` + newestFirst + ` LIMIT ` + strconv.Itoa(recentJobs)

// selectOuterSites tells whether a tag is used at only one site, without a visit to each of its jobs.
const selectOuterSites = `SELECT * FROM (SELECT site FROM job_index WHERE tag = ?1 ORDER BY site LIMIT 1)
	UNION ALL SELECT * FROM (SELECT site FROM job_index WHERE tag = ?1 ORDER BY site DESC LIMIT 1)`

// indexedAs returns the name under which a machine's history lies: see [job.Machine.Among].
func indexedAs(tx *logbook.Tx, machine job.Machine) (job.Machine, error) {
	sites, err := queryTexts(tx, selectOuterSites, machine.Tag)
	return machine.Among(slices.Compact(sites)), err
}
