package station

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/sizing"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// The ways in which a quick check's readings were taken.
const (
	readRimAndFace = "rim-face"
	readByFeelers  = "feelers"
	readReverse    = "reverse"
	readAsTIRs     = "tir"
)

// quickReadings is a job that is not saved: it is opened afresh for every request.
type quickReadings struct {
	spec job.Spec
	how  string
	// typed holds each quantity's readings, written as on the command line.
	typed map[job.Quantity]string
	// answers are "fix:DOUBT" or "confirm:DOUBT:REASON", in the order in which they were given.
	answers []string
}

type quickCheckPage struct {
	*wizard
	Draft *job.Job
	Round *job.Round
	// Feet and Views are empty unless the machine needs a move and the readings can be trusted.
	Feet  []job.FootAdvice
	Views *report.Views
	// NoMoves says why there are no moves, and Caution why not to trust them.
	NoMoves, Caution lang.Text
}

func (s *Station) quickCheck(w http.ResponseWriter, r *http.Request) error {
	z, err := s.newWizard(r, lang.T("Quick check"), partScreen)
	if err != nil {
		return err
	}
	site, err := s.jobs.Site()
	if err != nil {
		return err
	}
	check := quickReadings{spec: job.Spec{Kind: job.KindAlign}, typed: map[job.Quantity]string{}}
	check.askMachine(z)
	draft := check.preview(z, site)
	if !z.leave() {
		return s.showForm(w, z)
	}
	z.Subject = lang.F("part and speed|%s at %s", draft.PartName(), draft.RPM)
	z.Submit = lang.T("Judge")
	check.askReadings(z, draft)
	check.answers = z.values["answer"]
	draft = check.preview(z, site)
	if !z.leave() {
		return s.showForm(w, z)
	}
	// A fix may have changed the speed or the part.
	z.Subject = lang.F("part and speed|%s at %s", draft.PartName(), draft.RPM)
	if !z.leave() {
		page := quickCheckPage{wizard: z, Draft: draft, Round: draft.AsLeft()}
		page.advise(web.LocaleOf(r).Unit)
		return s.site.Render(w, r, "choose-check", page)
	}
	changes, err := check.changes()
	if err != nil {
		return err
	}
	return s.keepAsJob(w, z, check.spec, changes)
}

func (c *quickReadings) askMachine(z *wizard) {
	c.spec.Part = z.askPart(lang.T("Coupling"), "SPCL 180×140", func(part catalog.Part) error {
		if part.Kind != catalog.Coupling {
			return errs.Invalidf("%s is a clamp element, which is tightened and not aligned: choose a coupling", part.Designation)
		}
		return nil
	}).Full
	c.spec.RPM = z.askSpeed(true)

	dials := wizardInput{Name: "dials", Label: lang.T("Readings are typed in"), Value: dialKind{Unit: z.unit}.Name()}
	for _, kind := range dialKinds() {
		dials.Options = append(dials.Options, wizardOption{Value: kind.Name(), Label: kind.Label})
	}
	chosen := z.askOption(dials)
	for _, kind := range dialKinds() {
		if kind.Name() == chosen {
			c.spec.Units = job.Units{Unit: kind.Unit, Resolution: kind.Resolution}
			z.unit = kind.Unit
		}
	}

	c.how = z.askOption(wizardInput{
		Name: "how", Label: lang.T("How it was read"), Kind: "choices", Value: readRimAndFace,
		Options: []wizardOption{
			{Value: readRimAndFace, Label: lang.T("Rim and face dials")},
			{Value: readByFeelers, Label: lang.T("Rim dial and feelers")},
			{Value: readReverse, Label: lang.T("Reverse dials")},
			{Value: readAsTIRs, Label: lang.T("TIRs only")},
		},
	})
	if c.how == readReverse {
		c.spec.Setup.Method = align.Reverse
	}
}

func (c *quickReadings) askReadings(z *wizard, draft *job.Job) {
	needed := draft.AsLeft().Needed()
	var singles []job.Quantity
	for _, quantity := range needed {
		if quantity == job.Face && c.how == readByFeelers {
			quantity = job.Gap
		}
		if quantity.IsDial() && c.how != readAsTIRs {
			c.askClock(z, quantity)
		} else {
			singles = append(singles, quantity)
		}
	}
	for _, need := range draft.Needs() {
		if need.Kind == job.NeedSpacerLength {
			c.askSpacerLength(z, need.Lengths)
		}
	}
	for _, quantity := range singles {
		c.askSingle(z, quantity)
	}
	if slices.Contains(needed, job.Rim) || c.how == readReverse {
		input := wizardInput{Name: "sag", Label: lang.T("Bracket sag")}
		if sag := askKeyed(z, input, z.unit); sag != nil {
			c.spec.Setup.SetSag(*sag)
		}
	}
	c.askDimensions(z)
	if len(c.typed) == 0 {
		z.refuse(errs.Invalidf("there is nothing to judge yet: type the readings"))
	}
}

// askSpacerLength asks what the part's name leaves open. Without it the spacing has no limit.
func (c *quickReadings) askSpacerLength(z *wizard, lengths []units.Length) {
	input := wizardInput{Name: "spacer", Label: lang.T("Spacer ordered"), Required: true}
	if len(lengths) == 0 {
		if length := askKeyed(z, input, tapeUnit(z.unit)); length != nil {
			c.spec.SpacerLength = *length
		}
		return
	}
	var names []string
	for _, length := range lengths {
		names = append(names, length.String())
	}
	input.Kind = "list"
	input.Options = plainOptions(lang.Verbatim("–"), names...)
	c.spec.SpacerLength = askFor(z, input, sizing.ParseSize)
}

