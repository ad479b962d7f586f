package sheet

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/store"
	"aligntool/internal/textfile"
	"aligntool/internal/units"
)

const (
	importsFolder = "imports"
	importEnding  = ".json"
	// importIDLayout makes ids that sort by time.
	importIDLayout = "20060102-150405.000000"
)

// PastImport is the list of the jobs that one import added. It is kept in the data folder, as
// imports/ID.json, until the import is cancelled.
type PastImport struct {
	ID   string    `json:"id"`
	File string    `json:"file"`
	Time time.Time `json:"time"`
	Jobs []string  `json:"jobs"`
}

// Save is [Sheet.Import], and also lists the jobs that it added so that they can be cancelled together.
// If that list cannot be written, the import stands and the sheet gets a warning.
func (s *Sheet) Save(ctx context.Context, jobs *store.Store) ([]Outcome, error) {
	began := jobs.Logbook().Clock()
	outcomes, err := s.Import(ctx, jobs)
	past := PastImport{ID: time.Now().UTC().Format(importIDLayout), File: s.name, Time: began}
	if _, refused := errors.AsType[*Faults](err); err != nil && !refused {
		past.Jobs = s.savedSince(context.WithoutCancel(ctx), jobs, began)
	}
	for _, outcome := range outcomes {
		if !outcome.Already {
			past.Jobs = append(past.Jobs, outcome.ID)
		}
	}
	if past.Jobs == nil {
		return outcomes, err
	}
	s.warnOfChangedRows(ctx, jobs, outcomes)
	if err := past.write(jobs); err != nil {
		s.Warnings = append(s.Warnings, lang.F("The jobs are saved, but can only be cancelled one by one: %s", err))
	}
	return outcomes, err
}

// savedSince finds the jobs that an import saved before it was cut off.
func (s *Sheet) savedSince(ctx context.Context, jobs *store.Store, began time.Time) (ids []string) {
	for _, e := range s.entries {
		j, err := e.findJob(func(key string) (*job.Job, error) { return jobs.ByKey(ctx, key) })
		if err != nil || j == nil {
			break
		}
		if !j.Opened.Time.Before(began.Truncate(time.Second)) {
			ids = append(ids, j.ID)
		}
	}
	return ids
}

func importsIn(jobs *store.Store) string { return filepath.Join(jobs.Logbook().Dir(), importsFolder) }

func (p PastImport) write(jobs *store.Store) error {
	if err := os.MkdirAll(importsIn(jobs), 0o750); err != nil {
		return textfile.DiskFault(err)
	}
	return textfile.Replace(filepath.Join(importsIn(jobs), p.ID+importEnding), 0o644, func(w io.Writer) error {
		return json.NewEncoder(w).Encode(p)
	})
}

// PastImports yields the imports that have not been cancelled, the latest first. A list that cannot be read is passed over.
func PastImports(jobs *store.Store) iter.Seq[PastImport] {
	return func(yield func(PastImport) bool) {
		files, _ := os.ReadDir(importsIn(jobs)) // Without the folder there are none.
		for _, file := range slices.Backward(files) {
			var past PastImport
			data, err := os.ReadFile(filepath.Join(importsIn(jobs), file.Name()))
			if err != nil || json.Unmarshal(data, &past) != nil || past.ID+importEnding != file.Name() {
				continue
			}
			if !yield(past) {
				return
			}
		}
	}
}

// FindImport returns the import with an id, or the only import of a file with that name.
// If the file was imported several times, the error lists their ids.
func FindImport(jobs *store.Store, idOrFile string) (PastImport, error) {
	var ofFile []PastImport
	for past := range PastImports(jobs) {
		if past.ID == idOrFile {
			return past, nil
		}
		if past.isOf(idOrFile) {
			ofFile = append(ofFile, past)
		}
	}
	switch len(ofFile) {
	case 0:
		return PastImport{}, errs.NotFoundf(
			"there is no import of %.60q to cancel: it may be cancelled already, or have been made under another name or elsewhere",
			idOrFile)
	case 1:
		return ofFile[0], nil
	}
	lines := []lang.Text{lang.F("%s was imported more than once: in place of the file, give the id of the import to cancel. "+
		"The latest is first.", ofFile[0].File)}
	for _, past := range ofFile[:min(len(ofFile), maxListed)] {
		lines = append(lines, lang.F("%s (imported %s, jobs: %d)", past.ID, past.Time.Local().Format(time.DateTime), len(past.Jobs)))
	}
	return PastImport{}, errs.New(errs.Conflict, lang.JoinWith(lang.Verbatim("\n"), lines...))
}

func (p PastImport) isOf(file string) bool {
	return units.Normalize(p.File) == units.Normalize(shortName(file))
}

// Cancel cancels every job that the import added, all or none, and returns how many were not cancelled before.
// Their rows can then be imported again. It refuses if someone has since worked on one of them.
func (p PastImport) Cancel(ctx context.Context, jobs *store.Store, by, reason string) (int, error) {
	var standing []string
	for _, id := range p.Jobs {
		j, err := jobs.Get(ctx, id)
		switch {
		case err != nil:
			return 0, err
		case j.Status == job.StatusCancelled:
		case workedOnSince(j):
			return 0, errs.Conflictf("job %s (%s) has been worked on since the import, so nothing was cancelled: "+
				"if that work is to go too, cancel that job by itself first", j.Tag, j.ID)
		default:
			standing = append(standing, id)
		}
	}
	err := jobs.Write(ctx, func(batch *store.Batch) error {
		for _, id := range standing {
			if _, err := batch.Apply(id, store.Actor{By: strings.TrimSpace(by)}, &job.Cancel{Reason: reason}); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	// A list that stays behind is harmless: cancelling it again changes nothing.
	_ = os.Remove(filepath.Join(importsIn(jobs), p.ID+importEnding))
	return len(standing), nil
}

// workedOnSince is true of a job that is signed, or has steps or readings that no sheet gave it.
func workedOnSince(j *job.Job) bool {
	return j.Signature != nil || slices.ContainsFunc(j.Log, func(r job.Record) bool {
		switch change := r.Change.(type) {
		case *job.Reading:
			return change.Source.Kind != job.SourceImported && change.Fixes == ""
		case *job.Point:
			return change.Source.Kind != job.SourceImported
		case *job.SoftFoot, *job.StepDone, *job.Bolt:
			return true
		}
		return false
	})
}
