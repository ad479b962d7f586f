package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// workbookOf writes rows of cells parted by | as xlsx. A cell may be value{number format}.
func workbookOf(rows string, merged ...string) string {
	const name = "Sheet1"
	book := excelize.NewFile()
	for r, line := range strings.Split(rows, "\n") {
		for c, text := range strings.Split(line, "|") {
			at := must(excelize.CoordinatesToCellName(c+1, r+1))
			text, format, _ := strings.Cut(strings.TrimSuffix(text, "}"), "{")
			if number, err := strconv.ParseFloat(text, 64); err == nil {
				must(0, book.SetCellValue(name, at, number))
			} else if text != "" {
				must(0, book.SetCellValue(name, at, text))
			}
			if format != "" {
				must(0, book.SetCellStyle(name, at, at, must(book.NewStyle(&excelize.Style{CustomNumFmt: &format}))))
			}
		}
	}
	for _, cells := range merged {
		from, to, _ := strings.Cut(cells, ":")
		must(0, book.MergeCell(name, from, to))
	}
	return must(book.WriteToBuffer()).String()
}

// An SPCL 180×140 allows 0.10 mm of offset and of gap difference up to 2000 rpm, and 0.05 mm at 3450.
func TestLayoutsOfTheTrade(t *testing.T) {
	const slow, fast = "K-1 SPCL 180×140 1480 unknown  ", "K-1 SPCL 180×140 3450 unknown  "
	const csvRow, bookRow, fastRow = "K-1,SPCL 180x140,1480,", "K-1|SPCL 180x140|1480|", "K-1|SPCL 180x140|3450|"
	const inInches = fast + "fail open; rim TIR 0.508 mm; face TIR 0.203 mm"
	const record = "芯出し記録\n保全係||||||||||単位：1/100mm\n設備番号|継手|回転数|外周||||面間\n|||上|下|左|右|上|下|左|右\n" +
		bookRow + "0|-30|-15|-15|0|2|1|1\nK-2|〃|同上|±0|+6|+3|+3|±0|▲2|▲1|▲1"
	recorded := []string{
		slow + "fail open; rim 0.000, -0.150, -0.300, -0.150 mm; gap 0.000, 0.010, 0.020, 0.010 mm",
		"K-2 SPCL 180×140 1480 unknown  pass open; rim 0.000, 0.030, 0.060, 0.030 mm; gap 0.000, -0.010, -0.020, -0.010 mm",
	}
	const twoRounds = slow + "pass open; rim TIR 0.600 mm; face TIR 0.300 mm; moved; rim TIR 0.060 mm; face TIR 0.030 mm"
	for name, c := range map[string]struct {
		content string
		want    []string
		notice  string
	}{
		"a curly inch mark in a heading": {workbookOf("tag|part|rpm|Rim (”)|Face [″]\n" + fastRow + "0.02|0.008"), []string{inInches}, ""},
		"inches in number formats": {
			workbookOf("tag|part|rpm|rim|face\n" + fastRow + `0.02{0.000\"" TIR"}|0.008{0.000"インチ"}`), []string{inInches}, "",
		},
		"thousandths written as inches": {"All in thousandths\ntag,part,rpm,rim,face\nK-1,SPCL 180x140,3450,.020,.008\n", []string{inInches}, "read in inches"},
		"limits above the headings": {
			workbookOf("機番|型式|回転数|許容値\n|||芯ずれ|面振れ\n"+bookRow+"0.05|0.05", "A1:A2", "B1:B2", "C1:C2", "D1:E1"),
			[]string{slow + "incomplete planned"}, "Column E (許容値 面振れ) holds limits",
		},
		"limits above the main row": {",,,Tolerance,\ntag,part,rpm,Rim,Face\n" + csvRow + "0.05,0.05\n", []string{slow + "incomplete planned"}, "holds limits"},
		"a form's fields above the header": {
			"Works 2,,,Date:,1 May\ntag,part,rpm,rim,face\n" + csvRow + "0.06,0.03\n",
			[]string{slow + "pass open; rim TIR 0.060 mm; face TIR 0.030 mm"}, "read in mm",
		},
		"a machine list's DBSE": {"Tag,Coupling,RPM,DBSE\n" + csvRow + "140\n", []string{slow + "incomplete planned"}, "may be the design value"},
		"a Japanese record":     {workbookOf(record, "A3:A4", "B3:B4", "C3:C4", "D3:G3", "H3:K3"), recorded, "read in 1/100 mm"},
		"the same as CSV":       {strings.ReplaceAll(record, "|", ",") + "\n", recorded, "read in 1/100 mm"},
		"hundredths in the unit column": {
			"tag,part,rpm,rim,face,diameter,unit\n" + csvRow + "6,3/100,180,0.01mm\n",
			[]string{slow + "pass open; rim TIR 0.060 mm; face TIR 0.030 mm; diameter 180 mm"}, "",
		},
		"degrees under a dial": {
			workbookOf("tag|part|rpm|Rim\n|||0°|90°|180°|270°\n"+bookRow+"0|0.2|0.4|0.2", "D1:G1"),
			[]string{slow + "fail open; rim 0.000, 0.200, 0.400, 0.200 mm"}, "",
		},
		"top and bottom only": {
			"tag,part,rpm,Rim top,Rim bottom,Face top,Face bottom\n" + csvRow + "0,0.04,0,0.02\nK-2,SPCL 180x140,1480,0,0.4,0,0.02\n",
			[]string{
				slow + "incomplete open; rim 0.000, x, 0.040, x mm; face 0.000, x, 0.020, x mm",
				"K-2 SPCL 180×140 1480 unknown  fail open; rim 0.000, x, 0.400, x mm; face 0.000, x, 0.020, x mm",
			}, "",
		},
		"the sign last":         {"tag;part;rpm;rim_12;rim_6\nK-1;SPCL 180x140;1480;0;0,4-\n", []string{slow + "fail open; rim 0.000, x, -0.400, x mm"}, ""},
		"a whole set in a cell": {"tag,part,rpm,rim\n" + csvRow + "上0 下0.4 左0.2 右0.2\n", []string{slow + "fail open; rim 0.000, 0.200, 0.400, 0.200 mm"}, ""},
		"the pump's type beside the coupling's": {
			"機番,型式,カップリング型式,回転数\nK-1,65X50AB,SPCL 180x140,1480\n", []string{slow + "incomplete planned"}, "in favour of column C",
		},
		"as found and as left in columns": {
			workbookOf("Equipment No.|Coupling Type|Motor RPM|As Found||As Left\n|||Rim|Face|Rim|Face\n"+bookRow+"0.6|0.3|0.06|0.03", "D1:E1", "F1:G1"),
			[]string{twoRounds}, "",
		},
		"three rows of headings": {
			",,,Before,,After,\ntag,part,rpm,Rim,Face,Rim,Face\n,,rpm,mm,mm,mm,mm\n" + csvRow + "0.6,0.3,0.06,0.03\n", []string{twoRounds}, "",
		},
		"as found and as left in rows": {"機番,型式,回転数,区分,外周,面\n" + csvRow + "調整前,0.6,0.3\n,,,調整後,0.06,0.03\n", []string{twoRounds}, ""},
		"as left above as found":       {"tag,part,rpm,stage,rim,face\n" + csvRow + "as left,0.06,0.03\n" + csvRow + "as found,0.6,0.3\n", []string{twoRounds}, ""},
		"reverse dials": {
			"tag,part,rpm,span,Stat Top,Stat Right,Stat Bottom,Stat Left,Mov Top,Mov Right,Mov Bottom,Mov Left,unit\n" + csvRow + "8,0,-10,-20,-10,0,10,20,10,mil\n",
			[]string{slow + "fail open; stationary 0.000, -0.254, -0.508, -0.254 mm; movable 0.000, 0.254, 0.508, 0.254 mm"}, "",
		},
		"formulas filled down, and a footer": {
			"tag,part,rpm,rim,face\n" + csvRow + "0.06,0.03\n,,,0,0\n,,,#DIV/0!,0\nChecked by,A. Jones,,,\n",
			[]string{slow + "pass open; rim TIR 0.060 mm; face TIR 0.030 mm"}, "Row 5 (Checked by) is below the table",
		},
		"tags made by number formats": {
			workbookOf("tag|part|rpm\n" + `7{"K-"000}|OTHER|900` + "\n" + `7{0000}|OTHER|900` + "\n" + `12345{00-000}|OTHER|900` + "\n1.1{0.00}|OTHER|900\n" + `A{"K-"@}|OTHER|900`),
			[]string{
				"K-007 OTHER 900 unknown  incomplete planned", "0007 OTHER 900 unknown  incomplete planned", "12-345 OTHER 900 unknown  incomplete planned",
				"1.10 OTHER 900 unknown  incomplete planned", "K-A OTHER 900 unknown  incomplete planned",
			}, "",
		},
		"a plan for a day to come": {"tag,part,rpm,date\nK-1,OTHER,900,2098-01-01\n", []string{"K-1 OTHER 900 unknown 2098-01-01 incomplete planned"}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			s := mustRead(t, c.content, Options{})
			if got := meanings(s); !slices.Equal(got, c.want) {
				t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(c.want, "\n"))
			}
			mustContain(t, fmt.Sprint(s.Warnings), c.notice)
		})
	}
}

