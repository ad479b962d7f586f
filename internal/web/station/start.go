package station

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/sizing"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

const (
	mostParts = 12
)

type startPage struct {
	frame
	*form
	Key        string
	Order      *job.Job
	TorqueUnit units.TorqueUnit
	Dials      []dialKind
}

// startJob opens a new job, a work order (?order=ID), or the simulated pump's (?practice).
func (s *Station) startJob(w http.ResponseWriter, r *http.Request) (err error) {
	page := startPage{frame: s.frame(r, nil), form: newForm(r), Key: job.NewID(), TorqueUnit: torqueUnit(r), Dials: dialKinds()}
	var spec job.Spec
	switch {
	case r.Form.Has("order"):
		if page.Order, err = s.jobs.Get(r.Context(), r.FormValue("order")); err != nil {
			return err
		}
		if page.Order.Begun() {
			return web.Redirect(w, r, jobPath(page.Order, "next"))
		}
		spec = page.Order.Spec
	case r.Form.Has("practice") && s.config.Rig != nil:
		spec = PumpSpec("P-102")
	}
	if err := ifGiven(r.PostFormValue("torque_unit"), &page.TorqueUnit, units.ParseTorqueUnit); err != nil {
		return err
	}
	opening := request{Key: r.PostFormValue("key")}
	page.text("by", &opening.By)
	spec.Unit = cmp.Or(spec.Unit, page.Unit())
	spec.TorqueUnit = cmp.Or(spec.TorqueUnit, page.TorqueUnit)
	page.dials(&spec.Units)
	page.spec(&spec, page.TorqueUnit)
	if page.sound() {
		if j, err := s.open(r, page.Order, opening, spec); page.check(err) {
			return web.Redirect(w, r, afterOpening(j))
		}
	}
	return s.site.RenderStatus(w, r, page.status, "start", page)
}

// dials binds the unit and the graduation of the job's dials, which are chosen together.
func (f *form) dials(chosen *job.Units) {
	kinds := dialKinds()
	kind := dialKind{Unit: chosen.Unit, Resolution: chosen.Resolution}
	name := kind.Name()
	f.text("dials", &name)
	if at := slices.IndexFunc(kinds, func(k dialKind) bool { return k.Name() == name }); at >= 0 {
		kind = kinds[at]
	}
	chosen.Unit = kind.Unit
	chosen.Resolution = kind.Resolution
	f.Fields["dials"] = field{Name: "dials", Value: kind.Name()}
}

// dialKind is a sort of dial, and the way that its readings are typed.
type dialKind struct {
	Unit       units.Unit
	Resolution units.Length // zero for the unit's usual one
	Label      lang.Text
}

// Name identifies the kind in a form.
func (k dialKind) Name() string { return fmt.Sprintf("%s/%d", string(k.Unit), int64(k.Resolution)) }

func dialKinds() []dialKind {
	return []dialKind{
		{units.MM, 0, lang.T("mm, with divisions of 0.01 mm: 0.05")},
		{units.MM, units.Micrometre, lang.T("mm, with divisions of 0.001 mm: 0.052")},
		{units.Hundredths, 0, lang.T("Divisions of 0.01 mm, counted: 5")},
		{units.Mils, 0, lang.T("mils, with divisions of 1 mil: 2")},
		{units.Mils, units.Mil / 2, lang.T("mils, with divisions of 0.5 mil: 2.5")},
		{units.Inches, 0, lang.T("inches, with divisions of 0.001 in: .002")},
		{units.Inches, units.Mil / 10, lang.T("inches, with divisions of 0.0001 in: .0021")},
	}
}

func (f *form) spec(spec *job.Spec, torque units.TorqueUnit) {
	f.text("tag", &spec.Tag)
	f.text("part", &spec.Part)
	f.text("site", &spec.Site)
	bind(f, "rpm", &spec.RPM, units.ParseSpeed, unlessZero(units.Speed.Number))
	bind(f, "clamps", &spec.Clamps, func(text string) (clamps []string, _ error) {
		for line := range strings.Lines(text) {
			clamps = append(clamps, strings.TrimSpace(line))
		}
		return clamps, nil
	}, func(clamps []string) string { return strings.Join(clamps, "\n") })
	f.number("power", &spec.Motor.KW, sizing.ParsePower)
	f.number("factor", &spec.Motor.Factor, sizing.ParseFactor)
	f.whole("hold_down_count", &spec.HoldDown.Count)
	bind(f, "hold_down_torque", &spec.HoldDown.Torque, in(torque, units.ParseTorque), unlessZero(units.Torque.String))
}

func (s *Station) open(r *http.Request, order *job.Job, opening request, spec job.Spec) (*job.Job, error) {
	if r.Form.Has("practice") && s.config.Rig != nil {
		s.resetPump()
	} else if last, err := s.jobs.LastJob(r.Context(), spec.Machine()); err != nil {
		return nil, err
	} else if last != nil && last.AsLeft() != nil && spec.Setup.Method == "" && spec.Setup.Front == 0 && s.samePart(last, spec) {
		spec.Setup = last.AsLeft().Setup
	}
	if order != nil {
		return s.jobs.Begin(r.Context(), order.ID, opening.actor(), spec)
	}
	return s.jobs.Create(r.Context(), opening.actor(), spec)
}

// samePart keeps dimensions and targets from passing to a machine whose coupling has been changed.
func (s *Station) samePart(last *job.Job, spec job.Spec) bool {
	site, err := s.jobs.Site()
	if err != nil {
		return false
	}
	part, err := site.Catalog.Find(spec.Part)
	return err == nil && part.Designation == last.PartName()
}

// afterOpening shows any warning before the work starts.
func afterOpening(j *job.Job) string {
	switch {
	case len(j.Warnings()) > 0:
		return jobPath(j, "")
	case j.AsLeft() != nil:
		return jobPath(j, "setup")
	}
	return jobPath(j, "next")
}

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
		if last.Part == "" && len(last.Clamps) > 0 {
			last.Part, last.Clamps = last.Clamps[0], last.Clamps[1:]
		}
		f := newForm(r)
		f.spec(&last.Spec, torqueUnit(r))
		if last.Unit != "" {
			f.dials(&last.Units)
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
