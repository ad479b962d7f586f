package station

import (
	"cmp"
	"net/http"
	"slices"

	"aligntool/internal/bolting"
	"aligntool/internal/job"
	"aligntool/internal/sizing"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// needField is a figure that the job will need, as a form asks for it.
type needField struct {
	job.Need
	Field field
	Unit  string
}

func needName(need job.Need) string {
	return "need_" + string(need.Kind) + "_" + string(need.Slot) + "_" + need.Group
}

// need binds a need's field, and returns it with the change that answers the need, or nil if it is blank.
// The answer to a spacer's length is an [job.Amend].
func (f *form) need(need job.Need, torque units.TorqueUnit) (needField, job.Change) {
	name := needName(need)
	asked := needField{Need: need}
	answer := &job.BoltAnswer{Slot: need.Slot, Answer: bolting.Answer{Group: need.Group}}
	var change job.Change = answer
	switch need.Kind {
	case job.NeedSpacerLength:
		amend := &job.Amend{}
		f.length(name, &amend.SpacerLength, units.MM) // Spacers are ordered in millimetres.
		asked.Unit = units.MM.String()
		change = amend
	case job.NeedNuts:
		nuts := &job.NutsUsed{}
		f.whole(name, &nuts.Before)
		change = nuts
	case job.NeedCount:
		f.whole(name, &answer.Answer.Count)
	case job.NeedArrangement:
		f.whole(name, &answer.Answer.Arrangement)
	case job.NeedTorque:
		bind(f, name, &answer.Answer.Torque, in(torque, units.ParseTorque), unlessZero(units.Torque.String))
		asked.Unit = cmp.Or(torque, units.Nm).String()
	case job.NeedPreload:
		f.number(name, &answer.Answer.PreloadN, sizing.ParseForce)
		asked.Unit = "N"
	case job.NeedBolt:
		f.text(name, &answer.Answer.Bolt)
	}
	asked.Field = f.Fields[name]
	if asked.Field.Value == "" || !asked.Field.Error.IsZero() {
		return asked, nil
	}
	return asked, change
}

type needsPage struct {
	frame
	*form
	Needs []needField
}

// giveNeeds asks for what was left open on the job card.
func (s *Station) giveNeeds(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	page := needsPage{frame: s.frame(r, j), form: newFormIn(r, typingLocale(r, j))}
	blocking := j.Next().Needs
	var changes []job.Change
	for _, need := range j.Needs() {
		asked, change := page.need(need, j.TorqueUnit)
		// What a later step needs can wait for it.
		asked.Optional = !slices.ContainsFunc(blocking, func(other job.Need) bool { return needName(other) == needName(need) })
		page.Needs = append(page.Needs, asked)
		if change != nil {
			changes = append(changes, change)
		}
	}
	if page.sound() && changes != nil {
		_, err := s.applyForm(r, j, changes...)
		page.check(err)
	}
	if page.sound() || page.Needs == nil {
		return web.Redirect(w, r, jobPath(j, "next"))
	}
	return s.site.RenderStatus(w, r, page.status, "needs", page)
}

// Choices are the answers that are possible, if there are only a few.
func (n needField) Choices() (choices []string) {
	if n.Kind == job.NeedArrangement {
		return []string{"1", "2"}
	}
	for _, length := range n.Lengths {
		choices = append(choices, plainLength(units.MM)(length))
	}
	return choices
}
