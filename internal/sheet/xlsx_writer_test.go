package sheet

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func TestAWorkbookHasAFrozenHeaderThatFilters(t *testing.T) {
	file := export(t, correctedPump(t), Export{Format: XLSX})
	var sheet struct {
		Pane struct {
			Rows  int    `xml:"ySplit,attr"`
			State string `xml:"state,attr"`
		} `xml:"sheetViews>sheetView>pane"`
		Filter struct {
			Cells string `xml:"ref,attr"`
		} `xml:"autoFilter"`
	}
	must(0, unmarshalPart(must(openWorkbook([]byte(file))), "xl/worksheets/sheet1.xml", &sheet))
	want := "A1:" + columnLetter(len(exportColumns(lang.English))-1) + "2"
	if sheet.Pane.Rows != 1 || sheet.Pane.State != "frozen" || strings.ReplaceAll(sheet.Filter.Cells, "$", "") != want {
		t.Errorf("got %+v, want one frozen row and a filter over %s", sheet, want)
	}
}

func TestTheTemplateOffersPartsAndUnitsThatAreRead(t *testing.T) {
	var file bytes.Buffer
	must(0, WriteTemplate(&file, XLSX, lang.English))
	book := must(excelize.OpenReader(&file))
	defer book.Close()
	headings := must(book.GetRows(jobsSheet))[0]
	offered := map[string]string{}
	for _, rule := range must(book.GetDataValidations(jobsSheet)) {
		first, _, _ := strings.Cut(rule.Sqref, ":")
		column, _, err := excelize.CellNameToCoordinates(first)
		if err != nil || rule.ShowErrorMessage {
			t.Fatalf("the list for %s refuses what is typed, or is misplaced: %v", rule.Sqref, err)
		}
		offered[headings[column-1]] = rule.Formula1
	}

	mustContain(t, offered["unit"], "mm", "mil")
	for name := range strings.SplitSeq(strings.Trim(offered["unit"], `"`), ",") {
		must(units.ParseUnit(name))
	}
	mustContain(t, offered["part"], "Lists!$A$1:")
	names, parts := must(book.GetCols(listsSheet))[0], must(catalog.Load(""))
	if !slices.Contains(names, "SPCL 180×140") || !slices.Contains(names, "FCL-160") {
		t.Errorf("the parts are %q", names)
	}
	for _, name := range names {
		must(parts.Find(name))
	}
}
