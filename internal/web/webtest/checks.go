package webtest

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// layoutFaults lists targets too small for a glove, and a page wider than its screen.
// A box to tick counts by its label, and a link inside a sentence is exempt.
const layoutFaults = `(() => {
	const faults = [], root = document.documentElement;
	if (root.scrollWidth > root.clientWidth)
		faults.push("the page is " + root.scrollWidth + " px wide on a screen of " + root.clientWidth);
	for (const e of document.querySelectorAll("a[href], button, input, select, textarea, summary, [role=button]")) {
		if (!e.checkVisibility() || e.matches("p a:not(.button)")) continue;
		const box = (e.matches("[type=checkbox], [type=radio], [type=file]") && e.closest("label") || e).getBoundingClientRect();
		if (Math.min(box.width, box.height) < 47.5)
			faults.push("a target is only " + Math.round(box.width) + " by " + Math.round(box.height) + " px: " + e.outerHTML.slice(0, 120));
	}
	return faults;
})()`

// foldFaults lists what a fitter must see without scrolling, and cannot. It looks at each element's
// corners and middle, so it finds one that is covered as well as one that is cut off.
const foldFaults = `(() => {
	const essential = "h1, .verdict, .banner.warn, .banner.fail, .doubt button, [data-key], [data-keypad], " +
		".readout, .actions .primary, [data-essential]";
	const scope = document.querySelector("dialog[open]") ?? document;
	const faults = [];
	scrollTo(0, 0);
	document.querySelectorAll(".work").forEach(work => work.scrollTo(0, 0));
	for (const e of scope.querySelectorAll(essential)) {
		if (!e.checkVisibility({visibilityProperty: true}) || e.closest(".toast, [data-further]")) continue;
		const box = e.getBoundingClientRect(), inset = 5;
		const points = [[box.x + box.width / 2, box.y + box.height / 2]];
		for (const x of [box.left + inset, box.right - inset])
			for (const y of [box.top + inset, box.bottom - inset]) points.push([x, y]);
		const own = e.closest("label") ?? e;
		if (!points.every(at => own.contains(document.elementFromPoint(...at))))
			faults.push("covered or below the fold: " + (e.innerText || e.outerHTML).slice(0, 80));
	}
	return faults;
})()`

// Inspect checks the page on every screen size for targets under 48 px and
// for sideways overflow, and takes a [Page.Screenshot] of each.
func (p *Page) Inspect(name string) {
	p.t.Helper()
	p.inspect(name, layoutFaults)
}

// InspectTask is [Page.Inspect] for a working screen, which must also show
// its task, its keys, its warnings and its main button without scrolling.
func (p *Page) InspectTask(name string) {
	p.t.Helper()
	p.Wait(`!document.querySelector(".resting, .busy")`)
	p.inspect(name, "[..."+layoutFaults+", ..."+foldFaults+"]")
}

// Hidden returns what [Page.InspectTask] finds covered or below the fold at the present size.
func (p *Page) Hidden() []string {
	p.t.Helper()
	return Eval[[]string](p, foldFaults)
}

func (p *Page) inspect(name, faults string) {
	p.t.Helper()
	original := p.viewport
	for _, viewport := range []Viewport{Landscape, Portrait, Low, Phone} {
		p.Resize(viewport)
		p.Wait(fontsLoaded)
		for _, fault := range Eval[[]string](p, faults) {
			p.t.Errorf("%s, %s: %s", name, viewport.Name, fault)
		}
		p.Screenshot(name)
	}
	p.Resize(original)
}

// CheckTranslated fails the test for words in the templates that are not marked for translation.
func CheckTranslated(t testing.TB, files fs.FS) {
	t.Helper()
	for _, pattern := range []string{"pages/*.html", "templates/*.html"} {
		names, _ := fs.Glob(files, pattern) // The patterns are well formed.
		for _, name := range names {
			source, err := fs.ReadFile(files, name)
			if err != nil {
				t.Fatal(err)
			}
			for _, word := range bareWords(string(source)) {
				t.Errorf("%s: %s is not marked with t", name, word)
			}
		}
	}
}

func bareWords(source string) []string {
	// A template named "attributes" is used inside a tag.
	source = regexp.MustCompile(`\{\{define "attributes"\}\}.*`).ReplaceAllString(source, "")
	markup := regexp.MustCompile(`(?s)\{\{.*?\}\}|<code.*?</code>|&\w+;`).ReplaceAllString(source, " ")
	shown := regexp.MustCompile(`<[^>]*>`).ReplaceAllString(markup, " ")
	shownAttribute := regexp.MustCompile(`\s(?:placeholder|aria-label|title|alt)="([^"]*)"`)
	for _, attribute := range shownAttribute.FindAllStringSubmatch(markup, -1) {
		shown += " " + attribute[1]
	}
	universal := []string{"aligntool", "mm", "mil", "rpm", "mrad", "xlsx"}
	return slices.DeleteFunc(regexp.MustCompile(`\pL{2,}`).FindAllString(shown, -1), func(word string) bool {
		abbreviation := strings.Trim(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
		return abbreviation || slices.Contains(universal, word)
	})
}
