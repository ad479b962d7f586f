package station

import (
	"context"
	"net/http"
	"slices"
	"time"

	"aligntool/internal/capture"
	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/lang"
	"aligntool/internal/web"
)

const (
	detectWithin = 20 * time.Second
	testWithin   = 10 * time.Second
)

type instrumentsPage struct {
	frame
	Sources []capture.Source
	Saved   map[string]bool // by name; the simulated machine's are not
	Problem lang.Text
}

func (s *Station) showInstruments(w http.ResponseWriter, r *http.Request) error {
	page := instrumentsPage{frame: s.frame(r, nil)}
	if err := s.gauges.Reload(); err != nil {
		page.Problem = lang.Sentence(err)
	}
	page.Sources, page.Saved = s.gauges.Sources(), map[string]bool{}
	saved, _ := s.gauges.Folder.Instruments() // reload has told of any fault
	for _, instrument := range saved {
		page.Saved[instrument.Name] = true
	}
	return s.site.Render(w, r, "instruments", page)
}

type instrumentPage struct {
	frame
	*form
	Saved     string // the name of the instrument that is being changed
	Ports     []gauge.Port
	Protocols []gauge.Protocol
	Found     []lang.Text // what a test or a detection showed
}

// editInstrument adds an instrument or, with ?saved=NAME, changes one. Its buttons detect, test, save and remove.
func (s *Station) editInstrument(w http.ResponseWriter, r *http.Request) (err error) {
	page := instrumentPage{frame: s.frame(r, nil), form: newForm(r), Saved: r.FormValue("saved")}
	var before gauge.Instrument
	if page.Saved != "" {
		if before, err = s.gauges.Folder.Instrument(page.Saved); err != nil {
			return errs.WithCode(errs.NotFound, err)
		}
	}
	instrument := before
	page.instrument(&instrument)
	if do := r.PostFormValue("do"); page.sound() && do != "detect" && do != "remove" {
		s.requireSettings(page.form, instrument)
	}
	if page.sound() {
		switch r.PostFormValue("do") {
		case "detect":
			page.check(s.detect(r.Context(), &page, instrument))
		case "test":
			page.check(s.test(r.Context(), &page, instrument))
		default:
			if page.check(s.gauges.Replace(before, instrument, r.PostFormValue("do") == "remove")) {
				s.Announce()
				return web.Redirect(w, r, "/instruments")
			}
		}
	}
	page.Ports, _ = gauge.Ports() // a port can also be typed
	page.Protocols, err = s.gauges.Folder.Protocols()
	page.check(err)
	return s.site.RenderStatus(w, r, page.status, "instrument", page)
}

func (f *form) instrument(instrument *gauge.Instrument) {
	for _, setting := range gauge.Settings() {
		// The prefix keeps the instrument's unit apart from the form's.
		shown := field{Name: "instrument_" + setting.Key, Value: instrument.Get(setting.Key)}
		if f.r.PostForm.Has(shown.Name) {
			shown.Value = f.r.PostFormValue(shown.Name)
			if err := instrument.Set(setting.Key, shown.Value); err != nil {
				shown.Error = lang.Sentence(err)
				f.check(err)
			}
		}
		f.Fields[setting.Key] = shown
	}
}

// requireSettings marks the fields that the instrument's type cannot do without. Package gauge refuses
// the same, but in the words of the command line.
func (s *Station) requireSettings(f *form, instrument gauge.Instrument) {
	if instrument.Protocol == "" {
		f.refuse("protocol", errs.Invalidf("the type is missing: choose it from the list, or press Detect"))
		return
	}
	protocol, err := s.gauges.Folder.Protocol(instrument.Protocol)
	if !f.check(err) {
		return
	}
	for _, key := range protocol.With(instrument.Options).Needs {
		switch {
		case instrument.Get(key) != "":
		case key == "unit":
			f.refuse(key, errs.Invalidf("this type does not send its unit: type the unit that its display shows"))
		default:
			f.refuse(key, errs.Invalidf("this type cannot be read without the marked setting: take it from the manual"))
		}
	}
}

func (s *Station) detect(ctx context.Context, page *instrumentPage, instrument gauge.Instrument) error {
	if slices.ContainsFunc(s.gauges.Statuses(), func(status gauge.Status) bool { return status.Instrument.Port == instrument.Port }) {
		return errs.Invalidf("port %s is in use by a saved instrument: remove that one first", instrument.Port)
	}
	ctx, cancel := context.WithTimeout(ctx, detectWithin)
	defer cancel()
	suggestions, err := s.gauges.Folder.Detect(ctx, instrument)
	if err != nil {
		return err
	}
	if len(suggestions) == 0 {
		return errs.Invalidf("nothing known was heard: press the gauge's data button a few times while this listens, or choose its type from the list")
	}
	for _, suggestion := range suggestions {
		page.Found = append(page.Found, lang.F("It sounds like %s: %s", suggestion.Protocol.Title, suggestion.Example))
	}
	fill := func(key, value string) { page.Fields[key] = field{Name: page.Fields[key].Name, Value: value} }
	best := suggestions[0]
	fill("protocol", best.Protocol.Name)
	if best.Baud != best.Protocol.Baud || best.Framing != best.Protocol.Framing {
		fill("baud", formatNumber(float64(best.Baud)))
		fill("framing", best.Framing)
	}
	return nil
}

func (s *Station) test(ctx context.Context, page *instrumentPage, instrument gauge.Instrument) error {
	ctx, cancel := context.WithTimeout(ctx, testWithin)
	defer cancel()
	readings, err := s.gauges.Try(ctx, instrument)
	for _, reading := range readings {
		value := reading.Length.Format(page.Unit())
		if reading.IsTorque {
			value = reading.Torque.String()
		}
		page.Found = append(page.Found, lang.F("It reads %s. Check that its own display says the same.", value))
	}
	return err
}
