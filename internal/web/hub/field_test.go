package hub

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/png"
	"path/filepath"
	"testing"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/sync"
	"aligntool/internal/sync/mqtt"
	"aligntool/internal/units"
)

// SPCL 180×140 allows an offset of 0.1 mm, which is 0.2 mm on the rim dial.
const (
	good = "0,0.03,0.06,0.03"
	bad  = "0,0.40,0.52,0.12"
)

// van is a station that syncs with the office over MQTT.
type van struct {
	t    testing.TB
	book *logbook.Logbook
	jobs *store.Store
	by   string
	dial job.Source
}

func vanIn(t testing.TB, dir string) *van {
	book := must(logbook.Open(t.Context(), dir))
	t.Cleanup(func() { book.Close() })
	return &van{t, book, store.New(book), "Sato", instrument("rim", "A-1041", "2999-01-01")}
}

func instrument(name, serial string, due string) job.Source {
	return job.Source{Kind: job.SourceInstrument, Raw: "+000.030\r", Instrument: &job.Instrument{Name: name, Protocol: "opto-rs", Serial: serial, CalibrationDue: due}}
}

func (o *office) van(name string) *van {
	v := vanIn(o.t, o.t.TempDir())
	check(sync.Join(o.t.Context(), v.book, must(sync.Enroll(o.t.Context(), o.book, name, sync.Broker{})).Code, sync.Broker{}))
	return v
}

// copied is the same station on a second device.
func (v *van) copied() *van {
	dir := v.t.TempDir()
	check(v.book.Backup(v.t.Context(), filepath.Join(dir, logbook.FileName)))
	return vanIn(v.t, dir)
}

func (v *van) sync() {
	ctx, cancel := context.WithTimeout(v.t.Context(), patience)
	defer cancel()
	must(sync.NewStation(v.book, mqtt.Transport{}).Sync(ctx))
}

func pump(tag string) job.Spec {
	const mm = units.Millimetre
	return job.Spec{Tag: tag, Site: "Nagoya", Part: "SPCL 180×140", RPM: 1750, Setup: align.Setup{Diameter: 170 * mm, Front: 250 * mm, Rear: 650 * mm}}
}

func (v *van) open(spec job.Spec, changes ...job.Change) *job.Job {
	return must(v.jobs.Create(v.t.Context(), store.Actor{By: v.by}, spec, changes...))
}

func (v *van) do(j *job.Job, changes ...job.Change) *job.Job {
	return must(v.jobs.Apply(v.t.Context(), j.ID, store.Actor{By: v.by}, changes...))
}

func (v *van) reading(quantity job.Quantity, text string) *job.Reading {
	return must(job.TypedReading(job.Measurement{Quantity: quantity, Source: v.dial}, text, units.Notation{}))
}

func (v *van) readings(rim string) []job.Change {
	return []job.Change{v.reading(job.Rim, rim), v.reading(job.Face, "0,0.01,0.02,0.01")}
}

// finish does every step but the alignment.
func (v *van) finish(j *job.Job) *job.Job {
	var changes []job.Change
	for _, step := range j.Steps {
		switch step.Kind {
		case catalog.ConfirmStep:
			changes = append(changes, &job.StepDone{Step: step.ID})
		case catalog.RunoutStep:
			rim, face := v.reading(job.Rim, "0.01"), v.reading(job.Face, "0.01")
			rim.Runout, face.Runout = step.ID, step.ID
			changes = append(changes, rim, face)
		case catalog.TightenStep:
			group := must(j.BoltGroup(step.Group))
			for _, mark := range group.Marks {
				bolt := &job.Bolt{Event: bolting.Event{Group: group.ID, Torque: group.Passes[mark.Pass-1].Torque}}
				if bolt.Torque != nil {
					bolt.Source = instrument("wrench", "W-7", "2999-01-01")
				}
				changes = append(changes, bolt)
			}
		case catalog.AlignmentStep:
		}
	}
	return v.do(j, changes...)
}

