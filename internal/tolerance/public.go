package tolerance

import (
	"aligntool/internal/catalog"
	"aligntool/internal/units"
)

// Public is a [Result] as scripts and plant systems get it: in English and millimetres.
type Public struct {
	Part    string        `json:"part"`
	RPM     units.Speed   `json:"rpm"`
	Verdict Verdict       `json:"verdict"`
	Judged  string        `json:"judged"` // "measured", or "running" with thermal targets
	Checks  []PublicCheck `json:"checks"`
	Advice  []PublicCheck `json:"advice,omitempty"`
	Notes   []string      `json:"notes,omitempty"`
}

// PublicCheck is one check of a [Public]. What is unknown is null.
type PublicCheck struct {
	ID       catalog.CheckID `json:"id"`
	Label    string          `json:"label"`
	Value    *float64        `json:"value_mm"`
	Min      *float64        `json:"min_mm"`
	Max      *float64        `json:"max_mm"`
	Margin   *float64        `json:"margin_mm"`
	Cold     *float64        `json:"cold_mm,omitempty"`
	RPM      units.Speed     `json:"value_rpm,omitempty"`
	MaxRPM   units.Speed     `json:"max_rpm,omitempty"`
	Verdict  Verdict         `json:"verdict"`
	Marginal bool            `json:"marginal"`
	Note     string          `json:"note"`
	Source   string          `json:"source"`
}

// Public converts the result for other programs.
func (r Result) Public() Public {
	public := Public{
		Part: r.Part, RPM: r.RPM, Verdict: r.Verdict, Judged: "measured",
		Checks: publicChecks(r.Checks), Advice: publicChecks(r.Advice),
	}
	if r.Running {
		public.Judged = "running"
	}
	for _, note := range r.Notes {
		public.Notes = append(public.Notes, note.EN)
	}
	return public
}

func publicChecks(checks []Check) []PublicCheck {
	public := make([]PublicCheck, len(checks))
	for i, c := range checks {
		public[i] = PublicCheck{
			ID: c.ID, Label: c.Label.EN, Value: inMM(c.Value), Min: inMM(c.Min), Max: inMM(c.Max), Cold: inMM(c.Cold),
			RPM: c.RPM, MaxRPM: c.MaxRPM, Verdict: c.Verdict, Marginal: c.Marginal,
			Note: c.Explanation().EN, Source: c.Source,
		}
		if margin, known := c.Margin(); known {
			public[i].Margin = inMM(&margin)
		}
	}
	return public
}

func inMM(l *units.Length) *float64 {
	if l == nil {
		return nil
	}
	return new(l.MM())
}
