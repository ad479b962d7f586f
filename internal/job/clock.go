package job

import (
	"slices"
	"time"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// WrongClock is the hub's word that some of a job's entries were written under a clock that was wrong.
type WrongClock struct {
	// Ahead is how far the station's clock was ahead of the hub's. It is negative for a slow clock.
	Ahead time.Duration `json:"ahead_ns"`
	// AtLeast is set if the error may have been larger.
	AtLeast bool `json:"at_least,omitempty"`
	// From is the number of the job's first entry under that clock.
	From int64 `json:"from,omitempty"`
}

func (*WrongClock) kind() string { return "job.wrong-clock" }

func (*WrongClock) prepare(*Writer) error { return nil }

func (c *WrongClock) apply(j *Job, _ Record) { j.wrongClock = c }

func (c *WrongClock) describe(_ *Job, _ units.Unit) lang.Text {
	if c.Ahead < 0 {
		return lang.F("The station's clock was %s slow, so this job's times and calibration dates cannot be relied on.", c.size())
	}
	return lang.F("The station's clock was %s fast, so this job's times and calibration dates cannot be relied on.", c.size())
}

// size gives the error in days or, below two of them, in hours.
func (c *WrongClock) size() lang.Text {
	const day = 24 * time.Hour
	size := lang.F("%d days", int64(c.Ahead.Abs().Round(day)/day))
	if c.Ahead.Abs() < 2*day-time.Hour {
		size = lang.F("%d hours", int64(c.Ahead.Abs().Round(time.Hour)/time.Hour))
	}
	if c.AtLeast {
		return lang.F("duration|at least %s", size)
	}
	return size
}

// timeOf returns the record's time, put forward if it was written under this clock and that was slow. c may be nil.
func (c *WrongClock) timeOf(record Record, log []Record) time.Time {
	if c == nil || c.Ahead >= 0 || record.Seq < c.From {
		return record.Time
	}
	// A record that is dated this much later than the first may come from after the clock was put right.
	first := slices.IndexFunc(log, func(r Record) bool { return r.Seq >= c.From })
	if record.Time.Sub(log[first].Time) > c.Ahead.Abs()/2 {
		return record.Time
	}
	return record.Time.Add(c.Ahead.Abs())
}
