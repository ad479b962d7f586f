package station

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/capture"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/drawing"
	"aligntool/internal/tolerance"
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
	ToGo      []toGo
	// Within says that the move has gone far enough in this plane.
	Within  bool
	Note    lang.Text
	Problem lang.Text
}

func (s *Station) showLiveMove(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	if j.AsLeft() == nil {
		return web.NotFound()
	}
	page := movePage{frame: s.alignmentFrame(r, j), Plane: align.Vertical, Positions: []float64{0, 180}}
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
	page.Note = views.Note
	page.Within = move.Verdict(j, now) == tolerance.Pass
	page.View = &views.Side
	if page.Plane == align.Horizontal {
		page.View = &views.Top
	}
	for _, foot := range advice.Feet {
		page.ToGo = append(page.ToGo, toGoAt(foot, page.Plane, unit))
	}
	return nil
}

// toGo is what remains at one pair of feet, to be read from afar.
type toGo struct {
	Where, Advice lang.Text
	Arrow, Amount string
}

func toGoAt(foot job.FootAdvice, plane align.Plane, unit units.Unit) toGo {
	shown := toGo{Where: foot.Label(), Advice: foot.Shims}
	by, arrows := foot.Vertical, [2]string{"↑", "↓"}
	if plane == align.Horizontal {
		shown.Advice = foot.Side
		by, arrows = foot.Horizontal, [2]string{"→", "←"}
	}
	decimals := 2
	if unit.Imperial() {
		decimals = 1
	}
	shown.Amount = by.Abs().Fixed(unit, decimals)
	switch {
	case strings.Trim(shown.Amount, "0.") == "":
	case by > 0:
		shown.Arrow = arrows[0]
	default:
		shown.Arrow = arrows[1]
	}
	return shown
}
