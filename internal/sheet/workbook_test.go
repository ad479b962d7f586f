package sheet

import (
	"archive/zip"
	"cmp"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"testing"
)

// testBook is a workbook's XML, spelt out to hold what Excel writes and libraries do not.
type testBook struct {
	properties string
	sheets     []testSheet
	// folder holds the parts, if not xl.
	folder string
}

type testSheet struct{ name, state, rows, after string }

// The styles of a testBook, after the general one.
const testStyles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-411]ggge&quot;年&quot;m&quot;月&quot;d&quot;日&quot;"/>` +
	`<numFmt numFmtId="165" formatCode="0.000\ &quot;in&quot;;[Red]\-0.000"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
	`<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="2"/><xf numFmtId="9"/></cellXfs></styleSheet>`

func (b testBook) file() string {
	parts := map[string]string{
		"xl/styles.xml":        testStyles,
		"xl/sharedStrings.xml": `<sst><si><r><t>山</t></r><r><t>田</t></r><rPh sb="0" eb="2"><t>ヤマダ</t></rPh></si></sst>`,
	}
	folder := cmp.Or(b.folder, "xl")
	var sheets, relations string
	for i, s := range b.sheets {
		sheets += fmt.Sprintf(`<sheet name=%q state=%q sheetId="9" r:id="r%d"/>`, s.name, cmp.Or(s.state, "visible"), i)
		relations += fmt.Sprintf(`<Relationship Id="r%d" Type="x/worksheet" Target="/%s/worksheets/%[1]d.xml"/>`, i, folder)
		parts[fmt.Sprintf("xl/worksheets/%d.xml", i)] = `<worksheet><sheetData>` + s.rows + `</sheetData>` + s.after + `</worksheet>`
	}
	parts["xl/workbook.xml"] = `<workbook xmlns:r="r">` + b.properties + `<sheets>` + sheets + `</sheets></workbook>`
	parts["xl/_rels/workbook.xml.rels"] = `<Relationships>` + relations +
		`<Relationship Type="x/styles" Target="styles.xml"/><Relationship Type="x/sharedStrings" Target="sharedStrings.xml"/></Relationships>`
	var file strings.Builder
	archive := zip.NewWriter(&file)
	parts["_rels/.rels"] = `<Relationships><Relationship Type="x/officeDocument" Target="` + folder + `/workbook.xml"/></Relationships>`
	for name, content := range parts {
		name = path.Clean(strings.Replace(name, "xl/", folder+"/", 1))
		must(io.WriteString(must(archive.Create(name)), content))
	}
	must(0, archive.Close())
	return file.String()
}

// xmlRow takes cells as XML, or else as text.
func xmlRow(cells ...string) string {
	for i, c := range cells {
		if !strings.HasPrefix(c, "<") {
			cells[i] = `<c t="inlineStr"><is><t>` + c + `</t></is></c>`
		}
	}
	return "<row>" + strings.Join(cells, "") + "</row>"
}

func oneCellBook(heading, cell string) testBook {
	return testBook{sheets: []testSheet{{name: "Jobs", rows: xmlRow("tag", "part", "rpm", heading) + xmlRow("P-1", "SPCL 180", `<c><v>1750</v></c>`, cell)}}}
}

func TestWorkbookCells(t *testing.T) {
	for _, c := range []struct{ heading, cell, properties, want string }{
		{"by", `<c t="s"><v>0</v></c>`, "", "1750 山田  "},
		{"by", `A_x000A_B`, "", "1750 A B  "},
		{"by", `<c t="str"><f>""</f><v></v></c>`, "", "1750 unknown  "},
		{"date", `<c s="1"><v>46097.75</v></c>`, "", "2026-03-16"},
		{"date", `<c s="2"><v>44635</v></c>`, `<workbookPr date1904="1"/>`, "2026-03-16"},
		{"date", `<c><v>44635</v></c>`, `<workbookPr date1904="true"/>`, "2026-03-16"},
		{"date", `<c t="d"><v>2026-03-16T00:00:00Z</v></c>`, "", "2026-03-16"},
		{"offset", `<c><f>0.4-0.3</f><v>0.10000000000000003</v></c>`, "", "incomplete open; offset 0.100 mm"},
		{"offset", `<c s="4"><v>0.1040</v></c>`, "", "fail open; offset 0.104 mm"},
		{"offset", `<c><v>5.5511151231257827E-47</v></c>`, "", "offset 0.000 mm"},
		{"offset", `<c><v>1.125</v></c>`, "", "offset 1.125 mm"},
		{"offset", `<c s="3"><v>1E-2</v></c>`, "", "fail open; offset 0.254 mm"},
	} {
		book := oneCellBook(c.heading, c.cell)
		book.properties = c.properties
		mustContain(t, meanings(mustRead(t, book.file(), Options{}))[0], c.want)
	}
	for cell, want := range map[string]string{
		`<c><f>A1-B1</f></c>`:                 "row 2, column D (offset): this formula was saved without its value",
		`<c><f>A1-B1</f><v/></c>`:             "saved without its value",
		`<c t="e"><f>1/0</f><v>#REF!</v></c>`: "shows the error #REF!",
		`<c t="b"><v>0</v></c>`:               `"FALSE" is not a number`,
		`<c s="1"><v>46024</v></c>`:           "turned this into a date or time (2026-01-02)",
		`<c s="5"><v>0.05</v></c>`:            "percentage",
		`<c t="s"><v>7</v></c>`:               "damaged",
		`<c><v>1</v>`:                         "damaged",
		`<c r="XFD2"><v>1</v></c>`:            "200 columns at most",
	} {
		mustRefuse(t, oneCellBook("offset", cell).file(), want, "")
	}
}

