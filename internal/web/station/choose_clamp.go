package station

import (
	"net/http"
	"slices"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/sizing"
	"aligntool/internal/web"
)

type clampDesignPage struct {
	*wizard
	Design    sizing.ClampDesign
	Rows      []sizing.Row
	Checklist *sizing.Checklist
}

func (s *Station) designClamp(w http.ResponseWriter, r *http.Request) error {
	z, err := s.newWizard(r, lang.T("Design a clamp"), partScreen)
	if err != nil {
		return err
	}
	part := z.askPart(lang.T("Clamp element"), "SCE200 50×80", func(part catalog.Part) error {
		if _, ok := sizing.OptionsFor(part); !ok {
			return errs.Invalidf("%s has no hub calculation: choose an SCE or an RfN8006", part.Designation)
		}
		return nil
	})
	if !z.leave() {
		return s.showForm(w, z)
	}
	z.Subject = lang.Verbatim(part.Designation)
	z.Submit = lang.T("Work it out")
	joint := askJoint(z, part)
	design, err := sizing.DesignClamp(joint)
	z.refuse(err)
	if !z.leave() {
		return s.showForm(w, z)
	}
	z.Subject = lang.F("%d × %s", design.Rings, joint.Size.Designation())
	list := joint.Checklist(design)
	if list == nil || !z.leave() {
		page := clampDesignPage{z, design, joint.Rows(design, web.LocaleOf(r).Unit), list}
		return s.site.Render(w, r, "choose-clamp", page)
	}
	spec := job.Spec{Clamps: slices.Repeat([]string{list.Part}, list.Elements), Units: job.Units{Unit: z.unit}}
	note := &job.Note{Text: designNote(z, joint, design).In(web.LocaleOf(r).Lang)}
	return s.keepAsJob(w, z, spec, append(boltAnswersOf(*list), note))
}

// designNote keeps in the job what its bolts do not say, such as the number of rings and the least hub.
func designNote(z *wizard, joint sizing.Joint, design sizing.ClampDesign) lang.Text {
	lines := []lang.Text{lang.F("Designed as %s", z.Subject)}
	for _, row := range joint.Rows(design, z.unit) {
		lines = append(lines, lang.F("%s: %s", row.Label, row.Value))
	}
	return lang.JoinWith(lang.Verbatim("\n"), lines...)
}

func boltAnswersOf(list sizing.Checklist) []job.Change {
	answer := bolting.Answer{
		Count: list.Count, Bolt: list.Bolt, Torque: list.Torque, Arrangement: list.Arrangement,
		Uprated: list.Uprated, AtMost: list.AtMost, OuterFirst: list.OuterFirst, Slit: list.Slit,
	}
	if answer == (bolting.Answer{}) {
		return nil
	}
	var changes []job.Change
	for i := range list.Elements {
		changes = append(changes, &job.BoltAnswer{Slot: catalog.ClampSlot(i), Answer: answer})
	}
	return changes
}

func askJoint(z *wizard, part catalog.Part) sizing.Joint {
	options, _ := sizing.OptionsFor(part)
	joint := sizing.Joint{Size: *part.Clamp}
	joint.Torque = z.askTorque(wizardInput{Name: "torque", Label: lang.T("Torque × factor")})
	joint.ThrustN = z.askForce(wizardInput{Name: "thrust", Label: lang.T("Thrust")})
	joint.HubYield = z.askStress(wizardInput{Name: "hub-yield", Label: lang.T("Hub's yield")})
	joint.ShaftYield = z.askStress(wizardInput{Name: "shaft-yield", Label: lang.T("Shaft's yield")})
	joint.HubOuter = z.askSize(wizardInput{Name: "hub-outer", Label: lang.T("Hub's outside ø")})
	joint.HubWidth = z.askSize(wizardInput{Name: "hub-width", Label: lang.T("Hub's width")})
	joint.RadialN = z.askForce(wizardInput{Name: "radial", Label: lang.T("Radial load"), Rare: true})
	joint.Rings = askFor(z, wizardInput{Name: "rings", Label: lang.T("Elements, 1 to 4"), Rare: true}, parseWhole)
	joint.ShaftBore = z.askSize(wizardInput{Name: "shaft-bore", Label: lang.T("Hollow shaft's bore"), Rare: true})
	joint.ShaftFactor = askFor(z, wizardInput{Name: "shaft-factor", Label: lang.T("Hollow shaft's C"), Rare: true},
		sizing.ParseFactor)
	if len(options.Bolts) > 0 {
		askFlangeBolts(z, &joint, options)
	}
	if options.OuterFirst {
		joint.OuterFirst = z.askTick("outer-first", lang.T("Outer ring goes in first"))
	}
	if options.Slit {
		joint.Slit = z.askTick("slit", lang.T("Slit type (RfN8006S)"))
	}
	if options.Boost {
		joint.Boost = askFor(z, wizardInput{Name: "boost", Label: lang.T("Tighten to Ms times"), Example: "1", Rare: true},
			sizing.ParseFactor)
	}
	if options.Arrangement {
		joint.Arrangement = askFor(z, wizardInput{
			Name: "arrangement", Label: lang.T("Arrangement"), Kind: "list", Required: true,
			Options: plainOptions(lang.Verbatim("–"), "1", "2"),
		}, parseWhole)
	}
	return joint
}

func askFlangeBolts(z *wizard, joint *sizing.Joint, options sizing.JointOptions) {
	none := lang.Verbatim("–")
	if options.StandardFlange {
		none = lang.Verbatim("F300S")
	}
	joint.Bolt = z.askOption(wizardInput{
		Name: "bolt", Label: lang.T("Flange bolts"), Options: plainOptions(none, options.Bolts...),
		Required: !options.StandardFlange,
	})
	joint.Bolts = askFor(z, wizardInput{Name: "count", Label: lang.T("Number, if fixed")}, parseWhole)
	joint.BoltsInShaft = z.askTick("bolts-in-shaft", lang.T("Bolts screw into the shaft"))
	joint.HexBolts = z.askTick("hex", lang.T("Hexagon heads"))
}