func TestAGuessThatCouldPassIsRefused(t *testing.T) {
	const row, bookRow = "K-1,SPCL 180x140,1480,", "K-1|SPCL 180x140|1480|"
	for _, c := range []struct {
		content, want string
		option        Option
	}{
		{"Limit 0.003 in\ntag,part,rpm,rim\n" + row + "0.02\n", `speaks of "0.003 in"`, OptionUnit},
		{"Readings in thousandths\ntag,part,rpm,rim\n" + row + "2\n", `speaks of "thousandths"`, OptionUnit},
		{"Unit: mil\nUnit: mm\ntag,part,rpm,rim\n" + row + "2\n", `speaks of "mil"`, OptionUnit},
		{"tag,part,rpm,rim,Shims (in)\n" + row + "0.02,0.01\n", `speaks of "(in)"`, OptionUnit},
		{"tag,part,rpm,rim,note\n" + row + "0.02,all in inches\n", `speaks of "inches"`, OptionUnit},
		{workbookOf("tag|part|rpm|rim\n" + bookRow + `0.02{0.000" pouce"}`), `number format shows "pouce"`, OptionUnit},
		{workbookOf("tag|part|rpm|Impeller||Readings\n|||Type|Dia|Face\n"+bookRow+"open|420|0.2", "D1:E1"), "column E (Impeller Dia)", OptionMapping},
		{workbookOf("tag|part|rpm|Rim\n"+bookRow+"0|0.6", "D1:E1"), "column E: these numbers stand beside a dial's column", OptionMapping},
		{"tag,part,rpm,Rim,Unnamed: 4\n" + row + "0,0.6\n", "beside a dial's column", OptionMapping},
		{"tag,part,rpm,Rim,Bottom\n" + row + "0,0.6\n", "beside a dial's column", OptionMapping},
		{"tag,part,rpm,Rim,South\n" + row + "0,0.6\n", "beside a dial's column", OptionMapping},
		{workbookOf("tag|part|rpm\nK-1|OTHER|3{0.000}"), `shows as "3.000" but is stored as 3`, ""},
		{"tag,part,rpm,date,rim\n" + row + "2098-01-01,0.02\n", "readings cannot be of 2098-01-01", ""},
		{"tag,part,rpm\n〃,OTHER,900\n", "stands for the value above", ""},
		{"tag,part,rpm,stage,rim\n" + row + "as found,0.5\n" + row + "later,0.05\n", "neither as found nor as left", ""},
		{"tag,part,rpm,V offset,V angle\n" + row + "0.01,0.1mrad\n", "in both planes", ""},
		{"tag,part,rpm,V offset,V angle,H offset,H angle\n" + row + "0.01,0.1,0,0\n", "not an angle with its unit", OptionAngleUnit},
	} {
		mustRefuse(t, c.content, c.want, c.option)
	}
}

