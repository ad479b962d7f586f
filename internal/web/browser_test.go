package web_test

import (
	"math"
	"net/http"
	"os"
	"testing"
	"time"

	"aligntool/internal/report/drawing"
	"aligntool/internal/units"
	"aligntool/internal/web/webtest"
)

func TestWordsAreInBothLanguages(t *testing.T) {
	webtest.CheckTranslated(t, os.DirFS("."))
	webtest.CheckTranslated(t, os.DirFS("testdata/site"))
}

func TestPagesFitEveryScreenInBothLanguages(t *testing.T) {
	url := webtest.Serve(t, newSample(t))
	page := webtest.Open(t, url, webtest.Landscape)
	if got := page.Text("h1"); got != "<b>P-101</b>" {
		t.Errorf("the tag shows as %q", got)
	}
	page.WaitText("+0.127 mm")
	page.WaitText("0.1270 mm / 0.1269 mm")
	page.Wait(`document.querySelector("[data-at=front]").style.left.endsWith("%")`)
	page.Inspect("kit-en")
	page.ClickText("日本語")
	page.WaitText("3 時間前")
	page.Click("[name=unit][value=mil]")
	page.WaitText("+5.00 mil")
	page.WaitText("34 N·m 25.1 lbf·ft")
	page.Inspect("kit-ja")
	page.Go(url + "/nowhere")
	page.WaitText("このアドレスにページはありません")
	page.Inspect("kit-error")
}

func TestPageCatchesUpAfterTheLinkDrops(t *testing.T) {
	site := newSample(t)
	proxy := webtest.NewProxy(t, webtest.Serve(t, site))
	page := webtest.Open(t, proxy.URL, webtest.Portrait)
	page.Click("#post")
	page.WaitText("The tag is missing")
	page.Type("#tag", "ポンプ 1")
	page.Click("#post")
	page.WaitText("1 taps")

	proxy.Drop()
	page.WaitText("No connection. Trying again")
	page.Screenshot("kit-offline")
	site.tap()
	proxy.Restore()
	page.WaitText("2 taps")
	page.WaitGone("Trying again")
	if got := webtest.Eval[string](page, `document.getElementById("tag").value`); got != "ポンプ 1" {
		t.Errorf("after two refreshes the field holds %q", got)
	}

	proxy.LoseReplies()
	page.WaitText("No connection. Trying again")
}

func TestFormOnItsWayIsNotSentAgain(t *testing.T) {
	page := webtest.Open(t, webtest.Serve(t, newSample(t)), webtest.Portrait)
	sent := webtest.Eval[[]bool](page, `[1, 2].map(() =>
		document.getElementById("form").dispatchEvent(new Event("submit", {bubbles: true, cancelable: true})))`)
	if !sent[0] || sent[1] {
		t.Errorf("two taps sent %v, want only the first", sent)
	}
}

// strayWords lists a drawing's texts that leave its frame or run into each other.
const strayWords = `[...document.querySelectorAll("svg.drawing")].flatMap(svg => {
	const frame = svg.viewBox.baseVal, texts = [...svg.querySelectorAll("text")].filter(e => e.textContent).map(e => {
		const box = e.getBBox(), size = +e.getAttribute("font-size"), y = +e.getAttribute("y");
		return {words: e.textContent, left: box.x, right: box.x + box.width, top: y - .75 * size, bottom: y};
	});
	return texts.flatMap((a, i) => [
		...(a.left < 0 || a.top < 0 || a.right > frame.width || a.bottom > frame.height ? [a.words + " leaves the frame"] : []),
		...texts.slice(i + 1).filter(b => a.words != b.words && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
			.map(b => a.words + " runs into " + b.words)]);
})`

func TestDrawingsKeepTheirWordsApart(t *testing.T) {
	site := newSample(t)
	groups := figures()
	site.Handle("GET /gallery/{group}", func(w http.ResponseWriter, r *http.Request) error {
		return site.Render(w, r, "gallery", groups[r.PathValue("group")])
	})
	url := webtest.Serve(t, site)
	page := webtest.Open(t, url, webtest.Landscape)
	for _, language := range []string{"en", "ja"} {
		if language == "ja" {
			page.Click("[name=unit][value=mil]")
			page.Wait(`document.documentElement.dataset.unit == "mil"`)
			page.ClickText("日本語")
			page.WaitText("English")
		}
		for group := range groups {
			page.Go(url + "/gallery/" + group)
			for _, fault := range webtest.Eval[[]string](page, strayWords) {
				t.Errorf("%s, %s: %s", group, language, fault)
			}
			page.Screenshot("drawing-" + group + "-" + language)
		}
	}
}

