package station

import (
	"fmt"
	"math"
	"net/http"
	"slices"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/drawing"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// position is one stop of the shafts.
type position struct {
	Name    string // of its fields in the clock-face form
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
	// Part shows which hub a runout step means, and Limit how true it must run.
	Part  *drawing.Runout
	Limit string
	// OneGauge says that the station's only gauge goes from one dial's place to the next.
	OneGauge   bool
	Way        way
	Runout     string
	Round      int
	Quantities []job.Quantity
	Unit       units.Unit // of typed values
	Dials      []dial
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
		frame: s.alignmentFrame(r, j), Way: t.way, Runout: t.runout, Round: len(j.Rounds()), Quantities: t.quantities, Unit: locale.Unit,
		Dials: s.dials(j, job.Measurement{Runout: t.runout}, t.quantities), Here: t.path(j), Ways: ways(j, t), Others: s.otherTasks(j, t),
	}
	page.Title = lang.F("Measure: %s", joinLabels(t.quantities))
	page.Detail = page.Step.Detail
	page.Next = stepPath(j, page.Step.Number)
	page.OneGauge = len(s.gauges.Dials()) == 1 && len(t.quantities) == 1 && page.Dials[0].Source != "" &&
		t.way != byForm && t.way != byValue
	if t.runout != "" {
		if err := page.aboutRunout(t, web.LocaleOf(r).Unit); err != nil {
			return err
		}
	}
	if first := t.quantities[0]; first == job.Spacing || first == job.Offset {
		page.Unit = tapeUnit(locale.Unit)
	}
	page.addSets(t)
	if r.Form.Has("onward") {
		return web.Redirect(w, r, page.afterSaving())
	}
	switch t.way {
	case byClock, byForm:
		page.addStops(t, r.FormValue("at"), page.Unit)
	case bySweep:
		page.addTraces(s.sweeps.get(j.ID))
	case byAngles:
		page.suggestAngle()
		page.KnowsAngle = page.Simulator != nil || s.gauges.SendAngle()
	}
	page.Simulator.onStands(t.runout != "")
	return s.site.Render(w, r, "measure-"+string(t.way), page)
}

func (p *measurePage) aboutRunout(t task, unit units.Unit) error {
	step, err := p.Job.Step(t.runout)
	if err != nil {
		return err
	}
	p.Step = step
	p.Phase = step.Phase
	p.Title = step.Title
	p.Detail = step.Detail
	p.Next = withQuery(jobPath(p.Job, "next"), "after", step.ID)
	p.Part = runoutFigure(step, p.Job.AsLeft().Setup, t.quantities)
	if step.RunoutLimit > 0 {
		p.Limit = step.RunoutLimit.Format(unit)
	}
	for _, runout := range step.Runouts {
		at := slices.Index(t.quantities, runout.Quantity)
		if at >= 0 && runout.Set != nil {
			p.Dials[at].Check = &runout.Check
		} else if at < 0 && !runout.Measured() {
			p.Next = stepPath(p.Job, step.Number)
		}
	}
	return nil
}

// Onward is where the page goes once whole sets are saved.
func (p measurePage) Onward() string { return p.Here + "&onward" }

// afterSaving stays on the page only if it has something to show: a set that is not whole, or a runout that fails.
func (p *measurePage) afterSaving() string {
	fails := func(d dial) bool { return d.Check != nil && d.Check.Verdict == tolerance.Fail }
	if !p.Whole || slices.ContainsFunc(p.Dials, fails) {
		return p.Here
	}
	return p.Next
}

// Draft names what the page's fields are for, so that an unsaved value comes back to the same place alone.
func (p measurePage) Draft() string {
	return fmt.Sprint(p.Job.ID, ":", p.Runout, ":", p.Round, ":", p.Way, ":", len(p.Ahead), ":", p.Unit)
}

// SidesAssumed reports whether Part shows the rigid hub on S only because the set-up does not say where it is.
func (p measurePage) SidesAssumed() bool {
	byEnds := []catalog.Picture{catalog.PictureRigidHub, catalog.PictureFlexibleHub, catalog.PictureSpacer}
	return slices.Contains(byEnds, p.Step.Picture) && p.Job.AsLeft().Setup.FlexibleEnd == ""
}

// Pushed reports whether the values are a plunger's, whose sign matters.
func (p measurePage) Pushed() bool { return p.Quantities[0].IsDial() && p.Quantities[0] != job.Gap }

// Plus shows which way the first dial counts.
func (p measurePage) Plus() drawing.Plus { return drawing.Plus{Face: p.Quantities[0] == job.Face} }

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
		stop := &p.Stops[i]
		name := []string{"12", "3", "6", "9", "closing"}[i]
		stop.Name = name
		if !stop.Closing {
			stop.Name = "at" + name
		}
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
