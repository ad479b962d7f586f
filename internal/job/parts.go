package job

import (
	"slices"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// Part is one part of a job, as the catalogue had it when the job was opened.
type Part struct {
	Slot        catalog.Slot `json:"slot"`
	Designation string       `json:"designation"`
	Full        string       `json:"full"` // with bores
	Maker       string       `json:"maker,omitempty"`
	Title       lang.Text    `json:"title"`
	Notes       []lang.Text  `json:"notes,omitempty"`
	// Place tells one of several clamp elements from the others, as "driving side" does.
	Place lang.Text `json:"place,omitzero"`
	// OpenSpacer is set while the designation lacks the spacer's length.
	OpenSpacer *catalog.OpenSpacer `json:"open_spacer,omitempty"`
}

// find looks up all that the job works on.
func (s *Spec) find(parts *catalog.Catalog) (catalog.Installation, error) {
	installation := catalog.Installation{HoldDown: s.HoldDown != HoldDown{}, Scope: s.Kind.scope()}
	names := slices.DeleteFunc(append([]string{s.Part}, s.Clamps...), func(name string) bool { return name == "" })
	if len(names) == 0 {
		return installation, errs.Invalidf("the part is missing: name a coupling or a clamp element")
	}
	for i, name := range names {
		part, err := s.findPart(parts, name)
		if err == nil && i == 0 && s.SpacerLength != 0 {
			part, err = part.WithSpacer(s.SpacerLength)
		}
		switch {
		case err != nil:
			return installation, err
		case part.Kind == catalog.Clamp && s.Kind == KindAlign:
			return installation, errs.Invalidf(
				"%s is a clamp element, which is not aligned: name the coupling alone, or open a job of another kind",
				part.Designation)
		case part.Kind == catalog.Clamp:
			installation.Clamps = append(installation.Clamps, part)
		case installation.Coupling != nil:
			return installation, errs.Invalidf("%s is a second coupling: open a job for each", part.Designation)
		case s.RPM == 0 && s.Kind != KindBolts:
			return installation, needSpeed()
		default:
			installation.Coupling = &part
		}
	}
	return installation, nil
}

// findPart looks up one of the job's parts. The job's own datasheet outranks one that has been kept since.
func (s *Spec) findPart(parts *catalog.Catalog, name string) (part catalog.Part, err error) {
	if s.Datasheet != nil && s.Datasheet.Named(name) {
		part = parts.FromDatasheet(*s.Datasheet)
	} else if part, err = parts.Find(name); err != nil {
		return part, err
	}
	if s.Kind == KindBolts {
		part = part.WithBolts()
	}
	return part, nil
}

// placeOfClamp tells a job's clamp elements apart. Of the two in a coupling's hubs, the first is on the driving side.
func placeOfClamp(in catalog.Installation, index int) lang.Text {
	switch {
	case len(in.Clamps) == 1:
		return lang.Text{}
	case len(in.Clamps) > 2 || in.Coupling == nil:
		return lang.F("element %d", index+1)
	case index == 0:
		return lang.T("driving side")
	}
	return lang.T("driven side")
}

// PartIn returns the part in a slot, and false for a slot without one, such as the hold-down bolts'.
func (j *Job) PartIn(slot catalog.Slot) (Part, bool) {
	if at := slices.IndexFunc(j.Parts, func(p Part) bool { return p.Slot == slot }); at >= 0 {
		return j.Parts[at], true
	}
	return Part{}, false
}

// placed adds to the name of a step or a bolt group where its part sits, if that needs saying.
func (j *Job) placed(name lang.Text, slot catalog.Slot) lang.Text {
	if part, _ := j.PartIn(slot); !part.Place.IsZero() {
		return lang.F("name and place|%s, %s", name, part.Place)
	}
	return name
}
