package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
)

// Queue is a reason for which jobs wait on someone. A job can be in several.
type Queue string

// A job leaves the first five when a supervisor decides on it, and the rest when its station does the work.
const (
	QueueReview      Queue = "review"
	QueueFailed      Queue = "failed"
	QueueDeviation   Queue = "deviation"
	QueueCalibration Queue = "calibration"
	QueueForked      Queue = "forked"
	QueueOverdue     Queue = "recheck-overdue"
	QueueRejected    Queue = "rejected"
	QueuePlanned     Queue = "planned"
	QueueRecheck     Queue = "recheck"
)

// queueRule picks a queue's rows of job_index. Each has a partial index of its own.
type queueRule struct {
	queue Queue
	where string
	label lang.Text
}

func queueRules() []queueRule {
	const undecided = ` AND status <> 'approved' AND status <> 'rejected' AND status <> 'cancelled'`
	return []queueRule{
		{QueueReview, `status = 'signed'`, lang.T("Awaiting review")},
		{QueueFailed, `verdict = 'fail'` + undecided, lang.T("Failed")},
		{QueueDeviation, `deviation` + undecided, lang.T("Deviations")},
		{QueueOverdue, `recheck_by IS NOT NULL`, lang.T("Overdue re-checks")},
		{QueueCalibration, `calibration` + undecided, lang.T("Measured out of calibration")},
		{QueueForked, `forked` + undecided, lang.T("Two histories")},
		{QueueRejected, `status = 'rejected'`, lang.T("Sent back")},
		{QueuePlanned, `status = 'planned'`, lang.T("Not started")},
		{QueueRecheck, `recheck_open`, lang.T("Re-checks to do")},
	}
}

// Queues lists them all, the most pressing first.
func Queues() (queues []Queue) {
	for _, rule := range queueRules() {
		queues = append(queues, rule.queue)
	}
	return queues
}

func (q Queue) rule() queueRule {
	rules := queueRules()
	if at := slices.IndexFunc(rules, func(r queueRule) bool { return r.queue == q }); at >= 0 {
		return rules[at]
	}
	return queueRule{where: fmt.Sprint(q == "")}
}

// Label is the queue for people.
func (q Queue) Label() lang.Text { return q.rule().label }

func (q Queue) condition(now time.Time) string {
	if q == QueueOverdue {
		return fmt.Sprintf("%s AND recheck_by < %d", q.rule().where, now.Unix())
	}
	return q.rule().where
}

func (q Queue) index() string { return `"job_queue_` + string(q) + `"` }

func queueIndexes() string {
	var schema strings.Builder
	for _, rule := range queueRules() {
		// The columns are those that the rules name, so that counting never visits the table.
		fmt.Fprintf(&schema, "CREATE INDEX %s ON job_index (arrival, status, verdict, recheck_by, deviation, calibration, forked, recheck_open) WHERE %s;\n",
			rule.queue.index(), rule.where)
	}
	return schema.String()
}

// Waiting is the length of a queue, and its newest jobs.
type Waiting struct {
	Queue Queue
	Count int
	Jobs  []job.Summary
}

// Waiting describes each of [Queues], with up to shown of its jobs.
func (s *Store) Waiting(ctx context.Context, shown int) ([]Waiting, error) {
	if err := s.freshen(ctx); err != nil {
		return nil, err
	}
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) (all []Waiting, err error) {
		for _, queue := range Queues() {
			waiting, from, where := Waiting{Queue: queue}, "job_index INDEXED BY "+queue.index(), queue.condition(tx.Now())
			if err := tx.SQL().QueryRow(`SELECT count(*) FROM ` + from + ` WHERE ` + where).Scan(&waiting.Count); err != nil {
				return nil, err
			}
			if waiting.Count > 0 {
				if waiting.Jobs, err = querySummaries(tx, from, where+` ORDER BY arrival DESC LIMIT ?`, min(shown, waiting.Count)); err != nil {
					return nil, err
				}
			}
			all = append(all, waiting)
		}
		return all, nil
	})
}

// Calibration is an instrument's due day, as its latest job gave it.
type Calibration struct {
	Instrument, Station string
	Due, Used           string // days
	Overdue             bool
}

// An instrument is listed this long before its calibration runs out, until it has lain unused this long.
const (
	calibrationNoticeDays = 30
	retiredAfterDays      = 180
)

// Calibrations lists the instruments in use whose calibration has run out or soon will, the earliest first.
func (s *Store) Calibrations(ctx context.Context) ([]Calibration, error) {
	if err := s.freshen(ctx); err != nil {
		return nil, err
	}
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) ([]Calibration, error) {
		day := func(fromToday int) string { return tx.Now().AddDate(0, 0, fromToday).Format(time.DateOnly) }
		return logbook.Rows(tx, func(rows *sql.Rows, c *Calibration) error {
			return rows.Scan(&c.Instrument, &c.Station, &c.Due, &c.Used, &c.Overdue)
		}, `SELECT name, station, due, used, due < ? FROM job_instruments WHERE due <> '' AND due <= ? AND used >= ? ORDER BY due, name`,
			day(0), day(calibrationNoticeDays), day(-retiredAfterDays))
	})
}
