package job_test

import (
	"strings"
	"testing"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/store/storetest"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

const micron = units.Micrometre

func falk(offset units.Length) job.Spec {
	return job.Spec{Tag: "M", Part: "OTHER", RPM: 1750, Kind: job.KindAlign, Datasheet: &catalog.Datasheet{
		Name: `Falk "1070T10"`, MaxOffset: offset, MaxAngle: 50 * micron, Source: `sheet 428\110`,
	}}
}

// readOffset reads a machine that is 0.15 mm low on a face of 100 mm.
func readOffset(b *storetest.Bench) {
	setup := b.AsLeft().Setup
	setup.Diameter = 100 * units.Millimetre
	b.Do(&job.SetUp{Setup: setup})
	b.Measure("0,0.15,0.30,0.15", "0,0.01,0.02,0.01")
}

func TestASheetsFigureIsAnOffsetOrATIR(t *testing.T) {
	for isTIR, want := range map[bool]tolerance.Verdict{false: tolerance.Pass, true: tolerance.Fail} {
		spec := falk(200 * micron)
		spec.Datasheet.OffsetIsTIR = isTIR
		b := storetest.New(t, spec)
		readOffset(b)
		b.Want(want, job.StatusOpen)
		if source := b.AsLeft().Result.Checks[0].Source; !strings.Contains(source, `sheet 428\110, entered by Sato`) {
			t.Errorf("the source is %q", source)
		}
	}
}

func TestAnEnteredCouplingIsKeptAndNeverSilentlyLoosened(t *testing.T) {
	b := storetest.New(t, falk(100*micron))
	first := *b.Datasheet
	byName := job.Spec{Tag: "N", Part: `falk "1070t10"`, RPM: 1750}
	b.Open(byName)
	if *b.Datasheet != first || b.PartName() != first.Name {
		t.Errorf("kept as %+v", b.Datasheet)
	}
	b.Open(falk(200 * micron))
	readOffset(b)
	b.Want(tolerance.Fail, job.StatusOpen)
	wantNotice(b, "The stricter limits apply", true)

	b.Do(&job.Amend{Datasheet: falk(200 * micron).Datasheet, Reason: "the first entry misread the sheet"})
	wantNotice(b, "replace stricter", true)
	b.WantWarning("failed, and then passed")
	b.Open(byName)
	if b.Datasheet.MaxOffset != 200*micron {
		t.Errorf("the correction was not kept: %+v", b.Datasheet)
	}
}

func TestASheetMeetsTheSitesRules(t *testing.T) {
	// Eight mils, typed as millimetres.
	b := storetest.New(t, falk(8*units.Millimetre))
	readOffset(b)
	if doubts := b.Doubts(); len(doubts) != 1 || doubts[0].ID != tolerance.DoubtLooseLimit {
		t.Errorf("got %v", doubts)
	}
	b.WriteFile("plant.toml", "[[tighten]]\nparts = [\"OTHER\"]\noffset.max = 0.05\n")
	readOffset(b)
	b.Want(tolerance.Fail, job.StatusOpen)
}

func TestASheetThatCannotBeMeantIsRefused(t *testing.T) {
	b := storetest.New(t, falk(100*micron))
	for cause, sheet := range map[string]catalog.Datasheet{
		"name is missing":      {MaxOffset: micron, Source: "sheet"},
		"source of the limits": {Name: "X", MaxOffset: micron},
		"needs its tolerance":  {Name: "X", Gap: units.Millimetre, Source: "sheet"},
		"is in the catalogue":  {Name: "SPCL 180", MaxOffset: units.Millimetre, Source: "sheet"},
		"cannot be put in":     {Name: "X", BoltCount: 99},
	} {
		b.Refused(&job.Amend{Datasheet: &sheet, Reason: "new"}, cause)
	}
}
