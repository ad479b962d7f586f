package station

import (
	"context"
	"sync/atomic"

	"aligntool/internal/align"
	"aligntool/internal/capture"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/drawing"
)

// tracePoints is enough for a plot that is drawn several times a second.
const tracePoints = 300

// sweep is a turn under way.
type sweep struct {
	*capture.Sweep
	// turned is set once the simulated machine has made its turn.
	turned atomic.Bool
}

type sweepRequest struct {
	measureRequest
	Do string `json:"do"` // start, mark, finish or cancel
	// FullTurn is the user's word that the shaft went all the way round.
	FullTurn bool `json:"full_turn"`
}

func (s *Station) controlSweep(_ context.Context, j *job.Job, r sweepRequest) ([]job.Change, error) {
	var next *sweep
	switch r.Do {
	case "start":
		started, err := s.gauges.StartSweep(j, r.Runout, r.Sources)
		if err != nil {
			return nil, err
		}
		next = &sweep{Sweep: started}
	case "mark":
		underWay := s.sweeps.get(j.ID)
		if underWay == nil {
			return nil, errs.Conflictf("no sweep is under way: start one")
		}
		underWay.Mark()
		if underWay.Quarters() < align.QuarterMarks-1 {
			s.Announce()
			return nil, nil
		}
		r.Do = "finish"
	case "finish", "cancel":
	default:
		return nil, errs.Invalidf("%.40q is not start, mark, finish or cancel", r.Do)
	}
	defer s.Announce()
	ended := s.sweeps.swap(j.ID, next)
	if ended != nil {
		defer ended.Stop()
	}
	switch {
	case r.Do != "finish":
		return nil, nil
	case ended == nil:
		return nil, errs.Conflictf("no sweep is under way: start one")
	}
	return ended.Readings(j, r.FullTurn)
}

// traceFigure draws a trace so far, and says what has spoilt it, if anything.
func traceFigure(trace *capture.Trace) (*drawing.Sweep, lang.Text) {
	values, err := trace.SoFar()
	figure := report.Sweep(&job.Sweep{Values: len(values), Trace: align.Thin(values, tracePoints)})
	if err != nil {
		return figure, lang.Sentence(err)
	}
	return figure, lang.Text{}
}
