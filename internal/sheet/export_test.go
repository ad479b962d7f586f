package sheet

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/store"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

func export(t *testing.T, jobStore *store.Store, e Export) string {
	var out strings.Builder
	must(e.Write(t.Context(), &out, jobStore))
	return out.String()
}

// correctedPump failed as found, passed on a simulated gauge after a move, and was signed with a deviation.
func correctedPump(t *testing.T) *store.Store {
	reading := func(quantity job.Quantity, text string, kind job.SourceKind) job.Change {
		return must(job.TypedReading(job.Measurement{Quantity: quantity, Source: job.Source{Kind: kind}}, text, units.Notation{}))
	}
	jobStore := newStore(t)
	must(jobStore.Create(t.Context(), store.Actor{By: "@山田"}, job.Spec{Tag: "=1+1", Site: "a;=2", Part: "SPCL 180x140", RPM: 1750, Date: "2026-03-16"},
		reading(job.Rim, "0.5", job.SourceTyped), &job.Move{}, reading(job.Rim, "0.2", job.SourceSimulated), reading(job.Face, "0.04", job.SourceTyped),
		&job.Note{Text: `-5 "cold"`}, &job.Sign{Deviation: "+guard missing"}))
	return jobStore
}

var pumpColumns = map[string]string{
	"part": "SPCL 180×140", "rpm": "1750", "date": "2026-03-16", "verdict": "pass", "status": "signed", "simulated": "yes", "sources": "typed + simulated",
	"marginal": "yes", "rounds": "2", "as_found_verdict": "fail", "as_left_verdict": "pass", "offset_as_found_mm": "0.25", "offset_as_left_mm": "0.1",
	"offset_max_mm": "0.1", "offset_min_mm": "", "face_as_found_mm": "", "face_as_left_mm": "0.04", "rim_verdict": "", "speed_max_rpm": "3500",
}

func mustHaveColumns(t *testing.T, rows [][]string, wants ...map[string]string) {
	t.Helper()
	for _, want := range wants {
		for heading, value := range want {
			if got := rows[1][slices.Index(rows[0], heading)]; got != value {
				t.Errorf("%s is %q, want %q", heading, got, value)
			}
		}
	}
}

func TestExportCSV(t *testing.T) {
	jobStore := correctedPump(t)
	text, marked := strings.CutPrefix(export(t, jobStore, Export{Format: CSV}), "\ufeff")
	if !marked {
		t.Error("without a byte order mark Excel garbles Japanese")
	}
	mustHaveColumns(t, must(csv.NewReader(strings.NewReader(text)).ReadAll()), pumpColumns,
		map[string]string{"tag": "'=1+1", "site": "a;'=2", "by": "'@山田", "job_notes": `'-5 "cold"`, "deviations": "'+guard missing"})
	mustContain(t, export(t, jobStore, Export{Format: CSV, Decimal: units.CommaDecimal, Language: lang.Japanese}), ";0,25;0,1;", "模擬の値です")
}

func TestExportXLSX(t *testing.T) {
	book := must(excelize.OpenReader(strings.NewReader(export(t, correctedPump(t), Export{Format: XLSX}))))
	defer book.Close()
	rows := must(book.GetRows("Jobs"))
	mustHaveColumns(t, rows, pumpColumns, map[string]string{"tag": "=1+1", "by": "@山田", "job_notes": `-5 "cold"`})
	for at, heading := range rows[0] {
		name := columnLetter(at) + "2"
		if formula := must(book.GetCellFormula("Jobs", name)); formula != "" {
			t.Errorf("%s holds the formula %s", heading, formula)
		}
		if want, ok := map[string]string{"date": "46097", "rpm": "1750", "offset_as_found_mm": "0.25"}[heading]; ok {
			raw, kind := must(book.GetCellValue("Jobs", name, excelize.Options{RawCellValue: true})), must(book.GetCellType("Jobs", name))
			if raw != want || kind != excelize.CellTypeUnset {
				t.Errorf("%s is %q of type %d, want the number %s", heading, raw, kind, want)
			}
		}
	}
}

func TestXLSXColumnsAreListedInOrder(t *testing.T) {
	var file bytes.Buffer
	must(0, WriteTemplate(&file, XLSX, lang.English))
	var sheet struct {
		Columns []struct {
			Min int `xml:"min,attr"`
		} `xml:"cols>col"`
	}
	must(0, unmarshalPart(must(openWorkbook(file.Bytes())), "xl/worksheets/sheet1.xml", &sheet))
	if len(sheet.Columns) == 0 {
		t.Error("no columns are listed")
	}
	for i, column := range sheet.Columns {
		if column.Min != i+1 {
			t.Fatalf("got %v", sheet.Columns)
		}
	}
}

func exportJSON(t *testing.T, jobStore *store.Store, e Export) (jobs []jsonJob) {
	e.Format = JSON
	must(0, json.Unmarshal([]byte(export(t, jobStore, e)), &jobs))
	return jobs
}

func TestExportJSON(t *testing.T) {
	jobStore := correctedPump(t)
	j := exportJSON(t, jobStore, Export{})[0]
	if j.Tag != "=1+1" || j.Status != job.StatusSigned || !j.Simulated || *j.Checks[0].Value != 0.1 || *j.AsFound.Checks[0].Value != 0.25 || j.AsFoundReadings[0] != "rim: TIR 0.500 mm" {
		t.Errorf("got %+v", j)
	}
	if none := export(t, jobStore, Export{Format: JSON, Filter: store.Filter{Verdict: tolerance.Fail}}); none != "[]\n" {
		t.Errorf("got %q for no jobs", none)
	}
}

func TestExportGoesThroughEveryPageOnce(t *testing.T) {
	const rows = 2*exportPage + 9
	jobStore := newStore(t)
	must(mustRead(t, manyRows(rows), Options{}).Import(t.Context(), jobStore))
	for filter, want := range map[store.Filter]int{{}: rows, {Limit: exportPage}: exportPage, {Limit: exportPage + 1}: exportPage + 1, {Tag: "P-102"}: (rows + 5) / 7} {
		ids, told := map[string]bool{}, 0
		for _, j := range exportJSON(t, jobStore, Export{Filter: filter, Progress: func(written int) { told = written }}) {
			ids[j.ID] = true
		}
		if len(ids) != want || told != want {
			t.Errorf("%+v: %d jobs and progress %d, want %d", filter, len(ids), told, want)
		}
	}
}

func TestAnExportIsNotImported(t *testing.T) {
	jobStore := correctedPump(t)
	for _, format := range []Format{CSV, XLSX, JSON} {
		mustRefuse(t, export(t, jobStore, Export{Format: format}), "an export", "")
	}
	mustRefuse(t, "tag,part,rpm,offset_as_left_mm\nP-1,OTHER,900,0.1\n", "looks like a reading", "")
}

func TestXLSXKeepsAwkwardText(t *testing.T) {
	texts := []string{"<b>&\"", " _x0041_ ", "一行目\n二行目", "=1+1"}
	var file bytes.Buffer
	out := must(newXLSXWriter(&file, []heading{{name: "note"}}))
	for _, text := range texts {
		must(0, out.write([]value{textValue(text)}))
	}
	must(0, out.finish())
	book := must(excelize.OpenReader(&file))
	defer book.Close()
	for i, row := range must(book.GetRows("Jobs"))[1:] {
		if row[0] != texts[i] {
			t.Errorf("got %q, want %q", row[0], texts[i])
		}
	}
}
