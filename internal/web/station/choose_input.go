package station

import (
	"cmp"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/report/drawing"
	"aligntool/internal/sizing"
	"aligntool/internal/units"
)

// wizardInput is one field of a [wizard].
type wizardInput struct {
	Name  string
	Label lang.Text
	// Kind is part, tag, name, keyed, tick, list, choices or buttons. The empty Kind is a number.
	Kind    string
	Unit    string
	Example string
	Options []wizardOption
	// Group is the heading of the fields that stand together with this one.
	Group    lang.Text
	Required bool
	// Rare puts the field behind "More".
	Rare bool

	Value   string
	Invalid bool
}

type wizardOption struct {
	Value       string
	Label, Hint lang.Text
}

// wizardGroup is the fields under one heading, which may be empty.
type wizardGroup struct {
	Heading lang.Text
	Inputs  []wizardInput
}

// Groups are the fields that are always in sight.
func (z *wizard) Groups() []wizardGroup {
	var groups []wizardGroup
	for _, input := range z.Inputs {
		if input.Rare {
			continue
		}
		if len(groups) == 0 || !groups[len(groups)-1].Heading.Equal(input.Group) {
			groups = append(groups, wizardGroup{Heading: input.Group})
		}
		last := &groups[len(groups)-1]
		last.Inputs = append(last.Inputs, input)
	}
	return groups
}

// Rare are the fields behind "More".
func (z *wizard) Rare() []wizardInput {
	return slices.DeleteFunc(slices.Clone(z.Inputs), func(input wizardInput) bool { return !input.Rare })
}

// RareInUse reports whether "More" must stand open, since a value that counts must not be hidden.
func (z *wizard) RareInUse() bool {
	return slices.ContainsFunc(z.Rare(), func(input wizardInput) bool { return input.Value != "" })
}

// Plus is the picture of which way a dial counts.
func (*wizard) Plus() drawing.Plus { return drawing.Plus{} }

// Has reports whether the screen has a field of a kind.
func (z *wizard) Has(kind string) bool {
	return slices.ContainsFunc(z.Inputs, func(input wizardInput) bool { return input.Kind == kind })
}

// askFor adds a field to the screen and returns its value, which is zero if it is empty or faulty.
// The input's own Value is its default.
func askFor[T any](z *wizard, input wizardInput, parse func(string) (T, error)) T {
	input.Value = cmp.Or(strings.TrimSpace(z.values.Get(input.Name)), input.Value)
	var value T
	var err error
	switch {
	case input.Value != "":
		value, err = parse(input.Value)
	case input.Required:
		err = errs.Invalidf("this is needed: fill it in")
	}
	if err != nil {
		input.Invalid = z.submitted()
		z.refuse(errs.Invalidf("%s: %w", input.fullLabel(), err))
		value = *new(T)
	}
	z.Inputs = append(z.Inputs, input)
	return value
}

func (i wizardInput) fullLabel() lang.Text {
	if i.Group.IsZero() {
		return i.Label
	}
	return lang.F("%s, %s", i.Group, i.Label)
}

func (z *wizard) askText(input wizardInput) string {
	return askFor(z, input, func(text string) (string, error) { return text, nil })
}

func (z *wizard) askTick(name string, label lang.Text) bool {
	return z.askText(wizardInput{Name: name, Label: label, Kind: "tick", Rare: true}) != ""
}

// askOption returns the value of one of the input's options.
func (z *wizard) askOption(input wizardInput) string {
	input.Kind = cmp.Or(input.Kind, "list")
	return askFor(z, input, func(text string) (string, error) {
		if !slices.ContainsFunc(input.Options, func(option wizardOption) bool { return option.Value == text }) {
			return "", errs.Invalidf("%.40q is not in the list: choose again", text)
		}
		return text, nil
	})
}

// plainOptions are values that need no translation, after an empty one that is labelled none.
func plainOptions(none lang.Text, values ...string) []wizardOption {
	options := []wizardOption{{Label: none}}
	for _, value := range values {
		options = append(options, wizardOption{Value: value, Label: lang.Verbatim(value)})
	}
	return options
}

// askInUnit asks for a quantity in the metric or the imperial unit. A value may still name its own.
func askInUnit[T any](z *wizard, input wizardInput, metric, imperial string, parse func(string) (T, error)) T {
	input.Unit = metric
	if z.unit.Imperial() {
		input.Unit = imperial
	}
	return askFor(z, input, func(text string) (T, error) {
		if _, unit, err := units.SplitNumber(text); err == nil && unit == "" {
			text += " " + input.Unit
		}
		return parse(text)
	})
}

func (z *wizard) askSize(input wizardInput) units.Length {
	unit := tapeUnit(z.unit)
	input.Unit = unit.String()
	return askFor(z, input, func(text string) (units.Length, error) { return sizing.ParseSizeIn(text, unit) })
}

func (z *wizard) askTorque(input wizardInput) units.Torque {
	return askInUnit(z, input, "N·m", "lbf·ft", func(text string) (units.Torque, error) {
		return units.ParseTorque(text, units.Nm)
	})
}

func (z *wizard) askForce(input wizardInput) float64 {
	return askInUnit(z, input, "N", "lbf", sizing.ParseForce)
}

func (z *wizard) askStress(input wizardInput) float64 {
	return askInUnit(z, input, "MPa", "ksi", sizing.ParseStress)
}

func (z *wizard) askSpeed(required bool) units.Speed {
	return askFor(z, wizardInput{Name: "rpm", Label: lang.T("Speed"), Unit: "rpm", Required: required}, units.ParseSpeed)
}
