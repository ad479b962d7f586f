package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/width"

	"aligntool/internal/lang"
	"aligntool/internal/textfile"
	"aligntool/internal/units"
)

// mustBeTheSample checks the values, and that the logbook would know every row again.
func mustBeTheSample(t *testing.T, content string, options Options) {
	t.Helper()
	s, clean := mustRead(t, content, options), mustRead(t, sample, Options{})
	if got := meanings(s); !slices.Equal(got, sampleMeaning) {
		t.Fatalf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(sampleMeaning, "\n"))
	}
	for i, e := range s.entries {
		if e.key != clean.entries[i].key {
			t.Errorf("%s would be imported again", e.spec.Tag)
		}
	}
}

// resaved is the sample with another separator, and each cell put through edit. Row 0 is the header.
func resaved(separator rune, edit func(row int, heading, text string) string) string {
	records := must(csv.NewReader(strings.NewReader(sample)).ReadAll())
	header := slices.Clone(records[0])
	for r, record := range records {
		for c := range record {
			record[c] = edit(r, header[c], record[c])
		}
	}
	var out strings.Builder
	w := csv.NewWriter(&out)
	w.Comma = separator
	if err := w.WriteAll(records); err != nil {
		panic(err)
	}
	return out.String()
}

var plainNumber = regexp.MustCompile(`^-?[0-9]+(\.[0-9]+)?$`)

func withNumbers(separator rune, edit func(heading, text string) string) string {
	return resaved(separator, func(_ int, heading, text string) string {
		if plainNumber.MatchString(text) {
			return edit(heading, text)
		}
		return text
	})
}

func withHeadings(edit func(string) string) string {
	return resaved(',', func(row int, _, text string) string {
		if row == 0 {
			return edit(text)
		}
		return text
	})
}

func withDates(layout string) string {
	return resaved(',', func(row int, heading, text string) string {
		if row > 0 && heading == "date" {
			return must(time.Parse(time.DateOnly, text)).Format(layout)
		}
		return text
	})
}

func encoded(e encoding.Encoding, text string) string { return must(e.NewEncoder().String(text)) }

func TestTheSampleGivesOneResultInEveryForm(t *testing.T) {
	same := func(_, text string) string { return text }
	decimalComma := func(_, text string) string { return strings.Replace(text, ".", ",", 1) }
	header, rows, _ := strings.Cut(sample, "\n")
	reversed := must(csv.NewReader(strings.NewReader(sample)).ReadAll())
	var backwards strings.Builder
	for _, record := range reversed {
		slices.Reverse(record)
		backwards.WriteString(` "` + strings.Join(record, `" , "`) + "\"\r")
	}
	forms := map[string]string{
		"BOM and CRLF":              "\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n"),
		"UTF-16 with tabs":          encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), withNumbers('\t', same)),
		"UTF-16 big-endian":         encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), sample),
		"Shift_JIS":                 encoded(japanese.ShiftJIS, sample),
		"semicolons":                withNumbers(';', same),
		"decimal commas":            withNumbers(';', decimalComma),
		"quoted decimal commas":     withNumbers(',', decimalComma),
		"sep line":                  "sep=|\n" + withNumbers('|', same),
		"reversed, quoted, padded":  backwards.String(),
		"full-width":                withNumbers(',', func(_, text string) string { return width.Widen.String(text) }),
		"Unicode minus":             withNumbers(',', func(_, text string) string { return strings.Replace(text, "-", "−", 1) }),
		"title and empty rows":      "\"North\" plant; pumps, 2026\n\n,,,\n" + header + "\n\n  \n" + rows + ",,,,\n\n",
		"comments, total, reheaded": "# exported\n" + header + "\n# pumps\n" + rows + header + "\nTotal,,11700\n",
		"trailing separators":       header + "\n" + strings.ReplaceAll(rows, "\n", ",\n"),
		"unused template rows":      sample + strings.Repeat(",", 21) + "mm,\n",
		"extra columns":             "No.,Remarks,Machine,#rim check," + header + "\n1,a,b,c," + strings.ReplaceAll(strings.TrimSpace(rows), "\n", "\n1,a,b,c,"),
		"headings as words":         withHeadings(func(h string) string { return strings.ToUpper(strings.ReplaceAll(h, "_", " ")) + " " }),
		"Japanese headings": "機器番号,型番,回転数（min⁻¹）,測定者,測定日,外周 １２時,外周 ３時,外周 ６時,外周 ９時,端面12,端面3,端面6,端面9," +
			"隙間_12,隙間_3,隙間_6,隙間_9,芯ずれ,面間（mm）,たわみ,直径,単位,備考\n" + rows,
		"two-row header": "tag,part,rpm,by,date,Rim,,,,Face,,,,Gap,,,,offset,spacing,sag,diameter,unit,note\n,,,,,12,3,6,9,12,3,6,9,12,3,6,9,,,,,,\n" + rows,
		"units row":      header + "\n,,rpm" + strings.Repeat(",", 15) + "mm,[mm],-,,,\n" + rows,
		"units in cells": resaved(',', func(row int, heading, text string) string {
			switch {
			case row == 0 || heading != "unit" && !plainNumber.MatchString(text):
				return text
			case heading == "unit":
				return ""
			case heading == "rpm":
				return text + " rpm"
			case row == 5:
				return text + " thou"
			}
			return fmt.Sprintf("%d µm", must(units.ParseLength(text, "mm"))/units.Micrometre)
		}),
		"dashes for nothing": resaved(',', func(_ int, _, text string) string { return map[bool]string{true: "－", false: text}[text == ""] }),
		"grouped speeds": withNumbers(';', func(heading, text string) string {
			if heading == "rpm" && len(text) == 4 {
				return text[:1] + map[bool]string{true: ".", false: "\u00a0"}[text == "1750"] + text[1:]
			}
			return decimalComma("", text)
		}),
		"date serials": strings.NewReplacer("2026-03-16", "46097", "2026-04-20", "46132.5").Replace(sample),
		"era dates":    strings.NewReplacer("2026-03-16", "令和８年３月１６日（月）", "2026-04-02", "R8.4.2").Replace(sample),
	}
	for _, layout := range []string{
		"2006/1/2", "2006.01.02", "20060102", "2006年1月2日", "02/01/2006", "1/2/2006", "02.01.2006", "2-Jan-06", "2 January 2006", "Mon, Jan 2, 2006",
		"2006-01-02T15:04:05+09:00", "1/2/2006 3:04 PM",
	} {
		forms["dates like "+layout] = withDates(layout)
	}
	for name, content := range forms {
		t.Run(name, func(t *testing.T) { mustBeTheSample(t, content, Options{}) })
	}
}

