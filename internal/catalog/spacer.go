package catalog

import (
	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// WithSpacer returns the part as ordered with one spacer length, in place of any that it had. It keeps its bores.
func (p Part) WithSpacer(length units.Length) (Part, error) {
	if p.size == nil {
		return Part{}, errs.Invalidf("%s has no spacer length: leave out the %s", p.Designation, length.Exact(units.MM))
	}
	if err := p.checkSpacerLength(length); err != nil || !p.size.hasSpacerChoice() {
		return p, err
	}
	style := p.size.family.Notation
	p.SpacerLength = length
	p.Designation = p.size.name() + style.spacerSuffix(length)
	p.Full = style.join(p.size.name(), style.spacerSuffix(length), p.Bores)
	return p, nil
}

// OpenSpacer is a spacer length that a designation leaves open. Jobs store it.
type OpenSpacer struct {
	// Lengths are those that are made. There are none if the spacer is made to order.
	Lengths []units.Length `json:"lengths_nm,omitempty"`
}

// OpenSpacer returns nil unless the part is made in several lengths and its designation names none.
func (p Part) OpenSpacer() *OpenSpacer {
	switch {
	case p.size == nil || !p.size.hasSpacerChoice() || p.SpacerLength != 0:
		return nil
	case p.AnySpacerLength:
		return &OpenSpacer{}
	}
	return &OpenSpacer{Lengths: p.SpacerLengths}
}
