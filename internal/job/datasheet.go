package job

import (
	"cmp"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// checkDatasheet refuses a sheet that cannot be meant, and makes its name the job's part.
// A sheet that is typed afresh gets the name of the person who typed it.
func (s *Spec) checkDatasheet(parts *catalog.Catalog, by string) error {
	sheet := *s.Datasheet
	if sheet.EnteredBy == "" {
		sheet.EnteredBy = by
		if err := cleanName(lang.T("source of the limits"), &sheet.Source, false); err != nil {
			return err
		}
	}
	if err := cmp.Or(cleanName(lang.T("coupling's name"), &sheet.Name, false), sheet.Check()); err != nil {
		return err
	}
	if s.Part != "" && !catalog.IsOther(s.Part) && !sheet.Named(s.Part) {
		return errs.Invalidf("a name and limits of your own are for the part OTHER, not for %.60q: leave them out, or use OTHER",
			s.Part)
	}
	if listed, err := parts.Find(sheet.Name); err == nil && listed.Datasheet == nil {
		return errs.Invalidf("%s is in the catalogue, whose limits apply: name it as the part, or give this coupling another name",
			listed.Designation)
	}
	s.Datasheet = &sheet
	s.Part = sheet.Name
	return nil
}

// keepStricterDatasheet gives the job the stricter of its own figures and those kept under the same name.
func (o *opening) keepStricterDatasheet(parts *catalog.Catalog) {
	typed := *o.Datasheet
	kept, found := parts.Entered(typed.Name)
	if !found {
		return
	}
	o.Datasheet = new(typed.Stricter(kept))
	o.Part = o.Datasheet.Name
	// Figures that were only left out or added contradict nothing.
	if !kept.Stricter(typed).SameFigures(*o.Datasheet) || overrules(kept, typed) {
		o.DatasheetNotice = lang.F("%s entered %s before, with other figures: %s. The stricter limits apply.",
			kept.EnteredBy, kept.Name, kept.Describe(o.Unit.Shown()))
	}
}

// overrules reports whether a kept limit takes the place of one that was typed.
func overrules(kept, typed catalog.Datasheet) bool {
	both := typed.Stricter(kept)
	offset := both.MaxOffset != typed.MaxOffset || both.OffsetIsTIR != typed.OffsetIsTIR
	return typed.MaxOffset > 0 && offset || both.MaxAngle < typed.MaxAngle || both.GapTolerance < typed.GapTolerance
}

// Datasheet returns the sheet that the record gives its job and that later jobs should find, or nil.
func (r Record) Datasheet() *catalog.Datasheet {
	switch change := r.Change.(type) {
	case *opening:
		return change.Datasheet
	case *Amend:
		if change.Datasheet != nil {
			return change.Now.Datasheet
		}
	}
	return nil
}

func (j *Job) noteDatasheet(notice lang.Text) {
	if !notice.IsZero() {
		j.datasheetNotices = append(j.datasheetNotices, notice)
	}
}
