package station

import (
	"context"
	"net/http"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/drawing"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

const feetOfAMachine = 4

// footCheck is a soft-foot check that is being read from a gauge. It never changes once it is in the sessions.
type footCheck struct {
	lifts []units.Length
	// zero is what the gauge showed on the present foot with its bolt tight.
	zero units.Length
}

func (s *Station) footCheckOf(j *job.Job) footCheck {
	if check := s.footChecks.get(j.ID); check != nil {
		return *check
	}
	return footCheck{}
}

type softFootPage struct {
	frame
	Figure drawing.SoftFoot
	// Check is the last one that was saved, unless a new one is under way.
	Check *align.SoftFoot
	Unit  units.Unit // of typed values

	HasGauge bool
	// Dial is nil if the lifts are typed. Otherwise Foot, from 1, is the one to read with it.
	Dial     *dial
	Foot     int
	FootName lang.Text
	Zero     units.Length
}

func (s *Station) showSoftFoot(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	if j.AsLeft() == nil {
		return web.NotFound()
	}
	page := softFootPage{frame: s.alignmentFrame(r, j), Check: j.LastSoftFoot(), Unit: typingLocale(r, j).Unit}
	page.Phase = job.PhaseSoftFoot
	if figure := report.SoftFoot(j); figure != nil {
		page.Figure = *figure
	}
	gauge := s.dials(j, job.Measurement{}, []job.Quantity{job.Rim})[0]
	page.HasGauge = len(gauge.Sources) > 0
	if page.HasGauge && !r.Form.Has("typed") {
		page.Dial = &gauge
		page.follow(s.footCheckOf(j))
		page.Simulator.at("foot", nil)
	}
	return s.site.Render(w, r, "soft-foot", page)
}

func (p *softFootPage) follow(check footCheck) {
	next := len(check.lifts)
	if next > 0 {
		p.Figure = drawing.SoftFoot{}
		p.Check = nil
	}
	feet := []*drawing.Foot{&p.Figure.FrontLeft, &p.Figure.FrontRight, &p.Figure.RearLeft, &p.Figure.RearRight}
	for i := range check.lifts {
		feet[i].Lift = &check.lifts[i]
	}
	feet[next].Next = true
	p.Foot = next + 1
	p.FootName = align.CheckSoftFoot([feetOfAMachine]units.Length{}, 0).Feet[next].Name
	p.Zero = check.zero
}

type footRequest struct {
	measureRequest
	Do string `json:"do"` // zero, take or restart
	// Foot, from 1, is the one that the page asked for, so that a second tap cannot take the next as well.
	Foot int `json:"foot"`
}

// readFoot takes one foot's lift from a gauge. The fourth saves the check.
func (s *Station) readFoot(ctx context.Context, j *job.Job, r footRequest) ([]job.Change, error) {
	defer s.Announce()
	check := s.footCheckOf(j)
	switch {
	case r.Do == "restart":
		s.footChecks.swap(j.ID, nil)
		return nil, nil
	case r.Do != "zero" && r.Do != "take":
		return nil, errs.Invalidf("%.40q is not zero, take or restart", r.Do)
	case r.Foot != len(check.lifts)+1:
		return nil, errs.Conflictf("another foot is next: look at the page again")
	}
	captured, err := s.gauges.Take(ctx, r.Request)
	if err != nil {
		return nil, err
	}
	if len(captured) != 1 {
		return nil, errs.Invalidf("a foot is read with one gauge: choose it")
	}
	value := captured[captured.Quantities()[0]]
	if r.Do == "zero" {
		s.footChecks.swap(j.ID, &footCheck{lifts: check.lifts, zero: value.Length})
		return nil, nil
	}
	lifts := append(slices.Clone(check.lifts), (value.Length - check.zero).Abs())
	if len(lifts) < feetOfAMachine {
		s.footChecks.swap(j.ID, &footCheck{lifts: lifts})
		return nil, nil
	}
	s.footChecks.swap(j.ID, nil)
	return one(&job.SoftFoot{Lifts: [feetOfAMachine]units.Length(lifts), Source: value.Source()}, nil)
}

func skipSoftFoot(_ context.Context, _ *job.Job, r reasonRequest) ([]job.Change, error) {
	return one(&job.SkipSoftFoot{Reason: r.Reason}, nil)
}

type softFootRequest struct {
	request
	FrontLeft  string `json:"front_left"`
	FrontRight string `json:"front_right"`
	RearLeft   string `json:"rear_left"`
	RearRight  string `json:"rear_right"`
}

func typeSoftFoot(_ context.Context, j *job.Job, r softFootRequest) (_ []job.Change, err error) {
	r.Unit = r.unitIn(j)
	check := &job.SoftFoot{Unit: r.Unit, Source: job.Source{Device: r.Device}}
	for i, text := range []string{r.FrontLeft, r.FrontRight, r.RearLeft, r.RearRight} {
		if check.Lifts[i], err = units.ParseLength(text, r.Unit); err != nil {
			return nil, errs.Invalidf("give the lift of all four feet: %w", err)
		}
	}
	return one(check, nil)
}
