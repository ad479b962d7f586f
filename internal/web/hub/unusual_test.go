package hub

import (
	"math"
	"testing"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/bolting"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/units"
)

// eventful has a sweep, a thermal target, three rounds, and bolts that went wrong.
func (v *van) eventful() *job.Job {
	spec := pump("F-3")
	spec.Part, spec.Setup.Target.Cold.Vertical.Offset = "SPC-03S", -20*units.Micrometre
	var trace []units.Length
	for degrees := range 380 {
		trace = append(trace, units.Length(20_000*math.Sin(float64(degrees)*math.Pi/180)))
	}
	j := v.do(v.open(spec, v.readings(bad)...), &job.Move{Note: "New shims"}, &job.Reading{
		Measurement: job.Measurement{Quantity: job.Rim, Source: v.dial}, Sweep: job.NewSweep(align.Trace{Values: trace, Count: units.Micrometre, FullTurn: true}),
	}, &job.Move{})
	j = v.do(j, append(v.readings(good), &job.BoltAnswer{Answer: bolting.Answer{Count: 4}})...)
	group := j.Bolts[0]
	for _, mark := range group.Marks {
		if group.Passes[mark.Pass-1].Torque != nil {
			break
		}
		j = v.do(j, &job.Bolt{})
	}
	pull := func(share float64, source job.Source) *job.Bolt {
		next := j.Bolts[0].Next
		return &job.Bolt{Event: bolting.Event{Torque: new(units.FromNm(share * group.Passes[next.Pass-1].Torque.Nm()))}, Source: source}
	}
	wrench := instrument("wrench", "W-7", "")
	return v.do(j, pull(1, wrench), pull(1, job.Source{}), pull(1.5, wrench), &job.Bolt{Event: bolting.Event{Action: "Replaced the bolt"}},
		pull(1, wrench), pull(0.5, wrench))
}

func TestUnusualJobsAreShownWhole(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	p, v := o.supervisor(), o.van("Van 1")
	eventful, clamp := v.eventful(), v.do(v.finish(v.open(job.Spec{Tag: "..", Part: "SCD 50"})), &job.Sign{})
	newer := v.signed(pump("P-9"))
	check(v.book.Write(t.Context(), func(tx *logbook.Tx) error {
		_, err := tx.Append(logbook.Draft{Author: "Sato", Subject: newer.ID, Kind: "job.vibration"})
		return err
	}))
	due := v.open(job.Spec{Tag: "F-4", Part: "SPC-03S", RPM: 900, Setup: align.Setup{Method: align.Reverse}},
		&job.Sign{Deviation: "trial run"}, &job.RunStarted{At: time.Now().Add(-90 * time.Minute)})
	v.sync()

	for j, phrases := range map[*job.Job][]string{
		eventful: {"Round 2", "sweep of 380 values", "read cold", "over-torqued to", "Replaced the bolt", "Under", "Typed", "not done", "Nuts: use 1"},
		clamp:    {"Pass Awaiting review", "All tightened", "wrench"},
		newer:    {"Incomplete Not signed", `kind "job.vibration"`},
		due:      {"Re-check due"},
	} {
		p.get(p.get("/jobs/"+j.ID).has(ok, phrases...).find(`href="(/machine[^"]*)"`)).has(ok, j.Tag)
	}
	p.post("/locale", "unit", "mil")
	p.get("/jobs/"+eventful.ID).has(ok, "mil", "lbf·ft")
}
