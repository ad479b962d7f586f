package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

func unitFlag() cli.Flag {
	return &cli.StringFlag{Name: "unit", Usage: "read bare numbers and show results in `U`: mm, 0.01mm, um, mil or in"}
}

// exitFor is the exit status that scripts read a verdict from.
func exitFor(verdict tolerance.Verdict) error {
	switch verdict {
	case tolerance.Pass:
		return nil
	case tolerance.Fail:
		return exitFail
	default:
		return exitIncomplete
	}
}

// printResult prints each check with its value, limit and margin, then what needs saying about them.
func printResult(out *printer, result tolerance.Result, unit units.Unit) {
	var notes footnotes
	rows := [][]string{{"", out.words("value"), out.words("limit"), out.words("margin"), ""}}
	if result.Running {
		rows[0] = slices.Replace(rows[0], 1, 2, out.words("read cold"), out.words("value when|running"))
	}
	row := func(check tolerance.Check, verdict lang.Text) {
		figures := check.Figures(unit)
		marks := notes.marks(out.in(catalog.Cite(check.Source)), out.in(check.Note))
		cells := []string{out.in(check.LabelIn(unit)), figures.Value, figures.Limit, figures.Margin, out.in(verdict) + " " + marks}
		if result.Running {
			cells = slices.Insert(cells, 1, figures.Cold)
		}
		rows = append(rows, cells)
	}
	for _, check := range result.Checks {
		if check.Marginal {
			row(check, lang.T("PASS, marginal"))
		} else {
			row(check, check.Verdict.Label())
		}
	}
	for _, check := range result.Advice {
		row(check, adviceLabel(check.Verdict))
	}
	out.table(indented(rows))
	for _, check := range result.Checks {
		if !check.Remark.IsZero() {
			out.plain("  %s: %s", check.LabelIn(unit), check.Remark)
		}
	}
	for _, note := range result.Notes {
		out.plain("  %s", note)
	}
	for i, note := range notes {
		out.plain("  [%d] %s", i+1, note)
	}
}

// adviceLabel words a check that does not count towards the verdict.
func adviceLabel(verdict tolerance.Verdict) lang.Text {
	switch verdict {
	case tolerance.Pass:
		return lang.T("advice: within")
	case tolerance.Fail:
		return lang.T("advice: beyond")
	default:
		return lang.T("advice: unsure")
	}
}
