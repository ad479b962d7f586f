package station

import (
	"context"
	"net/http"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/web"
)

const mostParts = 12

// recalled is what the form for a new job takes from the machine's last one.
type recalled struct {
	Note   string            `json:"note"`
	Fields map[string]string `json:"fields"`
}

func (s *Station) recallMachine(w http.ResponseWriter, r *http.Request) error {
	last, err := s.jobs.LastJob(r.Context(), job.MachineAt(r.FormValue("site"), r.FormValue("tag")))
	if err != nil {
		return err
	}
	answer := recalled{Fields: map[string]string{}}
	if last != nil {
		note := lang.F("Filled in from this machine's job of %s.", last.Day())
		if last.Status == job.StatusOpen {
			note = lang.Join(note, lang.T("That job is still open: you can go on with it from the home screen."))
		}
		spec := specAgain(last)
		f := newForm(r)
		f.machine(&spec, torqueUnit(r))
		if spec.Unit != "" {
			f.dials(&spec.Units)
		}
		delete(f.Fields, "tag")
		for name, field := range f.Fields {
			answer.Fields[name] = field.Value
		}
		answer.Note = note.In(f.locale.Lang)
	}
	return web.WriteJSON(w, http.StatusOK, answer)
}

type foundPart struct {
	Designation string `json:"designation"`
	Maker       string `json:"maker"`
	Title       string `json:"title"`
}

func (s *Station) searchParts(w http.ResponseWriter, r *http.Request) error {
	site, err := s.jobs.Site()
	if err != nil {
		return err
	}
	parts, found := site.Catalog.Search(r.FormValue("q")), []foundPart{}
	for _, part := range parts[:min(len(parts), mostParts)] {
		found = append(found, foundPart{part.Full, part.Maker, part.Title.In(web.LocaleOf(r).Lang)})
	}
	return web.WriteJSON(w, http.StatusOK, found)
}

// specAgain is what a new job takes from the machine's last one.
func specAgain(last *job.Job) job.Spec {
	spec := job.Spec{
		Tag: last.Tag, Site: last.Site, Part: last.Part, Clamps: last.Clamps, RPM: last.RPM,
		Motor: last.Motor, HoldDown: last.HoldDown, Units: last.Units,
	}
	if spec.Part == "" && len(spec.Clamps) > 0 {
		spec.Part = spec.Clamps[0]
		spec.Clamps = spec.Clamps[1:]
	}
	return spec
}

// lastSetup is the set-up of the machine's last alignment, or zero if there was none or its coupling was another.
func (s *Station) lastSetup(ctx context.Context, preview *job.Job) (align.Setup, error) {
	const recentJobs = 20
	summaries, err := s.jobs.JobsOf(ctx, preview.Machine(), recentJobs)
	if err != nil {
		return align.Setup{}, err
	}
	for _, summary := range summaries {
		if !summary.Status.Worked() || summary.Kind == job.KindBolts {
			continue
		}
		last, err := s.jobs.Get(ctx, summary.ID)
		if err != nil || last.AsLeft() == nil || last.PartName() != preview.PartName() {
			return align.Setup{}, err
		}
		return last.AsLeft().Setup, nil
	}
	return align.Setup{}, nil
}