func TestRowsMeanWhatTheySay(t *testing.T) {
	const start, shown = "P-1,SPCL 180,1750,Ann,2026-01-05,", "P-1 SPCL 180 1750 Ann 2026-01-05 "
	for _, c := range []struct {
		columns, cells string
		options        Options
		want           string
	}{
		{"rim,face_tir", "0.2,0.1", Options{}, "pass open; rim TIR 0.200 mm; face TIR 0.100 mm"},
		{"rim,gap,sag", "0.2,0.1,0.02", Options{}, "incomplete open; rim TIR 0.200 mm; gap TIR 0.100 mm; sag 0.02 mm"},
		{"rim,face,diameter", "0.2,0.06,90", Options{}, "fail open; rim TIR 0.200 mm; face TIR 0.060 mm; diameter 90 mm"},
		{"rim_12,rim_3,rim_6,rim_9,face", "0,0.01,x,0.01,0.01", Options{}, "pass open; rim 0.000, 0.010, x, 0.010 mm; face TIR 0.010 mm"},
		{"rim_12,rim_3,rim_6,rim_9,face", "0,0.01,-,0.01,0.01", Options{}, "incomplete open; rim 0.000, 0.010, x, 0.010 mm; face TIR 0.010 mm"},
		{"rim_12,rim_3,rim_9,face", "0,0.01,0.01,0.01", Options{}, "incomplete open; rim 0.000, 0.010, x, 0.010 mm; face TIR 0.010 mm"},
		{"rim_12,rim_3,rim_6,rim_9,face", "0,x,0.01,x,0.01", Options{}, "incomplete open; rim 0.000, x, 0.010, x mm; face TIR 0.010 mm"},
		{"rim_12,rim_3,rim_6,rim_9,rim_closing,face", "0,0,0,0,0.05,0.01", Options{}, "incomplete open; rim 0.000, 0.000, 0.000, 0.000 mm, closing 0.050 mm; face TIR 0.010 mm"},
		{"rim_12,rim_3,rim_6,rim_9,rim,face", "0,0.01,0.02,0.01,0.02,0", Options{}, "pass open; rim 0.000, 0.010, 0.020, 0.010 mm; face TIR 0.000 mm"},
		{"rim [mil],face_um", "10,50", Options{}, "fail open; rim TIR 0.254 mm; face TIR 0.050 mm"},
		{"rim,face", `0.01",0.002"`, Options{}, "fail open; rim TIR 0.254 mm; face TIR 0.051 mm"},
		{"rim,face", "0.01,0.002", Options{Unit: units.Inches}, "fail open; rim TIR 0.254 mm; face TIR 0.051 mm"},
		{"rim,unit", `"1,250",um`, Options{Decimal: units.CommaThousands}, "fail open; rim TIR 1.250 mm"},
		{"rim", `"1,250"`, Options{Decimal: units.CommaDecimal}, "fail open; rim TIR 1.250 mm"},
		{"rim,face", `"1,250","0,05"`, Options{}, "fail open; rim TIR 1.250 mm; face TIR 0.050 mm"},
		{"sag,note", "0.02,later", Options{}, "incomplete planned; sag 0.02 mm"},
	} {
		s := mustRead(t, "tag,part,rpm,by,date,"+c.columns+"\n"+start+c.cells+"\n", c.options)
		if got := meanings(s)[0]; got != shown+c.want {
			t.Errorf("%s = %s:\n got %s\nwant %s", c.columns, c.cells, got, shown+c.want)
		}
	}
}

