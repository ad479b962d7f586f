package job_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store/storetest"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// firstReleaseJob stores a pump's job as the first release did: limits without an edition, and readings
// without a unit. Each rim is a TIR in nanometres.
func firstReleaseJob(t *testing.T, rims ...units.Length) typist {
	b := newTypist(t, nil)
	opening, err := json.Marshal(b.Log[0].Change)
	storetest.Must(t, err)
	entries := [][2]string{{"job.opened", strings.Replace(string(opening), `"edition":1,`, "", 1)}}
	const reading = `{"quantity":%q,"round":1,"source":{"kind":"typed"},"dial":{"tir_nm":%d}}`
	entries = append(entries, [2]string{"job.reading", fmt.Sprintf(reading, "face", 0)})
	for _, rim := range rims {
		entries = append(entries, [2]string{"job.reading", fmt.Sprintf(reading, "rim", int64(rim))})
	}
	id := job.NewID()
	storetest.Must(t, b.Store.Logbook().Write(t.Context(), func(tx *logbook.Tx) error {
		for _, entry := range entries {
			if _, err := tx.Append(logbook.Draft{Author: "Sato", Subject: id, Kind: entry[0], Body: []byte(entry[1])}); err != nil {
				return err
			}
		}
		return nil
	}))
	b.Job, err = b.Store.Get(t.Context(), id)
	storetest.Must(t, err)
	return b
}

func TestAnOlderJobKeepsItsVerdictUntilWorkGoesOn(t *testing.T) {
	const um = units.Micrometre
	for doubt, rims := range map[tolerance.DoubtID][]units.Length{
		tolerance.DoubtInches: {12 * um},
		job.DoubtRetaken:      {300 * um, 20 * um},
	} {
		t.Run(string(doubt), func(t *testing.T) {
			b := firstReleaseJob(t, rims...)
			b.Want(tolerance.Pass, job.StatusOpen)
			b.wantDoubts()
			b.wantNotice("Today's rules would ask")
			if warnings := b.Warnings(); warnings != nil {
				t.Errorf("it is blocked: %v", warnings)
			}
			b.enter(job.Face, "0")
			b.wantDoubts(doubt)
		})
	}
}

func TestAnOlderJobInMilsIsNotTakenForInches(t *testing.T) {
	b := firstReleaseJob(t, units.Mil)
	if findings := b.Findings(); findings != nil {
		t.Errorf("got %v", findings)
	}
	b.enter(job.Face, "0")
	b.Want(tolerance.Pass, job.StatusOpen)
}

// The first release lets no job pass that has an entry of a kind which it does not know.
func TestTheFirstReleaseNeverPassesWhatThisOneDoesNot(t *testing.T) {
	known := []string{"job.opened", "job.reading", "job.point", "job.setup", "job.move", "job.limits"}
	for name, c := range map[string]struct {
		work    func(typist)
		guarded bool
	}{
		"a good job": {work: func(b typist) {
			b.byPoint = true
			b.rimAndFace(highRim, storetest.InLine)
			b.Do(&job.Move{})
			b.rimAndFace(goodRim, storetest.InLine)
		}},
		"an open question": {guarded: true, work: func(b typist) { b.rimAndFace("0,.010,.020,.010", "0") }},
		"a retake": {guarded: true, work: func(b typist) {
			b.rimAndFace(highRim, "0")
			b.enter(job.Rim, goodRim)
		}},
		"an offset that is over at the joint": {guarded: true, work: func(b typist) {
			b.setUp(func(s *align.Setup) { s.FlexibleEnd = align.StationaryEnd })
			b.rimAndFace("0,0.09,0.18,0.09", "0,-0.04,-0.08,-0.04")
		}},
		"a sweep whose points are no sine": {guarded: true, work: func(b typist) {
			sweep := &job.Sweep{Sweep: align.Sweep{TIR: 80 * units.Micrometre, Turn: align.TurnMeasured, CameRound: true}}
			for _, degrees := range job.ClockPositions() {
				sweep.Points = append(sweep.Points, units.Point{Degrees: degrees, Value: units.FromMM(0.08 * math.Mod(degrees/90, 2))})
			}
			b.enter(job.Face, "0")
			b.Do(&job.Reading{Measurement: job.Measurement{Quantity: job.Rim}, Sweep: sweep})
		}},
	} {
		t.Run(name, func(t *testing.T) {
			b := newTypist(t, nil)
			c.work(b)
			guarded := slices.ContainsFunc(b.Log, func(r job.Record) bool { return !slices.Contains(known, r.Kind) })
			passes := b.Verdict == tolerance.Pass && !b.Standing().Blocked()
			if guarded != c.guarded || passes == c.guarded {
				t.Errorf("guarded: %v; it stands as %s", guarded, b.Standing())
			}
		})
	}
}
