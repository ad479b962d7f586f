package station

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"aligntool/internal/bolting"
	"aligntool/internal/capture"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/drawing"
	"aligntool/internal/sizing"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

const torqueUnitCookie = "aligntool_torque"

// torqueUnit is the one that the browser chose, or else the one that goes with its lengths.
func torqueUnit(r *http.Request) units.TorqueUnit {
	if cookie, err := r.Cookie(torqueUnitCookie); err == nil {
		name, _ := url.QueryUnescape(cookie.Value)
		if unit, err := units.ParseTorqueUnit(name); err == nil {
			return unit
		}
	}
	if web.LocaleOf(r).Unit == units.Mils {
		return units.LbfFt
	}
	return units.Nm
}

func setTorqueUnit(w http.ResponseWriter, r *http.Request) error {
	unit, err := units.ParseTorqueUnit(r.PostFormValue("torque_unit"))
	if err != nil {
		return err
	}
	http.SetCookie(w, lastingCookie(r, torqueUnitCookie, url.QueryEscape(unit.String())))
	return web.Back(w, r)
}

// turn is one bolt in one pass, as the page shows it.
type turn struct {
	bolting.Mark
	Name            lang.Text
	Loosen          bool
	Final           bool   // of the last pass
	Setting, Window string // empty for a pass by feel
	Read            string // what an under- or over-torque measured
}

// pin is a bolt that the page draws by itself while taps wait to be saved.
type pin struct {
	Bolt   int
	DoneIn []int // passes
}

type boltsPage struct {
	frame
	Group  job.BoltGroup
	Circle drawing.Bolts
	// Ahead are the turns still to make, in order: the page goes through them by itself while offline.
	Ahead []turn
	// Over waits for a recorded action before the work goes on.
	Over   *turn
	Picked bool // the first of Ahead was chosen out of order
	Pins   []pin
	// Last are the entries to void for an undo.
	Last []int64
	// WholeStage says that one tap may confirm the rest of the stage.
	WholeStage bool
	IsRecheck  bool
	// Missed are the wrench's clicks that came while no page was listening.
	Missed     []capture.Click
	Wrenches   []string
	Unit       units.TorqueUnit
	Units      []units.TorqueUnit
	Here, Next string
}

func (s *Station) showBolts(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	group, err := j.BoltGroup(r.PathValue("group"))
	if err != nil {
		return errs.WithCode(errs.NotFound, err)
	}
	page := boltsPage{
		frame: s.frame(r, j), Group: group, Circle: report.Bolts(group, 0), Last: j.LastBoltTap(group.ID), IsRecheck: bolting.IsRecheck(group.ID),
		Unit: cmp.Or(j.TorqueUnit, torqueUnit(r)), Missed: s.gauges.MissedClicks(),
		Units: []units.TorqueUnit{units.Nm, units.KgfM, units.LbfFt}, Here: jobPath(j, "bolts/"+url.PathEscape(group.ID)), Next: jobPath(j, ""),
	}
	page.Group.Group = group.Aimed(j.Band, page.Unit)
	if at := slices.IndexFunc(j.Steps, func(step job.Step) bool { return step.Group == group.ID }); at >= 0 {
		page.frame = s.stepFrame(r, j, j.Steps[at])
		page.Next = withQuery(jobPath(j, "next"), "after", j.Steps[at].ID)
	}
	for _, wrench := range s.gauges.Wrenches() {
		page.Wrenches = append(page.Wrenches, wrench.ID)
	}
	picked, _ := strconv.Atoi(r.FormValue("bolt")) // none is 0
	page.addTurns(picked)
	if len(page.Ahead) > 0 {
		page.WholeStage = j.OffersWholePass(group) && !page.Picked
		page.Simulator.at("wrench", nil)
	}
	return s.site.Render(w, r, "bolts", page)
}

func (p *boltsPage) addTurns(picked int) {
	for bolt := range p.Group.Count {
		p.Pins = append(p.Pins, pin{Bolt: bolt + 1})
	}
	for _, mark := range p.Group.Marks {
		switch {
		case mark.State == bolting.Done:
			p.Pins[mark.Bolt-1].DoneIn = append(p.Pins[mark.Bolt-1].DoneIn, mark.Pass)
		case mark.State == bolting.Over:
			p.Over, p.Ahead, p.Circle = new(p.turn(mark)), nil, report.Bolts(p.Group, mark.Pass)
			p.Circle.Next = 0
			return
		case mark.Bolt == picked && mark.Pass == p.Group.Next.Pass:
			p.Ahead, p.Picked, p.Circle.Next = slices.Insert(p.Ahead, 0, p.turn(mark)), true, picked
		default:
			p.Ahead = append(p.Ahead, p.turn(mark))
		}
	}
}

