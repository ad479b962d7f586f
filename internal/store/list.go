package store

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Filter picks jobs. Its texts match any part of a field, in any case or width. The zero Filter picks all.
type Filter struct {
	Text                    string // in any of the next four
	Tag, Site, Part, Person string
	Station                 string // its id
	Verdict                 tolerance.Verdict
	Status                  job.Status
	From, To                string // days as 2026-03-31, both included
	Queue                   Queue

	// After is the id of the last job of the page before.
	After string
	Limit int // zero for no limit
}

// where is the filter's SQL condition with its arguments.
func (f Filter) where(now time.Time) (string, []any) {
	conditions, args := []string{f.Queue.condition(now)}, []any{}
	for _, term := range []struct{ condition, value string }{
		{fmt.Sprintf("block <= (SELECT arrival / %d FROM job_summaries WHERE id = ?)", blockSize), f.After},
		{"+arrival < (SELECT arrival FROM job_summaries WHERE id = ?)", f.After}, // the + leaves the range to the block
		{"instr(words, ?)", units.Normalize(f.Tag)}, {"instr(words, ?)", units.Normalize(f.Site)},
		{"instr(words, ?)", partKey(f.Part)}, {"instr(words, ?)", units.Normalize(f.Person)},
		{"verdict = ?", string(f.Verdict)}, {"status = ?", string(f.Status)}, {"day >= ?", f.From}, {"day <= ?", f.To}, {"station = ?", f.Station},
		{"instr(tag, ?)", units.Normalize(f.Tag)}, {"instr(people, ?)", units.Normalize(f.Person)},
		{"instr(part, ?)", partKey(f.Part)}, {"instr(site, ?)", units.Normalize(f.Site)},
	} {
		if term.value != "" {
			conditions, args = append(conditions, term.condition), append(args, term.value)
		}
	}
	if text := units.Normalize(f.Text); text != "" {
		part := cmp.Or(partKey(text), text)
		conditions = append(conditions, "(instr(words, ?) OR instr(words, ?))", "(instr(tag, ?) OR instr(site, ?) OR instr(people, ?) OR instr(part, ?))")
		args = append(args, text, part, text, text, text, part)
	}
	return strings.Join(conditions, " AND "), args
}

// List returns the jobs that a filter picks, the last to reach this logbook first.
func (s *Store) List(ctx context.Context, filter Filter) ([]job.Summary, error) {
	where, args := filter.where(s.book.Clock())
	// One pass over the narrow table is the worst case. Looking each row up from an index could cost three times that.
	blocks := fmt.Sprintf(`job_words CROSS JOIN job_index NOT INDEXED ON arrival >= block * %[1]d AND arrival < (block + 1) * %[1]d`, blockSize)
	return s.summaries(ctx, blocks, where+` ORDER BY block DESC, arrival DESC LIMIT ?`, append(args, cmp.Or(filter.Limit, -1))...)
}

func (s *Store) summaries(ctx context.Context, from, where string, args ...any) ([]job.Summary, error) {
	if err := s.freshen(ctx); err != nil {
		return nil, err
	}
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) ([]job.Summary, error) { return querySummaries(tx, from, where, args...) })
}

func querySummaries(tx *logbook.Tx, from, where string, args ...any) ([]job.Summary, error) {
	return logbook.Rows(tx, func(rows *sql.Rows, summary *job.Summary) error {
		var text []byte
		if err := rows.Scan(&text); err != nil {
			return err
		}
		return json.Unmarshal(text, summary)
	}, `SELECT summary FROM `+from+` CROSS JOIN job_summaries USING (arrival) WHERE `+where, args...)
}
