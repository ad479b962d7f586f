package station

import (
	"cmp"
	"context"
	"net/http"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/capture"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/drawing"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

type moveRequest struct {
	request
	// Round is the one that the move ends. If two tablets report one move, the second changes nothing.
	Round int    `json:"round"`
	Note  string `json:"note"`
}

func recordMove(_ context.Context, _ *job.Job, r moveRequest) ([]job.Change, error) {
	return one(&job.Move{Note: r.Note, Ends: r.Round}, nil)
}

// liveMove is a move that is followed in one plane, with the sources of its dials.
type liveMove struct {
	*capture.LiveMove
	sources map[job.Quantity]string
}

func liveMoveKey(j *job.Job, plane align.Plane) string { return j.ID + " " + string(plane) }

// liveMoveOf returns the move that is being followed in a plane, or nil.
func (s *Station) liveMoveOf(j *job.Job, plane align.Plane) *liveMove {
	if move := s.liveMoves.get(liveMoveKey(j, plane)); move != nil && move.UnderWay(j) {
		return move
	}
	return nil
}

// movingFrom returns the round that a live move starts from: a second plane goes on from the first one's.
func (s *Station) movingFrom(j *job.Job) *job.Round {
	if s.liveMoveOf(j, align.Vertical) != nil || s.liveMoveOf(j, align.Horizontal) != nil {
		return j.LastMeasured()
	}
	return j.AsLeft()
}

type liveMoveRequest struct {
	measureRequest
	Plane   align.Plane `json:"plane"`
	Degrees float64     `json:"deg"`
}

func (s *Station) startLiveMove(ctx context.Context, j *job.Job, r liveMoveRequest) ([]job.Change, error) {
	if err := j.Admits(job.Measurement{Quantity: job.Rim}); err != nil {
		return nil, err
	}
	if s.liveMoveOf(j, r.Plane) != nil {
		return nil, nil // A second start would forget what has been moved since the first.
	}
	before, err := s.gauges.Take(ctx, r.Request)
	if err != nil {
		return nil, err
	}
	move, change, err := capture.StartLiveMove(s.movingFrom(j), r.Plane, r.Degrees, before)
	if err != nil {
		return nil, err
	}
	s.liveMoves.swap(liveMoveKey(j, r.Plane), &liveMove{move, r.Sources})
	s.Announce()
	return one(change, nil)
}

type movePage struct {
	frame
	Plane     align.Plane
	Degrees   float64
	Positions []float64 // at which the dials can follow this plane
	Clock     drawing.Clock
	Dials     []dial
	Started   bool
	View      *drawing.View // nil while there is nothing live to show
	Feet      []footAdvice
	Note      lang.Text
	Problem   lang.Text
}

func (s *Station) showLiveMove(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	if j.AsLeft() == nil {
		return web.NotFound()
	}
	page := movePage{frame: s.alignmentFrame(r, j, "move"), Plane: align.Vertical, Positions: []float64{0, 180}}
	if r.FormValue("plane") == string(align.Horizontal) {
		page.Plane, page.Positions = align.Horizontal, []float64{90, 270}
	}
	page.Degrees = page.Positions[0]
	if degrees, err := units.ParseNumber(r.FormValue("at")); err == nil && slices.Contains(page.Positions, degrees) {
		page.Degrees = degrees
	}
	from := s.movingFrom(j)
	if err := s.follow(&page, j, from, web.LocaleOf(r).Unit); err != nil {
		page.Problem = lang.Sentence(err)
	}
	page.Clock = drawing.Clock{Next: &page.Degrees}
	page.Dials = s.dials(j, job.Measurement{}, from.LiveDials())
	page.Simulator.at("move", &page.Degrees)
	return s.site.Render(w, r, "move", page)
}

// follow fills in the moves that remain. Before the start it only says why there would be none.
func (s *Station) follow(page *movePage, j *job.Job, from *job.Round, unit units.Unit) error {
	move := s.liveMoveOf(j, page.Plane)
	if move == nil {
		advice, err := from.Advice(unit)
		return cmp.Or(err, advice.Usable())
	}
	page.Started = true
	page.Degrees = move.Degrees
	now, err := s.gauges.Showing(move.sources)
	if err != nil {
		return err
	}
	advice, err := move.Remaining(j, now, unit)
	if err != nil {
		return err
	}
	views := report.LiveViews(advice)
	shims, sides := adviceRows(advice)
	page.Note = views.Note
	page.View, page.Feet = &views.Side, shims
	if page.Plane == align.Horizontal {
		page.View, page.Feet = &views.Top, sides
	}
	return nil
}
