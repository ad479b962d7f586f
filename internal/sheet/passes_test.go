package sheet

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/store"
	"aligntool/internal/units"
)

// At this speed the coupling allows 0.10 mm of offset, which is a rim TIR of 0.20 mm.
const (
	logHeader = "tag,part,rpm,date,rim,face"
	logStart  = "K-1,SPCL 180x140,1480,2026-02-02,"
	goodRow   = logStart + "0.06,0.03"
	badRow    = logStart + "0.6,0.03"
)

// mustGive checks the verdicts of a sheet's jobs, and that its warnings hold a text.
func mustGive(t *testing.T, content string, options Options, verdicts, warning string) {
	t.Helper()
	s, err := read(t, content, options)
	if err != nil {
		t.Errorf("%.200q: %v", content, err)
		return
	}
	var got []string
	for _, outcome := range must(s.Preview(t.Context(), nil)) {
		got = append(got, string(outcome.Verdict))
	}
	if strings.Join(got, " ") != verdicts {
		t.Errorf("%.200q gives %q, want %s", content, got, verdicts)
	}
	mustContain(t, fmt.Sprint(s.Warnings), warning)
}

func TestOnlyANoteAboutTheReadingsGivesTheirUnit(t *testing.T) {
	const table = "\n" + logHeader + "\n" + logStart + "60,3\n"
	for _, note := range []string{"軸受振動 単位：μm", "Bearing play, unit: um", "Vibration,Unit:,µm", "(単位：μm) 振動", "Shim units: mil"} {
		mustRefuse(t, note+table, "the sheet speaks of", OptionUnit)
	}
	for _, note := range []string{"芯出し記録（単位：1/100mm）", "Dial readings unit: 0.01mm", "Date:,1 May,Unit:,0.01mm"} {
		mustGive(t, note+table, Options{}, "fail", "read in 1/100 mm")
	}
	mustGive(t, "Alle Maße in mm\n"+logHeader+"\n"+badRow, Options{}, "fail", `The sheet says "Alle Maße in mm"`)
}

func TestAUnitIsSaidAndMustAgreeWithTheUsers(t *testing.T) {
	const ofVibration = logHeader + ",Vibration,Unit\n" + logStart + "60,3,28,um\n"
	mustRefuse(t, ofVibration, "may be the unit of column G (Vibration)", OptionMapping)
	mustRefuse(t, ",,,,,,Vibration,\n"+logHeader+",Unit,Level\n"+logStart+"60,3,um,28\n", "may be the unit of", OptionMapping)
	mustGive(t, ofVibration, Options{Unit: units.Hundredths, Columns: map[string]string{"unit": Skip}}, "fail", "as you said")

	const inColumn = logHeader + ",unit\n" + logStart + "60,30,um\n"
	const inHeadings = "tag,part,rpm,date,rim (mil),face (mil)\n" + logStart + "20,1\n"
	mustGive(t, inColumn, Options{}, "pass", "where column G (unit) says so")
	mustGive(t, inHeadings, Options{}, "fail", "read in mil where their heading says so")
	for _, content := range []string{inColumn, inHeadings, "Unit: in\n" + logHeader + "\n" + goodRow} {
		_, err := read(t, content, Options{Unit: units.Hundredths})
		mustContain(t, fmt.Sprint(err), "you gave the unit 1/100 mm")
	}
	mustGive(t, inColumn+"K-2,SPCL 180x140,1480,,60,3,\n", Options{Unit: units.Hundredths}, "pass fail", "as you said")
	mustGive(t, "Unit: um\n"+logHeader+"\n"+badRow, Options{Unit: units.MM}, "fail", "though the sheet says")
}

func TestNoRowPassesBesideWhatSpeaksAgainstIt(t *testing.T) {
	with := func(heading, row, text string) string {
		return logHeader + "," + heading + "\n" + row + "," + text + "\n"
	}
	for _, c := range []struct{ heading, text, want string }{
		{"#3 Rim", "0.6", "would pass without it"},
		{"Recheck B", "60", "would pass without it"},
		{"振れ量", "-0.4", "would pass without it"},
		{"Again", `"0,0.3,0.6,0.3"`, "would pass without it"},
		{"Outcome", "Not OK", "says that this row failed"},
		{"判定", "×", "says that this row failed"},
		{"note", "FAILED - redo", "says that this row failed"},
	} {
		mustRefuse(t, with(c.heading, goodRow, c.text), c.want, OptionMapping)
		mustGive(t, with(c.heading, badRow, c.text), Options{}, "fail", "")
		skipped := Options{Columns: map[string]string{units.Normalize(c.heading): Skip}}
		mustGive(t, with(c.heading, goodRow, c.text), skipped, "pass", "")
	}
	for _, c := range []struct{ heading, text, warning string }{
		{"#Rim old", "0.6", "has # before its heading"},
		{"Motor kW", "2.2", "is not known"},
		{"Crew", "4711", "is not known"},
		{"Result as found", "FAIL", "is not known"},
		{"Guard refitted", "x", "is not known"},
		{"Offset tol", "0.05", "holds limits"},
		{"Shaft dia (mm)", "48", "bears on no verdict"},
	} {
		mustGive(t, with(c.heading, goodRow, c.text), Options{}, "pass", c.warning)
	}
	mustRefuse(t, with("Coupling dia (mm)", goodRow, "30"), "may be the diameter on which the face was read", OptionMapping)
}

func TestUnreadReadingsDoNotQuietlyBecomeAPlan(t *testing.T) {
	_, err := read(t, "tag;part;rpm;Radiaal;Axiaal\nK-1;FCL-160;900;0,4;0,1\n", Options{})
	mustContain(t, fmt.Sprint(err), "column D (Radiaal)", "would be a planned job")
	mustGive(t, "tag,part,rpm,Crew,Shift\nK-1,FCL-160,900,2,1\n", Options{}, "incomplete", "every row is a planned job")
}

