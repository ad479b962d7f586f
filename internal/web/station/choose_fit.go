package station

import (
	"net/http"
	"strconv"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/sizing"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// fitMeasurements is how many diameters of each part can be typed: two, at right angles, show an oval one.
const fitMeasurements = 2

type fitPage struct {
	*wizard
	Zones []judgedZone
	// Pair describes the fit of a bore and a shaft together.
	Pair lang.Text
	// Verdict is empty if nothing was measured.
	Verdict sizing.Verdict
	// Shown is the browser's unit.
	Shown units.Unit
}

type judgedZone struct {
	sizing.Zone
	Measured []sizing.Diameter
}

func (s *Station) judgeFit(w http.ResponseWriter, r *http.Request) error {
	z, err := s.newWizard(r, lang.T("Judge a fit"), figuresScreen)
	if err != nil {
		return err
	}
	z.Submit = lang.T("Judge")
	nominal := askFor(z, wizardInput{Name: "nominal", Label: lang.T("Nominal diameter"), Unit: "mm", Required: true},
		sizing.ParseSize)
	bores, shafts := sizing.FitClasses()
	page := fitPage{wizard: z, Shown: web.LocaleOf(r).Unit}
	page.askZone(nominal, "bore", lang.T("of a fit|bore"), bores)
	page.askZone(nominal, "shaft", lang.T("of a fit|shaft"), shafts)
	if len(page.Zones) == 0 {
		z.refuse(errs.Invalidf("choose the class of the bore, of the shaft, or of both"))
	}
	if !z.leave() {
		return s.showForm(w, z)
	}
	var measured []sizing.Diameter
	var classes []string
	for _, zone := range page.Zones {
		measured = append(measured, zone.Measured...)
		classes = append(classes, zone.Class)
	}
	z.Subject = lang.Verbatim(nominal.Exact(units.MM) + strings.Join(classes, "/"))
	page.Verdict = sizing.VerdictOf(measured)
	if len(page.Zones) == 2 {
		page.Pair = sizing.DescribePair(page.Zones[0].Zone, page.Zones[1].Zone)
	}
	return s.site.Render(w, r, "choose-fit", page)
}

// askZone asks for one part's class and its measured diameters, and adds its zone if it has a class.
func (p *fitPage) askZone(nominal units.Length, name string, heading lang.Text, classes []string) {
	class := p.askOption(wizardInput{
		Name: name, Label: lang.T("of a fit|Class"), Group: heading, Options: plainOptions(lang.Verbatim("–"), classes...),
	})
	var sizes []units.Length
	for i := 1; i <= fitMeasurements; i++ {
		input := wizardInput{Name: name + strconv.Itoa(i), Label: lang.F("Measured %d", i), Group: heading}
		if size := p.askSize(input); size != 0 {
			sizes = append(sizes, size)
		}
	}
	if class == "" {
		if len(sizes) > 0 {
			p.refuse(errs.Invalidf("the %s is measured but has no class: choose it", heading))
		}
		return
	}
	zones, err := sizing.ParseFit(nominal.Exact(units.MM) + class)
	if err != nil {
		p.refuse(err)
		return
	}
	judged := judgedZone{Zone: zones[0]}
	for _, size := range sizes {
		judged.Measured = append(judged.Measured, judged.Judge(size))
	}
	p.Zones = append(p.Zones, judged)
}
