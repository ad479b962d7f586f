package station

import (
	"math"
	"net/http"
	"slices"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/drawing"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web"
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

// position is one stop of the shafts.
type position struct {
	Degrees float64
	Closing bool
	Values  []string // one for each dial; empty if not yet read
	Clock   drawing.Clock
	Retake  string
}

type link struct {
	Label   lang.Text
	Path    string
	Current bool
}

type measurePage struct {
	frame
	Title, Detail lang.Text
	Way           way
	Runout        string
	Round         int
	Quantities    []job.Quantity
	Unit          units.Unit // of typed values
	Dials         []dial
	// Stops are all the positions. Ahead are those still to read, in order: the page goes through them by itself while offline.
	Stops, Ahead []position
	Clock        drawing.Clock
	KnowsAngle   bool
	// NextMark is the position, in degrees, at which a sweep under way is next marked.
	NextMark     float64
	Sweeping     bool
	Whole        bool    // every dial has a whole set
	Last, All    []int64 // the entries to void for an undo, and for a fresh start
	Here, Next   string
	Ways, Others []link
}

func (s *Station) showMeasure(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	if j.AsLeft() == nil {
		return web.NotFound()
	}
	if !r.Form.Has("of") {
		next := j.AlignmentTask()
		switch {
		case next.Kind == job.TaskTighten:
		case next.Quantities == nil:
			return web.Redirect(w, r, s.taskFor(j, "", j.ReadTogether()[0]).path(j))
		default:
			next.Kind = job.TaskMeasure // The fitter chose to measure without the set-up.
		}
		return web.Redirect(w, r, s.taskPath(j, next))
	}
	t, err := readTask(r, j)
	if err != nil {
		return err
	}
	locale := typingLocale(r, j)
	page := measurePage{
		frame: s.alignmentFrame(r, j, "measure"), Way: t.way, Runout: t.runout, Round: len(j.Rounds()), Quantities: t.quantities, Unit: locale.Unit,
		Dials: s.dials(j, job.Measurement{Runout: t.runout}, t.quantities), Here: t.path(j), Ways: ways(j, t), Others: s.otherTasks(j, t),
	}
	page.Detail, page.Next = page.Step.Detail, stepPath(j, page.Step.Number)
	if t.runout != "" {
		if err := s.aboutRunout(&page, t); err != nil {
			return err
		}
	}
	if first := t.quantities[0]; first == job.Spacing || first == job.Offset {
		page.Unit = tapeUnit(locale.Unit)
	}
	page.addSets(t)
	switch t.way {
	case byClock:
		page.addStops(t, r.FormValue("at"), page.Unit)
	case bySweep:
		page.addTraces(s.sweeps.get(j.ID))
	case byAngles:
		page.suggestAngle()
		page.KnowsAngle = page.Simulator != nil || s.gauges.SendAngle()
	}
	page.Simulator.onStands(t.runout != "")
	return s.site.Render(w, r, "measure", page)
}

func (s *Station) aboutRunout(page *measurePage, t task) error {
	step, err := page.Job.Step(t.runout)
	if err != nil {
		return err
	}
	page.Step, page.Tab, page.Title, page.Detail = step, "", step.Title, step.Detail
	page.Next = withQuery(jobPath(page.Job, "next"), "after", step.ID)
	for _, runout := range step.Runouts {
		if at := slices.Index(t.quantities, runout.Quantity); at >= 0 && runout.Set != nil {
			page.Dials[at].Check = &runout.Check
		} else if at < 0 && !runout.Measured() {
			page.Next = stepPath(page.Job, step.Number)
		}
	}
	return nil
}

func (p *measurePage) addSets(t task) {
	p.Whole = true
	var newest time.Time
	for _, d := range p.Dials {
		p.Whole = p.Whole && d.Set != nil && len(d.Set.Doubts()) == 0
		for _, record := range p.Job.EntriesFor(job.Measurement{Quantity: d.Quantity, Runout: t.runout}) {
			p.All = append(p.All, record.Seq)
			// Dials that were read together were saved together, and so at one time.
			if record.Time.After(newest) {
				newest, p.Last = record.Time, nil
			}
			if record.Time.Equal(newest) {
				p.Last = append(p.Last, record.Seq)
			}
		}
	}
	if set := p.Dials[0].Set; set != nil {
		for _, point := range set.Dial.Points {
			point.Degrees = p.Job.DialPosition(job.Measurement{Quantity: set.Quantity, Runout: t.runout}, point.Degrees) // half a turn either way
			p.Clock.Taken = append(p.Clock.Taken, point)
		}
	}
}

// addStops lists the clock positions and then the closing one. The one at retake is read again first.
func (p *measurePage) addStops(t task, retake string, unit units.Unit) {
	closing := position{Closing: true, Degrees: -1}
	for _, degrees := range job.ClockPositions() {
		stop := position{Degrees: degrees}
		for _, d := range p.Dials {
			stop.Values = append(stop.Values, valueAt(d.Set, p.Job.DialPosition(job.Measurement{Quantity: d.Quantity, Runout: t.runout}, degrees), unit))
		}
		if closing.Degrees < 0 && !slices.Contains(stop.Values, outOfReach) {
			closing.Degrees = degrees
		}
		p.Stops = append(p.Stops, stop)
	}
	for _, d := range p.Dials {
		closing.Values = append(closing.Values, "")
		if d.Set != nil && d.Set.Dial.Closing != nil {
			closing.Values[len(closing.Values)-1] = d.Set.Dial.Closing.Number(unit)
		}
	}
	closing.Degrees = max(0, closing.Degrees)
	p.Stops = append(p.Stops, closing)
	var again *position
	for i := range p.Stops {
		stop, name := &p.Stops[i], []string{"12", "3", "6", "9", "closing"}[i]
		stop.Clock, stop.Retake = drawing.Clock{Taken: p.Clock.Taken, Next: &stop.Degrees, Now: p.Simulator.shaft()}, p.Here+"&at="+name
		if name == retake {
			again = stop
		}
		if slices.Contains(stop.Values, "") {
			p.Ahead = append(p.Ahead, *stop)
		}
	}
	if again != nil {
		p.Ahead, p.Next = []position{*again}, p.Here
	}
	if len(p.Ahead) > 0 {
		p.Simulator.at("turn", &p.Ahead[0].Degrees)
	}
}

// suggestAngle is only a suggestion: any angle is taken.
func (p *measurePage) suggestAngle() {
	p.Clock.Next = new(0.0)
	if taken := p.Clock.Taken; len(taken) > 0 {
		*p.Clock.Next = math.Mod(30*math.Round(taken[len(taken)-1].Degrees/30)+60, 360)
	}
	p.Simulator.at("turn", p.Clock.Next)
}

const outOfReach = "×"

func valueAt(set *job.Set, degrees float64, unit units.Unit) string {
	switch {
	case set == nil || set.AnyAngle():
		return ""
	case set.At(degrees) != nil:
		return set.At(degrees).Number(unit)
	case slices.Contains(set.OutOfReach, degrees), set.ID == "" && len(set.Dial.Points) > 0:
		return outOfReach
	}
	return ""
}

func (p *measurePage) addTraces(underWay *sweep) {
	p.Sweeping = underWay != nil && underWay.Runout == p.Runout
	if p.Sweeping {
		p.NextMark = align.OnCircle(90 * float64(underWay.Quarters()+1))
	}
	for i, d := range p.Dials {
		p.Dials[i].Trace = &drawing.Sweep{NoAngles: true}
		if p.Sweeping && underWay.Traces[d.Quantity] != nil {
			p.Dials[i].Trace, p.Dials[i].Fault = traceFigure(underWay.Traces[d.Quantity])
		} else if d.Set != nil && d.Set.Sweep != nil {
			p.Dials[i].Trace = report.Sweep(d.Set.Sweep)
		}
	}
	if p.Sweeping && underWay.turned.Load() {
		p.Simulator.at("swept", nil)
	} else if p.Sweeping {
		p.Simulator.at("sweep", nil)
	}
}
