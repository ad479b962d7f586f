package job

import (
	"slices"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
)

// Warnings block a clean pass. Whoever looks at the job must be told them beside its verdict.
func (j *Job) Warnings() (warnings []lang.Text) {
	if j.Simulated() {
		warnings = append(warnings, lang.T("SIMULATED readings: this is no record of a real machine."))
	}
	if j.Forked {
		warnings = append(warnings, lang.T("This job has two histories, from a restored or copied data folder. Look at both."))
	}
	if j.wrongClock != nil {
		warnings = append(warnings, j.wrongClock.describe(j, ""))
	}
	if j.unreadable {
		warnings = append(warnings, unreadableWarning())
	}
	if j.Signature != nil && j.Signature.Verdict != j.Verdict {
		warnings = append(warnings, lang.F("It was signed as %s, but its readings give %s.",
			j.Signature.Verdict.Label(), j.Verdict.Label()))
	}
	for _, aside := range j.SetAside {
		if aside.Reason == "" {
			warnings = append(warnings, lang.F("It failed, and then passed without a move. No reason is given yet. Before: %s", aside.Describe(j.Unit)))
		}
	}
	warnings = slices.Concat(warnings, j.warnings, j.loosenedWarnings)
	if j.Nuts != nil && j.Nuts.Before == nil && j.Nuts.worn > 0 {
		warnings = append(warnings, lang.Sentence(wornNuts(j.Nuts.worn, j.Nuts.Most)))
	}
	for _, used := range j.Instruments() {
		if used.Overdue {
			warnings = append(warnings, lang.F("%s was used after its calibration ran out on %s.",
				used.Label(), used.CalibrationDue))
		}
	}
	return slices.Concat(warnings, j.mechanicalWarnings(), j.boltWarnings())
}

func unreadableWarning() lang.Text {
	return lang.T("Some entries cannot be read by this release: update aligntool.")
}

func (j *Job) mechanicalWarnings() (warnings []lang.Text) {
	for _, step := range j.Steps {
		for _, runout := range step.Runouts {
			if check := runout.Check; check.Verdict == tolerance.Fail {
				warnings = append(warnings, lang.F("%s, %s: %s is beyond the part's own accuracy of %s.",
					step.Title, runout.Quantity.Label(), *check.Value, *check.Max))
			}
		}
	}
	if soft := j.LastSoftFoot(); soft != nil && soft.Worst >= 0 {
		warnings = append(warnings, lang.F("Soft foot. %s", soft.Advice))
	}
	if j.heldDownAfterReadings() {
		warnings = append(warnings, lang.T("The hold-down bolts were tightened after the readings, which can move the machine: measure again."))
	}
	return warnings
}

// heldDownAfterReadings reports whether the alignment passes on a set that is older than a hold-down bolt's tightening.
func (j *Job) heldDownAfterReadings() bool {
	left := j.AsLeft()
	if left == nil || left.Result.Verdict != tolerance.Pass {
		return false
	}
	for _, group := range j.Bolts {
		last := j.LastBolt(group.ID)
		if group.Slot == catalog.HoldDownSlot && last != nil {
			return slices.ContainsFunc(left.OrderedSets(), func(set *Set) bool { return set.Records[len(set.Records)-1].Seq < last.Seq })
		}
	}
	return false
}

func overTorqueWarnings(name lang.Text, marks []bolting.Mark) (warnings []lang.Text) {
	for _, mark := range marks {
		if mark.OverTorque == nil {
			continue
		}
		action := lang.T("No action is recorded yet.")
		if mark.State != bolting.Over {
			action = lang.F("Action: %s", mark.Actions[len(mark.Actions)-1])
		}
		warnings = append(warnings, lang.F("%s: bolt %d was over-torqued to %s. %s",
			name, mark.Bolt, *mark.OverTorque, action))
	}
	return warnings
}

func (j *Job) boltWarnings() (warnings []lang.Text) {
	for _, group := range j.AllBolts() {
		warnings = append(warnings, overTorqueWarnings(group.Name, group.Marks)...)
		outOfOrder := 0
		for _, mark := range group.Marks {
			if mark.OutOfOrder {
				outOfOrder++
			}
		}
		if outOfOrder > 0 {
			warnings = append(warnings, lang.F("%s: %d tightened out of order.", group.Name, outOfOrder))
		}
	}
	if r := j.Recheck; r != nil && r.Done != nil && r.Done.Time.After(r.Overdue) {
		warnings = append(warnings, lang.T("The bolts were re-checked later than the maker asks."))
	}
	return warnings
}

// Simulated reports whether any value, voided or not, came from a simulator.
func (j *Job) Simulated() bool {
	return slices.ContainsFunc(j.Log, func(r Record) bool { return r.Source() != nil && r.Source().Kind == SourceSimulated })
}

// Notices inform whoever looks at the job, and do not block a clean pass.
func (j *Job) Notices() []lang.Text { return slices.Concat(j.Findings(), j.Reminders()) }

// Reminders are the notices that fit in a few words beside the verdict.
func (j *Job) Reminders() (notices []lang.Text) {
	if j.marginal() {
		notices = append(notices, lang.T("A check is marginal."))
	}
	if j.softFootUnchecked() {
		notices = append(notices, lang.T("Soft foot not checked."))
	}
	if j.Recheck != nil && j.Recheck.Done == nil && j.Signature != nil {
		notices = append(notices, lang.T("The bolts must be re-checked after running."))
	}
	return notices
}

// Findings are the other notices: what was asked and answered, what failed on the way, and what newer rules find.
func (j *Job) Findings() (notices []lang.Text) {
	if j.leftFailing != "" && len(j.Rounds()) == 1 && j.AsLeft().Result.Verdict == tolerance.Pass {
		notices = append(notices, lang.F("This machine failed in its last job (%s), and passes in this one without a move.", j.leftFailing))
	}
	for _, aside := range j.SetAside {
		if aside.Reason != "" {
			notices = append(notices, lang.F("It failed, and then passed without a move (%s). Before: %s", aside.Reason, aside.Describe(j.Unit)))
		}
	}
	for _, record := range j.Log {
		bolt, ok := record.Change.(*Bolt)
		switch {
		case !ok || record.Voided == nil:
		case j.overTorqued(bolt):
			notices = append(notices, lang.F("An over-torque was voided (%s): %s", record.Voided.Reason, bolt.describe(j, "")))
		case j.underTorqued(bolt):
			notices = append(notices, lang.F("A torque that fell short was voided (%s): %s", record.Voided.Reason, bolt.describe(j, "")))
		}
	}
	return slices.Concat(j.newerFindings(), notices, j.answers(), j.changesOfCourse(), j.datasheetNotices, j.notices)
}

func (j *Job) marginal() bool {
	return slices.ContainsFunc(j.Compare(), func(c Comparison) bool { return c.Left.Marginal })
}
