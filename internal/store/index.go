package store

import (
	"context"
	"database/sql"
	"strings"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/units"
)

// IndexVersion changes with the index's tables or with what a job folds to. A release
// that finds another version builds the index afresh from the log, and a hub publishes every result again.
const IndexVersion = 6

// A search may read all of job_index, so whatever it does not need is kept in job_summaries. job_words lets it pass
// over most: for each block of jobs it holds every tag, site, person and part that any of them has ever had.
const indexSchema = `
DROP TABLE IF EXISTS job_index_state;
DROP TABLE IF EXISTS job_summaries;
DROP TABLE IF EXISTS job_index;
DROP TABLE IF EXISTS job_words;
DROP TABLE IF EXISTS job_instruments;
CREATE TABLE job_index_state (version INTEGER NOT NULL, position INTEGER NOT NULL) STRICT;
CREATE TABLE job_summaries (arrival INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, summary TEXT NOT NULL) STRICT;
CREATE TABLE job_index (
	arrival      INTEGER PRIMARY KEY,
	tag          TEXT NOT NULL, -- this and the next three are normalized for searching
	site         TEXT NOT NULL,
	people       TEXT NOT NULL,
	part         TEXT NOT NULL,
	verdict      TEXT NOT NULL,
	status       TEXT NOT NULL,
	day          TEXT NOT NULL,
	station      TEXT NOT NULL,
	past_day     TEXT,          -- of work that was recorded afterwards
	deviation    INTEGER NOT NULL,
	calibration  INTEGER NOT NULL,
	forked       INTEGER NOT NULL,
	recheck_open INTEGER NOT NULL,
	recheck_by   INTEGER        -- Unix time, once the machine has run
) STRICT;
CREATE INDEX job_index_by_tag ON job_index (tag, site);
CREATE INDEX job_index_begun ON job_index (tag, site, ` + newestFirst + `) WHERE ` + isBegun + `;
CREATE TABLE job_words (block INTEGER PRIMARY KEY, words TEXT NOT NULL) STRICT;
CREATE TABLE job_instruments (
	identity TEXT PRIMARY KEY,
	name     TEXT NOT NULL,
	station  TEXT NOT NULL,
	due      TEXT NOT NULL,
	used     TEXT NOT NULL -- the day of its last job
) STRICT, WITHOUT ROWID;
`

// blockSize is how many jobs share a row of job_words.
const blockSize = 128

// indexBatch is how many entries are indexed by one commit.
const indexBatch = 2000

// indexedUpTo is false if there is no index of this release's version.
func indexedUpTo(tx *logbook.Tx) (position logbook.Position, usable bool, err error) {
	err = tx.SQL().QueryRow(`SELECT count(*) FROM sqlite_schema WHERE name = 'job_index_state'`).Scan(&usable)
	if err != nil || !usable {
		return 0, false, err
	}
	err = tx.SQL().QueryRow(`SELECT iif(version = ?1, position, 0), version = ?1 FROM job_index_state`, IndexVersion).Scan(&position, &usable)
	return position, usable, err
}

func resetIndex(tx *logbook.Tx) error {
	if _, err := tx.SQL().Exec(indexSchema + queueIndexes()); err != nil {
		return err
	}
	_, err := tx.SQL().Exec(`INSERT INTO job_index_state VALUES (?, 0)`, IndexVersion)
	return err
}

// indexRow is what the index keeps of one job.
type indexRow struct {
	job.Summary
	parts, people string
	pastDay       sql.NullString
	instruments   []job.UsedInstrument
}

func rowOf(j *job.Job) indexRow { return rowWith(j.Summary(), j, j.Opened.Time) }

// rowWith takes no time from j itself, which may be a rehearsal's.
func rowWith(summary job.Summary, j *job.Job, opened time.Time) indexRow {
	isPast := j.Date != "" && j.Date < opened.Format(time.DateOnly) && !j.Planned && j.Order == nil
	return indexRow{
		Summary:     summary,
		parts:       partKey(strings.Join(append([]string{j.Part}, j.Clamps...), "|")),
		people:      units.Normalize(strings.Join(j.People(), "|")),
		pastDay:     sql.NullString{String: j.Date, Valid: isPast},
		instruments: j.Instruments(),
	}
}

var partSpelling = strings.NewReplacer(" ", "", "-", "", "×", "x", "*", "x")

// partKey lets "spcl180x140" find "SPCL 180×140".
func partKey(designation string) string { return partSpelling.Replace(units.Normalize(designation)) }

// indexUpdate takes the index a batch nearer to the end of the log.
type indexUpdate struct {
	reset      bool
	from, next logbook.Position
	rows       []indexRow
}

// readUpdate reads the jobs that it needs, unless they are in folded.
func readUpdate(tx *logbook.Tx, folded map[string]*job.Job) (u indexUpdate, err error) {
	from, usable, err := indexedUpTo(tx)
	if err != nil {
		return u, err
	}
	u.reset, u.from = !usable, from
	subjects, next, err := tx.ChangedSince(from, indexBatch)
	if err != nil {
		return u, err
	}
	u.next = next
	err = eachJob(tx, subjects, folded, u.add)
	return u, err
}

func (u *indexUpdate) add(j *job.Job) { u.rows = append(u.rows, rowOf(j)) }

func (u indexUpdate) needed() bool { return u.reset || u.next > u.from }

// indexNext indexes a batch. It folds the jobs before it takes the write lock, which stations are waiting for.
func (s *Store) indexNext(ctx context.Context) (indexUpdate, error) {
	update, err := logbook.Get(ctx, s.book, func(tx *logbook.Tx) (indexUpdate, error) { return readUpdate(tx, nil) })
	if err != nil || !update.needed() {
		return update, err
	}
	return update, s.book.Write(ctx, func(tx *logbook.Tx) error {
		position, usable, err := indexedUpTo(tx)
		if err != nil || position != update.from || usable == update.reset { // another writer was first
			return err
		}
		return indexWriter{tx}.update(update)
	})
}

// Index brings the index of jobs up to date. Lists do so themselves.
func (s *Store) Index(ctx context.Context) error {
	for {
		if update, err := s.indexNext(ctx); err != nil || !update.needed() {
			return err
		}
	}
}

// Reindex builds the index afresh from the log.
func (s *Store) Reindex(ctx context.Context) error {
	if err := s.book.Write(ctx, resetIndex); err != nil {
		return err
	}
	return s.Index(ctx)
}

// Follow indexes entries as they arrive, until ctx ends or it fails, and calls changed whenever jobs may have.
// Meanwhile lists do not wait for the index: see [Store.Backlog].
func (s *Store) Follow(ctx context.Context, changed func()) error {
	defer s.followed.Store(false)
	for {
		update, err := s.indexNext(ctx)
		if err != nil {
			return err
		}
		s.followed.Store(true)
		changed()
		if !update.needed() {
			if _, err := s.book.Wait(ctx, update.next); err != nil {
				return err
			}
		}
	}
}

func (s *Store) freshen(ctx context.Context) error {
	if s.followed.Load() {
		return nil
	}
	return s.Index(ctx)
}

// Backlog counts the entries that the index has yet to take in.
func (s *Store) Backlog(ctx context.Context) (int64, error) {
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) (int64, error) {
		indexed, _, err := indexedUpTo(tx)
		if err != nil {
			return 0, err
		}
		end, err := tx.Position()
		return int64(end - indexed), err
	})
}
