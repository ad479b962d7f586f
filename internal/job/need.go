package job

import (
	"slices"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// NeedKind says what a [Need] wants, and so which change answers it.
type NeedKind string

// The kinds of need. All but the first two are answered by that field of a [BoltAnswer].
const (
	NeedSpacerLength NeedKind = "spacer-length" // Spec.SpacerLength, or an [Amend] with it, which needs no reason.
	NeedNuts         NeedKind = "nuts"          // A [NutsUsed].
	NeedCount                 = NeedKind(bolting.AskCount)
	NeedTorque                = NeedKind(bolting.AskTorque)
	NeedArrangement           = NeedKind(bolting.AskArrangement)
	NeedPreload               = NeedKind(bolting.AskPreload)
	NeedBolt                  = NeedKind(bolting.AskBolt)
)

// Need is a figure that no catalogue gives, and that the job will ask for sooner or later.
type Need struct {
	Kind   NeedKind
	Prompt lang.Text
	// Optional is true if the job can pass without the figure.
	Optional bool
	// Slot and Group are to be copied into a [BoltAnswer].
	Slot  catalog.Slot
	Group string
	// Part names the part that is meant, with its place. It is empty for the hold-down bolts.
	Part lang.Text
	// Lengths are the spacer lengths that are made, or none if any length is.
	Lengths []units.Length
}

// Needs lists what is still to be answered. An answer may bring up another need.
// [Site.Preview] gives them before a job is opened.
func (j *Job) Needs() (needs []Need) {
	add := func(need Need) {
		if part, found := j.PartIn(need.Slot); found {
			need.Part = j.placed(lang.Verbatim(part.Designation), need.Slot)
		}
		needs = append(needs, need)
	}
	if part, _ := j.PartIn(catalog.CouplingSlot); part.OpenSpacer != nil && j.AsLeft() != nil {
		add(Need{
			Kind: NeedSpacerLength, Slot: part.Slot, Prompt: lang.T("Which spacer length was ordered?"),
			Optional: len(j.AsLeft().Limits.Unknown) == 0, Lengths: part.OpenSpacer.Lengths,
		})
	} else if left := j.AsLeft(); left != nil && len(left.Limits.Unknown) > 0 {
		// The first release did not store which lengths are made.
		add(Need{Kind: NeedSpacerLength, Slot: part.Slot, Prompt: lang.T("Which spacer length was ordered?")})
	}
	for _, plan := range j.plans {
		for _, question := range plan.Questions {
			if !question.Optional || !j.hasBoltEvents(question.Group) {
				add(Need{
					Kind: NeedKind(question.Ask), Slot: plan.Slot, Group: question.Group,
					Prompt: question.Prompt, Optional: question.Optional,
				})
			}
		}
	}
	if nuts := j.Nuts; nuts != nil && nuts.Before == nil {
		add(Need{
			Kind: NeedNuts, Slot: catalog.CouplingSlot, Optional: nuts.worn == 0,
			Prompt: lang.T("Are the nuts new? If not, how often have they been used?"),
		})
	}
	return needs
}

// needsOf returns the needs without which a step cannot be done.
func (j *Job) needsOf(step Step) []Need {
	group, _ := j.BoltGroup(step.Group)
	return slices.DeleteFunc(j.Needs(), func(need Need) bool {
		switch {
		case need.Optional:
			return true
		case need.Kind == NeedSpacerLength:
			return step.Phase != PhaseAlign
		case need.Kind == NeedNuts:
			return !j.CountsNuts(step.Group)
		}
		return step.Kind != catalog.TightenStep || !group.Waiting || need.Slot != step.Slot
	})
}
