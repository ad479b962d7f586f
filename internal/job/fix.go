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
	for _, set := range left.OrderedSets() {
		changes = append(changes, fixedSet(set, fixed, doubt.ID)...)
	}
	changes = append(changes, &SetUp{Setup: fixed.Setup, Fixes: doubt.ID})
	amend := &Amend{Reason: doubt.Fix.Label.EN, Fixes: doubt.ID}
	amend.Unit = j.unitAfter(doubt)
	if fixed.Limits.RPM != left.Limits.RPM {
		amend.RPM = fixed.Limits.RPM
	}
	if fixed.Limits.Part != left.Limits.Part {
		amend.Part = fixed.Limits.Part
	}
	if amend.RPM != 0 || amend.Part != "" || amend.Unit != "" {
		changes = append(changes, amend)
	}
	return changes
}

// unitAfter returns the unit that a fix gives the job, or "" if it keeps its own. Bare numbers that were in
// another unit will be so next time too, unless some of the dials' were right, or only a spacing was wrong.
func (j *Job) unitAfter(doubt Doubt) (unit units.Unit) {
	own := cmp.Or(j.Unit, units.MM)
	for _, set := range j.AsLeft().OrderedSets() {
		before := j.originOf(set)
		after := doubt.Fix.Case.Origins[align.Role(set.Quantity)]
		switch {
		case set.Quantity == Spacing || !before.Bare || before.Unit != own:
		case after.Unit != own:
			unit = after.Unit
		case set.Quantity != Gap && set.moved():
			return ""
		}
	}
	return unit
}

// fixedSet returns the changes that make a set as a fix would have it, or none if the fix leaves it alone.
func fixedSet(set *Set, fixed tolerance.Case, doubt tolerance.DoubtID) []Change {
	reading := &Reading{Measurement: *set.Records[0].Measurement()}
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
		same = savedAlike(dial.Readings, set.dial().Readings)
	}
	if same {
		return nil
	}
	origin := fixed.Origins[align.Role(set.Quantity)]
	reading.Unit = origin.Unit
	reading.Bare = origin.Bare
	reading.InchStyle = origin.InchStyle
	reading.Fixes = doubt
	reading.Count = 0
	if origin.Stated || !origin.Typed {
		reading.Count = count
	}
	if set.ID != "" {
		return fixedPoints(set, reading)
	}
	return []Change{reading}
}

// fixedPoints replaces each of a set's points, so that an unfinished set stays so and can be gone on with.
func fixedPoints(set *Set, fixed *Reading) (points []Change) {
	values := Set{Dial: *fixed.Dial}
	for _, record := range set.standing() {
		point := *record.Change.(*Point)
		point.Measurement = fixed.Measurement
		point.Value = values.At(point.Degrees)
		if point.Closing {
			point.Value = fixed.Dial.Closing
		}
		if point.Value != nil {
			points = append(points, &point)
		}
	}
	return points
}

// fixes names the doubt whose fix saved the record, if one did.
func (r Record) fixes() tolerance.DoubtID {
	switch change := r.Change.(type) {
	case *SetUp:
		return change.Fixes
	case *Amend:
		return change.Fixes
	}
	return cmp.Or(r.Measurement(), &Measurement{}).Fixes
}