func TestMergedCells(t *testing.T) {
	book := testBook{sheets: []testSheet{{
		name: "Jobs",
		rows: xmlRow("Pump alignment") + xmlRow("tag", "part", "rpm", "unit", "Rim") + xmlRow(`<c r="E3"><v>12</v></c>`, "3", "6", "9") +
			xmlRow("P-1", "FCL-160", "900", "mil", "0", "1", "2", "1") + xmlRow("P-2", `<c r="E5"><v>0</v></c>`, "10", "20", "10"),
		after: `<mergeCells><mergeCell ref="A1:H1"/><mergeCell ref="A2:A3"/><mergeCell ref="E2:H2"/>` +
			`<mergeCell ref="B4:B5"/><mergeCell ref="C4:C5"/><mergeCell ref="D4:D1048576"/></mergeCells>`,
	}}}
	want := []string{
		"P-1 FCL-160 900 unknown  incomplete open; rim 0.000, 0.025, 0.051, 0.025 mm",
		"P-2 FCL-160 900 unknown  fail open; rim 0.000, 0.254, 0.508, 0.254 mm",
	}
	if got := meanings(mustRead(t, book.file(), Options{})); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestChoiceOfWorksheet(t *testing.T) {
	jobs := func(name, state string) testSheet {
		return testSheet{name: name, state: state, rows: xmlRow("tag", "part", "rpm") + xmlRow(name, "OTHER", "900")}
	}
	book := testBook{sheets: []testSheet{{name: "Read me", rows: xmlRow("hello")}, jobs("Old", "hidden"), jobs("March", ""), {name: "Empty"}}}
	s := mustRead(t, book.file(), Options{})
	mustContain(t, fmt.Sprint(meanings(s), s.Warnings), "[March OTHER", `Only worksheet "March" was read`)

	book.sheets = append(book.sheets, jobs("April", ""))
	mustRefuse(t, book.file(), `several worksheets hold jobs, ["March" "April"]`, OptionWorksheet)
	mustContain(t, meanings(mustRead(t, book.file(), Options{Worksheet: "old"}))[0], "Old OTHER")
	_, err := read(t, book.file(), Options{Worksheet: "May"})
	mustContain(t, fmt.Sprint(err), "name one of", "April")
}

func TestOversizedAndDamagedWorkbooks(t *testing.T) {
	mustRefuse(t, testBook{sheets: []testSheet{{name: "Bomb", rows: strings.Repeat(" ", maxUnpacked)}}}.file(), "unpacks to too much", "")
	mustRefuse(t, testBook{sheets: []testSheet{{name: "Long", rows: strings.Repeat(xmlRow("<c><v>1</v></c>"), 2*maxRows)}}}.file(), "rows at most", "")
	whole := oneCellBook("note", "a").file()
	mustRefuse(t, whole[:len(whole)/2], "damaged", "")
}
