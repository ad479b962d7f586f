package sheet

import (
	"context"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/store"
)

// Try is [Sheet.Preview], and also gives the sheet the warnings that [Sheet.Save] would.
func (s *Sheet) Try(ctx context.Context, jobs *store.Store) ([]Outcome, error) {
	outcomes, err := s.Preview(ctx, jobs)
	if err == nil && jobs != nil {
		s.warnOfChangedRows(ctx, jobs, outcomes)
	}
	return outcomes, err
}

// visit is the work on one machine on one day, which is empty if the sheet gives none.
type visit struct {
	machine job.Machine
	day     string
}

func visitOf(spec job.Spec) visit { return visit{spec.Machine(), spec.Date} }

// warnOfChangedRows names each earlier import of the file that left a job which the sheet now gives differently,
// as after a change of unit or a corrected reading. The outcomes are those of the entries, in order.
func (s *Sheet) warnOfChangedRows(ctx context.Context, jobs *store.Store, outcomes []Outcome) {
	// A file that is written anew each week has many imports, and only the last few can be meant.
	const importsSearched = 5
	unchanged := map[string]bool{}
	newRows := map[visit]int{}
	for at, outcome := range outcomes {
		if outcome.Already {
			unchanged[outcome.ID] = true
		} else {
			newRows[visitOf(s.entries[at].spec)] = outcome.Row
		}
	}
	searched := 0
	for past := range PastImports(jobs) {
		if len(newRows) == 0 || searched == importsSearched {
			return
		}
		if !past.isOf(s.name) {
			continue
		}
		searched++
		for _, id := range past.Jobs {
			if unchanged[id] {
				continue
			}
			j, err := jobs.Get(ctx, id)
			if err != nil || j.Status == job.StatusCancelled || j.Status == job.StatusPlanned {
				continue
			}
			if row, changed := newRows[visitOf(j.Spec)]; changed {
				s.Warnings = append(s.Warnings, changedRowWarning(past, j, row))
				break
			}
		}
	}
}

func changedRowWarning(past PastImport, earlier *job.Job, row int) lang.Text {
	return lang.F("This file was imported before with other values, as in row %[1]d. The earlier job of %[2]s still stands: %[3]s. "+
		"If it is wrong, cancel import %[4]s on the import page or with \"import %[4]s --cancel --reason TEXT\", "+
		"then import this file again to restore the rows that did not change.",
		row, earlier.Tag, earlier.Summary().Headline(), past.ID)
}
