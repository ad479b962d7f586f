package catalog

import (
	"slices"
	"strings"

	"aligntool/internal/lang"
)

// citedNames are the English parts of the built-in makers and sources, a longer one before any that it holds.
var citedNames = []lang.Text{
	lang.T("Sanki clamp element and coupling catalogue"),
	lang.T("SNS spacer coupling catalogue"),
	lang.T("Miki Pulley Schmidt coupling catalogue"),
	lang.T("RINGFEDER RfN8006 catalogue"),
	lang.T("General table: Prüftechnik ROTALIGN manual, metric"),
	lang.T("General table: Prüftechnik ROTALIGN manual, mils"),
	lang.T("FCL product page"),
	lang.T("Miki Pulley"),
}

// Cite returns a maker's name or a source for people. Both are stored as plain text, so the names that are
// known are translated where they stand. Any other source, such as a fitter's own, stays as it was written.
func Cite(source string) lang.Text {
	if !slices.ContainsFunc(citedNames, func(name lang.Text) bool { return strings.Contains(source, name.EN) }) {
		return lang.Verbatim(source)
	}
	return lang.Compose(func(code lang.Code) string {
		cited := source
		for _, name := range citedNames {
			cited = strings.ReplaceAll(cited, name.EN, name.In(code))
		}
		return strings.ReplaceAll(cited, " and ", lang.T("between tables| and ").In(code))
	})
}
