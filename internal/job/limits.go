package job

import (
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// newLimits is saved before a reading if the limits have tightened since the job took them, or the
// rules have a new edition. Earlier rounds keep theirs.
type newLimits struct {
	catalog.Limits
}

// refreshLimits never loosens a limit: a site's file that is lost in mid-job must not turn a fail into a pass.
func (w *Writer) refreshLimits() error {
	left := w.job.AsLeft()
	if left == nil || w.justOpened {
		return nil
	}
	site, err := w.env.Site()
	if err != nil {
		return err
	}
	limits := left.Limits.Upgraded()
	// A family that the site has since removed is judged as it was.
	if part, err := w.job.findPart(site.Catalog, w.job.Part); err == nil {
		limits = limits.Stricter(part.Limits(w.job.RPM))
	}
	if savedAlike(limits, left.Limits) {
		return nil
	}
	return w.add(&newLimits{limits})
}

// upgradeRules brings a job of an earlier release under today's rules, when work on it goes on.
func (w *Writer) upgradeRules() error {
	if left := w.job.AsLeft(); left == nil || left.Limits.Edition >= catalog.CurrentEdition {
		return nil
	}
	return w.refreshLimits()
}

func (*newLimits) kind() string          { return "job.limits" }
func (*newLimits) prepare(*Writer) error { return nil }

func (l *newLimits) apply(j *Job, _ Record) {
	if last := j.AsLeft(); last != nil {
		last.Limits = l.Limits
	}
}

func (*newLimits) describe(*Job, units.Unit) lang.Text {
	return lang.T("The catalogue's limits changed, and apply from here on")
}
