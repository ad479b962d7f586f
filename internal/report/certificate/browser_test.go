package certificate

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/chromedp/chromedp"

	"aligntool/internal/job"
	"aligntool/internal/report/reporttest"
	"aligntool/internal/web/webtest"
)

func TestMain(m *testing.M) { webtest.Main(m) }

func TestHTMLStandsAloneAndPrintsItsStampOnEveryPage(t *testing.T) {
	const markup = `</title></style><b id="made">x</b> & "y"`
	spec := reporttest.Pump()
	spec.Tag = markup
	s := reporttest.New(t, spec)
	s.Measure("0,0.2,0.4,0.2", reporttest.InLine)
	s.Do(&job.Note{Text: markup + " ≤ Nguyễn 髙橋 ポンプ", Photo: photo(t, 320, 240)}, &job.Sign{Deviation: markup, Ink: scrawl()})
	file := printed(t, s, Options{Format: HTML, Paper: Letter})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(file.Data) }))
	defer server.Close()

	page := webtest.Open(t, server.URL, webtest.Landscape)
	page.Wait(`document.images[0].naturalWidth === 320`)
	page.WaitText(markup)
	page.Screenshot("certificate")
	if fonts := page.MachineFonts(); len(fonts) > 0 {
		t.Errorf("the certificate relies on the reader's fonts: %q", fonts)
	}
	if webtest.Eval[bool](page, `!!document.querySelector("#made, script, link") || performance.getEntriesByType("resource").length > 0`) {
		t.Error("a user's text became markup, or the page loads something")
	}

	var pdf []byte
	page.Do(chromedp.Func(func(ctx context.Context, target *chromedp.Target) (err error) {
		pdf, err = chromedp.PrintToPDF(chromedp.PDFPreferCSSPageSize())(ctx, target)
		return err
	}))
	pages := reporttest.Pages(t, pdf)
	if len(pages) < 2 {
		t.Fatalf("%d pages", len(pages))
	}
	holds(t, pages[0], "Installed by")
	for i, text := range pages {
		holds(t, text, markup, "FAIL / DEVIATION", s.Head.String(), fmt.Sprintf("%d / %d", i+1, len(pages)))
	}
}
