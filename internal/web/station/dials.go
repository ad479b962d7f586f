package station

import (
	"slices"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report/drawing"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// dial is one quantity on the page, with where its values may come from.
type dial struct {
	Quantity job.Quantity
	Sources  []string
	Source   string // empty for the keypad
	Set      *job.Set
	Check    *tolerance.Check // of a runout
	Trace    *drawing.Sweep
	Fault    lang.Text
}

func (s *Station) dials(j *job.Job, m job.Measurement, quantities []job.Quantity) (dials []dial) {
	var ids []string
	for _, source := range s.gauges.Dials() {
		ids = append(ids, source.ID)
	}
	for _, m.Quantity = range quantities {
		d := dial{Quantity: m.Quantity, Sources: ids, Source: usualSource(ids, m.Quantity), Set: j.Current(m)}
		if slices.ContainsFunc(dials, func(other dial) bool { return other.Source == d.Source }) {
			d.Source = ""
		}
		dials = append(dials, d)
	}
	return dials
}

// usualSource is the gauge that is named after a dial, or else the one whose turn it is among
// the rest. A dial has the same one whether it is read alone or with the others.
func usualSource(ids []string, quantity job.Quantity) string {
	together := []job.Quantity{job.Rim, job.Face, job.SecondFace}
	if quantity == job.Stationary || quantity == job.Movable {
		together = []job.Quantity{job.Stationary, job.Movable}
	}
	named := map[job.Quantity]string{}
	for _, id := range ids {
		named[job.Quantity(units.Normalize(id))] = id
	}
	if id, ok := named[quantity]; ok || !slices.Contains(together, quantity) {
		return id
	}
	if len(ids) == 1 {
		return ids[0] // it goes from one dial's place to the next
	}
	free := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return slices.Contains(together, job.Quantity(units.Normalize(id))) })
	if turn := slices.Index(slices.DeleteFunc(together, func(q job.Quantity) bool { return named[q] != "" }), quantity); turn < len(free) {
		return free[turn]
	}
	return ""
}
