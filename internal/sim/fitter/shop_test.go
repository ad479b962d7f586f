package fitter

import (
	"iter"
	"os"
	"path/filepath"
	"testing"
	"time"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/logbook/digest"
	"aligntool/internal/units"
)

// This file holds what the fitter finds in the shop: couplings, instruments and a station.

// coupling is a part at a speed, with its limits as the maker or the general table prints them.
type coupling struct {
	part        string
	rpm         units.Speed
	flange, gap units.Length
	// offset is half a rim's TIR, and face is the gap's difference across the flange.
	offset, face units.Length
	// spacer is bolted rigidly to one hub, and spaced has a limit on its gap.
	spacer, spaced bool
}

var couplings = []coupling{
	{part: "FCL-200", rpm: 1450, flange: 200 * mm, gap: 4 * mm, offset: 90 * um, face: 140 * um},
	{part: "FCL-160", rpm: 2950, flange: 160 * mm, gap: 3 * mm, offset: 60 * um, face: 64 * um},
	{part: "OTHER", rpm: 1780, flange: 6 * units.Inch, gap: 5 * mm, offset: 3 * units.Mil, face: 3 * units.Mil},
	{part: "SPCL 180x140", rpm: 1750, flange: 180 * mm, gap: 140 * mm, offset: 100 * um, face: 100 * um, spacer: true},
	{part: "SPCL 280x180", rpm: 2200, flange: 280 * mm, gap: 180 * mm, offset: 50 * um, face: 50 * um, spacer: true},
	{part: "SPC-05S", rpm: 1750, flange: 126 * mm, gap: 11500 * um, offset: 110 * um, face: 220 * um, spaced: true},
}

// entry is how readings reach the job.
type entry int

const (
	typedIn entry = iota
	captured
	swept
)

// kit is a fitter's dials, and the unit in which he writes.
type kit struct {
	name  string
	count units.Length
	unit  units.Unit
	entry entry
}

var kits = []kit{
	{"metric dials", 10 * um, units.MM, typedIn},
	{"metric dials, in hundredths", 10 * um, units.Hundredths, typedIn},
	{"0.001 mm gauges, typed", um, units.MM, typedIn},
	{"inch dials, in mils", units.Mil, units.Mils, typedIn},
	{"inch dials, in inches", units.Mil, units.Inches, typedIn},
	{"0.0005 in dials", units.Mil / 2, units.Inches, typedIn},
	{"0.01 mm gauges, captured", 10 * um, units.MM, captured},
	{"0.001 mm gauges, captured", um, units.MM, captured},
	{"0.01 mm gauges, swept", 10 * um, units.MM, swept},
	{"0.001 mm gauges, swept", um, units.MM, swept},
}

// leaf is the step of the feeler gauge that goes with the kit.
func (k kit) leaf() units.Length {
	if k.unit.Imperial() {
		return units.Mil
	}
	return 50 * um
}

// rigging is where the dials are put.
type rigging int

const (
	rimAndFace rigging = iota
	rimAndFeelers
	reverseDials
	opposedDials
)

// sites are a plain site, one that tightens the FCL's offset, and one that meant to and wrote mils as millimetres.
type sites struct{ plain, strict, loose *job.Site }

const strictOffset = 40 * um

func loadSites(t *testing.T) sites {
	load := func(file string) *job.Site {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "plant.toml"), []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		parts, err := catalog.Load(dir)
		if err != nil {
			t.Fatal(err)
		}
		return &job.Site{Catalog: parts, Settings: job.Settings{TorqueBand: bolting.DefaultBand()}}
	}
	const tighten = "[[tighten]]\nparts = [\"FCL\"]\noffset.max = "
	return sites{plain: load(""), strict: load(tighten + "0.04"), loose: load(tighten + "2")}
}

// station is a [job.Env] in memory.
type station struct {
	site    *job.Site
	earlier []*job.Job
	entries int64
}

func (s *station) Site() (*job.Site, error) { return s.site, nil }
func (s *station) Now() time.Time           { return time.Date(2026, 3, 31, 9, 0, 0, 0, time.UTC) }

func (s *station) JobsOf(job.Machine) iter.Seq2[*job.Job, error] {
	return func(yield func(*job.Job, error) bool) {
		for _, j := range s.earlier {
			if !yield(j, nil) {
				return
			}
		}
	}
}

func (s *station) Append(draft job.Draft) (job.Entry, error) {
	s.entries++
	var hash digest.Hash
	hash[0] = byte(s.entries)
	hash[1] = byte(s.entries >> 8)
	stamp := job.Stamp{Seq: s.entries, Time: s.Now(), By: draft.Author, Hash: hash}
	return job.Entry{Stamp: stamp, Kind: draft.Kind, Body: draft.Body}, nil
}
