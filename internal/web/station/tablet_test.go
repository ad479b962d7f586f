package station

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"aligntool/internal/web/webtest"
)

// tablet is a browser that works a job as a person would: by what the page shows. It counts
// every tap but those on digits, on the signature and on the simulator's own controls.
type tablet struct {
	*webtest.Page
	taps *int
}

func openTablet(t testing.TB, url string, viewport webtest.Viewport) tablet {
	return tablet{webtest.Open(t, url, viewport), new(int)}
}

func (b *bench) open(path string) tablet { return openTablet(b.t, b.url+path, webtest.Landscape) }

func js(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

func (p tablet) Click(selector string) {
	*p.taps++
	p.Page.Click(selector)
}

func (p tablet) ClickText(text string) {
	*p.taps++
	p.Page.ClickText(text)
}

// Type costs a tap unless the field has the focus already.
func (p tablet) Type(selector, text string) {
	p.Wait(`document.querySelector(` + js(selector) + `)`)
	if !webtest.Eval[bool](p.Page, `document.activeElement.matches(`+js(selector)+`)`) {
		*p.taps++
	}
	p.Page.Type(selector, text)
}

// simulate works the simulated machine, as hands would.
func (p tablet) simulate(text string) { p.Page.ClickText(text) }

func (p tablet) withinBudget(t *testing.T, most int) {
	t.Helper()
	t.Logf("%d taps", *p.taps)
	if *p.taps > most {
		t.Errorf("it took %d taps, want %d at most", *p.taps, most)
	}
}

func (p tablet) primary() { p.Click(".actions .primary") }

func (p tablet) waitSlot(ending string) {
	p.Wait(`page.slotOnShow()?.dataset.slot.endsWith(` + js(ending) + `)`)
}

func (p tablet) waitHeading(text string) {
	p.Wait(`[...document.querySelectorAll("h1")].some(h => h.checkVisibility() && h.textContent.includes(` + js(text) + `))`)
}

func (p tablet) waitLink(state string) {
	p.Wait(`document.documentElement.dataset.link == ` + js(state))
}

// key types a number on the page's keypad.
func (p tablet) key(field, number string) {
	selector := `[name="` + field + `"]`
	p.Wait(`document.querySelector(` + js(selector) + `)?.checkVisibility()`)
	if !webtest.Eval[bool](p.Page, `document.querySelector(`+js(selector)+`).matches(".aimed")`) {
		p.Click(selector)
	}
	for _, key := range number {
		p.Page.Click(`[data-key="` + strings.Replace(string(key), "-", "sign", 1) + `"]`)
	}
}

// doubleTap is one tap by a glove that bounces. Both come in one instant: on a busy computer real ones could be seconds apart.
func (p tablet) doubleTap(selector string) {
	*p.taps++
	p.bounce(selector)
}

func (p tablet) bounce(selector string) {
	p.Wait(`(e => e && !e.disabled && !e.closest(".resting, .busy") && (e.click(), e.click(), true))(document.querySelector(` + js(selector) + `))`)
}

// capture double-taps a button that reads gauges until done holds. A busy computer
// can let a value go stale, which the page refuses and a person would answer by tapping again.
func (p tablet) capture(selector, done string) {
	*p.taps++
	for range 5 {
		p.Wait(`document.querySelector(".toast")?.remove() ?? true`)
		p.bounce(selector)
		p.Wait(`(` + done + `) || document.querySelector(".toast.fail")`)
		p.Wait("true")
		if !webtest.Eval[bool](p.Page, `!!document.querySelector(".toast.fail")`) {
			return
		}
	}
	p.Wait(done)
}

// tick confirms the screen of plain steps that begins with title.
func (p tablet) tick(title string) {
	p.Wait(`document.title.includes(` + js(title) + `)`)
	p.Click("[data-do=step]")
}

// readClock turns the shaft to each position and captures there, the closing one too.
func (p tablet) readClock(turn func(degrees float64)) {
	for i, degrees := range []float64{0, 90, 180, 270, 0} {
		p.readAt(degrees, i == 4, turn)
	}
}

func (p tablet) readAt(degrees float64, closing bool, turn func(degrees float64)) {
	slot := fmt.Sprint(":", degrees, ":", closing)
	p.waitSlot(slot)
	turn(degrees)
	done := `!page.slotOnShow()?.dataset.slot.endsWith(` + js(slot) + `)`
	if closing {
		done = `!location.search.includes("way=clock")`
	}
	p.capture("[data-on-press]", done)
}

// readFeet captures each foot's lift, once prepare has zeroed the gauge on it and loosened its bolt.
func (p tablet) readFeet(prepare func()) {
	for foot := 1; foot <= feetOfAMachine; foot++ {
		heading := fmt.Sprintf("Foot %d of 4", foot)
		p.WaitText(heading)
		prepare()
		p.Wait(`Number(document.querySelector("#foot").dataset.zero) != 0`)
		p.capture("[data-on-press]", `!document.body.innerText.includes(`+js(heading)+`)`)
	}
}

// tightenByStages confirms each stage of a group with one tap.
func (p tablet) tightenByStages(title string, stages int) {
	p.waitHeading(title)
	for stage := 1; stage <= stages; stage++ {
		p.WaitText(fmt.Sprintf("Stage %d of %d", stage, stages))
		p.doubleTap("[data-do=stage]")
	}
}

func (p tablet) signAs(name string) {
	p.waitHeading("Sign for this work")
	p.Page.Type("[name=name]", name)
	at := webtest.Eval[[2]float64](p.Page, `(b => [b.x + 60, b.y + 90])(document.querySelector("canvas").getBoundingClientRect())`)
	p.Do(chromedp.MouseClickXY(at[0], at[1]), chromedp.MouseClickXY(at[0]+150, at[1]-30))
	p.bounce("[data-do=sign]")
	p.WaitText("Signed by " + name)
}

// choose picks from the list whose name begins with name: one tap opens it, and one picks.
func (p tablet) choose(name, value string) {
	*p.taps += 2
	p.Wait(`(e => e && (e.value = ` + js(value) + `, ["input", "change"].every(n => e.dispatchEvent(new Event(n, {bubbles: true})))))` +
		`(document.querySelector("select[name^=` + name + `]"))`)
}
