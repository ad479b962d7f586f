package station

import (
	"net/http"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/drawing"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// footAdvice is what to do in one place, in words.
type footAdvice struct{ Where, What lang.Text }

func adviseFeet(setup align.Setup, moves []align.Move, unit units.Unit) (shims, side []footAdvice) {
	for _, move := range moves {
		shims = append(shims, footAdvice{move.Foot.Label(), setup.Shims(unit).Advice(move.Vertical, unit)})
		side = append(side, footAdvice{move.Foot.Label(), setup.SideAdvice(move.Horizontal, unit)})
	}
	return shims, side
}

type resultPage struct {
	frame
	Round *job.Round
	// Earlier says that the machine has been moved since Round, and not yet measured.
	Earlier      bool
	Views        *report.Views
	Shims, Sides []footAdvice
	// Missing says why there are no moves; Caution, why not to trust them.
	Missing lang.Text
	Caution lang.Text
	// Unmeasured says that the round still lacks a reading.
	Unmeasured bool
	CanFollow  bool
}

func (s *Station) showResult(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	if j.AsLeft() == nil {
		return web.NotFound()
	}
	page := resultPage{frame: s.alignmentFrame(r, j, "result"), Round: j.AsLeft(), Unmeasured: s.unmeasured(j) != nil}
	for _, round := range slices.Backward(j.Rounds) {
		if len(round.Sets) > 0 {
			page.Round, page.Earlier = round, round != j.AsLeft()
			break
		}
	}
	advise := page.adviseFeet
	if page.Round.Setup.Flange != (align.Flange{}) {
		advise = page.adviseFlange
	}
	if err := advise(web.LocaleOf(r).Unit); err != nil {
		page.Missing = lang.Sentence(err)
	}
	page.CanFollow = page.CanFollow && !page.Earlier && page.Round.Setup.Method != align.Typed && len(s.gauges.measuring(false)) > 1
	if page.Shims != nil && page.Round.Result.Verdict != tolerance.Pass {
		page.Simulator.at("advice", nil)
	}
	return s.site.Render(w, r, "result", page)
}

func (p *resultPage) adviseFeet(unit units.Unit) error {
	views, err := report.RoundViews(p.Round)
	if err != nil {
		return err
	}
	p.Views = &views
	moves, err := movesOf(p.Round)
	if err != nil {
		return err
	}
	p.Shims, p.Sides = adviseFeet(p.Round.FullSetup(), moves, unit)
	p.Caution, p.CanFollow = align.Caution(moves), true
	if p.Round.Result.Verdict != tolerance.Pass { // arrows would send someone to a machine that needs nothing
		views, err = report.MoveViews(p.Round)
	}
	return err
}

func movesOf(round *job.Round) ([]align.Move, error) {
	solution, err := round.Trusted()
	if err != nil {
		return nil, err
	}
	return round.FullSetup().Moves(solution)
}

// adviseFlange is for a vertical machine, which is shimmed bolt by bolt and then slid on its seat.
func (p *resultPage) adviseFlange(unit units.Unit) error {
	solution, err := p.Round.Trusted()
	if err != nil {
		return err
	}
	setup := p.Round.FullSetup()
	shims, err := setup.FlangeShims(solution)
	if err != nil {
		return err
	}
	for _, shim := range shims {
		p.Shims = append(p.Shims, footAdvice{lang.F("bolt %d, at %s", shim.Bolt, job.Position(shim.Degrees)), setup.Shims(unit).Advice(shim.Shim, unit)})
	}
	slide, err := setup.FlangeSlide(solution)
	if err != nil {
		return err
	}
	along12, along3 := setup.SlideAdvice(slide, unit)
	p.Sides = []footAdvice{{lang.T("12 to 6 o'clock"), along12}, {lang.T("3 to 9 o'clock"), along3}}
	return nil
}

// comparison is one check as found and as left.
type comparison struct{ Found, Left tolerance.Check }

func compare(j *job.Job) (rows []comparison) {
	for _, left := range j.AsLeft().Result.Checks {
		row := comparison{tolerance.Check{Verdict: tolerance.Incomplete}, left}
		for _, found := range j.AsFound().Result.Checks {
			if found.ID == left.ID {
				row.Found = found
			}
		}
		rows = append(rows, row)
	}
	return rows
}

type softFootPage struct {
	frame
	Figure drawing.SoftFoot
	Check  *align.SoftFoot
}

func (s *Station) showSoftFoot(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	if j.AsLeft() == nil {
		return web.NotFound()
	}
	page := softFootPage{frame: s.alignmentFrame(r, j, "soft-foot"), Check: j.LastSoftFoot()}
	if figure := report.SoftFoot(j); figure != nil {
		page.Figure = *figure
	}
	return s.site.Render(w, r, "soft-foot", page)
}
