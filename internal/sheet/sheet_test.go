package sheet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"aligntool/configs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newStore(t testing.TB) *store.Store {
	book := must(logbook.Open(t.Context(), t.TempDir()))
	t.Cleanup(func() { book.Close() })
	return store.New(book)
}

func read(t testing.TB, content string, options Options) (*Sheet, error) {
	return Read("field.csv", strings.NewReader(content), must(store.LoadSite(t.TempDir())), options)
}

func mustRead(t testing.TB, content string, options Options) *Sheet {
	t.Helper()
	s, err := read(t, content, options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

var sample = strings.TrimPrefix(configs.SheetSample, "\ufeff")

// sampleMeaning is the sample as worked out from its cells and the makers' limits.
var sampleMeaning = []string{
	"P-101 SPCL 180×140 1750 山田 2026-03-16 pass open; rim 0.000, 0.060, 0.120, 0.060 mm; face 0.000, 0.020, 0.040, 0.020 mm",
	"P-102 SPCL 180×140 2950 A. Smith 2026-03-17 fail open; rim 0.000, -0.080, -0.160, -0.080 mm; face 0.000, 0.010, 0.020, 0.010 mm",
	"F-201 SPC-05WC-125 1450 佐藤 2026-03-18 pass open; rim 0.000, 0.030, 0.040, 0.010 mm; gap 10.500, 10.520, 10.560, 10.540 mm; spacing 125.200 mm; sag 0.02 mm",
	"C-301 NSS 7.3.7 600 A. Smith 2026-04-02 pass open; face 0.000, 0.030, 0.050, 0.020 mm; offset 30.000 mm; spacing 74.300 mm",
	"P-103 FCL-160 1450 A. Smith 2026-04-03 pass open; rim 0.000, 0.025, x, 0.025 mm; face 0.000, 0.013, x, 0.013 mm; diameter 150 mm",
	"P-104 SPCL 180×140 1750 山田 2026-04-06 incomplete open; rim 0.000, 0.020, x, 0.020 mm; face 0.000, 0.010, 0.020, 0.010 mm",
	"P-105 SPCL 180×140 1750 佐藤 2026-04-20 incomplete planned",
}

func meaning(j *job.Job) string {
	text := fmt.Sprintf("%s %s %s %s %s %s %s", j.Tag, j.PartName(), j.RPM.Number(), j.Opened.By, j.Date, j.Verdict, j.Status)
	if j.AsLeft() != nil {
		for _, round := range j.Rounds() {
			if round.Move != nil {
				text += "; moved"
			}
			for _, set := range round.OrderedSets() {
				text += fmt.Sprintf("; %s %s", set.Quantity, set.Values(""))
			}
		}
	}
	if j.Setup.Sag != 0 {
		text += "; sag " + j.Setup.Sag.String()
	}
	if j.Setup.Diameter != 0 {
		text += "; diameter " + j.Setup.Diameter.String()
	}
	return text
}

func meanings(s *Sheet) (all []string) {
	for _, e := range s.entries {
		all = append(all, meaning(must(s.site.Preview(e.by, e.spec, e.changes(s.name)...))))
	}
	return all
}

func mustContain(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func TestImportSavesTheSampleOnce(t *testing.T) {
	jobStore := newStore(t)
	for i, o := range must(mustRead(t, sample, Options{}).Import(t.Context(), jobStore)) {
		j := must(jobStore.Get(t.Context(), o.ID))
		if got := meaning(j); got != sampleMeaning[i] || o.Already || o.Row != i+2 {
			t.Errorf("row %d, already %v:\n got %s\nwant %s", o.Row, o.Already, got, sampleMeaning[i])
		}
		if source := j.Log[1].Source(); j.Status != job.StatusPlanned && *source != (job.Source{Kind: job.SourceImported, File: fmt.Sprint("field.csv:", i+2)}) {
			t.Errorf("row %d has the source %+v", o.Row, source)
		}
	}

	header, rows, _ := strings.Cut(sample, "\n")
	grown := mustRead(t, header+"\nP-9,FCL-160,900\n"+rows, Options{})
	for _, run := range []func(context.Context, *store.Store) ([]Outcome, error){grown.Preview, grown.Import} {
		for _, o := range must(run(t.Context(), jobStore)) {
			if o.Already == (o.Tag == "P-9") {
				t.Errorf("%s: already is %v", o.Tag, o.Already)
			}
		}
	}
	if jobs := must(jobStore.List(t.Context(), store.Filter{})); len(jobs) != 8 {
		t.Errorf("%d jobs, want 8", len(jobs))
	}
}

// Logbooks hold these keys, so a release that computes others would import every sheet again.
func TestKeysStayAsReleased(t *testing.T) {
	// printf '%s' '"p-1" "" "FCL-160" 900 "2026-03-16" "asmith" "ok" 0 0 rim x=[180] 0=0 90=10000 offset=50000' | sha256sum
	s := mustRead(t, "tag,part,rpm,by,date,rim_12,rim_3,rim_6,offset,note\nP-1,fcl160,900,A. Smith,16 Mar 2026,0,0.01,x,50um,OK!\n", Options{})
	if got := s.entries[0].firstKey; got != "sheet1:9fd2388d7d546341a7907c5d8951819c" {
		t.Errorf("got %s", got)
	}
}

func TestEveryCellCountsInTheKeyAndARepeatIsOneJob(t *testing.T) {
	base := strings.Split("P-1,East,FCL-160,900,Ann,2026-01-05,0,0.01,0.02,,0.03,0.04,3,0.01,100,first", ",")
	other := strings.Split("P-2,West,FCL-180,950,Bob,2026-01-06,0.01,0.02,0.03,x,0.04,0.05,4,0.02,110,second", ",")
	rows := []string{"tag,site,part,rpm,by,date,rim_12,rim_3,rim_6,rim_9,face,offset,spacing,sag,diameter,note", strings.Join(base, ",")}
	for i := range base {
		rows = append(rows, strings.Join(append(append(append([]string{}, base[:i]...), other[i]), base[i+1:]...), ","))
	}
	s := mustRead(t, strings.Join(append(rows, rows[1]), "\n"), Options{})
	if len(s.entries) != len(base)+1 {
		t.Errorf("%d jobs, want %d", len(s.entries), len(base)+1)
	}
	mustContain(t, fmt.Sprint(s.Warnings), "Row 19 repeats row 2")
}

func TestAFailedImportSavesNothing(t *testing.T) {
	jobStore, s := newStore(t), mustRead(t, sample, Options{})
	s.entries[5].spec.Part = "no such part"
	_, err := s.Import(t.Context(), jobStore)
	if faults, ok := errors.AsType[*Faults](err); !ok || faults.List[0].Row != 7 {
		t.Errorf("got %v, want a fault in row 7", err)
	}
	if jobs := must(jobStore.List(t.Context(), store.Filter{})); len(jobs) != 0 {
		t.Errorf("%d jobs were saved", len(jobs))
	}
}

func TestShippedSheets(t *testing.T) {
	for _, format := range []Format{CSV, XLSX} {
		for _, language := range []lang.Code{lang.English, lang.Japanese} {
			var filled, empty bytes.Buffer
			if err := errors.Join(WriteSample(&filled, format, language), WriteTemplate(&empty, format, language)); err != nil {
				t.Fatal(err)
			}
			mustBeTheSample(t, filled.String(), Options{})
			_, err := read(t, empty.String(), Options{})
			mustContain(t, fmt.Sprint(err), "no rows below the header")
		}
	}
	if !strings.HasPrefix(configs.SheetSample, configs.SheetTemplate) {
		t.Error("the sample's header is not the template's")
	}
}

// BenchmarkImport reads a sheet, saves it in a new logbook and indexes it. Import is linear if µs/row holds steady.
func BenchmarkImport(b *testing.B) {
	for _, rows := range []int{1000, 3000, 10_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			content := manyRows(rows)
			for b.Loop() {
				jobStore := newStore(b)
				added := must(mustRead(b, content, Options{}).Import(b.Context(), jobStore))
				if err := jobStore.Index(b.Context()); err != nil || len(added) != rows {
					b.Fatalf("%d jobs, want %d; %v", len(added), rows, err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*rows), "µs/row")
		})
	}
}

// manyRows goes round the sample's rows, for a hundred sets of machines with many jobs each.
func manyRows(count int) string {
	lines := strings.Split(strings.TrimSpace(sample), "\n")
	var out strings.Builder
	out.WriteString("site," + lines[0] + "\n")
	for i := range count {
		fmt.Fprintf(&out, "S%d,%d%s\n", i, i%100, lines[1+i%(len(lines)-1)])
	}
	return out.String()
}
