package job

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
	"aligntool/internal/units"
)

// ErrNoJob is in the chain of the error for a tag or an id that names no job.
var ErrNoJob = errs.NotFoundf("there is no job")

// Store is the jobs of one logbook, a station's or the hub's. It is safe for concurrent use.
type Store struct {
	book     *logbook.Logbook
	followed atomic.Bool // see [Store.Follow]
}

// NewStore reads and writes jobs in book, with the site's files of the same folder.
func NewStore(book *logbook.Logbook) *Store { return &Store{book: book} }

// Logbook is the store's logbook.
func (s *Store) Logbook() *logbook.Logbook { return s.book }

// Site reads the data folder's catalogue files and settings as they are now.
func (s *Store) Site() (*Site, error) { return LoadSite(s.book.Dir()) }

// Get reads a job by its id.
func (s *Store) Get(ctx context.Context, id string) (*Job, error) {
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) (*Job, error) { return load(tx, id) })
}

// Histories reads every history of a job: one, unless it is forked.
func (s *Store) Histories(ctx context.Context, id string) ([]*Job, error) {
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) ([]*Job, error) { return loadAll(tx, SubjectOf(id)) })
}

// Changed reads the jobs that up to limit entries after a position are about, and says where to go on from.
func (s *Store) Changed(ctx context.Context, after logbook.Position, limit int) (jobs []*Job, next logbook.Position, err error) {
	err = s.book.Read(ctx, func(tx *logbook.Tx) error {
		next, err = eachChanged(tx, after, limit, func(j *Job) error { jobs = append(jobs, j); return nil })
		return err
	})
	return jobs, next, err
}

// Find reads a job by its id or, given a machine's tag, that machine's newest job.
func (s *Store) Find(ctx context.Context, tagOrID string) (*Job, error) {
	if j, err := s.Get(ctx, units.Normalize(tagOrID)); !errors.Is(err, ErrNoJob) {
		return j, err
	}
	const newest = 100 // far more than a machine ever has orders waiting
	jobs, err := s.Machine(ctx, tagOrID, newest)
	if err != nil {
		return nil, err
	}
	if len(jobs) == 0 {
		return nil, noJob(tagOrID)
	}
	// Work orders that arrive in the middle of a job must not take its readings.
	at := slices.IndexFunc(jobs, func(j Summary) bool { return j.Status != Planned })
	if at < 0 || jobs[at].Status != Open {
		at = 0
	}
	return s.Get(ctx, jobs[at].ID)
}

func noJob(name string) error {
	return errs.NotFoundf("%w %.130q: see the list of jobs, or open a new one", ErrNoJob, name)
}

// forkMark joins a job's id and the start of the hash at which its second history begins.
const forkMark = "~"

// SubjectOf is the logbook's subject for a job's id: what to verify, and what a change is about.
func SubjectOf(id string) string {
	subject, _, _ := strings.Cut(id, forkMark)
	return subject
}

// history is one account of a job.
type history struct {
	id           string
	log, fromHub []Record
	forked       bool
}

func (h history) fold() *Job {
	j := fold(h.id, h.log, h.fromHub)
	j.Forked = h.forked
	return j
}

// histories is empty for a subject that is no job.
func histories(tx *logbook.Tx, id string) (all []history, err error) {
	subject, err := tx.Subject(id)
	if err != nil {
		return nil, err
	}
	fromHub := readRecords(subject.FromHub)
	for _, h := range subject.Histories {
		if len(h.Entries) == 0 || h.Entries[0].Kind != (*opening)(nil).kind() {
			continue
		}
		own := history{id, readRecords(h.Entries), fromHub, len(subject.Histories) > 1}
		if !h.Fork.IsZero() {
			own.id += forkMark + h.Fork.String()[:8]
		}
		all = append(all, own)
	}
	if len(all) == 0 && slices.ContainsFunc(fromHub, func(r Record) bool { _, is := r.Change.(*Order); return is }) {
		all = []history{{id: id, fromHub: fromHub}}
	}
	return all, nil
}

func historyOf(tx *logbook.Tx, id string) (history, error) {
	all, err := histories(tx, SubjectOf(id))
	if err != nil {
		return history{}, err
	}
	if at := slices.IndexFunc(all, func(h history) bool { return h.id == id }); at >= 0 {
		return all[at], nil
	}
	return history{}, noJob(id)
}

func load(tx *logbook.Tx, id string) (*Job, error) {
	h, err := historyOf(tx, id)
	if err != nil {
		return nil, err
	}
	return h.fold(), nil
}

func loadAll(tx *logbook.Tx, subject string) (jobs []*Job, err error) {
	all, err := histories(tx, subject)
	for _, h := range all {
		jobs = append(jobs, h.fold())
	}
	return jobs, err
}

func eachChanged(tx *logbook.Tx, after logbook.Position, limit int, visit func(*Job) error) (logbook.Position, error) {
	subjects, next, err := tx.ChangedSince(after, limit)
	if err != nil {
		return after, err
	}
	for _, subject := range subjects {
		jobs, err := loadAll(tx, subject)
		if err != nil {
			return after, err
		}
		for _, j := range jobs {
			if err := visit(j); err != nil {
				return after, err
			}
		}
	}
	return next, nil
}