func TestOptionsAndWarnings(t *testing.T) {
	content := encoded(charmap.Windows1252, "tag;part;rpm;by;date;rim;SAP class;\nP-1;SPCL 180×140;900;Müller;01/02/26;50 µm;7;?\nP-2;SCE200 50×80;;;\n")
	for order, day := range map[DateOrder]string{DayFirst: "2026-02-01", MonthFirst: "2026-01-02", YearFirst: "2001-02-26"} {
		s := mustRead(t, content, Options{Dates: order, By: "Ann"})
		want := []string{"P-1 SPCL 180×140 900 Müller " + day + " incomplete open; rim TIR 0.050 mm", "P-2 SCE200 50×80 0 Ann  incomplete planned"}
		if got := meanings(s); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
		mustContain(t, fmt.Sprint(s.Warnings), "windows-1252", "Column G (SAP class) is not known", "Column H has no heading")
	}
	s := mustRead(t, encoded(charmap.Windows1251, "tag,part,rpm,by\nP-1,OTHER,900,Иванов\n"), Options{Encoding: must(textfile.ParseEncoding("cp1251"))})
	mustContain(t, meanings(s)[0], "Иванов")
}

func TestWhatIsUnclearIsRefused(t *testing.T) {
	row := func(columns, cells string) string {
		return "tag,part,rpm," + columns + "\nP-1,FCL-160,900," + cells + "\n"
	}
	for _, c := range []struct {
		content, want string
		option        Option
	}{
		{row("date", "01/02/2026"), `row 2, column D (date): "01/02/2026" may be 2026-02-01 or 2026-01-02`, OptionDates},
		{row("date", "13/01/2026") + "P-2,OTHER,9,01/13/2026\nP-3,OTHER,9,01/02/2026\n", "row 4, column D", OptionDates},
		{row("date", "26/03/16"), "may be 2016-03-26 or 2026-03-16", OptionDates},
		{row("date", "2026-02-30"), "is not a date", ""},
		{row("date", "3/16"), "is not a date", ""},
		{row("spacing", `"1,250"`), `column D (spacing): "1,250" reads two ways: write 1.2500 or 1250`, OptionDecimal},
		{"tag;part;rpm;rim;unit\nP-1;OTHER;900;1.250;um\n", `"1.250" reads two ways`, OptionDecimal},
		{"tag,part,rpm\nP-1,OTHER,1.750\n", "column C (rpm)", ""},
		{"tag,part,rpm\nP-1,OTHER,1.75\n", "may be a mistyped 1750", ""},
		{"tag,part\nP-1,OTHER\n", "row 2: the speed is missing", ""},
		{"Readings in inches\n" + row("rim", "0.01"), `speaks of "inches"`, OptionUnit},
		{"1/100mm の目盛\n" + row("rim", "5"), `speaks of "1/100"`, OptionUnit},
		{row("rim,unit", "0.01,in") + "P-2,OTHER,900,0.01,\n", "row 3, column D (rim): this value has no unit", OptionUnit},
		{row("rim (in),face", "0.01,0.01"), "column E (face): this value has no unit", OptionUnit},
		{row("rim", "0.01") + "# all readings in inches\n", `speaks of "inches"`, OptionUnit},
		{row("rim,", "0.01,") + ",,,,readings in mils\n", `speaks of "mils"`, OptionUnit},
		{row("rim,face", `0.01,0.002"`), "column D (rim): this reading has no unit, but face_tir has one", ""},
		{row("rim,face,diameter (in)", "0.01,0.002,6"), "column D (rim): this reading has no unit, but diameter has one", ""},
		{row("rim_12,rim_3,rim_6,rim_9", "0,2,4,2 mil"), "this reading has no unit", ""},
		{"P-0,FCL-160,900,0.5\n" + row("rim", "0.1"), "row 1: this looks like a job, but the header is below it, in row 2", ""},
		{row("rim", "0.5") + row("rim,face", "0.1,0.1"), "row 2: this looks like a job", ""},
		{row("rim (mm),unit", "0.01,in"), "the heading says mm, but the row says in", ""},
		{row("rim_12,rim_3,rim_6,rim_9", "0,0.002,0.004,0.002 in"), "this reading has no unit", ""},
		{row("rim_12,rim_3,rim_6,rim_9,rim", "0,0.01,0.02,0.01,0.3"), "more than the readings beside it", ""},
		{row("rim_12,rim_3,rim_6,rim_9,rim", ",,,,0"), "a formula over nothing", ""},
		{row("rim", "-0.1"), "cannot be negative", ""},
		{row("rim", "#DIV/0!"), "shows the error #DIV/0!", ""},
		{row("spacing", "-0.2"), "column D (spacing)", ""},
		{row("diameter,unit", "180,um"), "column D (diameter)", ""},
		{row("rim,face,note", "0,05,,"), "it has 7 cells where the header has 6", ""},
		{row("note", `"open`) + "P-2,OTHER,900,\n", "row 2, column D: a quote", ""},
		{row("note", `"`) + "P-2,OTHER,900,\"\n", "row 2: a quote", ""},
		{row("rim,face", "0.1,0.1") + "P-2,OTHER,900,0.1", "row 3: the file ends in the middle", ""},
		{row("rim_12,外周12時", "0,0"), "column E (外周12時): column D is rim_12 already", ""},
		{row("by", strings.Repeat("a", 121)), "column D (by): the name of the person is too long", ""},
		{row("by", "\xe7a"), "line 2 reads", OptionEncoding},
		{"tag,part,rpm\nP-1,2007/3/7,900\n", "turned it into a date", ""},
		{"tag,part,rim\nP-1,SCE200 50x80,0.1\n", "is a clamp element", ""},
		{"tag,rpm,date\nP-1,900,\n", "row 1: the header has no column part", ""},
		{"a,b\n1,2\n", "is a header", ""},
		{"", "empty", ""},
		{"\xd0\xcf\x11\xe0\x00", "old .xls", ""},
		{strings.Repeat("a", MaxBytes+1), "larger than 16 MiB", ""},
		{"tag,part\n" + strings.Repeat("a,b\n", maxRows+1), "20000 rows at most", ""},
		{"tag,part\n" + strings.Repeat("a,", maxColumns+1), "200 columns at most", ""},
	} {
		mustRefuse(t, c.content, c.want, c.option)
	}
	for heading := range strings.SplitSeq("rmi_3|rim_13|rim tpo|fcae_6|gpa 9|ofset|spaceing|unti|sga|diamter|rim_12 (ft)|rim %|dial_12|外周中|面 奥|TIR", "|") {
		mustRefuse(t, row(heading, "1"), "row 1, column D ("+heading+"): this looks like a reading", "")
	}
}

