package job

import (
	"cmp"
	"slices"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook/digest"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

const maxInkPoints = 20_000

// Stroke is one line of a drawn signature, as x and y from the pad's top left corner.
type Stroke [][2]int16

// Sign closes a job. It needs every step done and every check passed, or else a Deviation.
type Sign struct {
	// Deviation says in writing why the job is signed as it is.
	Deviation string   `json:"deviation,omitempty"`
	Ink       []Stroke `json:"ink,omitempty"`
	// Seen, if set, is the [Job.Head] that the signer was shown.
	Seen digest.Hash `json:"-"`

	// What was signed for, filled in on saving.
	Verdict tolerance.Verdict `json:"verdict"`
	Result  *tolerance.Result `json:"result,omitempty"`
	Open    []lang.Text       `json:"open,omitempty"`
}

// Signature is a [Sign] as it was saved.
type Signature struct {
	Stamp
	Sign
}

// OpenItems are what stands in the way of a signature without a deviation.
func (j *Job) OpenItems() (items []lang.Text) {
	for _, step := range j.Steps {
		if !step.Done && step.Kind != catalog.AlignmentStep {
			items = append(items, lang.F("Step %d is not done: %s.", step.Number, step.Title))
		}
	}
	if left := j.AsLeft(); left != nil {
		for _, check := range left.Result.Checks {
			if check.Verdict != tolerance.Pass {
				items = append(items, lang.F("%s: %s.", check.Label, check.Verdict.Label()))
			}
		}
	}
	for _, group := range j.AllBolts() {
		if bolting.IsRecheck(group.ID) && group.Verdict() == tolerance.Fail {
			items = append(items, lang.F("%s: %s.", group.Name, tolerance.Fail.Label()))
		}
	}
	for _, doubt := range j.Doubts() {
		if !doubt.NeedsReason {
			items = append(items, lang.F("A question is open: %s", doubt.Question))
		}
	}
	if j.unreadable {
		items = append(items, unreadableWarning())
	}
	return items
}

func (*Sign) kind() string { return "job.signed" }

func (s *Sign) prepare(w *Writer) error {
	if err := cmp.Or(cleanText(lang.T("deviation"), &s.Deviation, false), w.job.checkUnchanged(s.Seen)); err != nil {
		return err
	}
	if j := w.job; j.Locked() {
		return errs.Conflictf("job %s is signed already, by %s", j.Tag, j.Signature.By)
	}
	if err := w.upgradeRules(); err != nil {
		return err
	}
	if err := w.guardOlderReleases(); err != nil {
		return err
	}
	j := w.job
	s.Verdict = j.Verdict
	s.Open = j.OpenItems()
	s.Result = nil
	if left := j.AsLeft(); left != nil {
		s.Result = &left.Result
	}
	switch {
	case len(slices.Concat(s.Ink...)) > maxInkPoints:
		return errs.Invalidf("the signature has too many strokes: clear it and sign again")
	case len(s.Open) > 0 && s.Deviation == "":
		return errs.Invalidf("job %s is not ready to sign: finish it, or sign with a written deviation. %s",
			j.Tag, lang.Join(s.Open...))
	}
	return nil
}

// checkUnchanged refuses to act on a state that someone saw if the job has moved on since.
func (j *Job) checkUnchanged(seen digest.Hash) error {
	if !seen.IsZero() && seen != j.Head {
		return errs.Conflictf("the job has changed since it was shown to you: look at it again")
	}
	return nil
}

func (s *Sign) apply(j *Job, r Record) {
	j.Signature = &Signature{r.Stamp, *s}
	if s.Deviation != "" {
		j.Deviations = append(j.Deviations, *j.Signature)
	}
}

func (s *Sign) describe(*Job, units.Unit) lang.Text {
	if s.Deviation != "" {
		return lang.F("Signed as %s, with a deviation: %s", s.Verdict.Label(), s.Deviation)
	}
	return lang.F("Signed as %s", s.Verdict.Label())
}

// liftsSignature is true of every entry but those of the re-check, which follows the signed work.
func (j *Job) liftsSignature(r Record) bool {
	switch change := r.Change.(type) {
	case *RunStarted:
		return false
	case *Bolt:
		return !bolting.IsRecheck(change.Group)
	case *Void:
		return slices.ContainsFunc(j.Log, func(voided Record) bool {
			return voided.Seq < r.Seq && slices.Contains(change.Entries, voided.Seq) && j.liftsSignature(voided)
		})
	}
	return true
}
