package document

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/text/unicode/norm"

	"aligntool/internal/errs"
	"aligntool/internal/report/reporttest"
)

// gopher is a character that the Go font has and the built-in fonts lack, as a site's font has Korean or Thai.
const gopher = "\uf800"

func TestVietnamesePrintsHoweverItWasTyped(t *testing.T) {
	const name = "Nguyễn Thị Phượng, Đặng Hữu Ước"
	var letters []rune
	for r := 'Ạ'; r <= 'ỹ'; r++ {
		letters = append(letters, r)
	}
	table := Table{Heading: name, Rows: []Row{{words("typed " + norm.NFD.String(name))}, {words(string(letters))}}}
	pdf, missing, err := letter([]Table{table}, nil).PDF()
	must(t, err)
	if len(missing) > 0 {
		t.Errorf("%q is missing", string(missing))
	}
	reporttest.Holds(t, reporttest.Pages(t, pdf)[0], name+"typed", "typed "+name, string(letters))
}

func TestSiteFontPrintsWhatTheOthersLack(t *testing.T) {
	doc := letter([]Table{{Heading: "a" + gopher + "田", Rows: []Row{{words("b" + gopher + "한")}}}}, nil)
	_, missing, err := doc.PDF()
	must(t, err)
	if string(missing) != gopher+"한" {
		t.Errorf("without the site's font, %+q is missing", string(missing))
	}

	siteFont, err := ParseFont(goregular.TTF)
	must(t, err)
	doc.Fonts = []*Font{siteFont}
	pdf, missing, err := doc.PDF()
	must(t, err)
	if string(missing) != "한" {
		t.Errorf("with the site's font, %+q is missing", string(missing))
	}
	reporttest.Holds(t, reporttest.Pages(t, pdf)[0], "a"+gopher+"田", "b"+gopher+"U+D55C")
}

func TestSiteFontWithoutACharacterMapIsRefused(t *testing.T) {
	_, err := ParseFont(bytes.Replace(goregular.TTF, []byte("cmap"), []byte("none"), 1))
	if err == nil || !strings.Contains(err.Error(), "use another TrueType font") {
		t.Errorf("got %v", err)
	}
}

func TestDamagedSiteFontIsAnErrorAndNeverAPanic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	refused := 0
	for range 20 {
		data := slices.Clone(goregular.TTF)
		damaged := data[300+random.IntN(4000):][:2000] // The character map lies here.
		for i := range damaged {
			damaged[i] = byte(random.Uint32())
		}
		siteFont, err := ParseFont(data)
		if err == nil {
			doc := letter([]Table{{Heading: gopher}}, nil)
			doc.Fonts = []*Font{siteFont}
			_, _, err = doc.PDF()
		}
		if err == nil {
			continue
		}
		refused++
		if errs.CodeOf(err) != errs.Invalid {
			t.Errorf("%v has no words for the user", err)
		}
	}
	if refused == 0 {
		t.Error("no damage was noticed")
	}
}
