package station

import (
	"net/http"
	"slices"
	"strings"

	"aligntool/internal/capture"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// way is how a measurement is taken.
type way string

const (
	byClock  way = "clock"
	byForm   way = "form" // all four positions, read by eye
	byAngles way = "angles"
	bySweep  way = "sweep"
	byValue  way = "value" // a TIR or a length
)

// task is what one visit to the measuring page takes.
type task struct {
	runout     string
	quantities []job.Quantity
	way        way
}

func (t task) path(j *job.Job) string {
	return withQuery(jobPath(j, "measure"), "runout", t.runout, "of", joinQuantities(t.quantities), "way", string(t.way))
}

func joinQuantities(quantities []job.Quantity) string {
	names := make([]string, len(quantities))
	for i, quantity := range quantities {
		names[i] = string(quantity)
	}
	return strings.Join(names, ",")
}

func readTask(r *http.Request, j *job.Job) (task, error) {
	t := task{runout: r.FormValue("runout"), way: way(r.FormValue("way"))}
	for name := range strings.SplitSeq(r.FormValue("of"), ",") {
		quantity := job.Quantity(name)
		if err := j.Admits(job.Measurement{Quantity: quantity, Runout: t.runout}); err != nil {
			return t, err
		}
		if slices.Contains(t.quantities, quantity) || !quantity.IsDial() && t.way != byValue {
			return t, web.NotFound()
		}
		t.quantities = append(t.quantities, quantity)
	}
	if !slices.Contains([]way{byClock, byForm, byAngles, bySweep, byValue}, t.way) {
		return t, web.NotFound()
	}
	return t, nil
}

// taskToRead is the visit that reads quantities of a runout step or of the alignment.
func (s *Station) taskToRead(j *job.Job, runout string, quantities []job.Quantity) task {
	if len(s.gauges.Dials()) == 1 && !readByEye(j, quantities[0]) {
		quantities = quantities[:1] // The one gauge goes from rim to face.
	}
	return s.taskFor(j, runout, quantities)
}

// taskFor goes on in the way that a set was begun, or else in the one that suits the instruments.
func (s *Station) taskFor(j *job.Job, runout string, quantities []job.Quantity) task {
	t := task{runout, quantities, byClock}
	streams := slices.ContainsFunc(s.gauges.Dials(), func(s capture.Source) bool { return s.Live() != nil })
	switch set := j.Current(job.Measurement{Quantity: quantities[0], Runout: runout}); {
	case !quantities[0].IsDial():
		t.way = byValue
	case runout == "" && (readByEye(j, quantities[0]) || set == nil && len(s.gauges.Dials()) == 0):
		t.way = byForm
	case set != nil && set.AnyAngle(), set == nil && runout == "" && s.gauges.SendAngle():
		t.way = byAngles
	case set != nil && set.ID != "":
	case set != nil && set.Sweep != nil, set == nil && runout != "" && streams:
		t.way = bySweep
	case set != nil, runout != "":
		t.way = byValue
	}
	return t
}

// readByEye reports whether the newest set of a dial was typed whole, so that the next one is likely to be.
func readByEye(j *job.Job, quantity job.Quantity) bool {
	for _, round := range slices.Backward(j.Rounds()) {
		if set := round.Sets[quantity]; set != nil {
			offClock := func(p units.Point) bool { return !slices.Contains(job.ClockPositions(), p.Degrees) }
			return set.ID == "" && set.Sweep == nil && len(set.Dial.Points) > 0 && !slices.ContainsFunc(set.Dial.Points, offClock)
		}
	}
	return false
}

func joinLabels(quantities []job.Quantity) lang.Text {
	label := quantities[0].Label()
	for _, quantity := range quantities[1:] {
		label = lang.F("%s + %s", label, quantity.Label())
	}
	return label
}

func ways(j *job.Job, t task) (links []link) {
	if !t.quantities[0].IsDial() {
		return nil
	}
	for _, choice := range []struct {
		way   way
		label lang.Text
	}{
		{byClock, lang.T("Clock positions")}, {byForm, lang.T("Type all four")}, {bySweep, lang.T("Sweep")},
		{byValue, lang.T("Type the TIR")}, {byAngles, lang.T("Any angles")},
	} {
		links = append(links, link{choice.label, task{t.runout, t.quantities, choice.way}.path(j), choice.way == t.way})
	}
	return links
}

// otherTasks are the other things that the same step can measure: all together, each alone, and the stand-ins.
func (s *Station) otherTasks(j *job.Job, t task) (links []link) {
	choices := [][]job.Quantity{{job.Rim, job.Face}}
	if t.runout == "" {
		choices = j.ReadTogether()
	}
	for _, quantity := range choices[0] {
		choices = append(choices, []job.Quantity{quantity})
	}
	if t.runout == "" && slices.Contains(j.AsLeft().Needed(), job.Face) {
		choices = append(choices, []job.Quantity{job.Rim, job.Face}, []job.Quantity{job.Rim, job.Face, job.SecondFace}, []job.Quantity{job.Gap}, []job.Quantity{job.Offset})
	}
	for i, quantities := range choices {
		if slices.IndexFunc(choices, func(other []job.Quantity) bool { return slices.Equal(other, quantities) }) < i {
			continue
		}
		links = append(links, link{joinLabels(quantities), s.taskFor(j, t.runout, quantities).path(j), slices.Equal(quantities, t.quantities)})
	}
	return links
}
