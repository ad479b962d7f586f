package webtest

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// timeout is long, because tests must hold on a loaded machine. ALIGNTOOL_BROWSER_TIMEOUT, such as 5s, replaces it.
var timeout = func() time.Duration {
	if chosen, err := time.ParseDuration(os.Getenv("ALIGNTOOL_BROWSER_TIMEOUT")); err == nil {
		return chosen
	}
	return 45 * time.Second
}()

// fontsLoaded is true when no font is on its way that could still move things. Measuring makes the page ask for them.
const fontsLoaded = `(document.documentElement.getBoundingClientRect(), document.fonts.status === "loaded")`

// Viewport is a screen's size in CSS pixels.
type Viewport struct {
	Name          string
	Width, Height int64
}

// These are the screens that pages are made for.
var (
	Landscape = Viewport{"landscape", 1280, 800}
	Portrait  = Viewport{"portrait", 800, 1280}
	Low       = Viewport{"low", 1180, 746}
	Phone     = Viewport{"phone", 390, 844}
)

// Page is one device: a tab with cookies and storage of its own. Its methods
// wait for what they need, and end the test if it never comes.
type Page struct {
	t        testing.TB
	ctx      context.Context
	viewport Viewport
}

// Open shows url on a new device. A script error or a breach of the content
// security policy fails the test; a failed request does not.
func Open(t testing.TB, url string, viewport Viewport) *Page {
	t.Helper()
	ctx, cancel := chromedp.NewContext(browser(t), chromedp.WithNewBrowserContext())
	messages := chromedp.Console(ctx)
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		for message, err := range messages {
			if err != nil {
				return
			}
			if message.IsException() || message.Type == chromedp.ConsoleError && message.Source != "network" {
				t.Errorf("browser console, %s:%d: %s", message.URL, message.Line+1, message)
			}
		}
	}()
	t.Cleanup(func() {
		cancel()
		<-watched
	})
	p := &Page{t: t, ctx: ctx}
	p.Resize(viewport)
	p.Go(url)
	return p
}

// Do runs chromedp actions for which Page has no method.
func (p *Page) Do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	run(p, chromedp.Steps(actions...))
}

func run[T any](p *Page, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, timeout)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		p.t.Fatalf("browser: %v", err)
	}
	return result
}

// Eval returns the value of a script, waiting for it if it is a promise.
func Eval[T any](p *Page, script string) T {
	p.t.Helper()
	return run(p, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
}

// Go opens url, and waits for its fonts.
func (p *Page) Go(url string) {
	p.t.Helper()
	p.Do(chromedp.Navigate(url))
	p.Wait(fontsLoaded)
}

// Reload loads the page again.
func (p *Page) Reload() {
	p.t.Helper()
	p.Do(chromedp.Reload())
}

// Resize turns the device, or changes it for another size.
func (p *Page) Resize(viewport Viewport) {
	p.t.Helper()
	p.viewport = viewport
	p.Do(chromedp.EmulateViewport(viewport.Width, viewport.Height))
}

// await evaluates script until its value is truthy. It outlasts a change of page.
func await[T any](p *Page, what, script string) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, timeout)
	defer cancel()
	attempt := chromedp.Evaluate[*T](`(document.readyState === "complete" && (` + script + `)) || null`)
	var lastErr error
	for ctx.Err() == nil {
		result, err := chromedp.Run(ctx, attempt)
		if err == nil && result != nil {
			return *result
		}
		if ctx.Err() == nil {
			lastErr = err
		}
		time.Sleep(25 * time.Millisecond)
	}
	p.Screenshot("failed-" + filepath.Base(p.t.Name()))
	shown := Eval[string](p, `location.href + "\n" + document.body.innerText`)
	p.t.Fatalf("waited in vain for %s (last error: %v) at %s", what, lastErr, shown)
	panic("unreachable")
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // A string always encodes.
	return string(quoted)
}

// Wait waits until a script's expression is true.
func (p *Page) Wait(expression string) {
	p.t.Helper()
	await[bool](p, expression, "!!("+expression+")")
}

// WaitText waits until the page shows text.
func (p *Page) WaitText(text string) {
	p.t.Helper()
	p.Wait("document.body.innerText.includes(" + quote(text) + ")")
}

// WaitGone waits until the page does not show text.
func (p *Page) WaitGone(text string) {
	p.t.Helper()
	p.Wait("!document.body.innerText.includes(" + quote(text) + ")")
}

// Text returns what the first element that matches selector shows.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	script := fmt.Sprintf(`(e => e && [e.innerText ?? e.textContent])(document.querySelector(%s))`, quote(selector))
	return strings.TrimSpace(await[[]string](p, selector, script)[0])
}

// locate waits until a matching element that holds text is enabled and uncovered, and returns its middle.
func (p *Page) locate(selector, text string) (x, y float64) {
	p.t.Helper()
	at := await[[2]float64](p, fmt.Sprintf("a target %s %s", selector, text), fmt.Sprintf(`%s && (() => {
		for (const e of document.querySelectorAll(%s)) {
			if (e.disabled || !e.checkVisibility() || !e.textContent.includes(%s)) continue;
			e.scrollIntoView({block: "center", inline: "center"});
			const box = e.getBoundingClientRect(), at = [box.x + box.width / 2, box.y + box.height / 2];
			if (e.contains(document.elementFromPoint(...at))) return at;
		}
	})()`, fontsLoaded, quote(selector), quote(text)))
	return at[0], at[1]
}

// Click presses the first usable element that matches selector.
func (p *Page) Click(selector string) {
	p.t.Helper()
	p.Do(chromedp.MouseClickXY(p.locate(selector, "")))
}

// ClickText presses the first button, link or label that holds text.
func (p *Page) ClickText(text string) {
	p.t.Helper()
	p.Do(chromedp.MouseClickXY(p.locate("button, a, label, summary", text)))
}

// DoubleClick presses the same spot twice, without waiting in between.
func (p *Page) DoubleClick(selector string) {
	p.t.Helper()
	x, y := p.locate(selector, "")
	p.Do(chromedp.MouseClickXY(x, y), chromedp.MouseClickXY(x, y))
}

// Type replaces what a field holds.
func (p *Page) Type(selector, text string) {
	p.t.Helper()
	p.Click(selector)
	const replace = `document.activeElement.select(); document.execCommand("insertText", false, %s)`
	Eval[chromedp.Void](p, fmt.Sprintf(replace, quote(text)))
}

// Screen returns what the device shows now, as a PNG.
func (p *Page) Screen() []byte {
	p.t.Helper()
	return run(p, chromedp.CaptureScreenshot())
}

// Screenshot saves the whole page as NAME-VIEWPORT.png in the folder that
// ALIGNTOOL_SCREENSHOTS names. Without one it does nothing.
func (p *Page) Screenshot(name string) {
	p.t.Helper()
	folder := os.Getenv("ALIGNTOOL_SCREENSHOTS")
	if folder == "" {
		return
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		p.t.Fatal(err)
	}
	// A bar that sticks to the screen's foot would lie across the middle of a long page.
	const pin = `scrollTo(0, 0); document.querySelectorAll(".actions").forEach(e => e.style.position = %q)`
	Eval[chromedp.Void](p, fmt.Sprintf(pin, "static"))
	image := run(p, chromedp.FullScreenshot(100))
	Eval[chromedp.Void](p, fmt.Sprintf(pin, ""))
	if err := os.WriteFile(filepath.Join(folder, name+"-"+p.viewport.Name+".png"), image, 0o644); err != nil {
		p.t.Fatal(err)
	}
}