// askKeyed asks for a length on the keypad. It is nil if none was typed.
func askKeyed(z *wizard, input wizardInput, unit units.Unit) *units.Length {
	input.Kind = "keyed"
	if input.Group.IsZero() {
		input.Unit = unit.String()
	}
	return askFor(z, input, func(text string) (*units.Length, error) {
		if text == "×" {
			return nil, nil
		}
		length, err := units.ParseLength(text, unit)
		return &length, err
	})
}

// askClock asks for one dial's four readings. An empty one was out of reach.
func (c *quickReadings) askClock(z *wizard, quantity job.Quantity) {
	heading := lang.F("%s (%s)", quantity.Label(), z.unit.String())
	var texts []string
	for i, degrees := range job.ClockPositions() {
		name := fmt.Sprint(quantity, cmp.Or(3*i, 12))
		text := "x"
		if askKeyed(z, wizardInput{Name: name, Label: job.Position(degrees), Group: heading}, z.unit) != nil {
			text = strings.TrimSpace(z.values.Get(name))
		}
		texts = append(texts, text)
	}
	if slices.ContainsFunc(texts, func(text string) bool { return text != "x" }) {
		c.typed[quantity] = strings.Join(texts, "; ")
	}
}

// askSingle asks for a TIR or a length. A length that no dial reads is typed as a tape or a vernier gives it.
func (c *quickReadings) askSingle(z *wizard, quantity job.Quantity) {
	input := wizardInput{Name: string(quantity), Label: quantity.Label()}
	if quantity.IsDial() {
		input.Label = lang.F("%s TIR", quantity.Label())
	}
	if askKeyed(z, input, c.unitOf(quantity)) != nil {
		c.typed[quantity] = strings.TrimSpace(z.values.Get(input.Name))
	}
}

func (c *quickReadings) unitOf(quantity job.Quantity) units.Unit {
	if quantity.IsDial() {
		return c.spec.Unit
	}
	return tapeUnit(c.spec.Unit)
}

func (c *quickReadings) askDimensions(z *wizard) {
	unit := tapeUnit(z.unit)
	heading := lang.F("Lengths (%s). Feet are from the dial on M's hub", unit.String())
	ask := func(name string, label lang.Text, at *units.Length) {
		if length := askKeyed(z, wizardInput{Name: name, Label: label, Group: heading}, unit); length != nil {
			*at = *length
		}
	}
	setup := &c.spec.Setup
	if c.how == readAsTIRs {
		// A TIR has no direction, so it gives no moves.
		heading = lang.F("Lengths (%s)", unit.String())
	}
	if c.how == readReverse {
		ask("span", lang.T("Between dials"), &setup.Span)
	} else {
		ask("diameter", lang.T("Face circle ø"), &setup.Diameter)
	}
	if c.how != readAsTIRs {
		ask("front", lang.T("Front feet"), &setup.Front)
		ask("rear", lang.T("Rear feet"), &setup.Rear)
	}
}

// changes are the readings and the answers as a job takes them. Each call makes new ones, as saving fills them in.
func (c *quickReadings) changes() ([]job.Change, error) {
	var changes []job.Change
	for _, quantity := range job.Quantities() {
		text, ok := c.typed[quantity]
		if !ok {
			continue
		}
		reading, err := job.TypedReading(job.Measurement{Quantity: quantity}, text, units.Notation{Unit: c.unitOf(quantity)})
		if err != nil {
			return nil, errs.Invalidf("%s: %w", quantity.Label(), err)
		}
		changes = append(changes, reading)
	}
	for _, answer := range c.answers {
		action, rest, _ := strings.Cut(answer, ":")
		doubt, reason, _ := strings.Cut(rest, ":")
		if action == "fix" {
			changes = append(changes, job.Fix(tolerance.DoubtID(doubt)))
		} else {
			changes = append(changes, &job.Confirm{Doubt: tolerance.DoubtID(doubt), Reason: reason})
		}
	}
	return changes, nil
}

// preview judges an accepted screen as a job would. It is nil if the screen is not accepted, or is refused now.
func (c *quickReadings) preview(z *wizard, site *job.Site) *job.Job {
	changes, err := c.changes()
	z.refuse(err)
	if !z.accepted() {
		return nil
	}
	const unnamed = "–"
	spec := c.spec
	spec.Tag = unnamed
	draft, err := site.Preview(unnamed, spec, changes...)
	z.refuse(err)
	return draft
}

func (p *quickCheckPage) advise(unit units.Unit) {
	if p.Round.Result.Verdict == tolerance.Pass || len(p.Round.Doubts) > 0 {
		return
	}
	advice, err := p.Round.Advice(unit)
	if err == nil {
		err = advice.Usable()
	}
	if err != nil {
		p.NoMoves = lang.Sentence(err)
		return
	}
	p.Feet = advice.Feet
	p.Caution = advice.Caution
	// Readings in one plane give moves, but no picture.
	if views, err := report.RoundViews(p.Round); err == nil {
		views.ShowMoves(advice)
		p.Views = &views
	}
}
