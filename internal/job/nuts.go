package job

import (
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// NutCount is how often a coupling's nuts have been put on.
type NutCount struct {
	Most int
	// Before is the uses before this job. It is nil until the fitter states it
	// or tightens the first nut, when the machine's earlier jobs are counted.
	Before *int

	atOpening int   // the uses when the job was opened
	since     int64 // the entry that set Before
	worn      int   // the uses when the job was opened, if they were too many already
}

// NutsUsed states how often the nuts were used before this job: 0 for new ones.
type NutsUsed struct {
	Before int `json:"before"`
	// Counted says that the figure comes from the machine's earlier jobs, not from the fitter.
	Counted bool `json:"counted,omitempty"`
}

func (*NutsUsed) kind() string { return "job.nuts" }

func (n *NutsUsed) prepare(w *Writer) error {
	switch nuts := w.job.Nuts; {
	case nuts == nil:
		return errs.Invalidf("the maker sets no limit on this part's nuts")
	case n.Before < 0:
		return errs.Invalidf("a count of uses cannot be negative")
	case n.Before >= nuts.Most:
		return wornNuts(n.Before, nuts.Most)
	}
	return nil
}

func wornNuts(before, most int) error {
	return errs.Invalidf("these nuts have been used %d times, and the maker allows %d: fit new nuts and record that they are new",
		before, most)
}

func (n *NutsUsed) apply(j *Job, r Record) {
	if j.Nuts != nil {
		j.Nuts.Before, j.Nuts.since = &n.Before, r.Seq
	}
}

func (n *NutsUsed) describe(*Job, units.Unit) lang.Text {
	if n.Before == 0 && !n.Counted {
		return lang.T("New nuts fitted")
	}
	return lang.F("Nuts: use %d", n.Before+1)
}

// countNuts saves the count before the first nut is tightened, which refuses one use too many.
func (w *Writer) countNuts(group BoltGroup) error {
	if !w.job.CountsNuts(group.ID) || w.job.Nuts.Before != nil {
		return nil
	}
	before, err := w.nutUses(w.job.Machine(), w.job.PartName(), w.job.Nuts.atOpening)
	if err != nil {
		return err
	}
	return w.add(&NutsUsed{Before: before, Counted: true})
}

// nutUses goes on from the machine's job that last counted the same coupling's nuts, or else from uses.
func (w *Writer) nutUses(machine Machine, part string, uses int) (int, error) {
	var latest int64
	for other, err := range w.env.JobsOf(machine) {
		if err != nil {
			return 0, err
		}
		if other.ID == w.job.ID || other.Cancellation != nil || !sameCoupling(other.PartName(), part) {
			continue
		}
		if other.Nuts == nil || other.Nuts.since <= latest {
			continue
		}
		latest = other.Nuts.since
		uses = *other.Nuts.Before
		if other.hasBoltEvents(other.procedure.Nuts.Groups...) {
			uses++
		}
	}
	return uses, nil
}

// sameCoupling takes a designation without its spacer's length for the same coupling as one with it.
func sameCoupling(a, b string) bool {
	return a == b || strings.HasPrefix(a, b+"-") || strings.HasPrefix(b, a+"-")
}

// noteNuts lets the fitter be told to fetch new nuts before the work starts. It also carries the count
// into the job, since the machine's history may lie under another name of its site.
func (o *opening) noteNuts(w *Writer) error {
	// Work that is recorded afterwards tightens nothing.
	if o.Procedure.Nuts == nil || o.recordedAfterwards(w.job) {
		return nil
	}
	uses, err := w.nutUses(o.Machine(), o.Parts[0].Designation, 0)
	o.NutUses = uses
	if uses >= o.Procedure.Nuts.MostUses {
		o.WornNuts = uses
	}
	return err
}

// CountsNuts reports whether a group's nuts are those whose uses the maker limits.
func (j *Job) CountsNuts(group string) bool {
	return j.Nuts != nil && slices.Contains(j.procedure.Nuts.Groups, group)
}
