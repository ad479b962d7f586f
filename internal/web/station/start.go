package station

import (
	"cmp"
	"context"
	"net/http"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/sizing"
	"aligntool/internal/store"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// startPage is the job card before the job is opened.
type startPage struct {
	frame
	*form
	Key        string
	Order      *job.Job
	Kind       job.Kind
	Kinds      []job.Kind
	TorqueUnit units.TorqueUnit
	Dials      []dialKind

	// Preview is the job as it would be opened. Without one, Unknown may say what is wrong with the part.
	Preview *job.Job
	Unknown lang.Text
	Needs   []needField

	spec     job.Spec
	practice bool
	// photograph says that the fitter wants to photograph the maker's sheet first.
	photograph bool
}

// startJob opens a new job, a work order (?order=ID), one more on a job's machine (?again=ID), or the simulated
// pump's (?practice). A form that is posted with preview only shows what the job would be.
func (s *Station) startJob(w http.ResponseWriter, r *http.Request) error {
	page := &startPage{
		frame: s.frame(r, nil), form: newForm(r), Key: job.NewID(), Kinds: job.Kinds(), TorqueUnit: torqueUnit(r),
		Dials: dialKinds(), practice: r.Form.Has("practice") && s.config.Rig != nil,
	}
	if err := s.prefill(r, page); err != nil {
		return err
	}
	if page.Order != nil && page.Order.Begun() {
		return web.Redirect(w, r, jobPath(page.Order, "next"))
	}
	opening := request{Key: r.PostFormValue("key")}
	page.text("by", &opening.By)
	if err := page.bindCard(); err != nil {
		return err
	}
	answers, err := s.preview(r.Context(), page, opening.By)
	page.check(err)
	if page.sound() && !r.PostForm.Has("preview") {
		if j, err := s.open(r.Context(), page, opening, answers); page.check(err) {
			return web.Redirect(w, r, page.afterOpening(j))
		}
	}
	return s.site.RenderStatus(w, r, page.status, "start", page)
}

// prefill gives the card what the link to it says.
func (s *Station) prefill(r *http.Request, page *startPage) (err error) {
	query := r.URL.Query()
	switch {
	case r.Form.Has("order"):
		if page.Order, err = s.jobs.Get(r.Context(), r.FormValue("order")); err != nil {
			return err
		}
		page.spec = page.Order.Spec
	case query.Has("again"):
		last, err := s.jobs.Get(r.Context(), query.Get("again"))
		if err != nil {
			return err
		}
		page.spec = specAgain(last)
	case page.practice:
		page.spec = PumpSpec("P-102")
	}
	spec := &page.spec
	spec.Tag = cmp.Or(query.Get("tag"), spec.Tag)
	spec.Part = cmp.Or(query.Get("part"), spec.Part)
	if query.Has("clamps") {
		spec.Clamps = query["clamps"]
	}
	return cmp.Or(
		ifGiven(query.Get("rpm"), &spec.RPM, units.ParseSpeed),
		ifGiven(query.Get("power"), &spec.Motor.KW, sizing.ParsePower),
		ifGiven(query.Get("factor"), &spec.Motor.Factor, sizing.ParseFactor),
		ifGiven(r.FormValue("kind"), &spec.Kind, job.ParseKind),
	)
}

func (p *startPage) bindCard() error {
	spec := &p.spec
	p.Kind = cmp.Or(spec.Kind, job.KindInstall)
	p.TorqueUnit = cmp.Or(spec.TorqueUnit, p.TorqueUnit)
	if err := ifGiven(p.r.PostFormValue("torque_unit"), &p.TorqueUnit, units.ParseTorqueUnit); err != nil {
		return err
	}
	spec.TorqueUnit = p.TorqueUnit
	spec.Unit = cmp.Or(spec.Unit, p.Unit())
	p.dials(&spec.Units)
	p.machine(spec, p.TorqueUnit)
	p.tick("photograph", &p.photograph)
	p.text("order_number", &spec.OrderNumber)
	if sheet := p.datasheet(nil, p.TorqueUnit); sheet != nil {
		spec.Datasheet = sheet
		spec.Part = catalog.Other
	} else if spec.Datasheet != nil && !spec.Datasheet.Named(spec.Part) && !catalog.IsOther(spec.Part) {
		spec.Datasheet = nil
	}
	return nil
}

// preview fills in the job as it would be, with all that it will need, and returns the answers that are given.
// A card that cannot be opened yet has no preview: opening it says why.
func (s *Station) preview(ctx context.Context, page *startPage, by string) (answers []job.Change, err error) {
	site, err := s.jobs.Site()
	if err != nil {
		return nil, err
	}
	if _, err := site.Catalog.Find(page.spec.Part); err != nil && page.spec.Part != "" {
		page.Unknown = lang.Sentence(err)
	}
	// An answer may raise another need.
	for asked := -1; asked < len(page.Needs); {
		asked = len(page.Needs)
		draft := page.spec
		draft.Tag = cmp.Or(draft.Tag, "–")
		preview, err := site.Preview(cmp.Or(by, "–"), draft, answers...)
		if err != nil {
			break
		}
		page.Preview = preview
		answers = append(answers, page.ask(preview.Needs())...)
	}
	setup := &page.spec.Setup
	if page.Preview != nil && page.Preview.AsLeft() != nil && setup.Method == "" && setup.Front == 0 {
		last, err := s.lastSetup(ctx, page.Preview)
		if err != nil {
			return nil, err
		}
		if last.Method != "" || last.Front != 0 {
			*setup = last
		}
	}
	return answers, nil
}

// ask adds a field for each need that has none yet, and returns their answers.
func (p *startPage) ask(needs []job.Need) (answers []job.Change) {
	for _, need := range needs {
		if _, asked := p.Fields[needName(need)]; asked {
			continue
		}
		shown, answer := p.need(need, p.TorqueUnit)
		if p.practice && need.Kind == job.NeedTorque && p.r.Method == http.MethodGet {
			shown.Field.Value = practiceTorque.Number(p.TorqueUnit)
		}
		p.Needs = append(p.Needs, shown)
		if amend, ok := answer.(*job.Amend); ok {
			p.spec.SpacerLength = amend.SpacerLength
		} else if answer != nil {
			answers = append(answers, answer)
		}
	}
	return answers
}

// Setup is the one that the job will start with.
func (p *startPage) Setup() align.Setup { return p.spec.Setup }

func (s *Station) open(ctx context.Context, page *startPage, opening request, answers []job.Change) (*job.Job, error) {
	if page.practice {
		s.resetPump()
	}
	if page.Order == nil {
		return s.jobs.Create(ctx, opening.actor(), page.spec, answers...)
	}
	begun, err := s.jobs.Begin(ctx, page.Order.ID, opening.actor(), page.spec)
	if err != nil || answers == nil {
		return begun, err
	}
	return s.jobs.Apply(ctx, begun.ID, store.Actor{By: opening.By}, answers...)
}

// afterOpening shows any warning before the work starts.
func (p *startPage) afterOpening(j *job.Job) string {
	switch {
	case len(j.Warnings()) > 0:
		return jobPath(j, "")
	case p.photograph:
		return jobPath(j, "notes")
	}
	return jobPath(j, "next")
}

// machine binds what stays the same from one of a machine's jobs to the next.
func (f *form) machine(spec *job.Spec, torque units.TorqueUnit) {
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
