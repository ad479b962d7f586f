package webtest

import (
	"context"
	"slices"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/css"
	"github.com/chromedp/cdproto/dom"
	"github.com/chromedp/chromedp"
)

// Fonts returns the PostScript names of the fonts that draw the text of the elements that match selector.
func (p *Page) Fonts(selector string) []string {
	p.t.Helper()
	return p.fontNames(selector, func(*css.PlatformFontUsage) bool { return true })
}

// MachineFonts returns the names of the fonts that draw some of the page's text and did not come with the page.
func (p *Page) MachineFonts() []string {
	p.t.Helper()
	return p.fontNames("body *", func(font *css.PlatformFontUsage) bool { return !font.IsCustomFont })
}

func (p *Page) fontNames(selector string, wanted func(*css.PlatformFontUsage) bool) []string {
	p.t.Helper()
	p.Wait(fontsLoaded)
	var names []string
	for _, font := range run(p, retried(fontsUsed(selector))) {
		if wanted(font) {
			names = append(names, font.PostScriptName)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// fontsUsed asks the browser which fonts it really drew with, which no script on the page can find out.
func fontsUsed(selector string) chromedp.Action[[]*css.PlatformFontUsage] {
	return func(ctx context.Context, target *chromedp.Target) (fonts []*css.PlatformFontUsage, err error) {
		page, err := cdp.Call(ctx, target, dom.GetDocument, dom.GetDocumentParams{})
		if err != nil {
			return nil, err
		}
		if _, err := cdp.Call(ctx, target, css.Enable, cdp.Empty{}); err != nil {
			return nil, err
		}
		query := dom.QuerySelectorAllParams{NodeID: page.Root.NodeID, Selector: selector}
		found, err := cdp.Call(ctx, target, dom.QuerySelectorAll, query)
		if err != nil {
			return nil, err
		}
		for _, node := range found.NodeIDs {
			used, err := cdp.Call(ctx, target, css.GetPlatformFontsForNode, css.GetPlatformFontsForNodeParams{NodeID: node})
			if err != nil {
				return nil, err
			}
			fonts = append(fonts, used.Fonts...)
		}
		return fonts, nil
	}
}

// retried repeats an action that fails. Node ids lapse whenever the driver reloads the document, as it does soon after a page opens.
func retried[T any](action chromedp.Action[T]) chromedp.Action[T] {
	const attempts = 5
	return func(ctx context.Context, target *chromedp.Target) (result T, err error) {
		for range attempts {
			if result, err = action(ctx, target); err == nil {
				break
			}
		}
		return result, err
	}
}
