package station

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// routeChoosing adds the pages that need no job. Only a POST, which keeps a result as a job, saves anything.
func (s *Station) routeChoosing() {
	s.handle("GET /check", s.quickCheck)
	s.handle("POST /check", s.quickCheck)
	s.handle("GET /select", s.selectPart)
	s.handle("GET /clamp", s.designClamp)
	s.handle("POST /clamp", s.designClamp)
	s.handle("GET /fit", s.judgeFit)
}

// wizardScreen is one of the screens of a [wizard], in their order.
type wizardScreen int

const (
	partScreen wizardScreen = iota + 1
	figuresScreen
	answerScreen
	keepScreen
)

// wizard is a form of several screens whose whole state is in its address.
// A handler asks for one screen's inputs, and goes on to the next if [wizard.leave] lets it.
type wizard struct {
	frame
	Title lang.Text
	// Subject says what was chosen on the screens before.
	Subject lang.Text
	// Submit labels the main button.
	Submit lang.Text
	Screen wizardScreen
	Inputs []wizardInput
	// Problem is the first fault on this screen.
	Problem lang.Text

	r       *http.Request
	values  url.Values
	catalog *catalog.Catalog
	first   wizardScreen
	wanted  wizardScreen
	status  int
	// unit is the one that the figures were typed in, which a later change of the browser's leaves alone.
	unit units.Unit
}

func (s *Station) newWizard(r *http.Request, title lang.Text, first wizardScreen) (*wizard, error) {
	site, err := s.jobs.Site()
	if err != nil {
		return nil, err
	}
	unit, err := units.ParseUnit(cmp.Or(r.FormValue("unit"), web.LocaleOf(r).Unit.String()))
	if err != nil {
		return nil, err
	}
	wanted, _ := strconv.Atoi(r.FormValue("screen")) // Anything else is the first screen.
	z := &wizard{
		frame: s.frame(r, nil), Title: title, Submit: lang.T("Next"), Screen: first,
		r: r, values: maps.Clone(r.Form), catalog: site.Catalog, first: first,
		wanted: min(wizardScreen(wanted), keepScreen), status: http.StatusOK,
		unit: unit,
	}
	if r.Method == http.MethodPost {
		z.wanted = keepScreen + 1
	}
	return z, nil
}

// submitted reports whether the user has asked to go beyond this screen.
func (z *wizard) submitted() bool { return z.wanted > z.Screen }

// accepted reports whether this screen was submitted, and has no fault so far.
func (z *wizard) accepted() bool { return z.submitted() && z.Problem.IsZero() }

// refuse notes err, if it is one, as the fault of a submitted screen.
func (z *wizard) refuse(err error) {
	if err != nil && z.accepted() {
		z.status, z.Problem = web.Explain(z.r, err)
	}
}

// leave goes on to the next screen if this one is accepted, and reports whether it did.
func (z *wizard) leave() bool {
	if !z.accepted() {
		return false
	}
	z.Screen++
	z.Inputs = nil
	return true
}

// Previous is the screen that Back leads to, or zero for the home page.
func (z *wizard) Previous() wizardScreen {
	if z.Screen == z.first {
		return 0
	}
	return z.Screen - 1
}

// Next is the screen that the main button leads to.
func (z *wizard) Next() wizardScreen { return z.Screen + 1 }

// Saves reports whether the main button saves a job.
func (z *wizard) Saves() bool { return z.Screen == keepScreen }

// Carried is what was typed on the other screens, for hidden fields.
func (z *wizard) Carried() url.Values {
	carried := maps.Clone(z.values)
	carried.Del("screen")
	for _, input := range z.Inputs {
		carried.Del(input.Name)
	}
	if z.Screen >= figuresScreen {
		carried.Set("unit", z.unit.String())
	}
	if z.Screen < answerScreen {
		// Answers are about the figures as they were.
		carried.Del("answer")
	}
	if !z.Saves() {
		carried.Del("key")
	}
	maps.DeleteFunc(carried, func(_ string, texts []string) bool { return texts[0] == "" })
	return carried
}

// showForm answers with the screen that the wizard has reached.
func (s *Station) showForm(w http.ResponseWriter, z *wizard) error {
	return s.site.RenderStatus(w, z.r, z.status, "choose-form", z)
}

// askPart asks for a part, which suits may refuse.
func (z *wizard) askPart(label lang.Text, example string, suits func(catalog.Part) error) catalog.Part {
	input := wizardInput{Name: "part", Label: label, Kind: "part", Example: example, Required: true}
	return askFor(z, input, func(text string) (catalog.Part, error) {
		part, err := z.catalog.Find(text)
		if err == nil {
			return part, suits(part)
		}
		if namesCommand(lang.Sentence(err)) {
			err = errs.Invalidf("no catalogue here has %.40q: type a few letters of its name, and choose from the list", text)
		}
		return part, err
	})
}

// namesCommand reports whether a message sends its reader to the command line.
func namesCommand(message lang.Text) bool { return strings.Contains(message.EN, "'aligntool ") }

// keepAsJob is the last screen: it asks for the tag and the name, and on a POST opens the job.
func (s *Station) keepAsJob(w http.ResponseWriter, z *wizard, spec job.Spec, changes []job.Change) error {
	z.Title = lang.T("Keep as a job")
	z.Submit = lang.T("Save")
	spec.Tag = z.askText(wizardInput{Name: "tag", Label: lang.T("The machine's tag"), Kind: "tag", Required: true})
	by := z.askText(wizardInput{Name: "by", Label: lang.T("Your name"), Kind: "name", Required: true})
	key := z.values.Get("key")
	if key == "" {
		z.refuse(errs.Invalidf("nothing was saved yet: check the tag, and save again"))
		z.values.Set("key", job.NewID())
	}
	if z.accepted() {
		j, err := s.jobs.Create(z.r.Context(), request{Key: key, By: by}.actor(), spec, changes...)
		if err == nil {
			return web.Redirect(w, z.r, jobPath(j, ""))
		}
		z.refuse(err)
	}
	return s.showForm(w, z)
}
