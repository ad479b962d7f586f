package sheet

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/charmap"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/store"
	"aligntool/internal/units"
)

func optionsOf(t *testing.T, mapping Mapping) Options {
	t.Helper()
	_, options, err := mapping.With(func(string) string { return "" })
	if err != nil {
		t.Fatal(err)
	}
	return options
}

func TestASavedMappingReadsAGermanSheet(t *testing.T) {
	content := encoded(charmap.Windows1252, "Protokoll\nAggregat;Kupplung;Drehzahl;Prüfer;Termin;Radial [1/100 mm];;;;Axial\n;;;;;oben;rechts;unten;links;\n"+
		"K-1;SPCL 180x140;1.480;Jäger;24.02.2026;0;12,5;25;12,5;0,03\n")
	_, err := read(t, content, Options{})
	faults, _ := errors.AsType[*Faults](err)
	if faults == nil || len(faults.Columns) != 10 || faults.List[0].Option != OptionMapping {
		t.Fatalf("got %v", err)
	}
	var mapping Mapping
	for i, meaning := range strings.Split("tag,part,rpm,by,date,rim_12,rim_3,rim_6,rim_9,face_tir (mm)", ",") {
		mapping.Pick(faults.Columns[i].Name, meaning)
	}
	mappings := MappingsIn(t.TempDir())
	must(mappings.Save("Werk Süd", mapping))
	got := meanings(mustRead(t, content, optionsOf(t, must(mappings.Load("werk süd")))))
	want := "K-1 SPCL 180×140 1480 Jäger 2026-02-24 fail open; rim 0.000, 0.125, 0.250, 0.125 mm; face TIR 0.030 mm"
	if got[0] != want || !slices.Equal(mappings.Names(), []string{"Werk Süd"}) {
		t.Errorf("got %q from %q", got, mappings.Names())
	}
	if _, err := mappings.Save("../site", mapping); errs.CodeOf(err) != errs.Invalid {
		t.Errorf("a path as a name gave %v", err)
	}
	if _, _, err := (Mapping{Columns: map[string]string{"A": "rmi_3"}}).With(func(string) string { return "" }); err == nil {
		t.Error("an unknown meaning was accepted")
	}
}

func TestAListOfOrdersNeedsNoEditing(t *testing.T) {
	const list = "Orders 24.02.2026\n-----------------------\n|Order|Functional Loc.|Bas. start date|\n|---------------------|\n" +
		"|4000123|K-1|24.02.2026|\n|4000124|K-1|24.02.2026|\n-----------------------\n"
	s := mustRead(t, list, optionsOf(t, Mapping{
		Part: "FCL-160", RPM: 1480, Columns: map[string]string{"Functional Loc.": "tag", "Bas. start date": "date", "Room": "site"},
	}))
	var got []string
	for _, o := range must(s.Preview(t.Context(), nil)) {
		got = append(got, fmt.Sprint(o.OrderNumber, " ", o.Tag, " ", o.Part, " ", o.RPM, " ", o.Date, " ", o.Status))
	}
	want := []string{"4000123 K-1 FCL-160 1480 rpm 2026-02-24 planned", "4000124 K-1 FCL-160 1480 rpm 2026-02-24 planned"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	mustContain(t, fmt.Sprint(s.Warnings), `column "room", which this sheet lacks`)
}

func TestColumnsWithoutHeadingsCanBePicked(t *testing.T) {
	content := workbookOf("tag|part|rpm|Rim\nK-1|SPCL 180x140|1480|0|0.3|0.6|0.3", "D1:G1")
	picks := map[string]string{"Rim": "rim_12", "(E)": "rim_3", "(F)": "rim_6", "(G)": "rim_9"}
	mustContain(t, meanings(mustRead(t, content, optionsOf(t, Mapping{Columns: picks})))[0], "fail open; rim 0.000, 0.300, 0.600, 0.300 mm")
}

// The first release left out these columns, and took the ditto mark and the formatted tag as they were stored.
func TestRowsThatTheFirstReleaseImportedAreKnown(t *testing.T) {
	plain := mustRead(t, "tag,part,rpm,site,rim\n101,FCL-160,900,East,0.1\n102,FCL-160,900,同上,0.1\n", Options{})
	rich := mustRead(t, workbookOf("tag|part|rpm|site|rim|Mechanic|Order|Rear foot\n"+
		`101{"P-"000}|FCL-160|900|East|0.1|Bob|77|650`+"\n102|FCL-160|900|同上|0.1|Bob|78|650"), Options{})
	jobs := newStore(t)
	for _, e := range plain.entries {
		must(jobs.Create(t.Context(), store.Actor{By: e.by, Key: e.firstKey}, e.spec))
	}
	for _, o := range must(rich.Import(t.Context(), jobs)) {
		if !o.Already {
			t.Errorf("%s was imported again", o.Tag)
		}
	}
}

func latestImport(jobs *store.Store) PastImport { return slices.Collect(PastImports(jobs))[0] }

func TestAWrongImportIsCancelledWholeAndMadeAgain(t *testing.T) {
	const first = "tag,part,rpm,rim\nK-1,FCL-160,900,0.1\n"
	const grown = first + "K-2,FCL-160,900,0.1\nK-3,FCL-160,900,\n"
	jobs := newStore(t)
	must(mustRead(t, first, Options{}).Save(t.Context(), jobs))
	for range 2 {
		added := must(mustRead(t, grown, Options{}).Save(t.Context(), jobs))
		if !added[0].Already || added[1].Already || added[2].Already {
			t.Fatalf("got %+v", added)
		}
		if got := must(latestImport(jobs).Cancel(t.Context(), jobs, "Ann", "wrong unit")); got != 2 {
			t.Errorf("%d jobs were cancelled, want 2", got)
		}
		for i, o := range added {
			if status := must(jobs.Get(t.Context(), o.ID)).Status; (status == job.StatusCancelled) != (i > 0) {
				t.Errorf("%s is %s", o.Tag, status)
			}
		}
	}

	added := must(mustRead(t, grown, Options{}).Save(t.Context(), jobs))
	reading := &job.Reading{Measurement: job.Measurement{Quantity: job.Rim}, Dial: new(units.Clock(0, 0, 0, 0))}
	must(jobs.Apply(t.Context(), added[2].ID, store.Actor{By: "Bob"}, reading))
	_, err := latestImport(jobs).Cancel(t.Context(), jobs, "Ann", "wrong unit")
	if errs.CodeOf(err) != errs.Conflict || must(jobs.Get(t.Context(), added[1].ID)).Status == job.StatusCancelled {
		t.Errorf("cancelling over someone's work gave %v", err)
	}
}

func TestAnUploadThatBreaksOffMayBeSentAgain(t *testing.T) {
	_, err := Read("a.csv", iotest.ErrReader(io.ErrUnexpectedEOF), nil, Options{})
	if errs.CodeOf(err) != errs.Unavailable {
		t.Errorf("got %v", err)
	}
}
