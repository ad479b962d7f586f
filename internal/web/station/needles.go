package station

import (
	"net/http"
	"strconv"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/report/drawing"
	"aligntool/internal/web"
)

// needlesRest is where the shafts stand for a side move by analogue dials: 3 o'clock.
const needlesRest = 90.0

type needlesPage struct {
	frame
	// Move is the present one of the side move's steps. Number counts them from 1 to Count.
	Move          align.NeedleStep
	Number, Count int
	Dials         []drawing.Needle
}

// showNeedles leads through a side move by the readings to bring analogue dials to.
func (s *Station) showNeedles(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	if j.AsLeft() == nil {
		return web.NotFound()
	}
	steps, err := j.AsLeft().Needles(needlesRest)
	if err != nil || len(steps) == 0 {
		return web.Redirect(w, r, jobPath(j, "result")) // That page says why there is no move.
	}
	number, _ := strconv.Atoi(r.FormValue("step"))
	number = min(max(number, 1), len(steps))
	page := needlesPage{frame: s.alignmentFrame(r, j), Move: steps[number-1], Number: number, Count: len(steps)}
	for i, needle := range page.Move.Needles {
		figure := drawing.Needle{Name: needle.Dial.Label(), Goal: needle.Reading, Count: j.Resolution}
		if number > 1 {
			figure.Now = steps[number-2].Needles[i].Reading
		}
		page.Dials = append(page.Dials, figure)
	}
	return s.site.Render(w, r, "needles", page)
}

// Following is the number of the next step.
func (p needlesPage) Following() int { return p.Number + 1 }