func TestImportedReadingsMeetTheDoubtsOfTypedOnes(t *testing.T) {
	for _, content := range []string{
		"tag,part,rpm,rim,face\nK-1,SPCL 180x140,3450,.018,.007\n",
		workbookOf("tag|part|rpm|rim|face\nK-1|SPCL 180x140|3450|0.02{.000}|0.01{.000}"),
	} {
		s := mustRead(t, content, Options{})
		got := must(s.Preview(t.Context(), nil))[0]
		if got.Verdict != tolerance.Incomplete || !slices.Equal(got.Doubts, []tolerance.DoubtID{tolerance.DoubtInches}) {
			t.Errorf("got %s with the doubts %v", got.Verdict, got.Doubts)
		}
		mustContain(t, s.Warnings[0].EN, "read in mm")

		s = mustRead(t, content, Options{Unit: units.Inches})
		if got := must(s.Preview(t.Context(), nil))[0]; got.Verdict != tolerance.Fail || s.entries[0].spec.Unit != units.Inches {
			t.Errorf("in inches it is %s, in a job in %s", got.Verdict, s.entries[0].spec.Unit)
		}
	}
}

func TestAnotherSystemsResultWithDimensionsAndAnOrder(t *testing.T) {
	// Over the flange's 180 mm, 0.02 mm/100 mm opens 0.036 mm and 0.08 opens 0.144, against a limit of 0.10.
	s := mustRead(t, "tag,part,rpm,Work order,Front foot,Rear foot,Vertical,,Horizontal,\n"+
		",,,,,,Offset,Angle (mm/100mm),Offset,Angle (mm/100mm)\n"+
		"K-1,SPCL 180x140,1480,4711,250,650,0.03,0.02,0,0\nK-2,SPCL 180x140,1480,4712,0.25,0.1,0.03,0.08,0,0\n", Options{})
	got := must(s.Preview(t.Context(), nil))
	if got[0].Verdict != tolerance.Pass || got[1].Verdict != tolerance.Fail || got[0].OrderNumber != "4711" {
		t.Errorf("got %+v", got)
	}
	if first, second := s.entries[0].spec.Setup, s.entries[1].spec.Setup; first.Rear != 650*units.Millimetre || second.Rear != 0 {
		t.Errorf("the rear feet are at %s and %s", first.Rear, second.Rear)
	}
}

