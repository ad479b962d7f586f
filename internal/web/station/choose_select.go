package station

import (
	"net/http"
	"slices"
	"strconv"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/sizing"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

type selectionPage struct {
	*wizard
	Selection sizing.Selection
	Rows      []sizing.Row
	Notes     []lang.Text
	// Start opens a job for the part, and Design works out its clamp connection. Either may be empty.
	Start, Design string
}

func (s *Station) selectPart(w http.ResponseWriter, r *http.Request) error {
	z, err := s.newWizard(r, lang.T("Choose a coupling"), partScreen)
	if err != nil {
		return err
	}
	method := askMethod(z)
	if !z.leave() {
		return s.showForm(w, z)
	}
	z.Subject = lang.Verbatim(method.Family)
	z.Submit = lang.T("Find the size")
	drive := askDrive(z, method)
	selection, err := sizing.Select(z.catalog, method.Family, drive)
	z.refuse(err)
	if !z.leave() {
		return s.showForm(w, z)
	}
	page := selectionPage{
		wizard: z, Selection: selection, Rows: selection.Rows(web.LocaleOf(r).Unit),
		Notes: slices.DeleteFunc(selection.Notes, namesCommand),
	}
	page.link(drive)
	return s.site.Render(w, r, "choose-select", page)
}

func (p *selectionPage) link(drive sizing.Drive) {
	name := p.Selection.Part
	if name == "" {
		return
	}
	var rpm string
	if drive.RPM > 0 {
		rpm = drive.RPM.Number()
	}
	p.Start = withQuery("/new", "part", name, "rpm", rpm, "kind", string(job.KindInstall))
	part, err := p.catalog.Find(name)
	if _, designable := sizing.OptionsFor(part); err == nil && designable {
		p.Design = withQuery("/clamp", "part", name, "screen", strconv.Itoa(int(figuresScreen)))
	}
}

func askMethod(z *wizard) sizing.Method {
	input := wizardInput{Name: "family", Label: lang.T("Which family?"), Kind: "buttons", Required: true}
	for _, method := range sizing.Methods(z.catalog) {
		input.Options = append(input.Options, wizardOption{method.Family, lang.Verbatim(method.Family), method.Title})
	}
	return askFor(z, input, func(family string) (sizing.Method, error) { return sizing.MethodOf(z.catalog, family) })
}

func askDrive(z *wizard, method sizing.Method) sizing.Drive {
	var drive sizing.Drive
	drive.PowerKW = askInUnit(z, wizardInput{Name: "power", Label: lang.T("Motor power")}, "kW", "hp", sizing.ParsePower)
	drive.Torque = z.askTorque(wizardInput{Name: "torque", Label: lang.T("or torque")})
	load := z.askOption(wizardInput{Name: "load", Label: lang.T("Driven machine"), Options: dutyOptions(method.Loads)})
	drive.Factor = askFor(z, wizardInput{Name: "factor", Label: lang.T("or load factor")}, sizing.ParseFactor)
	if drive.Factor == 0 && load == "" {
		z.refuse(errs.Invalidf("choose the driven machine, or give a load factor"))
	}
	drive.Shafts = askShafts(z, method)
	drive.RPM = z.askSpeed(!method.Clamp)
	drive.Duty = askDuty(z, method, load)
	if method.Clamp {
		drive.ThrustN = z.askForce(wizardInput{Name: "thrust", Label: lang.T("Thrust")})
	}
	if method.Spacer {
		drive.Spacer = z.askSize(wizardInput{Name: "spacer", Label: lang.T("Between the hubs")})
	}
	if method.Withdrawal {
		drive.Withdrawal = z.askSize(wizardInput{Name: "withdrawal", Label: lang.T("Room with the spacer out"), Rare: true})
	}
	if method.Offset {
		unit := tapeUnit(z.unit)
		drive.Offset = askFor(z, wizardInput{Name: "offset", Label: lang.T("Shaft offset"), Unit: unit.String()},
			func(text string) (*units.Length, error) {
				offset, err := units.ParseLength(text, unit)
				return &offset, err
			})
		drive.LifeHours = askFor(z, wizardInput{Name: "life", Label: lang.T("Life wanted"), Unit: "h", Rare: true},
			sizing.ParseHours)
	}
	if method.StartTorque {
		drive.StartTorque = z.askTorque(wizardInput{Name: "start-torque", Label: lang.T("Torque at start-up"), Rare: true})
	}
	return drive
}

func askShafts(z *wizard, method sizing.Method) []units.Length {
	labels := []lang.Text{lang.T("Driving shaft ø"), lang.T("Driven shaft ø")}
	if method.Clamp {
		labels = []lang.Text{lang.T("Shaft ø")}
	}
	var shafts []units.Length
	for i, label := range labels {
		if shaft := z.askSize(wizardInput{Name: "shaft" + strconv.Itoa(i+1), Label: label}); shaft != 0 {
			shafts = append(shafts, shaft)
		}
	}
	return shafts
}

func askDuty(z *wizard, method sizing.Method, load string) sizing.Duty {
	duty := sizing.Duty{Load: load}
	if len(method.Drivers) > 0 {
		// The first driver is the electric motor, which is what the empty one means.
		options := dutyOptions(method.Drivers)[1:]
		options[0].Value = ""
		duty.Driver = z.askOption(wizardInput{Name: "driver", Label: lang.T("Driver"), Options: options, Rare: true})
	}
	if method.Cylinders {
		duty.Cylinders = askFor(z, wizardInput{Name: "cylinders", Label: lang.T("An engine's cylinders"), Rare: true}, parseWhole)
	}
	if method.Hours {
		duty.HoursPerDay = askFor(z, wizardInput{Name: "hours", Label: lang.T("Hours a day"), Unit: "h", Example: "24"},
			sizing.ParseHours)
	}
	if method.Harsh {
		duty.Harsh = z.askTick("harsh", lang.T("Harsh conditions"))
	}
	if method.HardToService {
		duty.HardToService = z.askTick("hard-to-service", lang.T("Hard to service"))
	}
	return duty
}

func dutyOptions(choices []sizing.Choice) []wizardOption {
	options := plainOptions(lang.Verbatim("–"))
	for _, choice := range choices {
		options = append(options, wizardOption{Value: choice.Value, Label: choice.Label})
	}
	return options
}