func figures() map[string][]drawing.Figure {
	mm := func(value float64) *units.Length { return new(units.FromMM(value)) }
	var trace []units.Point
	for degrees := 0.0; degrees < 320; degrees += 0.25 {
		trace = append(trace, units.Point{Degrees: degrees, Value: *mm(0.08 * math.Sin(degrees*math.Pi/180+1))})
	}
	var scrawl []drawing.Point
	for i := 0.0; i < 30; i += 0.2 {
		scrawl = append(scrawl, drawing.Point{X: 9*i + 20*math.Cos(i), Y: (40 - i) * math.Sin(1.3*i)})
	}
	many := make([]drawing.BoltState, 30)
	many[0], many[15], many[7], many[22] = drawing.BoltDone, drawing.BoltDone, drawing.BoltUnder, drawing.BoltOver
	day := time.Date(2026, 1, 10, 0, 0, 0, 0, time.UTC)
	return map[string][]drawing.Figure{
		"machines": {
			drawing.View{Offset: *mm(0.25), AngleMrad: -1.2, Moves: &drawing.Moves{Front: *mm(-0.07), Rear: *mm(0.45)}, Verdict: drawing.Fail},
			drawing.View{Plane: drawing.Top, Offset: *mm(0.4), AngleMrad: 2, Moves: &drawing.Moves{Front: *mm(-0.8), Rear: *mm(-11.6)}},
			drawing.View{Offset: *mm(-0.6), AngleMrad: 0.1, Verdict: drawing.Fail},
			drawing.View{Plane: drawing.Top, Offset: *mm(0.01), Moves: &drawing.Moves{Front: *mm(-0.01)}, Verdict: drawing.Pass},
			drawing.View{Offset: *mm(0.3), AngleMrad: 0.5, Moves: &drawing.Moves{Front: *mm(-0.1), StationaryFront: *mm(0.22)}},
			drawing.View{Plane: drawing.Top, Offset: *mm(-0.1), AngleMrad: -0.5},
			drawing.Dimensions{Diameter: *mm(120), Front: *mm(250)},
			drawing.Dimensions{Reverse: true, Span: *mm(180), Front: *mm(250), Rear: *mm(1250.5)},
		},
		"circles": {
			drawing.Clock{Taken: units.Clock(0, *mm(-0.125), 0, 0).Points[:2], Next: new(180.0), Now: new(140.0)},
			drawing.Clock{Taken: units.Clock(0, *mm(0.06), *mm(0.12), *mm(-10.06)).Points, Next: new(0.0)},
			drawing.Bolts{States: []drawing.BoltState{drawing.BoltDone, "", drawing.BoltUnder, drawing.BoltDone, "", drawing.BoltOver}, Next: 2},
			drawing.Bolts{States: many, Next: 12},
			drawing.Bolts{States: many[:1]},
			drawing.SoftFoot{Limit: mm(0.05), FrontLeft: drawing.Foot{Lift: mm(0.02), Verdict: drawing.Pass},
				FrontRight: drawing.Foot{Lift: mm(0.11), Verdict: drawing.Fail}, RearRight: drawing.Foot{Next: true}},
		},
		"plots": {
			drawing.Bar{Value: mm(0.04), Max: mm(0.1), Verdict: drawing.Pass},
			drawing.Bar{Value: mm(0.1002), Max: mm(0.1), Verdict: drawing.Fail},
			drawing.Bar{Value: mm(2.5), Max: mm(0.1), Verdict: drawing.Fail},
			drawing.Bar{Max: mm(0.1)},
			drawing.Bar{Value: mm(100.49), Min: mm(99.5), Max: mm(100.5), Verdict: drawing.Marginal},
			drawing.Bar{Value: mm(90), Min: mm(99.5), Max: mm(100.5), Verdict: drawing.Fail},
			drawing.Sweep{Points: trace, LeftOut: []drawing.Span{{From: 100, To: 125}, {From: 350, To: 10}}},
			drawing.History{Max: mm(0.1), Visits: []drawing.Visit{
				{Time: day, Found: mm(0.32), Left: *mm(0.04), Verdict: drawing.Pass},
				{Time: day.AddDate(0, 5, 0), Left: *mm(0.07), Verdict: drawing.Pass},
				{Time: day.AddDate(1, 0, 0), Found: mm(0.19), Left: *mm(0.12), Verdict: drawing.Fail}}},
			drawing.Signature{Strokes: [][]drawing.Point{scrawl, {{X: 300, Y: 10}}}},
		},
	}
}