// styled returns a workbook with some cells struck through, and with a row hidden if its number is not 0.
func styled(rows, from, to string, hidden int) string {
	book := must(excelize.OpenReader(strings.NewReader(workbookOf(strings.ReplaceAll(rows, ",", "|")))))
	must(0, book.SetCellStyle("Sheet1", from, to, must(book.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}}))))
	if hidden != 0 {
		must(0, book.SetRowVisible("Sheet1", hidden, false))
	}
	return must(book.WriteToBuffer()).String()
}

func TestAPassDoesNotHideAFailOfTheSameDay(t *testing.T) {
	const plain = logHeader + "\n" + badRow + "\n" + goodRow
	marked := func(heading, bad, good string) string {
		return logHeader + "," + heading + "\n" + badRow + "," + bad + "\n" + goodRow + "," + good + "\n"
	}
	for _, content := range []string{plain, marked("End", "Drive", "Driven"), marked("位置", "前", "後"), styled(plain, "H1", "H1", 3)} {
		mustRefuse(t, content, "would hide the fail in row 2", OptionSameDay)
	}
	mustGive(t, plain, optionsOf(t, Mapping{SameDay: "in-order"}), "fail pass", "")
	mustGive(t, styled(plain, "H1", "H1", 3), Options{InOrder: true}, "fail pass", "Hidden rows, such as row 3")
	mustGive(t, strings.Replace(plain, "02-02", "02-01", 1), Options{}, "fail pass", "")
	mustGive(t, strings.ReplaceAll(plain, "2026-02-02", ""), Options{}, "fail pass", "only because it is lower")
	mustGive(t, marked("note", "As left; no shims", "as found"), Options{}, "fail", "")
	mustGive(t, marked("Phase", "調整前", "調整後"), Options{}, "pass", "")
	mustGive(t, marked("種別", "実測", "目標値"), Options{}, "fail", "Row 3 holds limits or targets")
	mustGive(t, styled(plain, "A3", "F3", 0), Options{}, "fail", "Row 3 is struck through")
	mustRefuse(t, styled(plain, "E3", "E3", 0), "row 3, column E (rim): this is struck through", "")
}

func TestNoRowPassesInMillimetresBesideASignOfInches(t *testing.T) {
	for _, readings := range []string{".018,.003", "0.018,0.003", `0.018in,0.003in`} {
		content := logHeader + "\n" + goodRow + "\nK-2,SPCL 180x140,1480,," + readings + "\n"
		mustRefuse(t, content, "row 3 looks like inches", OptionUnit)
		mustGive(t, content, Options{Unit: units.Inches}, "fail fail", "read in inches")
	}

	const table = logHeader + "\n" + goodRow
	book := must(excelize.OpenReader(strings.NewReader(workbookOf(strings.ReplaceAll(table, ",", "|")))))
	must(0, book.SetSheetName("Sheet1", "Log (inch)"))
	mustRefuse(t, must(book.WriteToBuffer()).String(), `speaks of "inch"`, OptionUnit)
	_, err := Read("pumps_inches.csv", strings.NewReader(table), must(store.LoadSite(t.TempDir())), Options{})
	mustContain(t, fmt.Sprint(err), `speaks of "inches"`)
}

func TestASecondImportNamesTheOneThatItCorrects(t *testing.T) {
	for _, content := range []string{logHeader + "\n" + goodRow, "tag,part,rpm,rim,face\nK-1,SPCL 180x140,1480,0.06,0.03"} {
		jobs := newStore(t)
		wrong := must(mustRead(t, content, Options{}).Save(t.Context(), jobs))[0]
		first := must(FindImport(jobs, "field.csv"))

		tried := mustRead(t, content, Options{Unit: units.Inches})
		must(tried.Try(t.Context(), jobs))
		saved := mustRead(t, content, Options{Unit: units.Inches})
		right := must(saved.Save(t.Context(), jobs))[0]
		for _, s := range []*Sheet{tried, saved} {
			mustContain(t, fmt.Sprint(s.Warnings), "The earlier job of K-1 still stands", "import "+first.ID+" --cancel")
		}

		_, err := FindImport(jobs, "field.csv")
		if errs.CodeOf(err) != errs.Conflict {
			t.Fatalf("the file's name gave %v", err)
		}
		mustContain(t, err.Error(), first.ID, latestImport(jobs).ID)
		must(must(FindImport(jobs, first.ID)).Cancel(t.Context(), jobs, "Ann", "wrong unit"))
		for id, want := range map[string]job.Status{wrong.ID: job.StatusCancelled, right.ID: job.StatusOpen} {
			if got := must(jobs.Get(t.Context(), id)).Status; got != want {
				t.Errorf("a job is %s, want %s", got, want)
			}
		}

		grown := mustRead(t, content+"\n"+strings.ReplaceAll(strings.Split(content, "\n")[1], "K-1", "K-2"), Options{Unit: units.Inches})
		must(grown.Save(t.Context(), jobs))
		if warnings := fmt.Sprint(grown.Warnings); strings.Contains(warnings, "imported before") {
			t.Errorf("a sheet that only grew got %s", warnings)
		}
	}
}

func TestAMissingOrMalformedMappingSaysWhatIsWanted(t *testing.T) {
	_, err := MappingsIn(t.TempDir()).Load("plant")
	mustContain(t, fmt.Sprint(err), "or under any other name")

	path := filepath.Join(t.TempDir(), "plant.json")
	must(0, os.WriteFile(path, []byte("{}"), 0o600))
	_, err = ReadMapping(path)
	mustContain(t, fmt.Sprint(err), "TOML", "[columns]")
}
