package certificate

import (
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report/document"
	"aligntool/internal/report/drawing"
)

// findings are what whoever accepts the job must read, a row for each.
func (c *composer) findings() document.Table {
	table := document.Table{Columns: shares(drawing.Start, 1, 5.5), Yields: 2}
	add := func(kind, words, detail string) {
		table.Rows = append(table.Rows, document.Row{label(kind), cell(plain(words), small(detail))})
	}
	j := c.job
	const mostProblems = 5
	for _, problem := range c.verification.Problems[:min(len(c.verification.Problems), mostProblems)] {
		add(c.say("Log"), c.say("Entry %d: %s.", problem.Seq, problem.What), "")
	}
	for _, signature := range j.Deviations {
		kind := c.say("Deviation")
		if j.Signature == nil || j.Signature.Seq != signature.Seq {
			kind = c.say("Earlier deviation")
		}
		detail := c.byWhom(signature.Stamp)
		if len(signature.Open) > 0 {
			detail += "\n" + c.say("Open when signed: %s", lang.Join(signature.Open...))
		}
		add(kind, signature.Deviation, detail)
	}
	for _, record := range j.Decisions {
		if record.Change.(*job.Decision).Comment == "" {
			continue
		}
		kind := c.say("Supervisor")
		if review := j.Reviewed(); review == nil || review.Hash != record.Hash {
			kind = c.say("Earlier decision")
		}
		add(kind, c.in(j.Describe(record, c.Unit)), c.byWhom(record.Stamp))
	}
	for _, warning := range j.Warnings() {
		add(c.say("Warning"), c.in(warning), "")
	}
	for _, finding := range j.Findings() {
		add(c.say("Notice"), c.in(finding), "")
	}
	if open := j.OpenItems(); j.Signature == nil && j.Status != job.StatusPlanned && len(open) > 0 {
		summary := c.say("%d steps or checks: see the results and the procedure.", len(open))
		if len(open) <= 3 {
			summary = c.in(lang.Join(open...))
		}
		add(c.say("Still open"), summary, "")
	}
	return table
}
