package document

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"aligntool/internal/report/reporttest"
)

var must = reporttest.Must

func words(text string) Cell { return Cell{Texts: []Text{{Words: text}}} }

func letter(front, body []Table) Document {
	return Document{
		Paper:  Paper{612, 792},
		Header: Table{Rows: []Row{{words("HEAD")}}},
		Footer: Table{Rows: []Row{{words("FOOT")}}},
		Front:  front,
		Body:   body,
	}
}

func rows(name string, count int) Table {
	table := Table{Columns: []Column{{Title: "TITLE", Share: 1}}}
	for i := range count {
		table.Rows = append(table.Rows, Row{words(fmt.Sprintf("<%s%d>", name, i))})
	}
	return table
}

func TestLinesBreakWhereReadersExpect(t *testing.T) {
	for text, want := range map[string]string{
		"あいうえおかきく。けこ":       "あいうえおかき|く。けこ",
		"あいうえおかき（く）":        "あいうえおかき|（く）",
		"あいうえおかポーズ":         "あいうえおかポー|ズ",
		"あいうえおかきポンプ":        "あいうえおかきポ|ンプ",
		"あいうえおかきショット":       "あいうえおかき|ショット",
		"あいうえおかSPCL":        "あいうえおか|SPCL",
		"is 0.05 mm out":    "is|0.05 mm|out",
		"one two three":     "one two|three",
		"abcdefghijklmnopq": "abcdefgh|ijklmnop|q",
		"":                  "",
	} {
		if got := strings.Join(wrap(text, 8, func(rune) float64 { return 1 }), "|"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestVoicingMarksJoinButOldKanjiStay(t *testing.T) {
	if got, want := paragraphs("\u30db\u309a \ufa19\n\u202e\x1b"), []string{"\u30dd \ufa19", `\u202e\x1b`}; !slices.Equal(got, want) {
		t.Errorf("got %+q, want %+q", got, want)
	}
}

func TestLongTablesAndTextsFlowWithinTheMargins(t *testing.T) {
	var long strings.Builder
	for i := range 1500 {
		fmt.Fprintf(&long, "[%d]ボルト、 ", i)
	}
	text := Table{
		Columns: []Column{{Title: "TITLE", Share: 1}, {Share: 3}},
		Rows:    []Row{{words(strings.Repeat("x", 500)), words(long.String())}},
	}
	pdf, _, err := letter([]Table{rows("front", 1)}, []Table{rows("row", 100), text}).PDF()
	must(t, err)

	pages := reporttest.Pages(t, pdf)
	for i, page := range pages {
		reporttest.Holds(t, page, "HEAD", "TITLE", fmt.Sprintf("FOOT %d / %d", i+1, len(pages)))
	}
	all := strings.Join(pages, "")
	if rows, pieces := strings.Count(all, "<row"), strings.Count(all, "["); rows != 100 || pieces != 1500 {
		t.Errorf("%d rows of 100, and %d pieces of 1500", rows, pieces)
	}
	wordBox := regexp.MustCompile(`xMax="([\d.]+)" yMax="([\d.]+)">([^<]*[\[&x])`)
	boxes := wordBox.FindAllStringSubmatch(reporttest.ReadPDF(t, pdf, "-bbox"), -1)
	if len(boxes) < 1500 {
		t.Fatalf("only %d words have a place", len(boxes))
	}
	for _, box := range boxes {
		right, _ := strconv.ParseFloat(box[1], 64)
		if bottom, _ := strconv.ParseFloat(box[2], 64); right > 612-sideMargin || bottom > 792-bottomMargin-16 {
			t.Fatalf("%q reaches %g, %g", box[3], right, bottom)
		}
	}
}

func TestTheFirstPageShrinksAndThenGivesWay(t *testing.T) {
	for _, c := range []struct {
		first, second int
		stay          string
	}{{5, 5, "ab"}, {15, 15, "ab"}, {30, 15, "b"}, {5, 60, ""}} {
		a, b := rows("a", c.first), rows("b", c.second)
		a.Yields, b.Yields = 1, 2
		pdf, _, err := letter([]Table{a, b, rows("fixed", 10)}, nil).PDF()
		must(t, err)
		pages := reporttest.Pages(t, pdf)
		reporttest.Holds(t, pages[0], "<fixed9>")
		for _, name := range []string{"a", "b"} {
			reporttest.Holds(t, strings.Join(pages, ""), "<"+name+"0>")
			if strings.Contains(pages[0], "<"+name+"0>") != strings.Contains(c.stay, name) {
				t.Errorf("%+v: table %s is on the wrong page", c, name)
			}
		}
	}
}

func TestMissingCharactersAreShownAndReported(t *testing.T) {
	heading := Table{Heading: "𠮷田 髙﨑", Rows: []Row{{words("Nguyễn 𠮷 Łukasz ≤ ±5 µm א")}}}
	pdf, missing, err := letter([]Table{heading}, nil).PDF()
	must(t, err)
	if string(missing) != "𠮷א" || bytes.Count(pdf, []byte("/FontFile2")) != 3 || len(pdf) > 200_000 {
		t.Errorf("missing %q from a PDF of %d bytes, which should hold subsets of three fonts", string(missing), len(pdf))
	}
	reporttest.Holds(t, reporttest.Pages(t, pdf)[0], "U+20BB7田 髙﨑", "Nguyễn U+20BB7 Łukasz ≤ ±5 µm U+05D0")
}

// cornered is 40 by 20, with a black top left quarter and the rest transparent.
func cornered() *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, 40, 20))
	draw.Draw(picture, image.Rect(0, 0, 20, 10), image.Black, image.Point{}, draw.Src)
	return picture
}

