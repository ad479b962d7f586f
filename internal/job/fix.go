package job

import (
	"cmp"
	"errors"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Fix returns the change that takes a doubt's likely answer. It saves ordinary entries: the corrected
// readings, set-up or speed.
func Fix(doubt tolerance.DoubtID) Change { return &fix{doubt: doubt} }

type fix struct {
	unsaved
	doubt tolerance.DoubtID
}

// unsaved is embedded by a change that only checks or makes others, and has no entry of its own.
type unsaved struct{}

func (unsaved) kind() string                        { return "" }
func (unsaved) apply(*Job, Record)                  {}
func (unsaved) describe(*Job, units.Unit) lang.Text { return lang.Text{} }

func (f *fix) prepare(w *Writer) error {
	if err := w.upgradeRules(); err != nil {
		return err
	}
	doubt, err := w.job.findDoubt(f.doubt)
	if err != nil {
		return err
	}
	if doubt.Fix == nil {
		return errs.Conflictf("this question has no ready fix: measure again, or confirm it with a reason. %s", doubt.Question)
	}
	for _, change := range w.job.fixChanges(doubt) {
		if err := w.add(change); err != nil && !errors.Is(err, errNothingNew) {
			return err
		}
	}
	return errNothingNew
}

func (j *Job) fixChanges(doubt Doubt) (changes []Change) {
	left := j.AsLeft()
	fixed := doubt.Fix.Case
	amend := &Amend{Reason: doubt.Fix.Label.EN, Fixes: doubt.ID}
	if fixed.Limits.RPM != left.Limits.RPM {
		amend.RPM = fixed.Limits.RPM
	}
	if fixed.Limits.Part != left.Limits.Part {
		amend.Part = fixed.Limits.Part
	}
	for _, set := range left.OrderedSets() {
		reading := fixedReading(set, fixed)
		if reading == nil {
			continue
		}
		// Bare numbers that were in another unit will be so next time too.
		if before := j.originOf(set); before.Bare && before.Unit == cmp.Or(j.Unit, units.MM) && reading.Unit != before.Unit {
			amend.Unit = reading.Unit
		}
		reading.Fixes = doubt.ID
		changes = append(changes, reading)
	}
	changes = append(changes, &SetUp{Setup: fixed.Setup, Fixes: doubt.ID})
	if amend.RPM != 0 || amend.Part != "" || amend.Unit != "" {
		changes = append(changes, amend)
	}
	return changes
}

// fixedReading returns a set as a fix would have it, or nil if the fix leaves it alone.
func fixedReading(set *Set, fixed tolerance.Case) *Reading {
	reading := &Reading{Measurement: *set.Records[0].Measurement()}
	origin := fixed.Origins[align.Role(set.Quantity)]
	reading.Unit = origin.Unit
	reading.Bare = origin.Bare
	reading.InchStyle = origin.InchStyle
	var count units.Length
	var same bool
	switch set.Quantity {
	case Alignment:
		reading.Alignment = fixed.Measured.Typed
		same = *reading.Alignment == *set.Alignment
	case Offset, Spacing:
		direct := map[Quantity]*tolerance.Direct{Offset: fixed.Measured.Offset, Spacing: fixed.Measured.Spacing}[set.Quantity]
		reading.Length = &direct.Value
		count = direct.Count
		same = direct.Value == *set.Length
	default:
		dial := fixed.Measured.Dial(align.Role(set.Quantity))
		reading.Dial = &dial.Readings
		count = dial.Count
		same = savedAlike(dial, set.dial())
	}
	if same {
		return nil
	}
	reading.Count = 0
	if origin.Stated || !origin.Typed {
		reading.Count = count
	}
	return reading
}
