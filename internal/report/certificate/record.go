package certificate

import (
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report/document"
	"aligntool/internal/report/drawing"
)

func (c *composer) procedure() []document.Table {
	table := document.Table{Columns: []document.Column{
		c.column(0.5, drawing.End, "No."), c.column(5, drawing.Start, "Step"),
		c.column(1.4, drawing.Start, "State"), c.column(3.2, drawing.Start, "Confirmed by"),
	}}
	for _, step := range c.job.Steps {
		title, state, by := c.in(step.Title), document.Text{Words: c.say("not done"), Bold: true, Mark: drawing.Incomplete}, ""
		if len(c.job.Parts) > 1 && step.Part != "" {
			title += c.say(" (%s)", step.Part)
		}
		if step.Done {
			state, by = document.Text{Words: c.say("done"), Mark: drawing.Pass}, c.say("the readings")
		}
		if step.Done && step.Kind == catalog.TightenStep {
			by = c.say("the record of its bolts")
		}
		if step.MeasuredGap > 0 {
			title += c.say(" (%s)", lang.F("%s asked for, %s measured", step.Gap.Format(c.Unit), step.MeasuredGap.Format(c.Unit)))
		}
		if step.Confirmed != nil {
			by = byWhom(*step.Confirmed)
		}
		table.Rows = append(table.Rows, document.Row{cell(plain(strconv.Itoa(step.Number))), cell(plain(title)), cell(state), cell(small(by))})
	}
	return section(c.say("Procedure"), table)
}

// notes are the written ones, and then the photos two abreast.
func (c *composer) notes() []document.Table {
	written := document.Table{Columns: shares(drawing.Start, 1)}
	if order := c.job.Order; order != nil && order.Note != "" {
		written.Rows = append(written.Rows, document.Row{cell(plain(c.say("Work order: %s", order.Note)))})
	}
	var photos document.Row
	for _, record := range c.job.Notes {
		texts := []document.Text{plain(record.Change.(*job.Note).Text), small(byWhom(record.Stamp))}
		if len(record.Photos) == 0 {
			written.Rows = append(written.Rows, document.Row{cell(texts...)})
		}
		for _, attachment := range record.Photos {
			shown := cell(texts...)
			if shown.Photo = c.photos[attachment.Hash]; shown.Photo != nil {
				shown.Height = 185
			} else {
				shown.Texts = slices.Insert(shown.Texts, 0, bold(c.say("This photo cannot be shown.")))
			}
			photos = append(photos, shown)
		}
	}
	return append(section(c.say("Notes"), written), section(c.say("Photos"), abreast(photos, 2, drawing.Middle))...)
}

// corrections show what was voided, and why.
func (c *composer) corrections() []document.Table {
	table := document.Table{Columns: []document.Column{
		c.column(0.7, drawing.End, "Entry"), c.column(5, drawing.Start, "What it said"), c.column(4, drawing.Start, "Why it was voided"),
	}}
	for _, record := range c.job.Log {
		if void := record.Voided; void != nil {
			table.Rows = append(table.Rows, document.Row{
				cell(plain(strconv.FormatInt(record.Seq, 10))), cell(plain(c.in(c.job.Describe(record, c.Unit))), small(byWhom(record.Stamp))),
				cell(plain(void.Reason), small(byWhom(void.Stamp))),
			})
		}
	}
	return section(c.say("Voided entries"), table)
}

// record says how to check the paper against the logbook.
func (c *composer) record() []document.Table {
	j := c.job
	table := document.Table{Columns: shares(drawing.Start, 1, 5.5)}
	add := func(name string, texts ...document.Text) {
		table.Rows = append(table.Rows, document.Row{label(name), cell(texts...)})
	}
	add(c.say("Job"), plain(c.say("%s, at station %s; entries: %d", j.ID, strings.TrimSpace(c.station+" "+j.Station), len(j.Log))))
	add(c.say("Hash"), bold(grouped(c.hash())), small(c.say(
		"It seals the job's last entry and all before it. To confirm it, run this at the station or the hub:")),
		plain("aligntool verify "+grouped(c.hash())))
	if review := j.Reviewed(); review != nil {
		add(c.say("Decision's hash"), plain(grouped(review.Hash)))
	}
	chain := document.Text{Words: c.say("The station's hash chain was intact."), Mark: drawing.Pass}
	if !c.verification.OK() {
		chain = document.Text{Words: c.say("The station's hash chain was BROKEN."), Bold: true, Mark: drawing.Fail}
	}
	add(c.say("Printed"), plain(moment(c.now)), chain)
	return section(c.say("Checking this record"), table)
}