func TestWorkbooksThatProgramsWrite(t *testing.T) {
	const leftToExcel = `<calcPr fullCalcOnLoad="1"/>`
	book := oneCellBook("rim", `<c><f>Raw!A1/100</f><v>0</v></c>`)
	book.properties = leftToExcel
	mustRefuse(t, book.file(), "saved without its value", "")

	book = oneCellBook("by", `<c t="inlineStr"><v>Ann</v><is><t>Ann</t></is></c>`)
	book.properties = leftToExcel
	book.sheets[0].rows += xmlRow(`<c r="C3"><f>A3</f><v>0</v></c>`)
	book.sheets = append(book.sheets, testSheet{name: "Calendar", rows: xmlRow("tag", `<c r="NZ1"><v>1</v></c>`)})
	want := []string{"P-1 SPCL 180 1750 Ann  incomplete planned"}
	for _, book.folder = range []string{"", "."} {
		if got := meanings(mustRead(t, book.file(), Options{})); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestEveryMeaningIsAHeading(t *testing.T) {
	for _, group := range Meanings() {
		for _, m := range group.Meanings {
			if got := readHeading(m.Name); string(got.field) != m.Name {
				t.Errorf("%s is read as %q", m.Name, got.field)
			}
		}
	}
	for language, list := range wordLists() {
		for f, headings := range list.Fields {
			for _, heading := range headings {
				if got := readHeading(heading); got.field != f {
					t.Errorf("%s: %s is read as %q, want %s", language, heading, got.field, f)
				}
			}
		}
	}
}
