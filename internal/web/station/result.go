package station

import (
	"net/http"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// footAdvice is what to do in one place, in words.
type footAdvice struct{ Where, What lang.Text }

// adviceRows lays the advice out as two lists: the shims, and the side moves.
func adviceRows(advice job.Advice) (shims, sides []footAdvice) {
	for _, foot := range advice.Feet {
		if !foot.Shims.IsZero() {
			shims = append(shims, footAdvice{foot.Label(), foot.Shims})
		}
		if !foot.Side.IsZero() {
			sides = append(sides, footAdvice{foot.Label(), foot.Side})
		}
	}
	for _, bolt := range advice.Bolts {
		shims = append(shims, footAdvice{lang.F("bolt %d, at %s", bolt.Bolt, job.Position(bolt.Degrees)), bolt.Shims})
	}
	if slide := advice.Slide; slide != nil {
		sides = []footAdvice{{lang.T("12 to 6 o'clock"), slide.Along12}, {lang.T("3 to 9 o'clock"), slide.Along3}}
	}
	return shims, sides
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
	// Next and Remedy choose the main button.
	Next   job.Task
	Remedy job.Remedy
	// Retake are the entries to void before the dials are captured afresh.
	Retake []int64
	// CanFollow says that gauges can follow the move, and HasNeedles that dials read by eye can.
	CanFollow, HasNeedles bool
}

func (s *Station) showResult(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	if j.AsLeft() == nil {
		return web.NotFound()
	}
	page := resultPage{frame: s.alignmentFrame(r, j), Round: j.LastMeasured(), Next: j.Next(), Remedy: j.AsLeft().Remedy()}
	page.Earlier = page.Round != j.AsLeft()
	if err := page.advise(web.LocaleOf(r).Unit); err != nil {
		page.Missing = lang.Sentence(err)
	}
	page.CanFollow = page.CanFollow && !page.Earlier && len(page.Round.LiveDials()) > 0 && len(s.gauges.Dials()) > 1
	steps, _ := j.AsLeft().Needles(needlesRest) // Missing says why there are none.
	page.HasNeedles = len(steps) > 0
	for _, set := range j.AsLeft().OrderedSets() {
		if set.ID == "" {
			continue // A whole reading is replaced by the next one.
		}
		for _, record := range j.EntriesFor(job.Measurement{Quantity: set.Quantity}) {
			page.Retake = append(page.Retake, record.Seq)
		}
	}
	if page.Shims != nil && page.Remedy == job.RemedyMove && !page.Earlier {
		page.Simulator.at("advice", nil)
	}
	return s.site.Render(w, r, "result", page)
}

func (p *resultPage) advise(unit units.Unit) error {
	advice, err := p.Round.Advice(unit)
	if err != nil {
		return err
	}
	if len(p.Round.Doubts) > 0 {
		return nil // The question says why there are no moves.
	}
	whole := !advice.Solution.Unread.Any() // A drawing would show what was not read as zero.
	if whole && advice.Setup.Flange == (align.Flange{}) {
		views, err := report.RoundViews(p.Round)
		if err != nil {
			return err
		}
		p.Views = &views
	}
	if !advice.Trusted() {
		return errs.New(errs.Conflict, lang.Join(advice.Solution.Doubts...))
	}
	p.Shims, p.Sides = adviceRows(advice)
	p.Caution = advice.Caution
	p.CanFollow = whole && len(advice.Feet) > 0
	// Arrows would send someone to a machine that needs nothing.
	if p.CanFollow && p.Round.Result.Verdict != tolerance.Pass {
		p.Views.ShowMoves(advice)
	}
	return advice.Missing
}
