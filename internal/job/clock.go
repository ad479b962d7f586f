package job

import (
	"time"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// WrongClock is the hub's word that some of a job's entries were written under a clock that was wrong.
type WrongClock struct {
	// Ahead is how far the station's clock was ahead of the hub's. It is negative for a slow clock.
	Ahead time.Duration `json:"ahead_ns"`
}

func (*WrongClock) kind() string { return "job.wrong-clock" }

func (*WrongClock) prepare(*Writer) error { return nil }

func (c *WrongClock) apply(j *Job, _ Record) { j.wrongClock = c }

func (c *WrongClock) describe(*Job, units.Unit) lang.Text {
	return lang.F("The station's clock was wrong by %s, so this job's times and calibration dates cannot be relied on.", c.Ahead.Abs().Round(time.Minute))
}
