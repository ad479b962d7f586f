package web_test

import (
	"net/http"
	"slices"
	"testing"

	"aligntool/internal/web/webtest"
)

// A machine's fonts cannot be trusted with a limit: Debian's BIZ UDPGothic draws ≤ as ≥.
func TestSignsOfLimitsAreDrawnWithTheServedFont(t *testing.T) {
	site := newSample(t)
	site.Handle("GET /signs", func(w http.ResponseWriter, r *http.Request) error {
		return site.Render(w, r, "signs", "≤ ≥ ± − × ° µ ø ′ Nguyễn")
	})
	page := webtest.Open(t, webtest.Serve(t, site)+"/signs", webtest.Landscape)
	check := func(language string) {
		for selector, want := range map[string]string{
			"main p":      "LiberationSans",
			"main button": "LiberationSans-Bold",
			"main text":   "LiberationSans",
			"main code":   "LiberationMono",
		} {
			if got := page.Fonts(selector); !slices.Equal(got, []string{want}) {
				t.Errorf("%s, %s: drawn with %q, want only %s", language, selector, got, want)
			}
		}
	}
	check("en")
	page.ClickText("日本語")
	page.WaitText("English")
	check("ja")
}

func TestPagesBringTheirFontsAndJapaneseOnlyWhenShown(t *testing.T) {
	const fetchedJapanese = `performance.getEntriesByType("resource").some(e => e.name.includes("/japanese."))`
	page := webtest.Open(t, webtest.Serve(t, newSample(t)), webtest.Landscape)
	if fonts := page.MachineFonts(); len(fonts) > 0 {
		t.Errorf("the English page uses the machine's %q", fonts)
	}
	if webtest.Eval[bool](page, fetchedJapanese) {
		t.Error("the English page fetched the whole Japanese font")
	}
	page.ClickText("日本語")
	page.Wait(fetchedJapanese)
	if fonts := page.MachineFonts(); len(fonts) > 0 {
		t.Errorf("the Japanese page uses the machine's %q", fonts)
	}
}
