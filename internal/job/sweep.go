package job

import (
	"aligntool/internal/align"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Sweep is a turn of the shaft under a streaming gauge.
type Sweep struct {
	align.Sweep
	Values int                `json:"values"` // how many were read
	Trace  []align.TracePoint `json:"trace"`  // thinned, with its extremes
}

// MaxSweepValues is the longest trace that is analysed: five minutes of the fastest laser.
const MaxSweepValues = 1_200_000

// NewSweep analyses a trace.
func NewSweep(trace align.Trace) *Sweep {
	const kept = 1000
	return &Sweep{trace.Analyse(), len(trace.Values), align.Thin(trace.Values, kept)}
}

func (s *Sweep) describe(unit units.Unit) lang.Text {
	items := []lang.Text{lang.F("TIR %s from a sweep of %d values", s.TIR.Format(unit), s.Values)}
	if len(s.LeftOut) > 0 {
		items = append(items, lang.F("%s with the %d bumps that were left out",
			s.TIRWithBumps.Format(unit), len(s.LeftOut)))
	}
	switch {
	case !s.CameRound:
		items = append(items, lang.T("did not come round"))
	case !s.Turn.Proven():
		items = append(items, lang.T("a full turn on the fitter's word"))
	}
	return lang.List(items)
}
