package job

import (
	"cmp"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Units are those in which a job's values are typed. They belong to the job, so that no screen's or
// command's display can change what a bare number means.
type Units struct {
	// Unit is that of bare lengths. The empty Unit is millimetres.
	Unit units.Unit `json:"unit,omitempty"`
	// Resolution is one division of the job's dials. If zero, it is the usual one for the unit.
	Resolution units.Length `json:"resolution_nm,omitempty"`
	// TorqueUnit is that of bare torques. The empty one is N·m.
	TorqueUnit units.TorqueUnit `json:"torque_unit,omitempty"`
}

func (u Units) check() error {
	if u.Resolution < 0 || u.Resolution > units.Millimetre/2 {
		return errs.Invalidf("no dial has divisions of %s: give one division with its unit, like 0.01mm or 0.5mil", u.Resolution)
	}
	return nil
}

// Typed returns the measurement for values that were typed as texts, with bare numbers in unit.
func (m Measurement) Typed(unit units.Unit, texts ...string) Measurement {
	m.Unit = cmp.Or(unit, units.MM)
	m.Bare = true
	for _, text := range texts {
		m.InchStyle = m.InchStyle || tolerance.InchStyle(text)
		if named := units.UnitIn(text); named != "" {
			m.Unit = named
			m.Bare = false
		}
	}
	return m
}

// WithAngles returns the measurement of an alignment whose angles were typed as texts.
func (m Measurement) WithAngles(texts ...string) Measurement {
	m.InchStyle = m.InchStyle || slices.ContainsFunc(texts, tolerance.InchStyle)
	return m
}

// settleCount gives a typed value the graduation of the gauge that it was read from, which its
// uncertainty follows. It is stored, so that no later release works it out differently.
func (m *Measurement) settleCount(job Units, readings units.Readings) {
	if m.Source.Instrument != nil {
		return
	}
	m.Unit = cmp.Or(m.Unit, job.Unit, units.MM)
	ownDial := m.Quantity != Gap && m.Quantity != Spacing && m.Unit.Imperial() == job.Unit.Imperial()
	if m.Count == 0 && ownDial {
		m.Count = job.Resolution
	}
	m.Stated = m.Count != 0
	if m.Count == 0 {
		m.Count = align.UsualCount(align.Role(m.Quantity), readings, m.Unit)
	}
}