// passed is a finished job that was found out of line, moved, and not yet signed.
func (v *van) passed(spec job.Spec) *job.Job {
	move := &job.Move{Feet: []job.FootMove{{Foot: align.MovableFront, Vertical: 250 * units.Micrometre}}}
	return v.finish(v.do(v.do(v.open(spec, v.readings(bad)...), move), v.readings(good)...))
}

func (v *van) signed(spec job.Spec) *job.Job {
	return v.do(v.passed(spec), &job.Sign{Ink: []job.Stroke{{{0, 40}, {30, 0}, {40, 50}, {70, 10}, {90, 45}, {160, 25}}}})
}

func photo() []byte {
	picture := image.NewRGBA(image.Rect(0, 0, 64, 48))
	for i := range 64 * 48 {
		picture.Set(i%64, i/64, color.RGBA{uint8(90 + i%64), uint8(110 + i/64), 140, 255})
	}
	var file bytes.Buffer
	check(png.Encode(&file, picture))
	return file.Bytes()
}

// week is one job of every sort that a supervisor must tell apart, synced to the hub.
type week struct {
	van                                                                                             *van
	clean, unfinished, unsigned, failed, deviating, simulated, typed, uncalibrated, recheck, forked *job.Job
}

func (o *office) week() (w week) {
	v := o.van("Van 1")
	w.van = v
	for i, rim := range []string{"0,0.10,0.20,0.10", "0,0.16,0.30,0.14"} {
		earlier := pump("P-101")
		earlier.Date = time.Now().AddDate(i-2, 0, 0).Format(time.DateOnly)
		v.do(v.open(earlier, v.readings(rim)...), append([]job.Change{&job.Move{}}, v.readings(good)...)...)
	}
	w.clean = v.do(v.passed(pump("P-101")), &job.Note{Text: "Guard refitted", Photo: photo()}, &job.Sign{Ink: []job.Stroke{{{0, 40}, {30, 0}, {40, 50}, {70, 10}, {160, 25}}}})
	w.unfinished = v.open(pump("P-102"), v.readings(good)...)
	w.unsigned = v.passed(pump("P-103"))
	w.failed = v.open(pump("<b>P-104</b>"), v.readings(bad)...)
	w.deviating = v.do(v.passed(pump("P-105")), &job.Sign{Deviation: "One shim is brass, as no stainless was left."})
	forked := v.open(pump("P-110"))

	v.by = "山田"
	fan := v.open(job.Spec{Tag: "送風機 F-1", Site: "四日市工場", Part: "SPC-03S", RPM: 1750})
	w.recheck = v.do(fan, &job.Sign{Deviation: "停止時間内に測定できず。"}, &job.RunStarted{At: time.Now().Add(-100 * time.Hour)})
	v.dial = instrument("old dial", "B-22", time.Now().AddDate(0, 0, -9).Format(time.DateOnly))
	w.uncalibrated = v.signed(pump("P-106"))
	v.dial = job.Source{Kind: job.SourceSimulated, Instrument: &job.Instrument{Name: "rim", Protocol: "opto-rs", Simulated: true}}
	w.simulated = v.signed(pump("P-107"))
	v.dial = job.Source{}
	typed := v.open(pump("P-108"), v.reading(job.Rim, "0,0.9,0.06,0.03"), &job.SoftFoot{Lifts: [4]units.Length{0, 20_000, 0, 10_000}})
	typed = v.do(typed, job.VoidSet(typed.AsLeft().Sets[job.Rim], "slipped a digit"), v.reading(job.Rim, bad))
	typed = v.do(v.do(typed, v.readings(good)...), &job.Confirm{Doubt: job.DoubtRetaken, Reason: "the bracket was loose"})
	w.typed = v.do(v.finish(typed), &job.Sign{})

	twin := v.copied()
	w.forked = v.do(forked, v.readings(bad)...)
	twin.do(forked, v.readings(good)...)
	v.sync()
	twin.sync()
	return w
}