// darkCorners names the dark corners of a photo as it is printed.
func darkCorners(t *testing.T, data []byte) (corners string) {
	photo, err := NewPhoto(data, 100)
	must(t, err)
	picture, err := jpeg.Decode(bytes.NewReader(photo.jpeg))
	must(t, err)
	size := picture.Bounds().Max
	for name, at := range map[string]image.Point{
		"top left": {2, 2}, "top right": {size.X - 3, 2},
		"bottom left": {2, size.Y - 3}, "bottom right": size.Sub(image.Pt(3, 3)),
	} {
		if color.GrayModel.Convert(picture.At(at.X, at.Y)).(color.Gray).Y < 128 {
			corners += name
		}
	}
	return fmt.Sprintf("%s of %d", corners, size.X)
}

func TestPhotosStandAsTheCameraWasHeld(t *testing.T) {
	var transparent, plain bytes.Buffer
	must(t, png.Encode(&transparent, cornered()))
	if got := darkCorners(t, transparent.Bytes()); got != "top left of 40" {
		t.Errorf("a transparent PNG has %s", got)
	}
	flat, err := NewPhoto(transparent.Bytes(), 100)
	must(t, err)
	plain.Write(flat.jpeg)
	// Where the Exif standard puts row 0 and column 0 for each orientation.
	for i, want := range []string{
		"top left of 40", "top right of 40", "bottom right of 40", "bottom left of 40",
		"top left of 20", "top right of 20", "bottom right of 20", "bottom left of 20",
	} {
		value := string(rune(i + 1))
		for _, tiff := range []string{
			"MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + value + "\x00\x00",
			"II*\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00" + value + "\x00\x00\x00",
		} {
			tagged := slices.Concat([]byte("\xff\xd8\xff\xe1\x00\x1eExif\x00\x00"+tiff), plain.Bytes()[2:])
			if got := darkCorners(t, tagged); got != want {
				t.Errorf("orientation %d: got %s, want %s", i+1, got, want)
			}
		}
	}
	if _, err := NewPhoto(transparent.Bytes(), 39); err == nil {
		t.Error("a photo over the limit was decoded")
	}
}
