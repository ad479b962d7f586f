// Package store keeps jobs in a logbook: transactions, the index, lists and queues. It holds no rule of
// the trade. Every change goes through a [job.Writer], so each rule holds for every front end.
package store

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/units"
)

// ErrNoJob is in the chain of the error for a tag or an id that names no job.
var ErrNoJob = errs.NotFoundf("there is no job")

// Store is the jobs of one logbook, a station's or the hub's. It is safe for concurrent use.
type Store struct {
	book     *logbook.Logbook
	followed atomic.Bool // see [Store.Follow]
	recent   atomic.Pointer[recentHistory]
}

// New reads and writes jobs in book, with the site's files of the same folder.
func New(book *logbook.Logbook) *Store { return &Store{book: book} }

// Logbook is the store's logbook.
func (s *Store) Logbook() *logbook.Logbook { return s.book }

// Site reads the data folder's catalogue files and settings as they are now.
func (s *Store) Site() (*job.Site, error) { return LoadSite(s.book.Dir()) }

// Get reads a job by its id.
func (s *Store) Get(ctx context.Context, id string) (*job.Job, error) {
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) (*job.Job, error) { return load(tx, id) })
}

// Histories reads every history of a job: one, unless it is forked.
func (s *Store) Histories(ctx context.Context, id string) ([]*job.Job, error) {
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) ([]*job.Job, error) { return loadAll(tx, job.SubjectOf(id)) })
}

// Changed reads the jobs that up to limit entries after a position are about, and says where to go on from.
func (s *Store) Changed(ctx context.Context, after logbook.Position, limit int) (jobs []*job.Job, next logbook.Position, err error) {
	err = s.book.Read(ctx, func(tx *logbook.Tx) error {
		var subjects []string
		subjects, next, err = tx.ChangedSince(after, limit)
		if err != nil {
			return err
		}
		return eachJob(tx, subjects, nil, func(j *job.Job) { jobs = append(jobs, j) })
	})
	return jobs, next, err
}

// Find reads a job by its id or, given a machine's tag, that machine's newest job.
func (s *Store) Find(ctx context.Context, tagOrID string) (*job.Job, error) {
	if j, err := s.Get(ctx, units.Normalize(tagOrID)); !errors.Is(err, ErrNoJob) {
		return j, err
	}
	jobs, err := s.Tagged(ctx, tagOrID)
	if err != nil {
		return nil, err
	}
	if len(jobs) == 0 {
		return nil, noJob(tagOrID)
	}
	// Work orders that arrive in the middle of a job must not take its readings.
	at := slices.IndexFunc(jobs, func(j job.Summary) bool { return j.Status != job.StatusPlanned })
	if at < 0 || jobs[at].Status != job.StatusOpen {
		at = 0
	}
	return s.Get(ctx, jobs[at].ID)
}

// Photo returns the picture with this hash from the job's notes, or nil.
func (s *Store) Photo(ctx context.Context, j *job.Job, hash string) (*job.PhotoFile, error) {
	photo, found := j.Photo(hash)
	if !found {
		return nil, nil
	}
	data, err := logbook.Get(ctx, s.book, func(tx *logbook.Tx) ([]byte, error) { return tx.Attachment(photo.Hash) })
	return &job.PhotoFile{MediaType: photo.MediaType, Data: data}, err
}

func noJob(name string) error {
	return errs.NotFoundf("%w %.130q: see the list of jobs, or open a new one", ErrNoJob, name)
}

func entryOf(entry logbook.Entry) job.Entry {
	converted := job.Entry{
		Stamp: job.Stamp{Seq: entry.Seq, Time: entry.Time, By: entry.Author, Hash: entry.Hash},
		Kind:  entry.Kind, Body: entry.Body, Station: entry.Station, Recipient: entry.Recipient,
	}
	for _, attachment := range entry.Attachments {
		converted.Photos = append(converted.Photos, job.Photo{Hash: attachment.Hash, MediaType: attachment.MediaType})
	}
	return converted
}

func readRecords(entries []logbook.Entry) []job.Record {
	records := make([]job.Record, len(entries))
	for i, entry := range entries {
		records[i] = job.Read(entryOf(entry))
	}
	return records
}

// histories is empty for a subject that is no job.
func histories(tx *logbook.Tx, id string) (all []job.History, err error) {
	subject, err := tx.Subject(id)
	if err != nil {
		return nil, err
	}
	fromHub := readRecords(subject.FromHub)
	for _, h := range subject.Histories {
		history := job.History{ID: id, Log: readRecords(h.Entries), FromHub: fromHub, Forked: len(subject.Histories) > 1}
		if !h.Fork.IsZero() {
			history.ID = job.ForkID(id, h.Fork)
		}
		if len(history.Log) > 0 && history.IsJob() {
			all = append(all, history)
		}
	}
	if order := (job.History{ID: id, FromHub: fromHub}); len(all) == 0 && order.IsJob() {
		all = []job.History{order}
	}
	return all, nil
}

func historyOf(tx *logbook.Tx, id string) (job.History, error) {
	all, err := histories(tx, job.SubjectOf(id))
	if err != nil {
		return job.History{}, err
	}
	if at := slices.IndexFunc(all, func(h job.History) bool { return h.ID == id }); at >= 0 {
		return all[at], nil
	}
	return job.History{}, noJob(id)
}

func load(tx *logbook.Tx, id string) (*job.Job, error) {
	history, err := historyOf(tx, id)
	if err != nil {
		return nil, err
	}
	return history.Fold(), nil
}

func loadAll(tx *logbook.Tx, subject string) (jobs []*job.Job, err error) {
	all, err := histories(tx, subject)
	for _, history := range all {
		jobs = append(jobs, history.Fold())
	}
	return jobs, err
}

// eachJob visits the jobs of some subjects. It reads those that are not in folded, which may be nil.
func eachJob(tx *logbook.Tx, subjects []string, folded map[string]*job.Job, visit func(*job.Job)) error {
	for _, subject := range subjects {
		if j := folded[subject]; j != nil {
			visit(j)
			continue
		}
		jobs, err := loadAll(tx, subject)
		if err != nil {
			return err
		}
		for _, j := range jobs {
			visit(j)
		}
	}
	return nil
}
