package sheet

import (
	"bufio"
	"context"
	"encoding/json"
	"io"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/store"
	"aligntool/internal/units"
)

const exportPage = 200

// Export says which jobs to write, and how.
type Export struct {
	Format Format
	Filter store.Filter
	// Language is that of a table's remarks and warnings. Headings, codes and JSON are always English.
	Language lang.Code
	// Decimal, if it is the comma, gives CSV decimal commas and semicolons.
	Decimal units.Comma
	// Progress, if set, is told after each job how many are written.
	Progress func(written int)
}

// Write streams the jobs, newest first, and returns how many there were. After an error the output is not whole.
func (e Export) Write(ctx context.Context, w io.Writer, jobStore *store.Store) (written int, err error) {
	if e.Format == JSON {
		return e.writeJSON(ctx, w, jobStore)
	}
	columns := exportColumns(e.Language)
	headings := make([]heading, len(columns))
	for i, c := range columns {
		headings[i] = c.heading
	}
	out, err := newTableWriter(w, e.Format, headings, e.Decimal == units.CommaDecimal)
	if err != nil {
		return 0, err
	}
	if temporary, ok := out.(io.Closer); ok {
		defer temporary.Close()
	}
	values := make([]value, len(columns))
	written, err = e.each(ctx, jobStore, func(j *job.Job) error {
		shown := exported{j, j.Summary()}
		for i, c := range columns {
			values[i] = c.value(shown)
		}
		return out.write(values)
	})
	if err != nil {
		return written, err
	}
	return written, out.finish()
}

// each reads a page of the list at a time, so that a logbook of any size fits in memory.
func (e Export) each(ctx context.Context, jobStore *store.Store, write func(*job.Job) error) (written int, _ error) {
	for page := e.Filter; ; {
		page.Limit = exportPage
		if e.Filter.Limit > 0 {
			page.Limit = min(exportPage, e.Filter.Limit-written)
		}
		summaries, err := jobStore.List(ctx, page)
		if err != nil {
			return written, err
		}
		for _, summary := range summaries {
			j, err := jobStore.Get(ctx, summary.ID)
			if err == nil {
				err = write(j)
			}
			if err != nil {
				return written, err
			}
			written++
			page.After = summary.ID
			if e.Progress != nil {
				e.Progress(written)
			}
		}
		if len(summaries) < exportPage || written == e.Filter.Limit {
			return written, nil
		}
	}
}

// jsonJob is what job show prints, and what else the tables have.
type jsonJob struct {
	job.Public
	Sources         []job.SourceKind `json:"sources"`
	AsLeftReadings  []string         `json:"as_left_readings,omitempty"`
	AsFoundReadings []string         `json:"as_found_readings,omitempty"`
	FittersNotes    []string         `json:"job_notes,omitempty"`
}

func (e Export) writeJSON(ctx context.Context, w io.Writer, jobStore *store.Store) (int, error) {
	out := bufio.NewWriter(w)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	before := "["
	written, err := e.each(ctx, jobStore, func(j *job.Job) error {
		if _, err := out.WriteString(before); err != nil {
			return err
		}
		before = ","
		entry := jsonJob{
			Public: j.Public(), Sources: j.SourceKinds(), FittersNotes: notes(j),
			AsLeftReadings: inLanguage(readings(j.AsLeft()), lang.English),
		}
		if len(j.Rounds()) > 1 {
			entry.AsFoundReadings = inLanguage(readings(j.AsFound()), lang.English)
		}
		return encoder.Encode(entry)
	})
	if err != nil {
		return written, err
	}
	end := "]\n"
	if written == 0 {
		end = "[]\n"
	}
	if _, err := out.WriteString(end); err != nil {
		return written, err
	}
	return written, out.Flush()
}
