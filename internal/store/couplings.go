package store

import (
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/job"
)

// keepCouplings saves the datasheets that new records bring, for later jobs. The logbook's write lock keeps
// other writers out of the file.
func (b *Batch) keepCouplings(records []job.Record) error {
	for _, record := range records {
		sheet := record.Datasheet()
		if sheet == nil {
			continue
		}
		if err := catalog.Keep(b.dir, *sheet); err != nil {
			return errs.WithCode(errs.Unavailable, err)
		}
	}
	return nil
}
