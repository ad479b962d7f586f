package job

import (
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// newLimits is saved before a reading if the catalogue has changed since the
// job took its limits. Earlier rounds keep theirs.
type newLimits struct {
	catalog.Limits
}

func (w *Writer) refreshLimits() error {
	site, err := w.env.Site()
	if err != nil {
		return err
	}
	part, err := site.Catalog.Find(w.job.Part)
	if err != nil {
		return nil //nolint:nilerr // A family that the site has since removed is judged as it was.
	}
	limits := part.Limits(w.job.RPM)
	if savedAlike(limits, w.job.AsLeft().Limits) {
		return nil
	}
	return w.add(&newLimits{limits})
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