func (p *boltsPage) turn(mark bolting.Mark) turn {
	pass := p.Group.Passes[mark.Pass-1]
	t := turn{Mark: mark, Name: pass.Name, Loosen: pass.Kind == bolting.Loosen, Final: mark.Pass == len(p.Group.Passes)}
	if window := p.Group.Window(mark.Pass-1, p.Job.Band); pass.Torque != nil && window != nil {
		t.Setting, t.Window = p.Group.Setting(*pass.Torque, p.Unit), window.Min.Number(p.Unit)+" – "+p.Group.Setting(window.Max, p.Unit)
	}
	if read := mark.Torque; mark.State == bolting.Over {
		t.Read = mark.OverTorque.Format(p.Unit)
	} else if read != nil && !mark.NeedsTorque {
		t.Read = read.Format(p.Unit)
	}
	return t
}

type boltRequest struct {
	request
	Group      string           `json:"group"`
	Pass       int              `json:"pass"`
	Bolt       int              `json:"bolt"`
	Torque     string           `json:"torque"`
	TorqueUnit units.TorqueUnit `json:"torque_unit"`
	Press      string           `json:"press"`
	Action     string           `json:"action"`
	// Missed says that Press is one of the clicks that no page claimed at the time.
	Missed bool `json:"missed"`
}

func (s *Station) click(r boltRequest) (capture.Value, error) {
	for _, click := range s.gauges.MissedClicks() {
		if r.Missed && click.ID == r.Press {
			return click.Value, nil
		}
	}
	return s.gauges.Pressed(r.Press)
}

func (s *Station) dropClicks(w http.ResponseWriter, _ *http.Request) error {
	for _, click := range s.gauges.MissedClicks() {
		s.gauges.DropClicks(click.ID)
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func (s *Station) confirmBolt(_ context.Context, j *job.Job, r boltRequest) ([]job.Change, error) {
	bolt := &job.Bolt{Event: bolting.Event{Group: r.Group, Action: r.Action}}
	switch {
	case r.Press != "":
		click, err := s.click(r)
		if err != nil {
			return nil, err
		}
		if bolt, err = click.AsBolt(r.Group); err != nil {
			return nil, err
		}
	case r.Torque != "":
		torque, err := units.ParseTorque(r.Torque, cmp.Or(r.TorqueUnit, j.TorqueUnit))
		if err != nil {
			return nil, err
		}
		bolt.Torque = &torque
		bolt.Source.Device = r.Device
	}
	bolt.Pass, bolt.Bolt = r.Pass, r.Bolt
	return one(bolt, nil)
}

// confirmStage takes the same body as a tap on one bolt, and confirms the rest of its pass too.
func confirmStage(_ context.Context, _ *job.Job, r boltRequest) ([]job.Change, error) {
	return one(&job.WholePass{Group: r.Group, Pass: r.Pass}, nil)
}

type answerRequest struct {
	request
	Group        string           `json:"group"`
	Count        string           `json:"count"`
	Torque       string           `json:"torque"`
	TorqueUnit   units.TorqueUnit `json:"torque_unit"`
	Arrangement  string           `json:"arrangement"`
	Preload      string           `json:"preload"`
	Bolt         string           `json:"bolt"`
	SeatFriction string           `json:"seat_friction"`
	SeatRadius   string           `json:"seat_radius"`
	Uprated      bool             `json:"uprated"`
	OuterFirst   bool             `json:"outer_first"`
	Slit         bool             `json:"slit"`
}

func answerBolts(_ context.Context, j *job.Job, r answerRequest) ([]job.Change, error) {
	a := bolting.Answer{Group: r.Group, Bolt: r.Bolt, Uprated: r.Uprated, OuterFirst: r.OuterFirst, Slit: r.Slit}
	err := cmp.Or(
		ifGiven(r.Count, &a.Count, parseWhole), ifGiven(r.Arrangement, &a.Arrangement, parseWhole),
		ifGiven(r.Torque, &a.Torque, in(cmp.Or(r.TorqueUnit, j.TorqueUnit), units.ParseTorque)), ifGiven(r.Preload, &a.PreloadN, sizing.ParseForce),
		ifGiven(r.SeatFriction, &a.SeatFriction, units.ParseNumber), ifGiven(r.SeatRadius, &a.SeatRadius, in(r.Unit, units.ParseLength)),
	)
	return one(&job.BoltAnswer{Answer: a}, err)
}