func mustRefuse(t *testing.T, content, want string, option Option) {
	t.Helper()
	_, err := read(t, content, Options{})
	faults, ok := errors.AsType[*Faults](err)
	if !ok || len(faults.List) != 1 || !strings.Contains(err.Error(), want) {
		t.Errorf("%.200q: got %v; want one fault %q", content, err, want)
		return
	}
	// A mapping settles whatever is unclear in a header, so the cases need not say so.
	if got := faults.List[0].Option; got != option && (option != "" || got != OptionMapping) {
		t.Errorf("%.200q is settled by %q, want %q", content, got, option)
	}
}

func TestAllFaultsAreReportedUpToABound(t *testing.T) {
	_, err := read(t, "tag,part,rpm,rim\n"+strings.Repeat(",FCL-160,fast,deep\n", 30), Options{})
	faults, _ := errors.AsType[*Faults](err)
	if faults == nil || len(faults.List) != maxListed || faults.More != 90-maxListed {
		t.Fatalf("got %v", err)
	}
	mustContain(t, err.Error(), "row 2, column A (tag)", "row 2, column C (rpm)", "row 3, column D (rim)", "and 40 more")
	mustContain(t, lang.Message(err).In(lang.Japanese), "2 行目、A (tag) 列: 機番がありません", "ほか 40 件")
}

func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Add("sep=;\nRim;;tag;part\n12;3\n\"0,1\";x;a;OTHER")
	site := mustRead(f, sample, Options{}).site
	f.Fuzz(func(t *testing.T, content string) {
		s, err := Read("f", strings.NewReader(content), site, Options{})
		if err != nil {
			return
		}
		if _, err := s.Preview(t.Context(), nil); err != nil {
			t.Errorf("Read let through what a job refuses: %v", err)
		}
	})
}
